//! Generated integer expressions, against the values that Rust itself gives them on all 8- and 16-bit inputs.

use crate::rustc::Project;
use crate::seeds::seeds;
use fastrand::Rng;
use std::fmt::Write;

/// A name, with the least and greatest value.
type Integer = (&'static str, i64, i64);

const TYPES: [Integer; 4] = [("u8", 0, 255), ("i8", -128, 127), ("u16", 0, 65535), ("i16", -32768, 32767)];
/// An expression whose values lie in more ranges than this is left out.
const RANGE_LIMIT: usize = 40;

struct Writer {
    rng: Rng,
    input: Integer,
    lets: Vec<String>,
}

impl Writer {
    fn literal(&mut self, (_, least, greatest): Integer) -> i64 {
        let bound = self.rng.choice([3, 15, 100, greatest]).unwrap_or(greatest);
        let lowest = if self.rng.u8(..4) == 0 { least.max(-bound) } else { 0 };
        self.rng.i64(lowest..=bound)
    }

    fn expression(&mut self, ty: Integer, depth: u32) -> String {
        let Some(below) = depth.checked_sub(1) else {
            return if ty == self.input { "x".to_owned() } else { format!("(x as {})", ty.0) };
        };
        let (bits, constant) = (if ty.2 > 255 { 16 } else { 8 }, self.literal(ty));
        let (count, divisor, inner) =
            (self.rng.u32(..bits), self.rng.i64(1..=12), self.expression(ty, below));
        let text = match self.rng.u8(..17) {
            0 | 1 => format!("({inner} & {constant})"),
            2 => format!("({inner} {} {constant})", ["|", "^", "+", "-"][self.rng.usize(..4)]),
            3 => format!("({inner} {} !{})", ["&", "|", "^"][self.rng.usize(..3)], constant.clamp(0, 127)),
            4 => format!("(!{inner})"),
            5 => format!("({inner} << {count})"),
            6 | 7 => format!("({inner} >> {count})"),
            8 => format!("({inner} {} {divisor})", ["%", "/"][self.rng.usize(..2)]),
            9 => format!("{inner}.rem_euclid({divisor})"),
            10 => format!("{inner}.{}({constant})", ["min", "max"][self.rng.usize(..2)]),
            11 => format!("{inner}.clamp({}, {})", constant.min(divisor), constant.max(divisor)),
            12 if ty.1 < 0 => format!("{inner}.signum()"),
            13 | 14 => format!(
                "({inner} {} ({} & {divisor}))",
                ["&", "|", "^"][self.rng.usize(..3)],
                self.expression(ty, below / 2)
            ),
            _ => {
                let source = TYPES[self.rng.usize(..TYPES.len())];
                let is_lossless = ty.1 <= source.1 && source.2 <= ty.2;
                let source = self.expression(source, below);
                if is_lossless && self.rng.bool() {
                    format!("{}::from({source})", ty.0)
                } else {
                    format!("({source} as {})", ty.0)
                }
            }
        };
        let name = format!("v{}", self.lets.len());
        match self.rng.u8(..8) {
            0 => self.lets.push(format!("let {name} = {text};")),
            1 => self.lets.push(format!("let {name} = {text}; let {name} = {name} | 0;")),
            2 => self.lets.push(format!("let (_, {name}) = {{ let inner = {text}; (x & 1, inner | 0) }};")),
            _ => return text,
        }
        name
    }
}

struct Function {
    input: Integer,
    output: Integer,
    /// The statements before the match.
    start: String,
    scrutinee: String,
}

impl Function {
    fn random(seed: u64) -> Function {
        let mut rng = Rng::with_seed(seed);
        let [input, output] = [(); 2].map(|()| TYPES[rng.usize(..TYPES.len())]);
        let (depth, has_a_test) = (rng.u32(1..=4), rng.bool());
        let mut writer = Writer { rng, input, lets: Vec::new() };
        if has_a_test {
            let (tested, bound) = (writer.expression(input, 1), writer.literal(input));
            let comparison = ["<", ">", "==", "!="][writer.rng.usize(..4)];
            writer.lets.push(format!("if {tested} {comparison} {bound} {{ return None }}"));
        }
        let scrutinee = writer.expression(output, depth);
        Function { input, output, start: writer.lets.join(" "), scrutinee }
    }

    fn checked(&self, name: &str, arms: &[(i64, i64)]) -> String {
        let arms: String = arms.iter().map(|(low, high)| format!("{low}..={high} => None, ")).collect();
        let (input, start, scrutinee) = (self.input.0, &self.start, &self.scrutinee);
        format!(
            "#[pmatch::check] fn {name}(x: {input}) -> Option<u8> {{ {start} match {scrutinee} {{ {arms}}} }}\n"
        )
    }
}

const ALLOW: &str =
    "#![allow(unused_parens, unused_variables, unused_comparisons, non_contiguous_range_endpoints)] ";

/// For each function, the ranges of the values that reach its match.
fn attained(project: &Project, functions: &[Function]) -> Vec<Vec<(i64, i64)>> {
    let mut source = format!("{ALLOW} fn main() {{");
    for Function { input: (ty, ..), start, scrutinee, .. } in functions {
        _ = write!(
            source,
            "show(({ty}::MIN..={ty}::MAX).filter_map(|x: {ty}| {{ {start} Some(i64::from({scrutinee})) }}).collect());"
        );
    }
    source += "} fn show(mut all: Vec<i64>) { all.sort(); all.dedup(); for run in all.chunk_by(|a, b| a + 1 == *b) { \
        print!(\"{} {} \", run[0], run[run.len() - 1]) } println!() }";
    project.compile("oracle", &source, &["-Coverflow-checks=off"]).assert_clean();
    let ranges = |line: &str| {
        let ends: Vec<i64> = line.split_whitespace().map(|end| end.parse().expect("a number")).collect();
        ends.chunks(2).map(|range| (range[0], range[1])).collect()
    };
    project.run("oracle", "").lines().map(ranges).collect()
}

/// The lines of `functions`, one for each, that `is_wanted` finds no diagnostic for.
fn lines_without<'f>(
    project: &Project,
    functions: &'f str,
    is_wanted: impl Fn(&str) -> bool,
) -> Vec<&'f str> {
    let said = project.check(&format!("{ALLOW}{functions}")).diagnostics;
    let is_silent =
        |(index, _): &(usize, &str)| !said.iter().any(|it| it.line == index + 1 && is_wanted(&it.message));
    functions.lines().enumerate().filter(is_silent).map(|(_, line)| line).collect()
}

#[test]
fn an_expression_has_exactly_the_values_that_rust_gives_it() {
    let project = Project::new("integers");
    for batch in seeds(40).chunks(300) {
        let functions: Vec<Function> = batch.iter().map(|seed| Function::random(*seed)).collect();
        let (mut exact, mut short, mut long) = (String::new(), String::new(), String::new());
        for ((seed, function), ranges) in batch.iter().zip(&functions).zip(attained(&project, &functions)) {
            if ranges.is_empty() || ranges.len() > RANGE_LIMIT {
                continue;
            }
            let (name, mut rng) = (format!("seed_{seed}"), Rng::with_seed(*seed));
            exact += &function.checked(&name, &ranges);
            let (low, high) = ranges[rng.usize(..ranges.len())];
            let gone = rng.i64(low..=high);
            let fewer =
                ranges.iter().flat_map(|&(low, high)| [(low, high.min(gone - 1)), (low.max(gone + 1), high)]);
            let fewer: Vec<(i64, i64)> = fewer.filter(|(low, high)| low <= high).collect();
            short += &function.checked(&name, &fewer);
            if let Some(beside) = [low - 1, high + 1]
                .into_iter()
                .find(|it| (function.output.1..=function.output.2).contains(it))
            {
                long += &function.checked(&name, &[&[(beside, beside)], &ranges[..]].concat());
            }
        }
        assert!(exact.lines().count() > batch.len() / 2, "most expressions have few enough ranges");
        project.check(&format!("{ALLOW}{exact}")).assert_clean();
        let accepted = lines_without(&project, &short, |message| message.starts_with("non-exhaustive"));
        assert!(accepted.is_empty(), "can fall through:\n{}", accepted.join("\n"));
        let unwarned = lines_without(&project, &long, |message| message.starts_with("unreachable"));
        assert!(unwarned.is_empty(), "has a dead arm:\n{}", unwarned.join("\n"));
    }
}
