//! Types as they are written. A name is only ever a guess at what it means: the audit verifies what a proof uses.

use super::case::{Case, case};
use super::value::{Value, is_primitive};
use crate::tokens::{Token, reader};
use proc_macro2::{Span, TokenStream};
use quote::quote;
use std::fmt;
use std::rc::Rc;
use syn::ext::IdentExt;
use syn::parse::Parse;

#[derive(Clone, Default)]
pub enum Type {
    #[default]
    Unknown,
    Never,
    Shared(Rc<Type>),
    Mutable(Rc<Type>),
    Tuple(Rc<[Type]>),
    /// A slice, or an array with its length if that is a literal.
    Sequence(Rc<Type>, Length),
    Named(Rc<Named>),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Length {
    Any,
    Fixed(u32),
    Unseen,
}

#[derive(Clone)]
pub struct Named {
    /// The path's names, joined by `::`.
    pub key: String,
    pub arguments: Vec<Type>,
    /// The path as `use` takes it, if it was written in the match's own scope.
    pub import: Option<TokenStream>,
    /// Where it was written, for hints at what it means.
    pub at: Option<Span>,
}

/// A standard type that patterns look through.
#[derive(Clone, Copy, PartialEq)]
pub enum Wrapper {
    Box,
    /// `Rc` or `Arc`.
    Counted,
    /// `Vec` or `String`.
    Buffer,
    Lazy,
}

impl Named {
    pub fn name(&self) -> &str {
        self.key.rsplit(':').next().unwrap_or_default()
    }
}

impl Type {
    pub fn parse(tokens: &[Token]) -> Type {
        reader::whole(tokens, syn::Type::parse).map_or(Type::Unknown, |ty| Type::of(&ty))
    }

    /// Reads back a type that was displayed.
    pub fn decode(text: &str) -> Type {
        let ty = syn::parse_str(text).map_or(Type::Unknown, |ty| Type::of(&ty));
        ty.map_names(&|_| None, Scope::Elsewhere)
    }

    pub fn named(name: &str, arguments: Vec<Type>) -> Type {
        Type::Named(Rc::new(Named { key: name.to_owned(), arguments, import: None, at: None }))
    }

    pub fn of(ty: &syn::Type) -> Type {
        let part = |ty: &syn::Type| Rc::new(Type::of(ty));
        match ty {
            syn::Type::Never(_) => Type::Never,
            syn::Type::Paren(inner) => Type::of(&inner.elem),
            syn::Type::Reference(to) if to.mutability.is_some() => Type::Mutable(part(&to.elem)),
            syn::Type::Reference(to) => Type::Shared(part(&to.elem)),
            syn::Type::Tuple(tuple) => Type::Tuple(tuple.elems.iter().map(Type::of).collect()),
            syn::Type::Slice(slice) => Type::Sequence(part(&slice.elem), Length::Any),
            syn::Type::Array(array) => {
                let literal = if let syn::Expr::Lit(length) = &array.len {
                    Value::of_literal(&length.lit)
                } else {
                    None
                };
                let length =
                    if let Some(Value::Integer(length, _)) = literal { length.to_u32() } else { None };
                Type::Sequence(part(&array.elem), length.map_or(Length::Unseen, Length::Fixed))
            }
            syn::Type::Path(named) if named.qself.is_none() => Type::of_path(&named.path).unwrap_or_default(),
            _ => Type::Unknown,
        }
    }

    fn of_path(path: &syn::Path) -> Option<Type> {
        let (last, root) = (path.segments.last()?, &path.leading_colon);
        let modules = || path.segments.iter().rev().skip(1);
        let argument = |argument: &syn::GenericArgument| match argument {
            syn::GenericArgument::Lifetime(_) => None,
            syn::GenericArgument::Type(ty) => Some(Type::of(ty)),
            _ => Some(Type::Unknown),
        };
        let arguments = match &last.arguments {
            _ if modules().any(|module| !module.arguments.is_none()) => return None,
            syn::PathArguments::None => Vec::new(),
            syn::PathArguments::AngleBracketed(listed) => listed.args.iter().filter_map(argument).collect(),
            syn::PathArguments::Parenthesized(_) => return None,
        };
        let names: Vec<&syn::Ident> = path.segments.iter().map(|segment| &segment.ident).collect();
        let key = names.iter().map(ToString::to_string).collect::<Vec<_>>().join("::");
        let is_importable = last.ident != "Self"
            && modules().all(|module| case(&module.ident.unraw().to_string()) == Case::Lower);
        Some(Type::Named(Rc::new(Named {
            key: if root.is_some() { format!("::{key}") } else { key },
            arguments,
            import: is_importable.then(|| quote!(#root #(#names)::*)),
            at: Some(last.ident.span()),
        })))
    }

    pub fn is_unknown(&self) -> bool {
        matches!(self, Type::Unknown)
    }

    /// Whether two types that are written like this one may still differ.
    pub fn has_unknown_part(&self) -> bool {
        self.to_string().split(|c: char| !c.is_alphanumeric() && c != '_').any(|word| word == "_")
    }

    /// The associated type at a path such as `::Item`. It gets a name that no real type has, and that is all.
    pub fn projected(&self, path: &str) -> Type {
        match path {
            "" => self.clone(),
            _ if self.has_unknown_part() => Type::Unknown,
            _ => Type::named(&format!("{self}{path}").replace("::", "."), Vec::new()),
        }
    }

    /// The type behind any references, as patterns see it.
    pub fn peeled(&self) -> &Type {
        match self {
            Type::Shared(target) | Type::Mutable(target) => target.peeled(),
            other => other,
        }
    }

    pub fn as_named(&self) -> Option<&Named> {
        match self.peeled() {
            Type::Named(named) => Some(named),
            _ => None,
        }
    }

    pub fn name(&self) -> &str {
        self.as_named().map_or("", Named::name)
    }

    pub fn is_primitive(&self) -> bool {
        is_primitive(self.name())
    }

    /// What the type wraps, if it is one of the standard wrappers.
    pub fn unwrap(&self) -> Option<(Wrapper, Type)> {
        let named = self.as_named()?;
        let first = named.arguments.first().cloned();
        Some(match named.name() {
            "Box" => (Wrapper::Box, first?),
            "Rc" | "Arc" => (Wrapper::Counted, first?),
            "Vec" => (Wrapper::Buffer, Type::Sequence(Rc::new(first?), Length::Any)),
            "String" if first.is_none() => (Wrapper::Buffer, Type::named("str", Vec::new())),
            "Lazy" | "LazyCell" | "LazyLock" => (Wrapper::Lazy, first?),
            _ => return None,
        })
    }

    /// Whether this is a thunk, or a chain of pointers to one.
    pub fn leads_to_thunk(&self) -> bool {
        self.unwrap().is_some_and(|(wrapper, target)| wrapper == Wrapper::Lazy || target.leads_to_thunk())
    }

    /// The type under a bang pattern.
    pub fn forced(&self) -> Type {
        match self.unwrap() {
            Some((Wrapper::Lazy, target)) => target,
            Some(_) => self.clone(),
            None if self.is_primitive()
                || self.as_named().is_none()
                || matches!(self.name(), "Option" | "Result") =>
            {
                self.clone()
            }
            None => Type::Unknown,
        }
    }

    /// The type with each name replaced by what `replacement` gives for it, if it gives anything.
    pub fn map_names(&self, replacement: &dyn Fn(&Named) -> Option<Type>, scope: Scope) -> Type {
        let part = |part: &Type| part.map_names(replacement, scope);
        match self {
            Type::Unknown | Type::Never => self.clone(),
            Type::Shared(target) => Type::Shared(Rc::new(part(target))),
            Type::Mutable(target) => Type::Mutable(Rc::new(part(target))),
            Type::Tuple(parts) => Type::Tuple(parts.iter().map(part).collect()),
            Type::Sequence(element, length) => Type::Sequence(Rc::new(part(element)), *length),
            Type::Named(named) => replacement(named).unwrap_or_else(|| {
                let (import, at) =
                    if scope == Scope::Here { (named.import.clone(), named.at) } else { (None, None) };
                Type::Named(Rc::new(Named {
                    key: named.key.clone(),
                    arguments: named.arguments.iter().map(part).collect(),
                    import,
                    at,
                }))
            }),
        }
    }

    pub fn each_name(&self, visit: &mut dyn FnMut(&Named)) {
        match self {
            Type::Unknown | Type::Never => {}
            Type::Shared(part) | Type::Mutable(part) | Type::Sequence(part, _) => part.each_name(visit),
            Type::Tuple(parts) => parts.iter().for_each(|part| part.each_name(visit)),
            Type::Named(named) => {
                visit(named);
                named.arguments.iter().for_each(|argument| argument.each_name(visit));
            }
        }
    }
}

/// Where a type was written.
#[derive(Clone, Copy, PartialEq)]
pub enum Scope {
    /// Its names mean the same at the match.
    Here,
    Elsewhere,
}

/// Rust syntax that [`Type::decode`] reads back.
impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Type::Unknown => f.write_str("_"),
            Type::Never => f.write_str("!"),
            Type::Shared(target) => write!(f, "&{target}"),
            Type::Mutable(target) => write!(f, "&mut {target}"),
            Type::Tuple(parts) => {
                write!(f, "({})", parts.iter().map(|part| format!("{part},")).collect::<String>())
            }
            Type::Sequence(element, Length::Any) => write!(f, "[{element}]"),
            Type::Sequence(element, Length::Fixed(length)) => write!(f, "[{element};{length}]"),
            Type::Sequence(element, Length::Unseen) => write!(f, "[{element};_]"),
            Type::Named(named) => {
                f.write_str(&named.key.replace("$crate", "crate"))?;
                if named.arguments.is_empty() {
                    return Ok(());
                }
                write!(f, "<{}>", named.arguments.iter().map(|part| format!("{part},")).collect::<String>())
            }
        }
    }
}
