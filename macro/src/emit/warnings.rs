//! Warnings, which a macro cannot raise on stable Rust. It writes dead code that makes rustc raise them.

use crate::report::{Warning, WarningKind};
use crate::syntax::Match;
use crate::tokens::{self as token, Token, each_token, word_at};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};

fn ends(tokens: &[Token]) -> (Span, Span) {
    let span = |token: Option<&Token>| token.map_or_else(Span::call_site, Token::span);
    (span(tokens.first()), span(tokens.last()))
}

/// A pattern of two tokens, whose span rustc joins into one from `first` to the end of `last`.
fn spanning(first: Span, last: TokenStream) -> TokenStream {
    [quote_spanned!(first=> &), last].into_iter().collect()
}

pub fn write(syntax: &Match, warnings: &[Warning]) -> TokenStream {
    let mut code = TokenStream::new();
    for warning in warnings {
        let attributes: TokenStream = warning
            .arm
            .map_or(Vec::new(), |arm| lint_attributes(syntax.arms[arm].attributes, &warning.kind))
            .into_iter()
            .map(token::write)
            .collect();
        let inner = lint_attributes(syntax.inner_attributes, &warning.kind)
            .into_iter()
            .map(|attribute| &attribute[attribute.len() - 1].tree);
        let attributes = quote!(#(##inner)* #attributes);
        let (first, last) = ends(warning.at);
        code.extend(match &warning.kind {
            WarningKind::Redundant => {
                // rustc labels the first pattern as matching "all the relevant values", so it spans the earlier arms.
                let earlier = warning.arm.and_then(|arm| {
                    Some((syntax.arms[0].pattern.tokens, syntax.arms[arm.checked_sub(1)?].head))
                });
                let (start, end) = earlier
                    .map_or(ends(syntax.scrutinee.tokens), |(first, last)| (ends(first).0, ends(last).1));
                let (cover, dead) =
                    (spanning(start, quote_spanned!(end=> (0..))), spanning(first, quote_spanned!(last=> _)));
                quote!(match &0u8 { #cover => {} #attributes #dead => {} };)
            }
            WarningKind::Text(title, text) => {
                let (definition, usage) = (Ident::new(title, Span::call_site()), Ident::new(title, first));
                quote!({ #[deprecated(note = #text)] struct #definition; #attributes let _ = #usage; };)
            }
        });
    }
    code
}

/// The attributes of an arm that set the level of this warning.
fn lint_attributes<'t>(attributes: &'t [Token], kind: &WarningKind) -> Vec<&'t [Token]> {
    let governs = |attribute: &&[Token]| match word_at(attribute[attribute.len() - 1].inside(), 0) {
        "allow" | "warn" | "deny" | "cfg_attr" => true,
        "expect" => expects(attribute, kind),
        _ => false,
    };
    attributes.split_inclusive(Token::is_brackets).filter(governs).collect()
}

/// Whether the attribute is an `#[expect]` that this warning fulfils.
pub fn expects(attribute: &[Token], kind: &WarningKind) -> bool {
    let lint = if matches!(kind, WarningKind::Redundant) { "unreachable_patterns" } else { "deprecated" };
    let mut names_it = false;
    each_token(attribute, |tokens, index| names_it |= tokens[index].is_word(lint));
    names_it && word_at(attribute[attribute.len() - 1].inside(), 0) == "expect"
}
