//! Tests against a unit variant or its discriminant, and the `is_ascii_*` family.

use super::state::Desugarer;
use crate::model::{Class, Origin, Term};
use crate::syntax::{Comparison, Expr, ExprForm, Path, Start};
use crate::tokens::text;
use crate::types::{Case, IntegerType, Type, case, standard};
use pmatch_checker::Cond;

impl<'t> Desugarer<'_, '_, 't> {
    /// The path, if the expression seems to be a variant or a reference to one.
    fn variant<'e>(&self, expr: &'e Expr<'t>) -> Option<&'e Path<'t>> {
        let path = match &expr.form {
            ExprForm::Borrow(inner) => return self.variant(inner),
            ExprForm::Path(path) if path.start != Start::Type && path.generic_arguments().is_empty() => path,
            _ => return None,
        };
        let (known, name) = (self.model.known, path.last());
        let seems_so = match path.parent() {
            _ if case(path.name()) == Case::Lower => false,
            Some(owner) if case(path.name()) == Case::Screaming => {
                known.shape_of_path(&owner.key(), name).is_some_and(|it| it.position(path.name()).is_some())
                    || known.hints.sibling_variants(path, known.self_type.name()).is_some()
            }
            Some(owner) => case(owner.name()) != Case::Lower,
            None => {
                self.variables.find(name).is_none_or(|variable| !variable.is_declared())
                    && case(path.name()) == Case::Camel
                    && (standard::owner_of(path.name()).is_some()
                        || !known.hints.variant_owners(name).is_empty())
            }
        };
        seems_so.then_some(path)
    }

    /// Whether it is a variant, or one that is cast to an integer.
    pub(super) fn is_variant(&self, expr: &Expr<'t>) -> bool {
        match &expr.form {
            ExprForm::Cast(inner, [ty]) => {
                IntegerType::named(ty.name()).is_some() && self.variant(inner).is_some()
            }
            _ => self.variant(expr).is_some(),
        }
    }

    /// A comparison of which one side [is a variant](Self::is_variant).
    pub(super) fn compare_with_variant(
        &mut self,
        left: &Expr<'t>,
        comparison: Comparison,
        right: &Expr<'t>,
    ) -> Option<Cond> {
        if !self.is_variant(right) {
            return self.compare_with_variant(right, comparison.mirrored(), left);
        }
        let term = self.term(left)?;
        let Some(path) = self.variant(right) else { return self.compare_with_cast(term, comparison, right) };
        let test = self.compare_term(term, comparison, right)?;
        let is_plain = term.doubted == Cond::FALSE && self.are_names_as_at_the_match();
        let exact = match comparison {
            Comparison::Equal if is_plain => self.model.equals_variant(term.spot, path, test),
            Comparison::NotEqual if is_plain => {
                self.model.equals_variant(term.spot, path, !test).map(|it| !it)
            }
            _ => None,
        };
        if exact.is_some() && !path.segments[0].is_word("Self") && path.segments.len() <= 2 {
            self.use_name(path.segments[0]);
        }
        exact.or(Some(test))
    }

    /// A discriminant that cannot be seen is still one number wherever it is written.
    fn compare_with_cast(&mut self, term: Term, comparison: Comparison, cast: &Expr<'t>) -> Option<Cond> {
        if let Some(value) = self.constant(cast) {
            return self.compare_with_literal(term, comparison, &value);
        }
        let ExprForm::Cast(_, ty) = cast.form else { return None };
        (term.shortfall == 0 && self.names_items(cast)).then_some(())?;
        let name = text(cast.bare_tokens());
        let new = || (self.model.spots.root(Origin::Expression(cast.tokens), Type::parse(ty)), 0);
        let (constant, _) = *self.variables.items.entry(name.clone()).or_insert_with(new);
        self.model.spots[constant].name = Some(name);
        self.keep_order(term.spot, cast.tokens);
        let test = self.model.compare(term.spot, comparison, constant)?;
        let is_computed = self.model.spots.is_computed(term.spot);
        let overloaded =
            if is_computed { self.model.not_in_class(term.spot, Class::Integer) } else { Cond::FALSE };
        let doubted = self.model.problem.any(&[term.doubted, overloaded]);
        Some(self.model.unless(doubted, test))
    }

    pub(super) fn is_ascii(&mut self, owner: &Expr<'t>, name: &'t str, ranges: &[(u8, u8)]) -> Option<Cond> {
        let term = self.term(owner).filter(|term| term.doubted == Cond::FALSE)?;
        // The audit cannot reach such a value, to confirm that the method is the standard one.
        (!self.model.spots.is_computed(term.spot)).then_some(())?;
        self.model.spots[term.spot].methods.push(name);
        let code = format!("{}.{name}()", text(owner.tokens));
        Some(self.model.is_ascii(term.spot, (name, ranges), code, self.mode.is_pure))
    }
}
