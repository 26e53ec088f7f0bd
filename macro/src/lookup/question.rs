//! What a match asks about.

use super::known::{BEHIND_ITEMS, BEHIND_VARIANTS, FROM_MODULE, Known, cfg_key, unmarked};
use super::operands::{Operand, Role, has_only_small_numbers, operands};
use crate::flow::Context;
use crate::hints::{Certainty, Hints, Leaf, Route};
use crate::syntax::{Arm, Constructor, Form, Match, Pattern, cfg_predicates, may_add_cfg};
use crate::tokens::{self as token, Token, as_generated, relocated};
use crate::types::{Case, Named, Style, Type, case, is_primitive, standard};
use proc_macro2::TokenStream;

pub struct Question {
    /// What the answer is filed under.
    pub(super) key: String,
    pub(super) subject: Subject,
    /// The `cfg`s of each arm that asks. A name may exist only under them.
    pub(super) conditions: Vec<Vec<TokenStream>>,
}

pub(super) enum Subject {
    Import(TokenStream),
    ModuleMember(TokenStream),
    /// A module's path, and a name that it may have.
    GlobMember(TokenStream, TokenStream),
    Cfg(TokenStream),
}

struct Collector<'c> {
    hints: &'c Hints,
    questions: Vec<Question>,
    /// Keys that need no lookup, or can have none.
    settled: Vec<String>,
    generics: Vec<&'c str>,
    conditions: Vec<TokenStream>,
}

/// At most `room` questions. If the context's patterns do not fit, its facts are dropped.
pub fn questions<'t>(
    syntax: &mut Match<'t>,
    context: &mut Context<'t>,
    room: usize,
    hints: &Hints,
) -> Vec<Question> {
    if room == 0 && context.steps.is_empty() {
        return Vec::new();
    }
    let own_generics = context.generics.clone();
    let generics = own_generics.iter().map(String::as_str).collect();
    let settled = context.shapes.iter().map(|shape| shape.name.clone()).collect();
    let mut collector = Collector { hints, questions: Vec::new(), settled, generics, conditions: Vec::new() };
    let at = syntax.braces();
    collector.arms(&mut syntax.arms);
    let own = collector.questions.len();
    for step in &mut context.steps {
        collector.arms(step.arms_mut());
        step.each_pattern_mut(&mut |pattern| collector.pattern(pattern));
    }
    if collector.questions.len() > room {
        collector.questions.truncate(own);
        context.drop_facts();
    }
    let read = |ty: &[Token]| hints.resolve_type(&Type::parse(ty), &own_generics);
    for ty in syntax.told_type.into_iter().chain(context.written_types()) {
        read(ty).each_name(&mut |named| collector.type_name(named, at));
    }
    if let Some(Type::Named(named)) = context.self_type.map(read) {
        collector.type_name(&named, at);
    }
    // The types of fields may need the rest of the room.
    let room =
        room.min(room.midpoint(collector.questions.len()) + 1).max(room.min(collector.questions.len()));
    if !context.routine && !context.has_expectation {
        let must_compute = has_only_small_numbers(syntax);
        for operand in operands(syntax, context) {
            if collector.questions.len() < room {
                collector.operand(&operand, must_compute);
            }
        }
    }
    collector.questions.truncate(room);
    collector.questions
}

/// Questions about the types of fields and the members of sets, in case the match's module knows them by the same
/// names: the `wanted` types, or else all.
pub fn questions_about_fields(
    known: &Known,
    wanted: Option<&[String]>,
    at: &Token,
    room: usize,
) -> Vec<Question> {
    if wanted.is_some_and(<[String]>::is_empty) {
        return Vec::new();
    }
    let mut collector = Collector {
        hints: known.hints,
        questions: Vec::new(),
        settled: known.keys(),
        generics: Vec::new(),
        conditions: Vec::new(),
    };
    for member in known.all_sets().flat_map(Token::inside).filter(|member| case(member.name()) == Case::Camel)
    {
        collector.bare_name(member.name(), Certainty::Doubtful, at);
    }
    for shape in known.shapes() {
        collector.generics = shape.generics.iter().map(String::as_str).collect();
        for field in shape.variants.iter().flat_map(|variant| variant.fields()) {
            field.ty.each_name(&mut |named| {
                if named.key == named.name() && !collector.generics.contains(&named.name()) {
                    collector.bare_name(named.name(), Certainty::Doubtful, at);
                }
            });
        }
    }
    let is_wanted = |key: &str| wanted.is_none_or(|wanted| wanted.iter().any(|name| name == key));
    collector.questions.retain(|question| is_wanted(unmarked(&question.key)));
    collector.questions.truncate(room);
    collector.questions
}

impl Collector<'_> {
    fn arms(&mut self, arms: &mut [Arm]) {
        for arm in arms {
            self.cfgs(arm.attributes);
            self.ask_under(arm.attributes);
            self.pattern(&mut arm.pattern);
            if let Some(guard) = &mut arm.guard {
                guard.each_pattern_mut(&mut |pattern| self.pattern(pattern));
            }
            self.conditions.clear();
        }
    }

    fn ask_under(&mut self, attributes: &[Token]) {
        let predicates = cfg_predicates(attributes).into_iter();
        self.conditions =
            predicates.map(|predicate| as_generated(token::write(predicate.inside()))).collect();
    }

    /// `must_compute` says that rustc would not accept the arms by itself.
    fn operand(&mut self, Operand { path, role, attributes }: &Operand, must_compute: bool) {
        self.ask_under(attributes);
        let (hints, first) = (self.hints, path.segments[0]);
        let asked = match (role, path.parent()) {
            _ if may_add_cfg(attributes) || case(path.name()) == Case::Lower => None,
            (Role::Variant, None) => {
                let owners = hints.variant_owners(first);
                return owners.iter().for_each(|owner| self.variant_owner(owner, first));
            }
            (Role::Variant, Some(owner)) => Some(owner)
                .filter(|owner| case(owner.name()) == Case::Camel && !hints.has_constant(path.last())),
            _ if hints.value_of(path, Leaf::Constant).is_some() => None,
            (_, None) => Some(path.clone()).filter(|_| !hints.is_constant(first)),
            // The constant of a type in lower case cannot be imported, so that is risked only where rustc needs help.
            (_, Some(owner)) => Some(path.clone()).filter(|_| {
                let is_in_a_module = owner.segments.len() == 1 && hints.is_module(first.name(), first.span());
                let is_limit = is_primitive(owner.name()) || matches!(path.name(), "MIN" | "MAX" | "BITS");
                !is_limit && (is_in_a_module || (*role == Role::Deciding && must_compute))
            }),
        };
        match asked.filter(|path| path.is_importable() && !path.is_standard()) {
            Some(path) if path.is_bare() => self.bare_name(path.name(), Certainty::Doubtful, first),
            Some(path) if !self.is_asked(&path.key()) => {
                self.add(path.key(), Subject::Import(as_generated(path.plain())))
            }
            _ => {}
        }
    }

    fn cfgs(&mut self, attributes: &[Token]) {
        for predicate in cfg_predicates(attributes) {
            let key = cfg_key(predicate);
            if !self.is_asked(&key) {
                let subject = Subject::Cfg(as_generated(token::write(predicate.inside())));
                self.questions.push(Question { key, subject, conditions: Vec::new() });
            }
        }
    }

    fn pattern(&mut self, pattern: &mut Pattern) {
        match &mut pattern.form {
            Form::Constructor(constructor) => {
                self.constructor(constructor);
                for field in &mut constructor.fields {
                    self.cfgs(field.attributes);
                    if field.attributes.is_empty() {
                        self.pattern(&mut field.pattern);
                    }
                }
                return;
            }
            Form::Guarded(_, guard) => guard.each_pattern_mut(&mut |pattern| self.pattern(pattern)),
            _ => {}
        }
        for child in pattern.children_mut() {
            self.pattern(child);
        }
    }

    fn constructor(&mut self, constructor: &Constructor) {
        let Some(head) =
            self.hints.head(constructor).filter(|head| head.is_importable() && !head.is_standard())
        else {
            return;
        };
        if head.is_bare() {
            let may_be_binding = constructor.style == Style::Unit && constructor.path.is_bare();
            if let Some(standard) = standard::owner_of(head.name()) {
                let owners = self
                    .hints
                    .variant_owners(head.last())
                    .into_iter()
                    .filter(|owner| owner.ends_with(standard));
                owners.for_each(|owner| self.variant_owner(&owner, head.last()));
            } else {
                if constructor.path.is_bare() && !self.is_settled(head.name()) {
                    self.hints
                        .variant_owners(head.last())
                        .iter()
                        .for_each(|owner| self.variant_owner(owner, head.last()));
                }
                self.bare_name(
                    head.name(),
                    if may_be_binding { Certainty::Doubtful } else { Certainty::Item },
                    head.last(),
                );
            }
        } else if !self.is_asked(&head.key()) {
            self.add(head.key(), Subject::Import(as_generated(head.plain())));
        }
    }

    fn is_settled(&self, name: &str) -> bool {
        self.settled.iter().any(|settled| settled == name)
            || self.questions.iter().any(|question| unmarked(&question.key) == name)
    }

    fn variant_owner(&mut self, owner: &str, at: &Token) {
        match owner.split_once("::") {
            None => self.bare_name(owner, Certainty::Doubtful, at),
            Some(_)
                if matches!(
                    owner.split("::").find(|name| !name.is_empty()),
                    Some("std" | "core" | "alloc")
                ) => {}
            Some(_) if self.is_asked(owner) => {}
            Some(_) => self.add(
                owner.to_owned(),
                Subject::Import(relocated(owner.parse().unwrap_or_default(), at.span())),
            ),
        }
    }

    fn type_name(&mut self, named: &Named, at: &Token) {
        let first = named.key.split(':').next().unwrap_or_default();
        if named.key == named.name() {
            self.bare_name(
                named.name(),
                if named.arguments.is_empty() { Certainty::Doubtful } else { Certainty::Item },
                at,
            );
        } else if !matches!(first, "std" | "core" | "alloc" | "pmatch")
            && case(named.name()) != Case::Lower
            && !self.is_asked(&named.key)
        {
            if let Some(import) = &named.import {
                self.add(named.key.clone(), Subject::Import(as_generated(import.clone())));
            }
        }
    }

    fn bare_name(&mut self, name: &str, certainty: Certainty, at: &Token) {
        let is_builtin = is_primitive(name)
            || matches!(name, "Self" | "Box" | "Rc" | "Arc" | "Vec" | "String" | "Lazy" | "TypeEq")
                && !self.hints.is_defined(name, at.span());
        if is_builtin || self.generics.contains(&name) || self.is_asked(name) {
            return;
        }
        let Ok(ident) = name.parse::<TokenStream>() else { return };
        match self.hints.route(name, certainty, at.span()) {
            Route::Direct => self.add(name.to_owned(), Subject::Import(relocated(ident, at.span()))),
            Route::Module => self.add(format!("{FROM_MODULE}{name}"), Subject::ModuleMember(ident)),
            Route::Path(path) => self.add(
                name.to_owned(),
                Subject::Import(relocated(path.parse().unwrap_or_default(), at.span())),
            ),
            Route::BehindGlobs(modules, hiders) => {
                for module in modules {
                    let module = relocated(module.parse().unwrap_or_default(), at.span());
                    self.add(name.to_owned(), Subject::GlobMember(module, ident.clone()));
                }
                let mut key = String::from_iter(hiders.variants.then_some(BEHIND_VARIANTS));
                key.extend(hiders.items.then_some(BEHIND_ITEMS));
                self.add(format!("{key}{FROM_MODULE}{name}"), Subject::ModuleMember(ident));
            }
            Route::Nowhere => self.settled.push(name.to_owned()),
        }
    }

    /// Also notes that the current arm asks too.
    fn is_asked(&mut self, key: &str) -> bool {
        let mut is_asked = false;
        for question in self.questions.iter_mut().filter(|question| unmarked(&question.key) == key) {
            if self.conditions.is_empty() {
                question.conditions.clear();
            } else if !question.conditions.is_empty() {
                question.conditions.push(self.conditions.clone());
            }
            is_asked = true;
        }
        is_asked || self.settled.iter().any(|settled| settled == key)
    }

    fn add(&mut self, key: String, subject: Subject) {
        let conditions = if self.conditions.is_empty() { Vec::new() } else { vec![self.conditions.clone()] };
        self.questions.push(Question { key, subject, conditions });
    }
}
