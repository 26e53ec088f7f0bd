//! Binding and reading variables. Each read links the variable to its last one, or else starts it afresh.

use super::assumptions::{Holder, NameKind, Stretch};
use super::state::{Desugarer, Stage};
use super::tracks::{Happening, Read};
use super::variables::{Declared, Free, Variable};
use crate::model::{Origin, SpotId};
use crate::syntax::{Path, Start};
use crate::tokens::{Token, hygiene, is_hygiene_visible, text};
use crate::types::{Case, Type, case, is_primitive};

impl<'t> Desugarer<'_, '_, 't> {
    /// `may_take` says that the binding may move the spot, or borrow it mutably.
    pub(super) fn bind(&mut self, name: &'t Token, spot: SpotId, declared: Declared, may_take: bool) {
        let variable =
            Variable { name, spot, declared, is_from_let: self.variables.in_let, track: self.tracks.start() };
        if may_take && self.stage == Stage::Outer {
            let is_source = |source: &&Variable| {
                (self.model.spots.may_hold(source.spot, spot) || self.model.spots.may_hold(spot, source.spot))
                    && !self.is_frozen(source)
            };
            for track in self.variables.all().filter(is_source).map(|source| source.track).collect::<Vec<_>>()
            {
                self.tracks.all[track].bindings.push((self.tracks.step, name));
            }
        }
        self.tracks.record(variable.track, Read::whole(name), Vec::new());
        self.variables.scope.push(variable);
    }

    pub(super) fn bind_unknown(&mut self, name: &'t Token) {
        let (spot, track) = (self.model.unknown(), self.tracks.start());
        self.variables.scope.push(Variable {
            name,
            spot,
            declared: Declared::Elsewhere,
            is_from_let: self.variables.in_let,
            track,
        });
    }

    /// Binds names to parts of `whole` that nothing else is known of.
    pub(super) fn bind_within(&mut self, names: Vec<&'t Token>, whole: SpotId) {
        for name in names {
            let spot = self.model.spots.part_of(whole);
            self.bind(name, spot, Declared::Elsewhere, true);
        }
    }

    pub(super) fn find_or_add(&mut self, name: &'t Token) -> Variable<'t> {
        if let Some(variable) = self.variables.find(name) {
            if !std::ptr::eq(variable.name, name)
                && variable.declared != Declared::Item
                && !name.is_word("self")
                && !is_hygiene_visible()
            {
                self.assumptions.namesakes.push((variable.name, name));
            }
            return variable;
        }
        let hints = self.model.known.hints;
        let is_item = case(name.name()) != Case::Lower || hints.is_mutable_static(name);
        let origin = if is_item { Origin::Expression(std::slice::from_ref(name)) } else { Origin::Unnamed };
        // An item is the same one whichever macro names it.
        let same_item = self
            .variables
            .free
            .iter()
            .find(|free| is_item && free.variable.name.name() == name.name() && hints.is_item(name));
        if let Some(free) = same_item {
            return free.variable;
        }
        let (spot, track) = (self.model.spots.root(origin, Type::Unknown), self.tracks.start());
        let variable = Variable {
            name,
            spot,
            declared: if is_item { Declared::Item } else { Declared::Elsewhere },
            is_from_let: false,
            track,
        };
        self.variables.free.push(Free {
            variable,
            hygiene: hygiene(name.span()),
            namesake: self.variables.namesake(name),
        });
        variable
    }

    /// The spot that a name has now, for code that does not test it.
    pub(super) fn meaning(&mut self, name: &'t Token) -> SpotId {
        self.find_or_add(name).spot
    }

    /// The spot of the variable that a place is in.
    pub(super) fn variable(&mut self, read: Read<'t>) -> SpotId {
        let mut variable = self.find_or_add(read.place.root);
        self.variables.binds_mutably |= variable.declared == Declared::MutableReference;
        if self.variables.is_fixed_by_arm(&variable) {
            return variable.spot;
        }
        let is_cut = |stretch: &Stretch| {
            self.reading.is_bare || self.reading.cuts.contains(&stretch.crossing(variable.name.name()))
        };
        let stretches =
            self.tracks.stretches_since_last_read(variable.track).filter(|all| !all.iter().any(is_cut));
        let has_code_run = self.tracks.all[variable.track]
            .last
            .is_some_and(|last| last != (self.tracks.step, self.tracks.happenings.len()));
        let is_volatile = has_code_run
            && variable.declared == Declared::Item
            && self.model.known.hints.is_mutable_static(variable.name);
        let is_doubted = self.reading.is_bare && !self.tracks.all[variable.track].pending.is_empty();
        let stretches = stretches.filter(|_| !is_volatile && !is_doubted);
        match stretches {
            Some(_) => self.carry_name(variable, read.place.root),
            None => variable = self.refresh(variable),
        }
        let holder = match &self.model.spots[variable.spot].ty {
            Type::Mutable(target) if matches!(**target, Type::Shared(_) | Type::Mutable(_)) => {
                Holder::Unknown
            }
            Type::Shared(_) | Type::Mutable(_) => Holder::Reference,
            ty if self
                .model
                .known
                .shape_of_type(ty)
                .is_some_and(|it| !it.is_standard() && !it.has_a_mutable_reference())
                && self.model.spots.parent(variable.spot).is_none() =>
            {
                Holder::Value
            }
            _ => Holder::Unknown,
        };
        let track = &mut self.tracks.all[variable.track];
        (track.holder, track.is_fixed) = (holder, variable.declared == Declared::Immutable);
        self.assumptions.take(std::mem::take(&mut track.pending));
        self.tracks.record(variable.track, read, stretches.unwrap_or_default());
        variable.spot
    }

    /// Notes a constant that a pattern or a mask names, which must mean at the match what it means here.
    pub(super) fn use_name(&mut self, name: &'t Token) {
        self.variables.outer_constants.extend((self.stage == Stage::Outer).then_some(name));
    }

    /// An item can hide a variable or another item, and a `static mut` can change, without any borrow seeing it.
    fn carry_name(&mut self, variable: Variable<'t>, name: &'t Token) {
        let Some((step, position)) = self.tracks.all[variable.track].last else { return };
        let since = &self.tracks.happenings[position..];
        if name.is_word("self") || (since.is_empty() && step == self.tracks.step) {
            return;
        }
        let (hints, tokens) = (self.model.known.hints, std::slice::from_ref(name));
        let has_items = since.iter().any(|it| matches!(it, Happening::Items { .. }));
        let has_macros = since.iter().any(|it| matches!(it, Happening::Items { has_macros: true }));
        let may_be_unsafe = !variable.is_declared() && hints.may_be_unsafe(name.span());
        if variable.is_declared() || (variable.declared == Declared::Elsewhere && !hints.is_item(name)) {
            self.assumptions
                .names
                .extend((has_items || may_be_unsafe).then_some((tokens, NameKind::Variable)));
        } else if !hints.is_generic(name)
            && !self.model.known.generics.iter().any(|generic| generic == name.name())
        {
            self.assumptions.names.extend(has_macros.then_some((tokens, NameKind::Unhidden)));
            self.assumptions.names.extend(may_be_unsafe.then_some((tokens, NameKind::Immutable)));
            self.findings.is_unsure |= has_macros || may_be_unsafe;
        }
    }

    /// The spot of a constant or static whose path has several names.
    pub(super) fn item(&mut self, path: &Path<'t>) -> SpotId {
        let (hints, epoch) = (self.model.known.hints, self.tracks.epoch);
        let key =
            format!("{}@{}", text(path.tokens), if hints.is_mutable_static(path.last()) { epoch } else { 0 });
        let new = || (self.model.spots.root(Origin::Expression(path.tokens), Type::Unknown), epoch);
        let (spot, first_epoch) = *self.variables.items.entry(key).or_insert_with(new);
        if path.is_importable()
            && path.start == Start::Name
            && !matches!(path.segments[0].name(), "crate" | "self" | "super")
            && !is_primitive(path.segments[0].name())
        {
            self.use_name(path.segments[0]);
        }
        // An associated constant is no static.
        if first_epoch != epoch && path.is_importable() && hints.may_be_unsafe(path.last().span()) {
            self.assumptions.names.push((path.tokens, NameKind::Immutable));
            self.findings.is_unsure = true;
        }
        spot
    }

    /// Gives the variable a value of which nothing is known. The facts stay behind with the old one.
    pub(super) fn refresh(&mut self, old: Variable<'t>) -> Variable<'t> {
        let origin = if old.declared == Declared::Item {
            self.model.spots[old.spot].origin.clone()
        } else {
            Origin::Unnamed
        };
        let spot = self.model.spots.root(origin, self.model.spots[old.spot].ty.clone());
        self.model.spots[spot].is_changed = self.stage == Stage::Arms;
        // The new spot no longer shows the `&mut` that a binding may be.
        let is_binding = old.declared == Declared::Immutable || self.model.spots.parent(old.spot).is_some();
        let declared = if is_binding { Declared::MutableReference } else { old.declared };
        let new = Variable { spot, declared, track: self.tracks.start(), ..old };
        self.variables.replace(old.track, new);
        new
    }
}
