//! Warnings. rustc cannot confirm these, so they rest only on what is certain.

use super::explain;
use crate::desugar::{Desugared, Labelled};
use crate::model::{Doubt, Entry, SpotId, Trust};
use crate::syntax::{Match, Presence};
use crate::tokens::{Token, text};
use pmatch_checker::{Cond, Label, OutOfSteps, Reach, Verdict};

pub struct Warning<'t> {
    pub at: &'t [Token],
    /// The arm whose attributes govern it.
    pub arm: Option<usize>,
    pub kind: WarningKind,
}

pub enum WarningKind {
    Redundant,
    /// A title, which rustc shows as the name of a deprecated item, and the text.
    Text(&'static str, String),
}

pub fn out_of_steps<'t>(syntax: &Match<'t>) -> Warning<'t> {
    let text = format!(
        "this match needs more than the checker's limit of {} steps, so pmatch has not checked it for missing or \
         redundant arms; only rustc's own check applies, which ignores arms with guards or extended patterns",
        pmatch_checker::DEFAULT_STEP_LIMIT
    );
    Warning { at: syntax.scrutinee.tokens, arm: None, kind: WarningKind::Text("Unchecked", text) }
}

pub fn warnings<'t>(
    syntax: &Match<'t>,
    read: &mut Desugared<'_, 't>,
    can_be_confirmed: impl Fn(&Desugared, &Doubt) -> bool,
) -> Result<Vec<Warning<'t>>, OutOfSteps> {
    let mut warnings = Vec::new();
    if let Some(at) = syntax.options.explain {
        warnings.push(Warning {
            at: std::slice::from_ref(at),
            arm: None,
            kind: WarningKind::Text("Explanation", explain::explain(syntax, read)?),
        });
    }
    let knows_more = !syntax.is_native()
        || read.findings.reasons_beyond_rustc
        || read.model.doubts.entries.iter().any(|entry| !entry.doubt.is_structural());
    // With a pointer of the user's own, `x` and `*x` are two values that the model takes for one.
    let is_unsure = |spot: SpotId| {
        read.model.spots[spot].ambiguous_mention().is_some()
            && read.model.spots[spot].number.as_ref().is_none_or(|number| number.line.class().is_none())
            && read.model.spots[spot].constructors.as_ref().is_none_or(|known| known.shape.is_none())
    };
    if !knows_more
        || read.findings.is_unsure
        || syntax.arms.is_empty()
        || read.model.spots.ids().any(|spot| is_unsure(spot) || !read.model.are_constructors_certain(spot))
    {
        return Ok(warnings);
    }
    let given = read.model.usually_given(read.firm_facts);
    let mut ours = read.model.problem.reach(&read.arms, given)?;
    if ours.dead_alternatives.is_empty() && ours.arms.iter().all(|verdict| *verdict == Verdict::Reachable) {
        return Ok(warnings);
    }
    keep_needed_arms(syntax, read, &mut ours, can_be_confirmed)?;
    let visible: Cond = read.model.usual_case(Doubt::is_structural);
    let rustcs: Reach = read.model.problem.reach(&read.native_arms, visible)?;
    for (index, arm) in syntax.arms.iter().enumerate() {
        let is_rustcs = arm.pattern.is_native() && rustcs.arms[index] != Verdict::Reachable;
        if arm.presence == Presence::Present && !arm.pattern.is_never() && !is_rustcs {
            warnings.extend(dead(read, ours.arms[index], "arm").map(|kind| Warning {
                at: &arm.head[arm.attributes.len()..],
                arm: Some(index),
                kind,
            }));
        }
    }
    // An arm that gets a warning of ours gets none from rustc, so we then report all of its alternatives.
    let arm_of = |label: Label| match read.labels[label.0 as usize] {
        Labelled::Alternative(tokens) => {
            let mut holders =
                syntax.arms.iter().map(|arm| arm.pattern.contains(&|part| std::ptr::eq(part.tokens, tokens)));
            Some((holders.position(|holds| holds)?, tokens))
        }
        _ => None,
    };
    let dead_alternatives: Vec<_> = ours
        .dead_alternatives
        .iter()
        .filter_map(|&(label, verdict)| Some((arm_of(label)?, label, verdict)))
        .collect();
    let is_ours = |arm: usize| {
        dead_alternatives.iter().any(|((holder, _), label, _)| {
            *holder == arm && rustcs.dead_alternatives.iter().all(|(dead, _)| dead != label)
        })
    };
    for &((arm, at), _, verdict) in dead_alternatives.iter().filter(|((arm, _), ..)| is_ours(*arm)) {
        let is_never_pattern =
            syntax.arms[arm].pattern.contains(&|part| std::ptr::eq(part.tokens, at) && part.is_never());
        warnings.extend(
            dead(read, verdict, "alternative").filter(|_| !is_never_pattern).map(|kind| Warning {
                at,
                arm: Some(arm),
                kind,
            }),
        );
    }
    Ok(warnings)
}

/// An arm is called unreachable only if the match would still compile without it. That takes a proof, which may
/// rest on less than a warning: on no doubt that rustc cannot be asked about.
fn keep_needed_arms(
    syntax: &Match,
    read: &mut Desugared,
    ours: &mut Reach,
    can_be_confirmed: impl Fn(&Desugared, &Doubt) -> bool,
) -> Result<(), OutOfSteps> {
    let entries = read.model.doubts.entries.iter().filter(|entry| entry.trust == Trust::ForWarnings);
    let (confirmable, others): (Vec<&Entry>, Vec<&Entry>) =
        entries.partition(|entry| can_be_confirmed(read, &entry.doubt));
    if others.is_empty() {
        return Ok(());
    }
    let mut left: Vec<Cond> = confirmable.iter().map(|entry| !entry.raised).chain([read.facts]).collect();
    for index in (0..syntax.arms.len()).filter(|&index| ours.arms[index] == Verdict::Reachable) {
        left.push(read.model.problem.fails(&read.arms[index]));
    }
    for index in 0..syntax.arms.len() {
        if ours.arms[index] != Verdict::Reachable && syntax.arms[index].code().is_empty() {
            let takes = read.model.problem.succeeds(&read.arms[index]);
            let is_needed = read.model.problem.all(&[&left[..], &[takes]].concat());
            if read.model.problem.possible(is_needed)? {
                ours.arms[index] = Verdict::Reachable;
                left.push(!takes);
            }
        }
    }
    Ok(())
}

fn dead(read: &Desugared, verdict: Verdict, noun: &str) -> Option<WarningKind> {
    let reason = match verdict {
        Verdict::Reachable => return None,
        Verdict::Redundant => return Some(WarningKind::Redundant),
        Verdict::Inaccessible(label) => match read.labels[label.0 as usize] {
            Labelled::Force(tokens) => {
                format!("`{}` forces a value that nothing has forced yet", text(tokens))
            }
            Labelled::Guard(tokens) | Labelled::Alternative(tokens) => format!("it runs `{}`", text(tokens)),
        },
    };
    Some(WarningKind::Text(
        "Inaccessible",
        format!(
            "this {noun} is inaccessible: it is never chosen, but deleting it could change behaviour, because {reason}"
        ),
    ))
}
