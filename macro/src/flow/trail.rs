//! What has happened on the way to the current point.

use super::exits::Exit;
use super::index::{Index, List};
use super::route::{Mark, StationKind};
use super::touch::{Touch, Usage, Use};
use crate::syntax::{Expr, Match, possible_variables};
use crate::tokens::Token;
use crate::types::{Case, case, standard};
use proc_macro2::TokenStream;
use std::cell::OnceCell;
use std::collections::HashSet;
use std::rc::Rc;

pub enum Event<'t> {
    Mark(Mark<'t>),
    Declare {
        pattern: &'t [Token],
        ty: &'t [Token],
        value: &'t [Token],
    },
    /// The head of a `for`.
    Each {
        pattern: &'t [Token],
        values: &'t [Token],
    },
    /// `self`, with no type written.
    Receiver(&'t [Token]),
    Shadow,
    Items {
        names: Vec<String>,
        are_all_macros: bool,
    },
    /// Where an item stands, which matters for a macro.
    Defined(&'t str),
    /// With its parameters.
    Closure(&'t [Token]),
    Touch(Touch<'t>),
    Test(Heads<'t>, Outcome<'t>, StationKind<'t>),
}

pub enum Heads<'t> {
    Conditions(Vec<&'t [Token]>),
    /// With its index among the found matches.
    Arms(Rc<Match<'t>>, usize),
}

pub enum Outcome<'t> {
    Inside(usize),
    /// Each branch, with its body. The number tells the statement from all others.
    Past(usize, Vec<(Exit<'t>, &'t [Token])>),
    Asserted {
        call: &'t [Token],
        is_standard: bool,
    },
}

pub struct Entry<'t> {
    /// How many entries the walk had made before it.
    pub number: usize,
    pub event: Event<'t>,
    pub binds: Vec<&'t Token>,
    /// The variables that it says something about, besides those it binds.
    pub concerns: Rc<[&'t str]>,
    is_calm: OnceCell<bool>,
    lends: OnceCell<bool>,
    /// The same for every match that takes a test, so worked out once.
    pub written: OnceCell<TokenStream>,
    pub pieces: OnceCell<Vec<&'t [Token]>>,
    /// What its code may have done. While it stands, a match works that out for itself.
    touches: Vec<Touch<'t>>,
}

#[derive(Default)]
pub struct Trail<'t> {
    pub entries: Vec<Entry<'t>>,
    pub index: Index<'t>,
    /// How many entries there have been, in this trail and those before it.
    pub made: usize,
    /// Each name in a fact, with the position of the first such fact.
    names_in_facts: Vec<(&'t str, usize)>,
    names: HashSet<&'t str>,
    /// In `unsafe` code any write may reach any variable, so facts give types and no more.
    pub is_unsafe: bool,
    pub is_in_a_constant: bool,
}

pub fn variables(tokens: &[Token]) -> Vec<&str> {
    possible_variables(tokens).into_iter().map(Token::name).collect()
}

impl Outcome<'_> {
    /// Whether it has code that is repeated at the match, which depends on what its names mean there.
    pub fn quotes_a_call(&self) -> bool {
        match self {
            Outcome::Inside(_) => false,
            Outcome::Past(_, branches) => branches.iter().any(|(exit, _)| matches!(exit, Exit::MayLeave(_))),
            Outcome::Asserted { is_standard, .. } => !is_standard,
        }
    }
}

impl<'t> Event<'t> {
    /// The code in which a fact names variables.
    pub fn heads(&self) -> Vec<&'t [Token]> {
        match self {
            Event::Declare { value, .. } | Event::Each { values: value, .. } => vec![value],
            Event::Test(Heads::Conditions(all), ..) => all.clone(),
            Event::Test(Heads::Arms(syntax, _), ..) => {
                syntax.arms.iter().map(|arm| arm.head).chain([syntax.scrutinee.tokens]).collect()
            }
            _ => Vec::new(),
        }
    }

    pub fn is_fact(&self) -> bool {
        matches!(self, Event::Declare { value: [_, ..], .. } | Event::Each { .. } | Event::Test(..))
    }

    /// Whether it says nothing unless a call or macro never returns.
    pub fn is_only_hoped(&self) -> bool {
        match self {
            Event::Test(_, Outcome::Past(_, branches), _) => {
                branches.iter().all(|(exit, _)| !matches!(exit, Exit::Leaves))
            }
            Event::Test(_, Outcome::Asserted { is_standard, .. }, _) => !is_standard,
            _ => false,
        }
    }
}

impl<'t> Entry<'t> {
    /// Whether it is a `let` through whose variables others may be changed.
    pub fn may_lend(&self) -> bool {
        let is_place =
            |value: Expr| value.is_alias() && value.computation().is_none() || !value.tells_its_value();
        *self.lends.get_or_init(|| matches!(self.event, Event::Declare { value: value @ [_, ..], .. } if is_place(Expr::parse(value))))
    }

    /// Whether it is a test that calls nothing and binds nothing.
    pub fn runs_no_code(&self) -> bool {
        let is_calm = |condition: Expr| condition.is_calm() && !condition.has_calls();
        *self.is_calm.get_or_init(|| matches!(&self.event, Event::Test(Heads::Conditions(all), ..) if all.iter().map(|it| Expr::parse(it)).all(is_calm)))
    }

    /// Whether a name in it may mean something else in a block with this item. A glob is `*`.
    pub fn is_changed_by_item(&self, item: &str) -> bool {
        let is_hidden = |name: &&str| {
            case(name) != Case::Lower && (*name == item || (item == "*" && !standard::is_in_prelude(name)))
        };
        self.concerns.iter().any(is_hidden)
            || self.event.heads().into_iter().flat_map(possible_variables).any(|name| name.name() == item)
    }

    pub fn names(&self) -> impl Iterator<Item = &'t str> + '_ {
        self.binds.iter().map(|name| name.name()).chain(self.concerns.iter().copied())
    }
}

impl<'t> Trail<'t> {
    pub fn position(&self) -> usize {
        self.entries.len()
    }

    pub fn has_facts(&self) -> bool {
        !self.names_in_facts.is_empty()
    }

    pub fn is_in_a_fact(&self, name: &str) -> bool {
        self.names.contains(name)
    }

    pub fn names_in_facts(&self) -> impl Iterator<Item = &'t str> + '_ {
        self.names_in_facts.iter().map(|(name, _)| *name)
    }

    pub fn push(&mut self, event: Event<'t>, binds: Vec<&'t Token>, concerns: Rc<[&'t str]>) {
        let entry = Entry {
            event,
            binds,
            concerns,
            is_calm: OnceCell::new(),
            lends: OnceCell::new(),
            written: OnceCell::new(),
            pieces: OnceCell::new(),
            number: self.made,
            touches: Vec::new(),
        };
        if entry.event.is_fact() {
            let new = entry.names().filter(|name| self.names.insert(name));
            self.names_in_facts.extend(new.map(|name| (name, self.entries.len())));
        }
        let (index, position) = (&mut self.index, self.entries.len());
        entry.binds.iter().for_each(|name| index.add(List::Binding(name.name()), position));
        match &entry.event {
            Event::Items { .. } | Event::Defined(_) => index.add(List::Items, position),
            Event::Closure(_) | Event::Touch(Touch::Macro(_) | Touch::Anything) => {
                index.add(List::General, position)
            }
            Event::Touch(Touch::Use(Use {
                place,
                usage: Usage::Inspect | Usage::Pass | Usage::Argument,
                ..
            })) => index.add(List::Using(place.root.name()), position),
            Event::Touch(_) => {
                entry.concerns.iter().for_each(|name| index.add(List::Touching(name), position))
            }
            event if event.is_fact() => {
                entry.concerns.iter().for_each(|name| index.add(List::Facts(name), position))
            }
            _ => {}
        }
        if let Event::Test(..) = entry.event {
            index.add(List::Tests, position);
        }
        self.made += 1;
        self.entries.push(entry);
    }

    /// Keeps the touches of the last entry's code for when its scope ends.
    pub fn defer(&mut self, touches: Vec<Touch<'t>>) {
        if let Some(entry) = self.entries.last_mut() {
            entry.touches = touches;
        }
    }

    pub fn note(&mut self, event: Event<'t>) {
        self.push(event, Vec::new(), Rc::new([]));
    }

    pub fn shadow(&mut self, names: Vec<&'t Token>) {
        if !names.is_empty() {
            self.push(Event::Shadow, names, Rc::new([]));
        }
    }

    /// Puts these variables of facts out of sight.
    pub fn hide(&mut self, names: &[&str]) {
        let mut hidden = Vec::new();
        for entry in self.entries.iter().filter(|entry| entry.event.is_fact() && !names.is_empty()) {
            hidden.extend(&entry.binds);
            hidden.extend(entry.event.heads().into_iter().flat_map(possible_variables));
        }
        hidden.retain(|name| names.contains(&name.name()) && case(name.name()) == Case::Lower);
        self.shadow(hidden);
    }

    /// Records a touch, if there is a fact that it could end.
    pub fn touch(&mut self, touch: Touch<'t>) {
        let concerns: Rc<[&str]> = match &touch {
            Touch::Use(used) if self.is_in_a_fact(used.place.root.name()) => {
                Rc::new([used.place.root.name()])
            }
            Touch::Macro(_) | Touch::Anything if self.has_facts() => Rc::new([]),
            _ => return,
        };
        self.push(Event::Touch(touch), Vec::new(), concerns);
    }

    /// Goes back to `position`, and returns the touches since. They outlast a scope; facts and variables do not.
    pub fn rewind(&mut self, position: usize) -> Vec<Touch<'t>> {
        while let Some((name, _)) = self.names_in_facts.pop_if(|(_, fact)| *fact >= position) {
            self.names.remove(name);
        }
        self.index.rewind(position);
        let (mut touches, mut gone) = (Vec::new(), Vec::new());
        for mut entry in self.entries.drain(position..) {
            match entry.event {
                Event::Items { names, .. } => gone.extend(names),
                Event::Touch(touch) => entry.touches.push(touch),
                _ => {}
            }
            for mut touch in entry.touches {
                touch.forget_code_with(|name| gone.iter().any(|it| it == name));
                touches.push(touch);
            }
            gone.extend(entry.binds.iter().map(|name| name.name().to_owned()));
        }
        touches
    }

    pub fn leave(&mut self, position: usize) {
        for touch in self.rewind(position) {
            self.touch(touch);
        }
    }
}
