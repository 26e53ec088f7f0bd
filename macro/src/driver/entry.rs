//! The inputs of the five macros.

use super::pipeline::{Request, expand_walk, run};
use crate::flow::{self, Expectation};
use crate::hints::Hints;
use crate::lookup::Answers;
use crate::publish;
use crate::syntax::{Item, ItemForm, Match, Unparsed, split_patterns};
use crate::tokens::{self, Mistake, Token, word_at};
use proc_macro2::TokenStream;
use quote::quote;

/// `(runtime path) { match }`. An enclosing macro that has already read the arms puts `@ { context }` first.
pub fn expand(input: TokenStream, hints: &Hints) -> TokenStream {
    let input = tokens::read(input);
    let [runtime, body] = &input[..] else { return misuse() };
    let runtime = &runtime.stream();
    match body.inside() {
        [at, context, input @ ..] if at.is_punct('@') && context.is_braces() => with_match(input, |syntax| {
            run(Request { runtime, context, input, hints }, syntax, &Answers::default())
        }),
        input => with_match(input, |syntax| {
            Ok(expand_walk(runtime, flow::walk_match(input, syntax, hints), hints).unwrap_or_default())
        }),
    }
}

/// `(runtime path) { context } { match } [questions] answers..`, at the end of a chain of lookups.
pub fn resume(input: TokenStream, hints: &Hints) -> TokenStream {
    let input = tokens::read(input);
    let [runtime, context, body, questions, answers @ ..] = &input[..] else { return misuse() };
    let answers = Answers::read(questions.inside(), answers);
    if Expectation::read(context.inside())
        .is_some_and(|expectation| !answers.has_an_alias() && expectation.is_met(&answers.shape_texts()))
    {
        return body.tree.clone().into();
    }
    let (runtime, input) = (&runtime.stream(), body.inside());
    with_match(input, |syntax| run(Request { runtime, context, input, hints }, syntax, &answers))
}

fn with_match<'t>(
    input: &'t [Token],
    expand: impl FnOnce(Match<'t>) -> Result<TokenStream, Mistake>,
) -> TokenStream {
    let expansion = match Match::parse(input) {
        Ok(syntax) => expand(syntax),
        Err(Unparsed::LeftToRustc(input)) => Ok(tokens::write(input)),
        Err(Unparsed::Mistake(mistake)) => Err(mistake),
    };
    expansion.unwrap_or_else(|mistake| mistake.to_compile_error())
}

fn misuse() -> TokenStream {
    Mistake::at(&[], "this macro is for pmatch's own use; write `pmatch!(match ..)`").to_compile_error()
}

pub fn data(options: TokenStream, item: TokenStream, hints: &Hints) -> TokenStream {
    let (options, input) = (tokens::read(options), tokens::read(item.clone()));
    let keyword = |item: &Item| word_at(&input, item.attributes.len() + item.visibility.len());
    let published = match Item::parse(&input) {
        _ if !options.is_empty() => Err(Mistake::at(&options, "`#[pmatch::data]` takes no options")),
        Some(item @ Item { form: ItemForm::Data(_), .. }) => Ok(publish::shape(&item, hints)),
        Some(item)
            if matches!(keyword(&item), "const" | "type") && !matches!(item.form, ItemForm::Function(_)) =>
        {
            Ok(publish::definition(&item, hints))
        }
        // rustc says what is wrong with a type that syn cannot read, if anything is.
        None if input.iter().any(|token| matches!(token.word(), Some("enum" | "struct"))) => {
            Ok(TokenStream::new())
        }
        _ => Err(Mistake::at(&[], "`#[pmatch::data]` goes on an enum, a struct, a `const` or a `type`")),
    };
    beside(item, published)
}

pub fn pattern(options: TokenStream, item: TokenStream, hints: &Hints) -> TokenStream {
    let (options, input) = (tokens::read(options), tokens::read(item.clone()));
    match &Item::parse(&input) {
        Some(parsed @ Item { form: ItemForm::Function(function), .. }) => beside(
            quote!(#[allow(non_snake_case)] #item),
            publish::synonym(parsed, function, &options, hints),
        ),
        _ => beside(item, Err(Mistake::at(&[], "`#[pmatch::pattern]` goes on a function"))),
    }
}

pub fn check(options: TokenStream, item: TokenStream, hints: &Hints) -> TokenStream {
    let (options, input) = (tokens::read(options), tokens::read(item.clone()));
    if let Some(option) =
        split_patterns(&options).into_iter().find(|it| (word_at(it, 0), it.len()) != ("pure", 1))
    {
        let message = format!("unknown option `{}`: expected `pure`", tokens::text(option));
        return beside(item, Err(Mistake::at(if option.is_empty() { &options } else { option }, message)));
    }
    let parsed = Item::parse(&input);
    if parsed.as_ref().is_some_and(|it| !matches!(it.form, ItemForm::Function(_) | ItemForm::Container(..))) {
        return beside(
            item,
            Err(Mistake::at(&[], "`#[pmatch::check]` goes on a function, impl, trait or inline module")),
        );
    }
    let walk = flow::walk_item(parsed.ok_or(&input[..]), !options.is_empty(), hints);
    let has_work = walk.found.iter().any(|found| found.context.is_some());
    expand_walk(&runtime_of_attribute(has_work.then(|| hints.attribute_path()).flatten()), walk, hints);
    if tokens::any_edited(&input) { tokens::write(&input) } else { item }
}

/// The item stays beside an error, so that its users raise none of their own.
fn beside(mut item: TokenStream, addition: Result<TokenStream, Mistake>) -> TokenStream {
    item.extend(addition.unwrap_or_else(|mistake| mistake.to_compile_error()));
    item
}

/// The runtime's hidden module. The path that the user wrote for the attribute is a hint at a renamed dependency.
fn runtime_of_attribute(written: Option<TokenStream>) -> TokenStream {
    match written.filter(|path| word_at(&tokens::read(path.clone()), 0) != "pmatch") {
        Some(path) => quote!(#path::__private),
        None => quote!(::pmatch::__private),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn typing_in_a_guard_of_an_incomplete_match_moves_nothing_before_it() {
        let expansions = [quote!(name.le), quote!(name.length)].map(|typed| {
            expand(quote!((runtime) { match (name,) { (name,) if #typed > 0 => 1 } }), &Hints::default())
                .to_string()
        });
        assert!(expansions.iter().all(|text| text.contains("non-exhaustive match")));
        let [shorter, longer] = expansions.map(|text| text.find("if name . le").unwrap());
        assert_eq!(shorter, longer);
    }
}
