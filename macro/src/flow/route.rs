//! The way to a match through the user's code, for planting what rustc needs to confirm its facts.

use crate::tokens::Token;
use proc_macro2::Ident;

/// A point that control passes on the way. What is declared there is in scope at the match.
#[derive(Clone, Copy)]
pub enum Mark<'t> {
    /// The start of this statement.
    Statement(&'t [Token]),
    /// The start of this expression.
    Expression(&'t [Token]),
    /// The start of the found match with this index.
    Match(usize, &'t [Token]),
}

impl<'t> Mark<'t> {
    pub fn tokens(self) -> &'t [Token] {
        let (Mark::Statement(tokens) | Mark::Expression(tokens) | Mark::Match(_, tokens)) = self;
        tokens
    }
}

#[derive(Default)]
pub struct Route<'t> {
    /// In order. The last is the match's own.
    pub marks: Vec<Mark<'t>>,
    /// One for each step of the match's context.
    pub stations: Vec<Station<'t>>,
    /// Whether a `return` cannot stand here, as in the value of a constant.
    pub is_in_a_constant: bool,
}

/// Where a step happens.
pub struct Station<'t> {
    /// Tells its entry of the trail from all that there have been.
    pub entry: usize,
    /// The index of the first mark after it. It starts at the one before.
    pub next_mark: usize,
    pub kind: StationKind<'t>,

    pub pieces: Vec<&'t [Token]>,
    /// The found match that it is an arm of.
    pub site: Option<usize>,
    /// The branches that are taken to leave, each with the switch that is to confirm it.
    pub exits: Vec<(Ident, &'t [Token])>,
    /// That of a `let` or a `for`.
    pub value: &'t [Token],
}

#[derive(Clone, Copy)]
pub enum StationKind<'t> {
    /// The next mark comes straight after its test.
    Test,
    /// The same, but the test runs again in each round of a loop.
    Loop,
    /// More of its statement runs between its test and the next mark.
    Statement,
    /// A macro, whose arguments must not be edited.
    Assertion,
    /// The start of a closure, with its parameters.
    Closure(&'t [Token]),
}
