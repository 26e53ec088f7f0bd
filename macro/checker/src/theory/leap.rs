//! The next number whose image under a chain of operations lies in a range.
//!
//! This is all that arithmetic needs: to meet several such demands at once, leap to the next number that meets
//! each in turn until none of them moves it.

use super::bits::Masked;
use crate::int::Int;
use crate::steps::{OutOfSteps, Steps};
use crate::terms::Operation;

/// "These operations, applied in order, give a number in this range."
#[derive(Clone, Copy)]
pub(crate) struct Demand<'a> {
    pub operations: &'a [Operation],
    pub low: Int,
    pub high: Int,
}

impl Demand<'_> {
    /// The least number in `from..=to` that meets the demand.
    pub fn next(self, from: Int, to: Int, steps: &mut Steps) -> Result<Option<Int>, OutOfSteps> {
        steps.take(4)?;
        if from > to {
            return Ok(None);
        }
        let Some((&operation, operations)) = self.operations.split_first() else {
            return Ok(Some(from.max(self.low)).filter(|&next| next <= self.high.min(to)));
        };
        let rest = Demand { operations, ..self };
        let next = match operation {
            Operation::ShiftRight(bits) => {
                rest.next(from >> bits, to >> bits, steps)?.map(|n| from.max(n << bits))
            }
            Operation::Modulo(modulus) => rest.next_in_cycle(from, modulus, Int::ZERO, steps)?,
            Operation::Remainder(modulus) => {
                let mut next = None;
                if from.is_negative() {
                    let least = Int::ONE - Int::unsigned(modulus);
                    next = rest.next_in_cycle(from, modulus, least, steps)?.filter(|n| n.is_negative());
                }
                match next {
                    Some(_) => next,
                    None => rest.next_in_cycle(from.max(Int::ZERO), modulus, Int::ZERO, steps)?,
                }
            }
            Operation::And(mask) => rest.next_under_mask(from, mask, steps)?,
        };
        Ok(next.filter(|&next| next <= to))
    }

    /// The next number whose residue, counted up from `least`, meets the demand.
    fn next_in_cycle(
        self,
        from: Int,
        modulus: u128,
        least: Int,
        steps: &mut Steps,
    ) -> Result<Option<Int>, OutOfSteps> {
        let residue = least + Int::unsigned((from - least).rem_euclid(modulus));
        let greatest = least + Int::unsigned(modulus - 1);
        if let Some(next) = self.next(residue, greatest, steps)? {
            return Ok(Some(from - residue + next));
        }
        Ok(self.next(least, greatest, steps)?.map(|next| from - residue + Int::unsigned(modulus) + next))
    }

    /// A greater number first differs from `from` at some bit that it sets. The lowest such bit that works wins.
    fn next_under_mask(self, from: Int, mask: u128, steps: &mut Steps) -> Result<Option<Int>, OutOfSteps> {
        let image = from & Int::unsigned(mask);
        if self.next(image, image, steps)?.is_some() {
            return Ok(Some(from));
        }
        let width = 128 - mask.leading_zeros();
        for bit in 0..=width {
            if bit < width && (from >> bit) & Int::ONE == Int::ONE {
                continue;
            }
            let base = ((from >> bit) + Int::ONE) << bit;
            let fixed = base & Int::unsigned(mask);
            let free = mask & !u128::MAX.unbounded_shl(bit);
            let mut low_bits = Some(0);
            while let Some(bits) = low_bits {
                let wanted = fixed + Int::unsigned(bits);
                let Some(next) = self.next(wanted, fixed + Int::unsigned(free), steps)? else { break };
                if next == wanted {
                    return Ok(Some(base + Int::unsigned(bits)));
                }
                low_bits = (next - fixed).to_u128().and_then(|least| next_submask(least, free));
            }
        }
        Ok(None)
    }

    /// After how many numbers of one sign the demand repeats, if it does within 128 bits.
    pub fn period(self) -> Option<u128> {
        let mut scale = 1u128;
        for &operation in self.operations {
            match operation {
                Operation::ShiftRight(bits) => scale = scale.checked_mul(1 << bits)?,
                Operation::Remainder(modulus) | Operation::Modulo(modulus) => {
                    return scale.checked_mul(modulus);
                }
                Operation::And(mask) => {
                    return scale.checked_mul(mask.checked_add(1)?.checked_next_power_of_two()?);
                }
            }
        }
        None
    }

    /// What the demand says of the bits of numbers of one sign: all that it says if it only shifts and masks.
    pub(super) fn masked(self, negative: bool) -> Option<Masked> {
        if let Some(masked) = self.shifted_mask(negative) {
            return Some(masked);
        }
        let (mask, value) = self.fixed_bits();
        (mask != 0 && !self.operations.is_empty()).then_some(Masked { mask, low: value, high: value })
    }

    fn shifted_mask(self, negative: bool) -> Option<Masked> {
        let (mut mask, mut shift) = (!Int::ZERO, 0);
        for &operation in self.operations {
            let kept = match operation {
                Operation::ShiftRight(bits) => {
                    shift = Some(shift + bits).filter(|&shift| shift < 128)?;
                    !Int::ZERO
                }
                Operation::And(kept) => Int::unsigned(kept),
                Operation::Modulo(n) if n.is_power_of_two() => Int::unsigned(n - 1),
                Operation::Remainder(n) if n.is_power_of_two() && !negative => Int::unsigned(n - 1),
                _ => return None,
            };
            mask = mask & (kept << shift);
        }
        // The bits above the lowest 128 are copies of the sign, so a mask may reach them only if they are 0.
        let mask = if negative { mask.to_u128()? } else { mask.low_bits() };
        let (low, high) = (self.low.max(Int::ZERO), self.high.min(Int::unsigned(mask >> shift)));
        Some(if low <= high {
            Masked { mask, low: low.low_bits() << shift, high: high.low_bits() << shift }
        } else {
            Masked { mask: 0, low: 1, high: 1 }
        })
    }

    /// Bits that the demand fixes, and their values.
    fn fixed_bits(self) -> (u128, u128) {
        let differing = self.low.low_bits() ^ self.high.low_bits();
        let one_sign = self.low.is_negative() == self.high.is_negative();
        let mut known = if one_sign { u128::MAX.unbounded_shl(128 - differing.leading_zeros()) } else { 0 };
        let mut value = self.low.low_bits();
        for &operation in self.operations.iter().rev() {
            match operation {
                Operation::ShiftRight(bits) => (known, value) = (known << bits, value << bits),
                Operation::And(mask) => known &= mask,
                Operation::Remainder(n) | Operation::Modulo(n) => known &= (1 << n.trailing_zeros()) - 1,
            }
        }
        (known, value & known)
    }
}

/// The least number from `least` up whose bits are all in `mask`.
fn next_submask(least: u128, mask: u128) -> Option<u128> {
    let Some(stray) = (least & !mask).checked_ilog2() else { return Some(least) };
    let up_to_stray = u128::MAX >> (127 - stray);
    Some((least | up_to_stray | !mask).checked_add(1)? & mask)
}
