//! Attributes, as tokens.

use crate::tokens::{Token, any_token, operator_at, word_at};

/// The end of the attributes that start here.
pub fn attributes_end(tokens: &[Token], mut index: usize) -> usize {
    while index < tokens.len() && tokens[index].is_punct('#') {
        let body = index + 1 + usize::from(operator_at(tokens, index + 1, "!"));
        if !tokens.get(body).is_some_and(Token::is_brackets) {
            break;
        }
        index = body + 1;
    }
    index
}

/// Each attribute, whole and as what stands in its brackets.
pub fn each_attribute(attributes: &[Token]) -> impl Iterator<Item = (&[Token], &[Token])> {
    attributes.split_inclusive(Token::is_brackets).map(|whole| (whole, whole[whole.len() - 1].inside()))
}

/// The predicates of the `#[cfg(..)]`s among some attributes.
pub fn cfg_predicates(attributes: &[Token]) -> Vec<&Token> {
    let inside = attributes.iter().map(Token::inside);
    inside.filter(|inside| word_at(inside, 0) == "cfg").filter_map(|inside| inside.get(1)).collect()
}

/// Whether a `#[cfg_attr(..)]` among the attributes could add a `cfg`.
pub fn may_add_cfg(attributes: &[Token]) -> bool {
    let mut conditional =
        attributes.iter().map(Token::inside).filter(|inside| word_at(inside, 0) == "cfg_attr");
    conditional.any(|inside| any_token(inside, |tokens, index| tokens[index].is_word("cfg")))
}

/// What stands in braces, without its inner attributes.
pub fn contents(braces: &Token) -> &[Token] {
    let mut inside = braces.inside();
    while operator_at(inside, 0, "#") && operator_at(inside, 1, "!") && inside.len() >= 3 {
        inside = &inside[3..];
    }
    inside
}
