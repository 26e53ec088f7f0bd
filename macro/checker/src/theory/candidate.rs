//! What every theory is shown, and what it answers.

use crate::cond::{Cond, Domain, Place};
use crate::int::Int;
use crate::literal::Literal;
use crate::problem::Problem;
use crate::segments::Segments;
use crate::steps::{OutOfSteps, Steps};

/// A clause that holds for every real value and that the candidate breaks.
pub(crate) type Lemma = Vec<Literal>;

pub(super) trait Theory {
    fn refute(&self, candidate: &Candidate, steps: &mut Steps) -> Result<Option<Lemma>, OutOfSteps>;
}

/// A segment for every place.
pub(crate) struct Candidate<'a> {
    pub problem: &'a Problem,
    pub segments: &'a Segments,
    pub values: &'a [u32],
    pub narrowing: Option<Narrowing>,
}

/// A range, finer than its segments, that a defined place must be in while `switch` is on.
#[derive(Clone, Copy)]
pub(crate) struct Narrowing {
    pub place: Place,
    pub range: (Int, Int),
    pub switch: Literal,
}

impl Candidate<'_> {
    pub fn segment(&self, place: Place) -> u32 {
        self.values[place.0 as usize]
    }

    pub fn range(&self, place: Place) -> (Int, Int) {
        self.segments.values(place.0, self.segment(place), self.segment(place))
    }

    /// The literal which says that `place` is not as in this candidate.
    pub fn differs(&self, place: Place) -> Literal {
        Literal::equal(place.0, self.segment(place)).negated()
    }

    pub fn is_on(&self, switch: Place) -> bool {
        self.segment(switch) == 1
    }
}

impl Problem {
    /// A place that is 1 whenever `cond` holds, so that a lemma can mention `cond` as one literal.
    pub(super) fn switch(&mut self, cond: Cond) -> Place {
        self.terms.any_declared = true;
        let switch = self.place(Domain::Choice(2), Cond::TRUE);
        let on = self.is(switch, 1);
        self.imply(cond, on);
        switch
    }
}
