//! The values of literals and constant expressions.

use super::state::{Desugarer, Stage};
use crate::hints::{Leaf, evaluate};
use crate::model::SpotId;
use crate::syntax::{Expr, ExprForm, Operator, Path};
use crate::tokens::{Token, each_token};
use crate::types::{IntegerType, Value, is_primitive};
use pmatch_checker::Int;

/// The paths in a constant expression.
fn paths<'e, 't>(expr: &'e Expr<'t>) -> Vec<&'e Path<'t>> {
    match &expr.form {
        ExprForm::Path(path) => vec![path],
        _ => expr.operands().into_iter().flat_map(paths).collect(),
    }
}

/// As `(1 << 31) >> 31` does, which is 1 or -1 by its type.
fn shifts_back_lost_bits(expr: &Expr) -> bool {
    matches!(&expr.form, ExprForm::Arithmetic(left, Operator::ShiftRight | Operator::Divide | Operator::Remainder, _) if left.may_have_lost_bits())
        || expr.operands().into_iter().any(shifts_back_lost_bits)
}

impl<'t> Desugarer<'_, '_, 't> {
    pub(super) fn constant(&mut self, expr: &Expr<'t>) -> Option<Value> {
        self.literal(expr).or_else(|| self.named_constant(expr))
    }

    /// A constant that a computed value is tested against, as in `match x & MASK { FLAG => .. }`.
    pub(super) fn constant_beside(&mut self, spot: SpotId, tokens: &'t [Token]) -> Option<Value> {
        self.model.spots.is_computed(spot).then(|| self.named_constant(&Expr::parse(tokens)))?
    }

    pub(super) fn literal(&mut self, expr: &Expr<'t>) -> Option<Value> {
        self.findings.is_unsure |= expr.may_have_lost_bits();
        expr.value().filter(|_| self.names_only_primitives(expr.tokens)).cloned()
    }

    /// Whether the `u8` of each `u8::MAX` seems to be the primitive type. The audit confirms it.
    pub(super) fn names_only_primitives(&mut self, tokens: &'t [Token]) -> bool {
        let (hints, mut are_primitive) = (self.model.known.hints, true);
        each_token(
            if tokens.len() > 1 || tokens.iter().any(Token::is_group) { tokens } else { &[] },
            |tokens, index| {
                let name = &tokens[index];
                if is_primitive(name.name()) && !(index > 0 && tokens[index - 1].is_punct(':')) {
                    let is_own = hints.is_defined(name.name(), name.span());
                    self.assumptions.primitives.extend((!is_own).then_some(name));
                    are_primitive &= !is_own;
                }
            },
        );
        are_primitive
    }

    /// An expression whose names the file defines or a lookup has found. Only the audit can tell that they mean those.
    fn named_constant(&mut self, expr: &Expr<'t>) -> Option<Value> {
        let (known, leaves) = (self.model.known, |path: &Path, leaf: Leaf| self.value_of(path, leaf));
        let constant = evaluate(expr, &leaves)
            .filter(|_| expr.value().is_none() && !shifts_back_lost_bits(expr) && self.names_items(expr))?;
        self.findings.is_unsure |= constant.may_lose_bits
            || paths(expr).iter().any(|path| known.hints.may_be_redefined(path.segments[0]));
        self.assumptions.constant_values.push((expr.tokens, constant));
        Some(Value::Integer(constant.number, constant.ty))
    }

    fn value_of(&self, path: &Path, leaf: Leaf) -> Option<(Int, IntegerType)> {
        let known = self.model.known;
        let published = || known.value_of(path, leaf).filter(|_| self.are_names_as_at_the_match());
        known.hints.value_of(path, leaf).or_else(published)
    }

    /// Whether each of its names has a value that can be seen.
    pub(super) fn has_values(&self, expr: &Expr<'t>) -> bool {
        paths(expr).iter().all(|path| self.value_of(path, Leaf::Cast).is_some())
    }

    /// Lookups and audits stand at the match, where an item of a block may hide what a fact has named.
    pub(super) fn are_names_as_at_the_match(&self) -> bool {
        self.stage != Stage::Outer || self.tracks.step >= self.model.known.last_items
    }

    /// Whether no path starts with a variable or a generic parameter. No macro may then define those names anew.
    pub(super) fn names_items(&mut self, expr: &Expr<'t>) -> bool {
        let (known, paths) = (self.model.known, paths(expr));
        let is_item = |path: &&Path| {
            let first = path.segments[0];
            let is_variable = self.variables.find(first).is_some_and(|variable| variable.is_declared());
            let is_generic =
                known.hints.is_generic(first) || known.generics.iter().any(|it| it == first.name());
            !(is_generic || (is_variable && path.is_bare()))
        };
        if !paths.iter().all(is_item) || !self.names_only_primitives(expr.tokens) {
            return false;
        }
        let firsts = paths.iter().filter(|path| std::ptr::eq(path.segments[0], &path.tokens[0]));
        for first in firsts.map(|path| path.segments[0]) {
            if !matches!(first.name(), "Self" | "self" | "super" | "crate" | "$crate") {
                self.use_name(first);
            }
        }
        true
    }
}
