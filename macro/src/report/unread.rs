//! The code that a witness rests on and that the checker cannot read. The witness may then never occur.

use crate::model::{Model, SpotId};
use crate::syntax::{Expr, ExprForm, Operator};
use crate::tokens::{Token, text};
use pmatch_checker::Witnesses;

/// How many such parts a message names.
const NAMED: usize = 3;

/// A note and a help line for each.
pub fn notes(model: &Model, witnesses: &Witnesses) -> String {
    let is_shown = |spot: &SpotId| {
        let data = &model.spots[*spot];
        let place = data.number.as_ref().map(|number| number.place).or(data.boolean);
        place.is_some_and(|place| witnesses.first.iter().any(|witness| witness.ranges(place).is_some()))
    };
    let sources = model.spots.ids().filter(is_shown).flat_map(|spot| model.sources(spot));
    let mut notes: Vec<String> = Vec::new();
    for spot in sources {
        let data = &model.spots[spot];
        let note = data
            .unread
            .and_then(|code| if data.number.is_some() { Some(on_a_number(code)) } else { on_a_guard(code) });
        notes.extend(note.filter(|note| !notes.contains(note)));
    }
    notes.into_iter().take(NAMED).collect()
}

fn on_a_number(code: &[Token]) -> String {
    let expr = Expr::parse(code);
    let help = limit_on(&expr)
        .unwrap_or("if it has fewer, mask it, or bind it with `let` and test that under `#[pmatch::check]`");
    format!(
        "\nnote: pmatch cannot read `{}`, so it allows for any value of its type\nhelp: {help}",
        text(expr.bare_tokens())
    )
}

/// The witness names a guard that is opaque as a whole, so this is for a comparison with one such operand.
fn on_a_guard(code: &[Token]) -> Option<String> {
    let guard = Expr::parse(code);
    let part = matches!(guard.form, ExprForm::Compare(..)).then(|| unread_part(&guard))??;
    let help = limit_on(part).unwrap_or("bind it with `let` before the match, and compare that variable");
    Some(format!(
        "\nnote: pmatch cannot read `{}`, so it allows for the guard to be true or false\nhelp: {help}",
        text(part.bare_tokens())
    ))
}

fn unread_part<'e, 't>(whole: &'e Expr<'t>) -> Option<&'e Expr<'t>> {
    whole.operands().into_iter().find_map(|part| match part.computation() {
        Some(_) if limit_on(part).is_none() => unread_part(part),
        Some(_) => Some(part),
        None => (!part.is_calm()).then_some(part),
    })
}

/// Why an operator is not followed, and what to do.
fn limit_on(expr: &Expr) -> Option<&'static str> {
    match &expr.form {
        ExprForm::Arithmetic(_, Operator::Multiply, _) => {
            Some("`*` is not followed, but `<<` by a constant is")
        }
        ExprForm::Arithmetic(
            _,
            Operator::ShiftLeft | Operator::ShiftRight | Operator::Divide | Operator::Remainder,
            right,
        ) if right.value().is_none() => Some(
            "this operator is followed only by a constant that pmatch can see, such as one with `#[pmatch::data]`",
        ),
        _ => None,
    }
}
