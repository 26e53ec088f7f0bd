//! The pieces of code that a test runs. Each gives a value, so it can be passed through a function unharmed.

use super::arms::Match;
use super::tree::{Expr, ExprForm, Form, Function, Pattern};
use crate::tokens::Token;

impl<'t> Expr<'t> {
    /// For a condition: each operand of its `&&`, `||` and `!`, and what its `let`s compute.
    pub fn condition_pieces(&self) -> Vec<&'t [Token]> {
        match &self.form {
            ExprForm::And(_) | ExprForm::Or(_) | ExprForm::Not(_) => {
                self.operands().into_iter().flat_map(Expr::condition_pieces).collect()
            }
            ExprForm::Let(_, value) => value.value_pieces().into_iter().map(Expr::bare_tokens).collect(),
            _ => vec![self.bare_tokens()],
        }
    }

    /// For what a pattern is matched against: the largest parts that are no places. A macro is among them, though
    /// it may expand to a place.
    pub fn value_pieces(&self) -> Vec<&Expr<'t>> {
        use ExprForm::*;
        match &self.form {
            Path(_) | Value(_) => Vec::new(),
            Field(..) | Index(..) | Star(_) | Borrow(_) | BorrowMut(_) | Tuple(_) | Range(..) => {
                self.operands().into_iter().flat_map(Expr::value_pieces).collect()
            }
            _ => vec![self],
        }
    }
}

impl<'t> Function<'t> {
    /// Visits the function, or the arguments of the methods.
    pub fn each_expression(&self, visit: &mut dyn FnMut(&Expr<'t>)) {
        match self {
            Function::Expression(function) => visit(function),
            Function::Methods(methods) => {
                for group in methods.iter().filter(|token| token.is_group()) {
                    let unread = || vec![Expr { tokens: group.inside(), form: ExprForm::Unread }];
                    Expr::list(group.inside()).unwrap_or_else(unread).iter().for_each(&mut *visit);
                }
            }
            Function::Synonym(..) => {}
        }
    }
}

impl<'t> Pattern<'t> {
    pub fn each_expression(&self, visit: &mut dyn FnMut(&Expr<'t>)) {
        self.each(&mut |pattern| match &pattern.form {
            Form::Guarded(_, guard) => visit(guard),
            Form::View(view, _) => view.function.each_expression(visit),
            _ => {}
        });
    }
}

impl<'t> Match<'t> {
    /// Those of the scrutinee, the guards and the views. The code of a view stands for its call.
    pub fn pieces(&self) -> Vec<&'t [Token]> {
        let mut pieces: Vec<&[Token]> =
            self.scrutinee.value_pieces().into_iter().map(Expr::bare_tokens).collect();
        for arm in &self.arms {
            arm.pattern.each(&mut |pattern| match &pattern.form {
                Form::Guarded(_, guard) => pieces.extend(guard.condition_pieces()),
                Form::View(view, _) => {
                    pieces.extend(Some(view.function.code()).filter(|code| !code.is_empty()))
                }
                _ => {}
            });
            pieces.extend(arm.guard.iter().flat_map(Expr::condition_pieces));
        }
        pieces
    }
}
