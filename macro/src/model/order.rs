//! Comparisons between two spots.

use super::class::Class;
use super::doubts::{Doubt, Trust};
use super::line::{Line, Number};
use super::relations::Compared;
use super::spots::{Origin, SpotId, Step};
use super::state::Model;
use crate::syntax::{Comparison, Path};
use crate::tokens::text;
use crate::types::{Case, FloatType, Type, case};
use pmatch_checker::{Cond, Domain, Int, Place, Relation};

impl<'t> Model<'_, 't> {
    fn operand(&mut self, spot: SpotId) -> Place {
        let own = self.number(spot, Line::Undecided).place;
        *self.comparisons.operands.entry(spot).or_insert(own)
    }

    /// Whether the spot has been compared, and code could change it behind a shared reference, as a `Cell`.
    pub fn may_lose_its_order(&self, spot: SpotId) -> bool {
        let is_steady = self.spots[spot]
            .number
            .as_ref()
            .is_some_and(|number| matches!(number.line, Line::Length))
            || self.spots[spot].ty.is_primitive()
            || matches!(self.spots[spot].origin, Origin::Expression(tokens) if Path::parse(tokens).is_some_and(|path| self.known.hints.is_steady(&path)));
        !is_steady && self.comparisons.operands.contains_key(&spot)
    }

    /// Later comparisons of the spot have nothing to do with earlier ones.
    pub fn forget_order(&mut self, spot: SpotId) {
        let place = self.problem.place(Domain::Number(Int::ZERO, Int::ZERO), Cond::TRUE);
        self.comparisons.operands.insert(spot, place);
    }

    /// `a == b` and `a == c` say something of `b == c` only if all are of one type: a `Path` equals two different
    /// `OsStr`s. So a comparison that closes a circle counts only while that is not in doubt.
    fn new_comparison(&mut self, [left, right]: [SpotId; 2], places: (Place, Place)) -> Place {
        let mut result = self.problem.compare(places.0, places.1);
        if let Some(circle) = self.comparisons.way_between(left, right).filter(|way| way.len() > 2) {
            let (unlike, lawful) = (self.doubt(Doubt::Unlike(circle), Trust::ForWarnings), result);
            result = self.problem.place(Domain::Choice(4), Cond::TRUE);
            for relation in 0..4 {
                let ways = [unlike, !self.problem.is(lawful, relation), self.problem.is(result, relation)];
                let agrees = self.problem.any(&ways);
                self.problem.assume(agrees);
            }
        }
        self.comparisons.results.insert(places, result);
        self.comparisons.list.push(Compared { left, right, result });
        result
    }

    pub fn compare(&mut self, left: SpotId, comparison: Comparison, right: SpotId) -> Option<Cond> {
        let mut places = (self.operand(left), self.operand(right));
        if left == right {
            // A NaN is not equal to itself, so this is a comparison with a copy.
            let copy = self.child(left, Step::Later(0), Cond::TRUE, |model| model.spots[left].ty.clone());
            places.1 = self.operand(copy);
        }
        if left != right && self.comparisons.results.contains_key(&(places.1, places.0)) {
            return self.compare(right, comparison.mirrored(), left);
        }
        let result = match self.comparisons.results.get(&places) {
            Some(result) => *result,
            None => self.new_comparison([left, right], places),
        };
        self.comparisons.has_order |= !matches!(comparison, Comparison::Equal | Comparison::NotEqual);
        let [less, equal, greater] = [Relation::Less, Relation::Equal, Relation::Greater]
            .map(|relation| self.problem.is(result, relation as u32));
        if left == right {
            self.problem.assume(!less);
            self.problem.assume(!greater);
        }
        Some(match comparison {
            Comparison::Less => less,
            Comparison::LessOrEqual => self.problem.any(&[less, equal]),
            Comparison::Equal => equal,
            Comparison::NotEqual => !equal,
            Comparison::GreaterOrEqual => self.problem.any(&[greater, equal]),
            Comparison::Greater => greater,
        })
    }

    pub fn compare_with_string(&mut self, spot: SpotId, comparison: Comparison, text: &str) -> Option<Cond> {
        let known =
            self.comparisons.literals.iter().find(|(known, _)| known == text).map(|(_, literal)| *literal);
        let literal = known.unwrap_or_else(|| self.named(format!("{text:?}")));
        if known.is_none() {
            self.comparisons.literals.push((text.to_owned(), literal));
            for (other_text, other) in
                self.comparisons.literals.clone().into_iter().filter(|(_, other)| *other != literal)
            {
                let in_order = self.compare(
                    literal,
                    if text < other_text.as_str() { Comparison::Less } else { Comparison::Greater },
                    other,
                )?;
                self.problem.assume(in_order);
            }
        }
        let (is_it, equal) = (self.is_string(spot, text), self.compare(spot, Comparison::Equal, literal)?);
        self.problem.imply(is_it, equal);
        self.problem.imply(equal, is_it);
        self.compare(spot, comparison, literal)
    }

    pub(super) fn join_order_and_numbers(&mut self) {
        let pairs: Vec<(SpotId, SpotId, Place)> = self
            .comparisons
            .list
            .iter()
            .map(|compared| (compared.left, compared.right, compared.result))
            .collect();
        self.spread_lines(&pairs);
        self.tie_likeness_to_numbers();
        for &(left, right, result) in &pairs {
            let [equal, unordered] = [Relation::Equal, Relation::Unordered]
                .map(|relation| self.problem.is(result, relation as u32));
            self.tie_to_constant_pattern(left, right, equal);
            self.tie_to_constant_pattern(right, left, equal);
            if self.comparisons.literals.iter().any(|(_, literal)| *literal == left || *literal == right) {
                self.problem.assume(!unordered);
                continue;
            }
            if self.spots[left].boolean.is_some() || self.spots[right].boolean.is_some() {
                self.tie_booleans(left, right, equal);
            }
            let classes = [left, right].map(|spot| self.number(spot, Line::Undecided).line.class());
            let Some(class) = classes[0].filter(|_| classes[0] == classes[1]) else {
                let is_text = |spot: SpotId| matches!(self.spots[spot].ty.name(), "str" | "bool");
                let trust = if is_text(left) && is_text(right) { Trust::ForWarnings } else { Trust::Never };
                self.doubt_values(unordered, Doubt::Order(left, right), trust);
                continue;
            };
            self.join(left, right, class, unordered);
        }
    }

    /// A primitive number compares only with its own type.
    fn tie_likeness_to_numbers(&mut self) {
        for entry in std::mem::take(&mut self.doubts.entries) {
            let circle = if let Doubt::Unlike(circle) = &entry.doubt { &circle[..] } else { &[] };
            let Some(class) =
                circle.first().and_then(|spot| self.number(*spot, Line::Undecided).line.class())
            else {
                self.doubts.entries.push(entry);
                continue;
            };
            let doubts: Vec<Cond> = circle.iter().map(|spot| self.not_in_class(*spot, class)).collect();
            let overloaded = self.problem.any(&doubts);
            self.problem.imply(entry.raised, overloaded);
        }
    }

    fn tie_booleans(&mut self, left: SpotId, right: SpotId, equal: Cond) {
        let doubts = [left, right].map(|spot| self.not_in_class(spot, Class::Bool));
        let [left, right] = [left, right].map(|spot| self.is_true(spot));
        for (left, right, equal) in
            [(left, right, equal), (!left, !right, equal), (left, !right, !equal), (!left, right, !equal)]
        {
            let premise = self.problem.all(&[!doubts[0], !doubts[1], left, right]);
            self.problem.imply(premise, equal);
        }
    }

    /// What is compared with a number is that kind of number.
    fn spread_lines(&mut self, pairs: &[(SpotId, SpotId, Place)]) {
        loop {
            let mut has_spread = false;
            for (from, to) in pairs.iter().flat_map(|&(left, right, _)| [(left, right), (right, left)]) {
                let line = match self.number(from, Line::Undecided).line.clone() {
                    Line::Undecided => continue,
                    Line::Length => Line::of_type(&Type::named("usize", Vec::new())).unwrap_or(Line::Length),
                    line => line,
                };
                has_spread |= matches!(self.number(to, Line::Undecided).line, Line::Undecided);
                self.number(to, line);
            }
            if !has_spread {
                return;
            }
        }
    }

    fn join(&mut self, left: SpotId, right: SpotId, class: Class, unordered: Cond) {
        let doubts = [left, right].map(|spot| self.not_in_class(spot, class));
        let overloaded = self.problem.any(&doubts);
        let mut nans = Vec::new();
        for (spot, doubted) in [left, right].into_iter().zip(doubts) {
            nans.push(if class == Class::Float {
                self.is_nan(spot).unwrap_or(Cond::FALSE)
            } else {
                Cond::FALSE
            });
            if let Some(integers) = self.integers_mut(spot) {
                integers.has_dependants = true;
            }
            // Floats of unknown width are numbered as `f64`, and their literals may round apart.
            let Number { place, line } = self.number(spot, Line::Undecided);
            if !matches!(line, Line::Float(None, literals) if literals.iter().any(|&(wide, narrow)| wide != f64::from(narrow)))
                && !matches!(line, Line::Float(Some(FloatType::Single), _))
            {
                let place = *place;
                let is_number = self.problem.all(&[!doubted, !nans[nans.len() - 1]]);
                self.problem.compares_as_number(place, is_number);
            }
        }
        let either_is_nan = self.problem.any(&nans);
        for (premise, conclusion) in [(unordered, either_is_nan), (either_is_nan, unordered)] {
            let conclusion = self.problem.any(&[conclusion, overloaded]);
            self.problem.imply(premise, conclusion);
        }
    }

    /// A constant in a pattern has a derived `==`, so matching it and being equal to it are one.
    fn tie_to_constant_pattern(&mut self, spot: SpotId, other: SpotId, equal: Cond) {
        let Origin::Expression(path) = self.spots[other].origin else { return };
        // A variant may be spelled like a constant, and have any `==`.
        if Path::parse(path).is_some_and(|path| {
            path.parent().is_some_and(|owner| case(owner.name()) != Case::Lower)
                && !self.known.hints.has_constant(path.last())
        }) {
            return;
        }
        let path = text(path);
        if let Some(constant) = self.spots[spot].constants.iter().find(|constant| constant.text == path) {
            let matches = self.problem.is(constant.place, 1);
            self.problem.imply(matches, equal);
            self.problem.imply(equal, matches);
        }
    }
}
