//! The values of the constants and discriminants that the file defines.

use super::evaluate::{Constant, Leaf, discriminant, discriminants, evaluate, evaluate_as};
use super::source::{Hints, Sight};
use crate::syntax::{Expr, Item, ItemForm, Path, Start};
use crate::tokens::reader;
use crate::types::{Case, IntegerType, Type, case};
use pmatch_checker::Int;
use std::cell::Cell;
use std::ops::Range;
use syn::parse::Parse;

/// How many definitions are read for one path. They may go round in a circle.
const READING_LIMIT: usize = 64;

impl Sight {
    fn value_of(&self, path: &Path, leaf: Leaf, fuel: &Cell<usize>) -> Option<(Int, IntegerType)> {
        fuel.set(fuel.get().checked_sub(1)?);
        if path.start != Start::Name
            || case(path.name()) == Case::Lower
            || !path.generic_arguments().is_empty()
        {
            return None;
        }
        let read = |range: Range<usize>| {
            let is_plain = !self.file().text(range.clone()).contains('$');
            let home = Sight { outline: self.outline.clone(), token: range.start };
            is_plain.then(|| (self.file().tokens(range, ""), home))
        };
        let owner = path.parent().map(|owner| owner.key());
        let variant = || {
            let (tokens, home) = read(self.defined(owner.as_ref().filter(|_| leaf == Leaf::Cast)?, "enum")?)?;
            let all = discriminants(&Item::parse(&tokens)?, &|path, leaf| home.value_of(path, leaf, fuel))?;
            all.iter().find(|(name, _)| *name == path.name()).map(|(_, number)| discriminant(*number))
        };
        variant().or_else(|| {
            let free = self.defined(&path.key(), "const");
            let (tokens, home) = read(free.or_else(|| self.associated(owner.as_ref()?, path.name()))?)?;
            let item = Item::parse(&tokens)?;
            let ty = home.resolve(&declared_type(&item)?);
            value_as(&item, &ty, &|path, leaf| home.value_of(path, leaf, fuel))
        })
    }
}

fn declared_type(item: &Item) -> Option<Type> {
    reader::whole(item.tokens, syn::ItemConst::parse).map(|constant| Type::of(&constant.ty))
}

fn value_as(item: &Item, ty: &Type, leaves: super::evaluate::Leaves) -> Option<(Int, IntegerType)> {
    let (ItemForm::Constant(Some(value)), Type::Named(named)) = (&item.form, ty) else { return None };
    evaluate_as(value, &named.key, leaves)
}

impl Hints {
    /// The value of a constant that the file defines, or of a variant that is cast.
    pub fn value_of(&self, path: &Path, leaf: Leaf) -> Option<(Int, IntegerType)> {
        self.sight(path.segments[0].span())?.value_of(path, leaf, &Cell::new(READING_LIMIT))
    }

    /// The value of a constant expression whose names the file defines.
    pub fn constant(&self, expr: &Expr) -> Option<Constant> {
        evaluate(expr, &|path, leaf| self.value_of(path, leaf))
    }

    /// The value of a `const` item.
    pub fn value_of_item(&self, item: &Item) -> Option<(Int, IntegerType)> {
        value_as(item, &self.resolve_type(&declared_type(item)?, &[]), &|path, leaf| {
            self.value_of(path, leaf)
        })
    }

    /// Those of an enum's variants, in order.
    pub fn discriminants(&self, item: &Item) -> Option<Vec<Int>> {
        let all = discriminants(item, &|path, leaf| self.value_of(path, leaf))?;
        Some(all.into_iter().map(|(_, number)| number).collect())
    }
}
