//! The values of literals, and of the standard constants such as `u8::MAX`.

use pmatch_checker::Int;
use syn::Lit;

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Bool(bool),
    Integer(Int, Option<IntegerType>),
    Char(char),
    /// As `f64`, as `f32`, and the type if the spelling tells it.
    Float(f64, f32, Option<FloatType>),
    Text(String),
    Bytes(Vec<u8>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FloatType {
    Single,
    Double,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct IntegerType {
    pub signed: bool,
    /// `usize` and `isize` count as 64 bits wide, the most that they are anywhere.
    pub bits: u32,
}

impl FloatType {
    pub fn named(name: &str) -> Option<FloatType> {
        match name {
            "f32" => Some(FloatType::Single),
            "f64" => Some(FloatType::Double),
            _ => None,
        }
    }
}

impl IntegerType {
    pub const BYTE: IntegerType = IntegerType { signed: false, bits: 8 };

    pub fn named(name: &str) -> Option<IntegerType> {
        let (sign, width) = name.split_at_checked(1)?;
        let bits = match width {
            "8" => 8,
            "16" => 16,
            "32" => 32,
            "64" | "size" => 64,
            "128" => 128,
            _ => return None,
        };
        matches!(sign, "i" | "u").then_some(IntegerType { signed: sign == "i", bits })
    }

    /// How many bits the greatest value has.
    pub fn magnitude_bits(self) -> u32 {
        self.bits - u32::from(self.signed)
    }

    pub fn min(self) -> Int {
        if self.signed { -(Int::ONE << (self.bits - 1)) } else { Int::ZERO }
    }

    pub fn max(self) -> Int {
        (Int::ONE << self.magnitude_bits()) - Int::ONE
    }
}

/// Reads back a number that was displayed.
pub fn parse_integer(text: &str) -> Option<Int> {
    text.parse().map(Int::unsigned).or_else(|_| text.parse().map(Int::signed)).ok()
}

pub fn is_primitive(name: &str) -> bool {
    matches!(name, "bool" | "char" | "str")
        || IntegerType::named(name).is_some()
        || FloatType::named(name).is_some()
}

impl Value {
    /// A literal that a type must hold for a shift by `count` not to overflow.
    pub fn shifted_by(count: u32) -> Option<Value> {
        let bits = [7, 15, 31, 63, 127].into_iter().find(|bits| count <= *bits)?;
        Some(Value::Integer((Int::ONE << bits) - Int::ONE, None))
    }

    pub fn of_literal(literal: &Lit) -> Option<Value> {
        let float = |digits: &str, suffix: &str| {
            Some(Value::Float(digits.parse().ok()?, digits.parse().ok()?, FloatType::named(suffix)))
        };
        Some(match literal {
            Lit::Bool(flag) => Value::Bool(flag.value),
            Lit::Char(character) => Value::Char(character.value()),
            Lit::Byte(byte) => Value::Integer(Int::from(u32::from(byte.value())), Some(IntegerType::BYTE)),
            Lit::Str(text) => Value::Text(text.value()),
            Lit::ByteStr(bytes) => Value::Bytes(bytes.value()),
            Lit::Float(number) => float(number.base10_digits(), number.suffix())?,
            Lit::Int(number) if FloatType::named(number.suffix()).is_some() => {
                float(number.base10_digits(), number.suffix())?
            }
            Lit::Int(number) => Value::Integer(
                Int::unsigned(number.base10_parse().ok()?),
                IntegerType::named(number.suffix()),
            ),
            _ => return None,
        })
    }

    pub fn negated(self) -> Option<Value> {
        match self {
            Value::Integer(value, ty) => Some(Value::Integer(-value, ty)),
            Value::Float(double, single, ty) => Some(Value::Float(-double, -single, ty)),
            _ => None,
        }
    }

    /// The constant `owner::name` of a primitive type.
    pub fn of_constant(owner: &str, name: &str) -> Option<Value> {
        if let Some(ty) = IntegerType::named(owner) {
            return match name {
                "MIN" => Some(Value::Integer(ty.min(), Some(ty))),
                "MAX" => Some(Value::Integer(ty.max(), Some(ty))),
                _ => None,
            };
        }
        if owner == "char" {
            return [("MIN", char::MIN), ("MAX", char::MAX)]
                .into_iter()
                .find(|(known, _)| *known == name)
                .map(|(_, c)| Value::Char(c));
        }
        let ty = FloatType::named(owner)?;
        let (double, single) = match name {
            "MIN" => (f64::MIN, f32::MIN),
            "MAX" => (f64::MAX, f32::MAX),
            "MIN_POSITIVE" => (f64::MIN_POSITIVE, f32::MIN_POSITIVE),
            "EPSILON" => (f64::EPSILON, f32::EPSILON),
            "INFINITY" => (f64::INFINITY, f32::INFINITY),
            "NEG_INFINITY" => (f64::NEG_INFINITY, f32::NEG_INFINITY),
            "NAN" => (f64::NAN, f32::NAN),
            _ => return None,
        };
        Some(Value::Float(if ty == FloatType::Single { f64::from(single) } else { double }, single, Some(ty)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn value(text: &str) -> Option<Value> {
        Value::of_literal(&syn::parse_str(text).unwrap())
    }

    /// Each literal is read from its text, and compared with what rustc makes of it.
    macro_rules! assert_read {
        ($expected:expr; $($literal:literal)*) => {
            $(assert_eq!(value(stringify!($literal)), Some($expected($literal)));)*
        };
    }

    #[test]
    #[expect(clippy::zero_prefixed_literal, clippy::mixed_case_hex_literals, reason = "users write them")]
    fn integers_have_their_value_and_type() {
        let plain = |number: u128| Value::Integer(Int::unsigned(number), None);
        assert_read!(plain; 0 007 1_000 0xFf 0x1e3 0x1f32 0b1_0 0o17 340282366920938463463374607431768211455);
        let byte = |number: u8| Value::Integer(Int::from(u32::from(number)), Some(IntegerType::BYTE));
        assert_read!(byte; 7u8 0xb_u8 b'a' b'\xff' b'\'' b'"' b'\\');
        assert_eq!(value("340282366920938463463374607431768211456"), None);
    }

    #[test]
    fn floats_have_their_value_and_type() {
        assert_read!(|number: f64| Value::Float(number, number as f32, None); 1. 0.5 1e3 1_0.2_5E-2 1e+2);
        let double = |number: f64| Value::Float(number, number as f32, Some(FloatType::Double));
        assert_read!(double; 1f64 2.5_f64 1e2f64);
    }

    #[test]
    fn escapes_are_undone_unless_the_string_is_raw() {
        assert_read!(Value::Char; 'a' 'é' '"' '\'' '\n' '\x7f' '\u{1_F600}' '#');
        let text = |text: &str| Value::Text(text.to_owned());
        assert_read!(text; "" "it's" "\"\\n\t\r\0" "é\u{e9}\x41" r"\n" r##"a"#b"## "a\
            b");
        assert_read!(|bytes: &[u8]| Value::Bytes(bytes.to_vec()); b"" b"a\xff\n" br"\x" br#"""#);
        assert_eq!(value("c\"a\""), None);
    }
}
