//! The smallest statement that the solver and the theories share.

/// A variable is inside, or outside, the segments `low..=high`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Literal {
    pub variable: u32,
    pub low: u32,
    pub high: u32,
    pub inside: bool,
}

impl Literal {
    pub fn equal(variable: u32, value: u32) -> Literal {
        Literal { variable, low: value, high: value, inside: true }
    }

    pub fn between(variable: u32, low: u32, high: u32) -> Literal {
        Literal { variable, low, high, inside: true }
    }

    pub fn negated(self) -> Literal {
        Literal { inside: !self.inside, ..self }
    }

    pub fn admits(self, value: u32) -> bool {
        (self.low <= value && value <= self.high) == self.inside
    }

    pub fn excludes_all_of(self, other: Literal) -> bool {
        match (self.inside, other.inside) {
            (true, true) => self.high < other.low || other.high < self.low,
            (true, false) => other.low <= self.low && self.high <= other.high,
            (false, true) => self.low <= other.low && other.high <= self.high,
            (false, false) => false,
        }
    }
}
