//! Replaying what happened on the way to the match, and then the match itself.

use super::assumptions::{Hope, HopeKind, NameKind, Pending, Probe, Reading};
use super::patterns::slice_horizon;
use super::state::{Desugared, Desugarer, Mode, Source, Stage};
use super::tracks::Happening;
use super::variables::Declared;
use crate::flow::{Branch, Heads, Outcome, Place, Site, Step, Touch, Usage, Use, touches_of_matching};
use crate::lookup::Known;
use crate::model::{Model, Origin, SpotId};
use crate::syntax::{Expr, ExprForm, Form, Match, Pattern, possible_variables};
use crate::tokens::Token;
use crate::types::{Scope, Type, is_primitive};
use pmatch_checker::{Cond, Tree};

/// Also makes the site's patterns look through what their types call for.
pub fn desugar<'k, 't>(site: &mut Site<'t>, known: &'k Known<'t>, reading: &Reading) -> Desugared<'k, 't> {
    let Site { syntax, context, .. } = site;
    let has_guards = syntax.arms.iter().any(|arm| !arm.code().is_empty());
    let mode = Mode {
        is_pure: context.pure,
        is_in_a_condition: false,
        has_guards,
        slice_horizon: slice_horizon(syntax, context),
    };
    let (variables, tracks, assumptions, findings, labels, forks) = Default::default();
    let mut named_by_arms = Vec::new();
    for arm in syntax.arms.iter().filter(|_| !context.steps.is_empty()) {
        arm.pattern.each(&mut |pattern| {
            if let Form::Constructor(constructor) = &pattern.form {
                named_by_arms.push((constructor.path.key(), constructor.style));
            }
        });
    }
    let (model, stage, source) = (Model::new(known), Stage::Outer, Source::Value);
    let mut this = Desugarer {
        model,
        variables,
        tracks,
        assumptions,
        findings,
        labels,
        forks,
        reading,
        stage,
        mode,
        source,
        changes: 0,
        slot_count: 0,
        making: None,
        ghosts: context.ghosts(),
        named_by_arms,
    };

    let facts: Vec<Cond> = context.steps.iter_mut().map(|step| this.replay(step)).collect();
    let has_facts = !context.types_only && !reading.is_bare;
    let firm_facts = if has_facts { this.model.problem.all(&facts) } else { Cond::TRUE };
    let kept = this.findings.literals_are_kept.filter(|_| has_facts).unwrap_or(Cond::TRUE);
    let facts = this.model.problem.all(&[firm_facts, kept]);
    if !has_facts {
        this.assumptions = Default::default();
    }
    this.findings.reasons_beyond_rustc = facts != Cond::TRUE
        || (has_facts && this.model.spots.ids().any(|spot| this.model.spots.is_computed(spot)));

    (this.mode.is_pure, this.stage, this.tracks.pieces) =
        (syntax.options.pure || reading.supposes_purity, Stage::Scrutinee, None);
    this.model.scrutinee = this.enter_match(syntax);
    this.stage = Stage::Arms;
    let (mut arms, native_arms, thunks) = this.desugar_arms(syntax);
    this.assume_complete_sets();
    this.meet_held(context);
    this.model.close(syntax, &mut arms, syntax.is_native() && !this.findings.reasons_beyond_rustc);

    (this.findings.thunks, this.findings.is_borrowed_place) =
        (thunks, this.is_borrowed_place(&syntax.scrutinee));
    this.assumptions.links = this.tracks.links();
    let Desugarer { model, variables, assumptions, findings, labels, .. } = this;
    Desugared {
        model,
        arms,
        native_arms,
        facts,
        firm_facts,
        labels: labels.list,
        variables,
        assumptions,
        findings,
    }
}

impl<'t> Desugarer<'_, '_, 't> {
    /// What holds after the step.
    fn replay(&mut self, step: &mut Step<'t>) -> Cond {
        self.tracks.pieces = Some(step.pieces());
        let (depth, mut fact) = (self.variables.scope.len(), Cond::TRUE);
        match step {
            Step::Let(pattern, ty, None) => fact = self.declare(pattern, *ty, None),
            Step::Let(pattern, ty, Some(value)) => {
                fact = self.making(value, |this| this.declare(pattern, *ty, Some(value)))
            }
            Step::Each(pattern, values) => fact = self.each_of(pattern, values),
            Step::Shadow(names) => names.iter().for_each(|name| self.bind_unknown(name)),
            Step::Dropped(names, changed) => {
                let write =
                    |root| Touch::Use(Use { place: Place::whole(root), usage: Usage::Write, code: &[] });
                let touches = changed.map_or(vec![Touch::Anything], |all| all.iter().map(write).collect());
                touches.iter().for_each(|touch| self.touch(touch));
                names.iter().for_each(|name| self.bind_unknown(name));
            }
            Step::Touch(touch) => self.touch(touch),
            Step::Items { names, are_all_macros } => self.meet_items(names, *are_all_macros),
            Step::Closure => self.tracks.happenings.push(Happening::Closure { step: self.tracks.step }),
            Step::Test(heads, outcome) => fact = self.test_of(heads, outcome),
        }
        self.settle_scope(depth, matches!(step, Step::Closure));
        // Any code at all may stand between two steps.
        (self.tracks.step, self.tracks.epoch, self.variables.binds_mutably) =
            (self.tracks.step + 1, self.tracks.epoch + 1, false);
        self.variables.opened.clear();
        fact
    }

    /// A probe stands at the match, so it cannot name a variable that is hidden or gone by then.
    pub(super) fn drop_probes(&mut self, is_gone: impl Fn(&str) -> bool) {
        let is_kept =
            |probe: &Probe| !possible_variables(probe.code()).iter().any(|name| is_gone(name.name()));
        self.assumptions.probes.retain(is_kept);
        for track in &mut self.tracks.all {
            track
                .pending
                .retain(|pending| if let Pending::Probe(probe) = pending { is_kept(probe) } else { true });
        }
    }

    /// Gives up what speaks of variables that the match cannot name: those that the step has hidden or left behind.
    fn settle_scope(&mut self, depth: usize, is_closure: bool) {
        let new = &self.variables.scope[depth..];
        let names: Vec<&str> = new.iter().map(|it| it.name.name()).collect();
        if is_closure || !names.is_empty() {
            self.drop_probes(|name| is_closure || names.contains(&name));
        }
        let new = &self.variables.scope[depth..];
        for track in &mut self.tracks.all {
            track.bindings.retain(|(step, name)| {
                *step != self.tracks.step || new.iter().any(|it| it.name.is_same_variable(name))
            });
        }
    }

    pub(super) fn declare(
        &mut self,
        pattern: &Pattern<'t>,
        ty: Option<&'t [Token]>,
        written: Option<&Expr<'t>>,
    ) -> Cond {
        let is_typed = ty.is_some_and(|ty| !matches!(ty, [only] if only.name() == "_"));
        let ty = match (ty, written) {
            (Some(ty), _) => self.written_type(ty),
            (None, Some(value)) => self.borrowed_type(value),
            (None, None) => Type::Unknown,
        };
        if let Some(value) = written.filter(|value| value.tells_its_value() && !value.is_alias()) {
            // A written type that is not read may still coerce the value.
            let spot = if is_typed && ty.is_unknown() { self.model.unknown() } else { self.made(value, ty) };
            let tree = self.pattern(pattern, spot);
            return self.model.problem.succeeds(&tree);
        }
        written.iter().for_each(|value| self.lend_mutably(value, pattern));
        // A written type may coerce the value, as from `&Box<T>` to `&T`.
        let whole = written.and_then(|value| self.subject(value));
        let keeps_type =
            (ty.is_unknown() && !is_typed) || (matches!(ty, Type::Named(_)) && ty.is_primitive());
        // Each use of a constant makes a new value, and that may be a `Cell`.
        let is_copy_of_an_item = |spot: &SpotId| {
            matches!(self.model.spots[*spot].origin, Origin::Expression(_))
                && written.and_then(|it| self.model.known.hints.constant(it)).is_none()
        };
        let value = whole.filter(|spot| keeps_type && !is_copy_of_an_item(spot));
        let spot =
            value.or_else(|| Some(self.model.spots.part_of(whole?))).unwrap_or_else(|| self.model.unknown());
        // An alias keeps its source's type, which may have a `&mut` that the `let` does not show.
        match written.filter(|_| value.is_some()) {
            Some(expr) => self.note_opened(expr, spot),
            None => self.model.spots[spot].ty = ty,
        }
        if let (Some(value), None) = (written, whole) {
            touches_of_matching(value, &[pattern], self.model.known.hints)
                .iter()
                .for_each(|touch| self.touch(touch));
        }
        let (first, tree) = (self.tracks.all.len(), self.pattern(pattern, spot));
        if value.is_some() {
            return self.model.problem.succeeds(&tree);
        }
        self.tracks.all[first..].iter_mut().for_each(|track| track.clear(whole.is_some()));
        Cond::TRUE
    }

    fn meet_items(&mut self, names: &[&'t str], are_all_macros: bool) {
        let hints = self.model.known.hints;
        self.tracks.happenings.push(Happening::Items { has_macros: are_all_macros });
        self.model
            .derived
            .shared
            .retain(|derivation, _| derivation.target.as_deref().is_none_or(is_primitive));
        // An item in a block hides a variable of its name from further out.
        let is_hidden = |name: &Token, declared: Declared| {
            names.contains(&name.name())
                || (!are_all_macros && (declared == Declared::Item || hints.has_constant(name)))
        };
        for variable in
            self.variables.all().filter(|it| is_hidden(it.name, it.declared)).copied().collect::<Vec<_>>()
        {
            if variable.declared == Declared::Item {
                _ = self.refresh(variable)
            } else {
                self.bind_unknown(variable.name)
            }
        }
        if are_all_macros {
            let constants = std::mem::take(&mut self.variables.outer_constants);
            self.findings.is_unsure |= !constants.is_empty() || !self.variables.items.is_empty();
            self.assumptions
                .names
                .extend(constants.into_iter().map(|name| (std::slice::from_ref(name), NameKind::Unhidden)));
        } else {
            self.variables.items.clear();
            self.variables.pure_terms.clear();
            self.model
                .spots
                .ids()
                .for_each(|spot| self.model.spots[spot].constants.iter_mut().for_each(|it| it.text.clear()));
        }
    }

    fn test_of(&mut self, heads: &mut Heads<'t>, outcome: &Outcome<'t>) -> Cond {
        let (depth, inside) = (
            self.variables.scope.len(),
            if let Outcome::Inside(branch) = outcome { Some(*branch) } else { None },
        );
        let trees = match heads {
            Heads::Arms(syntax) => self.outer_arms(syntax, inside),
            Heads::Conditions(all) => {
                let mut trees = Vec::new();
                for condition in all.iter() {
                    self.variables.scope.truncate(depth);
                    trees.push(self.guard(condition));
                }
                trees.push(Tree::Test(Cond::TRUE));
                trees
            }
        };
        if !matches!((inside, &*heads), (Some(_), Heads::Arms(_)) | (Some(0), _)) {
            self.variables.scope.truncate(depth);
        }
        // From here on, the bindings are variables like any other.
        self.variables.scope[depth..].iter_mut().for_each(|variable| variable.is_from_let = false);
        let (mut failures, mut ways_on) = (Vec::new(), Vec::new());
        for (index, tree) in trees.iter().enumerate() {
            let goes_on = match outcome {
                Outcome::Inside(branch) => index == *branch,
                Outcome::Past(branches) => branches.get(index).is_none_or(|branch| !self.leaves(branch)),
                Outcome::Asserted { call, is_standard } => {
                    index == 0 || !self.asserts(call, *is_standard, heads)
                }
            };
            if goes_on {
                let (succeeds, no_exit) =
                    (self.model.problem.succeeds(tree), self.model.problem.all(&failures));
                ways_on.push(self.model.problem.all(&[no_exit, succeeds]));
            } else {
                failures.push(self.model.problem.fails(tree));
            }
        }
        self.model.problem.any(&ways_on)
    }

    /// Leaves the last arm's bindings in scope.
    fn outer_arms(&mut self, syntax: &mut Match<'t>, inside: Option<usize>) -> Vec<Tree> {
        let outer_purity = self.mode.is_pure;
        self.mode.is_pure |= syntax.options.pure;
        if let (Some(arm), None) =
            (inside.and_then(|index| syntax.arms.get(index)), syntax.scrutinee.root_variable())
        {
            // A binding from a value that is not followed, such as `&mut v[i]`, may be a `&mut` into what that names.
            let parts = if let ExprForm::Tuple(parts) = &syntax.scrutinee.form {
                &parts[..]
            } else {
                std::slice::from_ref(&syntax.scrutinee)
            };
            for part in parts
                .iter()
                .filter(|part| part.root_variable().is_none() && !arm.pattern.bindings().is_empty())
            {
                touches_of_matching(part, &[&arm.pattern], self.model.known.hints)
                    .iter()
                    .for_each(|touch| self.touch(touch));
            }
        }
        let scrutinee = self.enter_match(syntax);
        self.note_opened(&syntax.scrutinee, scrutinee);
        let (depth, mut trees) = (self.variables.scope.len(), Vec::new());
        for arm in &syntax.arms {
            self.variables.scope.truncate(depth);
            trees.push(self.arm(arm, scrutinee));
        }
        for variable in self.variables.scope[depth..].iter().filter(|variable| !variable.is_from_let) {
            // No guard can have changed it.
            self.tracks.all[variable.track].last = Some((self.tracks.step, self.tracks.happenings.len()));
        }
        self.leave_match();
        self.mode.is_pure = outer_purity;
        trees
    }

    fn leaves(&mut self, branch: &Branch<'t>) -> bool {
        let (Branch::Leaves { proof } | Branch::MayLeave { proof, .. }) = *branch else { return false };
        if let Branch::MayLeave { code, .. } = *branch {
            let kind = match code {
                [.., bang, _] if bang.is_punct('!') => HopeKind::MacroExit,
                [.., name, _] if self.model.known.hints.never_returns(name) => HopeKind::KnownExit,
                _ => HopeKind::CallExit,
            };
            let Some(hope) = self.hope(Hope::new(kind, proof, proof)) else { return false };
            self.assumptions.take(
                [Pending::Hope(hope)]
                    .into_iter()
                    .chain((!code.is_empty()).then_some(Pending::Probe(Probe::Leaves(code)))),
            );
        }
        self.assumptions.exits.push(proof);
        true
    }

    fn asserts(&mut self, call: &'t [Token], is_standard: bool, heads: &Heads<'t>) -> bool {
        let (Some(arguments), Heads::Conditions(conditions)) = (call.last(), heads) else { return false };
        if !is_standard {
            let Some(hope) = self.hope(Hope::new(HopeKind::MacroExit, arguments, arguments)) else {
                return false;
            };
            self.assumptions.take([Pending::Hope(hope)]);
        }
        self.assumptions
            .assertions
            .push((call, if is_standard { arguments.inside().len() } else { conditions[0].tokens.len() }));
        true
    }

    pub(super) fn written_type(&self, tokens: &[Token]) -> Type {
        let known = self.model.known;
        let ty = known.without_aliases(&known.hints.resolve_type(&Type::parse(tokens), &known.generics));
        ty.map_names(&|named| (named.key == "Self").then(|| known.self_type.clone()), Scope::Here)
    }
}
