//! Integers, chars, floats and lengths, each on one number line per spot.
//!
//! # Unseen widths
//!
//! An integer's line runs from `i128::MIN` to `u128::MAX`. The values that every type able to hold the match's
//! literals has are certain. Those beyond are doubted, so a proof that needs them gone makes rustc confirm it.

use super::class::Class;
use crate::types::{FloatType, IntegerType, Type, Value};
use pmatch_checker::{Int, Place};

pub const LEAST: Int = Int::signed(i128::MIN);
pub const GREATEST: Int = Int::unsigned(u128::MAX);
pub const LONGEST: Int = Int::unsigned(u64::MAX as u128);
/// How many bits the greatest value of each integer type has.
pub const MAGNITUDES: [u32; 10] = [7, 8, 15, 16, 31, 32, 63, 64, 127, 128];

pub struct Number {
    pub place: Place,
    pub line: Line,
}

#[derive(Clone)]
pub enum Line {
    /// Only compared with other spots so far.
    Undecided,
    Integer(Integers),
    Length,
    Char,
    /// The literals so far, in both widths. Floats are numbered in order, and NaN comes last.
    Float(Option<FloatType>, Vec<(f64, f32)>),
}

#[derive(Clone, Copy)]
pub struct Integers {
    pub ty: Option<IntegerType>,
    pub least_literal: Int,
    pub greatest_literal: Int,
    /// Whether other spots depend on its value, so that the exact width can matter.
    pub has_dependants: bool,
    /// Whether a range or a literal is tested on it.
    pub is_tested: bool,
}

impl Integers {
    pub fn of(ty: Option<IntegerType>) -> Integers {
        Integers {
            ty,
            least_literal: Int::ZERO,
            greatest_literal: Int::ZERO,
            has_dependants: false,
            is_tested: false,
        }
    }

    /// What is known of its type, if `other` has that type too.
    pub fn with(self, other: Integers) -> Integers {
        Integers {
            ty: self.ty.or(other.ty),
            least_literal: self.least_literal.min(other.least_literal),
            greatest_literal: self.greatest_literal.max(other.greatest_literal),
            ..self
        }
    }

    /// The type, unless some literal does not fit it.
    pub fn known_type(self) -> Option<IntegerType> {
        self.ty.filter(|ty| ty.min() <= self.least_literal && self.greatest_literal <= ty.max())
    }

    /// The fewest bits that hold every literal.
    pub fn magnitude_bits(self) -> u32 {
        let holds = |bits: &u32| {
            self.greatest_literal < Int::ONE << *bits
                && self.least_literal >= -(Int::ONE << *bits)
                && (bits % 2 == 1 || !self.least_literal.is_negative())
        };
        MAGNITUDES.into_iter().find(holds).unwrap_or(128)
    }

    /// The type, if it is known, or else the values that it surely has.
    pub fn certain(self) -> (Int, Int) {
        let bits = self.magnitude_bits();
        match self.known_type() {
            Some(ty) => (ty.min(), ty.max()),
            _ => (
                if self.least_literal.is_negative() { -(Int::ONE << bits) } else { Int::ZERO },
                (Int::ONE << bits) - Int::ONE,
            ),
        }
    }
}

/// A float's number on its line. Both zeros get 0.
pub fn float_key(value: f64, ty: Option<FloatType>) -> Int {
    let magnitude = if ty == Some(FloatType::Single) {
        u128::from((value.abs() as f32).to_bits())
    } else {
        u128::from(value.abs().to_bits())
    };
    if value < 0.0 { -Int::unsigned(magnitude) } else { Int::unsigned(magnitude) }
}

pub fn nan_key(ty: Option<FloatType>) -> Int {
    float_key(f64::INFINITY, ty) + Int::ONE
}

impl Line {
    pub fn of_type(ty: &Type) -> Option<Line> {
        let name = ty.name();
        let integer = IntegerType::named(name).map(|ty| Line::integer(Some(ty)));
        integer
            .or(FloatType::named(name).map(|ty| Line::Float(Some(ty), Vec::new())))
            .or((name == "char").then_some(Line::Char))
    }

    pub fn integer(ty: Option<IntegerType>) -> Line {
        Line::Integer(Integers::of(ty))
    }

    /// The class of types whose operators follow this line.
    pub fn class(&self) -> Option<Class> {
        match self {
            Line::Undecided => None,
            Line::Integer(_) | Line::Length => Some(Class::Integer),
            Line::Char => Some(Class::Char),
            Line::Float(..) => Some(Class::Float),
        }
    }

    /// The least and greatest numbers that a range can cover.
    pub fn ends(&self) -> (Int, Int) {
        match self {
            Line::Undecided => (Int::ZERO, Int::ZERO),
            Line::Integer(_) => (LEAST, GREATEST),
            Line::Length => (Int::ZERO, LONGEST),
            Line::Char => (Int::ZERO, Int::from(char::MAX as u32)),
            Line::Float(ty, _) => (float_key(f64::NEG_INFINITY, *ty), float_key(f64::INFINITY, *ty)),
        }
    }

    /// The literal's number, if it belongs on this line.
    pub fn number_of(&mut self, value: &Value) -> Option<Int> {
        match (self, value) {
            (Line::Length, Value::Integer(number, _)) => Some(*number).filter(|number| *number <= LONGEST),
            (Line::Integer(integers), Value::Integer(number, ty)) => {
                integers.ty = integers.ty.or(*ty);
                if ty.is_none()
                    || (*number != ty.map_or(LEAST, IntegerType::min)
                        && *number != ty.map_or(LEAST, IntegerType::max))
                {
                    integers.least_literal = integers.least_literal.min(*number);
                    integers.greatest_literal = integers.greatest_literal.max(*number);
                }
                Some(*number)
            }
            (Line::Char, Value::Char(value)) => Some(Int::from(*value as u32)),
            (Line::Float(Some(FloatType::Single), _), Value::Float(_, single, _)) => {
                Some(float_key(f64::from(*single), Some(FloatType::Single)))
            }
            (Line::Float(ty, literals), &Value::Float(double, single, _)) => {
                // Two literals that are one `f32` have no known order until the width is known.
                if ty.is_none() && literals.iter().any(|&(wide, narrow)| narrow == single && wide != double) {
                    return None;
                }
                literals.push((double, single));
                Some(float_key(double, None))
            }
            _ => None,
        }
    }
}
