//! Spots that are worked out from others, as `(a << 2) | b` is, and spots that are the same value.
//!
//! An operator may be the user's own, or work on floats or `bool`s. So the result is a spot like any other, and
//! is tied to its operands only once all tests are known, and only while they are primitive integers.

use super::class::Class;
use super::derivation::Derivation;
use super::doubts::Doubt;
use super::line::{Integers, Line};
use super::spots::{SpotId, Step};
use super::state::Model;
use crate::syntax::{Computation, Operator};
use crate::types::{IntegerType, Type, Value};
use pmatch_checker::{Cond, Int, Operation};
use std::collections::{BTreeMap, BTreeSet};

impl Model<'_, '_> {
    /// Says how a new spot is made. `literals` are values that the type of its operands must hold.
    pub fn derive(&mut self, spot: SpotId, derivation: Derivation, literals: &[Value]) {
        let is_number = |model: &Self, spot: SpotId| model.spots.is_computed(spot);
        self.spots[spot].is_computed = if derivation.converts() {
            Line::of_type(&self.spots[spot].ty).is_some()
        } else {
            derivation.has_a_constant() || derivation.spots().all(|operand| is_number(self, operand))
        };
        if self.spots[spot].is_computed {
            let line = &mut self.number(spot, Line::integer(None)).line;
            literals.iter().for_each(|literal| _ = line.number_of(literal));
        }
        self.derived.all.insert(spot, derivation);
    }

    pub fn has_derived_values(&self) -> bool {
        !self.derived.all.is_empty()
    }

    /// A condition under which `spot` has the value of `source`. It rules out the spot's earlier such conditions.
    pub fn is_copy(&mut self, spot: SpotId, source: SpotId) -> Cond {
        let (is_copy, earlier) =
            (self.problem.flag(), self.derived.copies.iter().filter(|(copy, ..)| *copy == spot));
        let conditions: Vec<Cond> = earlier.map(|(_, _, when)| !*when).chain([is_copy]).collect();
        self.derived.copies.push((spot, source, is_copy));
        self.problem.all(&conditions)
    }

    pub fn has_copies(&self, spot: SpotId) -> bool {
        self.derived.copies.iter().any(|(copy, ..)| *copy == spot)
    }

    /// The spots that this one is worked out from in the end.
    pub fn sources(&self, spot: SpotId) -> BTreeSet<SpotId> {
        let (mut seen, mut pending) = (BTreeSet::new(), vec![spot]);
        while let Some(spot) = pending.pop().map(|spot| self.source_of(spot).0) {
            if seen.insert(spot) {
                pending.extend(self.derived.all.get(&spot).into_iter().flat_map(Derivation::spots));
                pending.extend(
                    self.derived
                        .copies
                        .iter()
                        .filter(|(copy, ..)| *copy == spot)
                        .map(|(_, source, _)| *source),
                );
            }
        }
        seen.retain(|spot| !self.derived.all.contains_key(spot));
        seen
    }

    /// Whether it is the result or a direct operand of arithmetic, which a `&mut` cannot be.
    pub fn seems_a_plain_number(&self, spot: SpotId) -> bool {
        let data = &self.spots[spot];
        let is_an_operand = || {
            data.children.iter().any(|(step, _)| {
                matches!(
                    step,
                    Step::Compute(Operation::And(_) | Operation::ShiftRight(_) | Operation::Remainder(_))
                )
            }) || self.derived.all.values().any(|it| {
                matches!(it.computation, Computation::Cast | Computation::Operator(_))
                    && it.spots().any(|operand| operand == spot)
                    && (it.converts() || it.has_a_constant())
            })
        };
        let is_named_once = data.mentions.iter().all(|it| {
            it.stars == 0 && it.place.len() == 1 && it.place[0].name() == data.mentions[0].place[0].name()
        });
        self.is_derived(spot) || (is_named_once && is_an_operand())
    }

    /// Holds if an operator on the spot may not be that of a primitive integer.
    pub(super) fn is_unusual(&mut self, spot: SpotId) -> Cond {
        let source = self.source_of(spot).0;
        self.derived
            .unusual
            .get(&source)
            .copied()
            .unwrap_or_else(|| self.not_in_class(source, Class::Integer))
    }

    /// Whether nothing says that the spot is other than an integer.
    pub(super) fn may_be_an_integer(&self, spot: SpotId) -> bool {
        let spot = &self.spots[spot];
        let line = spot.number.as_ref().map(|number| number.line.clone()).or_else(|| Line::of_type(&spot.ty));
        (spot.boolean.is_none()
            && spot.constructors.is_none()
            && spot.strings.is_none()
            && spot.ty.name() != "bool")
            && line.and_then(|line| line.class()).is_none_or(|class| class == Class::Integer)
    }

    pub(super) fn has_integer_line(&self, spot: SpotId) -> bool {
        self.spots[spot].number.as_ref().is_some_and(|number| number.line.class() == Some(Class::Integer))
    }

    /// Gives an integer line to each spot that must have one type with an integer, and shares their literals.
    pub(super) fn settle_integers(&mut self) {
        let converted =
            self.derived.all.iter().filter(|(_, it)| it.converts()).flat_map(|(_, it)| it.spots());
        let converted: Vec<SpotId> = converted.collect();
        for &source in &converted {
            if self.spots[source].ty.name() == "char" {
                self.number(source, Line::Char);
            }
        }
        let mut guessed = Vec::new();
        for kin in self.kins(&converted) {
            let is_typed = |spot: &SpotId| {
                self.has_integer_line(*spot) || IntegerType::named(self.spots[*spot].ty.name()).is_some()
            };
            let is_told = kin.iter().any(is_typed);
            if !kin.iter().all(|spot| self.may_be_an_integer(*spot))
                || !(is_told || kin.iter().any(|it| converted.contains(it)))
            {
                continue;
            }
            // A cast takes floats and enums too.
            guessed.extend(kin.iter().filter(|_| !is_told));
            let mut joint = Integers::of(None);
            for &spot in &kin {
                joint = match &self.number(spot, Line::integer(None)).line {
                    Line::Integer(own) => joint.with(*own),
                    _ => joint.with(Integers::of(IntegerType::named("usize"))),
                };
            }
            for &spot in &kin {
                let is_source = self.derived.all.get(&spot).is_none_or(Derivation::converts);
                let is_own_type =
                    matches!(self.spots[spot].ty.peeled(), ty @ Type::Named(_) if !ty.is_primitive());
                guessed.extend(is_own_type.then_some(spot));
                if let Some(own) = self.integers_mut(spot) {
                    *own = Integers {
                        is_tested: own.is_tested,
                        has_dependants: is_source,
                        ty: own.ty.or(joint.ty),
                        ..joint
                    };
                }
            }
        }
        for spot in
            guessed.into_iter().filter(|spot| !self.derived.all.contains_key(spot)).collect::<Vec<_>>()
        {
            self.not_in_class(spot, Class::Integer);
            self.doubts.distrust(&Doubt::Class(spot, Class::Integer));
        }
    }

    /// The sets of spots that have one type if their operators are the standard ones. Each of `alone` is in one.
    fn kins(&self, alone: &[SpotId]) -> Vec<Vec<SpotId>> {
        let mut pairs: Vec<(SpotId, SpotId)> = alone.iter().map(|spot| (*spot, *spot)).collect();
        for (&spot, derivation) in &self.derived.all {
            pairs.push((spot, spot));
            pairs
                .extend(derivation.spots().filter(|_| !derivation.converts()).map(|operand| (spot, operand)));
        }
        pairs.extend(self.derived.copies.iter().map(|&(spot, source, _)| (spot, source)));
        pairs.extend(self.spots.ids().filter_map(|spot| match self.spots.parent(spot)? {
            (source, Step::Compute(_)) => Some((spot, source)),
            _ => None,
        }));
        let mut neighbours: BTreeMap<SpotId, Vec<SpotId>> = BTreeMap::new();
        for (first, second) in pairs {
            neighbours.entry(first).or_default().push(second);
            neighbours.entry(second).or_default().push(first);
        }
        let mut kins = Vec::new();
        while let Some((first, mut pending)) = neighbours.pop_first() {
            let mut kin = vec![first];
            while let Some(spot) = pending.pop() {
                if let Some(further) = neighbours.remove(&spot) {
                    kin.push(spot);
                    pending.extend(further);
                }
            }
            kins.push(kin);
        }
        kins
    }

    /// `!`, `&`, `|` and `^` on `bool`s, conversions of them, and copies.
    pub(super) fn tie_derived_booleans(&mut self) {
        let copies = self.derived.copies.clone();
        for (spot, derivation) in self.derived.all.clone().into_iter().rev() {
            for &(copy, _, when) in copies.iter().filter(|(_, source, _)| *source == spot) {
                self.tie_copied_boolean(copy, spot, when);
            }
            let operands: Vec<SpotId> = derivation.spots().collect();
            if derivation.converts() {
                operands.first().into_iter().for_each(|source| self.tie_converted_boolean(spot, *source));
            } else if self.spots[spot].boolean.is_some() && !derivation.has_a_constant() {
                self.tie_logic(spot, derivation.computation, &operands);
            }
        }
        copies.into_iter().rev().for_each(|(spot, source, when)| self.tie_copied_boolean(spot, source, when));
    }

    fn tie_copied_boolean(&mut self, spot: SpotId, source: SpotId, when: Cond) {
        if self.spots[spot].boolean.is_some() {
            let (own, other) = (self.is_true(spot), self.is_true(source));
            let agree = self.agree(own, other);
            self.problem.imply(when, agree);
        }
    }

    fn tie_converted_boolean(&mut self, spot: SpotId, source: SpotId) {
        let data = &self.spots[source];
        let is_told = data.boolean.is_some() || data.ty.name() == "bool";
        let is_open = !self.is_limited(source)
            && data.ty.is_unknown()
            && data.number.is_none()
            && data.constructors.is_none();
        if !self.has_integer_line(spot) || !(is_told || is_open) {
            return;
        }
        let (lookalike, place) =
            (self.not_in_class(source, Class::Bool), self.number(spot, Line::Undecided).place);
        let [is_zero, is_one] = [Int::ZERO, Int::ONE].map(|value| self.problem.within(place, value, value));
        let mut cases = [is_zero, is_one];
        if is_told {
            let is_true = self.is_true(source);
            cases = [self.problem.all(&[is_zero, !is_true]), self.problem.all(&[is_one, is_true])];
        } else {
            self.doubts.distrust(&Doubt::Class(source, Class::Bool));
        }
        let fact = self.problem.any(&[lookalike, cases[0], cases[1]]);
        self.problem.assume(fact);
    }

    fn tie_logic(&mut self, spot: SpotId, computation: Computation, operands: &[SpotId]) {
        if !matches!(
            computation,
            Computation::Not | Computation::Operator(Operator::And | Operator::Or | Operator::Xor)
        ) {
            return;
        }
        let values: Vec<Cond> = operands.iter().map(|operand| self.is_true(*operand)).collect();
        let value = match computation {
            Computation::Operator(Operator::And) => self.problem.all(&values),
            Computation::Operator(Operator::Or) => self.problem.any(&values),
            Computation::Operator(_) => !self.agree(values[0], values[1]),
            _ => !values[0],
        };
        let lookalikes: Vec<Cond> =
            operands.iter().map(|operand| self.not_in_class(*operand, Class::Bool)).collect();
        let (is_unusual, own) = (self.problem.any(&lookalikes), self.is_true(spot));
        let agree = self.agree(own, value);
        self.problem.imply(!is_unusual, agree);
        if let Some(&own) = self.doubts.classes.get(&(spot, Class::Bool)) {
            self.problem.imply(own, is_unusual);
        }
    }

    /// Both hold, or neither.
    pub fn agree(&mut self, first: Cond, second: Cond) -> Cond {
        let (both, neither) = (self.problem.all(&[first, second]), self.problem.all(&[!first, !second]));
        self.problem.any(&[both, neither])
    }
}
