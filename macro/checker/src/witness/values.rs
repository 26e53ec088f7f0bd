//! The values that a computed place can take, for showing in a witness.

use crate::circuit::End;
use crate::cond::{Domain, Place};
use crate::int::Int;
use crate::literal::Literal;
use crate::search::Search;
use crate::steps::{OutOfSteps, Steps};
use crate::theory::{Demand, can_meet};

/// A witness spells out at most this many values of a computed place. Past that it gives a range.
const SPELLED_VALUES: usize = 8;

/// The parts of `range` that `place` can really hold within a region, for showing in a witness.
pub(super) fn attained_values(
    search: &mut Search,
    [settled, region]: [&[Literal]; 2],
    place: Place,
    range: (Int, Int),
) -> Result<Vec<(Int, Int)>, OutOfSteps> {
    if let Some(definitions) = search.problem.terms.words.places.get(&place).filter(|all| !all.is_empty()) {
        let assumptions = [settled, region].concat();
        let undefined: Vec<Literal> =
            definitions.iter().map(|(switch, _)| Literal::equal(switch.0, 0)).collect();
        if range.0 == range.1 || search.finds(&[&assumptions[..], &undefined].concat())? {
            return Ok(vec![range]);
        }
        let values = spell_out(range, |range, end| search.extreme(&assumptions, place, range, end))?;
        return Ok(if values.is_empty() { vec![range] } else { values });
    }
    let Some((source, negative, switch, operations)) =
        search.problem.terms.arithmetic.families.iter().find_map(|family| {
            let member = family.members[1..].iter().find(|member| member.place == place)?;
            Some((family.source, family.negative, family.switch, member.operations.clone()))
        })
    else {
        return Ok(vec![range]);
    };
    let Domain::Number(min, max) = search.problem.places[source.0 as usize].domain else {
        return Ok(vec![range]);
    };
    let negative = search.literal(negative);
    let mut can_be = |literal: Literal| search.finds(&[settled, region, &[literal]].concat());
    if can_be(Literal::equal(switch.0, 0))? {
        return Ok(vec![range]);
    }
    let min = if can_be(negative)? { min } else { min.max(Int::ZERO) };
    // A witness is worth having even if it cannot be spelled out, so this has steps of its own.
    let steps = &mut Steps::new(search.problem.step_limit);
    let mut attains = |low, high| {
        can_meet(&[Demand { operations: &operations, low, high }], min, max, steps).unwrap_or(true)
    };
    spell_out(range, |(low, high), end| {
        Ok(attains(low, high).then(|| match end {
            End::Least => first_where(low, high, |last| attains(low, last)),
            End::Greatest => first_where(low, high, |last| last == high || !attains(last + Int::ONE, high)),
        }))
    })
}

/// `extreme` gives an end of the values that are attained in a range.
fn spell_out(
    (mut low, high): (Int, Int),
    mut extreme: impl FnMut((Int, Int), End) -> Result<Option<Int>, OutOfSteps>,
) -> Result<Vec<(Int, Int)>, OutOfSteps> {
    let mut values: Vec<(Int, Int)> = Vec::new();
    for _ in 0..SPELLED_VALUES {
        let next = if low <= high { extreme((low, high), End::Least)? } else { None };
        let Some(value) = next else { return Ok(values) };
        match values.last_mut() {
            Some((_, last)) if *last + Int::ONE == value => *last = value,
            _ => values.push((value, value)),
        }
        low = value + Int::ONE;
    }
    let last = if low <= high { extreme((low, high), End::Greatest)? } else { None };
    Ok(last.map_or_else(|| values.clone(), |last| vec![(values[0].0, last)]))
}

/// The least number in `low..=high` that passes a test which `high` passes and which stays passed.
fn first_where(mut low: Int, mut high: Int, mut passes: impl FnMut(Int) -> bool) -> Int {
    while low < high {
        let middle = (low + high) >> 1;
        if passes(middle) { high = middle } else { low = middle + Int::ONE }
    }
    low
}
