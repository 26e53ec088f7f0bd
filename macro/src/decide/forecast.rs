//! Which links a match may come to need, as far as can be told before its lookups are answered.

use super::coverage::{
    Arms, are_usual, asks_no_more, can_be_audited, cover, cover_fully, gaps, lacks_a_variant, variant_names,
};
use super::native::{is_surely_for_rustc, may_cover_a_type};
use crate::confirm::Need;
use crate::desugar::{Desugared, HopeKind, Link, Reading, desugar};
use crate::flow::Site;
use crate::lookup::Known;
use crate::model::{Doubt, SpotId};
use crate::syntax::OperandKey;
use pmatch_checker::{Coverage, OutOfSteps, Verdict};
use std::collections::HashSet;

pub struct Forecast<'t> {
    pub links: Vec<Link<'t>>,
    /// Those of `let`s, whose types the audit may ask for.
    pub operands: Vec<OperandKey>,
    pub need: Need,
    /// Whether the facts leave no case that is likely to exist.
    pub is_proved: bool,
}

/// Nothing if the match is complete without facts.
pub fn forecast<'t>(site: &mut Site<'t>, known: &Known<'t>) -> Option<Forecast<'t>> {
    let mut bare = desugar(site, known, &Reading { is_bare: true, ..Reading::default() });
    let without = gaps(cover_fully(&mut bare).ok()?);
    if without.as_ref().is_some_and(|gaps| are_usual(&bare, gaps)) {
        return None;
    }
    let reading =
        |kind: HopeKind| Reading { hopes_up_to: Some(kind), expects_ghosts: true, ..Reading::default() };
    let mut hopeful = desugar(site, known, &reading(HopeKind::CallExit));
    let with = gaps(cover_fully(&mut hopeful).ok()?);
    let is_proved = with.as_ref().is_some_and(|gaps| are_usual(&hopeful, gaps));
    let mut need = match (&without, with) {
        (Some(without), _) if lacks_a_variant(&bare, without, &variant_names(&hopeful)) => Need::Certain,
        // Only a type equation, which needs no link, could still close a gap.
        (Some(without), Some(with)) if asks_no_more((&bare, without), (&hopeful, &with)) => {
            return Some(Forecast {
                links: Vec::new(),
                operands: Vec::new(),
                need: Need::Possible,
                is_proved,
            });
        }
        (Some(_), _) => Need::Possible,
        _ => Need::Certain,
    };
    if need == Need::Possible && leaves_an_arm_idle(&mut hopeful) {
        hopeful = desugar(site, known, &reading(HopeKind::Unchanged));
        let helps = do_facts_help(&mut hopeful).ok()?;
        need = if helps && !leaves_an_arm_idle(&mut hopeful) { Need::Possible } else { Need::Unlikely };
    }
    let certain =
        hopeful.findings.could_hope.then(|| desugar(site, known, &Reading::default()).assumptions.links);
    let mut keys = HashSet::new();
    let is_for_rustc = site.syntax.is_native()
        && (is_surely_for_rustc(&mut hopeful).ok()? || may_cover_a_type(&mut hopeful).ok()?);
    let needs_types = need != Need::Unlikely && !(is_for_rustc && hopeful.model.has_derived_values());
    let is_doubted = |spot: SpotId| {
        let is_below = |other: SpotId| hopeful.model.spots.lineage(other).any(|above| above == spot);
        hopeful
            .model
            .doubts
            .entries
            .iter()
            .any(|entry| matches!(entry.doubt, Doubt::Class(other, _) if is_below(other)))
            || hopeful
                .model
                .spots
                .subtree(spot)
                .into_iter()
                .any(|it| hopeful.model.spots[it].constructors.is_some())
    };
    let sightings = hopeful.assumptions.sightings.iter().filter(|(spot, _)| needs_types && is_doubted(*spot));
    let operands = sightings.map(|(_, key)| key.clone()).collect();
    let links = hopeful.assumptions.links.into_iter().chain(certain.into_iter().flatten());
    Some(Forecast {
        links: links.filter(|link| keys.insert(link.key())).collect(),
        operands,
        need,
        is_proved,
    })
}

/// Who writes an arm for what the facts rule out is not counting on them.
fn leaves_an_arm_idle(read: &mut Desugared) -> bool {
    let given = read.model.usually_given(read.facts);
    read.model.problem.reach(&read.arms, given).is_ok_and(|reach| reach.arms.contains(&Verdict::Redundant))
}

fn do_facts_help(read: &mut Desugared) -> Result<bool, OutOfSteps> {
    let doubts =
        |coverage: Coverage| gaps(coverage).map(|all| Vec::from_iter(all.into_iter().map(|gap| gap.doubts)));
    let alone = cover(read, can_be_audited, Arms::Alone)?;
    Ok(doubts(alone) != doubts(cover_fully(read)?))
}
