//! The methods of `Client`, and where it calls.

use super::{Carrier, Operation, Rival, Scheme, paragraphs, rivals};
use crate::plan::names::{Case, Scope};
use crate::spec::{self, Place, Spec};

/// `Client`'s own functions, and the methods of every type that an operation would hide or be hidden by.
/// Settings go on the builder, so this list never grows.
const RESERVED: &[&str] = &["new", "builder", "to_builder", "clone", "into", "try_into"];

/// The caller of one party's operations.
#[derive(Debug)]
pub(crate) struct Client {
    pub doc: String,
    /// The method of each operation.
    pub methods: Vec<String>,
    /// A sender of webhooks has none, and is given a URL with each call.
    pub servers: Option<Servers>,
    pub credentials: Vec<Credential>,
}

#[derive(Debug)]
pub(crate) struct Servers {
    pub url: Option<String>,
    /// The positions of the operations that name a host of their own, with its URL.
    pub others: Vec<(usize, String)>,
    /// The positions of the operations that allow only one of `http` and `https`, with that one.
    pub schemes: Vec<(usize, &'static str)>,
    pub rivals: Vec<Rival>,
}

/// A function of the module `credentials`.
#[derive(Debug)]
pub(crate) struct Credential {
    pub name: String,
    pub doc: String,
    /// An index into the surface's schemes.
    pub scheme: usize,
    /// It takes a user name and a password, and not a token.
    pub is_basic: bool,
}

pub(super) fn plan(spec: &Spec, operations: &[Operation], schemes: &[Scheme], are_webhooks: bool) -> Client {
    let mut names = Scope::new(Case::Snake, RESERVED);
    let free: Vec<_> = operations.iter().map(|operation| names.try_take(&operation.name)).collect();
    let methods = free.into_iter().zip(operations);
    let methods = methods.map(|(name, operation)| name.unwrap_or_else(|| names.take(&format!("{}_", operation.name))));
    let own_server = |(position, operation): (usize, &spec::Operation)| {
        operation.server_url.clone().filter(|url| Some(url) != spec.server_url.as_ref()).map(|url| (position, url))
    };
    let servers = (!are_webhooks).then(|| Servers {
        url: spec.server_url.clone(),
        others: spec.operations.iter().enumerate().filter_map(own_server).collect(),
        schemes: spec.operations.iter().enumerate().filter_map(|(at, own)| Some((at, own.only_scheme?))).collect(),
        rivals: rivals::plan(spec, operations),
    });
    let summary = match are_webhooks {
        true => "Sends the webhooks and callbacks, each to the URL of its receiver.",
        false => "Calls the API, with a method for each operation.",
    };
    Client {
        doc: paragraphs([Some(summary), Some("It is cheap to clone, and clones share their connections.")]),
        methods: methods.collect(),
        servers,
        credentials: schemes.iter().enumerate().filter_map(|(index, scheme)| credential(spec, index, scheme)).collect(),
    }
}

fn credential(spec: &Spec, index: usize, scheme: &Scheme) -> Option<Credential> {
    let what = match &scheme.carrier {
        Carrier::Key(Place::Header, name) => format!("The API key in the header `{name}`"),
        Carrier::Key(Place::Cookie, name) => format!("The API key in the cookie `{name}`"),
        Carrier::Key(_, name) => format!("The API key in the query parameter `{name}`"),
        Carrier::Basic => "The user name and password".to_owned(),
        Carrier::Authorization(word) => format!("What follows `{word}` in `Authorization`"),
        Carrier::Nowhere => return None,
    };
    let written = &spec.security_schemes[scheme.declared];
    let summary = format!("{what}, for the scheme `{}`.", written.name);
    let doc = paragraphs([Some(summary.as_str()), written.description.as_deref()]);
    Some(Credential { name: scheme.method.clone(), doc, scheme: index, is_basic: scheme.carrier == Carrier::Basic })
}
