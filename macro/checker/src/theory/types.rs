//! Type equations, as GADT constructors bring them: unification with an occurs check.

use super::candidate::{Candidate, Lemma, Theory};
use crate::cond::Cond;
use crate::problem::Problem;
use crate::steps::{OutOfSteps, Steps};
use crate::terms::{Equation, Type, Types};
use std::collections::BTreeMap;

impl Problem {
    /// Declares that `left` and `right` are the same type whenever `when` holds.
    pub fn equate(&mut self, when: Cond, left: Type, right: Type) {
        let switch = self.switch(when);
        self.terms.types.equations.push(Equation { switch, left, right });
    }
}

impl Theory for Types {
    fn refute(&self, candidate: &Candidate, steps: &mut Steps) -> Result<Option<Lemma>, OutOfSteps> {
        let mut active: Vec<&Equation> =
            self.equations.iter().filter(|e| candidate.is_on(e.switch)).collect();
        if solvable(&active, steps)? {
            return Ok(None);
        }
        for index in (0..active.len()).rev() {
            let equation = active.remove(index);
            if solvable(&active, steps)? {
                active.insert(index, equation);
            }
        }
        Ok(Some(active.iter().map(|equation| candidate.differs(equation.switch)).collect()))
    }
}

type Solution<'t> = BTreeMap<u32, &'t Type>;

fn solvable(equations: &[&Equation], steps: &mut Steps) -> Result<bool, OutOfSteps> {
    let mut solution = Solution::new();
    let mut pending: Vec<(&Type, &Type)> = equations.iter().map(|e| (&e.left, &e.right)).collect();
    while let Some((left, right)) = pending.pop() {
        steps.take(4)?;
        match (resolve(left, &solution), resolve(right, &solution)) {
            (Type::Variable(a), Type::Variable(b)) if a == b => {}
            (Type::Variable(variable), other) | (other, Type::Variable(variable)) => {
                if occurs(*variable, other, &solution, steps)? {
                    return Ok(false);
                }
                solution.insert(*variable, other);
            }
            (Type::Apply(f, xs), Type::Apply(g, ys)) if f == g => pending.extend(xs.iter().zip(ys)),
            (Type::Apply(..), Type::Apply(..)) => return Ok(false),
        }
    }
    Ok(true)
}

fn resolve<'t>(mut ty: &'t Type, solution: &Solution<'t>) -> &'t Type {
    while let Type::Variable(variable) = ty
        && let Some(known) = solution.get(variable)
    {
        ty = known;
    }
    ty
}

fn occurs<'t>(
    variable: u32,
    ty: &'t Type,
    solution: &Solution<'t>,
    steps: &mut Steps,
) -> Result<bool, OutOfSteps> {
    let mut pending = vec![ty];
    while let Some(ty) = pending.pop() {
        steps.take(1)?;
        match resolve(ty, solution) {
            Type::Variable(other) if *other == variable => return Ok(true),
            Type::Variable(_) => {}
            Type::Apply(_, arguments) => pending.extend(arguments),
        }
    }
    Ok(false)
}
