//! Which enums derive `PartialEq`. An attribute is not shown the derives that stand above it, but the file has them.

use super::source::{Hints, Sight};
use crate::syntax::{Item, Path};
use crate::tokens::Token;
use crate::types::Style;

impl Sight {
    /// Whether the attributes before this token do.
    fn derives_equality(&self, token: usize) -> bool {
        let file = self.file();
        let mut attributes = (0..token).rev().take_while(|&at| !matches!(file.kind(at), b';' | b'{' | b'}'));
        attributes.any(|at| {
            file.is(at, "derive") && (at..file.partner(at + 1)).any(|inner| file.is(inner, "PartialEq"))
        })
    }
}

impl Hints {
    /// Whether the type that is being defined with this name does.
    pub fn derives_equality(&self, name: &Token) -> bool {
        self.sight(name.span()).is_some_and(|sight| sight.derives_equality(sight.token))
    }

    /// How many type parameters the file's enum `owner` has, if it does, and has this unit variant.
    pub fn derived_equality(&self, owner: &str, variant: &Path) -> Option<usize> {
        let sight = self.sight(variant.last().span())?;
        let range = sight.defined(owner, "enum").filter(|range| sight.derives_equality(range.start))?;
        let tokens = sight.file().tokens(range, "");
        let item = Item::parse(&tokens)?;
        let mut variants = item.variants()?.into_iter();
        variants
            .any(|it| it.name.name() == variant.name() && it.style == Style::Unit)
            .then_some(item.generics.len())
    }
}
