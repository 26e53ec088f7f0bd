//! Writing the match: one native `match`, in which each arm's body appears once.
//!
//! With only Rust's own patterns, the arms are the user's, token for token. An arm with extensions becomes two:
//!
//! ```text
//! E::Neg(ref h) if let E::Lit(_) = *open(h) && { hit = true; false } => broken(),   // see `test`
//! E::Neg(h) if hit => { let E::Lit(n) = open(h) else { broken() }; BODY }           // see `bind`
//! ```

mod arm;
mod bind;
mod ownership;
mod print;
mod test;
mod warnings;
mod whole;
mod writer;

pub use whole::{emit, native};
