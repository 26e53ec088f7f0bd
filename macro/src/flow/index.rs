//! Where in the trail each name and each kind of entry is. Every list of positions is in order.

use std::collections::HashMap;

#[derive(Clone, Copy)]
pub enum List<'t> {
    /// The entries that declare the name.
    Binding(&'t str),
    /// The facts that read it.
    Facts(&'t str),
    /// What may have changed it.
    Touching(&'t str),
    /// The same, if it is only passed on or inspected.
    Using(&'t str),
    Tests,
    Items,
    /// What bears on every variable.
    General,
}

#[derive(Default)]
pub struct Index<'t> {
    by_name: HashMap<&'t str, [Vec<usize>; 4]>,
    pub tests: Vec<usize>,
    pub items: Vec<usize>,
    pub general: Vec<usize>,
    /// Each addition, so that it can be taken back.
    log: Vec<(List<'t>, usize)>,
}

impl<'t> Index<'t> {
    pub fn binding(&self, name: &str) -> &[usize] {
        self.by_name.get(name).map_or(&[], |lists| &lists[0])
    }

    pub fn facts_on(&self, name: &str) -> &[usize] {
        self.by_name.get(name).map_or(&[], |lists| &lists[1])
    }

    pub fn touching(&self, name: &str) -> &[usize] {
        self.by_name.get(name).map_or(&[], |lists| &lists[2])
    }

    pub fn using(&self, name: &str) -> &[usize] {
        self.by_name.get(name).map_or(&[], |lists| &lists[3])
    }

    fn list(&mut self, list: List<'t>) -> &mut Vec<usize> {
        match list {
            List::Binding(name) => &mut self.by_name.entry(name).or_default()[0],
            List::Facts(name) => &mut self.by_name.entry(name).or_default()[1],
            List::Touching(name) => &mut self.by_name.entry(name).or_default()[2],
            List::Using(name) => &mut self.by_name.entry(name).or_default()[3],
            List::Tests => &mut self.tests,
            List::Items => &mut self.items,
            List::General => &mut self.general,
        }
    }

    pub fn add(&mut self, list: List<'t>, position: usize) {
        let positions = self.list(list);
        if positions.last() != Some(&position) {
            positions.push(position);
            self.log.push((list, position));
        }
    }

    /// Forgets the entries from `position` on.
    pub fn rewind(&mut self, position: usize) {
        while let Some((list, _)) = self.log.pop_if(|(_, added)| *added >= position) {
            self.list(list).pop();
        }
    }
}
