//! Audits of constants. `cargo check` works out a constant only where a type has it, so each is a const argument.

use super::auditor::Auditor;
use crate::report::Described;
use crate::tokens::{Token, as_generated, raw, relocated, text};
use proc_macro2::{Group, TokenStream, TokenTree};
use quote::{quote, quote_spanned};
use std::collections::HashSet;

impl Auditor<'_, '_, '_> {
    pub(super) fn constants_have_their_values(&self, doubted: &Described) -> TokenStream {
        let (runtime, mut checks, mut seen) = (self.navigator.runtime, TokenStream::new(), HashSet::new());
        for (tokens, constant) in &self.navigator.read.assumptions.constant_values {
            let (name, number) = (text(tokens), constant.number);
            if seen.insert((name.clone(), number)) {
                // With no type of its own it would be an `i32`.
                let value = format!("{number}{}", if constant.ty.is_none() { "i128" } else { "" });
                let (value, code) = (value.parse::<TokenStream>().ok(), self.spelled(tokens, &mut checks));
                let wording = Auditor::wording(doubted, &format!("`{name}` were {number}"));
                checks.extend(
                    self.is_none(
                        &wording,
                        &quote!(if (#code) == #value { #runtime::results::NONE } else { 0 }),
                    ),
                );
            }
        }
        checks
    }

    /// Compiles only if the constant is the runtime's `NONE`.
    pub(super) fn is_none(&self, wording: &TokenStream, value: &TokenStream) -> TokenStream {
        let runtime = self.navigator.runtime;
        quote_spanned! {self.at=> {
            #wording
            trait Assumed<const VALUE: ::core::primitive::i128> {}
            #[diagnostic::do_not_recommend]
            impl Assumed<{ #runtime::results::NONE }> for () {}
            fn pmatch_assume<const VALUE: ::core::primitive::i128>() where (): Assumed<VALUE> {}
            pmatch_assume::<{ #value }>();
        }}
    }

    /// The expression as a const argument can have it. `checks` gets what confirms that it is the same.
    pub(super) fn spelled(&self, tokens: &[Token], checks: &mut TokenStream) -> TokenStream {
        let (runtime, code) = (self.navigator.runtime, as_generated(raw(tokens)));
        let names_self = crate::tokens::any_token(tokens, |tokens, index| tokens[index].is_word("Self"));
        let hints = self.navigator.model.known.hints;
        let Some(own) = names_self.then(|| hints.self_without_lifetimes(tokens[0].span())).flatten() else {
            return code;
        };
        let own = relocated(own.parse().unwrap_or_default(), self.at);
        checks.extend(quote!(let _: #runtime::Ghost<Self> = #runtime::Ghost::<#own>::NEW;));
        with_self_as(code, &own)
    }
}

fn with_self_as(code: TokenStream, own: &TokenStream) -> TokenStream {
    let replace = |tree: TokenTree| match tree {
        TokenTree::Ident(name) if name == "Self" => own.clone(),
        TokenTree::Group(group) => {
            TokenTree::from(Group::new(group.delimiter(), with_self_as(group.stream(), own))).into()
        }
        other => other.into(),
    };
    code.into_iter().map(replace).collect()
}
