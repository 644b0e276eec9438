//! Reads a description: CommonMark, with the HTML that specs mix into it.
//!
//! No HTML is passed on. A tag that only formats, such as `<b>` or `<table>`, becomes the element that Markdown has for
//! it, without its attributes. Any other, such as `<script>` or `<YOUR_TOKEN>`, becomes text. An image becomes a link,
//! so that a page loads nothing.

use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};

use super::{Kind, Node};

/// Deeper elements are flattened, since printing recurses.
const DEEPEST: usize = 24;

pub(super) fn parse(source: &str) -> Vec<Node> {
    let mut tree = Tree::default();
    let (mut html_block, mut is_in_table_head) = (String::new(), false);
    for event in Parser::new_ext(source, Options::ENABLE_TABLES | Options::ENABLE_STRIKETHROUGH) {
        match event {
            // A block of HTML comes line by line, and a tag may span lines.
            Event::Start(Tag::HtmlBlock) => {}
            Event::Html(line) => html_block.push_str(&line),
            Event::End(TagEnd::HtmlBlock) => tree.html(&std::mem::take(&mut html_block)),
            Event::InlineHtml(tag) => tree.html(&tag),
            Event::Start(tag) => {
                is_in_table_head = tag == Tag::TableHead || is_in_table_head && tag != Tag::TableRow;
                let kind = if tag == Tag::TableCell && is_in_table_head { Kind::HeaderCell } else { kind_of(&tag) };
                tree.open(kind, None);
            }
            Event::End(_) => tree.close(None),
            Event::Code(code) => tree.push(Node::Element(Kind::Code, vec![Node::Plain(code.into_string())])),
            Event::Text(text) => tree.push(Node::Plain(text.into_string())),
            Event::SoftBreak => tree.push(Node::Plain(" ".to_owned())),
            Event::HardBreak => tree.push(Node::LineBreak),
            Event::Rule => tree.push(Node::Rule),
            // The others come only from extensions that are off.
            _ => {}
        }
    }
    tree.close_down_to(0);
    tree.finished
}

fn kind_of(tag: &Tag<'_>) -> Kind {
    match tag {
        Tag::Paragraph => Kind::Paragraph,
        Tag::Heading { level, .. } => Kind::Heading(*level as usize),
        Tag::BlockQuote(_) => Kind::Quote,
        Tag::CodeBlock(_) => Kind::CodeBlock,
        Tag::List(start) => Kind::List(*start),
        Tag::Item => Kind::Item,
        Tag::Table(_) => Kind::Table,
        Tag::TableHead | Tag::TableRow => Kind::Row,
        Tag::TableCell => Kind::Cell,
        Tag::Emphasis => Kind::Emphasis,
        Tag::Strong => Kind::Strong,
        Tag::Strikethrough => Kind::Struck,
        Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. } => link(dest_url),
        _ => Kind::Span,
    }
}

/// What an HTML element stands for, if it only formats.
fn kind_named(name: &str, attributes: &str) -> Option<Kind> {
    Some(match name {
        "b" | "strong" => Kind::Strong,
        "i" | "em" => Kind::Emphasis,
        "s" | "del" => Kind::Struck,
        "code" | "tt" | "kbd" => Kind::Code,
        "a" => link(attributes.split("href=").nth(1).and_then(|rest| rest.split(['"', '\'']).nth(1)).unwrap_or("")),
        "span" | "u" | "sub" | "sup" | "small" | "div" | "details" | "thead" | "tbody" => Kind::Span,
        "p" | "summary" => Kind::Paragraph,
        "h1" | "h2" | "h3" | "h4" | "h5" | "h6" => Kind::Heading(name[1..].parse().ok()?),
        "blockquote" => Kind::Quote,
        "pre" => Kind::CodeBlock,
        "ul" => Kind::List(None),
        "ol" => Kind::List(Some(1)),
        "li" => Kind::Item,
        "table" => Kind::Table,
        "tr" => Kind::Row,
        "th" => Kind::HeaderCell,
        "td" => Kind::Cell,
        _ => return None,
    })
}

/// A link, unless it could run code, or is relative to a site that the reference is not on.
pub(super) fn link(address: &str) -> Kind {
    let lower = address.to_ascii_lowercase();
    let is_safe = ["https://", "http://", "mailto:"].iter().any(|start| lower.starts_with(start));
    if is_safe { Kind::Link(encoded(address)) } else { Kind::Span }
}

/// `address` with nothing that would end it in an HTML attribute or in a Markdown link.
pub(super) fn encoded(address: &str) -> String {
    specbake::__private::grammar::encode(address, "-._~:/?#@!$&*+,;=%")
}

#[derive(Default)]
struct Tree {
    finished: Vec<Node>,
    /// From the outermost to the innermost.
    open: Vec<Open>,
}

struct Open {
    kind: Kind,
    /// The name of the HTML tag that opened it. `None` if Markdown did.
    tag: Option<String>,
    children: Vec<Node>,
}

impl Tree {
    fn push(&mut self, node: Node) {
        // What is too deep goes to the deepest element that is kept.
        let siblings = self.open.iter_mut().take(DEEPEST).next_back().map_or(&mut self.finished, |it| &mut it.children);
        match (siblings.last_mut(), node) {
            (Some(Node::Plain(text)), Node::Plain(more)) => text.push_str(&more),
            (_, node) => siblings.push(node),
        }
    }

    fn open(&mut self, kind: Kind, tag: Option<String>) {
        self.open.push(Open { kind, tag, children: Vec::new() });
    }

    /// Closes the innermost element that `tag` opened, and all that were left open inside it.
    /// An HTML tag cannot close an element from outside the Markdown element that it is in.
    fn close(&mut self, tag: Option<&str>) {
        let found = self.open.iter().rposition(|open| open.tag.is_none() || open.tag.as_deref() == tag);
        if let Some(depth) = found.filter(|depth| self.open[*depth].tag.as_deref() == tag) {
            self.close_down_to(depth);
        }
    }

    fn close_down_to(&mut self, depth: usize) {
        while self.open.len() > depth
            && let Some(Open { kind, children, .. }) = self.open.pop()
        {
            match kind {
                _ if self.open.len() >= DEEPEST => {}
                Kind::Span => children.into_iter().for_each(|child| self.push(child)),
                Kind::Link(address) if children.is_empty() => {
                    self.push(Node::Element(Kind::Link(address.clone()), vec![Node::Plain(address)]));
                }
                kind => self.push(Node::Element(kind, children)),
            }
        }
    }

    fn html(&mut self, html: &str) {
        let mut pieces = html.split('<');
        self.html_text(pieces.next().unwrap_or_default());
        for piece in pieces {
            match piece.split_once('>') {
                Some((tag, text)) if self.tag(tag) => self.html_text(text),
                _ => self.html_text(&format!("<{piece}")),
            }
        }
    }

    /// Acts on what stands between `<` and `>`, and says whether that was a known tag or a comment.
    fn tag(&mut self, tag: &str) -> bool {
        let (is_end, rest) = tag.strip_prefix('/').map_or((false, tag), |rest| (true, rest));
        let (name, attributes) = rest.split_once(|c: char| c.is_whitespace() || c == '/').unwrap_or((rest, ""));
        let name = name.to_ascii_lowercase();
        match (name.as_str(), kind_named(&name, attributes)) {
            ("br", _) => self.push(Node::LineBreak),
            ("hr", _) => self.push(Node::Rule),
            (_, None) => return tag.starts_with("!--") && tag.ends_with("--"),
            _ if is_end => self.close(Some(&name)),
            (_, Some(kind)) if self.open.len() < DEEPEST => {
                // `<li>` and its like need no end tag before the next one.
                let is_repeated = self.open.last().is_some_and(|open| open.tag.as_ref() == Some(&name));
                if is_repeated && matches!(kind, Kind::Item | Kind::Paragraph | Kind::Cell | Kind::HeaderCell) {
                    self.close(Some(&name));
                }
                self.open(kind, Some(name));
            }
            _ => {}
        }
        true
    }

    fn html_text(&mut self, text: &str) {
        let entities =
            [("&lt;", "<"), ("&gt;", ">"), ("&quot;", "\""), ("&#39;", "'"), ("&nbsp;", " "), ("&amp;", "&")];
        if !text.is_empty() {
            self.push(Node::Plain(
                entities.iter().fold(text.to_owned(), |text, (name, plain)| text.replace(name, plain)),
            ));
        }
    }
}
