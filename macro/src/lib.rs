//! The procedural macros of `pmatch`. Use them through that crate.
//!
//! Data goes one way. The modules are the stages, and each imports only from those declared before it.

// The order is that of the stages, and a test holds the imports to it.
mod tokens;

mod types;

mod syntax;

mod hints;

mod publish;

mod flow;

mod lookup;

mod model;

mod desugar;

mod report;

mod snippets;

mod confirm;

mod audit;

mod decide;

mod emit;

mod driver;

use hints::{Hints, Shelf};
use proc_macro::TokenStream;

thread_local! {
    /// Saves reading a file again for each macro call in it. Nothing else lasts from one call to the next.
    static SHELF: Shelf = Shelf::default();
}

fn hints() -> Hints {
    Hints::new(SHELF.with(Shelf::clone))
}

// `pmatch` documents each attribute where it re-exports it. rustdoc puts these comments after that text.

/// `#[pmatch::data]` goes on an enum, a struct, a `const` or a `type`, leaves it as it is, and takes no options.
#[proc_macro_attribute]
pub fn data(options: TokenStream, item: TokenStream) -> TokenStream {
    driver::data(options.into(), item.into(), &hints()).into()
}

/// `#[pmatch::check]` goes on a function, impl, trait or inline module. `#[pmatch::check(pure)]` makes every
/// match inside it `#[pure]`.
#[proc_macro_attribute]
pub fn check(options: TokenStream, item: TokenStream) -> TokenStream {
    driver::check(options.into(), item.into(), &hints()).into()
}

/// `#[pmatch::pattern]` goes on a function, and takes `complete(..)` sets as options.
#[proc_macro_attribute]
pub fn pattern(options: TokenStream, item: TokenStream) -> TokenStream {
    driver::pattern(options.into(), item.into(), &hints()).into()
}

#[doc(hidden)]
#[proc_macro]
pub fn expand(input: TokenStream) -> TokenStream {
    driver::expand(input.into(), &hints()).into()
}

#[doc(hidden)]
#[proc_macro]
pub fn resume(input: TokenStream) -> TokenStream {
    driver::resume(input.into(), &hints()).into()
}
