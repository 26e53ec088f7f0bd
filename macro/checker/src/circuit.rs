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

/// Far fewer than a variable's number has room for.
const UNKNOWN_LIMIT: u32 = 1 << 13;

type Gate = fn(&mut Diagrams, Bit, Bit) -> Result<Bit, TooLarge>;

impl Circuit {
    /// Whether all the work allowed has been done, so that nothing more is to be asked.
    pub fn is_spent(&self) -> bool {
        self.diagrams.is_spent() || self.unknowns > UNKNOWN_LIMIT
    }

    /// A new number. Bits of one weight are neighbours in the order, which keeps sums and comparisons small. Its
    /// lowest bit stands beside those of weight `shift`.
    pub fn unknown(&mut self, width: usize, shift: i64) -> Bits {
        self.unknowns += 1;
        let (first, lowest) = (self.unknowns, shift.clamp(-256, 256) + 256);

        let depth =
            |position: usize| if position + 1 == width { 0 } else { 4000 - lowest as u32 - position as u32 };
        Bits((0..width).map(|position| self.diagrams.variable(depth(position) << 20 | first)).collect())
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
        let (is_below, is_not_above) = (self.is_below(number, low)?, self.is_below(number, high + Int::ONE)?);
        self.diagrams.choose(is_below, Bit::FALSE, is_not_above)
    }

    /// The same as `less` with a constant, in a third of the steps or none.
    fn is_below(&mut self, number: &Bits, bound: Int) -> Result<Bit, TooLarge> {
        let sign = number.width() - 1;
        if sign >= WIDEST {
            return self.less(number, &Bits::constant(bound));
        }
        let half = Int::ONE << sign as u32;
        if bound <= -half || bound >= half {
            return Ok(if bound >= half { Bit::TRUE } else { Bit::FALSE });
        }
        let (digits, mut is_less) = (bound.low_bits(), Bit::FALSE);
        for at in digits.trailing_zeros() as usize..sign {
            let (if_set, if_clear) =
                if digits >> at & 1 == 1 { (is_less, Bit::TRUE) } else { (Bit::FALSE, is_less) };
            is_less = self.diagrams.choose(number.0[at], if_set, if_clear)?;
        }
        let (if_negative, otherwise) =
            if bound.is_negative() { (is_less, Bit::FALSE) } else { (Bit::TRUE, is_less) };
        self.diagrams.choose(number.sign(), if_negative, otherwise)
    }

    /// Whether `dividend` is `quotient * divisor + remainder`, with a remainder that is not negative. This is long
    /// division as an automaton, built from the lowest bit: for each remainder so far, whether the rest comes out.
    pub fn is_division(
        &mut self,
        [dividend, quotient, remainder]: [&Bits; 3],
        divisor: u32,
    ) -> Result<Bit, TooLarge> {
        let ends = (0..divisor).map(Int::from).map(|state| self.within(remainder, state, state));
        let mut rest: Vec<Bit> = ends.collect::<Result<_, _>>()?;
        let (divisor, diagrams) = (divisor as usize, &mut self.diagrams);
        for at in 0..dividend.width() - 1 {
            let mut after = Vec::with_capacity(2 * divisor);
            for value in 0..2 * divisor {
                let (if_set, if_clear) = if value < divisor {
                    (Bit::FALSE, rest[value])
                } else {
                    (rest[value - divisor], Bit::FALSE)
                };
                after.push(diagrams.choose(quotient.at(at), if_set, if_clear)?);
            }
            let before = after.chunks(2).map(|pair| diagrams.choose(dividend.at(at), pair[1], pair[0]));
            rest = before.collect::<Result<_, _>>()?;
        }
        let if_negative = diagrams.and(quotient.sign(), rest[divisor - 1])?;
        let otherwise = diagrams.choose(quotient.sign(), Bit::FALSE, rest[0])?;
        diagrams.choose(dividend.sign(), if_negative, otherwise)
    }

    /// The least or greatest value that the number has where `given` holds, which it must somewhere.
    pub fn extreme(&mut self, number: &Bits, mut given: Bit, end: End) -> Result<Int, TooLarge> {
        let mut value = Int::ZERO;
        // Most numbers are far narrower than they could be.
        let mut narrow = None;
        for width in [9, 17, 33, 65].into_iter().filter(|width| *width < number.width()) {
            let half = Int::ONE << (width as u32 - 1);
            let fits = self.within(number, -half, half - Int::ONE)?;
            if self.diagrams.and(given, fits)? == given {
                narrow = Some(number.signed(width));
                break;
            }
        }
        let number = narrow.as_ref().unwrap_or(number);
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
