//! What patterns are matched against: its spot, and the type that it has as written.

use super::computed::Role;
use super::state::{Desugarer, Stage};
use crate::model::{Layout, Origin, SpotId, Step};
use crate::syntax::{Expr, ExprForm};

use crate::types::standard::{self, Method};
use crate::types::{Case, Type, case};

use std::rc::Rc;

impl<'t> Desugarer<'_, '_, 't> {
    /// What a pattern is matched against, if the checker can follow all of it.
    pub(super) fn subject(&mut self, expr: &Expr<'t>) -> Option<SpotId> {
        match &expr.form {
            ExprForm::Tuple(parts) => {
                let parts = parts.iter().map(|part| self.subject(part)).collect::<Option<Vec<_>>>()?;
                Some(self.tuple_of(expr, parts))
            }
            _ if self.operation(expr).is_some() => self.computed(expr, Role::Subject).map(|term| term.spot),
            _ if expr.computation().is_some() => {
                self.place(expr).or_else(|| Some(self.computed(expr, Role::Subject)?.spot))
            }
            _ => self.place(expr),
        }
    }

    /// The type of `&mut place`, which is no subject as its bindings can change the place.
    pub(super) fn borrowed_type(&mut self, expr: &Expr<'t>) -> Type {
        let ExprForm::BorrowMut(inner) = &expr.form else { return Type::Unknown };
        let spot = inner.root_variable().and_then(|_| self.unrecorded_place(inner));
        spot.map_or(Type::Unknown, |spot| self.spelled_type(expr, spot))
    }

    pub(super) fn tuple_of(&mut self, expr: &Expr<'t>, parts: Vec<SpotId>) -> SpotId {
        let tuple = self.model.unknown();
        self.model.spots[tuple].layout = Layout::Tuple(Some(parts.len()));
        for (index, part) in parts.into_iter().enumerate() {
            self.model.spots.link(tuple, Step::Field(index.to_string()), part);
        }
        self.model.spots[tuple].ty = self.spelled_type(expr, tuple);
        tuple
    }

    pub(super) fn scrutinee_spot(&mut self, expr: &Expr<'t>) -> SpotId {
        match &expr.form {
            ExprForm::Tuple(parts) => {
                let parts = parts.iter().map(|part| self.scrutinee_spot(part)).collect();
                return self.tuple_of(expr, parts);
            }
            ExprForm::Borrow(inner) | ExprForm::BorrowMut(inner) => {
                self.variables.binds_mutably |= matches!(expr.form, ExprForm::BorrowMut(_));
                return self.scrutinee_spot(inner);
            }
            _ => {}
        }
        if let Some(term) = self.computed(expr, Role::Scrutinee) {
            return term.spot;
        }
        if let Some(spot) = self.length_or_whole(expr) {
            return spot;
        }
        // A variant written as the scrutinee stands for any value of its type, as in an example.
        let is_constant = matches!(&expr.form, ExprForm::Path(path) if case(path.name()) == Case::Camel);
        Some(expr).filter(|_| !is_constant).and_then(|expr| self.place(expr)).unwrap_or_else(|| {
            self.run_value(expr, &[]);
            let spot = self.unseen_scrutinee(expr);
            self.model.spots[spot].unread =
                (!matches!(expr.form, ExprForm::Value(_) | ExprForm::Path(_))).then_some(expr.tokens);
            spot
        })
    }

    pub(super) fn unseen_scrutinee(&mut self, expr: &Expr<'t>) -> SpotId {
        let origin =
            if self.stage == Stage::Scrutinee { Origin::Expression(expr.tokens) } else { Origin::Unnamed };
        self.model.spots.root(origin, Type::Unknown)
    }

    /// `v.len()`, `v[..]`, `v.as_slice()` or `v.as_str()`: a value of its own, which goes with the length of `v`.
    fn length_or_whole(&mut self, expr: &Expr<'t>) -> Option<SpotId> {
        let sliced = expr.sliced_whole();
        let (owner, method) = match &expr.form {
            ExprForm::Method(owner, name, none)
                if none.is_empty()
                    && matches!(standard::method(name), Some(Method::Length | Method::Whole)) =>
            {
                (&**owner, *name)
            }
            _ => (sliced?, "len"),
        };
        let is_number = method == "len" && matches!(expr.form, ExprForm::Method(..));
        owner.root_variable()?;
        // Two slices of one value need not agree unless it is a standard one, so only the match's own is linked.
        if !is_number && (self.stage != Stage::Scrutinee || !self.is_known_collection(owner)) {
            return None;
        }
        let length = self.length_term(owner, method).filter(|length| length.shortfall == 0)?;
        let spot = self.unseen_scrutinee(expr);
        if is_number {
            self.model.spots[spot].equals = Some(length);
            self.inspect(expr);
        } else {
            self.model.spots.link(spot, Step::Length, length.spot);
            self.inspect(expr);
        }
        Some(spot)
    }

    fn is_known_collection(&mut self, owner: &Expr<'t>) -> bool {
        self.unrecorded_place(owner).is_some_and(|spot| {
            let content = self.model.content(spot);
            matches!(self.model.spots[content].ty.peeled(), Type::Sequence(..))
                || self.model.spots[content].ty.name() == "str"
        })
    }

    /// The type of the expression itself, with the references that its spot does not count.
    pub(super) fn spelled_type(&self, expr: &Expr, spot: SpotId) -> Type {
        let part = |index: usize| self.model.spots.find(spot, &Step::Field(index.to_string()));
        match (&expr.form, &self.model.spots[spot].ty) {
            (ExprForm::Tuple(parts), _) => Type::Tuple(
                parts
                    .iter()
                    .enumerate()
                    .map(|(index, expr)| {
                        part(index).map(|spot| self.spelled_type(expr, spot)).unwrap_or_default()
                    })
                    .collect(),
            ),
            (ExprForm::Borrow(inner), _) => Type::Shared(Rc::new(self.spelled_type(inner, spot))),
            (ExprForm::BorrowMut(inner), _) => Type::Mutable(Rc::new(self.spelled_type(inner, spot))),
            (ExprForm::Star(_), _) if self.may_be_opened(spot) => Type::Unknown,
            (ExprForm::Star(_), Type::Shared(target) | Type::Mutable(target)) => (**target).clone(),
            (_, ty) => ty.clone(),
        }
    }

    /// Whether the spot is a pointer that a `*` may have gone through, as it has if a binding added no reference.
    fn may_be_opened(&self, spot: SpotId) -> bool {
        let is_pointee = |spot: &SpotId| matches!(self.model.spots.parent(*spot), Some((_, Step::Deref)));
        let outermost = self.model.spots.lineage(spot).find(|spot| !is_pointee(spot)).unwrap_or(spot);
        self.model.spots[spot].ty.unwrap().is_some()
            && self.model.spots[spot].stars.max(self.model.spots[outermost].stars) > 0
    }

    /// Keeps an outer pattern from binding `*pointer` with the type of the pointer.
    pub(super) fn note_opened(&mut self, expr: &Expr, spot: SpotId) {
        match &expr.form {
            _ if self.stage != Stage::Outer => {}
            ExprForm::Tuple(parts) => {
                let before = self.variables.opened.len();
                for (index, part) in parts.iter().enumerate() {
                    if let Some(part_spot) = self.model.spots.find(spot, &Step::Field(index.to_string())) {
                        self.note_opened(part, part_spot);
                    }
                }
                if self.variables.opened.len() > before {
                    self.variables.opened.push(spot);
                }
            }
            ExprForm::Borrow(inner) | ExprForm::BorrowMut(inner) => self.note_opened(inner, spot),
            ExprForm::Star(_) if self.may_be_opened(spot) => self.variables.opened.push(spot),
            _ => {}
        }
    }

    /// Whether the scrutinee is a value behind a reference, as `*e` and `e.kind` are when `e` is one.
    pub(super) fn is_borrowed_place(&self, scrutinee: &Expr) -> bool {
        let is_reference = |ty: &Type| matches!(ty, Type::Shared(_) | Type::Mutable(_));
        let ty = self.spelled_type(scrutinee, self.model.scrutinee);
        matches!(scrutinee.form, ExprForm::Star(_) | ExprForm::Field(..))
            && !is_reference(&ty)
            && self
                .model
                .spots
                .lineage(self.model.scrutinee)
                .any(|spot| is_reference(&self.model.spots[spot].ty))
    }

    pub(super) fn tell_type(&mut self, expr: &Expr, spot: SpotId, ty: &Type) {
        if let (ExprForm::Tuple(parts), Type::Tuple(types)) = (&expr.form, ty) {
            for (index, (part, ty)) in parts.iter().zip(types.iter()).enumerate() {
                if let Some(part_spot) = self.model.spots.find(spot, &Step::Field(index.to_string())) {
                    self.tell_type(part, part_spot, ty);
                }
            }
        }
        let known = &self.model.spots[spot].ty;
        if !ty.is_unknown() && (known.name() != ty.name() || known.as_named().is_none()) {
            // The type of `&*x` does not say whether `x` is a `&mut`, so it is taken to be.
            let is_own_type =
                !matches!(expr.form, ExprForm::Borrow(_) | ExprForm::BorrowMut(_) | ExprForm::Star(_));
            self.model.spots[spot].ty =
                if is_own_type { ty.clone() } else { Type::Mutable(Rc::new(ty.peeled().clone())) };
        }
    }
}
