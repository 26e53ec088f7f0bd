//! Or-patterns whose alternative the test picks.

use super::chain::{Chain, Conjunct, Subject};
use crate::emit::writer::Writer;
use crate::syntax::{Form, Pattern};
use crate::tokens::Token;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

impl<'t> Writer<'_, 't> {
    /// How many ways through the pattern later guards can tell apart.
    pub(super) fn ways(&self, pattern: &Pattern) -> usize {
        let counts = pattern.children().into_iter().map(|child| self.ways(child));
        match pattern.form {
            Form::Or(_) if self.binds_mentioned(pattern) => counts.fold(0, usize::saturating_add),
            Form::Or(_) => 1,
            _ => counts.fold(1, usize::saturating_mul),
        }
    }

    /// If a later guard mentions its variables, each alternative gets its turn with that guard, as in a plain `match`.
    pub(super) fn alternatives(
        &mut self,
        pattern: &Pattern<'t>,
        alternatives: &[Pattern<'t>],
        subject: &Subject,
        chain: &mut Chain<'t>,
    ) {
        let runtime = self.runtime;
        let choice = self.declare("choice", quote!(0usize));
        self.choices.push((pattern, choice.clone()));
        let count = self.ways(pattern);
        let way = self.binds_mentioned(pattern).then(|| match chain.way.take() {
            // The leftmost or-pattern changes most slowly.
            Some((way, ways)) => {
                let later = (ways / count).max(1);
                chain.way = Some((quote!((#way % #later)), later));
                quote!((#way / #later))
            }
            None => {
                let way = self.declare("way", quote!(0usize));
                chain.conjuncts.push(Conjunct::Retry(way.clone(), count));
                quote!(#way)
            }
        });
        let visible = pattern.visible_bindings().into_iter().map(|binding| binding.name);
        let shown: Vec<&Token> = visible.filter(|name| self.is_mentioned(name)).collect();
        let (mut arms, mut first_way) = (TokenStream::new(), 0usize);
        for (index, alternative) in alternatives.iter().enumerate() {
            let last_way = first_way.saturating_add(self.ways(alternative));
            let mut own = Chain {
                conjuncts: Vec::new(),
                seen: chain.seen.clone(),
                way: way.as_ref().map(|way| (quote!((#way - #first_way)), last_way - first_way)),
            };
            if let Some(way) = &way {
                own.push(quote!((::core::matches!(#way, #first_way..#last_way))));
            }
            first_way = last_way;
            self.place(alternative, subject.clone(), &mut own);
            let bound = own.seen.split_off(chain.seen.len());
            let values = shown
                .iter()
                .filter_map(|name| bound.iter().rfind(|(bound, _)| bound.is_same_variable(name)))
                .map(|(_, seen)| seen);
            let result = if alternative.is_never() {
                quote!(#runtime::broken())
            } else {
                quote!({ #choice = #index; #runtime::Some((#(#values,)*)) })
            };
            let condition = self.chain(own.conjuncts, quote!(true));
            arms.extend(quote!(() if #condition => #result,));
        }
        let merged: Vec<Ident> = shown.iter().map(|_| self.fresh("seen")).collect();
        chain.push(quote!(let #runtime::Some((#(#merged,)*)) = match () { #arms () => #runtime::None }));
        chain.seen.extend(shown.into_iter().zip(merged));
    }
}
