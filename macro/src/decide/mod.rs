//! Asking the checker, and choosing what the match becomes.
//!
//! `match n { 0 => .., 1.. => .. }` is complete for rustc, so it goes to rustc as it stands. With `n if n > 0` as its
//! second arm it is complete only unless `n` can be negative, so it gets a closing arm that holds the audit of that
//! doubt. With `n if n > 1` it misses `1` whatever the doubts, and gets an error.
//!
//! A proof assumes as little as it can: no facts if it needs none, else only certain ones, else the fewest hopes.

mod coverage;
mod ending;
mod forecast;
mod native;
mod proof;

pub use ending::{Decision, Ending, decide};
pub use forecast::{Forecast, forecast};
