//! The test of an extended arm: a chain of conditions that works through shared references, moves nothing, and
//! forces, calls and guards in the order that the pattern is written.

mod alternatives;
mod chain;
mod code;
mod skeleton;
