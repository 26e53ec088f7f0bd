//! The audit: code that never runs, and compiles only if the assumptions of the proof are true.
//!
//! Each gap is a set of doubts of which at least one must be false. Each doubt gives a column: a value, and a
//! pattern that matches all of it just when the doubt is false. A gap is then a `match` on its columns with one
//! arm for each, and rustc's own exhaustiveness check does the rest:
//!
//! ```text
//! match (verdict_on(n), kind) { (Verdict::Is, _) => {} (_, Kind::A | Kind::B) => {} }
//! ```
//!
//! A lone doubt about a class of types becomes a trait bound instead, whose message can name the missing case.

mod access;
mod auditor;
mod bounds;
mod constants;
mod equality;
mod equations;
mod facts;
mod gaps;
mod names;
mod plan;
mod results;
mod tables;

pub use plan::{Audit, are_probes_possible, is_possible, plan, would_be_possible};
