//! What one module or block of a file declares and imports.

use super::file::File;
use super::lexer::WORD;
use crate::syntax::{Item, ItemForm, use_leaves};
use crate::types::standard;
use std::collections::HashMap;
use std::ops::Range;

#[derive(Clone, Copy, PartialEq)]
pub enum Declaration {
    Type,
    /// A type that seems to have `#[pmatch::data]`.
    MarkedType,
    Function,
    /// A function that may have `#[pmatch::pattern]`.
    Synonym,
    Constant,
    /// A parameter of the item that these braces belong to.
    Generic,
    Import,
    /// An import from `std`, `core` or `alloc`.
    StandardImport,
}

impl Declaration {
    pub fn is_import(self) -> bool {
        matches!(self, Declaration::Import | Declaration::StandardImport)
    }

    pub fn is_type(self) -> bool {
        matches!(self, Declaration::Type | Declaration::MarkedType)
    }

    /// Whether it hides a namesake further out, but not that one's macro.
    pub fn has_no_macro(self) -> bool {
        matches!(self, Declaration::Type | Declaration::Function)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Glob {
    Items,
    Variants,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Kind {
    #[default]
    Block,
    Module,
    Function,
    /// The body of an impl or a trait, whose items have no bare names.
    Members,
    /// The rules of a macro, which may be expanded anywhere.
    Macro,
}

#[derive(Default)]
pub struct Scope {
    /// Its position among the file's braces.
    pub index: usize,
    pub kind: Kind,
    pub is_in_macro: bool,
    pub names: HashMap<String, Declaration>,
    /// Each with the position of its braces, if it is inline.
    pub modules: HashMap<String, Option<usize>>,
    /// The tokens of each constant, type alias and enum that is sure to be there.
    pub definitions: HashMap<String, Option<Range<usize>>>,
    /// The path of each import that is sure to be there.
    pub sources: HashMap<String, String>,
    /// For each `use .. as name`, the name that it had.
    pub renames: HashMap<String, String>,
    pub glob: Option<Glob>,
    /// The module of each glob of items from outside the standard library, unless it may not be there.
    pub item_globs: Vec<Option<String>>,
    /// The enums whose variants are imported, each with the variant, or with `*`.
    pub variant_owners: Vec<(String, String)>,
    /// The arguments of each macro call that could expand to items.
    pub macro_calls: Vec<Range<usize>>,
}

/// What the attributes before an item suggest.
#[derive(Clone, Copy, Default)]
struct Marks {
    /// Under `cfg`, or in a part of a macro's body that repeats.
    is_conditional: bool,
    is_data: bool,
    /// One of them is not a usual one, and so may be `#[pmatch::pattern]` by any name.
    may_be_synonym: bool,
}

/// The kind of the braces, and where the keyword of their item is.
pub fn kind_of(file: &File, index: usize) -> (Kind, usize) {
    let header = file.braces[index].header.clone();
    let kind = |at: usize| match file.kind(at) {
        WORD => match file.text(at..at + 1) {
            "mod" => Some((Kind::Module, at)),
            "fn" if file.kind(at + 1) != b'(' => Some((Kind::Function, at)),
            "impl" | "trait" => Some((Kind::Members, at)),
            "macro_rules" => Some((Kind::Macro, at)),
            _ => None,
        },
        _ => None,
    };
    if index == 0 {
        (Kind::Module, 0)
    } else {
        header.clone().find_map(kind).unwrap_or((Kind::Block, header.start))
    }
}

impl Scope {
    pub fn read(file: &File, index: usize, is_in_macro: bool) -> Scope {
        let ((kind, keyword), braces) = (kind_of(file, index), &file.braces[index]);
        let mut scope =
            Scope { index, kind, is_in_macro: is_in_macro || kind == Kind::Macro, ..Scope::default() };
        if matches!(kind, Kind::Function | Kind::Members)
            && (keyword..keyword + 4).any(|at| file.kind(at) == b'<')
        {
            let generics =
                Item::parse(&file.tokens(keyword..braces.header.end, "{}")).map(|item| item.generics);
            scope.names.extend(generics.into_iter().flatten().map(|name| (name, Declaration::Generic)));
        }
        let (mut at, mut marks, mut is_start) = (braces.inside.start, Marks::default(), true);
        while at < braces.inside.end && kind != Kind::Members {
            let starts_statement = std::mem::take(&mut is_start);
            match file.kind(at) {
                b'#' if file.kind(at + 1) == b'[' => {
                    let (end, has) = (file.partner(at + 1), |word: &str| {
                        (at..file.partner(at + 1)).any(|at| file.is(at, word))
                    });
                    marks.is_conditional |= has("cfg");
                    marks.is_data |= has("data");
                    marks.may_be_synonym |= !matches!(
                        file.word(at + 2),
                        "allow" | "cfg" | "expect" | "inline" | "must_use" | "test"
                    );
                    (at, is_start) = (end, starts_statement);
                }
                b'$' => marks.is_conditional = true,
                b'{' => (at, marks, is_start) = (file.partner(at), Marks::default(), true),
                b'[' => at = file.partner(at),
                b';' => (marks, is_start) = (Marks::default(), true),
                b':' => is_start = starts_statement,
                WORD if starts_statement && file.kind(at + 1) == b'!' && file.kind(at + 2) != WORD => {
                    let is_whole = file.kind(at + 2) == b'{' || file.kind(file.partner(at + 2) + 1) == b';';
                    if is_whole && standard::macro_named(file.word(at)).is_none() && file.word(at) != "pmatch"
                    {
                        scope.macro_calls.push(at..file.partner(at + 2));
                    }
                }
                WORD => {
                    is_start = starts_statement && file.kind(at + 1) == b':';
                    at = scope.read_item(file, at, marks);
                }
                _ => {}
            }
            at += 1;
        }
        scope
    }

    /// Takes in the item whose keyword is here, if one is, and gives the last token that needs no more reading.
    fn read_item(&mut self, file: &File, at: usize, marks: Marks) -> usize {
        let keyword = file.text(at..at + 1);
        let is_parameter =
            matches!(file.kind(at.wrapping_sub(1)), b'<' | b',' | b'*') || file.is(at.wrapping_sub(1), "raw");
        let declared = match keyword {
            "fn" if marks.may_be_synonym => Declaration::Synonym,
            "fn" => Declaration::Function,
            "enum" | "struct" | "type" if marks.is_data => Declaration::MarkedType,
            "enum" | "struct" | "type" | "trait" | "union" => Declaration::Type,
            "const" | "static" if !is_parameter && file.kind(at + 2) == b':' => Declaration::Constant,
            "mod" => {
                let braces = (file.kind(at + 2) == b'{')
                    .then(|| file.braces.partition_point(|it| it.inside.start <= at + 2));
                // With two of one name, a `cfg` chooses.
                let is_only = !self.modules.contains_key(file.word(at + 1));
                self.modules.insert(file.word(at + 1).to_owned(), braces.filter(|_| is_only));
                return at;
            }
            "use" if file.kind(at + 1) != b'<' => {
                let end = file.statement_end(at);
                self.read_use(file, at..end, !marks.is_conditional);
                return end - 1;
            }
            _ => return at,
        };
        let name = file.word(at + 1);
        if matches!(keyword, "const" | "type" | "enum") {
            let braces = || (at..file.statement_end(at)).find(|&at| file.kind(at) == b'{');
            let end = if keyword == "enum" {
                braces().map_or(at, |open| file.partner(open))
            } else {
                file.statement_end(at)
            };
            let is_sure = !marks.is_conditional && !self.names.contains_key(name);
            self.definitions.insert(name.to_owned(), is_sure.then_some(at..end + 1));
        }
        self.names.entry(name.to_owned()).or_insert(declared);
        at
    }

    /// A `use` that is not sure to be there may name what is not.
    fn read_use(&mut self, file: &File, range: Range<usize>, is_sure: bool) {
        let is_sure = is_sure && !file.text(range.clone()).contains('$');
        let tokens = file.tokens(range, ";");
        let Some(Item { form: ItemForm::Use(item), .. }) = Item::parse(&tokens) else { return };
        for (path, name) in use_leaves(&item) {
            let is_standard =
                path.iter().find(|name| !name.is_empty()).is_some_and(|first| is_standard_crate(first));
            let names_a_type =
                |path: &[String]| path.last().is_some_and(|name| name.starts_with(char::is_uppercase));
            match (name, &path[..]) {
                (None, _) if names_a_type(&path) => {
                    self.glob = Some(Glob::Variants);
                    self.variant_owners.extend(is_sure.then(|| (path.join("::"), "*".to_owned())));
                }
                (None, _) => {
                    self.glob = self.glob.max(Some(Glob::Items));
                    self.item_globs.extend((!is_standard).then(|| is_sure.then(|| path.join("::"))));
                }
                (Some(name), [owner @ .., original]) => {
                    self.names.insert(
                        name.clone(),
                        if is_standard { Declaration::StandardImport } else { Declaration::Import },
                    );
                    self.sources.extend(is_sure.then(|| (name.clone(), path.join("::"))));
                    if original.trim_start_matches("r#") != name {
                        self.renames.insert(name, original.clone());
                    } else if is_sure && names_a_type(owner) {
                        self.variant_owners.push((owner.join("::"), name));
                    }
                }
                (Some(_), []) => {}
            }
        }
    }

    /// Whether it has an item or a module of this name.
    pub fn declares(&self, name: &str) -> bool {
        self.names.contains_key(name) || self.modules.contains_key(name)
    }
}

pub fn is_standard_crate(name: &str) -> bool {
    matches!(name, "std" | "core" | "alloc")
}

pub fn first_name(path: &str) -> &str {
    path.split(':').next().unwrap_or_default()
}

/// Whether a path that is written in the last of these scopes surely means the same in the first.
pub fn reaches(path: &str, scopes: &[&Scope]) -> bool {
    let [inner @ .., written] = scopes else { return false };
    inner.iter().all(|scope| scope.is_in_macro == written.is_in_macro && !scope.declares(first_name(path)))
}
