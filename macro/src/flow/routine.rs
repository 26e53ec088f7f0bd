//! Matches in which pmatch could find nothing that rustc does not. Most real ones are such.
//!
//! They go to rustc as they are, so a wrong guess here can cost an error's wording but never a proof.

use super::expectation::Expectation;
use super::touch;
use crate::hints::Hints;
use crate::syntax::{Arm, Constructor, Expr, ExprForm, Form, Match, Pattern, cfg_predicates};
use crate::tokens::Token;
use crate::types::standard;
use crate::types::{Case, Type, Value, case};
use pmatch_checker::{Cond, Domain, Place, Problem};
use std::collections::HashMap;

/// A match that is harder than this is not routine.
const STEP_LIMIT: u64 = 200_000;

/// What lookups must confirm for the match to be routine, if it has no guard or synonym and looks complete.
pub fn expectation(syntax: &Match, hints: &Hints) -> Option<Expectation> {
    if syntax.told_type.is_some() || syntax.options.explain.is_some() || computes(&syntax.scrutinee) {
        return None;
    }

    if syntax.arms.iter().any(|arm| {
        arm.guard.is_some() || arm.pattern.ends_a_pointer_sized_range() || !is_flat(&arm.pattern, hints)
    }) {
        return None;
    }
    if syntax.has_catch_all() { Some(Expectation::default()) } else { Columns::default().cover(syntax) }
}

/// Through how many fields of a variable the scrutinee, or a part of it, is reached.
pub fn fields_read(scrutinee: &Expr) -> usize {
    match &scrutinee.form {
        ExprForm::Field(owner, _) if owner.root_variable().is_some() => 1 + fields_read(owner),
        ExprForm::Star(inner) | ExprForm::Borrow(inner) | ExprForm::BorrowMut(inner) => fields_read(inner),
        ExprForm::Tuple(parts) => parts.iter().map(fields_read).max().unwrap_or(0),
        _ => 0,
    }
}

/// Whether the type may be a pointer or a GADT, or hold an empty type.
pub fn is_telling(ty: &Type) -> bool {
    let mut found = false;
    ty.each_name(&mut |named| found |= !named.arguments.is_empty() || named.name() == "String");
    found
}

/// Whether a variable's type may be a published alias of a pointer, as the patterns on it are of other types.
pub fn may_be_an_alias(ty: &[Token], syntax: &Match, hints: &Hints) -> bool {
    let Some(name) = ty.last().filter(|name| case(name.name()) == Case::Camel && !name.is_word("Self"))
    else {
        return false;
    };
    let is_of_another_type = |arm: &Arm| match &arm.pattern.form {
        Form::Constructor(it) => it.path.segments.iter().all(|segment| segment.name() != name.name()),
        form => matches!(form, Form::Value(_) | Form::Slice(_)),
    };
    fields_read(&syntax.scrutinee) == 0
        && syntax.scrutinee.root_variable().is_some()
        && syntax.arms.first().is_some_and(is_of_another_type)
        && !hints.is_defined(name.name(), name.span())
}

/// About how many lookups the arms need.
pub fn count_heads(syntax: &Match, hints: &Hints) -> usize {
    let mut heads: Vec<&str> = Vec::new();
    for arm in &syntax.arms {
        heads.extend(cfg_predicates(arm.attributes).iter().map(|_| "cfg"));
        arm.pattern.each(&mut |pattern| {
            if let Form::Constructor(constructor) = &pattern.form {
                let name = hints.head(constructor).map(|head| head.name());
                heads.extend(name.filter(|name| standard::owner_of(name).is_none() && !heads.contains(name)));
            }
        });
    }
    heads.len()
}

fn computes(scrutinee: &Expr) -> bool {
    match &scrutinee.form {
        ExprForm::Tuple(parts) => {
            let places: Vec<touch::Place> = parts.iter().filter_map(touch::Place::of).collect();
            let is_repeated = |index: usize| {
                places[..index]
                    .iter()
                    .any(|it| it.root.name() == places[index].root.name() && it.overlaps(&places[index]))
            };
            parts.iter().any(computes) || (1..places.len()).any(is_repeated)
        }
        _ => scrutinee.computation().is_some(),
    }
}

fn prelude_owner(constructor: &Constructor) -> Option<&'static str> {
    if constructor.path.is_bare() { standard::owner_of(constructor.path.name()) } else { None }
}

/// Whether nothing is tested inside a user's variant, where a pointer could be.
fn is_flat(pattern: &Pattern, hints: &Hints) -> bool {
    let Form::Constructor(constructor) = &pattern.form else {
        return !pattern.is_extension() && !pattern.any_child(&mut |child| !is_flat(child, hints));
    };
    if prelude_owner(constructor).is_some() {
        return !pattern.any_child(&mut |child| !is_flat(child, hints));
    }
    let is_variant =
        matches!(constructor.path.segments[..], [.., owner, _] if case(owner.name()) != Case::Lower);
    (is_variant || hints.head(constructor).is_none())
        && !pattern
            .any_child(&mut |child| !matches!(child.form, Form::Wild | Form::Rest | Form::Binding(_, None)))
}

/// A part of the scrutinee.
struct Column {
    place: Place,
    /// How many values it is known to have.
    size: u32,
    is_in_prelude: bool,
    indices: HashMap<String, u32>,
    /// The variants, in order, with a space after each.
    names: String,
    /// The columns inside it, by constructor and position.
    parts: Vec<((u32, usize), usize)>,
}

#[derive(Default)]
struct Columns {
    problem: Problem,
    all: Vec<Column>,
}

impl Columns {
    /// The variants that the match names, if it is complete when there are no others.
    fn cover(mut self, syntax: &Match) -> Option<Expectation> {
        let (scrutinee, mut failures) = (self.add(), Vec::new());
        for arm in &syntax.arms {
            if arm.attributes.is_empty() {
                failures.push(!self.matches(&arm.pattern, scrutinee));
            }
        }
        let mut expectation = Expectation::default();
        for Column { place, size, is_in_prelude, indices, names, .. } in &self.all {
            self.problem.set_domain(*place, Domain::Choice((indices.len() as u32).max(*size)));
            if !is_in_prelude && !names.is_empty() {
                expectation.add_enum(names);
            }
        }
        self.problem.limit_steps(STEP_LIMIT);
        let falls_through = self.problem.all(&failures);
        matches!(self.problem.possible(falls_through), Ok(false)).then_some(expectation)
    }

    fn add(&mut self) -> usize {
        let place = self.problem.place(Domain::Choice(1), Cond::TRUE);
        let (indices, names, parts) = Default::default();
        self.all.push(Column { place, size: 1, is_in_prelude: false, indices, names, parts });
        self.all.len() - 1
    }

    /// A pattern that is not understood here counts as matching nothing.
    fn matches(&mut self, pattern: &Pattern, column: usize) -> Cond {
        match &pattern.form {
            Form::Wild | Form::Rest | Form::Binding(_, None) => Cond::TRUE,
            Form::Binding(_, Some(inner)) | Form::Reference(_, inner) => self.matches(inner, column),
            Form::Or(parts) => {
                let ways: Vec<Cond> = parts.iter().map(|part| self.matches(part, column)).collect();
                self.problem.any(&ways)
            }
            Form::Value(Value::Bool(value)) => {
                self.all[column].size = 2;
                self.problem.is(self.all[column].place, u32::from(*value))
            }
            Form::Tuple(parts) => {
                let mut tests = Vec::new();
                for part in parts {
                    tests.push(self.part_matches(part, column, (0, tests.len())));
                }
                let is_aligned = parts.iter().rev().skip(1).all(|part| !part.is_rest());
                if is_aligned { self.problem.all(&tests) } else { Cond::FALSE }
            }
            Form::Constructor(constructor) => self.constructor_matches(constructor, column),
            _ => Cond::FALSE,
        }
    }

    fn constructor_matches(&mut self, constructor: &Constructor, column: usize) -> Cond {
        let (own, is_in_prelude) = (&mut self.all[column], prelude_owner(constructor).is_some());
        let next = own.indices.len() as u32;
        match constructor.path.segments[..] {
            _ if is_in_prelude => (own.size, own.is_in_prelude) = (2, true),
            [.., owner, name] if case(name.name()) == Case::Camel => {
                if next == 0 {
                    own.size = standard::shape(owner.name()).map_or(1, |shape| shape.variants.len() as u32);
                }
            }
            _ => return Cond::FALSE,
        }
        let index = *own.indices.entry(constructor.path.name().to_owned()).or_insert(next);
        if index == next {
            own.names += constructor.path.name();
            own.names.push(' ');
        }
        let is_it = self.problem.is(own.place, index);
        match &constructor.fields[..] {
            [field] if is_in_prelude => {
                let inside = self.part_matches(&field.pattern, column, (index, 0));
                self.problem.all(&[is_it, inside])
            }
            _ => is_it,
        }
    }

    fn part_matches(&mut self, pattern: &Pattern, column: usize, key: (u32, usize)) -> Cond {
        if pattern.is_catch_all() {
            return Cond::TRUE;
        }
        if let Some(&(_, part)) = self.all[column].parts.iter().find(|(known, _)| *known == key) {
            return self.matches(pattern, part);
        }
        let part = self.add();
        self.all[column].parts.push((key, part));
        self.matches(pattern, part)
    }
}
