//! The number line. Each place is cut wherever one of its tests begins or ends, so that the solver sees a few
//! segments however wide the type is, and patterns and guards on one place meet on one line.

use crate::cond::{Cond, Domain, Node};
use crate::int::Int;
use crate::literal::Literal;
use crate::problem::Problem;

#[derive(Clone, Copy)]
struct Line {
    count: u32,
    /// Where a number's cuts start. A choice has none.
    first_cut: Option<u32>,
}

/// A range's first value, or the one after its last, that lies inside its place's domain.
struct Boundary {
    place: u32,
    value: Int,
    /// Its index in `Segments::ends`.
    end: u32,
}

pub(crate) struct Segments {
    lines: Vec<Line>,
    /// For each number, the least value of each segment, then one past the greatest.
    cuts: Vec<Int>,
    /// Two for each range: its first segment, and the one after its last. `PAST` is after every segment.
    ends: Vec<u32>,
}

const PAST: u32 = u32::MAX;

impl Segments {
    pub fn new(problem: &Problem) -> Segments {
        let mut ends = vec![0; 2 * problem.ranges.len()];
        let boundaries = sorted_boundaries(problem, &mut ends);
        let mut lines = Vec::with_capacity(problem.places.len());
        let mut cuts = Vec::with_capacity(if ends.is_empty() { 0 } else { boundaries.len() + 8 });
        let mut next = 0;
        for place in &problem.places {
            lines.push(match place.domain {
                Domain::Choice(count) => Line { count: count.max(1), first_cut: None },
                Domain::Number(min, max) => {
                    let first = cuts.len();
                    cuts.push(min);
                    while next < boundaries.len() && boundaries[next].place as usize == lines.len() {
                        let Boundary { value, end, .. } = boundaries[next];
                        if cuts[cuts.len() - 1] != value {
                            cuts.push(value);
                        }
                        ends[end as usize] = (cuts.len() - 1 - first) as u32;
                        next += 1;
                    }
                    cuts.push(max.max(min) + Int::ONE);
                    Line { count: (cuts.len() - 1 - first) as u32, first_cut: Some(first as u32) }
                }
            });
        }
        Segments { lines, cuts, ends }
    }

    /// How many places there are, and how many segments in all.
    pub fn totals(&self) -> (usize, usize) {
        (self.lines.len(), self.lines.iter().map(|line| line.count as usize).sum())
    }

    pub fn count(&self, variable: u32) -> u32 {
        self.lines[variable as usize].count
    }

    /// The least value of segment `low` and the greatest of segment `high`.
    pub fn values(&self, variable: u32, low: u32, high: u32) -> (Int, Int) {
        match self.lines[variable as usize].first_cut {
            None => (Int::from(low), Int::from(high)),
            Some(first) => {
                (self.cuts[(first + low) as usize], self.cuts[(first + high + 1) as usize] - Int::ONE)
            }
        }
    }

    /// The literal for a test of one place.
    pub fn literal(&self, problem: &Problem, cond: Cond) -> Option<Literal> {
        let (variable, low, end) = match problem.nodes[cond.node()] {
            Node::All(..) => return None,
            Node::Is(place, value) => (place.0, value, value.saturating_add(1)),
            Node::Within(place, range) => {
                let is_number = self.lines[place.0 as usize].first_cut.is_some();
                assert!(is_number, "`within` needs a place whose domain is a number");
                (place.0, self.ends[2 * range as usize], self.ends[2 * range as usize + 1])
            }
        };
        let count = self.lines[variable as usize].count;
        let end = if end < count { end } else { count };
        Some(if low < end {
            Literal { variable, low, high: end - 1, inside: !cond.is_negated() }
        } else {
            Literal { variable, low: 0, high: count - 1, inside: cond.is_negated() }
        })
    }
}

/// Also marks the ends that lie past their domain. Those before it stay at segment 0.
fn sorted_boundaries(problem: &Problem, ends: &mut [u32]) -> Vec<Boundary> {
    let mut boundaries = Vec::with_capacity(ends.len());
    if ends.is_empty() {
        return boundaries;
    }
    for node in &problem.nodes {
        if let Node::Within(place, range) = *node
            && let Domain::Number(min, max) = problem.places[place.0 as usize].domain
        {
            let (low, high) = problem.ranges[range as usize];
            for (end, value) in [(2 * range, low), (2 * range + 1, high + Int::ONE)] {
                if value > max {
                    ends[end as usize] = PAST;
                } else if value > min {
                    boundaries.push(Boundary { place: place.0, value, end });
                }
            }
        }
    }
    boundaries.sort_unstable_by(|a, b| a.place.cmp(&b.place).then_with(|| a.value.cmp(&b.value)));
    boundaries
}
