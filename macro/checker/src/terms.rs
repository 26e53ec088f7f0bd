//! What the host has declared to each theory.

use crate::cond::{Cond, Place};
use crate::words::Words;
use std::collections::{BTreeMap, VecDeque};

#[derive(Default)]
pub(crate) struct Terms {
    /// Most matches need no theory, and should not pay to ask each one.
    pub any_declared: bool,
    pub arithmetic: Arithmetic,
    pub words: Words,
    pub order: Order,
    pub types: Types,
}

/// An operation with a constant, on integers of unlimited width.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operation {
    /// `% n`, which has the sign of its operand. `n` is not zero.
    Remainder(u128),
    /// `.rem_euclid(n)`. `n` is not zero.
    Modulo(u128),
    /// `& mask`.
    And(u128),
    /// `>> bits`, which keeps the sign. `bits` is below 128.
    ShiftRight(u32),
}

pub(crate) struct Computed {
    pub place: Place,
    pub operations: Vec<Operation>,
}

/// A number, and everything computed from it.
pub(crate) struct Family {
    pub source: Place,
    pub negative: Cond,
    pub switch: Place,
    pub members: Vec<Computed>,
}

#[derive(Default)]
pub(crate) struct Arithmetic {
    pub families: Vec<Family>,
}

pub(crate) struct Comparison {
    pub left: Place,
    pub right: Place,
    pub result: Place,
    /// Whether other comparisons also join its ends. If not, no chain can contradict it or lead back over it.
    pub on_cycle: bool,
}

#[derive(Default)]
pub(crate) struct Order {
    pub comparisons: Vec<Comparison>,
    /// For each place, the places that it is compared with, and by which comparison.
    pub neighbours: BTreeMap<Place, Vec<(Place, usize)>>,
    pub has_cycle: bool,
    /// The places that compare as their numbers do, each while its switch is on.
    pub numeric: BTreeMap<Place, Place>,
}

impl Order {
    pub fn add(&mut self, left: Place, right: Place, result: Place) {
        let path = self.path(left, right);
        for &index in &path {
            self.comparisons[index].on_cycle = true;
        }
        let on_cycle = !path.is_empty();
        self.has_cycle |= on_cycle;
        for (from, to) in [(left, right), (right, left)] {
            self.neighbours.entry(from).or_default().push((to, self.comparisons.len()));
        }
        self.comparisons.push(Comparison { left, right, result, on_cycle });
    }

    /// Comparisons that lead from `start` to `end`, or none if nothing does.
    fn path(&self, start: Place, end: Place) -> Vec<usize> {
        if !self.neighbours.contains_key(&start) || !self.neighbours.contains_key(&end) {
            return Vec::new();
        }
        let mut reached_by: BTreeMap<Place, (Place, usize)> = BTreeMap::new();
        let mut queue = VecDeque::from([start]);
        while let Some(from) = queue.pop_front()
            && !reached_by.contains_key(&end)
        {
            for &(to, index) in &self.neighbours[&from] {
                if to != start && !reached_by.contains_key(&to) {
                    reached_by.insert(to, (from, index));
                    queue.push_back(to);
                }
            }
        }
        let steps_back = std::iter::successors(reached_by.get(&end), |(from, _)| reached_by.get(from));
        steps_back.map(|&(_, index)| index).collect()
    }
}

/// A type, as far as equations need it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Type {
    /// A type that could be any: a parameter, or a name that might be an alias.
    Variable(u32),
    /// A type constructor and its arguments. Different numbers are different constructors.
    Apply(u32, Vec<Type>),
}

pub(crate) struct Equation {
    pub switch: Place,
    pub left: Type,
    pub right: Type,
}

#[derive(Default)]
pub(crate) struct Types {
    pub equations: Vec<Equation>,
}
