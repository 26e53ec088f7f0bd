//! The bits of derived integers, as the checker's words.
//!
//! `&`, `|`, `>>` and `min` give the same number at any width. `<<`, `+`, `-`, `!` and casts wrap, so each has
//! several definitions, from the one that knows the type exactly to the one that knows only its literals.

use super::class::Class;
use super::derivation::{Derivation, Operand};
use super::doubts::Doubt;
use super::line::{Integers, Line, Number};
use super::spots::{SpotId, Step, TypeSource};
use super::state::Model;
use crate::syntax::{Computation, Operator};
use crate::types::IntegerType;
use pmatch_checker::{Cond, Formula, Int, Operation, Word};

impl Model<'_, '_> {
    /// Whether anything is beyond chains of operations on one number, which the checker settles more cheaply.
    pub(super) fn has_words(&self) -> bool {
        let keeps_sign = |spot: SpotId| matches!(self.spots.parent(spot), Some((_, Step::Compute(Operation::And(mask)))) if mask.leading_zeros() == 0);
        !self.derived.all.is_empty() || !self.derived.copies.is_empty() || self.spots.ids().any(keeps_sign)
    }

    pub(super) fn define_words(&mut self) {
        // An operand is older than its result.
        for spot in self.spots.ids() {
            if let Some((source, &Step::Compute(operation))) = self.spots.parent(spot) {
                let (word, usual) = (self.operation_word(source, operation), !self.is_unusual(source));
                self.define(spot, word, usual);
            } else if let Some(derivation) = self.derived.all.get(&spot).cloned() {
                if derivation.converts() {
                    self.define_conversion(spot, &derivation)
                } else {
                    self.define_result(spot, &derivation)
                }
            }
        }
        for (spot, source, when) in self.derived.copies.clone() {
            let class =
                |spot: SpotId| self.spots[spot].number.as_ref().and_then(|number| number.line.class());
            if matches!(class(spot), Some(Class::Integer | Class::Char)) && class(spot) == class(source) {
                let word = self.word_of(Operand::Spot(source));
                self.define(spot, word, when);
            }
        }
    }

    fn define(&mut self, spot: SpotId, word: Word, when: Cond) {
        let place = self.number(spot, Line::Undecided).place;
        self.problem.define(place, word, when);
    }

    fn word_of(&mut self, operand: Operand) -> Word {
        let formula = match operand {
            Operand::Spot(spot) => Formula::Number(self.number(spot, Line::Undecided).place),
            Operand::Constant(number) => Formula::Constant(number),
        };
        self.problem.word(formula)
    }

    fn operation_word(&mut self, source: SpotId, operation: Operation) -> Word {
        let source = self.word_of(Operand::Spot(source));
        let formula = match operation {
            Operation::And(mask) => {
                Formula::And(source, self.word_of(Operand::Constant(Int::signed(mask.cast_signed()))))
            }
            Operation::ShiftRight(count) => Formula::ShiftRight(source, count),
            Operation::Remainder(divisor) => Formula::Remainder(source, divisor),
            Operation::Modulo(divisor) => Formula::Modulo(source, divisor),
        };
        self.problem.word(formula)
    }

    fn define_result(&mut self, spot: SpotId, derivation: &Derivation) {
        if !derivation.spots().chain([spot]).all(|spot| self.has_integer_line(spot)) {
            return;
        }
        // No audit says that a length holds the literals.
        let is_length =
            |spot: SpotId| matches!(self.spots[spot].number, Some(Number { line: Line::Length, .. }));
        if derivation.spots().any(is_length)
            && self.integers_mut(spot).is_some_and(|it| it.known_type().is_none())
        {
            return;
        }
        let doubts: Vec<Cond> = derivation.spots().map(|operand| self.is_unusual(operand)).collect();
        let (mut is_unusual, typed) = (self.problem.any(&doubts), self.typed(spot));
        // A trait of the user's own may have a `signum`, which the audit looks for along with this class.
        if derivation.computation == Computation::Signum {
            self.spots[typed].methods.push("signum");
            let is_other = self.not_in_class(typed, Class::Scalar);
            is_unusual = self.problem.any(&[is_unusual, is_other]);
        }
        let is_method =
            matches!(derivation.computation, Computation::Min | Computation::Max | Computation::Clamp);
        let is_given = |spot: &SpotId| {
            is_method
                && !self.is_derived(*spot)
                && !matches!(self.spots.parent(*spot), Some((_, Step::Length)))
        };
        if let Some(receiver) = derivation.spots().next().filter(is_given) {
            let is_guard = self.not_in_class(receiver, Class::Scalar);
            is_unusual = self.problem.any(&[is_unusual, is_guard]);
        }
        self.derived.unusual.insert(spot, is_unusual);
        if let Some(&own) = self.doubts.classes.get(&(spot, Class::Integer)) {
            self.problem.imply(own, is_unusual);
        }
        match self.unlimited(derivation) {
            Some((word, Overflow::Never)) => self.define(spot, word, !is_unusual),
            Some((word, Overflow::Wraps)) => self.define_wrapped(spot, word, !is_unusual),
            None => {}
        }
    }

    /// The result on integers of unlimited width.
    fn unlimited(
        &mut self,
        Derivation { computation, operands, .. }: &Derivation,
    ) -> Option<(Word, Overflow)> {
        let words: Vec<Word> = operands.iter().map(|operand| self.word_of(*operand)).collect();
        let constant =
            if let Some(&Operand::Constant(number)) = operands.get(1) { Some(number) } else { None };
        // `!3` is taken as -4, which an unsigned type wraps.
        let is_inverted =
            operands.iter().any(|it| matches!(it, Operand::Constant(number) if number.is_negative()));
        let bitwise = if is_inverted { Overflow::Wraps } else { Overflow::Never };
        let (formula, overflow) = match *computation {
            Computation::Operator(Operator::And) => (Formula::And(words[0], words[1]), Overflow::Never),
            Computation::Operator(Operator::Or) => (Formula::Or(words[0], words[1]), bitwise),
            Computation::Operator(Operator::Xor) => (Formula::Xor(words[0], words[1]), bitwise),
            Computation::Operator(Operator::Add) => (Formula::Add(words[0], words[1]), Overflow::Wraps),
            Computation::Operator(Operator::Subtract) => {
                (Formula::Add(words[0], self.negated(words[1])), Overflow::Wraps)
            }
            Computation::Operator(Operator::ShiftLeft) => {
                (Formula::ShiftLeft(words[0], constant?.to_u32()?), Overflow::Wraps)
            }
            Computation::Operator(Operator::Divide) => {
                let divisor = constant?.max(-constant?).to_u128().filter(|divisor| *divisor > 0)?;
                let quotient = self.problem.word(Formula::Quotient(words[0], divisor));
                return Some(if constant?.is_negative() {
                    (self.negated(quotient), Overflow::Wraps)
                } else {
                    (quotient, Overflow::Never)
                });
            }
            Computation::Not => {
                (Formula::Xor(words[0], self.word_of(Operand::Constant(-Int::ONE))), Overflow::Wraps)
            }
            Computation::Min => (Formula::Min(words[0], words[1]), Overflow::Never),
            Computation::Max => (Formula::Max(words[0], words[1]), Overflow::Never),
            Computation::Clamp => {
                (Formula::Min(self.problem.word(Formula::Max(words[0], words[1])), words[2]), Overflow::Never)
            }
            Computation::Signum => {
                let [least, greatest] = [-Int::ONE, Int::ONE].map(|end| self.word_of(Operand::Constant(end)));
                (Formula::Min(self.problem.word(Formula::Max(words[0], least)), greatest), Overflow::Never)
            }
            Computation::Operator(_) | Computation::RemEuclid | Computation::Cast | Computation::From => {
                return None;
            }
        };
        Some((self.problem.word(formula), overflow))
    }

    fn negated(&mut self, word: Word) -> Word {
        let [ones, one] = [-Int::ONE, Int::ONE].map(|number| self.word_of(Operand::Constant(number)));
        let inverted = self.problem.word(Formula::Xor(word, ones));
        self.problem.word(Formula::Add(inverted, one))
    }

    fn define_conversion(&mut self, spot: SpotId, derivation: &Derivation) {
        let class = |spot: SpotId| self.spots[spot].number.as_ref().and_then(|number| number.line.class());
        let Some(source) = derivation.spots().next() else { return };
        let (to, is_unusual) = match (class(spot), class(source)) {
            (Some(to), Some(Class::Integer)) => (to, self.is_unusual(source)),
            (Some(to @ Class::Integer), Some(Class::Char)) => (to, self.not_in_class(source, Class::Char)),
            _ => return,
        };
        let (word, is_other) = (self.word_of(Operand::Spot(source)), self.not_in_class(spot, to));
        let usual = self.problem.all(&[!is_unusual, !is_other]);
        match to {
            Class::Integer => self.define_wrapped(spot, word, usual),
            Class::Char => {
                let byte = self.problem.word(Formula::WrapUnsigned(word, 8));
                self.define(spot, byte, usual);
            }
            _ => {}
        }
    }

    /// The spot that a result has its type from.
    fn typed(&self, mut spot: SpotId) -> SpotId {
        loop {
            spot = self.source_of(spot).0;
            match self.derived.all.get(&spot).filter(|it| !it.converts()).and_then(|it| it.spots().next()) {
                Some(operand) => spot = operand,
                None => return spot,
            }
        }
    }

    /// The type of a conversion to a primitive whose width is the same on every target.
    pub(super) fn fixed_type(&self, spot: SpotId) -> Option<IntegerType> {
        let Some(TypeSource::Primitive(name)) = self.spots[spot].type_source else { return None };
        IntegerType::named(name.name()).filter(|_| !name.name().ends_with("size"))
    }

    fn define_wrapped(&mut self, spot: SpotId, word: Word, usual: Cond) {
        let typed = self.typed(spot);
        let Some(integers) = self.integers_mut(spot).copied() else { return };
        let exactly = |ty: IntegerType| {
            if ty.signed { Formula::WrapSigned(word, ty.bits) } else { Formula::WrapUnsigned(word, ty.bits) }
        };
        let mut definitions: Vec<(Formula, Cond)> = Vec::new();
        if let Some(ty) = self.fixed_type(typed) {
            definitions.push((exactly(ty), Cond::FALSE));
        } else {
            let ty = integers.known_type();
            definitions.extend(
                ty.map(|ty| (exactly(ty), self.not_in_class(typed, Class::Exactly(ty.magnitude_bits())))),
            );
            // No audit confirms that the type is signed.
            let (least, greatest) = (Int::ZERO, Integers { ty: None, ..integers }.certain().1);
            // A `usize` is taken for 64 bits wide, and may have fewer.
            for bits in [63, 31, 15]
                .into_iter()
                .filter(|&bits| ty.is_none_or(|ty| ty.bits == 64) && Int::ONE << bits > greatest + Int::ONE)
            {
                let is_narrower = self.not_in_class(typed, Class::Holds(bits));
                self.doubts.distrust(&Doubt::Class(typed, Class::Holds(bits)));
                definitions
                    .push((Formula::WrapSomehow(word, least, (Int::ONE << bits) - Int::ONE), is_narrower));
            }
            definitions.push((Formula::WrapSomehow(word, least, greatest), Cond::FALSE));
        }
        for (formula, doubted) in definitions {
            let (wrapped, when) = (self.problem.word(formula), self.problem.all(&[usual, !doubted]));
            self.define(spot, wrapped, when);
        }
    }
}

#[derive(Clone, Copy)]
enum Overflow {
    Never,
    Wraps,
}
