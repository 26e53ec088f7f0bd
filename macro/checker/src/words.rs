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
}

#[derive(Default)]
pub(crate) struct Values {
    pub circuit: Circuit,
    list: Vec<Value>,
    of_places: BTreeMap<Place, ValueId>,
    of_words: BTreeMap<(Word, Vec<ValueId>), ValueId>,
    /// Whether each rounds down, its operand and divisor, and then its quotient, remainder and tie.
    divisions: BTreeMap<(bool, ValueId, u128), (Bits, Bits, Bit)>,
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

    pub fn unknown(&mut self) -> ValueId {
        self.circuit.diagrams.begin();
        let bits = self.circuit.unknown(WIDEST);
        self.add(Value { bits, ties: Bit::TRUE })
    }

    /// That of a place with no definition.
    pub fn of_place(&mut self, place: Place) -> ValueId {
        let value = self.of_places.get(&place).copied().unwrap_or_else(|| self.unknown());
        *self.of_places.entry(place).or_insert(value)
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
            Err(TooLarge) => self.unknown(),
        };
        *self.of_words.entry(key).or_insert(value)
    }

    /// When the value is in the range, or `TRUE` if that is too large to work out.
    pub fn within(&mut self, value: ValueId, (low, high): (Int, Int)) -> Bit {
        let (circuit, Value { bits, ties }) = (&mut self.circuit, &self.list[value]);
        *self.ranges.entry((value, low, high)).or_insert_with(|| {
            circuit.diagrams.begin();
            let is_within = circuit.within(bits, low, high).unwrap_or(Bit::TRUE);
            circuit.diagrams.and(is_within, *ties).unwrap_or(is_within)
        })
    }

    fn work_out(&mut self, formula: Formula, operands: &[ValueId]) -> Result<Value, TooLarge> {
        let zero = Bits::constant(Int::ZERO);
        let [left, right] = [0, 1].map(|index| operands.get(index).map_or(zero.clone(), |id| self.bits(*id)));
        let (circuit, mut ties) = (&mut self.circuit, Bit::TRUE);
        for &operand in operands {
            ties = circuit.diagrams.and(ties, self.list[operand].ties)?;
        }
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
                let (fits, upper) = (circuit.within(&left, least, greatest)?, circuit.unknown(WIDEST));
                let kept = Bits::constant(greatest).width() - usize::from(!least.is_negative());
                circuit.choose(fits, &left, &left.below(kept, &upper))?
            }
            Formula::Quotient(_, divisor) | Formula::Remainder(_, divisor) | Formula::Modulo(_, divisor) => {
                let (quotient, remainder, tie) =
                    self.divide(matches!(formula, Formula::Modulo(..)), operands[0], divisor)?;
                ties = self.circuit.diagrams.and(ties, tie)?;
                if matches!(formula, Formula::Quotient(..)) { quotient } else { remainder }
            }
        };
        Ok(Value { bits, ties })
    }

    /// The results are new unknowns, tied to the operand by a product, which is far smaller than long division.
    fn divide(
        &mut self,
        rounds_down: bool,
        operand: ValueId,
        divisor: u128,
    ) -> Result<(Bits, Bits, Bit), TooLarge> {
        if let Some(known) = self.divisions.get(&(rounds_down, operand, divisor)) {
            return Ok(known.clone());
        }
        let (dividend, circuit, top) =
            (self.bits(operand), &mut self.circuit, Int::unsigned(divisor) - Int::ONE);
        if dividend.width() > 2 * WIDEST - 8 {
            return Err(TooLarge);
        }
        let quotient = circuit.unknown(dividend.width());
        let remainder = circuit.unknown(Bits::constant(top).width());
        let (upwards, downwards) =
            (circuit.within(&remainder, Int::ZERO, top)?, circuit.within(&remainder, -top, Int::ZERO)?);
        let bounds = if rounds_down {
            upwards
        } else {
            circuit.diagrams.choose(dividend.sign(), downwards, upwards)?
        };
        let is_tied =
            divisor.count_ones() == 1 || divisor <= LARGEST_TIED_DIVISOR || dividend.width() <= NARROW;
        let product = is_tied.then(|| circuit.is_division([&dividend, &quotient, &remainder], divisor));
        let tie =
            product.and_then(|product| circuit.diagrams.and(product.ok()?, bounds).ok()).unwrap_or(bounds);
        circuit.diagrams.begin();
        Ok(self
            .divisions
            .entry((rounds_down, operand, divisor))
            .or_insert((quotient, remainder, tie))
            .clone())
    }
}

/// The product's size grows with the square of the divisor. Past these, only the remainder's range is known.
const LARGEST_TIED_DIVISOR: u128 = 128;
const NARROW: usize = 17;
