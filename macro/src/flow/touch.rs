//! What code could do to the variables that it names.

use crate::hints::Hints;
use crate::syntax::{
    BindingMode, BlockKind, Expr, ExprForm, Form, Loop, Match, Path, Pattern, StatementForm,
    possible_variables, statements,
};
use crate::tokens::{OPENING_LIMIT, Token, any_token, is_macro_bang};
use crate::types::standard::{self, Macro, Method};

/// A variable and some of its fields.
#[derive(Clone)]
pub struct Place<'t> {
    pub root: &'t Token,
    pub fields: Vec<String>,
}

#[derive(Clone)]
pub enum Touch<'t> {
    Use(Use<'t>),
    /// A macro that is not a standard one, by its name. It could reach any variable.
    Macro(&'t Token),
    /// Code that is `unsafe` or unread, and so could change any variable.
    Anything,
}

#[derive(Clone)]
pub struct Use<'t> {
    pub place: Place<'t>,
    pub usage: Usage,
    /// The call, or the place if it is passed on: code by which rustc could tell that nothing changes. Empty if it
    /// would not mean the same elsewhere.
    pub code: &'t [Token],
}

#[derive(Clone, Copy, PartialEq)]
pub enum Usage {
    /// The receiver of a method that only reads a standard type, such as `len` or `clone`.
    Inspect,
    /// Used by value, which changes nothing unless it is a `&mut`.
    Pass,
    /// An argument of a call.
    Argument,
    /// The receiver of a method, which may take `&mut self`.
    Receiver,
    /// A receiver or an argument that a function of that name is known to take as `&mut`.
    Changed,
    /// Assigned, or borrowed mutably.
    Write,
    /// Given to a macro that stands as a statement, and so could bind its name anew.
    Shadowed,
}

impl Usage {
    pub(super) const ALL: [Usage; 7] = [
        Usage::Inspect,
        Usage::Pass,
        Usage::Argument,
        Usage::Receiver,
        Usage::Changed,
        Usage::Write,
        Usage::Shadowed,
    ];
}

impl<'t> Place<'t> {
    /// The variable and fields that the expression is, is in, or is behind.
    pub fn of(expr: &Expr<'t>) -> Option<Place<'t>> {
        Place::with_exactness(expr).map(|(place, _)| place)
    }

    fn with_exactness(expr: &Expr<'t>) -> Option<(Place<'t>, bool)> {
        match &expr.form {
            ExprForm::Path(path) => path.is_bare().then(|| (Place::whole(path.last()), true)),
            ExprForm::Star(inner) => Place::with_exactness(inner),
            ExprForm::Index(inner, _) => Some((Place::of(inner)?, false)),
            ExprForm::Field(owner, key) => {
                let (mut place, is_exact) = Place::with_exactness(owner)?;
                place.fields.extend(is_exact.then(|| key.clone()));
                Some((place, is_exact))
            }
            _ => None,
        }
    }

    pub fn whole(root: &'t Token) -> Place<'t> {
        Place { root, fields: Vec::new() }
    }

    /// Whether two places in one variable share a part.
    pub fn overlaps(&self, other: &Place) -> bool {
        self.fields.iter().zip(&other.fields).all(|(own, other)| own == other)
    }
}

impl Touch<'_> {
    /// Gives up the code if it has a name that `is_gone` accepts.
    pub fn forget_code_with(&mut self, is_gone: impl Fn(&str) -> bool) {
        match self {
            Touch::Use(used) if possible_variables(used.code).iter().any(|name| is_gone(name.name())) => {
                used.code = &[]
            }
            _ => {}
        }
    }
}

/// Every touch in an expression, whichever way control goes.
pub fn touches_in<'t>(expr: &Expr<'t>, usage: Option<Usage>, hints: &Hints) -> Vec<Touch<'t>> {
    scanned(hints, |scan| scan.visit(expr, usage))
}

/// The same, for a condition.
pub fn touches_in_condition<'t>(condition: &Expr<'t>, hints: &Hints) -> Vec<Touch<'t>> {
    scanned(hints, |scan| scan.visit_settled(condition))
}

/// The same, for a value that these patterns are matched against.
pub fn touches_of_matching<'t>(value: &Expr<'t>, patterns: &[&Pattern<'t>], hints: &Hints) -> Vec<Touch<'t>> {
    scanned(hints, |scan| scan.visit_matched(value, patterns))
}

fn scanned<'t>(hints: &Hints, visit: impl FnOnce(&mut Scan<'_, 't>)) -> Vec<Touch<'t>> {
    let mut scan = Scan { hints, touches: Vec::new(), bound: Vec::new(), depth: 0 };
    visit(&mut scan);
    for touch in &mut scan.touches {
        touch.forget_code_with(|name| scan.bound.iter().any(|bound| bound.name() == name));
    }
    scan.touches
}

/// Whether rustc may need the code around a call to know its types, as it does for `x.into()`.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Inference {
    Open,
    Settled,
}

/// Goes through expressions in the order that they run.
pub(super) trait Visitor<'t> {
    fn hints(&self) -> &Hints;

    fn touch(&mut self, touch: Touch<'t>);

    /// Visits a block, branch, loop or closure, or a `pmatch!`.
    fn control(&mut self, expr: &Expr<'t>);

    /// `usage` is what becomes of the expression's value, if that is more than being read.
    fn visit(&mut self, expr: &Expr<'t>, usage: Option<Usage>) {
        use ExprForm::*;
        match &expr.form {
            Path(_) | Field(..) | Index(..) | Star(_) => {
                self.visit_inside_place(expr, usage);
                self.use_place(expr, usage, expr.tokens);
            }
            Borrow(_) | Compare(..) => expr.operands().into_iter().for_each(|it| self.visit(it, None)),
            And(_) | Or(_) | Not(_) => expr.operands().into_iter().for_each(|it| self.visit_settled(it)),
            BorrowMut(place) | RawBorrow(place) => self.visit(place, Some(Usage::Write)),
            Assign(target, value) => {
                // An overloaded `+=` works out its left side first.
                if value.tokens.iter().any(Token::holds_a_match) {
                    touches_in(target, None, self.hints()).into_iter().for_each(|it| self.touch(it));
                }
                self.visit(value, Some(Usage::Pass));
                self.visit(target, Some(Usage::Write));
            }
            Arithmetic(left, _, right) => {
                self.visit(left, None);
                self.visit(right, Some(Usage::Pass));
            }
            Method(..) => self.visit_call(expr, Inference::Open),
            Call(..) if usage != Some(Usage::Write) => self.visit_call(expr, Inference::Open),
            Let(pattern, value) | Matches(_, value, pattern) => {
                self.visit_matched(value, &[pattern]);
                pattern.each_expression(&mut |code| self.visit(code, None));
            }
            Macro(path, _) if path.name() == "pmatch" => self.control(expr),
            Macro(path, arguments) => self.visit_macro(path, arguments),
            Block(..) | If(..) | Match(_) | Loop(..) | Closure(..) | Unread => self.control(expr),
            // The target of an assignment may be a tuple, an array or a struct.
            Tuple(_) | Array(_) | Struct(..) | Cast(..) | Other(_) | Call(..) | Range(..) | Jump(_)
            | Value(_) => {
                let usage = usage.filter(|usage| *usage == Usage::Write && Place::of(expr).is_none());
                expr.operands().into_iter().for_each(|it| self.visit(it, usage.or(Some(Usage::Pass))));
            }
        }
    }

    /// Visits the indices of a place, and what it starts from if that is no variable.
    fn visit_inside_place(&mut self, place: &Expr<'t>, usage: Option<Usage>) {
        match &place.form {
            ExprForm::Path(_) => {}
            ExprForm::Field(inner, _) | ExprForm::Star(inner) => self.visit_inside_place(inner, usage),
            ExprForm::Index(inner, index) => {
                self.visit_inside_place(inner, usage);
                self.visit(index, Some(Usage::Pass));
            }
            _ => self.visit(place, usage.and(Some(Usage::Pass))),
        }
    }

    fn use_place(&mut self, expr: &Expr<'t>, usage: Option<Usage>, code: &'t [Token]) {
        let (Some(usage), Some(place)) = (usage, Place::of(expr)) else { return };
        let depends_on_where_it_is = any_token(code, |tokens, index| {
            let token = &tokens[index];
            token.is_braces()
                || token.is_punct('?')
                || token.is_punct('|')
                || token.is_punct('<')
                || is_macro_bang(tokens, index)
                || matches!(token.word(), Some("as" | "await" | "return" | "break" | "continue"))
        });
        self.touch(Touch::Use(Use { place, usage, code: if depends_on_where_it_is { &[] } else { code } }));
    }

    /// What a call gets, it can change only once all its arguments have been worked out.
    fn visit_call(&mut self, call: &Expr<'t>, inference: Inference) {
        let at = call.tokens[0].span();
        let (first, name, arguments) = match &call.form {
            ExprForm::Method(receiver, name, arguments) => (receiver, *name, arguments),
            ExprForm::Call(callee, arguments) => {
                (callee, callee.root_variable().map_or("", Token::name), arguments)
            }
            _ => return self.visit(call, None),
        };
        let is_method = matches!(call.form, ExprForm::Method(..));
        let signature = self.hints().signature(name, is_method, at).unwrap_or_default();
        let usage = |position: usize, usual: Usage| {
            if signature.lends.get(position) == Some(&true) { Usage::Changed } else { usual }
        };
        let receiver = match standard::method(name) {
            _ if !is_method => Usage::Receiver,
            Some(method) if method.only_reads() => Usage::Inspect,
            Some(Method::Changes) => Usage::Changed,
            _ => usage(0, Usage::Receiver),
        };
        let stands_alone =
            inference == Inference::Settled || receiver == Usage::Inspect || signature.is_plain;
        let others = arguments
            .iter()
            .enumerate()
            .map(|(index, it)| (it, usage(index + usize::from(is_method), Usage::Argument)));
        let operands = || [(&**first, receiver)].into_iter().chain(others.clone());
        operands().for_each(|(operand, usage)| self.visit_inside_place(operand, Some(usage)));
        operands().for_each(|(operand, usage)| {
            self.use_place(operand, Some(usage), if stands_alone { call.tokens } else { &[] })
        });
    }

    /// Visits a condition, or a call whose value is dropped. The code around it tells rustc nothing of its types.
    fn visit_settled(&mut self, expr: &Expr<'t>) {
        self.visit_call(expr, Inference::Settled);
    }

    /// Testing a value changes nothing, but a binding may be a `&mut` into it.
    fn visit_matched(&mut self, value: &Expr<'t>, patterns: &[&Pattern<'t>]) {
        let has = |wanted: &dyn Fn(&Form) -> bool| {
            patterns.iter().any(|it| it.contains(&|part| wanted(&part.form)))
        };
        let lends =
            has(&|form| matches!(form, Form::Binding(binding, _) if binding.mode == BindingMode::RefMut))
                || patterns.iter().any(|it| {
                    any_token(it.tokens, |tokens, index| {
                        is_macro_bang(tokens, index)
                            && !matches!(tokens[index - 1].name(), "deref" | "matches")
                    })
                });
        let binds =
            has(&|form| matches!(form, Form::Binding(binding, _) if binding.mode != BindingMode::Ref));
        let usage = if lends && Place::of(value).is_some() {
            Some(Usage::Write)
        } else {
            binds.then_some(Usage::Pass)
        };
        match &value.form {
            ExprForm::Tuple(parts) => parts.iter().for_each(|part| self.visit(part, usage)),
            _ => self.visit(value, usage),
        }
    }

    fn visit_macro(&mut self, path: &Path<'t>, arguments: &'t Token) {
        let Some(kind) = self.hints().standard_macro(path) else {
            let written = self.hints().written_by(path.last());
            let given = possible_variables(arguments.inside())
                .into_iter()
                .filter(|_| written.iter().any(|word| word == "$"));
            given.for_each(|root| {
                self.touch(Touch::Use(Use { place: Place::whole(root), usage: Usage::Write, code: &[] }))
            });
            return self.touch(Touch::Macro(path.last()));
        };
        // The halves of `vec![value; count]` are lists too.
        for half in arguments.inside().split(|token| token.is_punct(';')) {
            let Some(listed) = Expr::list(half) else { return self.touch(Touch::Macro(path.last())) };
            for (index, argument) in listed.iter().enumerate() {
                let (argument, usage) = match (&argument.form, kind) {
                    (_, Macro::Collects) => (argument, Some(Usage::Pass)),
                    (_, Macro::Writes) if index == 0 => (argument, Some(Usage::Changed)),
                    (ExprForm::Assign(name, value), _)
                        if argument.tokens.get(name.tokens.len()).is_some_and(|it| it.is_punct('=')) =>
                    {
                        (&**value, None)
                    }
                    _ => (argument, None),
                };
                match kind {
                    Macro::Asserts | Macro::Quotes => {
                        touches_in(argument, usage, self.hints()).into_iter().for_each(|it| self.touch(it))
                    }
                    _ => self.visit(argument, usage),
                }
            }
        }
    }
}

struct Scan<'h, 't> {
    hints: &'h Hints,
    touches: Vec<Touch<'t>>,
    /// The names that the code binds for itself.
    bound: Vec<&'t Token>,
    depth: usize,
}

impl<'t> Scan<'_, 't> {
    fn block(&mut self, braces: &'t Token) {
        for statement in statements(braces) {
            match &statement.form {
                StatementForm::Let { pattern, value, otherwise, .. } => {
                    self.bound.extend(possible_variables(pattern));
                    match (value, Pattern::parse(pattern, braces)) {
                        (Some(value), Ok(pattern)) => self.visit_matched(value, &[&pattern]),
                        (value, _) => value.iter().for_each(|value| self.visit(value, Some(Usage::Write))),
                    }
                    otherwise.iter().for_each(|braces| self.block(braces));
                }
                StatementForm::Expr(expr) if statement.is_dropped() => self.visit_settled(expr),
                StatementForm::Expr(expr) => self.visit(expr, Some(Usage::Pass)),
                StatementForm::Item(item) => self.bound.extend(item.name),
                StatementForm::Unread => self.touch(Touch::Anything),
            }
        }
    }

    fn arms(&mut self, tokens: &'t [Token]) {
        let Ok(syntax) = Match::parse(tokens) else { return self.touch(Touch::Anything) };
        self.visit_matched(
            &syntax.scrutinee,
            &syntax.arms.iter().map(|arm| &arm.pattern).collect::<Vec<_>>(),
        );
        for arm in &syntax.arms {
            self.bound.extend(arm.possible_names());
            arm.each_expression(&mut |code| self.visit(code, None));
            arm.body.iter().for_each(|body| self.visit(&Expr::parse(body), Some(Usage::Pass)));
        }
    }
}

impl<'t> Visitor<'t> for Scan<'_, 't> {
    fn hints(&self) -> &Hints {
        self.hints
    }

    fn touch(&mut self, touch: Touch<'t>) {
        self.touches.push(touch);
    }

    fn control(&mut self, expr: &Expr<'t>) {
        self.depth += 1;
        match &expr.form {
            _ if self.depth > OPENING_LIMIT / 2 => self.touch(Touch::Anything),
            ExprForm::Block(BlockKind::Unsafe, _) | ExprForm::Unread => self.touch(Touch::Anything),
            ExprForm::Block(_, braces) => self.block(braces),
            ExprForm::Match(tokens) => self.arms(tokens),
            ExprForm::Macro(_, input) => self.arms(input.inside()),
            ExprForm::If(branches, otherwise) => {
                for (condition, braces) in branches {
                    self.bound.extend(condition.possible_names());
                    self.visit_settled(condition);
                    self.block(braces);
                }
                otherwise.iter().for_each(|braces| self.block(braces));
            }
            ExprForm::Loop(head, braces) => {
                if let Loop::For(pattern, _) = head {
                    self.bound.extend(possible_variables(pattern));
                }
                for operand in expr.operands() {
                    self.bound.extend(operand.possible_names());
                    self.visit(operand, matches!(head, Loop::For(..)).then_some(Usage::Pass));
                }
                self.block(braces);
            }
            ExprForm::Closure(parameters, body) => {
                self.bound.extend(parameters.iter().flat_map(|(pattern, _)| possible_variables(pattern)));
                self.visit(body, Some(Usage::Pass));
            }
            _ => self.touch(Touch::Anything),
        }
        self.depth -= 1;
    }
}
