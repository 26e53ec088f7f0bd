//! How bindings get at their values: by move, by `&mut` or by `&`.

use crate::hints::Hints;
use crate::syntax::{Binding, BindingMode, Expr, ExprForm, Form, Pattern, Spelling};
use crate::types::{Type, Wrapper};

/// How bindings below a pointer or in an or-pattern get at their values.
#[derive(Clone, Copy, PartialEq)]
pub enum Access {
    /// As the scrutinee does: by move, `&mut` or `&`.
    Follow,
    /// By `&`.
    Lend,
    /// As from a place behind `&`: by copy or `ref`.
    Place,
    /// As from a place behind `&mut`.
    PlaceMut,
}

/// What the syntax says of the place that a pattern matches.
#[derive(Clone, Copy, PartialEq)]
pub enum Ownership {
    Unknown,
    /// A field, which is rarely ours to move.
    Field,
    /// Behind a reference that the scrutinee or the pattern has followed.
    Borrowed,
}

/// `is_borrowed_place` says that the scrutinee's type shows it to be behind a reference.
pub fn scrutinee_ownership(scrutinee: &Expr, is_borrowed_place: bool, hints: &Hints) -> Ownership {
    let is_behind_reference =
        || scrutinee.root_variable().and_then(|name| hints.parameter_reference(name)).is_some();
    match &scrutinee.form {
        _ if is_borrowed_place => Ownership::Borrowed,
        ExprForm::Star(inner) if matches!(inner.form, ExprForm::Path(_)) && is_behind_reference() => {
            Ownership::Borrowed
        }
        ExprForm::Field(..) if is_behind_reference() => Ownership::Borrowed,
        ExprForm::Field(..) | ExprForm::Star(_) => Ownership::Field,
        _ => Ownership::Unknown,
    }
}

/// The bindings that take their values from the pattern's place. Those under views have results of their own.
pub fn direct_bindings<'t>(pattern: &Pattern<'t>) -> Vec<Binding<'t>> {
    let below = || pattern.children().into_iter().flat_map(direct_bindings);
    match &pattern.form {
        Form::View(..) => Vec::new(),
        Form::Or(_) => {
            let visible = pattern.visible_bindings();
            below()
                .filter(|binding| visible.iter().any(|it| it.name.is_same_variable(binding.name)))
                .collect()
        }
        Form::Binding(binding, _) => [*binding].into_iter().chain(below()).collect(),
        _ => below().collect(),
    }
}

/// How the bindings in a pointer, bang or or-pattern get at their values.
pub fn access(pattern: &Pattern, ownership: Ownership) -> Access {
    let bindings = direct_bindings(pattern);
    let any = |mode: BindingMode| bindings.iter().any(|binding| binding.mode == mode);
    let wrapper = pattern.ty.unwrap().map(|(wrapper, _)| wrapper);
    let is_mutable_reference = matches!(pattern.ty, Type::Mutable(_));
    match &pattern.form {
        _ if bindings.iter().all(|binding| binding.mode == BindingMode::Ref) => Access::Place,
        Form::Force(..) => Access::Lend,
        Form::Deref(..) if wrapper == Some(Wrapper::Counted) => Access::Lend,
        _ if any(BindingMode::RefMut) && !any(BindingMode::Default) && !any(BindingMode::Mut) => {
            Access::PlaceMut
        }
        _ if is_mutable_reference => Access::Follow,
        // Following would copy a `Copy` value, and the write would be lost.
        Form::Or(_) if any(BindingMode::RefMut) => Access::PlaceMut,
        Form::Deref(Spelling::Implied, _)
            if wrapper == Some(Wrapper::Buffer) && ownership != Ownership::Unknown =>
        {
            Access::Lend
        }
        Form::Deref(..)
            if ownership == Ownership::Borrowed && !any(BindingMode::RefMut) && !any(BindingMode::Mut) =>
        {
            Access::Lend
        }
        _ if ownership == Ownership::Borrowed => {
            if any(BindingMode::RefMut) {
                Access::PlaceMut
            } else {
                Access::Place
            }
        }
        _ => Access::Follow,
    }
}

/// The ownership of a native pattern's parts.
pub fn ownership_below(pattern: &Pattern, ownership: Ownership) -> Ownership {
    match (&pattern.form, &pattern.ty) {
        (Form::Reference(..), _) => Ownership::Borrowed,
        (Form::Constructor(_) | Form::Tuple(_) | Form::Slice(_), Type::Shared(_) | Type::Mutable(_)) => {
            Ownership::Unknown
        }
        _ => ownership,
    }
}

/// The ownership of what is matched after an access.
pub fn ownership_after(access: Access) -> Ownership {
    if matches!(access, Access::Place | Access::PlaceMut) { Ownership::Borrowed } else { Ownership::Unknown }
}
