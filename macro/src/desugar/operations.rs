//! Recognising `%`, `&`, `>>` and `rem_euclid` by a constant.

use super::state::Desugarer;
use crate::syntax::{Expr, ExprForm, Operator};
use crate::types::Value;
use crate::types::standard::{self, Method};
use pmatch_checker::Operation;

impl<'t> Desugarer<'_, '_, 't> {
    /// The expression's operand and operation, and the literal that the operand's type must hold.
    pub(super) fn operation<'e>(&mut self, expr: &'e Expr<'t>) -> Option<(&'e Expr<'t>, Operation, Value)> {
        let (source, constant, operator) = match &expr.form {
            ExprForm::Arithmetic(left, Operator::And, right) => {
                let (source, (mask, value)) = match self.mask(right) {
                    Some(mask) => (left, mask),
                    None => (right, self.mask(left)?),
                };
                return Some((source, Operation::And(mask), value));
            }
            ExprForm::Arithmetic(source, operator, constant) if operator.is_understood() => {
                (source, &**constant, Some(*operator))
            }
            ExprForm::Method(source, name, arguments)
                if standard::method(name) == Some(Method::RemEuclid) && arguments.len() == 1 =>
            {
                (source, &arguments[0], None)
            }
            _ => return None,
        };
        let value @ Value::Integer(number, _) = self.constant(constant)? else { return None };
        let divisor = number.max(-number).to_u128().filter(|divisor| *divisor > 0);
        let operation = match operator {
            Some(Operator::ShiftRight) => Operation::ShiftRight(number.to_u32().filter(|bits| *bits < 128)?),
            Some(_) => Operation::Remainder(divisor?),
            None => Operation::Modulo(divisor?),
        };
        Some((source, operation, value))
    }

    /// `!mask` gets every higher bit, which is right at any width for a number that is not negative.
    fn mask(&mut self, expr: &Expr<'t>) -> Option<(u128, Value)> {
        let (plain, flipped) =
            if let ExprForm::Not(inner) = &expr.form { (&**inner, u128::MAX) } else { (expr, 0) };
        let value @ Value::Integer(bits, _) = self.constant(plain)? else { return None };
        Some((bits.to_u128()? ^ flipped, value))
    }
}
