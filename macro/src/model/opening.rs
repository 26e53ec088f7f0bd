//! Giving spots to the parts of values that no pattern tests, as far as they lead to type equations.
//!
//! `None` covers an `Option<Tag<char>>` because the field of `Some` is opened into the variants of `Tag`, and each of
//! those into a `TypeEq` that cannot hold.

use super::inhabitation::{DEPTH_LIMIT, FUEL};
use super::spots::{Constructors, Layout, SpotId, Step};
use super::state::Model;
use crate::types::{FieldShape, Length, Shape, ShapeKind, Type, Variant, Wrapper};
use pmatch_checker::{Cond, Element, Tree};
use std::rc::Rc;

/// A type that doubles its argument at each level is followed until it is this long.
const TEXT_LIMIT: usize = 500;

/// The two sides, if the type is spelled as a `TypeEq`.
pub(super) fn sides(ty: &Type) -> Option<&[Type; 2]> {
    ty.as_named().filter(|named| named.name() == "TypeEq")?.arguments[..].try_into().ok()
}

/// A search of a type for what could keep it from having a value.
struct Survey {
    fuel: usize,
    /// The types that are being searched. One that needs itself is taken to have values.
    path: Vec<String>,
}

impl Constructors<'_> {
    /// Whether the spot has them from its type alone.
    pub(super) fn is_opened(&self) -> bool {
        self.list.iter().all(|variant| !variant.is_tested)
    }
}

impl Model<'_, '_> {
    /// Gives a scrutinee with no arms the constructors of its type, so that witnesses name them.
    pub(super) fn open_bare_scrutinee(&mut self, arms: &mut Vec<Tree>) {
        let spot = self.scrutinee;
        let shape = self.known.shape_of_type(&self.spots[spot].ty).filter(|shape| !shape.variants.is_empty());
        if shape.is_some() && self.spots[spot].constructors.is_none() {
            let place = self.constructors(spot, shape).place;
            // No value passes this test.
            let is_first = self.problem.is(place, 0);
            arms.push(Tree::Test(self.problem.all(&[is_first, !is_first])));
        }
    }

    /// A slice of an empty type has no first element.
    pub(super) fn open_slices(&mut self) {
        for spot in self.spots.ids() {
            let (ty, is_tested) =
                (self.spots[spot].ty.clone(), matches!(self.spots[spot].layout, Layout::Slice(_)));
            if let Type::Sequence(element, Length::Any | Length::Unseen) = ty.peeled() {
                if is_tested && self.is_constrained(element) {
                    let exists = self.length_within(spot, 1, None);
                    self.child(spot, Step::Element(Element::Front(0)), exists, |_| (**element).clone());
                }
            }
        }
    }

    pub(super) fn open_towards_equations(&mut self) {
        let is_spelled = |spot: SpotId| self.spots[spot].ty.to_string().contains("TypeEq<");
        if !self.known.shapes().any(|shape| shape.has_equations()) && !self.spots.ids().any(is_spelled) {
            return;
        }
        let mut pending: Vec<(SpotId, usize)> = self.spots.ids().map(|spot| (spot, 0)).collect();
        let (mut next, limit) = (0, pending.len() + FUEL);
        while let Some(&(spot, depth)) = pending.get(next) {
            next += 1;
            // What patterns test is opened whatever the limits.
            if depth == 0 || (depth < 2 * DEPTH_LIMIT && pending.len() < limit) {
                let count = self.spots.ids().count();
                self.open(spot);
                pending.extend(self.spots.ids().skip(count).map(|part| (part, depth + 1)));
            }
        }
    }

    /// Makes spots for those parts of this one that may lack a value.
    fn open(&mut self, spot: SpotId) {
        let data = &self.spots[spot];
        let (ty, tested) = (data.ty.clone(), data.constructors.as_ref().map(|known| known.shape.clone()));
        match (ty.peeled(), tested) {
            (_, Some(shape)) => shape.iter().for_each(|shape| self.open_variants(spot, shape)),
            _ if !self.is_constrained(&ty) => {}
            (Type::Sequence(element, _), _) => {
                self.child(spot, Step::Element(Element::Front(0)), Cond::TRUE, |_| (**element).clone());
            }
            (Type::Tuple(parts), _) => {
                for (index, part) in parts.iter().enumerate() {
                    if self.is_constrained(part) {
                        self.plain_field(spot, index.to_string());
                    }
                }
            }
            _ if ty.unwrap().is_some() => _ = self.pointee(spot),
            _ => match self.openable_shape(&ty).filter(|shape| !shape.variants.is_empty()) {
                Some(shape) if shape.kind == ShapeKind::Struct => {
                    for key in self.constrained_fields(&shape, &shape.variants[0], &ty) {
                        self.plain_field(spot, key);
                    }
                }
                Some(shape) => {
                    self.constructors(spot, Some(shape.clone()));
                    self.open_variants(spot, &shape);
                }
                None => {}
            },
        }
    }

    fn open_variants(&mut self, spot: SpotId, shape: &Shape) {
        for (index, variant) in shape.variants.iter().enumerate() {
            for key in self.constrained_fields(shape, variant, &self.spots[spot].ty.clone()) {
                self.variant_field(spot, index as u32, key);
            }
        }
    }

    /// The shape, if the audit could name all its variants with no pattern to copy from.
    fn openable_shape(&self, ty: &Type) -> Option<Rc<Shape>> {
        self.known.shape_of_type(ty).filter(|shape| {
            let is_named = match shape.is_standard() {
                true => matches!(&*shape.name, "Option" | "Result" | "Infallible"),
                false => {
                    shape.kind == ShapeKind::Struct
                        || ty.as_named().and_then(|it| self.known.path_of(it)).is_some()
                }
            };
            is_named && !shape.non_exhaustive && (!shape.may_be_hidden || shape.has_equations())
        })
    }

    fn constrained_fields(&self, shape: &Shape, variant: &Variant, owner: &Type) -> Vec<String> {
        let is_wanted = |field: &&FieldShape| {
            self.may_be_visible(shape, field)
                && self.is_constrained(&self.known.field_type(shape, field, owner))
        };
        variant.fields().iter().filter(is_wanted).map(|field| field.key.clone()).collect()
    }

    /// A restricted field is published as private, so rustc has the last word.
    fn may_be_visible(&self, shape: &Shape, field: &FieldShape) -> bool {
        field.public || shape.home == self.known.hints.file_name(self.known.at)
    }

    /// Whether the type may be empty, for some types in place of its variables. Opening any other would only cost time.
    fn is_constrained(&self, ty: &Type) -> bool {
        self.survey(ty, &mut Survey { fuel: FUEL, path: Vec::new() })
    }

    fn survey(&self, ty: &Type, survey: &mut Survey) -> bool {
        let text = ty.peeled().to_string();
        let is_past_a_limit =
            survey.fuel == 0 || survey.path.len() > 2 * DEPTH_LIMIT || text.len() > TEXT_LIMIT;
        if ty.is_primitive() || is_past_a_limit || survey.path.contains(&text) {
            return false;
        }
        survey.fuel -= 1;
        survey.path.push(text);
        let is_constrained = match (ty.peeled(), sides(ty), ty.unwrap()) {
            (_, Some([left, right]), _) => left.to_string() != right.to_string(),
            (_, _, Some((wrapper, target))) => {
                matches!(wrapper, Wrapper::Box | Wrapper::Counted) && self.survey(&target, survey)
            }
            (Type::Never, ..) => true,
            (Type::Tuple(parts), ..) => parts.iter().any(|part| self.survey(part, survey)),
            (Type::Sequence(element, Length::Fixed(1..)), ..) => self.survey(element, survey),
            _ => self.openable_shape(ty).is_some_and(|shape| {
                shape.variants.iter().all(|variant| {
                    let mut fields =
                        variant.fields().iter().filter(|field| self.may_be_visible(&shape, field));
                    fields.any(|field| self.survey(&self.known.field_type(&shape, field, ty), survey))
                })
            }),
        };
        survey.path.pop();
        is_constrained
    }
}
