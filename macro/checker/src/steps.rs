//! The limit on the work that one question may take.

use std::fmt;

/// A question took more steps than the problem's limit. Nothing is known about its answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OutOfSteps;

impl fmt::Display for OutOfSteps {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the checker reached its step limit")
    }
}

impl std::error::Error for OutOfSteps {}

/// Work done so far. Counting steps, not time, gives every machine the same verdict.
pub(crate) struct Steps {
    pub taken: u64,
    limit: u64,
}

impl Steps {
    pub fn new(limit: u64) -> Steps {
        Steps { taken: 0, limit }
    }

    pub fn take(&mut self, steps: usize) -> Result<(), OutOfSteps> {
        self.taken += steps as u64;
        if self.taken > self.limit { Err(OutOfSteps) } else { Ok(()) }
    }
}
