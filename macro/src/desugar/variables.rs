//! Which spot a variable means.

use crate::model::SpotId;
use crate::tokens::{Token, hygiene};
use std::collections::HashMap;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Declared {
    Immutable,
    Mutable,
    /// Perhaps a `&mut` to its spot, whatever the spot's own type.
    MutableReference,
    /// Somewhere that the macro cannot see.
    Elsewhere,
    /// The same, and it seems to be a constant or a static.
    Item,
}

#[derive(Clone, Copy)]
pub(super) struct Variable<'t> {
    pub name: &'t Token,
    pub spot: SpotId,
    pub declared: Declared,
    pub is_from_let: bool,
    pub track: usize,
}

/// A name that nothing in sight declares.
pub(super) struct Free<'t> {
    pub variable: Variable<'t>,
    pub hygiene: u32,
    /// The name of the variable from another macro that may be what it means after all.
    pub namesake: Option<*const Token>,
}

#[derive(Default)]
pub struct Variables<'t> {
    /// Innermost last.
    pub(super) scope: Vec<Variable<'t>>,
    pub(super) free: Vec<Free<'t>>,
    /// The paths with several names, by their text, each with the epoch of its first use.
    pub(super) items: HashMap<String, (SpotId, u32)>,
    /// The constants that outer patterns and masks name.
    pub(super) outer_constants: Vec<&'t Token>,
    /// The calls that are promised to give one result, by their text.
    pub(super) pure_terms: HashMap<String, SpotId>,
    /// Where the current arm's bindings start. A guard cannot change them.
    pub(super) arm_start: Option<usize>,
    /// Whether bindings are being made by a `let` in a guard, which, unlike an arm's, the guard can change.
    pub(super) in_let: bool,
    /// What the patterns of the enclosing `matches!` bind. Their guards cannot change those either.
    pub(super) bound_by_matches: Vec<*const Token>,
    /// Whether the scrutinee is a `&mut` borrow.
    pub(super) binds_mutably: bool,
    /// Pointers that a `*` in the value being matched may have gone through, so that a binding's type is unknown.
    pub(super) opened: Vec<SpotId>,
}

impl Variable<'_> {
    pub fn is_declared(&self) -> bool {
        !matches!(self.declared, Declared::Elsewhere | Declared::Item)
    }
}

impl<'t> Variables<'t> {
    /// The variable that the name means now, if it has been seen.
    pub(super) fn find(&self, name: &Token) -> Option<Variable<'t>> {
        let declared = self.scope.iter().rfind(|variable| variable.name.is_same_variable(name));
        declared.copied().or_else(|| {
            let is_it = |free: &&Free| {
                free.variable.name.name() == name.name()
                    && (free.hygiene, free.namesake) == (hygiene(name.span()), self.namesake(name))
            };
            self.free.iter().find(is_it).map(|free| free.variable)
        })
    }

    pub(super) fn namesake(&self, name: &Token) -> Option<*const Token> {
        self.scope
            .iter()
            .rfind(|variable| variable.name.name() == name.name())
            .map(|variable| &raw const *variable.name)
    }

    /// A variable that means `spot` at the end of the match.
    pub fn naming(&self, spot: SpotId) -> Option<&'t Token> {
        let is_visible = |variable: &&Variable| {
            self.find(variable.name).is_some_and(|found| found.track == variable.track)
        };
        self.all()
            .filter(|variable| variable.spot == spot && variable.declared != Declared::Item)
            .find(is_visible)
            .map(|variable| variable.name)
    }

    pub fn is_visible_as(&self, name: &Token, spot: SpotId) -> bool {
        self.naming(spot).is_some_and(|known| known.is_same_variable(name))
    }

    pub(super) fn all(&self) -> impl Iterator<Item = &Variable<'t>> {
        self.scope.iter().chain(self.free.iter().map(|free| &free.variable))
    }

    /// Whether the variable is one of the current arm's, which its guards cannot change.
    pub(super) fn is_fixed_by_arm(&self, variable: &Variable) -> bool {
        self.bound_by_matches.contains(&&raw const *variable.name)
            || !variable.is_from_let
                && self
                    .arm_start
                    .is_some_and(|start| self.scope[start..].iter().any(|own| own.track == variable.track))
    }

    pub(super) fn replace(&mut self, track: usize, new: Variable<'t>) {
        let all = self.scope.iter_mut().chain(self.free.iter_mut().map(|free| &mut free.variable));
        all.filter(|variable| variable.track == track).for_each(|variable| *variable = new);
    }
}
