//! Order between places: transitive, and joined to their number lines.

use super::candidate::{Candidate, Lemma, Theory};
use crate::cond::{Cond, Domain, Place};
use crate::int::Int;
use crate::literal::Literal;
use crate::problem::Problem;
use crate::steps::{OutOfSteps, Steps};
use crate::terms::{Comparison, Order};
use std::collections::{BTreeMap, VecDeque};

/// How two places compare. `as u32` gives the value of the place that [`Problem::compare`] returns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    /// The first is less.
    Less,
    /// They are equal.
    Equal,
    /// The first is greater.
    Greater,
    /// None of those, as with NaN. A host that knows the order to be total assumes that this is not the case.
    Unordered,
}

impl Problem {
    /// A new place that holds the [`Relation`] of `left` to `right`, which must be two different places.
    pub fn compare(&mut self, left: Place, right: Place) -> Place {
        let result = self.place(Domain::Choice(4), Cond::TRUE);
        self.terms.any_declared = true;
        self.terms.order.add(left, right, result);
        result
    }

    /// Declares that while `when` holds, `place` compares with other such places as its number does.
    pub fn compares_as_number(&mut self, place: Place, when: Cond) {
        if let Some(&switch) = self.terms.order.numeric.get(&place) {
            let on = self.is(switch, 1);
            return self.imply(when, on);
        }
        let switch = self.switch(when);
        self.terms.order.numeric.insert(place, switch);
    }
}

/// In the candidate, `to` is above the place that this edge leaves, or equal to it.
#[derive(Clone, Copy)]
struct Edge {
    to: Place,
    strict: bool,
    result: Place,
}

/// A lower bound on a place.
#[derive(Clone, Copy)]
struct Bound {
    place: Place,
    /// A number, and whether the place is strictly above it, as what is no number can lie between two.
    least: (Int, bool),
    /// The earlier bound and the comparison that it follows from, unless it is the place's own.
    cause: Option<(usize, Place)>,
}

type Graph = BTreeMap<Place, Vec<Edge>>;

impl Theory for Order {
    fn refute(&self, candidate: &Candidate, steps: &mut Steps) -> Result<Option<Lemma>, OutOfSteps> {
        if self.has_cycle {
            let cyclic: Vec<&Comparison> = self.comparisons.iter().filter(|each| each.on_cycle).collect();
            let graph = graph(cyclic.iter().copied(), candidate, steps)?;
            for &start in graph.keys() {
                if let Some(lemma) = refute_chains_from(start, &cyclic, &graph, candidate, steps)? {
                    return Ok(Some(lemma));
                }
            }
        }
        if self.numeric.len() < 2 {
            return Ok(None);
        }
        if let Some(lemma) = self.refute_unordered_numbers(candidate) {
            return Ok(Some(lemma));
        }
        self.refute_bounds(&graph(self.comparisons.iter(), candidate, steps)?, candidate, steps)
    }
}

fn graph<'o>(
    comparisons: impl Iterator<Item = &'o Comparison>,
    candidate: &Candidate,
    steps: &mut Steps,
) -> Result<Graph, OutOfSteps> {
    let mut graph = Graph::new();
    for &Comparison { left, right, result, .. } in comparisons {
        steps.take(4)?;
        let relation = candidate.segment(result);
        let strict = relation != Relation::Equal as u32;
        if relation <= Relation::Equal as u32 {
            graph.entry(left).or_default().push(Edge { to: right, strict, result });
        }
        if relation == Relation::Equal as u32 || relation == Relation::Greater as u32 {
            graph.entry(right).or_default().push(Edge { to: left, strict, result });
        }
    }
    Ok(graph)
}

/// A chain from `start` decides how its ends compare.
fn refute_chains_from(
    start: Place,
    comparisons: &[&Comparison],
    graph: &Graph,
    candidate: &Candidate,
    steps: &mut Steps,
) -> Result<Option<Lemma>, OutOfSteps> {
    let mut reached_by: BTreeMap<(Place, bool), ((Place, bool), Place)> = BTreeMap::new();
    let mut queue = VecDeque::from([(start, false)]);
    while let Some(from) = queue.pop_front() {
        for edge in graph.get(&from.0).into_iter().flatten() {
            steps.take(4)?;
            let to = (edge.to, from.1 || edge.strict);
            if to != (start, false) && !reached_by.contains_key(&to) {
                reached_by.insert(to, (from, edge.result));
                queue.push_back(to);
            }
        }
    }
    steps.take(comparisons.len())?;
    for &&Comparison { left, right, result, .. } in comparisons {
        let (end, above) = match (left == start, right == start) {
            (true, _) => (right, Relation::Less),
            (_, true) => (left, Relation::Greater),
            _ => continue,
        };
        for (strict, relation) in [(true, above), (false, Relation::Equal)] {
            if reached_by.contains_key(&(end, strict)) && candidate.segment(result) != relation as u32 {
                let mut lemma = vec![Literal::equal(result.0, relation as u32)];
                let mut at = (end, strict);
                while let Some(&(from, link)) = reached_by.get(&at) {
                    lemma.push(candidate.differs(link));
                    at = from;
                }
                return Ok(Some(lemma));
            }
        }
    }
    Ok(None)
}

impl Order {
    /// The switch of a place that is a number in the candidate.
    fn number_switch(&self, place: Place, candidate: &Candidate) -> Option<Place> {
        self.numeric.get(&place).copied().filter(|&switch| candidate.is_on(switch))
    }

    fn refute_unordered_numbers(&self, candidate: &Candidate) -> Option<Lemma> {
        let is_unordered = |each: &&Comparison| candidate.segment(each.result) == Relation::Unordered as u32;
        self.comparisons.iter().filter(is_unordered).find_map(
            |&Comparison { left, right, result, .. }| {
                let causes =
                    [result, self.number_switch(left, candidate)?, self.number_switch(right, candidate)?];
                Some(causes.map(|place| candidate.differs(place)).into())
            },
        )
    }

    /// Pushes lower bounds up the chains, which by now have no strict cycle, until one passes an upper bound.
    fn refute_bounds(
        &self,
        graph: &Graph,
        candidate: &Candidate,
        steps: &mut Steps,
    ) -> Result<Option<Lemma>, OutOfSteps> {
        let numbers = self.numeric.iter().filter(|(_, switch)| candidate.is_on(**switch));
        let mut bounds: Vec<Bound> = numbers
            .map(|(&place, _)| Bound { place, least: (candidate.range(place).0, false), cause: None })
            .collect();
        let mut best: BTreeMap<Place, (Int, bool)> =
            bounds.iter().map(|bound| (bound.place, bound.least)).collect();
        let mut index = 0;
        while let Some(&Bound { place: from, least: (number, above), .. }) = bounds.get(index) {
            for edge in graph.get(&from).into_iter().flatten() {
                steps.take(4)?;
                let is_number = self.number_switch(edge.to, candidate).is_some();
                let least = match above || edge.strict {
                    true if is_number => (number + Int::ONE, false),
                    above => (number, above),
                };
                if best.get(&edge.to).is_some_and(|&known| known >= least) {
                    continue;
                }
                best.insert(edge.to, least);
                let bound = Bound { place: edge.to, least, cause: Some((index, edge.result)) };
                if is_number && least.0 > candidate.range(edge.to).1 {
                    return Ok(Some(self.bound_lemma(bound, &bounds, candidate)));
                }
                bounds.push(bound);
            }
            index += 1;
        }
        Ok(None)
    }

    fn bound_lemma(&self, mut bound: Bound, bounds: &[Bound], candidate: &Candidate) -> Lemma {
        let mut lemma = vec![Literal::between(bound.place.0, 0, candidate.segment(bound.place)).negated()];
        loop {
            lemma.extend(self.number_switch(bound.place, candidate).map(|switch| candidate.differs(switch)));
            let Some((earlier, link)) = bound.cause else { break };
            lemma.push(candidate.differs(link));
            bound = bounds[earlier];
        }
        let last = candidate.segments.count(bound.place.0) - 1;
        lemma.push(Literal::between(bound.place.0, candidate.segment(bound.place), last).negated());
        lemma
    }
}
