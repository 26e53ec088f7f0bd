//! Publishing the value of a constant, and the meaning of a type alias.

use super::export::export;
use crate::hints::Hints;
use crate::syntax::{Item, ItemForm};
use crate::tokens::reader;
use crate::types::Alias;
use proc_macro2::TokenStream;
use quote::quote;
use syn::parse::Parse;

/// Nothing, for one that is associated or that the macro cannot work out.
pub fn definition(item: &Item, hints: &Hints) -> TokenStream {
    let answer = || match item.form {
        ItemForm::Constant(_) => {
            let (number, ty) = hints.value_of_item(item)?;
            let text = format!("{}{} {number}", if ty.signed { 'i' } else { 'u' }, ty.bits);
            Some(quote!(constant #text))
        }
        _ => {
            let mut alias = Alias::of(&reader::whole(item.tokens, syn::ItemType::parse)?);
            alias.target = hints.resolve_type(&alias.target, &alias.parameters);
            let text = alias.encode();
            (!Alias::only_renames(&alias.target)).then(|| quote!(alias #text))
        }
    };
    let name = item.name.filter(|name| name.name() != "_" && !hints.is_associated(name.span()));
    name.and_then(|name| Some(export(item, name, answer()?, &[], hints))).unwrap_or_default()
}
