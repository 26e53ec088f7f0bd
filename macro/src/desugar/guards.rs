//! Conditions as guard trees.

use super::assumptions::{Hope, HopeKind, Pending, Probe};
use super::state::{Desugarer, drop_labels};
use crate::model::{Class, SpotId, Step, Term};
use crate::syntax::{Comparison, Expr, ExprForm, Form, Pattern, Range, possible_variables};
use crate::tokens::{Token, text};
use crate::types::standard::{self, Method};
use crate::types::{Type, Value};
use pmatch_checker::{Cond, Int, Tree};

impl<'t> Desugarer<'_, '_, 't> {
    /// Leaves the bindings of a chain of `let`s in scope.
    pub(super) fn guard(&mut self, guard: &Expr<'t>) -> Tree {
        match &guard.form {
            ExprForm::And(parts) => Tree::All(parts.iter().map(|part| self.guard(part)).collect()),
            ExprForm::Or(parts) => Tree::Any(parts.iter().map(|part| self.guard(part)).collect()),
            ExprForm::Not(inner) => {
                // Only under `!` can a place be other than a `bool`.
                let place = matches!(inner.form, ExprForm::Path(_) | ExprForm::Field(..))
                    .then(|| self.term(inner))
                    .flatten();
                let test = place
                    .and_then(|term| self.compare_with_literal(term, Comparison::Equal, &Value::Bool(true)));
                self.findings.reasons_beyond_rustc |= test.is_some();
                Tree::Not(Box::new(test.map_or_else(|| self.guard(inner), Tree::Test)))
            }
            ExprForm::Let(pattern, value) => self.pattern_guard(pattern, value),
            ExprForm::Matches(path, value, pattern)
                if self.model.known.hints.standard_macro(path).is_some() =>
            {
                self.assumptions.macros.extend(path.is_bare().then(|| path.last()));
                let (depth, outer) =
                    (self.variables.scope.len(), self.tracks.enter_piece(guard.bare_tokens()));
                let (before, bound) = (
                    self.variables.bound_by_matches.len(),
                    if let Form::Guarded(inner, _) = &pattern.form { inner.bindings() } else { Vec::new() },
                );
                self.variables.bound_by_matches.extend(bound.iter().map(|binding| &raw const *binding.name));
                let tree = self.pattern_guard(pattern, value);
                self.variables.bound_by_matches.truncate(before);
                let gone: Vec<&str> = self.variables.scope.drain(depth..).map(|it| it.name.name()).collect();
                self.drop_probes(|name| gone.contains(&name));
                self.tracks.piece = outer;
                tree
            }
            _ => {
                let outer = self.tracks.enter_piece(guard.bare_tokens());
                let tree =
                    self.test(guard).map(Tree::Test).inspect(|_| self.findings.reasons_beyond_rustc = true);
                let tree = tree.unwrap_or_else(|| {
                    let result = self.opaque(guard);
                    self.model.spots[result].unread = Some(guard.tokens);
                    let effect = self.run_condition(guard);
                    if let ExprForm::Unread = guard.form {
                        possible_variables(guard.tokens).into_iter().for_each(|name| self.bind_unknown(name));
                    }
                    Tree::All(vec![effect, Tree::Test(self.model.is_true(result))])
                });
                self.tracks.piece = outer;
                tree
            }
        }
    }

    /// The spot for the result of code that the checker cannot follow.
    fn opaque(&mut self, expr: &Expr<'t>) -> SpotId {
        self.findings.has_opaque_calls = true;
        let shared = if self.mode.is_pure { self.pure_term(expr) } else { None };
        let origin = self.origin_of_call(expr);
        let result = shared.unwrap_or_else(|| self.model.spots.root(origin, Type::Unknown));
        self.model.spots[result].name.get_or_insert_with(|| text(expr.tokens));
        result
    }

    fn pattern_guard(&mut self, pattern: &Pattern<'t>, value: &Expr<'t>) -> Tree {
        self.lend_mutably(value, pattern);
        let (effect, spot) = match self.subject(value) {
            Some(spot) => {
                self.note_opened(value, spot);
                self.findings.reasons_beyond_rustc = true;
                let spot = self.model.content(spot);
                self.model.spots[spot].name.get_or_insert_with(|| text(value.tokens));
                (Tree::Test(Cond::TRUE), spot)
            }
            None => {
                let (ty, spot) = (self.borrowed_type(value), self.opaque(value));
                let effect = self.run_value(value, &[pattern]);
                if !ty.is_unknown() {
                    self.model.spots[spot].ty = ty;
                }
                (effect, spot)
            }
        };
        // `let` takes its first alternative and does not go back, so it cannot fork.
        let forks = std::mem::take(&mut self.forks);
        let was_in_let = std::mem::replace(&mut self.variables.in_let, true);
        let was_in_condition = std::mem::replace(&mut self.mode.is_in_a_condition, true);
        let mut tree = self.pattern(pattern, spot);
        self.mode.is_in_a_condition = was_in_condition;
        self.variables.in_let = was_in_let;
        self.forks = forks;
        drop_labels(&mut tree);
        Tree::All(vec![effect, tree])
    }

    fn test(&mut self, guard: &Expr<'t>) -> Option<Cond> {
        match &guard.form {
            ExprForm::Value(Value::Bool(value)) => Some(if *value { Cond::TRUE } else { Cond::FALSE }),
            ExprForm::Compare(left, comparison, right) => self.comparison(left, *comparison, right),
            ExprForm::Method(owner, name, arguments) => {
                match (&owner.form, standard::method(name), &arguments[..]) {
                    (ExprForm::Range(low, high, end), Some(Method::Contains), [item]) => {
                        let below = end.comparison();
                        let from = low.as_ref().map_or(Some(Cond::TRUE), |low| {
                            self.comparison(low, Comparison::LessOrEqual, item)
                        })?;
                        let to = high
                            .as_ref()
                            .map_or(Some(Cond::TRUE), |high| self.comparison(item, below, high))?;
                        Some(self.model.problem.all(&[from, to]))
                    }
                    (_, _, []) => self.predicate(owner, name).inspect(|_| self.inspect(guard)),
                    _ => None,
                }
            }
            ExprForm::Path(_) | ExprForm::Field(..) => {
                self.term(guard).map(|term| self.model.is_true(term.spot))
            }
            // The pointer may be a raw one, whose target can change.
            ExprForm::Star(_) => self
                .term(guard)
                .and_then(|term| self.compare_with_literal(term, Comparison::Equal, &Value::Bool(true))),
            _ => None,
        }
    }

    fn predicate(&mut self, owner: &Expr<'t>, name: &'t str) -> Option<Cond> {
        match standard::method(name)? {
            Method::IsEmpty => {
                let length = self.length_term(owner, name)?;
                self.compare_with_literal(length, Comparison::Equal, &Value::Integer(Int::ZERO, None))
            }
            Method::IsAscii(ranges) => self.is_ascii(owner, name, ranges),
            Method::IsNan => {
                let spot = self.term(owner)?.spot;
                self.model.spots[spot].methods.push(name);
                let (is_nan, lookalike) =
                    (self.model.is_nan(spot)?, self.model.not_in_class(spot, Class::Float));
                Some(self.model.unless(lookalike, is_nan))
            }
            Method::IsVariant { owner: ty, variant, is } => {
                let spot = self.term(owner)?.spot;
                self.model.spots[spot].methods.push(name);
                self.model.is_standard_variant(spot, ty, variant).map(|is_it| if is { is_it } else { !is_it })
            }
            _ => None,
        }
    }

    /// A `Cell` can change behind a shared reference, so its order lasts past other code only on a hope.
    pub(super) fn keep_order(&mut self, spot: SpotId, at: &'t [Token]) {
        let has_code_run = self.tracks.note_comparison(spot);
        if has_code_run && self.model.may_lose_its_order(spot) {
            match self.hope(Hope::new(HopeKind::Mild, &at[0], &at[0])) {
                Some(hope) => {
                    self.assumptions.take([Pending::Hope(hope), Pending::Probe(Probe::Frozen(spot))])
                }
                None => self.model.forget_order(spot),
            }
        }
    }

    fn comparison(&mut self, left: &Expr<'t>, comparison: Comparison, right: &Expr<'t>) -> Option<Cond> {
        if self.is_variant(left) || self.is_variant(right) {
            return self.compare_with_variant(left, comparison, right);
        }
        if left.value().is_some() && right.value().is_none() {
            return self.comparison(right, comparison.mirrored(), left);
        }
        let term = self.term(left)?;
        self.compare_term(term, comparison, right)
    }

    pub(super) fn compare_term(
        &mut self,
        term: Term,
        comparison: Comparison,
        right: &Expr<'t>,
    ) -> Option<Cond> {
        match self.literal(right).or_else(|| self.constant_beside(term.spot, right.tokens)) {
            Some(value) => self.compare_with_literal(term, comparison, &value),
            None => {
                let other = self.term(right).filter(|other| other.shortfall == 0 && term.shortfall == 0)?;
                [term.spot, other.spot].into_iter().for_each(|spot| self.keep_order(spot, right.tokens));
                let test = self.model.compare(term.spot, comparison, other.spot)?;
                let mut doubts = vec![term.doubted, other.doubted];
                for spot in [term.spot, other.spot] {
                    // An overloaded operator may give another result each time.
                    if let Some((_, Step::Compute(_) | Step::ComputeWith(..))) = self.model.spots.parent(spot)
                    {
                        doubts.push(self.model.not_in_class(spot, Class::Integer));
                    }
                }
                let doubted = self.model.problem.any(&doubts);
                Some(self.model.unless(doubted, test))
            }
        }
    }

    pub(super) fn compare_with_literal(
        &mut self,
        term: Term,
        comparison: Comparison,
        value: &Value,
    ) -> Option<Cond> {
        let is_equality = matches!(comparison, Comparison::Equal | Comparison::NotEqual);
        let (class, value) = match value {
            Value::Integer(number, ty) => {
                (Class::Integer, Value::Integer(*number + Int::from(term.shortfall), *ty))
            }
            Value::Char(_) => (Class::Char, value.clone()),
            Value::Float(..) => (Class::Float, value.clone()),
            Value::Text(_) => (Class::Text, value.clone()),
            Value::Bool(_) if is_equality => (Class::Bool, value.clone()),
            Value::Bool(_) | Value::Bytes(_) => return None,
        };
        let up_to = |inclusive: bool| Range { low: None, high: Some(value.clone()), inclusive };
        let from = Range { low: Some(value.clone()), high: None, inclusive: true };
        let test = match (comparison, &value) {
            (Comparison::Equal | Comparison::NotEqual, _) => self.is_value(term.spot, &value)?,
            (_, Value::Text(text)) => self.model.compare_with_string(term.spot, comparison, text)?,
            (Comparison::Less, _) => self.model.in_range(term.spot, &up_to(false))?,
            (Comparison::LessOrEqual, _) => self.model.in_range(term.spot, &up_to(true))?,
            (Comparison::GreaterOrEqual, _) => self.model.in_range(term.spot, &from)?,
            (Comparison::Greater, _) => {
                let parts =
                    [self.model.in_range(term.spot, &from)?, !self.model.in_range(term.spot, &up_to(true))?];
                self.model.problem.all(&parts)
            }
        };
        let doubts = [term.doubted, self.model.not_in_class(term.spot, class)];
        let doubted = self.model.problem.any(&doubts);
        let test = self.model.unless(doubted, test);
        Some(if comparison == Comparison::NotEqual { !test } else { test })
    }

    /// What a range pattern between named constants, such as `LOW..HIGH`, says of a spot.
    pub(super) fn between_constants(&mut self, spot: SpotId, range: &Expr<'t>) -> Option<Cond> {
        let ExprForm::Range(low, high, end) = &range.form else { return None };
        let below = end.comparison();
        let term = Term { spot, doubted: Cond::FALSE, shortfall: 0 };
        let mut tests = Vec::new();
        for (bound, comparison) in [(low, Comparison::GreaterOrEqual), (high, below)] {
            if let Some(bound) = bound {
                tests.push(self.compare_term(term, comparison, bound)?);
            }
        }
        Some(self.model.problem.all(&tests))
    }
}
