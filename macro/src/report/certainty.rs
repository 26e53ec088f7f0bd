//! Whether rustc could know something that makes a witness impossible.

use crate::model::{Layout, Model, SpotId, Step};
use crate::types::{Length, Shape, Style, Type};
use pmatch_checker::Witness;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Certainty {
    /// A name that looks like a variant may be a constant, or two spots may be one.
    Doubtful,
    /// It falls through unless a type is empty, or is not the standard one of its name.
    UnlessEmpty,
    Certain,
}

#[derive(Clone, Copy, PartialEq)]
pub enum HiddenCause {
    EmptyType,
    Namesake,
}

pub fn certainty(model: &Model, witness: &Witness) -> Certainty {
    let may_overlap = |spot: SpotId| {
        model.spots[spot].constructors.as_ref().is_some_and(|constructors| {
            let is_unit = |index: usize| matches!(constructors.list[index].spelling, Some((_, Style::Unit)));
            constructors.shape.is_none()
                && witness.ranges(constructors.place).is_some()
                && constructors.list.len() > 1
                && (0..constructors.list.len()).any(is_unit)
        })
    };
    if model.may_alias || model.spots.subtree(model.scrutinee).into_iter().any(may_overlap) {
        Certainty::Doubtful
    } else if is_namesake(model, witness) || !is_inhabited(model, witness, model.scrutinee) {
        Certainty::UnlessEmpty
    } else {
        Certainty::Certain
    }
}

/// Why valid Rust might have got this witness. A help line names only the likely cases.
pub fn hidden_cause(model: &Model, witness: &Witness) -> Option<HiddenCause> {
    let is_untested_error = |spot: SpotId| {
        chosen(model, witness, spot).is_some_and(|(shape, index)| {
            let is_tested = model.spots[spot]
                .constructors
                .as_ref()
                .is_some_and(|constructors| constructors.list[index].is_tested);
            !is_tested && shape.variants[index].arity() > 0 && !is_inhabited(model, witness, spot)
        })
    };
    if model.spots.subtree(model.scrutinee).into_iter().any(is_untested_error) {
        Some(HiddenCause::EmptyType)
    } else {
        is_namesake(model, witness).then_some(HiddenCause::Namesake)
    }
}

fn chosen<'m>(model: &'m Model, witness: &Witness, spot: SpotId) -> Option<(&'m Shape, usize)> {
    let constructors = model.spots[spot].constructors.as_ref()?;
    let (shape, index) =
        (constructors.shape.as_deref()?, witness.value(constructors.place)?.to_u32()? as usize);
    (index < shape.variants.len()).then_some((shape, index))
}

/// Whether the witness has a variant that is known only because its enum is named like a standard one.
fn is_namesake(model: &Model, witness: &Witness) -> bool {
    model.spots.subtree(model.scrutinee).into_iter().any(|spot| {
        let Some(((shape, index), constructors)) =
            chosen(model, witness, spot).zip(model.spots[spot].constructors.as_ref())
        else {
            return false;
        };
        let is_spelled_out = constructors
            .list
            .iter()
            .filter_map(|known| known.spelling.as_ref())
            .any(|(path, _)| model.known.hints.is_from_standard_library(path));
        shape.is_standard() && !constructors.list[index].is_tested && !is_spelled_out
    })
}

fn is_inhabited(model: &Model, witness: &Witness, id: SpotId) -> bool {
    let spot = &model.spots[id];
    let part = |step: Step, ty: Type| {
        model
            .spots
            .find(id, &step)
            .map_or_else(|| model.is_surely_inhabited(&ty, 0), |child| is_inhabited(model, witness, child))
    };
    if matches!(spot.ty, Type::Shared(_) | Type::Mutable(_))
        || spot.boolean.is_some()
        || spot.number.is_some()
        || spot.strings.is_some()
    {
        return true;
    }
    if let Some((shape, index)) = chosen(model, witness, id) {
        return shape.variants[index].fields().iter().all(|field| {
            part(
                Step::Variant(index as u32, field.key.clone()),
                model.known.field_type(shape, field, &spot.ty),
            )
        });
    }
    match (&spot.layout, &spot.constructors) {
        (&Layout::Tuple(Some(size)), _) => (0..size).all(|index| {
            let ty = if let Type::Tuple(types) = &spot.ty { types.get(index).cloned() } else { None };
            part(Step::Field(index.to_string()), ty.unwrap_or_default())
        }),
        (Layout::Slice(_), _) => {
            let is_array = matches!(spot.ty, Type::Sequence(_, Length::Fixed(_) | Length::Unseen));
            let mut elements = spot.children.iter().filter(|(step, _)| matches!(step, Step::Element(_)));
            !is_array || elements.all(|(_, element)| is_inhabited(model, witness, *element))
        }
        (_, Some(constructors))
            if witness.ranges(constructors.place).is_none()
                && constructors.list.iter().any(|known| matches!(known.spelling, Some((_, Style::Unit)))) =>
        {
            true
        }
        _ => model.is_surely_inhabited(&spot.ty, 0),
    }
}
