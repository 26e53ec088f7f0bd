//! Finding shapes and synonyms by name, and what they make of the patterns.
//!
//! For the pattern `Expr::Neg(Expr::Lit(n))`, the one question is about `Expr`. The match imports that name over a
//! fallback macro and calls it, in a chain that ends in `resume!`. If `Expr` was published, the answer is its shape,
//! which says that `Neg` holds a `Box`, and the pattern becomes `Expr::Neg(deref!(Expr::Lit(n)))`. No state is kept
//! between macros, and "unknown" is always a sound answer.

mod chain;

mod fields;
mod known;
mod operands;

mod question;
mod resolve;

mod views;

pub use chain::ask;

pub use known::{Answers, Known};
pub use question::{Question, questions, questions_about_fields};
pub use resolve::attach_shapes;
pub use resolve::{field_keys, look_through, resolve};
pub use views::{Storage, Storages, assign_slots, spelled_with, storage};
