//! From patterns, guards and outer facts to guard trees.
//!
//! The arm `Some(n) if n > limit` becomes `All[Test(is Some), Test(greater)]`, on the model's spots for the scrutinee,
//! its field and `limit`. If an enclosing `if` has tested `limit` too, both tests get one spot, and the
//! [`Assumptions`] get a [`Link`]: rustc is to confirm that `limit` is the same from there to here. A value passes
//! from one test to another in no other way.

mod arms;
mod assumptions;
mod changes;
mod computed;
mod constants;
mod forks;
mod guards;
mod held;
mod made;
mod operations;
mod outer;
mod patterns;
mod predicates;
mod pure;
mod reads;
mod state;
mod subjects;
mod synonyms;
mod terms;
mod tracks;
mod unseen;
mod variables;

pub use assumptions::{Assumptions, Holder, HopeKind, Link, NameKind, Probe, Reading, Stretch};
pub use outer::desugar;
pub use state::{Desugared, Labelled};
