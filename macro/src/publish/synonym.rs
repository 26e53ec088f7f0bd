//! Publishing a pattern synonym.

use super::export::{export, unique_name};
use crate::hints::Hints;
use crate::syntax::{FunctionItem, Item, Pattern, split_patterns};
use crate::tokens::{Mistake, Token, each_token};
use crate::types::{Scope, SynonymResult, Type};
use proc_macro2::TokenStream;
use quote::quote;

pub fn synonym(
    item: &Item,
    function: &FunctionItem,
    options: &[Token],
    hints: &Hints,
) -> Result<TokenStream, Mistake> {
    let name = item.name.ok_or_else(|| Mistake::at(item.tokens, "expected the function's name"))?;
    let parameters = function.parameters().unwrap_or_default();
    let ty = match &parameters[..] {
        [only] if !only.pattern.iter().any(|token| token.is_word("self")) => only.ty,
        _ => {
            let message =
                "a pattern synonym is a free function with one parameter, a reference to the matched value";
            return Err(Mistake::at_token(name, message));
        }
    };
    let read = |ty: &[Token]| hints.resolve_type(&Type::parse(ty), &item.generics);
    if !matches!(read(ty), Type::Shared(_)) {
        return Err(Mistake::at(ty, "a pattern synonym takes the matched value by `&`"));
    }
    let result = read(function.output)
        .map_names(&|named| item.generics.contains(&named.key).then_some(Type::Unknown), Scope::Elsewhere);
    if SynonymResult::of(&result).is_none() {
        let at = if function.output.is_empty() { std::slice::from_ref(name) } else { function.output };
        return Err(Mistake::at(at, "a pattern synonym returns `bool`, `Option<A>` or `Option<(A, B, ..)>`"));
    }
    let mut sets = Vec::new();
    let mut imported = Vec::new();
    for option in split_patterns(options) {
        let members = match option {
            [word, members]
                if word.is_word("complete") && members.is_parens() && !members.inside().is_empty() =>
            {
                members
            }
            _ => {
                return Err(Mistake::at(
                    if option.is_empty() { options } else { option },
                    "expected `complete(..)` with the patterns that together match every value",
                ));
            }
        };

        for member in split_patterns(members.inside()) {
            if !Pattern::parse(member, members)?.is_native() {
                return Err(Mistake::at(
                    member,
                    "a member of `complete(..)` is a synonym or one of Rust's own patterns",
                ));
            }
            each_token(member, |tokens, index| {
                let is_qualified = index > 0 && tokens[index - 1].is_punct(':');
                if tokens[index].word().is_some()
                    && (is_qualified || hints.is_imported(&tokens[index]) != Some(false))
                {
                    imported.push(tokens[index].name());
                }
            });
        }
        sets.push(&members.tree);
    }
    let (text, home, imported, result) =
        (name.name(), hints.module_name(name.span()), imported.join(" "), result.to_string());
    let identity = unique_name(name, &home).to_string();
    Ok(export(item, name, quote!(synonym #text #home #imported #result #identity #(#sets)*), &[], hints))
}
