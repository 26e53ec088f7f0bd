//! The audit of type equations.

use super::access::Navigator;
use super::auditor::Auditor;
use crate::model::{Believed, Doubt, Equation, Head, SpotId, Step};
use crate::report::{Described, describe};
use crate::tokens::hidden;
use crate::types::Wrapper;
use pmatch_checker::Gap;
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};

impl Navigator<'_, '_, '_> {
    /// An equation from an enclosing arm holds even when its variable is out of sight.
    pub(super) fn can_use(&self, equation: &Equation) -> bool {
        equation.is_matched || self.value(equation.proof).is_some()
    }
}

/// What the believed types are made of.
#[derive(Default)]
struct Parts {
    variables: Vec<Ident>,
    /// The types with no arguments, by their numbers, each with whether it is spelled by a path of the user's.
    leaves: Vec<(u32, TokenStream, bool)>,
}

impl Auditor<'_, '_, '_> {
    /// Has rustc confirm that the `TypeEq`s which the proof used have the types that it believed.
    pub(super) fn equations(&self, gaps: &[Gap]) -> TokenStream {
        let (model, runtime) = (self.navigator.model, self.navigator.runtime);
        let used_by = |gap: &Gap| {
            let index = |doubt: &Doubt| if let Doubt::Equation(index) = doubt { Some(*index) } else { None };
            self.doubts(gap).into_iter().filter_map(index).collect::<Vec<_>>()
        };
        let Some(first) = gaps.iter().find(|gap| !used_by(gap).is_empty()) else { return TokenStream::new() };
        let witness = describe(model, &first.witness);
        let mut used: Vec<usize> = gaps.iter().flat_map(used_by).collect();
        used.sort_unstable();
        used.dedup();
        let (mut parts, mut types, mut values, mut spots) = (Parts::default(), vec![], vec![], vec![]);
        for equation in used.into_iter().map(|index| &model.equations.list[index]) {
            let Some(value) = self.navigator.content(equation.proof) else { continue };
            let [left, right] = equation.sides.each_ref().map(|side| self.believed(side, &mut parts));
            types.push(quote!(&#runtime::TypeEq<#left, #right>));
            values.push(value);
            spots.extend(model.spots.lineage(equation.proof));
        }
        spots.sort_unstable();
        spots.dedup();
        let pointers = spots.into_iter().filter_map(|spot| self.strict_pointer(spot, &witness));
        let (variables, differences) = (&parts.variables, self.differences(&parts));
        let (holes, spelled) = (variables.iter().map(|_| quote!(_)), hidden("spelled"));
        let wording = Auditor::wording(&witness, "each `TypeEq` were pmatch's, between the types as spelled");
        // Unlike a function's, an alias's parameters need not repeat the bounds of the types that they are given to.
        quote_spanned! {self.at=>
            {
                #wording
                trait Assumed<T> {}
                #[diagnostic::do_not_recommend]
                impl<T> Assumed<T> for T {}
                // With one impl alone, rustc would infer the type and word a mismatch itself.
                #[diagnostic::do_not_recommend]
                impl<T> Assumed<T> for [T; 0] {}
                fn pmatch_assume<T: Assumed<U>, U>(_: U, _: T) {}
                type PmatchSpelled<#(#variables),*> = fn((#(#types,)*));
                let #spelled = #runtime::any();
                #runtime::any::<PmatchSpelled<#(#holes),*>>()(#spelled);
                pmatch_assume(#spelled, (#(#values,)*));
            }
            #(#pointers)* #differences
        }
    }

    /// Behind a pointer that only has a standard one's name, as behind a thunk, there may be no value.
    fn strict_pointer(&self, target: SpotId, witness: &Described) -> Option<TokenStream> {
        let (spots, runtime) = (&self.navigator.model.spots, self.navigator.runtime);
        let (pointer, Step::Deref) = spots.parent(target)? else { return None };
        let (Wrapper::Box | Wrapper::Counted, _) = spots[pointer].ty.unwrap()? else { return None };
        let value = self.navigator.value(pointer).filter(|_| spots[pointer].stars == 0)?;
        let wording = Auditor::wording(witness, "`\0` were a standard pointer");
        Some(quote_spanned! {self.at=> {
            #wording
            trait Assumed {}
            #[diagnostic::do_not_recommend]
            impl<T: #runtime::class::Transparent> Assumed for T {}
            fn pmatch_assume<T: Assumed>(_: &T) {}
            pmatch_assume(#runtime::Probe::new(#value).past_reference().past_reference().past_reference().get());
        }})
    }

    /// An alias may hide a type with a shape, and then be another name for any other.
    fn differences(&self, Parts { leaves, .. }: &Parts) -> TokenStream {
        let (runtime, mut checks) = (self.navigator.runtime, TokenStream::new());
        for (index, (_, own, is_path)) in leaves.iter().enumerate() {
            for (_, other, _) in
                leaves[..index].iter().filter(|(.., is_other_path)| *is_path || *is_other_path)
            {
                checks.extend(quote_spanned! {self.at=>
                    match #runtime::Probe::new(&(#runtime::Ghost::<#own>::NEW, #runtime::Ghost::<#other>::NEW)).differ() {
                        #runtime::Verdict::Is => {}
                    }
                });
            }
        }
        checks
    }

    fn believed(&self, ty: &Believed, parts: &mut Parts) -> TokenStream {
        let runtime = self.navigator.runtime;
        let (head, number, arguments) = match ty {
            Believed::Apply(head, number, arguments) => (head, *number, arguments),
            Believed::Variable(number) => {
                let name = format_ident!("PmatchType{number}");
                if !parts.variables.contains(&name) {
                    parts.variables.push(name.clone());
                }
                return quote!(#name);
            }
        };
        let arguments: Vec<TokenStream> =
            arguments.iter().map(|argument| self.believed(argument, parts)).collect();
        let ident = |name: &str| Ident::new(name, Span::call_site());
        let written = match head {
            Head::Shared => quote!(&#(#arguments)*),
            Head::Mutable => quote!(&mut #(#arguments)*),
            Head::Tuple => quote!((#(#arguments,)*)),
            Head::Slice => quote!([#(#arguments)*]),
            Head::Array(length) => {
                let length = Literal::u32_unsuffixed(*length);
                quote!([#(#arguments)*; #length])
            }
            Head::Primitive(name) => {
                let name = ident(name);
                quote!(::core::primitive::#name)
            }
            Head::Standard(name) => {
                let name = ident(name);
                quote!(#runtime::#name<#(#arguments),*>)
            }
            Head::Path(path) => quote!(#path<#(#arguments),*>),
        };
        if arguments.is_empty() && parts.leaves.iter().all(|(known, ..)| *known != number) {
            parts.leaves.push((number, written.clone(), matches!(head, Head::Path(_))));
        }
        written
    }
}
