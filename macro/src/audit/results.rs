//! Audits that an operation with an unseen constant cannot give what the arms leave.

use super::auditor::Auditor;
use crate::model::{Class, Doubt, Limit, Limited};
use crate::report::{Described, describe};
use crate::tokens::text;
use pmatch_checker::{Gap, Int};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

impl Auditor<'_, '_, '_> {
    /// The operation and the stretch of its results that are to close the gap. If a doubt of anything but their
    /// width could, the arms are meant to cover those results.
    pub(super) fn doubted_result(&self, gap: &Gap) -> Option<(usize, Int, Int)> {
        let (model, mut found) = (self.navigator.model, None);
        for &index in &gap.doubts {
            match model.doubts.entries[index].doubt {
                Doubt::Result(operation, low, high) => found = Some((operation, low, high)),
                Doubt::Class(spot, class)
                    if class.is_range() && model.limited.iter().any(|known| known.result == spot) => {}
                _ => return None,
            }
        }
        found
    }

    /// One check for each operation, so that a constant which has grown gives one error.
    pub(super) fn results(&self, gaps: &[Gap]) -> TokenStream {
        let (model, mut checks) = (self.navigator.model, TokenStream::new());
        for (index, limited) in model.limited.iter().enumerate() {
            let doubted = gaps.iter().filter_map(|gap| self.doubted_result(gap).zip(Some(gap)));
            let mut own: Vec<_> = doubted.filter(|((operation, ..), _)| *operation == index).collect();
            own.sort_by_key(|((_, low, high), _)| (low.is_negative(), (*low).max(-*high)));
            if let Some((_, gap)) = own.first() {
                let (witness, stretches) =
                    (describe(model, &gap.witness), own.iter().map(|&((_, low, high), _)| (low, high)));
                let check = self.gives_none_of(limited, &witness, stretches);
                checks.extend(check.unwrap_or_else(|| self.refusal(&witness)));
            }
        }
        checks
    }

    fn gives_none_of(
        &self,
        limited: &Limited,
        witness: &Described,
        stretches: impl Iterator<Item = (Int, Int)>,
    ) -> Option<TokenStream> {
        let (runtime, code) = (self.navigator.runtime, text(limited.code));
        let mut classes = vec![self.class_name(limited.result, Class::Integer)];
        // The constant's type tells whether a result can be negative, as it is also that of the source.
        let needs_a_sign = !limited.is_typed && matches!(limited.limit, Limit::Remainder | Limit::Min);
        classes.extend(needs_a_sign.then(|| self.class_name(limited.source, Class::Unsigned)));
        let kind = if needs_a_sign { "an unsigned" } else { "a primitive" };
        let reason = format!("`{code}` worked on {kind} integer, but its type is `\0`");
        let mut checks = self.bound(&self.navigator.value(limited.source)?, &classes, witness, &reason);

        let stretches = stretches.map(|(low, high)| {
            let (sign, low, high) = if low.is_negative() {
                (quote!(Negative), -high, -low)
            } else {
                (quote!(Positive), low, high)
            };
            let (low, high) = (low.to_u128(), high.to_u128());
            quote!(#runtime::results::Stretch::#sign(#low, #high))
        });
        let (constant, ty) = (
            self.spelled(limited.constant, &mut checks),
            (!limited.is_typed).then(|| quote!(: ::core::primitive::u128)),
        );
        let (operation, name) =
            (format_ident!("{}", format!("{:?}", limited.limit)), crate::tokens::hidden("constant"));
        let first = quote! {
            let #name #ty = #constant;
            #runtime::results::Operation::#operation.first_in(&#name, #name as ::core::primitive::u128, &[#(#stretches),*])
        };
        let escaped = |text: &str| text.replace('{', "{{").replace('}', "}}");
        let message = match limited.result == self.navigator.model.scrutinee {
            true => "non-exhaustive match: `{VALUE}` is not covered".to_owned(),
            false => format!(
                "non-exhaustive match: a case where `{}` is `{{VALUE}}` is not covered",
                escaped(&code)
            ),
        };
        let label = format!("the value of `{}` allows that", escaped(&text(limited.constant)));
        let wording = quote!(#[diagnostic::on_unimplemented(message = #message, label = #label)]);
        checks.extend(self.is_zero(&wording, &first));
        Some(checks)
    }
}
