//! GADTs: a `TypeEq<A, B>` brings the equation `A = B` wherever it exists.
//!
//! Two types differ only if their heads are known to be different real types: primitives, standard types, or
//! types with a shape. Any other name might be an alias or a parameter, and is a variable.

use super::doubts::{Doubt, Trust};
use super::opening::sides;
use super::relations::{Believed, Equation, Head};
use super::spots::{SpotId, Step};
use super::state::Model;
use crate::types::{Length, Named, Scope, Shape, Type, is_primitive};
use pmatch_checker as checker;
use std::cell::Cell;
use std::rc::Rc;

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
        let Some(shape) = shape.filter(|shape| !shape.generics.is_empty() && self.leads_to_equations(shape))
        else {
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
            Some(Type::Named(Rc::new(Named { arguments, ..named.clone() })))
        };
        *ty = ty.map_names(&name_arguments, Scope::Here);
    }

    /// Whether a `TypeEq` may lie in it, or in a type that its fields name.
    fn leads_to_equations(&self, shape: &Shape) -> bool {
        let (mut reached, mut next) = (vec![shape], 0);
        let has_any = self.known.shapes().any(|shape| shape.has_equations());
        while let Some(&shape) = reached.get(next).filter(|_| has_any) {
            if shape.has_equations() {
                return true;
            }
            for other in self.known.shapes() {
                let is_new = reached.iter().all(|known| !known.is_same(other));
                if is_new && shape.variants.iter().any(|variant| variant.mentions(&other.name)) {
                    reached.push(other);
                }
            }
            next += 1;
        }
        false
    }

    pub(super) fn equate_types(&mut self) {
        let mut names = Vec::new();
        for proof in self.spots.ids() {
            let ty = self.spots[proof].ty.clone();
            let Some(both) = sides(&ty) else { continue };
            let owner = self.owners(proof).map(|(shape, _)| shape).find(|shape| !shape.is_standard());
            let home = owner.map(|shape| shape.home.clone()).unwrap_or_default();
            let [(left, left_term), (right, right_term)] =
                both.each_ref().map(|side| self.believe(side, &home, &mut names));
            let misread = self.doubt(Doubt::Equation(self.equations.list.len()), self.trust_in(proof));
            let exists = self.existence(proof);
            let holds = self.problem.all(&[exists, !misread]);
            self.problem.equate(holds, left_term, right_term);
            let is_matched = self.spots.parent(proof).is_some_and(|(parent, _)| {
                self.spots[parent].constructors.as_ref().is_some_and(|it| {
                    it.shape.as_ref().is_some_and(|shape| !shape.is_standard()) && !it.is_opened()
                })
            });
            self.equations.list.push(Equation { proof, sides: [left, right], is_matched });
        }
    }

    /// Asks for the shapes that could show an arm to be dead: those of indices, and of generic fields' types.
    pub(super) fn note_unseen_indices(&mut self) {
        let (known, mut wanted) = (self.known, Vec::new());
        let shapes = known.shapes().filter(|shape| !shape.generics.is_empty());
        for variant in shapes.flat_map(|shape| &shape.variants).filter(|variant| variant.mentions("<")) {
            for field in variant.fields() {
                field.ty.each_name(&mut |named| {
                    let is_own = !named.arguments.is_empty() && known.hints.is_defined(&named.key, known.at);
                    wanted.extend((is_own || variant.mentions("TypeEq<")).then(|| named.key.clone()));
                });
            }
        }
        self.unseen_owners.extend(wanted);
    }

    /// The shapes that the spot lies in, from the inside out, each with the field that leads to it.
    fn owners(&self, spot: SpotId) -> impl Iterator<Item = (Rc<Shape>, &str)> {
        self.spots.lineage(spot).filter_map(|part| {
            let (parent, Step::Variant(_, key) | Step::Field(key)) = self.spots.parent(part)? else {
                return None;
            };
            let tested = self.spots[parent].constructors.as_ref().and_then(|known| known.shape.clone());
            Some((tested.or_else(|| self.known.shape_of_type(&self.spots[parent].ty))?, key.as_str()))
        })
    }

    fn trust_in(&self, proof: SpotId) -> Trust {
        // Who has yet to match on another GADT needs the arm in which to show that it has no value.
        let is_unmatched = |spot: SpotId| {
            self.spots[spot].constructors.as_ref().is_some_and(|known| known.is_opened())
                && !self.spots.subtree(self.scrutinee).contains(&spot)
        };
        // The match would not compile without the arm, if the audit may not read the field.
        let may_be_private = |(shape, key): (Rc<Shape>, &str)| {
            shape.variants.iter().filter_map(|variant| variant.field(key)).any(|field| !field.public)
                && !self.known.hints.is_within(&shape.module_name(), self.known.at)
        };
        if self.spots.lineage(proof).any(is_unmatched) || self.owners(proof).any(may_be_private) {
            Trust::Never
        } else {
            Trust::ForWarnings
        }
    }

    /// Whether the type has a variable that other spots may share.
    pub(super) fn has_shared_variable(&self, ty: &Type) -> bool {
        let mut found = false;
        ty.each_name(&mut |named| {
            let is_fixed = !named.arguments.is_empty() || self.real_head(named).is_some();
            found |= !is_fixed && !named.key.starts_with('?');
        });
        found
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
                    let text = ty.to_string().replace("::", ".");
                    let is_local =
                        ty.as_named().is_some_and(|named| named.at.is_some() || named.key.contains('.'));
                    let name = if ty.has_unknown_part() {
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
        let identity = number(names, identity);
        (Believed::Apply(head, identity, believed), checker::Type::Apply(identity, terms))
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
