//! What each part of the audit is written with.

use super::access::Navigator;
use crate::model::SpotId;
use crate::report::Described;
use pmatch_checker::Int;
use proc_macro2::{Span, TokenStream};
use quote::quote_spanned;

/// For each spot whose lengths or constants the gap doubts, the values that need no help from those.
pub type Covered = Vec<(SpotId, Vec<(Int, Int)>)>;

pub struct Auditor<'a, 'k, 't> {
    pub navigator: Navigator<'a, 'k, 't>,
    /// The scrutinee, where errors point.
    pub at: Span,
    /// The end of the last arm, where rustc suggests adding one.
    pub end: Span,
}

impl Auditor<'_, '_, '_> {
    pub fn refusal(&self, witness: &Described) -> TokenStream {
        let message = format!(
            "non-exhaustive match: {witness} may not be covered, and rustc cannot be asked; add an arm for it"
        );
        quote_spanned!(self.at=> ::core::compile_error!(#message);)
    }
}
