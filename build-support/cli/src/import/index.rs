//! What a file declares, and what a path in it refers to.

use std::collections::{HashMap, HashSet};

use heck::ToUpperCamelCase;
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{Block, Expr, Ident, ImplItem, Stmt, Type, UseTree};

use super::Fault;
use super::attributes::{Attributes, is_for_tests};

/// A struct, an enum or an alias.
pub struct Item<'a> {
    pub ident: &'a Ident,
    pub module: Vec<String>,
    /// Its name among the schemas.
    pub key: String,
    pub attributes: Attributes,
    pub body: Body<'a>,
    /// It has type or const parameters.
    pub is_generic: bool,
}

#[derive(Clone, Copy)]
pub enum Body<'a> {
    Struct(&'a syn::Fields),
    Enum(&'a syn::ItemEnum),
    Alias(&'a Type),
}

pub enum Target<'a, 'b> {
    Local(&'b Item<'a>),
    /// With each name that `use` imported replaced by its full path.
    Foreign(Vec<String>),
}

#[derive(Default)]
pub struct Index<'a> {
    pub items: Vec<Item<'a>>,
    by_name: HashMap<String, Vec<usize>>,
    /// What each module imports, by its name there.
    uses: HashMap<(Vec<String>, String), Vec<String>>,
    /// The expression of each constant, and of each function that is only one: `limit`, `Config::default`.
    /// `None` for a name that is declared twice.
    values: HashMap<String, Option<&'a Expr>>,
    /// The names of the types whose `Serialize` is written by hand.
    pub custom: HashSet<String>,
}

pub fn segments(path: &syn::Path) -> Vec<String> {
    path.segments.iter().map(|segment| segment.ident.unraw().to_string()).collect()
}

fn only_expression(block: &Block) -> Option<&Expr> {
    if let [Stmt::Expr(expression, None)] = &block.stmts[..] { Some(expression) } else { None }
}

impl<'a> Index<'a> {
    pub fn of(file: &'a syn::File, warnings: &mut Vec<Fault>) -> Self {
        let mut index = Self::default();
        index.add_module(&file.items, &[], warnings);
        let mut wanted: HashMap<String, usize> = HashMap::new();
        index.items.iter().for_each(|item| *wanted.entry(item.key.clone()).or_default() += 1);
        let mut taken = HashSet::new();
        for item in &mut index.items {
            if wanted[&item.key] > 1 {
                item.key.insert_str(0, &item.module.join("_").to_upper_camel_case());
            }
            item.key = free_key(&item.key, &mut taken);
        }
        index
    }

    fn add_module(&mut self, items: &'a [syn::Item], module: &[String], warnings: &mut Vec<Fault>) {
        for item in items {
            let (ident, attrs, generics, body) = match item {
                syn::Item::Struct(item) => (&item.ident, &item.attrs, &item.generics, Body::Struct(&item.fields)),
                syn::Item::Enum(item) => (&item.ident, &item.attrs, &item.generics, Body::Enum(item)),
                syn::Item::Type(item) => (&item.ident, &item.attrs, &item.generics, Body::Alias(&item.ty)),
                other => {
                    self.add_other(other, module, warnings);
                    continue;
                }
            };
            if is_for_tests(attrs) {
                continue;
            }
            let (name, attributes) = (ident.unraw().to_string(), Attributes::read(attrs, warnings));
            let is_key = |text: &String| {
                !text.is_empty() && text.chars().all(|c| c.is_ascii_alphanumeric() || "._-".contains(c))
            };
            let key = attributes.text("rename").filter(is_key).unwrap_or_else(|| name.clone());
            let is_generic = generics.params.len() > generics.lifetimes().count();
            self.by_name.entry(name).or_default().push(self.items.len());
            self.items.push(Item { ident, module: module.to_vec(), key, attributes, body, is_generic });
        }
    }

    fn add_other(&mut self, item: &'a syn::Item, module: &[String], warnings: &mut Vec<Fault>) {
        match item {
            syn::Item::Mod(inner) if !is_for_tests(&inner.attrs) => {
                let module = [module, &[inner.ident.unraw().to_string()]].concat();
                inner.content.iter().for_each(|(_, items)| self.add_module(items, &module, warnings));
            }
            syn::Item::Use(item) => self.add_use(&item.tree, Vec::new(), module),
            syn::Item::Const(item) => self.add_value(item.ident.to_string(), Some(&item.expr)),
            syn::Item::Fn(item) => self.add_value(item.sig.ident.to_string(), only_expression(&item.block)),
            syn::Item::Impl(block) => {
                let Type::Path(ty) = &*block.self_ty else { return };
                let owner = segments(&ty.path).pop().unwrap_or_default();
                for item in &block.items {
                    match item {
                        ImplItem::Fn(it) => {
                            self.add_value(format!("{owner}::{}", it.sig.ident), only_expression(&it.block))
                        }
                        ImplItem::Const(it) => self.add_value(format!("{owner}::{}", it.ident), Some(&it.expr)),
                        _ => {}
                    }
                }
                if block.trait_.as_ref().and_then(|(path, _)| segments(path).pop()).as_deref() == Some("Serialize") {
                    self.custom.insert(owner);
                }
            }
            syn::Item::Union(item) => warnings.push(Fault {
                span: item.ident.span(),
                message: format!("serde cannot write the union `{}`, so it is left out", item.ident),
                help: "make it an enum",
            }),
            syn::Item::Macro(item) if item.ident.is_none() => warnings.push(Fault {
                span: item.mac.path.span(),
                message: "macros are not expanded, so any type that this one declares is left out".to_owned(),
                help: "write those types out",
            }),
            _ => {}
        }
    }

    fn add_value(&mut self, name: String, value: Option<&'a Expr>) {
        self.values.entry(name).and_modify(|known| *known = None).or_insert(value);
    }

    fn add_use(&mut self, tree: &UseTree, mut path: Vec<String>, module: &[String]) {
        let (ident, name) = match tree {
            UseTree::Path(step) => {
                path.push(step.ident.unraw().to_string());
                return self.add_use(&step.tree, path, module);
            }
            UseTree::Group(group) => {
                return group.items.iter().for_each(|tree| self.add_use(tree, path.clone(), module));
            }
            UseTree::Glob(_) => return,
            UseTree::Name(name) => (&name.ident, None),
            UseTree::Rename(name) => (&name.ident, Some(name.rename.unraw().to_string())),
        };
        path.extend((ident != "self").then(|| ident.unraw().to_string()));
        let name = name.or(path.last().cloned()).unwrap_or_default();
        self.uses.insert((module.to_vec(), name), path);
    }

    /// What the constant or function at `path` gives.
    pub fn value(&self, path: &[String]) -> Option<&'a Expr> {
        let (name, before) = path.split_last()?;
        let owner = before.last().filter(|owner| owner.starts_with(char::is_uppercase));
        *self.values.get(&owner.map_or_else(|| name.clone(), |owner| format!("{owner}::{name}")))?
    }

    /// What `path` means in `module`.
    pub fn resolve(&self, mut path: Vec<String>, module: &[String]) -> Target<'a, '_> {
        if let Some(full) = path.first().and_then(|first| self.uses.get(&(module.to_vec(), first.clone()))) {
            path.splice(..1, full.iter().cloned());
        }
        let Some((name, steps)) = path.split_last() else { return Target::Foreign(path) };
        let mut home = module.to_vec();
        for step in steps {
            match step.as_str() {
                "crate" => home.clear(),
                "super" => drop(home.pop()),
                "self" => {}
                _ => home.push(step.clone()),
            }
        }
        let named: Vec<&Item<'a>> = self.by_name.get(name).into_iter().flatten().map(|at| &self.items[*at]).collect();
        // A glob, a re-export or the file's own place in its crate may lead here too.
        let may_be_here = steps.first().is_none_or(|first| matches!(first.as_str(), "crate" | "super" | "self"));
        let nearest = named.iter().filter(|item| home.starts_with(&item.module)).max_by_key(|item| item.module.len());
        let guess = if let [only] = &named[..] { Some(only) } else { nearest };
        let found = named.iter().find(|item| item.module == home).or(guess.filter(|_| may_be_here));
        found.map_or(Target::Foreign(path), |item| Target::Local(item))
    }
}

/// Adds `wanted` to `taken` and gives it, with a number after it if it was already taken.
pub fn free_key(wanted: &str, taken: &mut HashSet<String>) -> String {
    let numbered = (2..).map(|number| format!("{wanted}{number}"));
    std::iter::once(wanted.to_owned()).chain(numbered).find(|key| taken.insert(key.clone())).unwrap_or_default()
}
