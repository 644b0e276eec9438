//! The modules of each crate stand in rows. A module imports from no later row, and no imports form a cycle.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use proc_macro2::{Delimiter, TokenStream, TokenTree};

const RUNTIME: &[&[&str]] = &[
    &["format", "pattern", "grammar", "tape"],
    &["schema"],
    &["model", "xml"],
    &["wire", "database", "graphql", "json_schema"],
    &["server", "client", "docs"],
    &["include", "private"],
];

const GENERATOR: &[&[&str]] = &[
    &["diagnostic", "error", "tables", "options"],
    &["load"],
    &["spec"],
    &["plan", "bundle"],
    &["emit"],
    &["driver"],
    &["builder"],
];

/// For each module at the top of a crate, the others that it imports from.
type Imports = BTreeMap<String, BTreeSet<String>>;

#[test]
fn the_runtime_imports_in_order() {
    assert_eq!(faults(&imports_of("runtime"), RUNTIME), [""; 0]);
}

#[test]
fn the_generator_imports_in_order() {
    assert_eq!(faults(&imports_of("build-support"), GENERATOR), [""; 0]);
}

#[test]
fn emit_reads_only_the_plan() {
    assert_eq!(Vec::from_iter(&imports_of("build-support")["emit"]), ["plan"]);
}

#[test]
fn every_way_to_write_an_import_is_seen() {
    let source = "use crate::{a::{x, y}, b}; fn f() { crate::c::g(); super::super::d::g(); super::e::g(); } // crate::f
        macro_rules! m { () => { $crate::g }; } pub(crate) struct S; quote!(crate::h);";
    let mut found = BTreeSet::new();
    collect(source.parse().unwrap(), 2, &mut found);
    assert_eq!(Vec::from_iter(&found), ["a", "b", "c", "d"]);
}

#[test]
fn a_later_row_a_cycle_and_an_unlisted_module_are_faults() {
    let imports = [("a", "b"), ("b", "a"), ("c", "d"), ("d", "Exported"), ("e", "a")];
    let imports = imports.map(|(from, to)| (from.to_owned(), BTreeSet::from([to.to_owned()]))).into();
    assert_eq!(
        faults(&imports, &[&["a", "b", "c"], &["d"]]),
        [
            "`c` imports `d`, from a later row",
            "`d` imports `Exported` from the crate's root: name the module that defines it",
            "`e` is in no row",
            "`a` is in a cycle",
            "`b` is in a cycle",
        ]
    );
}

fn faults(imports: &Imports, rows: &[&[&str]]) -> Vec<String> {
    let row = |module: &str| rows.iter().position(|row| row.contains(&module));
    let mut faults = Vec::new();
    for (module, imported) in imports {
        for other in imported {
            faults.push(match (row(module), row(other)) {
                (None, _) => format!("`{module}` is in no row"),
                (_, None) => {
                    format!("`{module}` imports `{other}` from the crate's root: name the module that defines it")
                }
                (own, theirs) if theirs > own => format!("`{module}` imports `{other}`, from a later row"),
                _ => continue,
            });
        }
    }
    let in_cycle = imports.keys().filter(|module| reachable(imports, module).contains(module.as_str()));
    faults.extend(in_cycle.map(|module| format!("`{module}` is in a cycle")));
    faults
}

fn reachable<'a>(imports: &'a Imports, start: &'a str) -> BTreeSet<&'a str> {
    let (mut seen, mut pending) = (BTreeSet::new(), vec![start]);
    while let Some(module) = pending.pop() {
        pending.extend(imports.get(module).into_iter().flatten().map(String::as_str).filter(|it| seen.insert(*it)));
    }
    seen
}

fn imports_of(folder: &str) -> Imports {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(folder).join("src");
    let mut imports = Imports::new();
    for file in rust_files(&source) {
        let path = file.strip_prefix(&source).unwrap().with_extension("");
        let modules: Vec<&str> = path.iter().filter_map(|name| name.to_str()).filter(|name| *name != "mod").collect();
        if modules != ["lib"] {
            let found = imports.entry(modules[0].to_owned()).or_default();
            collect(fs::read_to_string(&file).unwrap().parse().unwrap(), modules.len(), found);
            found.remove(modules[0]);
        }
    }
    imports
}

fn rust_files(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| rust_files(&entry.unwrap().path())).collect(),
        Err(_) if path.extension().is_some_and(|extension| extension == "rs") => vec![path.to_owned()],
        Err(_) => Vec::new(),
    }
}

/// Adds each name that is reached from the crate's root: after `crate::`, or after `super::` written `depth` times.
fn collect(tokens: TokenStream, depth: usize, found: &mut BTreeSet<String>) {
    let tokens: Vec<TokenTree> = tokens.into_iter().collect();
    let is = |at: usize, text: &str| match tokens.get(at) {
        Some(TokenTree::Group(_)) | None => false,
        Some(token) => token.to_string() == text,
    };
    let is_step = |at: usize, name: &str| is(at, name) && is(at + 1, ":") && is(at + 2, ":");
    for (at, token) in tokens.iter().enumerate() {
        let target = match token {
            // A path in `quote!` is one of the generated code.
            TokenTree::Group(_) if at >= 2 && is(at - 2, "quote") => continue,
            TokenTree::Group(group) => {
                let is_module = at >= 2 && is(at - 2, "mod");
                collect(group.stream(), depth + usize::from(is_module), found);
                continue;
            }
            // `$crate` in a macro is a path for the user's crate.
            _ if is_step(at, "crate") && !(at > 0 && is(at - 1, "$")) => tokens.get(at + 3),
            _ if (0..depth).all(|step| is_step(at + 3 * step, "super")) => tokens.get(at + 3 * depth),
            _ => continue,
        };
        match target {
            Some(TokenTree::Ident(name)) => drop(found.insert(name.to_string())),
            Some(TokenTree::Group(list)) if list.delimiter() == Delimiter::Brace => {
                let list: Vec<TokenTree> = list.stream().into_iter().collect();
                let paths = list.split(|token| matches!(token, TokenTree::Punct(comma) if comma.as_char() == ','));
                found.extend(paths.filter_map(|path| path.first().map(ToString::to_string)));
            }
            _ => {}
        }
    }
    // An exported macro is at the crate's root wherever it is defined.
    found.retain(|name| !name.starts_with("__"));
}
