//! What desugaring carries, and what it gives.

use super::assumptions::{Assumptions, Reading};
use super::forks::Forks;
use super::tracks::{Read, Tracks};
use super::variables::Variables;
use crate::model::{Model, SpotId};
use crate::tokens::Token;
use crate::types::Style;
use pmatch_checker::{Cond, Label, Tree};
use std::collections::HashMap;

/// One match under one [`Reading`], with all that is needed to word and audit the checker's answers.
pub struct Desugared<'k, 't> {
    pub model: Model<'k, 't>,
    /// One tree for each arm.
    pub arms: Vec<Tree>,
    /// The arms as rustc sees them, where any guard or extension may fail.
    pub native_arms: Vec<Tree>,
    /// What holds on reaching the match.
    pub facts: Cond,
    /// The same, without what literals and constructors say on their own.
    pub firm_facts: Cond,
    pub labels: Vec<Labelled<'t>>,
    /// As they are at the end of the match.
    pub variables: Variables<'t>,
    pub assumptions: Assumptions<'t>,
    pub findings: Findings,
}

/// What a label in a guard tree stands for.
#[derive(Clone, Copy)]
pub enum Labelled<'t> {
    Alternative(&'t [Token]),
    Force(&'t [Token]),
    Guard(&'t [Token]),
}

/// Things noticed on the way that decide what is worth trying.
#[derive(Default)]
pub struct Findings {
    /// Some guard, fact or computed scrutinee is understood.
    pub reasons_beyond_rustc: bool,
    /// A reading with more hopes would know more.
    pub could_hope: bool,
    pub has_opaque_calls: bool,
    /// Something is taken to hold that only the audit can confirm, so there must be no warnings.
    pub is_unsure: bool,
    /// The view slots of this match, as opposed to enclosing ones.
    pub own_slots: Vec<usize>,
    /// How many thunks a match with no arms forces.
    pub thunks: usize,
    /// Whether the scrutinee is known to be a place behind a reference.
    pub is_borrowed_place: bool,
    /// Holds unless a literal or a constructor in a `let` is switched by hand.
    pub literals_are_kept: Option<Cond>,
    /// Whether a `let` or a `for` tells how a value was made.
    pub has_made_values: bool,
    /// Whether rustc accepts the arms as they stand for some integer type, which the scrutinee may have.
    pub may_be_native: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Stage {
    Outer,
    Scrutinee,
    Arms,
}

/// Where the arms of the current match read their value from.
#[derive(Clone)]
pub(super) enum Source<'t> {
    /// A value of its own, which no guard can change.
    Value,
    /// A place in a variable, with the spot that the variable last had.
    Place(Read<'t>, SpotId),
    /// What a macro expands to.
    Unseen,
}

/// How the code at hand is to be read.
#[derive(Clone, Copy)]
pub(super) struct Mode {
    pub is_pure: bool,
    /// Under a `!` or in a condition, where it counts that a pattern does match.
    pub is_in_a_condition: bool,
    pub has_guards: bool,
    /// The lengths up to which slices are told apart.
    pub slice_horizon: u32,
}

pub(super) struct Desugarer<'r, 'k, 't> {
    pub model: Model<'k, 't>,
    pub variables: Variables<'t>,
    pub tracks: Tracks<'t>,
    pub assumptions: Assumptions<'t>,
    pub findings: Findings,
    pub labels: Labels<'t>,
    pub forks: Forks,
    pub reading: &'r Reading,
    pub stage: Stage,
    pub mode: Mode,
    pub source: Source<'t>,
    /// How many guards may have changed that source.
    pub changes: u32,
    pub slot_count: usize,
    pub making: Option<Making<'t>>,
    /// The ghosts that the enclosing macro has planted, each with the name of its operand's key.
    pub ghosts: Vec<(String, &'t Token)>,
    /// The key and style of each constructor in the match's own patterns.
    pub named_by_arms: Vec<(String, Style)>,
}

/// The value of the `let` or `for` at hand.
pub(super) struct Making<'t> {
    pub value: &'t [Token],
    /// How many variables in scope are older than it.
    pub depth: usize,
    pub is_calm: bool,
    /// How many choices between branches the code at hand is in.
    pub branches: u32,
    /// Whether it may have a variable as it is, which could be a `&mut`.
    pub may_lend: bool,
    /// What is known of the values in it.
    pub facts: Vec<Cond>,
}

#[derive(Default)]
pub(super) struct Labels<'t> {
    pub list: Vec<Labelled<'t>>,
    of_alternatives: HashMap<*const Token, Label>,
}

impl<'t> Labels<'t> {
    pub fn add(&mut self, labelled: Labelled<'t>) -> Label {
        let fresh = Label(self.list.len() as u32);
        let label = match labelled {
            Labelled::Alternative(tokens) => *self.of_alternatives.entry(tokens.as_ptr()).or_insert(fresh),
            _ => fresh,
        };
        self.list.extend((label == fresh).then_some(labelled));
        label
    }
}

pub(super) fn drop_labels(tree: &mut Tree) {
    match tree {
        Tree::All(parts) | Tree::Any(parts) => parts.iter_mut().for_each(drop_labels),
        Tree::Not(inner) => drop_labels(inner),
        Tree::Alternative(_, inner) => {
            *tree = std::mem::replace(inner, Tree::Test(Cond::TRUE));
            drop_labels(tree);
        }
        Tree::Test(_) | Tree::Force(..) | Tree::Effect(_) => {}
    }
}
