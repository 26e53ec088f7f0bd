//! What the caller's source file suggests, as one value that later stages are given.
//!
//! After `use Expr::*;` in a function, with a struct `Lit` in the module, the pattern `Lit(x)` is fine but the
//! lookup `use Lit` is an error. A macro sees neither import, and cannot recover from that error. So it asks
//! [`Hints::route`], which finds the token in its file, reads the scopes around it, and picks a safe way to ask.
//!
//! An editor gives no file, and the disk may differ from what is compiled. So a hint may let more programs compile,
//! and never a bad one: the audit has rustc confirm each that a proof uses.

mod code;
mod constants;
mod definitions;
mod derives;
mod evaluate;
mod file;
mod lexer;
mod names;
mod paths;
mod proofs;
mod route;
mod scope;
mod source;

pub use evaluate::{Constant, Leaf, discriminant, evaluate};
pub use route::{Certainty, Route};
pub use source::{Hints, Shelf};
