//! What the borrow checker confirms facts with. All of it is zero-sized, and every borrow is in code that never runs.
//!
//! The macro that reads a function plants these before it knows which a match's proof will use. So each hangs on a
//! [`Switch`], which ties nothing unless the match turns it on.

use super::broken;
use core::convert::Infallible;
use core::marker::PhantomData;

/// Made from the literal `0`, whose type is `i32` unless some code says that it is `u8`. That means on.
#[derive(Clone, Copy)]
pub struct Switch<K>(PhantomData<K>);

impl Switch<u8> {
    pub const ON: Switch<u8> = Switch(PhantomData);
}

/// If the switch is on, all that `F` borrows outlives `'a`.
pub trait Ties<'a, F> {}

impl<F> Ties<'_, F> for i32 {}
impl<'a, F: 'a> Ties<'a, F> for u8 {}

impl<K: Copy> Switch<K> {
    #[inline(always)]
    pub const fn new(_: K) -> Switch<K> {
        Switch(PhantomData)
    }

    /// Borrows what the closure captures. A closure can borrow a packed field, and takes no more than it names.
    pub const fn watch<'a, F>(self, _: &F) -> Watch<'a>
    where
        K: Ties<'a, F>,
    {
        Watch::IDLE
    }

    /// Keeps the borrow that the closure returns.
    pub const fn hold<'a, R>(self, _: &impl Fn() -> R) -> Watch<'a>
    where
        K: Ties<'a, R>,
    {
        Watch::IDLE
    }

    /// Borrows what the closure captures until the anchor is dropped, which a younger variable does not live to see.
    pub const fn tie<'a, F>(self, _: &Option<Anchor<'a>>, _: &F)
    where
        K: Ties<'a, F>,
    {
    }
}

/// While one is still to be used, nothing can change or move what it borrows.
#[derive(Clone, Copy)]
pub struct Watch<'a>(PhantomData<&'a ()>);

impl<'a> Watch<'a> {
    pub const IDLE: Watch<'a> = Watch(PhantomData);

    pub const fn and(self, _: Watch<'a>) -> Watch<'a> {
        self
    }

    #[inline(always)]
    pub const fn end(self) {}

    /// Ends once the value has been worked out.
    #[inline(always)]
    pub const fn across<T>(self, value: T) -> T {
        value
    }
}

/// It stands in a `None`, which the borrow checker takes to have a destructor, and which a `const fn` may drop.
pub struct Anchor<'a>(Infallible, PhantomData<fn(&'a ()) -> &'a ()>);

impl Drop for Anchor<'_> {
    fn drop(&mut self) {}
}

/// A branch that is taken to leave uses one of these up, and the code after it then asks for it.
pub struct Passage<K>(PhantomData<K>);

/// While its switch is off, it cannot be used up.
impl Copy for Passage<i32> {}

impl Clone for Passage<i32> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<K> Passage<K> {
    #[inline(always)]
    pub const fn new(_: Switch<K>) -> Passage<K> {
        Passage(PhantomData)
    }

    #[inline(always)]
    pub const fn enter(self) {}
}

/// The value of a block that never ends can have any type, so also this one.
pub struct Left;

/// A value of any type, for code that never runs.
pub const fn any<T>() -> T {
    broken()
}

/// Another value of the same type, which is the caller's to move or change.
pub const fn like<T>(_: &T) -> T {
    broken()
}

/// Beside another macro of its name, a glob of this is ambiguous.
pub mod standard_macros {
    pub use core::matches;
}
