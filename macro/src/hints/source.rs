//! The files that a macro's input comes from, and the place of a token in one.

use super::file::File;
use super::scope::{Declaration, Kind, Scope};
use proc_macro2::Span;
use std::cell::{OnceCell, RefCell};
use std::collections::HashMap;
use std::path::PathBuf;
use std::rc::Rc;
use std::time::SystemTime;

/// A file with its scopes, each read when it is first asked about.
pub struct Outline {
    pub file: File,
    scopes: Vec<OnceCell<Scope>>,
}

type Version = Option<(u64, SystemTime)>;

type Shelved = (Version, Rc<Outline>);

/// Files that have been read, for the next macro call to use if they have not changed.
#[derive(Clone, Default)]
pub struct Shelf(Rc<RefCell<HashMap<PathBuf, Shelved>>>);

/// All that one macro call may learn from source files. By default there are none.
#[derive(Default)]
pub struct Hints {
    shelf: Option<Shelf>,
    opened: RefCell<Vec<(PathBuf, Option<Rc<Outline>>)>>,
}

/// A token's place in its file.
#[derive(Clone)]
pub struct Sight {
    pub outline: Rc<Outline>,
    pub token: usize,
}

impl Shelf {
    fn open(&self, path: &PathBuf) -> Option<Rc<Outline>> {
        let version = std::fs::metadata(path).ok().and_then(|data| Some((data.len(), data.modified().ok()?)));
        if let Some((_, outline)) = self.0.borrow().get(path).filter(|(known, _)| *known == version) {
            return Some(outline.clone());
        }
        let file = File::new(path.display().to_string(), &std::fs::read_to_string(path).ok()?);
        let outline =
            Rc::new(Outline { scopes: file.braces.iter().map(|_| OnceCell::new()).collect(), file });
        self.0.borrow_mut().insert(path.clone(), (version, outline.clone()));
        Some(outline)
    }
}

impl Hints {
    pub fn new(shelf: Shelf) -> Hints {
        Hints { shelf: Some(shelf), opened: RefCell::default() }
    }

    pub(super) fn sight(&self, at: Span) -> Option<Sight> {
        let (shelf, mut opened) = (self.shelf.as_ref()?, self.opened.borrow_mut());
        let span = at.unwrap();
        let path = span.local_file()?;
        let position = opened
            .iter()
            .position(|(known, _)| known.as_os_str() == path.as_os_str())
            .unwrap_or(opened.len());
        if position == opened.len() {
            opened.push((path.clone(), shelf.open(&path)));
        }
        let outline = opened[position].1.clone()?;
        Some(Sight { token: outline.file.locate(span.line(), span.column())?, outline })
    }
}

impl Outline {
    pub fn scope(&self, index: usize) -> &Scope {
        self.scopes[index].get_or_init(|| {
            let mut around = std::iter::successors(Some(index), |&inner| {
                (inner > 0).then(|| self.file.braces[inner].parent)
            });
            Scope::read(
                &self.file,
                index,
                around.any(|outer| super::scope::kind_of(&self.file, outer).0 == Kind::Macro),
            )
        })
    }

    /// These braces and those around them, out to the nearest module.
    fn scopes_from(&self, index: usize) -> Vec<&Scope> {
        let outer = |scope: &&Scope| {
            (scope.kind != Kind::Module).then(|| self.scope(self.file.braces[scope.index].parent))
        };
        std::iter::successors(Some(self.scope(index)), outer).collect()
    }

    /// The module around an inline one that has `use super::*`.
    pub fn imported_parent(&self, module: &Scope) -> Option<&Scope> {
        let imports_parent =
            module.index > 0 && module.item_globs.iter().any(|path| path.as_deref() == Some("super"));
        let parent =
            imports_parent.then(|| self.scopes_from(self.file.braces[module.index].parent).pop())??;
        (parent.is_in_macro == module.is_in_macro).then_some(parent)
    }
}

impl Sight {
    pub fn file(&self) -> &File {
        &self.outline.file
    }

    /// The scopes around the token, from the innermost out to the nearest module.
    pub fn scopes(&self) -> Vec<&Scope> {
        self.outline.scopes_from(self.file().braces_at(self.token))
    }

    pub fn declaration(&self, name: &str) -> Option<Declaration> {
        self.scopes().iter().find_map(|scope| scope.names.get(name).copied())
    }

    /// The scope that seems to declare what `name` means here, unless a glob could bring in another.
    pub fn home_of(&self, name: &str) -> Option<&Scope> {
        let hides = |scope: &&Scope| scope.declares(name) || !scope.item_globs.is_empty();
        let mut scope = self.scopes().into_iter().find(hides)?;
        while !scope.declares(name) {
            scope = self.outline.imported_parent(scope)?;
        }
        Some(scope)
    }

    /// Whether a macro call nearer than the name's declaration has been given the name, or is in a block.
    pub fn may_be_redefined(&self, name: &str) -> bool {
        let mut nearer = self.scopes().into_iter().take_while(|scope| !scope.declares(name));
        nearer.any(|scope| {
            scope
                .macro_calls
                .iter()
                .any(|call| scope.kind != Kind::Module || call.clone().any(|at| self.file().word(at) == name))
        })
    }
}
