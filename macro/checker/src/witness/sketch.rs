//! A region of values, and whether some goals certainly hold throughout it.
//!
//! A witness changes one place at a time, so each change revisits only the conditions that it affects.

use crate::cond::{Cond, Node};
use crate::literal::Literal;
use crate::problem::Problem;
use crate::search::Search;
use crate::steps::{OutOfSteps, Steps};

const END: u32 = u32::MAX;

#[derive(Clone, Copy, PartialEq)]
enum Truth {
    Never,
    Sometimes,
    Always,
}

impl Truth {
    fn of_test(test: Literal, low: u32, high: u32) -> Truth {
        if test.low <= low && high <= test.high {
            Truth::Always.negated_if(!test.inside)
        } else if high < test.low || test.high < low {
            Truth::Never.negated_if(!test.inside)
        } else {
            Truth::Sometimes
        }
    }

    fn negated_if(self, negated: bool) -> Truth {
        match self {
            Truth::Never if negated => Truth::Always,
            Truth::Always if negated => Truth::Never,
            same => same,
        }
    }
}

/// How many parts of a conjunction have each truth.
#[derive(Clone, Copy)]
struct Tally([u32; 3]);

impl Tally {
    const EMPTY: Tally = Tally([0; 3]);

    fn truth(self) -> Truth {
        match self.0 {
            [0, 0, _] => Truth::Always,
            [0, _, _] => Truth::Sometimes,
            _ => Truth::Never,
        }
    }
}

/// One occurrence of a node as a part of a conjunction.
#[derive(Clone, Copy)]
struct Use {
    part: Cond,
    whole: u32,
    next: u32,
}

#[derive(Clone, Copy)]
struct NodeState {
    truth: Truth,
    parts: Tally,
    test: Option<Literal>,
    /// The next test of the same place.
    next_test: u32,
    first_use: u32,
    traced: bool,
}

pub(super) struct Sketch {
    /// One for each node of the problem, then the conjunction of the goals.
    nodes: Vec<NodeState>,
    /// Those of the problem's own conjunctions come first, then those of the goals.
    uses: Vec<Use>,
    own_uses: usize,
    first_test: Vec<u32>,
    /// Goals, and causes of goals, whose own causes are still to be found.
    untraced: Vec<Cond>,
    causes: Vec<bool>,
    changes: Vec<(u32, Truth, Truth)>,
}

impl Sketch {
    pub fn new(search: &Search) -> Sketch {
        let problem = &*search.problem;
        let blank = NodeState {
            truth: Truth::Always,
            parts: Tally::EMPTY,
            test: None,
            next_test: END,
            first_use: END,
            traced: false,
        };
        let mut sketch = Sketch {
            nodes: vec![blank; problem.nodes.len() + 1],
            uses: Vec::with_capacity(problem.parts.len() + 16),
            own_uses: 0,
            first_test: vec![END; problem.places.len()],
            untraced: Vec::with_capacity(16),
            causes: vec![false; problem.places.len()],
            changes: Vec::with_capacity(16),
        };
        for (index, node) in problem.nodes.iter().enumerate() {
            if let Node::All(start, end) = *node {
                for &part in &problem.parts[start as usize..end as usize] {
                    sketch.add_use(part, index);
                }
            } else if let Some(test) = search.segments.literal(problem, Cond::of_node(index)) {
                let first = &mut sketch.first_test[test.variable as usize];
                (sketch.nodes[index].test, sketch.nodes[index].next_test) = (Some(test), *first);
                *first = index as u32;
            }
        }
        sketch.own_uses = sketch.uses.len();
        sketch
    }

    fn add_use(&mut self, part: Cond, whole: usize) {
        let first = &mut self.nodes[part.node()].first_use;
        self.uses.push(Use { part, whole: whole as u32, next: *first });
        *first = self.uses.len() as u32 - 1;
    }

    /// Starts again with a region of one example, and no goals.
    pub fn reset(&mut self, example: &[u32], search: &mut Search) -> Result<(), OutOfSteps> {
        for Use { part, next, .. } in self.uses.drain(self.own_uses..).rev() {
            self.nodes[part.node()].first_use = next;
        }
        self.untraced.clear();
        let root = self.nodes.len() - 1;
        self.nodes[root].parts = Tally::EMPTY;
        for index in 0..root {
            self.nodes[index].traced = false;
            if let Node::All(start, end) = search.problem.nodes[index] {
                let mut parts = Tally::EMPTY;
                for &part in &search.problem.parts[start as usize..end as usize] {
                    parts.0[self.truth(part) as usize] += 1;
                }
                (self.nodes[index].parts, self.nodes[index].truth) = (parts, parts.truth());
            } else if let Some(test) = self.nodes[index].test {
                let value = example[test.variable as usize];
                self.nodes[index].truth = Truth::of_test(test, value, value);
            }
        }
        search.steps.take(root + self.own_uses)
    }

    fn truth(&self, cond: Cond) -> Truth {
        self.nodes[cond.node()].truth.negated_if(cond.is_negated())
    }

    pub fn add_goal(&mut self, goal: Cond) {
        let (root, truth) = (self.nodes.len() - 1, self.truth(goal));
        self.nodes[root].parts.0[truth as usize] += 1;
        self.add_use(goal, root);
        self.untraced.push(goal);
    }

    pub fn goals_hold(&self) -> bool {
        self.nodes[self.nodes.len() - 1].parts.truth() == Truth::Always
    }

    /// Lets a place range over some segments, which must include or be included in those it had.
    pub fn set(&mut self, bounds: Literal, steps: &mut Steps) -> Result<(), OutOfSteps> {
        let mut work = 0;
        let mut node = self.first_test[bounds.variable as usize];
        while node != END {
            let NodeState { test, next_test, .. } = self.nodes[node as usize];
            if let Some(test) = test {
                self.change(node, Truth::of_test(test, bounds.low, bounds.high));
            }
            (node, work) = (next_test, work + 1);
        }
        while let Some((node, before, after)) = self.changes.pop() {
            let mut index = self.nodes[node as usize].first_use;
            while index != END {
                let Use { part, whole, next } = self.uses[index as usize];
                let parts = &mut self.nodes[whole as usize].parts;
                parts.0[before.negated_if(part.is_negated()) as usize] -= 1;
                parts.0[after.negated_if(part.is_negated()) as usize] += 1;
                let truth = parts.truth();
                self.change(whole, truth);
                (index, work) = (next, work + 1);
            }
        }
        steps.take(work)
    }

    fn change(&mut self, node: u32, truth: Truth) {
        let state = &mut self.nodes[node as usize];
        if state.truth != truth {
            self.changes.push((node, state.truth, truth));
            state.truth = truth;
        }
    }

    pub fn is_cause(&self, variable: u32) -> bool {
        self.causes[variable as usize]
    }

    /// Finds the places that are the goals' first causes. The others can be forgotten untried.
    pub fn mark_causes(&mut self, problem: &Problem) {
        self.causes.fill(false);
        while let Some(cond) = self.untraced.pop() {
            if std::mem::replace(&mut self.nodes[cond.node()].traced, true) {
                continue;
            }
            match problem.nodes[cond.node()] {
                Node::Is(place, _) | Node::Within(place, _) => {
                    self.causes[place.0 as usize] = true;
                    self.untraced.push(problem.places[place.0 as usize].presence);
                }
                Node::All(start, end) => {
                    let parts = &problem.parts[start as usize..end as usize];
                    match parts.iter().find(|&&part| self.truth(part) == Truth::Never) {
                        Some(&cause) => self.untraced.push(cause),
                        None => self.untraced.extend_from_slice(parts),
                    }
                }
            }
        }
    }
}
