//! Each pattern form as tests on spots.

use super::state::{Desugarer, Labelled, Stage};
use super::variables::Declared;
use crate::flow::Context;
use crate::lookup::field_keys;
use crate::model::{Layout, SpotId, Step};
use crate::syntax::{
    BindingMode, Constructor, Expr, Form, Function, Match, Pattern, Range, Spelling, View, each_pattern_mut,
};
use crate::tokens::{Token, text};
use crate::types::{Case, IntegerType, Type, Value, Wrapper, case};
use pmatch_checker::{Cond, Domain, Element, Int, SliceLayout, SliceShape, Tree};

const PASS: Tree = Tree::Test(Cond::TRUE);

fn slice_shape(parts: &[Pattern]) -> SliceShape {
    match parts.iter().position(Pattern::is_rest) {
        Some(rest) => SliceShape { prefix: rest as u32, suffix: Some((parts.len() - rest - 1) as u32) },
        None => SliceShape { prefix: parts.len() as u32, suffix: None },
    }
}

/// One horizon serves every slice in the match, as the patterns on a spot are not known before they are desugared.
pub fn slice_horizon(syntax: &mut Match, context: &mut Context) -> u32 {
    fn collect(pattern: &mut Pattern, shapes: &mut Vec<SliceShape>) {
        match &mut pattern.form {
            Form::Slice(parts) => shapes.push(slice_shape(parts)),
            Form::Value(Value::Bytes(bytes)) => {
                shapes.push(SliceShape { prefix: bytes.len() as u32, suffix: None })
            }
            Form::Guarded(_, guard) => guard.each_pattern_mut(&mut |pattern| collect(pattern, shapes)),
            _ => {}
        }
        pattern.children_mut().into_iter().for_each(|child| collect(child, shapes));
    }
    let mut shapes = Vec::new();
    each_pattern_mut(&mut syntax.arms, &mut |pattern| collect(pattern, &mut shapes));
    for step in &mut context.steps {
        each_pattern_mut(step.arms_mut(), &mut |pattern| collect(pattern, &mut shapes));
        step.each_pattern_mut(&mut |pattern| collect(pattern, &mut shapes));
    }
    SliceShape::horizon(&shapes)
}

/// What stands between a pattern and the start of its spot.
#[derive(Clone, Copy, Default)]
struct Approach {
    references: usize,
    /// Under a bang that took no step.
    forced: bool,
}

impl<'t> Desugarer<'_, '_, 't> {
    pub(super) fn pattern(&mut self, pattern: &Pattern<'t>, spot: SpotId) -> Tree {
        self.approach(pattern, spot, Approach::default())
    }

    fn approach(&mut self, pattern: &Pattern<'t>, spot: SpotId, approach: Approach) -> Tree {
        if matches!(
            pattern.form,
            Form::Value(_)
                | Form::Range(_)
                | Form::Opaque
                | Form::Constructor(_)
                | Form::Tuple(_)
                | Form::Slice(_)
        ) {
            let spot = &mut self.model.spots[spot];
            spot.tested_unforced |= !spot.tested_forced;
        }
        match &pattern.form {
            Form::Wild | Form::Rest => PASS,
            Form::Binding(binding, inner) => {
                let is_opened = self.variables.opened.contains(&spot);
                let current = if is_opened { self.model.spots.part_of(spot) } else { self.current(spot) };
                let declared = match binding.mode {
                    _ if self.variables.binds_mutably => Declared::MutableReference,
                    BindingMode::RefMut => Declared::MutableReference,
                    BindingMode::Mut => Declared::Mutable,
                    BindingMode::Default | BindingMode::Ref => Declared::Immutable,
                };
                self.bind(binding.name, current, declared, binding.mode != BindingMode::Ref);
                if inner.is_none() && binding.mode == BindingMode::Default && binding.name.name() != "self" {
                    self.assumptions.bindings.push(binding.name);
                }
                inner.as_ref().map_or(PASS, |inner| self.approach(inner, spot, approach))
            }
            Form::Value(value) => Tree::Test(
                self.names_only_primitives(pattern.tokens)
                    .then(|| self.is_value(spot, value))
                    .flatten()
                    .unwrap_or_else(|| self.opaque_pattern(spot, pattern.tokens, approach.references)),
            ),
            Form::Range(range) => Tree::Test(
                self.names_only_primitives(pattern.tokens)
                    .then(|| self.model.in_range(spot, range))
                    .flatten()
                    .unwrap_or_else(|| self.opaque_pattern(spot, pattern.tokens, approach.references)),
            ),
            Form::Opaque => {
                self.bind_within(pattern.possible_names(), spot);
                let matches = self.opaque_pattern(spot, pattern.tokens, approach.references);
                let is_compared =
                    |name: &&Token| self.variables.find(name).is_some_and(|it| it.declared == Declared::Item);
                let may_be_compared = self.mode.has_guards
                    || crate::syntax::possible_variables(pattern.tokens).iter().any(is_compared);
                if let Some(in_range) = may_be_compared
                    .then(|| self.between_constants(spot, &Expr::parse(pattern.tokens)))
                    .flatten()
                {
                    self.model.problem.imply(matches, in_range);
                    self.model.problem.imply(in_range, matches);
                }
                Tree::Test(matches)
            }
            Form::Constructor(constructor) => self.constructor(constructor, spot).unwrap_or_else(|| {
                // It may be a binding after all, and then is not the outer variable of its name.
                if let [name] = pattern.tokens {
                    if !self.model.known.hints.is_item(name) {
                        self.bind_within(vec![name], spot);
                    }
                }
                self.bind_within(pattern.possible_names(), spot);
                let by_value =
                    self.constant_beside(spot, pattern.tokens).and_then(|value| self.is_value(spot, &value));
                Tree::Test(
                    by_value
                        .unwrap_or_else(|| self.opaque_pattern(spot, pattern.tokens, approach.references)),
                )
            }),
            Form::Tuple(parts) => self.tuple(parts, spot),
            Form::Slice(parts) => self.slice(pattern, parts, spot),
            Form::Reference(_, inner) => {
                self.approach(inner, spot, Approach { references: approach.references + 1, ..approach })
            }
            Form::Or(alternatives) => {
                let depth = self.variables.scope.len();
                let tree = self.alternatives(pattern, spot, alternatives.len(), |this, index| {
                    let label = this.labels.add(Labelled::Alternative(alternatives[index].tokens));
                    Tree::Alternative(label, Box::new(this.approach(&alternatives[index], spot, approach)))
                });
                self.drop_local_bindings(pattern, depth);
                tree
            }
            Form::Guarded(inner, guard) => {
                Tree::All(vec![self.approach(inner, spot, approach), self.guard(guard)])
            }
            Form::View(view, inner) => self.view(view, inner, spot),
            Form::Force(spelling, inner) => {
                let spot = self.current(spot);
                let spot = if approach.forced {
                    self.model.child(spot, Step::Forced, Cond::TRUE, |_| Type::Unknown)
                } else {
                    spot
                };
                let (force, forced) = self.force(spot, *spelling, pattern.tokens);
                self.model.spots[spot].tested_forced |=
                    forced == spot && self.model.spots[spot].bottom.is_some();
                Tree::All(vec![
                    force,
                    self.approach(inner, forced, Approach { references: 0, forced: forced == spot }),
                ])
            }
            Form::Deref(_, inner) => {
                let pointer = self.current(spot);
                let target = self.model.pointee(pointer);
                self.pattern(inner, target)
            }
            // rustc verifies that the type is empty, so the arm covers whatever gets this far.
            Form::Never => PASS,
        }
    }

    /// What only some alternatives bind goes out of scope with them.
    fn drop_local_bindings(&mut self, alternatives: &Pattern<'t>, depth: usize) {
        if self.variables.scope.len() > depth
            && alternatives.contains(&|part| matches!(part.form, Form::Guarded(..)))
        {
            let (visible, mut bound) =
                (alternatives.visible_bindings(), self.variables.scope.split_off(depth));
            bound.retain(|variable| {
                self.variables.in_let
                    || visible.iter().any(|binding| binding.name.is_same_variable(variable.name))
            });
            self.variables.scope.extend(bound);
        }
    }

    /// Forces a spot, and gives the spot of the result.
    pub(super) fn force(&mut self, spot: SpotId, spelling: Spelling, tokens: &'t [Token]) -> (Tree, SpotId) {
        let ty = self.model.spots[spot].ty.clone();
        let is_thunk = matches!(ty.unwrap(), Some((Wrapper::Lazy, _)));
        if spelling == Spelling::Written && !is_thunk && !ty.forced().is_unknown() {
            return (PASS, spot);
        }
        self.tracks.epoch += 1;
        let presence = self.model.spots[spot].presence;
        let bottom = *self.model.spots[spot]
            .bottom
            .get_or_insert_with(|| self.model.problem.place(Domain::Choice(2), presence));
        let diverges = self.model.problem.is(bottom, 1);
        let forced =
            if is_thunk { self.model.child(spot, Step::Forced, !diverges, |_| ty.forced()) } else { spot };
        (Tree::Force(self.labels.add(Labelled::Force(tokens)), diverges), forced)
    }

    /// Tries `count` ways to match `pattern`, and leaves its variables in scope once.
    fn alternatives(
        &mut self,
        pattern: &Pattern<'t>,
        spot: SpotId,
        count: usize,
        mut way: impl FnMut(&mut Self, usize) -> Tree,
    ) -> Tree {
        if let Some(index) = self.forks.choose(pattern, count) {
            return way(self, index);
        }
        let depth = self.variables.scope.len();
        let mut bound = Vec::new();
        let mut trees = Vec::new();
        for index in 0..count {
            trees.push(way(self, index));
            bound.extend(self.variables.scope.drain(depth..));
        }
        for variable in bound {
            match self.variables.scope[depth..]
                .iter_mut()
                .find(|known| known.name.is_same_variable(variable.name))
            {
                None => self.variables.scope.push(variable),
                Some(known) if known.spot == variable.spot => {}
                Some(known) => {
                    known.spot = self.model.spots.part_of(spot);
                }
            }
        }
        Tree::Any(trees)
    }

    pub(super) fn is_value(&mut self, spot: SpotId, value: &Value) -> Option<Cond> {
        match value {
            Value::Bool(wanted) => {
                Some(if *wanted { self.model.is_true(spot) } else { !self.model.is_true(spot) })
            }
            Value::Text(text) => Some(self.model.is_string(spot, text)),
            Value::Bytes(bytes) => {
                let layout = self
                    .slice_layouts(spot, SliceShape { prefix: bytes.len() as u32, suffix: None })
                    .pop()?;
                let mut tests = vec![self.has_length(spot, &layout)];
                for (byte, element) in bytes.iter().zip(layout.elements) {
                    let element = self.element(spot, element);
                    tests.push(self.is_value(
                        element,
                        &Value::Integer(Int::from(u32::from(*byte)), Some(IntegerType::BYTE)),
                    )?);
                }
                Some(self.model.problem.all(&tests))
            }
            _ => self.model.in_range(
                spot,
                &Range { low: Some(value.clone()), high: Some(value.clone()), inclusive: true },
            ),
        }
    }

    /// The tree for a constructor pattern, unless it is a constant or belongs to another type.
    fn constructor(&mut self, constructor: &Constructor<'t>, spot: SpotId) -> Option<Tree> {
        let chosen = self.model.choose(constructor, spot)?;
        self.model.constructors(spot, None).must_differ |=
            self.mode.is_in_a_condition || self.stage == Stage::Outer;
        let mut trees = vec![Tree::Test(chosen.is_it)];
        for (field, key) in constructor.fields.iter().zip(constructor.keys(chosen.arity)) {
            if let Some(key) = key.filter(|_| !matches!(field.pattern.form, Form::Wild)) {
                self.model.may_alias |= key.starts_with('-') || !field.attributes.is_empty();
                let accessed =
                    self.model.spots.find(spot, &Step::Field(key.clone())).filter(|_| chosen.is_struct_like);
                self.model.spots[spot].is_taken_for_a_struct |= accessed.is_some();
                let field_spot =
                    accessed.unwrap_or_else(|| self.model.variant_field(spot, chosen.index, key));
                trees.push(self.pattern(&field.pattern, field_spot));
            }
        }
        Some(if trees.len() == 1 { trees.remove(0) } else { Tree::All(trees) })
    }

    /// A pattern that only rustc can evaluate.
    fn opaque_pattern(&mut self, spot: SpotId, tokens: &'t [Token], references: usize) -> Cond {
        crate::syntax::possible_variables(tokens)
            .into_iter()
            .filter(|name| case(name.name()) != Case::Lower)
            .for_each(|name| self.use_name(name));
        self.model.is_constant(spot, tokens, references)
    }

    fn tuple(&mut self, parts: &[Pattern<'t>], spot: SpotId) -> Tree {
        let size = match (&self.model.spots[spot].layout, self.model.spots[spot].ty.peeled()) {
            _ if !parts.iter().any(Pattern::is_rest) => Some(parts.len()),
            (_, Type::Tuple(types)) => Some(types.len()),
            (Layout::Tuple(size), _) => *size,
            _ => None,
        };
        self.model.spots[spot].layout = Layout::Tuple(size);
        let mut trees = Vec::with_capacity(parts.len());
        for (part, key) in parts.iter().zip(field_keys(&parts.iter().collect::<Vec<_>>(), size)) {
            if let Some(key) = key.filter(|_| !matches!(part.form, Form::Wild)) {
                self.model.may_alias |= key.starts_with('-');
                let field = self.model.plain_field(spot, key);
                trees.push(self.pattern(part, field));
            }
        }
        Tree::All(trees)
    }

    fn slice(&mut self, pattern: &Pattern<'t>, parts: &[Pattern<'t>], spot: SpotId) -> Tree {
        let shape = slice_shape(parts);
        let layouts = self.slice_layouts(spot, shape);
        self.alternatives(pattern, spot, layouts.len(), |this, index| {
            let mut trees = vec![Tree::Test(this.has_length(spot, &layouts[index]))];
            let mut elements = layouts[index].elements.iter();
            for part in parts {
                let part_spot = match part.is_rest() {
                    true => Some(this.model.child(
                        spot,
                        Step::Rest(shape.prefix, shape.suffix.unwrap_or(0)),
                        Cond::TRUE,
                        |_| Type::Unknown,
                    )),
                    false => elements.next().map(|&element| this.element(spot, element)),
                };
                trees.extend(part_spot.map(|part_spot| this.pattern(part, part_spot)));
            }
            Tree::All(trees)
        })
    }

    fn slice_layouts(&mut self, spot: SpotId, shape: SliceShape) -> Vec<SliceLayout> {
        match &mut self.model.spots[spot].layout {
            Layout::Slice(shapes) => shapes.push(shape),
            other => *other = Layout::Slice(vec![shape]),
        }
        shape.layouts(self.mode.slice_horizon)
    }

    fn has_length(&mut self, spot: SpotId, layout: &SliceLayout) -> Cond {
        self.model.length_within(spot, layout.shortest, layout.longest)
    }

    fn element(&mut self, slice: SpotId, element: Element) -> SpotId {
        if let Some(known) = self.model.spots.find(slice, &Step::Element(element)) {
            return known;
        }
        let least = match element {
            Element::Front(index) => index + 1,
            Element::Back(index) => self.mode.slice_horizon.max(index + 1),
        };
        let exists = self.model.length_within(slice, least, None);
        self.model.child(slice, Step::Element(element), exists, |model| {
            match model.spots[slice].ty.peeled() {
                Type::Sequence(element, _) => (**element).clone(),
                _ => Type::Unknown,
            }
        })
    }

    fn view(&mut self, view: &View<'t>, inner: &Pattern<'t>, spot: SpotId) -> Tree {
        self.findings.own_slots.extend((self.stage == Stage::Arms).then_some(view.slot));
        if let Function::Synonym(path, synonym) = &view.function {
            let (matches, result) = self.synonym(spot, path, synonym, view.slot);
            return Tree::All(vec![Tree::Test(matches), self.pattern(inner, result)]);
        }
        self.tracks.epoch +=
            u32::from(view.is_repeated || self.model.spots.find(spot, &Step::View(view.slot)).is_none());
        let result = self.model.child(spot, Step::View(view.slot), Cond::TRUE, |_| Type::Unknown);
        self.model.spots[result].name = Some(text(view.function.code()));
        // A view is taken to compute a value and no more, but its arguments are ordinary code.
        self.run_view(&view.function);
        // An alternative may be tried again with other bindings, and the view then runs again.
        let result = if view.is_repeated {
            self.model.child(result, Step::Later(self.tracks.epoch), Cond::TRUE, |_| Type::Unknown)
        } else {
            result
        };
        self.pattern(inner, result)
    }
}
