//! What a macro cannot see. Each doubt is a flag, raised for values that exist only if the usual guess is wrong.

use super::class::Class;
use super::spots::SpotId;
use pmatch_checker::{Cond, Int};
use std::collections::HashMap;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Doubt {
    /// The enum has a variant that neither a pattern nor its shape names.
    Variant(SpotId),
    /// The value is not the spot's constant with this index.
    Constant(SpotId, usize),
    /// It is a slice, and not an array of the one length that the patterns allow.
    Length(SpotId),
    /// Its type is not in the class.
    Class(SpotId, Class),
    /// The two are not of one `Ord` type.
    Order(SpotId, SpotId),
    /// They are of different types, whose `==` need not agree with that of others.
    Unlike(Vec<SpotId>),
    /// Its type has a value after all.
    Inhabited(SpotId, Emptiness),
    /// Its `==` is not the derived one of the enum that it is compared with.
    Equality(SpotId),
    /// The operation with this index, whose constant is unseen, can give a number in this range.
    Result(usize, Int, Int),
    /// The type equation with this index is not as it is spelled.
    Equation(usize),
}

/// Why a type has no value, in a form that the audit can show to rustc.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Emptiness {
    NoVariants,
    Field(String, Box<Emptiness>),
    Element(Box<Emptiness>),
    /// The enum's path, and an empty field of each variant.
    Variants(String, Vec<(String, String, Emptiness)>),
}

/// Whether a warning may rest on the doubt being false. A proof of completeness never may.
#[derive(Clone, Copy, PartialEq)]
pub enum Trust {
    ForWarnings,
    Never,
}

pub struct Entry {
    pub doubt: Doubt,
    pub raised: Cond,
    pub trust: Trust,
}

#[derive(Default)]
pub struct Doubts {
    pub entries: Vec<Entry>,
    pub(super) classes: HashMap<(SpotId, Class), Cond>,
}

impl Doubts {
    pub fn distrust(&mut self, doubt: &Doubt) {
        self.entries
            .iter_mut()
            .filter(|entry| entry.doubt == *doubt)
            .for_each(|entry| entry.trust = Trust::Never);
    }
}

impl Doubt {
    /// Whether it asks the same of its spot as a doubt of another model does of its own. What constants and lengths
    /// must cover depends on the rest of the model.
    pub fn is_like(&self, other: &Doubt) -> bool {
        match (self, other) {
            (Doubt::Constant(..) | Doubt::Length(_), _) => false,
            (Doubt::Class(_, own), Doubt::Class(_, other)) => own == other,
            (Doubt::Result(..), _) => self == other,
            _ => std::mem::discriminant(self) == std::mem::discriminant(other),
        }
    }

    /// Whether it is that a value exists which its type seems to rule out.
    pub fn is_about_existence(&self) -> bool {
        matches!(self, Doubt::Inhabited(..) | Doubt::Equation(_))
    }

    /// Whether rustc's own check of a plain `match` settles it.
    pub fn is_structural(&self) -> bool {
        match self {
            Doubt::Variant(_) | Doubt::Constant(..) | Doubt::Length(_) => true,
            Doubt::Class(_, class) => class.is_range(),
            Doubt::Equality(_) | Doubt::Result(..) => false,
            Doubt::Order(..) | Doubt::Unlike(..) | Doubt::Inhabited(..) | Doubt::Equation(_) => false,
        }
    }
}
