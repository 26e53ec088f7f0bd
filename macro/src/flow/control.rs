//! Walking branches, loops and closures.

use super::exits::{Exit, exit};
use super::route::{Mark, StationKind};
use super::sites::Position;
use super::state::{Reach, Walker};
use super::touch::{Place, Touch, Usage, Use, Visitor, touches_in, touches_of_matching};
use super::trail::{Event, Heads, Outcome, variables};
use crate::hints::Hints;
use crate::syntax::{BlockKind, Expr, ExprForm, Loop, Pattern, mentioned_names, possible_variables};
use crate::tokens::{OPENING_LIMIT, Token};
use std::rc::Rc;

impl<'t> Visitor<'t> for Walker<'_, 't> {
    fn hints(&self) -> &Hints {
        self.hints
    }

    fn touch(&mut self, touch: Touch<'t>) {
        if !matches!(&touch, Touch::Use(used) if !matches!(used.usage, Usage::Argument | Usage::Receiver | Usage::Changed))
        {
            for root in &self.surroundings.escaped {
                self.trail.touch(Touch::Use(Use {
                    place: Place::whole(root),
                    usage: Usage::Write,
                    code: &[],
                }));
            }
        }
        self.trail.touch(touch);
    }

    fn control(&mut self, expr: &Expr<'t>) {
        let had_more = std::mem::replace(&mut self.has_more, true);
        self.expr(expr, Position::Operand);
        self.has_more = had_more;
    }
}

impl<'t> Walker<'_, 't> {
    /// Walks an expression whose value is used or dropped.
    pub(super) fn expr(&mut self, expr: &Expr<'t>, position: Position) {
        let gives_facts = position == Position::Statement && self.reach == Reach::Everything;
        if !(self.has_more && (gives_facts || self.trail.has_facts()))
            && !expr.tokens.iter().any(Token::holds_a_match)
        {
            return;
        }
        if self.depth > OPENING_LIMIT / 2 {
            return self.touch(Touch::Anything);
        }
        self.depth += 1;
        match &expr.form {
            ExprForm::If(branches, otherwise) => {
                self.if_chain(expr.bare_tokens(), branches, *otherwise, gives_facts)
            }
            ExprForm::Match(tokens) => self.plain_match(expr, tokens, position),
            ExprForm::Macro(path, arguments) if path.name() == "pmatch" => {
                self.macro_match(expr, arguments, position)
            }
            ExprForm::Loop(head, braces) => self.repeat(expr, head, braces),
            ExprForm::Closure(parameters, body) => self.closure(expr, parameters, body),
            ExprForm::Block(BlockKind::Async, braces) => {
                let body = Expr {
                    tokens: std::slice::from_ref(*braces),
                    form: ExprForm::Block(BlockKind::Plain, braces),
                };
                self.closure(expr, &[], &body);
            }
            ExprForm::Block(BlockKind::Const, braces) => self.apart(true, |walker| walker.block(braces)),
            ExprForm::Block(BlockKind::Unsafe, braces) => {
                let was_unsafe = std::mem::replace(&mut self.trail.is_unsafe, true);
                self.block(braces);
                self.trail.is_unsafe = was_unsafe;
                self.touch(Touch::Anything);
            }
            ExprForm::Block(kind, braces) => {
                // A labelled block can be left from anywhere.
                let touches = (*kind == BlockKind::Labelled).then(|| touches_in(expr, None, self.hints));
                self.block(braces);
                touches.into_iter().flatten().for_each(|touch| self.touch(touch));
            }
            ExprForm::Unread => {
                self.touch(Touch::Anything);
                self.search(expr.tokens);
            }
            _ => self.visit(expr, Some(Usage::Pass)),
        }
        self.depth -= 1;
    }

    /// The body of an arm or a closure.
    pub(super) fn body(&mut self, body: &Expr<'t>) {
        self.trail.note(Event::Mark(Mark::Expression(body.tokens)));
        self.expr(body, Position::Operand);
    }

    /// Records now what code will do later, as when a loop comes round again.
    pub(super) fn prescan(&mut self, expr: &Expr<'t>) {
        self.prescan_binding(expr, None, &expr.possible_names());
    }

    /// The same, for code that sees the variables in `bound`, which the code after it does not.
    pub(super) fn prescan_binding(&mut self, expr: &Expr<'t>, usage: Option<Usage>, bound: &[&Token]) {
        if self.trail.has_facts() {
            for mut touch in touches_in(expr, usage, self.hints) {
                touch.forget_code_with(|name| bound.iter().any(|bound| bound.name() == name));
                self.touch(touch);
            }
        }
    }

    pub(super) fn prescan_matched(&mut self, value: &Expr<'t>, patterns: &[&Pattern<'t>]) {
        if self.trail.has_facts() {
            touches_of_matching(value, patterns, self.hints).into_iter().for_each(|touch| self.touch(touch));
        }
    }

    /// A fact reports its own code's touches, but only to the matches that share a variable with it. This records
    /// those that reach a variable without naming it.
    pub(super) fn prescan_unnamed(&mut self, expr: &Expr<'t>) {
        if self.trail.has_facts() {
            let unnamed = touches_in(expr, None, self.hints)
                .into_iter()
                .filter(|touch| !matches!(touch, Touch::Use(_)));
            unnamed.for_each(|touch| self.touch(touch));
        }
    }

    /// Finds the matches inside a condition, guard or scrutinee. What that code does is for its own event to report.
    pub(super) fn search_head(&mut self, head: &Expr<'t>, mut bound: Vec<&'t Token>) {
        if head.tokens.iter().any(Token::holds_a_match) {
            let start = self.trail.position();
            self.prescan(head);
            bound.extend(head.possible_names());
            self.trail.shadow(bound);
            self.visit(head, None);
            self.trail.rewind(start);
        }
    }

    /// Goes on where the condition has held (branch 0) or failed (branch 1).
    pub(super) fn assume(&mut self, condition: &Expr<'t>, branch: usize, kind: StationKind<'t>) {
        let binds = if branch == 0 { condition.possible_names() } else { Vec::new() };
        if self.reach == Reach::Everything {
            self.prescan_unnamed(condition);
            let test = Event::Test(Heads::Conditions(vec![condition.tokens]), Outcome::Inside(branch), kind);
            self.trail.push(test, binds, variables(condition.tokens).into());
        } else {
            self.prescan(condition);
            self.trail.shadow(binds);
        }
    }

    /// Goes on after a statement with these branches. It is a fact if some of them leave.
    pub(super) fn pass(
        &mut self,
        heads: Heads<'t>,
        mut branches: Vec<(Exit<'t>, &'t [Token])>,
        kind: StationKind<'t>,
        concerns: Rc<[&'t str]>,
    ) {
        // A test build takes every branch but the last for an exit, to show that no proof rests on the walk.
        if let (true, [others @ .., _]) = (cfg!(pmatch_blind), &mut branches[..]) {
            others.iter_mut().filter(|(_, body)| !body.is_empty()).for_each(|(exit, _)| *exit = Exit::Leaves);
        }
        if branches.iter().any(|(exit, _)| !matches!(exit, Exit::Stays)) {
            self.statements += 1;
            self.trail.push(
                Event::Test(heads, Outcome::Past(self.statements, branches), kind),
                Vec::new(),
                concerns,
            );
        }
    }

    fn if_chain(
        &mut self,
        tokens: &'t [Token],
        tests: &[(Expr<'t>, &'t Token)],
        otherwise: Option<&'t Token>,
        gives_facts: bool,
    ) {
        let (start, mut rest) = (self.trail.position(), tokens);
        let (mut touches, mut branches) = (Vec::new(), Vec::new());
        let concerns: Rc<[&str]> =
            tests.iter().filter(|_| gives_facts).flat_map(|(it, _)| variables(it.tokens)).collect();
        let mut branch = |walker: &mut Self, condition: Option<&Expr<'t>>, braces: &'t Token| {
            let (before, body) = (walker.trail.position(), std::slice::from_ref(braces));
            condition.iter().for_each(|condition| walker.assume(condition, 0, StationKind::Test));
            walker.block(braces);
            let exit = if walker.has_more { exit(body, walker.hints) } else { Exit::Stays };
            touches.extend(exit.lasting(walker.trail.rewind(before), &concerns, walker.hints));
            branches.push((exit.outside(&condition.map_or(Vec::new(), Expr::possible_names)), body));
        };
        for (condition, braces) in tests {
            self.trail.note(Event::Mark(Mark::Expression(rest)));
            self.search_head(condition, Vec::new());
            branch(self, Some(condition), braces);
            self.assume(condition, 1, StationKind::Test);
            rest = rest.get(condition.tokens.len() + 3..).unwrap_or_default();
        }
        match otherwise {
            Some(braces) => branch(self, None, braces),
            None => branches.push((Exit::Stays, &[])),
        }
        let unnamed = self.trail.rewind(start);
        unnamed.into_iter().for_each(|touch| self.touch(touch));
        let leaves: Vec<bool> = branches.iter().map(|(exit, _)| matches!(exit, Exit::Leaves)).collect();
        let is_bare = otherwise.is_none() && !leaves[..tests.len()].contains(&false);
        if gives_facts {
            let (conditions, kind) = (
                tests.iter().map(|(it, _)| it.tokens),
                if is_bare { StationKind::Test } else { StationKind::Statement },
            );

            self.pass(Heads::Conditions(conditions.collect()), branches, kind, concerns);
            if is_bare && self.has_more {
                self.trail.defer(tests.iter().flat_map(|(it, _)| touches_in(it, None, self.hints)).collect());
            }
        }
        for ((condition, _), leaves) in tests
            .iter()
            .zip(leaves)
            .filter(|_| self.has_more && !(gives_facts && is_bare))
            .collect::<Vec<_>>()
        {
            match &condition.form {
                // What a branch that leaves has bound is gone with it.
                ExprForm::Let(_, value) if leaves => self.prescan_matched(value, &[]),
                _ => self.prescan(condition),
            }
        }
        touches.into_iter().for_each(|touch| self.touch(touch));
    }

    fn repeat(&mut self, expr: &Expr<'t>, head: &Loop<'t>, braces: &'t Token) {
        let mut bound = Vec::new();
        if let Loop::For(pattern, values) = head {
            self.visit(values, Some(Usage::Pass));
            bound = possible_variables(pattern);
        } else if let Loop::While(condition) = head {
            self.prescan(condition);
            bound = condition.possible_names();
        }
        self.prescan_binding(
            &Expr { tokens: expr.tokens, form: ExprForm::Block(BlockKind::Plain, braces) },
            None,
            &bound,
        );
        let start = self.trail.position();
        match head {
            Loop::Forever => {}
            Loop::For(pattern, values) => self.declare_each(pattern, values),
            Loop::While(condition) => {
                self.search_head(condition, Vec::new());
                self.trail.note(Event::Mark(Mark::Expression(expr.bare_tokens())));
                self.assume(condition, 0, StationKind::Loop);
            }
        }
        // The facts that the loop's own code could end are past, and it has been scanned for the others.
        let had_more = std::mem::take(&mut self.has_more);
        self.block(braces);
        self.has_more = had_more;
        self.trail.rewind(start);
    }

    fn closure(&mut self, expr: &Expr<'t>, parameters: &[(&'t [Token], &'t [Token])], body: &Expr<'t>) {
        self.prescan(expr);
        let (start, tokens) = (self.trail.position(), expr.bare_tokens());
        self.trail.note(Event::Mark(Mark::Expression(tokens)));
        self.trail.note(Event::Closure(&tokens[..tokens.len().saturating_sub(body.tokens.len())]));
        // The closure must not capture a variable that only the audit would name.
        let mentioned = if self.trail.has_facts() { mentioned_names(body.tokens) } else { Vec::new() };
        let unmentioned: Vec<&str> =
            self.trail.names_in_facts().filter(|name| mentioned.iter().all(|it| it != name)).collect();
        self.trail.hide(&unmentioned);
        parameters.iter().for_each(|(pattern, ty)| self.declare(pattern, ty));
        let had_more = std::mem::take(&mut self.has_more);
        self.body(body);
        self.has_more = had_more;
        self.trail.rewind(start);
    }
}
