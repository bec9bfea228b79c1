//! No source files import each other in a circle.
//!
//! A file imports another if it names, or re-exports, something that the other defines.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use syn::visit::{self, Visit};
use syn::{ItemMod, ItemUse, UseTree};

/// A path such as `crate::arena::Id`, cut at the colons.
type Words = Vec<String>;

struct Module {
    file: PathBuf,
    /// What each name that `use` brings in stands for.
    aliases: BTreeMap<String, Words>,
    mentions: Vec<Words>,
}

/// The modules of one crate, by their path from its root.
#[derive(Default)]
struct Crate(BTreeMap<Words, Module>);

struct Scan<'a> {
    modules: &'a mut Crate,
    here: Words,
    folder: PathBuf,
}

impl Scan<'_> {
    fn module(&mut self) -> &mut Module {
        self.modules.0.get_mut(&self.here).unwrap()
    }

    fn enter(&mut self, file: PathBuf, items: &[syn::Item]) {
        let module = Module { file, aliases: BTreeMap::new(), mentions: Vec::new() };
        self.modules.0.insert(self.here.clone(), module);
        items.iter().for_each(|item| self.visit_item(item));
    }

    fn enter_file(&mut self, file: PathBuf) {
        let items = syn::parse_file(&std::fs::read_to_string(&file).unwrap()).unwrap().items;
        self.enter(file, &items);
    }

    fn import(&mut self, mut path: Words, tree: &UseTree) {
        let (name, alias) = match tree {
            UseTree::Path(step) => {
                path.push(step.ident.to_string());
                return self.import(path, &step.tree);
            }
            UseTree::Group(group) => {
                return group.items.iter().for_each(|tree| self.import(path.clone(), tree));
            }
            UseTree::Glob(_) => return self.module().mentions.push(path),
            UseTree::Name(name) => (&name.ident, None),
            UseTree::Rename(rename) => (&rename.ident, Some(rename.rename.to_string())),
        };
        path.extend((name != "self").then(|| name.to_string()));
        let alias = alias.unwrap_or_else(|| path.last().unwrap().clone());
        self.module().aliases.insert(alias, path.clone());
        self.module().mentions.push(path);
    }
}

impl Visit<'_> for Scan<'_> {
    fn visit_item_mod(&mut self, item: &ItemMod) {
        let (name, own_file) = (item.ident.to_string(), self.module().file.clone());
        let (here, folder) =
            ([&self.here[..], std::slice::from_ref(&name)].concat(), self.folder.join(name));
        let named = item.attrs.iter().filter(|attribute| attribute.path().is_ident("path")).map(
            |attribute| {
                let syn::Expr::Lit(syn::ExprLit { lit: syn::Lit::Str(path), .. }) =
                    &attribute.meta.require_name_value().unwrap().value
                else {
                    panic!("a path is a string")
                };
                own_file.with_file_name(path.value())
            },
        );
        let files =
            Vec::from_iter(named.chain([folder.with_extension("rs"), folder.join("mod.rs")]));
        let mut inner = Scan { modules: self.modules, here, folder };
        if let Some((_, items)) = &item.content {
            return inner.enter(own_file, items);
        }
        let file = files.into_iter().find(|file| file.exists()).unwrap();
        if file.ends_with("mod.rs") {
            inner.folder = file.with_file_name("");
        }
        inner.enter_file(file);
    }

    fn visit_item_use(&mut self, item: &ItemUse) {
        self.import(Vec::new(), &item.tree);
    }

    fn visit_path(&mut self, path: &syn::Path) {
        let words: Words = path.segments.iter().map(|step| step.ident.to_string()).collect();
        self.module().mentions.extend((words.len() > 1).then_some(words));
        visit::visit_path(self, path);
    }
}

impl Crate {
    fn read(root: &Path) -> Self {
        let (mut modules, folder) = (Self::default(), root.parent().unwrap().to_owned());
        Scan { modules: &mut modules, here: Vec::new(), folder }.enter_file(root.to_owned());
        modules
    }

    /// The module that defines what `path` names in the module `here`. Other crates count as `here`.
    fn definer(&self, here: &[String], path: &[String]) -> Words {
        let Some((first, rest)) = path.split_first() else { return here.to_vec() };
        let child = [here, &path[..1]].concat();
        match (first.as_str(), self.0[here].aliases.get(first)) {
            ("crate", _) => self.definer(&[], rest),
            ("self", _) => self.definer(here, rest),
            ("super", _) => self.definer(&here[..here.len() - 1], rest),
            _ if self.0.contains_key(&child) => self.definer(&child, rest),
            (_, Some(full)) if full[0] != *first => self.definer(here, &[full, rest].concat()),
            _ => here.to_vec(),
        }
    }

    /// The files that lie on a circle, each with those that it imports on one.
    fn circles(&self) -> BTreeMap<&Path, BTreeSet<&Path>> {
        let mut imports: BTreeMap<&Path, BTreeSet<&Path>> = BTreeMap::new();
        for (here, module) in &self.0 {
            let files = module.mentions.iter().map(|path| &*self.0[&self.definer(here, path)].file);
            imports.entry(&module.file).or_default().extend(files.filter(|f| *f != module.file));
        }
        let leads_to = |from: &Path, to: &Path| {
            let (mut seen, mut pending) = (BTreeSet::new(), Vec::from_iter(&imports[from]));
            while let Some(&file) = pending.pop() {
                pending.extend(seen.insert(file).then(|| &imports[file]).into_iter().flatten());
            }
            seen.contains(to)
        };
        let mut circles: BTreeMap<&Path, BTreeSet<&Path>> = BTreeMap::new();
        for (&file, others) in &imports {
            for &other in others.iter().filter(|other| leads_to(other, file)) {
                circles.entry(file).or_default().insert(other);
            }
        }
        circles
    }
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let project = Path::new(env!("CARGO_MANIFEST_DIR"));
    let libraries = [
        "syntax/",
        "engine/",
        "checker/",
        "ontology/",
        "fuzz/",
        "solver/",
        "front/",
        "cli/",
        "python/",
    ]
    .map(|at| format!("{at}src/lib.rs"));
    let programs = ["benches/report/main.rs", "tests/cli/main.rs"].map(String::from);
    for root in libraries.iter().chain(&programs) {
        let modules = Crate::read(&project.join(root));
        assert!(modules.0.len() > 5, "{root}");
        assert!(modules.circles().is_empty(), "{:#?}", modules.circles());
    }
}

#[test]
fn a_circle_is_seen_through_a_re_export() {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in [
        ("lib.rs", "mod a; mod b; mod c; pub use a::A;"),
        ("a.rs", "pub struct A(crate::b::B);"),
        ("b.rs", "use crate::{A, c}; pub struct B(Box<A>, c::C);"),
        ("c.rs", "pub struct C;"),
    ] {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    let modules = Crate::read(&folder.path().join("lib.rs"));
    let files = modules.circles().into_keys().map(|file| file.file_name().unwrap());
    assert_eq!(Vec::from_iter(files), ["a.rs", "b.rs"]);
}
