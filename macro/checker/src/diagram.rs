//! Reduced ordered binary decision diagrams (Bryant, 1986): boolean functions that are equal only if identical.
//!
//! The tables are made by hand, as a macro runs unoptimised and the standard hasher is slow there.

/// A boolean function of numbered variables. Lower numbers are nearer the root.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Bit(u32);

impl Bit {
    pub const FALSE: Bit = Bit(0);
    pub const TRUE: Bit = Bit(1);
}

/// The work allowed has been spent.
#[derive(Clone, Copy)]
pub(crate) struct TooLarge;

/// The steps that one piece of work may take, and all together. They bound the memory too.
const STEPS_EACH: u32 = 200_000;
const STEPS_IN_ALL: u32 = 4_000_000;

#[derive(Clone, Copy)]
struct Node {
    variable: u32,
    low: u32,
    high: u32,
}

#[derive(Default)]
pub(crate) struct Diagrams {
    nodes: Vec<Node>,
    /// Open addressing, with 0 for a free slot.
    unique: Vec<u32>,
    /// The latest choice with each hash: its three operands, then its result.
    choices: Vec<[u32; 4]>,
    steps: u32,
    deadline: u32,
}

fn hash(first: u32, second: u32, third: u32) -> usize {
    let mixed = (first as u64 * 0x4F1B_BCDD) ^ (second as u64 * 0x2545_F491) ^ (third as u64 * 0x6C8E_9CF5);
    ((((mixed ^ (mixed >> 32)) & 0xFFFF_FFFF) * 0x9E37_79B1) >> 24) as usize
}

impl Diagrams {
    /// Starts a piece of work.
    pub fn begin(&mut self) {
        self.deadline = (self.steps + STEPS_EACH).min(STEPS_IN_ALL);
        if self.nodes.is_empty() {
            self.nodes = vec![Node { variable: u32::MAX, low: 0, high: 0 }; 2];
            self.resize(1 << 11);
        }
    }

    pub fn is_spent(&self) -> bool {
        self.steps >= STEPS_IN_ALL
    }

    pub fn variable(&mut self, variable: u32) -> Bit {
        Bit(self.node(variable, 0, 1))
    }

    pub fn not(&mut self, bit: Bit) -> Result<Bit, TooLarge> {
        self.choose(bit, Bit::FALSE, Bit::TRUE)
    }

    pub fn and(&mut self, left: Bit, right: Bit) -> Result<Bit, TooLarge> {
        self.choose(left, right, Bit::FALSE)
    }

    pub fn or(&mut self, left: Bit, right: Bit) -> Result<Bit, TooLarge> {
        self.choose(left, Bit::TRUE, right)
    }

    pub fn xor(&mut self, left: Bit, right: Bit) -> Result<Bit, TooLarge> {
        let flipped = self.not(right)?;
        self.choose(left, flipped, right)
    }

    /// `if test { then } else { otherwise }`.
    pub fn choose(&mut self, test: Bit, then: Bit, otherwise: Bit) -> Result<Bit, TooLarge> {
        self.choice(test.0, then.0, otherwise.0).map(Bit)
    }

    fn choice(&mut self, test: u32, then: u32, otherwise: u32) -> Result<u32, TooLarge> {
        if test == 1 || then == otherwise {
            return Ok(then);
        } else if test == 0 {
            return Ok(otherwise);
        } else if otherwise == 0 && (then == 1 || then == test) {
            return Ok(test);
        }
        let key = hash(test, then, otherwise);
        let known = self.choices[key & (self.choices.len() - 1)];
        if known[0] == test && known[1] == then && known[2] == otherwise {
            return Ok(known[3]);
        } else if self.steps >= self.deadline {
            return Err(TooLarge);
        }
        self.steps += 1;
        let (first, second, third) =
            (self.nodes[test as usize], self.nodes[then as usize], self.nodes[otherwise as usize]);
        let top = if first.variable < second.variable { first.variable } else { second.variable };
        let top = if third.variable < top { third.variable } else { top };
        let first = if first.variable == top { (first.low, first.high) } else { (test, test) };
        let second = if second.variable == top { (second.low, second.high) } else { (then, then) };
        let third = if third.variable == top { (third.low, third.high) } else { (otherwise, otherwise) };
        let low = self.choice(first.0, second.0, third.0)?;
        let high = self.choice(first.1, second.1, third.1)?;
        let result = self.node(top, low, high);
        let slot = key & (self.choices.len() - 1);
        self.choices[slot] = [test, then, otherwise, result];
        Ok(result)
    }

    fn node(&mut self, variable: u32, low: u32, high: u32) -> u32 {
        if low == high {
            return low;
        }
        if 2 * self.nodes.len() > self.unique.len() {
            self.resize(4 * self.unique.len());
        }
        let node = Node { variable, low, high };
        let slot = self.slot(node);
        if self.unique[slot] == 0 {
            self.unique[slot] = self.nodes.len() as u32;
            self.nodes.push(node);
        }
        self.unique[slot]
    }

    /// Where the node is, or belongs.
    fn slot(&self, node: Node) -> usize {
        let mask = self.unique.len() - 1;
        let mut slot = hash(node.variable, node.low, node.high) & mask;
        while self.unique[slot] != 0 {
            let other = self.nodes[self.unique[slot] as usize];
            if other.variable == node.variable && other.low == node.low && other.high == node.high {
                break;
            }
            slot = (slot + 1) & mask;
        }
        slot
    }

    fn resize(&mut self, slots: usize) {
        (self.unique, self.choices) = (vec![0; slots], vec![[0; 4]; slots]);
        for index in 2..self.nodes.len() {
            let slot = self.slot(self.nodes[index]);
            self.unique[slot] = index as u32;
        }
    }
}
