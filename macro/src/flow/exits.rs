//! Whether a branch seems to leave, so that the code after its `if` or `match` knows that it was not taken.

use super::touch::{Touch, Usage};
use crate::hints::Hints;
use crate::syntax::{
    BlockKind, Expr, ExprForm, Loop, Match, StatementForm, mentioned_names, possible_variables, statements,
};
use crate::tokens::Token;
use crate::types::standard::Macro;

/// How many levels of blocks, `if` and `match` are searched to see that every branch leaves.
const BRANCHING_LIMIT: usize = 6;

#[derive(Clone, Copy)]
pub enum Exit<'t> {
    Stays,
    /// It ends in a call or a macro, which may never return. With that code, if it means the same outside.
    MayLeave(&'t [Token]),
    Leaves,
}

impl<'t> Exit<'t> {
    /// Whether it ends in a macro, or in a function of the file that never returns.
    fn is_likely(self, hints: &Hints) -> bool {
        match self {
            Exit::MayLeave([.., bang, _]) if bang.is_punct('!') => true,
            Exit::MayLeave([.., name, _]) => hints.never_returns(name),
            _ => false,
        }
    }

    /// What its branch's touches mean after the statement, which has tested these variables. If the branch is likely to
    /// leave, a change to one of them only may count.
    pub fn lasting(self, mut touches: Vec<Touch<'t>>, tested: &[&str], hints: &Hints) -> Vec<Touch<'t>> {
        if matches!(self, Exit::Leaves) {
            touches.clear();
        } else if !touches.is_empty() && self.is_likely(hints) {
            for touch in &mut touches {
                if let Touch::Use(used) = touch {
                    if tested.contains(&used.place.root.name()) && used.usage != Usage::Inspect {
                        (used.usage, used.code) = (Usage::Receiver, &[]);
                    }
                }
            }
        }
        touches
    }

    /// The exit as seen where these variables are out of scope.
    pub fn outside(self, bound: &[&Token]) -> Exit<'t> {
        let is_lost = |code: &[Token]| {
            mentioned_names(code).iter().any(|name| bound.iter().any(|it| it.name() == name))
        };
        if matches!(self, Exit::MayLeave(code) if is_lost(code)) { Exit::MayLeave(&[]) } else { self }
    }
}

/// For a branch's braces, or an arm's body.
pub fn exit<'t>(body: &'t [Token], hints: &Hints) -> Exit<'t> {
    of_body(body, BRANCHING_LIMIT, hints)
}

fn of_body<'t>(body: &'t [Token], room: usize, hints: &Hints) -> Exit<'t> {
    match body {
        [braces] if braces.is_braces() => of_block(braces, room, hints),
        _ => of_expr(&Expr::parse(body), room, hints),
    }
}

fn of_block<'t>(braces: &'t Token, room: usize, hints: &Hints) -> Exit<'t> {
    let mut all = statements(braces);
    let Some(StatementForm::Expr(last)) = all.pop().filter(|last| !last.has_attributes).map(|last| last.form)
    else {
        return Exit::Stays;
    };
    let declaring = all.iter().filter(|statement| !matches!(statement.form, StatementForm::Expr(_)));
    let declared = declaring.flat_map(|statement| match statement.form {
        StatementForm::Let { pattern, .. } => possible_variables(pattern),
        _ => possible_variables(statement.tokens),
    });
    of_expr(&last, room, hints).outside(&declared.collect::<Vec<_>>())
}

fn of_expr<'t>(expr: &Expr<'t>, room: usize, hints: &Hints) -> Exit<'t> {
    let Some(room) = room.checked_sub(1) else { return Exit::Stays };
    let of_all = |bodies: &mut dyn Iterator<Item = &'t [Token]>| {
        let mut weakest = Exit::Leaves;
        for body in bodies {
            match of_body(body, room, hints) {
                Exit::Stays => return Exit::Stays,
                Exit::MayLeave(_) => weakest = Exit::MayLeave(&[]),
                Exit::Leaves => {}
            }
        }
        weakest
    };
    let of_arms = |tokens: &'t [Token]| {
        Match::parse(tokens)
            .map_or(Exit::Stays, |syntax| of_all(&mut syntax.arms.iter().filter_map(|arm| arm.body)))
    };
    match &expr.form {
        ExprForm::Jump(_) => Exit::Leaves,
        ExprForm::Block(BlockKind::Plain | BlockKind::Unsafe, braces) => of_block(braces, room, hints),
        ExprForm::If(branches, Some(otherwise)) => of_all(
            &mut branches.iter().map(|(_, braces)| *braces).chain([*otherwise]).map(std::slice::from_ref),
        ),
        ExprForm::Match(tokens) => of_arms(tokens),
        ExprForm::Macro(path, input) if path.name() == "pmatch" => of_arms(input.inside()),
        ExprForm::Macro(path, _) => match hints.standard_macro(path) {
            Some(Macro::Panics) => Exit::Leaves,
            Some(_) => Exit::Stays,
            None => Exit::MayLeave(expr.tokens),
        },
        ExprForm::Call(callee, _) if matches!(&callee.form, ExprForm::Path(path) if path.is_standard() && matches!(path.name(), "exit" | "abort")) => {
            Exit::Leaves
        }
        ExprForm::Call(..) | ExprForm::Method(..) => {
            Exit::MayLeave(if expr.tokens.iter().any(Token::holds_a_match) { &[] } else { expr.tokens })
        }
        ExprForm::Loop(Loop::Forever, _) => Exit::MayLeave(&[]),
        _ => Exit::Stays,
    }
}
