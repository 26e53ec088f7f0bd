//! The chain of conditions that a test builds up.

use crate::emit::ownership::Ownership;
use crate::tokens::Token;
use proc_macro2::{Ident, TokenStream};

pub enum Conjunct {
    Condition(TokenStream),
    /// Runs the conjuncts after it once for each value of the variable, until they hold.
    Retry(Ident, usize),
}

/// A place to test.
#[derive(Clone)]
pub struct Subject {
    /// A shared reference to it.
    pub reference: TokenStream,
    /// The type that the arm's body will match here, if a guard needs a variable from below.
    pub ghost: Option<Ident>,
    pub ownership: Ownership,
}

/// The test so far.
#[derive(Default)]
pub struct Chain<'t> {
    pub conjuncts: Vec<Conjunct>,
    /// The variables that guards and views can see, and the `Seen` of each.
    pub seen: Vec<(&'t Token, Ident)>,
    /// Inside an or-pattern that is retried: which of its ways is being tried, and out of how many.
    pub way: Option<(TokenStream, usize)>,
}

impl<'t> Chain<'t> {
    pub fn push(&mut self, condition: TokenStream) {
        self.conjuncts.push(Conjunct::Condition(condition));
    }
}
