//! Variants and structs.
//!
//! A spot's constructors are those that its patterns name, those of its shape, and always one more, which stands
//! for all others. Even a published shape may belong to a type that a local one hides, so that one is only doubted.

use super::class::Class;
use super::doubts::{Doubt, Trust};
use super::spots::{Constructors, Layout, SpotId, Step, Variant};
use super::state::Model;
use crate::syntax::{Constructor, Path};
use crate::types::{Case, Shape, ShapeKind, Style, Type, case};
use pmatch_checker::{Cond, Domain};
use std::collections::HashMap;
use std::rc::Rc;

/// A constructor that a pattern names, among those of its spot.
pub struct Chosen {
    pub index: u32,
    pub is_it: Cond,
    pub arity: Option<usize>,
    /// Whether `value.field` is the same as the pattern's field.
    pub is_struct_like: bool,
}

impl<'t> Model<'_, 't> {
    pub fn constructors(&mut self, spot: SpotId, shape: Option<Rc<Shape>>) -> &mut Constructors<'t> {
        if self.spots[spot].constructors.is_none() {
            self.name_type_arguments(spot, shape.as_deref());
        }
        let presence = self.spots[spot].presence;
        self.spots[spot].constructors.get_or_insert_with(|| Constructors {
            place: self.problem.place(Domain::Choice(1), presence),
            list: vec![Variant::default(); shape.as_ref().map_or(0, |shape| shape.variants.len())],
            shape,
            must_differ: false,
            is_struct: false,
            indices: HashMap::new(),
            lookalike: None,
        })
    }

    fn constructor_index(&mut self, spot: SpotId, name: &str, shape: Option<Rc<Shape>>) -> u32 {
        let constructors = self.constructors(spot, shape);
        let index = constructors
            .shape
            .as_ref()
            .and_then(|shape| shape.position(name))
            .map(|index| index as u32)
            .or_else(|| constructors.indices.get(name).copied());
        // Only a struct can be matched by `Self` alone.
        constructors.is_struct |= name == "Self";
        let index = index.or((constructors.is_struct && constructors.list.len() == 1).then_some(0));
        let index = index.unwrap_or_else(|| {
            constructors.indices.insert(name.to_owned(), constructors.list.len() as u32);
            constructors.list.push(Variant::default());
            constructors.list.len() as u32 - 1
        });
        let known = &mut constructors.list[index as usize];
        if !known.is_tested {
            (known.name, known.is_tested) = (name.to_owned(), true);
        }
        index
    }

    fn may_be_a_struct(&self, path: &Path) -> bool {
        path.parent().is_none_or(|module| case(module.name()) == Case::Lower)
            && !matches!(path.name(), "Some" | "Ok" | "Err")
            && self.known.hints.variant_owners(path.last()).is_empty()
    }

    /// An operator of the user's own may give an enum.
    fn is_seen_to_be_a_variant(&self, constructor: &Constructor, shape: Option<&Shape>) -> bool {
        let (path, hints) = (&constructor.path, self.known.hints);
        let is_named = |all: Vec<String>| all.iter().any(|name| name == path.name());
        constructor.style != Style::Unit
            || shape.is_some_and(|shape| shape.position(path.name()).is_some())
            || hints.sibling_variants(path, self.known.self_type.name()).is_some_and(is_named)
    }

    /// The constructor that a pattern names, unless it is a constant or belongs to another type.
    pub fn choose(&mut self, constructor: &Constructor<'t>, spot: SpotId) -> Option<Chosen> {
        self.settle_guess(spot, constructor);
        let settled = self.spots[spot].constructors.as_ref().map(|constructors| constructors.shape.clone());
        let own = constructor.shape_at(&self.spots[spot].ty, self.known);
        // The name of a field's type may be an alias that has been published.
        let ty = &self.spots[spot].ty;
        let other = ty.as_named().filter(|named| own.as_ref().is_some_and(|own| own.name != named.name()));
        self.unseen_owners.extend(other.filter(|it| it.import.is_none()).map(|named| named.key.clone()));
        let shape = settled.clone().flatten().or(own.clone());
        let is_qualified = |known: &Variant| known.spelling.as_ref().is_some_and(|(path, _)| !path.is_bare());
        let is_of_another_type = match (&own, &settled) {
            (Some(own), Some(Some(settled))) => !own.is_same(settled),
            (Some(own), Some(None)) => {
                own.is_standard()
                    && self.spots[spot].stars > 0
                    && self.constructors(spot, None).list.iter().any(is_qualified)
            }
            _ => false,
        };
        let is_variant =
            self.spots.is_computed(spot) && self.is_seen_to_be_a_variant(constructor, own.as_deref());
        if (constructor.is_constant(shape.as_deref(), self.known) && !is_variant)
            || is_of_another_type
            || (self.spots.is_computed(spot) && !is_variant)
        {
            return None;
        }
        let renamed = constructor
            .path
            .is_bare()
            .then(|| self.known.hints.original_name(constructor.path.last()))
            .flatten();
        let index = self.constructor_index(
            spot,
            renamed.as_deref().unwrap_or(constructor.path.name()),
            shape.clone(),
        );
        let fitting = shape.filter(|shape| constructor.fits(shape));

        let constructors = self.constructors(spot, None);

        let known = &mut constructors.list[index as usize];
        let key = constructor.path.key();
        if known.spelling.iter().chain(&known.aliases).all(|(path, _)| path.key() != key) {
            let spelling = (constructor.path.clone(), constructor.style);
            if known.spelling.is_some() {
                known.aliases.push(spelling)
            } else {
                known.spelling = Some(spelling)
            }
        }
        let variant = fitting.as_ref().and_then(|shape| shape.variant(constructor.path.name()));
        let is_whole = constructor.style == Style::Tuple
            && !constructor.fields.iter().any(|field| field.pattern.is_rest());
        known.arity = variant
            .map(|variant| variant.arity())
            .or(known.arity)
            .or(is_whole.then_some(constructor.fields.len()));
        let (arity, place) = (known.arity, constructors.place);
        if fitting.is_none() {
            self.distrust_shape(spot);
        }
        let is_struct_like = self.may_be_a_struct(&constructor.path)
            && fitting.is_none_or(|shape| shape.kind == ShapeKind::Struct);
        Some(Chosen { index, is_it: self.problem.is(place, index), arity, is_struct_like })
    }

    /// Keeps the numbering, but rules out the variants that only the shape spoke of.
    fn distrust_shape(&mut self, spot: SpotId) {
        let constructors = self.constructors(spot, None);
        if constructors.shape.take().is_some() {
            let tested = constructors.list.iter().enumerate().filter(|(_, known)| known.is_tested);
            constructors.indices = tested.map(|(index, known)| (known.name.clone(), index as u32)).collect();
        }
    }

    pub fn variant_field(&mut self, spot: SpotId, index: u32, key: String) -> SpotId {
        let constructors = self.constructors(spot, None);
        let (place, shape) = (constructors.place, constructors.shape.clone());
        let is_it = self.problem.is(place, index);
        self.child(spot, Step::Variant(index, key.clone()), is_it, |model| {
            let field_type = |shape: Rc<Shape>| {
                Some(model.known.field_type(
                    &shape,
                    shape.variants.get(index as usize)?.field(&key)?,
                    &model.spots[spot].ty,
                ))
            };
            shape.and_then(field_type).unwrap_or_default()
        })
    }

    /// A field of a tuple, or one that a guard reaches with a dot.
    pub fn plain_field(&mut self, spot: SpotId, key: String) -> SpotId {
        if let Some(Constructors { list, shape, .. }) = &self.spots[spot].constructors {
            let is_struct = shape.as_ref().is_none_or(|shape| shape.kind == ShapeKind::Struct);
            if is_struct
                && matches!(&list[..], [Variant { spelling: Some((path, _)), .. }] if self.may_be_a_struct(path))
            {
                if let Some(matched) = self.spots.find(spot, &Step::Variant(0, key.clone())) {
                    self.spots[spot].is_taken_for_a_struct = true;
                    return matched;
                }
            }
        }
        let ty = &self.spots[spot].ty;
        let unseen = ty.as_named().filter(|_| self.known.shape_of_type(ty).is_none());
        self.unseen_owners.extend(unseen.map(|named| named.key.clone()));
        self.child(spot, Step::Field(key.clone()), Cond::TRUE, |model| {
            let ty = &model.spots[spot].ty;
            let field_type = || match ty.peeled() {
                Type::Tuple(types) => types.get(key.parse::<usize>().ok()?).cloned(),
                _ => {
                    let shape =
                        model.known.shape_of_type(ty).filter(|shape| shape.kind == ShapeKind::Struct)?;
                    Some(model.known.field_type(&shape, shape.variants.first()?.field(&key)?, ty))
                }
            };
            field_type().unwrap_or_default()
        })
    }

    /// `is_some` or `is_ok`, if the spot's patterns allow it to be the standard type.
    pub fn is_standard_variant(&mut self, spot: SpotId, owner: &str, name: &str) -> Option<Cond> {
        let class = if owner == "Option" { Class::Option } else { Class::Result };
        let shape = self.known.standard(owner)?;
        let is_other_type =
            self.known.shape_of_type(&self.spots[spot].ty).is_some_and(|known| !known.is_same(&shape));
        if is_other_type
            || !self
                .constructors(spot, Some(shape.clone()))
                .shape
                .as_ref()
                .is_some_and(|known| known.is_same(&shape))
        {
            return None;
        }
        let lookalike = self.not_in_class(spot, class);
        let index = self.constructor_index(spot, name, None);
        let constructors = self.constructors(spot, None);
        constructors.lookalike = Some(lookalike);
        let place = constructors.place;
        let is_it = self.problem.is(place, index);
        Some(self.unless(lookalike, is_it))
    }

    /// Whether the spot is taken for a standard enum by names that could be others.
    fn may_be_a_namesake(&self, spot: SpotId, shape: &Shape) -> bool {
        let mut paths =
            self.spots[spot].constructors.iter().flat_map(|all| &all.list).flat_map(|it| &it.spelling);
        shape.is_standard()
            && self.known.shape_of_type(&self.spots[spot].ty).is_none()
            && paths.any(|(path, _)| !self.known.hints.is_from_standard_library(path))
    }

    /// The variants that the file gives to the spot's enum.
    fn listed_variants(&self, known: &Variant) -> Option<Vec<String>> {
        self.known.hints.sibling_variants(&known.spelling.as_ref()?.0, self.known.self_type.name())
    }

    /// Whether the file shows that the spot has a variant which nothing here names.
    pub fn has_unnamed_variants(&self, spot: SpotId) -> bool {
        let Some(Constructors { list, shape: None, .. }) = &self.spots[spot].constructors else {
            return false;
        };
        list.first()
            .and_then(|first| self.listed_variants(first))
            .is_some_and(|listed| listed.len() > list.len())
    }

    /// Whether each name on the spot is certainly one constructor, and no other name's. Warnings need that.
    pub fn are_constructors_certain(&self, spot: SpotId) -> bool {
        let Some(Constructors { list, shape, must_differ, is_struct, .. }) = &self.spots[spot].constructors
        else {
            return true;
        };
        let is_confirmed = |(path, style): &(Path, Style)| {
            let hints = self.known.hints;
            (*style != Style::Unit && path.parent().is_some_and(|owner| case(owner.name()) != Case::Lower))
                || hints.is_from_standard_library(path)
                || hints.sibling_variants(path, self.known.self_type.name()).is_some()
        };
        let is_plain = |known: &Variant| known.aliases.is_empty() && !(*must_differ && list.len() > 1);
        shape.is_some()
            || *is_struct
            || list.iter().all(|it| is_plain(it) || it.spelling.iter().chain(&it.aliases).all(is_confirmed))
    }

    pub(super) fn close_constructors(&mut self, is_plain: bool) {
        self.close_equalities();
        for spot in self.spots.ids() {
            if let (Some(bottom), true) = (self.spots[spot].bottom, self.spots[spot].tested_unforced) {
                // A plain pattern matches it, so it is no thunk.
                let diverges = self.problem.is(bottom, 1);
                self.problem.assume(!diverges);
            }
            if let Layout::Slice(shapes) = self.spots[spot].layout.clone() {
                self.doubt_lengths(spot, &shapes, is_plain);
            }
            let shape = self.spots[spot].constructors.as_ref().and_then(|known| known.shape.as_ref());
            if shape.is_some_and(|shape| shape.may_be_hidden && !shape.has_equations()) {
                self.distrust_shape(spot);
            }
            let Some(Constructors { place, shape, list, lookalike, .. }) = &self.spots[spot].constructors
            else {
                continue;
            };
            let (place, count, lookalike) = (*place, list.len() as u32, *lookalike);
            let trust = if shape
                .as_ref()
                .is_some_and(|shape| !shape.non_exhaustive && !self.may_be_a_namesake(spot, shape))
            {
                Trust::ForWarnings
            } else {
                Trust::Never
            };
            self.problem.set_domain(place, Domain::Choice(count + 1));
            for (index, _) in list.iter().enumerate().filter(|(_, known)| shape.is_none() && !known.is_tested)
            {
                let is_it = self.problem.is(place, index as u32);
                self.problem.assume(!is_it);
            }
            let is_other = self.problem.is(place, count);
            self.doubt_values(is_other, Doubt::Variant(spot), trust);
            if let Some(lookalike) = lookalike {
                self.problem.imply(is_other, lookalike);
            }
        }
    }
}
