//! What places mean to each other. The solver takes them to be independent; a theory inspects its candidate
//! and refutes one that is impossible.

mod arithmetic;
mod bits;
mod candidate;
mod leap;
mod order;
mod types;
mod words;

pub(crate) use arithmetic::can_meet;
pub(crate) use candidate::{Candidate, Narrowing};
pub(crate) use leap::Demand;
pub use order::Relation;

use crate::steps::{OutOfSteps, Steps};
use crate::terms::Terms;
use candidate::{Lemma, Theory};

pub(crate) fn refute(candidate: &Candidate, steps: &mut Steps) -> Result<Option<Lemma>, OutOfSteps> {
    let Terms { arithmetic, words, order, types, .. } = &candidate.problem.terms;
    for theory in [arithmetic as &dyn Theory, words, order, types] {
        if let Some(lemma) = theory.refute(candidate, steps)? {
            return Ok(Some(lemma));
        }
    }
    Ok(None)
}
