//! Exporting a macro, under an item's own name, that answers a lookup.

use crate::hints::Hints;
use crate::syntax::{Item, each_attribute};
use crate::tokens::{self, Token, generated, word_at};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};
use std::hash::{DefaultHasher, Hash, Hasher};

/// The span's debug form has the expansion in it, so one macro can define the same item twice. If it had not, rustc
/// would refuse the second.
pub(super) fn unique_name(name: &Token, content: &str) -> Ident {
    let mut hasher = DefaultHasher::new();
    (name.name(), content, format!("{:?}{:?}", Span::call_site(), name.span())).hash(&mut hasher);
    format_ident!("__pmatch_{:016x}", hasher.finish())
}

pub(super) fn export(
    item: &Item,
    name: &Token,
    answer: TokenStream,
    predicates: &[&Token],
    hints: &Hints,
) -> TokenStream {
    let unique = unique_name(name, &answer.to_string());
    let (reach, export) = if matches!(item.visibility, [only] if only.is_word("pub")) {
        (quote!(pub), quote!(#[macro_export]))
    } else {
        (quote!(pub(crate)), quote!())
    };
    let mut alias = name.tree.clone();
    alias.set_span(generated(name.span()));
    let define = |dollar: TokenStream, cfgs: TokenStream| {
        quote! {
            #export
            #[doc(hidden)]
            macro_rules! #unique {
                ((#dollar(#dollar next:tt)*) #dollar(#dollar rest:tt)*) => { #dollar(#dollar next)*! { #dollar(#dollar rest)* (#answer #cfgs) } };
            }
            #reach use #unique as #alias;
        }
    };
    let definition = if predicates.is_empty() {
        define(quote!($), quote!())
    } else {
        under_cfgs(predicates, define(quote!($dollar), quote!($cfgs)))
    };
    // A derive of the same name, as in `use thiserror::Error`, keeps the name. A direct import would collide with it,
    // and a glob with other globs, so the glob is only for when the file cannot tell.
    let import = match hints.is_imported(name) {
        None => quote!(*),
        Some(false) if !derives(item).any(|path| matches!(path, [only] if only.name() == name.name())) => {
            quote!(#alias)
        }
        Some(_) => return TokenStream::new(),
    };
    let visibility = tokens::as_generated(tokens::write(item.visibility));
    quote! {
        #[doc(hidden)]
        #[allow(non_local_definitions, unreachable_pub, unused_imports, unused_macros)]
        mod #unique { #definition }
        #[doc(hidden)]
        #[allow(unreachable_pub, unused_imports)]
        #visibility use #unique::#import;
    }
}

/// An attribute sees variants before `cfg` has removed any, so a chain of macros asks the defining crate.
fn under_cfgs(predicates: &[&Token], definition: TokenStream) -> TokenStream {
    let step = |index: usize| format_ident!("step{index}");
    let (first, last) = (step(0), step(predicates.len()));
    let steps = predicates.iter().enumerate().map(|(index, predicate)| {
        let (this, next, predicate) =
            (step(index), step(index + 1), tokens::as_generated(tokens::write(predicate.inside())));
        quote! {
            #[cfg(all(#predicate))]
            macro_rules! #this { ($dollar:tt [$($cfgs:tt)*]) => { #next! { $dollar [$($cfgs)* true] } }; }
            #[cfg(not(all(#predicate)))]
            macro_rules! #this { ($dollar:tt [$($cfgs:tt)*]) => { #next! { $dollar [$($cfgs)* false] } }; }
        }
    });
    quote! {
        #(#steps)*
        macro_rules! #last { ($dollar:tt $cfgs:tt) => { #definition }; }
        #first! { $ [] }
    }
}

/// The paths in its `derive` lists.
pub(super) fn derives<'t>(item: &Item<'t>) -> impl Iterator<Item = &'t [Token]> {
    let lists = each_attribute(item.attributes).filter(|(_, inside)| word_at(inside, 0) == "derive");
    lists
        .filter_map(|(_, inside)| inside.get(1))
        .flat_map(|list| list.inside().split(|token| token.is_punct(',')))
}
