//! Putting the audit together.

use super::access::{Navigator, call_ghost};
use super::auditor::{Auditor, Covered};
use crate::confirm::{Planted, Watches};
use crate::desugar::{Desugared, Probe};
use crate::flow::Site;
use crate::lookup::storage;
use crate::model::{Doubt, SpotId, Step, Trust, TypeSource};
use crate::report::Described;
use crate::snippets::never_run;
use crate::syntax::{Expr, ExprForm};
use crate::tokens::{self as token, Token, generated, hidden};
use pmatch_checker::{Cond, Gap, OutOfSteps};
use proc_macro2::{Span, TokenStream};
use quote::quote;

pub struct Audit<'t> {
    pub prelude: TokenStream,

    pub last_arm: TokenStream,
    pub watches: Watches<'t>,
    calls: Vec<&'t [Token]>,
}

impl Audit<'_> {
    /// Routes each call whose type the audit needs through its ghost.
    pub fn edit_guards(&self) {
        for (index, call) in self.calls.iter().enumerate() {
            let (ghost, written) = (call_ghost(index), token::write_within(call));
            let is_place = matches!(
                Expr::parse(call).form,
                ExprForm::Path(_) | ExprForm::Field(..) | ExprForm::Index(..) | ExprForm::Star(_)
            );
            token::replace(
                call,
                if is_place { quote!((*#ghost.lend(&#written))) } else { quote!(#ghost.pass(#written)) },
            );
        }
    }
}

/// Whether rustc can be asked. If not, the doubt counts as true.
pub fn is_possible(read: &Desugared, doubt: &Doubt) -> bool {
    let runtime = TokenStream::new();
    let navigator = Navigator::new(read, &runtime, Default::default());
    match doubt {
        Doubt::Variant(spot)
        | Doubt::Constant(spot, _)
        | Doubt::Length(spot)
        | Doubt::Equality(spot)
        | Doubt::Class(spot, _)
        | Doubt::Inhabited(spot, _) => {
            // The width of a computed value follows from that of its source.
            navigator.value(*spot).is_some()
                || matches!(
                    (doubt, read.model.spots.parent(*spot)),
                    (Doubt::Class(..), Some((_, Step::Compute(_))))
                )
        }
        Doubt::Result(index, ..) => {
            let limited = &read.model.limited[*index];
            limited.is_typed || navigator.value(limited.source).is_some()
        }
        Doubt::Unlike(spots) => spots.iter().all(|spot| navigator.value(*spot).is_some()),
        Doubt::Order(left, right) => navigator.value(*left).is_some() && navigator.value(*right).is_some(),
        Doubt::Equation(index) => navigator.can_use(&read.model.equations.list[*index]),
    }
}

/// The same, once the enclosing macro has planted what a match with no catch-all gets.
pub fn would_be_possible(read: &Desugared, doubt: &Doubt) -> bool {
    let is_sighted = |spot: SpotId| matches!(read.model.spots[spot].type_source, Some(TypeSource::Unplanted));
    is_possible(read, doubt)
        || matches!(*doubt, Doubt::Class(spot, _) if read.model.spots.lineage(spot).any(is_sighted))
}

pub fn are_probes_possible(read: &Desugared) -> bool {
    read.assumptions
        .probes
        .iter()
        .all(|probe| !matches!(*probe, Probe::Frozen(spot) if !is_possible(read, &Doubt::Length(spot))))
}

/// The audit for `gaps`, and for the reading's assumptions. `doubted` is what falls through if those fail.
pub fn plan<'t>(
    read: &mut Desugared<'_, 't>,
    site: &Site<'t>,
    gaps: &[Gap],
    doubted: &Described,
) -> Result<Audit<'t>, OutOfSteps> {
    let mut gaps = gaps.to_vec();
    // What needs no constant is worked out with operators at their usual meaning, which must then be audited too.
    if let Some(first) = gaps
        .iter()
        .find(|gap| {
            gap.doubts
                .iter()
                .any(|&index| matches!(read.model.doubts.entries[index].doubt, Doubt::Constant(..)))
        })
        .cloned()
    {
        let entries = read.model.doubts.entries.iter().enumerate().filter(|(index, entry)| {
            is_about_operators(&entry.doubt)
                && entry.trust == Trust::ForWarnings
                && gaps.iter().all(|gap| gap.doubts != [*index])
        });
        gaps.extend(
            entries.map(|(index, _)| Gap { doubts: vec![index], ..first.clone() }).collect::<Vec<_>>(),
        );
    }
    let gaps = &gaps[..];
    let covered = gaps.iter().map(|gap| covered_ranges(read, gap)).collect::<Result<Vec<_>, _>>()?;
    let runtime = &site.runtime;
    let at = generated(site.syntax.scrutinee.tokens.first().map_or_else(Span::call_site, Token::span));
    let last = site.syntax.arms.last().and_then(|arm| arm.body.unwrap_or(arm.head).last());
    let end = last.map_or(at, |last| generated(last.span()));
    let auditor = Auditor { navigator: Navigator::new(read, runtime, storage(&site.syntax.arms)), at, end };
    let mut checks: Vec<TokenStream> = gaps
        .iter()
        .zip(&covered)
        .filter(|(gap, _)| !auditor.is_implied(gap, gaps))
        .map(|(gap, covered)| auditor.gap(gap, covered))
        .collect();
    checks.push(auditor.equations(gaps));
    checks.extend(read.model.spots.ids().filter_map(|spot| auditor.stars(spot)));
    checks.extend(auditor.probes(doubted));
    checks.extend(auditor.names(gaps, doubted));
    checks.push(Planted(site).switch_on(&read.assumptions));
    checks.retain(|check| !check.is_empty());

    let scrutinee = hidden("scrutinee");
    let head = if auditor.navigator.uses_scrutinee.get() { quote!(ref #scrutinee) } else { quote!(_) };
    let (flow, checks) = (auditor.assertions(), never_run(runtime, &quote!(#(if false { #checks })*)));
    let mut shapes = read.model.spots.ids().filter_map(|spot| read.model.spots[spot].constructors.as_ref());
    let may_be_deprecated = shapes.any(|it| {
        it.shape
            .as_ref()
            .map_or_else(|| read.model.known.hints.tolerates_deprecation(at), |shape| shape.is_deprecated)
    });
    let (allow, calls) =
        (may_be_deprecated.then(|| quote!(#[allow(deprecated)])), auditor.navigator.calls.into_inner());
    let ghosts = (0..calls.len()).map(call_ghost);
    Ok(Audit {
        prelude: quote!(#(let #ghosts = #runtime::Ghost::NEW;)*),
        last_arm: quote!(#allow #head => { #flow #checks #runtime::broken() }),
        watches: Planted(site).watches(&read.assumptions.links, read.model.known.hints),
        calls,
    })
}

fn is_about_operators(doubt: &Doubt) -> bool {
    matches!(doubt, Doubt::Class(_, class) if !class.is_range())
}

fn covered_ranges(read: &mut Desugared, gap: &Gap) -> Result<Covered, OutOfSteps> {
    let mut covered = Covered::new();
    for &index in &gap.doubts {
        let (spot, place) = match read.model.doubts.entries[index].doubt {
            Doubt::Length(spot) => (
                spot,
                read.model
                    .spots
                    .find(spot, &Step::Length)
                    .and_then(|length| read.model.spots[length].places().next()),
            ),
            Doubt::Constant(spot, _) => (
                spot,
                read.model.spots[spot].places().find(|place| Some(*place) != read.model.spots[spot].bottom),
            ),
            _ => continue,
        };
        let Some(place) = place.filter(|_| covered.iter().all(|(known, _)| *known != spot)) else { continue };
        if let Doubt::Length(_) = read.model.doubts.entries[index].doubt {
            covered.push((
                spot,
                read.model.problem.possible_values(place, !read.model.doubts.entries[index].raised)?,
            ));
            continue;
        }
        let mut conditions: Vec<Cond> = gap
            .doubts
            .iter()
            .map(|&index| read.model.doubts.entries[index].raised)
            .chain([read.facts])
            .collect();
        conditions.push(read.model.usual_case(is_about_operators));
        conditions.extend(read.arms.iter().map(|arm| read.model.problem.fails(arm)));
        let falls_through = read.model.problem.all(&conditions);
        let open = read.model.problem.possible_values(place, falls_through)?;
        covered.push((
            spot,
            read.model
                .problem
                .possible_values(place, Cond::TRUE)?
                .into_iter()
                .filter(|range| !open.contains(range))
                .collect(),
        ));
    }
    Ok(covered)
}
