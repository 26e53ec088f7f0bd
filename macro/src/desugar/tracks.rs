//! The life of one value in one variable: where it is read, and what code runs in between.

use super::assumptions::{Holder, Link, Pending, Stretch};
use crate::flow::Place;
use crate::model::SpotId;
use crate::syntax::{Expr, ExprForm};
use crate::tokens::Token;
use std::collections::HashMap;

/// A place in a variable, as it is written.
#[derive(Clone)]
pub(super) struct Read<'t> {
    pub place: Place<'t>,
    tokens: &'t [Token],
    owners: Vec<&'t [Token]>,
}

impl<'t> Read<'t> {
    pub fn whole(name: &'t Token) -> Read<'t> {
        Read { place: Place::whole(name), tokens: std::slice::from_ref(name), owners: Vec::new() }
    }

    pub fn of(expr: &Expr<'t>) -> Option<Read<'t>> {
        match &expr.form {
            ExprForm::Path(path) if path.is_bare() => Some(Read::whole(path.last())),
            ExprForm::Star(inner) | ExprForm::Borrow(inner) => Read::of(inner),
            ExprForm::Field(owner, key) => {
                let mut read = Read::of(owner)?;
                read.place.fields.push(key.clone());
                read.owners.push(std::mem::replace(&mut read.tokens, expr.bare_tokens()));
                Some(read)
            }
            _ => None,
        }
    }
}

/// Something that happens between two reads.
pub(super) enum Happening<'t> {
    Code(Code<'t>),
    Closure {
        step: usize,
    },
    /// A block with items has begun.
    Items {
        has_macros: bool,
    },
}

pub(super) struct Code<'t> {
    /// Absent if nothing can be put around the code.
    pub stretch: Option<Stretch<'t>>,
    pub step: usize,
    /// The variables that it names, and those that they may be borrowed from, by their tracks.
    pub reaches: Vec<usize>,
    pub has_macros: bool,
    /// The variables whose names mean others there.
    pub hidden: Vec<usize>,
}

pub(super) struct Track<'t> {
    /// The step and the position among the happenings of the last read, or of the binding if that gave a known value.
    pub last: Option<(usize, usize)>,
    /// Each different place that has been read, with the numbers of its first and last read.
    reads: Vec<(Read<'t>, usize, usize)>,
    /// For each read, its step and its index in `reads`.
    log: Vec<(usize, usize)>,
    /// Each with the number of the read that comes after it.
    crossings: Vec<(Stretch<'t>, usize)>,
    pub pending: Vec<Pending<'t>>,
    /// The bindings that have been made from it, each with its step.
    pub bindings: Vec<(usize, &'t Token)>,
    pub holder: Holder,
    pub is_fixed: bool,
    /// Whether something rests on its value with no link to confirm that.
    pub is_unwatched: bool,
}

#[derive(Default)]
pub(super) struct Tracks<'t> {
    pub all: Vec<Track<'t>>,
    pub happenings: Vec<Happening<'t>>,
    pub step: usize,
    /// Those of the current step, if that is an outer one.
    pub pieces: Option<Vec<&'t [Token]>>,
    /// The piece that the code at hand is in.
    pub piece: Option<&'t [Token]>,
    /// How often any code has run that could change something behind a shared reference.
    pub epoch: u32,
    compared: HashMap<SpotId, u32>,
}

impl<'t> Tracks<'t> {
    pub fn start(&mut self) -> usize {
        let (reads, log, crossings, pending, bindings) = Default::default();
        self.all.push(Track {
            last: None,
            reads,
            log,
            crossings,
            pending,
            bindings,
            holder: Holder::Unknown,
            is_fixed: false,
            is_unwatched: false,
        });
        self.all.len() - 1
    }

    /// Gives the piece to go back to afterwards. Only the outermost counts.
    pub fn enter_piece(&mut self, code: &'t [Token]) -> Option<&'t [Token]> {
        let outer = self.piece;
        self.piece = outer.or(Some(code));
        outer
    }

    /// The stretch of the piece that has this code.
    pub fn stretch_of(&self, code: &'t [Token]) -> Option<Stretch<'t>> {
        let code = self.piece.unwrap_or(code);
        let Some(pieces) = &self.pieces else { return Some(Stretch::Own(code)) };
        Some(Stretch::Piece {
            step: self.step,
            index: pieces.iter().position(|piece| std::ptr::eq(*piece, code))?,
        })
    }

    /// Whether code has run since the spot was last compared.
    pub fn note_comparison(&mut self, spot: SpotId) -> bool {
        self.compared.insert(spot, self.epoch).is_some_and(|last| last != self.epoch)
    }

    /// All that could have changed the variable since its last read, unless some of that cannot be watched.
    pub fn stretches_since_last_read(&self, track: usize) -> Option<Vec<Stretch<'t>>> {
        let Some((first, position)) = self.all[track].last else { return Some(Vec::new()) };
        let (mut stretches, mut from) = (Vec::new(), first);
        for happening in &self.happenings[position..] {
            match happening {
                // A gap spans the steps between.
                Happening::Code(code) if code.step != first && code.step != self.step => {}
                Happening::Code(code) if code.has_macros || code.reaches.contains(&track) => {
                    stretches.push(code.stretch.filter(|_| !code.hidden.contains(&track))?);
                }
                &Happening::Closure { step } => {
                    stretches.extend([Stretch::Gap { from, to: step }, Stretch::Body { step }]);
                    from = step;
                }
                Happening::Code(_) | Happening::Items { .. } => {}
            }
        }
        stretches.extend((from != self.step).then_some(Stretch::Gap { from, to: self.step }));
        Some(stretches)
    }

    pub fn record(&mut self, track: usize, read: Read<'t>, stretches: Vec<Stretch<'t>>) {
        let track = &mut self.all[track];
        let number = track.log.len() + 1;
        track.last = Some((self.step, self.happenings.len()));
        track.crossings.extend(stretches.into_iter().map(|stretch| (stretch, number)));
        let is_same =
            |known: &Read| known.place.fields == read.place.fields && known.tokens.len() == read.tokens.len();
        let index = track.reads.iter().position(|(known, ..)| is_same(known));
        track.log.push((self.step, index.unwrap_or(track.reads.len())));
        match index {
            Some(index) => track.reads[index].2 = number,
            None => track.reads.push((read, number, number)),
        }
    }

    /// For each stretch, the parts that are read both before and after it.
    pub fn links(&self) -> Vec<Link<'t>> {
        let mut links = Vec::new();
        for track in &self.all {
            for &(stretch, next) in &track.crossings {
                let mut shared: Vec<&Read> = Vec::new();
                for (before, ..) in track.reads.iter().filter(|(_, first, _)| *first < next) {
                    for (after, ..) in track
                        .reads
                        .iter()
                        .filter(|(after, _, last)| *last >= next && after.place.overlaps(&before.place))
                    {
                        let part = if after.place.fields.len() >= before.place.fields.len() {
                            after
                        } else {
                            before
                        };
                        shared.extend(shared.iter().all(|known| !std::ptr::eq(*known, part)).then_some(part));
                    }
                }
                let is_bound_to = |read: &Read, step: usize| {
                    let has_read = |&(at, index): &(usize, usize)| {
                        at == step && track.reads[index].0.place.overlaps(&read.place)
                    };
                    matches!(stretch, Stretch::Gap { from, .. } if step == from || (step < from && track.log.iter().any(has_read)))
                };
                links.extend(shared.into_iter().map(|read| {
                    Link {
                        root: read.place.root,
                        place: read.tokens,
                        owners: read.owners.clone(),
                        stretch,
                        bindings: track
                            .bindings
                            .iter()
                            .filter(|(step, _)| is_bound_to(read, *step))
                            .map(|(_, name)| *name)
                            .collect(),
                        holder: track.holder,
                        is_fixed: track.is_fixed,
                    }
                }));
            }
        }
        links
    }
}

impl Track<'_> {
    /// For a variable that was bound to nothing known. Its first read needs no link.
    pub fn clear(&mut self, is_part_of_another: bool) {
        self.last = None;
        if !is_part_of_another {
            (self.reads, self.log) = (Vec::new(), Vec::new());
        }
    }

    /// Whether some part of the place has been read.
    pub fn has_read(&self, place: &Place) -> bool {
        self.reads.iter().any(|(read, ..)| read.place.overlaps(place))
    }
}
