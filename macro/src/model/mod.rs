//! The values that a match speaks of, as places of the checker.
//!
//! Each part of a value that something tests is a [`Spot`](spots::Spot). For `Some(n) if n > 0` there are two: the scrutinee,
//! with a place for its constructor, and the field of `Some`, with a number line. A macro cannot see that `n` is a
//! primitive integer, so that becomes a [`Doubt`]: a flag that, when raised, undoes the reasoning that depends on
//! it. The checker says which flags its proof needs to be down.

mod ascii;
mod class;
mod closing;
mod constructors;
mod derivation;
mod derived;
mod doubts;
mod equality;
mod equations;
mod existence;
mod inhabitation;
mod line;
mod numbers;
mod opening;
mod operations;
mod order;
mod records;
mod relations;
mod results;
mod spots;
mod state;
mod words;

pub use class::Class;
pub use derivation::{Derivation, Operand};
pub use doubts::{Doubt, Emptiness, Entry, Trust};
pub use line::{LONGEST, Line, nan_key};
pub use records::{Limit, Limited};
pub use relations::{Believed, Compared, Equation, Head};
pub use spots::{
    Companion, Constructors, Layout, Mention, Origin, SpotId, Step, SynonymUse, Term, TypeSource,
};

pub use state::Model;
