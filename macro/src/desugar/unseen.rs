//! Operations with a constant whose value only rustc can see.

use super::computed::Role;
use super::state::Desugarer;
use crate::model::{Limit, Limited, SpotId, Step, Term};
use crate::syntax::{Comparison, Expr, ExprForm, Operator, Start};
use crate::types::{Case, IntegerType, Value, case};
use pmatch_checker::Int;

/// Whether its type is fixed, whatever it is used with.
fn is_typed(expr: &Expr) -> bool {
    match &expr.form {
        ExprForm::Value(value) => matches!(value, Value::Integer(_, Some(_))),
        ExprForm::Arithmetic(left, Operator::ShiftLeft | Operator::ShiftRight, _) | ExprForm::Not(left) => {
            is_typed(left)
        }
        ExprForm::Arithmetic(left, _, right) => is_typed(left) || is_typed(right),
        _ => true,
    }
}

/// A literal, `1 << BITS` or `(1 << BITS) - 1`, which is one number in every type that it fits.
fn is_the_same_at_any_width(expr: &Expr) -> bool {
    let is_one = |expr: &Expr| matches!(expr.form, ExprForm::Value(Value::Integer(Int::ONE, _)));
    let is_power =
        |expr: &Expr| matches!(&expr.form, ExprForm::Arithmetic(one, Operator::ShiftLeft, _) if is_one(one));
    is_power(expr)
        || matches!(expr.form, ExprForm::Value(Value::Integer(number, _)) if !number.is_negative() && expr.tokens.len() == 1)
        || matches!(&expr.form, ExprForm::Arithmetic(power, Operator::Subtract, one) if is_power(power) && is_one(one))
}

struct Unseen<'e, 't> {
    operand: &'e Expr<'t>,
    limit: Limit,
    /// `x >> SHIFT` has none.
    constant: Option<&'e Expr<'t>>,
    shift: Option<&'e Expr<'t>>,
}

impl<'t> Desugarer<'_, '_, 't> {
    /// The result of such an operation in a scrutinee or a `let`. It is not tied to its operand, or the proof could
    /// come to rest on a guess at that one's width.
    pub(super) fn with_unseen_constant(&mut self, expr: &Expr<'t>, role: Role) -> Option<Term> {
        let unseen = matches!(role, Role::Scrutinee | Role::Made).then(|| self.unseen(expr))??;
        let source = self.operand(unseen.operand, expr, role)?;
        let spot = if role == Role::Scrutinee { self.unseen_scrutinee(expr) } else { self.model.unknown() };
        self.limit(&unseen, expr, spot, source.spot);
        Some(Term { spot, ..source })
    }

    /// Notes that `result` is the value of `expr`, if that is such an operation on `source`.
    pub(super) fn limit_by_constant(&mut self, expr: &Expr<'t>, result: SpotId, source: SpotId) {
        let is_new = self.model.limited.iter().all(|known| known.result != result);
        let is_on_source = |unseen: &Unseen| std::ptr::eq(unseen.operand.tokens, expr.operands()[0].tokens);
        if let Some(unseen) = is_new.then(|| self.unseen(expr)).flatten().filter(is_on_source) {
            self.limit(&unseen, expr, result, source);
        }
    }

    /// Notes that `item` is one of `0..LIMIT`, or of a range that starts later. A remainder has the same values.
    pub(super) fn limit_by_range(&mut self, range: &Expr<'t>, item: SpotId) {
        let ExprForm::Range(Some(low), Some(high), end) = &range.form else { return };
        let limit = if end.comparison() == Comparison::LessOrEqual { Limit::Min } else { Limit::RemEuclid };
        let is_natural = matches!(low.form, ExprForm::Value(Value::Integer(low, _)) if !low.is_negative());
        if is_natural && is_typed(high) && !self.has_values(high) && self.is_usable(high) {
            self.limit(
                &Unseen { operand: range, limit, constant: Some(high), shift: None },
                range,
                item,
                item,
            );
        }
    }

    fn is_usable(&mut self, constant: &Expr<'t>) -> bool {
        self.are_names_as_at_the_match() && self.seems_constant(constant) && self.names_items(constant)
    }

    fn limit(&mut self, unseen: &Unseen<'_, 't>, expr: &Expr<'t>, result: SpotId, source: SpotId) {
        // These operations give the type that they take, which the audit can ask only of where they start.
        let spots = &self.model.spots;
        let is_start = |spot: &SpotId| !matches!(spots.parent(*spot), Some((_, Step::Compute(_))));
        let source = spots.lineage(source).find(is_start).unwrap_or(source);
        let is_unsigned = IntegerType::named(self.model.spots[source].ty.name()).is_some_and(|ty| !ty.signed);
        let [constant, shift] = [unseen.constant, unseen.shift].map(|part| part.map(|part| part.tokens));
        if (constant.is_some() || is_unsigned) && self.model.spots[source].ty.name() != "bool" {
            let (limit, is_typed, code) =
                (unseen.limit, unseen.constant.is_some_and(is_typed), expr.bare_tokens());
            self.model.limited.push(Limited { result, source, limit, constant, shift, is_typed, code });
        }
    }

    fn unseen<'e>(&mut self, expr: &'e Expr<'t>) -> Option<Unseen<'e, 't>> {
        let (inner, shift) = match &expr.form {
            ExprForm::Arithmetic(inner, Operator::ShiftRight, shift) => (&**inner, Some(&**shift)),
            _ => (expr, None),
        };
        let (operand, limit, constant) = match &inner.form {
            ExprForm::Arithmetic(left, Operator::And, right) if self.seems_constant(right) => {
                (&**left, Limit::And, Some(&**right))
            }
            ExprForm::Arithmetic(left, Operator::And, right) if self.seems_constant(left) => {
                (&**right, Limit::And, Some(&**left))
            }
            _ if shift.is_some() => (inner, Limit::And, None),
            ExprForm::Arithmetic(left, Operator::Remainder, right) => {
                (&**left, Limit::Remainder, Some(&**right))
            }
            ExprForm::Method(left, "rem_euclid", right) => (&**left, Limit::RemEuclid, Some(right.first()?)),
            ExprForm::Method(left, "min", right) => (&**left, Limit::Min, Some(right.first()?)),
            _ => return None,
        };
        let mut parts = constant.into_iter().chain(shift);
        let is_usable = parts.clone().any(|part| !self.has_values(part))
            && constant.is_none_or(|constant| is_typed(constant) || is_the_same_at_any_width(constant))
            && parts.all(|part| self.is_usable(part));
        is_usable.then_some(Unseen { operand, limit, constant, shift })
    }

    /// The audit would refuse any other, but in words that do not help.
    fn seems_constant(&self, expr: &Expr<'t>) -> bool {
        let hints = self.model.known.hints;
        match &expr.form {
            ExprForm::Value(value) => matches!(value, Value::Integer(..)),
            ExprForm::Path(path) => {
                let first = path.segments[0];
                case(path.name()) != Case::Lower
                    && path.start != Start::Type
                    && !hints.is_mutable_static(path.last())
                    && !(path.is_bare() && hints.is_undeclared(first.name(), first.span()))
                    && !(first.is_word("Self") && hints.is_self_generic(first.span()))
            }
            ExprForm::Method(table, "len", none) if none.is_empty() => self.seems_constant(table),
            ExprForm::Arithmetic(..) | ExprForm::Not(_) | ExprForm::Cast(..) => {
                expr.operands().into_iter().all(|operand| self.seems_constant(operand))
            }
            _ => false,
        }
    }
}
