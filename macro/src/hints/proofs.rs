//! Whether a name means the real `TypeEq`, as far as the file's imports show.

use super::source::Sight;
use crate::types::{Named, Type};

impl Sight {
    /// `TypeEq` for an import that renames it, and an unknown type for an imported lookalike.
    pub(super) fn proof_type(&self, named: &Named) -> Option<Type> {
        let source = self.home_of(&named.key).and_then(|scope| scope.sources.get(&named.key));
        let path = source.unwrap_or(&named.key);
        let (module, original) = path.rsplit_once("::").unwrap_or(("", path));
        if original != "TypeEq" {
            return (named.key == "TypeEq").then_some(Type::Unknown);
        }
        let is_lookalike = if module.is_empty() {
            let mut globs = self.scopes().into_iter().flat_map(|scope| scope.item_globs.iter().flatten());
            globs.any(|module| self.defines_lookalike(module))
        } else {
            self.defines_lookalike(module)
        };
        match is_lookalike {
            true => Some(Type::Unknown),
            false => (named.name() != original).then(|| Type::named(original, named.arguments.clone())),
        }
    }

    fn defines_lookalike(&self, module: &str) -> bool {
        let mut names = module.split("::").skip_while(|name| matches!(*name, "crate" | "super" | "self"));
        let start = names.clone().next().and_then(|first| self.home_of(first));
        let found = names.try_fold(start.unwrap_or(self.outline.scope(0)), |scope, name| {
            Some(self.outline.scope((*scope.modules.get(name)?)?))
        });
        found.and_then(|scope| scope.names.get("TypeEq")).is_some_and(|declared| declared.is_type())
    }
}
