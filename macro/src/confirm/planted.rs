//! What a match does with the watches that were planted for it, and with those in its own guards.

use super::code::watch;
use super::stretch::Segment;
use crate::desugar::{Assumptions, Link, Stretch};
use crate::flow::Site;
use crate::hints::Hints;
use crate::syntax::{Form, Match};
use crate::tokens::{self, Token, Wrap, raw, word_at};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

pub struct Planted<'s, 't>(pub &'s Site<'t>);

/// Each piece of a match that is to run under a watch, with that watch.
#[derive(Default)]
pub struct Watches<'t>(Vec<(&'t [Token], TokenStream)>);

impl<'t> Planted<'_, 't> {
    fn entries(&self, word: &'static str) -> impl Iterator<Item = &'t [Token]> + '_ {
        self.0
            .context
            .planted
            .iter()
            .filter(move |entry| word_at(entry, 0) == word)
            .map(|entry| entry[1].inside())
    }

    /// The switch of the link's watch, if it needs one. Nothing if the link is not on offer.
    fn offer(&self, link: &Link) -> Option<&'t [Token]> {
        if let Stretch::Own(_) = link.stretch {
            return Some(&[]);
        }
        let key = Literal::string(&link.key()).to_string();
        self.entries("link")
            .find_map(|entry| entry.split_first().filter(|(own, _)| own.tree.to_string() == key))
            .map(|(_, switch)| switch)
    }

    /// The crossings of the links that rustc cannot be asked about.
    pub fn missing(&self, assumptions: &Assumptions) -> Vec<String> {
        assumptions.links.iter().filter(|link| self.offer(link).is_none()).map(Link::crossing).collect()
    }

    /// Whether rustc can be asked if branches leave.
    pub fn has_passages(&self) -> bool {
        self.entries("passages").next().is_some()
    }

    /// Code, which need never run, that turns on the watches and passages that a proof needs.
    pub fn switch_on(&self, Assumptions { links, exits, .. }: &Assumptions) -> TokenStream {
        let (runtime, switches) = (
            &self.0.runtime,
            links.iter().filter_map(|link| self.offer(link)?.first()).chain(exits.iter().copied()),
        );
        quote!(#(let _: #runtime::Switch<::core::primitive::u8> = #switches;)*)
    }

    /// What goes before the match, for its own facts or for those of matches inside it.
    pub fn before(&self) -> TokenStream {
        self.entries("before").map(raw).collect()
    }

    /// For its own links, and for those of matches inside it.
    pub fn watches(&self, links: &[Link<'t>], hints: &Hints) -> Watches<'t> {
        let (runtime, mut watches) = (&self.0.runtime, Vec::new());
        let pieces = self.entries("piece").next().map_or(Vec::new(), |_| self.0.syntax.pieces());
        for (index, watch) in self.entries("piece").filter_map(<[Token]>::split_first) {
            match index.tree.to_string().parse().ok().and_then(|index: usize| pieces.get(index)) {
                Some(piece) => watches.push((*piece, raw(watch))),
                None => watches.push((
                    self.0.syntax.scrutinee.tokens,
                    quote!(::core::compile_error!("pmatch lost track of a guard")),
                )),
            }
        }
        for link in links {
            if let Stretch::Own(piece) = link.stretch {
                watches.push((
                    piece,
                    watch(runtime, &quote!(#runtime::Switch::ON), link, &[Segment::whole(piece, hints)]),
                ));
            }
        }
        Watches(watches)
    }
}

impl<'t> Watches<'t> {
    /// Wraps each piece but the views, whose calls are still to be written.
    pub fn apply(&self, syntax: &Match) {
        for (piece, watch) in &self.0 {
            let is_it = |part: &crate::syntax::Pattern| matches!(&part.form, Form::View(view, _) if std::ptr::eq(view.function.code(), *piece));
            if !syntax.arms.iter().any(|arm| arm.pattern.contains(&is_it)) {
                tokens::wrap(piece, Wrap::Across(watch.clone()));
            }
        }
    }

    /// The call of the view that has this code, under its watches.
    pub fn around_view(&self, code: &[Token], call: TokenStream) -> TokenStream {
        let own = self.0.iter().filter(|(piece, _)| std::ptr::eq(*piece, code));
        own.fold(call, |call, (_, watch)| quote!((#watch).across(#call)))
    }
}
