//! The fact base: the values still possible for each variable, with a trail to undo and explain them.

use crate::literal::Literal;
pub(super) const NONE: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub(super) struct Variable {
    /// Where this variable's values start in tables that have a slot for each value.
    pub first_slot: u32,
    pub size: u32,
    /// The least and greatest values still possible.
    pub low: u32,
    pub high: u32,
    latest_fact: u32,
}

#[derive(Clone, Copy)]
pub(super) struct Fact {
    pub literal: Literal,
    pub level: u32,
    /// The clause that implied it, or `NONE` for a guess.
    pub reason: u32,
    before: Variable,
}

pub(super) struct Facts {
    pub variables: Vec<Variable>,
    /// Every fact above level 0. Those of level 0 are never undone or blamed, so they need no record.
    pub trail: Vec<Fact>,
    /// For each value between a variable's bounds, the level at which it was ruled out.
    holes: Vec<u32>,
}

impl Facts {
    pub fn with_capacity(variables: usize, values: usize) -> Facts {
        Facts {
            variables: Vec::with_capacity(variables),
            trail: Vec::with_capacity(variables),
            holes: Vec::with_capacity(values),
        }
    }

    pub fn add_variable(&mut self, size: u32) {
        let first_slot = self.holes.len() as u32;
        self.holes.resize((first_slot + size) as usize, NONE);
        self.variables.push(Variable { first_slot, size, low: 0, high: size - 1, latest_fact: NONE });
    }

    pub fn allows(&self, variable: u32, value: u32) -> bool {
        let variable = &self.variables[variable as usize];
        variable.low <= value
            && value <= variable.high
            && self.holes[(variable.first_slot + value) as usize] == NONE
    }

    /// Whether some value that is still possible satisfies `literal`.
    pub fn permits(&self, literal: Literal) -> bool {
        let variable = &self.variables[literal.variable as usize];
        if !literal.inside {
            return variable.low < literal.low || literal.high < variable.high;
        }
        let mut value = if literal.low > variable.low { literal.low } else { variable.low };
        while value <= literal.high && value <= variable.high {
            if self.holes[(variable.first_slot + value) as usize] == NONE {
                return true;
            }
            value += 1;
        }
        false
    }

    /// Adds a literal that the facts permit.
    pub fn add(&mut self, literal: Literal, level: u32, reason: u32) {
        let variable = &mut self.variables[literal.variable as usize];
        if level > 0 {
            self.trail.push(Fact { literal, level, reason, before: *variable });
            variable.latest_fact = self.trail.len() as u32 - 1;
        }
        let holes = &mut self.holes[variable.first_slot as usize..];
        if literal.inside {
            variable.low = variable.low.max(literal.low);
            variable.high = variable.high.min(literal.high);
        } else if literal.low <= variable.low {
            variable.low = variable.low.max(literal.high + 1);
        } else if literal.high >= variable.high {
            variable.high = variable.high.min(literal.low - 1);
        } else {
            for hole in &mut holes[literal.low as usize..=literal.high as usize] {
                *hole = level.min(*hole);
            }
        }
        while holes[variable.low as usize] != NONE {
            variable.low += 1;
        }
        while holes[variable.high as usize] != NONE {
            variable.high -= 1;
        }
    }

    /// Forgets every fact above `level`.
    pub fn undo_to(&mut self, level: u32) {
        while let Some(&Fact { literal, level: fact_level, before, .. }) = self.trail.last() {
            if fact_level <= level {
                break;
            }
            self.trail.pop();
            self.variables[literal.variable as usize] = before;
            if !literal.inside && before.low < literal.low && literal.high < before.high {
                for slot in before.first_slot + literal.low..=before.first_slot + literal.high {
                    if self.holes[slot as usize] == fact_level {
                        self.holes[slot as usize] = NONE;
                    }
                }
            }
        }
    }

    /// Appends facts before `end` that, with those of level 0, rule out `literal`.
    pub fn explain(&self, literal: Literal, end: u32, causes: &mut Vec<u32>) {
        let start = causes.len();
        let mut sole_cause = NONE;
        let mut index = self.variables[literal.variable as usize].latest_fact;
        while index != NONE {
            let fact = &self.trail[index as usize];
            if index < end {
                causes.push(index);
                if fact.literal.excludes_all_of(literal) {
                    sole_cause = index;
                }
            }
            index = fact.before.latest_fact;
        }
        if sole_cause != NONE {
            causes.truncate(start);
            causes.push(sole_cause);
        }
    }
}
