//! A compile error at some of the user's tokens.

use super::token::Token;
use proc_macro2::{Span, TokenStream};
use quote::quote_spanned;

#[derive(Clone)]
pub struct Mistake {
    first: Span,
    last: Span,
    message: String,
}

impl Mistake {
    pub fn at(tokens: &[Token], message: impl Into<String>) -> Mistake {
        let span = |token: Option<&Token>| token.map_or_else(Span::call_site, Token::span);
        Mistake { first: span(tokens.first()), last: span(tokens.last()), message: message.into() }
    }

    pub fn at_token(token: &Token, message: impl Into<String>) -> Mistake {
        Mistake::at(std::slice::from_ref(token), message)
    }

    pub fn to_compile_error(&self) -> TokenStream {
        let message = &self.message;
        let mut error = quote_spanned!(self.first=> ::core::compile_error!);
        error.extend(quote_spanned!(self.last=> { #message }));
        error
    }
}
