//! The audit of type equations.

use super::auditor::Auditor;
use crate::model::{Believed, Doubt, Head};
use pmatch_checker::Gap;
use proc_macro2::{Ident, Literal, Span, TokenStream, TokenTree};
use quote::{format_ident, quote, quote_spanned};

impl Auditor<'_, '_, '_> {
    /// Passes the `TypeEq`s that the proof used to a function whose parameters have the types that it believed.
    pub(super) fn equations(&self, gaps: &[Gap]) -> TokenStream {
        let (model, runtime) = (self.navigator.model, self.navigator.runtime);
        let mut used: Vec<usize> = gaps
            .iter()
            .flat_map(|gap| self.doubts(gap))
            .filter_map(|doubt| if let Doubt::Equation(index) = doubt { Some(*index) } else { None })
            .collect();
        used.sort_unstable();
        used.dedup();
        let mut variables = Vec::new();
        let (mut parameters, mut arguments) = (Vec::new(), Vec::new());
        for equation in used.into_iter().map(|index| &model.equations[index]) {
            let Some(value) = self.navigator.content(equation.field) else { continue };
            let [left, right] =
                equation.sides.each_ref().map(|side| self.believed(side, true, &mut variables));
            parameters.push(quote!(_: &#runtime::TypeEq<#left, #right>));
            arguments.push(value);
        }
        if arguments.is_empty() {
            return TokenStream::new();
        }
        let variables = variables.iter().map(|(name, may_be_unsized): &(Ident, bool)| {
            if *may_be_unsized { quote!(#name: ?::core::marker::Sized) } else { quote!(#name) }
        });
        quote_spanned!(self.at=> { fn pmatch_non_exhaustive_unless_types_are_as_spelled<#(#variables),*>(#(#parameters),*) {} pmatch_non_exhaustive_unless_types_are_as_spelled(#(#arguments),*); })
    }

    pub(super) fn believed(
        &self,
        ty: &Believed,
        may_be_unsized: bool,
        variables: &mut Vec<(Ident, bool)>,
    ) -> TokenStream {
        let runtime = self.navigator.runtime;
        let (head, arguments) = match ty {
            Believed::Apply(head, arguments) => (head, arguments),
            Believed::Variable(number) => {
                let name = format_ident!("PmatchType{number}");
                match variables.iter_mut().find(|(known, _)| *known == name) {
                    Some((_, known)) => *known &= may_be_unsized,
                    None => variables.push((name.clone(), may_be_unsized)),
                }
                return quote!(#name);
            }
        };
        let arguments: Vec<TokenStream> = arguments
            .iter()
            .map(|argument| self.believed(argument, matches!(head, Head::Shared | Head::Mutable), variables))
            .collect();
        let ident = |name: &str| TokenTree::from(Ident::new(name, Span::call_site()));
        match head {
            Head::Shared => quote!(&#(#arguments)*),
            Head::Mutable => quote!(&mut #(#arguments)*),
            Head::Tuple => quote!((#(#arguments,)*)),
            Head::Slice => quote!([#(#arguments)*]),
            Head::Array(length) => {
                let length = Literal::u32_unsuffixed(*length);
                quote!([#(#arguments)*; #length])
            }
            Head::Primitive(name) => [quote!(::core::primitive::), ident(name).into()].into_iter().collect(),
            Head::Standard(name) => {
                [quote!(#runtime::), ident(name).into(), quote!(<#(#arguments),*>)].into_iter().collect()
            }
            Head::Path(path) => quote!(#path<#(#arguments),*>),
        }
    }
}
