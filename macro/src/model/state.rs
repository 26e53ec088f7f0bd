//! The model, and the operations that all its facets share.

use super::class::Class;
use super::derivation::Derived;
use super::doubts::{Doubt, Doubts, Entry, Trust};
use super::records::{Ascii, Equality, Limited};
use super::relations::{Comparisons, Equations};
use super::spots::{Constant, Origin, SpotId, Spots, Step, Strings};
use crate::lookup::Known;
use crate::tokens::{Token, text};
use crate::types::{Type, Wrapper};
use pmatch_checker::{Cond, Domain, Problem};
use std::collections::HashMap;

/// The values that one match speaks of, as the checker's problem.
pub struct Model<'k, 't> {
    pub known: &'k Known<'t>,
    pub problem: Problem,
    pub spots: Spots<'t>,
    pub scrutinee: SpotId,
    pub doubts: Doubts,
    pub comparisons: Comparisons,

    pub derived: Derived,
    pub(super) ascii: Vec<Ascii<'t>>,
    pub equalities: Vec<Equality<'t>>,
    pub limited: Vec<Limited<'t>>,
    pub equations: Equations<'t>,
    /// The types whose fields are read, but whose shapes are not known.
    pub unseen_owners: Vec<String>,
    /// Two spots may be one, as when a tuple of unknown size is matched from both ends.
    pub may_alias: bool,
}

impl<'k, 't> Model<'k, 't> {
    pub fn new(known: &'k Known<'t>) -> Model<'k, 't> {
        let (mut spots, doubts, comparisons, equations, unseen_owners): (Spots, _, _, _, _) =
            Default::default();
        let scrutinee = spots.root(Origin::Unnamed, Type::Unknown);
        Model {
            known,
            problem: Problem::new(),
            spots,
            scrutinee,
            doubts,
            comparisons,
            equations,
            derived: Derived::default(),
            ascii: Vec::new(),
            equalities: Vec::new(),
            limited: Vec::new(),
            unseen_owners,
            may_alias: false,
        }
    }

    /// A value of which nothing is known.
    pub fn unknown(&mut self) -> SpotId {
        self.spots.root(Origin::Unnamed, Type::Unknown)
    }

    /// The same, with a name for witnesses.
    pub fn named(&mut self, name: String) -> SpotId {
        let spot = self.unknown();
        self.spots[spot].name = Some(name);
        spot
    }

    /// The child, which exists when its parent does and `condition` holds.
    pub fn child(
        &mut self,
        parent: SpotId,
        step: Step,
        condition: Cond,
        ty: impl FnOnce(&Self) -> Type,
    ) -> SpotId {
        if let Some(child) = self.spots.find(parent, &step) {
            return child;
        }
        let ty = ty(self);
        let child = self.spots.root(Origin::Child(parent, step.clone()), ty);
        self.spots[child].presence = self.problem.all(&[self.spots[parent].presence, condition]);
        self.spots.link(parent, step, child);
        child
    }

    pub fn pointee(&mut self, pointer: SpotId) -> SpotId {
        let target =
            |model: &Self| model.spots[pointer].ty.unwrap().map(|(_, target)| target).unwrap_or_default();
        self.child(pointer, Step::Deref, Cond::TRUE, target)
    }

    /// The spot behind any standard pointers, which is what a guard reads.
    pub fn content(&mut self, mut spot: SpotId) -> SpotId {
        while self.spots[spot].ty.unwrap().is_some_and(|(wrapper, _)| wrapper != Wrapper::Lazy) {
            spot = self.pointee(spot);
        }
        spot
    }

    pub fn is_true(&mut self, spot: SpotId) -> Cond {
        let presence = self.spots[spot].presence;
        let place =
            *self.spots[spot].boolean.get_or_insert_with(|| self.problem.place(Domain::Choice(2), presence));
        self.problem.is(place, 1)
    }

    pub fn is_string(&mut self, spot: SpotId, text: &str) -> Cond {
        let presence = self.spots[spot].presence;
        let strings = self.spots[spot].strings.get_or_insert_with(|| Strings {
            place: self.problem.place(Domain::Choice(1), presence),
            indices: HashMap::new(),
        });
        // The last value is any string that no test names.
        let fresh = strings.indices.len() as u32;
        let index = *strings.indices.entry(text.to_owned()).or_insert(fresh);
        self.problem.set_domain(strings.place, Domain::Choice(strings.indices.len() as u32 + 1));
        self.problem.is(strings.place, index)
    }

    /// A constant may overlap any other pattern, so each has a flag of its own.
    pub fn is_constant(&mut self, spot: SpotId, tokens: &'t [Token], references: usize) -> Cond {
        let text = text(tokens);
        if let Some(known) = self.spots[spot].constants.iter().find(|known| known.text == text) {
            return self.problem.is(known.place, 1);
        }
        let place = self.problem.place(Domain::Choice(2), self.spots[spot].presence);
        let matches = self.problem.is(place, 1);
        let doubt = Doubt::Constant(spot, self.spots[spot].constants.len());
        self.doubts.entries.push(Entry { doubt, raised: !matches, trust: Trust::Never });
        self.spots[spot].constants.push(Constant { text, tokens, place, references });
        matches
    }

    pub(super) fn doubt(&mut self, doubt: Doubt, trust: Trust) -> Cond {
        let raised = self.problem.flag();
        self.doubts.entries.push(Entry { doubt, raised, trust });
        raised
    }

    /// Values that satisfy `premise` exist only if the doubt is true.
    pub(super) fn doubt_values(&mut self, premise: Cond, doubt: Doubt, trust: Trust) {
        let raised = self.doubt(doubt, trust);
        self.problem.imply(premise, raised);
    }

    /// The flag for "an operator or method on this spot is not the standard one".
    pub fn not_in_class(&mut self, spot: SpotId, class: Class) -> Cond {
        match self.spots.parent(spot) {
            Some((source, Step::Compute(_) | Step::ComputeWith(..))) if class == Class::Integer => {
                return self.not_in_class(source, class);
            }
            Some((_, Step::Length)) if class == Class::Integer => return Cond::FALSE,
            _ => {}
        }
        if let Some(&raised) = self.doubts.classes.get(&(spot, class)) {
            return raised;
        }
        // A collection of the user's own may change behind a `&`.
        let ty = &self.spots[spot].ty;
        let is_own = class == Class::Collection
            && (self.known.shape_of_type(ty).is_some()
                || self.known.hints.is_defined(ty.name(), self.known.at));
        let raised =
            self.doubt(Doubt::Class(spot, class), if is_own { Trust::Never } else { Trust::ForWarnings });
        self.doubts.classes.insert((spot, class), raised);
        raised
    }

    /// For a spot whose class the language itself settles.
    pub fn take_for(&mut self, spot: SpotId, class: Class) {
        self.doubts.classes.entry((spot, class)).or_insert(Cond::FALSE);
    }

    pub fn is_derived(&self, spot: SpotId) -> bool {
        self.derived.all.contains_key(&spot) || self.spots.is_computed(spot)
    }

    /// A test that means `test` unless `doubted` holds, and is then opaque.
    pub fn unless(&mut self, doubted: Cond, test: Cond) -> Cond {
        if doubted == Cond::FALSE {
            return test;
        }
        let opaque = self.problem.flag();
        let (usual, unusual) = (self.problem.all(&[!doubted, test]), self.problem.all(&[doubted, opaque]));
        self.problem.any(&[usual, unusual])
    }

    /// No chosen doubt that warnings may trust is raised.
    pub fn usual_case(&mut self, is_chosen: impl Fn(&Doubt) -> bool) -> Cond {
        let trusted = self
            .doubts
            .entries
            .iter()
            .filter(|entry| entry.trust == Trust::ForWarnings && is_chosen(&entry.doubt));
        self.problem.all(&trusted.map(|entry| !entry.raised).collect::<Vec<_>>())
    }

    /// The values that reach a match with these facts, as warnings see them.
    pub fn usually_given(&mut self, facts: Cond) -> Cond {
        let usual = self.usual_case(|_| true);
        self.problem.all(&[facts, usual])
    }
}
