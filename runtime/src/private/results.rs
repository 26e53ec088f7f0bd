//! What an operation with a constant can give, for the audit to work out while it is compiled.

/// An operation whose right side is the constant.
#[derive(Clone, Copy)]
pub enum Operation {
    And,
    Remainder,
    RemEuclid,
    Min,
}

/// Numbers of one sign, without 0, by their least and greatest magnitude.
pub enum Stretch {
    Positive(u128, u128),
    Negative(u128, u128),
}

/// A primitive integer.
pub trait Primitive {
    const IS_SIGNED: bool;
}

macro_rules! primitives {
    ($($ty:ident)*) => { $(impl Primitive for $ty { const IS_SIGNED: bool = $ty::MIN != 0; })* };
}

primitives!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);

impl Operation {
    /// The first result that can lie in one of `stretches`, or else 0. `bits` is the constant, cast.
    pub const fn first_in<T: Primitive>(self, _: &T, bits: u128, stretches: &[Stretch]) -> i128 {
        let is_negative = T::IS_SIGNED && (bits as i128) < 0;
        let magnitude = if is_negative { bits.wrapping_neg() } else { bits };
        let mut index = 0;
        while index < stretches.len() {
            match stretches[index] {
                Stretch::Positive(least, greatest) => {
                    let first = match self {
                        Operation::And => least_part(bits, least),
                        Operation::Remainder | Operation::RemEuclid if least < magnitude => least,
                        Operation::Min if !is_negative && least <= bits => least,
                        _ => 0,
                    };
                    if first != 0 && first <= greatest {
                        return first as i128;
                    }
                }
                Stretch::Negative(least, _) => {
                    let is_possible = match self {
                        Operation::And => is_negative,
                        Operation::Remainder => T::IS_SIGNED && least < magnitude,
                        Operation::RemEuclid => false,
                        Operation::Min => T::IS_SIGNED,
                    };
                    if is_possible {
                        return least.wrapping_neg() as i128;
                    }
                }
            }
            index += 1;
        }
        0
    }
}

/// The least number from `least` on that has only bits of `mask`, or else 0.
const fn least_part(mask: u128, least: u128) -> u128 {
    match (least & !mask).checked_ilog2() {
        None => least,
        // With the highest stray bit and all below it set, a carry runs on to the next free bit of the mask.
        Some(stray) => (least | !mask | (u128::MAX >> (127 - stray))).wrapping_add(1) & mask,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_least_part_of_a_mask_is_the_one_that_counting_finds() {
        for (mask, least) in (0..128).flat_map(|mask| (1..130).map(move |least| (mask, least))) {
            assert_eq!(least_part(mask, least), (least..128).find(|part| part & !mask == 0).unwrap_or(0));
        }
    }
}
