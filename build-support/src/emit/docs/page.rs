//! The HTML of the docs page. A template engine would cost every user's build seconds, for this one page.
//!
//! The template has placeholders that look like tags. This module fills in those that the specs decide. The runtime
//! fills in `<folder>`, `<depth>` and `<scripts>` for each request. No title can forge one, since its `<` is escaped.

use super::Served;

pub(super) fn html(specs: &[Served]) -> String {
    let option = |spec: &Served| {
        let (name, title) = (escaped(&spec.name), escaped(&spec.title));
        format!(r#"<option value="{name}" data-title="{title}">{title} ({name})</option>"#)
    };
    include_str!("../../../templates/docs/index.html")
        .replace("<first-title>", &escaped(specs.first().map_or("API", |first| &first.title)))
        .replace("<hidden>", if specs.len() < 2 { " hidden" } else { "" })
        .replace("<options>", &specs.iter().map(option).collect::<String>())
        .replace("<notice>", if specs.is_empty() { "This service has no API to show." } else { "" })
}

/// `text` as it may stand in an element or in a quoted attribute.
fn escaped(text: &str) -> String {
    text.chars().map(|c| if "&<>\"'".contains(c) { format!("&#{};", u32::from(c)) } else { c.to_string() }).collect()
}
