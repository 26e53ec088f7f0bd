//! `==` with a unit variant, which is a test of the constructor if `PartialEq` is derived.
//!
//! The other side may be of another type, with a `PartialEq` of its own. Until a type or a pattern shows that it is
//! not, the spot's constructors are a guess, which a pattern of another type undoes.

use super::doubts::{Doubt, Trust};
use super::records::{Equality, Owner};
use super::spots::SpotId;
use super::state::Model;
use crate::syntax::{Constructor, Path};
use crate::types::{Case, Shape, Style, case, standard};
use pmatch_checker::{Cond, Domain};
use std::rc::Rc;

impl Owner {
    fn is_same(&self, other: &Owner) -> bool {
        self.shape.as_ref().zip(other.shape.as_ref()).map_or(self.path == other.path, |(a, b)| a.is_same(b))
    }
}

impl<'t> Model<'_, 't> {
    fn owner(&self, path: &Path, shape: Option<Rc<Shape>>) -> Option<Owner> {
        let path = match path.parent() {
            Some(owner) if owner.key() == "Self" => self.known.self_type.as_named().map_or_else(
                || self.known.hints.self_path(path.last().span()),
                |named| Some(named.key.clone()),
            )?,
            Some(owner) if case(owner.name()) != Case::Lower => owner.key(),
            Some(_) => return None,
            None => match standard::owner_of(path.name()) {
                Some(owner) => format!("::core::{}::{owner}", owner.to_lowercase()),
                None => {
                    let mut owners = self.known.hints.variant_owners(path.last());
                    let is_it = |owner: &String| {
                        let known = self.known.shape_of_path(owner, path.last());
                        shape.as_ref().is_none_or(|shape| known.is_some_and(|known| known.is_same(shape)))
                    };
                    owners.retain(is_it);
                    owners.pop().filter(|_| owners.is_empty())?
                }
            },
        };
        Some(Owner { path, shape })
    }

    /// The test for `spot == path`, given the one that takes the variant for any constant.
    pub fn equals_variant(&mut self, spot: SpotId, path: &Path<'t>, compared: Cond) -> Option<Cond> {
        let mut constructor =
            Constructor { path: path.clone(), style: Style::Unit, fields: Vec::new(), shape: None };
        constructor.shape = self.known.shape_of(&constructor);
        let owner = self.owner(path, constructor.shape.clone())?;
        // With no file, as in an editor, a derive that stands above `#[pmatch::data]` is out of sight.
        let is_unseen =
            owner.shape.as_ref().is_some_and(|shape| !shape.derives_equality && shape.home == "?");
        let parameters = match &owner.shape {
            Some(shape) => ((shape.derives_equality || is_unseen) && constructor.fits(shape))
                .then_some(shape.generics.len()),
            None => self.known.hints.derived_equality(&owner.path, path),
        };
        // What a lookup may yet show needs its links planted now.
        let parameters = parameters.or((self.known.is_forecast && owner.shape.is_none()).then_some(0))?;
        let is_a_guess = !self.is_of_enum(spot, &owner)?;
        let known = self.equalities.iter().position(|known| known.spot == spot);
        let was_a_guess = known.map(|index| std::mem::take(&mut self.equalities[index].is_a_guess));
        let is_it = self.choose(&constructor, spot).map(|chosen| chosen.is_it);
        known.zip(was_a_guess).into_iter().for_each(|(index, was)| self.equalities[index].is_a_guess = was);
        let is_it = is_it?;
        self.constructors(spot, None).must_differ = true;
        let index = known.unwrap_or_else(|| {
            let underived =
                self.doubt(Doubt::Equality(spot), if is_unseen { Trust::Never } else { Trust::ForWarnings });
            let variant = path.name().to_owned();
            let paths = Vec::new();
            self.equalities.push(Equality { spot, owner, parameters, variant, paths, is_a_guess, underived });
            self.equalities.len() - 1
        });
        self.equalities[index].paths.push(path.clone());
        let underived = self.equalities[index].underived;
        for sides in [[underived, !is_it, compared], [underived, is_it, !compared]] {
            let agrees = self.problem.any(&sides);
            self.problem.assume(agrees);
        }
        let ways = [self.problem.all(&[!underived, is_it]), self.problem.all(&[underived, compared])];
        Some(self.problem.any(&ways))
    }

    /// Whether the spot is seen to be of this enum. Nothing if it is seen not to be.
    fn is_of_enum(&self, spot: SpotId, owner: &Owner) -> Option<bool> {
        let data = &self.spots[spot];
        let by_type = data
            .ty
            .as_named()
            .map(|named| Owner { path: named.key.clone(), shape: self.known.shape_of_type(&data.ty) });
        if let Some(constructors) = &data.constructors {
            let own = match constructors.list.iter().find_map(|known| known.spelling.as_ref()) {
                Some((path, _)) if constructors.shape.is_none() => self.owner(path, None)?,
                _ => Owner { path: String::new(), shape: constructors.shape.clone() },
            };
            return own.is_same(owner).then_some(true);
        }
        if by_type.as_ref().is_some_and(|own| own.is_same(owner)) {
            return Some(true);
        }
        let is_open = data.constants.is_empty()
            && !data.ty.is_primitive()
            && by_type.is_none_or(|own| own.shape.is_none())
            && owner.shape.as_ref().is_none_or(|shape| !shape.has_equations());
        is_open.then_some(false)
    }

    pub(super) fn close_equalities(&mut self) {
        for known in &self.equalities {
            if self.known.is_forecast {
                // Nothing is planted for facts that seem to leave as much to confirm as there was without them.
                self.problem.assume(!known.underived);
            } else if known.is_a_guess {
                self.doubts.distrust(&Doubt::Equality(known.spot));
            }
        }
    }

    /// A pattern on the spot confirms a guess, or undoes it.
    pub(super) fn settle_guess(&mut self, spot: SpotId, constructor: &Constructor) {
        let Some(index) = self.equalities.iter().position(|it| it.spot == spot && it.is_a_guess) else {
            return;
        };
        let own = self.owner(&constructor.path, constructor.shape.clone());
        if own.is_some_and(|own| own.is_same(&self.equalities[index].owner)) {
            self.equalities[index].is_a_guess = false;
        } else if let Some(guessed) = self.spots[spot].constructors.take() {
            self.problem.set_domain(guessed.place, Domain::Choice(guessed.list.len() as u32 + 1));
            let underived = self.equalities.remove(index).underived;
            self.problem.assume(underived);
            self.doubts.entries.retain(|entry| entry.doubt != Doubt::Equality(spot));
        }
    }
}
