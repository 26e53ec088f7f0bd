//! Proposing when a variable stops meaning its spot.
//!
//! Code that plainly changes a variable ends its track. So does code that might, unless the reading hopes that it
//! does not. Nothing rests on getting this right but warnings and the wording of errors: the track's links cover all
//! code, and rustc refuses one across a change.

use super::assumptions::{Hope, HopeKind, Pending, Probe};
use super::state::{Desugarer, Labelled, Source, Stage};
use super::tracks::{Code, Happening};
use super::variables::{Declared, Variable};
use crate::flow::{Place, Touch, Usage, Use, touches_in, touches_in_condition, touches_of_matching};
use crate::model::{SpotId, Step};
use crate::syntax::{BindingMode, Expr, ExprForm, Function, Pattern, mentioned_names};
use crate::tokens::{Token, any_token, is_macro_bang};
use crate::types::Type;
use pmatch_checker::{Cond, Tree};

pub(super) fn is_copy(ty: &Type) -> bool {
    match ty {
        Type::Shared(_) => true,
        Type::Tuple(parts) => parts.iter().all(is_copy),
        Type::Named(named) => {
            ty.is_primitive()
                || (matches!(named.name(), "Option" | "Result")
                    && !named.arguments.is_empty()
                    && named.arguments.iter().all(is_copy))
        }
        _ => false,
    }
}

/// What a touch is taken to do to a variable.
enum Effect<'t> {
    Nothing,
    /// Nothing, by the usual meaning of a name.
    Usually(Option<Probe<'t>>),
    Perhaps(HopeKind, Option<Probe<'t>>),
    Changes,
}

impl<'t> Desugarer<'_, '_, 't> {
    /// The hope, if this reading may rest on it.
    pub(super) fn hope(&mut self, hope: Hope) -> Option<Hope> {
        self.findings.could_hope = true;
        Some(hope).filter(|hope| {
            Some(hope.kind) <= self.reading.hopes_up_to && !self.reading.refused.contains(hope)
        })
    }

    /// Runs a condition that the checker cannot follow.
    pub(super) fn run_condition(&mut self, condition: &Expr<'t>) -> Tree {
        let touches = touches_in_condition(condition, self.model.known.hints);
        self.run(condition.tokens, &[condition], touches)
    }

    /// Runs code for a value that these patterns are matched against.
    pub(super) fn run_value(&mut self, value: &Expr<'t>, patterns: &[&Pattern<'t>]) -> Tree {
        let touches = touches_of_matching(value, patterns, self.model.known.hints);
        self.run(value.tokens, &value.value_pieces(), touches)
    }

    fn run(&mut self, code: &'t [Token], pieces: &[&Expr<'t>], mut touches: Vec<Touch<'t>>) -> Tree {
        if self.mode.is_pure && self.stage == Stage::Arms {
            // The promise covers calls. Code that plainly writes is beyond it.
            touches.retain(|touch| matches!(touch, Touch::Use(Use { usage: Usage::Write, .. })));
            if touches.is_empty() {
                return Tree::Test(Cond::TRUE);
            }
        }
        self.tracks.epoch += 1;
        self.changes += u32::from(matches!(self.source, Source::Unseen));
        for piece in pieces {
            let may_be_a_place = self.tracks.piece.is_none()
                && matches!(&piece.form, ExprForm::Macro(path, _) if self.model.known.hints.standard_macro(path).is_none());
            self.note_code(piece.bare_tokens(), !may_be_a_place);
        }
        touches.into_iter().for_each(|touch| self.touch(&touch));
        Tree::Effect(self.labels.add(Labelled::Guard(code)))
    }

    /// A view is taken to compute a value and no more, but its function and arguments are ordinary code.
    pub(super) fn run_view(&mut self, function: &Function<'t>) {
        self.note_code(function.code(), true);
        function.each_expression(&mut |code| {
            touches_in(code, Some(Usage::Pass), self.model.known.hints)
                .iter()
                .for_each(|touch| self.touch(touch));
        });
    }

    /// Notes a call or an operator that is understood, but may be the user's own.
    pub(super) fn inspect(&mut self, code: &Expr<'t>) {
        for (index, operand) in code.operands().into_iter().enumerate() {
            if let Some(place) = Place::of(operand) {
                self.inspect_operand(
                    code,
                    operand,
                    place,
                    index == 0 && matches!(code.form, ExprForm::Method(..)),
                );
            }
        }
    }

    fn inspect_operand(&mut self, code: &Expr<'t>, operand: &Expr<'t>, place: Place<'t>, is_call: bool) {
        let Some(variable) = self.variables.find(place.root).filter(|it| !self.variables.is_fixed_by_arm(it))
        else {
            return;
        };
        let takes_its_operand = !matches!(code.form, ExprForm::Index(..) | ExprForm::Cast(..));
        // A probe stands after the last arm, where the variable may be out of sight.
        if is_call && (self.stage == Stage::Outer || variable.is_from_let) {
            self.note_code(code.bare_tokens(), true);
        }
        if is_call {
            self.touch(&Touch::Use(Use { place, usage: Usage::Inspect, code: code.tokens }));
        } else if takes_its_operand
            && !variable.is_from_let
            && variable.declared != Declared::Item
            && !self.is_frozen(&variable)
        {
            self.tracks.all[variable.track].pending.push(Pending::Probe(Probe::NotMutable(operand.tokens)));
        }
    }

    pub(super) fn note_code(&mut self, code: &'t [Token], can_be_wrapped: bool) {
        let names = mentioned_names(code);
        let is_visible = |variable: &Variable| {
            // A namesake from another macro hides nothing.
            self.variables.find(variable.name).is_some_and(|found| found.track == variable.track)
                || self
                    .variables
                    .namesake(variable.name)
                    .is_none_or(|nearest| std::ptr::eq(nearest, variable.name))
        };
        let named: Vec<&Variable> = self
            .variables
            .all()
            .filter(|it| is_visible(it) && names.iter().any(|name| name == it.name.name()))
            .collect();
        // Only a `let` in the same test can have made a `&mut` that is still alive.
        let has_alias = named
            .iter()
            .any(|it| it.is_from_let && !self.is_frozen(it) && !self.variables.is_fixed_by_arm(it));
        // A guard cannot write through the bindings of its own arm.
        let is_lender = |variable: &Variable| {
            let mut bindings = self.tracks.all[variable.track].bindings.iter();
            bindings.any(|(_, bound)| {
                named.iter().any(|it| {
                    it.name.is_same_variable(bound)
                        && !self.is_frozen(it)
                        && !self.variables.is_fixed_by_arm(it)
                })
            })
        };
        let changeable = || self.variables.all().filter(|it| !self.variables.is_fixed_by_arm(it));
        let code = Code {
            stretch: self.tracks.stretch_of(code).filter(|_| can_be_wrapped),
            step: self.tracks.step,
            reaches: changeable()
                .filter(|it| has_alias || is_lender(it) || named.iter().any(|named| named.track == it.track))
                .map(|it| it.track)
                .collect(),
            has_macros: any_token(code, |tokens, index| {
                is_macro_bang(tokens, index)
                    && !(tokens[index - 1].is_word("matches")
                        && self.model.known.hints.is_standard_macro(&tokens[index - 1]))
            }),
            hidden: changeable().filter(|it| !is_visible(it)).map(|it| it.track).collect(),
        };
        self.tracks.happenings.push(Happening::Code(code));
    }

    /// A `ref mut` binding is taken to be written through.
    pub(super) fn lend_mutably(&mut self, value: &Expr<'t>, pattern: &Pattern<'t>) {
        if let (Some(place), true) =
            (Place::of(value), pattern.bindings().iter().any(|it| it.mode == BindingMode::RefMut))
        {
            self.touch(&Touch::Use(Use { place, usage: Usage::Write, code: &[] }));
        }
    }

    pub(super) fn touch(&mut self, touch: &Touch<'t>) {
        // A probe stands after the last arm, where the bindings of arms and guards are out of sight.
        let (mut touch, root) =
            (touch.clone(), if let Touch::Use(used) = touch { used.place.root.name() } else { "" });
        let own = &self.variables.scope[self.variables.arm_start.unwrap_or(self.variables.scope.len())..];
        touch.forget_code_with(|name| {
            (name == "self" && name != root) || own.iter().any(|own| own.name.name() == name)
        });
        let touch = &touch;
        let is_meant = |variable: &&Variable| match touch {
            Touch::Use(used) => used.place.root.name() == variable.name.name(),
            Touch::Macro(_) | Touch::Anything => variable.declared != Declared::Item,
        };
        if matches!(touch, Touch::Use(used) if self.variables.find(used.place.root).is_some_and(|it| self.variables.is_fixed_by_arm(&it)))
        {
            return;
        }
        let meant = self.variables.all().filter(is_meant).filter(|it| !self.variables.is_fixed_by_arm(it));
        let written =
            if let Touch::Macro(name) = touch { self.model.known.hints.written_by(name) } else { Vec::new() };
        for variable in meant.copied().collect::<Vec<_>>() {
            let (effect, code) = match touch {
                Touch::Use(used) if used.usage == Usage::Shadowed => {
                    self.may_be_shadowed(variable, used.place.root);
                    continue;
                }
                _ if self.is_frozen(&variable) => continue,
                Touch::Use(used) => (self.effect(&variable, used), used.place.root),
                Touch::Macro(name) if written.iter().any(|word| word == variable.name.name()) => {
                    (Effect::Changes, *name)
                }
                Touch::Macro(name) => (Effect::Perhaps(self.mildness(&variable), None), *name),
                Touch::Anything => (Effect::Changes, variable.name),
            };
            let (hope, probe) = match effect {
                Effect::Nothing => continue,
                Effect::Usually(probe) => (None, probe),
                Effect::Perhaps(kind, probe) => match self.hope(Hope::new(kind, code, variable.name)) {
                    None => {
                        self.forget(variable);
                        continue;
                    }
                    hope => (hope, probe),
                },
                Effect::Changes => {
                    self.forget(variable);
                    continue;
                }
            };
            for other in self.sharers(variable) {
                self.tracks.all[other.track]
                    .pending
                    .extend(hope.map(Pending::Hope).into_iter().chain(probe.map(Pending::Probe)));
            }
        }
    }

    fn may_be_shadowed(&mut self, variable: Variable<'t>, name: &'t Token) {
        match self.hope(Hope::new(HopeKind::Unchanged, name, variable.name)) {
            _ if variable.declared == Declared::Item || name.is_word("self") => {}
            Some(hope) => self.tracks.all[variable.track].pending.push(Pending::Hope(hope)),
            None => self.bind_unknown(name),
        }
    }

    fn effect(&self, variable: &Variable<'t>, used: &Use<'t>) -> Effect<'t> {
        let code = Some(used.code).filter(|code| !code.is_empty());
        let call = code.map(|code| Probe::OnlyReads(used.place.root, code));
        let ty = &self.model.spots[variable.spot].ty;
        let is_root = self.model.spots.parent(variable.spot).is_none()
            && variable.declared != Declared::MutableReference;
        let is_owned = matches!(ty, Type::Named(_))
            && used.place.fields.is_empty()
            && self.model.known.shape_of_type(ty).is_some_and(|shape| shape.generics.is_empty());
        let is_sibling = !self.tracks.all[variable.track].has_read(&used.place);
        match used.usage {
            _ if self.tracks.all[variable.track].is_unwatched
                && variable.declared != Declared::Item
                && self.tracks.pieces.as_ref().is_none_or(Vec::is_empty)
                && used.usage != Usage::Inspect =>
            {
                Effect::Changes
            }
            Usage::Write if is_sibling && !used.place.fields.is_empty() => {
                Effect::Perhaps(HopeKind::Unchanged, None)
            }
            Usage::Write | Usage::Shadowed => Effect::Changes,
            Usage::Pass | Usage::Argument if variable.declared == Declared::Item => Effect::Nothing,
            // A name in capitals may still be a variable's.
            _ if variable.declared == Declared::Item && self.model.known.hints.is_item(variable.name) => {
                Effect::Nothing
            }
            Usage::Inspect | Usage::Pass | Usage::Argument if is_sibling => Effect::Nothing,
            _ if is_sibling => Effect::Perhaps(self.mildness(variable), None),
            Usage::Inspect if self.has_own_type_at(variable.spot, &used.place.fields) => {
                Effect::Perhaps(HopeKind::Mild, call)
            }
            Usage::Inspect => Effect::Usually(call),
            Usage::Changed if is_root && variable.declared == Declared::Mutable && !is_copy(ty) => {
                Effect::Changes
            }
            Usage::Pass | Usage::Argument if is_root && (is_copy(ty) || is_owned) => Effect::Nothing,
            Usage::Pass | Usage::Argument
                if used.place.fields.is_empty() && self.model.seems_a_plain_number(variable.spot) =>
            {
                Effect::Usually(None)
            }
            Usage::Pass
                if matches!(ty, Type::Mutable(_)) && used.place.fields.is_empty() && used.code.len() == 1 =>
            {
                Effect::Changes
            }
            Usage::Pass => Effect::Perhaps(HopeKind::Mild, code.map(Probe::NotMutable)),
            Usage::Argument => Effect::Perhaps(
                if matches!(ty, Type::Mutable(_)) { HopeKind::Unchanged } else { HopeKind::Mild },
                call,
            ),
            Usage::Changed
                if matches!(ty, Type::Mutable(_))
                    || (call.is_none() && variable.declared != Declared::Immutable) =>
            {
                Effect::Changes
            }
            Usage::Receiver | Usage::Changed => Effect::Perhaps(self.mildness(variable), call),
        }
    }

    /// Whether the part has been tested in a way that a type of the user's own allows, or cannot be found.
    fn has_own_type_at(&self, whole: SpotId, fields: &[String]) -> bool {
        let spots = &self.model.spots;
        let behind = |spot: SpotId| std::iter::successors(Some(spot), |&spot| spots.find(spot, &Step::Deref));
        let is_own_type = |spot: SpotId| {
            spots[spot]
                .constructors
                .as_ref()
                .is_some_and(|known| !known.shape.as_ref().is_some_and(|shape| shape.is_standard()))
                || spots[spot].children.iter().any(|(step, _)| matches!(step, Step::Field(_)))
                || spots[spot]
                    .number
                    .as_ref()
                    .map_or(!spots[spot].constants.is_empty(), |number| number.line.class().is_none())
        };
        let part = fields.iter().try_fold(whole, |owner, key| {
            behind(owner).find_map(|it| spots.find(it, &Step::Field(key.clone())))
        });
        part.is_none_or(|part| behind(part).any(is_own_type))
    }

    /// Whether nothing can be changed through the variable.
    pub(super) fn is_frozen(&self, variable: &Variable) -> bool {
        let spots = &self.model.spots;
        let is_owned = |spot: SpotId| match &spots[spot].ty {
            Type::Mutable(_) | Type::Unknown => false,
            // Any other name may be an alias of a `&mut`.
            ty @ Type::Named(_) => {
                ty.is_primitive() || ty.unwrap().is_some() || self.model.known.shape_of_type(ty).is_some()
            }
            _ => true,
        };
        // A view's result is no part of what it looked at.
        let mut owners = spots.lineage(variable.spot).map_while(|spot| match spots.parent(spot)? {
            (_, Step::View(_) | Step::Synonym(_)) => None,
            (owner, _) => Some(owner),
        });
        variable.declared == Declared::Immutable
            && (owners.any(|owner| matches!(spots[owner].ty, Type::Shared(_)))
                || (is_copy(&spots[variable.spot].ty) && spots.lineage(variable.spot).all(is_owned)))
    }

    /// The variable, and those that it may be a `&mut` into.
    fn sharers(&self, changed: Variable<'t>) -> Vec<Variable<'t>> {
        let (spots, below) = (&self.model.spots, self.model.spots.subtree(changed.spot));
        let shares = |variable: &&Variable| {
            let is_copy_from_it = variable.declared == Declared::Immutable
                && variable.spot != changed.spot
                && spots.lineage(variable.spot).any(|spot| spot == changed.spot);
            (below.contains(&variable.spot) && !is_copy_from_it)
                || spots.may_hold(variable.spot, changed.spot)
        };
        self.variables
            .all()
            .filter(shares)
            .filter(|it| !self.is_frozen(it) && !self.variables.is_fixed_by_arm(it))
            .copied()
            .collect()
    }

    fn forget(&mut self, changed: Variable<'t>) {
        self.sharers(changed).into_iter().for_each(|variable| _ = self.refresh(variable));
    }

    /// A variable that is not `mut` can be changed only through a `&mut` in it.
    fn mildness(&self, variable: &Variable) -> HopeKind {
        let is_mild = variable.declared == Declared::Immutable
            && !matches!(self.model.spots[variable.spot].ty, Type::Mutable(_));
        if is_mild { HopeKind::Mild } else { HopeKind::Unchanged }
    }
}
