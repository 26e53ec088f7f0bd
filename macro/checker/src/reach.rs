//! Which arms and alternatives can be chosen.

use crate::cond::Cond;
use crate::literal::Literal;
use crate::problem::Problem;
use crate::search::Search;
use crate::steps::OutOfSteps;
use crate::tree::{Label, Tree};
use std::collections::BTreeMap;

/// Up to this many, it is cheaper to assume each earlier failure anew than to add a clause for it.
const FEW_ALTERNATIVES: usize = 4;

/// What becomes of an arm or an alternative. Later variants are more alive.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    /// Deleting it changes nothing.
    Redundant,
    /// It is never chosen, but some value reaches this force or effect in it.
    Inaccessible(Label),
    /// Some value chooses it.
    Reachable,
}

/// The verdicts of one match.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Reach {
    /// One verdict for each arm.
    pub arms: Vec<Verdict>,
    /// The alternatives that are never chosen, by label. Those inside a dead arm or alternative are left out.
    pub dead_alternatives: Vec<(Label, Verdict)>,
}

impl Problem {
    /// Judges each arm, for the values that satisfy `given`.
    pub fn reach(&mut self, arms: &[Tree], given: Cond) -> Result<Reach, OutOfSteps> {
        Ok(pass_arms(&mut Search::new(self, given), arms)?.0)
    }
}

/// Judges each arm and requires that it fails. Also returns those failures.
pub(crate) fn pass_arms(search: &mut Search, arms: &[Tree]) -> Result<(Reach, Vec<Cond>), OutOfSteps> {
    let mut walk = Walk {
        search,
        path: Vec::with_capacity(16),
        within: Verdict::Reachable,
        alternatives: BTreeMap::new(),
    };
    let mut verdicts = Vec::with_capacity(arms.len());
    let mut failures = Vec::with_capacity(arms.len());
    for arm in arms {
        let outcome = walk.search.problem.outcome(arm);
        let verdict = walk.judge(arm, outcome.succeeds)?;
        if verdict == Verdict::Reachable && has_alternatives(arm) {
            let goal = if arm.acts() { Goal::AlternativesInOrder } else { Goal::Alternatives };
            walk.visit(arm, goal)?;
        }
        walk.search.require(outcome.fails, None);
        verdicts.push(verdict);
        failures.push(outcome.fails);
    }
    let mut dead_alternatives = Vec::new();
    for (label, (verdict, within)) in walk.alternatives {
        if verdict != Verdict::Reachable && within == Verdict::Reachable {
            dead_alternatives.push((label, verdict));
        }
    }
    Ok((Reach { arms: verdicts, dead_alternatives }, failures))
}

fn has_alternatives(tree: &Tree) -> bool {
    tree.contains(|tree| matches!(tree, Tree::Alternative(..)))
}

#[derive(Clone, Copy, PartialEq)]
enum Goal {
    /// Find a force or effect that some value reaches.
    Action,
    /// Judge alternatives by whether the whole arm succeeds through them.
    Alternatives,
    /// Judge alternatives by what runs before them alone, as what runs after them can be observed.
    AlternativesInOrder,
}

impl Goal {
    fn concerns(self, tree: &Tree) -> bool {
        if self == Goal::Action { tree.acts() } else { has_alternatives(tree) }
    }
}

struct Walk<'s, 'p> {
    search: &'s mut Search<'p>,
    /// What holds on the way to the tree in hand.
    path: Vec<Literal>,
    /// The worst verdict among the alternatives around the tree in hand.
    within: Verdict,
    /// For each label, the best verdict of a copy and the best `within` of a copy.
    alternatives: BTreeMap<Label, (Verdict, Verdict)>,
}

impl Walk<'_, '_> {
    fn judge(&mut self, tree: &Tree, succeeds: Cond) -> Result<Verdict, OutOfSteps> {
        if self.possible(succeeds)? {
            return Ok(Verdict::Reachable);
        }
        Ok(self.visit(tree, Goal::Action)?.map_or(Verdict::Redundant, Verdict::Inaccessible))
    }

    fn possible(&mut self, cond: Cond) -> Result<bool, OutOfSteps> {
        let depth = self.path.len();
        self.search.push_conjuncts(cond, &mut self.path);
        let found = self.search.finds(&self.path);
        self.path.truncate(depth);
        found
    }

    /// Returns the action found, if that is the goal.
    fn visit(&mut self, tree: &Tree, goal: Goal) -> Result<Option<Label>, OutOfSteps> {
        if matches!(tree, Tree::Any(_)) && !goal.concerns(tree) {
            return Ok(None);
        }
        let depth = self.path.len();
        let found = match tree {
            Tree::Force(label, bottom) if goal == Goal::Action => self.possible(*bottom)?.then_some(*label),
            Tree::Effect(label) if goal == Goal::Action => self.possible(Cond::TRUE)?.then_some(*label),
            Tree::All(parts) => self.visit_all(parts, goal)?,
            Tree::Any(parts) => self.visit_any(parts, goal)?,
            Tree::Not(inner) | Tree::Alternative(_, inner) if goal == Goal::Action => {
                self.visit(inner, goal)?
            }
            Tree::Test(_) | Tree::Force(..) | Tree::Effect(_) | Tree::Not(_) => None,
            Tree::Alternative(label, inner) => {
                let succeeds = self.search.problem.succeeds(inner);
                let verdict = self.judge(inner, succeeds)?;
                let copies = self.alternatives.entry(*label).or_insert((verdict, self.within));
                *copies = (verdict.max(copies.0), self.within.max(copies.1));
                // What is inside a dead copy goes unreported, but may be a reason to keep another copy.
                let outer = self.within;
                self.within = verdict.min(outer);
                if verdict == Verdict::Reachable || goal == Goal::AlternativesInOrder {
                    self.visit(inner, goal)?;
                }
                self.within = outer;
                None
            }
        };
        self.path.truncate(depth);
        Ok(found)
    }

    fn visit_all(&mut self, parts: &[Tree], goal: Goal) -> Result<Option<Label>, OutOfSteps> {
        let Some(last) = parts.iter().rposition(|part| goal.concerns(part)) else { return Ok(None) };
        // Each success is worked out once, and only if some other part is judged by it.
        let mut successes = vec![None; parts.len()];
        let mut pass = |walk: &mut Self, index: usize| {
            let succeeds =
                *successes[index].get_or_insert_with(|| walk.search.problem.succeeds(&parts[index]));
            walk.search.push_conjuncts(succeeds, &mut walk.path);
        };
        for (index, part) in parts.iter().enumerate() {
            if index == last || goal.concerns(part) {
                let depth = self.path.len();
                if goal == Goal::Alternatives {
                    (index + 1..parts.len()).for_each(|later| pass(self, later));
                }
                let found = self.visit(part, goal)?;
                if found.is_some() || index == last {
                    return Ok(found);
                }
                self.path.truncate(depth);
            }
            pass(self, index);
        }
        Ok(None)
    }

    fn visit_any(&mut self, parts: &[Tree], goal: Goal) -> Result<Option<Label>, OutOfSteps> {
        // In a wide or-pattern one switch stands for all earlier failures, so that it costs linear time.
        let earlier_failed = (parts.len() > FEW_ALTERNATIVES).then(|| self.search.switch());
        self.path.extend(earlier_failed);
        let mut found = None;
        for (index, part) in parts.iter().enumerate() {
            found = self.visit(part, goal)?;
            if found.is_some() || index + 1 == parts.len() {
                break;
            }
            let fails = self.search.problem.fails(part);
            match earlier_failed {
                Some(_) => self.search.require(fails, earlier_failed),
                None => self.search.push_conjuncts(fails, &mut self.path),
            }
        }
        if let Some(switch) = earlier_failed {
            self.search.require_any(&[switch.negated()]);
        }
        Ok(found)
    }
}
