//! Which values the arms leave.

use crate::audit;
use crate::desugar::Desugared;
use crate::model::{Doubt, Entry, Trust};
use pmatch_checker::{Cond, Coverage, Gap, OutOfSteps};

pub enum Arms {
    All,
    /// With no outer facts.
    Alone,
    /// As rustc sees them.
    Native,
}

/// The checker's answer, with each gap's doubts as indices into the model's.
pub fn cover(
    read: &mut Desugared,
    is_listed: impl Fn(&Desugared, &Entry) -> bool,
    arms: Arms,
) -> Result<Coverage, OutOfSteps> {
    let listed: Vec<usize> = (0..read.model.doubts.entries.len())
        .filter(|&index| is_listed(read, &read.model.doubts.entries[index]))
        .collect();
    let flags: Vec<Cond> = listed.iter().map(|&index| read.model.doubts.entries[index].raised).collect();
    let mut coverage = match arms {
        Arms::Native => read.model.problem.coverage(&read.native_arms, Cond::TRUE, &flags)?,
        Arms::Alone => read.model.problem.coverage(&read.arms, Cond::TRUE, &flags)?,
        Arms::All => read.model.problem.coverage(&read.arms, read.facts, &flags)?,
    };
    if let Coverage::CompleteUnless(gaps) = &mut coverage {
        gaps.iter_mut().flat_map(|gap| &mut gap.doubts).for_each(|doubt| *doubt = listed[*doubt]);
    }
    Ok(coverage)
}

pub fn cover_fully(read: &mut Desugared) -> Result<Coverage, OutOfSteps> {
    match cover(read, can_be_audited, Arms::All)? {
        Coverage::Missing(_) if read.model.doubt_results()? => cover(read, can_be_audited, Arms::All),
        coverage => Ok(coverage),
    }
}

pub fn can_be_audited(read: &Desugared, entry: &Entry) -> bool {
    audit::is_possible(read, &entry.doubt)
}

/// The gaps, unless some value is missing whatever the doubts.
pub fn gaps(coverage: Coverage) -> Option<Vec<Gap>> {
    match coverage {
        Coverage::Complete => Some(Vec::new()),
        Coverage::CompleteUnless(gaps) => Some(gaps),
        Coverage::Missing(_) => None,
    }
}

/// Whether the audit of these gaps must fail, as the file or the `named` variants show one that the arms lack.
pub fn lacks_a_variant(read: &Desugared, gaps: &[Gap], named: &[String]) -> bool {
    let doubts = gaps
        .iter()
        .filter(|gap| gap.doubts.len() == 1)
        .map(|gap| &read.model.doubts.entries[gap.doubts[0]].doubt);
    let has_others = || {
        let own = variant_names(read);
        named.iter().any(|name| !own.contains(name))
    };
    doubts.into_iter().any(|doubt| matches!(*doubt, Doubt::Variant(spot) if read.model.has_unnamed_variants(spot) || has_others()))
}

/// Whether each gap closes if operators and types are what warnings take them to be.
pub fn are_usual(read: &Desugared, gaps: &[Gap]) -> bool {
    let is_trusted = |index: &usize| read.model.doubts.entries[*index].trust == Trust::ForWarnings;
    gaps.iter().all(|gap| gap.doubts.iter().any(is_trusted))
}

/// Those that some test of the scrutinee names.
pub fn variant_names(read: &Desugared) -> Vec<String> {
    let spots = &read.model.spots;
    let lists =
        spots.subtree(read.model.scrutinee).into_iter().filter_map(|spot| spots[spot].constructors.as_ref());
    lists.flat_map(|all| (0..all.list.len()).map(|index| all.name(index).to_owned())).collect()
}

/// Whether each doubt in the first gaps has one of its kind in the second.
pub fn asks_no_more(first: (&Desugared, &[Gap]), second: (&Desugared, &[Gap])) -> bool {
    if lacks_a_variant(first.0, first.1, &variant_names(second.0))
        && !lacks_a_variant(second.0, second.1, &[])
    {
        return false;
    }
    if !are_usual(first.0, first.1) && are_usual(second.0, second.1) {
        return false;
    }
    let [first, mut second] = [first, second].map(|(read, gaps)| {
        let doubts = gaps.iter().flat_map(|gap| &gap.doubts);
        Vec::from_iter(doubts.map(|&index| read.model.doubts.entries[index].doubt.clone()))
    });
    first
        .iter()
        .all(|kind| second.iter().position(|it| kind.is_like(it)).map(|at| second.swap_remove(at)).is_some())
}
