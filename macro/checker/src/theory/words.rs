//! Places that are defined by integer expressions must agree on the bits of the numbers that those start from.

use super::candidate::{Candidate, Lemma, Theory};
use crate::circuit::{End, WIDEST};
use crate::cond::{Cond, Place};
use crate::diagram::Bit;
use crate::int::Int;
use crate::literal::Literal;
use crate::problem::Problem;
use crate::steps::{OutOfSteps, Steps};
use crate::words::{Formula, ValueId, Values, Word, Words};
use std::collections::{BTreeMap, BTreeSet};

impl Problem {
    /// An integer expression, for [`define`](Problem::define).
    ///
    /// # Panics
    ///
    /// If it shifts left or wraps by more than 128 bits.
    pub fn word(&mut self, formula: Formula) -> Word {
        let words = &mut self.terms.words;
        if let Formula::ShiftLeft(_, count)
        | Formula::WrapSigned(_, count)
        | Formula::WrapUnsigned(_, count) = formula
        {
            assert!(count <= 128, "a word is shifted or wrapped by at most 128 bits");
        }
        if let Formula::Number(place) = formula {
            words.places.entry(place).or_default();
        }
        words.formulas.push(formula);
        Word(words.formulas.len() as u32 - 1)
    }

    /// Declares that while `when` holds, the number at `place` is `word`. Of several definitions that hold, the
    /// first counts. An expression that is too large to work out bit by bit may have any value.
    pub fn define(&mut self, place: Place, word: Word, when: Cond) {
        let switch = self.switch(when);
        // A switch that was on for no reason would hide the later definitions.
        let is_on = self.is(switch, 1);
        self.imply(is_on, when);
        self.terms.words.places.entry(place).or_default().push((switch, word));
    }
}

/// The values of the words under one candidate's switches.
struct Reading<'a> {
    candidate: &'a Candidate<'a>,
    words: &'a Words,
    values: &'a mut Values,
    of_words: BTreeMap<Word, ValueId>,
}

/// That a place's value is in the range that the candidate gives it.
#[derive(Clone, Copy)]
struct Demand {
    place: Place,
    holds: Bit,
    /// The literal that says otherwise.
    escape: Literal,
}

impl Reading<'_> {
    fn definition(&self, place: Place) -> Option<(Place, Word)> {
        self.words.places[&place].iter().copied().find(|(switch, _)| self.candidate.is_on(*switch))
    }

    /// The segments between the two outermost, if the candidate has one of them. A host that does not know a
    /// number's type leaves most of its line in those two, and the bits of the rest are far fewer.
    fn inner_segments(&self, place: Place) -> Option<Literal> {
        let inner = Literal::between(place.0, 1, self.candidate.segments.count(place.0).checked_sub(2)?);
        inner
            .admits(self.candidate.segment(place))
            .then_some(inner)
            .filter(|inner| self.width(place, Some(*inner)) + NARROWING <= self.width(place, None))
    }

    fn width(&self, place: Place, within: Option<Literal>) -> usize {
        let (first, last) =
            within.map_or((0, self.candidate.segments.count(place.0) - 1), |it| (it.low, it.high));
        let (least, greatest) = self.candidate.segments.values(place.0, first, last);
        least.width().max(greatest.width())
    }

    fn source(&mut self, place: Place) -> ValueId {
        let width = self.width(place, self.inner_segments(place));
        self.values.of_place(place, width)
    }

    fn operands(&self, word: Word) -> Vec<Word> {
        match self.words.formulas[word.0 as usize] {
            Formula::Number(place) => self.definition(place).map(|(_, word)| word).into_iter().collect(),
            formula => formula.operands(),
        }
    }

    /// A chain of definitions may be long, so this has a stack of its own. In a circle, one word is unknown.
    fn value(&mut self, place: Place) -> ValueId {
        let Some((_, root)) = self.definition(place) else { return self.source(place) };
        let (mut pending, mut entered) = (vec![root], BTreeSet::from([root]));
        while let Some(&word) = pending.last().filter(|_| !self.of_words.contains_key(&root)) {
            let operands = self.operands(word);
            if let Some(&next) =
                operands.iter().find(|it| !self.of_words.contains_key(it) && entered.insert(**it))
            {
                pending.push(next);
                continue;
            }
            let known: Option<Vec<ValueId>> =
                operands.iter().map(|it| self.of_words.get(it).copied()).collect();
            let value = match (self.words.formulas[word.0 as usize], known) {
                (Formula::Number(_), Some(known)) if !known.is_empty() => known[0],
                (Formula::Number(place), Some(_)) => self.source(place),
                (formula, Some(known)) => self.values.of_word(word, formula, known),
                (_, None) => self.values.unknown(2 * WIDEST),
            };
            self.of_words.insert(word, value);
            pending.pop();
        }
        self.of_words[&root]
    }

    fn demands(&mut self) -> Vec<Demand> {
        let (candidate, words) = (self.candidate, self.words);
        let own = words.places.keys().map(|&place| (place, candidate.range(place), candidate.differs(place)));
        let asked = candidate.narrowing.map(|it| (it.place, it.range, it.switch.negated()));
        let demand = |(place, range, escape): (Place, (Int, Int), Literal)| {
            let value = self.value(place);
            Demand { place, holds: self.values.within(value, range), escape }
        };
        let mut demands: Vec<Demand> =
            own.chain(asked).map(demand).filter(|it| it.holds != Bit::TRUE).collect();
        // Results come before their sources, as they look at fewer bits.
        demands.sort_by_key(|it| (it.holds != Bit::FALSE, self.definition(it.place).is_none()));
        demands
    }

    /// The conjunction, or else the index of the demand that ends it. What is too large is left out.
    fn meet<'d>(&mut self, demands: impl Iterator<Item = &'d Demand>) -> Result<Bit, usize> {
        let (diagrams, mut all) = (&mut self.values.circuit.diagrams, Bit::TRUE);
        for (index, demand) in demands.enumerate() {
            diagrams.begin();
            all = diagrams.and(all, demand.holds).unwrap_or(all);
            if all == Bit::FALSE {
                return Err(index);
            }
        }
        Ok(all)
    }

    /// The switches that the values of these places rest on, and the places with no definition that they come from.
    fn support(&self, places: impl Iterator<Item = Place>) -> (BTreeSet<Place>, BTreeSet<Place>) {
        let (mut switches, mut sources, mut seen) = (BTreeSet::new(), BTreeSet::new(), BTreeSet::new());
        let (mut places, mut words): (Vec<Place>, Vec<Word>) = (places.collect(), Vec::new());
        while let Some(place) = places.pop() {
            match self.definition(place) {
                Some((switch, word)) => words.extend(switches.insert(switch).then_some(word)),
                None => _ = sources.insert(place),
            }
            while let Some(word) = words.pop() {
                match self.words.formulas[word.0 as usize] {
                    _ if !seen.insert(word) => {}
                    Formula::Number(place) => places.push(place),
                    formula => words.extend(formula.operands()),
                }
            }
        }
        (switches, sources)
    }

    /// The demands in groups that share no source. Met all together, their diagrams would multiply.
    fn groups(&mut self) -> Vec<Vec<Demand>> {
        let mut groups: Vec<(BTreeSet<Place>, Vec<Demand>)> = Vec::new();
        for demand in self.demands() {
            let (mut sources, mut members) = (self.support([demand.place].into_iter()).1, Vec::new());
            sources.insert(demand.place);
            let own = sources.clone();
            for (others, more) in groups.extract_if(.., |(others, _)| !others.is_disjoint(&own)) {
                sources.extend(others);
                members.extend(more);
            }
            members.push(demand);
            groups.push((sources, members));
        }
        groups.into_iter().map(|(_, members)| members).collect()
    }

    /// A few of the demands that cannot be met together, if all cannot.
    fn conflict(&mut self, mut demands: &[Demand]) -> Option<Vec<Demand>> {
        let mut core: Vec<Demand> = Vec::new();
        loop {
            let Err(last) = self.meet(core.iter().chain(demands)) else {
                return (!core.is_empty()).then(|| [&core[..], demands].concat());
            };
            let Some(last) = last.checked_sub(core.len()) else { return Some(core) };
            core.push(demands[last]);
            demands = &demands[..last];
        }
    }
}

impl Words {
    fn read<T>(&self, candidate: &Candidate, ask: impl FnOnce(&mut Reading) -> T) -> T {
        ask(&mut Reading {
            candidate,
            words: self,
            values: &mut self.values.borrow_mut(),
            of_words: BTreeMap::new(),
        })
    }

    /// The least or greatest number that the place can hold in a candidate that nothing refutes.
    pub(crate) fn extreme(&self, candidate: &Candidate, place: Place, end: End) -> Option<Int> {
        self.read(candidate, |reading| {
            let sources = reading.support([place].into_iter()).1;
            let mut groups = reading.groups();
            let is_related = |it: &Demand| {
                it.place == place || !reading.support([it.place].into_iter()).1.is_disjoint(&sources)
            };
            groups.retain(|group| group.iter().any(is_related));
            let given = reading.meet(groups.iter().flatten()).ok()?;
            let value = reading.value(place);
            // Going bit by bit takes time in the square of the width, and the very end of the range is often attained.
            let (own, asked) = (candidate.range(place), candidate.narrowing?.range);
            let limit = if end == End::Least { own.0.max(asked.0) } else { own.1.min(asked.1) };
            let is_at_limit = reading.values.within(value, (limit, limit));
            if reading.values.circuit.diagrams.and(given, is_at_limit).ok()? != Bit::FALSE {
                return Some(limit);
            }
            let bits = reading.values.bits(value);
            reading.values.circuit.diagrams.begin();
            reading.values.circuit.extreme(&bits, given, end).ok()
        })
    }
}

impl Theory for Words {
    fn refute(&self, candidate: &Candidate, steps: &mut Steps) -> Result<Option<Lemma>, OutOfSteps> {
        if self.formulas.is_empty() || self.values.borrow().circuit.is_spent() {
            return Ok(None);
        }
        steps.take(WORD_COST * self.formulas.len())?;
        Ok(self.read(candidate, |reading| {
            let core = reading.groups().iter().find_map(|group| reading.conflict(group))?;
            let (switches, sources) = reading.support(core.iter().map(|it| it.place));
            let narrowed =
                sources.into_iter().filter_map(|source| reading.inner_segments(source)).map(Literal::negated);
            let switches = switches.into_iter().map(|switch| candidate.differs(switch));
            Some(core.iter().map(|it| it.escape).chain(switches).chain(narrowed).collect())
        }))
    }
}

/// About how many of the solver's steps it takes to look at one word.
const WORD_COST: usize = 32;
/// How many bits must be saved to make it worth working a word out twice.
const NARROWING: usize = 32;
