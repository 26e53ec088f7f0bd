//! Each theory alone, against brute force.

mod arithmetic;
mod number_line;
mod order;
mod types;
mod words;

pub use arithmetic::random_operations;
pub use types::random_type;

use pmatch_checker::{Cond, Domain, Int, Place, Problem};

/// The bounds of `u8` and `i8`.
const BYTES: [(i128, i128); 2] = [(0, 255), (-128, 127)];

fn number(problem: &mut Problem, (min, max): (i128, i128)) -> Place {
    problem.place(Domain::Number(Int::signed(min), Int::signed(max)), Cond::TRUE)
}

fn within(problem: &mut Problem, place: Place, (low, high): (i128, i128)) -> Cond {
    problem.within(place, Int::signed(low), Int::signed(high))
}

fn all_possible(problem: &mut Problem, conds: &[Cond]) -> bool {
    let all = problem.all(conds);
    problem.possible(all).expect("the question is within the step limit")
}
