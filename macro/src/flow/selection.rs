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
/// How many uses of a variable that seem to leave it alone count between two facts. rustc watches all of them.
const MILD_USE_LIMIT: usize = 16;
/// How many entries are looked at for each test that may be chosen.
const SEARCH_FACTOR: usize = 8;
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

/// How many tests a match starts from. It gets the wide choice only if the narrow one leaves a case.
#[derive(Clone, Copy, PartialEq)]
pub enum Breadth {
    Narrow = 24,
    Wide = 256,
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

/// The chosen entries by their positions, and whether there are more tests. Generic parameters link variables through their type equations.
pub fn select<'t>(
    trail: &Trail<'t>,
    subjects: Vec<&'t str>,
    generics: &[String],
    has_catch_all: bool,
    breadth: Breadth,
) -> (Vec<(usize, Role)>, bool) {
    let (chosen, names, seen, pending) = Default::default();
    let tests_left = breadth as usize;
    let mut selection = Selection {
        trail,
        has_catch_all,
        chosen,
        names,
        seen,
        pending,
        definitions_left: DEFINITION_LIMIT,
        tests_left,
        search_left: SEARCH_FACTOR * tests_left,
    };
    selection.read(subjects, trail.position());
    selection.find_tests();
    if selection.chosen.keys().any(|&index| has_a_generic_type(&trail.entries[index], generics)) {
        trail.index.tests.iter().rev().take(tests_left).for_each(|&index| selection.take_test(index));
        selection.find_tests();
    }
    let has_more = selection.tests_left == 0 || selection.search_left < SEARCH_FACTOR * tests_left / 2;
    (selection.with_all_between(), has_more)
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
        self.names.extend(self.trail.entries[index].binds.iter().map(|bound| bound.name()));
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
            for &index in facts.iter().rev().take(self.search_left.div_ceil(2)) {
                self.search_left -= 1;
                match self.trail.entries[index].event {
                    Event::Test(..) => self.take_test(index),
                    _ if self.trail.entries[index].may_lend() => self.take_test(index),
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
        let facts: Vec<usize> =
            self.chosen.iter().filter(|(_, role)| **role == Role::Whole).map(|(at, _)| *at).collect();
        for uses in self.names.iter().map(|name| index.using(name)) {
            for (start, end) in facts.iter().zip(facts[1..].iter().chain([&entries.len()])) {
                let in_gap =
                    &uses[uses.partition_point(|at| at < start)..uses.partition_point(|at| at < end)];
                between.extend(in_gap.iter().rev().take(MILD_USE_LIMIT));
            }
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
