//! Tests on a spot's number.

use super::class::Class;
use super::doubts::{Doubt, Trust};
use super::line::{GREATEST, Integers, LEAST, LONGEST, Line, MAGNITUDES, Number, nan_key};
use super::spots::{SpotId, Step};
use super::state::Model;
use crate::syntax::Range;
use crate::types::{Length, Type, Value};
use pmatch_checker::{Cond, Domain, Int, Place, SliceShape};

impl Model<'_, '_> {
    /// The spot's number, which takes `line` if its type and earlier tests have not decided.
    pub fn number(&mut self, spot: SpotId, line: Line) -> &mut Number {
        let (presence, typed) = (
            self.spots[spot].presence,
            self.spots[spot].number.is_none().then(|| Line::of_type(&self.spots[spot].ty)).flatten(),
        );
        let number = self.spots[spot].number.get_or_insert_with(|| Number {
            place: self.problem.place(Domain::Number(Int::ZERO, Int::ZERO), presence),
            line: typed.unwrap_or(Line::Undecided),
        });
        if let Line::Undecided = number.line {
            number.line = line;
        }
        number
    }

    pub fn in_range(&mut self, spot: SpotId, range: &Range) -> Option<Cond> {
        let is_nan = |bound: &Option<Value>| matches!(bound, Some(Value::Float(value, ..)) if value.is_nan());
        let line = match range.low.as_ref().or(range.high.as_ref())? {
            Value::Integer(..) => Line::integer(None),
            Value::Char(_) => Line::Char,
            Value::Float(_, _, ty) => Line::Float(*ty, Vec::new()),
            _ => return None,
        };
        let number = self.number(spot, line);
        if is_nan(&range.low) || is_nan(&range.high) {
            return Some(Cond::FALSE);
        }
        let (least, greatest) = number.line.ends();
        let low = range.low.as_ref().map_or(Some(least), |low| number.line.number_of(low))?;
        let high = match &range.high {
            Some(high) => number.line.number_of(high)? - Int::from(u32::from(!range.inclusive)),
            None => greatest,
        };
        if let Line::Integer(integers) = &mut number.line {
            integers.is_tested = true;
        }
        let place = number.place;
        let test = self.problem.within(place, low, high);
        if let Some(length) = self.spots[spot].equals {
            let place = self.number(length.spot, Line::Length).place;
            let same = self.problem.within(place, low, high);
            for sides in [[length.doubted, !test, same], [length.doubted, test, !same]] {
                let agrees = self.problem.any(&sides);
                self.problem.assume(agrees);
            }
        }
        Some(test)
    }

    pub fn is_nan(&mut self, spot: SpotId) -> Option<Cond> {
        let &mut Number { place, line: Line::Float(ty, _) } =
            self.number(spot, Line::Float(None, Vec::new()))
        else {
            return None;
        };
        Some(self.problem.within(place, nan_key(ty), nan_key(ty)))
    }

    pub fn length(&mut self, spot: SpotId) -> SpotId {
        let length = self.child(spot, Step::Length, Cond::TRUE, |_| Type::Unknown);
        self.number(length, Line::Length);
        length
    }

    pub fn length_within(&mut self, spot: SpotId, least: u32, greatest: Option<u32>) -> Cond {
        let length = self.length(spot);
        let place = self.number(length, Line::Length).place;
        self.problem.within(place, Int::from(least), greatest.map_or(LONGEST, Int::from))
    }

    pub(super) fn integers_mut(&mut self, spot: SpotId) -> Option<&mut Integers> {
        match &mut self.spots[spot].number.as_mut()?.line {
            Line::Integer(integers) => Some(integers),
            _ => None,
        }
    }

    pub(super) fn close_numbers(&mut self) {
        let has_words = self.has_words();
        if has_words {
            self.tie_derived_booleans();
            self.settle_integers();
            self.define_words();
        }
        for spot in self.spots.ids() {
            self.tie_to_source(spot, has_words);
            self.tie_strings_to_length(spot);
        }
        for spot in self.spots.ids() {
            let Some(Number { place, line }) = &self.spots[spot].number else { continue };
            let (place, line, (least, greatest)) = (*place, line.clone(), line.ends());
            self.problem.set_domain(
                place,
                Domain::Number(least, if let Line::Float(ty, _) = line { nan_key(ty) } else { greatest }),
            );
            match line {
                Line::Integer(_) => self.doubt_widths(spot, place),
                Line::Char => {
                    let is_surrogate = self.problem.within(place, Int::from(0xD800), Int::from(0xDFFF));
                    self.problem.assume(!is_surrogate);
                }
                _ => {}
            }
        }
    }

    fn tie_strings_to_length(&mut self, spot: SpotId) {
        let Some(strings) =
            self.spots[spot].strings.as_ref().filter(|_| self.spots.find(spot, &Step::Length).is_some())
        else {
            return;
        };
        let mut texts: Vec<String> = strings.indices.keys().cloned().collect();
        texts.sort();
        for text in texts {
            let (is_it, has_its_length) = (
                self.is_string(spot, &text),
                self.length_within(spot, text.len() as u32, Some(text.len() as u32)),
            );
            self.problem.imply(is_it, has_its_length);
            if text.is_empty() {
                self.problem.imply(has_its_length, is_it);
            }
        }
    }

    fn doubt_widths(&mut self, spot: SpotId, place: Place) {
        let source = self.source_of(spot).0;
        let Some(integers) = self.integers_mut(source).copied() else { return };
        if let Some(ty) = self.fixed_type(source) {
            let is_within = self.problem.within(place, ty.min(), ty.max());
            self.problem.assume(is_within);
        } else if self.derived.all.get(&spot).is_some_and(|it| !it.converts()) && !integers.is_tested {
            return;
        }
        let (least, greatest) = integers.certain();
        let is_known = integers.ty.is_some_and(|ty| (ty.min(), ty.max()) == (least, greatest));
        if integers.ty.is_some() && !is_known {
            // A literal has wrapped around, as `1 << 31` does in an `i32`.
            self.doubts.distrust(&Doubt::Class(source, Class::Integer));
        }
        if self.fixed_type(source).is_some() {
            return;
        }
        let trust = if is_known { Trust::ForWarnings } else { Trust::Never };
        let levels =
            if integers.has_dependants && !is_known && spot == source { MAGNITUDES.len() } else { 1 };
        let above =
            MAGNITUDES.into_iter().filter(|&bits| bits < 128 && Int::ONE << bits > greatest).take(levels);
        let mut doubted: Vec<(Class, Int, Int)> =
            above.map(|bits| (Class::AtMost(bits), Int::ONE << bits, GREATEST)).collect();
        if least == Int::ZERO {
            doubted.push((Class::Unsigned, LEAST, -Int::ONE));
        } else if let Some(bits) = [7, 15, 31, 63].into_iter().find(|&bits| -(Int::ONE << bits) == least) {
            doubted.push((Class::AtLeast(bits), LEAST, least - Int::ONE));
        }
        for (class, low, high) in doubted {
            let is_beyond = self.problem.within(place, low, high);
            self.doubt_values(is_beyond, Doubt::Class(spot, class), trust);
        }
    }

    /// Slice patterns that all allow one length may be on an array, which has no other.
    pub(super) fn doubt_lengths(&mut self, spot: SpotId, shapes: &[SliceShape], is_plain: bool) {
        let least = shapes.iter().map(|shape| shape.prefix + shape.suffix.unwrap_or(0)).max().unwrap_or(0);
        let mut fixed = shapes.iter().filter(|shape| shape.suffix.is_none()).peekable();
        let (possible, trust) = match self.spots[spot].ty.peeled() {
            Type::Sequence(_, Length::Any) => return,
            &Type::Sequence(_, Length::Fixed(length)) => {
                (self.length_within(spot, length, Some(length)), Trust::ForWarnings)
            }
            _ if fixed.clone().any(|shape| shape.prefix != least) => return,
            // Nobody extends a match on `[T; 0]`.
            _ if least == 0 && !is_plain => return,
            _ if fixed.peek().is_some() => (self.length_within(spot, least, Some(least)), Trust::Never),
            _ => {
                self.may_alias |= shapes.iter().any(|shape| shape.prefix > 0)
                    && shapes.iter().any(|shape| shape.suffix > Some(0));
                (self.length_within(spot, least, None), Trust::Never)
            }
        };
        self.doubt_values(!possible, Doubt::Length(spot), trust);
    }
}
