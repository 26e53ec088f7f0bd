//! Walking blocks and their statements.

use super::route::{Mark, StationKind};
use super::sites::Position;
use super::state::{Reach, Walker};
use super::touch::{Place, Touch, Usage, Use, Visitor, touches_in, touches_of_matching};
use super::trail::{Event, Heads, Outcome, variables};
use crate::syntax::{
    Expr, ExprForm, Form, Item, ItemForm, Path, Pattern, Statement, StatementForm, possible_variables,
    statements, use_leaves,
};
use crate::tokens::{OPENING_LIMIT, Token, is_macro_bang, reader};
use crate::types::standard::Macro;
use crate::types::{Case, case};
use std::rc::Rc;
use syn::parse::Parse;

impl<'t> Walker<'_, 't> {
    pub(super) fn block(&mut self, braces: &'t Token) {
        let may_end_a_fact = self.has_more && self.trail.has_facts();
        if !may_end_a_fact && !braces.holds_a_match() {
            return;
        }
        let (start, shapes, had_more) =
            (self.trail.position(), self.surroundings.shapes.clone(), self.has_more);
        let all = statements(braces);
        let items: Vec<&Item> = all
            .iter()
            .filter_map(|it| if let StatementForm::Item(item) = &it.form { Some(item) } else { None })
            .collect();
        self.define_types(&items);
        if self.trail.position() > 0 {
            self.note_items(&all, &items);
        }
        let last = all.iter().rposition(|statement| statement.tokens.iter().any(Token::holds_a_match));
        for (index, statement) in all.into_iter().enumerate() {
            self.has_more = had_more || Some(index) < last;
            if let StatementForm::Item(item) = statement.form {
                // The twin of an assertion stands at the match, where a later macro of its name would take it.
                self.trail.note(Event::Defined(item.name.map_or("", Token::name)));
                self.item(item);
            } else if had_more || Some(index) <= last {
                self.statement(&statement);
            }
        }
        (self.surroundings.shapes, self.has_more) = (shapes, had_more);
        self.trail.leave(start);
    }

    /// An item is in scope throughout its block, also one that a macro expands to.
    fn note_items(&mut self, all: &[Statement<'t>], items: &[&Item<'t>]) {
        let mut names: Vec<String> =
            items.iter().filter_map(|item| item.name).map(|name| name.name().to_owned()).collect();
        for item in items {
            if let ItemForm::Use(imports) = &item.form {
                names.extend(use_leaves(imports).into_iter().map(|(_, name)| name.unwrap_or("*".to_owned())));
            }
        }
        let mut has_macros = false;
        for statement in all {
            if let StatementForm::Expr(Expr { form: ExprForm::Macro(path, arguments), .. }) = &statement.form
            {
                if self.is_unknown_macro(path) {
                    has_macros = true;
                    let is_defined = |pair: &&[Token]| {
                        case(pair[0].name()) != Case::Lower
                            && (pair[1].is_punct('=') || pair[1].is_punct(':'))
                    };
                    let defined = arguments
                        .inside()
                        .windows(3)
                        .filter(is_defined)
                        .filter(|it| !it[2].is_punct('=') && !it[2].is_punct(':'));
                    names.extend(defined.map(|it| it[0].name().to_owned()));
                }
            }
        }
        if has_macros || !items.is_empty() {
            self.trail.note(Event::Items { names, are_all_macros: items.is_empty() });
        }
    }

    fn is_unknown_macro(&self, path: &Path) -> bool {
        path.name() != "pmatch" && self.hints.standard_macro(path).is_none()
    }

    fn statement(&mut self, statement: &Statement<'t>) {
        self.trail.note(Event::Mark(Mark::Statement(statement.tokens)));
        // A statement with attributes may be compiled out, so it gives no facts.
        let position = if statement.has_attributes { Position::Operand } else { Position::Statement };
        match &statement.form {
            StatementForm::Let { pattern, ty, value, otherwise } => {
                self.search(ty);
                self.note_unset(pattern, ty, value.is_some());
                self.let_statement(statement.tokens, pattern, ty, value.as_ref(), *otherwise, position);
            }
            StatementForm::Expr(call @ Expr { form: ExprForm::Macro(path, arguments), .. })
                if path.name() != "pmatch" =>
            {
                if position == Position::Statement && self.reach == Reach::Everything && self.has_more {
                    self.assertion(call.tokens, path, arguments);
                }
                self.expr(call, position);
                let given = if self.is_unknown_macro(path) && self.has_more {
                    possible_variables(arguments.inside())
                } else {
                    Vec::new()
                };
                if !given.is_empty() && self.hints.written_by(path.last()).iter().any(|word| word == "$") {
                    return self
                        .trail
                        .shadow(given.into_iter().filter(|name| case(name.name()) == Case::Lower).collect());
                }
                for root in given {
                    self.touch(Touch::Use(Use {
                        place: Place::whole(root),
                        usage: Usage::Shadowed,
                        code: &[],
                    }));
                }
            }
            StatementForm::Expr(call @ Expr { form: ExprForm::Call(..) | ExprForm::Method(..), .. })
                if statement.is_dropped() =>
            {
                self.visit_settled(call)
            }
            StatementForm::Expr(expr) => self.expr(expr, position),
            StatementForm::Item(_) => {}
            StatementForm::Unread => {
                self.expr(&Expr { tokens: statement.tokens, form: ExprForm::Unread }, position);
                self.trail.shadow(possible_variables(statement.tokens));
            }
        }
    }

    /// `assert!`, or a macro such as `ensure!` that may be like it.
    fn assertion(&mut self, call: &'t [Token], path: &Path<'t>, arguments: &'t Token) {
        let is_standard = self.hints.standard_macro(path) == Some(Macro::Asserts);
        let inside = arguments.inside();
        let first = (is_standard || self.is_unknown_macro(path))
            .then(|| reader::prefix(inside, syn::Expr::parse))
            .flatten();
        let Some((first, width)) =
            first.filter(|(_, width)| inside.get(*width).is_none_or(|next| next.is_punct(',')))
        else {
            return;
        };
        if !matches!(first, syn::Expr::Lit(_) | syn::Expr::Let(_) | syn::Expr::Assign(_)) {
            let test = Event::Test(
                Heads::Conditions(vec![&inside[..width]]),
                Outcome::Asserted { call, is_standard },
                StationKind::Assertion,
            );
            self.trail.push(test, Vec::new(), variables(&inside[..width]).into());
        }
    }

    fn let_statement(
        &mut self,
        tokens: &'t [Token],
        pattern: &'t [Token],
        ty: &'t [Token],
        value: Option<&Expr<'t>>,
        otherwise: Option<&'t Token>,
        position: Position,
    ) {
        let parsed = Pattern::parse(pattern, &tokens[0]).ok();
        let gives_facts = position == Position::Statement && self.reach == Reach::Everything;
        if let (Some(braces), Position::Statement, []) = (otherwise, position, ty) {
            let condition = Expr::parse(&tokens[..tokens.len() - 3]);
            self.search_head(&condition, Vec::new());
            let start = self.trail.position();
            self.assume(&condition, 1, StationKind::Test);
            self.block(braces);
            self.trail.rewind(start);
            return match condition.form {
                ExprForm::Let(..) if gives_facts => {
                    self.assume(&condition, 0, StationKind::Test);
                    self.trail.defer(touches_in(&condition, None, self.hints));
                }
                ExprForm::Let(..) => self.assume(&condition, 0, StationKind::Test),
                _ => self.trail.shadow(possible_variables(pattern)),
            };
        }
        let is_alias = gives_facts && value.is_some_and(Expr::is_alias);
        match (value, &parsed) {
            (Some(value), _)
                if matches!(value.form, ExprForm::If(..) | ExprForm::Match(_) | ExprForm::Macro(..))
                    && otherwise.is_none() =>
            {
                self.expr(value, position)
            }
            (Some(value), Some(pattern)) if !is_alias => self.visit_matched(value, &[pattern]),
            (Some(value), None) => self.visit(value, Some(Usage::Write)),
            _ => {}
        }
        let start = self.trail.position();
        otherwise.iter().for_each(|braces| self.block(braces));
        self.trail.rewind(start);
        let lent = value
            .zip(parsed.as_ref())
            .filter(|_| is_alias)
            .map(|(value, pattern)| touches_of_matching(value, &[pattern], self.hints));
        let mut names = parsed.as_ref().map_or_else(|| possible_variables(pattern), Pattern::possible_names);
        // In a pattern that cannot fail, a name in capitals is no constant.
        parsed.iter().for_each(|whole| {
            whole.each(&mut |part| {
                if let (Form::Constructor(_), [name]) = (&part.form, part.tokens) {
                    names.push(name);
                }
            })
        });
        if is_capitalised(pattern) {
            self.trail.shadow(vec![&pattern[0]]);
        } else if gives_facts {
            let is_borrow =
                |value: &&Expr| matches!(&value.form, ExprForm::BorrowMut(inner) if inner.is_alias());
            let is_made = |value: &&Expr| otherwise.is_none() && self.has_more && value.tells_its_value();
            let value = value
                .filter(|value| is_alias || is_borrow(value) || is_made(value))
                .map_or(&[][..], |value| value.tokens);
            self.trail.push(Event::Declare { pattern, ty, value }, names, variables(value).into());
            self.trail.defer(lent.unwrap_or_default());
        } else {
            self.trail.shadow(names);
        }
    }

    /// A parameter of a function or closure, or the pattern of a `for`.
    pub(super) fn declare(&mut self, pattern: &'t [Token], ty: &'t [Token]) {
        if is_capitalised(pattern) {
            return self.trail.shadow(vec![&pattern[0]]);
        }
        let ty = if self.reach == Reach::Everything { ty } else { &[] };
        let names = possible_variables(pattern)
            .into_iter()
            .filter(|name| pattern.len() <= 2 || case(name.name()) == Case::Lower);
        self.trail.push(Event::Declare { pattern, ty, value: &[] }, names.collect(), Rc::new([]));
    }

    /// The pattern of a `for`.
    pub(super) fn declare_each(&mut self, pattern: &'t [Token], values: &Expr<'t>) {
        let names = Pattern::parse(pattern, &values.tokens[0]).map(|parsed| parsed.possible_names());
        match names {
            Ok(names)
                if self.reach == Reach::Everything
                    && !is_capitalised(pattern)
                    && values.tells_its_items() =>
            {
                self.trail.push(Event::Each { pattern, values: values.tokens }, names, Rc::new([]))
            }
            _ => self.declare(pattern, &[]),
        }
    }

    /// Finds the matches in a type, a signature or unread code. They get no facts.
    pub(super) fn search(&mut self, tokens: &'t [Token]) {
        let mut index = 0;
        while index < tokens.len() && self.reach == Reach::Everything && self.depth <= OPENING_LIMIT / 2 {
            let (token, mut width) = (&tokens[index], 1);
            if token.is_word("match") {
                if let Some((_, length)) = reader::prefix(&tokens[index..], syn::ExprMatch::parse) {
                    width = length;
                    self.apart(true, |walker| {
                        walker.plain_match(
                            &Expr::parse(&[]),
                            &tokens[index..index + width],
                            Position::Operand,
                        )
                    });
                }
            } else if token.holds_a_match()
                && !(index > 0 && is_macro_bang(tokens, index - 1))
                && !(index > 0 && tokens[index - 1].is_punct('#'))
            {
                self.depth += 1;
                self.search(token.inside());
                self.depth -= 1;
            }
            index += width;
        }
    }
}

/// Whether a pattern that cannot fail is one name with a capital, which must then be a variable's.
fn is_capitalised(pattern: &[Token]) -> bool {
    matches!(pattern, [name] if name.is_name() && case(name.name()) != Case::Lower)
}
