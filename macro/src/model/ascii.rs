//! `is_ascii_digit` and its kin.
//!
//! They say the same of a `char` and of a `u8`, but only other tests tell which the spot is. If none does, it may be
//! a string, so the calls are then related on a line of their own, and a witness names them.

use super::class::Class;
use super::doubts::Doubt;
use super::line::Line;
use super::records::Ascii;
use super::spots::SpotId;
use super::state::Model;
use crate::types::IntegerType;
use pmatch_checker::{Cond, Domain, Int};

impl<'t> Model<'_, 't> {
    /// `code` is the call. `is_pure` says that it gives one answer even if it is not the standard method.
    pub fn is_ascii(
        &mut self,
        spot: SpotId,
        (method, ranges): (&'t str, &[(u8, u8)]),
        code: String,
        is_pure: bool,
    ) -> Cond {
        let index = self.ascii.iter().position(|known| known.spot == spot).unwrap_or_else(|| {
            let own_line = self.problem.place(Domain::Number(Int::ZERO, Int::from(128)), Cond::TRUE);
            self.ascii.push(Ascii {
                spot,
                is_on_its_line: self.problem.flag(),
                own_line,
                answers: Vec::new(),
            });
            self.ascii.len() - 1
        });
        let Ascii { is_on_its_line, own_line, ref answers, .. } = self.ascii[index];
        let known = answers.iter().find(|(known, _)| *known == method).map(|(_, answer)| *answer);
        let answer = known.unwrap_or_else(|| self.named(code));
        self.ascii[index].answers.push((method, answer));
        let (answer, lookalike) = (self.is_true(answer), self.not_in_class(spot, Class::Ascii));
        let [on_its_line, on_own_line] = [self.number(spot, Line::Undecided).place, own_line].map(|place| {
            let within = |&(low, high): &(u8, u8)| {
                self.problem.within(place, Int::from(u32::from(low)), Int::from(u32::from(high)))
            };
            let tests: Vec<Cond> = ranges.iter().map(within).collect();
            self.problem.any(&tests)
        });
        for sides in [[lookalike, !answer, on_own_line], [lookalike, answer, !on_own_line]] {
            let agrees = self.problem.any(&sides);
            self.problem.assume(agrees);
        }
        let is_number = self.problem.all(&[is_on_its_line, !lookalike]);
        let ways = [self.problem.all(&[is_number, on_its_line]), self.problem.all(&[!is_number, answer])];
        let test = self.problem.any(&ways);
        if is_pure { test } else { self.unless(lookalike, test) }
    }

    pub(super) fn close_ascii(&mut self) {
        for Ascii { spot, is_on_its_line, answers, .. } in std::mem::take(&mut self.ascii) {
            let fits = match &mut self.number(spot, Line::Undecided).line {
                Line::Integer(integers) => *integers.ty.get_or_insert(IntegerType::BYTE) == IntegerType::BYTE,
                line => matches!(line, Line::Char),
            };
            // Strings and slices have an `is_ascii` too.
            if !fits
                && answers.iter().all(|(method, _)| *method == "is_ascii")
                && !matches!(self.spots[spot].ty.name(), "u8" | "char")
            {
                self.doubts.distrust(&Doubt::Class(spot, Class::Ascii));
            }
            self.problem.assume(if fits { is_on_its_line } else { !is_on_its_line });
            answers.into_iter().filter(|_| fits).for_each(|(_, answer)| self.spots[answer].name = None);
        }
    }
}
