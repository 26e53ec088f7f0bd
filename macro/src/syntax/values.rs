//! The expressions whose values can be followed: computations, constructors, tests and branches.

use super::arms::{Arm, Match};
use super::path::Path;
use super::statement::{StatementForm, statements};
use super::tree::{BindingMode, BlockKind, Expr, ExprForm, Form, Operator, Pattern};
use crate::tokens::{Token, any_token};
use crate::types::standard::{self, Macro, Method};
use crate::types::{Case, FloatType, IntegerType, Style, Value, case};

/// What an expression works out from its operands, if they are integers.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Computation {
    Operator(Operator),
    Not,
    Min,
    Max,
    Clamp,
    Signum,
    RemEuclid,
    Cast,
    From,
}

#[derive(Clone, Copy)]
pub enum Exit<'t> {
    Jump,
    Panic(&'t Token),
}

impl<'t> Exit<'t> {
    pub fn of_block(braces: &'t Token) -> Option<Exit<'t>> {
        let mut all = statements(braces);
        let StatementForm::Expr(last) = all.pop().filter(|last| !last.has_attributes)?.form else {
            return None;
        };
        // An earlier statement could define a macro of that name.
        last.exit().filter(|exit| matches!(exit, Exit::Jump) || all.is_empty())
    }
}

/// What seems to be a variant or a struct, with the value of each field by its key.
pub struct Construction<'e, 't> {
    pub path: &'e Path<'t>,
    pub style: Style,
    pub fields: Vec<(String, &'e Expr<'t>)>,
}

impl<'t> Expr<'t> {
    pub fn computation(&self) -> Option<(Computation, Vec<&Expr<'t>>)> {
        // No standard operator takes a `&mut`, and one of the user's own may write through it.
        self.operation()
            .filter(|(_, operands)| operands.iter().all(|it| !matches!(it.form, ExprForm::BorrowMut(_))))
    }

    fn operation(&self) -> Option<(Computation, Vec<&Expr<'t>>)> {
        let computation = match &self.form {
            ExprForm::Arithmetic(_, Operator::Multiply, _) => return None,
            ExprForm::Arithmetic(_, operator, _) => Computation::Operator(*operator),
            ExprForm::Not(inner) if !inner.is_test() => Computation::Not,
            ExprForm::Cast(_, ty)
                if Path::parse(ty)
                    .is_some_and(|ty| FloatType::named(ty.name()).is_none() && ty.name() != "_") =>
            {
                Computation::Cast
            }
            ExprForm::Call(_, arguments) if arguments.len() == 1 && self.target().is_some() => {
                return Some((Computation::From, vec![&arguments[0]]));
            }
            ExprForm::Method(_, name, arguments) => match (standard::method(name)?, arguments.len()) {
                (Method::Min, 1) => Computation::Min,
                (Method::Max, 1) => Computation::Max,
                (Method::Clamp, 2) => Computation::Clamp,
                (Method::Signum, 0) => Computation::Signum,
                (Method::RemEuclid, 1) => Computation::RemEuclid,
                _ => return None,
            },
            _ => return None,
        };
        Some((computation, self.operands()))
    }

    /// The `u8` of `x as u8` or `u8::from(x)`.
    pub fn target(&self) -> Option<&'t [Token]> {
        match &self.form {
            ExprForm::Cast(_, ty) => Some(ty),
            ExprForm::Call(function, _) => match function.bare_tokens() {
                tokens @ [ty, colon, _, name] if colon.is_punct(':') && name.is_word("from") => {
                    (IntegerType::named(ty.name()).is_some() || ty.is_word("char")).then(|| &tokens[..1])
                }
                _ => None,
            },
            _ => None,
        }
    }

    /// Whether it may be a place, as what a macro expands to may.
    pub fn is_place(&self) -> bool {
        matches!(
            self.form,
            ExprForm::Path(_)
                | ExprForm::Field(..)
                | ExprForm::Index(..)
                | ExprForm::Star(_)
                | ExprForm::Macro(..)
        )
    }

    /// Whether it is a condition that the checker may understand.
    pub fn is_test(&self) -> bool {
        match &self.form {
            ExprForm::Compare(..) | ExprForm::And(_) | ExprForm::Or(_) | ExprForm::Matches(..) => true,
            ExprForm::Not(inner) => inner.is_test(),
            ExprForm::Method(_, name, _) => standard::method(name).is_some_and(Method::is_test),
            _ => false,
        }
    }

    pub fn construction(&self) -> Option<Construction<'_, 't>> {
        let (path, style, fields) = match &self.form {
            ExprForm::Path(path) => (path, Style::Unit, Vec::new()),
            ExprForm::Call(function, arguments) if !arguments.iter().any(Expr::has_attributes) => {
                let ExprForm::Path(path) = &function.form else { return None };
                (
                    path,
                    Style::Tuple,
                    arguments.iter().enumerate().map(|(at, it)| (at.to_string(), it)).collect(),
                )
            }
            ExprForm::Struct(path, fields) => (
                path,
                Style::Struct,
                fields.iter().filter_map(|(key, it)| Some((key.clone()?, it))).collect(),
            ),
            _ => return None,
        };
        (case(path.name()) == Case::Camel).then_some(Construction { path, style, fields })
    }

    /// Whether a `let` of it makes another name for something that facts may be about.
    pub fn is_alias(&self) -> bool {
        match &self.form {
            ExprForm::Tuple(parts) => !parts.is_empty() && parts.iter().all(Expr::is_alias),
            ExprForm::Arithmetic(source, operator, constant) => {
                operator.is_understood()
                    && source.is_alias()
                    && matches!(constant.value(), Some(Value::Integer(..)))
            }
            ExprForm::BorrowMut(_) => false,
            _ => self.root_variable().is_some() && self.construction().is_none(),
        }
    }

    /// Whether a `let` of it says more than that there is a new variable.
    pub fn tells_its_value(&self) -> bool {
        match &self.form {
            ExprForm::Value(_) => true,
            ExprForm::Tuple(parts) => parts.iter().any(Expr::tells_its_value),
            ExprForm::Method(_, name, _) if standard::method(name) == Some(Method::Length) => self.is_calm(),
            ExprForm::Block(..) | ExprForm::If(..) | ExprForm::Match(_) => {
                self.outcomes().is_some_and(|all| all.iter().any(Expr::tells_its_value)) || self.is_calm()
            }
            _ if self.is_test() => self.is_calm(),
            _ => self.computation().is_some() || self.construction().is_some(),
        }
    }

    /// The same for the pattern of a `for` over it.
    pub fn tells_its_items(&self) -> bool {
        match &self.form {
            // One with no end may wrap around, and one with no start has only methods of the user's own.
            ExprForm::Range(low, high, _) => low.is_some() && high.is_some(),
            ExprForm::Method(owner, name, _) => match standard::method(name) {
                Some(Method::Selects | Method::Pairs(_)) => owner.tells_its_items(),
                method => method == Some(Method::Pieces),
            },
            _ => false,
        }
    }

    /// Whether it runs no code but operators and methods that the checker knows, and so may be read as a guard is.
    pub fn is_calm(&self) -> bool {
        let are_calm = |parts: Vec<&Expr>| parts.into_iter().all(Expr::is_calm);
        match &self.form {
            ExprForm::Value(_) | ExprForm::Path(_) => true,
            ExprForm::Field(..) | ExprForm::Star(_) | ExprForm::Borrow(_) => self.root_variable().is_some(),
            ExprForm::Tuple(_) | ExprForm::Range(..) => are_calm(self.operands()),
            ExprForm::Block(BlockKind::Plain, braces) => is_calm_block(braces),
            ExprForm::If(branches, Some(last)) => {
                branches.iter().all(|(test, braces)| test.is_calm() && is_calm_branch(braces))
                    && is_calm_branch(last)
            }
            ExprForm::Match(tokens) => {
                Match::parse(tokens).is_ok_and(|it| it.scrutinee.is_calm() && it.arms.iter().all(is_calm_arm))
            }
            ExprForm::Matches(_, value, pattern) => value.is_calm() && pattern.is_native(),
            ExprForm::Method(_, name, _) if standard::method(name) == Some(Method::Length) => {
                are_calm(self.operands())
            }
            _ if self.is_test() => are_calm(self.operands()),
            // What looks like a constructor may be a function.
            _ => self.computation().is_some_and(|(_, operands)| are_calm(operands)),
        }
    }

    /// The jump or the macro such as `panic!` by which it seems to leave.
    pub fn exit(&self) -> Option<Exit<'t>> {
        match &self.form {
            ExprForm::Jump(_) => Some(Exit::Jump),
            ExprForm::Macro(path, _)
                if path.is_bare() && standard::macro_named(path.name()) == Some(Macro::Panics) =>
            {
                Some(Exit::Panic(path.last()))
            }
            ExprForm::Block(BlockKind::Plain, braces) => Exit::of_block(braces),
            _ => None,
        }
    }

    /// Whether a calm expression calls anything, which may then be the user's own method.
    pub fn has_calls(&self) -> bool {
        any_token(self.tokens, |tokens, index| {
            index > 0
                && tokens[index].is_group()
                && (tokens[index - 1].is_name() || tokens[index - 1].is_punct('!'))
        })
    }

    /// The expressions that a block, an `if` or a `match` can end with. A branch that ends with none is left out:
    /// either it leaves, or all have the value `()`.
    pub fn outcomes(&self) -> Option<Vec<Expr<'t>>> {
        let mut all = Vec::new();
        match &self.form {
            ExprForm::Block(BlockKind::Plain, braces) => all.extend(last_of(braces)?),
            ExprForm::If(branches, Some(last)) => {
                for braces in branches.iter().map(|(_, braces)| braces).chain([last]) {
                    all.extend(last_of(braces)?);
                }
            }
            ExprForm::Match(tokens) => {
                let syntax = Match::parse(tokens)
                    .ok()
                    .filter(|it| it.arms.iter().all(|arm| arm.attributes.is_empty()))?;
                all.extend(syntax.arms.iter().filter_map(|arm| arm.body).map(Expr::parse))
            }
            _ => return None,
        }
        all.retain(|outcome| !matches!(outcome.form, ExprForm::Jump(_)));
        Some(
            all.into_iter().flat_map(|outcome| outcome.outcomes().unwrap_or_else(|| vec![outcome])).collect(),
        )
    }
}

impl Pattern<'_> {
    /// Whether it has a `usize::MAX` or the like, past which rustc allows for more values.
    pub fn ends_a_pointer_sized_range(&self) -> bool {
        let is_pointer_sized =
            |tokens: &[Token], at: usize| matches!(tokens[at].word(), Some("usize" | "isize"));
        self.contains(&|part| {
            matches!(part.form, Form::Range(_) | Form::Value(_))
                && part.tokens.len() > 3
                && any_token(part.tokens, |tokens, at| {
                    is_pointer_sized(tokens, at)
                        && !(tokens[at].is_word("usize")
                            && tokens.get(at + 3).is_some_and(|it| it.is_word("MIN")))
                })
        })
    }
}

fn is_calm_branch(braces: &Token) -> bool {
    Exit::of_block(braces).is_some() || is_calm_block(braces)
}

/// A name that is not standard may be a synonym's, which runs code.
fn is_calm_arm(arm: &Arm) -> bool {
    let is_unknown = |part: &Pattern| match &part.form {
        Form::Constructor(it) => !it.path.is_bare() || standard::owner_of(it.path.name()).is_none(),
        Form::Binding(binding, _) => binding.mode != BindingMode::Default,
        form => matches!(form, Form::Opaque | Form::Slice(_)),
    };
    arm.attributes.is_empty()
        && arm.pattern.is_native()
        && !arm.pattern.contains(&is_unknown)
        && arm.guard.as_ref().is_none_or(|guard| {
            guard.is_calm() && !arm.pattern.contains(&|it| matches!(it.form, Form::Or(_)))
        })
        && arm.body.map(Expr::parse).is_some_and(|body| body.exit().is_some() || body.is_calm())
}

/// Plain `let`s of calm values, and then one more.
fn is_calm_block(braces: &Token) -> bool {
    let all = statements(braces);
    let is_calm = |index: usize| match &all[index].form {
        _ if all[index].has_attributes => false,
        StatementForm::Let { pattern, value: Some(value), otherwise: None, .. } => {
            index + 1 < all.len()
                && value.is_calm()
                && !any_token(pattern, |tokens, at| tokens[at].is_word("mut") || tokens[at].is_punct('#'))
        }
        StatementForm::Expr(value) => index + 1 == all.len() && !all[index].is_dropped() && value.is_calm(),
        _ => false,
    };
    !all.is_empty() && (0..all.len()).all(is_calm)
}

/// The expression that gives a block its value, if it has one. Nothing if that, or what its names mean, is in doubt.
fn last_of(braces: &Token) -> Option<Option<Expr<'_>>> {
    let mut all = statements(braces);
    let Some(last) = all.pop() else { return Some(None) };
    let may_define = all.iter().any(|statement| match &statement.form {
        StatementForm::Expr(Expr { form: ExprForm::Macro(path, _), .. }) => {
            standard::macro_named(path.name()).is_none()
        }
        form => matches!(form, StatementForm::Item(_) | StatementForm::Unread),
    });
    let is_plain = !any_token(last.tokens, |tokens, index| {
        tokens[index].is_name()
            && (case(tokens[index].name()) != Case::Lower
                || (index > 0 && tokens[index - 1].is_word("as"))
                || tokens.get(index + 1).is_some_and(|next| next.is_punct(':')))
    });
    match last.form {
        _ if last.has_attributes => None,
        StatementForm::Let { .. } | StatementForm::Expr(_) if last.is_dropped() => Some(None),
        StatementForm::Expr(value) if is_plain || !may_define => Some(Some(value)),
        _ => None,
    }
}
