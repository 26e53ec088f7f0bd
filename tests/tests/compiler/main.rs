//! Tests that run rustc themselves, on source that is generated or needs flags of its own.

mod changes;
mod crates;
mod flow;
mod generated;
mod integers;
mod layers;
mod limits;
mod pointers;
mod regressions;
mod rustc;
mod seeds;
