//! What ties spots to each other: comparisons and type equations.

use super::spots::SpotId;
use crate::tokens::Token;
use pmatch_checker::{Cond, Place};
use proc_macro2::TokenStream;
use std::collections::HashMap;

pub struct Compared {
    pub left: SpotId,
    pub right: SpotId,
    pub result: Place,
}

#[derive(Default)]
pub struct Comparisons {
    pub list: Vec<Compared>,
    pub(super) results: HashMap<(Place, Place), Place>,
    /// The place that stands for each spot.
    pub(super) operands: HashMap<SpotId, Place>,
    /// Whether any test asks which of two values is the greater.
    pub has_order: bool,
    /// The string literals that something is ordered against.
    pub(super) literals: Vec<(String, SpotId)>,
}

#[derive(Default)]
pub struct Equations<'t> {
    pub list: Vec<Equation>,
    /// The roots that stand for parameters and initialised variables, each with an expression of its type.
    pub(super) held: Vec<(SpotId, &'t [Token])>,
    /// The types that the way to the match shows to have values, as text.
    pub(super) inhabited: Vec<String>,
    /// Each spot that may never get a value, with the flag that says it does.
    pub(super) unsure: Vec<(SpotId, Cond)>,
}

pub struct Equation {
    /// The `TypeEq`.
    pub proof: SpotId,
    pub sides: [Believed; 2],
    /// Whether it is a field of a published type whose constructors some pattern names.
    pub is_matched: bool,
}

/// A type as the checker took it, which the audit makes rustc confirm.
pub enum Believed {
    Variable(u32),
    /// With the number by which the checker tells its head from others.
    Apply(Head, u32, Vec<Believed>),
}

#[derive(Clone)]
pub enum Head {
    Shared,
    Mutable,
    Tuple,
    Slice,
    Array(u32),
    Primitive(String),
    /// One that the runtime's hidden module re-exports.
    Standard(String),
    Path(TokenStream),
}

impl Comparisons {
    /// The spots by which earlier comparisons lead from one spot to another. String literals are of no one type.
    pub(super) fn way_between(&self, from: SpotId, to: SpotId) -> Option<Vec<SpotId>> {
        let is_literal = |spot: SpotId| self.literals.iter().any(|(_, literal)| *literal == spot);
        let (mut came_from, mut pending) =
            (HashMap::from([(from, from)]), std::collections::VecDeque::from([from]));
        while let Some(spot) = pending.pop_front().filter(|_| !came_from.contains_key(&to)) {
            for (_, next) in self
                .list
                .iter()
                .flat_map(|it| [(it.left, it.right), (it.right, it.left)])
                .filter(|(own, _)| *own == spot)
            {
                if !is_literal(next) && !came_from.contains_key(&next) {
                    came_from.insert(next, spot);
                    pending.push_back(next);
                }
            }
        }
        let before = |spot: &SpotId| came_from.get(spot).copied().filter(|_| *spot != from);
        (!is_literal(from)).then(|| std::iter::successors(Some(to), before).collect())
    }
}
