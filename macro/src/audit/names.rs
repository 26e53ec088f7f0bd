//! Audits that a name means what the proof took it to mean.

use super::auditor::Auditor;
use crate::desugar::NameKind;
use crate::model::{Class, Constructors, Doubt, SpotId, Step};
use crate::report::Described;
use crate::syntax::{Path, Start};
use crate::tokens::{as_generated, raw, text};
use crate::types::IntegerType;
use crate::types::Style;
use crate::types::standard::{self, Method};
use pmatch_checker::Gap;
use proc_macro2::{Ident, TokenStream};
use quote::{quote, quote_spanned};
use std::collections::HashSet;

impl Auditor<'_, '_, '_> {
    pub(super) fn names(&self, gaps: &[Gap], doubted: &Described) -> Vec<TokenStream> {
        let mut checks = vec![
            self.names_are_what_they_seem(),
            self.constants_have_their_values(doubted),
            self.results(gaps),
        ];
        for spot in self.navigator.model.spots.ids() {
            if !self.is_an_idle_guess(spot, gaps) {
                checks.extend(self.constructors_are_as_spelled(spot, doubted));
            }
            checks.extend(self.struct_is_no_variant(spot));
            checks.extend(self.methods_are_standard(spot, gaps));
        }
        checks
    }

    fn names_are_what_they_seem(&self) -> TokenStream {
        let (runtime, assumptions) = (self.navigator.runtime, &self.navigator.read.assumptions);
        let bindings =
            assumptions.bindings.iter().map(|name| (std::slice::from_ref(*name), NameKind::Variable));
        let (mut seen, mut checks) = (HashSet::new(), TokenStream::new());
        for (path, kind) in bindings
            .chain(assumptions.names.iter().copied())
            .filter(|(path, kind)| seen.insert((text(path), *kind)))
        {
            let path = as_generated(raw(path));
            checks.extend(match kind {
                NameKind::Variable => quote!({ let #path @ _ = (); }),
                // An import is ambiguous where a macro's item hides another.
                NameKind::Unhidden => quote!({ use #path as _; }),
                // A function is no part of the `unsafe` code around it.
                NameKind::Immutable => {
                    quote!({ fn pmatch_non_exhaustive_unless_it_is_constant() { let _ = &#path; } })
                }
            });
        }
        for (first, second) in &assumptions.namesakes {
            checks.extend(quote!({ let #first = #runtime::Left; let #runtime::Left = #second; }));
        }
        for name in assumptions
            .primitives
            .iter()
            .filter(|name| seen.insert((name.name().to_owned(), NameKind::Unhidden)))
        {
            let is_integer = IntegerType::named(name.name()).is_some();
            let name = as_generated(quote!(#name));
            // A module of this name would hide these, and not the type.
            checks.extend(is_integer.then(|| quote! {
                #runtime::Ghost::of(&<#name as ::core::convert::From<#name>>::from).is(&#name::from);
                let _: [(); 1] = [(); if #name::MIN == <#name>::MIN && #name::MAX == <#name>::MAX { 1 } else { 0 }];
            }));
            checks.extend(
                quote!(let _: #runtime::Ghost<::core::primitive::#name> = #runtime::Ghost::<#name>::NEW;),
            );
        }
        for name in assumptions
            .panics
            .iter()
            .filter(|name| seen.insert((format!("{}!", name.name()), NameKind::Unhidden)))
        {
            let name = as_generated(quote!(#name));
            checks.extend(quote!({ let _: fn() -> ! = || #name!(); }));
        }
        let name = assumptions.macros.first().map(|name| as_generated(quote!(#name))).into_iter();
        quote!(#checks #({ use #runtime::standard_macros::*; let _ = #name!((), ()); })*)
    }

    /// Two paths that are taken for one constructor must be one, and two that are taken to differ must. rustc tells
    /// by which arms it finds unreachable. `Path { .. }` refuses a constant, which could equal a variant.
    fn constructors_are_as_spelled(&self, spot: SpotId, doubted: &Described) -> Option<TokenStream> {
        let Constructors { list, must_differ, shape, .. } =
            self.navigator.model.spots[spot].constructors.as_ref()?;
        let spelled: Vec<_> =
            list.iter().filter_map(|known| Some((known.spelling.as_ref()?, &known.aliases))).collect();
        // Lints pass over a macro's own tokens, so the brackets around each pattern are the user's.
        let pattern = |(path, style): &(Path, Style)| {
            let (at, fields) = (
                path.last().span(),
                match style {
                    // This is looked up among values, as the function of a call is.
                    Style::Tuple => Some(quote!((..))),
                    _ => (*style != Style::Unit || path.start != Start::Type).then(|| quote!({ .. })),
                },
            );
            let path = raw(path.tokens);
            quote_spanned!(at=> (#path #fields, true))
        };
        let mut tables = Vec::new();
        if *must_differ && spelled.len() > 1 {
            tables.push(
                spelled
                    .iter()
                    .map(|(first, _)| pattern(first))
                    .map(|pattern| quote!(#pattern => {}))
                    .collect(),
            );
        }
        for (first, alias) in
            spelled.iter().flat_map(|(first, aliases)| aliases.iter().map(move |alias| (*first, alias)))
        {
            let (expect, first, alias) = (
                quote_spanned!(alias.0.last().span()=> #[expect(unreachable_patterns)]),
                pattern(first),
                pattern(alias),
            );
            tables.push(quote!(#first => {} #expect #alias => {}));
        }
        // Out of sight, a value's type can be told only by the patterns, which would leave generic arguments open.
        let is_told = spelled.iter().any(|(_, aliases)| !aliases.is_empty())
            && shape.as_ref().is_none_or(|it| it.generics.is_empty());
        let runtime = self.navigator.runtime;
        let value = if tables.is_empty() {
            return None;
        } else {
            self.navigator.content(spot).or(is_told.then(|| quote!(#runtime::any())))?
        };
        let reason = format!(
            "non-exhaustive match: {doubted} may not be covered, as these paths do not mean what they seem to"
        );
        let lints = quote!(#[deny(unreachable_patterns, unfulfilled_lint_expectations, reason = #reason)]);
        Some(quote!(#(#lints match (#value, true) { #tables _ => {} };)*))
    }

    /// Only a type has methods.
    fn struct_is_no_variant(&self, spot: SpotId) -> Option<TokenStream> {
        let (data, runtime) = (&self.navigator.model.spots[spot], self.navigator.runtime);
        let constructors =
            data.constructors.as_ref().filter(|it| data.is_taken_for_a_struct && it.shape.is_none())?;
        let (path, value) =
            (self.navigator.constructor_path(spot, constructors, 0)?, self.navigator.content(spot)?);
        Some(quote!({ use #runtime::AnyType as _; #path::pmatch_is_a_type(#value); }))
    }

    /// See the runtime's `rival` module.
    fn methods_are_standard(&self, spot: SpotId, gaps: &[Gap]) -> Option<TokenStream> {
        let (model, runtime) = (self.navigator.model, self.navigator.runtime);
        let methods = &model.spots[spot].methods;
        let is_needed = |gap: &Gap| {
            gap.doubts.iter().any(|&index| match model.doubts.entries[index].doubt {
                Doubt::Class(
                    same,
                    Class::Ascii
                    | Class::Scalar
                    | Class::Slice
                    | Class::Collection
                    | Class::Float
                    | Class::Option
                    | Class::Result,
                ) => same == spot,
                _ => false,
            })
        };
        if methods.is_empty() || !gaps.iter().any(is_needed) {
            return None;
        }
        let mut calls = TokenStream::new();
        // The call may have been on the spot, on a pointer to it, or on what it points to.
        let is_pointee = |spot: SpotId| matches!(model.spots.parent(spot), Some((_, Step::Deref)));
        let pointers = std::iter::successors(Some(spot), |&spot| {
            Some(model.spots.parent(spot).filter(|_| is_pointee(spot))?.0)
        });
        let receivers = pointers.map(|receiver| (self.navigator.value(receiver), is_pointee(receiver)));
        for (value, is_pointee) in receivers.chain([(self.navigator.content(spot), true)]) {
            let value = value?;
            for (index, method) in methods.iter().enumerate() {
                // What a `Vec` or `String` points to has no stable `as_slice` or `as_str`.
                if !(methods[..index].contains(method) || (is_pointee && method.starts_with("as_"))) {
                    let size = (standard::method(method) == Some(Method::Pieces)).then(|| quote!(1));
                    let method = Ident::new(method, self.at);
                    calls.extend(quote!(let _ = (*#value).#method(#size);));
                }
            }
        }
        let mutably = methods
            .iter()
            .any(|method| method.ends_with("_mut"))
            .then(|| quote!({ use #runtime::rival::ByMutableReference as _; #calls }));
        Some(
            quote!({ use #runtime::rival::ByValue as _; #calls } { use #runtime::rival::ByReference as _; #calls } #mutably),
        )
    }
}
