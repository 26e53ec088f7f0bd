//! `%`, `&`, `>>` and `rem_euclid` by constants: places computed from one number must agree on that number.

use super::bits;
use super::candidate::{Candidate, Lemma, Theory};
use super::leap::Demand;
use crate::cond::{Cond, Domain, Place};
use crate::int::Int;
use crate::problem::Problem;
use crate::steps::{OutOfSteps, Steps};
use crate::terms::{Arithmetic, Computed, Family, Operation};

impl Problem {
    /// Declares that while `when` holds, the number at `result` is `operations` applied in order to the number
    /// at `source`. All results of one source share the first `when` given.
    pub fn compute(&mut self, result: Place, source: Place, operations: Vec<Operation>, when: Cond) {
        let member = Computed { place: result, operations };
        if let Some(family) = self.terms.arithmetic.families.iter_mut().find(|family| family.source == source)
        {
            family.members.push(member);
            return;
        }
        // With a cut at zero, every segment of the source has one sign, and so a period.
        let negative = !self.within(source, Int::ZERO, Int::unsigned(u128::MAX));
        let switch = self.switch(when);
        let itself = Computed { place: source, operations: Vec::new() };
        self.terms.arithmetic.families.push(Family {
            source,
            negative,
            switch,
            members: vec![itself, member],
        });
    }
}

impl Theory for Arithmetic {
    fn refute(&self, candidate: &Candidate, steps: &mut Steps) -> Result<Option<Lemma>, OutOfSteps> {
        for family in self.families.iter().filter(|family| candidate.is_on(family.switch)) {
            let Domain::Number(min, max) = candidate.problem.places[family.source.0 as usize].domain else {
                continue;
            };
            let (mut places, mut demands): (Vec<Place>, Vec<Demand>) = (Vec::new(), Vec::new());
            for Computed { place, operations } in &family.members {
                let (low, high) = candidate.range(*place);
                places.push(*place);
                demands.push(Demand { operations, low, high });
            }
            if can_meet(&demands, min, max, steps)? {
                continue;
            }
            for index in 0..demands.len() {
                let index = index + demands.len() - family.members.len();
                let demand = demands.remove(index);
                if can_meet(&demands, min, max, steps)? {
                    demands.insert(index, demand);
                } else {
                    places.remove(index);
                }
            }
            places.push(family.switch);
            return Ok(Some(places.into_iter().map(|place| candidate.differs(place)).collect()));
        }
        Ok(None)
    }
}

pub(crate) fn can_meet(
    demands: &[Demand],
    min: Int,
    max: Int,
    steps: &mut Steps,
) -> Result<bool, OutOfSteps> {
    let mut demands = demands.to_vec();
    demands.sort_by_key(|demand| demand.period().unwrap_or(u128::MAX));
    Ok(can_meet_in_one_sign(&demands, min.max(Int::ZERO), max, steps)?
        || can_meet_in_one_sign(&demands, min, max.min(-Int::ONE), steps)?)
}

/// Takes demands with short periods first: if they cannot agree within their joint period, they never do.
fn can_meet_in_one_sign(
    demands: &[Demand],
    min: Int,
    max: Int,
    steps: &mut Steps,
) -> Result<bool, OutOfSteps> {
    if min > max {
        return Ok(false);
    }
    let masks: Vec<_> = demands.iter().filter_map(|demand| demand.masked(min.is_negative())).collect();
    let has_128_bits = -(Int::ONE << 128) <= min && max < Int::ONE << 128;
    let least =
        if masks.len() > 1 && has_128_bits { bits::least(masks, min, max, steps)? } else { Some(min) };
    let Some(min) = least else { return Ok(false) };
    let mut period = Some(1u128);
    let mut number = min;
    for count in 1..=demands.len() {
        period = period.zip(demands[count - 1].period()).and_then(|(a, b)| (a / gcd(a, b)).checked_mul(b));
        let end = period.map_or(max, |period| max.min(min + Int::unsigned(period)));
        let mut agreed = 0;
        for demand in demands[..count].iter().cycle() {
            let Some(next) = demand.next(number, end, steps)? else { return Ok(false) };
            agreed = if next == number { agreed + 1 } else { 1 };
            number = next;
            if agreed == count {
                break;
            }
        }
    }
    Ok(true)
}

fn gcd(a: u128, b: u128) -> u128 {
    if b == 0 { a } else { gcd(b, a % b) }
}
