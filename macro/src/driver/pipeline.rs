//! From a walk's matches to the code that replaces them.

use crate::confirm::Plants;
use crate::flow::{Call, Found, Site, Walk};
use crate::hints::Hints;
use crate::lookup::{self, Answers, Known, Question};
use crate::syntax::{Match, checked_variables};
use crate::tokens::{self, Mistake, Token};
use crate::{decide, emit, publish};
use proc_macro2::TokenStream;
use quote::quote;
use std::rc::Rc;

/// One match as it reaches a macro.
#[derive(Clone, Copy)]
pub struct Request<'t> {
    /// The path of the runtime's hidden module.
    pub runtime: &'t TokenStream,
    pub context: &'t Token,
    /// The match with its options.
    pub input: &'t [Token],
    pub hints: &'t Hints,
}

/// The whole pipeline. It gives the finished match, or a chain of lookups that comes back with more answers.
pub fn run<'t>(
    request: Request<'t>,
    syntax: Match<'t>,
    answers: &Answers<'t>,
) -> Result<TokenStream, Mistake> {
    let (mut site, hints) = (Site::new(request.runtime.clone(), request.context, syntax), request.hints);
    let (at, room) = (site.syntax.braces(), site.context.lookup_limit.saturating_sub(answers.depth()));
    if answers.is_empty() {
        let questions = lookup::questions(&mut site.syntax, &mut site.context, room, hints);
        if !questions.is_empty() {
            return Ok(ask(request, answers, &questions));
        } else if site.context.routine || site.context.has_expectation {
            return Ok(emit::native(&site));
        }
    }
    let known = Known::new(answers, &site.context, at, hints);
    lookup::resolve(&mut site.syntax, &mut site.context, &known)?;
    let decision = decide::decide(&mut site, &known);
    site.syntax
        .arms
        .iter()
        .filter(|arm| !arm.pattern.is_native())
        .try_for_each(|arm| checked_variables(&arm.pattern).map(drop))?;
    // Looking up the types of all fields could show a variant to be impossible, but would cost every build time.
    let wanted = (!decision.misses_a_case()).then_some(&decision.unseen_owners[..]);
    let questions = lookup::questions_about_fields(&known, wanted, at, room);
    Ok(if questions.is_empty() {
        emit::emit(&site, &decision, hints)
    } else {
        ask(request, answers, &questions)
    })
}

fn ask(
    Request { runtime, context, input, hints }: Request,
    answers: &Answers,
    questions: &[Question],
) -> TokenStream {
    let lints = input
        .last()
        .filter(|at| hints.tolerates_deprecation(at.span()))
        .map(|_| quote!(#[allow(deprecated)]));
    let input = tokens::write_within(input);
    lookup::ask(runtime, quote!((#runtime) #context { #input }), answers, questions, lints)
}

/// Edits the tokens that were walked, and gives the expansion of the outermost `pmatch!` if that was among them.
pub fn expand_walk(runtime: &TokenStream, mut walk: Walk, hints: &Hints) -> Option<TokenStream> {
    let mut plants = Plants::new(runtime, hints);
    for (index, found) in walk.found.iter_mut().enumerate() {
        plant(&mut plants, index, found, runtime, hints);
    }
    walk.absorbed.iter().for_each(|attribute| tokens::replace(attribute, TokenStream::new()));
    let mut outermost = None;
    for (index, Found { input, syntax, call, context, .. }) in walk.found.into_iter().enumerate().rev() {
        let planted = plants.take(index);
        if matches!(call, Call::Plain) && context.is_none() && planted.is_none() {
            continue;
        }
        let context = context.unwrap_or_else(|| quote!(routine()));
        let context = tokens::read(quote!({ #context #planted }));
        let expand = || {
            let request = Request { runtime, context: &context[0], input, hints };
            let expansion = Rc::into_inner(syntax).map(|syntax| run(request, syntax, &Answers::default()));
            expansion
                .unwrap_or_else(|| Ok(tokens::write_within(input)))
                .unwrap_or_else(|mistake| mistake.to_compile_error())
        };
        match call {
            Call::Outermost => outermost = Some(expand()),
            Call::Plain => tokens::replace(input, expand()),
            Call::DeepMacro(whole) => tokens::replace(whole, expand()),
            Call::Macro(arguments) => {
                let input = tokens::write(input);
                tokens::replace(
                    std::slice::from_ref(arguments),
                    arguments.refilled(quote!(@ #(#context)* #input)).into(),
                );
            }
        }
    }
    for item in walk.types {
        let last = &item.tokens[item.tokens.len() - 1..];
        tokens::replace(last, [tokens::write(last), publish::shape(&item, hints)].into_iter().collect());
    }
    outermost
}

/// Plants what rustc needs to confirm the facts that the match may come to use.
fn plant(
    plants: &mut Plants,
    index: usize,
    found: &mut Found,
    runtime: &TokenStream,
    hints: &Hints,
) -> Option<()> {
    let (route, context) = (found.route.as_ref()?, found.context.as_ref()?);
    let context = tokens::read(quote!({ #context }));
    let mut site = Site::new(runtime.clone(), &context[0], Match::parse(found.input).ok()?);
    let mut known = Known::new(&Answers::default(), &site.context, site.syntax.braces(), hints);
    known.is_forecast = true;
    lookup::resolve(&mut site.syntax, &mut site.context, &known).ok()?;
    let decide::Forecast { links, operands, need, is_proved } = decide::forecast(&mut site, &known)?;
    if let Some((context, route)) = found.wider.take().filter(|_| !is_proved) {
        (found.context, found.route) = (Some(context), Some(route));
        return plant(plants, index, found, runtime, hints);
    }
    plants.plant_ghosts(index, route, &operands);
    plants.plant(index, route, &links, need);
    Some(())
}
