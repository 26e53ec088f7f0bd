//! The code that asks a match's questions.

use super::known::Answers;
use super::question::{Question, Subject};
use crate::tokens::{self as token, word_at};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

/// `lints` are attributes for the imports.
///
/// Gives code that expands to `resume! { payload [keys] answers }`.
///
/// The fallbacks stand in an outer block, where a found macro hides them. The call is in parentheses because
/// rustc cannot resolve it as a statement, which might define the very names being imported.
pub fn ask(
    runtime: &TokenStream,
    payload: TokenStream,
    earlier: &Answers,
    questions: &[Question],
    lints: Option<TokenStream>,
) -> TokenStream {
    let names: Vec<_> = (0..questions.len()).map(|index| format_ident!("PmatchLookup{index}")).collect();
    let (mut imports, mut members) = (TokenStream::new(), Vec::new());
    for (question, name) in questions.iter().zip(&names) {
        if !question.conditions.is_empty() {
            let arms = question.conditions.iter().map(|predicates| quote!(all(#(all(#predicates)),*)));
            imports.extend(quote!(#[cfg(any(#(#arms),*))]));
        }
        imports.extend(match &question.subject {
            Subject::Import(path) => quote!(#lints use #path as #name;),
            Subject::ModuleMember(member) => {
                members.push(member);
                quote!(use pmatch_module::#member as #name;)
            }
            Subject::GlobMember(module, member) => glob_member(module, member, name, &lints),
            Subject::Cfg(predicate) => quote! {
                #[cfg(all(#predicate))] use #runtime::yes as #name;
                #[cfg(not(all(#predicate)))] use #runtime::no as #name;
            },
        });
    }
    // Each struct makes its name importable, and leaves the macro of that name showing through the glob.
    let module = (!members.is_empty())
        .then(|| quote!(mod pmatch_module { pub(crate) use super::*; #(pub(crate) struct #members;)* }));
    let (keys, answers) = earlier.written();
    let new_keys = questions.iter().map(|question| &question.key);
    let (first, others) = (&names[0], &names[1..]);
    quote! {{
        use #runtime::{#(unknown as #names),*};
        #module
        { #imports (#first! { #((#others))* (#runtime::resume) #payload [#keys #(#new_keys)* ,] #answers }) }
    }}
}

/// Imports the macro of a name that `module` may not have.
fn glob_member(
    module: &TokenStream,
    member: &TokenStream,
    alias: &Ident,
    lints: &Option<TokenStream>,
) -> TokenStream {
    let (wrapper, path) =
        (format_ident!("{}", alias.to_string().to_lowercase()), token::read(module.clone()));
    let (import, source) = match word_at(&path, 0) {
        "crate" => (quote!(), module.clone()),
        "super" => (quote!(), quote!(super::super::#module)),
        "self" => (quote!(), quote!(super::super).into_iter().chain(token::write(&path[1..])).collect()),
        _ => (quote!(use super::*; use #module as pmatch_source;), quote!(super::pmatch_source)),
    };
    quote! {
        use #wrapper::names::#member as #alias;
        #lints
        mod #wrapper { #import pub(crate) mod names { pub(crate) use #source::*; pub(crate) struct #member; } }
    }
}
