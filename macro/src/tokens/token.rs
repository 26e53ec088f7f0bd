//! Tokens in slices, opened lazily and edited in place.

use super::fragment;
use super::spans::hygiene;
use proc_macro2::{Delimiter, Group, Spacing, Span, TokenStream, TokenTree};
use quote::ToTokens;
use std::cell::{OnceCell, RefCell};

/// How many groups deep tokens are opened.
pub const OPENING_LIMIT: usize = 256;

pub struct Token {
    pub tree: TokenTree,
    pub kind: Kind,
    edits: RefCell<Option<Box<Edits>>>,
    holds_a_match: OnceCell<bool>,
}

pub enum Kind {
    Word(String),
    Punct(char, Spacing),
    Literal,
    Group(Delimiter, OnceCell<Vec<Token>>),
}

#[derive(Default)]
struct Edits {
    replacement: Option<TokenStream>,
    /// Each with the number of tokens that it spans from here, the widest first.
    wraps: Vec<(usize, Wrap)>,
}

/// Code to put around some tokens, whatever becomes of them.
pub enum Wrap {
    /// `code tokens`
    After(TokenStream),
    /// `{ code tokens }`
    InBlock(TokenStream),
    /// `(watch).across(tokens)`
    Across(TokenStream),
    /// `ghost.pass(tokens)`
    Passed(TokenStream),
    /// `(code, tokens).1`
    Beside(TokenStream),
}

pub fn read(stream: TokenStream) -> Vec<Token> {
    let mut tokens = Vec::new();
    let mut trees = stream.into_iter();
    while let Some(tree) = trees.next() {
        let kind = match &tree {
            TokenTree::Ident(ident) => Kind::Word(ident.to_string()),
            TokenTree::Punct(punct) => Kind::Punct(punct.as_char(), punct.spacing()),
            TokenTree::Literal(_) => Kind::Literal,
            TokenTree::Group(_) if fragment::is_fragment(&tree) => {
                let rest = fragment::dissolved([tree].into_iter().chain(trees).collect());
                tokens.extend(read(rest.into_iter().collect()));
                break;
            }
            TokenTree::Group(group) => Kind::Group(group.delimiter(), OnceCell::new()),
        };
        tokens.push(Token { tree, kind, edits: RefCell::new(None), holds_a_match: OnceCell::new() });
    }
    tokens
}

impl ToTokens for Token {
    fn to_tokens(&self, stream: &mut TokenStream) {
        self.tree.to_tokens(stream);
    }
}

impl Token {
    pub fn span(&self) -> Span {
        self.tree.span()
    }

    /// An identifier or keyword, as written.
    pub fn word(&self) -> Option<&str> {
        match &self.kind {
            Kind::Word(word) => Some(word),
            _ => None,
        }
    }

    /// An identifier without its `r#`. Empty for other tokens.
    pub fn name(&self) -> &str {
        match &self.kind {
            Kind::Word(word) if matches!(word.as_bytes(), [b'r', b'#', ..]) => &word[2..],
            Kind::Word(word) => word,
            _ => "",
        }
    }

    pub fn is_word(&self, wanted: &str) -> bool {
        matches!(&self.kind, Kind::Word(word) if word.as_str() == wanted)
    }

    /// Whether it is a word that could name something: no keyword, other than `self`.
    pub fn is_name(&self) -> bool {
        self.word().is_some_and(|word| !is_keyword(word))
    }

    pub fn is_punct(&self, wanted: char) -> bool {
        matches!(self.kind, Kind::Punct(punct, _) if punct == wanted)
    }

    pub fn is_group(&self) -> bool {
        matches!(self.kind, Kind::Group(..))
    }

    pub fn is_parens(&self) -> bool {
        matches!(self.kind, Kind::Group(Delimiter::Parenthesis, _))
    }

    pub fn is_brackets(&self) -> bool {
        matches!(self.kind, Kind::Group(Delimiter::Bracket, _))
    }

    pub fn is_braces(&self) -> bool {
        matches!(self.kind, Kind::Group(Delimiter::Brace, _))
    }

    /// The tokens in a group. Empty for other tokens.
    pub fn inside(&self) -> &[Token] {
        match (&self.kind, &self.tree) {
            (Kind::Group(_, inside), TokenTree::Group(group)) => inside.get_or_init(|| read(group.stream())),
            _ => &[],
        }
    }

    /// The tokens in a group, unread and without edits.
    pub fn stream(&self) -> TokenStream {
        if let TokenTree::Group(group) = &self.tree { group.stream() } else { TokenStream::new() }
    }

    /// Whether the word `match` is here, at any depth. Code without it needs no reading for its own sake.
    pub fn holds_a_match(&self) -> bool {
        fn search(token: &Token, room: usize) -> bool {
            match &token.kind {
                Kind::Word(word) => word == "match",
                Kind::Group(..) if room > 0 => *token
                    .holds_a_match
                    .get_or_init(|| token.inside().iter().any(|token| search(token, room - 1))),
                _ => false,
            }
        }
        search(self, OPENING_LIMIT)
    }

    /// The content of a string that pmatch wrote, which has no escapes.
    pub fn unquoted(&self) -> String {
        self.tree.to_string().trim_matches('"').to_owned()
    }

    pub fn is_same_variable(&self, other: &Token) -> bool {
        self.name() == other.name() && hygiene(self.span()) == hygiene(other.span())
    }

    /// The group with `stream` inside it in place of its own tokens.
    pub fn refilled(&self, stream: TokenStream) -> TokenTree {
        let Kind::Group(delimiter, _) = self.kind else { return self.tree.clone() };
        let mut group = Group::new(delimiter, stream);
        group.set_span(self.span());
        group.into()
    }

    fn is_edited_inside(&self) -> bool {
        matches!(&self.kind, Kind::Group(_, inside) if inside.get().is_some_and(|inside| any_edited(inside)))
    }
}

pub fn is_keyword(word: &str) -> bool {
    const KEYWORDS: [&str; 38] = [
        "_", "as", "async", "await", "box", "break", "const", "continue", "crate", "dyn", "else", "enum",
        "extern", "false", "fn", "for", "if", "impl", "in", "let", "loop", "match", "mod", "move", "mut",
        "pub", "ref", "return", "static", "struct", "super", "trait", "true", "type", "unsafe", "use",
        "where", "while",
    ];
    word.len() <= 8 && KEYWORDS.binary_search(&word).is_ok()
}

pub fn any_edited(tokens: &[Token]) -> bool {
    for token in tokens {
        if token.edits.borrow().is_some() || token.is_edited_inside() {
            return true;
        }
    }
    false
}

/// From now on, [`write`] gives `stream` in place of `tokens`. What wraps all of them stays.
pub fn replace(tokens: &[Token], stream: TokenStream) {
    let mut stream = Some(stream);
    for token in tokens {
        let mut edits = token.edits.borrow_mut();
        let edits = edits.get_or_insert_default();
        edits.wraps.retain(|(width, _)| stream.is_some() && *width >= tokens.len());
        edits.replacement = Some(stream.take().unwrap_or_default());
    }
}

/// From now on, [`write`] wraps `tokens` in every slice that has them all. Of two wraps, the first is the outer.
pub fn wrap(tokens: &[Token], wrap: Wrap) {
    let Some(first) = tokens.first() else { return };
    // What is declared before a statement must stay in scope after it.
    let rank = |width: usize, wrap: &Wrap| (width, matches!(wrap, Wrap::After(_)));
    let mut edits = first.edits.borrow_mut();
    let wraps = &mut edits.get_or_insert_default().wraps;
    let position = wraps.partition_point(|(width, known)| rank(*width, known) >= rank(tokens.len(), &wrap));
    match (wraps[..position].last_mut(), wrap) {
        // One statement may get hundreds of these, and each wrap copies all that is inside it.
        (Some((width, Wrap::After(earlier))), Wrap::After(code)) if *width == tokens.len() => {
            earlier.extend(code)
        }
        (_, wrap) => wraps.insert(position, (tokens.len(), wrap)),
    }
}

/// The tokens without edits.
pub fn raw(tokens: &[Token]) -> TokenStream {
    tokens.iter().map(|token| token.tree.clone()).collect()
}

/// The tokens with their edits.
pub fn write(tokens: &[Token]) -> TokenStream {
    let mut trees = Vec::with_capacity(tokens.len());
    write_into(tokens, &mut trees);
    trees.into_iter().collect()
}

/// The same, without what wraps them all, as for code that is to [`replace`] them.
pub fn write_within(tokens: &[Token]) -> TokenStream {
    let Some(first) = tokens.first() else { return TokenStream::new() };
    let outer = first
        .edits
        .borrow()
        .as_ref()
        .map_or(0, |edits| edits.wraps.partition_point(|(width, _)| *width >= tokens.len()));
    let mut trees = Vec::with_capacity(tokens.len());
    let written = write_first(tokens, outer, &mut trees);
    write_into(&tokens[written..], &mut trees);
    trees.into_iter().collect()
}

pub fn write_into(tokens: &[Token], trees: &mut Vec<TokenTree>) {
    let mut index = 0;
    while index < tokens.len() {
        index += write_first(&tokens[index..], 0, trees);
    }
}

/// Writes the first token, or all that one of its wraps past the first `done` spans, and says how many that is.
fn write_first(tokens: &[Token], done: usize, trees: &mut Vec<TokenTree>) -> usize {
    let (token, edits) = (&tokens[0], tokens[0].edits.borrow());
    let wraps = edits.as_ref().map_or(&[][..], |edits| &edits.wraps);
    let Some(next) = (done..wraps.len()).find(|&index| wraps[index].0 <= tokens.len()) else {
        match edits.as_ref().and_then(|edits| edits.replacement.clone()) {
            Some(replacement) => trees.extend(replacement),
            None if token.is_edited_inside() => trees.push(token.refilled(write(token.inside()))),
            None => trees.push(token.tree.clone()),
        }
        return 1;
    };
    let ((width, wrap), mut inner) = (&wraps[next], Vec::new());
    let written = write_first(&tokens[..*width], next + 1, &mut inner);
    write_into(&tokens[written..*width], &mut inner);
    trees.extend(match wrap {
        Wrap::After(code) => quote::quote!(#code #(#inner)*),
        Wrap::InBlock(code) => quote::quote!({ #code #(#inner)* }),
        Wrap::Passed(ghost) => quote::quote!(#ghost.pass(#(#inner)*)),
        Wrap::Beside(code) => quote::quote!((#code, #(#inner)*).1),
        // A chain of `let`s takes its edition from the ends of its operands, so those must be the user's.
        Wrap::Across(watch) => quote::quote_spanned!(token.span()=> (#watch).across(#(#inner)*)),
    });
    *width
}

/// Whether the operator `text`, such as `=>`, starts at `index`.
pub fn operator_at(tokens: &[Token], index: usize, text: &str) -> bool {
    let text = text.as_bytes();
    let mut offset = 0;
    while offset < text.len() {
        if index + offset >= tokens.len() {
            return false;
        }
        match tokens[index + offset].kind {
            Kind::Punct(punct, Spacing::Joint) if punct == text[offset] as char => {}
            Kind::Punct(punct, _) if punct == text[offset] as char && offset + 1 == text.len() => {}
            _ => return false,
        }
        offset += 1;
    }
    true
}

/// Whether the token at `index` is the `!` of a macro call.
pub fn is_macro_bang(tokens: &[Token], index: usize) -> bool {
    tokens[index].is_punct('!')
        && tokens.get(index + 1).is_some_and(Token::is_group)
        && matches!(&tokens[..index], [before @ .., name] if name.is_name() && !before.last().is_some_and(|it| it.is_punct('\'')))
}

pub fn word_at(tokens: &[Token], index: usize) -> &str {
    match tokens.get(index) {
        Some(Token { kind: Kind::Word(word), .. }) => word,
        _ => "",
    }
}

/// Calls `visit` on every token at any depth, without recursion.
pub fn each_token<'t>(tokens: &'t [Token], mut visit: impl FnMut(&'t [Token], usize)) {
    any_token(tokens, |tokens, index| {
        visit(tokens, index);
        false
    });
}

pub fn any_token<'t>(tokens: &'t [Token], mut is_wanted: impl FnMut(&'t [Token], usize) -> bool) -> bool {
    let mut pending = vec![(tokens, 0)];
    while let Some((tokens, depth)) = pending.pop() {
        for (index, token) in tokens.iter().enumerate() {
            if is_wanted(tokens, index) {
                return true;
            }
            if token.is_group() && depth < OPENING_LIMIT {
                pending.push((token.inside(), depth + 1));
            }
        }
    }
    false
}

pub fn is_too_deep(tokens: &[Token]) -> bool {
    fn exceeds(tokens: &[Token], room: usize) -> bool {
        tokens.iter().any(|token| token.is_group() && (room == 0 || exceeds(token.inside(), room - 1)))
    }
    exceeds(tokens, OPENING_LIMIT)
}
