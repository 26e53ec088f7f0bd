//! Whether rustc could accept the match as it stands. Then it does, and its own check is the proof.

use super::coverage::{Arms, cover};
use crate::desugar::Desugared;
use crate::model::{Doubt, Entry, Trust};
use crate::tokens::Token;
use crate::types::{Case, case};
use pmatch_checker::{Cond, Coverage, Gap, OutOfSteps, Place};

/// Whether the plain arms cover everything that the shapes have, or everything they could when there is no more.
pub fn is_surely_for_rustc(read: &mut Desugared) -> Result<bool, OutOfSteps> {
    let has_more = read.findings.reasons_beyond_rustc
        || read.findings.has_opaque_calls
        || read.model.limited.iter().any(|it| !read.model.spots[it.result].constants.is_empty())
        || read.model.doubts.entries.iter().any(|entry| !entry.doubt.is_structural());
    let settled = read
        .model
        .doubts
        .entries
        .iter()
        .filter(|entry| entry.doubt.is_structural() && (entry.trust == Trust::ForWarnings || !has_more));
    let mut conditions: Vec<Cond> = settled.map(|entry| !entry.raised).collect();
    conditions.extend(read.native_arms.iter().map(|arm| read.model.problem.fails(arm)));
    let falls_through = read.model.problem.all(&conditions);
    Ok(!read.model.problem.possible(falls_through)?)
}

/// Whether the plain arms cover an integer type that a number of unknown type may have, as `0` and `1..` do.
pub fn may_cover_a_type(read: &mut Desugared) -> Result<bool, OutOfSteps> {
    let is_a_guess = |entry: &&Entry| entry.trust == Trust::Never && matches!(entry.doubt, Doubt::Class(..));
    let structural = read.model.doubts.entries.iter().filter(|entry| entry.doubt.is_structural());
    let (guesses, others): (Vec<&Entry>, Vec<&Entry>) = structural.partition(is_a_guess);
    let [guesses, mut others] =
        [guesses, others].map(|all| Vec::from_iter(all.iter().map(|entry| !entry.raised)));
    if guesses.is_empty() {
        return Ok(false);
    }
    others.extend(read.native_arms.iter().map(|arm| read.model.problem.fails(arm)));
    let (unguessed, guessed) =
        (read.model.problem.all(&others), read.model.problem.all(&[others, guesses].concat()));
    Ok(!read.model.problem.possible(guessed)? && read.model.problem.possible(unguessed)?)
}

/// Whether whatever would satisfy the audit would satisfy rustc's own check too.
pub fn rustc_needs_no_more(read: &mut Desugared, gaps: &[Gap]) -> Result<bool, OutOfSteps> {
    let failures: Vec<Cond> = read.native_arms.iter().map(|arm| read.model.problem.fails(arm)).collect();
    let falls_through = read.model.problem.all(&failures);
    let structural = read.model.doubts.entries.iter().filter(|entry| entry.doubt.is_structural());
    let certainly: Vec<Cond> = structural.map(|entry| !entry.raised).chain([falls_through]).collect();
    let certainly = read.model.problem.all(&certainly);
    if needs_the_values_of_a_mask(read, gaps)
        || gaps.iter().any(|gap| read.model.left_to_constants(&gap.doubts).is_some())
    {
        return Ok(false);
    }
    if read.model.problem.possible(certainly)? || guards_help_constants(read, gaps, falls_through)? {
        return Ok(false);
    }
    Ok(match cover(read, |_, entry| entry.doubt.is_structural(), Arms::Native)? {
        Coverage::Complete => true,
        Coverage::CompleteUnless(own) => own
            .iter()
            .all(|own| gaps.iter().any(|gap| gap.doubts.iter().all(|doubt| own.doubts.contains(doubt)))),
        Coverage::Missing(_) => false,
    })
}

/// Whether named constants are to cover what an operation such as `& 3` can give, which rustc cannot know.
/// Any other pattern there may belong to an overloaded operator's result.
fn needs_the_values_of_a_mask(read: &Desugared, gaps: &[Gap]) -> bool {
    let constants = gaps.iter().flat_map(|gap| &gap.doubts).filter_map(|&index| {
        match read.model.doubts.entries[index].doubt {
            Doubt::Constant(spot, constant) => {
                Some((spot, read.model.spots[spot].constants[constant].tokens))
            }
            _ => None,
        }
    });
    let is_number = |tokens: &[Token]| {
        let name = tokens.last().and_then(Token::word);
        name.is_some_and(|name| case(name) != Case::Camel || !name.contains(char::is_lowercase))
    };
    let mut constants = constants.peekable();
    constants.peek().is_some()
        && constants.all(|(spot, tokens)| read.model.spots.is_computed(spot) && is_number(tokens))
}

/// Whether guards leave some constant less to cover than the plain arms alone do.
fn guards_help_constants(
    read: &mut Desugared,
    gaps: &[Gap],
    falls_through: Cond,
) -> Result<bool, OutOfSteps> {
    let mut places: Vec<Place> = gaps
        .iter()
        .flat_map(|gap| &gap.doubts)
        .filter_map(|&index| match read.model.doubts.entries[index].doubt {
            Doubt::Constant(spot, _) if !read.model.spots.is_computed(spot) => {
                read.model.spots[spot].places().next()
            }
            _ => None,
        })
        .collect();
    places.sort_unstable();
    places.dedup();
    let mut conditions: Vec<Cond> = read.arms.iter().map(|arm| read.model.problem.fails(arm)).collect();
    conditions.extend([read.facts, read.model.usual_case(|doubt| !doubt.is_structural())]);
    let despite_guards = read.model.problem.all(&conditions);
    for place in places {
        if read.model.problem.possible_values(place, falls_through)?
            != read.model.problem.possible_values(place, despite_guards)?
        {
            return Ok(true);
        }
    }
    Ok(false)
}
