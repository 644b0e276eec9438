//! Formatted text, as a tree that can hold no raw markup.
//!
//! A description is parsed into it (`parse`), and the reference's own sentences are built from it. Each format prints
//! it with its own escaping (`html`, `markdown`).

mod html;
pub mod markdown;
mod parse;

#[derive(Clone, Default)]
pub struct Text(Vec<Node>);

#[derive(Clone)]
enum Node {
    Plain(String),
    LineBreak,
    Rule,
    Element(Kind, Vec<Node>),
}

#[derive(Clone, PartialEq)]
enum Kind {
    Strong,
    Emphasis,
    Struck,
    Code,
    /// The address is one of the site's own, or has passed `parse`'s check.
    Link(String),
    /// Only its content is shown, as for a link that leads nowhere.
    Span,
    Paragraph,
    /// From 1.
    Heading(usize),
    Quote,
    CodeBlock,
    /// With its first number, if it is numbered.
    List(Option<u64>),
    Item,
    Table,
    Row,
    HeaderCell,
    Cell,
}

impl Text {
    pub fn plain(text: impl Into<String>) -> Self {
        Self(vec![Node::Plain(text.into())])
    }

    pub fn code(text: impl Into<String>) -> Self {
        Self::plain(text).within(Kind::Code)
    }

    pub fn strong(text: impl Into<String>) -> Self {
        Self::plain(text).within(Kind::Strong)
    }

    /// A link to a page of the site.
    pub fn link(text: impl Into<String>, address: &str) -> Self {
        Self::plain(text).within(Kind::Link(parse::encoded(address)))
    }

    /// A link to an address from the spec, or only `text` if that address is not a safe one.
    pub fn external(text: impl Into<String>, address: &str) -> Self {
        Self::plain(text).within(parse::link(address))
    }

    /// A description in CommonMark.
    pub fn described(source: Option<&str>) -> Self {
        Self(parse::parse(source.unwrap_or_default()))
    }

    pub fn list(items: impl IntoIterator<Item = Self>) -> Self {
        let items = Self::joined(items.into_iter().map(|item| item.within(Kind::Item)), "");
        if items.is_empty() { items } else { items.within(Kind::List(None)) }
    }

    pub fn joined(parts: impl IntoIterator<Item = Self>, separator: &str) -> Self {
        let mut all = Self::default();
        for part in parts {
            all = if all.is_empty() || separator.is_empty() { all + part } else { all + separator + part };
        }
        all
    }

    pub fn paragraph(self) -> Self {
        self.within(Kind::Paragraph)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    fn within(self, kind: Kind) -> Self {
        Self(vec![Node::Element(kind, self.0)])
    }
}

impl std::ops::Add for Text {
    type Output = Self;

    fn add(mut self, other: Self) -> Self {
        self.0.extend(other.0);
        self
    }
}

impl std::ops::Add<&str> for Text {
    type Output = Self;

    fn add(self, plain: &str) -> Self {
        self + Self::plain(plain)
    }
}
