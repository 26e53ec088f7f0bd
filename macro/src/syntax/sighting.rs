//! How one macro tells another which operand of a `let` it means, though each has its own copy of the tokens.

use super::tree::{Expr, ExprForm};
use crate::tokens::{Token, text};

/// How the type of an operand can be taken without changing what the code does.
#[derive(Clone, Copy, PartialEq)]
pub enum Sighting {
    /// It is a place that can be named before the statement.
    Before,
    /// It is used by value.
    Passed,
    /// It is a place, on which a method is called.
    Receiver,
}

/// An operand in the value of a step.
#[derive(Clone, PartialEq)]
pub struct OperandKey {
    pub step: usize,
    pub sighting: Sighting,
    /// The index at each level of groups, and then the operand's length.
    path: Vec<usize>,
    text: String,
}

impl Sighting {
    pub fn of(operand: &Expr, whole: &Expr) -> Sighting {
        match &whole.form {
            ExprForm::Method(receiver, ..) if operand.is_place() && std::ptr::eq(&**receiver, operand) => {
                Sighting::Receiver
            }
            _ => Sighting::Passed,
        }
    }

    pub fn key(self, step: usize, value: &[Token], operand: &[Token]) -> Option<OperandKey> {
        let mut path = path_to(value, operand.first()?)?;
        path.reverse();
        path.push(operand.len());
        Some(OperandKey { step, sighting: self, path, text: text(operand) })
    }
}

/// Innermost first.
fn path_to(tokens: &[Token], wanted: &Token) -> Option<Vec<usize>> {
    tokens.iter().enumerate().find_map(|(index, token)| {
        let mut path =
            if std::ptr::eq(token, wanted) { Vec::new() } else { path_to(token.inside(), wanted)? };
        path.push(index);
        Some(path)
    })
}

impl OperandKey {
    pub fn name(&self) -> String {
        format!("{} at {:?} in {}", self.text, self.path, self.step)
    }

    /// The operand in another copy of the value, and the tokens from there to the end of its group.
    pub fn find<'t>(&self, mut value: &'t [Token]) -> Option<(&'t [Token], &'t [Token])> {
        let [groups @ .., start, length] = &self.path[..] else { return None };
        for &index in groups {
            value = value.get(index)?.inside();
        }
        let operand = value.get(*start..start + length).filter(|operand| text(operand) == self.text)?;
        Some((operand, &value[*start..]))
    }
}
