//! `#[explain]`: what each arm covers, where it may diverge, and what it leaves.

use super::missing::{enumerate, list};
use super::witness::describe;
use crate::desugar::Desugared;
use crate::syntax::Match;
use crate::tokens::text;
use pmatch_checker::{Cond, Coverage, OutOfSteps, Tree};

pub fn explain(syntax: &Match, read: &mut Desugared) -> Result<String, OutOfSteps> {
    let mut lines = vec![format!("how `match {}` divides its values", text(syntax.scrutinee.tokens))];
    let mut left = Cond::TRUE;
    for (arm, tree) in syntax.arms.iter().zip(read.arms.clone()) {
        let outcomes = [
            read.model.problem.succeeds(&tree),
            read.model.problem.diverges(&tree),
            read.model.problem.fails(&tree),
        ];
        let [covered, diverging, rest] = outcomes.map(|outcome| read.model.problem.all(&[left, outcome]));
        lines.push(format!("arm `{}`", text(&arm.head[arm.attributes.len()..])));
        lines.push(format!("    covers      {}", values(read, covered)?));
        lines.push(format!("    diverges on {}", values(read, diverging)?));
        lines.push(format!("    leaves      {}", values(read, rest)?));
        left = rest;
    }
    Ok(lines.join("\n"))
}

fn values(read: &mut Desugared, cond: Cond) -> Result<String, OutOfSteps> {
    let doubts: Vec<Cond> = read.model.doubts.entries.iter().map(|entry| entry.raised).collect();
    let usual = read.model.usual_case(|_| true);
    let given = read.model.problem.all(&[read.facts, usual]);
    Ok(match read.model.problem.coverage(&[Tree::Test(!cond)], given, &doubts)? {
        Coverage::Complete => "nothing".to_owned(),
        Coverage::Missing(witnesses) => enumerate(list(&read.model, &witnesses)),
        Coverage::CompleteUnless(gaps) => {
            let examples = gaps.iter().map(|gap| describe(&read.model, &gap.witness).to_string());
            format!("{}, if the type has such values", enumerate(examples.collect()))
        }
    })
}
