//! Following a path through the file's inline modules, imports and impls.

use super::scope::{Declaration, Kind, Scope, kind_of};
use super::source::{Hints, Sight};
use crate::syntax::{Item, ItemForm};
use crate::types::Type;
use proc_macro2::Span;
use std::ops::Range;

/// Through how many imports a name is followed. Globs may go round in a circle.
const IMPORT_LIMIT: usize = 4;

/// The braces that declare an item, and the name that it has there.
type Declared = (usize, String);

/// What an impl is for.
struct Implemented {
    /// The path of its type.
    key: String,
    has_lifetimes: bool,
    is_inherent: bool,
}

impl Sight {
    fn at(&self, token: usize) -> Sight {
        Sight { outline: self.outline.clone(), token }
    }

    fn inside(&self, scope: &Scope) -> Sight {
        self.at(self.file().braces[scope.index].inside.start)
    }

    /// The tokens of the definition that a path leads to, if it starts with this keyword.
    pub(super) fn defined(&self, path: &str, keyword: &str) -> Option<Range<usize>> {
        let (scope, name) = self.item(&self.without_self(path)?, IMPORT_LIMIT)?;
        let range = self.outline.scope(scope).definitions.get(&name)?.clone();
        range.filter(|range| self.file().is(range.start, keyword))
    }

    fn without_self(&self, path: &str) -> Option<String> {
        if path == "Self" { self.own_impl().map(|own| own.key) } else { Some(path.to_owned()) }
    }

    fn item(&self, path: &str, room: usize) -> Option<Declared> {
        if let Some((module, name)) = path.rsplit_once("::") {
            return self.member(self.module(module, room)?, name, room);
        }
        let may_have_it = |scope: &&Scope| scope.declares(path) || !scope.item_globs.is_empty();
        self.member(self.scopes().into_iter().find(may_have_it)?, path, room)
    }

    fn module(&self, path: &str, room: usize) -> Option<&Scope> {
        let around = |token: usize| self.at(token).scopes().pop().map(|module| module.index);
        let parent = |index: usize| around(self.file().braces[index].header.start).filter(|_| index > 0);
        let index = match (path, path.strip_suffix("::super")) {
            // rustc is given the root of the crate by name.
            ("crate", _) => std::env::args_os().any(|argument| argument == *self.file().name).then_some(0),
            ("self", _) => around(self.token),
            ("super", _) => parent(around(self.token)?),
            (_, Some(inner)) => parent(self.module(inner, room)?.index),
            _ => self
                .item(path, room)
                .and_then(|(scope, name)| *self.outline.scope(scope).modules.get(&name)?),
        };
        Some(self.outline.scope(index?))
    }

    fn member(&self, scope: &Scope, name: &str, room: usize) -> Option<Declared> {
        let (home, room) = (self.inside(scope), room.checked_sub(1));
        match scope.names.get(name) {
            Some(Declaration::Import) => return home.item(scope.sources.get(name)?, room?),
            _ if scope.declares(name) => return Some((scope.index, name.to_owned())),
            _ => {}
        }
        scope.item_globs.iter().flatten().find_map(|glob| {
            let found = self.member(home.module(glob, room?)?, name, room?)?;
            let before = self.outline.scope(found.0).definitions.get(&found.1).cloned().flatten();
            let is_public = before.is_none_or(|range| {
                let before = range.start.wrapping_sub(1);
                self.file().is(before, "pub") || self.file().kind(before) == b')'
            });
            (is_public || glob == "super").then_some(found)
        })
    }

    /// Nothing for a trait, or an impl that has type parameters or arguments.
    fn implemented(&self, braces: usize) -> Option<Implemented> {
        let (file, (_, keyword)) = (self.file(), kind_of(self.file(), braces));
        let header = keyword..file.braces[braces].header.end;
        if !file.is(keyword, "impl") || file.text(header.clone()).contains('$') {
            return None;
        }
        let tokens = file.tokens(header.clone(), "{}");
        let item = Item::parse(&tokens).filter(|item| item.generics.is_empty())?;
        let ItemForm::Container(_, written, _) = item.form else { return None };
        let Type::Named(named) = Type::parse(written) else { return None };
        named.arguments.is_empty().then(|| Implemented {
            key: named.key.clone(),
            has_lifetimes: written.iter().any(|token| token.is_punct('<')),
            is_inherent: !header.clone().any(|at| file.is(at, "for")),
        })
    }

    fn own_braces(&self) -> Option<usize> {
        let scopes = self.scopes().into_iter().take_while(|scope| scope.kind != Kind::Macro);
        scopes.filter(|scope| scope.kind == Kind::Members).map(|scope| scope.index).next()
    }

    fn own_impl(&self) -> Option<Implemented> {
        self.implemented(self.own_braces()?)
    }

    /// The tokens of the constant `owner::name`, if the file has just one that it could be.
    pub(super) fn associated(&self, owner: &str, name: &str) -> Option<Range<usize>> {
        let file = self.file();
        // A type from another file is known by its path alone.
        let identity = |sight: &Sight, path: &str| {
            let module = || Some((sight.scopes().pop()?.index, format!("use {path}")));
            sight.item(path, IMPORT_LIMIT).or_else(module)
        };
        let wanted = identity(self, &self.without_self(owner)?);
        let mut found = Vec::new();
        for &keyword in file.census().constants.get(name)? {
            let braces = file.braces_at(keyword);
            let Some(own) = self.implemented(braces) else { continue };
            let header = file.braces[braces].header.clone();
            if identity(&self.at(header.start), &own.key) == wanted {
                let attributes =
                    (0..keyword).rev().take_while(|&at| !matches!(file.kind(at), b';' | b'{' | b'}'));
                let is_sure = !header.chain(attributes).any(|at| file.is(at, "cfg"));
                found.push((own.is_inherent, is_sure.then(|| keyword..file.statement_end(keyword) + 1)));
            }
        }
        let has_inherent = found.iter().any(|(is_inherent, _)| *is_inherent);
        found.retain(|(is_inherent, _)| *is_inherent == has_inherent);
        found.pop().filter(|_| found.is_empty())?.1
    }
}

impl Hints {
    /// The path of `Self`, if that has lifetimes and no other parameters. An array's length cannot name such a `Self`.
    pub fn self_without_lifetimes(&self, at: Span) -> Option<String> {
        self.sight(at)?.own_impl().filter(|own| own.has_lifetimes).map(|own| own.key)
    }

    /// Whether `Self` seems to depend on a type parameter.
    pub fn is_self_generic(&self, at: Span) -> bool {
        self.sight(at).is_some_and(|sight| sight.own_braces().is_some() && sight.own_impl().is_none())
    }

    /// Whether the token seems to stand directly in an impl or a trait.
    pub fn is_associated(&self, at: Span) -> bool {
        self.sight(at).is_some_and(|sight| sight.scopes()[0].kind == Kind::Members)
    }

    /// The path of the type that `Self` seems to be.
    pub fn self_path(&self, at: Span) -> Option<String> {
        self.sight(at)?.without_self("Self")
    }

    /// Whether nothing in the file could make the name an item here.
    pub fn is_undeclared(&self, name: &str, at: Span) -> bool {
        let is_clear = |scope: &&Scope| {
            !scope.declares(name)
                && scope.glob.is_none()
                && scope.macro_calls.is_empty()
                && !scope.is_in_macro
        };
        self.sight(at).is_some_and(|sight| sight.scopes().iter().all(is_clear))
    }

    /// Whether a path's first name is surely a module or a crate, and not a type in lower case.
    pub fn is_module(&self, name: &str, at: Span) -> bool {
        matches!(name, "crate" | "$crate" | "self" | "super")
            || self.is_undeclared(name, at)
            || self
                .sight(at)
                .is_some_and(|sight| sight.home_of(name).is_some_and(|it| it.modules.contains_key(name)))
    }
}
