//! Which views are equal. Equal views on one place share a slot: one stored result, and one value to the checker.

use super::resolve::field_keys;
use crate::flow::{Touch, Usage, Use, touches_in};
use crate::hints::Hints;
use crate::syntax::{Arm, Form, Function, Pattern, Presence, View, mentioned_names, possible_variables};
use crate::tokens::{Kind, Token, each_token, hygiene};
use std::collections::HashMap;

struct Slots<'s, 't> {
    count: &'s mut usize,
    by_key: HashMap<String, usize>,
    /// The arm's bindings so far, each with the route to its place unless that depends on an alternative.
    bindings: Vec<(&'t Token, Option<String>)>,
    /// The variables that some guard assigns.
    assigned: Vec<&'t str>,
}

/// `roots` are the variables that the scrutinee is a place in.
pub fn assign_slots(arms: &mut [Arm<'_>], roots: &[&Token], count: &mut usize, hints: &Hints) {
    let mut slots = Slots { count, by_key: HashMap::new(), bindings: Vec::new(), assigned: Vec::new() };
    if arms.iter().all(|arm| arm.pattern.is_native()) {
        return;
    }
    for arm in arms.iter() {
        arm.each_expression(&mut |code| {
            for touch in touches_in(code, None, hints) {
                if let Touch::Use(Use { place, usage: Usage::Write, .. }) = touch {
                    slots.assigned.push(place.root.name());
                }
            }
        });
    }
    for arm in arms.iter_mut().filter(|arm| arm.pattern.contains(&|part| matches!(part.form, Form::View(..))))
    {
        slots.bindings.clear();
        slots.visit(
            &mut arm.pattern,
            if roots.iter().any(|root| slots.assigned.contains(&root.name())) { "?" } else { "" },
        );
    }
}

impl<'t> Slots<'_, 't> {
    fn visit(&mut self, pattern: &mut Pattern<'t>, route: &str) {
        match &mut pattern.form {
            Form::Binding(binding, inner) => {
                self.bindings
                    .push((binding.name, Some(route.to_owned()).filter(|route| !route.starts_with('?'))));
                if let Some(inner) = inner {
                    self.visit(inner, route);
                }
            }
            Form::Constructor(constructor) => {
                let arity = constructor
                    .shape
                    .as_ref()
                    .and_then(|shape| Some(shape.variant(constructor.path.name())?.arity()));
                let (name, keys) = (constructor.path.name(), constructor.keys(arity));
                for (field, key) in constructor.fields.iter_mut().zip(keys) {
                    self.visit(
                        &mut field.pattern,
                        &format!("{}/{name}.{}", route.trim_end_matches('&'), key.unwrap_or_default()),
                    );
                }
            }
            Form::Tuple(parts) | Form::Slice(parts) => {
                let keys = field_keys(&parts.iter().collect::<Vec<_>>(), None);
                let count = parts.len();
                for (index, (part, key)) in parts.iter_mut().zip(keys).enumerate() {
                    self.visit(
                        part,
                        &format!(
                            "{}/{}",
                            route.trim_end_matches('&'),
                            key.unwrap_or(format!("{index}..{count}"))
                        ),
                    );
                }
            }
            Form::Or(alternatives) => {
                let before = self.bindings.len();
                let mut bound = Vec::new();
                for alternative in alternatives {
                    self.visit(alternative, route);
                    bound.extend(self.bindings.drain(before..).map(|(name, _)| (name, None)));
                }
                self.bindings.extend(bound);
            }
            Form::Guarded(inner, guard) => {
                self.visit(inner, route);
                self.bindings.extend(guard.bindings().iter().map(|binding| (binding.name, None)));
            }
            Form::View(view, inner) => {
                let key = self
                    .meaning(&view.function)
                    .filter(|_| !route.starts_with('?'))
                    .map(|meaning| format!("{route}->{meaning}"));
                let fresh = *self.count;
                view.is_repeated = key.is_none();
                view.slot = key.map_or(fresh, |key| *self.by_key.entry(key).or_insert(fresh));
                *self.count += usize::from(view.slot == fresh);
                self.visit(inner, &format!("{}{}", if view.is_repeated { "?" } else { "" }, view.slot));
            }
            Form::Reference(_, inner) => self.visit(inner, &format!("{route}&")),
            Form::Force(_, inner) if !pattern.ty.leads_to_thunk() && !pattern.ty.forced().is_unknown() => {
                self.visit(inner, route)
            }
            Form::Force(_, inner) => self.visit(inner, &format!("{route}!")),
            Form::Deref(_, inner) => self.visit(inner, &format!("{route}*")),
            _ => {}
        }
    }

    /// The function's text with each variable replaced by what it means.
    fn meaning(&self, function: &Function) -> Option<String> {
        if let Function::Synonym(path, synonym) = function {
            return Some(synonym.identity.clone() + &path.generic_arguments());
        }
        let bound = |name: &str| self.bindings.iter().rev().find(|(bound, _)| bound.name() == name);
        let code = function.code();
        let mut routes = String::new();
        for (_, route) in mentioned_names(code).iter().filter_map(|name| bound(name)) {
            routes += route.as_ref()?;
        }
        let variables = possible_variables(code);
        if variables.iter().any(|name| self.assigned.contains(&name.name())) {
            return None;
        }
        let meaning = |token: &Token| {
            variables.iter().find(|variable| std::ptr::eq(**variable, token))?;
            Some(match bound(token.name()) {
                Some((name, route)) if name.is_same_variable(token) => route.clone()?,
                _ => format!("{}#{}", token.name(), hygiene(token.span())),
            })
        };
        Some(spelled_with(code, &meaning) + &routes)
    }
}

/// A key for code in which each variable stands for its `meaning`, so that `f(a)` and `f(b)` can be equal.
pub fn spelled_with(code: &[Token], meaning: &dyn Fn(&Token) -> Option<String>) -> String {
    // The names stay too if the code could bind some of its own, or use them as field names.
    let mut keeps_names = false;
    each_token(code, |tokens, index| {
        keeps_names |= tokens[index].is_punct('|') || tokens[index].is_braces() || tokens[index].is_punct('!')
    });
    let mut key = String::new();
    each_token(code, |tokens, index| {
        let (token, meaning) = (&tokens[index], meaning(&tokens[index]));
        match &token.kind {
            Kind::Group(delimiter, _) => key += &format!("{delimiter:?}{}", token.inside().len()),
            _ if meaning.is_none() || keeps_names => key += &token.tree.to_string(),
            _ => {}
        }
        key += &format!("<{}>", meaning.unwrap_or_default());
    });
    key
}

/// How a view's result is stored.
#[derive(Clone, Copy, PartialEq)]
pub enum Storage {
    /// In an `Option`, which works in a `const fn`.
    Plain,
    /// In a `OnceCell`, which can be filled while another view's result borrows from it.
    Shared,
}

/// How each view's result is stored, by slot. A slot that the match does not use has none.
pub type Storages = Vec<Option<Storage>>;

pub fn storage(arms: &[Arm]) -> Storages {
    let has_view = |pattern: &Pattern| matches!(pattern.form, Form::View(..));
    let mut storage = Storages::new();
    for arm in arms.iter().filter(|arm| arm.presence != Presence::Absent && arm.pattern.contains(&has_view)) {
        let mut arguments = Vec::new();
        arm.pattern.each(&mut |pattern| {
            if let Form::View(view, _) = &pattern.form {
                arguments.extend(mentioned_names(view.function.code()));
            }
        });
        arm.pattern.each(&mut |pattern| {
            if let Form::View(View { slot, is_repeated, .. }, inner) = &pattern.form {
                let is_borrowed = inner.contains(&has_view)
                    || inner
                        .bindings()
                        .iter()
                        .any(|binding| arguments.iter().any(|name| name == binding.name.name()));
                storage.resize(storage.len().max(slot + 1), None);
                let entry = storage[*slot].get_or_insert(Storage::Plain);
                if is_borrowed && !is_repeated {
                    *entry = Storage::Shared;
                }
            }
        });
    }
    storage
}
