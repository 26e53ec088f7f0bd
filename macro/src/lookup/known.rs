//! The answers that lookups have brought back.

use crate::flow::{Context, Step};
use crate::hints::{Hints, Leaf, discriminant};
use crate::syntax::Path;
use crate::tokens::{self as token, Token, word_at};
use crate::types::{Alias, IntegerType, Named, Scope, Shape, Synonym, Type, parse_integer, standard};
use pmatch_checker::Int;
use proc_macro2::{Span, TokenStream};
use std::cell::RefCell;
use std::rc::Rc;

/// Marks the key of an answer that a variant may hide, so that a struct is not believed.
pub(super) const BEHIND_VARIANTS: char = '*';
/// The same, if any item may hide it.
pub(super) const BEHIND_ITEMS: char = '?';

/// Marks the key of an answer that comes from the enclosing module.
pub(super) const FROM_MODULE: char = '.';

pub(super) fn unmarked(key: &str) -> &str {
    match key.as_bytes() {
        [b'*' | b'?' | b'.', ..] => unmarked(&key[1..]),
        _ => key,
    }
}

pub(super) fn cfg_key(predicate: &Token) -> String {
    format!("cfg{}", predicate.tree)
}

/// Where the `complete(..)` sets start in a synonym's answer. No other answer is as long.
const FIRST_SET: usize = 6;

#[derive(Default)]
pub struct Answers<'t> {
    /// The key of each question, and a comma after each round.
    questions: &'t [Token],
    answers: &'t [Token],
}

impl<'t> Answers<'t> {
    pub fn read(questions: &'t [Token], answers: &'t [Token]) -> Answers<'t> {
        Answers { questions, answers }
    }

    pub fn is_empty(&self) -> bool {
        self.answers.is_empty()
    }

    /// How many levels of the recursion limit they have cost.
    pub fn depth(&self) -> usize {
        self.questions.len()
    }

    /// The shapes among them, still encoded.
    pub fn shape_texts(&self) -> Vec<String> {
        let shapes = self.answers.iter().map(Token::inside).filter(|answer| word_at(answer, 0) == "shape");
        shapes.filter_map(|answer| answer.get(1)).map(Token::unquoted).collect()
    }

    pub fn has_an_alias(&self) -> bool {
        self.answers.iter().any(|answer| word_at(answer.inside(), 0) == "alias")
    }

    pub fn written(&self) -> (TokenStream, TokenStream) {
        (token::write(self.questions), token::write(self.answers))
    }
}

enum Answer<'t> {
    Shape(Rc<Shape>),
    /// With its `complete(..)` sets, each a group.
    Synonym(Rc<Synonym>, &'t [Token]),
    Constant(Int, IntegerType),
    Alias(Alias),
    Cfg(bool),
    Unknown,
}

struct Entry<'t> {
    key: String,
    behind_variants: bool,
    answer: Answer<'t>,
}

pub struct Known<'t> {
    pub hints: &'t Hints,
    entries: Vec<Entry<'t>>,
    standard: RefCell<Vec<Rc<Shape>>>,
    /// The match's braces.
    pub at: Span,
    pub self_type: Type,
    pub generics: Vec<String>,
    /// Whether a name that looks like a binding may be a constant.
    pub has_lower_case_constants: bool,
    /// The last step at which a block with items begins. A name before it may mean something else at the match.
    pub last_items: usize,
    /// The lookups are still to come.
    pub is_forecast: bool,
}

fn key_of(token: &Token) -> String {
    match syn::parse2(token.tree.clone().into()) {
        Ok(syn::Lit::Str(text)) => text.value(),
        _ => String::new(),
    }
}

impl<'t> Answer<'t> {
    fn read(tokens: &'t [Token], key: &str, has_sets: bool) -> Option<Answer<'t>> {
        Some(match word_at(tokens, 0) {
            "shape" => {
                let cfgs: Vec<bool> = tokens
                    .get(2)
                    .map_or(&[][..], Token::inside)
                    .iter()
                    .map(|cfg| cfg.is_word("true"))
                    .collect();
                let mut shape = Shape::decode(&tokens.get(1)?.unquoted(), &cfgs)?;
                shape.may_be_hidden = key.contains(BEHIND_ITEMS);
                Answer::Shape(Rc::new(shape))
            }
            "constant" | "alias" if key.contains(BEHIND_ITEMS) => return None,
            "constant" => {
                let text = tokens.get(1)?.unquoted();
                let (ty, number) = text.split_once(' ')?;
                Answer::Constant(parse_integer(number)?, IntegerType::named(ty)?)
            }
            "alias" => Answer::Alias(Alias::decode(&tokens.get(1)?.unquoted())?),
            "synonym" => Answer::Synonym(
                Rc::new(Synonym::read(&tokens[1..], has_sets && key.contains(FROM_MODULE))?),
                &tokens[FIRST_SET..],
            ),
            word => Answer::Cfg(word.parse().ok()?),
        })
    }
}

impl<'t> Known<'t> {
    pub fn new(answers: &Answers<'t>, context: &Context, at: &Token, hints: &'t Hints) -> Known<'t> {
        let defined = context.shapes.iter().map(|shape| Entry {
            key: shape.name.clone(),
            behind_variants: false,
            answer: Answer::Shape(shape.clone()),
        });
        let has_sets = answers.answers.iter().any(|answer| answer.inside().len() > FIRST_SET);
        let looked_up =
            answers.questions.iter().filter(|key| !key.is_punct(',')).map(key_of).zip(answers.answers).map(
                |(key, answer)| Entry {
                    behind_variants: key.starts_with(BEHIND_VARIANTS),
                    key: unmarked(&key).to_owned(),
                    answer: Answer::read(answer.inside(), &key, has_sets).unwrap_or(Answer::Unknown),
                },
            );
        let self_type = context
            .self_type
            .map(|ty| hints.resolve_type(&Type::parse(ty), &context.generics))
            .unwrap_or_default();
        Known {
            hints,
            entries: defined.chain(looked_up).collect(),
            standard: RefCell::default(),
            at: at.span(),
            self_type,
            generics: context.generics.clone(),
            has_lower_case_constants: hints.has_lower_case_constants(at.span()),
            is_forecast: false,
            last_items: context
                .steps
                .iter()
                .rposition(|step| matches!(step, Step::Items { are_all_macros: false, .. }))
                .unwrap_or(0),
        }
    }

    fn entry(&self, key: &str) -> Option<&Entry<'t>> {
        self.entries.iter().find(|entry| entry.key == key && !matches!(entry.answer, Answer::Unknown))
    }

    pub fn keys(&self) -> Vec<String> {
        self.entries.iter().map(|entry| entry.key.clone()).collect()
    }

    pub fn shapes(&self) -> impl Iterator<Item = &Rc<Shape>> {
        self.keyed_shapes().map(|(_, shape)| shape)
    }

    /// Each shape, with the path that it was found under.
    pub(super) fn keyed_shapes(&self) -> impl Iterator<Item = (&str, &Rc<Shape>)> {
        self.entries.iter().filter_map(|entry| match &entry.answer {
            Answer::Shape(shape) => Some((&*entry.key, shape)),
            _ => None,
        })
    }

    /// The `complete(..)` sets of every synonym.
    pub fn all_sets(&self) -> impl Iterator<Item = &'t Token> + '_ {
        self.entries
            .iter()
            .flat_map(|entry| if let Answer::Synonym(_, sets) = entry.answer { sets } else { &[] })
    }

    pub fn cfg(&self, predicate: &Token) -> Option<bool> {
        match self.entry(&cfg_key(predicate))?.answer {
            Answer::Cfg(holds) => Some(holds),
            _ => None,
        }
    }

    /// The published value of a constant, or of a variant that is cast.
    pub fn value_of(&self, path: &Path, leaf: Leaf) -> Option<(Int, IntegerType)> {
        match self.entry(&path.key()).map(|entry| &entry.answer) {
            _ if path.tokens.iter().any(|token| token.is_punct('<')) => None,
            Some(&Answer::Constant(number, ty)) => Some((number, ty)),
            _ if leaf == Leaf::Cast => {
                let shape = self.shape_of_path(&path.parent()?.key(), path.last())?;
                shape.discriminant(path.name()).filter(|_| !shape.may_be_hidden).map(discriminant)
            }
            _ => None,
        }
    }

    /// What the name stands for, if it is a published alias.
    pub(super) fn unaliased(&self, named: &Named, arguments: impl Fn(&Type) -> Type) -> Option<Type> {
        let Answer::Alias(alias) = &self.entry(&named.key)?.answer else { return None };
        Some(
            alias.applied(&Named {
                arguments: named.arguments.iter().map(arguments).collect(),
                ..named.clone()
            }),
        )
    }

    /// The type, with published aliases looked through.
    pub fn without_aliases(&self, ty: &Type) -> Type {
        ty.map_names(&|named| self.unaliased(named, |argument| self.without_aliases(argument)), Scope::Here)
    }

    pub fn synonym(&self, key: &str) -> Option<&Rc<Synonym>> {
        match &self.entry(key)?.answer {
            Answer::Synonym(synonym, _) => Some(synonym),
            _ => None,
        }
    }

    pub fn complete_sets(&self, wanted: &Synonym) -> &'t [Token] {
        let sets = self.entries.iter().find_map(|entry| match &entry.answer {
            Answer::Synonym(synonym, sets) if synonym.identity == wanted.identity => Some(*sets),
            _ => None,
        });
        sets.unwrap_or_default()
    }

    /// The shape that was published under this path.
    pub fn annotated(&self, key: &str) -> Option<&Rc<Shape>> {
        match &self.entry(key)?.answer {
            Answer::Shape(shape) => Some(shape),
            _ => None,
        }
    }

    pub fn may_be_a_variant(&self, key: &str) -> bool {
        self.entry(key).is_some_and(|entry| entry.behind_variants)
    }

    pub fn standard(&self, name: &str) -> Option<Rc<Shape>> {
        let known = self.standard.borrow().iter().find(|shape| shape.name == name).cloned();
        known
            .or_else(|| standard::shape(name).inspect(|shape| self.standard.borrow_mut().push(shape.clone())))
    }

    /// The shape of the type that a path at `at` names.
    pub fn shape_of_path(&self, key: &str, at: &Token) -> Option<Rc<Shape>> {
        if key == "Self" {
            return self.shape_of_type(&self.self_type);
        }
        let name = key.rsplit(':').next().unwrap_or_default();
        self.annotated(key).cloned().or_else(|| {
            self.standard(name).filter(|_| key != name || !self.hints.is_defined(name, at.span()))
        })
    }

    pub fn shape_of_type(&self, ty: &Type) -> Option<Rc<Shape>> {
        let named = ty.as_named()?;
        self.annotated_type(named).cloned().or_else(|| self.standard(named.name()))
    }

    pub(super) fn annotated_type(&self, named: &Named) -> Option<&Rc<Shape>> {
        let name = named.name();
        let by_name = || self.shapes().find(|shape| named.import.is_none() && shape.name == name);
        self.annotated(&named.key).or_else(by_name)
    }

    /// A path that names the annotated type at the match.
    pub fn path_of(&self, named: &Named) -> Option<TokenStream> {
        let is_it = |entry: &&Entry| matches!(&entry.answer, Answer::Shape(shape) if entry.key == named.key || (named.import.is_none() && shape.name == named.name()));
        let entry = self.entries.iter().find(is_it)?;
        named.import.clone().or_else(|| entry.key.parse().ok().filter(|_| !entry.key.contains('$')))
    }
}
