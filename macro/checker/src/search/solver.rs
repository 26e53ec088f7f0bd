//! A clause-learning solver over variables with many values.
//!
//! # Why it repairs a candidate
//!
//! A match of 5,000 arms asks 5,000 questions that hardly differ, so no question may cost time for every
//! clause. The solver keeps a full candidate between questions, and files each clause under one literal that
//! the candidate satisfies. After `(A, A)` has failed, its clause sits under "the first is not `A`", and only
//! a question that sets the first to `A` looks at it again. Guesses are made only for clauses that the
//! candidate breaks, and the search ends as soon as there is none.

use super::facts::{Facts, NONE};
use crate::literal::Literal;
use crate::segments::Segments;
use crate::steps::{OutOfSteps, Steps};

/// How many broken clauses are compared to choose the next guess, and how many more after each dead end. An
/// easy question then stays linear, while a hard one soon notices every clause that leaves no choice.
const GUESS_WINDOW: usize = 8;
/// Room for the clauses of a small match, which then never reallocates.
const FEW_CLAUSES: usize = 16;

/// Up to this many values of a variable may be ruled out one guess at a time.
const FEW_VALUES: u32 = 8;

#[derive(Clone, Copy)]
struct Clause {
    start: u32,
    end: u32,
    /// The literal that the clause is filed under.
    support: u32,
    /// The next clause in the same file.
    next: u32,
}

enum Status {
    Satisfied,
    Impossible,
    /// The candidate breaks the clause. This many literals could mend it, and the one at this index most deserves a guess.
    Broken(u32, u32),
}

pub(super) struct Solver {
    facts: Facts,
    candidate: Vec<u32>,
    clauses: Vec<Clause>,
    literals: Vec<Literal>,
    /// For each value, the clauses that rest on the variable not having it.
    filed_by_value: Vec<u32>,
    /// For each variable, the clauses that rest on any other literal of it.
    filed_by_variable: Vec<u32>,
    unchecked: Vec<u32>,
    undecided: Vec<u32>,
    /// For each variable, how lately and how often it has had a part in a dead end. Empty until there is one.
    activity: Vec<u64>,
    dead_ends: u64,
    window: usize,
    level: u32,
    contradictory: bool,
}

impl Solver {
    pub fn new(segments: &Segments) -> Solver {
        let (places, values) = segments.totals();
        let (variables, values) = (places + FEW_CLAUSES, values + 2 * FEW_CLAUSES);
        let mut solver = Solver {
            facts: Facts::with_capacity(variables, values),
            candidate: Vec::with_capacity(variables),
            clauses: Vec::with_capacity(FEW_CLAUSES),
            literals: Vec::with_capacity(3 * FEW_CLAUSES),
            filed_by_value: Vec::with_capacity(values),
            filed_by_variable: Vec::with_capacity(variables),
            unchecked: Vec::with_capacity(FEW_CLAUSES),
            undecided: Vec::new(),
            activity: Vec::new(),
            dead_ends: 0,
            window: GUESS_WINDOW,
            level: 0,
            contradictory: false,
        };
        for place in 0..places {
            solver.add_variable(segments.count(place as u32));
        }
        solver
    }

    pub fn add_variable(&mut self, size: u32) -> u32 {
        self.facts.add_variable(size);
        self.filed_by_value.resize(self.filed_by_value.len() + size as usize, NONE);
        self.filed_by_variable.push(NONE);
        self.candidate.push(0);
        self.candidate.len() as u32 - 1
    }

    pub fn candidate(&self) -> &[u32] {
        &self.candidate
    }

    pub fn add_clause(&mut self, literals: &[Literal]) {
        let start = self.literals.len();
        for &literal in literals {
            if !self.facts.permits(literal.negated()) {
                self.literals.truncate(start);
                return;
            }
            if self.facts.permits(literal) {
                self.literals.push(literal);
            }
        }
        match self.literals[start..] {
            [] => self.contradictory = true,
            [literal] => {
                self.literals.truncate(start);
                self.assign(literal, NONE);
            }
            _ => {
                self.store_clause(start);
            }
        }
    }

    fn store_clause(&mut self, start: usize) -> u32 {
        let clause = self.clauses.len() as u32;
        self.clauses.push(Clause {
            start: start as u32,
            end: self.literals.len() as u32,
            support: start as u32,
            next: NONE,
        });
        self.unchecked.push(clause);
        clause
    }

    pub fn solve(&mut self, assumptions: &[Literal], steps: &mut Steps) -> Result<bool, OutOfSteps> {
        self.window = GUESS_WINDOW;
        let found = self.search(assumptions, steps);
        self.backjump(0);
        found
    }

    fn search(&mut self, assumptions: &[Literal], steps: &mut Steps) -> Result<bool, OutOfSteps> {
        while !self.contradictory {
            steps.take(1)?;
            if let Some(&assumption) = assumptions.get(self.level as usize) {
                if !self.facts.permits(assumption) {
                    return Ok(false);
                }
                self.level += 1;
                if self.facts.permits(assumption.negated()) {
                    steps.take(self.assign(assumption, NONE))?;
                }
            } else if let Some(clause) = self.unchecked.pop() {
                match self.check(clause, steps)? {
                    Status::Satisfied => {}
                    Status::Impossible => self.learn(clause, steps)?,
                    Status::Broken(1, literal) => steps.take(self.mend(clause, literal))?,
                    Status::Broken(..) => self.undecided.push(clause),
                }
            } else if self.undecided.is_empty() {
                return Ok(true);
            } else {
                self.guess(steps)?;
            }
        }
        Ok(false)
    }

    /// Mends the most constrained of the latest broken clauses, unless one of them needs no guess.
    fn guess(&mut self, steps: &mut Steps) -> Result<(), OutOfSteps> {
        let mut best: Option<(u32, u32)> = None;
        for index in (self.undecided.len().saturating_sub(self.window)..self.undecided.len()).rev() {
            match self.check(self.undecided[index], steps)? {
                Status::Satisfied => {
                    self.undecided.swap_remove(index);
                }
                Status::Impossible => {
                    let clause = self.undecided.swap_remove(index);
                    return self.learn(clause, steps);
                }
                Status::Broken(1, literal) => {
                    let clause = self.undecided.swap_remove(index);
                    return steps.take(self.mend(clause, literal));
                }
                Status::Broken(choices, literal) => {
                    if best.is_none_or(|(fewest, rival)| {
                        choices < fewest || choices == fewest && self.outranks(literal, rival)
                    }) {
                        best = Some((choices, literal));
                    }
                }
            }
        }
        if let Some((_, literal)) = best {
            self.level += 1;
            steps.take(self.assign(self.bolder(self.literals[literal as usize]), NONE))?;
        }
        Ok(())
    }

    /// Ruling out one variant of many teaches nothing about the others. Trying the variant does: a dead end then
    /// rules it out for good.
    fn bolder(&self, guess: Literal) -> Literal {
        let variable = guess.variable as usize;
        let is_timid =
            !guess.inside && guess.low == guess.high && self.facts.variables[variable].size > FEW_VALUES;
        if is_timid && self.dead_ends > 0 {
            Literal::equal(guess.variable, self.candidate[variable])
        } else {
            guess
        }
    }

    /// Makes true the only literal that can mend a clause. Returns how many other clauses that disturbed.
    fn mend(&mut self, clause: u32, literal: u32) -> usize {
        let disturbed = self.assign(self.literals[literal as usize], clause);
        self.file(clause, literal);
        disturbed
    }

    fn outranks(&self, literal: u32, rival: u32) -> bool {
        let activity = |index: u32| self.activity.get(self.literals[index as usize].variable as usize);
        self.dead_ends > 0 && activity(literal) > activity(rival)
    }

    /// Moves the activity of a fact's variable half way to the present, which needs no pass to age the others.
    fn blame(&mut self, fact: u32) {
        let activity = &mut self.activity[self.facts.trail[fact as usize].literal.variable as usize];
        *activity = activity.midpoint(self.dead_ends << 4);
    }

    /// Files the clause if the candidate satisfies it.
    fn check(&mut self, clause: u32, steps: &mut Steps) -> Result<Status, OutOfSteps> {
        let Clause { start, end, support, .. } = self.clauses[clause as usize];
        let mut status = Status::Impossible;
        // Starting at the old support keeps a walk along a long clause linear.
        let (mut index, mut seen) = (support, 0);
        while seen < end - start {
            let literal = self.literals[index as usize];
            if literal.admits(self.candidate[literal.variable as usize]) {
                self.file(clause, index);
                status = Status::Satisfied;
                break;
            }
            if self.facts.permits(literal) {
                status = match status {
                    Status::Broken(choices, rival) if self.outranks(index, rival) => {
                        Status::Broken(choices + 1, index)
                    }
                    Status::Broken(choices, rival) => Status::Broken(choices + 1, rival),
                    _ => Status::Broken(1, index),
                };
            }
            seen += 1;
            index = if index + 1 == end { start } else { index + 1 };
        }
        steps.take(seen as usize)?;
        Ok(status)
    }

    fn file(&mut self, clause: u32, support: u32) {
        let literal = self.literals[support as usize];
        let variable = &self.facts.variables[literal.variable as usize];
        let head = if literal.low == literal.high && !literal.inside {
            &mut self.filed_by_value[(variable.first_slot + literal.low) as usize]
        } else if literal.low == literal.high && variable.size == 2 {
            &mut self.filed_by_value[(variable.first_slot + 1 - literal.low) as usize]
        } else {
            &mut self.filed_by_variable[literal.variable as usize]
        };
        let entry = &mut self.clauses[clause as usize];
        (entry.support, entry.next) = (support, *head);
        *head = clause;
    }

    /// Adds a fact and moves the candidate to agree with it. Returns how many clauses that disturbed.
    fn assign(&mut self, literal: Literal, reason: u32) -> usize {
        self.facts.add(literal, self.level, reason);
        let index = literal.variable as usize;
        if self.facts.allows(literal.variable, self.candidate[index]) {
            return 0;
        }
        let variable = self.facts.variables[index];
        self.candidate[index] = variable.low;
        let mut disturbed = 0;
        let by_value =
            std::mem::replace(&mut self.filed_by_value[(variable.first_slot + variable.low) as usize], NONE);
        let by_variable = std::mem::replace(&mut self.filed_by_variable[index], NONE);
        for mut clause in [by_value, by_variable] {
            while clause != NONE {
                let Clause { support, next, .. } = self.clauses[clause as usize];
                if self.literals[support as usize].admits(variable.low) {
                    self.file(clause, support);
                } else {
                    self.unchecked.push(clause);
                }
                disturbed += 1;
                clause = next;
            }
        }
        disturbed
    }

    fn backjump(&mut self, level: u32) {
        self.facts.undo_to(level);
        self.level = level;
    }

    /// Traces a dead end back until one cause remains at its level, and learns that the causes exclude it.
    fn learn(&mut self, conflict: u32, steps: &mut Steps) -> Result<(), OutOfSteps> {
        self.unchecked.push(conflict);
        self.dead_ends += 1;
        self.window += GUESS_WINDOW;
        self.activity.resize(self.candidate.len(), 0);
        let mut causes = Vec::new();
        self.add_causes(conflict, NONE, &mut causes);
        let (culprit, level) = loop {
            steps.take(causes.len())?;
            let Some(latest) = causes.pop() else {
                self.contradictory = true;
                return Ok(());
            };
            self.blame(latest);
            let fact = self.facts.trail[latest as usize];
            let level = causes.last().map_or(0, |&cause| self.facts.trail[cause as usize].level);
            if level < fact.level {
                break (fact.literal.negated(), level);
            }
            self.add_causes(fact.reason, latest, &mut causes);
        };
        let start = self.literals.len();
        for cause in causes {
            self.blame(cause);
            self.literals.push(self.facts.trail[cause as usize].literal.negated());
        }
        self.literals.push(culprit);
        let learnt = self.store_clause(start);
        self.backjump(level);
        steps.take(self.assign(culprit, learnt))
    }

    /// Adds the facts that rule out the clause's literals, but for the one that became fact `implied`.
    fn add_causes(&self, clause: u32, implied: u32, causes: &mut Vec<u32>) {
        let Clause { start, end, .. } = self.clauses[clause as usize];
        let implied_literal = self.facts.trail.get(implied as usize).map(|fact| fact.literal);
        for &literal in &self.literals[start as usize..end as usize] {
            if Some(literal) != implied_literal {
                self.facts.explain(literal, implied, causes);
            }
        }
        causes.sort_unstable();
        causes.dedup();
    }
}
