//! A whole match: its options, scrutinee and arms.

use super::attributes::{attributes_end, each_attribute};
use super::pattern_parser::{until, uses_extensions};
use super::tree::{Expr, Form, Pattern};
use crate::tokens::{self, Mistake, OPENING_LIMIT, Token, operator_at, reader, word_at};

pub struct Match<'t> {
    /// From `match` to the closing brace.
    pub tokens: &'t [Token],
    pub options: Options<'t>,
    pub scrutinee: Expr<'t>,
    pub told_type: Option<&'t [Token]>,
    pub inner_attributes: &'t [Token],
    pub arms: Vec<Arm<'t>>,
}

#[derive(Default)]
pub struct Options<'t> {
    pub pure: bool,
    pub explain: Option<&'t Token>,
    /// Attributes that are rustc's business.
    pub others: Vec<&'t [Token]>,
}

pub struct Arm<'t> {
    /// Attributes, pattern and guard.
    pub head: &'t [Token],
    pub attributes: &'t [Token],
    pub pattern: Pattern<'t>,
    pub guard: Option<Expr<'t>>,
    /// Absent after a never pattern.
    pub body: Option<&'t [Token]>,
    /// The whole arm, with its comma if it has one.
    pub tokens: &'t [Token],
    pub presence: Presence,
}

/// What `cfg` has made of an arm.
#[derive(Clone, Copy, PartialEq)]
pub enum Presence {
    Present,
    Absent,
    Unknown,
}

pub enum Unparsed<'t> {
    Mistake(Mistake),
    /// The match uses nothing of ours, so rustc can judge it and word the error, if there is one.
    LeftToRustc(&'t [Token]),
}

impl From<Mistake> for Unparsed<'_> {
    fn from(mistake: Mistake) -> Self {
        Unparsed::Mistake(mistake)
    }
}

const USAGE: &str = "`pmatch!(match value { pattern => result, .. })`";

impl<'t> Match<'t> {
    pub fn parse(input: &'t [Token]) -> Result<Match<'t>, Unparsed<'t>> {
        let input = if input.last().is_some_and(|last| last.is_punct(',')) {
            &input[..input.len() - 1]
        } else {
            input
        };
        let (attributes, tokens) = input.split_at(attributes_end(input, 0));
        let options = Options::parse(attributes)?;
        if word_at(tokens, 0) != "match" {
            return Err(Mistake::at(
                tokens.get(..1).unwrap_or(input),
                format!("expected `match`: write {USAGE}"),
            )
            .into());
        }
        let [_, head @ .., body] = tokens else {
            return Err(Mistake::at(
                tokens,
                format!("expected a value and arms after `match`: write {USAGE}"),
            )
            .into());
        };
        if !body.is_braces() || head.is_empty() {
            let wanted =
                if body.is_braces() { "a value before the arms" } else { "the arms in braces at the end" };
            return Err(Mistake::at_token(body, format!("expected {wanted}: write {USAGE}")).into());
        }
        let is_colon = |index: &usize| operator_at(head, *index, ":") && !operator_at(head, *index, "::");
        let scrutinee_end =
            || reader::prefix(head, syn::Expr::parse_without_eager_brace).map(|(_, width)| width);
        let colon =
            head.iter().any(|token| token.is_punct(':')).then(scrutinee_end).flatten().filter(is_colon);
        let told_type = colon.map(|colon| &head[colon + 1..]);
        if told_type.is_some_and(<[Token]>::is_empty) {
            return Err(
                Mistake::at_token(&head[head.len() - 1], "expected the scrutinee's type after `:`").into()
            );
        }
        let scrutinee = Expr::parse(&head[..colon.unwrap_or(head.len())]);
        let inside = body.inside();
        let mut start = 0;
        while operator_at(inside, start, "#")
            && operator_at(inside, start + 1, "!")
            && start + 3 <= inside.len()
        {
            start += 3;
        }
        match parse_arms(&inside[start..]) {
            Ok(arms) => {
                Ok(Match { tokens, options, scrutinee, told_type, inner_attributes: &inside[..start], arms })
            }
            Err(_)
                if told_type.is_none()
                    && !split_arms(&inside[start..]).iter().any(|arm| tokens::is_too_deep(arm.head))
                    && !split_arms(&inside[start..]).iter().any(|arm| uses_extensions(arm.pattern)) =>
            {
                Err(Unparsed::LeftToRustc(tokens))
            }
            Err(mistake) => Err(mistake.into()),
        }
    }

    /// The braces that hold the arms.
    pub fn braces(&self) -> &'t Token {
        &self.tokens[self.tokens.len() - 1]
    }

    /// Whether some arm plainly takes every value, so that no proof is needed.
    pub fn has_catch_all(&self) -> bool {
        self.arms
            .iter()
            .any(|arm| arm.attributes.is_empty() && arm.guard.is_none() && arm.pattern.is_catch_all())
    }

    pub fn is_native(&self) -> bool {
        self.arms.iter().all(|arm| arm.pattern.is_native())
    }
}

impl<'t> Arm<'t> {
    /// The names that the pattern and guard may bind.
    pub fn possible_names(&self) -> Vec<&'t Token> {
        let mut names = self.pattern.possible_names();
        names.extend(self.guard.iter().flat_map(Expr::possible_names));
        names
    }

    /// The guards and view functions inside the pattern.
    pub fn inner_code(&self) -> Vec<&'t [Token]> {
        let mut code = Vec::new();
        self.pattern.each(&mut |pattern| match &pattern.form {
            Form::Guarded(_, guard) => code.push(guard.tokens),
            Form::View(view, _) => code.push(view.function.code()),
            _ => {}
        });
        code
    }

    /// The guards inside the pattern and the arm's own, the functions of views, and the arguments of their methods.
    pub fn each_expression(&self, visit: &mut dyn FnMut(&Expr<'t>)) {
        self.pattern.each_expression(visit);
        self.guard.iter().for_each(visit);
    }

    /// Those, as tokens.
    pub fn code(&self) -> Vec<&'t [Token]> {
        let mut code = self.inner_code();
        code.extend(self.guard.as_ref().map(|guard| guard.tokens));
        code
    }
}

impl<'t> Options<'t> {
    fn parse(attributes: &'t [Token]) -> Result<Options<'t>, Mistake> {
        let mut options = Options::default();
        for (attribute, inside) in each_attribute(attributes) {
            match (word_at(inside, 0), inside.len()) {
                ("pure", 1) => options.pure = true,
                ("explain", 1) => options.explain = inside.first(),
                ("allow" | "warn" | "deny" | "forbid" | "expect" | "rustfmt", _) => {
                    options.others.push(attribute)
                }
                _ => {
                    let name = tokens::text(inside);
                    return Err(Mistake::at(
                        attribute,
                        format!("unknown option `{name}`: expected `#[pure]` or `#[explain]`"),
                    ));
                }
            }
        }
        Ok(options)
    }
}

struct ArmTokens<'t> {
    tokens: &'t [Token],
    head: &'t [Token],
    attributes: &'t [Token],
    pattern: &'t [Token],
    guard: Option<&'t [Token]>,
    body: Option<&'t [Token]>,
}

fn split_arms(tokens: &[Token]) -> Vec<ArmTokens<'_>> {
    let is_arrow = |index: usize| operator_at(tokens, index, "=>");
    let mut arms = Vec::new();
    let mut start = 0;
    while start < tokens.len() {
        let pattern_start = attributes_end(tokens, start);
        let pattern_end = until(tokens, pattern_start, |index| {
            tokens[index].is_punct(',') || tokens[index].is_word("if") || is_arrow(index)
        });
        let has_guard = word_at(tokens, pattern_end) == "if";
        let head_end = if has_guard {
            (pattern_end..tokens.len()).find(|&index| is_arrow(index)).unwrap_or(tokens.len())
        } else {
            pattern_end
        };
        let body = is_arrow(head_end).then(|| &tokens[head_end + 2..body_end(tokens, head_end + 2)]);
        let mut end = head_end + body.map_or(0, |body| body.len() + 2);
        end += usize::from(operator_at(tokens, end, ","));
        arms.push(ArmTokens {
            tokens: &tokens[start..end],
            head: &tokens[start..head_end],
            attributes: &tokens[start..pattern_start],
            pattern: &tokens[pattern_start..pattern_end],
            guard: has_guard.then(|| &tokens[pattern_end + 1..head_end]),
            body,
        });
        start = end;
    }
    arms
}

fn body_end(tokens: &[Token], start: usize) -> usize {
    let find = |from: usize, wanted: &dyn Fn(usize) -> bool| {
        (from..tokens.len()).find(|&index| wanted(index)).unwrap_or(tokens.len())
    };
    let comma = |from: usize| find(from, &|index| tokens[index].is_punct(','));
    // Only these tokens let a body end before the next comma, or run past it.
    let sign = find(start, &|index| {
        matches!(tokens[index].kind, tokens::Kind::Punct(',' | '<' | '|', _)) || tokens[index].is_braces()
    });
    if sign == tokens.len() || tokens[sign].is_punct(',') {
        return sign;
    }
    let next_arrow = find(start, &|index| operator_at(tokens, index, "=>"));
    match reader::prefix(&tokens[start..next_arrow], syn::Expr::parse_with_earlier_boundary_rule) {
        Some((_, width)) if tokens[start + width - 1].is_braces() => start + width,
        // A half-typed body runs to the next comma.
        parsed => comma(start + parsed.map_or(0, |(_, width)| width)),
    }
}

fn parse_arms(tokens: &[Token]) -> Result<Vec<Arm<'_>>, Mistake> {
    let mut arms = Vec::new();
    for ArmTokens { tokens, head, attributes, pattern, guard, body } in split_arms(tokens) {
        let last = &tokens[tokens.len() - 1];
        let pattern = Pattern::parse(pattern, tokens.get(attributes.len()).unwrap_or(last))?;
        if guard.is_some_and(<[Token]>::is_empty) {
            return Err(Mistake::at(&head[head.len() - 1..], "expected a condition after `if`"));
        }
        if tokens::is_too_deep(head) {
            return Err(Mistake::at(
                &head[..1],
                format!("this arm nests more than {OPENING_LIMIT} deep, so pmatch has not checked the match"),
            ));
        }
        match body {
            None if matches!(pattern.form, Form::View(..)) && !matches!(pattern.tokens, [_]) => {
                return Err(Mistake::at(
                    head,
                    "expected `=>` after this pattern, in place of `->` unless that is a view",
                ));
            }
            None if !pattern.is_never() => {
                return Err(Mistake::at(head, "expected `=>` and a result after this pattern"));
            }
            Some([]) => return Err(Mistake::at(&tokens[head.len()..], "expected a result after `=>`")),
            Some(body) if pattern.is_never() => {
                return Err(Mistake::at(
                    body,
                    "an arm with a never pattern has no body: remove `=>` and this",
                ));
            }
            Some(body) => {
                if let Some(arrow) = (0..body.len()).find(|&index| operator_at(body, index, "=>")) {
                    return Err(Mistake::at(
                        &body[arrow..arrow + 2],
                        "expected `,` before the arm that has this `=>`",
                    ));
                }
            }
            None => {}
        }
        arms.push(Arm {
            head,
            attributes,
            pattern,
            guard: guard.map(Expr::parse),
            body,
            tokens,
            presence: Presence::Present,
        });
    }
    Ok(arms)
}

/// Visits each arm's pattern, and the patterns in its guard.
pub fn each_pattern_mut<'t>(arms: &mut [Arm<'t>], visit: &mut dyn FnMut(&mut Pattern<'t>)) {
    for arm in arms {
        visit(&mut arm.pattern);
        if let Some(guard) = &mut arm.guard {
            guard.each_pattern_mut(visit);
        }
    }
}
