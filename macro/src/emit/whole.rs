//! Writing the match around its arms.

use super::warnings;
use super::writer::Writer;
use crate::confirm::Planted;
use crate::decide::{Decision, Ending};
use crate::flow::Site;
use crate::hints::Hints;
use crate::syntax::{Arm, ExprForm, Form, Match, Mutability};
use crate::tokens::{self as token, hidden};
use crate::types::Type;
use proc_macro2::TokenStream;
use quote::quote;

/// The match as the user wrote it.
pub fn native(site: &Site) -> TokenStream {
    Planted(site).watches(&[], &Hints::default()).apply(&site.syntax);
    let (before, attributes, written) =
        (Planted(site).before(), attributes(&site.syntax), token::write_within(site.syntax.tokens));
    // In a block, clippy does not call the `;` after the macro unnecessary.
    quote!({ #before #attributes #written })
}

fn attributes(syntax: &Match) -> TokenStream {
    syntax.options.others.iter().map(|attribute| token::write(attribute)).collect()
}

/// Whether an arm would take a `&mut` variable whole, and so move it where a plain pattern only borrows.
fn needs_reborrow(syntax: &Match, hints: &Hints) -> bool {
    let takes_whole =
        |arm: &Arm| !arm.pattern.is_native() && matches!(arm.pattern.form, Form::Or(_) | Form::Deref(..));
    let ExprForm::Path(variable) = &syntax.scrutinee.form else { return false };
    let may_be_mutable = |arm: &Arm| matches!(arm.pattern.ty, Type::Unknown | Type::Mutable(_));
    syntax.arms.iter().any(|arm| takes_whole(arm) && may_be_mutable(arm))
        && hints.parameter_reference(variable.last()) == Some(Mutability::Mutable)
}

pub fn emit<'t>(site: &Site<'t>, decision: &Decision<'t>, hints: &Hints) -> TokenStream {
    let (syntax, runtime) = (&site.syntax, &site.runtime);
    if matches!(decision.ending, Ending::Open | Ending::Doubted)
        && decision.warnings.is_empty()
        && syntax.is_native()
        && syntax.told_type.is_none()
    {
        return native(site);
    }
    let planted = Planted(site).watches(&[], &Hints::default());
    let watches = if let Ending::Audited(audit) = &decision.ending { &audit.watches } else { &planted };
    watches.apply(syntax);
    let mut writer = Writer::new(site, decision, watches, hints);
    let (mut prelude, mut first_arms) = (warnings::write(syntax, &decision.warnings), TokenStream::new());
    let last_arm = match &decision.ending {
        Ending::Open | Ending::Doubted => TokenStream::new(),
        Ending::Rejected(mistake) => {
            // The message may quote a guard. rust-analyzer completes inside one only if typing there moves
            // nothing that comes before it in the expansion.
            let error = mistake.to_compile_error();
            quote!(_ => { #error #runtime::broken() })
        }
        Ending::Audited(audit) => {
            audit.edit_guards();
            prelude.extend(audit.prelude.clone());

            audit.last_arm.clone()
        }
    };
    prelude.extend(Planted(site).before());
    let arms = writer.arms(&decision.warnings);
    let scrutinee = hidden("scrutinee");
    if let Some(told) = syntax.told_type {
        let told = token::write(told);
        let actual = token::hidden_at("type", syntax.scrutinee.tokens[0].span());
        first_arms.extend(quote!(ref #scrutinee if { let #actual = #runtime::Ghost::of(#scrutinee); let _: #runtime::Ghost<#told> = #actual; false } => #runtime::broken(),));
    }
    let (declarations, ghost_arm) = writer.finish();
    let (keyword, value, inner) = (
        &syntax.tokens[0].tree,
        token::write(syntax.scrutinee.tokens),
        token::write(syntax.inner_attributes),
    );
    let value = if needs_reborrow(syntax, hints) { quote!(&mut *#value) } else { value };
    let braces = syntax.braces().refilled(quote!(#inner #ghost_arm #first_arms #arms #last_arm));
    let attributes = attributes(syntax);
    if attributes.is_empty() {
        quote!({ #declarations #prelude #keyword #value #braces })
    } else {
        quote!({ #attributes { #declarations #prelude #keyword #value #braces } })
    }
}
