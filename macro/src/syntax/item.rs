//! Items, as far as they say something about names and types.

use super::attributes::{attributes_end, contents};
use super::lower::{Cursor, width};
use super::tree::Expr;
use crate::tokens::{Token, reader};
use crate::types::{ShapeKind, Style};
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};

pub struct Item<'t> {
    pub tokens: &'t [Token],
    pub attributes: &'t [Token],
    pub visibility: &'t [Token],
    pub name: Option<&'t Token>,
    /// The type and const parameters.
    pub generics: Vec<String>,
    pub form: ItemForm<'t>,
}

pub enum ItemForm<'t> {
    Function(Function<'t>),
    Data(ShapeKind),
    /// An impl with the tokens of its type, a trait, or an inline module.
    Container(Members, &'t [Token], &'t Token),
    /// A `const` or `static`, with its value.
    Constant(Option<Expr<'t>>),
    Use(syn::ItemUse),
    /// A type alias or a union.
    OtherType,
    Other,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Members {
    Module,
    Impl,
    Trait,
}

pub struct Function<'t> {
    pub is_unsafe: bool,
    parameters: &'t Token,
    pub output: &'t [Token],
    pub body: Option<&'t Token>,
}

pub struct Parameter<'t> {
    pub attributes: &'t [Token],
    pub pattern: &'t [Token],
    /// Empty for a `self` that has none written.
    pub ty: &'t [Token],
}

/// One variant of an enum, or a struct as its own one variant.
pub struct Data<'t> {
    pub attributes: &'t [Token],
    pub name: &'t Token,
    pub style: Style,
    /// Each with its attributes.
    pub fields: Vec<(syn::Field, &'t [Token])>,
}

/// The items in braces, with the tokens of any that do not parse.
pub fn items(braces: &Token, members: Members) -> Vec<Result<Item<'_>, &[Token]>> {
    let grammar: reader::Grammar<Member> = match members {
        Members::Module => |input| input.parse().map(Member::Free),
        Members::Impl | Members::Trait => Member::parse,
    };
    let listed = reader::sequence(contents(braces), grammar).into_iter();
    listed.map(|(member, tokens)| member.map(|member| member.lower(tokens)).ok_or(tokens)).collect()
}

#[expect(clippy::large_enum_variant, reason = "each is lowered as soon as it is read")]
enum Member {
    Free(syn::Item),
    OfTrait(syn::TraitItem),
}

impl Parse for Member {
    /// An impl's members are items too, and a trait's are unless they lack a body.
    fn parse(input: ParseStream) -> syn::Result<Member> {
        let ahead = input.fork();
        match ahead.parse::<syn::Item>() {
            Ok(syn::Item::Verbatim(_)) | Err(_) => input.parse().map(Member::OfTrait),
            Ok(item) => {
                syn::parse::discouraged::Speculative::advance_to(input, &ahead);
                Ok(Member::Free(item))
            }
        }
    }
}

impl Member {
    fn lower(self, tokens: &[Token]) -> Item<'_> {
        match self {
            Member::Free(item) => Item::of(item, tokens),
            Member::OfTrait(item) => {
                Item::of(syn::Item::Verbatim(quote::ToTokens::into_token_stream(item)), tokens)
            }
        }
    }
}

impl<'t> Item<'t> {
    pub fn parse(tokens: &'t [Token]) -> Option<Item<'t>> {
        reader::whole(tokens, Member::parse).map(|member| member.lower(tokens))
    }

    pub(super) fn of(tree: syn::Item, tokens: &'t [Token]) -> Item<'t> {
        use syn::Item as I;
        let start = attributes_end(tokens, 0);
        let (visibility, name, generics) = match &tree {
            I::Fn(item) => (Some(&item.vis), Some(&item.sig.ident), Some(&item.sig.generics)),
            I::Enum(item) => (Some(&item.vis), Some(&item.ident), Some(&item.generics)),
            I::Struct(item) => (Some(&item.vis), Some(&item.ident), Some(&item.generics)),
            I::Union(item) => (Some(&item.vis), Some(&item.ident), None),
            I::Type(item) => (Some(&item.vis), Some(&item.ident), None),
            I::Trait(item) => (Some(&item.vis), Some(&item.ident), Some(&item.generics)),
            I::Const(item) => (Some(&item.vis), Some(&item.ident), None),
            I::Static(item) => (Some(&item.vis), Some(&item.ident), None),
            I::Mod(item) => (Some(&item.vis), Some(&item.ident), None),
            I::Impl(item) => (None, None, Some(&item.generics)),
            I::Macro(item) => (None, item.ident.as_ref(), None),
            _ => (None, None, None),
        };
        let visibility = &tokens[start..tokens.len().min(start + visibility.map_or(0, width))];
        let position = name.map(ToString::to_string).and_then(|name| {
            (start + visibility.len() + 1..tokens.len()).find(|&index| tokens[index].is_word(&name))
        });
        let parameter_name = |parameter: &syn::GenericParam| match parameter {
            syn::GenericParam::Type(parameter) => Some(parameter.ident.unraw().to_string()),
            syn::GenericParam::Const(parameter) => Some(parameter.ident.unraw().to_string()),
            syn::GenericParam::Lifetime(_) => None,
        };
        let generics =
            generics.map_or(Vec::new(), |it| it.params.iter().filter_map(parameter_name).collect());
        let after_name = position.map_or(&[][..], |position| &tokens[position + 1..]);
        let form = form(tree, tokens, after_name).unwrap_or(ItemForm::Other);
        Item {
            tokens,
            attributes: &tokens[..start],
            visibility,
            name: position.map(|at| &tokens[at]),
            generics,
            form,
        }
    }

    pub fn variants(&self) -> Option<Vec<Data<'t>>> {
        let (name, last) = (self.name?, self.tokens.last()?);
        if let ItemForm::Data(ShapeKind::Enum) = self.form {
            let variant = |(_, tokens): (syn::Variant, &'t [Token])| {
                let start = attributes_end(tokens, 0);
                data(
                    &tokens[..start],
                    tokens.get(start)?,
                    tokens.get(start + 1).filter(|next| next.is_group()),
                )
            };
            return reader::list(last.inside(), syn::Variant::parse)?.into_iter().map(variant).collect();
        }
        let after_name = &self.tokens[self.tokens.iter().position(|token| std::ptr::eq(token, name))? + 1..];
        let parens = after_generics(after_name).first().filter(|group| group.is_parens());
        Some(vec![data(&[], name, parens.or(Some(last).filter(|last| last.is_braces())))?])
    }
}

fn after_generics(tokens: &[Token]) -> &[Token] {
    let has_some = tokens.first().is_some_and(|first| first.is_punct('<'));
    &tokens[has_some.then(|| super::path::angles_end(tokens, 0)).flatten().unwrap_or(0)..]
}

fn form<'t>(tree: syn::Item, tokens: &'t [Token], after_name: &'t [Token]) -> Option<ItemForm<'t>> {
    let braces = tokens.last().filter(|last| last.is_braces());
    let constant = |ty: &syn::Type, value: &syn::Expr| {
        let code = after_name.get(2 + width(ty)..after_name.len().saturating_sub(1));
        ItemForm::Constant(code.and_then(|code| Cursor::new(code).all(|cursor| cursor.expr(value))))
    };
    Some(match tree {
        syn::Item::Fn(item) => {
            let (parameters, rest) = after_generics(after_name).split_first()?;
            let output = rest.get(2..width(&item.sig.output)).unwrap_or_default();
            let is_unsafe = matches!(item.sig.safety, syn::Safety::Unsafe(_));
            ItemForm::Function(Function { is_unsafe, parameters, output, body: braces })
        }
        syn::Item::Enum(_) => ItemForm::Data(ShapeKind::Enum),
        syn::Item::Struct(_) => ItemForm::Data(ShapeKind::Struct),
        syn::Item::Impl(item) => {
            let bounds = item.generics.where_clause.as_ref().map_or(0, |clause| width(clause).max(1));
            let end = tokens.len().checked_sub(1 + bounds)?;
            ItemForm::Container(Members::Impl, &tokens[end.checked_sub(width(&item.self_ty))?..end], braces?)
        }
        syn::Item::Trait(_) => ItemForm::Container(Members::Trait, &[], braces?),
        syn::Item::Mod(_) => ItemForm::Container(Members::Module, &[], braces?),
        syn::Item::Const(item) => constant(&item.ty, &item.expr),
        syn::Item::Static(item) => constant(&item.ty, &item.expr),
        syn::Item::Type(_) | syn::Item::Union(_) => ItemForm::OtherType,
        // syn has seen the braces of a list empty.
        syn::Item::Use(_) => ItemForm::Use(
            Some(tokens)
                .filter(|it| !crate::tokens::is_too_deep(it))
                .and_then(|it| syn::parse2(crate::tokens::raw(it)).ok())?,
        ),
        _ => return None,
    })
}

fn data<'t>(attributes: &'t [Token], name: &'t Token, group: Option<&'t Token>) -> Option<Data<'t>> {
    let (style, listed) = match group {
        None => (Style::Unit, Vec::new()),
        Some(braces) if braces.is_braces() => {
            (Style::Struct, reader::list(braces.inside(), syn::Field::parse_named)?)
        }
        Some(parens) => (Style::Tuple, reader::list(parens.inside(), syn::Field::parse_unnamed)?),
    };
    let fields = listed.into_iter().map(|(field, tokens)| (field, &tokens[..attributes_end(tokens, 0)]));
    Some(Data { attributes, name, style, fields: fields.collect() })
}

impl<'t> Function<'t> {
    pub fn parameters(&self) -> Option<Vec<Parameter<'t>>> {
        let parameter = |(tree, tokens): (syn::FnArg, &'t [Token])| {
            let (attributes, code) = tokens.split_at(attributes_end(tokens, 0));
            let ty = match &tree {
                syn::FnArg::Typed(syn::PatType { ty, .. })
                | syn::FnArg::Receiver(syn::Receiver { kind: syn::ReceiverKind::Typed(_, ty), .. }) => {
                    width(ty)
                }
                syn::FnArg::Receiver(_) => return Some(Parameter { attributes, pattern: code, ty: &[] }),
            };
            let colon = code.len().checked_sub(ty + 1).filter(|&colon| code[colon].is_punct(':'))?;
            Some(Parameter { attributes, pattern: &code[..colon], ty: &code[colon + 1..] })
        };
        reader::list(self.parameters.inside(), syn::FnArg::parse)?.into_iter().map(parameter).collect()
    }
}

/// What a `use` imports: each path, with the name that it gets, or with none for a glob. A path from the root
/// starts with an empty name.
pub fn use_leaves(item: &syn::ItemUse) -> Vec<(Vec<String>, Option<String>)> {
    let (mut leaves, mut pending) =
        (Vec::new(), vec![(Vec::from_iter(item.leading_colon.as_ref().map(|_| String::new())), &item.tree)]);
    while let Some((mut path, tree)) = pending.pop() {
        let (last, rename) = match tree {
            syn::UseTree::Group(group) => {
                pending.extend(group.items.iter().rev().map(|tree| (path.clone(), tree)));
                continue;
            }
            syn::UseTree::Path(step) => {
                path.push(step.ident.to_string());
                pending.push((path, &step.tree));
                continue;
            }
            syn::UseTree::Glob(_) => {
                leaves.push((path, None));
                continue;
            }
            syn::UseTree::Name(leaf) => (&leaf.ident, None),
            syn::UseTree::Rename(leaf) => (&leaf.ident, Some(leaf.rename.unraw().to_string())),
        };
        path.extend((last != "self" || path.is_empty()).then(|| last.to_string()));
        let name = rename.or_else(|| path.last().map(|last| last.trim_start_matches("r#").to_owned()));
        leaves.push((path, name));
    }
    leaves
}
