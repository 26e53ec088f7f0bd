//! What is known of a `let`'s variables from the way that their value was made.
//!
//! A [calm](Expr::is_calm) value is read as a guard is. In any other, code may have changed each variable by the
//! time it is read, so every operand is a value of its own, and no branch is tied to its condition.

use super::changes::is_copy;
use super::computed::Role;
use super::state::{Desugarer, Making};
use super::variables::Variable;
use crate::lookup::attach_shapes;
use crate::model::{Class, Doubt, Layout, SpotId, Term, TypeSource};
use crate::syntax::{
    BlockKind, Comparison, Construction, Constructor, Exit, Expr, ExprForm, Field, Form, Match, Pattern,
    Sighting, StatementForm, statements,
};
use crate::tokens::{Token, text};
use crate::types::standard::{self, Method};
use crate::types::{Style, Type, Value};
use pmatch_checker::{Cond, Tree};

impl<'t> Desugarer<'_, '_, 't> {
    /// Runs `read` on the value of a `let` or a `for`, and gives all that then holds.
    pub(super) fn making(&mut self, value: &Expr<'t>, read: impl FnOnce(&mut Self) -> Cond) -> Cond {
        if self.making.is_some() {
            return read(self);
        }
        let (depth, is_calm) = (self.variables.scope.len(), value.is_calm());
        self.making = Some(Making {
            value: value.tokens,
            depth,
            is_calm,
            branches: 0,
            may_lend: false,
            facts: Vec::new(),
        });
        let outer = self.tracks.enter_piece(value.tokens);
        // A method may be the user's own, so all that is read before, in or after the value is watched across it.
        let has_calls = is_calm && self.tracks.pieces.as_ref().is_some_and(|pieces| !pieces.is_empty());
        if has_calls {
            self.note_code(value.tokens, true);
        }
        let fact = read(self);
        if has_calls {
            self.note_code(value.tokens, true);
        }
        if self.making.as_ref().is_some_and(|making| making.may_lend) {
            self.lend_to_new_variables(depth);
        }
        self.tracks.piece = outer;
        let mut facts = self.making.take().map_or(Vec::new(), |making| making.facts);
        facts.push(fact);
        self.model.problem.all(&facts)
    }

    /// A variable of the `let` may be a `&mut` into any that its value has read.
    fn lend_to_new_variables(&mut self, depth: usize) {
        let (step, new) = (self.tracks.step, &self.variables.scope[depth..]);
        let is_read =
            |variable: &&Variable| self.tracks.all[variable.track].last.is_some_and(|(last, _)| last == step);
        let is_plain =
            |spot: SpotId| is_copy(&self.model.spots[spot].ty) || self.model.seems_a_plain_number(spot);
        let mut older =
            self.variables.all().filter(is_read).filter(|it| new.iter().all(|own| own.track != it.track));
        self.findings.is_unsure |= older.any(|variable| !is_plain(variable.spot));
        for (index, track) in self.tracks.all.iter_mut().enumerate() {
            if track.last.is_some_and(|(last, _)| last == step) && new.iter().all(|it| it.track != index) {
                track.bindings.extend(new.iter().map(|variable| (step, variable.name)));
            }
        }
    }

    fn is_calm(&self) -> bool {
        self.making.as_ref().is_some_and(|making| making.is_calm)
    }

    /// The spot of a value. What is known of it joins the facts of the `let`.
    pub(super) fn made(&mut self, expr: &Expr<'t>, ty: Type) -> SpotId {
        if let Some(spot) = ty.is_unknown().then(|| self.own_spot(expr)).flatten() {
            return spot;
        }
        let spot = self.model.unknown();
        self.model.spots[spot].ty = ty;
        let fact = self.describe(expr, spot);
        self.making.iter_mut().for_each(|making| making.facts.push(fact));
        spot
    }

    /// The spot that a place or a computation has, or a tuple or block of them.
    fn own_spot(&mut self, expr: &Expr<'t>) -> Option<SpotId> {
        match &expr.form {
            ExprForm::Tuple(parts) if self.is_calm() && parts.iter().all(Expr::tells_its_value) => {
                let parts = parts.iter().map(|part| self.made(part, Type::Unknown)).collect();
                Some(self.tuple_of(expr, parts))
            }
            ExprForm::Block(BlockKind::Plain, braces) if self.is_calm() => self
                .in_block(braces, |this, last| {
                    last.tells_its_value().then(|| this.made(last, Type::Unknown))
                })?,
            _ => self.computed(expr, Role::Made).map(|term| term.spot),
        }
    }

    pub(super) fn made_operand(&mut self, operand: &Expr<'t>, whole: &Expr<'t>) -> SpotId {
        if let Some(spot) =
            (self.is_calm() && operand.root_variable().is_some()).then(|| self.place(operand)).flatten()
        {
            return spot;
        }
        let spot = self.made(operand, Type::Unknown);
        // A cast tells the literals in a block or after a minus their type, but not through a call.
        let takes_a_hint = matches!(whole.form, ExprForm::Cast(..))
            && (operand.outcomes().is_some()
                || operand
                    .bare_tokens()
                    .first()
                    .is_some_and(|it| it.is_punct('-') || it.is_punct('!') || it.is_word("unsafe")));
        if self.model.spots[spot].type_source.is_none() && !self.model.is_derived(spot) && !takes_a_hint {
            self.sight_operand(spot, operand, whole);
        }
        spot
    }

    fn sight_operand(&mut self, spot: SpotId, operand: &Expr<'t>, whole: &Expr<'t>) {
        // Parentheses around an argument would draw a lint.
        let sighting = Sighting::of(operand, whole);
        self.sight(
            spot,
            if sighting == Sighting::Passed { operand.bare_tokens() } else { operand.tokens },
            sighting,
        );
    }

    /// Lets the audit ask for the type of this code in the `let`, whatever its names mean at the match.
    pub(super) fn sight(&mut self, spot: SpotId, code: &'t [Token], sighting: Sighting) {
        let Some(key) =
            self.making.as_ref().and_then(|making| sighting.key(self.tracks.step, making.value, code))
        else {
            return;
        };
        let ghost = self.ghosts.iter().find(|(planted, _)| *planted == key.name()).map(|(_, ghost)| *ghost);
        let source = &mut self.model.spots[spot].type_source;
        if matches!(source, None | Some(TypeSource::Unplanted)) {
            *source = Some(match ghost {
                None if self.reading.expects_ghosts => TypeSource::Expected,
                None => TypeSource::Unplanted,
                Some(ghost) => TypeSource::Ghost(ghost),
            });
            self.assumptions.sightings.push((spot, key));
        }
    }

    /// That the spot has the value of the expression.
    fn describe(&mut self, expr: &Expr<'t>, spot: SpotId) -> Cond {
        match &expr.form {
            ExprForm::Value(_) => {
                let term = Term { spot, doubted: Cond::FALSE, shortfall: 0 };
                let fact = self
                    .literal(expr)
                    .filter(|value| !matches!(value, Value::Float(number, ..) if number.is_nan()))
                    .and_then(|value| self.compare_with_literal(term, Comparison::Equal, &value));
                self.by_hand(fact)
            }
            ExprForm::Tuple(parts) => {
                self.model.spots[spot].layout = Layout::Tuple(Some(parts.len()));
                let field = |(index, part): (usize, &Expr<'t>)| {
                    let field = self.model.plain_field(spot, index.to_string());
                    self.describe(part, field)
                };
                let facts: Vec<Cond> = parts.iter().enumerate().map(field).collect();
                self.model.problem.all(&facts)
            }
            ExprForm::Block(BlockKind::Plain, braces) if self.is_calm() => {
                self.in_block(braces, |this, last| this.describe(last, spot)).unwrap_or(Cond::TRUE)
            }
            ExprForm::If(branches, Some(last)) if self.is_calm() => {
                self.branching(|this| this.describe_if(branches, last, spot))
            }
            ExprForm::Match(tokens) if self.is_calm() => {
                self.branching(|this| this.describe_match(tokens, spot)).unwrap_or(Cond::TRUE)
            }
            ExprForm::Block(..) | ExprForm::If(..) | ExprForm::Match(_) => {
                let mut outcomes = expr.outcomes().unwrap_or_default();
                outcomes.retain(|outcome| !self.leaves_by(outcome.exit()));
                let facts: Vec<Cond> = match &outcomes[..] {
                    [] => vec![Cond::TRUE],
                    [only] => vec![self.describe(only, spot)],
                    _ => self.branching(|this| outcomes.iter().map(|it| this.describe(it, spot)).collect()),
                };
                self.model.problem.any(&facts)
            }
            _ if expr.is_test() => self.describe_test(expr, spot),
            _ => match expr.construction() {
                Some(construction) => self.describe_construction(&construction, spot),
                None => self.describe_copy(expr, spot).unwrap_or_else(|| {
                    if self.is_calm() && expr.has_calls() {
                        self.note_code(expr.tokens, true);
                    }
                    self.model.spots[spot].unread = expr.root_variable().is_none().then_some(expr.tokens);
                    Cond::TRUE
                }),
            },
        }
    }

    /// People switch a literal or a constructor by hand, so on its own it serves proofs and draws no warning.
    fn by_hand(&mut self, fact: Option<Cond>) -> Cond {
        let Some(fact) = fact else { return Cond::TRUE };
        self.findings.has_made_values = true;
        if self.making.as_ref().is_some_and(|making| making.branches > 0) {
            return fact;
        }
        let is_kept = *self.findings.literals_are_kept.get_or_insert_with(|| self.model.problem.flag());
        self.model.problem.any(&[!is_kept, fact])
    }

    fn branching<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> T {
        self.making.iter_mut().for_each(|making| making.branches += 1);
        let result = read(self);
        self.making.iter_mut().for_each(|making| making.branches -= 1);
        result
    }

    /// The audit confirms that a macro such as `panic!` has no value.
    fn leaves_by(&mut self, exit: Option<Exit<'t>>) -> bool {
        let Some(Exit::Panic(name)) = exit else { return exit.is_some() };
        let is_standard = self.model.known.hints.is_standard_macro(name);
        self.assumptions.panics.extend(is_standard.then_some(name));
        is_standard
    }

    /// Declares the variables of a calm block, for `read` to read its last expression.
    fn in_block<T>(&mut self, braces: &'t Token, read: impl FnOnce(&mut Self, &Expr<'t>) -> T) -> Option<T> {
        let (depth, mut all) = (self.variables.scope.len(), statements(braces));
        let StatementForm::Expr(last) = all.pop()?.form else { return None };
        let mut lets = Vec::new();
        for statement in all {
            let StatementForm::Let { pattern, ty, value, .. } = statement.form else { return None };
            lets.push((Pattern::parse(pattern, braces).ok()?, Some(ty).filter(|ty| !ty.is_empty()), value));
        }
        // Like an arm's, these variables cannot be changed, and need no link.
        let outer = self.variables.arm_start;
        self.variables.arm_start = outer.or(Some(depth));
        for (mut pattern, ty, value) in lets {
            attach_shapes(&mut pattern, self.model.known);
            let fact = self.declare(&pattern, ty, value.as_ref());
            self.making.iter_mut().for_each(|making| making.facts.push(fact));
        }
        let result = read(self, &last);
        self.variables.scope.truncate(depth);
        self.variables.arm_start = outer;
        Some(result)
    }

    fn describe_if(&mut self, branches: &[(Expr<'t>, &'t Token)], last: &'t Token, spot: SpotId) -> Cond {
        let branch = |(test, braces): (Option<&Expr<'t>>, &'t Token)| {
            let tree = test.map_or(Tree::Test(Cond::TRUE), |test| self.guard(test));
            let value = match Exit::of_block(braces) {
                None => self.if_taken(|this| {
                    this.in_block(braces, |this, last| this.describe(last, spot)).unwrap_or(Cond::TRUE)
                }),
                exit => {
                    if self.leaves_by(exit) {
                        Cond::FALSE
                    } else {
                        Cond::TRUE
                    }
                }
            };
            (tree, value)
        };
        let all = branches.iter().map(|(test, braces)| (Some(test), *braces)).chain([(None, last)]);
        let ways = all.map(branch).collect();
        self.first_of(ways)
    }

    fn describe_match(&mut self, tokens: &'t [Token], spot: SpotId) -> Option<Cond> {
        let (mut syntax, mut ways) = (Match::parse(tokens).ok()?, Vec::new());
        self.making.iter_mut().for_each(|making| {
            making.may_lend |= syntax.arms.iter().any(|arm| !arm.pattern.bindings().is_empty())
        });
        let subject = self.subject(&syntax.scrutinee)?;
        self.note_opened(&syntax.scrutinee, subject);
        let (depth, outer) = (self.variables.scope.len(), self.variables.arm_start);
        self.variables.arm_start = outer.or(Some(depth));
        for arm in &mut syntax.arms {
            attach_shapes(&mut arm.pattern, self.model.known);
            let mut tests = vec![self.pattern(&arm.pattern, subject)];
            tests.extend(arm.guard.as_ref().map(|guard| self.guard(guard)));
            let body = Expr::parse(arm.body.unwrap_or_default());
            let value = if self.leaves_by(body.exit()) {
                Cond::FALSE
            } else if body.exit().is_some() {
                Cond::TRUE
            } else {
                self.if_taken(|this| this.describe(&body, spot))
            };
            ways.push((Tree::All(tests), value));
            self.variables.scope.truncate(depth);
        }
        self.variables.arm_start = outer;
        Some(self.first_of(ways))
    }

    /// What is learnt inside a branch, such as that an inner one has not left, holds only if it is taken.
    fn if_taken(&mut self, read: impl FnOnce(&mut Self) -> Cond) -> Cond {
        let before = self.making.as_ref().map_or(0, |making| making.facts.len());
        let mut facts = vec![read(self)];
        facts.extend(self.making.iter_mut().flat_map(|making| making.facts.split_off(before)));
        self.model.problem.all(&facts)
    }

    /// That what goes with the first tree to succeed holds.
    fn first_of(&mut self, ways: Vec<(Tree, Cond)>) -> Cond {
        let problem = &mut self.model.problem;
        ways.iter().rfold(Cond::FALSE, |later, (tree, value)| {
            let [this, next] =
                [[problem.succeeds(tree), *value], [problem.fails(tree), later]].map(|it| problem.all(&it));
            problem.any(&[this, next])
        })
    }

    fn describe_test(&mut self, test: &Expr<'t>, spot: SpotId) -> Cond {
        let is_true = self.model.is_true(spot);
        let is_bool = matches!(test.form, ExprForm::Compare(..) | ExprForm::And(_) | ExprForm::Or(_));
        if is_bool && self.making.as_ref().is_some_and(|making| making.branches == 0) {
            self.model.take_for(spot, Class::Bool);
        }
        if !self.is_calm() {
            return Cond::TRUE;
        }
        let tree = self.guard(test);
        let holds = self.model.problem.succeeds(&tree);
        self.model.agree(is_true, holds)
    }

    fn describe_copy(&mut self, expr: &Expr<'t>, spot: SpotId) -> Option<Cond> {
        if let Some(value) = matches!(expr.form, ExprForm::Path(_)).then(|| self.constant(expr)).flatten() {
            let fact = self.compare_with_literal(
                Term { spot, doubted: Cond::FALSE, shortfall: 0 },
                Comparison::Equal,
                &value,
            );
            return Some(self.by_hand(fact));
        }
        self.making
            .iter_mut()
            .for_each(|making| making.may_lend |= making.is_calm && expr.root_variable().is_some());
        let source = match self.computed(expr, Role::Made) {
            Some(term) => term,
            None if self.is_calm() && expr.computation().is_none() => {
                self.term(expr).filter(|term| term.shortfall == 0)?
            }
            None => return None,
        };
        let is_copy = self.model.is_copy(spot, source.spot);
        Some(self.model.problem.any(&[source.doubted, is_copy]))
    }

    /// A function or a constant may be named like a constructor, so this must be in a shape or in an arm.
    fn describe_construction(
        &mut self,
        Construction { path, style, fields }: &Construction<'_, 't>,
        spot: SpotId,
    ) -> Cond {
        let blank = |form: Form<'t>| Field { attributes: &[], name: None, pattern: Pattern::new(&[], form) };
        let blanks = match style {
            Style::Struct => vec![blank(Form::Rest)],
            _ => fields.iter().map(|_| blank(Form::Wild)).collect(),
        };
        let constructor = Constructor { path: (*path).clone(), style: *style, fields: blanks, shape: None };
        let mut pattern = Pattern::new(path.tokens, Form::Constructor(constructor));
        attach_shapes(&mut pattern, self.model.known);
        let Form::Constructor(constructor) = &pattern.form else { return Cond::TRUE };
        let is_in_shape = constructor.shape.as_ref().is_some_and(|shape| constructor.fits(shape));
        // A constant can hide a unit variant that a glob imports, and no pattern in braces would show it.
        let may_be_hidden =
            *style == Style::Unit && path.is_bare() && standard::owner_of(path.name()).is_none();
        let is_known = (is_in_shape && !may_be_hidden) || self.named_by_arms.contains(&(path.key(), *style));
        let Some(chosen) = is_known.then(|| self.model.choose(constructor, spot)).flatten() else {
            return Cond::TRUE;
        };
        self.model.constructors(spot, None).must_differ = true;
        let mut facts = vec![self.by_hand(Some(chosen.is_it))];
        for (key, value) in fields.iter().filter(|(_, value)| value.tells_its_value()) {
            let field = self.model.variant_field(spot, chosen.index, key.clone());
            facts.push(self.describe(value, field));
        }
        self.model.problem.all(&facts)
    }

    /// What holds of each value that a `for` gives its pattern.
    pub(super) fn each_of(&mut self, pattern: &Pattern<'t>, values: &Expr<'t>) -> Cond {
        let spot = self.model.unknown();
        self.findings.has_made_values = true;
        let fact = self.making(values, |this| this.describe_item(values, spot).unwrap_or(Cond::TRUE));
        let tree = self.pattern(pattern, spot);
        let matches = self.model.problem.succeeds(&tree);
        self.model.problem.all(&[fact, matches])
    }

    fn describe_item(&mut self, values: &Expr<'t>, spot: SpotId) -> Option<Cond> {
        let term = Term { spot, doubted: Cond::FALSE, shortfall: 0 };
        match &values.form {
            // A variable bound is read once, and may have changed by a later round.
            ExprForm::Range(low, high, end) => {
                self.limit_by_range(values, spot);
                let mut facts = Vec::new();
                for (bound, comparison) in [(low, Comparison::GreaterOrEqual), (high, end.comparison())] {
                    let value = bound.as_ref().and_then(|bound| self.constant(bound));
                    let value = value.filter(|value| matches!(value, Value::Integer(..) | Value::Char(_)));
                    facts.extend(value.and_then(|value| self.compare_with_literal(term, comparison, &value)));
                }
                Some(self.model.problem.all(&facts))
            }
            ExprForm::Method(owner, name, arguments) => match (standard::method(name)?, &arguments[..]) {
                (Method::Selects, _) => self.describe_item(owner, spot),
                (Method::Pairs(key), _) => {
                    let item = self.model.plain_field(spot, key.to_owned());
                    self.describe_item(owner, item)
                }
                (Method::Pieces, [size]) => {
                    let Value::Integer(size, _) = self.constant(size)? else { return None };
                    let (size, slice) = (size.to_u32()?, self.model.named(text(owner.tokens)));
                    self.sight_operand(slice, owner, values);
                    self.model.spots[slice].methods.push(name);
                    let (is_other, variable) = (
                        self.model.not_in_class(slice, Class::Slice),
                        owner.root_variable().filter(|_| owner.tokens.len() == 1),
                    );
                    // A buffer of another crate's own has these methods too, and rustc cannot confirm that.
                    let ty = variable
                        .and_then(|name| self.variables.find(name))
                        .map(|it| self.model.spots[it.spot].ty.peeled().clone());
                    if !ty.is_some_and(|ty| matches!(ty, Type::Sequence(..)) || ty.name() == "Vec") {
                        self.model.doubts.distrust(&Doubt::Class(slice, Class::Slice));
                    }
                    let facts = [is_other, self.model.length_within(spot, size, Some(size))];
                    Some(self.model.problem.any(&facts))
                }
                _ => None,
            },
            _ => None,
        }
    }
}
