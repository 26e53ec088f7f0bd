//! What the walk does on reaching a match.

use super::exits::{Exit, exit};
use super::held::Declared;
use super::relevant::{concerns, subjects};
use super::route::{Mark, StationKind};
use super::routine;
use super::selection::Breadth;
use super::state::{Call, Found, Reach, Walker};
use super::touch::{Usage, Visitor};
use super::trail::{Event, Heads, Outcome};
use crate::syntax::{Expr, Match};
use crate::tokens::{Token, each_token};
use crate::types::Type;
use proc_macro2::Literal;
use quote::quote;
use std::rc::Rc;

/// How many of rustc's 128 levels of macro recursion one nest of matches may use.
const RECURSION_BUDGET: usize = 96;
/// The levels that a `pmatch!` costs besides its lookups.
const CALL_COST: usize = 3;
/// The lookups allowed beyond those of a match's own patterns: for outer patterns, and for types.
const SPARE_LOOKUPS: usize = 8;
/// The same for a match with none inside it to save levels for. Each index of a GADT takes one.
const INNERMOST_SPARE_LOOKUPS: usize = 32;

/// Whether what a branching expression rules out is of use after it.
#[derive(Clone, Copy, PartialEq)]
pub enum Position {
    Statement,
    Operand,
}

impl<'t> Walker<'_, 't> {
    /// A `pmatch!` inside other code.
    pub(super) fn macro_match(&mut self, call: &Expr<'t>, arguments: &'t Token, position: Position) {
        let is_deep = self.recursion_spent + CALL_COST > RECURSION_BUDGET;
        let how = if is_deep { Call::DeepMacro(call.bare_tokens()) } else { Call::Macro(arguments) };
        match Match::parse(arguments.inside()) {
            Ok(syntax) => self.site(arguments.inside(), syntax, how, position),
            Err(_) => self.prescan(call),
        }
    }

    pub(super) fn plain_match(&mut self, expr: &Expr<'t>, tokens: &'t [Token], position: Position) {
        match Match::parse(tokens) {
            Ok(syntax) if self.reach == Reach::Everything => self.site(tokens, syntax, Call::Plain, position),
            Ok(syntax) => self.arms(&Rc::new(syntax), None, Position::Operand),
            Err(_) => self.prescan(expr),
        }
    }

    pub(super) fn site(&mut self, input: &'t [Token], syntax: Match<'t>, call: Call<'t>, position: Position) {
        let (index, start, syntax) = (self.walk.found.len(), self.trail.position(), Rc::new(syntax));
        self.trail.note(Event::Mark(Mark::Match(index, syntax.tokens)));
        let (found, cost) = self.found(input, &syntax, call, Breadth::Narrow);
        self.trail.rewind(start);
        self.walk.found.push(found);
        self.recursion_spent += cost;
        self.arms(&syntax, Some(index), position);
        self.recursion_spent -= cost;
    }

    /// The match with its context, and how many levels of recursion it may cost.
    fn found(
        &self,
        input: &'t [Token],
        syntax: &Rc<Match<'t>>,
        call: Call<'t>,
        breadth: Breadth,
    ) -> (Found<'t>, usize) {
        let mut found =
            Found { input, syntax: syntax.clone(), call, context: None, route: None, wider: None };
        let (around, has_catch_all) = (&self.surroundings, syntax.has_catch_all());
        let names = [subjects(syntax), self.linked_by_told_types(syntax)].concat();
        let relevant = self.trail.relevant(names, &around.generics, has_catch_all, breadth);
        let held = self.held(syntax, &relevant);
        let types = relevant.types().chain(held.iter().map(|held| held.ty));
        let shapes = self.shapes_for(types.chain([syntax.tokens, around.self_type]));
        let is_telling = |ty: &[Token]| {
            !ty.is_empty()
                && routine::is_telling(&self.hints.resolve_type(&Type::parse(ty), &around.generics))
        };
        let names_self =
            || relevant.has_receiver() || relevant.types().any(|ty| ty.iter().any(|it| it.is_word("Self")));
        let is_informed = relevant.has_facts()
            || !shapes.is_empty()
            || !held.is_empty()
            || relevant.types().any(is_telling)
            || (names_self() && is_telling(around.self_type));
        let mut expectation = if is_informed { None } else { routine::expectation(syntax, self.hints) };
        if let Some(expectation) = &mut expectation {
            expectation.fields = relevant.fields_to_scrutinee(routine::fields_read(&syntax.scrutinee));
            if relevant.types().any(|ty| routine::may_be_an_alias(ty, syntax, self.hints)) {
                expectation.fields = expectation.fields.max(1);
            }
            if expectation.needs_no_lookup() {
                return (found, if matches!(call, Call::Plain) { 0 } else { CALL_COST });
            }
        }
        let room = RECURSION_BUDGET.saturating_sub(self.recursion_spent + CALL_COST);
        let spare = match syntax.tokens[1..].iter().any(Token::holds_a_match) {
            _ if self.recursion_spent >= RECURSION_BUDGET / 2 => 0,
            true => SPARE_LOOKUPS + held.len(),
            false => INNERMOST_SPARE_LOOKUPS,
        };
        let lookups = (routine::count_heads(syntax, self.hints) + spare).min(room * 2 / 3);
        let limit = Literal::usize_unsuffixed(lookups);
        // A confirmed match goes to rustc as it came, so it must have nothing around it.
        let expectation = expectation.filter(|_| input.len() == syntax.tokens.len()).map(|it| it.write());
        let (self_type, generics) = (around.self_type, &around.generics);
        let mut context = quote!(#expectation lookups(#limit) #(shape(#shapes))*);
        context.extend(matches!(call, Call::Plain).then(|| quote!(plain())));
        context.extend(around.pure.then(|| quote!(pure())));
        context.extend((!self_type.is_empty()).then(|| quote!(self_type(#(#self_type)*))));
        context.extend((!generics.is_empty()).then(|| quote!(generics(#(#generics)*))));
        context.extend(held.iter().map(Declared::write));
        context.extend(relevant.write());
        found.context = Some(context);
        found.route =
            (relevant.has_facts() && !has_catch_all && !self.trail.is_unsafe).then(|| relevant.route());
        if breadth == Breadth::Narrow && relevant.has_more && found.route.is_some() {
            let (wider, _) = self.found(input, syntax, call, Breadth::Wide);
            found.wider = wider.context.zip(wider.route);
        }
        (found, lookups + CALL_COST)
    }

    /// The shapes in reach that these tokens name, and those that they name in turn.
    fn shapes_for(&self, sources: impl Iterator<Item = &'t [Token]>) -> Vec<&str> {
        let all = &self.surroundings.shapes;
        let position = |name: &str| all.iter().rposition(|(defined, _)| *defined == name);
        let mut wanted: Vec<usize> = Vec::new();
        for source in sources.filter(|_| !all.is_empty()) {
            each_token(source, |tokens, index| {
                wanted.extend(position(tokens[index].name()).filter(|found| !wanted.contains(found)))
            });
        }
        let mut next = 0;
        while let Some(&index) = wanted.get(next) {
            for word in all[index].1.split(|c: char| !c.is_alphanumeric() && c != '_') {
                wanted.extend(position(word).filter(|found| !wanted.contains(found)));
            }
            next += 1;
        }
        wanted.into_iter().map(|index| &*all[index].1).collect()
    }

    /// Walks the scrutinee, guards and bodies. A match that is no site gives no facts, and only hides variables.
    fn arms(&mut self, syntax: &Rc<Match<'t>>, site: Option<usize>, position: Position) {
        if !self.has_more && !syntax.tokens[1..].iter().any(Token::holds_a_match) {
            return;
        }
        let (start, concerns) = (self.trail.position(), Rc::<[&str]>::from(concerns(syntax)));
        self.search_head(&syntax.scrutinee, Vec::new());
        match site {
            Some(index) => self.trail.note(Event::Mark(Mark::Match(index, syntax.tokens))),
            None => self.visit_matched(
                &syntax.scrutinee,
                &syntax.arms.iter().map(|arm| &arm.pattern).collect::<Vec<_>>(),
            ),
        }
        self.prescan_unnamed(&syntax.scrutinee);
        let (mut touches, mut branches) = (Vec::new(), Vec::new());
        for (index, arm) in syntax.arms.iter().enumerate() {
            arm.each_expression(&mut |code| self.search_guard(syntax, arm.possible_names(), code));
            arm.each_expression(&mut |code| {
                if site.is_some() { self.prescan_unnamed(code) } else { self.prescan(code) }
            });
            let (before, body) = (self.trail.position(), arm.body.unwrap_or_default());
            if self.has_more || body.iter().any(Token::holds_a_match) {
                match site {
                    Some(site) => {
                        let test = Event::Test(
                            Heads::Arms(syntax.clone(), site),
                            Outcome::Inside(index),
                            StationKind::Test,
                        );
                        self.trail.push(test, arm.possible_names(), concerns.clone());
                    }
                    None => self.trail.shadow(arm.possible_names()),
                }
                arm.body.iter().for_each(|body| self.body(&Expr::parse(body)));
            }
            let exit = if self.has_more && arm.body.is_some() { exit(body, self.hints) } else { Exit::Stays };
            let in_body = self.trail.rewind(before);
            touches.extend(exit.lasting(in_body, &concerns, self.hints));
            branches.push((exit.outside(&arm.possible_names()), body));
        }
        touches.extend(self.trail.rewind(start));
        let staying =
            syntax.arms.iter().zip(&branches).filter(|(_, (exit, _))| !matches!(exit, Exit::Leaves));
        let staying: Vec<_> = staying.map(|(arm, _)| &arm.pattern).collect();
        if let (Some(site), Position::Statement, Reach::Everything) = (site, position, self.reach) {
            self.pass(Heads::Arms(syntax.clone(), site), branches, StationKind::Statement, concerns);
        }
        if self.has_more && self.trail.has_facts() {
            touches.into_iter().for_each(|touch| self.touch(touch));
            self.prescan_matched(&syntax.scrutinee, &staying);
            for arm in &syntax.arms {
                let bound = arm.possible_names();
                arm.each_expression(&mut |code| self.prescan_binding(code, None, &bound));
            }
        }
    }

    /// A match inside a guard gets no facts from this one, and must allow for all that its guards may have done.
    fn search_guard(&mut self, syntax: &Match<'t>, bound: Vec<&'t Token>, code: &Expr<'t>) {
        if code.tokens.iter().any(Token::holds_a_match) {
            let start = self.trail.position();
            self.prescan_binding(&syntax.scrutinee, Some(Usage::Pass), &[]);
            syntax.arms.iter().for_each(|arm| {
                arm.each_expression(&mut |code| self.prescan_binding(code, None, &arm.possible_names()))
            });
            self.search_head(code, bound);
            self.trail.rewind(start);
        }
    }
}
