//! The classes of types that a proof may rest on. The audit asks rustc whether a type [`Is`] in one.

use core::ops::Deref;

/// `Self` is in the class `C`.
pub trait Is<C> {}

/// A primitive integer that can hold `2^BITS - 1`, so that no literal in the match wraps around.
pub struct Integer<const BITS: u32>;
/// A primitive integer with no value above `2^BITS - 1`.
pub struct AtMost<const BITS: u32>;
/// A primitive integer with no value below `-2^BITS`.
pub struct AtLeast<const BITS: u32>;
/// A primitive integer whose greatest value is `2^BITS - 1`.
pub struct Exactly<const BITS: u32>;
pub struct Unsigned;

/// A primitive integer, `bool` or `char`.
pub struct Scalar;
/// A slice, or a standard type that has the methods of one.
pub struct Slice;
pub struct Float;
pub struct Char;
/// A `char` or a `u8`.
pub struct Ascii;
pub struct Bool;
/// A standard string.
pub struct Text;
/// A standard string or collection, whose `len` and `is_empty` agree.
pub struct Collection;
pub struct StandardOption;
pub struct StandardResult;
/// A type with no interior mutability that is built from standard parts.
pub struct Frozen;
/// What [`Probe::mutability`](super::Probe::mutability) gives for a type that is no `&mut`.
pub struct Unlent;
/// A list, in nested pairs, of references to one type.
pub struct Alike;
/// A closure that changes nothing which it captures.
pub struct Reading;
/// A pair of references to one `Ord` type.
pub struct TotalOrder;

/// A standard pointer, which compares as its target does.
pub trait Transparent: Deref {}

macro_rules! transparent {
    (@lift $pointer:ty: $($class:ident),*) => {$(
        impl<T: Is<$class> + ?Sized> Is<$class> for $pointer {}
    )*};
    (@lift_widths $pointer:ty: $($class:ident),*) => {$(
        impl<T: Is<$class<BITS>> + ?Sized, const BITS: u32> Is<$class<BITS>> for $pointer {}
    )*};
    ($($pointer:ty),*) => {$(
        impl<T: ?Sized> Transparent for $pointer {}
        transparent!(@lift $pointer: Unsigned, Slice, Float, Char, Ascii, Bool, Text, Collection, StandardOption, StandardResult, Frozen);
        transparent!(@lift_widths $pointer: Integer, Exactly, AtMost, AtLeast);
    )*};
}

/// Puts types in a class. Generic parameters go in brackets.
macro_rules! members {
    ($class:ty: $($([$($generics:tt)*])? for $member:ty),*) => {$(
        impl<$($($generics)*)?> Is<$class> for $member {}
    )*};
}

/// Takes the integer types in order of their greatest value.
macro_rules! integers {
    ([$($smaller:literal)*]) => {};
    ([$($smaller:literal)*] $bits:literal: $types:tt $($larger:literal: $others:tt)*) => {
        $(integers!(@each Integer<$smaller>, $types);)*
        integers!(@each Integer<$bits>, $types);
        integers!(@each AtMost<$bits>, $types);
        $(integers!(@each AtMost<$larger>, $types);)*
        integers!(@each Exactly<$bits>, $types);
        integers!(@each Scalar, $types);
        integers!(@each Frozen, $types);
        integers!([$($smaller)* $bits] $($larger: $others)*);
    };
    (@each $class:ty, [$($(#[$cfg:meta])? $member:ident)*]) => {$(
        $(#[$cfg])?
        impl Is<$class> for $member {}
    )*};
}

integers!([]
    7: [i8]
    8: [u8]
    15: [i16 #[cfg(target_pointer_width = "16")] isize]
    16: [u16 #[cfg(target_pointer_width = "16")] usize]
    31: [i32 #[cfg(target_pointer_width = "32")] isize]
    32: [u32 #[cfg(target_pointer_width = "32")] usize]
    63: [i64 #[cfg(target_pointer_width = "64")] isize]
    64: [u64 #[cfg(target_pointer_width = "64")] usize]
    127: [i128]
    128: [u128]
);
integers!(@each Unsigned, [u8 u16 u32 u64 u128 usize]);
integers!(@each AtLeast<7>, [u8 u16 u32 u64 u128 usize i8]);
integers!(@each AtLeast<15>, [u8 u16 u32 u64 u128 usize i8 i16]);
integers!(@each AtLeast<31>, [u8 u16 u32 u64 u128 usize i8 i16 i32]);
integers!(@each AtLeast<63>, [u8 u16 u32 u64 u128 usize i8 i16 i32 i64 isize]);

// Not through a pointer that lacks `Ord`, on which a trait of the user's own could have a `min`.
members!(Scalar: for bool, for char, [T: Is<Scalar>] for &T, [T: Is<Scalar>] for &mut T);

members!(Slice: [T] for [T], [T, const N: usize] for [T; N]);
members!(Float: for f32, for f64);
members!(Char: for char);
members!(Ascii: for char, for u8);
members!(Bool: for bool);
members!(Text: for str);
members!(Collection: for str, [T] for [T], [T, const N: usize] for [T; N]);
members!(StandardOption: [T] for Option<T>);
members!(StandardResult: [T, E] for Result<T, E>);
members!(Unlent: for Unlent);
members!(Alike: [T: ?Sized] for (&T, ()));
impl<'a, T: ?Sized, R> Is<Alike> for (&T, (&'a T, R)) where (&'a T, R): Is<Alike> {}
members!(Reading: [T: Fn()] for T);
members!(TotalOrder: [T: Ord + ?Sized] for (&T, &T));
members!(Frozen: for f32, for f64, for char, for bool, for str, for core::time::Duration,
    [T: Is<Frozen>] for [T],
    [T: Is<Frozen>, const N: usize] for [T; N],
    [T: Is<Frozen>] for Option<T>,
    [A: Is<Frozen>, B: Is<Frozen>] for (A, B),
    [A: Is<Frozen>, B: Is<Frozen>, C: Is<Frozen>] for (A, B, C));
transparent!(&T, &mut T, core::cell::Ref<'_, T>, core::cell::RefMut<'_, T>);

#[cfg(feature = "alloc")]
mod with_alloc {
    use super::*;
    use alloc::collections::{BTreeMap, BTreeSet, BinaryHeap, LinkedList, VecDeque};
    use alloc::{borrow::Cow, boxed::Box, rc::Rc, string::String, vec::Vec};

    members!(Slice: [T] for Vec<T>, [T: Clone] for Cow<'_, [T]>);
    members!(Text: for String, for Cow<'_, str>);
    members!(Frozen: for String, for Cow<'_, str>, [T: Is<Frozen>] for Vec<T>);
    members!(Collection: for String, for Cow<'_, str>, [T: Clone] for Cow<'_, [T]>, [T] for Vec<T>,
        [T] for VecDeque<T>, [T] for LinkedList<T>, [T] for BinaryHeap<T>, [T] for BTreeSet<T>,
        [K, V] for BTreeMap<K, V>);
    transparent!(Box<T>, Rc<T>);
    #[cfg(target_has_atomic = "ptr")]
    transparent!(alloc::sync::Arc<T>);
}

#[cfg(feature = "std")]
mod with_std {
    use super::*;
    use std::collections::{HashMap, HashSet};
    use std::sync::{MutexGuard, RwLockReadGuard, RwLockWriteGuard};

    members!(Collection: [T, S] for HashSet<T, S>, [K, V, S] for HashMap<K, V, S>);
    members!(Frozen: for std::time::Instant, for std::time::SystemTime);
    transparent!(MutexGuard<'_, T>, RwLockReadGuard<'_, T>, RwLockWriteGuard<'_, T>);
}
