//! Audits of assertions, and the probes that put a failed link into words.

use super::auditor::Auditor;
use crate::desugar::Probe;
use crate::report::Described;
use crate::syntax::possible_variables;
use crate::tokens::{Token, as_generated, hidden, raw, text};
use crate::types::{Case, case};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};

impl Auditor<'_, '_, '_> {
    /// The borrow checker must see this code, though it never runs.
    pub(super) fn assertions(&self) -> TokenStream {
        let (runtime, assumptions) = (self.navigator.runtime, &self.navigator.read.assumptions);
        // A twin of the assertion, whose condition initialises a variable only if it is true.
        let twins = assumptions.assertions.iter().filter_map(|&(call, condition)| {
            let (arguments, name) = call.split_last()?;
            let proof = Ident::new("non_exhaustive_unless_the_macro_asserts", Span::mixed_site().located_at(self.at));
            let (name, rest) = (as_generated(raw(name)), raw(&arguments.inside()[condition..]));
            Some(quote_spanned!(self.at=> { let #proof; #name(#runtime::any::<::core::primitive::bool>() && { #proof = (); true } #rest); let _ = &#proof; }))
        });
        twins.map(|check| quote!(if false { #check })).collect()
    }

    pub(super) fn probes(&self, doubted: &Described) -> Vec<TokenStream> {
        let (runtime, mut seen, mut checks) = (self.navigator.runtime, Vec::new(), Vec::new());
        for probe in &self.navigator.read.assumptions.probes {
            let (value, class, reason) = match *probe {
                Probe::Frozen(spot) => {
                    let reason = format!(
                        "{} were a number or string, which no call can change behind a `&`",
                        self.name(spot)
                    );
                    (self.navigator.value(spot), quote!(Frozen), reason)
                }
                Probe::NotMutable(place) => {
                    let (reason, place) = (
                        format!(
                            "`{}` were no `&mut`, so that passing it on could not change it",
                            text(place)
                        ),
                        raw(place),
                    );
                    (
                        Some(
                            quote!(#runtime::Probe::new(&*#runtime::Ghost::at(&raw const #place).place()).mutability()),
                        ),
                        quote!(Unlent),
                        reason,
                    )
                }
                Probe::OnlyReads(root, call) => {
                    let is_other =
                        |name: &&Token| name.name() != root.name() && case(name.name()) == Case::Lower;
                    let (others, code) =
                        (possible_variables(call).into_iter().filter(is_other), as_generated(raw(call)));
                    let (others, code) = (
                        others.map(|name| quote!(let mut #name = #runtime::like(&#name);)),
                        with_names_of(call, code),
                    );
                    (
                        Some(quote!((&|| { #(#others)* let _ = #code; }))),
                        quote!(Reading),
                        format!("`{}` could not change `{}`", text(call), root.name()),
                    )
                }
                Probe::Leaves(call) => {
                    checks.push(self.leaves(call, doubted));
                    continue;
                }
            };
            if !seen.contains(&reason) {
                let bound = |value: TokenStream| {
                    self.bound(&value, &[quote!(#runtime::class::#class)], doubted, &reason)
                };
                checks.push(value.map_or_else(|| self.refusal(doubted), bound));
                seen.push(reason);
            }
        }
        checks
    }

    /// The bound is on a method, so that it settles only a type which the value has left open.
    fn leaves(&self, call: &[Token], doubted: &Described) -> TokenStream {
        let (runtime, value, code) =
            (self.navigator.runtime, hidden("value"), with_names_of(call, as_generated(raw(call))));
        let wording = Auditor::wording(doubted, &format!("`{}` never returned", text(call)));
        quote_spanned! {self.at=> {
            #wording
            trait Assumed<T> {}
            #[diagnostic::do_not_recommend]
            impl Assumed<#runtime::Left> for () {}
            struct PmatchValue<T>(T);
            impl<T> PmatchValue<T> { fn assume(self) where (): Assumed<T> {} }
            let #value = if #runtime::any() { #code; } else { #runtime::any() };
            PmatchValue(#value).assume();
        }}
    }
}

/// The generated code with the user's own words, whose hygiene says which variables they are.
fn with_names_of(written: &[Token], generated: TokenStream) -> TokenStream {
    written
        .iter()
        .zip(generated)
        .map(|(own, copy)| if own.word().is_some() { own.tree.clone() } else { copy })
        .collect()
}
