//! Spots that are computed from others, by `%`, `&`, `>>` or `rem_euclid` with a constant.

use super::class::Class;
use super::line::{Integers, LEAST, Line};
use super::spots::{SpotId, Step};
use super::state::Model;
use crate::types::{Type, Value};
use pmatch_checker::{Cond, Int, Operation};

impl Model<'_, '_> {
    /// The spot that holds `source` after an operation with `constant`.
    pub fn computed(&mut self, source: SpotId, operation: Operation, constant: &Value) -> Option<SpotId> {
        let line = &mut self.number(source, Line::integer(None)).line;
        match operation {
            Operation::ShiftRight(count) => line.number_of(&Value::shifted_by(count)?)?,
            _ => line.number_of(constant)?,
        };
        let is_length = matches!(line, Line::Length);
        line.class().filter(|class| *class == Class::Integer)?;
        let result = self.child(source, Step::Compute(operation), Cond::TRUE, |_| Type::Unknown);
        self.number(result, if is_length { Line::Length } else { Line::integer(None) });
        Some(result)
    }

    /// The spot that a computed one starts from, and the operations on the way.
    pub(super) fn source_of(&self, mut spot: SpotId) -> (SpotId, Vec<Operation>) {
        let mut operations = Vec::new();
        while let Some((source, Step::Compute(operation))) = self.spots.parent(spot) {
            operations.insert(0, *operation);
            spot = source;
        }
        (spot, operations)
    }

    pub(super) fn tie_to_source(&mut self, spot: SpotId, has_words: bool) {
        let (source, operations) = self.source_of(spot);
        if source == spot {
            return;
        }
        // All these operations give the type that they take, so the literals on a result fit its source.
        if let Some((result, source)) = self.integers_mut(spot).copied().zip(self.integers_mut(source)) {
            *source = Integers { has_dependants: true, ..source.with(result) };
        }
        if !self.spots[spot].constants.is_empty() {
            self.cut_at_results(spot, operations[operations.len() - 1]);
        }
        // Words settle all but large divisors.
        if has_words && operations.iter().all(|it| matches!(it, Operation::And(_) | Operation::ShiftRight(_)))
        {
            return;
        }
        let overloaded = self.is_unusual(source);
        let places = [spot, source].map(|spot| self.number(spot, Line::Undecided).place);
        let is_negative = if self.has_inverted_mask(source) {
            self.problem.within(places[1], LEAST, -Int::ONE)
        } else {
            Cond::FALSE
        };
        let is_exact = self.problem.all(&[!overloaded, !is_negative]);
        self.problem.compute(places[0], places[1], operations, is_exact);
    }

    /// Parts the values that the operation can give from the others, which constants then need not cover.
    fn cut_at_results(&mut self, spot: SpotId, operation: Operation) {
        let place = self.number(spot, Line::Undecided).place;
        match operation {
            Operation::And(mask) if mask.count_ones() <= 8 => {
                let results = std::iter::successors(Some(mask), |bits| Some(bits.checked_sub(1)? & mask));
                results.map(Int::unsigned).for_each(|result| _ = self.problem.within(place, result, result));
            }
            Operation::And(mask) => _ = self.problem.within(place, Int::ZERO, Int::unsigned(mask)),
            Operation::Remainder(divisor) | Operation::Modulo(divisor) => {
                self.problem.within(place, Int::ZERO, Int::unsigned(divisor - 1));
            }
            Operation::ShiftRight(_) => {}
        }
    }

    /// Such a mask keeps the sign, which the checker's `And` does not.
    fn has_inverted_mask(&self, spot: SpotId) -> bool {
        self.spots[spot].children.iter().any(|(step, result)| match step {
            Step::Compute(Operation::And(mask)) if mask.leading_zeros() == 0 => true,
            Step::Compute(_) => self.has_inverted_mask(*result),
            _ => false,
        })
    }
}
