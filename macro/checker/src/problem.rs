//! The places of one match, the conditions on them, and what is assumed.

use crate::cond::{Cond, Domain, Node, Place};
use crate::int::Int;
use crate::terms::Terms;

/// How many steps one question may take, unless [`Problem::limit_steps`] says otherwise.
pub const DEFAULT_STEP_LIMIT: u64 = 30_000_000;

pub(crate) struct PlaceData {
    pub domain: Domain,
    pub presence: Cond,
}

/// The places of one match and what is known about them.
pub struct Problem {
    pub(crate) places: Vec<PlaceData>,
    pub(crate) nodes: Vec<Node>,
    pub(crate) parts: Vec<Cond>,
    /// A stack of the successes of sequences whose outcome is being worked out.
    pub(crate) passed: Vec<Cond>,
    pub(crate) ranges: Vec<(Int, Int)>,
    pub(crate) facts: Vec<Cond>,
    pub(crate) terms: Terms,
    pub(crate) witness_order: Vec<Place>,
    pub(crate) step_limit: u64,
}

impl Default for Problem {
    fn default() -> Problem {
        Problem::new()
    }
}

impl Problem {
    /// A problem with no places.
    pub fn new() -> Problem {
        let mut nodes = Vec::with_capacity(32);
        nodes.push(Node::All(0, 0));
        Problem {
            places: Vec::with_capacity(8),
            nodes,
            parts: Vec::with_capacity(64),
            passed: Vec::with_capacity(16),
            ranges: Vec::new(),
            facts: Vec::new(),
            terms: Terms::default(),
            witness_order: Vec::new(),
            step_limit: DEFAULT_STEP_LIMIT,
        }
    }

    /// Sets how much work each question may take before it fails with [`OutOfSteps`](crate::OutOfSteps).
    pub fn limit_steps(&mut self, steps: u64) {
        self.step_limit = steps;
    }

    /// A new place that exists when `presence` holds, as a field exists when its parent has its constructor.
    pub fn place(&mut self, domain: Domain, presence: Cond) -> Place {
        self.places.push(PlaceData { domain, presence });
        Place(self.places.len() as u32 - 1)
    }

    /// Replaces a domain, for a host that learns it after making tests. It must stay the same kind.
    pub fn set_domain(&mut self, place: Place, domain: Domain) {
        self.places[place.0 as usize].domain = domain;
    }

    /// Sorts witnesses by these places first. Other places follow in the order they were made.
    pub fn order_witnesses_by(&mut self, places: Vec<Place>) {
        self.witness_order = places;
    }

    /// A new condition that nothing decides: an opaque guard, "this thunk diverges", or a doubt.
    pub fn flag(&mut self) -> Cond {
        let place = self.place(Domain::Choice(2), Cond::TRUE);
        self.is(place, 1)
    }

    /// The [`Choice`](Domain::Choice) at `place` is `constructor`.
    pub fn is(&mut self, place: Place, constructor: u32) -> Cond {
        self.add(Node::Is(place, constructor))
    }

    /// The [`Number`](Domain::Number) at `place` is in `low..=high`.
    pub fn within(&mut self, place: Place, low: Int, high: Int) -> Cond {
        self.ranges.push((low, high));
        self.add(Node::Within(place, self.ranges.len() as u32 - 1))
    }

    /// Every one of `conds` holds.
    pub fn all(&mut self, conds: &[Cond]) -> Cond {
        self.conjoin(conds, 0)
    }

    /// At least one of `conds` holds.
    pub fn any(&mut self, conds: &[Cond]) -> Cond {
        !self.conjoin(conds, 1)
    }

    /// Records a fact that holds for every value.
    pub fn assume(&mut self, fact: Cond) {
        self.facts.push(fact);
    }

    /// Records that every value that satisfies `premise` satisfies `conclusion`.
    pub fn imply(&mut self, premise: Cond, conclusion: Cond) {
        let fact = self.any(&[!premise, conclusion]);
        self.assume(fact);
    }

    fn conjoin(&mut self, conds: &[Cond], flip: u32) -> Cond {
        let start = self.parts.len();
        for cond in conds {
            match cond.0 ^ flip {
                0 => {}
                1 => {
                    self.parts.truncate(start);
                    return Cond::FALSE;
                }
                part => self.parts.push(Cond(part)),
            }
        }
        match self.parts.len() - start {
            0 => Cond::TRUE,
            1 => self.parts.remove(start),
            _ => self.add(Node::All(start as u32, self.parts.len() as u32)),
        }
    }

    /// Whether all that has passed since `depth` holds.
    pub(crate) fn all_passed(&mut self, depth: usize) -> Cond {
        let passed = std::mem::take(&mut self.passed);
        let all = self.all(&passed[depth..]);
        self.passed = passed;
        all
    }

    fn add(&mut self, node: Node) -> Cond {
        self.nodes.push(node);
        Cond((self.nodes.len() as u32 - 1) << 1)
    }
}
