//! Results of an operation with a constant whose value is unseen, as in `i % other::LANES`.
//!
//! Only 0 is sure to occur. Each other stretch of the result's line gets a doubt, which rustc settles from the constant.

use super::doubts::{Doubt, Trust};
use super::line::{GREATEST, Line, Number};
use super::records::Limited;
use super::spots::SpotId;
use super::state::Model;
use crate::syntax::Path;
use crate::types::{Case, case};
use pmatch_checker::{Int, OutOfSteps};

impl<'t> Model<'_, 't> {
    /// The operation whose results these doubts leave to named constants, if rustc could not accept that by itself.
    pub fn left_to_constants(&self, doubts: &[usize]) -> Option<&Limited<'t>> {
        let Doubt::Constant(spot, _) = self.doubts.entries[*doubts.first()?].doubt else { return None };
        let limited = self.limited.iter().find(|known| known.result == spot && known.is_typed)?;
        let is_integer = self.spots[limited.source].ty.name().starts_with(['u', 'i'])
            && self.spots[limited.source].ty.is_primitive();
        // With an operator of the user's own, they may be the variants of an enum.
        let is_number = |path: Path| {
            let is_free = match path.parent() {
                Some(owner) => case(owner.name()) == Case::Lower,
                None => self.known.hints.variant_owners(path.last()).is_empty(),
            };
            case(path.name()) != Case::Lower && (is_free || is_integer)
        };
        let is_named = |index: &usize| match self.doubts.entries[*index].doubt {
            Doubt::Constant(same, constant) if same == spot => {
                let constant = &self.spots[spot].constants[constant];
                constant.references == 0 && Path::parse(constant.tokens).is_some_and(is_number)
            }
            _ => false,
        };
        (doubts.iter().all(is_named) && self.spots[spot].constructors.is_none()).then_some(limited)
    }

    pub(super) fn is_limited(&self, spot: SpotId) -> bool {
        self.limited.iter().any(|known| known.result == spot)
    }

    /// Adds those doubts, and tells whether any is new. It is for a match that fails without them, as their audit
    /// refuses a name that is no constant after all.
    pub fn doubt_results(&mut self) -> Result<bool, OutOfSteps> {
        let before = self.doubts.entries.len();
        if self.doubts.entries.iter().any(|entry| matches!(entry.doubt, Doubt::Result(..))) {
            return Ok(false);
        }
        for index in 0..self.limited.len() {
            let Limited { result, source, .. } = self.limited[index];
            let Some(Number { place, line: Line::Integer(integers) }) = self.spots[result].number else {
                continue;
            };
            let is_unusual = self.is_unusual(source);
            if integers.has_dependants {
                // The tests are on what is computed from it, and so do not part its own line.
                let powers = (5..64).map(|bits| Int::ONE << bits);
                for low in (1..32).map(Int::from).chain(powers) {
                    self.problem.within(place, low, GREATEST);
                }
            }
            let is_zero = self.problem.within(place, Int::ZERO, Int::ZERO);
            for (low, high) in self.problem.possible_values(place, !is_zero)? {
                let is_there = self.problem.within(place, low, high);
                let is_there = self.problem.all(&[is_there, !is_unusual]);
                self.doubt_values(is_there, Doubt::Result(index, low, high), Trust::Never);
            }
        }
        Ok(self.doubts.entries.len() > before)
    }
}
