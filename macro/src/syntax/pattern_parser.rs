//! Parsing patterns. From loosest to tightest: `p if guard`, `f -> p`, `p | q`, then the rest.

use super::attributes::attributes_end;
use super::constants::value;
use super::path::{Path, angles_end};
use super::tree::{
    Binding, BindingMode, Constructor, Expr, ExprForm, Field, Form, Function, Mutability, NESTING_LIMIT,
    Pattern, Range, Spelling, View,
};
use crate::tokens::{Kind, Mistake, Token, any_token, operator_at, reader, word_at};
use crate::types::standard::{self, Method};
use crate::types::{Case, Style, case};
use syn::parse::Parse;

type Parsed<'t> = Result<Pattern<'t>, Mistake>;

impl<'t> Pattern<'t> {
    /// Parses `tokens`. If there are none, the mistake is at `before`.
    pub fn parse(tokens: &'t [Token], before: &Token) -> Parsed<'t> {
        parse(tokens, before, 0)
    }

    pub(super) fn parse_at(tokens: &'t [Token], before: &Token, depth: usize) -> Parsed<'t> {
        parse(tokens, before, depth)
    }
}

/// The first index from `start` that `stops` accepts, or the end. Generic arguments of paths are passed over.
pub(super) fn until(tokens: &[Token], start: usize, stops: impl Fn(usize) -> bool) -> usize {
    let mut index = start;
    while index < tokens.len() && !stops(index) {
        let opens_generics = tokens[index].is_punct('<')
            && (index == start
                || matches!(tokens[index - 1].kind, Kind::Punct(':' | '|' | '@' | '&' | '=' | '.', _)));
        index = if opens_generics { angles_end(tokens, index).unwrap_or(index + 1) } else { index + 1 };
    }
    index
}

fn list(tokens: &[Token], end_of: impl Fn(usize) -> usize) -> Vec<&[Token]> {
    let (mut elements, mut start) = (Vec::new(), 0);
    while start < tokens.len() {
        let end = end_of(start);
        elements.push(&tokens[start..end]);
        start = end + 1;
    }
    elements
}

fn parse<'t>(tokens: &'t [Token], before: &Token, depth: usize) -> Parsed<'t> {
    if tokens.is_empty() {
        return Err(Mistake::at_token(before, "expected a pattern here; write `_` to match anything"));
    }
    if depth > NESTING_LIMIT {
        let message =
            format!("this pattern nests more than {NESTING_LIMIT} deep, so pmatch has not checked the match");
        return Err(Mistake::at(tokens, message));
    }
    if tokens.len() == 1 {
        return single(tokens, depth);
    }
    if let Some(arrow) = view_arrow(tokens) {
        return view(tokens, arrow, depth);
    }
    let guard = until(tokens, 0, |index| tokens[index].is_word("if"));
    if guard < tokens.len() {
        if guard + 1 == tokens.len() {
            return Err(Mistake::at_token(&tokens[guard], "expected a condition after `if`"));
        }
        let inner = parse(&tokens[..guard], &tokens[guard], depth + 1)?;
        let condition = Expr::parse_at(&tokens[guard + 1..], depth + 1);
        return Ok(Pattern::new(tokens, Form::Guarded(Box::new(inner), Box::new(condition))));
    }
    let listed = if tokens[0].is_punct('|') { &tokens[1..] } else { tokens };
    let alternatives = list(listed, |start| until(listed, start, |index| listed[index].is_punct('|')));
    let last = &tokens[tokens.len() - 1];
    if last.is_punct('|') {
        return Err(Mistake::at_token(last, "expected a pattern after `|`"));
    }
    if alternatives.len() == 1 {
        return single(listed, depth);
    }
    let parts = alternatives.into_iter().map(|part| parse(part, last, depth + 1));
    Ok(Pattern::new(tokens, Form::Or(parts.collect::<Result<_, _>>()?)))
}

/// Whether tokens that did not parse were meant to use more than Rust's patterns.
pub(super) fn uses_extensions(tokens: &[Token]) -> bool {
    any_token(tokens, |tokens, index| {
        let is_macro_call = index > 0 && tokens[index - 1].word().is_some_and(|word| word != "deref");
        operator_at(tokens, index, "->")
            || tokens[index].is_word("if")
            || (tokens[index].is_punct('!') && !is_macro_call)
    })
}

/// Where the `->` of a view is, if the tokens start with a view's function.
fn view_arrow(tokens: &[Token]) -> Option<usize> {
    let next = |start: usize| {
        Some(until(tokens, start, |index| operator_at(tokens, index, "->")))
            .filter(|&arrow| arrow < tokens.len())
    };
    let first = next(0)?;
    let is_function = |arrow: &usize| reader::whole(&tokens[..*arrow], syn::Expr::parse).is_some();
    match word_at(tokens, 0) {
        // A closure may have an arrow of its own, before its return type.
        word if word == "move" || tokens[0].is_punct('|') => {
            [Some(first), next(first + 2)].into_iter().flatten().find(is_function).or(Some(first))
        }
        _ if tokens[..first].iter().any(|token| token.is_word("if")) => Some(first).filter(is_function),
        _ => Some(first),
    }
}

fn view(tokens: &[Token], arrow: usize, depth: usize) -> Parsed<'_> {
    let function = match &tokens[..arrow] {
        [] => return Err(Mistake::at(&tokens[..2], "expected a function before `->`, as in `f -> p`")),
        methods @ [dot, ..] if dot.is_punct('.') => {
            if word_at(methods, 1).is_empty() {
                return Err(Mistake::at(methods, "expected a method after `.`, as in `.len() -> p`"));
            }
            Function::Methods(methods)
        }
        written => match Expr::parse_at(written, depth + 1) {
            Expr {
                form: ExprForm::Unread | ExprForm::Arithmetic(..) | ExprForm::Or(_) | ExprForm::Range(..),
                ..
            } => {
                let message = "expected a function before `->`; put a view in parentheses to use it inside another pattern";
                return Err(Mistake::at(written, message));
            }
            function => Function::Expression(Box::new(function)),
        },
    };
    if arrow + 2 == tokens.len() {
        return Err(Mistake::at(
            &tokens[arrow..],
            "expected a pattern after `->`; write `_` to match any result",
        ));
    }
    let inner = parse(&tokens[arrow + 2..], &tokens[arrow], depth + 1)?;
    let viewed = |function, inner| {
        Pattern::new(tokens, Form::View(View { function, slot: 0, is_repeated: false }, Box::new(inner)))
    };
    let Function::Methods(mut methods) = function else { return Ok(viewed(function, inner)) };
    let mut inner = inner;
    while let Some(start) = last_borrow_of_a_temporary(methods) {
        inner = viewed(Function::Methods(&methods[start..]), inner);
        methods = &methods[..start];
    }
    Ok(viewed(Function::Methods(methods), inner))
}

/// Where a call such as the second of `.to_lowercase().as_str()` starts. A view's result is stored, so what it
/// borrows from must be stored too, as the result of a view of its own.
fn last_borrow_of_a_temporary(methods: &[Token]) -> Option<usize> {
    let (mut found, mut previous) = (None, None);
    for dot in (0..methods.len()).filter(|&index| methods[index].is_punct('.')) {
        let method = standard::method(word_at(methods, dot + 1));
        let borrows = matches!(
            (previous, method),
            (Some(_), Some(Method::Whole | Method::Converts))
                | (Some(Some(Method::Copies | Method::Builds)), Some(Method::Borrows))
        );
        (found, previous) = (if borrows { Some(dot) } else { found }, Some(method));
    }
    found
}

fn single<'t>(tokens: &'t [Token], depth: usize) -> Parsed<'t> {
    let inner = |start: usize| parse(&tokens[start..], &tokens[start - 1], depth + 1).map(Box::new);
    let form = match tokens {
        [group] if group.is_brackets() => Form::Slice(elements(group, depth)?),
        [group] if group.is_parens() => {
            let mut parts = elements(group, depth)?;
            let has_comma = group.inside().last().is_some_and(|last| last.is_punct(','));
            if parts.len() == 1 && !has_comma && !parts[0].is_rest() {
                parts.remove(0).form
            } else {
                Form::Tuple(parts)
            }
        }
        [wild] if wild.is_word("_") => Form::Wild,
        [bang] if bang.is_punct('!') => Form::Never,
        [_, _] if operator_at(tokens, 0, "..") => Form::Rest,
        [bang, ..] if bang.is_punct('!') => Form::Force(Spelling::Written, inner(1)?),
        [ampersand, mutable, ..] if ampersand.is_punct('&') && mutable.is_word("mut") => {
            Form::Reference(Mutability::Mutable, inner(2)?)
        }
        [ampersand, ..] if ampersand.is_punct('&') => Form::Reference(Mutability::Shared, inner(1)?),
        _ => match binding(tokens) {
            Some((binding, end)) if end == tokens.len() => Form::Binding(binding, None),
            Some((binding, end)) => Form::Binding(binding, Some(inner(end + 1)?)),
            None => literal_or_path(tokens, depth)?,
        },
    };
    Ok(Pattern::new(tokens, form))
}

/// The binding that the tokens start with, and where it ends: at the end or at `@`.
fn binding(tokens: &[Token]) -> Option<(Binding<'_>, usize)> {
    let (mode, start) = match (word_at(tokens, 0), word_at(tokens, 1)) {
        ("ref", "mut") => (BindingMode::RefMut, 2),
        ("ref", _) => (BindingMode::Ref, 1),
        ("mut", _) => (BindingMode::Mut, 1),
        _ => (BindingMode::Default, 0),
    };
    let name = tokens.get(start).filter(|name| name.is_name())?;
    let is_binding = match tokens.get(start + 1) {
        Some(next) => next.is_punct('@'),
        None => start > 0 || case(name.name()) == Case::Lower,
    };
    is_binding.then_some((Binding { name, mode }, start + 1))
}

fn literal_or_path(tokens: &[Token], depth: usize) -> Result<Form<'_>, Mistake> {
    if let Some(value) = value(tokens) {
        return Ok(Form::Value(value));
    }
    let dots = until(tokens, 0, |index| operator_at(tokens, index, ".."));
    if dots < tokens.len() {
        return Ok(range(tokens, dots).map_or(Form::Opaque, Form::Range));
    }
    if matches!(tokens, [.., last] if matches!(last.kind, Kind::Literal)) && tokens.len() <= 2 {
        return Ok(Form::Opaque);
    }
    let unexpected = || Mistake::at(tokens, "expected a pattern");
    let path = Path::at_start(tokens).ok_or_else(unexpected)?;
    let (style, fields) = match &tokens[path.tokens.len()..] {
        [] => (Style::Unit, Vec::new()),
        [group] if group.is_parens() => {
            let parts = elements(group, depth)?.into_iter();
            (Style::Tuple, parts.map(|pattern| Field { attributes: &[], name: None, pattern }).collect())
        }
        [group] if group.is_braces() => (Style::Struct, named_fields(group, depth)?),
        [bang, group]
            if bang.is_punct('!') && path.is_bare() && path.name() == "deref" && group.is_group() =>
        {
            return Ok(Form::Deref(Spelling::Written, Box::new(parse(group.inside(), group, depth + 1)?)));
        }
        [bang, group] if bang.is_punct('!') && group.is_group() => return Ok(Form::Opaque),
        _ => return Err(unexpected()),
    };
    Ok(Form::Constructor(Constructor { path, style, fields, shape: None }))
}

fn range(tokens: &[Token], dots: usize) -> Option<Range> {
    let inclusive = operator_at(tokens, dots, "..=") || operator_at(tokens, dots, "...");
    let bound = |tokens: &[Token]| if tokens.is_empty() { Some(None) } else { value(tokens).map(Some) };
    Some(Range {
        low: bound(&tokens[..dots])?,
        high: bound(&tokens[dots + 2 + usize::from(inclusive)..])?,
        inclusive,
    })
}

/// Splits at commas, but not those of a closure's parameters or of a guard's generic arguments.
pub fn split(tokens: &[Token]) -> Vec<&[Token]> {
    list(tokens, |start| {
        let stop = until(tokens, start, |index| tokens[index].is_punct(',') || tokens[index].is_word("if"));
        let from = if word_at(tokens, stop) == "if" {
            reader::prefix(&tokens[stop + 1..], syn::Expr::parse).map_or(stop, |(_, width)| stop + 1 + width)
        } else {
            stop
        };
        until(tokens, from, |index| tokens[index].is_punct(','))
    })
}

fn elements(group: &Token, depth: usize) -> Result<Vec<Pattern<'_>>, Mistake> {
    split(group.inside()).into_iter().map(|tokens| parse(tokens, group, depth + 1)).collect()
}

fn named_fields<'t>(group: &'t Token, depth: usize) -> Result<Vec<Field<'t>>, Mistake> {
    let field = |tokens: &'t [Token]| {
        let (attributes, tokens) = tokens.split_at(attributes_end(tokens, 0));
        if operator_at(tokens, 1, ":") && !operator_at(tokens, 1, "::") {
            if !tokens[0].is_name() && tokens[0].tree.to_string().parse::<u32>().is_err() {
                return Err(Mistake::at(&tokens[..1], "expected a field's name"));
            }
            return Ok(Field {
                attributes,
                name: tokens.first(),
                pattern: parse(&tokens[2..], &tokens[1], depth + 1)?,
            });
        }
        let mut pattern = parse(tokens, group, depth + 1)?;
        let name = shorthand(&mut pattern);
        if name.is_none() && !matches!(pattern.form, Form::Rest) {
            return Err(Mistake::at(tokens, "expected a field, as in `name` or `name: pattern`"));
        }
        Ok(Field { attributes, name, pattern })
    };
    split(group.inside()).into_iter().map(field).collect()
}

/// The field that a pattern such as `ref name`, `!name` or `name if name > 0` stands for.
fn shorthand<'t>(pattern: &mut Pattern<'t>) -> Option<&'t Token> {
    match &mut pattern.form {
        Form::Binding(binding, None) => Some(binding.name),
        Form::Guarded(inner, _) | Form::Force(_, inner) => shorthand(inner),
        Form::Constructor(Constructor { path, style: Style::Unit, .. }) if path.is_bare() => {
            let name = path.last();
            pattern.form = Form::Binding(Binding { name, mode: BindingMode::Default }, None);
            Some(name)
        }
        _ => None,
    }
}
