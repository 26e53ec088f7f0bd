//! Literals, the standard constants, and arithmetic on them.

use super::path::{Path, Start};
use super::tree::{Expr, Operator};
use crate::tokens::{Token, any_token, operator_at};
use crate::types::Value;
use pmatch_checker::Int;
use proc_macro2::TokenTree;

/// The literal, or constant such as `u8::MAX`, that is exactly these tokens.
pub(super) fn value(tokens: &[Token]) -> Option<Value> {
    match tokens {
        [minus, magnitude] if minus.is_punct('-') => value(std::slice::from_ref(magnitude))?.negated(),
        [Token { tree: TokenTree::Literal(literal), .. }] => {
            Value::of_literal(&syn::Lit::new(literal.clone()))
        }
        [word] => word.word()?.parse().ok().map(Value::Bool),
        [.., last] if !last.word()?.starts_with(|first: char| first.is_ascii_uppercase()) => None,
        [open, owner, close, _, _, name] if open.is_punct('<') && close.is_punct('>') => {
            Value::of_constant(owner.name(), name.name())
        }
        _ => match Path::parse(tokens).filter(|path| path.start != Start::Type)? {
            path if path.segments.len() == 2 || path.is_standard() => {
                Value::of_constant(path.parent()?.name(), path.name())
            }
            _ => None,
        },
    }
}

/// Arithmetic on two numbers, if neither it nor they are negative or beyond 128 bits.
pub fn fold(left: Int, operator: Operator, right: Int) -> Option<Int> {
    let (left, right) = (left.to_u128()?, right.to_u128()?);
    Some(Int::unsigned(match operator {
        Operator::ShiftLeft => left.checked_mul(1u128.checked_shl(u32::try_from(right).ok()?)?)?,
        Operator::ShiftRight => left.checked_shr(u32::try_from(right).ok()?)?,
        Operator::Or => left | right,
        Operator::Multiply => left.checked_mul(right)?,
        Operator::Add => left.checked_add(right)?,
        Operator::Subtract => left.checked_sub(right)?,
        Operator::Divide | Operator::Remainder | Operator::And | Operator::Xor => return None,
    }))
}

/// Arithmetic on two literals, as in the mask `(1 << 4) - 1`.
pub(super) fn folded(left: &Expr, operator: Operator, right: &Expr) -> Option<Value> {
    let (&Value::Integer(first, ty), &Value::Integer(second, _)) = (left.value()?, right.value()?) else {
        return None;
    };
    // The audit shows that the type holds the result. That rules out lost bits only if nothing made it smaller since.
    if (operator == Operator::ShiftRight && left.may_have_lost_bits())
        || (operator == Operator::Subtract && left.has_shift(|base| base != Int::ONE))
    {
        return None;
    }
    let result = fold(first, operator, second)?;
    ty.is_none_or(|ty| result <= ty.max()).then_some(Value::Integer(result, ty))
}

impl Expr<'_> {
    /// Whether it has a `<<` whose left side is not a literal, or is one of these.
    fn has_shift(&self, is_wanted: impl Fn(Int) -> bool) -> bool {
        any_token(self.tokens, |tokens, index| {
            index > 0
                && operator_at(tokens, index, "<<")
                && match value(&tokens[index - 1..index]) {
                    Some(Value::Integer(base, _)) if index == 1 || tokens[index - 2].is_punct('|') => {
                        is_wanted(base)
                    }
                    _ => true,
                }
        })
    }

    /// Whether it is a constant that comes out differently in a narrower type, as `0xFF << 4` and `1 << 31` do.
    pub fn may_have_lost_bits(&self) -> bool {
        let Some(bits) = self.value().and_then(|value| match value {
            Value::Integer(number, _) => number.to_u128()?.checked_ilog2().map(|top| top + 1),
            _ => None,
        }) else {
            return false;
        };
        bits >= 8 && self.has_shift(|base| base != Int::ONE || bits.is_power_of_two())
    }
}
