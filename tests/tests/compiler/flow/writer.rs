//! Writes one random program: tests of a place, things that may change it, and a match on it.

use super::vocabulary::*;
use fastrand::Rng;

/// The arm that a program can do without, if it is never taken. It has a line to itself.
pub const LAST_ARM: &str = "_ => hit(0),";

struct Writer {
    rng: Rng,
    kind: &'static Kind,
    holder: &'static Holder,
    /// Spellings of the variable. Inside `macro_rules!`, `$p` and `p` are two variables of one name.
    roots: &'static [&'static str],
    frames: Vec<Frame>,
    /// Templates still to nest, the innermost first.
    layers: Vec<(&'static str, Frame)>,
    arms: u8,
}

/// A module whose `main` runs the program on all inputs.
pub fn program(seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    let (kind, holder) = (&KINDS[rng.usize(..KINDS.len())], &HOLDERS[rng.usize(..HOLDERS.len())]);
    let roots: &[&str] = if rng.u8(..5) == 0 { &["$p", "$p", "$p", "$p", "$e", "p"] } else { &["p"] };
    let mut writer = Writer { rng, kind, holder, roots, frames: Vec::new(), layers: Vec::new(), arms: 0 };
    writer.plan();
    let function = writer.function();
    let values = kind.values.join(", ");
    format!("mod seed{seed} {{ use super::*;\n{function}\npub fn main() {{ explore([{values}], run) }} }}\n")
}

impl Writer {
    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())]
    }

    fn plan(&mut self) {
        let mut layers = vec![(self.pick(&TESTS), Frame::Plain)];
        for _ in 0..self.rng.usize(..4) {
            layers.push(match self.rng.u8(..5) {
                0 => (self.pick(&TESTS), Frame::Plain),
                1 | 2 => ("NOISE\nREST", Frame::Plain),
                _ => self.pick(&WRAPPERS),
            });
        }
        layers.retain(|(_, frame)| *frame != Frame::MoveClosure || self.holder.access != Access::Unique);
        // rustc warns of a label that hides another.
        let mut labels = 0;
        layers.retain(|(_, frame)| {
            labels += u8::from(*frame == Frame::Labelled);
            *frame != Frame::Labelled || labels == 1
        });
        self.rng.shuffle(&mut layers);
        self.layers = layers;
    }

    fn function(&mut self) -> String {
        let (root, first) = (self.roots[0], self.holder.new.replace("VALUE", "x"));
        let (ty, place) = (self.holder.ty, self.holder.place.replace("ROOT", root));
        let inputs = "x: TYPE, y: TYPE, c: bool, d: bool";
        let (parameter, argument, declaration) = match self.rng.u8(..3) {
            0 => (format!("mut {root}: {ty}"), first.as_str(), String::new()),
            1 => (String::new(), "", format!("let mut {root}: {ty} = {first};")),
            _ => (String::new(), "", format!("let mut {root} = {first};")),
        };
        let write = if self.holder.access == Access::Shared { "".into() } else { format!("{place} = y") };
        let namesake = if root == "p" { "" } else { "let mut p = NEW;" };
        let function = self.fill(&format!(
            "fn run({inputs}) {{ body(x, y, c, d, {argument}) }}\n\
             #[pmatch::check] fn body({inputs}, {parameter}) {{ {declaration} {namesake}\n\
             macro_rules! write {{ () => {{ {write} }} }} macro_rules! replace {{ () => {{ {root} = NEW }} }}\n\
             REST }}"
        ));
        if root == "p" {
            return function;
        }
        format!("macro_rules! define {{ ($p:ident, $e:expr) => {{\n{function}\n}} }} define!(p, p);")
    }

    /// Replaces each hole, from left to right.
    fn fill(&mut self, template: &str) -> String {
        let mut text = String::new();
        let mut rest = template;
        while let Some(start) = rest.find(|c: char| c.is_ascii_uppercase()) {
            let length = rest[start..].find(|c: char| !c.is_ascii_uppercase()).unwrap_or(rest.len() - start);
            text += &rest[..start];
            text += &self.expand(&rest[start..start + length]);
            rest = &rest[start + length..];
        }
        text + rest
    }

    fn expand(&mut self, hole: &str) -> String {
        let template = match hole {
            "TYPE" => self.kind.ty,
            "VALUE" if self.rng.bool() => "y",
            "VALUE" => self.pick(&self.kind.values),
            "NEW" => self.holder.new,
            // An expression fragment cannot be bound by a `let`.
            "ROOT" => return self.pick(self.roots).replace("$e", "$p"),
            "PLACE" => return self.holder.place.replace("ROOT", self.pick(self.roots)),
            "RECEIVER" if self.holder.place.starts_with('*') => "(PLACE)",
            "RECEIVER" => "PLACE",
            "EXCLUDED" => self.pick(self.kind.excluded),
            "LISTED" => self.pick(self.kind.rest),
            "TEST" if self.rng.bool() => self.pick(self.kind.tests),
            "TEST" => self.pick(&["matches!(PLACE, EXCLUDED)", "!matches!(PLACE, LISTED)"]),
            "NOISE" => self.noise(),
            "EXIT" => self.exit(),
            "REST" => return self.rest(),
            "LAST" => LAST_ARM,
            "HIT" => {
                self.arms += 1;
                return format!("hit({})", self.arms);
            }
            name => return name.into(),
        };
        self.fill(template)
    }

    fn noise(&mut self) -> &'static str {
        match self.rng.u8(..6) {
            0 => "",
            1..=3 => self.pick(&HARMLESS),
            4 if self.holder.access != Access::Shared => self.pick(&WRITES),
            _ => self.pick(&REPLACEMENTS),
        }
    }

    fn exit(&mut self) -> &'static str {
        let is_closure = |frame: &&Frame| matches!(frame, Frame::Closure | Frame::MoveClosure);
        let mut in_reach = self.frames.iter().rev().take_while(|frame| !is_closure(frame));
        let innermost = in_reach.find(|frame| **frame != Frame::Plain).copied();
        match (self.rng.u8(..5), innermost) {
            (0, _) => self.pick(&FALSE_EXITS),
            (1 | 2, Some(Frame::Labelled)) => self.pick(&["break 'outer;", "continue 'outer;", "break;"]),
            (1 | 2, Some(_)) => self.pick(&["break;", "continue;"]),
            _ => self.pick(&EXITS),
        }
    }

    fn rest(&mut self) -> String {
        let (template, frame) = self.layers.pop().unwrap_or_else(|| (self.pick(&MATCHES), Frame::Plain));
        // What follows `REST` in a wrapper may stand outside its loop, so only `REST` is told of the frame.
        let (before, after) = template.split_once("REST").unwrap_or((template, ""));
        let outer = std::mem::take(&mut self.frames);
        self.frames = if frame == Frame::Plain { outer.clone() } else { Vec::new() };
        let mut text = self.fill(before);
        if before != template {
            self.frames = [&outer[..], &[frame]].concat();
            text += &self.rest();
            self.frames.clear();
            text += &self.fill(after);
        }
        self.frames = outer;
        text
    }
}
