//! Showing a guard its variables.
//!
//! A guard below a pointer or a view runs before anything may be moved, when only shared references exist. Yet
//! its variables must have the types that the arm's body gets. Code that never runs works those types out in
//! [`Ghost`]s, and a [`Sighting`] dresses the reference up to match.

use super::broken;
use core::marker::PhantomData;

/// A type without a value.
pub struct Ghost<T: ?Sized>(PhantomData<fn() -> *const T>);

impl<T: ?Sized> Clone for Ghost<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: ?Sized> Copy for Ghost<T> {}

impl<T: ?Sized> Ghost<T> {
    pub const NEW: Ghost<T> = Ghost(PhantomData);

    #[inline(always)]
    pub const fn of(_: &T) -> Ghost<T> {
        Ghost::NEW
    }

    pub const fn at(_: *const T) -> Ghost<T> {
        Ghost::NEW
    }

    #[inline(always)]
    pub const fn is(self, _: &T) {}

    pub const fn is_at(self, _: *const T) {}

    #[inline(always)]
    pub const fn lend(self, value: &T) -> &T {
        value
    }

    pub const fn place<'a>(self) -> &'a mut T {
        broken()
    }
}

impl<T> Ghost<T> {
    /// rustc sees that a struct with an empty field is empty only in a value, and not behind a reference.
    pub const fn value(self) -> T {
        broken()
    }

    #[inline(always)]
    pub const fn pass(self, value: T) -> T {
        value
    }
}

/// A reference to a `U` that a pattern binds as an `X`.
pub struct Sighting<'a, U: ?Sized, X>(pub &'a U, pub Ghost<X>);

impl<'a, U> Sighting<'a, U, U> {
    #[inline(always)]
    pub const fn see(self) -> Seen<'a, U> {
        Seen::Place(self.0)
    }
}

impl<'a, U: ?Sized> Sighting<'a, U, &U> {
    #[inline(always)]
    pub const fn see(self) -> Seen<'a, &'a U> {
        Seen::Reference(self.0)
    }
}

/// A guard cannot mutate, so a shared reference serves for a mutable one.
impl<'a, U: ?Sized> Sighting<'a, U, &mut U> {
    #[inline(always)]
    pub const fn see(self) -> Seen<'a, &'a U> {
        Seen::Reference(self.0)
    }
}

/// A variable as a guard sees it.
pub enum Seen<'a, X> {
    Place(&'a X),
    Reference(X),
}

impl<X> Seen<'_, X> {
    #[inline(always)]
    pub const fn get(&self) -> &X {
        match self {
            Seen::Place(place) => place,
            Seen::Reference(reference) => reference,
        }
    }
}
