use super::{BYTES, all_possible, number, within};
use crate::dice::{Dice, for_random};
use pmatch_checker::{Cond, Coverage, Formula, Int, Place, Problem, Tree, Word};

#[derive(Debug)]
enum Term {
    Source(usize),
    Constant(i128),
    Binary(usize, Box<Term>, Box<Term>),
    /// With a count of bits or a divisor.
    Unary(usize, Box<Term>, u32),
}

type Binary = (fn(Word, Word) -> Formula, fn(i128, i128) -> i128);
type Unary = (fn(Word, u32) -> Formula, fn(i128, u32) -> i128);

const BINARY: [Binary; 6] = [
    (Formula::And, |a, b| a & b),
    (Formula::Or, |a, b| a | b),
    (Formula::Xor, |a, b| a ^ b),
    (Formula::Add, |a, b| a + b),
    (Formula::Min, i128::min),
    (Formula::Max, i128::max),
];
const UNARY: [Unary; 7] = [
    (Formula::ShiftLeft, |a, n| a << n),
    (Formula::ShiftRight, |a, n| a >> n),
    (Formula::WrapUnsigned, |a, n| a & ((1 << n) - 1)),
    (Formula::WrapSigned, |a, n| a << (128 - n) >> (128 - n)),
    (|word, n| Formula::Quotient(word, n.into()), |a, n| a / i128::from(n)),
    (|word, n| Formula::Remainder(word, n.into()), |a, n| a % i128::from(n)),
    (|word, n| Formula::Modulo(word, n.into()), |a, n| a.rem_euclid(n.into())),
];

impl Term {
    fn random(dice: &mut Dice, depth: u32) -> Term {
        let below = |dice: &mut Dice| Box::new(Term::random(dice, depth - 1));
        match if depth == 0 { dice.below(3) } else { 3 + dice.below(2) } {
            0 => Term::Constant(dice.between(-20, 40)),
            source @ (1 | 2) => Term::Source(source - 1),
            3 => Term::Binary(dice.below(BINARY.len()), below(dice), below(dice)),
            _ => Term::Unary(dice.below(UNARY.len()), below(dice), dice.between(1, 7) as u32),
        }
    }

    fn value(&self, sources: [i128; 2]) -> i128 {
        match self {
            Term::Source(index) => sources[*index],
            Term::Constant(value) => *value,
            Term::Binary(index, left, right) => BINARY[*index].1(left.value(sources), right.value(sources)),
            Term::Unary(index, operand, count) => UNARY[*index].1(operand.value(sources), *count),
        }
    }

    fn word(&self, problem: &mut Problem, sources: [Place; 2]) -> Word {
        let formula = match self {
            Term::Source(index) => Formula::Number(sources[*index]),
            Term::Constant(value) => Formula::Constant(Int::signed(*value)),
            Term::Binary(index, left, right) => {
                BINARY[*index].0(left.word(problem, sources), right.word(problem, sources))
            }
            Term::Unary(index, operand, count) => UNARY[*index].0(operand.word(problem, sources), *count),
        };
        problem.word(formula)
    }

    fn define(&self, problem: &mut Problem, sources: [Place; 2], when: Cond) -> Place {
        let (place, word) = (number(problem, (i128::MIN, i128::MAX)), self.word(problem, sources));
        problem.define(place, word, when);
        place
    }
}

const SMALL: (i128, i128) = (-4, 11);

#[test]
fn defined_places_can_meet_ranges_only_if_some_sources_give_them() {
    let generate = |dice: &mut Dice| {
        let (min, max) = dice.pick(&BYTES);
        let demands = dice.several(1, 3, |dice| {
            let term = Term::random(dice, 2);
            let image =
                term.value([dice.between(min, max), dice.between(SMALL.0, SMALL.1)]) + dice.pick(&[0, 0, 1]);
            (term, dice.pick(&[(image, image), (image, image + 2), (image, 1 << 40)]))
        });
        ((min, max), demands)
    };
    for_random(150, generate, |&((min, max), ref demands)| {
        let mut problem = Problem::new();
        let sources = [number(&mut problem, (min, max)), number(&mut problem, SMALL)];
        let test = |(term, range): &(Term, (i128, i128))| {
            let place = term.define(&mut problem, sources, Cond::TRUE);
            within(&mut problem, place, *range)
        };
        let tests: Vec<Cond> = demands.iter().map(test).collect();
        let mut inputs = (min..=max).flat_map(|first| (SMALL.0..=SMALL.1).map(move |second| [first, second]));
        let exists = inputs.any(|input| {
            demands.iter().all(|(term, (low, high))| (*low..=*high).contains(&term.value(input)))
        });
        assert_eq!(all_possible(&mut problem, &tests), exists);
    });
}

#[test]
fn a_witness_spells_the_values_that_a_definition_gives_and_only_while_it_holds() {
    let mut problem = Problem::new();
    let (sources, when) = ([number(&mut problem, BYTES[0]); 2], problem.flag());
    let masked = Term::Binary(0, Box::new(Term::Source(0)), Box::new(Term::Constant(5)));
    let place = Term::Unary(0, Box::new(masked), 1).define(&mut problem, sources, when);
    let arms = [Tree::Test(within(&mut problem, place, (i128::MIN, 0)))];
    let Ok(Coverage::Missing(missing)) = problem.coverage(&arms, when, &[]) else { panic!("2 is missing") };
    assert_eq!(
        missing.first[0].ranges(place),
        Some(&[2, 8, 10].map(|it| (Int::signed(it), Int::signed(it)))[..])
    );
    let is_odd = within(&mut problem, place, (3, 3));
    assert!(all_possible(&mut problem, &[is_odd]) && !all_possible(&mut problem, &[is_odd, when]));
}
