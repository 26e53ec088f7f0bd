//! The audit of one gap.

use super::auditor::{Auditor, Covered};
use super::tables::Column;
use crate::model::{Class, Doubt, SpotId, Step};
use crate::report::describe;
use pmatch_checker::Gap;
use proc_macro2::TokenStream;

impl Auditor<'_, '_, '_> {
    /// The doubts of a gap that are worth asking about. Leaving one out only makes the audit stricter.
    pub(super) fn doubts(&self, gap: &Gap) -> Vec<&Doubt> {
        let model = self.navigator.model;
        let all: Vec<&Doubt> = gap.doubts.iter().map(|&index| &model.doubts.entries[index].doubt).collect();
        let has_class = |wanted: &dyn Fn(SpotId, Class) -> bool| {
            all.iter().any(|other| matches!(**other, Doubt::Class(spot, class) if wanted(spot, class)))
        };
        let is_weaker = |doubt: &Doubt| {
            let Doubt::Class(spot, class) = *doubt else { return false };
            let is_wider = |same: SpotId, other: Class| {
                same == spot
                    && matches!((class, other), (Class::AtMost(bits), Class::AtMost(more)) if more > bits)
            };
            let is_computed = matches!(model.spots.parent(spot), Some((_, Step::Compute(_))));
            let has_source = || has_class(&|source, class| source != spot && class.is_range());
            has_class(&is_wider)
                || (class.is_range()
                    && is_computed
                    && (self.navigator.value(spot).is_none()
                        || (has_source() && !self.navigator.read.findings.may_be_native)))
        };
        all.iter().copied().filter(|doubt| !is_weaker(doubt) && !matches!(doubt, Doubt::Result(..))).collect()
    }

    /// A lone doubt about a range is audited together with the one that the type is an integer at all.
    pub(super) fn is_implied(&self, gap: &Gap, gaps: &[Gap]) -> bool {
        match self.doubts(gap)[..] {
            _ if self.doubted_result(gap).is_some() => true,
            [&Doubt::Class(spot, Class::Scalar)] => {
                gaps.iter().any(|other| self.doubts(other) == [&Doubt::Class(spot, Class::Integer)])
            }
            [&Doubt::Class(spot, Class::Integer)] => gaps.iter().any(|other| match self.doubts(other)[..] {
                [&Doubt::Class(same, class)] => same == spot && class.is_range(),
                _ => false,
            }),
            ref doubts => doubts.iter().any(|doubt| matches!(doubt, Doubt::Equation(_))),
        }
    }

    pub(super) fn gap(&self, gap: &Gap, covered: &Covered) -> TokenStream {
        let model = self.navigator.model;
        let doubts = self.doubts(gap);
        let witness = describe(model, &gap.witness);
        let lone = match doubts[..] {
            _ if model.left_to_constants(&gap.doubts).is_some() => self.constants_cover_results(gap, covered),
            [&Doubt::Class(spot, class)] => self.class_bound(spot, class, &witness),
            [&Doubt::Order(left, right)] => self.order_bounds(left, right, &witness),
            [Doubt::Unlike(spots)] => self.likeness_bound(spots, &witness),
            [Doubt::Inhabited(spot, proof)] => {
                self.navigator.value(*spot).map(|value| self.emptiness(&value, proof))
            }
            _ => None,
        };
        let mut columns: Vec<Column> = Vec::new();
        let mut seen = Vec::new();
        for doubt in doubts.iter().filter(|_| lone.is_none()) {
            let with_constants = |spot: &SpotId| {
                doubts.iter().any(|other| matches!(other, Doubt::Constant(same, _) if same == spot))
            };
            match doubt {
                Doubt::Constant(spot, _) if seen.contains(spot) => {}
                Doubt::Constant(spot, _) => {
                    seen.push(*spot);
                    columns.extend(self.constants(*spot, &doubts, covered));
                }
                Doubt::Variant(spot) if with_constants(spot) => {}
                Doubt::Equality(spot) => {
                    return self.equality_is_derived(*spot).unwrap_or_else(|| self.refusal(&witness));
                }
                Doubt::Inhabited(spot, proof) => {
                    return self
                        .navigator
                        .value(*spot)
                        .map_or_else(|| self.refusal(&witness), |value| self.emptiness(&value, proof));
                }
                _ => columns.extend(self.column(doubt, covered)),
            }
        }
        lone.unwrap_or_else(|| if columns.is_empty() { self.refusal(&witness) } else { self.table(&columns) })
    }
}
