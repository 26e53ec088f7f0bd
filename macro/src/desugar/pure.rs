//! Calls that `#[pure]` promises to give one result.

use super::state::Desugarer;
use super::tracks::Read;
use crate::flow::{Touch, Usage, Use, touches_in};
use crate::lookup::spelled_with;
use crate::model::SpotId;
use crate::syntax::{Expr, ExprForm, mentioned_names, possible_variables};
use crate::tokens::Token;
use crate::types::{Case, Type, case};

/// The bare names that the code surely takes as values from outside, and does not call.
fn values<'t>(expr: &Expr<'t>) -> Vec<&'t Token> {
    let mut operands = expr.operands();
    match &expr.form {
        ExprForm::Path(path) if path.is_bare() => return vec![path.last()],
        ExprForm::Call(callee, _) if matches!(callee.form, ExprForm::Path(_)) => drop(operands.remove(0)),
        _ => {}
    }
    let mut names: Vec<&Token> = operands.into_iter().flat_map(values).collect();
    let bound = match &expr.form {
        ExprForm::Closure(parameters, _) => {
            parameters.iter().flat_map(|(it, _)| possible_variables(it)).collect()
        }
        _ => expr.possible_names(),
    };
    names.retain(|name| bound.iter().all(|it| it.name() != name.name()));
    names
}

impl<'t> Desugarer<'_, '_, 't> {
    /// Code with the same text, whose variables mean the same spots, is one term.
    pub(super) fn pure_term(&mut self, expr: &Expr<'t>) -> Option<SpotId> {
        let writes = |touch: &Touch| matches!(touch, Touch::Use(Use { usage: Usage::Write, .. }));
        if touches_in(expr, None, self.model.known.hints).iter().any(writes) {
            return None;
        }
        let (names, values) = (possible_variables(expr.tokens), values(expr));
        let meanings: Vec<SpotId> = names.iter().map(|name| self.argument(name, &values)).collect();
        let mut key = spelled_with(expr.tokens, &|token| {
            names
                .iter()
                .position(|name| std::ptr::eq(*name, token))
                .map(|index| format!("{:?}", meanings[index]))
        });
        // A format string can mention variables too. One that was declared out of sight lasts until any code runs.
        for captured in &mentioned_names(expr.tokens)[names.len()..] {
            let declared =
                self.variables.scope.iter().rfind(|it| it.name.name() == captured).map(|it| it.name);
            key += &match declared {
                Some(name) => format!(" {:?}", self.argument(name, &[])),
                None if captured.starts_with(char::is_alphabetic) => format!(" {}", self.tracks.epoch),
                None => String::new(),
            };
        }
        let origin = self.origin_of_call(expr);
        Some(
            *self
                .variables
                .pure_terms
                .entry(key)
                .or_insert_with(|| self.model.spots.root(origin, Type::Unknown)),
        )
    }

    /// A variable is read, so that it is linked to its other reads. What may be a function or a type cannot be
    /// watched, so nothing is hoped of it.
    fn argument(&mut self, name: &'t Token, values: &[&Token]) -> SpotId {
        let is_value = values.iter().any(|value| std::ptr::eq(*value, name));
        let is_declared = self.variables.find(name).is_some_and(|it| it.is_declared());
        if is_declared
            || (is_value && case(name.name()) == Case::Lower && !self.model.known.hints.is_item(name))
        {
            return self.variable(Read::whole(name));
        }
        let variable = self.find_or_add(name);
        self.tracks.all[variable.track].is_unwatched = true;
        variable.spot
    }
}
