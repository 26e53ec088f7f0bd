//! What the code around a macro call seems to do.

use super::file::{Braces, File};
use super::scope::{Kind, kind_of};
use super::source::{Hints, Sight};
use crate::syntax::{Item, ItemForm, Mutability, Path};
use crate::tokens::{self, Token};
use proc_macro2::{Span, TokenStream};
use std::ops::Range;

impl Sight {
    /// The headers of the braces around the token, innermost first, each with its kind. The token's own statement
    /// is first.
    fn headers(&self) -> impl Iterator<Item = (Kind, Range<usize>)> + '_ {
        let file = self.file();
        let start =
            (0..self.token).rfind(|&at| matches!(file.kind(at), b';' | b'{' | b'}')).map_or(0, |end| end + 1);
        let braces = std::iter::successors(Some(file.braces_at(self.token)), |&inner| {
            (inner > 0).then(|| file.braces[inner].parent)
        });
        [(Kind::Block, start..self.token)]
            .into_iter()
            .chain(braces.map(|index| (kind_of(file, index).0, file.braces[index].header.clone())))
    }
}

impl Hints {
    /// The kind of reference that the variable seems to be, if it is a parameter that no `let` or `for` hides.
    pub fn parameter_reference(&self, variable: &Token) -> Option<Mutability> {
        let sight = self.sight(variable.span())?;
        let (file, (_, header)) = (sight.file(), sight.headers().find(|(kind, _)| *kind == Kind::Function)?);
        let signature = file.tokens(header.clone().find(|&at| file.is(at, "fn"))?..header.end, "{}");
        let ItemForm::Function(function) = Item::parse(&signature)?.form else { return None };
        let parameters = function.parameters()?;
        let parameter = parameters
            .iter()
            .find(|it| it.pattern.last().is_some_and(|last| last.name() == variable.name()))?;
        let written = if parameter.ty.is_empty() { parameter.pattern } else { parameter.ty };
        let mut is_in_pattern = false;
        let is_hidden = (header.end..sight.token).any(|at| {
            is_in_pattern = file.is(at, "let")
                || file.is(at, "for")
                || (is_in_pattern && file.kind(at) != b'=' && !file.is(at, "in"));
            is_in_pattern && file.word(at) == variable.name()
        });
        let is_mutable =
            tokens::word_at(written, if tokens::operator_at(written, 1, "'") { 3 } else { 1 }) == "mut";
        (written[0].is_punct('&') && !is_hidden).then_some(if is_mutable {
            Mutability::Mutable
        } else {
            Mutability::Shared
        })
    }

    /// Whether the place is in the value of a constant or static, where no `return` can stand.
    pub fn is_in_a_constant(&self, at: Span) -> bool {
        self.sight(at).is_some_and(|sight| {
            let file = sight.file();
            let is_keyword = |at: usize| {
                (file.is(at, "const") || file.is(at, "static"))
                    && file.kind(at - usize::from(at > 0)) != b'*'
                    && !file.is(at.wrapping_sub(1), "raw")
            };
            let decides = |(kind, mut header): (Kind, Range<usize>)| match kind {
                Kind::Block => header.any(is_keyword).then_some(true),
                _ => Some(!matches!(kind, Kind::Function | Kind::Macro)),
            };
            sight.headers().find_map(decides).unwrap_or(false)
        })
    }

    /// Whether the place may be in `unsafe` code. Without the file it may.
    pub fn may_be_unsafe(&self, at: Span) -> bool {
        self.sight(at).is_none_or(|sight| {
            sight.headers().any(|(_, mut header)| header.any(|at| sight.file().is(at, "unsafe")))
        })
    }

    /// Whether every method of this name in the file takes `&mut self`, and there is one.
    pub fn is_mutating_method(&self, name: &str, at: Span) -> bool {
        let is_mutating = |file: &File, open: usize| {
            (open + 2..open + 4).any(|at| file.is(at, "mut") && file.is(at + 1, "self"))
        };
        let all = self.signatures(name, at, is_mutating);
        !all.is_empty() && !all.contains(&false)
    }

    /// Whether the file defines one function of this name, and that has no generic parameters.
    pub fn is_plain_function(&self, name: &str, at: Span) -> bool {
        self.sight(at).is_some_and(|sight| matches!(sight.file().census().functions.get(name).map(|all| &all[..]), Some([only]) if sight.file().kind(*only + 1) == b'('))
    }

    /// Whether the file defines a function of this name that never returns.
    pub fn never_returns(&self, name: &str, at: Span) -> bool {
        self.signatures(name, at, |file, open| file.kind(file.partner(open) + 3) == b'!').contains(&true)
    }

    /// What `read` makes of each function of this name in the file, given where its parameters open.
    fn signatures<T>(&self, name: &str, at: Span, read: impl Fn(&File, usize) -> T) -> Vec<T> {
        let Some(sight) = self.sight(at) else { return Vec::new() };
        let (file, mut found) = (sight.file(), Vec::new());
        for &start in file.census().functions.get(name).into_iter().flatten() {
            found
                .extend((start..).find(|&at| matches!(file.kind(at), b'(' | 0)).map(|open| read(file, open)));
        }
        found
    }

    /// The words that a macro of the file assigns, binds or borrows mutably. A `$` stands for any of its arguments.
    pub fn written_by(&self, name: &Token) -> Vec<String> {
        let Some(sight) =
            self.sight(name.span()).filter(|sight| sight.file().census().macros.contains(name.name()))
        else {
            return Vec::new();
        };
        let file = sight.file();
        let is_definition = |braces: &&Braces| {
            file.word(braces.header.end.wrapping_sub(1)) == name.name()
                && file.is(braces.header.end.wrapping_sub(3), "macro_rules")
        };
        let written = |at: usize| {
            let is_argument = file.kind(at - 1) == b'$';
            let before = file.word(at - 1 - usize::from(is_argument));
            let equals = at + 1 + usize::from(b"+-*/%^&|".contains(&file.kind(at + 1)));
            let is_assigned = file.kind(equals) == b'=' && !matches!(file.kind(equals + 1), b'=' | b'>');
            let is_written = !file.word(at).is_empty()
                && (before == "mut" || (is_argument && before == "let") || (is_assigned && before != "let"));
            is_written.then(|| if is_argument { "$" } else { file.word(at) }.to_owned())
        };
        file.braces
            .iter()
            .filter(is_definition)
            .flat_map(|braces| braces.inside.clone())
            .filter_map(written)
            .collect()
    }

    /// The path of the attribute that is being expanded, as the user wrote it.
    pub fn attribute_path(&self) -> Option<TokenStream> {
        let from_file = self.sight(Span::call_site()).map(|sight| {
            let end =
                (sight.token..).find(|&at| matches!(sight.file().kind(at), b'(' | b']' | b',' | b')' | 0));
            sight.file().text(sight.token..end.unwrap_or_default()).to_owned()
        });
        let written = from_file.or_else(|| Span::call_site().source_text())?;
        let path = tokens::read(
            written
                .split_once('[')
                .map_or(&*written, |(_, inside)| inside)
                .split(['(', ']'])
                .next()?
                .parse()
                .ok()?,
        );
        Path::parse(&path).map(|path| path.plain())
    }
}
