//! What names seem to mean where they stand.

use super::scope::{Declaration, Scope, first_name, is_standard_crate, reaches};
use super::source::{Hints, Sight};
use crate::syntax::{Constructor, Path, Start};
use crate::tokens::Token;
use crate::types::standard::{self, Macro};
use crate::types::{Case, Style, case};
use proc_macro2::Span;

impl Hints {
    fn declaration(&self, name: &str, at: Span) -> Option<Declaration> {
        self.sight(at)?.declaration(name)
    }

    /// A name for the token's file. It is not empty.
    pub fn file_name(&self, at: Span) -> String {
        self.sight(at).map_or("?".to_owned(), |sight| sight.file().name.replace(['#', '|', '\\', '"'], "/"))
    }

    /// For each scope from the token's own out to its module, a number that tells it from the others in the file.
    pub fn enclosing_positions(&self, at: Span) -> Vec<usize> {
        self.sight(at).map_or(vec![0], |sight| sight.scopes().iter().map(|scope| scope.index).collect())
    }

    /// Whether a `use` in the token's own scope brings in its name, if the file can tell.
    pub fn is_imported(&self, name: &Token) -> Option<bool> {
        Some(self.sight(name.span())?.scopes()[0].names.get(name.name()).is_some_and(|it| it.is_import()))
    }

    /// Whether the file shows the module with this name from [`Hints::module_name`] to be around the token.
    pub fn is_within(&self, module: &str, at: Span) -> bool {
        self.sight(at).is_some()
            && self
                .enclosing_positions(at)
                .into_iter()
                .any(|position| module == format!("{}:{position}", self.file_name(at)))
    }

    /// A name for the module or block that the token is in.
    pub fn module_name(&self, at: Span) -> String {
        format!("{}:{}", self.file_name(at), self.enclosing_positions(at)[0])
    }

    /// Whether the code around `at` defines a type of this name.
    pub fn is_defined(&self, name: &str, at: Span) -> bool {
        self.declaration(name, at).is_some_and(Declaration::is_type)
    }

    pub fn is_constant(&self, name: &Token) -> bool {
        self.declaration(name.name(), name.span()) == Some(Declaration::Constant)
    }

    fn is_function(&self, name: &Token) -> bool {
        matches!(
            self.declaration(name.name(), name.span()),
            Some(Declaration::Function | Declaration::Synonym)
        )
    }

    /// The path whose macro would explain a constructor: its enum, or the struct or synonym itself.
    pub fn head<'t>(&self, constructor: &Constructor<'t>) -> Option<Path<'t>> {
        let path = &constructor.path;
        let is_function = || path.is_bare() && self.is_function(path.last());
        match path.parent() {
            Some(owner) if case(owner.name()) != Case::Lower => Some(owner),
            _ if constructor.style == Style::Unit && case(path.name()) != Case::Camel && !is_function() => {
                None
            }
            _ => Some(path.clone()),
        }
    }

    /// Whether an item, an import or a generic parameter has the name.
    pub fn is_item(&self, name: &Token) -> bool {
        self.sight(name.span()).is_some_and(|sight| {
            sight.home_of(name.name()).is_some() || sight.declaration(name.name()).is_some()
        })
    }

    pub fn is_generic(&self, name: &Token) -> bool {
        self.declaration(name.name(), name.span()) == Some(Declaration::Generic)
    }

    /// Whether a macro could have defined the name anew.
    pub fn may_be_redefined(&self, name: &Token) -> bool {
        self.sight(name.span()).is_some_and(|sight| sight.may_be_redefined(name.name()))
    }

    /// Whether the file has a constant of this name in any scope, or in an impl.
    pub fn has_constant(&self, name: &Token) -> bool {
        self.sight(name.span()).is_some_and(|sight| sight.file().census().constants.contains_key(name.name()))
    }

    /// Whether the path seems to name a `const`, which nothing can change, and not a `static` or a variable.
    pub fn is_steady(&self, path: &Path) -> bool {
        let is_static = |sight: Sight| sight.file().census().statics.contains(path.name());
        path.parent().is_some_and(|owner| case(owner.name()) != Case::Lower)
            || (self.has_constant(path.last()) && !self.sight(path.last().span()).is_some_and(is_static))
    }

    pub fn has_lower_case_constants(&self, at: Span) -> bool {
        self.sight(at).is_some_and(|sight| sight.file().census().has_lower_case_constants)
    }

    pub fn is_mutable_static(&self, name: &Token) -> bool {
        self.sight(name.span())
            .is_some_and(|sight| sight.file().census().mutable_statics.contains(name.name()))
    }

    /// Whether `#[allow(deprecated)]` could be needed here, and would do no harm.
    pub fn tolerates_deprecation(&self, at: Span) -> bool {
        self.sight(at).is_some_and(|sight| sight.file().census().tolerates_deprecation)
    }

    /// Whether the path leads into the standard library, by the prelude or an import, and no glob could hide that.
    pub fn is_from_standard_library(&self, path: &Path) -> bool {
        let first = path.segments[0];
        let Some(sight) = self.sight(first.span()) else { return path.is_standard() };
        let scopes = with_imported_parents(&sight);
        let is_known = |glob: &Option<String>| {
            glob.as_deref() == Some("super")
                && scopes[scopes.len() - 1].index == 0
                && scopes.len() > sight.scopes().len()
        };
        match scopes.iter().find_map(|scope| scope.names.get(first.name())) {
            Some(declared) => *declared == Declaration::StandardImport,
            None if path.is_standard() => true,
            None => {
                standard::is_in_prelude(first.name())
                    && scopes.iter().all(|scope| scope.item_globs.iter().all(is_known))
            }
        }
    }

    /// The paths of the enums that a `use` may have imported this variant from, nearest first.
    pub fn variant_owners(&self, variant: &Token) -> Vec<String> {
        let Some(sight) = self.sight(variant.span()) else { return Vec::new() };
        let (own, scopes, mut owners) = (sight.scopes().len(), with_imported_parents(&sight), Vec::new());
        for (index, scope) in scopes.iter().enumerate() {
            for (path, _) in
                scope.variant_owners.iter().filter(|(_, name)| name == "*" || name == variant.name())
            {
                let parents = "super::".repeat((index + 1).saturating_sub(own));
                owners.push(match first_name(path) {
                    // A bare name is looked up in a way that cannot fail.
                    _ if !reaches(path, &scopes[..=index]) => {
                        path.rsplit(':').next().unwrap_or_default().to_owned()
                    }
                    "super" => parents + path,
                    "self" if index >= own => parents + &path["self::".len()..],
                    _ => path.clone(),
                });
            }
        }
        owners
    }

    /// The name that an imported item had, if its import renames it.
    pub fn original_name(&self, name: &Token) -> Option<String> {
        let sight = self.sight(name.span())?;
        let scope = sight.scopes().into_iter().find(|scope| scope.names.contains_key(name.name()))?;
        scope.renames.get(name.name()).cloned()
    }

    pub fn is_standard_macro(&self, name: &Token) -> bool {
        Path::parse(std::slice::from_ref(name)).is_some_and(|path| self.standard_macro(&path).is_some())
    }

    /// What the macro does, if it seems to be a standard one.
    pub fn standard_macro(&self, path: &Path) -> Option<Macro> {
        let is_replaced = |sight: Sight| {
            sight.file().census().macros.contains(path.name())
                || sight.declaration(path.name()) == Some(Declaration::Import)
        };
        standard::macro_named(path.name()).filter(|_| match path.segments[..] {
            [name] if path.start == Start::Name => !self.sight(name.span()).is_some_and(is_replaced),
            _ => is_standard_crate(path.segments[0].name()),
        })
    }
}

fn with_imported_parents(sight: &Sight) -> Vec<&Scope> {
    let mut scopes = sight.scopes();
    while let Some(parent) = sight.outline.imported_parent(scopes[scopes.len() - 1]) {
        scopes.push(parent);
    }
    scopes
}
