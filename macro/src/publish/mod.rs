//! What `#[pmatch::data]` and `#[pmatch::pattern]` add beside an item, for lookups to find.
//!
//! For `enum Light { Red(u8), Green }` that is a `macro_rules!` which is exported as `Light`, so that every `use` of
//! the type brings it along. Called, it adds the string `enum#Light#..|Red(#+=u8|Green ` to a chain of answers.

mod definitions;
mod export;
mod shape;
mod synonym;

pub use definitions::definition;
pub use shape::{encode, shape};
pub use synonym::synonym;
