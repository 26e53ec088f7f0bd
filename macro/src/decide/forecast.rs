//! Which links a match may come to need, as far as can be told before its lookups are answered.

use super::coverage::{asks_no_more, cover_fully, gaps, lacks_a_variant, variant_names};
use crate::confirm::Need;
use crate::desugar::{HopeKind, Link, Reading, desugar};
use crate::flow::Site;
use crate::lookup::Known;
use crate::model::Trust;
use std::collections::HashSet;

/// Nothing if the match is complete without facts.
pub fn forecast<'t>(site: &mut Site<'t>, known: &Known<'t>) -> Option<(Vec<Link<'t>>, Need)> {
    let mut bare = desugar(site, known, &Reading { is_bare: true, ..Reading::default() });
    let without = gaps(cover_fully(&mut bare).ok()?);
    let is_trusted = |index: &usize| bare.model.doubts.entries[*index].trust == Trust::ForWarnings;
    if without.as_ref().is_some_and(|gaps| gaps.iter().all(|gap| gap.doubts.iter().any(is_trusted))) {
        return None;
    }
    let mut hopeful =
        desugar(site, known, &Reading { hopes_up_to: Some(HopeKind::CallExit), ..Reading::default() });
    let need = match (&without, gaps(cover_fully(&mut hopeful).ok()?)) {
        (Some(without), _) if lacks_a_variant(&bare, without, &variant_names(&hopeful)) => Need::Certain,
        // Only a type equation, which needs no link, could still close a gap.
        (Some(without), Some(with)) if asks_no_more((&bare, without), (&hopeful, &with)) => {
            return Some((Vec::new(), Need::Possible));
        }
        (Some(_), _) => Need::Possible,
        _ => Need::Certain,
    };
    let certain =
        hopeful.findings.could_hope.then(|| desugar(site, known, &Reading::default()).assumptions.links);
    let mut keys = HashSet::new();
    Some((
        hopeful
            .assumptions
            .links
            .into_iter()
            .chain(certain.into_iter().flatten())
            .filter(|link| keys.insert(link.key()))
            .collect(),
        need,
    ))
}
