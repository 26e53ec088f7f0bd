//! What the code around a macro call seems to do.

use super::file::Braces;
use super::scope::{Kind, kind_of};
use super::source::{Hints, Sight};
use crate::syntax::{Item, ItemForm, Mutability, Path};
use crate::tokens::{self, Token};
use proc_macro2::{Span, TokenStream};
use std::ops::Range;

#[derive(Default)]
pub struct Signature {
    /// For each parameter, `self` included, whether it is a `&mut`.
    pub lends: Vec<bool>,
    pub never_returns: bool,
    /// There is one such function, and it has no generic parameters.
    pub is_plain: bool,
}

impl Sight {
    /// The headers of the braces around the token, innermost first, each with its kind. The token's own statement
    /// is first.
    fn headers(&self) -> impl Iterator<Item = (Kind, Range<usize>)> + '_ {
        let file = self.file();
        let start =
            (0..self.token).rfind(|&at| matches!(file.kind(at), b';' | b'{' | b'}')).map_or(0, |end| end + 1);
        let braces = std::iter::successors(Some(file.braces_at(self.token)), |&inner| {
            (inner > 0).then(|| file.braces[inner].parent)
        });
        [(Kind::Block, start..self.token)]
            .into_iter()
            .chain(braces.map(|index| (kind_of(file, index).0, file.braces[index].header.clone())))
    }
}

impl Hints {
    /// The kind of reference that the variable seems to be, if it is a parameter that no `let` or `for` hides.
    pub fn parameter_reference(&self, variable: &Token) -> Option<Mutability> {
        let sight = self.sight(variable.span())?;
        let (file, (_, header)) = (sight.file(), sight.headers().find(|(kind, _)| *kind == Kind::Function)?);
        let signature = file.tokens(header.clone().find(|&at| file.is(at, "fn"))?..header.end, "{}");
        let ItemForm::Function(function) = Item::parse(&signature)?.form else { return None };
        let parameters = function.parameters()?;
        let parameter = parameters
            .iter()
            .find(|it| it.pattern.last().is_some_and(|last| last.name() == variable.name()))?;
        let written = if parameter.ty.is_empty() { parameter.pattern } else { parameter.ty };
        let mut is_in_pattern = false;
        let is_hidden = (header.end..sight.token).any(|at| {
            is_in_pattern = file.is(at, "let")
                || file.is(at, "for")
                || (is_in_pattern && file.kind(at) != b'=' && !file.is(at, "in"));
            is_in_pattern && file.word(at) == variable.name()
        });
        let is_mutable =
            tokens::word_at(written, if tokens::operator_at(written, 1, "'") { 3 } else { 1 }) == "mut";
        (written[0].is_punct('&') && !is_hidden).then_some(if is_mutable {
            Mutability::Mutable
        } else {
            Mutability::Shared
        })
    }

    /// Whether the place is in the value of a constant or static, where no `return` can stand.
    pub fn is_in_a_constant(&self, at: Span) -> bool {
        self.sight(at).is_some_and(|sight| {
            let file = sight.file();
            let is_keyword = |at: usize| {
                (file.is(at, "const") || file.is(at, "static"))
                    && file.kind(at - usize::from(at > 0)) != b'*'
                    && !file.is(at.wrapping_sub(1), "raw")
            };
            let decides = |(kind, mut header): (Kind, Range<usize>)| match kind {
                Kind::Block => header.any(is_keyword).then_some(true),
                _ => Some(!matches!(kind, Kind::Function | Kind::Macro)),
            };
            sight.headers().find_map(decides).unwrap_or(false)
        })
    }

    /// Whether the place may be in `unsafe` code. Without the file it may.
    pub fn may_be_unsafe(&self, at: Span) -> bool {
        self.sight(at).is_none_or(|sight| {
            sight.headers().any(|(_, mut header)| header.any(|at| sight.file().is(at, "unsafe")))
        })
    }

    /// What the file's functions of this name have in common, if it has any: its methods, or else its others.
    pub fn signature(&self, name: &str, is_method: bool, at: Span) -> Option<Signature> {
        let sight = self.sight(at)?;
        let file = sight.file();
        let read =
            |&name: &usize| {
                let open = (name..).find(|&at| matches!(file.kind(at), b'(' | 0))?;
                let (close, mut starts) = (file.partner(open), vec![open + 1]);
                let mut at = open + 1;
                while at < close {
                    starts.extend((file.kind(at) == b',').then_some(at + 1));
                    at = 1 + if matches!(file.kind(at), b'(' | b'[') { file.partner(at) } else { at };
                }
                let lends = |&start: &usize| {
                    (start..close.min(start + 4)).any(|at| file.kind(at) == b'&' && file.is(at + 1, "mut"))
                };
                let (lends, never_returns) =
                    (starts.iter().map(lends).collect(), file.kind(close + 3) == b'!');
                ((open..close.min(open + 5)).any(|at| file.is(at, "self")) == is_method)
                    .then_some(Signature { lends, never_returns, is_plain: open == name + 1 })
            };
        file.census().functions.get(name)?.iter().filter_map(read).reduce(|first, other| Signature {
            lends: first.lends.iter().zip(other.lends).map(|(first, other)| *first && other).collect(),
            never_returns: first.never_returns && other.never_returns,
            is_plain: false,
        })
    }

    pub fn never_returns(&self, function: &Token) -> bool {
        let signature = |is_method: bool| self.signature(function.name(), is_method, function.span());
        [false, true].into_iter().filter_map(signature).any(|it| it.never_returns)
    }

    /// The words that a macro of the file assigns, binds or borrows mutably. A `$` stands for any of its arguments.
    pub fn written_by(&self, name: &Token) -> Vec<String> {
        let Some(sight) =
            self.sight(name.span()).filter(|sight| sight.file().census().macros.contains(name.name()))
        else {
            return Vec::new();
        };
        let file = sight.file();
        let is_definition = |braces: &&Braces| {
            file.word(braces.header.end.wrapping_sub(1)) == name.name()
                && file.is(braces.header.end.wrapping_sub(3), "macro_rules")
        };
        let written = |at: usize| {
            let is_argument = file.kind(at - 1) == b'$';
            let before = file.word(at - 1 - usize::from(is_argument));
            let equals = at + 1 + usize::from(b"+-*/%^&|".contains(&file.kind(at + 1)));
            let is_assigned = file.kind(equals) == b'=' && !matches!(file.kind(equals + 1), b'=' | b'>');
            let is_written = !file.word(at).is_empty()
                && (before == "mut" || (is_argument && before == "let") || (is_assigned && before != "let"));
            is_written.then(|| if is_argument { "$" } else { file.word(at) }.to_owned())
        };
        file.braces
            .iter()
            .filter(is_definition)
            .flat_map(|braces| braces.inside.clone())
            .filter_map(written)
            .collect()
    }

    /// The path of the attribute that is being expanded: as the user wrote it, or else by the name that the
    /// package's manifest gives to pmatch.
    pub fn attribute_path(&self) -> Option<TokenStream> {
        let renamed = || {
            let manifest = std::fs::read_to_string(
                std::path::Path::new(&std::env::var_os("CARGO_MANIFEST_DIR")?).join("Cargo.toml"),
            )
            .ok()?;
            let line = manifest.lines().find(|line| line.replace(' ', "").contains("package=\"pmatch\""))?;
            Some(format!("{}::check", line.split(['=', '.']).next()?.replace('-', "_")))
                .filter(|path| !path.starts_with("package"))
        };
        let written = Span::call_site().source_text().or_else(renamed)?;
        let path = tokens::read(
            written
                .split_once('[')
                .map_or(&*written, |(_, inside)| inside)
                .split(['(', ']'])
                .next()?
                .parse()
                .ok()?,
        );
        Path::parse(&path).map(|path| path.plain())
    }
}
