//! What a reading takes for granted about the code around its tests, for rustc to confirm.

use crate::hints::Constant;
use crate::model::SpotId;
use crate::syntax::OperandKey;
use crate::tokens::{Token, hygiene, text};

/// How much a match is read to know.
#[derive(Clone, Default)]
pub struct Reading {
    /// The kinds of hope that it may rest on. With none it has only what is certain, as warnings need.
    pub hopes_up_to: Option<HopeKind>,
    pub refused: Vec<Hope>,
    /// The links that rustc cannot be asked about, by their [`Link::crossing`].
    pub cuts: Vec<String>,
    /// It has no outer facts, and carries no variable past any code.
    pub is_bare: bool,
    /// Pretend that the match is `#[pure]`, to learn whether that would help.
    pub supposes_purity: bool,
    /// Pretend that every operand of a `let` has a ghost, to learn which to plant.
    pub expects_ghosts: bool,
}

/// That some code, which could change a variable or go on, does not.
#[derive(Clone, Copy, PartialEq)]
pub struct Hope {
    pub kind: HopeKind,
    code: *const Token,
    variable: *const Token,
}

/// From the likeliest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum HopeKind {
    /// It holds unless a type has a `&mut` or a cell in it.
    Mild,
    /// A method or macro changes nothing.
    Unchanged,
    /// A function of the file that never returns is the one called.
    KnownExit,
    /// A macro leaves, or is an assertion.
    MacroExit,

    /// A call never returns.
    CallExit,
}

impl Hope {
    pub(super) fn new(kind: HopeKind, code: &Token, variable: &Token) -> Hope {
        Hope { kind, code, variable }
    }
}

/// Code that runs between two tests. Steps are numbered as in the context, and the match is the last.
#[derive(Clone, Copy)]
pub enum Stretch<'t> {
    /// All from the end of one step to the start of a later one.
    Gap { from: usize, to: usize },
    /// The piece of a step that has this index.
    Piece { step: usize, index: usize },
    /// The whole body of a closure, which may run again.
    Body { step: usize },
    /// A piece of the match itself.
    Own(&'t [Token]),
}

/// That a place is the same place, with the same value, after a stretch as before it.
pub struct Link<'t> {
    pub root: &'t Token,
    pub place: &'t [Token],
    /// The places that it is a field of, from the variable on.
    pub owners: Vec<&'t [Token]>,
    pub stretch: Stretch<'t>,
    /// The variables that tests before a gap have bound to parts of it. They may have moved those, or be `&mut`.
    pub bindings: Vec<&'t Token>,
    pub holder: Holder,
    /// Whether the variable is known not to be `mut`.
    pub is_fixed: bool,
}

/// What a variable's type is known to be.
#[derive(Clone, Copy, PartialEq)]
pub enum Holder {
    /// One through which no other reference can be assigned.
    Reference,
    /// An enum or struct with a shape.
    Value,
    Unknown,
}

impl Stretch<'_> {
    pub(super) fn crossing(self, variable: &str) -> String {
        match self {
            Stretch::Gap { from, to } => format!("{variable} from {from} to {to}"),
            Stretch::Piece { step, index } => format!("{variable} past {index} of {step}"),
            Stretch::Body { step } => format!("{variable} in {step}"),
            Stretch::Own(_) => variable.to_owned(),
        }
    }
}

impl Link<'_> {
    /// The same for all places of a variable on one stretch.
    pub fn crossing(&self) -> String {
        self.stretch.crossing(self.root.name())
    }

    /// The same for each macro that reads the match.
    pub fn key(&self) -> String {
        format!("{} at {}#{}", self.crossing(), text(self.place), hygiene(self.root.span()))
    }
}

/// A check of types. Where a link would fail too, it fails first, and with a message that names the missing case.
#[derive(Clone, Copy)]
pub enum Probe<'t> {
    /// A closure with this call does not borrow the variable mutably.
    OnlyReads(&'t Token, &'t [Token]),
    /// This place, which is passed on, is no `&mut`.
    NotMutable(&'t [Token]),
    /// No code can change the spot behind a shared reference.
    Frozen(SpotId),
    /// This call never returns.
    Leaves(&'t [Token]),
}

impl<'t> Probe<'t> {
    pub(super) fn code(self) -> &'t [Token] {
        match self {
            Probe::OnlyReads(_, code) | Probe::NotMutable(code) | Probe::Leaves(code) => code,
            Probe::Frozen(_) => &[],
        }
    }
}

/// What counts only if a variable is read again.
#[derive(Clone, Copy)]
pub(super) enum Pending<'t> {
    Hope(Hope),
    Probe(Probe<'t>),
}

/// What a name must be, if it is to mean one thing at two tests.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum NameKind {
    /// A variable, which no item hides.
    Variable,
    /// An item that no macro has defined anew.
    Unhidden,
    /// No `static mut`.
    Immutable,
}

#[derive(Default)]
pub struct Assumptions<'t> {
    pub links: Vec<Link<'t>>,
    pub hopes: Vec<Hope>,
    pub probes: Vec<Probe<'t>>,
    /// For each branch that is taken to leave, the switch that makes rustc confirm it.
    pub exits: Vec<&'t Token>,
    /// Each macro call that is taken to go on only if its first argument is true, and how much of its arguments
    /// that condition, and what must be left out with it, takes.
    pub assertions: Vec<(&'t [Token], usize)>,
    pub names: Vec<(&'t [Token], NameKind)>,
    /// Pairs of names that are taken for one variable, where hygiene cannot be seen.
    pub namesakes: Vec<(&'t Token, &'t Token)>,
    /// The bindings whose names are taken not to be constants.
    pub bindings: Vec<&'t Token>,
    /// The named constants whose values were read from the file, or looked up.
    pub constant_values: Vec<(&'t [Token], Constant)>,
    /// The names that are taken for primitive types.
    pub primitives: Vec<&'t Token>,
    /// The names that are taken for the standard `matches!`.
    pub macros: Vec<&'t Token>,
    /// The names that are taken for `panic!` and its kin.
    pub panics: Vec<&'t Token>,
    /// The operands of `let`s whose types the audit may ask for.
    pub sightings: Vec<(SpotId, OperandKey)>,
}

impl<'t> Assumptions<'t> {
    pub(super) fn take(&mut self, all: impl IntoIterator<Item = Pending<'t>>) {
        for pending in all {
            match pending {
                Pending::Hope(hope) if self.hopes.contains(&hope) => {}
                Pending::Hope(hope) => self.hopes.push(hope),
                Pending::Probe(probe) => self.probes.push(probe),
            }
        }
    }
}
