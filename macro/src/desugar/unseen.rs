//! Operations with a constant whose value only rustc can see.

use super::computed::Role;
use super::state::Desugarer;
use crate::model::{Derivation, Limit, Limited, Operand, Origin, SpotId, Term};
use crate::syntax::{Expr, ExprForm, Operator, Start};
use crate::types::{Case, Type, Value, case};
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

/// `1 << BITS` or `(1 << BITS) - 1`, which is one number in every type that it fits.
fn is_power_or_mask(expr: &Expr) -> bool {
    let is_one = |expr: &Expr| matches!(expr.form, ExprForm::Value(Value::Integer(Int::ONE, _)));
    let is_power =
        |expr: &Expr| matches!(&expr.form, ExprForm::Arithmetic(one, Operator::ShiftLeft, _) if is_one(one));
    is_power(expr)
        || matches!(&expr.form, ExprForm::Arithmetic(power, Operator::Subtract, one) if is_power(power) && is_one(one))
}

impl<'t> Desugarer<'_, '_, 't> {
    /// Notes that `result` is the value of `expr`, if that is such an operation. `source` is the spot of its other
    /// operand. A scrutinee needs none, as the audit can repeat its code.
    pub(super) fn limit_by_constant(&mut self, expr: &Expr<'t>, result: SpotId, source: Option<SpotId>) {
        let Some((operand, limit, constant)) = self.unseen_operation(expr) else { return };
        let is_new = self.model.limited.iter().all(|known| known.result != result);
        let source = source.or_else(|| {
            let is_repeatable = matches!(self.model.spots[result].origin, Origin::Expression(_));
            is_repeatable.then(|| self.model.spots.root(Origin::Expression(operand.tokens), Type::Unknown))
        });
        if let Some(source) = source.filter(|_| is_new && self.names_items(constant)) {
            let (is_typed, constant, code) = (is_typed(constant), constant.tokens, expr.bare_tokens());
            self.model.limited.push(Limited { result, source, limit, constant, is_typed, code });
        }
    }

    /// The same for a result that is derived from the constant as from any other value.
    pub(super) fn limit_derived(&mut self, expr: &Expr<'t>, result: SpotId, derivation: &Derivation) {
        let Some((operand, ..)) = self.unseen_operation(expr) else { return };
        let position = usize::from(!std::ptr::eq(operand, expr.operands()[0]));
        if let [Operand::Spot(first), Operand::Spot(second)] = derivation.operands[..] {
            self.limit_by_constant(expr, result, Some([first, second][position]));
        }
    }

    /// The value of a `let`, where nothing else is known of such an operation.
    pub(super) fn made_with_constant(&mut self, expr: &Expr<'t>, role: Role) -> Option<Term> {
        let (operand, ..) = self.unseen_operation(expr).filter(|_| role == Role::Made)?;
        let (source, spot) = (self.operand(operand, expr, role)?, self.model.unknown());
        self.limit_by_constant(expr, spot, Some(source.spot));
        Some(Term { spot, ..source })
    }

    /// The operand, the operation and the constant.
    fn unseen_operation<'e>(
        &self,
        expr: &'e Expr<'t>,
    ) -> Option<(&'e Expr<'t>, Limit, &'e Expr<'t>)> {
        let (operand, limit, constant) = match &expr.form {
            ExprForm::Arithmetic(left, Operator::And, right) if !self.seems_constant(right) => {
                (&**right, Limit::And, &**left)
            }
            ExprForm::Arithmetic(left, Operator::And, right) => (&**left, Limit::And, &**right),
            ExprForm::Arithmetic(left, Operator::Remainder, right) => (&**left, Limit::Remainder, &**right),
            ExprForm::Method(left, "rem_euclid", right) => (&**left, Limit::RemEuclid, right.first()?),
            ExprForm::Method(left, "min", right) => (&**left, Limit::Min, right.first()?),
            _ => return None,
        };
        let is_usable = self.seems_constant(constant) && (is_typed(constant) || is_power_or_mask(constant));
        (is_usable && self.are_names_as_at_the_match()).then_some((operand, limit, constant))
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
