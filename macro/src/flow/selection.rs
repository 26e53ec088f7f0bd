//! Which entries of the trail a match depends on.
//!
//! First come the `let`s and patterns that its variables are made from, however far back. Then come the tests on
//! those variables, the tests on what those were compared with or made into, and so on, while a budget lasts.
//! Each step goes through the trail's index, so what does not concern the match costs it nothing.

use super::route::StationKind;
use super::trail::{Entry, Event, Outcome, Trail};
use crate::tokens::{Token, any_token};
use crate::types::{Case, case, is_primitive, standard};
use std::collections::{BTreeMap, BTreeSet, HashSet, VecDeque};

const DEFINITION_LIMIT: usize = 256;
const TEST_LIMIT: usize = 64;
/// A match with a catch-all needs facts only for warnings.
const TEST_LIMIT_FOR_WARNINGS: usize = 24;
/// How many entries are looked at for tests, for each variable and in all.
const SEARCH_LIMITS: (usize, usize) = (128, 512);
/// How many declarations of one name are looked at for those from other macros, which it does not hide.
const NAMESAKE_LIMIT: usize = 8;

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    /// All that it says counts.
    Whole,
    /// A test that does not count. Its code may have done anything.
    Dropped,
    /// Only the variables that it declares count, with their types.
    Declaration,
}

/// A name, and the first position at which it means this variable.
type Variable<'t> = (&'t str, usize);

struct Selection<'a, 't> {
    trail: &'a Trail<'t>,
    has_catch_all: bool,
    chosen: BTreeMap<usize, Role>,
    /// Those that the match or a chosen fact reads.
    names: BTreeSet<&'t str>,
    seen: HashSet<Variable<'t>>,
    /// The variables whose tests are still to be found, the most direct first.
    pending: VecDeque<Variable<'t>>,
    definitions_left: usize,
    tests_left: usize,
    search_left: usize,
}

/// The chosen entries by their positions. Generic parameters link variables through their type equations.
pub fn select<'t>(
    trail: &Trail<'t>,
    subjects: Vec<&'t str>,
    generics: &[String],
    has_catch_all: bool,
) -> Vec<(usize, Role)> {
    let (chosen, names, seen, pending) = Default::default();
    let tests_left = if has_catch_all { TEST_LIMIT_FOR_WARNINGS } else { TEST_LIMIT };
    let mut selection = Selection {
        trail,
        has_catch_all,
        chosen,
        names,
        seen,
        pending,
        definitions_left: DEFINITION_LIMIT,
        tests_left,
        search_left: SEARCH_LIMITS.1,
    };
    selection.read(subjects, trail.position());
    selection.find_tests();
    if selection.chosen.keys().any(|&index| has_a_generic_type(&trail.entries[index], generics)) {
        trail.index.tests.iter().rev().take(TEST_LIMIT).for_each(|&index| selection.take_test(index));
        selection.find_tests();
    }
    selection.with_all_between()
}

fn has_a_generic_type(entry: &Entry, generics: &[String]) -> bool {
    let is_generic = |name: &Token| name.is_word("Self") || generics.iter().any(|it| it == name.name());
    !generics.is_empty()
        && match entry.event {
            Event::Declare { ty, .. } => {
                any_token(ty, |tokens, index| index > 0 && is_generic(&tokens[index]))
            }
            ref event => matches!(event, Event::Receiver(_)),
        }
}

impl<'t> Selection<'_, 't> {
    /// Takes the definitions of the variables that these names mean at a position.
    fn read(&mut self, names: Vec<&'t str>, position: usize) {
        let mut reads: VecDeque<(&str, usize)> = names.into_iter().map(|name| (name, position)).collect();
        while let Some((name, position)) = reads.pop_front() {
            self.names.insert(name);
            let binders = self.binders(name, position);
            self.watch((name, binders.last().copied().unwrap_or(0)));
            self.watch((name, binders.first().copied().unwrap_or(0)));
            for index in binders {
                let entry = &self.trail.entries[index];
                if self.chosen.contains_key(&index) {
                } else if entry.event.is_fact() && self.definitions_left > 0 && self.is_live(index) {
                    self.definitions_left -= 1;
                    self.choose(index);
                    reads.extend(entry.concerns.iter().map(|name| (*name, index)));
                } else {
                    self.chosen.insert(index, lesser_role(&entry.event));
                }
            }
        }
    }

    /// The latest entry before `position` that declares the name, and the latest from each other macro.
    fn binders(&self, name: &str, position: usize) -> Vec<usize> {
        let all = self.trail.index.binding(name);
        let mut found: Vec<(usize, &Token)> = Vec::new();
        for &index in all[..all.partition_point(|index| *index < position)].iter().rev().take(NAMESAKE_LIMIT)
        {
            for bound in self.trail.entries[index].binds.iter().filter(|bound| bound.name() == name) {
                found.extend(
                    found.iter().all(|(_, later)| !later.is_same_variable(bound)).then_some((index, *bound)),
                );
            }
        }
        found.into_iter().map(|(index, _)| index).collect()
    }

    fn watch(&mut self, variable: Variable<'t>) {
        // A type or a standard variant has no value to learn of.
        if !is_primitive(variable.0) && standard::owner_of(variable.0).is_none() && self.seen.insert(variable)
        {
            self.pending.push_back(variable);
        }
    }

    fn choose(&mut self, index: usize) {
        self.chosen.insert(index, Role::Whole);
        self.watch_bound(index);
    }

    /// What is learnt of a variable tells about the one that it was made from.
    fn watch_bound(&mut self, index: usize) {
        self.trail.entries[index].binds.iter().for_each(|bound| self.watch((bound.name(), index)));
    }

    fn find_tests(&mut self) {
        while let Some((name, start)) = self.pending.pop_front().filter(|_| self.tests_left > 0) {
            let (all, binders) = (self.trail.index.facts_on(name), self.trail.index.binding(name));
            let next = binders.get(binders.partition_point(|index| *index <= start));
            let is_last_meaning = |next: &&usize| self.binders(name, **next + 1).len() == 1;
            let end = next
                .filter(is_last_meaning)
                .map_or(all.len(), |next| all.partition_point(|index| index <= next));
            let facts = &all[all.partition_point(|index| *index < start).min(end)..end];
            for &index in facts.iter().rev().take(SEARCH_LIMITS.0.min(self.search_left)) {
                self.search_left -= 1;
                match self.trail.entries[index].event {
                    Event::Test(..) => self.take_test(index),
                    _ if case(name) == Case::Lower => self.watch_bound(index),
                    _ => {}
                }
            }
        }
    }

    fn take_test(&mut self, index: usize) {
        let entry = &self.trail.entries[index];
        if self.tests_left > 0 && !self.chosen.contains_key(&index) && self.is_live(index) {
            self.tests_left -= 1;
            self.choose(index);
            self.read(entry.concerns.to_vec(), index);
        }
    }

    /// Whether a fact's names still mean what they did, and it is of use. A match with a catch-all needs no hopes.
    fn is_live(&self, index: usize) -> bool {
        let (entry, items) = (&self.trail.entries[index], &self.trail.index.items);
        let redefines = |later: &usize| match (&self.trail.entries[*later].event, &entry.event) {
            (Event::Items { names, .. }, _) => names.iter().any(|name| entry.is_changed_by_item(name)),
            (Event::Defined(later), Event::Test(_, Outcome::Asserted { call: [.., name, _, _], .. }, _)) => {
                *later == name.name()
            }
            _ => false,
        };
        let is_idle = self.has_catch_all && entry.event.is_only_hoped();
        !is_idle && !items[items.partition_point(|later| *later < index)..].iter().any(redefines)
    }

    /// Adds all that may change or hide a variable after the first fact.
    fn with_all_between(mut self) -> Vec<(usize, Role)> {
        let Trail { entries, index, .. } = self.trail;
        let Some((&first_fact, _)) = self.chosen.iter().find(|(_, role)| **role == Role::Whole) else {
            return self.chosen.into_iter().collect();
        };
        let since = |all: &[usize]| all[all.partition_point(|index| *index < first_fact)..].to_vec();
        let mut between = [since(&index.items), since(&index.general)].concat();
        for name in &self.names {
            between.extend(
                [index.binding(name), index.touching(name), index.facts_on(name)].map(since).concat(),
            );
        }
        for position in between {
            let Entry { event, binds, .. } = &entries[position];
            let role = match event {
                Event::Touch(_) | Event::Items { .. } | Event::Closure(_) => Role::Whole,
                _ if lesser_role(event) == Role::Dropped && !entries[position].runs_no_code() => {
                    Role::Dropped
                }
                _ if binds.iter().any(|bound| self.names.contains(bound.name())) => Role::Declaration,
                _ => continue,
            };
            self.chosen.entry(position).or_insert(role);
        }
        // A test build blinds the walk, to show that no proof rests on it.
        let is_blind_to = |&(position, role): &(usize, Role)| {
            cfg!(pmatch_blind)
                && position > first_fact
                && (role == Role::Declaration || matches!(entries[position].event, Event::Touch(_)))
        };
        self.chosen.into_iter().filter(|it| !is_blind_to(it)).collect()
    }
}

/// The role of an entry whose fact does not count.
fn lesser_role(event: &Event) -> Role {
    match event {
        Event::Test(_, Outcome::Inside(_) | Outcome::Past(..), StationKind::Test | StationKind::Loop) => {
            Role::Dropped
        }
        _ => Role::Declaration,
    }
}
