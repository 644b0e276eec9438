//! The index page. The spec's model lacks what no code depends on, such as `info`, so this reads the document too.

use serde_json::Value;
use specbake_build::__private::inspect::{Inspection, SecurityScheme};

use super::Format;
use super::page::{Field, Group, Page, Section, Site};
use super::rules::literal;
use super::text::Text;

/// The text of a scalar. YAML reads `version: 1.0` as a number.
pub fn text_of(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Number(number) => number.to_string(),
        _ => String::new(),
    }
}

/// `info.description`, and a list of the spec's other facts about itself.
pub fn introduction(info: &Value, external_docs: &Value) -> Text {
    let link = |name: &Value, address: &str| {
        let name = name.as_str().unwrap_or(address);
        (!name.is_empty()).then(|| Text::external(name, address))
    };
    let (contact, license) = (&info["contact"], &info["license"]);
    let facts = [
        ("Contact:", link(&contact["name"], &text_of(&contact["url"]))),
        ("Email:", contact["email"].as_str().map(|email| Text::external(email, &format!("mailto:{email}")))),
        ("Licence:", link(&license["name"], &text_of(&license["url"]))),
        ("Terms of service:", link(&Value::Null, &text_of(&info["termsOfService"]))),
        ("More:", link(&external_docs["description"], &text_of(&external_docs["url"]))),
    ];
    let facts = facts.into_iter().filter_map(|(name, fact)| Some(Text::strong(name) + " " + fact?));
    Text::described(info["summary"].as_str()) + Text::described(info["description"].as_str()) + Text::list(facts)
}

pub fn servers(inspection: &Inspection) -> Option<Section> {
    let spec = &inspection.spec;
    let server = |server: &Value| {
        let variable = |(name, variable): (&String, &Value)| {
            let values = variable["enum"]
                .as_array()
                .map(|all| Text::plain("One of ") + Text::joined(all.iter().map(literal), ", "));
            let rules = values
                .into_iter()
                .chain([Text::plain("Default ") + Text::code(text_of(&variable["default"]))])
                .collect();
            Field { rules, ..described(name, &variable["description"]) }
        };
        let children = server["variables"].as_object().into_iter().flatten().map(variable).collect();
        Field { children, ..described(&text_of(&server["url"]), &server["description"]) }
    };
    let mut fields: Vec<Field> = inspection.top("servers").as_array().into_iter().flatten().map(server).collect();
    if fields.is_empty() {
        // Swagger has `host` and `basePath` instead.
        fields.push(described(
            spec.server_url.as_ref().or(Some(&spec.base_path)).filter(|it| !it.is_empty())?,
            &Value::Null,
        ));
    }
    Some(section("servers", "Servers", Group { fields, ..Group::default() }))
}

pub fn scheme(inspection: &Inspection, scheme: &SecurityScheme, anchor: &str) -> Section {
    let written = inspection.written(&scheme.location);
    let code = |key: &str| Text::code(text_of(&written[key]));
    let how = match (text_of(&written["type"]).as_str(), text_of(&written["scheme"]).to_lowercase().as_str()) {
        ("apiKey", _) => {
            Text::plain(format!("An API key, in the {} ", text_of(&written["in"]).replace("query", "query parameter")))
                + code("name")
        }
        ("basic", _) | ("http", "basic") => Text::plain("HTTP Basic authentication"),
        ("http", "bearer") if written["bearerFormat"].is_string() => {
            Text::plain("A bearer token, in the format ") + code("bearerFormat")
        }
        ("http", "bearer") => Text::plain("A bearer token"),
        ("http", _) => Text::plain("HTTP authentication with the scheme ") + code("scheme"),
        ("oauth2", _) => Text::plain("An OAuth 2 access token"),
        ("openIdConnect", _) => {
            Text::plain("An access token from the OpenID Connect provider ") + code("openIdConnectUrl")
        }
        ("mutualTLS", _) => Text::plain("A client certificate"),
        _ => Text::plain("The spec does not say how this works"),
    };
    let flows = written["flows"].as_object().into_iter().flatten().map(|(name, it)| flow(name, it));
    // Swagger has one flow, in the scheme itself.
    let fields = flows.chain(written["flow"].as_str().map(|name| flow(name, &written))).collect();
    let description = (how + ".").paragraph() + Text::described(scheme.description.as_deref());
    section(anchor, &format!("Security: {}", scheme.name), Group { description, fields, ..Group::default() })
}

fn flow(name: &str, flow: &Value) -> Field {
    let keys = [
        ("Authorize at ", "authorizationUrl"),
        ("Authorize a device at ", "deviceAuthorizationUrl"),
        ("Get a token at ", "tokenUrl"),
        ("Refresh it at ", "refreshUrl"),
    ];
    let rules =
        keys.iter().filter_map(|(words, key)| Some(Text::plain(*words) + Text::code(flow[key].as_str()?))).collect();
    let scope = |(name, meaning): (&String, &Value)| Field { kind: Text::plain("scope"), ..described(name, meaning) };
    let children = flow["scopes"].as_object().into_iter().flatten().map(scope).collect();
    Field { name: Text::code(name), kind: Text::plain("flow"), rules, children, ..Field::default() }
}

/// A link to each of `pages`, and to each operation on it.
pub fn contents(pages: &[Page]) -> Section {
    let entry = |page: &Page| {
        let operations = page.sections.iter().filter_map(|section| {
            let route = section.route.as_ref()?;
            let link = Text::link(&section.title, &format!("{}#{}", page.file, section.anchor));
            let route = format!("{} {}", route.method, route.path);
            Some(if route == section.title { link } else { link + " " + Text::code(route) })
        });
        Text::link(&page.title, &page.file) + Text::list(operations)
    };
    section("overview", "Contents", Group { description: Text::list(pages.iter().map(entry)), ..Group::default() })
}

/// The page that lists the specs of a folder. Each of `sites` comes with its own folder.
pub fn of_folder(sites: &[(String, Site)], format: Format) -> Site {
    let (file, title) = (format.file("index"), "API reference".to_owned());
    let entry = |(folder, site): &(String, Site)| {
        Text::link(&site.title, &format!("{folder}{file}")) + " " + site.version.as_str()
    };
    let description = Text::list(sites.iter().map(entry));
    Site {
        title: title.clone(),
        version: String::new(),
        pages: vec![Page { file, title, description, sections: Vec::new() }],
    }
}

fn described(name: &str, description: &Value) -> Field {
    Field { name: Text::code(name), description: Text::described(description.as_str()), ..Field::default() }
}

fn section(anchor: &str, title: &str, group: Group) -> Section {
    Section { anchor: anchor.to_owned(), title: title.to_owned(), groups: vec![group], ..Section::default() }
}
