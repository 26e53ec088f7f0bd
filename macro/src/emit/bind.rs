//! The bindings of an extended arm. They are made once its test has passed, so an arm that fails has moved nothing.

use super::ownership::{Access, Ownership, access, direct_bindings, ownership_after, ownership_below};
use super::print;
use super::writer::Writer;
use crate::lookup::Storage;
use crate::snippets::{forced, slot_name};
use crate::syntax::{Binding, BindingMode, Expr, Form, Function, Pattern, View};
use crate::tokens::Token;
use crate::types::SynonymResult;
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};

/// The code at the start of an arm's body.
#[derive(Default)]
struct Prologue {
    /// Variables that hold what bindings borrow from, and so must last to the end of the body.
    holders: Vec<Ident>,
    statements: TokenStream,
    /// Inside an alternative, whose bindings only pass their values on.
    is_relay: bool,
    /// The bindings that only the guards of their alternative see, and that are not made again.
    local: Vec<*const Token>,
}

impl<'t> Writer<'_, 't> {
    /// The arm's own pattern, and the statements that make the other bindings.
    pub fn bind_arm(
        &mut self,
        pattern: &Pattern<'t>,
        tested_guard: Option<&Expr<'t>>,
        ownership: Ownership,
    ) -> (TokenStream, TokenStream) {
        let mut prologue = Prologue::default();
        let top = self.binder(pattern, ownership, &mut prologue);
        self.bind_exports(pattern, tested_guard, &mut prologue);
        let Prologue { holders, statements, .. } = prologue;
        (top, quote!(#(let mut #holders;)* #statements))
    }

    /// Takes up what the `let`s of the guard on `pattern` have bound.
    fn bind_exports(&self, pattern: &Pattern<'t>, guard: Option<&Expr<'t>>, prologue: &mut Prologue) {
        let runtime = self.runtime;
        // A variable that only the test uses is not unused.
        for Binding { name: name @ Token { tree, .. }, .. } in pattern.visible_bindings() {
            prologue.statements.extend(
                (self.is_mentioned(name) && !prologue.local.contains(&&raw const *name))
                    .then(|| quote!(let _ = &#tree;)),
            );
        }
        for binding in guard.map_or(Vec::new(), Expr::bindings) {
            let Some((_, slot)) = self.exports.iter().find(|(kept, _)| std::ptr::eq(kept.name, binding.name))
            else {
                continue;
            };
            let name = &binding.name.tree;
            let variable = if prologue.is_relay { quote!(#name) } else { outer_binding(binding) };
            prologue.statements.extend(
                quote!(let #runtime::Some(#variable) = #slot else { #runtime::broken() }; let _ = &#name;),
            );
        }
    }

    /// A native pattern for the top of `pattern`. Statements for the rest go in `prologue`.
    fn binder(
        &mut self,
        pattern: &Pattern<'t>,
        ownership: Ownership,
        prologue: &mut Prologue,
    ) -> TokenStream {
        match &pattern.form {
            Form::Binding(binding, inner) if prologue.local.contains(&&raw const *binding.name) => {
                inner.as_ref().map_or(quote!(_), |inner| self.binder(inner, ownership, prologue))
            }
            Form::Binding(binding, inner) => {
                let mode = if prologue.is_relay && binding.mode == BindingMode::Mut {
                    BindingMode::Default
                } else {
                    binding.mode
                };
                let inner = inner.as_ref().map(|inner| self.binder(inner, ownership, prologue));
                print::at(print::binding_as_written(Binding { mode, ..*binding }), inner)
            }
            Form::Guarded(inner, guard) => {
                let top = self.binder(inner, ownership, prologue);
                if !guard.bindings().is_empty() {
                    self.bind_exports(inner, Some(guard), prologue);
                }
                top
            }
            Form::Or(_) | Form::View(..) | Form::Force(..) | Form::Deref(..) | Form::Never
                if pattern.possible_names().is_empty() =>
            {
                quote!(_)
            }
            Form::View(view, inner) => {
                self.bind_view(view, inner, prologue);
                quote!(_)
            }
            Form::Or(alternatives) if self.is_choice(pattern) => {
                self.bind_choice(pattern, alternatives, ownership, prologue)
            }
            Form::Force(_, inner) | Form::Deref(_, inner) => {
                self.bind_through(pattern, inner, ownership, prologue)
            }
            _ => {
                let ownership = ownership_below(pattern, ownership);
                print::level(pattern, &mut |part| self.binder(part, ownership, prologue))
            }
        }
    }

    /// Matches `pattern` against `value`, in statements.
    fn bind_value(
        &mut self,
        pattern: &Pattern<'t>,
        wrap: impl FnOnce(TokenStream) -> TokenStream,
        value: &TokenStream,
        ownership: Ownership,
        prologue: &mut Prologue,
    ) {
        let runtime = self.runtime;
        let earlier = std::mem::take(&mut prologue.statements);
        let binds_here = !direct_bindings(pattern).is_empty()
            || !pattern
                .possible_names()
                .iter()
                .all(|name| pattern.bindings().iter().any(|binding| std::ptr::eq(binding.name, *name)));
        // The test has settled any literal here, and one may not have the type of `value`.
        let top = match &pattern.form {
            Form::Binding(binding, Some(inner)) if inner.possible_names().is_empty() => {
                self.binder(&Pattern::new(&[], Form::Binding(*binding, None)), ownership, prologue)
            }
            _ => self.binder(pattern, ownership, prologue),
        };
        let (top, below) = (wrap(top), std::mem::replace(&mut prologue.statements, earlier));
        prologue
            .statements
            .extend(binds_here.then(|| quote!(let #top = #value else { #runtime::broken() };)));
        prologue.statements.extend(below);
    }

    fn hold(&mut self, value: TokenStream, prologue: &mut Prologue) -> Ident {
        let holder = self.fresh("held");
        prologue.statements.extend(quote!(#holder = #value;));
        prologue.holders.push(holder.clone());
        holder
    }

    fn bind_view(&mut self, view: &View<'t>, inner: &Pattern<'t>, prologue: &mut Prologue) {
        let (runtime, slot) = (self.runtime, slot_name(view.slot));
        let (inner, is_optional) = match (&view.function, &inner.form) {
            (Function::Synonym(_, synonym), Form::Tuple(arguments))
                if matches!(synonym.result, SynonymResult::One(_)) =>
            {
                (&arguments[0], true)
            }
            (function, _) => (inner, matches!(function, Function::Synonym(..))),
        };
        let stored = match self.storage[view.slot].unwrap_or(Storage::Plain) {
            Storage::Shared if !direct_bindings(inner).is_empty() => {
                self.hold(quote!(#slot.into_inner()), prologue)
            }
            _ => slot,
        };
        let wrap = |top: TokenStream| {
            if is_optional {
                quote!(#runtime::Some(#runtime::Some(#top)))
            } else {
                quote!(#runtime::Some(#top))
            }
        };
        self.bind_value(inner, wrap, &quote!(#stored), Ownership::Unknown, prologue);
    }

    fn bind_through(
        &mut self,
        pattern: &Pattern<'t>,
        inner: &Pattern<'t>,
        ownership: Ownership,
        prologue: &mut Prologue,
    ) -> TokenStream {
        let (runtime, handle, access) = (self.runtime, self.fresh("handle"), access(pattern, ownership));
        if direct_bindings(inner).is_empty() && inner.possible_names().len() == inner.bindings().len() {
            self.bind_value(inner, |top| top, &quote!(()), Ownership::Unknown, prologue);
            return quote!(_);
        }
        let mut inner = inner;
        let target = match pattern.form {
            Form::Force(..) => {
                let mut target = forced(runtime, &quote!(#handle));
                while let Form::Force(_, below) = &inner.form {
                    (target, inner) = (forced(runtime, &target), below);
                }
                target
            }
            _ => {
                let opener = self.hold(quote!(#runtime::Opener::new(#handle).peel().peel()), prologue);
                quote!(#opener.open())
            }
        };
        let target = self.hold(target, prologue);
        let value = if matches!(access, Access::Place | Access::PlaceMut) {
            quote!(*#target)
        } else {
            quote!(#target)
        };
        self.bind_value(inner, |top| top, &value, ownership_after(access), prologue);
        handle_pattern(&handle, access)
    }

    fn bind_choice(
        &mut self,
        pattern: &Pattern<'t>,
        alternatives: &[Pattern<'t>],
        ownership: Ownership,
        prologue: &mut Prologue,
    ) -> TokenStream {
        let runtime = self.runtime;
        let choice = self
            .choices
            .iter()
            .find(|(known, _)| std::ptr::eq(*known, pattern))
            .map(|(_, choice)| choice.clone());
        let access = access(pattern, ownership);
        let mut bindings = pattern.visible_bindings();
        bindings.retain(|binding| !prologue.local.contains(&&raw const *binding.name));
        let names: Vec<&Token> = bindings.iter().map(|binding| binding.name).collect();
        let is_local = |bound: &&Token| !names.iter().any(|name| name.is_same_variable(bound));
        let local = pattern.bindings().into_iter().map(|binding| binding.name).filter(is_local);
        let local: Vec<*const Token> = local.map(std::ptr::from_ref).collect();
        if names.is_empty() && pattern.possible_names().len() == local.len() {
            return quote!(_);
        }
        // With one head for all alternatives, the arm's own pattern can look inside it. A `&mut` is then reborrowed.
        let columns = shared_head(alternatives);
        let rows: Vec<Vec<&Pattern>> = alternatives
            .iter()
            .map(|alternative| if columns { alternative.children() } else { vec![alternative] })
            .collect();
        let (mut handles, mut values) = (Vec::new(), Vec::new());
        for column in 0..rows[0].len() {
            let handle = self.fresh("handle");
            let is_needed = rows.iter().any(|row| !direct_bindings(row[column]).is_empty());
            handles.push(if is_needed {
                handle_pattern(&handle, access)
            } else if rows[0][column].is_rest() {
                quote!(..)
            } else {
                quote!(_)
            });
            values.push(match access {
                Access::Follow if is_needed => self.hold(quote!(#handle), prologue).into_token_stream(),
                _ => quote!(*#handle),
            });
        }
        let mut arms = TokenStream::new();
        for (index, row) in rows.iter().enumerate().filter(|(index, _)| !alternatives[*index].is_never()) {
            let mut own = Prologue { is_relay: true, local: local.clone(), ..Prologue::default() };
            for (part, value) in row.iter().zip(&values) {
                self.bind_value(
                    part,
                    |top| top,
                    value,
                    if access == Access::Follow { ownership } else { Ownership::Borrowed },
                    &mut own,
                );
            }
            prologue.holders.extend(own.holders);
            let (statements, names) = (own.statements, names.iter().map(|name| &name.tree));
            arms.extend(quote!(#index => { #statements (#(#names,)*) }));
        }
        let outer = bindings.iter().map(|binding| {
            if prologue.is_relay { binding.name.tree.clone().into() } else { outer_binding(*binding) }
        });
        prologue
            .statements
            .extend(quote!(let (#(#outer,)*) = match #choice { #arms _ => #runtime::broken() };));
        let mut handles = handles.into_iter();
        if columns {
            print::level(&alternatives[0], &mut |_| handles.next().unwrap_or_default())
        } else {
            handles.next().unwrap_or_default()
        }
    }
}

fn handle_pattern(handle: &Ident, access: Access) -> TokenStream {
    match access {
        Access::Follow => quote!(#handle),
        Access::Lend | Access::Place => quote!(ref #handle),
        Access::PlaceMut => quote!(ref mut #handle),
    }
}

/// A binding that takes a value which is already a reference if the user wrote `ref`.
fn outer_binding(binding: Binding) -> TokenStream {
    print::binding_as_written(Binding {
        mode: if binding.mode == BindingMode::Mut { BindingMode::Mut } else { BindingMode::Default },
        ..binding
    })
}

fn shared_head(alternatives: &[Pattern]) -> bool {
    let outline = |pattern: &Pattern| {
        let rests: Vec<bool> = pattern.children().into_iter().map(Pattern::is_rest).collect();
        match &pattern.form {
            Form::Tuple(_) => Some((String::new(), Vec::new(), rests)),
            Form::Constructor(constructor) => Some((constructor.path.key(), constructor.keys(None), rests)),
            _ => None,
        }
    };
    outline(&alternatives[0])
        .is_some_and(|first| alternatives[1..].iter().all(|other| outline(other).as_ref() == Some(&first)))
}
