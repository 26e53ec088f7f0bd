//! The values in reach of the match, whose types may hold equations though nothing tests them.

use super::state::Desugarer;
use crate::flow::Held;

impl<'t> Desugarer<'_, '_, 't> {
    pub(super) fn meet_held(&mut self, all: &[Held<'t>]) {
        for held in all {
            let ty = self.written_type(held.ty);
            match held.example {
                Some(example) => self.model.hold(ty, example),
                None => self.model.leave_unset(&ty),
            }
        }
    }
}
