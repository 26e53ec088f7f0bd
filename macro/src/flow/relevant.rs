//! The part of the trail that concerns one match, and the tokens that carry it there.

use super::exits::Exit;
use super::route::{Route, Station, StationKind};
use super::touch::{Touch, Usage};
use super::trail::{Entry, Event, Heads, Outcome, Trail};
use crate::syntax::{Arm, Expr, Form, Match, Pattern, mentioned_names, possible_variables};
use crate::tokens::{Token, any_token, raw};
use crate::types::{Case, case, standard};
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::quote;
use std::collections::HashSet;

/// How many of the nearest facts that bear on a match it starts from.
const FACT_LIMIT: usize = 24;

#[derive(Clone, Copy, PartialEq)]
enum Role {
    /// All that it says counts.
    Whole,
    /// A test that does not count. Its code may have done anything.
    Dropped,
    /// Only the variables that it declares count, with their types.
    Declaration,
}

/// The entries that bear on a match, by their positions in the trail.
pub struct Relevant<'a, 't> {
    trail: &'a Trail<'t>,
    chosen: Vec<(usize, Role)>,
}

impl<'t> Trail<'t> {
    /// Generic parameters link variables through their type equations. A match with a catch-all needs no hopes.
    pub fn relevant(
        &self,
        names: Vec<&'t str>,
        generics: &[String],
        has_catch_all: bool,
    ) -> Relevant<'_, 't> {
        let is_generic = |ty: &[Token]| {
            any_token(ty, |tokens, index| {
                index > 0
                    && (tokens[index].is_word("Self") || generics.iter().any(|it| it == tokens[index].name()))
            })
        };
        let (mut names, mut roles) = (HashSet::<&str>::from_iter(names), vec![None; self.entries.len()]);
        let (mut links_types, mut facts, mut before) = (false, 0, (0, false));
        while before != (names.len(), links_types) {
            before = (names.len(), links_types);
            let (mut redefined, mut later): (Vec<&String>, Vec<&str>) = Default::default();
            for (index, entry) in self.entries.iter().enumerate().rev() {
                let is_live_fact = || {
                    let is_redefined = redefined.iter().any(|name| entry.is_changed_by_item(name))
                        || matches!(entry.event, Event::Test(_, Outcome::Asserted { call: [.., name, _, _], .. }, _) if later.contains(&name.name()));
                    let is_idle = has_catch_all && entry.event.is_only_hoped();
                    facts < FACT_LIMIT && !is_redefined && !is_idle
                };
                let role = match &entry.event {
                    Event::Mark(_) => continue,
                    Event::Defined(name) => {
                        later.push(*name);
                        continue;
                    }
                    Event::Items { names, .. } => {
                        redefined.extend(names);
                        Role::Whole
                    }
                    _ if roles[index] == Some(Role::Whole) => continue,
                    Event::Touch(Touch::Macro(_) | Touch::Anything) | Event::Closure(_) => Role::Whole,
                    Event::Touch(_) if names.contains(entry.concerns[0]) => Role::Whole,
                    event
                        if event.is_fact()
                            && (links_types || entry.names().any(|it| names.contains(it)))
                            && is_live_fact() =>
                    {
                        facts += 1;
                        names.extend(entry.names());
                        Role::Whole
                    }
                    Event::Test(
                        _,
                        Outcome::Inside(_) | Outcome::Past(..),
                        StationKind::Test | StationKind::Loop,
                    ) if entry.names().any(|it| names.contains(it)) => Role::Dropped,
                    _ if entry.binds.iter().any(|name| names.contains(name.name())) => Role::Declaration,
                    _ => continue,
                };
                roles[index] = Some(role);
                links_types |= !generics.is_empty()
                    && match entry.event {
                        Event::Declare { ty, .. } => is_generic(ty),
                        ref event => matches!(event, Event::Receiver(_)),
                    };
            }
        }
        let is_fact = |index: usize| roles[index] == Some(Role::Whole) && self.entries[index].event.is_fact();
        let first_fact = (0..roles.len()).find(|&index| is_fact(index)).unwrap_or(usize::MAX);
        // A test build blinds the walk, to show that no proof rests on it.
        let is_blind_to = |index: usize, role: Role| {
            cfg!(pmatch_blind)
                && index > first_fact
                && (role == Role::Declaration || matches!(self.entries[index].event, Event::Touch(_)))
        };
        let chosen = roles.iter().enumerate().filter_map(|(index, role)| Some((index, (*role)?)));
        let chosen = chosen.filter(|&(index, role)| {
            (index >= first_fact || !self.entries[index].binds.is_empty()) && !is_blind_to(index, role)
        });
        Relevant { trail: self, chosen: chosen.collect() }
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
        let mut route = Route { is_in_a_constant: self.trail.is_in_a_constant, ..Route::default() };
        let mut chosen = self.chosen.iter().peekable();
        for (index, entry) in self.trail.entries.iter().enumerate() {
            if let Event::Mark(mark) = entry.event {
                route.marks.push(mark);
            } else if chosen.next_if(|(next, _)| *next == index).is_some() {
                route.stations.push(station(&entry.event, route.marks.len()));
            }
        }
        route
    }

    /// The code, unless a closure has begun since the entry, or a variable that it names has been declared anew.
    fn if_still_meant(&self, code: &[Token], index: usize) -> TokenStream {
        let names = mentioned_names(code);
        let changes_it = |entry: &Entry| {
            matches!(entry.event, Event::Closure(_))
                || entry.binds.iter().any(|bound| names.iter().any(|name| name == bound.name()))
        };
        raw(if code.is_empty() || self.trail.entries[index + 1..].iter().any(changes_it) {
            &[]
        } else {
            code
        })
    }

    fn write_entry(&self, index: usize, role: Role) -> TokenStream {
        let Entry { event, binds, .. } = &self.trail.entries[index];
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
            Event::Test(heads, outcome, _) if role == Role::Whole => self.write_test(heads, outcome, index),
            Event::Test(..) => quote!(dropped(#(#binds)*)),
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

fn station<'t>(event: &Event<'t>, next_mark: usize) -> Station<'t> {
    let mut station = Station {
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
                    station.pieces = all.iter().flat_map(|it| Expr::parse(it).condition_pieces()).collect()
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
