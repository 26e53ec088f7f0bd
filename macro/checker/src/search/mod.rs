//! The search for a value that satisfies conditions: encoding, the solver, and the theories' final say.

mod facts;

mod solver;

use crate::circuit::End;
use crate::cond::Place;
use crate::cond::{Cond, Node};
use crate::int::Int;
use crate::literal::Literal;
use crate::problem::Problem;
use crate::segments::Segments;
use crate::steps::{OutOfSteps, Steps};
use crate::theory::Narrowing;
use crate::theory::{self, Candidate};
use solver::Solver;

const NO_GATE: u32 = u32::MAX;

/// One fact base, which grows as arms are passed. Variable `n` of the solver is place `n`.
pub(crate) struct Search<'p> {
    pub problem: &'p mut Problem,
    pub segments: Segments,
    pub steps: Steps,
    solver: Solver,
    /// For each compound condition, a variable that implies it.
    gates: Vec<u32>,
    /// A stack of clauses under construction.
    drafts: Vec<Literal>,
    narrowing: Option<Narrowing>,
}

impl<'p> Search<'p> {
    pub fn new(problem: &'p mut Problem, given: Cond) -> Search<'p> {
        let segments = Segments::new(problem);
        let solver = Solver::new(&segments);
        let steps = Steps::new(problem.step_limit);
        let mut search = Search {
            problem,
            segments,
            steps,
            solver,
            gates: Vec::new(),
            drafts: Vec::with_capacity(16),
            narrowing: None,
        };
        search.require(given, None);
        for index in 0..search.problem.facts.len() {
            search.require(search.problem.facts[index], None);
        }
        search
    }

    /// A literal that is free to be false, and turns on the requirements made under it.
    pub fn switch(&mut self) -> Literal {
        Literal::equal(self.solver.add_variable(2), 1)
    }

    /// From now on, every value satisfies `cond`, or does so while `switch` is on.
    pub fn require(&mut self, cond: Cond, switch: Option<Literal>) {
        if let (Node::All(start, end), false) = (self.problem.nodes[cond.node()], cond.is_negated()) {
            for index in start..end {
                self.require(self.problem.parts[index as usize], switch);
            }
            return;
        }
        if switch.is_none()
            && let Some(test) = self.segments.literal(self.problem, cond)
        {
            return self.solver.add_clause(&[test]);
        }
        let start = self.drafts.len();
        self.draft_disjuncts(cond);
        if let Some(switch) = switch {
            self.drafts.push(switch.negated());
        }
        self.solver.add_clause(&self.drafts[start..]);
        self.drafts.truncate(start);
    }

    pub fn require_any(&mut self, literals: &[Literal]) {
        self.solver.add_clause(literals);
    }

    fn draft_disjuncts(&mut self, cond: Cond) {
        if let (Node::All(start, end), true) = (self.problem.nodes[cond.node()], cond.is_negated()) {
            for index in start..end {
                self.draft_disjuncts(!self.problem.parts[index as usize]);
            }
        } else {
            let literal = self.literal(cond);
            self.drafts.push(literal);
        }
    }

    /// Appends literals that together imply `cond`.
    pub fn push_conjuncts(&mut self, cond: Cond, literals: &mut Vec<Literal>) {
        if let (Node::All(start, end), false) = (self.problem.nodes[cond.node()], cond.is_negated()) {
            for index in start..end {
                self.push_conjuncts(self.problem.parts[index as usize], literals);
            }
        } else {
            literals.push(self.literal(cond));
        }
    }

    /// A literal that implies `cond`. For a test of one place, it means exactly `cond`.
    pub fn literal(&mut self, cond: Cond) -> Literal {
        if let Some(literal) = self.segments.literal(self.problem, cond) {
            return literal;
        }
        if self.gates.len() <= cond.0 as usize {
            self.gates.resize(2 * self.problem.nodes.len(), NO_GATE);
        }
        if self.gates[cond.0 as usize] == NO_GATE {
            let gate = self.switch();
            self.gates[cond.0 as usize] = gate.variable;
            self.require(cond, Some(gate));
        }
        Literal::equal(self.gates[cond.0 as usize], 1)
    }

    /// Whether some value satisfies all requirements and `assumptions`. If so, it is now the candidate.
    pub fn finds(&mut self, assumptions: &[Literal]) -> Result<bool, OutOfSteps> {
        while self.solver.solve(assumptions, &mut self.steps)? {
            if !self.problem.terms.any_declared {
                return Ok(true);
            }
            let (values, narrowing) = (self.solver.candidate(), self.narrowing);
            let candidate = Candidate { problem: self.problem, segments: &self.segments, values, narrowing };
            match theory::refute(&candidate, &mut self.steps)? {
                Some(lemma) => self.solver.add_clause(&lemma),
                None => return Ok(true),
            }
        }
        Ok(false)
    }

    /// The least or greatest number in `range` that a defined place can hold under `assumptions`. It is that end
    /// of the range where the bits are too many to tell.
    pub fn extreme(
        &mut self,
        assumptions: &[Literal],
        place: Place,
        mut range: (Int, Int),
        end: End,
    ) -> Result<Option<Int>, OutOfSteps> {
        let mut best = None;
        while range.0 <= range.1 {
            let switch = self.switch();
            let narrowing = Some(Narrowing { place, range, switch });
            self.narrowing = narrowing;
            let is_found = self.finds(&[assumptions, &[switch]].concat());
            self.narrowing = None;
            if !is_found? {
                break;
            }
            let candidate = Candidate {
                problem: self.problem,
                segments: &self.segments,
                values: self.solver.candidate(),
                narrowing,
            };
            let found = self
                .problem
                .terms
                .words
                .extreme(&candidate, place, end)
                .filter(|it| (range.0..=range.1).contains(it));
            let found = *best.insert(found.unwrap_or(if end == End::Least { range.0 } else { range.1 }));
            range = if end == End::Least { (range.0, found - Int::ONE) } else { (found + Int::ONE, range.1) };
        }
        Ok(best)
    }

    /// The candidate: a segment for each variable.
    pub fn candidate(&self) -> &[u32] {
        self.solver.candidate()
    }
}
