//! Answers under which a match is routine. If they come, the match goes to rustc without being read again.

use crate::tokens::Token;
use crate::types::{Shape, ShapeKind};
use proc_macro2::TokenStream;
use quote::quote;

/// What a field's type has in it if it may be a pointer.
const POINTER_SIGNS: [&str; 2] = ["<", "String"];
/// The same, if it may rule its variant out.
const EMPTINESS_SIGNS: [&str; 3] = ["TypeEq<", "Infallible", "!"];

#[derive(Default)]
pub struct Expectation {
    /// The variants that the match names: a space after each, and a comma after each enum's.
    variants: String,
    /// How many fields lie between a known type and the scrutinee. None may be a pointer.
    pub fields: usize,
}

impl Expectation {
    /// The enum that has these variants, each with a space after it, must have no others.
    pub fn add_enum(&mut self, variants: &str) {
        self.variants.push_str(variants);
        self.variants.push(',');
    }

    pub fn needs_no_lookup(&self) -> bool {
        self.variants.is_empty() && self.fields == 0
    }

    /// The first entry of a context.
    pub fn write(&self) -> TokenStream {
        let (variants, fields) = (&self.variants, self.fields.to_string());
        quote!(expects(#variants #fields))
    }

    /// A match that is to put planted code around itself must be read again, whatever the answers.
    pub fn read(context: &[Token]) -> Option<Expectation> {
        let has_plants = context.iter().any(|entry| entry.is_word("planted"));
        let [variants, fields] =
            context.get(1).filter(|_| context[0].is_word("expects") && !has_plants)?.inside()
        else {
            return None;
        };
        Some(Expectation { variants: variants.unquoted(), fields: fields.unquoted().parse().ok()? })
    }

    pub fn is_met(&self, shape_texts: &[String]) -> bool {
        shape_texts.iter().all(|text| self.allows(text))
    }

    fn allows(&self, text: &str) -> bool {
        let has = |signs: &[&str]| signs.iter().any(|sign| text.contains(sign));
        // The types further in have not been asked about.
        let leads_on = self.fields > 1 && text.starts_with("struct");
        if leads_on || has(&EMPTINESS_SIGNS) || (self.fields > 0 && has(&POINTER_SIGNS)) {
            return false;
        }
        let is_named_whole = |shape: Shape| {
            self.variants.split_terminator(',').all(|names| {
                let named = names.split_terminator(' ').filter(|name| shape.position(name).is_some()).count();
                shape.kind == ShapeKind::Struct || named == 0 || named == shape.variants.len()
            })
        };
        self.variants.is_empty()
            || (!text.contains('?') && Shape::decode(text, &[]).is_some_and(is_named_whole))
    }
}
