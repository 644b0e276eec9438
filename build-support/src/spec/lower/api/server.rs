//! Where an API is served.

use crate::spec::lower::object::Object;
use crate::spec::lower::{Lowerer, Version, keys};

#[derive(Debug, Default)]
pub(in crate::spec::lower) struct Server {
    /// If it names a host.
    pub url: Option<String>,
    pub base_path: String,
}

/// The scheme and host of `url`, and its path. People often leave the scheme out.
fn split(url: &str) -> (&str, &str) {
    let url = url.split(['?', '#']).next().unwrap_or_default();
    let first = url.split('/').next().unwrap_or_default();
    // With no scheme, `a.example/v1` starts with a host, and `v1.2/api` with a path.
    let is_version =
        first.trim_start_matches('v').starts_with(|c: char| c.is_ascii_digit()) && first.matches('.').count() < 3;
    let is_host =
        first == "localhost" || first.contains([':', '{']) || first.trim_matches('.').contains('.') && !is_version;
    let host = match url.find("//").filter(|&at| at == 0 || url[..at].ends_with(':')) {
        Some(at) => at + 2,
        None if is_host => 0,
        None => return ("", url),
    };
    url.split_at(url[host..].find('/').map_or(url.len(), |slash| host + slash))
}

impl<'a> Lowerer<'a> {
    /// The first of the `servers` of `holder`.
    pub(in crate::spec::lower) fn server(&mut self, holder: &Object<'a>) -> Option<Server> {
        let at = holder.get("servers").filter(|_| self.version != Version::Swagger)?;
        let first = self.items(at, "servers").into_iter().next()?;
        let server = self.object(first, &keys::SERVER)?;
        let mut url = self.text(&server, "url")?.trim().to_owned();
        for (name, at) in self.entries(&server, "variables") {
            let Some(variable) = self.object(at, &keys::VARIABLE) else { continue };
            let default =
                self.text(&variable, "default").or_else(|| self.names_under(&variable, "enum").into_iter().next());
            // A default with braces is not put in: later variables would expand inside it, and the URL could grow without bound.
            if let Some(default) = default.filter(|default| !default.contains('{')) {
                url = url.replace(&format!("{{{name}}}"), &default);
            }
        }
        let (origin, path) = split(&url);
        let base_path = self.base_path(path, &server, "url");
        let scheme = if origin.contains("://") {
            ""
        } else if origin.starts_with("//") {
            "https:"
        } else {
            "https://"
        };
        let url = (!origin.is_empty() && !origin.contains('{')).then(|| format!("{scheme}{origin}{base_path}"));
        Some(Server { url, base_path })
    }

    pub(in crate::spec::lower) fn swagger_server(&mut self, root: &Object<'a>) -> Server {
        let path = self.text(root, "basePath").unwrap_or_default();
        let base_path = self.base_path(if path.contains("://") { split(&path).1 } else { &path }, root, "basePath");
        let scheme = self.only_scheme(root).unwrap_or("https");
        let host = self.text(root, "host").filter(|host| !host.is_empty());
        let url = host.map(|host| {
            let host = host.rsplit("://").next().unwrap_or_default().trim_end_matches('/');
            format!("{scheme}://{host}{base_path}")
        });
        Server { url, base_path }
    }

    /// `http` or `https`, if Swagger's `schemes` of `holder` have one and not the other.
    pub(super) fn only_scheme(&mut self, holder: &Object<'a>) -> Option<&'static str> {
        let schemes = if self.version == Version::Swagger { self.names_under(holder, "schemes") } else { Vec::new() };
        let mut listed =
            ["http", "https"].into_iter().filter(|known| schemes.iter().any(|it| it.eq_ignore_ascii_case(known)));
        listed.next().filter(|_| listed.next().is_none())
    }

    fn base_path(&mut self, path: &str, holder: &Object<'a>, key: &str) -> String {
        if path.contains(['{', '}']) {
            let message = format!("the base path `{path}` has a variable with no default, so the API is served at `/`");
            self.report.warn(&holder.location.child(key), message, "give the variable a `default`, or write its value");
            return String::new();
        }
        path.trim()
            .split('/')
            .filter(|segment| !matches!(*segment, "" | "." | ".."))
            .flat_map(|segment| ["/", segment])
            .collect()
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_url_splits_into_origin_and_path() {
        for (url, origin, path) in [
            ("https://a.example:8443/v1/?x", "https://a.example:8443", "/v1/"),
            ("//a.example", "//a.example", ""),
            ("a.example/v1", "a.example", "/v1"),
            ("{host}/v1", "{host}", "/v1"),
            ("v1.2/api", "", "v1.2/api"),
            ("./api", "", "./api"),
            ("/a//b", "", "/a//b"),
        ] {
            assert_eq!(super::split(url), (origin, path));
        }
    }
}
