//! Paths: their names, apart from their generic arguments.

use crate::tokens::{Kind, Token, operator_at, text};
use crate::types::{Case, case};
use proc_macro2::TokenStream;
use quote::quote;

#[derive(Clone)]
pub struct Path<'t> {
    pub tokens: &'t [Token],
    /// The names, without generic arguments. Never empty.
    pub segments: Vec<&'t Token>,
    pub start: Start,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Start {
    Name,
    /// `::name`
    Root,
    /// `<T>::name`
    Type,
}

/// The end of the `<..>` that starts here.
pub(super) fn angles_end(tokens: &[Token], start: usize) -> Option<usize> {
    let (mut open, mut index) = (0, start);
    loop {
        match tokens.get(index)?.kind {
            Kind::Punct('<', _) => open += 1,
            Kind::Punct('>', _) if open == 1 => return Some(index + 1),
            Kind::Punct('>', _) => open -= 1,
            Kind::Punct('-', _) if operator_at(tokens, index, "->") => index += 1,
            _ => {}
        }
        index += 1;
    }
}

impl<'t> Path<'t> {
    /// The path that the tokens start with, as in a pattern.
    pub fn at_start(tokens: &'t [Token]) -> Option<Path<'t>> {
        let (start, mut segments, mut end) = match tokens.first()?.kind {
            Kind::Punct('<', _) => (Start::Type, Vec::new(), angles_end(tokens, 0)?),
            Kind::Punct(':', _) => (Start::Root, Vec::new(), 0),
            Kind::Word(_) => (Start::Name, vec![&tokens[0]], 1),
            _ => return None,
        };
        while operator_at(tokens, end, "::") {
            let next = tokens.get(end + 2)?;
            segments.extend(next.word().map(|_| next));
            end = if next.is_punct('<') {
                angles_end(tokens, end + 2)?
            } else {
                next.word().map(|_| end + 3)?
            };
        }
        (!segments.is_empty()).then(|| Path { tokens: &tokens[..end], segments, start })
    }

    /// The path that is exactly these tokens.
    pub fn parse(tokens: &'t [Token]) -> Option<Path<'t>> {
        Path::at_start(tokens).filter(|path| path.tokens.len() == tokens.len())
    }

    /// The path from its first generic arguments on, as text.
    pub fn generic_arguments(&self) -> String {
        text(
            &self.tokens
                [self.tokens.iter().position(|token| token.is_punct('<')).unwrap_or(self.tokens.len())..],
        )
    }

    pub fn last(&self) -> &'t Token {
        self.segments[self.segments.len() - 1]
    }

    pub fn name(&self) -> &'t str {
        self.last().name()
    }

    pub fn is_bare(&self) -> bool {
        self.segments.len() == 1 && self.start == Start::Name
    }

    /// The path without its last name, such as the enum of a variant.
    pub fn parent(&self) -> Option<Path<'t>> {
        let segments = self.segments[..self.segments.len() - 1].to_vec();
        (!segments.is_empty()).then_some(Path { tokens: self.tokens, segments, start: self.start })
    }

    /// The names joined by `::`.
    pub fn key(&self) -> String {
        let mut key = String::from(match self.start {
            Start::Name => "",
            Start::Root => "::",
            Start::Type => "<_>::",
        });
        for (index, segment) in self.segments.iter().enumerate() {
            key.push_str(if index == 0 { "" } else { "::" });
            key.push_str(segment.word().unwrap_or_default());
        }
        key
    }

    /// The path without generic arguments, as `use` takes it.
    pub fn plain(&self) -> TokenStream {
        let segments = self.segments.iter().map(|segment| &segment.tree);
        let root = (self.start == Start::Root).then(|| quote!(::));
        quote!(#root #(#segments)::*)
    }

    pub fn is_standard(&self) -> bool {
        self.segments.len() > 1 && matches!(self.segments[0].name(), "std" | "core" | "alloc")
    }

    /// Whether `use` can name this: every name before the last is a module's.
    pub fn is_importable(&self) -> bool {
        let modules = &self.segments[..self.segments.len() - 1];
        self.start != Start::Type
            && self.name() != "Self"
            && modules.iter().all(|name| case(name.name()) == Case::Lower)
    }
}
