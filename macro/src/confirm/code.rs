//! The code that borrows a link's place.

use super::stretch::Segment;
use crate::desugar::{Holder, Link};
use crate::tokens::{Token, generated, raw};
use crate::types::{Case, case};
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

/// A closure that borrows the place. rustc's errors about it point at the place.
pub fn capture(root: &Token, place: &[Token]) -> TokenStream {
    let (at, is_field, place) =
        (generated(root.span()), place.len() > 1 && case(root.name()) == Case::Lower, raw(place));
    if is_field {
        quote_spanned!(at=> &|| { let _ = &raw const #place; })
    } else {
        quote_spanned!(at=> &|| { let _ = &#place; })
    }
}

/// The places above the link's own that the code could assign. A borrow through a reference does not stop that.
pub fn exposed<'l, 't>(link: &'l Link<'t>, code: &[Segment]) -> &'l [&'t [Token]] {
    // Borrowing a whole variable would clash with a `&mut` to another field, and this one cannot be assigned.
    let is_fixed = link.is_fixed && link.holder == Holder::Reference;
    let is_reached = |fields: &usize| {
        code.iter()
            .any(|it| (it.has_macros() && !(is_fixed && *fields == 0)) || it.names_within(link.root, *fields))
    };
    &link.owners[(0..link.owners.len()).find(is_reached).unwrap_or(link.owners.len())..]
}

/// A `Watch` on the link's place, for as long as `code` runs.
pub fn watch(runtime: &TokenStream, switch: &TokenStream, link: &Link, code: &[Segment]) -> TokenStream {
    let holds = exposed(link, code).iter().map(|owner| {
        // Such a `self` cannot be assigned, so only a reference behind it needs holding.
        let is_fixed = link.is_fixed && matches!(owner, [only] if only.is_word("self"));
        let (owner, tests) = (raw(owner), [quote!(if_double_pointer), quote!(if_reference)]);
        let tests = &tests[..if is_fixed { 1 } else { 2 }];
        quote!(.and(#switch.hold(&|| (#(#runtime::Probe::new(&#owner).#tests(),)*))))
    });
    started(runtime, switch, capture(link.root, link.place), holds.collect())
}

pub fn started(
    runtime: &TokenStream,
    switch: &TokenStream,
    capture: TokenStream,
    holds: TokenStream,
) -> TokenStream {
    quote!(if false { #switch.watch(#capture) #holds } else { #runtime::Watch::IDLE })
}
