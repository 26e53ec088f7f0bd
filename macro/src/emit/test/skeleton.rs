//! Testing a pattern: as much as rustc can match at once, and then each hole that is left.

use super::chain::{Chain, Conjunct, Subject};
use crate::emit::ownership::{Access, Ownership, access, ownership_after, ownership_below};
use crate::emit::print;
use crate::emit::writer::Writer;
use crate::snippets::{forced, never_run, opened, without_pointers};
use crate::syntax::{Expr, Form, Pattern, Spelling};
use crate::tokens as token;
use crate::types::{Value, Wrapper};
use proc_macro2::{Ident, TokenStream};
use quote::{quote, quote_spanned};

/// The top of a pattern as far as rustc can match it at once.
#[derive(Default)]
struct Fragment<'p, 't> {
    holes: Vec<(&'p Pattern<'t>, Ident, Ownership)>,
    /// Set once something observable has to happen before any later test.
    is_ordered: bool,
}

impl<'t> Writer<'_, 't> {
    pub fn test_arm(
        &mut self,
        pattern: &Pattern<'t>,
        guard: Option<&Expr<'t>>,
        ownership: Ownership,
    ) -> (TokenStream, Vec<Conjunct>) {
        let runtime = self.runtime;
        if self.binds_mentioned(pattern) && self.scrutinee_ghost.is_none() {
            self.scrutinee_ghost = Some(self.declare("ghost", quote!(#runtime::Ghost::NEW)));
        }
        let (mut chain, mut fragment) = (Chain::default(), Fragment::default());
        let skeleton = self.skeleton(pattern, ownership, &mut fragment);
        self.fill_holes(pattern, &fragment, self.scrutinee_ghost.clone(), &mut chain);
        if let Some(guard) = guard {
            self.guard(guard, &mut chain);
        }
        (skeleton, chain.conjuncts)
    }

    pub fn chain(&mut self, conjuncts: Vec<Conjunct>, last: TokenStream) -> TokenStream {
        conjuncts.into_iter().rev().fold(last, |rest, conjunct| match conjunct {
            Conjunct::Condition(condition) => quote!(#condition && #rest),
            // The user's code stands in the loop's condition, where a `break` cannot be taken for this loop's.
            Conjunct::Retry(way, count) => quote!({ #way = 0; while #way < #count && match () { () if #rest => false, () => true } { #way += 1; } #way < #count }),
        })
    }

    /// The native top of `pattern`, with a `ref` binding for each part that needs more.
    fn skeleton<'p>(
        &mut self,
        pattern: &'p Pattern<'t>,
        ownership: Ownership,
        fragment: &mut Fragment<'p, 't>,
    ) -> TokenStream {
        let needs_more = match &pattern.form {
            Form::Binding(binding, _) if self.is_mentioned(binding.name) => true,
            Form::Binding(_, Some(inner)) => return self.skeleton(inner, ownership, fragment),
            Form::Binding(_, None) => return quote!(_),
            Form::Or(_) => true,
            Form::Wild | Form::Rest | Form::Tuple(_) | Form::Reference(..) => false,
            _ => fragment.is_ordered || pattern.is_extension(),
        };
        if !needs_more {
            let ownership = ownership_below(pattern, ownership);
            return print::level(pattern, &mut |part| self.skeleton(part, ownership, fragment));
        }
        let is_observable =
            |part: &Pattern| part.is_extension() && !matches!(part.form, Form::Deref(Spelling::Implied, _));
        // An or-pattern is a hole so that rustc does not copy the guard for each combination of alternatives.
        fragment.is_ordered |= pattern.contains(&is_observable);
        let hole = self.fresh("part");
        fragment.holes.push((pattern, hole.clone(), ownership));
        if pattern.is_rest() { quote!(ref #hole @ ..) } else { quote!(ref #hole) }
    }

    /// Tests the holes of a fragment that has just matched.
    fn fill_holes(
        &mut self,
        top: &Pattern<'t>,
        fragment: &Fragment<'_, 't>,
        ghost: Option<Ident>,
        chain: &mut Chain<'t>,
    ) {
        for (pattern, hole, ownership) in &fragment.holes {
            let ghosts = ghost
                .as_ref()
                .filter(|_| self.binds_mentioned(pattern))
                .map(|ghost| self.ghost_of_part(top, pattern, *ownership, ghost, hole, chain));
            self.hole(
                pattern,
                Subject { reference: quote!(#hole), ghost: ghosts, ownership: *ownership },
                chain,
            );
        }
    }

    /// The type that a binding gets at `part` of `top`, or that the body matches there.
    fn ghost_of_part(
        &mut self,
        top: &Pattern<'t>,
        part: &Pattern<'t>,
        ownership: Ownership,
        whole: &Ident,
        hole: &Ident,
        chain: &mut Chain<'t>,
    ) -> Ident {
        fn path_to(pattern: &Pattern, part: &Pattern, probe: &TokenStream) -> TokenStream {
            match &pattern.form {
                _ if std::ptr::eq(pattern, part) => {
                    if part.is_rest() {
                        quote!(#probe @ ..)
                    } else {
                        probe.clone()
                    }
                }
                _ if pattern.is_rest() => quote!(..),
                _ if !pattern.contains(&|inner| std::ptr::eq(inner, part)) => quote!(_),
                Form::Binding(_, Some(inner)) => path_to(inner, part, probe),
                _ => print::level(pattern, &mut |inner| path_to(inner, part, probe)),
            }
        }
        let (runtime, ghost, probe) = (self.runtime, self.fresh("ghost"), self.fresh("probe"));
        let is_place = matches!(part.form, Form::Or(_))
            && matches!(access(part, ownership), Access::Place | Access::PlaceMut);
        let pattern = path_to(top, part, &quote!(#probe));
        let typing = never_run(runtime, &quote!(if let #pattern = *#whole.place() { #ghost.is(&#probe); }));
        chain.push(match is_place {
            true => quote!(let #ghost = #runtime::Ghost::of(#hole)),
            false => quote!(let #ghost = #runtime::Ghost::NEW && { #typing true }),
        });
        ghost
    }

    /// Tests a pattern against a whole place.
    pub(super) fn place(&mut self, pattern: &Pattern<'t>, subject: Subject, chain: &mut Chain<'t>) {
        if pattern.is_catch_all() && !self.binds_mentioned(pattern) {
            return;
        }
        if pattern.is_extension() || matches!(pattern.form, Form::Or(_) | Form::Binding(..)) {
            return self.hole(pattern, subject, chain);
        }
        let mut fragment = Fragment::default();
        let (skeleton, value) = (
            self.skeleton(pattern, subject.ownership, &mut fragment),
            matched_value(pattern, &subject.reference),
        );
        chain.push(quote!(let #skeleton = #value));
        self.fill_holes(pattern, &fragment, subject.ghost, chain);
    }

    fn hole(&mut self, pattern: &Pattern<'t>, subject: Subject, chain: &mut Chain<'t>) {
        let (runtime, reference) = (self.runtime, &subject.reference);
        match &pattern.form {
            Form::Binding(binding, inner) => {
                self.see(*binding, &subject, chain);
                if let Some(inner) = inner {
                    self.place(inner, subject, chain);
                }
            }
            Form::Or(alternatives) if self.is_choice(pattern) => {
                self.alternatives(pattern, alternatives, &subject, chain)
            }
            Form::Or(_) => {
                let (plain, value) = (print::without_bindings(pattern), matched_value(pattern, reference));
                chain.push(quote!(let #plain = #value));
            }
            Form::Guarded(inner, guard) => {
                self.place(inner, subject, chain);
                self.guard(guard, chain);
            }
            Form::View(view, inner) => self.view(view, inner, reference, chain),
            Form::Force(_, inner) => {
                self.through(pattern, inner, forced(runtime, reference), &subject, chain)
            }
            Form::Deref(_, inner) => {
                self.through(pattern, inner, opened(runtime, reference), &subject, chain)
            }
            Form::Never => {
                let value = without_pointers(runtime, &forced(runtime, reference));
                let at = token::generated(pattern.tokens[0].span());
                let empty = token::hidden_at("empty", at);
                let place = quote_spanned!(empty.span()=> #empty.value());
                chain.push(quote_spanned!(at=> { let #empty = #runtime::Ghost::of(#value); if true { match #place {} } true }));
            }
            _ => self.place(pattern, subject, chain),
        }
    }

    fn through(
        &mut self,
        pattern: &Pattern<'t>,
        inner: &Pattern<'t>,
        target: TokenStream,
        subject: &Subject,
        chain: &mut Chain<'t>,
    ) {
        let (runtime, handle, ghost) = (self.runtime, self.fresh("target"), self.fresh("ghost"));
        let access = access(pattern, subject.ownership);
        chain.push(quote!(let #handle = #target));
        if let Some(outer) = &subject.ghost {
            let value = opened(runtime, &quote!(*#outer.place()));
            let typing = never_run(runtime, &quote!(#ghost.is(&#value);));
            chain.push(match access {
                Access::Follow => quote!(let #ghost = #runtime::Ghost::NEW && { #typing true }),
                Access::Lend => quote!(let #ghost = #runtime::Ghost::of(&#handle)),
                Access::Place | Access::PlaceMut => quote!(let #ghost = #runtime::Ghost::of(#handle)),
            });
        }
        // A constant that is matched through `String` or `Vec` is a reference.
        let is_buffer = matches!(pattern.ty.unwrap(), Some((Wrapper::Buffer, _)))
            && matches!(inner.form, Form::Constructor(_));
        let reference = if is_buffer { quote!((&#handle)) } else { quote!(#handle) };
        self.place(
            inner,
            Subject {
                reference,
                ghost: subject.ghost.as_ref().map(|_| ghost),
                ownership: ownership_after(access),
            },
            chain,
        );
    }
}

/// The place behind `reference`. A string literal gets a `&str`, however many pointers lie between.
fn matched_value(pattern: &Pattern, reference: &TokenStream) -> TokenStream {
    let first = if let Form::Or(alternatives) = &pattern.form { &alternatives[0] } else { pattern };
    let text = token::hidden("text");
    match first.form {
        Form::Value(Value::Text(_)) => quote!(({ let #text: &::core::primitive::str = #reference; #text })),
        Form::Value(Value::Bytes(_)) => quote!((&(*#reference)[..])),
        _ => quote!(*#reference),
    }
}
