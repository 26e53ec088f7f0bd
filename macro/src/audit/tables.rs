//! Audits that are matches, which rustc's own exhaustiveness check settles.

use super::access::{field_pattern, member};
use super::auditor::{Auditor, Covered};
use crate::model::{Doubt, Emptiness, LONGEST, Line, SpotId};
use crate::report::range_pattern;
use crate::snippets::without_pointers;
use crate::syntax::Path;
use crate::tokens::{hidden, hidden_at, raw};
use crate::types::Style;
use pmatch_checker::Int;
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

impl Auditor<'_, '_, '_> {
    pub(super) fn table(&self, columns: &[Column]) -> TokenStream {
        let arms = columns.iter().enumerate().filter(|(_, column)| !column.patterns.is_empty()).map(
            |(own, Column { patterns, is_verdict, .. })| {
                let reference = (columns.len() > 1 && !is_verdict).then(|| quote!(&));
                let at = self.end;
                let cells = (0..columns.len())
                    .map(|index| if index == own { quote!(#(#reference #patterns)|*) } else { quote!(_) });
                if columns.len() == 1 {
                    quote_spanned!(at=> #(#cells)* => {})
                } else {
                    quote_spanned!(at=> (#(#cells),*) => {})
                }
            },
        );
        let values = columns.iter().map(
            |Column { value, is_verdict, .. }| if *is_verdict { quote!(*#value) } else { quote!(#value) },
        );
        let subject = hidden_at("value", self.at);
        let place = quote_spanned!(subject.span()=> *#subject);
        match columns {
            [Column { value, is_verdict: false, .. }] => {
                quote_spanned!(self.at=> { let #subject = #value; match #place { #(#arms)* } })
            }
            _ => quote_spanned!(self.at=> { let #subject = (#(#values),*); match #subject { #(#arms)* } }),
        }
    }

    pub(super) fn column(&self, doubt: &Doubt, covered: &Covered) -> Option<Column> {
        let runtime = self.navigator.runtime;
        let verdict = |value: TokenStream, class: TokenStream| Column {
            value: quote!(&#runtime::Probe::new(#value).trial::<#class>().verdict()),
            is_verdict: true,
            patterns: vec![quote!(#runtime::Verdict::Is)],
        };
        Some(match *doubt {
            Doubt::Variant(spot) => Column {
                value: self.navigator.content(spot)?,
                is_verdict: false,
                patterns: self.variants(spot, |_| true),
            },
            Doubt::Length(spot) => {
                let lengths =
                    covered.iter().filter(|(known, _)| *known == spot).flat_map(|(_, ranges)| ranges);
                let patterns = lengths.filter_map(|&(least, greatest)| {
                    let elements = (0..least.to_u32()?).map(|_| quote!(_));
                    Some(if greatest == LONGEST {
                        quote!([#(#elements,)* ..])
                    } else {
                        quote!([#(#elements),*])
                    })
                });
                Column {
                    value: self.navigator.content(spot)?,
                    is_verdict: false,
                    patterns: patterns.collect(),
                }
            }
            Doubt::Class(spot, class) => verdict(self.navigator.value(spot)?, self.class_name(spot, class)),
            Doubt::Order(left, right) => {
                verdict(self.pair(left, right, 0)?, quote!(#runtime::class::TotalOrder))
            }
            Doubt::Unlike(ref spots) => verdict(self.compared(spots)?, quote!(#runtime::class::Alike)),
            Doubt::Equality(_) | Doubt::Result(..) => return None,
            Doubt::Constant(..) | Doubt::Inhabited(..) | Doubt::Equation(_) => return None,
        })
    }

    pub(super) fn variants(&self, spot: SpotId, is_wanted: impl Fn(usize) -> bool) -> Vec<TokenStream> {
        let Some(constructors) = &self.navigator.model.spots[spot].constructors else { return Vec::new() };
        let listed = (0..constructors.list.len()).filter(|&index| {
            is_wanted(index) && (constructors.shape.is_some() || constructors.list[index].is_tested)
        });
        let pattern = |index: usize| {
            let path = self.navigator.constructor_path(spot, constructors, index)?;
            Some(if matches!(constructors.list[index].spelling, Some((_, Style::Unit))) {
                path
            } else {
                quote!(#path { .. })
            })
        };
        listed.filter_map(pattern).collect()
    }

    /// The constants of the gap, beside the values that fall through to no constant.
    pub(super) fn constants(&self, spot: SpotId, doubts: &[&Doubt], covered: &Covered) -> Option<Column> {
        let data = &self.navigator.model.spots[spot];
        let own = doubts.iter().filter_map(|doubt| {
            if let Doubt::Constant(same, index) = doubt {
                (*same == spot).then(|| &data.constants[*index])
            } else {
                None
            }
        });
        let mut patterns: Vec<TokenStream> = own
            .map(|constant| {
                let (references, pattern) =
                    ((0..constant.references).map(|_| quote!(&)), raw(constant.tokens));
                // rustc loses sight of a trait's constant in parentheses.
                if Path::parse(constant.tokens).is_some() {
                    quote!(#(#references)* #pattern)
                } else {
                    quote!(#(#references)* (#pattern))
                }
            })
            .collect();
        let mut ranges: Vec<(Int, Int)> = covered
            .iter()
            .filter(|(known, _)| *known == spot)
            .flat_map(|(_, ranges)| ranges.clone())
            .collect();
        if data.constructors.is_none() && data.boolean.is_none() {
            // Joined, a range beyond the values that the type surely has can be written with an open end.
            ranges.dedup_by(|next, joined| {
                let touches = joined.1 + Int::ONE == next.0;
                joined.1 = if touches { next.1 } else { joined.1 };
                touches
            });
        }
        match &data.number {
            _ if data.constructors.is_some() => patterns.extend(self.variants(spot, |index| {
                ranges.iter().any(|(value, _)| value.to_u32() == Some(index as u32))
            })),
            _ if data.boolean.is_some() => patterns.extend(
                ranges.iter().map(|(value, _)| if *value == Int::ONE { quote!(true) } else { quote!(false) }),
            ),
            Some(number) if matches!(number.line, Line::Integer(_) | Line::Char) => patterns.extend(
                ranges
                    .iter()
                    .filter_map(|range| range_pattern(&number.line, *range))
                    .map(|range| quote!((#range))),
            ),
            _ => {}
        }
        Some(Column { value: self.navigator.value(spot)?, is_verdict: false, patterns })
    }

    pub(super) fn emptiness(&self, value: &TokenStream, proof: &Emptiness) -> TokenStream {
        let (part, value) = (hidden("part"), without_pointers(self.navigator.runtime, value));
        match proof {
            Emptiness::NoVariants => self.table(&[Column { value, is_verdict: false, patterns: Vec::new() }]),
            Emptiness::Field(key, proof) => {
                let key = member(key);
                self.emptiness(&quote!((&#value.#key)), proof)
            }
            Emptiness::Element(proof) => {
                let proof = self.emptiness(&quote!(#part), proof);
                quote!({ let [ref #part, ..] = *#value; #proof })
            }
            Emptiness::Variants(path, variants) => {
                let path: TokenStream = path.parse().unwrap_or_default();
                let arms = variants.iter().map(|(name, key, proof)| {
                    let name = member(name);
                    let (pattern, proof) = (
                        field_pattern(&quote!(#path::#name), key, &part),
                        self.emptiness(&quote!(#part), proof),
                    );
                    quote!(#pattern => #proof)
                });
                quote!(match *#value { #(#arms)* };)
            }
        }
    }

    /// The proof took `x` and `*x` for one value.
    pub(super) fn stars(&self, spot: SpotId) -> Option<TokenStream> {
        let (model, runtime) = (self.navigator.model, self.navigator.runtime);
        let mention = model.spots[spot].ambiguous_mention()?;
        let value = if mention
            .root
            .is_some_and(|(name, root)| self.navigator.read.variables.is_visible_as(name, root))
        {
            let place = raw(mention.place);
            without_pointers(runtime, &quote!(&#place))
        } else {
            self.navigator.content(spot)?
        };
        let check = |method: TokenStream| {
            self.table(&[Column {
                value: quote!(&#runtime::Probe::new(#value).past_collection().#method()),
                is_verdict: true,
                patterns: vec![quote!(#runtime::Verdict::Is)],
            }])
        };
        Some([check(quote!(is_no_pointer)), check(quote!(is_no_raw_pointer))].into_iter().collect())
    }
}

pub(super) struct Column {
    /// A reference, which the patterns take off. Verdicts alone come by value, so that an empty variant needs no arm.
    value: TokenStream,
    is_verdict: bool,
    patterns: Vec<TokenStream>,
}
