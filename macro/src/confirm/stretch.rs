//! What the code between two points names, going by its tokens alone and not by the walk.

use crate::flow::Mark;
use crate::hints::Hints;
use crate::tokens::{OPENING_LIMIT, Token, is_macro_bang, operator_at};

/// Tokens, each as its list and its index there.
pub struct Segment<'t>(Vec<(&'t [Token], usize)>, &'t Hints);

impl<'t> Segment<'t> {
    pub fn whole(tokens: &'t [Token], hints: &'t Hints) -> Segment<'t> {
        let mut segment = Segment(Vec::new(), hints);
        segment.collect(tokens, None, 0);
        segment
    }

    /// All that may run from one mark to the next.
    pub fn between(from: Mark<'t>, to: Mark<'t>, hints: &'t Hints) -> Segment<'t> {
        let mut segment = Segment(Vec::new(), hints);
        match segment.collect(from.tokens(), to.tokens().first(), 0) {
            Some(Order::OutOfTurn) => Segment::whole(from.tokens(), hints),
            _ => segment,
        }
    }

    /// Takes the tokens up to `stop`, and says how they run if that is among them.
    fn collect(&mut self, tokens: &'t [Token], stop: Option<&Token>, depth: usize) -> Option<Order> {
        for (index, token) in tokens.iter().enumerate() {
            let found = if stop.is_some_and(|stop| std::ptr::eq(stop, token)) {
                Some(Order::AsWritten)
            } else {
                self.0.push((tokens, index));
                let inner =
                    (depth < OPENING_LIMIT).then(|| self.collect(token.inside(), stop, depth + 1)).flatten();
                // The right side of an assignment runs before the left.
                let is_assigned = |at: usize| tokens[at].is_punct('=') && !operator_at(tokens, at, "=>");
                if inner.is_some() && !token.is_braces() && (index..tokens.len()).any(is_assigned) {
                    Some(Order::OutOfTurn)
                } else {
                    inner
                }
            };
            if let Some(order) = found {
                let is_in_a_loop =
                    tokens[..index].iter().any(|it| matches!(it.word(), Some("loop" | "while" | "for")));
                let is_target =
                    depth == 0 && index > 0 && (index..tokens.len()).any(|at| tokens[at].is_punct('='));
                return Some(if is_in_a_loop || is_target { Order::OutOfTurn } else { order });
            }
        }
        None
    }

    pub fn is_empty(&self) -> bool {
        self.0.iter().all(|&(tokens, index)| {
            tokens[index].is_group() || tokens[index].is_word("pmatch") || tokens[index].is_punct('!')
        })
    }

    /// A macro can reach a variable that it is not given, unless it is a standard one.
    pub fn has_macros(&self) -> bool {
        self.0.iter().any(|&(tokens, index)| {
            is_macro_bang(tokens, index)
                && !tokens[index - 1].is_word("pmatch")
                && !self.1.is_standard_macro(&tokens[index - 1])
        })
    }

    /// Whether the variable's name stands where a pattern or a macro could bind it anew.
    pub fn may_bind(&self, variable: &Token) -> bool {
        self.0.iter().any(|&(tokens, index)| {
            tokens[index].name() == variable.name()
                && (!operator_at(tokens, index + 1, ".") || operator_at(tokens, index + 1, ".."))
        })
    }

    pub fn names(&self, variable: &Token) -> bool {
        self.names_within(variable, usize::MAX)
    }

    /// Whether it names the variable with at most this many fields after it.
    pub fn names_within(&self, variable: &Token, fields: usize) -> bool {
        self.0.iter().any(|&(tokens, index)| {
            let is_field = |dot: &usize| {
                operator_at(tokens, *dot, ".")
                    && !operator_at(tokens, *dot, "..")
                    && !tokens.get(dot + 2).is_some_and(|it| it.is_parens() || it.is_punct(':'))
            };
            tokens[index].name() == variable.name()
                && (index + 1..).step_by(2).take_while(is_field).count() <= fields
        })
    }

    /// The same as [`Segment::names`], or in a format string.
    pub fn mentions(&self, variable: &Token) -> bool {
        let is_captured = |token: &Token| {
            matches!(token.kind, crate::tokens::Kind::Literal)
                && token.tree.to_string().contains(&format!("{{{}", variable.name()))
        };
        self.names(variable) || self.0.iter().any(|&(tokens, index)| is_captured(&tokens[index]))
    }
}

#[derive(Clone, Copy)]
enum Order {
    AsWritten,
    /// Code after the point may run before it.
    OutOfTurn,
}
