//! Places, and conditions on them.

use crate::int::Int;
use std::ops::Not;

/// One unknown: a constructor tag, a number, a length, the result of a call.
///
/// Aliases and shared terms are the same `Place`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Place(pub(crate) u32);

/// The values that a place can hold. A domain is never empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Domain {
    /// One of this many constructors or strings, numbered from 0. A witness names them one by one.
    Choice(u32),
    /// A number from the first to the second, inclusive. A witness names ranges.
    Number(Int, Int),
}

/// A statement about places, which a value makes true or false. `!cond` is its opposite.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Cond(pub(crate) u32);

impl Cond {
    /// Holds for every value.
    pub const TRUE: Cond = Cond(0);
    /// Holds for no value.
    pub const FALSE: Cond = Cond(1);

    pub(crate) fn of_node(node: usize) -> Cond {
        Cond((node as u32) << 1)
    }

    pub(crate) fn node(self) -> usize {
        (self.0 >> 1) as usize
    }

    pub(crate) fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }
}

impl Not for Cond {
    type Output = Cond;
    fn not(self) -> Cond {
        Cond(self.0 ^ 1)
    }
}

#[derive(Clone, Copy)]
pub(crate) enum Node {
    /// A place holds this constructor.
    Is(Place, u32),
    /// A place is in the range with this index.
    Within(Place, u32),
    /// Every condition in this span of `Problem::parts` holds.
    All(u32, u32),
}
