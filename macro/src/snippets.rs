//! Bits of generated code that the audit and the arms both use.
//!
//! For a reference `r` to a `Box<Lazy<u8>>`, `forced(opened(r))` is an expression for a reference to the `u8`.

use crate::tokens::hidden;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

/// References are passed first, so that a forced value can outlive the variable that refers to its thunk.
pub fn forced(runtime: &TokenStream, reference: &TokenStream) -> TokenStream {
    quote!(#runtime::Probe::new(#reference).past_reference().past_reference().past_reference().forced())
}

pub fn opened(runtime: &TokenStream, handle: &TokenStream) -> TokenStream {
    quote!(#runtime::Opener::new(#handle).peel().peel().open())
}

pub fn without_pointers(runtime: &TokenStream, reference: &TokenStream) -> TokenStream {
    quote!(#runtime::Probe::new(#reference).past_standard_pointer().past_standard_pointer().past_standard_pointer().get())
}

/// Code that rustc gives types to, but that the borrow checker skips. After `&&`, no lint calls it unreachable.
pub fn never_run(runtime: &TokenStream, code: &TokenStream) -> TokenStream {
    let never = never_true(runtime);
    quote!(if false && #never { #code })
}

/// A condition that diverges. The statement keeps clippy from pointing that out.
pub fn never_true(runtime: &TokenStream) -> TokenStream {
    quote!({ let () = (); #runtime::broken() })
}

pub fn slot_name(slot: usize) -> Ident {
    hidden(&format!("view{slot}"))
}
