//! Constant integer expressions, worked out as rustc does.

use crate::syntax::{Expr, ExprForm, Item, Operator, Path, cfg_predicates};
use crate::tokens::reader;
use crate::types::{IntegerType, Value};
use pmatch_checker::Int;
use syn::parse::Parse;

const WIDEST: IntegerType = IntegerType { signed: true, bits: 128 };

#[derive(Clone, Copy)]
pub struct Constant {
    pub number: Int,
    pub ty: Option<IntegerType>,
    /// It has no type, and comes out differently in one that is too narrow for it.
    pub may_lose_bits: bool,
}

/// What a path is asked for.
#[derive(Clone, Copy, PartialEq)]
pub enum Leaf {
    Constant,
    /// The operand of `as`, which may also be a variant.
    Cast,
}

pub type Leaves<'a> = &'a dyn Fn(&Path, Leaf) -> Option<(Int, IntegerType)>;

/// An expression with its names looked up, and the type that it has whatever is around it.
struct Node(Shape, Option<IntegerType>);

enum Shape {
    Number(Int),
    Not(Box<Node>),
    Negate(Box<Node>),
    Binary(Box<Node>, Operator, Box<Node>),
}

fn wrapped(number: Int, ty: IntegerType) -> Int {
    ((number - ty.min()) & (ty.max() - ty.min())) + ty.min()
}

fn holds(ty: IntegerType, number: Int) -> bool {
    (ty.min()..=ty.max()).contains(&number)
}

impl Node {
    fn of(expr: &Expr, leaves: Leaves, leaf: Leaf) -> Option<Node> {
        let operand = |expr: &Expr| Node::of(expr, leaves, Leaf::Constant).map(Box::new);
        let number = |(number, ty): (Int, IntegerType)| Node(Shape::Number(number), Some(ty));
        let (ty, shape) = match &expr.form {
            &ExprForm::Value(Value::Integer(number, ty)) => (ty, Shape::Number(number)),
            &ExprForm::Value(Value::Char(character)) if leaf == Leaf::Cast => {
                (Some(WIDEST), Shape::Number(Int::from(character as u32)))
            }
            ExprForm::Path(path) => return bits_of(path).or_else(|| leaves(path, leaf)).map(number),
            ExprForm::Cast(inner, [name]) => {
                let (inner, ty) = (Node::of(inner, leaves, Leaf::Cast)?, IntegerType::named(name.name())?);
                let source = inner.constant().filter(|source| !source.may_lose_bits)?.number;
                let is_portable = !name.name().ends_with("size") || source.to_u32().is_some();
                return is_portable.then(|| number((wrapped(source, ty), ty)));
            }
            ExprForm::Not(inner) => operand(inner).map(|inner| (inner.1, Shape::Not(inner)))?,
            ExprForm::Other(inner) if inner.len() == 1 && expr.bare_tokens().first()?.is_punct('-') => {
                operand(&inner[0]).map(|inner| (inner.1, Shape::Negate(inner)))?
            }
            ExprForm::Arithmetic(left, operator, right) => {
                let (left, right) = (operand(left)?, operand(right)?);
                let is_shift = matches!(operator, Operator::ShiftLeft | Operator::ShiftRight);
                (left.1.or(right.1.filter(|_| !is_shift)), Shape::Binary(left, *operator, right))
            }
            _ => return None,
        };
        Some(Node(shape, ty))
    }

    /// Nothing if it overflows.
    fn value(&self, ty: IntegerType) -> Option<Int> {
        let number = match &self.0 {
            Shape::Number(number) => *number,
            Shape::Not(inner) => wrapped(!inner.value(ty)?, ty),
            Shape::Negate(inner) => -inner.value(ty)?,
            Shape::Binary(left, operator @ (Operator::ShiftLeft | Operator::ShiftRight), right) => {
                let bits = right.value(right.1.unwrap_or(WIDEST))?.to_u32().filter(|bits| *bits < ty.bits)?;
                let left = left.value(ty)?;
                if *operator == Operator::ShiftLeft { wrapped(left << bits, ty) } else { left >> bits }
            }
            Shape::Binary(left, operator, right) => apply(left.value(ty)?, *operator, right.value(ty)?)?,
        };
        holds(ty, number).then_some(number)
    }

    /// With no type of its own, it must be the same in each type that could hold it.
    fn constant(&self) -> Option<Constant> {
        let number = self.value(self.1.unwrap_or(WIDEST))?;
        let mut may_lose_bits = false;
        for bits in [8, 16, 32, 64, 128].into_iter().filter(|_| self.1.is_none()) {
            for ty in [true, false].map(|signed| IntegerType { signed, bits }) {
                match self.value(ty).filter(|other| *other != number) {
                    Some(_) if holds(ty, number) || (number.is_negative() && !ty.signed) => return None,
                    other => may_lose_bits |= other.is_some(),
                }
            }
        }
        Some(Constant { number, ty: self.1, may_lose_bits })
    }
}

fn apply(left: Int, operator: Operator, right: Int) -> Option<Int> {
    let (first, second) = (left.max(-left).to_u128()?, right.max(-right).to_u128()?);
    let signed = |magnitude: u128, is_negative: bool| {
        if is_negative { -Int::unsigned(magnitude) } else { Int::unsigned(magnitude) }
    };
    let signs_differ = left.is_negative() != right.is_negative();
    Some(match operator {
        Operator::Add => left + right,
        Operator::Subtract => left - right,
        Operator::Multiply => signed(first.checked_mul(second)?, signs_differ),
        Operator::Divide => signed(first.checked_div(second)?, signs_differ),
        Operator::Remainder => signed(first.checked_rem(second)?, left.is_negative()),
        Operator::And => left & right,
        Operator::Or => left | right,
        Operator::Xor => (left | right) - (left & right),
        Operator::ShiftLeft | Operator::ShiftRight => return None,
    })
}

/// `u8::BITS` and its kin.
fn bits_of(path: &Path) -> Option<(Int, IntegerType)> {
    let [owner, name] = path.segments[..] else { return None };
    let ty = IntegerType::named(owner.name()).filter(|_| !owner.name().ends_with("size"))?;
    (name.name() == "BITS").then(|| (Int::from(ty.bits), IntegerType { signed: false, bits: 32 }))
}

pub fn evaluate(expr: &Expr, leaves: Leaves) -> Option<Constant> {
    Node::of(expr, leaves, Leaf::Constant)?.constant()
}

/// The value of a constant whose type has this name, if that is the same on every target.
pub(super) fn evaluate_as(expr: &Expr, name: &str, leaves: Leaves) -> Option<(Int, IntegerType)> {
    let (node, ty) = (Node::of(expr, leaves, Leaf::Constant)?, IntegerType::named(name)?);
    let narrow = name.ends_with("size").then(|| node.value(IntegerType { bits: 32, ..ty })).flatten();
    node.value(ty).filter(|number| narrow.is_none_or(|it| it == *number)).map(|number| (number, ty))
}

/// Each variant of an enum with its discriminant.
pub(super) fn discriminants<'t>(item: &Item<'t>, leaves: Leaves) -> Option<Vec<(&'t str, Int)>> {
    let (mut all, mut next) = (Vec::new(), Int::ZERO);
    let listed = reader::list(item.tokens.last()?.inside(), syn::Variant::parse)?;
    for ((_, tokens), variant) in listed.into_iter().zip(item.variants()?) {
        if !cfg_predicates(variant.attributes).is_empty() {
            return None;
        }
        if let Some(equals) = tokens.iter().position(|token| token.is_punct('=')) {
            next = evaluate(&Expr::parse(&tokens[equals + 1..]), leaves)?.number;
        }
        all.push((variant.name.name(), next));
        next = next + Int::ONE;
    }
    Some(all)
}

/// A type that holds a discriminant until it is cast.
pub fn discriminant(number: Int) -> (Int, IntegerType) {
    (number, WIDEST)
}
