//! The constants and enums that a match's expressions name, and whose answers could tell something.

use crate::flow::{Context, Heads, Step};
use crate::syntax::{Comparison, Expr, ExprForm, Form, Match, Path, Pattern};
use crate::tokens::Token;
use crate::types::{Case, Style, Value, case};
use pmatch_checker::Int;

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    /// A constant that the scrutinee is computed with, or is matched against.
    Deciding,
    Constant,
    /// It is cast, or is a side of `==` or `!=`.
    Variant,
}

pub struct Operand<'t> {
    pub path: Path<'t>,
    pub role: Role,
    /// Those of its arm.
    pub attributes: &'t [Token],
}

#[derive(Default)]
struct Finder<'t> {
    found: Vec<Operand<'t>>,
    attributes: &'t [Token],
    has_arithmetic: bool,
}

/// In order of their use to the proof.
pub fn operands<'t>(syntax: &Match<'t>, context: &Context<'t>) -> Vec<Operand<'t>> {
    let mut finder = Finder::default();
    finder.arms(syntax, Role::Deciding);
    for step in &context.steps {
        match step {
            Step::Let(_, _, Some(value)) | Step::Each(_, value) => finder.expr(value, false, Role::Constant),
            Step::Test(Heads::Conditions(all), _) => {
                all.iter().for_each(|condition| finder.expr(condition, false, Role::Constant))
            }
            Step::Test(Heads::Arms(outer), _) => finder.arms(outer, Role::Constant),
            _ => {}
        }
    }
    for arm in syntax.arms.iter().filter(|arm| arm.attributes.is_empty()) {
        finder.pattern(&arm.pattern);
    }
    finder.found
}

/// Whether the arms test numbers, and plainly leave most of them out.
pub fn has_only_small_numbers(syntax: &Match) -> bool {
    let any = |wanted: &dyn Fn(&Pattern) -> bool| syntax.arms.iter().any(|arm| arm.pattern.contains(wanted));
    let is_wide = |pattern: &Pattern| match &pattern.form {
        Form::Range(range) => !matches!(range.high, Some(Value::Integer(high, _)) if high < Int::from(127)),
        form => matches!(form, Form::Opaque),
    };
    any(&|pattern| matches!(pattern.form, Form::Value(Value::Integer(..)) | Form::Range(_)))
        && !any(&is_wide)
        && !syntax.has_catch_all()
}

fn is_arithmetic(expr: &Expr) -> bool {
    match &expr.form {
        ExprForm::Method(_, name, _) => matches!(*name, "rem_euclid" | "min" | "max" | "clamp"),
        form => matches!(form, ExprForm::Arithmetic(..) | ExprForm::Cast(..)),
    }
}

impl<'t> Finder<'t> {
    fn add(&mut self, path: &Path<'t>, role: Role) {
        self.found.push(Operand { path: path.clone(), role, attributes: self.attributes });
    }

    fn arms(&mut self, syntax: &Match<'t>, role: Role) {
        self.expr(&syntax.scrutinee, false, role);
        for arm in &syntax.arms {
            self.attributes = arm.attributes;
            arm.each_expression(&mut |code| self.expr(code, false, Role::Constant));
        }
        self.attributes = &[];
    }

    /// `is_number` says that the value of a constant here would count.
    fn expr(&mut self, expr: &Expr<'t>, is_number: bool, role: Role) {
        let operands = expr.operands();
        match &expr.form {
            ExprForm::Path(path) if is_number && case(path.name()) != Case::Lower => self.add(path, role),
            // Its parameters, and the attributes of a field, may change what a name in it is.
            ExprForm::Closure(..) | ExprForm::Struct(..) | ExprForm::Array(_) | ExprForm::Call(..) => return,
            ExprForm::Other(_) if !expr.bare_tokens().first().is_some_and(|it| it.is_punct('-')) => return,
            ExprForm::Cast(..) | ExprForm::Compare(_, Comparison::Equal | Comparison::NotEqual, _) => {
                for operand in &operands {
                    let inner = if let ExprForm::Borrow(inner) = &operand.form { inner } else { *operand };
                    if let ExprForm::Path(path) = &inner.form {
                        self.add(path, Role::Variant);
                    }
                }
            }
            _ => {}
        }
        self.has_arithmetic |= is_arithmetic(expr);
        let is_number = match expr.form {
            ExprForm::Compare(..) => operands.iter().any(|operand| is_arithmetic(operand)),
            ExprForm::Not(_) | ExprForm::Other(_) => is_number,
            _ => is_arithmetic(expr) || matches!(expr.form, ExprForm::Range(..)),
        };
        operands.into_iter().for_each(|operand| self.expr(operand, is_number, role));
    }

    fn pattern(&mut self, pattern: &Pattern<'t>) {
        match &pattern.form {
            _ if !self.has_arithmetic => {}
            Form::Constructor(it) if it.style == Style::Unit && case(it.path.name()) == Case::Screaming => {
                self.add(&it.path, Role::Constant)
            }
            Form::Constructor(_) => {}
            _ => pattern.children().into_iter().for_each(|child| self.pattern(child)),
        }
    }
}
