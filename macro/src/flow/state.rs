//! What the walk carries, and what it returns.

use super::route::Route;
use super::trail::Trail;
use crate::hints::Hints;
use crate::syntax::{Item, Match};
use crate::tokens::Token;
use proc_macro2::TokenStream;
use std::rc::Rc;

/// What a walk has found. It has changed nothing.
#[derive(Default)]
pub struct Walk<'t> {
    /// A match comes before those inside it.
    pub found: Vec<Found<'t>>,
    /// The enums and structs of checked modules, which are to be published as by `#[pmatch::data]`.
    pub types: Vec<Item<'t>>,
    /// Each `#[pmatch::check]` further in. This walk has done its work.
    pub absorbed: Vec<&'t [Token]>,
}

pub struct Found<'t> {
    /// The match with its options.
    pub input: &'t [Token],
    pub syntax: Rc<Match<'t>>,
    pub call: Call<'t>,
    /// The entries of its [`Context`](super::Context), unless it is routine.
    pub context: Option<TokenStream>,
    /// Present if it has facts, and no catch-all to make them needless.
    pub route: Option<Route<'t>>,
    /// A context and a route with more tests, if there are more.
    pub wider: Option<(TokenStream, Route<'t>)>,
}

/// How the user wrote a match, and so how it is to be replaced.
#[derive(Clone, Copy)]
pub enum Call<'t> {
    Plain,
    /// The `pmatch!` that is being expanded.
    Outermost,
    /// A `pmatch!` further in, by its arguments. The call stays, so that the user's import of it is used.
    Macro(&'t Token),
    /// The same, by the whole call, if there is no room for more levels of macros.
    DeepMacro(&'t [Token]),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Reach {
    /// Only enclosing arms give facts, and only `pmatch!` is checked.
    Arms,
    Everything,
}

/// What the enclosing items declare.
#[derive(Clone, Default)]
pub struct Surroundings<'t> {
    pub pure: bool,
    pub self_type: &'t [Token],
    pub generics: Vec<String>,
    /// The name and encoded shape of each type defined in reach.
    pub shapes: Vec<(&'t str, Rc<str>)>,
    /// The variables of the function that a raw pointer is made to. Any call could change them.
    pub escaped: Vec<&'t Token>,
}

pub struct Walker<'h, 't> {
    pub hints: &'h Hints,
    pub reach: Reach,
    pub surroundings: Surroundings<'t>,
    pub trail: Trail<'t>,
    pub walk: Walk<'t>,
    pub depth: usize,
    /// Whether a match may come after the code being walked. If not, what that code does no longer matters.
    pub has_more: bool,
    pub recursion_spent: usize,
    /// How many statements with branches that leave there have been.
    pub statements: usize,
    /// The written type of each `let` that does not show that a value of it exists.
    pub unset: Vec<&'t [Token]>,
}

impl<'h, 't> Walker<'h, 't> {
    pub fn new(hints: &'h Hints, reach: Reach) -> Walker<'h, 't> {
        let (surroundings, trail, walk) = Default::default();
        Walker {
            hints,
            reach,
            surroundings,
            trail,
            walk,
            depth: 0,
            has_more: false,
            recursion_spent: 0,
            statements: 0,
            unset: Vec::new(),
        }
    }

    /// Walks code that sees none of the variables around it.
    pub fn apart(&mut self, is_a_constant: bool, walk: impl FnOnce(&mut Self)) {
        let outer =
            (self.surroundings.clone(), std::mem::take(&mut self.trail), std::mem::take(&mut self.has_more));
        (self.trail.is_in_a_constant, self.trail.made) = (is_a_constant, outer.1.made);
        walk(self);
        let made = self.trail.made;
        (self.surroundings, self.trail, self.has_more) = outer;
        self.trail.made = made;
    }
}
