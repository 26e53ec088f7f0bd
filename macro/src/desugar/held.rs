//! The values in reach of the match, whose types may hold equations though nothing tests them.

use super::state::Desugarer;
use crate::flow::{Context, Heads, Step};

impl<'t> Desugarer<'_, '_, 't> {
    pub(super) fn meet_held(&mut self, context: &Context<'t>) {
        let told = context.steps.iter().filter_map(|step| match step {
            Step::Test(Heads::Arms(syntax), _) => Some((syntax.told_type?, None)),
            _ => None,
        });
        for (ty, example) in context.held.iter().map(|held| (held.ty, held.example)).chain(told) {
            let ty = self.written_type(ty);
            self.model.note_inhabited(&ty);
            if let Some(example) = example {
                self.model.hold(ty, example);
            }
        }
    }
}
