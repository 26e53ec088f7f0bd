//! What the arms of one match share while they are written.

use super::ownership::{Ownership, scrutinee_ownership};
use crate::confirm::Watches;
use crate::decide::Decision;
use crate::flow::Site;
use crate::hints::Hints;
use crate::lookup::{Storage, Storages, storage};
use crate::snippets::slot_name;
use crate::syntax::{Binding, Expr, ExprForm, Form, Pattern};
use crate::tokens::{self as token, Token, hidden};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

pub struct Writer<'s, 't> {
    pub site: &'s Site<'t>,
    pub watches: &'s Watches<'t>,
    pub ownership: Ownership,
    pub thunks: usize,
    pub runtime: &'s TokenStream,
    declarations: TokenStream,
    pub storage: Storages,
    names: usize,
    pub scrutinee_ghost: Option<Ident>,
    /// The variables that the current arm's test must show to guards and views.
    pub mentioned: Vec<String>,
    /// For each or-pattern of the current arm that has one, the variable that says which alternative matched.
    pub choices: Vec<(*const Pattern<'t>, Ident)>,
    /// The variables that `let`s in the test have bound, and where each is kept for the body.
    pub exports: Vec<(Binding<'t>, Ident)>,
}

impl<'s, 't> Writer<'s, 't> {
    pub fn new(
        site: &'s Site<'t>,
        decision: &Decision,
        watches: &'s Watches<'t>,
        hints: &Hints,
    ) -> Writer<'s, 't> {
        Writer {
            site,
            watches,
            ownership: if site.syntax.is_native() {
                Ownership::Unknown
            } else {
                scrutinee_ownership(&site.syntax.scrutinee, decision.is_borrowed_place, hints)
            },
            thunks: decision.thunks,
            runtime: &site.runtime,
            declarations: TokenStream::new(),
            storage: storage(&site.syntax.arms),
            names: 0,
            scrutinee_ghost: None,
            mentioned: Vec::new(),
            choices: Vec::new(),
            exports: Vec::new(),
        }
    }

    pub fn fresh(&mut self, stem: &str) -> Ident {
        self.names += 1;
        hidden(&format!("{stem}{}", self.names))
    }

    /// A variable that lives through the whole match.
    pub fn declare(&mut self, stem: &str, value: TokenStream) -> Ident {
        let name = self.fresh(stem);
        self.declarations.extend(quote!(let mut #name = #value;));
        name
    }

    pub fn is_mentioned(&self, name: &Token) -> bool {
        self.mentioned.iter().any(|mentioned| mentioned == name.name())
    }

    pub fn binds_mentioned(&self, pattern: &Pattern) -> bool {
        !self.mentioned.is_empty() && pattern.bindings().iter().any(|binding| self.is_mentioned(binding.name))
    }

    /// Whether the test, and not rustc, picks the alternative.
    pub fn is_choice(&self, pattern: &Pattern) -> bool {
        matches!(pattern.form, Form::Or(_)) && (!pattern.is_native() || self.binds_mentioned(pattern))
    }

    /// The declarations before the match, and an arm that gives the scrutinee's ghost its type.
    pub fn finish(self) -> (TokenStream, TokenStream) {
        let (runtime, scrutinee) = (self.runtime, hidden("scrutinee"));
        let slots = self.storage.iter().enumerate().map(|(slot, storage)| {
            let name = slot_name(slot);
            match storage {
                None => quote!(),
                Some(Storage::Plain) => quote!(let mut #name = #runtime::None;),
                Some(Storage::Shared) => quote!(let #name = #runtime::OnceCell::new();),
            }
        });
        let declarations = slots.chain([self.declarations]).collect();
        (
            declarations,
            self.scrutinee_ghost
                .iter()
                .map(
                    |ghost| quote!(ref #scrutinee if { #ghost.is(#scrutinee); false } => #runtime::broken(),),
                )
                .collect(),
        )
    }
}

/// A guard as one link of a chain.
pub fn conjunct(guard: &Expr) -> TokenStream {
    let tokens = token::write(guard.tokens);
    let may_be_a_chain =
        matches!(guard.form, ExprForm::Unread) && guard.tokens.iter().any(|token| token.is_word("let"));
    if may_be_a_chain || !guard.lets().is_empty() { tokens } else { quote!((#tokens)) }
}
