//! Audits that are trait bounds, with a message that names the missing case.

use super::auditor::Auditor;
use crate::model::{Class, Doubt, Entry, Line, SpotId};
use crate::report::Described;
use crate::tokens::hidden_at;
use pmatch_checker::Int;
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

impl Auditor<'_, '_, '_> {
    pub(super) fn class_name(&self, spot: SpotId, class: Class) -> TokenStream {
        let runtime = self.navigator.runtime;
        let name = match class {
            Class::Integer => {
                let bits = match self.navigator.model.spots[spot].number.as_ref().map(|number| &number.line) {
                    Some(Line::Integer(integers)) => integers.magnitude_bits(),
                    _ => 7,
                };
                quote!(Integer<#bits>)
            }
            Class::Unsigned => quote!(Unsigned),
            Class::Holds(bits) => quote!(Integer<#bits>),
            Class::Exactly(bits) => quote!(Exactly<#bits>),

            Class::Scalar => quote!(Scalar),
            Class::Slice => quote!(Slice),
            Class::AtMost(bits) => quote!(AtMost<#bits>),
            Class::AtLeast(bits) => quote!(AtLeast<#bits>),
            Class::Float => quote!(Float),
            Class::Char => quote!(Char),
            Class::Ascii => quote!(Ascii),
            Class::Bool => quote!(Bool),
            Class::Text => quote!(Text),
            Class::Collection => quote!(Collection),
            Class::Option => quote!(StandardOption),
            Class::Result => quote!(StandardResult),
        };
        quote!(#runtime::class::#name)
    }

    pub(super) fn name(&self, spot: SpotId) -> String {
        self.navigator.model.spots[spot]
            .name
            .as_ref()
            .map_or("this value".to_owned(), |name| format!("`{}`", name.trim_start_matches(['*', '&'])))
    }

    pub(super) fn class_bound(&self, spot: SpotId, class: Class, witness: &Described) -> Option<TokenStream> {
        let wanted = match class {
            Class::Integer => "a primitive integer that holds every literal here".to_owned(),
            Class::Unsigned => "an unsigned integer".to_owned(),
            Class::Holds(bits) => format!("an integer that holds {}", (Int::ONE << bits) - Int::ONE),
            Class::Exactly(bits) if bits % 2 == 1 => format!("a signed integer of {} bits", bits + 1),
            Class::Exactly(bits) => format!("an unsigned integer of {bits} bits"),

            Class::Scalar => "a primitive integer, a `bool` or a `char`".to_owned(),
            Class::Slice => "a slice, an array or a `Vec`".to_owned(),
            Class::AtMost(bits) => {
                format!("an integer with no value above {}", (Int::ONE << bits) - Int::ONE)
            }
            Class::AtLeast(bits) => format!("an integer with no value below {}", -(Int::ONE << bits)),
            Class::Float => "a primitive float".to_owned(),
            Class::Char => "a `char`".to_owned(),
            Class::Ascii => "a `char` or a `u8`".to_owned(),
            Class::Bool => "a `bool`".to_owned(),
            Class::Text => "a standard string".to_owned(),
            Class::Collection => "a standard string or collection".to_owned(),
            Class::Option => "the standard `Option`".to_owned(),
            Class::Result => "the standard `Result`".to_owned(),
        };
        let mut classes = vec![self.class_name(spot, class)];
        classes.extend(class.is_range().then(|| self.class_name(spot, Class::Integer)));
        let is_scalar = |entry: &Entry| entry.doubt == Doubt::Class(spot, Class::Scalar);
        let is_integer = class.is_range() || class == Class::Integer;
        classes.extend(
            (is_integer && self.navigator.model.doubts.entries.iter().any(is_scalar))
                .then(|| self.class_name(spot, Class::Scalar)),
        );
        Some(self.bound(
            &self.navigator.value(spot)?,
            &classes,
            witness,
            &format!("{} were {wanted}, but its type is `\0`", self.name(spot)),
        ))
    }

    /// References to two compared values, after `depth` more steps through any `Deref`.
    pub(super) fn pair(&self, left: SpotId, right: SpotId, depth: u32) -> Option<TokenStream> {
        let runtime = self.navigator.runtime;
        let [left, right] = [left, right].map(|spot| {
            let steps =
                (0..depth.min(self.navigator.model.spots[spot].stars)).map(|_| quote!(.past_any_pointer()));
            self.navigator.content(spot).map(|value| quote!(#runtime::Probe::new(#value) #(#steps)* .get()))
        });
        left.zip(right).map(|(left, right)| quote!((&(#left, #right))))
    }

    /// A list of references to compared values, with `String` and `Vec` taken for what they compare as.
    pub(super) fn compared(&self, spots: &[SpotId]) -> Option<TokenStream> {
        let (runtime, mut list) = (self.navigator.runtime, quote!(()));
        for value in spots.iter().map(|spot| self.navigator.content(*spot)) {
            list = value.map(|value| quote!((#runtime::Probe::new(#value).past_buffer().get(), #list)))?;
        }
        Some(quote!((&#list)))
    }

    pub(super) fn likeness_bound(&self, spots: &[SpotId], witness: &Described) -> Option<TokenStream> {
        let names: Vec<String> = spots.iter().map(|spot| self.name(*spot)).collect();
        let (runtime, reason) = (self.navigator.runtime, format!("{} were of one type", names.join(" and ")));
        Some(self.bound(&self.compared(spots)?, &[quote!(#runtime::class::Alike)], witness, &reason))
    }

    /// A `*` may have gone through a wrapper that is `Ord` to a float that is not, so every level is checked.
    pub(super) fn order_bounds(
        &self,
        left: SpotId,
        right: SpotId,
        witness: &Described,
    ) -> Option<TokenStream> {
        let (runtime, spots) = (self.navigator.runtime, &self.navigator.model.spots);
        let reason = format!("{} and {} were of one `Ord` type", self.name(left), self.name(right));
        let levels = 0..=spots[left].stars.max(spots[right].stars);
        levels
            .map(|depth| {
                Some(self.bound(
                    &self.pair(left, right, depth)?,
                    &[quote!(#runtime::class::TotalOrder)],
                    witness,
                    &reason,
                ))
            })
            .collect()
    }

    /// `reason` finishes "the arms would be enough if", and a NUL in it stands for the value's type.
    pub(super) fn bound(
        &self,
        value: &TokenStream,
        classes: &[TokenStream],
        witness: &Described,
        reason: &str,
    ) -> TokenStream {
        let (runtime, wording) = (self.navigator.runtime, Auditor::wording(witness, reason));
        let subject = hidden_at("value", self.at);
        quote_spanned! {self.at=> {
            #wording
            trait Assumed {}
            #[diagnostic::do_not_recommend]
            impl<T: ?::core::marker::Sized #(+ #runtime::class::Is<#classes>)*> Assumed for T {}
            fn pmatch_assume<T: ?::core::marker::Sized + Assumed>(_: &T) {}
            let #subject = #value;
            pmatch_assume(#subject);
        }}
    }

    /// The attribute that gives a trait's failure these words.
    pub(super) fn wording(witness: &Described, reason: &str) -> TokenStream {
        let escaped = |text: String| text.replace('{', "{{").replace('}', "}}").replace('\0', "{Self}");
        let message = escaped(format!("non-exhaustive match: {witness} is not covered"));
        let label = escaped(format!("the arms would be enough if {reason}"));
        quote!(#[diagnostic::on_unimplemented(message = #message, label = #label)])
    }
}
