//! The checker's answers, in words.
//!
//! The checker's witness "place 0 is 1, place 1 is in 0..=0" becomes "`Some(0)` is not covered": the spots say which
//! part of the value each place is, and the patterns how the user spells it. What a pattern cannot show follows as a
//! condition, as in "(when x == y)".

mod certainty;
mod explain;
mod missing;
mod unread;
mod values;
mod warnings;
mod witness;

pub use certainty::{Certainty, certainty};
pub use missing::missing;
pub use values::range_pattern;
pub use warnings::{Warning, WarningKind, out_of_steps, warnings};
pub use witness::{Described, describe};
