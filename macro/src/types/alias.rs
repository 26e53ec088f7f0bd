//! What a type alias stands for.

use super::ty::{Named, Scope, Type};

pub struct Alias {
    pub parameters: Vec<String>,
    pub target: Type,
}

impl Alias {
    pub fn of(item: &syn::ItemType) -> Alias {
        let parameters = item.generics.type_params().map(|it| it.ident.to_string()).collect();
        Alias { parameters, target: Type::of(&item.ty) }
    }

    pub fn encode(&self) -> String {
        format!("{}={}", self.parameters.join(","), self.target)
    }

    pub fn decode(text: &str) -> Option<Alias> {
        let (parameters, target) = text.split_once('=')?;
        let parameters = parameters.split_terminator(',').map(str::to_owned).collect();
        Some(Alias { parameters, target: Type::decode(target) })
    }

    /// Such a target may not be in scope where the alias is, and tells no more than the alias's own name.
    pub fn only_renames(target: &Type) -> bool {
        matches!(target, Type::Named(to) if to.arguments.is_empty() && to.key != "String" && !target.is_primitive())
    }

    /// What a name in the target is for this use of the alias, if it is a parameter.
    pub fn argument(&self, inner: &Named, used: &Named) -> Option<Type> {
        let head = inner.key.split(':').next().unwrap_or_default();
        let index = self.parameters.iter().position(|name| name == head)?;
        Some(used.arguments.get(index).filter(|_| head == inner.key).cloned().unwrap_or_default())
    }

    pub fn applied(&self, used: &Named) -> Type {
        self.target.map_names(&|inner| self.argument(inner, used), Scope::Elsewhere)
    }
}
