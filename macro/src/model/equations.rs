//! GADTs: a variant that holds a `TypeEq<A, B>` brings the equation `A = B`.
//!
//! Two types differ only if their heads are known to be different real types: primitives, standard types, or
//! types with a shape. Any other name might be an alias or a parameter, and is a variable.

use super::doubts::{Doubt, Trust};
use super::relations::{Believed, Equation, Head};
use super::spots::SpotId;
use super::state::Model;
use crate::types::{Length, Named, Scope, Shape, Type, is_primitive};
use pmatch_checker as checker;

use std::cell::Cell;

fn number(names: &mut Vec<String>, name: String) -> u32 {
    let index = names.iter().position(|known| *known == name).unwrap_or(names.len());
    if index == names.len() {
        names.push(name);
    }
    index as u32
}

impl Model<'_, '_> {
    /// Gives each unknown argument of a GADT a name, so that equations at this spot and below can share it.
    pub(super) fn name_type_arguments(&mut self, spot: SpotId, shape: Option<&Shape>) {
        let Some(shape) = shape.filter(|shape| !shape.generics.is_empty() && shape.has_equations()) else {
            return;
        };
        let count = Cell::new(0);
        let fresh = || Type::named(&format!("?{spot:?}.{}", count.replace(count.get() + 1)), Vec::new());
        let ty = &mut self.spots[spot].ty;
        let is_it = ty.as_named().is_some_and(|named| named.arguments.len() == shape.generics.len())
            && self.known.shape_of_type(ty).is_some_and(|known| known.is_same(shape));
        if !is_it {
            *ty = Type::named(&shape.name, shape.generics.iter().map(|_| fresh()).collect());
            return;
        }
        let name_arguments = |named: &Named| {
            let arguments = named
                .arguments
                .iter()
                .map(|argument| if argument.is_unknown() { fresh() } else { argument.clone() })
                .collect();
            Some(Type::Named(std::rc::Rc::new(Named { arguments, ..named.clone() })))
        };
        *ty = ty.map_names(&name_arguments, Scope::Here);
    }

    pub(super) fn equate_types(&mut self) {
        let mut names = Vec::new();
        for spot in self.spots.ids() {
            let Some(shape) = self.spots[spot]
                .constructors
                .as_ref()
                .and_then(|constructors| constructors.shape.clone())
                .filter(|shape| shape.has_equations())
            else {
                continue;
            };
            for (index, variant) in shape.variants.iter().enumerate() {
                for field in variant.fields().iter().filter(|field| field.ty.name() == "TypeEq") {
                    let field = self.variant_field(spot, index as u32, field.key.clone());
                    let ty = self.spots[field].ty.clone();
                    let Some([left, right]) = ty.as_named().map(|named| &named.arguments[..]) else {
                        continue;
                    };
                    let [(left, left_term), (right, right_term)] =
                        [left, right].map(|side| self.believe(side, &shape.home, &mut names));
                    let misread = self.doubt(Doubt::Equation(self.equations.len()), Trust::ForWarnings);
                    let holds = self.problem.all(&[self.spots[field].presence, !misread]);
                    self.problem.equate(holds, left_term, right_term);
                    self.equations.push(Equation { field, sides: [left, right] });
                }
            }
        }
    }

    fn believe(&self, ty: &Type, home: &str, names: &mut Vec<String>) -> (Believed, checker::Type) {
        let (head, identity, arguments): (Head, String, Vec<&Type>) = match ty {
            Type::Shared(target) => (Head::Shared, "&".to_owned(), vec![target]),
            Type::Mutable(target) => (Head::Mutable, "&mut".to_owned(), vec![target]),
            Type::Tuple(parts) => (Head::Tuple, format!("({})", parts.len()), parts.iter().collect()),
            Type::Sequence(element, Length::Any) => (Head::Slice, "[]".to_owned(), vec![element]),
            Type::Sequence(element, Length::Fixed(length)) => {
                (Head::Array(*length), format!("[{length}]"), vec![element])
            }
            _ => match ty.as_named().and_then(|named| Some((self.real_head(named)?, named))) {
                Some(((head, identity), named)) => (head, identity, named.arguments.iter().collect()),
                None => {
                    let text = ty.to_string();
                    let is_local = ty
                        .as_named()
                        .is_some_and(|named| named.import.is_some() || named.key.starts_with('?'));
                    let name =
                        if text.split(|c: char| !c.is_alphanumeric() && c != '_').any(|word| word == "_") {
                            format!("_{}", names.len())
                        } else {
                            format!("{}?{text}", if is_local { "" } else { home })
                        };
                    let variable = number(names, name);
                    return (Believed::Variable(variable), checker::Type::Variable(variable));
                }
            },
        };
        let (believed, terms) =
            arguments.into_iter().map(|argument| self.believe(argument, home, names)).unzip();
        (Believed::Apply(head, believed), checker::Type::Apply(number(names, identity), terms))
    }

    fn real_head(&self, named: &Named) -> Option<(Head, String)> {
        let name = named.name();
        if named.import.is_some() && self.known.generics.contains(&named.key) {
            return None;
        }
        if let Some(path) = self.known.path_of(named) {
            let shape = self
                .known
                .shape_of_type(&Type::named(name, Vec::new()))
                .or_else(|| self.known.annotated(&named.key).cloned())?;
            return (shape.generics.len() == named.arguments.len())
                .then(|| (Head::Path(path), format!("{}::{}", shape.home, shape.name)));
        }
        match (name, named.arguments.len()) {
            (_, 0) if is_primitive(name) => Some((Head::Primitive(name.to_owned()), name.to_owned())),
            ("String", 0) | ("Vec" | "Box" | "Rc" | "Option", 1) | ("Result", 2) => {
                Some((Head::Standard(name.to_owned()), name.to_owned()))
            }
            _ => None,
        }
    }
}
