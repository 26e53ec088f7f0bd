//! Walking the code around matches, to propose what is known on the way to each.
//!
//! ```text
//! fn f(x: Option<u8>) { if x.is_none() { return } log(x); match x { Some(n) => .. } }
//! ```
//!
//! The walk keeps a trail of what has happened. At the `match` it holds a declaration of `x`, a test whose one branch
//! leaves, and a touch: `log` got `x`, and might change it. The part that concerns the match becomes its [`Context`].
//! The walk returns the matches that it has [`Found`], and expands none. It only proposes: a later stage has rustc
//! confirm what a proof uses, at the [`Mark`]s along each match's [`Route`].
//!
//! The outermost macro reads its whole input once. Inner macros get their contexts from it, and do not read their
//! arms again, so deep nesting costs linear time.

mod context;
mod control;
mod exits;
mod expectation;
mod held;
mod index;
mod items;
mod relevant;
mod route;
mod routine;
mod selection;
mod sites;
mod state;
mod statements;
mod touch;
mod trail;

pub use context::{Branch, Context, Heads, Outcome, Site, Step};
pub use expectation::Expectation;
pub use items::{walk_item, walk_match};
pub use route::{Mark, Route, Station, StationKind};
pub use state::{Call, Found, Walk};
pub use touch::{Place, Touch, Usage, Use, touches_in, touches_in_condition, touches_of_matching};
