//! Modules import one way: from earlier stages, and never in a circle.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;
use syn::visit::{self, Visit};
use syn::{Item, ItemMod, ItemUse, UseTree, Visibility};

/// A path from the crate's root.
type Name = Vec<String>;

#[derive(Default)]
struct Module {
    /// In the order declared.
    children: Vec<String>,
    /// What it uses, as written.
    imports: Vec<Name>,
    /// What it hands on with `pub use`, as written.
    exports: Vec<Name>,
}

fn leaves(tree: &UseTree, prefix: &[String]) -> Vec<Name> {
    let with = |last: &syn::Ident| [prefix, &[last.to_string()]].concat();
    match tree {
        UseTree::Path(path) => leaves(&path.tree, &with(&path.ident)),
        UseTree::Name(syn::UseName { ident }) | UseTree::Rename(syn::UseRename { ident, .. }) => {
            vec![with(ident)]
        }
        UseTree::Glob(_) => vec![prefix.to_vec()],
        UseTree::Group(group) => group.items.iter().flat_map(|tree| leaves(tree, prefix)).collect(),
    }
}

impl Visit<'_> for Module {
    fn visit_item_use(&mut self, item: &ItemUse) {
        let list =
            if matches!(item.vis, Visibility::Inherited) { &mut self.imports } else { &mut self.exports };
        list.extend(leaves(&item.tree, &[]));
    }

    fn visit_path(&mut self, path: &syn::Path) {
        if path.segments.len() > 1 {
            self.imports.push(path.segments.iter().map(|segment| segment.ident.to_string()).collect());
        }
        visit::visit_path(self, path);
    }

    /// Inline modules hold unit tests, which may use anything.
    fn visit_item_mod(&mut self, _: &ItemMod) {}
}

struct Crate(BTreeMap<Name, Module>);

impl Crate {
    fn read(folder: &str) -> Crate {
        let mut found = Crate(BTreeMap::new());
        found.add(Vec::new(), &Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(folder).join("lib.rs"));
        found
    }

    fn add(&mut self, name: Name, file: &Path) {
        let syntax = syn::parse_file(&fs::read_to_string(file).unwrap()).unwrap();
        let mut module = Module::default();
        module.visit_file(&syntax);
        for item in &syntax.items {
            if let Item::Mod(ItemMod { ident, content: None, .. }) = item {
                let child = ident.to_string();
                let flat = file.with_file_name(format!("{child}.rs"));
                let file = if flat.exists() { flat } else { file.with_file_name(&child).join("mod.rs") };
                self.add([&name[..], std::slice::from_ref(&child)].concat(), &file);
                module.children.push(child);
            }
        }
        self.0.insert(name, module);
    }

    /// The module that defines what `path` names in the module `from`, if this crate does.
    fn definer(&self, from: &Name, path: &[String]) -> Option<Name> {
        let mut at = from.clone();
        for (index, segment) in path.iter().enumerate() {
            let module = &self.0[&at];
            match segment.as_str() {
                "crate" => at.clear(),
                "super" => drop(at.pop()),
                "self" => {}
                _ if module.children.contains(segment) => at.push(segment.clone()),
                _ if index == 0 => return None,
                _ => {
                    let export = module.exports.iter().find(|export| export.last() == Some(segment));
                    return export.map_or(Some(at.clone()), |export| self.definer(&at, export));
                }
            }
        }
        Some(at)
    }

    /// Who imports from whom.
    fn edges(&self) -> BTreeSet<(&Name, Name)> {
        let imports =
            self.0.iter().flat_map(|(name, module)| module.imports.iter().map(move |path| (name, path)));
        let edges = imports.filter_map(|(name, path)| Some((name, self.definer(name, path)?)));
        edges.filter(|(from, to)| *from != to).collect()
    }

    /// The root comes after every stage.
    fn stage(&self, name: &Name) -> usize {
        let stages = &self.0[&Vec::new()].children;
        stages.iter().position(|stage| Some(stage) == name.first()).unwrap_or(stages.len())
    }

    fn assert_one_way(&self) {
        let mut edges = self.edges();
        assert!(edges.len() > self.0.len(), "the imports were not found");
        let upward: Vec<_> = edges.iter().filter(|(from, to)| self.stage(to) > self.stage(from)).collect();
        assert!(upward.is_empty(), "these import from a later stage: {upward:?}");
        // An edge of a circle has one before it and one after it.
        loop {
            let before = edges.clone();
            edges.retain(|(from, to)| {
                before.iter().any(|(next, _)| *next == to) && before.iter().any(|(_, last)| last == *from)
            });
            if edges.len() == before.len() {
                break;
            }
        }
        assert!(edges.is_empty(), "these import in a circle: {edges:?}");
    }
}

#[test]
fn modules_of_the_macro_import_one_way() {
    Crate::read("macro/src").assert_one_way();
}

#[test]
fn modules_of_the_checker_import_one_way() {
    Crate::read("macro/checker/src").assert_one_way();
}
