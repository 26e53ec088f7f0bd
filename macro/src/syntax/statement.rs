//! The statements of a block.

use super::attributes::{attributes_end, contents};
use super::item::Item;
use super::lower::Cursor;
use super::tree::Expr;
use crate::tokens::{Token, reader};
use syn::parse::Parse;

pub struct Statement<'t> {
    /// With its attributes and its `;`.
    pub tokens: &'t [Token],
    /// An attribute may compile it out.
    pub has_attributes: bool,
    pub form: StatementForm<'t>,
}

pub enum StatementForm<'t> {
    Let {
        pattern: &'t [Token],
        ty: &'t [Token],
        value: Option<Expr<'t>>,
        otherwise: Option<&'t Token>,
    },
    Item(Item<'t>),
    Expr(Expr<'t>),
    /// It may do and declare anything.
    Unread,
}

impl Statement<'_> {
    /// Whether it ends in `;`.
    pub fn is_dropped(&self) -> bool {
        self.tokens.last().is_some_and(|last| last.is_punct(';'))
    }
}

pub fn statements(braces: &Token) -> Vec<Statement<'_>> {
    let lower = |(tree, tokens): (Option<syn::Stmt>, _)| {
        let start = attributes_end(tokens, 0);
        let form = match tree {
            Some(syn::Stmt::Item(item)) => Some(StatementForm::Item(Item::of(item, tokens))),
            Some(tree) => form(&tree, &tokens[start..]),
            None => None,
        };
        // An attribute at the start of a block's or a match's braces is the statement's own.
        let starts_with_one = |braces: &Token| {
            braces.is_braces()
                && matches!(braces.inside(), [hash, bang, ..] if hash.is_punct('#') && bang.is_punct('!'))
        };
        let is_expression = matches!(form, Some(StatementForm::Expr(_)));
        Statement {
            tokens,
            has_attributes: start > 0 || (is_expression && tokens.iter().any(starts_with_one)),
            form: form.unwrap_or(StatementForm::Unread),
        }
    };
    reader::sequence(contents(braces), syn::Stmt::parse).into_iter().map(lower).collect()
}

fn form<'t>(tree: &syn::Stmt, tokens: &'t [Token]) -> Option<StatementForm<'t>> {
    let tokens = if tokens.last()?.is_punct(';') { &tokens[..tokens.len() - 1] } else { tokens };
    Cursor::new(tokens).all(|cursor| match tree {
        syn::Stmt::Expr(expr, _) => cursor.expr(expr).map(StatementForm::Expr),
        syn::Stmt::Macro(_) => cursor.macro_call().map(|form| StatementForm::Expr(Expr { tokens, form })),
        syn::Stmt::Local(local) => {
            let (pattern, ty) = cursor.past(1).typed_pattern(&local.pat)?;
            let Some(init) = &local.init else {
                return Some(StatementForm::Let { pattern, ty, value: None, otherwise: None });
            };
            let value = Some(cursor.past(1).expr(&init.expr)?);
            let otherwise = if init.diverge.is_some() { Some(cursor.past(1).group()?) } else { None };
            Some(StatementForm::Let { pattern, ty, value, otherwise })
        }
        syn::Stmt::Item(_) => None,
    })
}
