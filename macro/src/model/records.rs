//! Tests and operations whose meaning is settled only once the whole match has been read.

use super::spots::SpotId;
use crate::syntax::Path;
use crate::tokens::Token;
use crate::types::Shape;
use pmatch_checker::{Cond, Place};
use std::rc::Rc;

/// The `is_ascii_*` calls on one spot.
pub struct Ascii<'t> {
    pub(super) spot: SpotId,
    pub(super) is_on_its_line: Cond,
    pub(super) own_line: Place,
    /// Each method, and the spot of its answer.
    pub(super) answers: Vec<(&'t str, SpotId)>,
}

/// The enum of a variant.
#[derive(Clone)]
pub struct Owner {
    /// As the match can write it.
    pub path: String,
    pub shape: Option<Rc<Shape>>,
}

/// The comparisons of one spot with unit variants.
pub struct Equality<'t> {
    pub spot: SpotId,
    pub owner: Owner,
    /// How many type parameters the enum has.
    pub parameters: usize,
    /// The name of one of its unit variants.
    pub variant: String,
    /// The paths that were compared with.
    pub paths: Vec<Path<'t>>,
    pub is_a_guess: bool,
    pub(super) underived: Cond,
}

/// The runtime's `results` module defines each of these.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Limit {
    And,
    Remainder,
    RemEuclid,
    Min,
}

/// An operation with a constant whose value is unseen.
pub struct Limited<'t> {
    pub result: SpotId,
    pub source: SpotId,
    pub limit: Limit,
    /// With none, it is the greatest value of the source's type.
    pub constant: Option<&'t [Token]>,
    /// `(x & MASK) >> SHIFT` has the results of `x & (MASK >> SHIFT)`.
    pub shift: Option<&'t [Token]>,
    /// Whether the constant's type is its own, and not one that the source gives it.
    pub is_typed: bool,
    /// The whole operation.
    pub code: &'t [Token],
}
