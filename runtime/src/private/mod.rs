//! What generated code calls. None of it is public API.

pub mod class;
mod ghost;
mod pointer;
mod probe;
pub mod results;
pub mod rival;
mod watch;

pub use crate::TypeEq;
pub use crate::{__pmatch_no as no, __pmatch_unknown as unknown, __pmatch_yes as yes};
pub use core::cell::OnceCell;
pub use core::option::Option::{self, None, Some};
pub use core::result::Result;
pub use ghost::{Ghost, Seen, Sighting};
pub use pmatch_macro::{expand, resume};
pub use pointer::Opener;
pub use probe::{Probe, Verdict};
pub use watch::{Anchor, Left, Passage, Switch, Watch, any, like, standard_macros};

#[cfg(feature = "alloc")]
pub use alloc::{boxed::Box, rc::Rc, string::String, vec::Vec};

/// The end of a path that the checker proved no value takes.
#[cold]
#[track_caller]
pub const fn broken() -> ! {
    panic!(
        "pmatch: no arm matched, so a promise is broken: a `#[pure]` guard, a `complete(..)` set, \
         or an unlawful `Ord`, `PartialEq`, `Deref` or `Force`"
    )
}

/// Lets `Path::pmatch_is_a_type(value)` compile for every type, and so for no variant.
pub trait AnyType {
    fn pmatch_is_a_type(&self) {}
}

impl<T: ?Sized> AnyType for T {}

/// Calls a closure in a way that tells it the type of its parameter.
#[inline(always)]
pub fn apply<'a, T: ?Sized, R>(value: &'a T, view: impl FnOnce(&'a T) -> R) -> R {
    view(value)
}

// A lookup is a chain of macros. Each adds its answer at the end and calls the next.

#[macro_export]
#[doc(hidden)]
macro_rules! __pmatch_unknown {
    (($($next:tt)*) $($rest:tt)*) => { $($next)*! { $($rest)* () } };
}

#[macro_export]
#[doc(hidden)]
macro_rules! __pmatch_yes {
    (($($next:tt)*) $($rest:tt)*) => { $($next)*! { $($rest)* (true) } };
}

#[macro_export]
#[doc(hidden)]
macro_rules! __pmatch_no {
    (($($next:tt)*) $($rest:tt)*) => { $($next)*! { $($rest)* (false) } };
}
