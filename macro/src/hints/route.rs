//! Choosing how to ask for the macro that goes with a name.
//!
//! Types and macros are looked up apart. So where an inner type hides an outer one, the outer one's macro still
//! shows, and a plain `use Name` would pair the two.

use super::scope::{Declaration, Glob, Scope, first_name, reaches};
use super::source::{Hints, Sight};
use crate::types::standard;
use proc_macro2::Span;

pub enum Route {
    /// Import the name where the match stands. This fails if the name is ambiguous, or is not an item.
    Direct,
    /// Import it by this path, as the user's own import does.
    Path(String),
    /// Look among the names of the enclosing module. This cannot fail, but misses those local to a function.
    Module,
    /// Look in these modules, which a function imports whole, and then do the same. Something may hide the answer.
    BehindGlobs(Vec<String>, Hiders),
    Nowhere,
}

/// What the globs in a function may bring in.
pub struct Hiders {
    pub variants: bool,
    pub items: bool,
}

/// Whether a name is sure to be an item, and not a binding or a generic parameter.
#[derive(Clone, Copy, PartialEq)]
pub enum Certainty {
    Item,
    Doubtful,
}

impl Hints {
    /// How to look up `name` from where `at` stands.
    pub fn route(&self, name: &str, certainty: Certainty, at: Span) -> Route {
        let is_safe = !standard::is_in_prelude(name) && certainty == Certainty::Item;
        match self.sight(at) {
            Some(sight) => route(name, is_safe, &sight),
            None if is_safe => Route::Direct,
            None => Route::Module,
        }
    }
}

fn route(name: &str, is_safe: bool, sight: &Sight) -> Route {
    let (in_prelude, scopes) = (standard::is_in_prelude(name), sight.scopes());
    // An item that a macro defines is ambiguous in a `use` if a glob or an outer scope has its name too.
    let is_given = |scope: &&Scope| {
        scope.macro_calls.iter().any(|call| call.clone().any(|at| sight.file().word(at) == name))
    };
    let has_rival = || scopes.iter().any(|scope| scope.glob.is_some() || scope.declares(name));
    let is_redefined = scopes.iter().take_while(|scope| !scope.declares(name)).any(is_given) && has_rival();
    if sight.file().census().macros.contains(name)
        || is_redefined
        || sight.declaration(name) == Some(Declaration::Generic)
    {
        return Route::Nowhere;
    }
    if let Some(route) = by_import(name, &scopes) {
        return route;
    }
    let (module, blocks) = (scopes[scopes.len() - 1], &scopes[..scopes.len() - 1]);
    let in_module = module.names.get(name).copied();
    let block_glob = blocks.iter().filter_map(|block| block.glob).max();
    match blocks.iter().filter_map(|block| block.names.get(name)).collect::<Vec<_>>()[..] {
        [] if module.glob.is_some() && in_module.is_some_and(Declaration::has_no_macro) => Route::Nowhere,
        [declared] if declared.has_no_macro() && scopes.iter().any(|scope| !scope.item_globs.is_empty()) => {
            Route::Nowhere
        }
        [] => match block_glob {
            Some(Glob::Items) if is_safe && in_module.is_none() && module.glob.is_none() => Route::Direct,
            Some(_) => behind_globs(blocks),
            None if is_safe
                && (in_module.is_some() || module.glob.is_none() || module.macro_calls.is_empty()) =>
            {
                Route::Direct
            }
            None if in_module.is_none() && module.glob.is_none() => Route::Nowhere,
            None => Route::Module,
        },
        [declared] if declared.is_import() && block_glob.is_some() => Route::Nowhere,
        [_] if in_module.is_none() && !in_prelude => Route::Direct,
        [declared] if declared.is_import() && block_glob.is_none() => Route::Direct,
        _ => Route::Nowhere,
    }
}

/// The route of a name that the nearest declaration imports, if a namesake could be further out.
fn by_import(name: &str, scopes: &[&Scope]) -> Option<Route> {
    let declares = |scope: &&Scope| scope.names.contains_key(name);
    let nearest = scopes.iter().position(|scope| declares(scope) || scope.glob.is_some())?;
    if *scopes[nearest].names.get(name)? == Declaration::StandardImport && reaches("", &scopes[..=nearest]) {
        return Some(Route::Nowhere);
    }
    let source = scopes[nearest].sources.get(name).filter(|source| reaches(source, &scopes[..=nearest]))?;
    let has_namesake = (nearest + 1 < scopes.len() && scopes[nearest].glob.is_some())
        || scopes[nearest + 1..].iter().any(declares)
        || scopes.iter().any(|scope| !scope.item_globs.is_empty());
    // A glob in a block can make the path's own first name ambiguous.
    let is_clear = scopes[..scopes.len() - 1].iter().all(|block| block.item_globs.is_empty());
    // So can a generic parameter.
    let is_own = nearest + 1 == scopes.len() && scopes[nearest].declares(first_name(source));
    (has_namesake && is_clear)
        .then(|| Route::Path(if is_own { format!("self::{source}") } else { source.clone() }))
}

/// The path as the module around these blocks could write it. That is where a lookup's own module starts from.
fn from_module(path: &str, blocks: &[&Scope]) -> Option<String> {
    let first = first_name(path);
    let Some(nearest) = blocks.iter().position(|block| block.declares(first)) else {
        return Some(path.to_owned());
    };
    let source = blocks[nearest].sources.get(first)?;
    blocks
        .iter()
        .all(|block| !block.declares(first_name(source)))
        .then(|| format!("{source}{}", &path[first.len()..]))
}

fn behind_globs(blocks: &[&Scope]) -> Route {
    let mut modules = Vec::new();
    for (index, block) in blocks.iter().enumerate() {
        for path in block.item_globs.iter().filter_map(Option::as_ref) {
            modules.extend(from_module(path, &blocks[index..]).filter(|_| reaches("", &blocks[..=index])));
        }
    }
    let variants = blocks.iter().any(|block| block.glob == Some(Glob::Variants));
    let items = blocks.iter().any(|block| !block.item_globs.is_empty());
    Route::BehindGlobs(modules, Hiders { variants, items })
}
