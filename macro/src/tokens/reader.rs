//! Lending tokens to syn, and learning how many of them it took.
//!
//! syn gets one level at a time: braces and the arguments of macros are emptied, which is valid Rust wherever
//! they can stand. So a block that nobody asks about costs nothing, and half-typed code spoils only its own
//! statement.

use super::token::{Kind, Token, is_keyword, is_macro_bang, operator_at};
use proc_macro2::{Spacing, TokenStream, TokenTree};
use syn::buffer::Cursor;
use syn::parse::discouraged::Speculative;
use syn::parse::{ParseStream, Parser};

/// How deeply syn may have to recurse. Its frames are large in an unoptimised build.
const DEPTH_LIMIT: usize = 128;

pub type Grammar<T> = fn(ParseStream) -> syn::Result<T>;

/// The tokens as syn sees them, unless they nest past the limit.
fn outline(tokens: &[Token], depth: usize) -> Option<Vec<TokenTree>> {
    let mut trees = Vec::with_capacity(tokens.len());
    // Prefix operators, generic arguments, assignments and jumps nest with no group.
    let (mut pending, mut angles, mut follows_operand) = (0usize, 0usize, false);
    for (index, token) in tokens.iter().enumerate() {
        match &token.kind {
            Kind::Punct(';', _) => (pending, angles) = (0, 0),
            Kind::Punct(',', _) => pending = 0,
            Kind::Punct('&' | '|', Spacing::Joint) if follows_operand && is_doubled(tokens, index) => {
                (pending, angles) = (0, 0)
            }
            Kind::Punct('<', _) => angles += 1,
            Kind::Punct('>', _) => angles = angles.saturating_sub(1),
            Kind::Punct('=', _) => pending += 1,
            Kind::Punct('!' | '-' | '*' | '&' | '|' | '.', _) if !follows_operand => pending += 1,
            Kind::Word(word)
                if matches!(word.as_str(), "return" | "break" | "yield" | "match" | "if" | "fn") =>
            {
                pending += 1
            }
            Kind::Group(..) if token.is_braces() => (pending, angles) = (0, 0),
            _ => {}
        }
        if depth + pending + angles > DEPTH_LIMIT {
            return None;
        }
        follows_operand = match &token.kind {
            Kind::Word(word) => !is_keyword(word),
            Kind::Punct(punct, _) => *punct == '?',
            _ => true,
        };
        let is_macro_input = index > 0 && is_macro_bang(tokens, index - 1);
        trees.push(match token.kind {
            Kind::Group(..) if token.is_braces() || is_macro_input => token.refilled(TokenStream::new()),
            Kind::Group(..) => {
                token.refilled(outline(token.inside(), depth + pending + angles + 1)?.into_iter().collect())
            }
            _ => token.tree.clone(),
        });
    }
    Some(trees)
}

fn is_doubled(tokens: &[Token], index: usize) -> bool {
    operator_at(tokens, index, "&&") || operator_at(tokens, index, "||")
}

fn distance(mut from: Cursor, to: Cursor) -> usize {
    let mut count = 0;
    while let Some((_, next)) = from.token_tree().filter(|_| from < to) {
        (from, count) = (next, count + 1);
    }
    count
}

/// Runs `read` on the tokens, with `end` after them. It need not take them all.
fn lend(tokens: &[Token], end: TokenStream, read: impl FnOnce(ParseStream)) -> Option<()> {
    let stream = outline(tokens, 0)?.into_iter().chain(end).collect();
    let parser = |input: ParseStream| {
        read(input);
        Ok(())
    };
    drop(parser.parse2(stream));
    Some(())
}

/// What the tokens start with, and how many of them it takes.
pub fn prefix<T>(tokens: &[Token], grammar: Grammar<T>) -> Option<(T, usize)> {
    let mut found = None;
    lend(tokens, TokenStream::new(), |input| {
        let start = input.cursor();
        found = grammar(input).ok().map(|tree| (tree, distance(start, input.cursor())));
    });
    found
}

/// What the tokens are.
pub fn whole<T>(tokens: &[Token], grammar: Grammar<T>) -> Option<T> {
    prefix(tokens, grammar).filter(|(_, width)| *width == tokens.len()).map(|(tree, _)| tree)
}

/// Statements or items, each with its tokens. What does not parse has no tree, and runs to the next `;` or braces.
pub fn sequence<T>(tokens: &[Token], grammar: Grammar<T>) -> Vec<(Option<T>, &[Token])> {
    let (mut parts, mut start) = (Vec::new(), 0);
    // With a `;` after it, the last expression of a block is a statement too.
    lend(tokens, quote::quote!(;), |input| {
        while start < tokens.len() {
            let ahead = input.fork();
            let (tree, end) = match grammar(&ahead) {
                Ok(tree) => (Some(tree), tokens.len().min(start + distance(input.cursor(), ahead.cursor()))),
                Err(_) => {
                    let last =
                        tokens[start..].iter().position(|token| token.is_punct(';') || token.is_braces());
                    (None, last.map_or(tokens.len(), |last| start + last + 1))
                }
            };
            match tree {
                Some(_) => input.advance_to(&ahead),
                None => (start..end).for_each(|_| drop(input.parse::<TokenTree>())),
            }
            if !matches!(&tokens[start..end], [only] if only.is_punct(';')) {
                parts.push((tree, &tokens[start..end]));
            }
            start = end;
        }
    });
    parts.extend((start < tokens.len()).then(|| (None, &tokens[start..])));
    parts
}

/// The elements between commas, each with its tokens.
pub fn list<T>(tokens: &[Token], grammar: Grammar<T>) -> Option<Vec<(T, &[Token])>> {
    let (mut elements, mut start) = (Vec::new(), 0);
    lend(tokens, TokenStream::new(), |input| {
        while start < tokens.len() {
            let before = input.cursor();
            let Ok(tree) = grammar(input) else { return };
            let end = start + distance(before, input.cursor());
            if end < tokens.len() && input.parse::<syn::Token![,]>().is_err() {
                return;
            }
            elements.push((tree, &tokens[start..end]));
            start = end + 1;
        }
    })?;
    (start >= tokens.len()).then_some(elements)
}
