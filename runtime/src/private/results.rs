//! What an operation with a constant can give, for the audit to work out while it is compiled.

use crate::TypeEq;

/// An operation whose right side is the constant.
#[derive(Clone, Copy)]
pub enum Operation {
    And,
    Remainder,
    RemEuclid,
    Min,
}

/// Numbers of one sign.
pub enum Stretch {
    /// From the least, which may be 0, to the greatest.
    Positive(u128, u128),
    /// From this magnitude on.
    Negative(u128),
}

/// A primitive integer.
#[diagnostic::on_unimplemented(
    message = "non-exhaustive match: an operation with a `{Self}` may give any value",
    label = "the arms could be enough if this constant were a primitive integer"
)]
pub trait Primitive: Sized {
    /// `Self` again. For any other type it is an error, of which rustc says no more.
    type Same;
    const SAME: TypeEq<Self, Self::Same>;
    const IS_SIGNED: bool;
    const MAGNITUDE_BITS: u32;
}

pub const fn primitive<T: Primitive>(value: T) -> T::Same {
    T::SAME.to_right(value)
}

macro_rules! primitives {
    ($($ty:ident)*) => {$(
        impl Primitive for $ty {
            type Same = $ty;
            const SAME: TypeEq<$ty, $ty> = TypeEq::NEW;
            const IS_SIGNED: bool = $ty::MIN != 0;
            const MAGNITUDE_BITS: u32 = $ty::MAX.count_ones();
        }
    )*};
}

primitives!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);

/// The verdict that no result is left.
pub const NONE: i128 = i128::MIN;

/// The results that can lie in some stretches, which are in rising order with the negative ones last.
pub struct Results {
    operation: Operation,
    bits: u128,
    is_signed: bool,
    stretches: &'static [Stretch],
    /// The positive results below this have been passed.
    floor: u128,
    is_past_the_end: bool,
}

impl Operation {
    /// `bits` is the constant, cast.
    pub const fn results<T: Primitive>(self, _: &T, bits: u128, stretches: &'static [Stretch]) -> Results {
        Results {
            operation: self,
            bits,
            is_signed: T::IS_SIGNED,
            stretches,
            floor: 0,
            is_past_the_end: false,
        }
    }
}

/// Whether the type has a number of so many bits, so that no literal in the match wraps around.
pub const fn holds<T: Primitive>(_: &T, bits: u32) -> bool {
    T::MAGNITUDE_BITS >= bits
}

pub const fn typed_like<T>(_: &T, value: T) -> T {
    value
}

impl Results {
    /// The least result that is left, while that is not negative.
    pub const fn first(&self) -> Option<u128> {
        let mut index = 0;
        while index < self.stretches.len() && !self.is_past_the_end {
            if let Stretch::Positive(least, greatest) = self.stretches[index] {
                match self.first_from(if least < self.floor { self.floor } else { least }) {
                    Some(first) if first <= greatest => return Some(first),
                    _ => {}
                }
            }
            index += 1;
        }
        None
    }

    pub const fn pass(&mut self, result: u128) {
        (self.floor, self.is_past_the_end) = result.overflowing_add(1);
    }

    /// A result that is left, or [`NONE`].
    pub const fn verdict(&self) -> i128 {
        match (self.first(), self.nearest_negative()) {
            (Some(first), negative) if negative.is_none() || !self.is_negative() => saturated(first),
            (_, Some(magnitude)) => -saturated(magnitude),
            _ => NONE,
        }
    }

    const fn nearest_negative(&self) -> Option<u128> {
        let mut index = 0;
        while index < self.stretches.len() {
            match self.stretches[index] {
                Stretch::Negative(least) if self.may_give_minus(least) => return Some(least),
                _ => index += 1,
            }
        }
        None
    }

    const fn is_negative(&self) -> bool {
        self.is_signed && (self.bits as i128) < 0
    }

    const fn magnitude(&self) -> u128 {
        if self.is_negative() { self.bits.wrapping_neg() } else { self.bits }
    }

    const fn first_from(&self, least: u128) -> Option<u128> {
        match self.operation {
            Operation::And => least_part(self.bits, least),
            Operation::Remainder | Operation::RemEuclid if least < self.magnitude() => Some(least),
            Operation::Min if !self.is_negative() && least <= self.bits => Some(least),
            _ => None,
        }
    }

    /// Whether a negative result may have this magnitude or more.
    const fn may_give_minus(&self, least: u128) -> bool {
        match self.operation {
            Operation::And => self.is_negative(),
            Operation::Remainder => self.is_signed && least < self.magnitude(),
            Operation::RemEuclid => false,
            Operation::Min => self.is_signed,
        }
    }
}

const fn saturated(number: u128) -> i128 {
    if number as i128 >= 0 { number as i128 } else { i128::MAX }
}

/// The least number from `least` on that has only bits of `mask`.
const fn least_part(mask: u128, least: u128) -> Option<u128> {
    let Some(stray) = (least & !mask).checked_ilog2() else { return Some(least) };
    // With the highest stray bit and all below it set, a carry runs on to the next free bit of the mask.
    match (least | !mask | (u128::MAX >> (127 - stray))).checked_add(1) {
        Some(carried) => Some(carried & mask),
        None => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_least_part_of_a_mask_is_the_one_that_counting_finds() {
        for (mask, least) in (0..128).flat_map(|mask| (0..130).map(move |least| (mask, least))) {
            assert_eq!(least_part(mask, least), (least..128).find(|part| part & !mask == 0));
        }
    }
}
