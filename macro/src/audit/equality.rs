//! The audit that `==` on an enum is the derived one.

use super::access::member;
use super::auditor::Auditor;
use crate::model::{Doubt, SpotId};
use crate::tokens::{as_generated, raw, relocated};
use pmatch_checker::Gap;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote, quote_spanned};

impl Auditor<'_, '_, '_> {
    /// A pattern takes a constant only if its type derives `PartialEq`. The derive covers all type arguments, so
    /// one that meets the usual bounds stands for them.
    pub(super) fn equality_is_derived(&self, spot: SpotId) -> Option<TokenStream> {
        let equality = self.navigator.model.equalities.iter().find(|known| known.spot == spot)?;
        let (owner, value) =
            (relocated(equality.owner.path.parse().ok()?, self.at), self.navigator.content(spot)?);
        let arguments = (0..equality.parameters).map(|_| quote!(::core::primitive::u8));
        let (variant, paths) =
            (member(&equality.variant), equality.paths.iter().map(|path| as_generated(raw(path.tokens))));
        // Where a type argument has no `==`, the derive leaves room for another impl. Only the enum's crate can add one.
        let is_own =
            equality.parameters > 0 && equality.owner.shape.as_ref().is_none_or(|shape| !shape.is_standard());
        let parameters: Vec<Ident> =
            (0..equality.parameters).map(|index| format_ident!("T{index}")).collect();
        let bounds = is_own.then(|| quote_spanned! {self.at=>
            fn non_exhaustive_unless_derived<#(#parameters: ::core::cmp::PartialEq),*>(_: &#owner<#(#parameters),*>) {}
            non_exhaustive_unless_derived(#value);
        });
        Some(quote_spanned! {self.at=>
            #bounds
            const NON_EXHAUSTIVE_UNLESS_DERIVED: #owner<#(#arguments),*> = #owner::#variant;
            if let NON_EXHAUSTIVE_UNLESS_DERIVED = NON_EXHAUSTIVE_UNLESS_DERIVED {}
            if let #owner::#variant { .. } #(| #paths { .. })* = *#value {}
        })
    }

    /// Whether the spot's constructors come only from an `==` that the proof does not rest on.
    pub(super) fn is_an_idle_guess(&self, spot: SpotId, gaps: &[Gap]) -> bool {
        let model = self.navigator.model;
        let mut doubts =
            gaps.iter().flat_map(|gap| &gap.doubts).map(|&index| &model.doubts.entries[index].doubt);
        model.equalities.iter().any(|known| known.spot == spot && known.is_a_guess)
            && doubts.all(|doubt| *doubt != Doubt::Equality(spot))
    }
}
