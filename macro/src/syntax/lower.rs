//! From syn's expressions to ours, by walking its tree and the user's tokens side by side.
//!
//! If the two ever disagree, the expression is unread, so nothing is concluded from it.

use super::attributes::attributes_end;
use super::constants::{folded, value};
use super::path::Path;
use super::tree::{BlockKind, Comparison, Expr, ExprForm, Loop, Operator, Pattern, RangeEnd};
use crate::tokens::{Token, operator_at, reader};
use quote::ToTokens;
use syn::parse::Parse;
use syn::punctuated::Punctuated;
use syn::{BinOp, UnOp};

/// How deeply operands may nest, as in a chain of method calls. `&&`, `||` and `else if` do not count.
const DEPTH_LIMIT: usize = 200;

impl<'t> Expr<'t> {
    pub fn parse(tokens: &'t [Token]) -> Expr<'t> {
        Expr::parse_at(tokens, 0)
    }

    pub(super) fn parse_at(tokens: &'t [Token], depth: usize) -> Expr<'t> {
        let lowered = reader::whole(tokens, syn::Expr::parse)
            .and_then(|tree| Cursor { tokens, at: 0, depth }.all(|it| it.expr(&tree)));
        lowered.unwrap_or(Expr { tokens, form: ExprForm::Unread })
    }

    /// An attribute may compile it out, and so move the elements after it.
    pub fn has_attributes(&self) -> bool {
        self.tokens.first().is_some_and(|first| first.is_punct('#'))
    }

    /// Expressions between commas.
    pub fn list(tokens: &'t [Token]) -> Option<Vec<Expr<'t>>> {
        let lower = |(tree, tokens): &(syn::Expr, &'t [Token])| Cursor::new(tokens).all(|it| it.expr(tree));
        reader::list(tokens, syn::Expr::parse)?.iter().map(lower).collect()
    }
}

/// How many tokens a node has at its top.
pub(super) fn width(node: &impl ToTokens) -> usize {
    node.to_token_stream().into_iter().count()
}

pub(super) struct Cursor<'t> {
    tokens: &'t [Token],
    at: usize,
    depth: usize,
}

impl<'t> Cursor<'t> {
    pub fn new(tokens: &'t [Token]) -> Cursor<'t> {
        Cursor { tokens, at: 0, depth: 0 }
    }

    /// What `read` gives, if it takes every token.
    pub fn all<T>(mut self, read: impl FnOnce(&mut Cursor<'t>) -> Option<T>) -> Option<T> {
        read(&mut self).filter(|_| self.at == self.tokens.len())
    }

    pub fn take(&mut self, count: usize) -> Option<&'t [Token]> {
        self.at += count;
        self.tokens.get(self.at - count..self.at)
    }

    /// Passes `count` tokens of punctuation or keywords.
    pub fn past(&mut self, count: usize) -> &mut Self {
        self.at += count;
        self
    }

    pub fn rest(&self) -> &'t [Token] {
        self.tokens.get(self.at..).unwrap_or_default()
    }

    pub fn group(&mut self) -> Option<&'t Token> {
        self.take(1)?.first().filter(|token| token.is_group())
    }

    fn inside<T>(&mut self, read: impl FnOnce(&mut Cursor<'t>) -> Option<T>) -> Option<T> {
        Cursor { tokens: self.group()?.inside(), at: 0, depth: self.depth }.all(read)
    }

    /// The tokens of a pattern, and of its type if it has one.
    pub fn typed_pattern(&mut self, pattern: &syn::Pat) -> Option<(&'t [Token], &'t [Token])> {
        let start = self.at;
        self.at = attributes_end(self.tokens, start);
        let may_be_absent = self.at > start;
        match pattern {
            syn::Pat::Type(typed) => {
                let (pattern, ty) = (self.typed_pattern(&typed.pat)?.0, self.past(1).take(width(&typed.ty))?);
                Some((pattern, if may_be_absent { &[] } else { ty }))
            }
            _ => {
                let attributes = if let syn::Pat::Ident(name) = pattern { name.attrs.len() } else { 0 };
                Some((self.take(width(pattern) - 2 * attributes)?, &[]))
            }
        }
    }

    fn path(&mut self) -> Option<Path<'t>> {
        Path::at_start(self.rest()).inspect(|path| self.at += path.tokens.len())
    }

    fn boxed(&mut self, tree: &syn::Expr) -> Option<Box<Expr<'t>>> {
        self.expr(tree).map(Box::new)
    }

    fn optional(&mut self, tree: &Option<Box<syn::Expr>>) -> Option<Option<Box<Expr<'t>>>> {
        tree.as_ref().map_or(Some(None), |tree| self.boxed(tree).map(Some))
    }

    fn elements(&mut self, trees: &Punctuated<syn::Expr, syn::Token![,]>) -> Option<Vec<Expr<'t>>> {
        self.inside(|inside| {
            let element = |pair: syn::punctuated::Pair<&syn::Expr, _>| {
                inside.expr(pair.value()).inspect(|_| inside.at += usize::from(pair.punct().is_some()))
            };
            trees.pairs().map(element).collect()
        })
    }

    pub fn expr(&mut self, tree: &syn::Expr) -> Option<Expr<'t>> {
        let start = self.at;
        // An attribute stands before the leftmost operand, and syn may hang it on any node that starts there.
        self.at = attributes_end(self.tokens, start);
        let code = self.at;
        self.depth += 1;
        let form = if self.depth > DEPTH_LIMIT { None } else { self.form(tree) }?;
        self.depth -= 1;
        let expr = Expr { tokens: self.tokens.get(code..self.at)?, form };
        Some(if code == start {
            expr
        } else {
            Expr { tokens: &self.tokens[start..self.at], form: ExprForm::Other(vec![expr]) }
        })
    }

    fn form(&mut self, tree: &syn::Expr) -> Option<ExprForm<'t>> {
        use syn::Expr as E;
        let start = self.at;
        let label = |label: &Option<syn::Label>| if label.is_some() { 3 } else { 0 };
        Some(match tree {
            E::Lit(_) => value(self.take(1)?).map_or(ExprForm::Other(Vec::new()), ExprForm::Value),
            E::Path(_) => {
                self.path().map(|path| value(path.tokens).map_or(ExprForm::Path(path), ExprForm::Value))?
            }
            E::Paren(inner) => self.inside(|inside| inside.expr(&inner.expr))?.form,
            E::Binary(binary) => self.binary(binary)?,
            E::Unary(unary) => match (&unary.op, self.past(1).boxed(&unary.expr)?) {
                (UnOp::Not(_), operand) => ExprForm::Not(operand),
                (UnOp::Deref(_), operand) => ExprForm::Star(operand),
                (_, operand) => value(&self.tokens[start..self.at])
                    .map_or_else(|| ExprForm::Other(vec![*operand]), ExprForm::Value),
            },
            E::Reference(to) if to.mutability.is_some() => ExprForm::BorrowMut(self.past(2).boxed(&to.expr)?),
            E::Reference(to) => ExprForm::Borrow(self.past(1).boxed(&to.expr)?),
            E::RawAddr(to) => ExprForm::RawBorrow(self.past(3).boxed(&to.expr)?),
            E::Field(field) => self.field(field)?,
            E::Index(index) => {
                ExprForm::Index(self.boxed(&index.expr)?, self.inside(|inside| inside.boxed(&index.index))?)
            }
            E::Call(call) => ExprForm::Call(self.boxed(&call.func)?, self.elements(&call.args)?),
            E::MethodCall(call) => {
                let (receiver, name) = (self.boxed(&call.receiver)?, self.past(1).take(1)?[0].word()?);
                let generics = call.turbofish.as_ref().map_or(0, width);
                ExprForm::Method(receiver, name, self.past(generics).elements(&call.args)?)
            }
            E::Cast(cast) => ExprForm::Cast(self.boxed(&cast.expr)?, self.past(1).take(width(&cast.ty))?),
            E::Tuple(tuple) => match self.elements(&tuple.elems)? {
                parts if parts.iter().any(Expr::has_attributes) => ExprForm::Other(parts),
                parts => ExprForm::Tuple(parts),
            },
            E::Array(array) => ExprForm::Array(self.elements(&array.elems)?),
            E::Repeat(array) => {
                ExprForm::Other(self.inside(|inside| {
                    Some(vec![inside.expr(&array.expr)?, inside.past(1).expr(&array.len)?])
                })?)
            }
            E::Struct(_) => ExprForm::Struct(self.path()?, fields(self.group()?.inside())?),
            E::Range(range) => {
                let is_closed = matches!(range.limits, syn::RangeLimits::Closed(_));
                let (low, high) = (
                    self.optional(&range.start)?,
                    self.past(2 + usize::from(is_closed)).optional(&range.end)?,
                );
                ExprForm::Range(low, high, if is_closed { RangeEnd::Inclusive } else { RangeEnd::Exclusive })
            }
            E::Assign(assign) => {
                ExprForm::Assign(self.boxed(&assign.left)?, self.past(1).boxed(&assign.right)?)
            }
            E::Try(inner) => ExprForm::Other(vec![self.expr(&inner.expr).inspect(|_| self.at += 1)?]),
            E::Await(inner) => ExprForm::Other(vec![self.expr(&inner.base).inspect(|_| self.at += 2)?]),
            E::Infer(_) => self.take(1).map(|_| ExprForm::Other(Vec::new()))?,
            E::Let(test) => {
                let (pattern, _) = self.past(1).typed_pattern(&test.pat)?;
                let pattern = Pattern::parse_at(pattern, &self.tokens[start], self.depth / 4)
                    .ok()
                    .filter(Pattern::is_native)?;
                ExprForm::Let(Box::new(pattern), self.past(1).boxed(&test.expr)?)
            }
            E::Macro(_) => self.macro_call()?,
            E::Block(block) if block.label.is_some() => {
                ExprForm::Block(BlockKind::Labelled, self.past(3).group()?)
            }
            E::Block(_) => ExprForm::Block(BlockKind::Plain, self.group()?),
            E::Unsafe(_) => ExprForm::Block(BlockKind::Unsafe, self.past(1).group()?),
            E::Const(_) => ExprForm::Block(BlockKind::Const, self.past(1).group()?),
            E::Async(block) => ExprForm::Block(
                BlockKind::Async,
                self.past(1 + usize::from(block.capture.is_some())).group()?,
            ),
            E::If(chain) => self.if_chain(chain)?,
            E::Match(inner) => self
                .past(1)
                .expr(&inner.expr)
                .and_then(|_| self.group())
                .map(|_| ExprForm::Match(&self.tokens[start..self.at]))?,
            E::Loop(inner) => ExprForm::Loop(Loop::Forever, self.past(label(&inner.label) + 1).group()?),
            E::While(inner) => ExprForm::Loop(
                Loop::While(self.past(label(&inner.label) + 1).boxed(&inner.cond)?),
                self.group()?,
            ),
            E::ForLoop(inner) => {
                let (pattern, _) = self.past(label(&inner.label) + 1).typed_pattern(&inner.pat)?;
                ExprForm::Loop(Loop::For(pattern, self.past(1).boxed(&inner.expr)?), self.group()?)
            }
            E::Closure(closure) => self.closure(closure)?,
            E::Return(jump) => ExprForm::Jump(self.past(1).optional(&jump.expr)?),
            E::Break(jump) => {
                ExprForm::Jump(self.past(1 + 2 * usize::from(jump.label.is_some())).optional(&jump.expr)?)
            }
            E::Continue(jump) => {
                self.take(1 + 2 * usize::from(jump.label.is_some())).map(|_| ExprForm::Jump(None))?
            }
            _ => return None,
        })
    }

    fn binary(&mut self, tree: &syn::ExprBinary) -> Option<ExprForm<'t>> {
        if let BinOp::And(_) | BinOp::Or(_) = tree.op {
            let (mut first, mut others) = (&*tree.left, vec![&*tree.right]);
            while let syn::Expr::Binary(inner) = first {
                if std::mem::discriminant(&inner.op) != std::mem::discriminant(&tree.op) {
                    break;
                }
                others.push(&inner.right);
                first = &inner.left;
            }
            let mut parts = vec![self.expr(first)?];
            for other in others.into_iter().rev() {
                parts.push(self.past(2).expr(other)?);
            }
            return Some(if let BinOp::And(_) = tree.op {
                ExprForm::And(parts)
            } else {
                ExprForm::Or(parts)
            });
        }
        let (left, right) = (self.boxed(&tree.left)?, self.past(width(&tree.op)).boxed(&tree.right)?);
        let operator = match tree.op {
            BinOp::Lt(_) => return Some(ExprForm::Compare(left, Comparison::Less, right)),
            BinOp::Le(_) => return Some(ExprForm::Compare(left, Comparison::LessOrEqual, right)),
            BinOp::Eq(_) => return Some(ExprForm::Compare(left, Comparison::Equal, right)),
            BinOp::Ne(_) => return Some(ExprForm::Compare(left, Comparison::NotEqual, right)),
            BinOp::Ge(_) => return Some(ExprForm::Compare(left, Comparison::GreaterOrEqual, right)),
            BinOp::Gt(_) => return Some(ExprForm::Compare(left, Comparison::Greater, right)),
            BinOp::Add(_) => Operator::Add,
            BinOp::Sub(_) => Operator::Subtract,
            BinOp::Mul(_) => Operator::Multiply,
            BinOp::Div(_) => Operator::Divide,
            BinOp::Rem(_) => Operator::Remainder,
            BinOp::BitAnd(_) => Operator::And,
            BinOp::BitOr(_) => Operator::Or,
            BinOp::BitXor(_) => Operator::Xor,
            BinOp::Shl(_) => Operator::ShiftLeft,
            BinOp::Shr(_) => Operator::ShiftRight,
            _ => return Some(ExprForm::Assign(left, right)),
        };
        Some(
            folded(&left, operator, &right)
                .map_or(ExprForm::Arithmetic(left, operator, right), ExprForm::Value),
        )
    }

    fn field(&mut self, tree: &syn::ExprField) -> Option<ExprForm<'t>> {
        let owner = self.boxed(&tree.base)?;
        let key = match &tree.member {
            syn::Member::Named(_) => {
                return Some(ExprForm::Field(owner, self.past(1).take(1)?[0].name().to_owned()));
            }
            syn::Member::Unnamed(position) => position.index.to_string(),
        };
        // `pair.0.1` ends in one token, which looks like a float. The inner field has taken it.
        let is_second_half = matches!(&*tree.base, syn::Expr::Field(inner) if matches!(inner.member, syn::Member::Unnamed(_)))
            && self.tokens[self.at - 1].tree.to_string().contains('.')
            && !matches!(&owner.form, ExprForm::Field(inner, _) if inner.tokens.len() == owner.tokens.len());
        let is_well_formed =
            is_second_half || self.past(1).take(1)?[0].tree.to_string().split('.').next() == Some(&key);
        is_well_formed.then_some(ExprForm::Field(owner, key))
    }

    fn if_chain(&mut self, mut tree: &syn::ExprIf) -> Option<ExprForm<'t>> {
        let mut branches = Vec::new();
        loop {
            branches.push((self.past(1).expr(&tree.cond)?, self.group()?));
            match tree.else_branch.as_ref().map(|(_, other)| &**other) {
                None => return Some(ExprForm::If(branches, None)),
                Some(syn::Expr::If(next)) => (tree, self.at) = (next, self.at + 1),
                Some(_) => return Some(ExprForm::If(branches, Some(self.past(1).group()?))),
            }
        }
    }

    fn closure(&mut self, tree: &syn::ExprClosure) -> Option<ExprForm<'t>> {
        self.at += self.rest().iter().position(|token| token.is_punct('|'))? + 1;
        let mut parameters = Vec::new();
        for pair in tree.inputs.pairs() {
            parameters.push(self.typed_pattern(pair.value())?);
            self.at += usize::from(pair.punct().is_some());
        }
        Some(ExprForm::Closure(parameters, self.past(1 + width(&tree.output)).boxed(&tree.body)?))
    }

    pub fn macro_call(&mut self) -> Option<ExprForm<'t>> {
        let (path, arguments) = (self.path()?, self.past(1).group()?);
        let test = || {
            let inside = arguments.inside();
            let inside = if inside.last()?.is_punct(',') { &inside[..inside.len() - 1] } else { inside };
            let (tree, comma) =
                reader::prefix(inside, syn::Expr::parse).filter(|(_, end)| operator_at(inside, *end, ","))?;
            let value =
                Cursor { tokens: &inside[..comma], at: 0, depth: self.depth }.all(|it| it.boxed(&tree))?;
            Some((value, Box::new(Pattern::parse_at(&inside[comma + 1..], arguments, self.depth).ok()?)))
        };
        Some(match (path.name() == "matches").then(test).flatten() {
            Some((value, pattern)) => ExprForm::Matches(path, value, pattern),
            None => ExprForm::Macro(path, arguments),
        })
    }
}

/// The values in the braces of a struct literal.
fn fields<'t>(tokens: &'t [Token]) -> Option<Vec<(Option<String>, Expr<'t>)>> {
    let grammar: reader::Grammar<(usize, Option<syn::Expr>)> = |input| {
        if input.parse::<Option<syn::Token![..]>>()?.is_some() {
            return Ok((2, if input.is_empty() { None } else { Some(input.parse()?) }));
        }
        let field: syn::FieldValue = input.parse()?;
        Ok((2 * field.attrs.len() + 2 * usize::from(field.colon_token.is_some()), Some(field.expr)))
    };
    let listed = reader::list(tokens, grammar)?;
    let values = listed.iter().filter_map(|((start, tree), tokens)| Some((tree.as_ref()?, *start, *tokens)));
    let field = |(tree, start, tokens): (&syn::Expr, usize, &'t [Token])| {
        let key = tokens.first().filter(|first| !first.is_punct('.') && !first.is_punct('#'));
        let key = key.map(|key| key.word().map_or_else(|| key.tree.to_string(), |_| key.name().to_owned()));
        Some((key, Cursor::new(tokens.get(start..)?).all(|it| it.expr(tree))?))
    };
    values.map(field).collect()
}
