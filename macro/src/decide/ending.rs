//! Choosing what follows the user's arms.

use super::coverage::{Arms, are_usual, asks_no_more, cover, cover_fully, gaps, lacks_a_variant};
use super::native::{is_surely_for_rustc, may_cover_a_type, rustc_needs_no_more};
use super::proof::{Proof, audited, confirmable, prove, prove_hopefully, read_confirmably};
use crate::audit::{self, Audit};
use crate::desugar::{Desugared, HopeKind, Reading, desugar};
use crate::flow::Site;
use crate::lookup::Known;
use crate::model::{Doubt, Entry};
use crate::report::{self, Warning};
use crate::tokens::Mistake;
use pmatch_checker::{Cond, Coverage, Gap, OutOfSteps, Witnesses};

pub struct Decision<'t> {
    pub ending: Ending<'t>,
    pub warnings: Vec<Warning<'t>>,
    /// The types whose fields are read, but whose shapes are not known.
    pub unseen_owners: Vec<String>,
    /// How many thunks a match with no arms must force.
    pub thunks: usize,
    /// Whether the scrutinee is known to be a place behind a reference.
    pub is_borrowed_place: bool,
}

/// What follows the user's arms.
pub enum Ending<'t> {
    /// Nothing: rustc checks the match itself.
    Open,
    /// The same, though a case seems to be missing.
    Doubted,
    Audited(Audit<'t>),
    Rejected(Mistake),
}

impl Decision<'_> {
    pub fn misses_a_case(&self) -> bool {
        matches!(self.ending, Ending::Doubted | Ending::Rejected(_))
    }
}

pub fn decide<'t>(site: &mut Site<'t>, known: &Known<'t>) -> Decision<'t> {
    let mut read = desugar(site, known, &Reading::default());
    // In dead code every arm is dead, and saying so helps nobody.
    if read.facts != Cond::TRUE && !is_reachable(&mut read, |doubt| !doubt.is_about_existence()) {
        site.context.drop_facts();
        read = desugar(site, known, &Reading::default());
    }
    distrust_unconfirmable_equations(&mut read);
    // Where types make it dead the facts stay, as a match with no arms is how one says so.
    let has_premises = read.model.has_outer_premises()
        || (read.facts != Cond::TRUE
            && read.model.doubts.entries.iter().any(|entry| entry.doubt.is_about_existence()));
    read.findings.is_unsure |= has_premises && !is_reachable(&mut read, |_| true);
    let decision = ending(site, &mut read).and_then(|ending| {
        let is_silent = matches!(ending, Ending::Rejected(_)) && site.syntax.options.explain.is_none();
        Ok((
            ending,
            if is_silent {
                Vec::new()
            } else {
                report::warnings(&site.syntax, &mut read, audit::would_be_possible)?
            },
        ))
    });
    let (ending, warnings) =
        decision.unwrap_or_else(|OutOfSteps| (Ending::Open, vec![report::out_of_steps(&site.syntax)]));
    let (thunks, is_borrowed_place) = (read.findings.thunks, read.findings.is_borrowed_place);
    Decision { ending, warnings, unseen_owners: read.model.unseen_owners, thunks, is_borrowed_place }
}

/// An arm that only these rule out could not be deleted.
fn distrust_unconfirmable_equations(read: &mut Desugared) {
    for doubt in (0..read.model.equations.list.len()).map(Doubt::Equation) {
        if !audit::is_possible(read, &doubt) {
            read.model.doubts.distrust(&doubt);
        }
    }
}

fn is_reachable(read: &mut Desugared, is_denied: impl Fn(&Doubt) -> bool) -> bool {
    let usual = read.model.usual_case(is_denied);
    let reached = read.model.problem.all(&[read.facts, usual]);
    read.model.problem.possible(reached).unwrap_or(false)
}

fn ending<'t>(site: &mut Site<'t>, certain: &mut Desugared<'_, 't>) -> Result<Ending<'t>, OutOfSteps> {
    let (known, is_native) = (certain.model.known, site.syntax.is_native() && certain.findings.thunks == 0);
    let could_hope = certain.findings.could_hope && !site.syntax.has_catch_all();
    let is_for_rustc = is_native && is_surely_for_rustc(certain)?;
    if is_for_rustc && !could_hope {
        return Ok(Ending::Open);
    }
    // The audit needs types to be inferred sooner than rustc does, so it could refuse a valid match.
    let may_be_native = is_native && certain.findings.reasons_beyond_rustc && may_cover_a_type(certain)?;
    if may_be_native && (certain.findings.has_made_values || certain.model.has_derived_values()) {
        return Ok(Ending::Open);
    }
    let mut cut = confirmable(site, certain, &Reading::default());
    let read = cut.as_mut().unwrap_or(certain);
    read.findings.may_be_native = may_be_native;
    let gaps = match cover_fully(read)? {
        Coverage::Missing(_) if is_for_rustc => return Ok(Ending::Open),
        Coverage::Missing(witnesses) => return missing(site, read, &witnesses, could_hope),
        other => gaps(other).unwrap_or_default(),
    };
    // A hope that fails is an error, so it is taken only where the arms are refused without it.
    let is_refused = |_: &Proof, named: &[String]| lacks_a_variant(read, &gaps, named);
    if let Some(proof) = (could_hope && !gaps.is_empty())
        .then(|| prove_hopefully(site, known, HopeKind::CallExit, is_refused))
        .transpose()?
        .flatten()
    {
        return concluded(site, proof);
    }
    if is_for_rustc || (is_native && rustc_needs_no_more(read, &gaps)?) {
        return Ok(Ending::Open);
    }
    match better_proof(site, read, &gaps, could_hope)? {
        Some(proof) => concluded(site, proof),
        None => audited(site, read, &gaps, None).map(Ending::Audited),
    }
}

fn concluded<'t>(site: &Site<'t>, mut proof: Proof<'_, 't>) -> Result<Ending<'t>, OutOfSteps> {
    audited(site, &mut proof.read, &proof.gaps, None).map(Ending::Audited)
}

/// A proof that asks less of rustc than this one: with fewer gaps by mild hopes, or with no facts at all.
fn better_proof<'k, 't>(
    site: &mut Site<'t>,
    read: &Desugared<'k, 't>,
    gaps: &[Gap],
    could_hope: bool,
) -> Result<Option<Proof<'k, 't>>, OutOfSteps> {
    // The arms may well name every variant, so a doubt of that is not worth a bolder hope.
    let others = |read: &Desugared, gaps: &[Gap]| {
        gaps.iter()
            .filter(|gap| {
                !gap.doubts
                    .iter()
                    .any(|&index| matches!(read.model.doubts.entries[index].doubt, Doubt::Variant(_)))
            })
            .count()
    };
    for kind in
        [HopeKind::Mild, HopeKind::Unchanged].into_iter().filter(|_| could_hope && !are_usual(read, gaps))
    {
        let is_better = |proof: &Proof, _: &[String]| {
            proof.gaps.len() < gaps.len()
                && (kind == HopeKind::Mild || others(&proof.read, &proof.gaps) < others(read, gaps))
        };
        if let Some(proof) = prove_hopefully(site, read.model.known, kind, is_better)? {
            return Ok(Some(proof));
        }
    }
    if read.facts == Cond::TRUE && read.assumptions.links.is_empty() && read.assumptions.probes.is_empty() {
        return Ok(None);
    }
    let bare = prove(site, read.model.known, &Reading { is_bare: true, ..Reading::default() })?;
    Ok(bare.filter(|bare| asks_no_more((&bare.read, &bare.gaps), (read, gaps))))
}

fn missing<'t>(
    site: &mut Site<'t>,
    read: &mut Desugared<'_, 't>,
    witnesses: &Witnesses,
    could_hope: bool,
) -> Result<Ending<'t>, OutOfSteps> {
    if !could_hope {
        return reject(site, read, witnesses);
    }
    if let Some(mut proof) = prove_hopefully(site, read.model.known, HopeKind::CallExit, |_, _| true)? {
        let doubted = report::describe(&read.model, &witnesses.first[0]);
        return audited(site, &mut proof.read, &proof.gaps, Some(doubted)).map(Ending::Audited);
    }
    // What is missing even if the likely hopes hold is what the user must add.
    let mut hopeful = read_confirmably(
        site,
        read.model.known,
        &Reading { hopes_up_to: Some(HopeKind::MacroExit), ..Reading::default() },
    );
    match cover_fully(&mut hopeful)? {
        Coverage::Missing(fewer) => reject(site, &mut hopeful, &fewer),
        _ => reject(site, read, witnesses),
    }
}

fn reject<'t>(
    site: &mut Site<'t>,
    read: &mut Desugared<'_, 't>,
    witnesses: &Witnesses,
) -> Result<Ending<'t>, OutOfSteps> {
    let certainty = witnesses.first.iter().map(|witness| report::certainty(&read.model, witness)).max();
    let needs = match (site.context.plain, read.findings.reasons_beyond_rustc) {
        _ if site.syntax.arms.is_empty() => report::Certainty::Certain,
        (true, _) => report::Certainty::Certain,
        (false, false) => report::Certainty::UnlessEmpty,
        (false, true) => report::Certainty::Doubtful,
    };
    if site.syntax.is_native() && certainty < Some(needs) {
        return Ok(Ending::Doubted);
    }
    let pure_would_help = read.findings.has_opaque_calls && !site.syntax.options.pure && {
        let mut pure =
            desugar(site, read.model.known, &Reading { supposes_purity: true, ..Reading::default() });
        !matches!(cover_fully(&mut pure), Ok(Coverage::Missing(_)) | Err(OutOfSteps))
    };
    let has_length_doubt =
        read.model.doubts.entries.iter().any(|entry| matches!(entry.doubt, Doubt::Length(_)));
    let is_listed = |read: &Desugared, entry: &Entry| {
        !matches!(entry.doubt, Doubt::Length(_)) && audit::is_possible(read, &entry.doubt)
    };
    let on_slices = match has_length_doubt.then(|| cover(read, is_listed, Arms::All)) {
        Some(Ok(Coverage::Missing(witnesses))) => Some(witnesses),
        _ => None,
    };
    Ok(Ending::Rejected(report::missing(site, &read.model, witnesses, on_slices.as_ref(), pure_would_help)))
}
