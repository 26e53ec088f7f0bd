//! Integer expressions, in guards, scrutinees and `let`s alike.

use super::state::{Desugarer, Stage};
use crate::model::{Class, Derivation, Operand, Origin, SpotId, Term, TypeSource};
use crate::syntax::{Computation, Expr, ExprForm, Operator};
use crate::tokens::text;
use crate::types::{Type, Value, is_primitive};
use pmatch_checker::{Cond, Int};

/// Where an expression stands, which decides what becomes of operands that cannot be followed.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    /// The whole is then opaque.
    Guard,
    /// The same, for what an `if let` or a plain `let` matches.
    Subject,
    /// They run, and are values of their own.
    Scrutinee,
    /// They are values of their own, which the walk has seen run.
    Made,
}

impl<'t> Desugarer<'_, '_, 't> {
    /// The result of a computation. Where that is not one that the checker follows, no operand has been read.
    pub(super) fn computed(&mut self, expr: &Expr<'t>, role: Role) -> Option<Term> {
        let (computation, operands) = expr.computation()?;
        let term = if let Some(term) = self.with_unseen_constant(expr, role) {
            term
        } else if let Some((source, operation, constant)) = self.operation(expr) {
            let source = self.operand(source, expr, role)?;
            let spot = self.model.computed(source.spot, operation, &constant);
            Term { spot: spot.or_else(|| (role != Role::Guard).then(|| self.model.unknown()))?, ..source }
        } else {
            self.derived(expr, computation, &operands, role)?
        };
        if self.making.as_ref().is_none_or(|making| making.is_calm) {
            self.inspect(expr);
        }
        self.findings.reasons_beyond_rustc |=
            role == Role::Scrutinee && self.model.spots.is_computed(term.spot);
        Some(term)
    }

    pub(super) fn operand(&mut self, operand: &Expr<'t>, whole: &Expr<'t>, role: Role) -> Option<Term> {
        let spot = match role {
            Role::Guard => return self.term(operand).filter(|term| term.shortfall == 0),
            Role::Subject => self.subject(operand)?,
            Role::Scrutinee => self.scrutinee_operand(operand),
            Role::Made => self.made_operand(operand, whole),
        };
        let spot = self.model.content(spot);
        self.model.spots[spot].name.get_or_insert_with(|| text(operand.tokens));
        Some(Term { spot, doubted: Cond::FALSE, shortfall: 0 })
    }

    /// A copy of an operand may be inferred to have another type, so the audit takes its type where it stands.
    fn scrutinee_operand(&mut self, operand: &Expr<'t>) -> SpotId {
        let spot = self.scrutinee_spot(operand);
        if matches!(self.model.spots[spot].origin, Origin::Expression(_)) && !operand.is_place() {
            let is_given = !self.model.is_derived(spot);
            self.model.spots[spot].origin =
                if is_given { Origin::Call(operand.bare_tokens()) } else { Origin::Unnamed };
        }
        spot
    }

    /// An operand's number, and the literal that the type must hold for it to be that number.
    fn constant_operand(&mut self, operand: &Expr<'t>, computation: Computation) -> Option<(Int, Value)> {
        let is_bitwise =
            matches!(computation, Computation::Operator(Operator::And | Operator::Or | Operator::Xor));
        let inverted = if let (ExprForm::Not(inner), true) = (&operand.form, is_bitwise) {
            Some(&**inner)
        } else {
            None
        };
        let literal @ Value::Integer(number, _) = self.constant(inverted.unwrap_or(operand))? else {
            return None;
        };
        Some((if inverted.is_some() { !number } else { number }, literal))
    }

    fn derived(
        &mut self,
        expr: &Expr<'t>,
        computation: Computation,
        operands: &[&Expr<'t>],
        role: Role,
    ) -> Option<Term> {
        let constants: Vec<_> = operands.iter().map(|it| self.constant_operand(it, computation)).collect();
        let mut literals: Vec<Value> =
            constants.iter().flatten().map(|(_, literal)| literal.clone()).collect();
        match (computation, &constants[..]) {
            _ if constants.iter().all(Option::is_some) => return None,
            (Computation::Operator(Operator::ShiftLeft), [_, Some((count, _))]) => {
                literals = vec![Value::shifted_by(count.to_u32()?)?]
            }
            (Computation::Operator(Operator::Divide), [_, Some(_)]) => {}
            (
                Computation::Operator(
                    Operator::ShiftLeft | Operator::ShiftRight | Operator::Divide | Operator::Remainder,
                )
                | Computation::RemEuclid,
                _,
            ) => return None,
            _ if operands
                .iter()
                .zip(&constants)
                .any(|(it, constant)| it.value().is_some() && constant.is_none()) =>
            {
                return None;
            }
            _ => {}
        }
        let mut derivation =
            Derivation { computation, operands: Vec::new(), target: expr.target().map(text) };
        let mut doubts = Vec::new();
        // The `max` of two references is one of them.
        let chooses = matches!(computation, Computation::Min | Computation::Max | Computation::Clamp)
            && constants.iter().all(Option::is_none);
        self.making.iter_mut().for_each(|making| making.may_lend |= chooses && making.is_calm);
        for (operand, constant) in operands.iter().zip(constants) {
            derivation.operands.push(match constant {
                Some((number, _)) => Operand::Constant(number),
                None => {
                    let term = self.operand(operand, expr, role)?;
                    doubts.push(term.doubted);
                    Operand::Spot(term.spot)
                }
            });
        }
        if role != Role::Guard {
            return Some(Term {
                spot: self.result(expr, derivation, &literals, role),
                doubted: Cond::FALSE,
                shortfall: 0,
            });
        }
        // Guards share a result, though an operator of the user's own may give another each time. A cast cannot.
        let class = match computation {
            Computation::Cast => None,
            Computation::From => Some(Class::Scalar),
            _ => Some(Class::Integer),
        };
        for (spot, class) in derivation.spots().filter_map(|spot| Some((spot, class?))) {
            doubts.push(self.model.not_in_class(spot, class));
        }
        let known = self.model.derived.shared.get(&derivation).copied();
        let spot = known.unwrap_or_else(|| self.result(expr, derivation.clone(), &literals, role));
        self.model.derived.shared.insert(derivation, spot);
        // Two references to equal values give different pointers.
        if expr.target().is_some()
            && !matches!(self.model.spots[spot].type_source, Some(TypeSource::Primitive(_)))
        {
            doubts.push(self.model.not_in_class(spot, Class::Integer));
        }
        Some(Term { spot, doubted: self.model.problem.any(&doubts), shortfall: 0 })
    }

    fn result(&mut self, expr: &Expr<'t>, derivation: Derivation, literals: &[Value], role: Role) -> SpotId {
        let spot = if role == Role::Scrutinee {
            self.unseen_scrutinee(expr)
        } else {
            self.model.spots.root(Origin::Unnamed, Type::Unknown)
        };
        if let Some(target) = expr.target() {
            self.model.spots[spot].type_source = match target {
                [name]
                    if is_primitive(name.name())
                        && !self.model.known.hints.is_defined(name.name(), name.span()) =>
                {
                    self.assumptions.primitives.push(name);
                    Some(TypeSource::Primitive(name))
                }
                [name] if name.is_name() => {
                    self.use_name(name);
                    Some(TypeSource::Written(target))
                }
                // At the match, a longer path may mean another type.
                _ => (self.stage != Stage::Outer).then_some(TypeSource::Written(target)),
            };
            self.model.spots[spot].ty = self.written_type(target);
        }
        self.model.derive(spot, derivation, literals);
        spot
    }
}
