//! Security schemes and requirements. Whatever is unclear here refuses requests; it never lets them in.

use super::is_token;
use crate::diagnostic::{Location, suggest};
use crate::load::{At, Data};
use crate::spec::lower::object::Object;
use crate::spec::lower::{Lowerer, keys};
use crate::spec::{Place, Requirement, SchemeKind, SecurityScheme};

impl<'a> Lowerer<'a> {
    pub(in crate::spec::lower) fn declare_schemes(&mut self, holder: &Object<'a>, key: &str) {
        for (name, at) in self.entries(holder, key) {
            self.declare_scheme(name, at);
        }
    }

    fn declare_scheme(&mut self, name: &str, at: At<'a>) {
        let location = at.location.clone();
        let object = self.object(at, &keys::SCHEME);
        let description = object.as_ref().and_then(|object| self.text(object, "description"));
        let kind =
            object.map_or(Err(("is malformed", "give it a `type`".to_owned())), |object| self.scheme_kind(&object));
        let kind = kind.unwrap_or_else(|(problem, help)| {
            self.unenforceable(&location, name, problem, help);
            SchemeKind::Unenforceable
        });
        self.security_schemes.push(SecurityScheme { location, name: name.to_owned(), description, kind });
    }

    fn unenforceable(&mut self, at: &Location, name: &str, problem: &str, help: String) {
        self.report.warn(at, format!("the security scheme `{name}` {problem}, so no request can satisfy it"), help);
    }

    /// The kind, or what is wrong and how to mend it.
    fn scheme_kind(&mut self, scheme: &Object<'a>) -> Result<SchemeKind, (&'static str, String)> {
        let kind = self.text(scheme, "type").unwrap_or_default();
        match kind.to_lowercase().as_str() {
            "basic" => Ok(SchemeKind::Http("basic".to_owned())),
            "oauth2" | "openidconnect" => Ok(SchemeKind::OAuth),
            "http" => match self.text(scheme, "scheme").filter(|name| is_token(name)) {
                Some(name) => Ok(SchemeKind::Http(name.to_lowercase())),
                None => Err(("has no valid `scheme`", "add `scheme: bearer` or `scheme: basic`".to_owned())),
            },
            "apikey" => {
                let place = match self.text(scheme, "in").unwrap_or_default().to_lowercase().as_str() {
                    "header" => Place::Header,
                    "query" => Place::Query,
                    "cookie" => Place::Cookie,
                    _ => return Err(("has no valid `in`", "write header, query or cookie".to_owned())),
                };
                let name = self
                    .text(scheme, "name")
                    .filter(|name| is_token(name) || place != Place::Header && !name.is_empty());
                let help = "name the header, query parameter or cookie that holds the key";
                name.map(|name| SchemeKind::ApiKey { place, name }).ok_or(("has no valid `name`", help.to_owned()))
            }
            "mutualtls" => {
                let help = "check client certificates where TLS ends, and drop the requirement with an overlay";
                Err(("needs the TLS connection, which a router cannot see", help.to_owned()))
            }
            _ => {
                let types = ["apiKey", "http", "oauth2", "openIdConnect"];
                Err(("has no known `type`", suggest(&kind, types, "write apiKey, http, oauth2 or openIdConnect")))
            }
        }
    }

    /// The alternatives under `security`, if it is written.
    pub(super) fn security(&mut self, holder: &Object<'a>) -> Option<Vec<Vec<Requirement>>> {
        let at = holder.get("security")?;
        // Elsewhere `{}` passes for an empty list. Here that would open an operation on a guess.
        let node = self.dereference(at.clone())?.node;
        if matches!(node.data, Data::Map(_)) && node.entries().is_empty() {
            let message = "`security` must be a list but is an empty mapping, so it is ignored";
            self.report.warn(
                &at.location,
                message,
                "write `[]` for no security, or `[{}]` to allow anonymous requests",
            );
            return None;
        }
        let alternatives = self.items(at, "security");
        Some(alternatives.into_iter().filter_map(|at| self.alternative(at)).collect())
    }

    fn alternative(&mut self, at: At<'a>) -> Option<Vec<Requirement>> {
        let at = self.dereference(at)?;
        if !matches!(at.node.data, Data::Map(_)) {
            let message = format!("a security requirement must be a mapping, but is {}", at.node.kind());
            let help = format!(
                "write `- {}: []`, or `- {{}}` to make security optional",
                at.node.as_str().unwrap_or("scheme")
            );
            self.report.error(&at.location, message, help);
            return None;
        }
        let requirement = |(name, scopes): (&str, At<'a>)| Requirement {
            scheme: self.scheme_named(name, &scopes.location),
            scopes: if scopes.node.is_null() { Vec::new() } else { self.names(scopes, name) },
        };
        Some(Object::from(at).entries().into_iter().map(requirement).collect())
    }

    fn scheme_named(&mut self, name: &str, at: &Location) -> usize {
        // From 3.2 on, the name may be a reference.
        let target = name.contains(['#', '/']).then(|| self.documents.resolve(at, name).ok()).flatten();
        let is_meant = |scheme: &SecurityScheme| {
            scheme.name == name || target.as_ref().is_some_and(|it| it.location == scheme.location)
        };
        if let Some(index) = self.security_schemes.iter().position(is_meant) {
            return index;
        }
        if let Some(target) = target {
            self.declare_scheme(name, target);
        } else {
            let names = self.security_schemes.iter().map(|scheme| scheme.name.as_str());
            let help = suggest(name, names, "declare it among the spec's security schemes");
            self.unenforceable(at, name, "is not declared", help);
            let kind = SchemeKind::Unenforceable;
            self.security_schemes.push(SecurityScheme {
                location: at.clone(),
                name: name.to_owned(),
                description: None,
                kind,
            });
        }
        self.security_schemes.len() - 1
    }
}
