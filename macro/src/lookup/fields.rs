//! The types of fields, which were written in another scope than the match's.

use super::known::Known;
use crate::types::{FieldShape, Named, Scope, Shape, Type};

/// The modules whose `Result<T>` is known to have a `T` in its `Ok`.
const PLAIN_RESULTS: [&str; 4] = ["io::Result", "thread::Result", "anyhow::Result", "eyre::Result"];

fn prefix(key: &str) -> &str {
    key.rsplit_once("::").map_or("", |(modules, _)| modules)
}

impl Known<'_> {
    /// The type of a field in a value of type `owner`, which may be an alias of `shape` with other arguments.
    pub fn field_type(&self, shape: &Shape, field: &FieldShape, owner: &Type) -> Type {
        let own = owner.as_named().filter(|named| {
            let is_alias = shape.is_standard()
                && shape.name == "Result"
                && named.arguments.len() != 2
                && !PLAIN_RESULTS.iter().any(|plain| named.key.ends_with(plain));
            !is_alias && self.shape_of_type(owner).is_some_and(|known| known.is_same(shape))
        });
        self.as_seen_here(&field.ty, shape, own.map(|_| owner.peeled()))
    }

    fn as_seen_here(&self, ty: &Type, shape: &Shape, owner: Option<&Type>) -> Type {
        let substitute = |named: &Named| {
            if named.key == "Self" {
                return Some(owner.cloned().unwrap_or_else(|| Type::named(&shape.name, Vec::new())));
            }
            let head = named.key.split(':').next().unwrap_or_default();
            if let Some(index) = shape.generics.iter().position(|generic| generic == head || head == "Self") {
                let argument =
                    owner.and_then(|owner| owner.as_named()?.arguments.get(index)).filter(|_| head != "Self");
                return Some(argument.map(|it| it.projected(&named.key[head.len()..])).unwrap_or_default());
            }
            let unaliased = self.unaliased(named, |part| self.as_seen_here(part, shape, owner));
            if let Some(target) = unaliased.filter(|_| !shape.has_neighbour(named.name())) {
                return Some(target);
            }
            let guess = self.annotated_type(named)?;
            if self.is_meant_by(shape, guess, named.name()) {
                return None;
            }
            let meant = self.keyed_shapes().find(|(_, other)| {
                other.name == named.name() && self.is_meant_by(shape, other, named.name())
            });
            let arguments =
                || named.arguments.iter().map(|part| self.as_seen_here(part, shape, owner)).collect();
            Some(meant.map_or(Type::Unknown, |(key, _)| Type::named(key, arguments())))
        };
        ty.map_names(&substitute, Scope::Elsewhere)
    }

    /// Whether `name` in a field of `owner` is `candidate`. Two modules may each have a `Block`, as `ast` and `ir` do.
    fn is_meant_by(&self, owner: &Shape, candidate: &Shape, name: &str) -> bool {
        let prefixes = |wanted: &Shape| -> Vec<&str> {
            self.keyed_shapes()
                .filter(|(_, shape)| shape.is_same(wanted))
                .map(|(key, _)| prefix(key))
                .collect()
        };
        owner.is_beside(candidate)
            || (!owner.has_neighbour(name)
                && prefixes(owner).iter().any(|it| prefixes(candidate).contains(it)))
    }
}
