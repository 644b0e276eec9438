//! The files of a new project, from the templates in `templates/new`.
//!
//! Small specs give one crate. With large ones, rustc would spend seconds on the generated code after each edit of a
//! handler, so that code goes into a second crate, and each trait gets a file.

use std::collections::HashSet;

use askama::Template;
use specbake_build::__private::{Handler, Module, Outline, module_names};

use super::library::Library;

/// The names that the crate's own code uses at its root.
const RESERVED: [&str; 12] =
    ["axum", "core", "handlers", "hyper", "hyper_util", "ops", "serve", "specbake", "std", "tokio", "swagger", "alloc"];

/// From this many operations and named schemas together, the specs are large.
const LARGE: usize = 100;

/// rustfmt's line width, less the indent of a method.
const WIDTH: usize = 96;

/// What the files of a new project are made from.
pub struct Project<'a> {
    pub package: String,
    pub library: Library,
    /// Whether a folder above it has a workspace.
    pub is_in_workspace: bool,
    /// The calls of `Builder` methods, such as `spec("specs")`.
    pub calls: Vec<String>,
    pub modules: &'a [Module],
}

#[derive(Template)]
#[template(path = "new/manifest.txt")]
struct Manifest<'a> {
    package: &'a str,
    library: &'a Library,
    is_in_workspace: bool,
    api_package: Option<&'a str>,
}

#[derive(Template)]
#[template(path = "new/build.txt")]
struct BuildScript<'a> {
    calls: &'a [String],
}

#[derive(Template)]
#[template(path = "new/main.txt")]
struct Main<'a> {
    specs: &'a [Spec<'a>],
    api_crate: Option<&'a str>,
}

#[derive(Template)]
#[template(path = "new/api-manifest.txt")]
struct ApiManifest<'a> {
    package: &'a str,
    library: &'a Library,
}

#[derive(Template)]
#[template(path = "new/api-lib.txt")]
struct ApiLibrary<'a> {
    specs: &'a [Spec<'a>],
}

/// A file that implements some of a spec's traits.
#[derive(Template)]
#[template(path = "new/handlers.txt")]
struct Handlers<'a> {
    module: &'a str,
    /// The methods of `Security`, each with the type of its credential.
    security: Option<&'a [(String, &'static str)]>,
    traits: &'a [(String, Vec<Handler>)],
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

    /// All of its traits, for one file.
    fn handlers(&self) -> Handlers<'_> {
        Handlers { module: &self.module, security: self.outline.security.as_deref(), traits: &self.outline.traits }
    }

    /// A file for each trait, with the name of its module, in the order that rustfmt wants.
    fn handler_files(&self) -> Vec<(String, Handlers<'_>)> {
        let traits = &self.outline.traits;
        let stems = traits.iter().map(|(name, _)| name.strip_suffix("Api").filter(|it| !it.is_empty()).unwrap_or(name));
        let each = traits.chunks(1).map(|traits| Handlers { security: None, traits, ..self.handlers() });
        let mut files: Vec<_> = module_names(stems, &["security"]).into_iter().zip(each).collect();
        if self.outline.security.is_some() {
            files.push(("security".to_owned(), Handlers { traits: &[], ..self.handlers() }));
        }
        files.sort_by(|(left, _), (right, _)| left.cmp(right));
        files
    }
}

/// Whether the generated code gets a crate of its own, in the folder `api`.
pub fn is_large(modules: &[Module]) -> bool {
    modules.iter().map(|module| module.summary.operations + module.summary.schemas).sum::<usize>() >= LARGE
}

impl Project<'_> {
    /// The path and the text of each file, other than the specs.
    pub fn files(&self) -> askama::Result<Vec<(String, String)>> {
        let Self { package, library, is_in_workspace, calls, modules } = self;
        let api_package = is_large(modules).then(|| format!("{package}-api"));
        let api_crate = api_package.as_ref().map(|name| name.replace('-', "_"));
        let specs = self.specs(api_crate.as_deref());

        let manifest =
            Manifest { package, library, is_in_workspace: *is_in_workspace, api_package: api_package.as_deref() };
        let mut files = vec![
            ("Cargo.toml".to_owned(), manifest.render()?),
            ("src/main.rs".to_owned(), Main { specs: &specs, api_crate: api_crate.as_deref() }.render()?),
            ("src/serve.rs".to_owned(), include_str!("../../templates/new/serve.txt").to_owned()),
        ];
        let (build_script, served) = (BuildScript { calls }.render()?, specs.iter().filter(|spec| spec.has_handlers()));
        if let Some(package) = &api_package {
            files.push(("api/Cargo.toml".to_owned(), ApiManifest { package, library }.render()?));
            files.push(("api/build.rs".to_owned(), build_script));
            files.push(("api/src/lib.rs".to_owned(), ApiLibrary { specs: &specs }.render()?));
            for spec in served {
                for (name, handlers) in spec.handler_files() {
                    files.push((format!("src/handlers/{}/{name}.rs", spec.module), handlers.render()?));
                }
            }
        } else {
            files.push(("build.rs".to_owned(), build_script));
            for spec in served {
                files.push((format!("src/handlers/{}.rs", spec.module), spec.handlers().render()?));
            }
        }
        Ok(files)
    }

    fn specs(&self, api_crate: Option<&str>) -> Vec<Spec<'_>> {
        let reserved: Vec<&str> = RESERVED.into_iter().chain(api_crate).collect();
        let names = module_names(self.modules.iter().map(|module| module.name.as_str()), &reserved);
        let mut taken: HashSet<String> = HashSet::from(["/swagger".to_owned()]);
        let mut specs = Vec::new();
        for (Module { name, outline, .. }, module) in self.modules.iter().zip(names) {
            let routes: HashSet<String> = outline.traits.iter().flat_map(|(_, handlers)| handlers).map(route).collect();
            let is_nested = !routes.is_disjoint(&taken);
            taken.extend(routes);
            specs.push(Spec { name, module, outline, is_nested });
        }
        specs
    }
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
