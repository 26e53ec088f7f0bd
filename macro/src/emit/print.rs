//! Writing a pattern back, with some of its parts replaced.

use crate::syntax::{Binding, BindingMode, Form, Mutability, Pattern, Range};
use crate::tokens as token;
use crate::types::Style;
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

/// One level of a native pattern, with `part` writing each child. Extensions are for the caller.
pub fn level<'p, 't>(
    pattern: &'p Pattern<'t>,
    part: &mut dyn FnMut(&'p Pattern<'t>) -> TokenStream,
) -> TokenStream {
    match &pattern.form {
        Form::Wild => quote!(_),
        Form::Rest => quote!(..),
        Form::Binding(binding, inner) => {
            let inner = inner.as_deref().map(part);
            at(binding_as_written(*binding), inner)
        }
        Form::Constructor(constructor) => {
            let path = token::write(constructor.path.tokens);
            let fields = constructor.fields.iter().map(|field| {
                let (name, pattern) = (
                    field.name.iter().map(|name| token::as_generated(name.tree.clone().into())),
                    part(&field.pattern),
                );
                quote!(#(#name:)* #pattern)
            });
            match constructor.style {
                Style::Unit => path,
                Style::Tuple => quote!(#path(#(#fields),*)),
                Style::Struct => quote!(#path { #(#fields),* }),
            }
        }
        Form::Tuple(parts) => {
            let parts = parts.iter().map(part);
            quote!((#(#parts,)*))
        }
        Form::Slice(parts) => {
            let parts = parts.iter().map(part);
            quote!([#(#parts),*])
        }
        Form::Or(parts) => {
            let parts = parts.iter().map(part);
            quote!((#(#parts)|*))
        }
        Form::Reference(mutability, inner) => {
            // rustc loses sight of a trait's constant in parentheses.
            let is_path = matches!(inner.form, Form::Constructor(_));
            let (mutable, inner) = ((*mutability == Mutability::Mutable).then(|| quote!(mut)), part(inner));
            if is_path { quote!(& #mutable #inner) } else { quote!(& #mutable (#inner)) }
        }
        // An open end would run into the `=` of a `let`.
        Form::Range(Range { high: None, .. }) => {
            let range = token::write(pattern.tokens);
            quote!((#range))
        }
        _ => token::write(pattern.tokens),
    }
}

pub fn at(binding: TokenStream, inner: Option<TokenStream>) -> TokenStream {
    match inner {
        Some(inner) => quote!(#binding @ #inner),
        None => binding,
    }
}

pub fn binding_as_written(binding: Binding) -> TokenStream {
    // The user's span keeps lints such as `unused_mut` working.
    let (name, span) = (&binding.name.tree, binding.name.span());
    match binding.mode {
        BindingMode::Default => quote!(#name),
        BindingMode::Mut => quote_spanned!(span=> mut #name),
        BindingMode::Ref => quote!(ref #name),
        BindingMode::RefMut => quote!(ref mut #name),
    }
}

/// A native pattern that binds nothing.
pub fn without_bindings(pattern: &Pattern) -> TokenStream {
    match &pattern.form {
        Form::Binding(_, None) => quote!(_),
        Form::Binding(_, Some(inner)) => without_bindings(inner),
        _ => level(pattern, &mut without_bindings),
    }
}
