//! The parts of values that patterns and guards speak of.

use super::line::Number;
use crate::syntax::{Operator, Path};
use crate::tokens::Token;
use crate::types::{Shape, Style, Synonym, Type};
use pmatch_checker::{Cond, Element, Operation, Place};
use std::collections::HashMap;
use std::ops::{Index, IndexMut};
use std::rc::Rc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct SpotId(usize);

/// How a spot follows from its parent. References take no step.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Step {
    /// A field of the constructor with this index.
    Variant(u32, String),
    /// A field of a tuple or struct. A negative position counts from the end.
    Field(String),
    Element(Element),
    /// What is left of a slice without so many elements at its start and end.
    Rest(u32, u32),
    Length,
    Deref,
    Forced,
    View(usize),
    Synonym(usize),
    Compute(Operation),
    /// An operation with a named constant.
    ComputeWith(Operator, SpotId),
    /// The same place, after this many guards may have changed it.
    Later(u32),
    /// Some part or other, such as a variable that alternatives bind in different places.
    Somewhere(usize),
}

#[derive(Clone)]
pub enum Origin<'t> {
    Child(SpotId, Step),
    /// An expression that means the same at the end of the match: a constant, or part of the scrutinee.
    Expression(&'t [Token]),
    /// A call in one of this match's guards, or under `#[pure]` any code there.
    Call(&'t [Token]),
    Unnamed,
}

/// A spot gets a facet for each way that it is tested. Well-typed code uses few on any one.
pub struct Spot<'t> {
    pub origin: Origin<'t>,
    pub ty: Type,
    /// When the spot exists.
    pub presence: Cond,
    /// In a tuple that the scrutinee builds, these are spots with other parents.
    pub children: Vec<(Step, SpotId)>,
    /// How a witness refers to it.
    pub name: Option<String>,
    pub constructors: Option<Constructors<'t>>,
    pub boolean: Option<Place>,
    pub number: Option<Number>,
    /// The length that its number is, unless that is doubted.
    pub equals: Option<Term>,
    pub strings: Option<Strings>,
    pub constants: Vec<Constant<'t>>,
    pub layout: Layout,
    /// The place that says whether forcing it diverges.
    pub bottom: Option<Place>,
    /// Whether the other facets describe the value under a bang. Without a type, that may be the spot itself.
    pub tested_forced: bool,
    pub tested_unforced: bool,
    /// Whether `value.field` and a pattern's field were taken to be one place, which in an enum they are not.
    pub is_taken_for_a_struct: bool,
    pub synonym: Option<SynonymUse<'t>>,
    /// How many `*`s a guard has put before it.
    pub stars: u32,
    pub mentions: Vec<Mention<'t>>,
    /// The standard methods that guards call on it.
    pub methods: Vec<&'t str>,
    /// Whether it is a variable's value after one of this match's guards may have changed it.
    pub is_changed: bool,
    /// Whether it is derived, and all but surely a number, so that a name in a pattern is a constant.
    pub is_computed: bool,
    pub type_source: Option<TypeSource<'t>>,
    /// The code that it is the value of, if the checker cannot follow that.
    pub unread: Option<&'t [Token]>,
}

/// Where the audit gets a spot's type from, if not from the code at the match.
#[derive(Clone, Copy)]
pub enum TypeSource<'t> {
    /// The target of a conversion, which the audit confirms to be the primitive type of this name.
    Primitive(&'t Token),
    Written(&'t [Token]),
    /// A variable that the enclosing macro has given the type.
    Ghost(&'t Token),
    /// The enclosing macro is asking which of those it must plant.
    Expected,
    /// It would have planted one, had the match needed it.
    Unplanted,
}

/// A variable or field that a spot was read through.
pub struct Mention<'t> {
    pub place: &'t [Token],
    /// The variable that the place starts with, and its spot at the time.
    pub root: Option<(&'t Token, SpotId)>,
    /// How many `*`s stood before it.
    pub stars: u32,
}

#[derive(Clone, Copy)]
pub struct Term {
    pub spot: SpotId,
    /// Holds if the expression does not mean that spot after all.
    pub doubted: Cond,
    /// How much less than the spot's number it is, for the length of the rest of a slice.
    pub shortfall: u32,
}

/// On the spot of a synonym's result. Its boolean says whether it matched, and its fields are the arguments.
pub struct SynonymUse<'t> {
    pub path: Path<'t>,
    pub synonym: Rc<Synonym>,
    /// Where this match stores the result.
    pub slot: Option<usize>,
    /// The members of its sets that no arm names: each one's text, and whether it is a synonym.
    pub companions: Vec<Companion>,
}

pub struct Companion {
    pub text: String,
    pub is_synonym: bool,
}

pub struct Constructors<'t> {
    pub place: Place,
    /// Dropped if a pattern does not fit it.
    pub shape: Option<Rc<Shape>>,
    /// The shape's variants come first, in order.
    pub list: Vec<Variant<'t>>,
    /// Whether a proof may rest on no value matching two of them, which arms alone never need.
    pub must_differ: bool,
    /// Whether it is a struct, so that all its patterns name one constructor.
    pub is_struct: bool,
    pub(super) indices: HashMap<String, u32>,
    /// Raised when `is_some` or its kin are not the standard methods.
    pub(super) lookalike: Option<Cond>,
}

#[derive(Clone, Default)]
pub struct Variant<'t> {
    /// Empty until a pattern names it, for a variant of the shape.
    pub name: String,
    /// How the first pattern spelled it.
    pub spelling: Option<(Path<'t>, Style)>,
    /// The other paths that are taken to mean it.
    pub aliases: Vec<(Path<'t>, Style)>,
    pub arity: Option<usize>,
    /// Whether some test names it.
    pub is_tested: bool,
}

impl Constructors<'_> {
    pub fn name(&self, index: usize) -> &str {
        self.shape
            .as_ref()
            .and_then(|shape| shape.variants.get(index))
            .map_or(&self.list[index].name, |variant| &variant.name)
    }
}

pub struct Strings {
    pub place: Place,
    pub indices: HashMap<String, u32>,
}

/// A pattern that only rustc can evaluate.
pub struct Constant<'t> {
    pub text: String,
    pub tokens: &'t [Token],
    pub place: Place,
    /// How many `&`s the pattern has before it.
    pub references: usize,
}

#[derive(Clone, Default)]
pub enum Layout {
    #[default]
    Unknown,
    /// With its size, if known.
    Tuple(Option<usize>),
    Slice(Vec<pmatch_checker::SliceShape>),
}

#[derive(Default)]
pub struct Spots<'t> {
    list: Vec<Spot<'t>>,
    by_step: HashMap<(SpotId, Step), SpotId>,
}

impl<'t> Index<SpotId> for Spots<'t> {
    type Output = Spot<'t>;
    fn index(&self, id: SpotId) -> &Spot<'t> {
        &self.list[id.0]
    }
}

impl<'t> IndexMut<SpotId> for Spots<'t> {
    fn index_mut(&mut self, id: SpotId) -> &mut Spot<'t> {
        &mut self.list[id.0]
    }
}

/// Up to this many children are searched one by one, which is quicker than hashing in an unoptimised build.
const FEW_CHILDREN: usize = 8;

impl<'t> Spots<'t> {
    pub fn ids(&self) -> impl Iterator<Item = SpotId> + use<> {
        (0..self.list.len()).map(SpotId)
    }

    pub fn root(&mut self, origin: Origin<'t>, ty: Type) -> SpotId {
        self.list.push(Spot {
            origin,
            ty,
            presence: Cond::TRUE,
            children: Vec::new(),
            name: None,
            constructors: None,
            boolean: None,
            number: None,
            equals: None,
            strings: None,
            constants: Vec::new(),
            layout: Layout::Unknown,
            bottom: None,
            tested_forced: false,
            tested_unforced: false,
            is_taken_for_a_struct: false,
            synonym: None,
            stars: 0,
            mentions: Vec::new(),
            methods: Vec::new(),
            is_changed: false,
            is_computed: false,
            type_source: None,
            unread: None,
        });
        SpotId(self.list.len() - 1)
    }

    pub fn find(&self, parent: SpotId, step: &Step) -> Option<SpotId> {
        let children = &self[parent].children;
        let among_first =
            children.iter().take(FEW_CHILDREN).find(|(known, _)| known == step).map(|(_, child)| *child);
        if children.len() <= FEW_CHILDREN {
            among_first
        } else {
            among_first.or_else(|| self.by_step.get(&(parent, step.clone())).copied())
        }
    }

    pub fn link(&mut self, parent: SpotId, step: Step, child: SpotId) {
        if self[parent].children.len() >= FEW_CHILDREN {
            self.by_step.insert((parent, step.clone()), child);
        }
        self[parent].children.push((step, child));
    }

    pub fn part_of(&mut self, whole: SpotId) -> SpotId {
        let step = Step::Somewhere(self.list.len());
        let part = self.root(Origin::Child(whole, step.clone()), Type::Unknown);
        self.link(whole, step, part);
        part
    }

    /// Whether changing `part` could change `whole`.
    pub fn may_hold(&self, whole: SpotId, part: SpotId) -> bool {
        let vague = self
            .lineage(part)
            .filter_map(|spot| self.parent(spot))
            .filter(|(_, step)| matches!(step, Step::Somewhere(_) | Step::Rest(..) | Step::Later(_)));
        self.subtree(whole).contains(&part)
            || vague.into_iter().any(|(region, _)| self.subtree(region).contains(&whole))
    }

    pub fn parent(&self, spot: SpotId) -> Option<(SpotId, &Step)> {
        match &self[spot].origin {
            Origin::Child(parent, step) => Some((*parent, step)),
            _ => None,
        }
    }

    pub fn is_computed(&self, spot: SpotId) -> bool {
        self[spot].is_computed || matches!(self.parent(spot), Some((_, Step::Compute(_))))
    }

    /// The spot, its parent, and so on.
    pub fn lineage(&self, spot: SpotId) -> impl Iterator<Item = SpotId> + '_ {
        std::iter::successors(Some(spot), |&spot| self.parent(spot).map(|(parent, _)| parent))
    }

    /// The spot and everything below it, in the order that a pattern shows them.
    pub fn subtree(&self, root: SpotId) -> Vec<SpotId> {
        let (mut found, mut pending) = (Vec::new(), vec![root]);
        while let Some(spot) = pending.pop() {
            found.push(spot);
            let mut children: Vec<&(Step, SpotId)> = self[spot].children.iter().collect();
            children.sort_by_key(|(step, _)| match step {
                Step::Length => (0, 0),
                Step::Field(key) | Step::Variant(_, key) => (1, key.parse().unwrap_or(u32::MAX)),
                _ => (2, 0),
            });
            pending.extend(children.into_iter().rev().map(|(_, child)| *child));
        }
        found
    }

    pub fn places_in_order(&self, root: SpotId) -> Vec<Place> {
        self.subtree(root).into_iter().flat_map(|spot| self[spot].places()).collect()
    }
}

impl<'t> Spot<'t> {
    /// A variable or field that was read both with and without some `*`, which is one value only for standard pointers.
    pub fn ambiguous_mention(&self) -> Option<&Mention<'t>> {
        let name = |mention: &Mention<'t>| mention.place.last().map(Token::name);
        // Under another name it may have another `&` too. A pattern would show its type, and a comparison does not.
        let is_compared = self.number.is_some();
        let differs = |mention: &&Mention<'t>| {
            self.mentions
                .iter()
                .any(|other| other.stars != mention.stars && (name(other) == name(mention) || is_compared))
        };
        self.mentions.iter().filter(|_| self.stars > 0).find(differs)
    }

    pub fn places(&self) -> impl Iterator<Item = Place> {
        let constructors = self.constructors.as_ref().map(|constructors| constructors.place);
        let (number, strings) = (
            self.number.as_ref().map(|number| number.place),
            self.strings.as_ref().map(|strings| strings.place),
        );
        [self.bottom, constructors, self.boolean, number, strings].into_iter().flatten()
    }
}
