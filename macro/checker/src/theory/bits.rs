//! The least number whose masked bits lie in given ranges.
//!
//! Leaping from `x & 1 != 0` to `x & 0x8000_0001 == 0` and back would try every setting of the bits in
//! between. Choosing bits from the highest down settles any number of masks in one pass.

use crate::int::Int;
use crate::steps::{OutOfSteps, Steps};
use std::collections::BTreeSet;

/// `low <= x & mask <= high`, of the lowest 128 bits of `x`.
#[derive(Clone, Copy)]
pub(super) struct Masked {
    pub mask: u128,
    pub low: u128,
    pub high: u128,
}

/// Whether the bits chosen so far are exactly those of a range's low end, and of its high end.
type Ties = Vec<(bool, bool)>;

/// `min` and `max` have one sign, and 128 bits besides it.
pub(super) fn least(
    mut ranges: Vec<Masked>,
    min: Int,
    max: Int,
    steps: &mut Steps,
) -> Result<Option<Int>, OutOfSteps> {
    let (low, high) = (min.low_bits(), max.low_bits());
    ranges.push(Masked { mask: u128::MAX, low, high });
    let mut tried: BTreeSet<(u32, Ties)> = BTreeSet::new();
    let mut pending = vec![(0, u128::MAX, vec![(true, true); ranges.len()])];
    while let Some((chosen, unchosen, ties)) = pending.pop() {
        steps.take(4 * ranges.len())?;
        let tied = ranges.iter().zip(&ties).filter(|(_, tie)| **tie != (false, false));
        let relevant = tied.fold(0, |bits, (range, _)| bits | range.mask | range.low | range.high);
        let Some(bit) = (relevant & unchosen).checked_ilog2() else {
            return Ok(Some(min + Int::unsigned(chosen - low)));
        };
        // The same ties at the same bit have the same future, and the search goes on only after a failure.
        if !tried.insert((bit, ties.clone())) {
            continue;
        }
        for number in [chosen | 1 << bit, chosen] {
            let after = ranges.iter().zip(&ties).map(|(range, &tie)| range.tie_after(tie, number, bit));
            pending.extend(after.collect::<Option<Ties>>().map(|ties| (number, (1 << bit) - 1, ties)));
        }
    }
    Ok(None)
}

impl Masked {
    /// `None` if this bit of `number` leaves the range.
    fn tie_after(self, (at_low, at_high): (bool, bool), number: u128, bit: u32) -> Option<(bool, bool)> {
        let (value, low, high) = ((number & self.mask) >> bit & 1, self.low >> bit & 1, self.high >> bit & 1);
        let leaves = at_low && value < low || at_high && value > high;
        // An end that the lower bits cannot pass is as good as left behind.
        let lower = (1 << bit) - 1;
        let at_low = at_low && value == low && self.low & lower > 0;
        let at_high = at_high && value == high && self.high & lower < self.mask & lower;
        (!leaves).then_some((at_low, at_high))
    }
}
