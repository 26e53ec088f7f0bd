//! Fragments that a `macro_rules!` has substituted, such as `$e:expr`.
//!
//! They come in invisible brackets, which rustc forgets once a procedural macro has handled them: `$e * 2` with
//! `1 + 1` would give 3. So they are dissolved on reading, with real brackets where the meaning needs them.

use super::spans::generated;
use proc_macro2::{Delimiter, Group, Literal, TokenStream, TokenTree};
use quote::quote_spanned;
use syn::parse::Parser;
use syn::{Expr, Pat};

/// A fragment with more tokens than this at its top is taken for a chain of operators, and syn does not see it.
const LENGTH_LIMIT: usize = 256;

pub fn is_fragment(tree: &TokenTree) -> bool {
    matches!(tree, TokenTree::Group(group) if group.delimiter() == Delimiter::None)
}

pub fn dissolved(trees: Vec<TokenTree>) -> Vec<TokenTree> {
    let mut plain = Vec::new();
    for (index, tree) in trees.iter().enumerate() {
        let (TokenTree::Group(fragment), true) = (tree, is_fragment(tree)) else {
            plain.push(tree.clone());
            continue;
        };
        let (inside, after) = (dissolved(fragment.stream().into_iter().collect()), &trees[index + 1..]);
        let span = generated(fragment.span());
        if inside.len() < 2 {
            plain.extend(inside);
        } else if is_one_of(after.first(), ":")
            && is_one_of(after.get(1), ":")
            && is_one_of(inside.last(), ">")
        {
            plain.extend(quote_spanned!(span=> <#(#inside)*>));
        } else if needs_parentheses(&inside, after.first()) {
            plain.extend(quote_spanned!(span=> (#(#inside)*)));
        } else {
            plain.extend(inside);
        }
    }
    plain
}

fn is_one_of(tree: Option<&TokenTree>, puncts: &str) -> bool {
    matches!(tree, Some(TokenTree::Punct(punct)) if puncts.contains(punct.as_char()))
}

fn is_group(tree: Option<&TokenTree>, delimiter: Delimiter) -> bool {
    matches!(tree, Some(TokenTree::Group(group)) if group.delimiter() == delimiter)
}

fn needs_parentheses(fragment: &[TokenTree], next: Option<&TokenTree>) -> bool {
    let emptied = |tree: &TokenTree| match tree {
        TokenTree::Group(group) if group.delimiter() == Delimiter::Bracket => {
            Group::new(Delimiter::Bracket, TokenTree::from(Literal::u8_unsuffixed(0)).into()).into()
        }
        TokenTree::Group(group) => Group::new(group.delimiter(), TokenStream::new()).into(),
        other => other.clone(),
    };
    if fragment.len() > LENGTH_LIMIT {
        return !is_one_of(fragment.first(), "#");
    }
    let top: TokenStream = fragment.iter().map(emptied).collect();
    let is_called = is_group(next, Delimiter::Parenthesis);
    let has_postfix = is_called || is_group(next, Delimiter::Bracket) || is_one_of(next, ".?");
    match syn::parse2::<Expr>(top.clone()) {
        Ok(Expr::Let(_) | Expr::Macro(_) | Expr::Path(_)) => false,
        Ok(Expr::Binary(_) | Expr::Cast(_) | Expr::Assign(_) | Expr::Closure(_)) => true,
        Ok(Expr::Range(range)) => range.start.is_some() || range.end.is_some(),
        // These can be statements, which need no `;`.
        Ok(
            Expr::If(_)
            | Expr::Match(_)
            | Expr::Loop(_)
            | Expr::While(_)
            | Expr::ForLoop(_)
            | Expr::Unsafe(_),
        ) => is_one_of(next, "+-*/%^&|<>!"),
        // A struct literal cannot stand bare in a condition.
        Ok(_) if fragment.iter().any(|tree| is_group(Some(tree), Delimiter::Brace)) => true,
        // A lower bound, as in `-1..=1`, must stay bare.
        Ok(Expr::Unary(_)) if matches!(next, Some(TokenTree::Punct(dot)) if dot.spacing() == proc_macro2::Spacing::Joint) => {
            false
        }
        Ok(Expr::Unary(_) | Expr::Reference(_) | Expr::RawAddr(_) | Expr::Return(_) | Expr::Break(_)) => {
            has_postfix
        }
        Ok(Expr::Field(_)) => is_called,
        Ok(_) => false,
        Err(_) => matches!(Pat::parse_multi_with_leading_vert.parse2(top), Ok(Pat::Or(_))),
    }
}
