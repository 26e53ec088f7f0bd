//! Which spots surely have a value. Only the type of such a spot proves anything.
//!
//! A view that is never reached, or a variable that is never initialised, may well have an empty type.

use super::doubts::Doubt;
use super::spots::{Origin, SpotId, Step};
use super::state::Model;
use crate::tokens::Token;
use crate::types::{Scope, Type, Wrapper};
use pmatch_checker::Cond;

/// The type's text, without its references and the names that its unknown arguments have been given.
fn as_written(ty: &Type) -> String {
    ty.peeled()
        .map_names(&|named| named.key.starts_with('?').then_some(Type::Unknown), Scope::Here)
        .to_string()
}

impl<'t> Model<'_, 't> {
    /// Makes sure of a root for a value in reach. `example` is an expression of its type at the match.
    pub fn hold(&mut self, ty: Type, example: &'t [Token]) {
        let text = ty.to_string();
        let is_alike = |spot: &SpotId| {
            let data = &self.spots[*spot];
            !matches!(data.origin, Origin::Child(..)) && data.ty.to_string() == text && !ty.has_unknown_part()
        };
        let mut roots: Vec<SpotId> = self.spots.ids().filter(is_alike).collect();
        if roots.is_empty() {
            roots.push(self.spots.root(Origin::Unnamed, ty));
        }
        self.equations.held.extend(roots.into_iter().map(|root| (root, example)));
    }

    /// An expression with the type of this root, which serves the audit when no variable does.
    pub fn example_of(&self, root: SpotId) -> Option<&'t [Token]> {
        self.equations.held.iter().find(|(held, _)| *held == root).map(|(_, example)| *example)
    }

    /// Says that a value of this type exists, though the audit may have no way to name it.
    pub fn note_inhabited(&mut self, ty: &Type) {
        self.equations.inhabited.push(as_written(ty));
        if let Type::Tuple(parts) = ty.peeled() {
            parts.iter().for_each(|part| self.note_inhabited(part));
        }
    }

    /// Whether the type of something other than the scrutinee may rule values out.
    pub fn has_outer_premises(&self) -> bool {
        let own = self.spots.subtree(self.scrutinee);
        let is_outer = |spot: SpotId| !own.contains(&spot);
        self.doubts.entries.iter().any(|entry| match entry.doubt {
            Doubt::Equation(index) => is_outer(self.equations.list[index].proof),
            Doubt::Inhabited(spot, _) => is_outer(spot),
            _ => false,
        })
    }

    /// When the spot really has a value.
    pub(super) fn existence(&mut self, spot: SpotId) -> Cond {
        let mut conditions = vec![self.spots[spot].presence];
        for source in self.spots.lineage(spot).filter(|&it| self.may_never_come(it)).collect::<Vec<_>>() {
            let known =
                self.equations.unsure.iter().find(|(known, _)| *known == source).map(|(_, flag)| *flag);
            let flag = known.unwrap_or_else(|| self.problem.flag());
            self.equations.unsure.extend(known.is_none().then_some((source, flag)));
            conditions.push(flag);
        }
        for above in self.spots.lineage(spot).collect::<Vec<_>>() {
            // Under a bang on a value of unknown type, one spot stands for the thunk and for what it may never give.
            let data = &self.spots[above];
            let bottom = data.bottom.filter(|_| data.tested_forced && !self.has_shared_variable(&data.ty));
            conditions.extend(bottom.map(|bottom| self.problem.is(bottom, 0)));
        }
        self.problem.all(&conditions)
    }

    fn may_never_come(&self, spot: SpotId) -> bool {
        let may_be_skipped = match self.spots.parent(spot) {
            Some((_, Step::View(_))) => true,
            Some((pointer, Step::Deref)) => {
                self.spots[pointer].ty.unwrap().is_none_or(|(wrapper, _)| wrapper == Wrapper::Lazy)
            }
            None | Some((_, Step::Somewhere(_))) => {
                !self.equations.inhabited.contains(&as_written(&self.spots[spot].ty))
            }
            Some(_) => false,
        };
        may_be_skipped && !self.is_evaluated(self.scrutinee, spot)
    }

    /// Whether evaluating the scrutinee's `part` goes through `spot`.
    fn is_evaluated(&self, part: SpotId, spot: SpotId) -> bool {
        let is_built_in = |child: &SpotId| self.spots.parent(*child).is_none_or(|(parent, _)| parent != part);
        let mut columns = self.spots[part].children.iter().map(|(_, child)| *child).filter(is_built_in);
        self.spots.lineage(part).any(|it| it == spot) || columns.any(|column| self.is_evaluated(column, spot))
    }

    /// Supposing a value rules out nothing else, if its type has one and shares no variable.
    pub(super) fn assume_harmless_values(&mut self) {
        for (spot, exists) in self.equations.unsure.clone() {
            let entries =
                self.doubts.entries.iter().filter(|entry| {
                    entry.doubt.is_about_existence() || matches!(entry.doubt, Doubt::Variant(_))
                });
            let mut conditions: Vec<Cond> = entries.map(|entry| !entry.raised).collect();
            conditions.extend([exists, self.spots[spot].presence]);
            let has_value = self.problem.all(&conditions);
            if !self.has_shared_variable(&self.spots[spot].ty) && self.problem.possible(has_value) == Ok(true)
            {
                self.problem.assume(exists);
            }
        }
    }
}
