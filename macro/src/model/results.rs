//! Results of an operation with a constant whose value is unseen, as in `i % other::LANES`.
//!
//! Only 0 is sure to occur. Each other stretch of the result's line gets a doubt, which rustc settles from the constant.

use super::doubts::{Doubt, Trust};
use super::line::{Line, Number};
use super::spots::SpotId;
use super::state::Model;
use crate::tokens::Token;
use pmatch_checker::{Int, OutOfSteps};

/// The runtime's `results` module defines each of these.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Limit {
    And,
    Remainder,
    RemEuclid,
    Min,
}

pub struct Limited<'t> {
    pub result: SpotId,
    pub source: SpotId,
    pub limit: Limit,
    pub constant: &'t [Token],
    /// Whether the constant's type is its own, and not one that the source gives it.
    pub is_typed: bool,
    /// The whole operation.
    pub code: &'t [Token],
}

impl Model<'_, '_> {
    /// Adds those doubts, and tells whether any is new. It is for a match that fails without them, as their audit
    /// refuses a name that is no constant after all.
    pub fn doubt_results(&mut self) -> Result<bool, OutOfSteps> {
        let before = self.doubts.entries.len();
        if self.doubts.entries.iter().any(|entry| matches!(entry.doubt, Doubt::Result(..))) {
            return Ok(false);
        }
        for index in 0..self.limited.len() {
            let Some(Number { place, line: Line::Integer(_) }) =
                self.spots[self.limited[index].result].number
            else {
                continue;
            };
            let is_zero = self.problem.within(place, Int::ZERO, Int::ZERO);
            for (low, high) in self.problem.possible_values(place, !is_zero)? {
                let is_there = self.problem.within(place, low, high);
                self.doubt_values(is_there, Doubt::Result(index, low, high), Trust::Never);
            }
        }
        Ok(self.doubts.entries.len() > before)
    }
}
