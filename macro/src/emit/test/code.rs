//! Running the user's code, guards and views, with the variables that it mentions.

use super::chain::{Chain, Subject};
use crate::emit::ownership::Ownership;
use crate::emit::writer::{Writer, conjunct};
use crate::lookup::Storage;
use crate::snippets::{never_run, never_true, slot_name};
use crate::syntax::{Binding, BindingMode, Expr, ExprForm, Form, Function, Pattern, View, mentioned_names};
use crate::tokens::{self as token, Token};
use crate::types::SynonymResult;
use proc_macro2::TokenStream;
use quote::quote;

impl<'t> Writer<'_, 't> {
    /// Makes a binding visible to the guards and views after it.
    pub(super) fn see(&mut self, binding: Binding<'t>, subject: &Subject, chain: &mut Chain<'t>) {
        let (runtime, reference, seen) = (self.runtime, &subject.reference, self.fresh("seen"));
        let Some(ghost) = subject.ghost.as_ref().filter(|_| self.is_mentioned(binding.name)) else { return };
        chain.push(match binding.mode {
            BindingMode::Default => quote!(let #seen = #runtime::Sighting(#reference, #ghost).see()),
            BindingMode::Mut => quote!(let #seen = #runtime::Seen::Place(#reference)),
            BindingMode::Ref | BindingMode::RefMut => {
                quote!(let #seen = #runtime::Seen::Reference(#reference))
            }
        });
        chain.seen.push((binding.name, seen));
    }

    pub(super) fn view(
        &mut self,
        view: &View<'t>,
        inner: &Pattern<'t>,
        reference: &TokenStream,
        chain: &mut Chain<'t>,
    ) {
        let (runtime, slot, result) = (self.runtime, slot_name(view.slot), self.fresh("result"));
        let code = token::write(view.function.code());
        let call = match &view.function {
            Function::Methods(_) => quote!((*#reference) #code),
            Function::Expression(function) => match &function.form {
                // Such a closure learns its parameter's type only if it is passed to a function.
                ExprForm::Closure(parameters, _) if parameters.iter().all(|(_, ty)| ty.is_empty()) => {
                    let closure = token::write(function.bare_tokens());
                    quote!(#runtime::apply(#reference, #closure))
                }
                ExprForm::Path(_) | ExprForm::Call(..) | ExprForm::Method(..) => quote!(#code(#reference)),
                _ if function.tokens.len() == 1 => quote!(#code(#reference)),
                _ => quote!((#code)(#reference)),
            },
            // Each function has a type of its own, so only the same one can be assigned.
            Function::Synonym(path, synonym) if synonym.needs_audit => {
                let (path, function) = (token::write(path.tokens), token::hidden("synonym"));
                let in_module = token::as_generated(path.clone());
                let audit = never_run(runtime, &quote!(#function = self::#in_module;));
                quote!({ let mut #function = #path; #audit #function }(#reference))
            }
            Function::Synonym(path, _) => {
                let path = token::write(path.tokens);
                quote!(#path(#reference))
            }
        };
        let call = self.watches.around_view(view.function.code(), call);
        let (is_empty, store, stored) = match self.storage[view.slot].unwrap_or(Storage::Plain) {
            Storage::Plain => {
                (quote!(#slot.is_none()), quote!(#slot = #runtime::Some(#call);), quote!(&#slot))
            }
            Storage::Shared => {
                (quote!(#slot.get().is_none()), quote!(let _ = #slot.set(#call);), quote!(#slot.get()))
            }
        };
        let run = self.showing(view.function.code(), quote!({ #store true }), chain);
        let is_due = if view.is_repeated { quote!(true) } else { is_empty };
        chain.push(quote!((!#is_due || #run) && let #runtime::Some(#result) = #stored));
        let (inner, is_optional) = match (&view.function, &inner.form) {
            (Function::Synonym(_, synonym), Form::Tuple(arguments)) => {
                match (&synonym.result, &arguments[..]) {
                    (SynonymResult::Bool, _) => return chain.push(quote!(*#result)),
                    (SynonymResult::One(_), [only]) => (only, true),
                    _ => (inner, true),
                }
            }
            _ => (inner, false),
        };
        if is_optional {
            chain.push(quote!(let #runtime::Some(#result) = #result));
        }
        let ghost = self.binds_mentioned(inner).then(|| self.fresh("ghost"));
        if let Some(ghost) = &ghost {
            chain.push(quote!(let #ghost = #runtime::Ghost::of(#result)));
        }
        self.place(
            inner,
            Subject { reference: quote!(#result), ghost, ownership: Ownership::Unknown },
            chain,
        );
    }

    /// A `bool` that is `condition`, with the variables that `code` mentions in scope.
    ///
    /// Each is bound by an arm that can never be entered, so it has its full type but nothing is moved.
    pub(super) fn showing(
        &mut self,
        code: &[Token],
        condition: TokenStream,
        chain: &Chain<'t>,
    ) -> TokenStream {
        let names = mentioned_names(code);
        let never = never_true(self.runtime);
        let shown = chain
            .seen
            .iter()
            .rev()
            .filter(|(name, _)| names.iter().any(|mentioned| mentioned == name.name()));
        shown.fold(quote!(match () { () if #condition => true, () => false }), |inner, (name, seen)| {
            let (name, holds) = (&name.tree, self.fresh("holds"));
            quote!({
                let mut #holds = false;
                match *#seen.get() { #name if { let _ = &#name; #holds = #inner; false } && #never => {} _ => {} }
                #holds
            })
        })
    }

    pub(super) fn guard(&mut self, guard: &Expr<'t>, chain: &mut Chain<'t>) {
        let runtime = self.runtime;
        let mut condition = conjunct(guard);
        let mut kept = Vec::new();
        let bindings = guard.bindings();
        for (index, binding) in bindings.iter().enumerate() {
            if bindings[index + 1..].iter().all(|later| later.name.name() != binding.name.name()) {
                let (name, slot) = (&binding.name.tree, self.declare("kept", quote!(#runtime::None)));
                condition.extend(quote!(&& { #slot = #runtime::Some(#name); true }));
                self.exports.push((*binding, slot.clone()));
                kept.push((binding.name, slot));
            }
        }
        let holds = self.showing(guard.tokens, condition, chain);
        chain.push(quote!((#holds)));
        for (name, slot) in kept {
            let (value, seen) = (self.fresh("value"), self.fresh("seen"));
            chain.push(
                quote!(let #runtime::Some(#value) = &#slot && let #seen = #runtime::Seen::Place(#value)),
            );
            chain.seen.push((name, seen));
        }
    }
}
