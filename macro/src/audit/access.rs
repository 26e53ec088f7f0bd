//! Expressions that reach a spot. Each gives a shared reference to it.
//!
//! The audit never runs, so it may look at any variant's field and at values that have been moved.

use crate::desugar::Desugared;
use crate::lookup::{Storage, Storages};
use crate::model::{Constructors, Model, Origin, SpotId, Step, TypeSource};
use crate::snippets::{forced, opened, slot_name, without_pointers};
use crate::syntax::Start;
use crate::tokens::{self as token, Token, as_generated, hidden, raw};
use crate::types::{ShapeKind, SynonymResult};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;
use std::cell::{Cell, RefCell};

pub fn member(key: &str) -> TokenStream {
    match key.parse::<usize>() {
        Ok(position) => {
            let position = Literal::usize_unsuffixed(position);
            quote!(#position)
        }
        // These cannot be raw, and rustc rejects them in the user's own code.
        Err(_) if matches!(key, "self" | "Self" | "super" | "crate" | "_") => quote!(),
        Err(_) => format!("r#{key}").parse().unwrap_or_default(),
    }
}

pub struct Navigator<'a, 'k, 't> {
    pub read: &'a Desugared<'k, 't>,
    pub model: &'a Model<'k, 't>,
    pub runtime: &'a TokenStream,
    pub storage: Storages,
    pub uses_scrutinee: Cell<bool>,
    /// The calls in guards whose types the audit needs.
    pub calls: RefCell<Vec<&'t [Token]>>,
}

pub fn call_ghost(index: usize) -> Ident {
    hidden(&format!("call{index}"))
}

impl<'a, 'k, 't> Navigator<'a, 'k, 't> {
    pub fn new(read: &'a Desugared<'k, 't>, runtime: &'a TokenStream, storage: Storages) -> Self {
        Navigator {
            read,
            model: &read.model,
            runtime,
            storage,
            uses_scrutinee: Cell::new(false),
            calls: RefCell::default(),
        }
    }

    /// The value that the spot's patterns test.
    pub fn value(&self, spot: SpotId) -> Option<TokenStream> {
        let place = self.place(spot)?;
        Some(if self.model.spots[spot].tested_forced { forced(self.runtime, &place) } else { place })
    }

    /// The same, behind any references and standard pointers.
    pub fn content(&self, spot: SpotId) -> Option<TokenStream> {
        Some(without_pointers(self.runtime, &self.value(spot)?))
    }

    /// A variable and its fields. Unlike a binding of the scrutinee, this borrows and captures no more than it needs.
    fn spelled_place(&self, spot: SpotId) -> Option<TokenStream> {
        let data = &self.model.spots[spot];
        if data.stars > 0 || data.bottom.is_some() || !data.constants.is_empty() {
            return None;
        }
        match self.model.spots.parent(spot) {
            Some((parent, Step::Field(key))) if !key.starts_with('-') => {
                self.spelled_place(parent).zip(Some(member(key))).map(|(whole, key)| quote!(#whole.#key))
            }
            Some(_) => None,
            None => self.read.variables.naming(spot).map(|name| name.tree.clone().into()),
        }
    }

    /// A plain reference to a field of a packed struct is an error, even in code that never runs.
    fn field(&self, place: &TokenStream) -> TokenStream {
        let runtime = self.runtime;
        quote!((&*#runtime::Ghost::at(&raw const #place).place()))
    }

    /// A value of the type that a conversion gives, or that an operand of a `let` had.
    fn of_its_type(&self, spot: SpotId) -> Option<TokenStream> {
        let runtime = self.runtime;
        let ghost = match self.model.spots[spot].type_source? {
            TypeSource::Primitive(name) => {
                let name = as_generated(quote!(#name));
                quote!(#runtime::Ghost::<::core::primitive::#name>::NEW)
            }
            TypeSource::Written(ty) => {
                let ty = as_generated(raw(ty));
                quote!(#runtime::Ghost::<#ty>::NEW)
            }
            TypeSource::Ghost(ghost) => quote!(#ghost),
            TypeSource::Expected => quote!(),
            TypeSource::Unplanted => return None,
        };
        Some(quote!((&*#ghost.place())))
    }

    fn place(&self, spot: SpotId) -> Option<TokenStream> {
        if let Some(place) = self.of_its_type(spot) {
            return Some(place);
        }
        if let Some(place) = self.spelled_place(spot) {
            let is_field = self.model.spots.parent(spot).is_some();
            return Some(if is_field { self.field(&place) } else { quote!((&#place)) });
        }
        if let Some(place) = self.in_scrutinee(self.model.scrutinee, quote!(), spot) {
            self.uses_scrutinee.set(true);
            let scrutinee = hidden("scrutinee");
            return Some(quote!((&(*#scrutinee) #place)));
        }
        let by_origin = match &self.model.spots[spot].origin {
            Origin::Child(parent, step) => self.step(*parent, step, spot),
            Origin::Expression(tokens) => {
                let expression = raw(tokens);
                let is_static = matches!(tokens, [name] if self.model.known.hints.is_mutable_static(name));
                let expression = if is_static { as_generated(expression) } else { expression };
                // A number is copied, as it may be in a packed struct.
                Some(if self.model.spots[spot].number.is_some() {
                    quote!((&{ #expression }))
                } else {
                    quote!((&(#expression)))
                })
            }
            Origin::Call(tokens) => {
                let mut calls = self.calls.borrow_mut();
                let index =
                    calls.iter().position(|known| std::ptr::eq(*known, *tokens)).unwrap_or(calls.len());
                if index == calls.len() {
                    calls.push(tokens);
                }
                let ghost = call_ghost(index);
                Some(quote!((&*#ghost.place())))
            }
            Origin::Unnamed => self.model.example_of(spot).map(|example| quote!((&(#(#example)*)))),
        };
        let by_name = self.read.variables.naming(spot).map(|Token { tree, .. }| quote!((&#tree)));
        if self.model.spots.lineage(spot).any(|above| above == self.model.scrutinee) {
            by_origin.or(by_name)
        } else {
            by_name.or(by_origin)
        }
    }

    /// The fields that lead to `wanted`, if it is the scrutinee or a part of a tuple that the scrutinee builds.
    fn in_scrutinee(&self, spot: SpotId, path: TokenStream, wanted: SpotId) -> Option<TokenStream> {
        if spot == wanted {
            return Some(path);
        }
        let mut linked = self.model.spots[spot]
            .children
            .iter()
            .filter(|(_, child)| self.model.spots.parent(*child).map(|(parent, _)| parent) != Some(spot));
        linked.find_map(|(step, child)| {
            let Step::Field(key) = step else { return None };
            let key = member(key);
            self.in_scrutinee(*child, quote!(#path . #key), wanted)
        })
    }

    fn step(&self, parent: SpotId, step: &Step, spot: SpotId) -> Option<TokenStream> {
        let (runtime, part) = (self.runtime, hidden("part"));
        let from_end = |key: &str| {
            let skipped = (1..key.strip_prefix('-')?.parse::<usize>().ok()?).map(|_| quote!(_));
            Some(quote!((.., ref #part #(, #skipped)*)))
        };
        let pick = |pattern: TokenStream| {
            self.content(parent)
                .map(|whole| quote!((match *#whole { #pattern => #part, _ => #runtime::broken() })))
        };
        if let Some(used) = &self.model.spots[parent].synonym {
            let (Step::Field(key), result) = (step, self.slot(used.slot?)?) else { return None };
            let field =
                matches!(used.synonym.result, SynonymResult::Tuple(_)).then(|| member(key)).into_iter();
            return Some(
                quote!((match #result { #runtime::Some(#part) => &(*#part) #(. #field)*, _ => #runtime::broken() })),
            );
        }
        match step {
            Step::Variant(index, key) => {
                let path = self.constructor_path(
                    parent,
                    self.model.spots[parent].constructors.as_ref()?,
                    *index as usize,
                )?;
                if self.model.spots[spot].number.is_some() && !key.starts_with('-') {
                    // A number is bound by value, as it may be in a packed struct.
                    let (whole, key) = (self.content(parent)?, member(key));
                    let place = self.field(&quote!(#part));
                    return Some(
                        quote!((match *#whole { #path { #key: #part, .. } => #place, _ => #runtime::broken() })),
                    );
                }
                pick(
                    from_end(key)
                        .map_or_else(|| field_pattern(&path, key, &part), |fields| quote!(#path #fields)),
                )
            }
            Step::Field(key) if key.starts_with('-') => pick(from_end(key)?),
            Step::Field(key) => {
                self.value(parent).zip(Some(member(key))).map(|(whole, key)| self.field(&quote!(#whole.#key)))
            }
            Step::Element(_) => self.content(parent).map(|whole| quote!((&(*#whole)[0]))),
            Step::Rest(..) => self.content(parent).map(|whole| quote!((&(*#whole)[..]))),
            Step::Deref if self.model.spots[parent].stars > 0 => self.content(parent),
            Step::Deref => Some(opened(runtime, &self.value(parent)?)),
            Step::Forced => Some(forced(runtime, &self.value(parent)?)),
            Step::View(slot) => self.slot(*slot),
            Step::Later(_) => self.place(parent),
            Step::Length
            | Step::Synonym(_)
            | Step::Compute(_)
            | Step::ComputeWith(..)
            | Step::Somewhere(_) => None,
        }
    }

    fn slot(&self, slot: usize) -> Option<TokenStream> {
        let (runtime, name, part) = (self.runtime, slot_name(slot), hidden("part"));
        let stored = if self.storage.is_empty() || (*self.storage.get(slot)?)? == Storage::Plain {
            quote!(&#name)
        } else {
            quote!(#name.get())
        };
        self.read
            .findings
            .own_slots
            .contains(&slot)
            .then(|| quote!((match #stored { #runtime::Some(#part) => #part, _ => #runtime::broken() })))
    }

    /// A path for the constructor, even if no pattern names it.
    pub fn constructor_path(
        &self,
        spot: SpotId,
        constructors: &Constructors,
        index: usize,
    ) -> Option<TokenStream> {
        if let Some((path, _)) = &constructors.list[index].spelling {
            return Some(as_generated(token::write(path.tokens)));
        }
        let (runtime, shape) = (self.runtime, constructors.shape.as_ref()?);
        let name = member(constructors.name(index));
        let sibling = constructors
            .list
            .iter()
            .find_map(|known| known.spelling.as_ref()?.0.parent())
            .filter(|owner| owner.start != Start::Type);
        let owner = match (sibling, shape.name.as_str()) {
            (Some(owner), _) => owner.plain(),
            (None, "Option") if shape.is_standard() => quote!(#runtime::Option),
            (None, "Result") if shape.is_standard() => quote!(#runtime::Result),
            (None, _) => self.model.known.path_of(self.model.spots[spot].ty.as_named()?)?,
        };
        Some(as_generated(if shape.kind == ShapeKind::Struct { owner } else { quote!(#owner::#name) }))
    }
}

pub fn field_pattern(path: &TokenStream, key: &str, binding: &Ident) -> TokenStream {
    let key = member(key);
    quote!(#path { #key: ref #binding, .. })
}
