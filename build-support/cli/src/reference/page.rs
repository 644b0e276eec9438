//! The pages as plain data, and the templates that print them.
//!
//! A site has pages, such as one for a tag. A page has sections, such as one for an operation. A section has groups,
//! such as its query parameters or one response, and a group has fields and samples.

use std::collections::HashMap;

use askama::Template;
use heck::ToKebabCase;
use serde_json::Value;

use super::text::{self, Text};
use super::{Format, MARK};

/// A site with more pages lists only the first and the current one on each, or its size would grow with their square.
const MOST_LISTED_PAGES: usize = 200;

pub struct Site {
    pub title: String,
    pub version: String,
    /// The first is the index.
    pub pages: Vec<Page>,
}

#[derive(Default)]
pub struct Page {
    pub file: String,
    pub title: String,
    pub description: Text,
    pub sections: Vec<Section>,
}

#[derive(Default)]
pub struct Section {
    pub anchor: String,
    pub title: String,
    /// For an operation.
    pub route: Option<Route>,
    pub is_deprecated: bool,
    pub groups: Vec<Group>,
}

pub struct Route {
    pub method: String,
    pub path: String,
}

#[derive(Default)]
pub struct Group {
    /// Empty for a section's introduction.
    pub title: String,
    /// For a response: `200`, `4XX` or `default`.
    pub status: Option<String>,
    pub description: Text,
    pub fields: Vec<Field>,
    pub samples: Vec<Sample>,
}

/// A parameter, a property, or another part of a schema.
#[derive(Default)]
pub struct Field {
    /// Code for a name, and plain text for a part such as "each item".
    pub name: Text,
    /// Its type, such as "array of string".
    pub kind: Text,
    /// Such as "required".
    pub flags: Vec<&'static str>,
    pub description: Text,
    /// A sentence for each rule.
    pub rules: Vec<Text>,
    pub example: Option<Text>,
    pub children: Vec<Field>,
}

impl Field {
    /// Whether it has nothing to say of itself but its type.
    pub fn is_bare(&self) -> bool {
        self.rules.is_empty() && self.description.is_empty()
    }

    fn rules_and_example(&self) -> Vec<&Text> {
        self.rules.iter().chain(&self.example).collect()
    }
}

/// A block of code: an example, or a curl command.
pub struct Sample {
    pub title: String,
    pub language: &'static str,
    pub code: String,
}

impl Sample {
    /// A string is shown as it is, unless the body is JSON.
    pub fn of_value(title: String, value: &Value, is_json: bool) -> Self {
        match value {
            Value::String(text) if !is_json => Self { title, language: "text", code: text.clone() },
            _ => Self { title, language: "json", code: format!("{value:#}") },
        }
    }
}

impl Group {
    /// Every field in reading order, with how deep it is nested.
    fn rows(&self) -> Vec<(usize, &Field)> {
        let mut pending: Vec<_> = self.fields.iter().rev().map(|field| (0, field)).collect();
        let mut rows = Vec::new();
        while let Some((depth, field)) = pending.pop() {
            rows.push((depth, field));
            // A body's own row has no name, and its properties are not indented under it.
            let below = depth + usize::from(!field.name.is_empty());
            pending.extend(field.children.iter().rev().map(|child| (below, child)));
        }
        rows
    }
}

/// Hands out names for files or anchors that are distinct, and safe in a URL and on any file system.
#[derive(Default)]
pub struct Slugs {
    /// For each slug in use, the last number that was put after it.
    taken: HashMap<String, usize>,
}

impl Slugs {
    /// `getNote` gives `get-note`, and then `get-note-2`.
    pub fn take(&mut self, name: &str) -> String {
        let mut stem: String = deunicode::deunicode(name).to_kebab_case().chars().take(80).collect();
        if stem.is_empty() {
            stem.push('x');
        }
        let mut slug = stem.clone();
        while self.taken.contains_key(&slug) {
            let number = self.taken.entry(stem.clone()).or_default();
            *number += 1;
            slug = format!("{stem}-{number}");
        }
        self.taken.insert(slug.clone(), 1);
        slug
    }
}

#[derive(Template)]
#[template(path = "reference/page.html")]
struct HtmlPage<'a> {
    site: &'a Site,
    page: &'a Page,
    listed: Vec<&'a Page>,
}

#[derive(Template)]
#[template(path = "reference/page.md")]
struct MarkdownPage<'a> {
    site: &'a Site,
    page: &'a Page,
}

impl Site {
    /// The name and the text of each file.
    pub fn render(&self, format: Format) -> askama::Result<Vec<(String, String)>> {
        let mut files = Vec::new();
        for page in &self.pages {
            let text = match format {
                Format::Markdown => MarkdownPage { site: self, page }.render()?,
                Format::Html if self.pages.len() <= MOST_LISTED_PAGES || page.file == self.pages[0].file => {
                    HtmlPage { site: self, page, listed: self.pages.iter().collect() }.render()?
                }
                Format::Html => HtmlPage { site: self, page, listed: vec![&self.pages[0], page] }.render()?,
            };
            files.push((page.file.clone(), text));
        }
        if format == Format::Html {
            let style = include_str!("../../templates/reference/style.css");
            files.push(("style.css".to_owned(), format!("/* {MARK} */\n{style}")));
        }
        Ok(files)
    }
}
