//! What each macro does with its input. Only this stage calls the others.
//!
//! `pmatch!(match e { .. })` comes to [`expand`], which walks it and then runs the pipeline for each match that the
//! walk has found. A match that needs lookups leaves as a chain of macro calls, and comes back through [`resume`].

mod entry;
#[cfg(test)]
mod fuzz;
mod pipeline;

pub use entry::{check, data, expand, pattern, resume};
