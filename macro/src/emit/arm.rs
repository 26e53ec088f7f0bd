//! Writing arms.

use super::warnings::expects;
use super::writer::{Writer, conjunct};
use crate::report::Warning;
use crate::snippets::forced;
use crate::syntax::{Arm, Binding, Form, Pattern, Presence, mentioned_names};
use crate::tokens::{self as token, Token, hidden};
use proc_macro2::{TokenStream, TokenTree};
use quote::quote;

impl<'t> Writer<'_, 't> {
    pub fn arms(&mut self, warnings: &[Warning]) -> TokenStream {
        let mut trees: Vec<TokenTree> = Vec::new();
        let arms = &self.site.syntax.arms;
        for (index, arm) in arms.iter().enumerate() {
            let own: Vec<&Warning> = warnings.iter().filter(|warning| warning.arm == Some(index)).collect();
            let kept = arm
                .attributes
                .split_inclusive(Token::is_brackets)
                .filter(|attribute| !own.iter().any(|warning| expects(attribute, &warning.kind)));
            let mut attributes: TokenStream = kept.map(token::write).collect();
            // rustc may have found the same, and ours must be the only warning.
            let silence = (!own.is_empty()).then(|| quote!(#[allow(unreachable_patterns)]));
            attributes.extend(silence.clone());
            if arm.pattern.is_native() {
                trees.extend(attributes);
                token::write_into(&arm.tokens[arm.attributes.len()..], &mut trees);
                trees.extend(if arm.tokens.last().is_some_and(|last| last.is_punct(',')) {
                    quote!()
                } else {
                    quote!(,)
                });
            } else if arm.presence != Presence::Absent {
                trees.extend(self.extended_arm(arm, &attributes, silence));
            }
        }
        if arms.is_empty() {
            trees.extend(self.forcing_arm());
        }
        trees.into_iter().collect()
    }

    /// A match with no arms forces a thunk before it finds nothing to choose.
    fn forcing_arm(&mut self) -> TokenStream {
        let (runtime, handle) = (self.runtime, hidden("scrutinee"));
        let mut value = quote!(#handle);
        for _ in 0..self.thunks {
            value = forced(runtime, &value);
        }
        if self.thunks == 0 {
            quote!()
        } else {
            quote!(ref #handle if { let _ = #value; false } => #runtime::broken(),)
        }
    }

    fn extended_arm(
        &mut self,
        arm: &Arm<'t>,
        attributes: &TokenStream,
        silence: Option<TokenStream>,
    ) -> TokenStream {
        let runtime = self.runtime;
        self.mentioned = arm.inner_code().into_iter().flat_map(mentioned_names).collect();
        (self.choices, self.exports) = (Vec::new(), Vec::new());
        let is_bare = arm.possible_names().is_empty();
        let in_guard = arm.guard.iter().flat_map(|guard| mentioned_names(guard.tokens)).collect::<Vec<_>>();
        let is_retried =
            arm.pattern.contains(&|part| matches!(part.form, Form::Or(_)) && self.binds_mentioned(part));
        let guard_is_tested = is_bare
            || is_retried
            || self
                .late_bindings(&arm.pattern)
                .iter()
                .any(|binding| in_guard.iter().any(|name| name == binding.name.name()));
        if guard_is_tested {
            self.mentioned.extend(in_guard);
        }
        let ownership = self.ownership;
        let body = arm.body.map_or(quote!(#runtime::broken()), token::write);
        let tested_guard = arm.guard.as_ref().filter(|_| guard_is_tested);
        let (pattern, conjuncts) = self.test_arm(&arm.pattern, tested_guard, ownership);
        let condition = self.chain(conjuncts, quote!(true));
        if is_bare {
            return quote!(#attributes #pattern if #condition => #body,);
        }
        let hit = self.declare("hit", quote!(false));
        let (bind_pattern, statements) = self.bind_arm(&arm.pattern, tested_guard, ownership);
        let guard = arm.guard.iter().filter(|_| !guard_is_tested).map(conjunct);
        let cfgs = arm.attributes.split_inclusive(Token::is_brackets).filter(|attribute| {
            !attribute[attribute.len() - 1].inside().first().is_some_and(|word| word.is_word("expect"))
        });
        let mut cfgs: TokenStream = cfgs.map(token::write).collect();
        cfgs.extend(silence);
        quote! {
            #cfgs #pattern if #condition && { #hit = true; false } => #runtime::broken(),
            #attributes #bind_pattern if #hit #(&& #guard)* => { #statements match () { () => #body } }
        }
    }

    /// The bindings that the arm's own pattern cannot make, so that its body does.
    fn late_bindings(&self, pattern: &Pattern<'t>) -> Vec<Binding<'t>> {
        match &pattern.form {
            Form::Guarded(inner, guard) => [self.late_bindings(inner), guard.bindings()].concat(),
            _ if pattern.is_extension() || self.is_choice(pattern) => pattern.bindings(),
            _ => pattern.children().into_iter().flat_map(|child| self.late_bindings(child)).collect(),
        }
    }
}
