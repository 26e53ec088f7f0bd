//! Expressions that name a spot.

use super::computed::Role;
use super::state::{Desugarer, Making, Stage};
use super::tracks::Read;

use crate::model::{Class, Mention, Origin, SpotId, Step, Term};
use crate::syntax::{Expr, ExprForm, Sighting};
use crate::tokens::{Token, text};
use crate::types::standard::{self, Method};
use crate::types::{Case, Type, case};
use pmatch_checker::Cond;

impl<'t> Desugarer<'_, '_, 't> {
    /// What a guard reads. Unless the match is `#[pure]`, opaque code is no term.
    pub(super) fn term(&mut self, expr: &Expr<'t>) -> Option<Term> {
        let term = self.unnamed_term(expr)?;
        let spot = self.model.content(term.spot);
        if term.shortfall == 0 {
            self.model.spots[spot].name.get_or_insert_with(|| text(expr.tokens));
        }
        Some(Term { spot, ..term })
    }

    fn unnamed_term(&mut self, expr: &Expr<'t>) -> Option<Term> {
        if self.operation(expr).is_some() {
            return self.computed(expr, Role::Guard);
        }
        match &expr.form {
            ExprForm::Arithmetic(source, operator, constant)
                if operator.is_understood()
                    && matches!(&constant.form, ExprForm::Path(path) if case(path.name()) != Case::Lower) =>
            {
                // The constant's value is unseen, but the same operation on the same number gives the same result.
                let (source, constant) =
                    (self.term(source).filter(|source| source.shortfall == 0)?, self.term(constant)?.spot);
                let doubts = [source.doubted, self.model.not_in_class(constant, Class::Integer)];
                let spot =
                    self.model.child(source.spot, Step::ComputeWith(*operator, constant), Cond::TRUE, |_| {
                        Type::Unknown
                    });
                self.limit_by_constant(expr, spot, source.spot);
                Some(Term { spot, doubted: self.model.problem.any(&doubts), shortfall: 0 })
            }
            ExprForm::Method(owner, name, arguments)
                if arguments.is_empty() && standard::method(name) == Some(Method::Length) =>
            {
                self.length_term(owner, name).inspect(|_| self.inspect(expr))
            }
            _ if expr.computation().is_some() => {
                let computed = self.computed(expr, Role::Guard);
                // Under `#[pure]` it is one value whatever its types.
                let Some(spot) = self.place(expr) else { return computed };
                if let Some(computed) = computed.filter(|_| !self.model.has_copies(spot)) {
                    let is_copy = self.model.is_copy(spot, computed.spot);
                    self.model.problem.imply(!computed.doubted, is_copy);
                }
                Some(Term { spot, doubted: Cond::FALSE, shortfall: 0 })
            }
            _ => Some(Term { spot: self.place(expr)?, doubted: Cond::FALSE, shortfall: 0 }),
        }
    }

    pub(super) fn length_term(&mut self, owner: &Expr<'t>, method: &'t str) -> Option<Term> {
        let owner = self.term(owner)?;
        self.model.spots[owner.spot].methods.push(method);
        if let Some((slice, &Step::Rest(before, after))) = self.model.spots.parent(owner.spot) {
            return Some(Term {
                spot: self.model.length(slice),
                doubted: owner.doubted,
                shortfall: before + after,
            });
        }
        let lookalike = self.model.not_in_class(owner.spot, Class::Collection);
        Some(Term {
            spot: self.model.length(owner.spot),
            doubted: self.model.problem.any(&[owner.doubted, lookalike]),
            shortfall: 0,
        })
    }

    /// The spot of a variable, a constant, or a part of one. `&` and `*` lead to the same spot.
    pub(super) fn place(&mut self, expr: &Expr<'t>) -> Option<SpotId> {
        self.mentioned_place(expr, expr)
    }

    fn mentioned_place(&mut self, expr: &Expr<'t>, whole: &Expr<'t>) -> Option<SpotId> {
        let spot = self.place_within(expr, whole)?;
        let (mut inner, mut stars) = (expr, 0);
        while let ExprForm::Star(operand) | ExprForm::Borrow(operand) = &inner.form {
            stars += u32::from(matches!(inner.form, ExprForm::Star(_)));
            inner = operand;
        }
        if matches!(inner.form, ExprForm::Path(_) | ExprForm::Field(..)) {
            let variable = inner.root_variable().filter(|name| case(name.name()) == Case::Lower);
            let root = variable.map(|name| (name, self.meaning(name)));
            self.model.spots[spot].mentions.push(Mention { place: inner.tokens, root, stars });
            let is_older = |name: &Token, making: &Making| {
                self.variables.scope[making.depth..].iter().all(|it| it.name.name() != name.name())
            };
            // Naming the owner of a field would borrow or capture more than the `let` does.
            if std::ptr::eq(expr, whole)
                && variable.zip(self.making.as_ref()).is_some_and(|(name, making)| is_older(name, making))
            {
                self.sight(spot, inner.tokens, Sighting::Before);
            }
        }
        Some(spot)
    }

    pub(super) fn unrecorded_place(&mut self, expr: &Expr<'t>) -> Option<SpotId> {
        self.place_within(expr, expr)
    }

    /// `whole` is the longest place that `expr` starts. That is what is read of the variable.
    fn place_within(&mut self, expr: &Expr<'t>, whole: &Expr<'t>) -> Option<SpotId> {
        match &expr.form {
            // With generic arguments, one name is many values.
            ExprForm::Path(path) if path.is_bare() && path.tokens.len() == 1 => {
                Some(self.variable(Read::of(whole)?))
            }
            ExprForm::Path(path) => Some(self.item(path)),
            ExprForm::Field(written, key) => {
                let owner = self.mentioned_place(written, whole)?;
                // `(*a).b` is not `a.b` if `a` has both a field `b` and a `Deref`.
                let is_past_pointer =
                    matches!(written.form, ExprForm::Star(_)) && self.model.spots[owner].stars > 0;
                let owner = if is_past_pointer { self.model.pointee(owner) } else { owner };
                let owner = self.model.content(owner);
                Some(self.model.plain_field(owner, key.clone()))
            }
            ExprForm::Borrow(inner) => self.place_within(inner, whole),
            ExprForm::Star(inner) => {
                let spot = self.place_within(inner, whole)?;
                let depth = std::iter::successors(Some(expr), |expr| {
                    if let ExprForm::Star(inner) = &expr.form { Some(inner) } else { None }
                })
                .count() as u32
                    - 1;
                let references = std::iter::successors(Some(&self.model.spots[spot].ty), |ty| {
                    if let Type::Shared(target) | Type::Mutable(target) = ty { Some(target) } else { None }
                })
                .count() as u32
                    - 1;
                // A binding may add a reference of its own.
                let is_past_references =
                    depth > references + u32::from(self.model.spots.parent(spot).is_some());
                if is_past_references
                    && self.model.spots[spot].ty.unwrap().is_some()
                    && !self.model.spots[spot].ty.leads_to_thunk()
                {
                    return Some(self.model.pointee(spot));
                }
                // A binding may also have shed all its references but one.
                if depth > references || (depth > 1 && self.model.spots[spot].ty.unwrap().is_some()) {
                    self.model.spots[spot].stars = self.model.spots[spot].stars.max(depth);
                }
                Some(spot)
            }
            ExprForm::Value(_) | ExprForm::BorrowMut(_) => None,
            _ if self.mode.is_pure && self.stage != Stage::Scrutinee => {
                self.pure_term(expr).inspect(|_| drop(self.run_value(expr, &[])))
            }
            _ => None,
        }
    }

    pub(super) fn origin_of_call(&self, expr: &Expr<'t>) -> Origin<'t> {
        let is_audited = matches!(expr.form, ExprForm::Call(..) | ExprForm::Method(..))
            || (self.mode.is_pure && !matches!(expr.form, ExprForm::Unread));
        if self.stage == Stage::Arms && is_audited {
            Origin::Call(expr.bare_tokens())
        } else {
            Origin::Unnamed
        }
    }
}
