//! Spans for generated code.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};

/// A span that points at the user's tokens but belongs to the macro, so that lints pass over it.
pub fn generated(location: Span) -> Span {
    Span::call_site().located_at(location)
}

/// A variable that the user's code cannot see.
pub fn hidden(name: &str) -> Ident {
    Ident::new(&format!("pmatch_{name}"), Span::mixed_site())
}

/// The same, for errors about it to point at the user's tokens.
pub fn hidden_at(name: &str, location: Span) -> Ident {
    Ident::new(&format!("pmatch_{name}"), Span::mixed_site().located_at(location))
}

/// The same tokens, as the macro's own.
pub fn as_generated(stream: TokenStream) -> TokenStream {
    respanned(stream, generated)
}

/// The same tokens, as the macro's own and in one place.
pub fn relocated(stream: TokenStream, location: Span) -> TokenStream {
    respanned(stream, |_| generated(location))
}

/// `$crate` keeps its span, which is its meaning.
fn respanned(stream: TokenStream, span: impl Fn(Span) -> Span) -> TokenStream {
    let respan = |mut tree: TokenTree| {
        if !matches!(&tree, TokenTree::Ident(ident) if ident == "$crate") {
            tree.set_span(span(tree.span()));
        }
        tree
    };
    stream.into_iter().map(respan).collect()
}

/// A hint at the syntax context, which tells apart variables of one name that come from different macros.
///
/// Stable Rust shows it only in a span's debug form, `#3 bytes(10..11)`, and does not promise to.
pub fn hygiene(span: Span) -> u32 {
    let span = format!("{span:?}");
    let digits = span.strip_prefix('#').or_else(|| span.split("ctx: ").nth(1)).unwrap_or("");
    let mut digits = digits.split(|c: char| !c.is_ascii_digit()).filter(|digits| !digits.is_empty());
    digits.next().and_then(|digits| digits.parse().ok()).filter(|_| !cfg!(pmatch_blind)).unwrap_or(0)
}

/// Whether that hint works here. If not, the audit has rustc confirm which names are one variable.
pub fn is_hygiene_visible() -> bool {
    hygiene(Span::call_site()) != hygiene(Span::mixed_site())
}
