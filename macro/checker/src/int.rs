//! Integers wide enough for both `i128` and `u128`.

use std::fmt;
use std::ops::{Add, BitAnd, BitOr, Neg, Not, Shl, Shr, Sub};

/// A 256-bit two's complement integer, so that arithmetic on 128-bit values of either sign cannot overflow.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Int {
    high: i128,
    low: u128,
}

impl Int {
    /// 0.
    pub const ZERO: Int = Int::unsigned(0);
    /// 1.
    pub const ONE: Int = Int::unsigned(1);

    /// The same number as `value`.
    pub const fn unsigned(value: u128) -> Int {
        Int { high: 0, low: value }
    }

    /// The same number as `value`.
    pub const fn signed(value: i128) -> Int {
        Int { high: value >> 127, low: value as u128 }
    }

    /// Whether the number is below zero.
    pub const fn is_negative(self) -> bool {
        self.high < 0
    }

    /// The number, if it fits.
    pub const fn to_u128(self) -> Option<u128> {
        if self.high == 0 { Some(self.low) } else { None }
    }

    /// The number, if it fits.
    pub fn to_u32(self) -> Option<u32> {
        u32::try_from(self.to_u128()?).ok()
    }

    /// How many bits it takes, with its sign.
    pub(crate) fn width(self) -> usize {
        let Int { high, low } = if self.is_negative() { !self } else { self };
        (if high == 0 { 129 - low.leading_zeros() } else { 257 - high.leading_zeros() }) as usize
    }

    pub(crate) const fn low_bits(self) -> u128 {
        self.low
    }

    /// The remainder in `0..modulus`, for a number whose magnitude is below 2^129.
    pub(crate) fn rem_euclid(self, modulus: u128) -> u128 {
        if self.is_negative() {
            return modulus - 1 - (!self).rem_euclid(modulus);
        }
        if self.high == 0 {
            return self.low % modulus;
        }
        let half = Int::unsigned((self >> 1).rem_euclid(modulus));
        let doubled = half + half + (self & Int::ONE);
        let modulus = Int::unsigned(modulus);
        if doubled >= modulus { (doubled - modulus).low } else { doubled.low }
    }
}

impl From<u32> for Int {
    fn from(value: u32) -> Int {
        Int::unsigned(value as u128)
    }
}

impl Add for Int {
    type Output = Int;
    fn add(self, other: Int) -> Int {
        let (low, carry) = self.low.overflowing_add(other.low);
        Int { high: self.high + other.high + carry as i128, low }
    }
}

impl Sub for Int {
    type Output = Int;
    fn sub(self, other: Int) -> Int {
        let (low, borrow) = self.low.overflowing_sub(other.low);
        Int { high: self.high - other.high - borrow as i128, low }
    }
}

impl Neg for Int {
    type Output = Int;
    fn neg(self) -> Int {
        Int::ZERO - self
    }
}

impl Not for Int {
    type Output = Int;
    fn not(self) -> Int {
        Int { high: !self.high, low: !self.low }
    }
}

impl BitAnd for Int {
    type Output = Int;
    fn bitand(self, other: Int) -> Int {
        Int { high: self.high & other.high, low: self.low & other.low }
    }
}

impl BitOr for Int {
    type Output = Int;
    fn bitor(self, other: Int) -> Int {
        Int { high: self.high | other.high, low: self.low | other.low }
    }
}

impl Shl<u32> for Int {
    type Output = Int;
    fn shl(self, bits: u32) -> Int {
        match bits {
            0 => self,
            1..128 => {
                Int { high: self.high << bits | (self.low >> (128 - bits)) as i128, low: self.low << bits }
            }
            _ => Int { high: self.low.unbounded_shl(bits - 128) as i128, low: 0 },
        }
    }
}

impl Shr<u32> for Int {
    type Output = Int;
    fn shr(self, bits: u32) -> Int {
        match bits {
            0 => self,
            1..128 => {
                Int { high: self.high >> bits, low: self.low >> bits | (self.high as u128) << (128 - bits) }
            }
            _ => Int::signed(self.high.unbounded_shr(bits - 128)),
        }
    }
}

impl fmt::Display for Int {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (sign, magnitude) = if self.is_negative() { ("-", -*self) } else { ("", *self) };
        match magnitude.to_u128() {
            Some(magnitude) => write!(f, "{sign}{magnitude}"),
            None => write!(f, "{sign}{:#x}{:032x}", magnitude.high, magnitude.low),
        }
    }
}

impl fmt::Debug for Int {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
