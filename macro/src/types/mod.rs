//! Plain data about values and types, which later stages fill in and ask about.
//!
//! `Option<Box<Expr>>` becomes a [`Type`] that is three names, one in another. What a name means is apart from
//! that: `Option` has a [`Shape`] in [`standard`], `Box` is a [`Wrapper`] that patterns look through, and the shape
//! of `Expr` comes later from a lookup, if at all.

mod alias;
mod case;
mod shape;
pub mod standard;
mod synonym;
mod ty;
mod value;

pub use alias::Alias;
pub use case::{Case, case};
pub use shape::{FieldShape, Shape, ShapeKind, Style, Variant};
pub use synonym::{Synonym, SynonymResult};
pub use ty::{Length, Named, Scope, Type, Wrapper};
pub use value::{FloatType, IntegerType, Value, is_primitive, parse_integer};
