//! What a match knows of a pattern synonym.

use super::ty::Type;
use crate::tokens::Token;

pub struct Synonym {
    /// The name that it was defined with, which its `complete(..)` sets use.
    pub name: String,
    /// The module that defines it.
    pub home: String,
    /// The names that its module imports, among those in its sets.
    pub imported: Vec<String>,
    pub result: SynonymResult,
    /// What tells it from every other synonym.
    pub identity: String,
    /// It was found in the match's module, and a proof from a set would be wrong if a block had another of its name.
    pub needs_audit: bool,
}

pub enum SynonymResult {
    Bool,
    One(Type),
    Tuple(Vec<Type>),
}

impl Synonym {
    /// Reads `"name" "home" "imported names" "result type" "identity"`.
    pub fn read(tokens: &[Token], needs_audit: bool) -> Option<Synonym> {
        let text = |index: usize| tokens.get(index).map(Token::unquoted);
        let ty = Type::decode(&text(3)?);
        let imported = text(2)?.split(' ').map(str::to_owned).collect();
        Some(Synonym {
            name: text(0)?,
            home: text(1)?,
            imported,
            result: SynonymResult::of(&ty)?,
            identity: text(4)?,
            needs_audit,
        })
    }

    /// Whether `other` is what this synonym's sets mean by `name`.
    pub fn means(&self, name: &str, other: &Synonym) -> bool {
        other.name == name
            && (other.home == self.home || self.imported.iter().any(|imported| imported == name))
    }

    pub fn arguments(&self) -> &[Type] {
        match &self.result {
            SynonymResult::Bool => &[],
            SynonymResult::One(ty) => std::slice::from_ref(ty),
            SynonymResult::Tuple(types) => types,
        }
    }
}

impl SynonymResult {
    pub fn of(ty: &Type) -> Option<SynonymResult> {
        let Type::Named(named) = ty else { return None };
        match (named.name(), &named.arguments[..]) {
            ("bool", []) => Some(SynonymResult::Bool),
            ("Option", [Type::Tuple(parts)]) if parts.len() != 1 => {
                Some(SynonymResult::Tuple(parts.to_vec()))
            }
            ("Option", [only]) => Some(SynonymResult::One(only.clone())),
            _ => None,
        }
    }
}
