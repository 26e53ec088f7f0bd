//! The shape of an enum or struct, and the string that carries it.
//!
//! One string literal passes through `macro_rules!` at almost no cost, and its fields are read only on demand.
//! `|` ends the header and each variant, and `#` separates their parts:
//!
//! ```text
//! enum#Tree#T##src/tree.rs#0#Tree|Leaf |?0?Node(#+0=T#+1=Box<Tree<T,>,>
//! ```
//!
//! A variant's last character gives its style, `+` marks a public field, and `?0?` a part under the first `cfg`.

use super::ty::Type;
use super::value::parse_integer;
use pmatch_checker::Int;
use std::cell::OnceCell;
use std::collections::HashMap;

pub struct Shape {
    pub name: String,
    pub kind: ShapeKind,
    pub generics: Vec<String>,
    pub non_exhaustive: bool,
    /// Whether it, or a part of it, is deprecated.
    pub is_deprecated: bool,
    /// Whether it seems to derive `PartialEq`.
    pub derives_equality: bool,
    /// If any is written: all of them with a `:` after each, or nothing if one is not known.
    discriminants: Option<String>,
    /// A hint at the file that defines it. Empty for a standard type.
    pub home: String,
    /// A hint that tells its module from the others in that file.
    module: String,
    /// The names in its fields' types that its own module defines.
    neighbours: Vec<String>,
    pub variants: Vec<Variant>,
    /// Whether its name may mean another type at the match.
    pub may_be_hidden: bool,
    positions: HashMap<String, usize>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    Unit,
    Tuple,
    Struct,
}

#[derive(Clone, Copy, PartialEq)]
pub enum ShapeKind {
    Enum,
    Struct,
}

pub struct Variant {
    pub name: String,
    pub style: Style,
    encoded_fields: Vec<String>,
    fields: OnceCell<Vec<FieldShape>>,
}

pub struct FieldShape {
    /// The name, or the position in a tuple.
    pub key: String,
    pub public: bool,
    pub ty: Type,
}

/// The part without its conditions, if they all hold.
fn if_enabled<'a>(mut part: &'a str, cfgs: &[bool]) -> Option<&'a str> {
    while let [b'?', ..] = part.as_bytes() {
        let (index, rest) = part[1..].split_once('?')?;
        cfgs.get(index.parse::<usize>().ok()?).filter(|holds| **holds)?;
        part = rest;
    }
    Some(part)
}

impl Shape {
    pub fn decode(text: &str, cfgs: &[bool]) -> Option<Shape> {
        let mut parts = text.split('|');
        let [kind, name, generics, marks, home, module, neighbours] =
            parts.next()?.split('#').collect::<Vec<_>>()[..]
        else {
            return None;
        };
        let mut variants = Vec::new();
        for part in parts.filter_map(|part| if_enabled(part, cfgs)) {
            let mut pieces = part.split('#');
            let head = pieces.next()?;
            let (name, style) = head.split_at_checked(head.len().checked_sub(1)?)?;
            let style = match style {
                "(" => Style::Tuple,
                "{" => Style::Struct,
                _ => Style::Unit,
            };
            let encoded_fields =
                pieces.filter_map(|field| if_enabled(field, cfgs)).map(str::to_owned).collect();
            variants.push(Variant { name: name.to_owned(), style, encoded_fields, fields: OnceCell::new() });
        }
        Some(Shape {
            name: name.to_owned(),
            kind: if kind == "enum" { ShapeKind::Enum } else { ShapeKind::Struct },
            generics: generics.split(',').filter(|name| !name.is_empty()).map(str::to_owned).collect(),
            non_exhaustive: marks.contains("open"),
            is_deprecated: marks.contains("old"),
            derives_equality: marks.contains("eq"),
            discriminants: marks.split_once('=').map(|(_, all)| all.to_owned()),
            home: home.to_owned(),
            module: module.to_owned(),
            neighbours: neighbours.split(',').map(str::to_owned).collect(),
            may_be_hidden: false,
            positions: variants
                .iter()
                .enumerate()
                .map(|(index, variant)| (variant.name.clone(), index))
                .collect(),
            variants,
        })
    }

    pub fn has_a_mutable_reference(&self) -> bool {
        self.variants
            .iter()
            .flat_map(|variant| variant.fields())
            .any(|field| matches!(field.ty, Type::Mutable(_)))
    }

    pub fn is_standard(&self) -> bool {
        self.home.is_empty()
    }

    pub fn is_same(&self, other: &Shape) -> bool {
        let names =
            |shape: &'_ Shape| shape.variants.iter().map(|variant| variant.name.clone()).collect::<Vec<_>>();
        std::ptr::eq(self, other)
            || (self.name == other.name && self.is_beside(other) && names(self) == names(other))
    }

    /// Whether one module defines both.
    pub fn is_beside(&self, other: &Shape) -> bool {
        self.home == other.home && self.module == other.module
    }

    /// Its module, as `Hints::module_name` would call it.
    pub fn module_name(&self) -> String {
        format!("{}:{}", self.home, self.module)
    }

    pub fn has_neighbour(&self, name: &str) -> bool {
        self.neighbours.iter().any(|neighbour| neighbour == name)
    }

    /// Where the variant is declared. A struct answers to any name, as it may have been renamed.
    pub fn position(&self, name: &str) -> Option<usize> {
        if self.kind == ShapeKind::Struct { Some(0) } else { self.positions.get(name).copied() }
    }

    pub fn variant(&self, name: &str) -> Option<&Variant> {
        self.variants.get(self.position(name)?)
    }

    pub fn discriminant(&self, name: &str) -> Option<Int> {
        let position = self.position(name).filter(|_| self.kind == ShapeKind::Enum && !self.is_standard())?;
        match &self.discriminants {
            Some(all) => parse_integer(all.split(':').nth(position)?),
            None => Some(Int::from(position as u32)),
        }
    }

    pub fn has_equations(&self) -> bool {
        self.variants.iter().any(|variant| variant.mentions("TypeEq<"))
    }
}

impl Variant {
    pub fn arity(&self) -> usize {
        self.encoded_fields.len()
    }

    /// Whether a field's type has this text in it, which is quicker to learn than the fields.
    pub fn mentions(&self, text: &str) -> bool {
        self.encoded_fields.iter().any(|field| field.contains(text))
    }

    pub fn fields(&self) -> &[FieldShape] {
        self.fields.get_or_init(|| {
            let decode = |(position, field): (usize, &String)| {
                let (name, ty) = field.trim_start_matches('+').split_once('=').unwrap_or_default();
                let key = if self.style == Style::Struct { name.to_owned() } else { position.to_string() };
                let ty = Type::decode(&ty.replace('%', "#"));
                FieldShape { key, public: field.starts_with('+'), ty }
            };
            self.encoded_fields.iter().enumerate().map(decode).collect()
        })
    }

    pub fn field(&self, key: &str) -> Option<&FieldShape> {
        self.fields().iter().find(|field| field.key == key)
    }
}
