//! The aliases and enums that the file defines.

use super::scope::Declaration;
use super::source::{Hints, Sight};
use crate::syntax::{Item, Path, Start};
use crate::tokens::{Token, reader};
use crate::types::{Alias, Case, Named, Scope, Type, case, is_primitive, standard};
use syn::parse::Parse;

/// Through how many definitions an alias is followed.
const DEFINITION_LIMIT: usize = 4;

impl Sight {
    /// The tokens of the definition that these names lead to, and its own place.
    fn definition(&self, names: &[&str], keyword: &str) -> Option<(Vec<Token>, Sight)> {
        let (name, modules) = names.split_last()?;
        let mut scope = self.home_of(names[0])?;
        for module in modules {
            scope = self.outline.scope((*scope.modules.get(*module)?)?);
        }
        let range =
            scope.definitions.get(*name)?.clone().filter(|range| self.file().is(range.start, keyword))?;
        Some((
            self.file().tokens(range.clone(), ""),
            Sight { outline: self.outline.clone(), token: range.start },
        ))
    }

    pub(super) fn resolve(&self, ty: &Type) -> Type {
        resolved(ty, &|named| self.meaning(named, DEFINITION_LIMIT), Scope::Here)
    }

    /// What an alias stands for, unless it only renames another type.
    fn alias(&self, named: &Named, room: usize) -> Option<Type> {
        let (tokens, home) = self.definition(&[named.name()], "type")?;
        let alias = Alias::of(&reader::whole(&tokens, syn::ItemType::parse)?);
        let room = room.checked_sub(1)?;
        let target = resolved(
            &alias.target,
            &|inner| alias.argument(inner, named).or_else(|| home.meaning(inner, room)),
            Scope::Elsewhere,
        );
        // A macro may be expanded where the name means another kind of reference.
        let may_differ = matches!(target, Type::Shared(_))
            && self.scopes()[0].is_in_macro
            && !home.scopes()[0].is_in_macro;
        (!Alias::only_renames(&target) && !may_differ).then_some(target)
    }

    /// What to take a name for, if not for itself.
    fn meaning(&self, named: &Named, room: usize) -> Option<Type> {
        let (names, name): (Vec<&str>, _) = (named.key.split("::").collect(), named.name());
        let alias =
            (names.len() == 1 && case(name) == Case::Camel).then(|| self.alias(named, room)).flatten();
        let declared = || match names[..] {
            [_] => self.declaration(name),
            [.., module, _] => {
                self.outline.scope((*self.home_of(module)?.modules.get(module)?)?).names.get(name).copied()
            }
            [] => None,
        };
        let is_special = standard::is_special_type(name) || is_primitive(name);
        let is_namesake =
            is_special && declared().is_some_and(|it| it.is_type() || it == Declaration::Generic);
        alias.or(is_namesake.then_some(Type::Unknown)).or_else(|| self.proof_type(named))
    }
}

/// The type with `meaning` applied to each name, from the inside out.
fn resolved(ty: &Type, meaning: &dyn Fn(&Named) -> Option<Type>, scope: Scope) -> Type {
    let resolve = |named: &Named| {
        let arguments = named.arguments.iter().map(|argument| resolved(argument, meaning, scope)).collect();
        let named = Named {
            arguments,
            import: named.import.clone().filter(|_| scope == Scope::Here),
            ..named.clone()
        };
        Some(meaning(&named).unwrap_or_else(|| Type::Named(named.into())))
    };
    ty.map_names(&resolve, scope)
}

impl Hints {
    /// The type, with aliases looked through and with namesakes of standard types unknown. `generics` hide both.
    pub fn resolve_type(&self, ty: &Type, generics: &[String]) -> Type {
        let meaning = |named: &Named| match generics.contains(&named.key) {
            true => {
                (standard::is_special_type(&named.key) || is_primitive(&named.key)).then_some(Type::Unknown)
            }
            false => self.sight(named.at?)?.meaning(named, DEFINITION_LIMIT),
        };
        resolved(ty, &meaning, Scope::Here)
    }

    /// The variants of the enum that a path to one of them leads to. `own` is the name that `Self` stands for.
    pub fn sibling_variants(&self, variant: &Path, own: &str) -> Option<Vec<String>> {
        let sight = self.sight(variant.last().span()).filter(|_| variant.start == Start::Name)?;
        let owners =
            variant.parent().map_or_else(|| self.variant_owners(variant.last()), |owner| vec![owner.key()]);
        owners.iter().find_map(|owner| {
            let names: Vec<&str> = owner
                .split("::")
                .filter(|name| *name != "self")
                .map(|name| if name == "Self" { own } else { name })
                .collect();
            let (tokens, _) =
                sight.definition(&names, "enum").filter(|_| !sight.may_be_redefined(names[0]))?;
            let variants = Item::parse(&tokens)?.variants()?;
            let is_certain =
                variants.iter().all(|variant| crate::syntax::cfg_predicates(variant.attributes).is_empty());
            let names: Vec<String> = variants.iter().map(|variant| variant.name.name().to_owned()).collect();
            (is_certain && names.iter().any(|name| name == variant.name())).then_some(names)
        })
    }
}
