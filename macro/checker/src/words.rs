//! Integer expressions over places, and their bits.

use crate::circuit::{Bits, Circuit, WIDEST};
use crate::cond::Place;
use crate::diagram::{Bit, Diagrams, TooLarge};
use crate::int::Int;
use std::cell::RefCell;
use std::collections::BTreeMap;

/// An integer expression, made by [`Problem::word`](crate::Problem::word).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Word(pub(crate) u32);

/// How a [`Word`] is made. Integers are two's complement and of unlimited width, so only `Wrap` loses bits.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Formula {
    /// The number at a place, whose domain lies within `i128::MIN..=u128::MAX`.
    Number(Place),
    /// A constant.
    Constant(Int),
    /// `&`.
    And(Word, Word),
    /// `|`.
    Or(Word, Word),
    /// `^`.
    Xor(Word, Word),
    /// `+`.
    Add(Word, Word),
    /// The lesser.
    Min(Word, Word),
    /// The greater.
    Max(Word, Word),
    /// `<<`.
    ShiftLeft(Word, u32),
    /// `>>`, which keeps the sign.
    ShiftRight(Word, u32),
    /// `/`, which rounds towards zero. The divisor is not zero.
    Quotient(Word, u128),
    /// `%`, which has the sign of its operand. The divisor is not zero.
    Remainder(Word, u128),
    /// `rem_euclid`. The divisor is not zero.
    Modulo(Word, u128),
    /// The word as an unsigned integer of so many bits holds it.
    WrapUnsigned(Word, u32),
    /// The word as a signed integer of so many bits holds it.
    WrapSigned(Word, u32),
    /// The word as some integer type holds it, of which it is known only that it has these two values.
    WrapSomehow(Word, Int, Int),
}

impl Formula {
    pub(crate) fn operands(self) -> Vec<Word> {
        use Formula::*;
        match self {
            Number(_) | Constant(_) => Vec::new(),
            And(left, right) | Or(left, right) | Xor(left, right) | Add(left, right) => vec![left, right],
            Min(left, right) | Max(left, right) => vec![left, right],
            ShiftLeft(only, _) | ShiftRight(only, _) | WrapUnsigned(only, _) | WrapSigned(only, _) => {
                vec![only]
            }
            Quotient(only, _) | Remainder(only, _) | Modulo(only, _) | WrapSomehow(only, ..) => vec![only],
        }
    }
}

#[derive(Default)]
pub(crate) struct Words {
    pub formulas: Vec<Formula>,
    /// For each place in a word or defined by one, its definitions, each with its switch.
    pub places: BTreeMap<Place, Vec<(Place, Word)>>,
    /// Kept from one question to the next.
    pub values: RefCell<Values>,
}

/// A word's bits, by their index among all that have been worked out.
pub(crate) type ValueId = usize;

struct Value {
    bits: Bits,
    /// What ties the unknowns of its divisions to their operands.
    ties: Bit,
    /// By how much it has been shifted right, which tells where its bits stand in the order.
    shift: i64,
    /// The dividend and divisor, if it is a quotient. A range of it is a range of the dividend.
    quotient_of: Option<(ValueId, u128)>,
}

#[derive(Default)]
pub(crate) struct Values {
    pub circuit: Circuit,
    list: Vec<Value>,
    of_places: BTreeMap<(Place, usize), ValueId>,
    of_words: BTreeMap<(Word, Vec<ValueId>), ValueId>,
    /// By its operand and divisor, the quotient rounded down, the remainder and their tie.
    divisions: BTreeMap<(ValueId, u128), (Bits, Bits, Bit)>,
    ranges: BTreeMap<(ValueId, Int, Int), Bit>,
}

impl Values {
    pub fn bits(&self, value: ValueId) -> Bits {
        self.list[value].bits.clone()
    }

    fn add(&mut self, value: Value) -> ValueId {
        self.list.push(value);
        self.list.len() - 1
    }

    pub fn unknown(&mut self, width: usize) -> ValueId {
        self.circuit.diagrams.begin();
        let bits = self.circuit.unknown(width, 0);
        self.add(Value { bits, ties: Bit::TRUE, shift: 0, quotient_of: None })
    }

    /// That of a place with no definition.
    pub fn of_place(&mut self, place: Place, width: usize) -> ValueId {
        let value = self.of_places.get(&(place, width)).copied().unwrap_or_else(|| self.unknown(width));
        *self.of_places.entry((place, width)).or_insert(value)
    }

    /// What is too large to work out may be any number.
    pub fn of_word(&mut self, word: Word, formula: Formula, operands: Vec<ValueId>) -> ValueId {
        let key = (word, operands);
        if let Some(&value) = self.of_words.get(&key) {
            return value;
        }
        self.circuit.diagrams.begin();
        let value = match self.work_out(formula, &key.1) {
            Ok(value) => self.add(value),
            Err(TooLarge) => self.unknown(self.width_bound(formula, &key.1)),
        };
        *self.of_words.entry(key).or_insert(value)
    }

    /// When the value is in the range, or `TRUE` if that is too large to work out.
    pub fn within(&mut self, value: ValueId, (low, high): (Int, Int)) -> Bit {
        if let Some((dividend, divisor)) = self.list[value].quotient_of {
            let least = |quotient: Int| match quotient > Int::ZERO {
                true => product(quotient, divisor),
                false => Int::ONE - product(Int::ONE - quotient, divisor),
            };
            return self.within(dividend, (least(low), least(high + Int::ONE) - Int::ONE));
        }
        let (circuit, Value { bits, ties, .. }) = (&mut self.circuit, &self.list[value]);
        *self.ranges.entry((value, low, high)).or_insert_with(|| {
            circuit.diagrams.begin();
            let is_within = circuit.within(bits, low, high).unwrap_or(Bit::TRUE);
            circuit.diagrams.and(is_within, *ties).unwrap_or(is_within)
        })
    }

    /// Bits enough for any result.
    fn width_bound(&self, formula: Formula, operands: &[ValueId]) -> usize {
        let widest = operands.iter().map(|operand| self.list[*operand].bits.width()).max().unwrap_or(0);
        if let Formula::ShiftLeft(_, count) = formula {
            widest + count as usize
        } else {
            WIDEST.max(widest + 1)
        }
    }

    fn work_out(&mut self, formula: Formula, operands: &[ValueId]) -> Result<Value, TooLarge> {
        let zero = Bits::constant(Int::ZERO);
        let [left, right] = [0, 1].map(|index| operands.get(index).map_or(zero.clone(), |id| self.bits(*id)));
        let (circuit, mut ties) = (&mut self.circuit, Bit::TRUE);
        for &operand in operands {
            ties = circuit.diagrams.and(ties, self.list[operand].ties)?;
        }
        let own_shift = match formula {
            Formula::ShiftRight(_, count) => i64::from(count),
            Formula::ShiftLeft(_, count) => -i64::from(count),
            _ => 0,
        };
        let (shift, mut quotient_of) =
            (operands.first().map_or(0, |first| self.list[*first].shift) + own_shift, None);
        let bits = match formula {
            Formula::Number(_) => left,
            Formula::Constant(number) => Bits::constant(number),
            Formula::And(..) => circuit.bitwise(Diagrams::and, &left, &right)?,
            Formula::Or(..) => circuit.bitwise(Diagrams::or, &left, &right)?,
            Formula::Xor(..) => circuit.bitwise(Diagrams::xor, &left, &right)?,
            Formula::Add(..) => circuit.add(&left, &right)?,
            Formula::Min(..) => {
                circuit.less(&left, &right).and_then(|less| circuit.choose(less, &left, &right))?
            }
            Formula::Max(..) => {
                circuit.less(&left, &right).and_then(|less| circuit.choose(less, &right, &left))?
            }
            Formula::ShiftLeft(_, count) => left.shifted_left(count as usize),
            Formula::ShiftRight(_, count) => left.shifted_right(count as usize),
            Formula::WrapUnsigned(_, count) => left.below(count as usize, &zero),
            Formula::WrapSigned(_, count) => left.signed(count as usize),
            Formula::WrapSomehow(_, least, greatest) => {
                let (fits, upper) = (circuit.within(&left, least, greatest)?, circuit.unknown(WIDEST, shift));
                let kept = Bits::constant(greatest).width() - usize::from(!least.is_negative());
                circuit.choose(fits, &left, &left.below(kept, &upper))?
            }
            Formula::Quotient(_, divisor) | Formula::Remainder(_, divisor) | Formula::Modulo(_, divisor) => {
                let (quotient, remainder, tie) = self.divide(operands[0], divisor)?;
                let circuit = &mut self.circuit;
                let is_inexact = circuit.less(&zero, &remainder)?;
                let rounds_up = circuit.diagrams.and(left.sign(), is_inexact)?;
                ties = circuit.diagrams.and(ties, tie)?;
                let (rounded_down, correction) = match formula {
                    Formula::Quotient(..) => (quotient, Int::ONE),
                    Formula::Remainder(..) => (remainder, -Int::unsigned(divisor)),
                    _ => (remainder, Int::ZERO),
                };
                quotient_of = matches!(formula, Formula::Quotient(..))
                    .then(|| (operands[0], divisor))
                    .filter(|_| left.width() <= WIDEST);
                let correction = circuit.choose(rounds_up, &Bits::constant(correction), &zero)?;
                circuit.add(&rounded_down, &correction)?
            }
        };
        Ok(Value { bits, ties, shift, quotient_of })
    }

    /// The results are new unknowns, tied to the operand, as each of their bits would depend on all of its.
    fn divide(&mut self, operand: ValueId, divisor: u128) -> Result<(Bits, Bits, Bit), TooLarge> {
        let (dividend, zero) = (self.bits(operand), Bits::constant(Int::ZERO));
        if let Some(known) = self.divisions.get(&(operand, divisor)) {
            return Ok(known.clone());
        } else if divisor.is_power_of_two() {
            let count = divisor.ilog2() as usize;
            return Ok((dividend.shifted_right(count), dividend.below(count, &zero), Bit::TRUE));
        } else if dividend.width() > 2 * WIDEST {
            return Err(TooLarge);
        }
        let (circuit, top) = (&mut self.circuit, Int::unsigned(divisor) - Int::ONE);
        let quotient = circuit.unknown(dividend.width(), self.list[operand].shift);
        let width = Bits::constant(top).width();
        let remainder = circuit.unknown(width, i64::MIN).below(width - 1, &zero);
        let bounds = circuit.within(&remainder, Int::ZERO, top)?;
        let small = u32::try_from(divisor)
            .ok()
            .filter(|divisor| *divisor as usize <= DIVISION_LIMIT / dividend.width());
        let tie =
            small.and_then(|divisor| circuit.is_division([&dividend, &quotient, &remainder], divisor).ok());
        circuit.diagrams.begin();
        Ok(self
            .divisions
            .entry((operand, divisor))
            .or_insert((quotient, remainder, tie.unwrap_or(bounds)))
            .clone())
    }
}

/// The greatest product of a divisor and a width that is worked out. Past it, only the results' ranges are known.
const DIVISION_LIMIT: usize = 16_384;

/// Of two positive numbers. It stops at one that is beyond every place.
fn product(first: Int, second: u128) -> Int {
    first.to_u128().and_then(|first| first.checked_mul(second)).map_or(Int::ONE << 130, Int::unsigned)
}
