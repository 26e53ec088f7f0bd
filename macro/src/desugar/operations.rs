//! Recognising `%`, `&`, `>>` and `rem_euclid` by a constant.

use super::state::Desugarer;
use crate::model::SpotId;
use crate::syntax::{Expr, ExprForm, Operator};
use crate::tokens::{Token, each_token};
use crate::types::standard::{self, Method};
use crate::types::{Value, is_primitive};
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

    /// A constant that a computed value is tested against, as in `match x & MASK { FLAG => .. }`.
    pub(super) fn constant_beside(&mut self, spot: SpotId, tokens: &'t [Token]) -> Option<Value> {
        self.model.spots.is_computed(spot).then(|| self.named_constant(&Expr::parse(tokens)))?
    }

    pub(super) fn constant(&mut self, expr: &Expr<'t>) -> Option<Value> {
        self.literal(expr).or_else(|| self.named_constant(expr))
    }

    pub(super) fn literal(&mut self, expr: &Expr<'t>) -> Option<Value> {
        self.findings.is_unsure |= expr.may_have_lost_bits();
        expr.value().filter(|_| self.names_only_primitives(expr.tokens)).cloned()
    }

    /// Whether the `u8` of each `u8::MAX` seems to be the primitive type. The audit confirms it.
    pub(super) fn names_only_primitives(&mut self, tokens: &'t [Token]) -> bool {
        let (hints, mut are_primitive) = (self.model.known.hints, true);
        each_token(
            if tokens.len() > 1 || tokens.iter().any(Token::is_group) { tokens } else { &[] },
            |tokens, index| {
                let name = &tokens[index];
                if is_primitive(name.name()) && !(index > 0 && tokens[index - 1].is_punct(':')) {
                    let is_own = hints.is_defined(name.name(), name.span());
                    self.assumptions.primitives.extend((!is_own).then_some(name));
                    are_primitive &= !is_own;
                }
            },
        );
        are_primitive
    }

    /// A constant expression whose names the file defines. Only the audit can tell that they mean those.
    fn named_constant(&mut self, expr: &Expr<'t>) -> Option<Value> {
        let hints = self.model.known.hints;
        let (number, ty) = hints.constant(expr).filter(|_| expr.value().is_none())?;
        let names = crate::syntax::possible_variables(expr.tokens);
        if names.iter().any(|name| self.variables.find(name).is_some_and(|variable| variable.is_declared())) {
            return None;
        }
        self.findings.is_unsure |= names.iter().any(|name| hints.may_be_redefined(name));
        self.assumptions.constant_values.push((expr.tokens, number.to_u128()?));
        // A fact's constant must be the one that the audit finds at the match.
        names.into_iter().for_each(|name| self.use_name(name));
        Some(Value::Integer(number, ty))
    }
}
