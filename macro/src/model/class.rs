//! The classes of types that a proof may rest on.

/// The runtime's `class` module defines each of these.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Class {
    Integer,
    Unsigned,
    AtMost(u32),
    AtLeast(u32),
    /// An integer with values of so many bits.
    Holds(u32),
    /// The integer type whose greatest value has so many bits.
    Exactly(u32),

    /// An integer, a `bool` or a `char`.
    Scalar,
    Slice,
    Float,
    Char,
    Ascii,
    Bool,
    Text,
    Collection,
    Option,
    Result,
}

impl Class {
    pub fn is_range(self) -> bool {
        matches!(self, Class::Unsigned | Class::AtMost(_) | Class::AtLeast(_))
    }
}
