//! Pattern synonyms, and the facts that their `complete(..)` sets promise.

use super::state::{Desugarer, Stage};
use crate::model::{Companion, SpotId, Step, SynonymUse};
use crate::syntax::{Form, Path, Pattern, split_patterns};
use crate::tokens::{Token, text};
use crate::types::{Case, Style, Synonym, Type, case};
use pmatch_checker::{Cond, Tree};
use std::rc::Rc;

impl<'t> Desugarer<'_, '_, 't> {
    /// Whether the synonym matches, and the spot whose fields are its arguments.
    pub(super) fn synonym(
        &mut self,
        spot: SpotId,
        path: &Path<'t>,
        synonym: &Rc<Synonym>,
        view: usize,
    ) -> (Cond, SpotId) {
        // An inner match calls it afresh, and nobody has promised that it gives the same answer.
        let step = Step::Synonym(view);
        let slot = (self.stage == Stage::Arms).then_some(view);
        self.tracks.epoch += u32::from(self.model.spots.find(spot, &step).is_none());
        let result = self.model.child(spot, step, Cond::TRUE, |_| Type::Tuple(synonym.arguments().into()));
        let used = self.model.spots[result].synonym.get_or_insert_with(|| SynonymUse {
            path: path.clone(),
            synonym: synonym.clone(),
            slot,
            companions: Vec::new(),
        });
        used.slot = used.slot.or(slot);
        let matches = self.model.is_true(result);
        for (index, ty) in synonym.arguments().iter().enumerate() {
            self.model.child(result, Step::Field(index.to_string()), matches, |_| ty.clone());
        }
        (matches, result)
    }

    pub(super) fn assume_complete_sets(&mut self) {
        for result in self.model.spots.ids() {
            let Some(used) = &self.model.spots[result].synonym else {
                continue;
            };
            let owner = used.synonym.clone();
            for set in self.model.known.complete_sets(&owner) {
                let mut companions = Vec::new();
                let mut ways = Vec::new();
                for member in
                    split_patterns(set.inside()).into_iter().map(|tokens| Pattern::parse(tokens, set))
                {
                    ways.push(
                        member.ok().map_or(Cond::TRUE, |member| {
                            self.member(&member, result, &owner, &mut companions)
                        }),
                    );
                }
                let is_covered = self.model.problem.any(&ways);
                self.model.problem.assume(is_covered);
                if let Some(used) =
                    self.model.spots[result].synonym.as_mut().filter(|used| used.companions.is_empty())
                {
                    used.companions = companions;
                }
            }
        }
    }

    fn member(
        &mut self,
        member: &Pattern<'t>,
        own: SpotId,
        owner: &Synonym,
        companions: &mut Vec<Companion>,
    ) -> Cond {
        let spot = self.model.spots.parent(own).map_or(own, |(spot, _)| spot);
        let name: Option<&Token> = match &member.form {
            Form::Constructor(constructor)
                if constructor.style != Style::Struct
                    && (constructor.style == Style::Tuple
                        || case(constructor.path.name()) == Case::Camel) =>
            {
                Some(constructor.path.last()).filter(|_| {
                    constructor.path.parent().is_none_or(|module| case(module.name()) == Case::Lower)
                })
            }
            Form::Binding(binding, None) => Some(binding.name),
            _ => None,
        };
        let is_variant = |name: &str| {
            let constructors = self.model.spots[spot].constructors.iter();
            matches!(name, "Some" | "None" | "Ok" | "Err")
                || constructors
                    .into_iter()
                    .any(|known| (0..known.list.len()).any(|index| known.name(index) == name))
        };
        let Some(name) = name.map(Token::name).filter(|name| !is_variant(name)) else {
            companions.push(Companion { text: text(member.tokens), is_synonym: false });
            // A constant's name may mean something else outside the synonym's own module.
            let is_constant = |part: &Pattern| {
                matches!(&part.form, Form::Constructor(path) if path.is_constant(None, self.model.known))
                    || matches!(part.form, Form::Opaque)
            };
            let mut uses =
                self.model.spots[spot].constants.iter().filter_map(|constant| constant.tokens.first());
            if member.contains(&is_constant)
                && !uses.all(|name| self.model.known.hints.is_within(&owner.home, name.span()))
            {
                return Cond::TRUE;
            }
            let depth = self.variables.scope.len();
            let bindings = self.assumptions.bindings.len();
            let content = self.model.content(spot);
            let tree: Tree = self.pattern(member, content);
            self.variables.scope.truncate(depth);
            self.assumptions.bindings.truncate(bindings);
            return self.model.problem.succeeds(&tree);
        };
        // The latest result is that of the innermost match.
        let mut results =
            [own].into_iter().chain(self.model.spots[spot].children.iter().rev().map(|(_, child)| *child));
        let arguments = |result: SpotId| {
            self.model.spots[result].synonym.as_ref().map(|used| used.path.generic_arguments())
        };
        // The promise holds for each choice of generic arguments, not across them.
        let is_same_instance = |result: SpotId| {
            arguments(own)
                .zip(arguments(result))
                .is_some_and(|(own, other)| own == other || own.is_empty() || other.is_empty())
        };
        match results.find(|&result| {
            self.model.spots[result].synonym.as_ref().is_some_and(|used| owner.means(name, &used.synonym))
                && is_same_instance(result)
        }) {
            Some(result) => self.model.is_true(result),
            None => {
                let arity = self
                    .model
                    .known
                    .synonym(name)
                    .filter(|_| member.tokens.len() == 1)
                    .map_or(0, |synonym| synonym.arguments().len());
                let arguments =
                    if arity == 0 { String::new() } else { format!("({})", vec!["_"; arity].join(", ")) };
                companions.push(Companion { text: text(member.tokens) + &arguments, is_synonym: true });
                Cond::TRUE
            }
        }
    }
}
