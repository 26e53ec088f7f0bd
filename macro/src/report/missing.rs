//! The error for a match that misses cases.

use super::certainty;
use super::unread;
use super::witness::describe;
use crate::flow::Site;
use crate::model::Model;
use crate::tokens::Mistake;
use pmatch_checker::Witnesses;

/// Joins phrases as `a, b and c`.
pub(super) fn enumerate(mut phrases: Vec<String>) -> String {
    let last = phrases.pop().unwrap_or_default();
    if phrases.is_empty() { last } else { format!("{} and {last}", phrases.join(", ")) }
}

pub(super) fn list(model: &Model, witnesses: &Witnesses) -> Vec<String> {
    let mut phrases: Vec<String> = Vec::new();
    for phrase in witnesses.first.iter().map(|witness| describe(model, witness).to_string()) {
        if !phrases.contains(&phrase) {
            phrases.push(phrase);
        }
    }
    match witnesses.more {
        Some(0) => {}
        Some(more) => phrases.push(format!("{more} more")),
        None => phrases.push("more".to_owned()),
    }
    phrases
}

pub fn missing(
    site: &Site,
    model: &Model,
    witnesses: &Witnesses,
    on_slices: Option<&Witnesses>,
    pure_would_help: bool,
) -> Mistake {
    let phrases = list(model, witnesses);
    let verb = if phrases.len() == 1 { "is" } else { "are" };
    let further: Vec<String> = on_slices
        .map_or(Vec::new(), |all| list(model, all))
        .into_iter()
        .filter(|phrase| phrase.starts_with('`') && !phrases.contains(phrase))
        .collect();
    let mut message = format!("non-exhaustive match: {} {verb} not covered", enumerate(phrases));
    if !further.is_empty() {
        message += &format!("\nnote: on a slice, as opposed to an array, also {}", enumerate(further));
    }
    if pure_would_help {
        message += if site.context.plain {
            "\nhelp: two calls may give different results; if these never do, write `#[pmatch::check(pure)]`"
        } else {
            "\nhelp: two calls may give different results; if these never do, write `pmatch!(#[pure] match ..)`"
        };
    } else {
        message += &unread::notes(model, witnesses);
    }
    if let ([only], None) = (&witnesses.first[..], site.syntax.told_type) {
        message += match certainty::hidden_cause(model, only) {
            Some(certainty::HiddenCause::EmptyType) => {
                "\nhelp: if a field's type is empty, tell it, as in `match value: Type`, or match the field with the never pattern `!`"
            }
            Some(certainty::HiddenCause::Namesake) => {
                "\nhelp: if this enum is not the standard one, mark it `#[pmatch::data]`"
            }
            None => "",
        };
    }
    Mistake::at(site.syntax.scrutinee.tokens, message)
}
