//! What can be said of the spots only once every test on them is known.

use super::state::Model;
use crate::syntax::Match;
use pmatch_checker::Tree;

impl Model<'_, '_> {
    /// `is_plain` says that the match has nothing in it that rustc does not understand.
    pub fn close(&mut self, syntax: &Match, arms: &mut Vec<Tree>, is_plain: bool) {
        if syntax.arms.is_empty() {
            self.open_bare_scrutinee(arms);
        }
        self.open_slices();
        self.open_towards_equations();
        self.close_constructors(is_plain);
        self.doubt_empty_types(syntax.braces());
        self.equate_types();
        self.note_unseen_indices();
        self.join_order_and_numbers();
        self.close_ascii();
        self.close_numbers();
        self.assume_harmless_values();
        let order = self.spots.places_in_order(self.scrutinee);
        self.problem.order_witnesses_by(order);
    }
}
