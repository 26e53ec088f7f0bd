//! Whether every value has an arm, and under which assumptions.

use crate::cond::{Cond, Place};
use crate::int::Int;
use crate::literal::Literal;
use crate::problem::Problem;
use crate::reach::{Reach, pass_arms};
use crate::search::Search;
use crate::steps::OutOfSteps;
use crate::tree::Tree;
use crate::witness::{Finder, Witness, Witnesses};

/// Whether the arms cover every value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Coverage {
    /// They do, whatever the doubts.
    Complete,
    /// They do if, in each gap, at least one doubt is false. Doubts in no gap played no part in the proof.
    CompleteUnless(Vec<Gap>),
    /// These values fall through even if every doubt is false.
    Missing(Witnesses),
}

/// Values that fall through if some doubts are all true.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Gap {
    /// Indices into the list of doubts. No smaller set opens a gap.
    pub doubts: Vec<usize>,
    /// An example of what falls through.
    pub witness: Witness,
}

/// Everything about one match.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Report {
    /// The verdicts of arms and alternatives.
    pub reach: Reach,
    /// What is missing.
    pub coverage: Coverage,
    /// How much work it took.
    pub steps: u64,
}

impl Problem {
    /// [`reach`](Problem::reach) and [`coverage`](Problem::coverage) in one pass, for a host with no doubts.
    pub fn check(&mut self, arms: &[Tree], given: Cond) -> Result<Report, OutOfSteps> {
        let mut search = Search::new(self, given);
        let (reach, failures) = pass_arms(&mut search, arms)?;
        let coverage = cover(&mut search, &failures, &[])?;
        Ok(Report { reach, coverage, steps: search.steps.taken })
    }

    /// Looks for values that satisfy `given` and fail every arm. Each doubt is a [flag](Problem::flag) or its
    /// opposite.
    pub fn coverage(&mut self, arms: &[Tree], given: Cond, doubts: &[Cond]) -> Result<Coverage, OutOfSteps> {
        let failures: Vec<Cond> = arms.iter().map(|arm| self.fails(arm)).collect();
        let mut search = Search::new(self, given);
        for &failure in &failures {
            search.require(failure, None);
        }
        cover(&mut search, &failures, doubts)
    }

    /// Whether any value satisfies `cond`.
    pub fn possible(&mut self, cond: Cond) -> Result<bool, OutOfSteps> {
        Search::new(self, cond).finds(&[])
    }

    /// The ranges, in order, that `place` can be in when `cond` holds. They are as fine as the tests on it.
    pub fn possible_values(&mut self, place: Place, cond: Cond) -> Result<Vec<(Int, Int)>, OutOfSteps> {
        let mut search = Search::new(self, cond);
        let mut ranges = Vec::new();
        for segment in 0..search.segments.count(place.0) {
            if search.finds(&[Literal::equal(place.0, segment)])? {
                ranges.push(search.segments.values(place.0, segment, segment));
            }
        }
        Ok(ranges)
    }
}

fn cover(search: &mut Search, failures: &[Cond], doubts: &[Cond]) -> Result<Coverage, OutOfSteps> {
    if !search.finds(&[])? {
        return Ok(Coverage::Complete);
    }
    let doubts: Vec<Literal> = doubts.iter().map(|&doubt| search.literal(doubt)).collect();
    let no_doubt: Vec<Literal> = doubts.iter().map(|doubt| doubt.negated()).collect();
    let mut finder = Finder::new(search, failures, &doubts);
    if doubts.is_empty() || finder.search.finds(&no_doubt)? {
        return Ok(Coverage::Missing(finder.list(&no_doubt)?));
    }
    let mut gaps = Vec::new();
    while finder.search.finds(&[])? {
        let (needed, settled) = fewest_doubts(finder.search, &doubts)?;
        let witness = finder.first(&settled)?;
        finder.search.require_any(&needed.iter().map(|&index| no_doubt[index]).collect::<Vec<_>>());
        gaps.push(Gap { doubts: needed, witness });
    }
    Ok(Coverage::CompleteUnless(gaps))
}

/// Makes as many of the candidate's doubts false as it can. Returns those left, and a literal for each doubt.
fn fewest_doubts(search: &mut Search, doubts: &[Literal]) -> Result<(Vec<usize>, Vec<Literal>), OutOfSteps> {
    let (raised, unused): (Vec<usize>, Vec<usize>) = (0..doubts.len())
        .partition(|&index| doubts[index].admits(search.candidate()[doubts[index].variable as usize]));
    let mut settled: Vec<Literal> = unused.into_iter().map(|index| doubts[index].negated()).collect();
    let mut needed = Vec::new();
    for index in raised {
        settled.push(doubts[index].negated());
        if !search.finds(&settled)? {
            settled.pop();
            settled.push(doubts[index]);
            needed.push(index);
        }
    }
    Ok((needed, settled))
}
