//! How one spot is worked out from others.

use super::spots::SpotId;
use crate::syntax::Computation;
use pmatch_checker::{Cond, Int};
use std::collections::{BTreeMap, HashMap};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Operand {
    Spot(SpotId),
    Constant(Int),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Derivation {
    pub computation: Computation,
    pub operands: Vec<Operand>,
    /// The type that it converts to, as written.
    pub target: Option<String>,
}

#[derive(Default)]
pub struct Derived {
    pub(super) all: BTreeMap<SpotId, Derivation>,
    /// The results that guards share.
    pub shared: HashMap<Derivation, SpotId>,
    /// Each spot that is another's value while a condition holds.
    pub(super) copies: Vec<(SpotId, SpotId, Cond)>,
    pub(super) unusual: HashMap<SpotId, Cond>,
}

impl Derivation {
    pub fn spots(&self) -> impl Iterator<Item = SpotId> + '_ {
        self.operands.iter().filter_map(|it| if let Operand::Spot(spot) = it { Some(*spot) } else { None })
    }

    pub(super) fn converts(&self) -> bool {
        self.target.is_some()
    }

    /// A primitive integer on one side leaves little else that the other can be.
    pub(super) fn has_a_constant(&self) -> bool {
        self.spots().count() < self.operands.len()
    }
}
