//! Audits that an operation with an unseen constant cannot give what the arms leave.

use super::auditor::{Auditor, Covered};
use crate::model::{Class, Doubt, Limit, Limited, Line};
use crate::report::{Described, describe};
use crate::tokens::{Token, hidden, text};
use pmatch_checker::{Gap, Int};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

impl Auditor<'_, '_, '_> {
    /// The operation and the stretch of its results that are to close the gap. If a doubt of anything but their
    /// width could, the arms are meant to cover those results.
    pub(super) fn doubted_result(&self, gap: &Gap) -> Option<(usize, Int, Int)> {
        let model = self.navigator.model;
        let mut doubts = gap.doubts.iter().map(|&index| &model.doubts.entries[index].doubt);
        let found @ (operation, ..) = doubts.clone().rev().find_map(|doubt| match *doubt {
            Doubt::Result(operation, low, high) => Some((operation, low, high)),
            _ => None,
        })?;
        let is_no_other = |doubt: &Doubt| match *doubt {
            Doubt::Class(spot, class) => class.is_range() && spot == model.limited[operation].result,
            _ => matches!(doubt, Doubt::Result(..)),
        };
        doubts.all(is_no_other).then_some(found)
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
                let check = self.gives_none_of(limited, &witness, stretches, &[]);
                checks.extend(check.unwrap_or_else(|| self.refusal(&witness)));
            }
        }
        checks
    }

    /// The gap's constants must be all the results that other patterns leave.
    pub(super) fn constants_cover_results(&self, gap: &Gap, covered: &Covered) -> Option<TokenStream> {
        let model = self.navigator.model;
        let limited = model.left_to_constants(&gap.doubts)?;
        let constant = |index: &usize| match model.doubts.entries[*index].doubt {
            Doubt::Constant(spot, index) => Some(model.spots[spot].constants[index].tokens),
            _ => None,
        };
        let (mut open, mut next) = (Vec::new(), Int::signed(i128::MIN));
        let end = Int::unsigned(u128::MAX) + Int::ONE;
        let taken = covered.iter().filter(|(spot, _)| *spot == limited.result).flat_map(|(_, ranges)| ranges);
        for &(low, high) in taken.chain(&[(end, end)]) {
            open.extend([(next.max(Int::ZERO), low - Int::ONE), (next, low.min(Int::ZERO) - Int::ONE)]);
            next = high + Int::ONE;
        }
        open.retain(|(low, high)| low <= high);
        open.sort_by_key(|(low, _)| low.is_negative());
        let constants: Vec<_> = gap.doubts.iter().filter_map(constant).collect();
        self.gives_none_of(limited, &describe(model, &gap.witness), open.into_iter(), &constants)
    }

    /// Checks of the source, beyond the gap which has it confirmed as an integer. A typed constant stands for it,
    /// as primitive integers of two types do not mix. Constants as patterns leave no such gap.
    fn source_fits(&self, limited: &Limited, witness: &Described, has_patterns: bool) -> Option<TokenStream> {
        let (runtime, model) = (self.navigator.runtime, self.navigator.model);
        let (value, mut checks) = (self.navigator.value(limited.source), TokenStream::new());
        if !limited.is_typed || has_patterns {
            let is_unsigned = !limited.is_typed
                // In a signed type, `1 << BITS` may be negative.
&& (limited.constant.is_none_or(|constant| text(constant).contains("<<")) || matches!(limited.limit, Limit::Remainder | Limit::Min));
            let mut classes = vec![self.class_name(limited.result, Class::Integer)];
            classes.extend(is_unsigned.then(|| self.class_name(limited.source, Class::Unsigned)));
            let kind = if is_unsigned { "an unsigned" } else { "a primitive" };
            let reason = format!("`{}` worked on {kind} integer, but its type is `\0`", text(limited.code));
            checks = self.bound(value.as_ref()?, &classes, witness, &reason);
        }
        if limited.constant.is_none() {
            let ty = format_ident!("{}", model.spots[limited.source].ty.name());
            let value = self.navigator.content(limited.source)?;
            checks.extend(quote!(#runtime::Ghost::<::core::primitive::#ty>::NEW.is(#value);));
        }
        // A pointer that is not `Ord` may have its `min` from a trait of the user's own.
        if limited.limit == Limit::Min && (value.is_some() || !model.is_derived(limited.source)) {
            let value = value?;
            checks.extend(quote! {
                match #runtime::Probe::new(#value).past_reference().past_reference().is_no_pointer() {
                    #runtime::Verdict::Is => {}
                };
            });
        }
        Some(checks)
    }

    /// No result may be in the stretches, but for those that equal one of the `patterns`.
    fn gives_none_of(
        &self,
        limited: &Limited,
        witness: &Described,
        stretches: impl Iterator<Item = (Int, Int)>,
        patterns: &[&[Token]],
    ) -> Option<TokenStream> {
        let (runtime, code) = (self.navigator.runtime, text(limited.code));
        let mut checks = self.source_fits(limited, witness, !patterns.is_empty())?;
        let stretches = stretches.map(|(low, high)| {
            let [nearest, low, high] = [-high, low, high].map(Int::to_u128);
            match low {
                Some(low) => quote!(#runtime::results::Stretch::Positive(#low, #high)),
                None => quote!(#runtime::results::Stretch::Negative(#nearest)),
            }
        });
        let [constant, shift] =
            [limited.constant, limited.shift].map(|part| Some(self.spelled(part?, &mut checks)));
        let constant = constant.unwrap_or_else(|| {
            let ty = format_ident!("{}", self.navigator.model.spots[limited.source].ty.name());
            quote!(::core::primitive::#ty::MAX as _)
        });
        let (shift, ty) = (shift.into_iter(), (!limited.is_typed).then(|| quote!(: ::core::primitive::u128)));
        let bits = match self.navigator.model.spots[limited.result].number.as_ref().map(|number| &number.line)
        {
            Some(Line::Integer(integers)) => integers.magnitude_bits(),
            _ => 0,
        };
        let operation = format_ident!("{}", format!("{:?}", limited.limit));
        let patterns: Vec<TokenStream> =
            patterns.iter().map(|tokens| self.spelled(tokens, &mut checks)).collect();
        let [name, results, value] = ["constant", "results", "value"].map(hidden);
        let skip = (!patterns.is_empty()).then(|| quote! {
            while let #runtime::Some(#value) = #results.first() {
                if let #(#patterns)|* = #runtime::results::typed_like(&#name, #value as _) {} else { break }
                #results.pass(#value);
            }
        });
        let first = quote! {
            let #name #ty = #constant;
            let #name = #runtime::results::primitive(#name);
            #(let #name = #name >> (#shift);)*
            let mut #results = #runtime::results::Operation::#operation.results(&#name, #name as _, &[#(#stretches),*]);
            #skip
            if #runtime::results::holds(&#name, #bits) { #results.verdict() } else { ::core::primitive::i128::MAX }
        };
        let escaped = |text: &str| text.replace('{', "{{").replace('}', "}}");
        let message = match limited.result == self.navigator.model.scrutinee {
            true => "non-exhaustive match: `{VALUE}` is not covered".to_owned(),
            false => format!(
                "non-exhaustive match: a case where `{}` is `{{VALUE}}` is not covered",
                escaped(&code)
            ),
        };
        let label = format!("`{}` can have that value", escaped(&code));
        let wording = quote!(#[diagnostic::on_unimplemented(message = #message, label = #label)]);
        checks.extend(self.is_none(&wording, &first));
        Some(checks)
    }
}
