//! The part of the trail that concerns one match, and the tokens that carry it there.

use super::exits::Exit;
use super::route::{Route, Station, StationKind};
use super::selection::{Breadth, Role, select};
use super::touch::{Touch, Usage};
use super::trail::{Entry, Event, Heads, Outcome, Trail};
use crate::syntax::{Arm, Expr, Form, Match, Pattern, mentioned_names, possible_variables};
use crate::tokens::{Token, any_token, is_macro_bang, raw};
use crate::types::{Case, case, standard};
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::quote;

/// The entries that bear on a match, by their positions in the trail.
pub struct Relevant<'a, 't> {
    trail: &'a Trail<'t>,
    chosen: Vec<(usize, Role)>,
    /// Whether a wider choice may have more tests.
    pub has_more: bool,
}

impl<'t> Trail<'t> {
    pub fn relevant(
        &self,
        names: Vec<&'t str>,
        generics: &[String],
        has_catch_all: bool,
        breadth: Breadth,
    ) -> Relevant<'_, 't> {
        let (chosen, has_more) = select(self, names, generics, has_catch_all, breadth);
        Relevant { trail: self, chosen, has_more }
    }
}

impl<'t> Relevant<'_, 't> {
    fn entries(&self) -> impl Iterator<Item = &Entry<'t>> {
        self.chosen.iter().map(|(index, _)| &self.trail.entries[*index])
    }

    pub fn has_facts(&self) -> bool {
        self.chosen.iter().any(|(_, role)| *role == Role::Whole)
    }

    pub fn types(&self) -> impl Iterator<Item = &'t [Token]> + '_ {
        self.entries()
            .filter_map(|entry| if let Event::Declare { ty, .. } = entry.event { Some(ty) } else { None })
    }

    pub fn has_receiver(&self) -> bool {
        self.entries().any(|entry| matches!(entry.event, Event::Receiver(_)))
    }

    /// Through how many fields a known type may reach the scrutinee: those `read`, and one that a pattern binds.
    pub fn fields_to_scrutinee(&self, read: usize) -> usize {
        let is_own_type = |name: &str| case(name) == Case::Camel && standard::owner_of(name).is_none();
        let fields = |entry: &Entry| match entry.event {
            Event::Declare { pattern, ty, .. } => {
                let names_a_type = any_token(pattern, |tokens, index| is_own_type(tokens[index].name()));
                if names_a_type || !ty.is_empty() { read + usize::from(names_a_type) } else { 0 }
            }
            Event::Receiver(_) => read,
            _ => 0,
        };
        self.entries().map(fields).max().unwrap_or(0)
    }

    /// The steps as `Context::read` takes them.
    pub fn write(&self) -> TokenStream {
        let steps = self.chosen.iter().map(|&(index, role)| self.write_entry(index, role));
        if self.trail.is_unsafe { quote!(types_only() #(#steps touch())*) } else { steps.collect() }
    }

    pub fn route(&self) -> Route<'t> {
        // Marks before the one that the first step starts at are of no use.
        let entries = &self.trail.entries;
        let first = self.chosen.iter().find(|(_, role)| *role == Role::Whole).map_or(0, |(index, _)| *index);
        let start =
            entries[..first].iter().rposition(|entry| matches!(entry.event, Event::Mark(_))).unwrap_or(0);
        let mut route = Route { is_in_a_constant: self.trail.is_in_a_constant, ..Route::default() };
        let mut chosen = self.chosen.iter().peekable();
        while let Some((index, _)) = chosen.next_if(|(index, _)| *index < start) {
            route.stations.push(station(&entries[*index], 0));
        }
        for (index, entry) in entries.iter().enumerate().skip(start) {
            if let Event::Mark(mark) = entry.event {
                route.marks.push(mark);
            } else if chosen.next_if(|(next, _)| *next == index).is_some() {
                route.stations.push(station(entry, route.marks.len()));
            }
        }
        route
    }

    /// The code, unless a closure has begun since the entry, or a variable that it names has been declared anew.
    fn if_still_meant(&self, code: &[Token], index: usize) -> TokenStream {
        let names = mentioned_names(code);
        let Trail { entries, index: lists, .. } = self.trail;
        let is_rebound = names.iter().any(|name| lists.binding(name).last() > Some(&index));
        let mut since = lists.general.iter().rev().take_while(|later| **later > index);
        raw(if is_rebound || since.any(|later| matches!(entries[*later].event, Event::Closure(_))) {
            &[]
        } else {
            code
        })
    }

    fn write_entry(&self, index: usize, role: Role) -> TokenStream {
        let Entry { event, binds, written, .. } = &self.trail.entries[index];
        match event {
            Event::Declare { pattern, ty, value } => {
                let (pattern, ty, value) =
                    (raw(pattern), raw(ty), raw(if role == Role::Whole { value } else { &[] }));
                quote!(declare({#pattern} {#ty} {#value}))
            }
            Event::Each { pattern, values } => {
                let (pattern, values) = (raw(pattern), raw(values));
                if role == Role::Whole {
                    quote!(each({#pattern} {#values}))
                } else {
                    quote!(declare({#pattern} {} {}))
                }
            }
            Event::Receiver([first, .., name]) if first.is_punct('&') => {
                let is_mutable = matches!(event, Event::Receiver([.., word, _]) if word.is_word("mut"));
                if is_mutable {
                    quote!(declare({#name} {&mut Self} {}))
                } else {
                    quote!(declare({#name} {&Self} {}))
                }
            }
            Event::Receiver(pattern) => quote!(declare({#(#pattern)*} {Self} {})),
            Event::Items { names, are_all_macros } => {
                let names = names.iter().filter_map(|name| name.parse::<TokenStream>().ok());
                if *are_all_macros { quote!(macros(#(#names)*)) } else { quote!(items(#(#names)*)) }
            }
            Event::Closure(_) => quote!(closure()),
            Event::Touch(Touch::Anything) => quote!(touch()),
            Event::Touch(Touch::Macro(name)) => quote!(touch(#name)),
            Event::Touch(Touch::Use(used)) => {
                let usage =
                    Usage::ALL.iter().position(|usage| *usage == used.usage).map(Literal::usize_unsuffixed);
                let (root, fields, code) =
                    (used.place.root, &used.place.fields, self.if_still_meant(used.code, index));
                quote!(touch(#usage #root [#(#fields)*] {#code}))
            }
            Event::Test(heads, outcome, _) if role == Role::Whole && !outcome.quotes_a_call() => {
                written.get_or_init(|| self.write_test(heads, outcome, index)).clone()
            }
            Event::Test(heads, outcome, _) if role == Role::Whole => self.write_test(heads, outcome, index),
            Event::Test(..) => {
                let heads = event.heads();
                let has_macros = heads.iter().any(|head| any_token(head, is_macro_bang));
                let named = heads
                    .into_iter()
                    .flat_map(possible_variables)
                    .filter(|it| case(it.name()) == Case::Lower);
                if has_macros {
                    quote!(dropped([#(#binds)*]))
                } else {
                    quote!(dropped([#(#binds)*] [#(#named)*]))
                }
            }
            Event::Shadow | Event::Mark(_) | Event::Defined(_) => quote!(shadow(#(#binds)*)),
        }
    }

    fn write_test(&self, heads: &Heads<'t>, outcome: &Outcome<'t>, index: usize) -> TokenStream {
        let mut written = match outcome {
            Outcome::Inside(branch) => inside(*branch),
            Outcome::Past(statement, branches) => {
                let branches = branches.iter().enumerate().map(|(branch, (exit, _))| {
                    match (exit, proof(*statement, branch)) {
                        (Exit::Stays, _) => quote!(()),
                        (Exit::Leaves, proof) => quote!((#proof)),
                        (Exit::MayLeave(code), proof) => {
                            let code = self.if_still_meant(code, index);
                            quote!((#proof {#code}))
                        }
                    }
                });
                quote!(past #(#branches)*)
            }
            Outcome::Asserted { call, is_standard: true } => quote!(asserted #(#call)*),
            Outcome::Asserted { call, is_standard: false } => {
                let call = self.if_still_meant(call, index);
                quote!(perhaps_asserted #call)
            }
        };
        let syntax = match heads {
            Heads::Arms(syntax, _) => syntax,
            Heads::Conditions(all) => {
                let all = all.iter().map(|condition| raw(condition));
                return quote!(conditions([#written] #({#all})*));
            }
        };
        let mut arms: Vec<&Arm> = syntax.arms.iter().collect();
        if let Outcome::Inside(chosen) = *outcome {
            // An arm with code stays, so that the pieces keep their numbers.
            let own = &syntax.arms[chosen];
            arms.truncate(chosen + 1);
            arms.retain(|arm| {
                std::ptr::eq(*arm, own)
                    || arm.guard.is_some()
                    || !arm.pattern.is_native()
                    || !plainly_disjoint(&arm.pattern, &own.pattern)
            });
            written = inside(arms.len() - 1);
        }
        let outline = outline(syntax, &arms);
        quote!(arms([#written] #outline))
    }
}

fn inside(branch: usize) -> TokenStream {
    let branch = Literal::usize_unsuffixed(branch);
    quote!(inside #branch)
}

/// The switch that makes rustc confirm that the branch leaves.
fn proof(statement: usize, branch: usize) -> Ident {
    Ident::new(&format!("pmatch_exit{statement}_{branch}"), Span::mixed_site())
}

fn station<'t>(Entry { event, number, pieces, .. }: &Entry<'t>, next_mark: usize) -> Station<'t> {
    let mut station = Station {
        entry: *number,
        next_mark,
        kind: StationKind::Test,
        pieces: Vec::new(),
        site: None,
        exits: Vec::new(),
        value: &[],
    };
    match event {
        Event::Declare { value, .. } => (station.value, station.pieces) = (value, vec![*value]),
        Event::Each { values, .. } => station.value = values,
        Event::Closure(parameters) => station.kind = StationKind::Closure(parameters),
        Event::Test(heads, outcome, kind) => {
            station.kind = *kind;
            match heads {
                Heads::Conditions(all) => {
                    let find = || all.iter().flat_map(|it| Expr::parse(it).condition_pieces()).collect();
                    station.pieces = pieces.get_or_init(find).clone()
                }
                Heads::Arms(syntax, site) => (station.pieces, station.site) = (syntax.pieces(), Some(*site)),
            }
            if let Outcome::Past(statement, branches) = outcome {
                let leaving =
                    branches.iter().enumerate().filter(|(_, (exit, _))| !matches!(exit, Exit::Stays));
                station.exits =
                    leaving.map(|(branch, (_, body))| (proof(*statement, branch), *body)).collect();
            }
        }
        _ => {}
    }
    station
}

/// The match with these arms and no bodies.
fn outline(syntax: &Match, arms: &[&Arm]) -> TokenStream {
    let arms =
        arms.iter().map(
            |Arm { head, pattern, .. }| {
                if pattern.is_never() { quote!(#(#head)*,) } else { quote!(#(#head)* => (),) }
            },
        );
    let (pure, start) =
        (syntax.options.pure.then(|| quote!(#[pure])), raw(&syntax.tokens[..syntax.tokens.len() - 1]));
    quote!(#pure #start { #(#arms)* })
}

/// Whether two patterns seem to start with different variants, so that one's failure adds nothing to the other.
fn plainly_disjoint(first: &Pattern, second: &Pattern) -> bool {
    match (&first.form, &second.form) {
        (Form::Constructor(first), Form::Constructor(second)) => {
            !first.path.is_bare()
                && !second.path.is_bare()
                && first.path.name() != second.path.name()
                && !second.fields.is_empty()
        }
        (Form::Or(alternatives), _) => {
            alternatives.iter().all(|alternative| plainly_disjoint(alternative, second))
        }
        _ => false,
    }
}

/// The variables that a match mentions outside its bodies, and the bare names in its patterns.
pub fn concerns<'t>(syntax: &Match<'t>) -> Vec<&'t str> {
    let constants =
        syntax.arms.iter().flat_map(|arm| possible_variables(arm.pattern.tokens)).map(Token::name);
    let mut names = with_guards(super::trail::variables(syntax.scrutinee.tokens), syntax);
    names.extend(constants.filter(|name| case(name) != Case::Lower));
    names.sort_unstable();
    names.dedup();
    names
}

/// The variables whose values could decide a match. Those in an opaque scrutinee cannot.
pub fn subjects<'t>(syntax: &Match<'t>) -> Vec<&'t str> {
    use crate::syntax::ExprForm::*;
    use standard::Method::{Length, Whole};
    fn roots<'t>(expr: &Expr<'t>) -> Vec<&'t str> {
        match &expr.form {
            Tuple(_) | Borrow(_) | BorrowMut(_) => expr.operands().into_iter().flat_map(roots).collect(),
            Method(inner, name, _) if matches!(standard::method(name), Some(Length | Whole)) => roots(inner),
            _ if let Some((_, operands)) = expr.computation() => {
                operands.into_iter().flat_map(roots).collect()
            }
            _ => expr.sliced_whole().unwrap_or(expr).root_variable().map(Token::name).into_iter().collect(),
        }
    }
    with_guards(roots(&syntax.scrutinee), syntax)
}

fn with_guards<'t>(mut names: Vec<&'t str>, syntax: &Match<'t>) -> Vec<&'t str> {
    names.extend(syntax.arms.iter().flat_map(Arm::code).flat_map(super::trail::variables));
    names
}
