//! The ways through an arm whose guard can tell its alternatives apart.
//!
//! In `(x, _) | (_, x) if x > 5` the guard speaks of a different spot after each alternative. Such an arm is
//! desugared once for each way through it. Other or-patterns stay a tree.

use crate::syntax::Pattern;

#[derive(Default)]
pub struct Forks {
    /// The variables that the arm's guards and views mention.
    mentioned: Vec<String>,
    /// For each fork met so far, the way taken and how many there are.
    ways: Vec<(usize, usize)>,
    next: usize,
}

impl Forks {
    pub fn new(mentioned: Vec<String>) -> Forks {
        Forks { mentioned, ..Forks::default() }
    }

    /// The way to take at a pattern with `count` of them, if later code can tell them apart.
    pub fn choose(&mut self, pattern: &Pattern, count: usize) -> Option<usize> {
        if count < 2
            || self.mentioned.is_empty()
            || !pattern
                .bindings()
                .iter()
                .any(|binding| self.mentioned.iter().any(|name| name == binding.name.name()))
        {
            return None;
        }
        if self.next == self.ways.len() {
            self.ways.push((0, count));
        }
        self.next += 1;
        Some(self.ways[self.next - 1].0)
    }

    pub fn is_idle(&self) -> bool {
        self.ways.is_empty()
    }

    /// Moves to the next way through, if there is one.
    pub fn advance(&mut self) -> bool {
        self.next = 0;
        while let Some((way, count)) = self.ways.pop() {
            if way + 1 < count {
                self.ways.push((way + 1, count));
                return true;
            }
        }
        false
    }
}
