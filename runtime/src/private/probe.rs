//! Operations that apply if the type allows, and do nothing otherwise.
//!
//! Method lookup tries `Probe` first, and goes on to `Fallback` when the bounds there do not hold.

use super::class::{Collection, Is, Transparent, Unlent};
use super::{Ghost, broken};
use crate::Force;
use core::convert::Infallible;
use core::ops::Deref;

pub struct Probe<'a, T: ?Sized>(Fallback<'a, T>);
pub struct Fallback<'a, T: ?Sized>(&'a T);

impl<'a, T: ?Sized> Probe<'a, T> {
    #[inline(always)]
    pub const fn new(value: &'a T) -> Probe<'a, T> {
        Probe(Fallback(value))
    }

    #[inline(always)]
    pub const fn get(&self) -> &'a T {
        self.0.0
    }
}

impl<'a, T: ?Sized> Deref for Probe<'a, T> {
    type Target = Fallback<'a, T>;

    #[inline(always)]
    fn deref(&self) -> &Fallback<'a, T> {
        &self.0
    }
}

impl<'b, T: ?Sized> Probe<'_, &'b T> {
    #[inline(always)]
    pub fn past_reference(&self) -> Probe<'b, T> {
        Probe::new(*self.get())
    }
}

impl<'a, T: ?Sized> Probe<'a, &mut T> {
    #[inline(always)]
    pub fn past_reference(&self) -> Probe<'a, T> {
        Probe::new(&**self.get())
    }
}

impl<'a, T: Force + ?Sized> Probe<'a, T> {
    #[inline(always)]
    pub fn forced(&self) -> &'a T::Output {
        self.get().force()
    }
}

impl<'a, T: Transparent> Probe<'a, T> {
    pub fn past_standard_pointer(&self) -> Probe<'a, T::Target> {
        Probe::new(&**self.get())
    }
}

impl<'a, T: Deref + ?Sized> Probe<'a, T> {
    pub fn past_any_pointer(&self) -> Probe<'a, T::Target> {
        Probe::new(&**self.get())
    }
}

/// The type of a place that a call can change through.
pub struct MutableReference;

impl<'a, T: ?Sized> Probe<'a, &mut T> {
    pub fn mutability(&self) -> &'a MutableReference {
        &MutableReference
    }

    /// The borrow, where one of the target would not keep the reference from being assigned.
    pub fn if_reference(&self) -> &'a () {
        &()
    }
}

impl<'a, T: ?Sized> Probe<'a, &T> {
    pub fn if_reference(&self) -> &'a () {
        &()
    }
}

impl<'a, T: Deref<Target: Deref> + ?Sized> Probe<'a, T> {
    pub fn if_double_pointer(&self) -> &'a () {
        &()
    }
}

impl<'a, T: Is<Collection> + Deref + ?Sized> Probe<'a, T> {
    pub fn past_buffer(&self) -> Probe<'a, T::Target> {
        Probe::new(&**self.get())
    }
}

/// Its `*` leads to another value, which is not how references and standard pointers compare or match.
pub struct OwnPointer;

impl<'a, T: Is<Collection> + ?Sized> Probe<'a, T> {
    pub fn past_collection(&self) -> Probe<'a, ()> {
        Probe::new(&())
    }
}

impl<T: Deref + ?Sized> Probe<'_, T> {
    pub fn is_no_pointer(&self) -> Verdict<OwnPointer> {
        broken()
    }
}

impl<T: ?Sized> Probe<'_, *const T> {
    pub fn is_no_raw_pointer(&self) -> Verdict<OwnPointer> {
        broken()
    }
}

impl<T: ?Sized> Probe<'_, *mut T> {
    pub fn is_no_raw_pointer(&self) -> Verdict<OwnPointer> {
        broken()
    }
}

/// Two names that a proof took for two types are one.
pub struct SameType;

impl<T: ?Sized> Probe<'_, (Ghost<T>, Ghost<T>)> {
    pub fn differ(&self) -> Verdict<SameType> {
        broken()
    }
}

/// Whether a type is in a class, in a form that rustc's own exhaustiveness check can use.
pub enum Verdict<C> {
    Is,
    IsNot(C),
}

/// Carries the class, which a method with a bound on its `impl` cannot take as its own parameter.
pub struct Trial<'a, T: ?Sized, C>(Doubted<C>, core::marker::PhantomData<&'a T>);
pub struct Doubted<C>(core::marker::PhantomData<C>);

impl<'a, T: ?Sized> Probe<'a, T> {
    pub fn trial<C>(&self) -> Trial<'a, T, C> {
        broken()
    }
}

impl<T: Is<C> + ?Sized, C> Trial<'_, T, C> {
    pub fn verdict(&self) -> Verdict<Infallible> {
        Verdict::Is
    }
}

impl<T: ?Sized, C> Deref for Trial<'_, T, C> {
    type Target = Doubted<C>;

    fn deref(&self) -> &Doubted<C> {
        &self.0
    }
}

impl<C> Doubted<C> {
    pub fn verdict(&self) -> Verdict<C> {
        broken()
    }
}

macro_rules! stay {
    ($($name:ident),*) => {$(
        #[inline(always)]
        pub fn $name(&self) -> Probe<'a, T> {
            Probe::new(self.0)
        }
    )*};
}

impl<'a, T: ?Sized> Fallback<'a, T> {
    stay!(past_reference, past_standard_pointer, past_any_pointer, past_collection, past_buffer);

    pub fn mutability(&self) -> &'a Unlent {
        &Unlent
    }

    pub fn if_reference(&self) {}

    pub fn if_double_pointer(&self) {}

    pub fn is_no_pointer(&self) -> Verdict<Infallible> {
        Verdict::Is
    }

    pub fn is_no_raw_pointer(&self) -> Verdict<Infallible> {
        Verdict::Is
    }

    pub fn differ(&self) -> Verdict<Infallible> {
        Verdict::Is
    }

    #[inline(always)]
    pub fn forced(&self) -> &'a T {
        self.0
    }
}
