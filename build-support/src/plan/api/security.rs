//! The methods of `Security`, and the principals that handlers take.

use std::collections::BTreeSet;

use specbake::__private::grammar::encode;

use super::{Carrier, Principal, Requirement, Scheme, paragraphs};
use crate::plan::names::{Case, NameRequest, Scope};
use crate::spec::{self, Place, SchemeKind, Spec};

/// The schemes that `operations` ask for.
pub(super) fn schemes(spec: &Spec, operations: &[spec::Operation]) -> Vec<Scheme> {
    let used: BTreeSet<_> = operations
        .iter()
        .flat_map(|operation| operation.security.iter().flatten())
        .map(|needed| needed.scheme)
        .collect();
    let requests: Vec<_> =
        spec.security_schemes.iter().map(|scheme| NameRequest { text: &scheme.name, fixed: None }).collect();
    let names = Scope::new(Case::Snake, &[]).assign(&requests);
    used.into_iter().map(|declared| scheme(&spec.security_schemes[declared], declared, &names[declared])).collect()
}

fn scheme(written: &spec::SecurityScheme, declared: usize, method: &str) -> Scheme {
    let quoted = |text: &str| format!("\"{}\"", encode(text, " -._~:/[]"));
    let realm = quoted(&written.name);
    let bearer = || {
        (Carrier::Authorization("Bearer".to_owned()), format!("Bearer realm={realm}"), "the bearer token".to_owned())
    };
    let (carrier, challenge, what) = match &written.kind {
        SchemeKind::ApiKey { place, name } => {
            let at = match place {
                Place::Header => "header",
                Place::Cookie => "cookie",
                _ => "query",
            };
            let challenge = format!("ApiKey realm={realm}, in=\"{at}\", name={}", quoted(name));
            (Carrier::Key(*place, name.clone()), challenge, format!("the API key in the {at} `{name}`"))
        }
        SchemeKind::Http(word) if word == "basic" => {
            (Carrier::Basic, format!("Basic realm={realm}, charset=\"UTF-8\""), "the user name and password".to_owned())
        }
        SchemeKind::Http(word) if word == "bearer" => bearer(),
        SchemeKind::OAuth => bearer(),
        SchemeKind::Http(word) => (
            Carrier::Authorization(word.clone()),
            format!("{word} realm={realm}"),
            format!("what follows `{word}` in `Authorization`"),
        ),
        SchemeKind::Unenforceable => (Carrier::Nowhere, format!("Unsupported realm={realm}"), String::new()),
    };
    let doc = paragraphs([
        Some(format!("Checks {what}, for the scheme `{}`.", written.name).as_str()),
        written.description.as_deref(),
    ]);
    Scheme { declared, method: method.to_owned(), doc, carrier, challenge }
}

/// A handler takes one principal, unless some alternative needs several schemes: then it takes one for each scheme.
pub(super) fn requirements(operation: &spec::Operation, schemes: &[Scheme]) -> (Vec<Vec<Requirement>>, Vec<Principal>) {
    let alternatives = &operation.security;
    if alternatives.iter().all(Vec::is_empty) {
        return (Vec::new(), Vec::new());
    }
    let one_each = alternatives.iter().any(|alternative| alternative.len() > 1);
    // `order` has the scheme of each principal so far, or one `None` where all schemes share a principal.
    let (mut order, mut principals) = (Vec::new(), Vec::new());
    let mut names = Scope::new(Case::Snake, &["input"]);
    let mut requirement = |needed: &spec::Requirement| {
        let scheme = schemes.partition_point(|known| known.declared < needed.scheme);
        let key = one_each.then_some(scheme);
        if !order.contains(&key) {
            let lacks = |alternative: &Vec<spec::Requirement>| {
                !alternative.iter().any(|other| !one_each || other.scheme == needed.scheme)
            };
            let name = names.take(if one_each { &schemes[scheme].method } else { "principal" });
            principals.push(Principal { name, optional: alternatives.iter().any(lacks) });
            order.push(key);
        }
        Requirement {
            scheme,
            scopes: needed.scopes.clone(),
            argument: order.iter().position(|known| *known == key).unwrap_or(0),
        }
    };
    let planned = alternatives.iter().map(|alternative| alternative.iter().map(&mut requirement).collect()).collect();
    (planned, principals)
}
