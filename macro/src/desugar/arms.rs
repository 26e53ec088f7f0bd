//! Arms as guard trees.

use super::forks::Forks;
use super::state::{Desugarer, Source, Stage, drop_labels};
use super::tracks::Read;
use super::variables::Variable;
use crate::flow::Place;
use crate::lookup::{assign_slots, look_through};
use crate::model::Origin;
use crate::model::{SpotId, Step};
use crate::syntax::{
    Arm, Expr, ExprForm, Form, Match, Presence, Spelling, mentioned_names, possible_variables,
};
use pmatch_checker::{Cond, Tree};

/// How many ways through one arm are told apart. Past that, its guard's variables are opaque.
const FORK_LIMIT: usize = 256;

impl<'t> Desugarer<'_, '_, 't> {
    /// Finds the scrutinee's spot, and makes the patterns look through what its type calls for.
    pub(super) fn enter_match(&mut self, syntax: &mut Match<'t>) -> SpotId {
        let scrutinee = self.scrutinee_spot(&syntax.scrutinee);
        let told = syntax.told_type.map(|told| self.written_type(told));
        if let Some(told) = &told {
            self.tell_type(&syntax.scrutinee, scrutinee, told);
        }
        self.follow_scrutinee(&syntax.scrutinee);
        let ty = told.unwrap_or_else(|| self.spelled_type(&syntax.scrutinee, scrutinee));
        for arm in &mut syntax.arms {
            look_through(&mut arm.pattern, &ty, self.model.known);
        }
        let roots = if let Source::Value = self.source {
            Vec::new()
        } else {
            possible_variables(syntax.scrutinee.tokens)
        };
        assign_slots(&mut syntax.arms, &roots, &mut self.slot_count, self.model.known.hints);
        scrutinee
    }

    /// The arms' trees, those that rustc sees, and how many thunks a match with no arms forces.
    pub(super) fn desugar_arms(&mut self, syntax: &Match<'t>) -> (Vec<Tree>, Vec<Tree>, usize) {
        let (mut arms, mut native_arms, mut thunks) = (Vec::new(), Vec::new(), 0);
        let as_rustc_sees = self.with_parts_apart(syntax);
        let depth = self.variables.scope.len();
        for arm in &syntax.arms {
            let tree = self.arm(arm, self.model.scrutinee);
            self.variables.scope.truncate(depth);
            self.variables.arm_start = None;
            let native = match (arm.pattern.is_native(), &arm.guard, arm.presence) {
                (true, None, Presence::Present) if !arm.pattern.ends_a_pointer_sized_range() => {
                    as_rustc_sees.map_or_else(|| tree.clone(), |spot| self.pattern(&arm.pattern, spot))
                }
                (true, _, Presence::Present) => Tree::All(vec![
                    self.pattern(&arm.pattern, as_rustc_sees.unwrap_or(self.model.scrutinee)),
                    Tree::Test(self.model.problem.flag()),
                ]),
                _ => Tree::Test(self.model.problem.flag()),
            };
            self.variables.scope.truncate(depth);
            self.findings.reasons_beyond_rustc |=
                as_rustc_sees.is_some() || arm.pattern.ends_a_pointer_sized_range();
            arms.push(tree);
            native_arms.push(native);
        }
        if syntax.arms.is_empty() {
            // A match with no arms forces its value, and then has nothing to choose.
            let mut spot = self.model.content(self.model.scrutinee);
            while self.model.spots[spot].ty.leads_to_thunk() {
                let (force, forced) = self.force(spot, Spelling::Implied, syntax.scrutinee.tokens);
                arms.push(Tree::All(vec![force, Tree::Test(Cond::FALSE)]));
                spot = self.model.content(forced);
                thunks += 1;
            }
        }
        (arms, native_arms, thunks)
    }

    /// Another value of the scrutinee's type, if parts of that overlap, as in `(b, b)`. rustc takes them to be apart.
    fn with_parts_apart(&mut self, syntax: &Match<'t>) -> Option<SpotId> {
        let (spots, scrutinee) = (&self.model.spots, self.model.scrutinee);
        let mut parts = if let ExprForm::Tuple(_) = syntax.scrutinee.form {
            spots.subtree(scrutinee)
        } else {
            return None;
        };
        let count = parts.len();
        parts.sort_unstable();
        parts.dedup();
        let ty = self.spelled_type(&syntax.scrutinee, scrutinee);
        (parts.len() < count).then(|| self.model.spots.root(Origin::Unnamed, ty))
    }

    /// Leaves the arm's bindings in scope.
    pub(super) fn arm(&mut self, arm: &Arm<'t>, scrutinee: SpotId) -> Tree {
        if arm.presence == Presence::Absent {
            self.bind_within(arm.possible_names(), scrutinee);
            return Tree::Test(Cond::FALSE);
        }
        let depth = self.variables.scope.len();
        self.variables.arm_start = Some(depth);
        self.forks = Forks::new(arm.code().into_iter().flat_map(mentioned_names).collect());
        let mut ways = vec![self.one_way(arm, scrutinee)];
        if self.forks.is_idle()
            && has_effect(&ways[0])
            && arm.pattern.contains(&|part| matches!(part.form, Form::Or(_)))
        {
            // The guard runs again for each alternative that matches. The last run decides, after all that others did.
            self.variables.scope.truncate(depth);
            ways[0] = self.one_way(arm, scrutinee);
        }
        let first = self.variables.scope[depth..].to_vec();
        let mut unsettled = Vec::new();
        while self.forks.advance() {
            self.variables.scope.truncate(depth);
            if ways.len() == FORK_LIMIT {
                self.forks = Forks::default();
                ways.clear();
            }
            ways.push(self.one_way(arm, scrutinee));
            let is_settled = |variable: &&Variable| {
                first
                    .iter()
                    .any(|known| known.name.is_same_variable(variable.name) && known.spot == variable.spot)
            };
            unsettled.extend(
                self.variables.scope[depth..]
                    .iter()
                    .filter(|variable| self.stage == Stage::Outer && !is_settled(variable))
                    .map(|variable| variable.name),
            );
        }
        self.forks = Forks::default();
        self.bind_within(unsettled, scrutinee);
        let mut tree = if ways.len() == 1 { ways.remove(0) } else { Tree::Any(ways) };
        if has_effect(&tree) {
            // rustc runs a guard again for each alternative that matches, so none of them is idle.
            drop_labels(&mut tree);
        }
        if arm.presence == Presence::Unknown {
            let is_present = self.model.named("the `cfg` of an arm".to_owned());
            tree = Tree::All(vec![Tree::Test(self.model.is_true(is_present)), tree]);
        }
        tree
    }

    fn one_way(&mut self, arm: &Arm<'t>, scrutinee: SpotId) -> Tree {
        // rustc does not see an extended pattern's tests, so it does not stop earlier guards from changing their places.
        let scrutinee = if arm.pattern.is_native() { scrutinee } else { self.current(scrutinee) };
        let pattern = self.pattern(&arm.pattern, scrutinee);
        match &arm.guard {
            Some(guard) => Tree::All(vec![pattern, self.guard(guard)]),
            None => pattern,
        }
    }

    /// Notes where the scrutinee lies, if the match reads it there and does not make a value from it.
    fn follow_scrutinee(&mut self, scrutinee: &Expr<'t>) {
        let mut base = scrutinee;
        let mut inner = Some(scrutinee);
        while let Some(place) = inner {
            inner = match &place.form {
                ExprForm::Index(whole, _) => Some(&**whole).inspect(|whole| base = whole),
                ExprForm::Field(whole, _) | ExprForm::Star(whole) => Some(whole),
                ExprForm::Macro(..) | ExprForm::Unread => return self.source = Source::Unseen,
                _ => None,
            };
        }
        if let Some(read) = Read::of(base).filter(|_| Place::of(scrutinee).is_some()) {
            let spot = self.variable(read.clone());
            self.source = Source::Place(read, spot);
        }
    }

    /// The spot to read for `spot` now. rustc stops guards from changing only what a plain pattern tests.
    pub(super) fn current(&mut self, spot: SpotId) -> SpotId {
        if let (Source::Place(read, known), Some(start), false) =
            (self.source.clone(), self.variables.arm_start, self.variables.in_let)
        {
            // The arm's own bindings may hide the variable.
            let own = self.variables.scope.split_off(start);
            let now = self.variable(read.clone());
            self.variables.scope.extend(own);
            self.changes += u32::from(now != known);
            self.source = Source::Place(read, now);
        }
        let is_settled = |spot: SpotId| {
            matches!(
                self.model.spots.parent(spot),
                Some((_, Step::View(_) | Step::Synonym(_) | Step::Later(_)))
            )
        };
        if self.changes == 0 || self.model.spots.lineage(spot).any(is_settled) {
            return spot;
        }
        self.model.child(spot, Step::Later(self.changes), Cond::TRUE, |model| model.spots[spot].ty.clone())
    }

    pub(super) fn leave_match(&mut self) {
        (self.changes, self.source, self.variables.arm_start, self.variables.binds_mutably) =
            (0, Source::Value, None, false);
    }
}

fn has_effect(tree: &Tree) -> bool {
    match tree {
        Tree::Effect(_) => true,
        Tree::Test(_) | Tree::Force(..) => false,
        Tree::All(parts) | Tree::Any(parts) => parts.iter().any(has_effect),
        Tree::Not(inner) | Tree::Alternative(_, inner) => has_effect(inner),
    }
}
