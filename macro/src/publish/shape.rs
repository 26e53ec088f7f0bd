//! Publishing the shape of an enum or struct, as the string that [`Shape::decode`](crate::types::Shape::decode) reads.

use super::export::{derives, export};
use crate::hints::Hints;
use crate::syntax::{Item, ItemForm, cfg_predicates, each_attribute, may_add_cfg};
use crate::tokens::{Token, word_at};
use crate::types::{Case, ShapeKind, Style, Type, case};
use proc_macro2::TokenStream;
use quote::quote;
use syn::ext::IdentExt;

/// Each `cfg` predicate costs a level of the recursion limit. A type with more stays unknown.
const CFG_LIMIT: usize = 48;

pub fn shape(item: &Item, hints: &Hints) -> TokenStream {
    match (item.name, encode(item, hints)) {
        (Some(name), Some((text, predicates))) if predicates.len() <= CFG_LIMIT => {
            export(item, name, quote!(shape #text), &predicates, hints)
        }
        _ => TokenStream::new(),
    }
}

/// The item's shape as a string, and the `cfg` predicates that it numbers.
pub fn encode<'t>(item: &Item<'t>, hints: &Hints) -> Option<(String, Vec<&'t Token>)> {
    let (ItemForm::Data(kind), Some(name)) = (&item.form, item.name) else { return None };
    let has = |attributes: &[Token], word: &str| {
        each_attribute(attributes).any(|(_, inside)| word_at(inside, 0) == word)
    };
    let (mut predicates, mut is_deprecated) = (Vec::<&Token>::new(), has(item.attributes, "deprecated"));
    let mut conditions = |attributes: &'t [Token]| {
        let mut prefix = String::new();
        for predicate in cfg_predicates(attributes) {
            let text = predicate.tree.to_string();
            let index = predicates
                .iter()
                .position(|known| known.tree.to_string() == text)
                .unwrap_or(predicates.len());
            predicates.extend((index == predicates.len()).then_some(predicate));
            prefix += &format!("?{index}?");
        }
        is_deprecated |= has(attributes, "deprecated");
        (!may_add_cfg(attributes)).then_some(prefix)
    };
    let (mut text, mut neighbours) = (String::new(), Vec::<String>::new());
    for variant in item.variants()? {
        let style = match variant.style {
            Style::Unit => ' ',
            Style::Tuple => '(',
            Style::Struct => '{',
        };
        text += &format!("|{}{}{style}", conditions(variant.attributes)?, variant.name.name());
        for (field, attributes) in variant.fields {
            let is_public = *kind == ShapeKind::Enum || matches!(field.vis, syn::Visibility::Public(_));
            let ty = hints.resolve_type(&Type::of(&field.ty), &item.generics);
            ty.each_name(&mut |named| {
                if case(&named.key) == Case::Camel && !neighbours.contains(&named.key) {
                    neighbours.push(named.key.clone());
                }
            });
            let (key, ty) = (
                field.ident.map_or(String::new(), |name| name.unraw().to_string()),
                ty.to_string().replace('#', "%"),
            );
            text += &format!("#{}{}{key}={ty}", conditions(attributes)?, if is_public { "+" } else { "" });
        }
    }
    neighbours.retain(|neighbour| hints.is_defined(neighbour, name.span()));
    let is_numbered =
        *kind == ShapeKind::Enum && item.tokens.last()?.inside().iter().any(|token| token.is_punct('='));
    let discriminants = is_numbered.then(|| hints.discriminants(item)).flatten().unwrap_or_default();
    let discriminants = discriminants.iter().fold("=".to_owned(), |all, number| format!("{all}{number}:"));
    let derives_equality = derives(item).filter_map(<[Token]>::last).any(|last| last.is_word("PartialEq"));
    let marks = [
        (has(item.attributes, "non_exhaustive"), "open"),
        (is_deprecated, "old"),
        (*kind == ShapeKind::Enum && (derives_equality || hints.derives_equality(name)), "eq"),
        (is_numbered, &*discriminants),
    ];
    let header = [
        if *kind == ShapeKind::Enum { "enum" } else { "struct" }.to_owned(),
        name.name().to_owned(),
        item.generics.join(","),
        marks.into_iter().filter_map(|(is_set, mark)| is_set.then_some(mark)).collect(),
        hints.file_name(name.span()),
        hints.enclosing_positions(name.span()).pop()?.to_string(),
        neighbours.join(","),
    ];
    Some((header.join("#") + &text, predicates))
}
