//! Finding a reading that proves the match, and that rustc can confirm.

use super::coverage::{Arms, cover, cover_fully, gaps, lacks_a_variant, variant_names};
use crate::audit::{self, Audit};
use crate::confirm::Planted;
use crate::desugar::{Desugared, HopeKind, Reading, desugar};
use crate::flow::Site;
use crate::lookup::Known;
use crate::report::{Described, describe};
use pmatch_checker::{Coverage, Gap, OutOfSteps};

/// How many hopes are tried for whether the proof needs them. The others are kept, for rustc to confirm.
const HOPE_LIMIT: usize = 32;

pub struct Proof<'k, 't> {
    pub read: Desugared<'k, 't>,
    pub gaps: Vec<Gap>,
}

/// The match read again without what rustc cannot be asked about, if `read` rests on some of that.
pub fn confirmable<'k, 't>(
    site: &mut Site<'t>,
    read: &Desugared<'k, 't>,
    reading: &Reading,
) -> Option<Desugared<'k, 't>> {
    let (cuts, lacks_passages) = (
        Planted(site).missing(&read.assumptions),
        !read.assumptions.exits.is_empty() && !Planted(site).has_passages(),
    );
    if cuts.is_empty() && !lacks_passages {
        return None;
    }
    let reading =
        Reading { cuts: [&reading.cuts[..], &cuts].concat(), is_bare: lacks_passages, ..reading.clone() };
    Some(read_confirmably(site, read.model.known, &reading))
}

pub fn read_confirmably<'k, 't>(
    site: &mut Site<'t>,
    known: &'k Known<'t>,
    reading: &Reading,
) -> Desugared<'k, 't> {
    let read = desugar(site, known, reading);
    confirmable(site, &read, reading).unwrap_or(read)
}

pub fn prove<'k, 't>(
    site: &mut Site<'t>,
    known: &'k Known<'t>,
    reading: &Reading,
) -> Result<Option<Proof<'k, 't>>, OutOfSteps> {
    let mut read = read_confirmably(site, known, reading);
    Ok(gaps(cover_fully(&mut read)?)
        .filter(|_| audit::are_probes_possible(&read))
        .map(|gaps| Proof { read, gaps }))
}

/// A proof with hopes up to `kind` and as few as will do, if `is_better` accepts one. That is also given the
/// variants which the most hopeful reading knows.
pub fn prove_hopefully<'k, 't>(
    site: &mut Site<'t>,
    known: &'k Known<'t>,
    kind: HopeKind,
    is_better: impl Fn(&Proof, &[String]) -> bool,
) -> Result<Option<Proof<'k, 't>>, OutOfSteps> {
    let mut reading = Reading { hopes_up_to: Some(kind), ..Reading::default() };
    let Some(mut best) = prove(site, known, &reading)? else { return Ok(None) };
    let (named, mut hopes) = (variant_names(&best.read), best.read.assumptions.hopes.clone());
    let is_good =
        |proof: &Proof| !lacks_a_variant(&proof.read, &proof.gaps, &named) && is_better(proof, &named);
    if !is_good(&best) {
        return Ok(None);
    }
    hopes.sort_by_key(|hope| std::cmp::Reverse(hope.kind));
    for hope in hopes.into_iter().take(HOPE_LIMIT) {
        reading.refused.push(hope);
        match prove(site, known, &reading)?.filter(is_good) {
            Some(proof) => best = proof,
            None => drop(reading.refused.pop()),
        }
    }
    Ok(Some(best))
}

/// `doubted` is what falls through if an assumption fails, where that is known already.
pub fn audited<'t>(
    site: &Site<'t>,
    read: &mut Desugared<'_, 't>,
    gaps: &[Gap],
    doubted: Option<Described>,
) -> Result<Audit<'t>, OutOfSteps> {
    let has_facts = read.facts != pmatch_checker::Cond::TRUE;
    let doubted = match (doubted, has_facts.then(|| cover(read, |_, _| true, Arms::Alone)).transpose()?) {
        (Some(doubted), _) => doubted,
        (None, Some(Coverage::Missing(witnesses))) => describe(&read.model, &witnesses.first[0]),
        (None, _) => Described { pattern: "_".to_owned(), conditions: Vec::new() },
    };
    audit::plan(read, site, gaps, &doubted)
}
