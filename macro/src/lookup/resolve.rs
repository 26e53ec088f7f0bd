//! What the answers make of the patterns: shapes attached, synonyms turned to views, pointers looked through.

use super::known::Known;
use crate::flow::Context;
use crate::syntax::{
    Arm, Constructor, Form, Function, Match, Pattern, Presence, Spelling, View, cfg_predicates, may_add_cfg,
};
use crate::tokens::{Mistake, Token};
use crate::types::{Case, Shape, ShapeKind, Style, Type, Value, Wrapper, case, standard};
use std::rc::Rc;

pub fn resolve<'t>(syntax: &mut Match<'t>, context: &mut Context<'t>, known: &Known) -> Result<(), Mistake> {
    resolve_arms(&mut syntax.arms, known)?;
    let mut is_understood = true;
    for step in &mut context.steps {
        is_understood &= resolve_arms(step.arms_mut(), known).is_ok();
        step.each_pattern_mut(&mut |pattern| attach_shapes(pattern, known));
    }
    if !is_understood {
        context.drop_facts();
    }
    Ok(())
}

fn resolve_arms(arms: &mut [Arm], known: &Known) -> Result<(), Mistake> {
    for arm in arms.iter_mut() {
        arm.presence = presence(arm.attributes, known);
        expand_synonyms(&mut arm.pattern, known)?;
        attach_shapes(&mut arm.pattern, known);
        if let Some(guard) = &mut arm.guard {
            guard.each_pattern_mut(&mut |pattern| attach_shapes(pattern, known));
        }
    }
    Ok(())
}

fn presence(attributes: &[Token], known: &Known) -> Presence {
    if attributes.is_empty() {
        return Presence::Present;
    }
    let answers: Vec<Option<bool>> =
        cfg_predicates(attributes).into_iter().map(|predicate| known.cfg(predicate)).collect();
    if answers.contains(&Some(false)) {
        Presence::Absent
    } else if answers.contains(&None) || may_add_cfg(attributes) {
        Presence::Unknown
    } else {
        Presence::Present
    }
}

fn expand_synonyms(pattern: &mut Pattern, known: &Known) -> Result<(), Mistake> {
    for child in pattern.children_mut() {
        expand_synonyms(child, known)?;
    }
    let Form::Constructor(constructor) = &mut pattern.form else { return Ok(()) };
    let Some(synonym) = known.synonym(&constructor.path.key()) else { return Ok(()) };
    let (name, wanted) = (constructor.path.name(), synonym.arguments().len());
    let rests = constructor.fields.iter().filter(|field| field.pattern.is_rest()).count();
    let given = constructor.fields.len() - rests;
    if constructor.style == Style::Struct || given > wanted || (given < wanted && rests == 0) || rests > 1 {
        let usage =
            if wanted == 0 { name.to_owned() } else { format!("{name}({})", vec!["_"; wanted].join(", ")) };
        let plural = if wanted == 1 { "" } else { "s" };
        return Err(Mistake::at(
            pattern.tokens,
            format!("the synonym `{name}` takes {wanted} argument{plural}: write `{usage}`"),
        ));
    }
    let mut arguments = Vec::new();
    for field in constructor.fields.drain(..) {
        match field.pattern.is_rest() {
            true => arguments.extend((given..wanted).map(|_| Pattern::new(&[], Form::Wild))),
            false => arguments.push(field.pattern),
        }
    }
    let view = View {
        function: Function::Synonym(constructor.path.clone(), synonym.clone()),
        slot: 0,
        is_repeated: false,
    };
    pattern.form = Form::View(view, Box::new(Pattern::new(&[], Form::Tuple(arguments))));
    Ok(())
}

pub fn attach_shapes(pattern: &mut Pattern, known: &Known) {
    match &mut pattern.form {
        Form::Binding(binding, None)
            if known.has_lower_case_constants && known.hints.is_constant(binding.name) =>
        {
            pattern.form = Form::Opaque
        }
        Form::Constructor(constructor) => {
            constructor.fields.retain(|field| presence(field.attributes, known) != Presence::Absent);
            constructor.shape = shape_of(constructor, known);
        }
        Form::Guarded(_, guard) => guard.each_pattern_mut(&mut |pattern| attach_shapes(pattern, known)),
        _ => {}
    }
    for child in pattern.children_mut() {
        attach_shapes(child, known);
    }
}

/// The shape that the constructor's path leads to. It may not fit.
fn shape_of(constructor: &Constructor, known: &Known) -> Option<Rc<Shape>> {
    let path = &constructor.path;
    if path.is_bare() && known.shapes().next().is_some() {
        let owners = known.hints.variant_owners(path.last());
        let mut shapes = owners.iter().filter_map(|owner| known.shape_of_path(owner, path.last()));
        if let Some(shape) =
            shapes.find(|shape| shape.kind == ShapeKind::Enum && shape.position(path.name()).is_some())
        {
            return Some(shape);
        }
    }
    if let Some(owner) = standard::owner_of(path.name()).filter(|_| path.is_bare()) {
        return known.standard(owner);
    }
    let head = known.hints.head(constructor)?;
    let names_itself = head.segments.len() == path.segments.len();
    let key = head.key();
    let shape = known.shape_of_path(&key, head.last())?;
    let fits = if names_itself {
        shape.kind == ShapeKind::Struct && !known.may_be_a_variant(&key)
    } else {
        shape.kind == ShapeKind::Enum
    };
    fits.then_some(shape)
}

impl Known<'_> {
    pub fn shape_of(&self, constructor: &Constructor) -> Option<Rc<Shape>> {
        shape_of(constructor, self)
    }
}

impl Constructor<'_> {
    /// The shape by the path, or else by the type of the place.
    pub fn shape_at(&self, ty: &Type, known: &Known) -> Option<Rc<Shape>> {
        let by_type = || {
            known.shape_of_type(ty).filter(|shape| match shape.kind {
                ShapeKind::Enum => shape.position(self.path.name()).is_some(),
                ShapeKind::Struct => self.path.name() == shape.name,
            })
        };
        self.shape.clone().or_else(by_type)
    }

    /// Whether this is taken for a constant, which may overlap other patterns, and not for a variant.
    pub fn is_constant(&self, shape: Option<&Shape>, known: &Known) -> bool {
        self.style == Style::Unit
            && self.is_named_like_a_constant(known)
            && shape.is_none_or(|shape| shape.position(self.path.name()).is_none())
    }

    fn is_named_like_a_constant(&self, known: &Known) -> bool {
        let name = self.path.name();
        case(name) != Case::Camel
            || (self.path.is_bare() && name.len() == 1)
            || (self.shape.is_none()
                && known.hints.has_constant(self.path.last())
                && known.hints.sibling_variants(&self.path, known.self_type.name()).is_none())
    }

    pub fn fits(&self, shape: &Shape) -> bool {
        let Some(variant) = shape.variant(self.path.name()) else { return false };
        let given = self.fields.iter().filter(|field| !field.pattern.is_rest()).count();
        match self.style {
            Style::Unit => variant.style == Style::Unit,
            Style::Tuple => {
                variant.style == Style::Tuple
                    && (given == variant.arity() || (given < variant.arity() && given < self.fields.len()))
            }
            Style::Struct => self
                .fields
                .iter()
                .filter_map(|field| field.name)
                .all(|name| variant.field(&field_name(name)).is_some()),
        }
    }

    /// The key of each field, as [`field_keys`] gives them.
    pub fn keys(&self, arity: Option<usize>) -> Vec<Option<String>> {
        match self.style {
            Style::Struct => self.fields.iter().map(|field| field.name.map(field_name)).collect(),
            _ => field_keys(&self.fields.iter().map(|field| &field.pattern).collect::<Vec<_>>(), arity),
        }
    }
}

fn field_name(token: &Token) -> String {
    if token.word().is_some() { token.name().to_owned() } else { token.tree.to_string() }
}

/// The position of each part of a tuple: none for `..`, and negative after it if the arity is unknown.
pub fn field_keys(parts: &[&Pattern], arity: Option<usize>) -> Vec<Option<String>> {
    let rest = parts.iter().position(|part| part.is_rest()).unwrap_or(parts.len());
    let key = |index: usize| {
        let from_end = parts.len() - index;
        match arity.and_then(|arity| arity.checked_sub(from_end)) {
            _ if index == rest => None,
            _ if index < rest => Some(index.to_string()),
            Some(position) => Some(position.to_string()),
            None => Some(format!("-{from_end}")),
        }
    };
    (0..parts.len()).map(key).collect()
}

/// Writes in the steps through pointers and thunks that the types of places call for.
pub fn look_through(pattern: &mut Pattern, ty: &Type, known: &Known) {
    if let Some((wrapper, _)) = ty.unwrap().filter(|(wrapper, _)| needs_a_step(pattern, *wrapper, ty, known))
    {
        let inner = Box::new(std::mem::replace(pattern, Pattern::new(pattern.tokens, Form::Wild)));
        pattern.form = if wrapper == Wrapper::Lazy {
            Form::Force(Spelling::Implied, inner)
        } else {
            Form::Deref(Spelling::Implied, inner)
        };
    }
    pattern.ty = ty.clone();
    match &mut pattern.form {
        Form::Constructor(constructor) => {
            let shape = constructor.shape_at(ty, known).filter(|shape| constructor.fits(shape));
            let variant = shape.as_deref().and_then(|shape| shape.variant(constructor.path.name()));
            let keys = constructor.keys(variant.map(|variant| variant.arity()));
            for (field, key) in constructor
                .fields
                .iter_mut()
                .zip(keys)
                .filter(|(field, _)| !matches!(field.pattern.form, Form::Wild | Form::Binding(_, None)))
            {
                let field_type = || Some(known.field_type(shape.as_ref()?, variant?.field(&key?)?, ty));
                look_through(&mut field.pattern, &field_type().unwrap_or_default(), known);
            }
        }
        Form::Tuple(parts) => {
            let types = if let Type::Tuple(types) = ty.peeled() { &types[..] } else { &[] };
            let keys = field_keys(&parts.iter().collect::<Vec<_>>(), Some(types.len()));
            for (part, key) in parts.iter_mut().zip(keys) {
                let part_type = key.and_then(|key| types.get(key.parse::<usize>().ok()?));
                look_through(part, part_type.unwrap_or(&Type::Unknown), known);
            }
        }
        Form::Slice(parts) => {
            let element = if let Type::Sequence(element, _) = ty.peeled() { element } else { &Type::Unknown };
            parts.iter_mut().for_each(|part| look_through(part, element, known));
        }
        Form::View(View { function: Function::Synonym(_, synonym), .. }, arguments) => {
            look_through(arguments, &Type::Tuple(synonym.arguments().into()), known);
        }
        Form::View(_, inner) => look_through(inner, &Type::Unknown, known),
        Form::Force(_, inner) => look_through(inner, &ty.forced(), known),
        Form::Deref(_, inner) => {
            look_through(inner, &ty.unwrap().map(|(_, target)| target).unwrap_or_default(), known)
        }
        Form::Reference(_, inner) => match ty {
            Type::Shared(target) | Type::Mutable(target) => look_through(inner, target, known),
            _ => look_through(inner, ty, known),
        },
        _ => pattern.children_mut().into_iter().for_each(|child| look_through(child, ty, known)),
    }
}

/// Whether the pattern cannot be meant for the wrapper itself. A user's own `Box` or `String` is matched as is.
fn needs_a_step(pattern: &Pattern, wrapper: Wrapper, ty: &Type, known: &Known) -> bool {
    let is_own_type = || ty.as_named().is_some_and(|named| known.path_of(named).is_some());
    let looks_inside = match &pattern.form {
        Form::Value(Value::Text(_) | Value::Bytes(_)) | Form::Slice(_) => true,
        Form::Constructor(constructor) => {
            let path = &constructor.path;
            let is_imported_from_it = || {
                known
                    .hints
                    .variant_owners(path.last())
                    .iter()
                    .any(|owner| owner.rsplit(':').next() == Some(ty.name()))
            };
            let names_wrapper = path.segments.iter().any(|segment| segment.name() == ty.name())
                || (path.is_bare() && is_imported_from_it());
            !names_wrapper && (wrapper != Wrapper::Buffer || constructor.is_constant(None, known))
        }
        Form::Value(_) | Form::Range(_) | Form::Tuple(_) => wrapper != Wrapper::Buffer,
        Form::Force(..) => wrapper != Wrapper::Lazy && ty.leads_to_thunk(),
        _ => false,
    };
    looks_inside && !is_own_type()
}
