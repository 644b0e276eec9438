//! The source files of a new crate, from the templates in `templates/new`.

use std::collections::HashSet;
use std::path::PathBuf;

use askama::Template;
use specbake_build::__private::{Handler, Module, Outline, module_names};

use super::library::Library;

/// The names that the crate's own code uses at its root.
const RESERVED: [&str; 12] =
    ["axum", "core", "handlers", "hyper", "hyper_util", "ops", "serve", "specbake", "std", "tokio", "swagger", "alloc"];

/// rustfmt's line width, less the indent of a method.
const WIDTH: usize = 96;

#[derive(Template)]
#[template(path = "new/manifest.txt")]
pub struct Manifest {
    pub package: String,
    pub library: Library,
    pub is_in_workspace: bool,
}

#[derive(Template)]
#[template(path = "new/build.txt")]
pub struct BuildScript<'a> {
    /// The calls of `Builder` methods, such as `spec("specs")`.
    pub calls: &'a [String],
}

#[derive(Template)]
#[template(path = "new/main.txt")]
struct Main<'a> {
    specs: &'a [Spec<'a>],
}

#[derive(Template)]
#[template(path = "new/handlers.txt")]
struct Handlers<'a> {
    spec: &'a Spec<'a>,
}

struct Spec<'a> {
    /// What `include_spec!` takes.
    name: &'a str,
    /// The Rust module that includes it.
    module: String,
    outline: &'a Outline,
    /// Whether it shares a route with an earlier spec, on which axum would panic.
    is_nested: bool,
}

impl Spec<'_> {
    fn has_handlers(&self) -> bool {
        !self.outline.traits.is_empty()
    }
}

/// The files under `src`.
pub fn sources(modules: &[Module]) -> askama::Result<Vec<(PathBuf, String)>> {
    let names = module_names(modules.iter().map(|module| module.name.as_str()), &RESERVED);
    let mut taken: HashSet<String> = HashSet::from(["/swagger".to_owned()]);
    let mut specs = Vec::new();
    for (Module { name, outline, .. }, module) in modules.iter().zip(names) {
        let routes: HashSet<String> = outline.traits.iter().flat_map(|(_, handlers)| handlers).map(route).collect();
        let is_nested = !routes.is_disjoint(&taken);
        taken.extend(routes);
        specs.push(Spec { name, module, outline, is_nested });
    }
    let mut files = vec![
        ("src/main.rs".into(), Main { specs: &specs }.render()?),
        ("src/serve.rs".into(), include_str!("../../templates/new/serve.txt").to_owned()),
    ];
    for spec in specs.iter().filter(|spec| spec.has_handlers()) {
        files.push((format!("src/handlers/{}.rs", spec.module).into(), Handlers { spec }.render()?));
    }
    Ok(files)
}

/// The path as a router sees it, where parameters have no names.
fn route(handler: &Handler) -> String {
    handler
        .path
        .split('/')
        .map(|segment| if segment.contains('{') { "{}" } else { segment })
        .collect::<Vec<_>>()
        .join("/")
}

fn handler_signature(Handler { name, principals, .. }: &Handler) -> String {
    let principal = |(name, optional): &(String, bool)| {
        format!("_{name}: {}", if *optional { "Option<Self::Principal>" } else { "Self::Principal" })
    };
    let arguments = principals.iter().map(principal).chain([format!("_input: ops::{name}::Input")]);
    signature(name, arguments, &format!("ops::{name}::Output"))
}

fn check_signature(name: &str, credential: &str) -> String {
    signature(name, [format!("_credential: &specbake::{credential}"), "_scopes: &[&str]".to_owned()], "Self::Principal")
}

/// A method's first line, broken as rustfmt would break it.
fn signature(name: &str, arguments: impl IntoIterator<Item = String>, output: &str) -> String {
    let arguments: Vec<String> = ["&self".to_owned()].into_iter().chain(arguments).collect();
    let with = |arguments: String| format!("async fn {name}({arguments}) -> specbake::Result<{output}> {{");
    let line = with(arguments.join(", "));
    if line.len() <= WIDTH { line } else { with(format!("\n        {},\n    ", arguments.join(",\n        "))) }
}
