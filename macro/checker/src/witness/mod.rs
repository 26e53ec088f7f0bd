//! Witnesses: the candidate that fell through, made as general as it can be.
//!
//! The first value that fails every arm of `Some((true, 5))` might be `Some((false, 0))`. Forgetting one place
//! at a time, while every arm still fails for certain, leaves `Some((false, _))`. That witness is then ruled
//! out and the search goes on, so every missing constructor gets its turn.

mod sketch;
mod values;

use crate::cond::{Cond, Domain, Place};
use crate::int::Int;
use crate::literal::Literal;
use crate::problem::Problem;
use crate::search::Search;
use crate::steps::OutOfSteps;
use sketch::Sketch;
use std::ops::Range;

/// How many witnesses are returned.
const LISTED: usize = 10;
/// How many steps may go into counting the rest.
const COUNTING_STEPS: u64 = 300_000;

/// A set of values, every one of which falls through. A place that it does not mention may hold anything.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Witness {
    places: Vec<(Place, Vec<(Int, Int)>)>,
}

impl Witness {
    /// The inclusive ranges that `place` is in, if it matters.
    pub fn ranges(&self, place: Place) -> Option<&[(Int, Int)]> {
        self.places.iter().find(|(known, _)| *known == place).map(|(_, ranges)| &ranges[..])
    }

    /// The least value of `place`, if it matters. For a choice, that is the constructor.
    pub fn value(&self, place: Place) -> Option<Int> {
        Some(self.ranges(place)?.first()?.0)
    }
}

/// The values that fall through.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Witnesses {
    /// Up to ten, in order.
    pub first: Vec<Witness>,
    /// How many more there are, if that was cheap to count.
    pub more: Option<usize>,
}

/// The segments of each place that matters.
type Region = Vec<Literal>;

/// Finds witnesses for one match. Each call takes `settled`, which fixes every doubt.
pub(crate) struct Finder<'s, 'p> {
    pub search: &'s mut Search<'p>,
    failures: &'s [Cond],
    sketch: Sketch,
    /// The places that a witness may mention, in the order that sorts witnesses.
    order: Vec<u32>,
    example: Vec<u32>,
    literals: Vec<Literal>,
}

impl<'s, 'p> Finder<'s, 'p> {
    pub fn new(search: &'s mut Search<'p>, failures: &'s [Cond], doubts: &[Literal]) -> Finder<'s, 'p> {
        let (sketch, order) = (Sketch::new(search), places_in_order(search.problem, doubts));
        Finder { search, failures, sketch, order, example: Vec::new(), literals: Vec::new() }
    }

    /// Lists the witnesses, which are then ruled out for good.
    pub fn list(&mut self, settled: &[Literal]) -> Result<Witnesses, OutOfSteps> {
        let mut first = Vec::new();
        let more = match self.list_into(&mut first, settled) {
            Err(OutOfSteps) if first.is_empty() => return Err(OutOfSteps),
            more => more.unwrap_or(None),
        };
        Ok(Witnesses { first, more })
    }

    /// Returns how many did not fit, if that was cheap to count.
    fn list_into(
        &mut self,
        first: &mut Vec<Witness>,
        settled: &[Literal],
    ) -> Result<Option<usize>, OutOfSteps> {
        while first.len() < LISTED {
            let Some(region) = self.next_region(settled)? else { return Ok(Some(0)) };
            first.push(self.describe(&region, settled)?);
            self.rule_out(&region);
        }
        let budget = self.search.steps.taken + COUNTING_STEPS;
        let mut more = 0;
        while self.search.steps.taken < budget {
            let Some(region) = self.next_region(settled)? else { return Ok(Some(more)) };
            self.rule_out(&region);
            more += 1;
        }
        Ok(None)
    }

    pub fn first(&mut self, settled: &[Literal]) -> Result<Witness, OutOfSteps> {
        let region = self.next_region(settled)?.unwrap_or_default();
        self.describe(&region, settled)
    }

    fn rule_out(&mut self, region: &Region) {
        self.literals.clear();
        self.literals.extend(region.iter().map(|bound| bound.negated()));
        self.search.require_any(&self.literals);
    }

    fn describe(&mut self, region: &Region, settled: &[Literal]) -> Result<Witness, OutOfSteps> {
        let mut places = Vec::with_capacity(region.len());
        for bound in region {
            let range = self.search.segments.values(bound.variable, bound.low, bound.high);
            let place = Place(bound.variable);
            places.push((place, values::attained_values(self.search, [settled, region], place, range)?));
        }
        Ok(Witness { places })
    }

    fn next_region(&mut self, settled: &[Literal]) -> Result<Option<Region>, OutOfSteps> {
        if !self.search.finds(settled)? {
            return Ok(None);
        }
        self.find_least_example(settled)?;
        self.sketch.reset(&self.example, self.search)?;
        for &failure in self.failures {
            self.sketch.add_goal(failure);
        }
        self.sketch.mark_causes(self.search.problem);
        for &variable in &self.order {
            if !self.sketch.is_cause(variable) {
                self.sketch.set(self.whole(variable), &mut self.search.steps)?;
            }
        }
        let mut region = Region::new();
        for index in (0..self.order.len()).rev() {
            let variable = self.order[index];
            let exact = Literal::equal(variable, self.example[variable as usize]);
            if self.sketch.is_cause(variable) && !self.try_bounds(exact, self.whole(variable))? {
                self.sketch.add_goal(self.search.problem.places[variable as usize].presence);
                region.push(exact);
            }
        }
        region.reverse();
        for bounds in &mut region {
            if let Domain::Number(..) = self.search.problem.places[bounds.variable as usize].domain {
                *bounds = self.stretch(*bounds, Direction::Down)?;
                *bounds = self.stretch(*bounds, Direction::Up)?;
            }
        }
        Ok(Some(region))
    }

    /// Lowers each place of the candidate in turn, which lists witnesses in declaration order.
    fn find_least_example(&mut self, settled: &[Literal]) -> Result<(), OutOfSteps> {
        let Finder { search, example, literals: fixed, .. } = self;
        let places = search.problem.places.len();
        search.candidate()[..places].clone_into(example);
        settled.clone_into(fixed);
        for &variable in &self.order {
            while example[variable as usize] > 0 {
                fixed.push(Literal::between(variable, 0, example[variable as usize] - 1));
                let lowered = search.finds(fixed)?;
                fixed.pop();
                if !lowered {
                    break;
                }
                example.copy_from_slice(&search.candidate()[..places]);
            }
            fixed.push(Literal::equal(variable, example[variable as usize]));
        }
        Ok(())
    }

    fn whole(&self, variable: u32) -> Literal {
        Literal::between(variable, 0, self.search.segments.count(variable) - 1)
    }

    /// Takes in the neighbouring segments that also fall through, in strides that double while they succeed.
    fn stretch(&mut self, mut bounds: Literal, direction: Direction) -> Result<Literal, OutOfSteps> {
        let mut stride = 1;
        while stride > 0 {
            let Literal { variable, low, high, .. } = bounds;
            let added = match direction {
                Direction::Down => low.saturating_sub(stride)..low,
                Direction::Up => high + 1..self.search.segments.count(variable).min(high + 1 + stride),
            };
            if added.is_empty() {
                break;
            }
            let wider = Literal::between(variable, low.min(added.start), high.max(added.end - 1));
            if self.all_occur(variable, added)? && self.try_bounds(bounds, wider)? {
                (bounds, stride) = (wider, stride * 2);
            } else {
                stride /= 2;
            }
        }
        Ok(bounds)
    }

    fn all_occur(&mut self, variable: u32, segments: Range<u32>) -> Result<bool, OutOfSteps> {
        for segment in segments {
            if !self.search.finds(&[Literal::equal(variable, segment)])? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn try_bounds(&mut self, before: Literal, wider: Literal) -> Result<bool, OutOfSteps> {
        self.sketch.set(wider, &mut self.search.steps)?;
        let holds = self.sketch.goals_hold();
        if !holds {
            self.sketch.set(before, &mut self.search.steps)?;
        }
        Ok(holds)
    }
}

#[derive(Clone, Copy)]
enum Direction {
    Down,
    Up,
}

fn places_in_order(problem: &Problem, doubts: &[Literal]) -> Vec<u32> {
    let mut seen = vec![false; problem.places.len()];
    for doubt in doubts {
        seen[doubt.variable as usize] = true;
    }
    let preferred = problem.witness_order.iter().map(|place| place.0);
    preferred
        .chain(0..seen.len() as u32)
        .filter(|&place| !std::mem::replace(&mut seen[place as usize], true))
        .collect()
}
