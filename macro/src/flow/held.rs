//! The parameters and variables whose types may hold type equations.
//!
//! That a `TypeEq<A, B>` has existed shows `A = B` for the rest of the function, so no move, change or shadowing ends
//! it. The audit needs only some expression of its type.

use super::relevant::Relevant;
use super::state::Walker;
use super::trail::{Entry, Event, Heads};
use crate::syntax::{Match, possible_variables};
use crate::tokens::{Token, any_token, raw};
use crate::types::{Type, standard};
use proc_macro2::TokenStream;
use quote::quote;

/// How many of the nearest are passed to a match.
const HELD_LIMIT: usize = 16;

/// A declaration, as the match gets it.
pub struct Held<'t> {
    pub ty: &'t [Token],
    /// An expression of the type at the match, if there is one.
    pub example: Option<&'t [Token]>,
}

/// The same, as the walk finds it.
pub(super) struct Declared<'t> {
    pub ty: &'t [Token],
    /// What stands before the type: the `&` of a receiver.
    borrow: TokenStream,
    example: Option<TokenStream>,
}

impl<'t> Held<'t> {
    pub(super) fn read(tokens: &'t [Token]) -> Option<Held<'t>> {
        let [ty, example] = tokens else { return None };
        Some(Held { ty: ty.inside(), example: Some(example.inside()).filter(|it| !it.is_empty()) })
    }
}

impl Declared<'_> {
    pub fn write(&self) -> TokenStream {
        let Declared { ty, borrow, example } = self;
        quote!(held({#borrow #(#ty)*} {#example}))
    }
}

impl<'t> Walker<'_, 't> {
    /// `let _: T = place` reads nothing, so it shows no more than a `let` with no value does.
    pub(super) fn note_unset(&mut self, pattern: &[Token], ty: &'t [Token], has_value: bool) {
        if !ty.is_empty() && (!has_value || possible_variables(pattern).is_empty()) {
            self.unset.push(ty);
        }
    }

    pub(super) fn held(&self, syntax: &Match<'t>, relevant: &Relevant<'_, 't>) -> Vec<Declared<'t>> {
        let self_type = self.surroundings.self_type;
        let receiver = relevant.has_receiver().then_some(self_type);
        let mut types = relevant.types().chain(syntax.told_type).chain(receiver);
        let is_generic = types.any(|ty| self.is_generic(ty));
        let mut all = Vec::new();
        for (index, entry) in self.trail.entries.iter().enumerate().rev() {
            let (ty, borrow) = match entry.event {
                Event::Declare { ty, .. } => (ty, quote!()),
                Event::Receiver([first, .., _]) if first.is_punct('&') => (self_type, quote!(&)),
                Event::Receiver(_) => (self_type, quote!()),
                _ => continue,
            };
            let is_unset = self.unset.iter().any(|unset| std::ptr::eq(*unset, ty));
            if !is_unset && all.len() < HELD_LIMIT && self.may_hold_equations(ty, is_generic) {
                all.push(Declared {
                    ty,
                    borrow,
                    example: example(entry, ty, &self.trail.entries[index + 1..]),
                });
            }
        }
        all
    }

    /// The variables of the enclosing matches whose told types may share an index with this one's.
    pub(super) fn linked_by_told_types(&self, syntax: &Match<'t>) -> Vec<&'t str> {
        let has_index = |syntax: &Match| {
            syntax.told_type.is_some_and(|ty| any_token(ty, |tokens, index| tokens[index].is_punct('<')))
        };
        let is_linked = |entry: &&Entry| matches!(&entry.event, Event::Test(Heads::Arms(outer, _), ..) if has_index(outer));
        let entries = if has_index(syntax) { &self.trail.entries[..] } else { &[] };
        entries.iter().filter(is_linked).flat_map(Entry::names).collect()
    }

    fn is_generic(&self, ty: &[Token]) -> bool {
        let generics = &self.surroundings.generics;
        let is_parameter =
            |token: &Token| token.is_word("Self") || generics.iter().any(|it| it == token.name());
        !generics.is_empty() && any_token(ty, |tokens, index| is_parameter(&tokens[index]))
    }

    /// A type of the user's own is worth a lookup only if it could share a parameter with the match.
    fn may_hold_equations(&self, ty: &[Token], is_match_generic: bool) -> bool {
        if any_token(ty, |tokens, index| tokens[index].is_word("TypeEq")) {
            return true;
        }
        let mut found = false;
        if is_match_generic && self.is_generic(ty) {
            self.hints.resolve_type(&Type::parse(ty), &self.surroundings.generics).each_name(&mut |named| {
                let is_own = !named.arguments.is_empty() && !standard::is_special_type(named.name());
                found |= is_own || matches!(named.name(), "TypeEq" | "Self");
            });
        }
        found
    }
}

/// The variable, or else an expression that spells its type, if that means the same after the `later` entries.
fn example(declared: &Entry, ty: &[Token], later: &[Entry]) -> Option<TokenStream> {
    let name = match declared.event {
        Event::Declare { pattern: [name] | [_, name], .. } | Event::Receiver([.., name]) => Some(name),
        _ => None,
    };
    let name = name.filter(|name| declared.binds.iter().any(|bound| std::ptr::eq(*bound, *name)));
    // A closure would capture it.
    let is_in_sight = |name: &&Token| {
        later.iter().all(|entry| {
            !matches!(entry.event, Event::Closure(_)) && entry.binds.iter().all(|it| it.name() != name.name())
        })
    };
    if let Some(name) = name.filter(is_in_sight) {
        return Some(quote!(#name));
    }
    let has_items = later.iter().any(|entry| matches!(entry.event, Event::Items { .. }));
    let is_inferred = any_token(ty, |tokens, index| matches!(tokens[index].name(), "_" | "impl"));
    let ty = raw(ty);
    (!has_items && !is_inferred).then(|| quote!(*::core::iter::empty::<&(#ty)>().next().unwrap()))
}
