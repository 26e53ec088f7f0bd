//! What a match knows of its surroundings, as it arrives from the macro that read them.
//!
//! It travels as tokens, a word and a group for each entry, so that variables keep their hygiene.

use super::held::Held;
use super::touch::{Place, Touch, Usage, Use};
use crate::syntax::{Arm, Expr, Match, Pattern, possible_variables};
use crate::tokens::Token;
use crate::types::Shape;
use std::rc::Rc;

/// One match, with all that is known of where it stands.
pub struct Site<'t> {
    /// The path of the runtime's hidden module.
    pub runtime: proc_macro2::TokenStream,
    pub context: Context<'t>,
    pub syntax: Match<'t>,
}

impl<'t> Site<'t> {
    pub fn new(runtime: proc_macro2::TokenStream, context: &'t Token, mut syntax: Match<'t>) -> Site<'t> {
        let context = Context::read(context.inside());
        syntax.options.pure |= context.pure;
        Site { runtime, context, syntax }
    }
}

#[derive(Default)]
pub struct Context<'t> {
    /// There is nothing to check that rustc does not.
    pub routine: bool,
    /// The same, unless a lookup says otherwise.
    pub has_expectation: bool,
    /// The user wrote a plain `match`, so whatever rustc accepts must be accepted.
    pub plain: bool,
    pub pure: bool,
    /// The steps tell the types of variables, but what they test may not hold.
    pub types_only: bool,
    pub lookup_limit: usize,
    pub self_type: Option<&'t [Token]>,
    pub generics: Vec<String>,
    pub shapes: Vec<Rc<Shape>>,
    pub held: Vec<Held<'t>>,
    /// What happened on the way to the match, in order.
    pub steps: Vec<Step<'t>>,
    /// What the enclosing macro has planted for rustc to confirm facts by, each entry a word and a group.
    pub planted: Vec<&'t [Token]>,
}

pub enum Step<'t> {
    /// A `let` or a parameter, with its type and value where they tell something.
    Let(Pattern<'t>, Option<&'t [Token]>, Option<Expr<'t>>),
    /// The pattern of a `for`, and what it runs over.
    Each(Pattern<'t>, Expr<'t>),
    /// New variables of which nothing is known.
    Shadow(Vec<&'t Token>),
    /// The same, after a test that does not count. It may have changed the variables in the second list, or with
    /// none, any.
    Dropped(Vec<&'t Token>, Option<&'t [Token]>),
    Touch(Touch<'t>),
    /// A block has begun with items, or with macros that could expand to some. They hide what has these names.
    Items {
        names: Vec<&'t str>,
        are_all_macros: bool,
    },
    /// A closure or an `async` block has begun.
    Closure,
    Test(Heads<'t>, Outcome<'t>),
}

/// What chooses between branches.
pub enum Heads<'t> {
    /// Those of an `if` and each `else if`. One more branch is for when they all fail.
    Conditions(Vec<Expr<'t>>),
    Arms(Box<Match<'t>>),
}

pub enum Outcome<'t> {
    /// The match is in this branch, whose bindings are in scope.
    Inside(usize),
    /// The match comes after them all.
    Past(Vec<Branch<'t>>),
    /// The one condition is the first argument of this macro call, which is standard or else may be an assertion.
    Asserted { call: &'t [Token], is_standard: bool },
}

/// `proof` is the switch that makes rustc confirm that the branch leaves.
#[derive(Clone, Copy)]
pub enum Branch<'t> {
    Stays,
    Leaves {
        proof: &'t Token,
    },
    /// `code` is its last call, if that can stand at the match.
    MayLeave {
        proof: &'t Token,
        code: &'t [Token],
    },
}

fn number(token: &Token) -> Option<usize> {
    token.tree.to_string().parse().ok()
}

impl<'t> Context<'t> {
    pub fn read(tokens: &'t [Token]) -> Context<'t> {
        let mut context = Context::default();
        for entry in tokens.chunks_exact(2) {
            let inside = entry[1].inside();
            match entry[0].name() {
                "routine" => context.routine = true,
                "expects" => context.has_expectation = true,
                "types_only" => context.types_only = true,
                "plain" => context.plain = true,
                "pure" => context.pure = true,
                "lookups" => context.lookup_limit = inside.first().and_then(number).unwrap_or(0),
                "self_type" => context.self_type = Some(inside),
                "generics" => context.generics = inside.iter().map(Token::unquoted).collect(),
                "shape" => context.shapes.extend(
                    inside.first().and_then(|text| Shape::decode(&text.unquoted(), &[])).map(Rc::new),
                ),
                "held" => context.held.extend(Held::read(inside)),
                "planted" => context.planted.extend(inside.chunks_exact(2)),
                word => context.steps.push(
                    Step::read(word, &entry[1]).unwrap_or_else(|| Step::Shadow(possible_variables(inside))),
                ),
            }
        }
        context
    }

    /// Keeps what is declared, and forgets what was tested.
    pub fn drop_facts(&mut self) {
        for step in &mut self.steps {
            match step {
                Step::Let(_, _, value) => *value = None,
                Step::Each(pattern, _) => *step = Step::Shadow(pattern.possible_names()),
                Step::Test(heads, outcome) => {
                    *step = Step::Dropped(
                        match (&*heads, &*outcome) {
                            (Heads::Arms(syntax), Outcome::Inside(index)) => {
                                syntax.arms.get(*index).map(Arm::possible_names)
                            }
                            (Heads::Conditions(all), Outcome::Inside(index)) => {
                                all.get(*index).map(Expr::possible_names)
                            }
                            _ => None,
                        }
                        .unwrap_or_default(),
                        None,
                    )
                }
                _ => {}
            }
        }
    }

    /// The ghosts among what is planted, each with the name of its operand's key.
    pub fn ghosts(&self) -> Vec<(String, &'t Token)> {
        let ghost = |entry: &&'t [Token]| match entry[1].inside() {
            [key, ghost] if entry[0].is_word("ghost") => Some((key.unquoted(), ghost)),
            _ => None,
        };
        self.planted.iter().filter_map(ghost).collect()
    }

    pub fn written_types(&self) -> Vec<&'t [Token]> {
        let written = |step: &Step<'t>| match step {
            Step::Let(_, ty, _) => *ty,
            Step::Test(Heads::Arms(syntax), _) => syntax.told_type,
            _ => None,
        };
        self.steps.iter().filter_map(written).chain(self.held.iter().map(|held| held.ty)).collect()
    }
}

impl<'t> Outcome<'t> {
    fn read(tokens: &'t [Token]) -> Option<Outcome<'t>> {
        let branch = |group: &'t Token| match group.inside() {
            [] => Branch::Stays,
            [proof] => Branch::Leaves { proof },
            [proof, code, ..] => Branch::MayLeave { proof, code: code.inside() },
        };
        let (word, rest) = tokens.split_first()?;
        Some(match word.name() {
            "inside" => Outcome::Inside(number(rest.first()?)?),
            "past" => Outcome::Past(rest.iter().map(branch).collect()),
            word => Outcome::Asserted { call: rest, is_standard: word == "asserted" },
        })
    }
}

impl<'t> Step<'t> {
    fn read(word: &str, group: &'t Token) -> Option<Step<'t>> {
        let filled = |group: &'t Token| Some(group.inside()).filter(|inside| !inside.is_empty());
        Some(match (word, group.inside()) {
            ("declare", [pattern, ty, value]) => Step::Let(
                Pattern::parse(pattern.inside(), group).ok()?,
                filled(ty),
                filled(value).map(Expr::parse),
            ),
            ("each", [pattern, values]) => {
                Step::Each(Pattern::parse(pattern.inside(), group).ok()?, Expr::parse(values.inside()))
            }
            ("touch", [usage, root, fields, code]) => Step::Touch(Touch::Use(Use {
                place: Place { root, fields: fields.inside().iter().map(Token::unquoted).collect() },
                usage: *Usage::ALL.get(number(usage)?)?,
                code: code.inside(),
            })),
            ("touch", [name]) => Step::Touch(Touch::Macro(name)),
            ("touch", []) => Step::Touch(Touch::Anything),
            ("items" | "macros", names) => Step::Items {
                names: names.iter().map(Token::name).collect(),
                are_all_macros: word == "macros",
            },
            ("dropped", [bound, named @ ..]) => {
                Step::Dropped(bound.inside().iter().collect(), named.first().map(Token::inside))
            }
            ("closure", _) => Step::Closure,
            ("conditions", [outcome, all @ ..]) => Step::Test(
                Heads::Conditions(all.iter().map(|it| Expr::parse(it.inside())).collect()),
                Outcome::read(outcome.inside())?,
            ),
            ("arms", [outcome, syntax @ ..]) => Step::Test(
                Heads::Arms(Box::new(Match::parse(syntax).ok()?)),
                Outcome::read(outcome.inside())?,
            ),
            _ => return None,
        })
    }

    pub fn arms_mut(&mut self) -> &mut [Arm<'t>] {
        if let Step::Test(Heads::Arms(syntax), _) = self { &mut syntax.arms } else { &mut [] }
    }

    /// Visits the patterns that are not in arms.
    pub fn each_pattern_mut(&mut self, visit: &mut dyn FnMut(&mut Pattern<'t>)) {
        match self {
            Step::Let(pattern, ..) | Step::Each(pattern, _) => visit(pattern),
            Step::Test(Heads::Conditions(all), _) => all.iter_mut().for_each(|it| it.each_pattern_mut(visit)),
            _ => {}
        }
    }

    /// In the order of its [`Station`](super::Station)'s.
    pub fn pieces(&self) -> Vec<&'t [Token]> {
        match self {
            Step::Test(Heads::Conditions(all), _) => all.iter().flat_map(Expr::condition_pieces).collect(),
            Step::Test(Heads::Arms(syntax), _) => syntax.pieces(),
            Step::Let(_, _, Some(value)) if !value.is_alias() && value.has_calls() => vec![value.tokens],
            _ => Vec::new(),
        }
    }
}
