//! Expressions and patterns. Each holds the other, in guards and in `let`.

use super::path::Path;
use crate::tokens::Token;
use crate::types::{Shape, Style, Synonym, Type, Value};
use std::rc::Rc;

/// How deeply patterns may nest. It keeps every recursion over them far from the stack's end.
pub const NESTING_LIMIT: usize = 64;

/// An expression in parentheses has the form of what is inside them.
pub struct Expr<'t> {
    pub tokens: &'t [Token],
    pub form: ExprForm<'t>,
}

pub enum ExprForm<'t> {
    Or(Vec<Expr<'t>>),
    And(Vec<Expr<'t>>),
    Not(Box<Expr<'t>>),
    Let(Box<Pattern<'t>>, Box<Expr<'t>>),
    /// `matches!`, whose guard is part of its pattern.
    Matches(Path<'t>, Box<Expr<'t>>, Box<Pattern<'t>>),
    Compare(Box<Expr<'t>>, Comparison, Box<Expr<'t>>),
    Arithmetic(Box<Expr<'t>>, Operator, Box<Expr<'t>>),
    Range(Option<Box<Expr<'t>>>, Option<Box<Expr<'t>>>, RangeEnd),
    Value(Value),
    Path(Path<'t>),
    Field(Box<Expr<'t>>, String),
    Index(Box<Expr<'t>>, Box<Expr<'t>>),
    Method(Box<Expr<'t>>, &'t str, Vec<Expr<'t>>),
    Call(Box<Expr<'t>>, Vec<Expr<'t>>),
    Borrow(Box<Expr<'t>>),
    BorrowMut(Box<Expr<'t>>),
    /// `&raw const` or `&raw mut`.
    RawBorrow(Box<Expr<'t>>),
    Star(Box<Expr<'t>>),
    /// With the tokens of its type.
    Cast(Box<Expr<'t>>, &'t [Token]),
    Tuple(Vec<Expr<'t>>),
    Array(Vec<Expr<'t>>),
    /// Each field's value, with its key. What follows a `..`, or an attribute, has none.
    Struct(Path<'t>, Vec<(Option<String>, Expr<'t>)>),
    /// Also `+=` and its kin.
    Assign(Box<Expr<'t>>, Box<Expr<'t>>),
    /// With the group of its arguments.
    Macro(Path<'t>, &'t Token),
    Block(BlockKind, &'t Token),
    /// The condition and braces of each `if` in a chain, and the braces of a last `else`.
    If(Vec<(Expr<'t>, &'t Token)>, Option<&'t Token>),
    /// From `match` to its braces.
    Match(&'t [Token]),
    Loop(Loop<'t>, &'t Token),
    /// Each parameter's pattern and type, and the body.
    Closure(Vec<(&'t [Token], &'t [Token])>, Box<Expr<'t>>),
    /// `return`, `break` or `continue`.
    Jump(Option<Box<Expr<'t>>>),
    /// Anything else that syn knows, with the operands that it takes by value.
    Other(Vec<Expr<'t>>),
    /// What syn could not read, or what is new to this crate. It may do anything.
    Unread,
}

#[derive(Clone, Copy, PartialEq)]
pub enum BlockKind {
    Plain,
    Labelled,
    Unsafe,
    Async,
    Const,
}

pub enum Loop<'t> {
    Forever,
    While(Box<Expr<'t>>),
    /// With the tokens of its pattern.
    For(&'t [Token], Box<Expr<'t>>),
}

#[derive(Clone, Copy, PartialEq)]
pub enum RangeEnd {
    Inclusive,
    Exclusive,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Comparison {
    Less,
    LessOrEqual,
    Equal,
    NotEqual,
    GreaterOrEqual,
    Greater,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    And,
    Or,
    Xor,
    ShiftLeft,
    ShiftRight,
}

impl RangeEnd {
    /// How a value in the range compares with this end.
    pub fn comparison(self) -> Comparison {
        if self == RangeEnd::Inclusive { Comparison::LessOrEqual } else { Comparison::Less }
    }
}

impl Operator {
    /// Whether the checker follows it, with a constant on its other side.
    pub fn is_understood(self) -> bool {
        matches!(self, Operator::Remainder | Operator::And | Operator::ShiftRight)
    }
}

impl Comparison {
    /// The comparison with its sides swapped.
    pub fn mirrored(self) -> Comparison {
        match self {
            Comparison::Less => Comparison::Greater,
            Comparison::LessOrEqual => Comparison::GreaterOrEqual,
            Comparison::GreaterOrEqual => Comparison::LessOrEqual,
            Comparison::Greater => Comparison::Less,
            same => same,
        }
    }
}

impl<'t> Expr<'t> {
    /// The operands, in the order that they run. Patterns, and what is in braces, are not among them.
    pub fn operands(&self) -> Vec<&Expr<'t>> {
        use ExprForm::*;
        match &self.form {
            Or(parts) | And(parts) | Tuple(parts) | Array(parts) | Other(parts) => parts.iter().collect(),
            Struct(_, fields) => fields.iter().map(|(_, value)| value).collect(),
            Not(only) | Let(_, only) | Matches(_, only, _) | Field(only, _) | Star(only) | Cast(only, _) => {
                vec![only]
            }
            Borrow(only) | BorrowMut(only) | RawBorrow(only) | Closure(_, only) => vec![only],
            Loop(self::Loop::While(only) | self::Loop::For(_, only), _) => vec![only],
            Compare(first, _, second)
            | Arithmetic(first, _, second)
            | Index(first, second)
            | Assign(second, first) => vec![first, second],
            Range(low, high, _) => low.iter().chain(high).map(|bound| &**bound).collect(),
            Method(first, _, others) | Call(first, others) => [&**first].into_iter().chain(others).collect(),
            If(branches, _) => branches.iter().map(|(condition, _)| condition).collect(),
            Jump(value) => value.iter().map(|value| &**value).collect(),
            Value(_) | Path(_) | Macro(..) | Block(..) | Match(_) | Loop(self::Loop::Forever, _) | Unread => {
                Vec::new()
            }
        }
    }

    /// Visits the patterns of `let` and `matches!` in a condition.
    pub fn each_pattern_mut(&mut self, visit: &mut dyn FnMut(&mut Pattern<'t>)) {
        match &mut self.form {
            ExprForm::And(parts) | ExprForm::Or(parts) => {
                parts.iter_mut().for_each(|part| part.each_pattern_mut(visit))
            }
            ExprForm::Not(inner) => inner.each_pattern_mut(visit),
            ExprForm::Let(pattern, _) | ExprForm::Matches(_, _, pattern) => visit(pattern),
            _ => {}
        }
    }

    /// The variable that a place expression, such as `(*a).b`, starts from.
    pub fn root_variable(&self) -> Option<&'t Token> {
        match &self.form {
            ExprForm::Path(path) => path.is_bare().then(|| path.last()),
            ExprForm::Field(inner, _)
            | ExprForm::Star(inner)
            | ExprForm::Borrow(inner)
            | ExprForm::BorrowMut(inner) => inner.root_variable(),
            _ => None,
        }
    }

    /// The `v` of `v[..]`.
    pub fn sliced_whole(&self) -> Option<&Expr<'t>> {
        let ExprForm::Index(whole, index) = &self.form else { return None };
        matches!(index.form, ExprForm::Range(None, None, _)).then_some(whole)
    }

    /// The tokens without parentheses around them. A tuple keeps its own.
    pub fn bare_tokens(&self) -> &'t [Token] {
        let mut tokens = self.tokens;
        while let ([group], false) = (tokens, matches!(self.form, ExprForm::Tuple(_))) {
            if !group.is_parens() {
                break;
            }
            tokens = group.inside();
        }
        tokens
    }

    /// The literal, behind any `&` or `*`.
    pub fn value(&self) -> Option<&Value> {
        match &self.form {
            ExprForm::Value(value) => Some(value),
            ExprForm::Borrow(inner) | ExprForm::Star(inner) => inner.value(),
            _ => None,
        }
    }
}

pub struct Pattern<'t> {
    pub tokens: &'t [Token],
    pub form: Form<'t>,
    /// The type of the matched place, once lookup has worked it out.
    pub ty: Type,
}

pub enum Form<'t> {
    Wild,
    Rest,
    Binding(Binding<'t>, Option<Box<Pattern<'t>>>),
    Value(Value),
    Range(Range),
    /// A constant, a pattern macro, or a range between constants: only rustc knows what it matches.
    Opaque,
    Constructor(Constructor<'t>),
    Tuple(Vec<Pattern<'t>>),
    Slice(Vec<Pattern<'t>>),
    Reference(Mutability, Box<Pattern<'t>>),
    Or(Vec<Pattern<'t>>),
    Guarded(Box<Pattern<'t>>, Box<Expr<'t>>),
    View(View<'t>, Box<Pattern<'t>>),
    Force(Spelling, Box<Pattern<'t>>),
    Deref(Spelling, Box<Pattern<'t>>),
    Never,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Mutability {
    Shared,
    Mutable,
}

/// Whether the user wrote a step, or the place's type called for it.
#[derive(Clone, Copy, PartialEq)]
pub enum Spelling {
    Written,
    Implied,
}

#[derive(Clone, Copy)]
pub struct Binding<'t> {
    pub name: &'t Token,
    pub mode: BindingMode,
}

#[derive(Clone, Copy, PartialEq)]
pub enum BindingMode {
    Default,
    Mut,
    Ref,
    RefMut,
}

#[derive(Clone)]
pub struct Range {
    pub low: Option<Value>,
    pub high: Option<Value>,
    pub inclusive: bool,
}

/// A variant or a struct.
pub struct Constructor<'t> {
    pub path: Path<'t>,
    pub style: Style,
    pub fields: Vec<Field<'t>>,
    pub shape: Option<Rc<Shape>>,
}

pub struct Field<'t> {
    pub attributes: &'t [Token],
    /// Present in a struct pattern, but for its `..`.
    pub name: Option<&'t Token>,
    pub pattern: Pattern<'t>,
}

pub struct View<'t> {
    pub function: Function<'t>,
    /// Which stored result this view reads. Equal views on one place share it.
    pub slot: usize,
    /// Whether it mentions a variable that alternatives bind differently, so that a stored result could be stale.
    pub is_repeated: bool,
}

pub enum Function<'t> {
    Expression(Box<Expr<'t>>),
    /// From the first `.` on.
    Methods(&'t [Token]),
    /// The pattern under the view is a tuple of the synonym's arguments.
    Synonym(Path<'t>, Rc<Synonym>),
}

impl<'t> Function<'t> {
    /// The tokens that may mention variables.
    pub fn code(&self) -> &'t [Token] {
        match self {
            Function::Expression(function) => function.tokens,
            Function::Methods(tokens) => tokens,
            Function::Synonym(..) => &[],
        }
    }
}

macro_rules! with_one_child {
    ($inner:ident) => {
        Form::Binding(_, Some($inner))
            | Form::Reference(_, $inner)
            | Form::Guarded($inner, _)
            | Form::View(_, $inner)
            | Form::Force(_, $inner)
            | Form::Deref(_, $inner)
    };
}

impl<'t> Pattern<'t> {
    pub fn new(tokens: &'t [Token], form: Form<'t>) -> Pattern<'t> {
        Pattern { tokens, form, ty: Type::Unknown }
    }

    pub fn children(&self) -> Vec<&Pattern<'t>> {
        (0..).map_while(|index| self.child(index)).collect()
    }

    fn child(&self, index: usize) -> Option<&Pattern<'t>> {
        match &self.form {
            Form::Constructor(Constructor { fields, .. }) if index < fields.len() => {
                Some(&fields[index].pattern)
            }
            Form::Tuple(parts) | Form::Slice(parts) | Form::Or(parts) if index < parts.len() => {
                Some(&parts[index])
            }
            with_one_child!(inner) if index == 0 => Some(inner),
            _ => None,
        }
    }

    pub fn children_mut(&mut self) -> Vec<&mut Pattern<'t>> {
        match &mut self.form {
            Form::Wild | Form::Rest | Form::Value(_) | Form::Range(_) | Form::Opaque | Form::Never => {
                Vec::new()
            }
            Form::Binding(_, None) => Vec::new(),
            Form::Constructor(constructor) => {
                constructor.fields.iter_mut().map(|field| &mut field.pattern).collect()
            }
            Form::Tuple(parts) | Form::Slice(parts) | Form::Or(parts) => parts.iter_mut().collect(),
            with_one_child!(inner) => vec![inner],
        }
    }

    /// Like a search of [`Self::children`], but it builds no list and no iterator, which are slow unoptimised.
    pub fn any_child<'p>(&'p self, wanted: &mut dyn FnMut(&'p Pattern<'t>) -> bool) -> bool {
        let mut index = 0;
        while let Some(child) = self.child(index) {
            if wanted(child) {
                return true;
            }
            index += 1;
        }
        false
    }

    /// Visits the pattern and everything in it, left to right.
    pub fn each<'p>(&'p self, visit: &mut dyn FnMut(&'p Pattern<'t>)) {
        visit(self);
        self.any_child(&mut |child| {
            child.each(visit);
            false
        });
    }

    pub fn contains(&self, wanted: &dyn Fn(&Pattern<'t>) -> bool) -> bool {
        wanted(self) || self.any_child(&mut |child| child.contains(wanted))
    }

    pub fn is_extension(&self) -> bool {
        matches!(
            self.form,
            Form::Guarded(..) | Form::View(..) | Form::Force(..) | Form::Deref(..) | Form::Never
        )
    }

    /// Whether rustc can match this as it is written.
    pub fn is_native(&self) -> bool {
        !self.contains(&Pattern::is_extension)
    }

    /// Whether every way to match the pattern goes through `!`.
    pub fn is_never(&self) -> bool {
        match &self.form {
            Form::Never => true,
            Form::Or(parts) => parts.iter().all(Pattern::is_never),
            _ => self.any_child(&mut Pattern::is_never),
        }
    }

    pub fn is_rest(&self) -> bool {
        match &self.form {
            Form::Binding(_, Some(inner)) => inner.is_rest(),
            form => matches!(form, Form::Rest),
        }
    }

    /// Whether the pattern plainly matches everything.
    pub fn is_catch_all(&self) -> bool {
        match &self.form {
            Form::Wild | Form::Rest | Form::Binding(_, None) => true,
            Form::Binding(_, Some(inner)) | Form::Reference(_, inner) => inner.is_catch_all(),
            Form::Tuple(parts) => parts.iter().all(Pattern::is_catch_all),
            _ => false,
        }
    }
}
