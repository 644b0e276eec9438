//! What a user has to implement, for `specbake new` to write out.

use crate::plan::api::{Carrier, Operation, Surface};
use crate::plan::names::{Case, Scope, snake};

/// The traits of a spec.
#[derive(Debug, Default)]
pub struct Outline {
    /// The methods of `Security`, if there is that trait, each with the name of its credential's type.
    pub security: Option<Vec<(String, &'static str)>>,
    /// Each trait's name and methods.
    pub traits: Vec<(String, Vec<Handler>)>,
}

/// A method of a trait.
#[derive(Debug)]
pub struct Handler {
    /// Also that of its module in `ops`.
    pub name: String,
    /// The HTTP method.
    pub method: String,
    /// With the base path.
    pub path: String,
    /// The name of each argument before `input`, and whether it is optional.
    pub principals: Vec<(String, bool)>,
}

pub(super) fn of(surface: &Surface) -> Outline {
    let handler = |operation: &Operation| Handler {
        name: operation.name.clone(),
        method: operation.method.clone(),
        path: format!("{}{}", operation.base_path.as_ref().unwrap_or(&surface.base_path), operation.path),
        principals: operation.principals.iter().map(|principal| (principal.name.clone(), principal.optional)).collect(),
    };
    let handlers = |indices: &[usize]| indices.iter().map(|index| handler(&surface.operations[*index])).collect();
    let checks = surface.schemes.iter().filter(|scheme| scheme.carrier != Carrier::Nowhere);
    let checks = checks.map(|it| (it.method.clone(), if it.carrier == Carrier::Basic { "Basic" } else { "Token" }));
    Outline {
        security: (!surface.schemes.is_empty()).then(|| checks.collect()),
        traits: surface.traits.iter().map(|one| (one.name.clone(), handlers(&one.operations))).collect(),
    }
}

/// A distinct Rust name for the module of each spec, and none of `reserved`.
pub fn module_names<'a>(specs: impl IntoIterator<Item = &'a str>, reserved: &[&str]) -> Vec<String> {
    let mut scope = Scope::new(Case::Snake, reserved);
    specs.into_iter().map(|name| scope.take(&snake(name))).collect()
}
