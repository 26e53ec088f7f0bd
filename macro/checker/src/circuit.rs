//! Integers whose bits are boolean functions, and arithmetic on them. Nothing here overflows.

use crate::diagram::{Bit, Diagrams, TooLarge};
use crate::int::Int;

/// Two's complement, from the lowest bit. The last is the sign, and repeats for ever.
#[derive(Clone)]
pub(crate) struct Bits(Vec<Bit>);

/// The bits that hold any integer of up to 128 bits and either sign.
pub(crate) const WIDEST: usize = 129;

impl Bits {
    fn trimmed(mut bits: Vec<Bit>) -> Bits {
        while bits.len() > 1 && bits[bits.len() - 1] == bits[bits.len() - 2] {
            bits.pop();
        }
        Bits(bits)
    }

    pub fn constant(mut number: Int) -> Bits {
        let mut bits = Vec::new();
        loop {
            let (half, is_odd) = (number >> 1, number.low_bits() & 1 == 1);
            bits.push(if is_odd { Bit::TRUE } else { Bit::FALSE });
            if half == number {
                return Bits(bits);
            }
            number = half;
        }
    }

    pub fn width(&self) -> usize {
        self.0.len()
    }

    fn at(&self, position: usize) -> Bit {
        self.0[if position < self.0.len() { position } else { self.0.len() - 1 }]
    }

    pub fn sign(&self) -> Bit {
        self.0[self.0.len() - 1]
    }

    pub fn shifted_left(&self, count: usize) -> Bits {
        Bits::trimmed([&vec![Bit::FALSE; count], &self.0[..]].concat())
    }

    pub fn shifted_right(&self, count: usize) -> Bits {
        Bits(self.0[count.min(self.width() - 1)..].to_vec())
    }

    /// The lowest `count` bits, and above them those of `upper`.
    pub fn below(&self, count: usize, upper: &Bits) -> Bits {
        let bit = |position: usize| if position < count { self.at(position) } else { upper.at(position) };
        Bits::trimmed((0..upper.width().max(count + 1)).map(bit).collect())
    }

    /// The lowest `count` bits, of which the last is a sign.
    pub fn signed(&self, count: usize) -> Bits {
        Bits::trimmed(self.0[..count.clamp(1, self.width())].to_vec())
    }
}

#[derive(Default)]
pub(crate) struct Circuit {
    pub diagrams: Diagrams,
    unknowns: u32,
}

type Gate = fn(&mut Diagrams, Bit, Bit) -> Result<Bit, TooLarge>;

impl Circuit {
    /// A new number. Bits of one weight are neighbours in the order, which keeps sums and comparisons small.
    pub fn unknown(&mut self, width: usize) -> Bits {
        self.unknowns += 1;
        let height = |position: usize| if position + 1 == width { 0 } else { 254 - position.min(253) as u32 };
        Bits(
            (0..width)
                .map(|position| self.diagrams.variable(height(position) << 24 | self.unknowns))
                .collect(),
        )
    }

    pub fn bitwise(&mut self, gate: Gate, left: &Bits, right: &Bits) -> Result<Bits, TooLarge> {
        let bits = (0..left.width().max(right.width()))
            .map(|at| gate(&mut self.diagrams, left.at(at), right.at(at)));
        bits.collect::<Result<_, _>>().map(Bits::trimmed)
    }

    pub fn choose(&mut self, test: Bit, then: &Bits, otherwise: &Bits) -> Result<Bits, TooLarge> {
        let width = then.width().max(otherwise.width());
        let bits = (0..width).map(|at| self.diagrams.choose(test, then.at(at), otherwise.at(at)));
        bits.collect::<Result<_, _>>().map(Bits::trimmed)
    }

    pub fn add(&mut self, left: &Bits, right: &Bits) -> Result<Bits, TooLarge> {
        let (mut sum, mut carry) = (Vec::new(), Bit::FALSE);
        for at in 0..=left.width().max(right.width()) {
            let differs = self.diagrams.xor(left.at(at), right.at(at))?;
            sum.push(self.diagrams.xor(differs, carry)?);
            carry = self.diagrams.choose(differs, carry, left.at(at))?;
        }
        Ok(Bits::trimmed(sum))
    }

    pub fn less(&mut self, left: &Bits, right: &Bits) -> Result<Bit, TooLarge> {
        let (width, mut is_less) = (left.width().max(right.width()), Bit::FALSE);
        for at in 0..width {
            let (own, other) =
                if at + 1 == width { (right.at(at), left.at(at)) } else { (left.at(at), right.at(at)) };
            let (if_set, if_clear) = (self.diagrams.and(other, is_less)?, self.diagrams.or(other, is_less)?);
            is_less = self.diagrams.choose(own, if_set, if_clear)?;
        }
        Ok(is_less)
    }

    pub fn within(&mut self, number: &Bits, low: Int, high: Int) -> Result<Bit, TooLarge> {
        let is_below = self.less(number, &Bits::constant(low))?;
        let is_not_above = self.less(number, &Bits::constant(high + Int::ONE))?;
        self.diagrams.choose(is_below, Bit::FALSE, is_not_above)
    }

    /// Whether `dividend` is `quotient * divisor + remainder`.
    pub fn is_division(
        &mut self,
        [dividend, quotient, remainder]: [&Bits; 3],
        divisor: u128,
    ) -> Result<Bit, TooLarge> {
        let mut total = remainder.clone();
        for position in (0..128).filter(|position| divisor >> position & 1 == 1) {
            total = self.add(&total, &quotient.shifted_left(position))?;
        }
        let mut are_equal = Bit::TRUE;
        for at in 0..total.width().max(dividend.width()) {
            let differs = self.diagrams.xor(dividend.at(at), total.at(at))?;
            are_equal = self.diagrams.choose(differs, Bit::FALSE, are_equal)?;
        }
        Ok(are_equal)
    }

    /// The least or greatest value that the number has where `given` holds, which it must somewhere.
    pub fn extreme(&mut self, number: &Bits, mut given: Bit, end: End) -> Result<Int, TooLarge> {
        let mut value = Int::ZERO;
        for at in (0..number.width()).rev() {
            let is_sign = at + 1 == number.width();
            let set = self.diagrams.and(number.at(at), given)?;
            let is_set = if is_sign == (end == End::Least) { set != Bit::FALSE } else { set == given };
            given = if is_set { set } else { self.diagrams.choose(number.at(at), Bit::FALSE, given)? };
            let digit = Int::from(u32::from(is_set));
            value = if is_sign { -digit } else { value << 1 | digit };
        }
        Ok(value)
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum End {
    Least,
    Greatest,
}
