//! Empty types. A thunk is never empty, as it can diverge. A type that needs itself is taken to have values.

use super::doubts::{Doubt, Emptiness, Trust};
use super::spots::{SpotId, Step};
use super::state::Model;
use crate::lookup::Known;
use crate::tokens::Token;
use crate::types::{Length, Shape, ShapeKind, Type, Variant, Wrapper};

/// How many types one question may look at.
pub(super) const FUEL: usize = 200;
/// How deep it may go.
pub(super) const DEPTH_LIMIT: usize = 8;

struct Prover<'a, 't> {
    known: &'a Known<'t>,
    file: &'a str,
    fuel: usize,
}

impl Prover<'_, '_> {
    fn emptiness(&mut self, ty: &Type, depth: usize) -> Option<Emptiness> {
        self.fuel = self.fuel.checked_sub(1).filter(|_| depth < DEPTH_LIMIT)?;
        match (ty.peeled(), ty.unwrap()) {
            (Type::Never, _) => Some(Emptiness::NoVariants),
            (Type::Tuple(parts), _) => parts.iter().enumerate().find_map(|(index, part)| {
                Some(Emptiness::Field(index.to_string(), Box::new(self.emptiness(part, depth + 1)?)))
            }),
            (Type::Sequence(element, Length::Fixed(1..)), _) => {
                Some(Emptiness::Element(Box::new(self.emptiness(element, depth + 1)?)))
            }
            (_, Some((Wrapper::Box | Wrapper::Counted, target))) => self.emptiness(&target, depth + 1),
            (Type::Named(named), None) => {
                let shape = self.known.shape_of_type(ty).filter(|shape| !shape.non_exhaustive)?;
                let mut fields = Vec::new();
                for variant in &shape.variants {
                    let (key, proof) = self.empty_field(&shape, variant, ty, depth + 1)?;
                    fields.push((variant.name.clone(), key, proof));
                }
                match (shape.kind, fields.is_empty()) {
                    (_, true) => Some(Emptiness::NoVariants),
                    (ShapeKind::Struct, _) => {
                        fields.pop().map(|(_, key, proof)| Emptiness::Field(key, Box::new(proof)))
                    }
                    (ShapeKind::Enum, _) if shape.is_standard() => (shape.name == "Result")
                        .then(|| Emptiness::Variants("::core::result::Result".to_owned(), fields)),
                    (ShapeKind::Enum, _) => {
                        Some(Emptiness::Variants(self.known.path_of(named)?.to_string(), fields))
                    }
                }
            }
            _ => None,
        }
    }

    fn empty_field(
        &mut self,
        shape: &Shape,
        variant: &Variant,
        owner: &Type,
        depth: usize,
    ) -> Option<(String, Emptiness)> {
        let is_home = shape.home == self.file;
        let mut visible = variant.fields().iter().filter(|field| field.public || is_home);
        visible.find_map(|field| {
            Some((field.key.clone(), self.emptiness(&self.known.field_type(shape, field, owner), depth)?))
        })
    }
}

impl Model<'_, '_> {
    pub(super) fn doubt_empty_types(&mut self, at: &Token) {
        let has_empty_shape = self.known.shapes().any(|shape| shape.variants.is_empty());
        let mentions_empty =
            |text: &str| has_empty_shape || text.contains("Infallible") || text.contains('!');
        let file = self.known.hints.file_name(at.span());
        let known = self.known;
        let prove = |ty: &Type| Prover { known, file: &file, fuel: FUEL }.emptiness(ty, 0);
        for spot in self.spots.ids() {
            let ty = self.spots[spot].ty.clone();
            let Some(shape) =
                self.spots[spot].constructors.as_ref().and_then(|constructors| constructors.shape.clone())
            else {
                continue;
            };
            let is_telling = mentions_empty(&ty.to_string());
            for (index, variant) in
                shape.variants.iter().enumerate().filter(|(_, variant)| {
                    is_telling || variant.mentions("Infallible") || variant.mentions("!")
                })
            {
                if let Some((key, _)) =
                    (Prover { known, file: &file, fuel: FUEL }).empty_field(&shape, variant, &ty, 0)
                {
                    self.variant_field(spot, index as u32, key);
                }
            }
        }
        for spot in self.spots.ids() {
            let is_incidental =
                matches!(self.spots.parent(spot), Some((_, Step::Later(_) | Step::Somewhere(_))))
                    || self
                        .spots
                        .lineage(spot)
                        .last()
                        .is_some_and(|root| !self.is_subject(root) && self.example_of(root).is_none());
            if let Some(proof) = Some(&self.spots[spot].ty)
                .filter(|ty| !ty.is_unknown() && !is_incidental && mentions_empty(&ty.to_string()))
                .and_then(prove)
            {
                let exists = self.existence(spot);
                let is_own = self.spots.lineage(spot).last().is_some_and(|root| self.is_subject(root));
                let trust = if is_own { Trust::ForWarnings } else { Trust::Never };
                self.doubt_values(exists, Doubt::Inhabited(spot, proof), trust);
            }
        }
    }

    /// Whether the scrutinee is, holds or lies in this root.
    fn is_subject(&self, root: SpotId) -> bool {
        self.spots
            .subtree(self.scrutinee)
            .into_iter()
            .any(|part| self.spots.lineage(part).last() == Some(root))
    }

    /// Whether rustc, too, must find that the type has a value.
    pub fn is_surely_inhabited(&self, ty: &Type, depth: usize) -> bool {
        let is_inhabited = |ty: &Type| self.is_surely_inhabited(ty, depth + 1);
        match ty {
            _ if depth > DEPTH_LIMIT / 2 => false,
            Type::Unknown | Type::Never => false,
            Type::Shared(_) | Type::Mutable(_) | Type::Sequence(_, Length::Any) => true,
            Type::Tuple(parts) => parts.iter().all(is_inhabited),
            Type::Sequence(element, _) => is_inhabited(element),
            Type::Named(named) => {
                let has_value = |shape: &Shape| {
                    shape.variants.iter().any(|variant| {
                        variant
                            .fields()
                            .iter()
                            .all(|field| is_inhabited(&self.known.field_type(shape, field, ty)))
                    })
                };
                ty.is_primitive()
                    || ty.unwrap().is_some()
                    || named.name() == "TypeEq"
                    || self.known.shape_of_type(ty).is_some_and(|shape| has_value(&shape))
            }
        }
    }
}
