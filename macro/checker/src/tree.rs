//! Guard trees, and the conditions under which one succeeds, fails or diverges.

use crate::cond::Cond;
use crate::problem::Problem;

/// The host's name for an alternative or an effect, which comes back in verdicts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Label(pub u32);

/// What one arm does, in order. It succeeds, fails, or diverges.
#[derive(Clone, Debug)]
pub enum Tree {
    /// Succeeds if the condition holds, and fails otherwise.
    Test(Cond),
    /// Forces a thunk: diverges if the condition holds, and succeeds otherwise.
    Force(Label, Cond),
    /// Succeeds, after doing something that the program could observe.
    Effect(Label),
    /// Runs the parts until one fails.
    All(Vec<Tree>),
    /// Runs the parts until one succeeds.
    Any(Vec<Tree>),
    /// Swaps success and failure.
    Not(Box<Tree>),
    /// An alternative that gets a verdict of its own, unless it is under a `Not`. Copies that share a label
    /// share the verdict.
    Alternative(Label, Box<Tree>),
}

impl Tree {
    pub(crate) fn contains(&self, wanted: fn(&Tree) -> bool) -> bool {
        wanted(self)
            || match self {
                Tree::Test(_) | Tree::Force(..) | Tree::Effect(_) => false,
                Tree::All(parts) | Tree::Any(parts) => parts.iter().any(|part| part.contains(wanted)),
                Tree::Not(inner) | Tree::Alternative(_, inner) => inner.contains(wanted),
            }
    }

    /// Whether running the tree can do more than answer: whether it forces or has an effect.
    pub fn acts(&self) -> bool {
        self.contains(|tree| matches!(tree, Tree::Force(..) | Tree::Effect(_)))
    }
}

/// The three ways that a tree can end. Exactly one holds for each value.
#[derive(Clone, Copy)]
pub(crate) struct Outcome {
    pub succeeds: Cond,
    pub fails: Cond,
    pub diverges: Cond,
}

impl Outcome {
    fn total(succeeds: Cond) -> Outcome {
        Outcome { succeeds, fails: !succeeds, diverges: Cond::FALSE }
    }

    fn swapped(self) -> Outcome {
        Outcome { succeeds: self.fails, fails: self.succeeds, diverges: self.diverges }
    }
}

impl Problem {
    /// The values that `tree` covers.
    pub fn succeeds(&mut self, tree: &Tree) -> Cond {
        self.outcome(tree).succeeds
    }

    /// The values that `tree` leaves to the next arm.
    pub fn fails(&mut self, tree: &Tree) -> Cond {
        self.outcome(tree).fails
    }

    /// The values on which `tree` forces a thunk that never returns.
    pub fn diverges(&mut self, tree: &Tree) -> Cond {
        self.outcome(tree).diverges
    }

    pub(crate) fn outcome(&mut self, tree: &Tree) -> Outcome {
        match tree {
            Tree::Test(cond) => Outcome::total(*cond),
            Tree::Force(_, bottom) => Outcome { succeeds: !*bottom, fails: Cond::FALSE, diverges: *bottom },
            Tree::Effect(_) => Outcome::total(Cond::TRUE),
            Tree::All(parts) => self.sequence(parts, |outcome| outcome),
            Tree::Any(parts) => self.sequence(parts, Outcome::swapped).swapped(),
            Tree::Not(inner) => self.outcome(inner).swapped(),
            Tree::Alternative(_, inner) => self.outcome(inner),
        }
    }

    fn sequence(&mut self, parts: &[Tree], view: fn(Outcome) -> Outcome) -> Outcome {
        let depth = self.passed.len();
        let mut divergences = Vec::new();
        for part in parts {
            let outcome = view(self.outcome(part));
            if outcome.diverges != Cond::FALSE {
                self.passed.push(outcome.diverges);
                divergences.push(self.all_passed(depth));
                self.passed.pop();
            }
            self.passed.push(outcome.succeeds);
        }
        let succeeds = self.all_passed(depth);
        self.passed.truncate(depth);
        if divergences.is_empty() {
            return Outcome::total(succeeds);
        }
        let diverges = self.any(&divergences);
        Outcome { succeeds, fails: self.all(&[!succeeds, !diverges]), diverges }
    }
}
