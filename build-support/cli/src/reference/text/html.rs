//! Prints text as HTML.

use askama::filters::{Escaper, Html};

use super::{Kind, Node, Text};

impl Text {
    pub fn html(&self) -> String {
        let mut out = String::new();
        write(&mut out, &self.0);
        out
    }
}

fn write(out: &mut String, nodes: &[Node]) {
    for node in nodes {
        match node {
            Node::Plain(text) => escape(out, text),
            Node::LineBreak => out.push_str("<br>"),
            Node::Rule => out.push_str("<hr>"),
            Node::Element(kind, children) => {
                let name = name_of(kind);
                out.extend(["<", name]);
                match kind {
                    Kind::Link(address) => {
                        out.push_str(" href=\"");
                        escape(out, address);
                        out.push('"');
                    }
                    Kind::List(Some(start)) => out.push_str(&format!(" start=\"{start}\"")),
                    _ => {}
                }
                out.push('>');
                write(out, children);
                out.extend(["</", name, ">"]);
            }
        }
    }
}

fn escape(out: &mut String, text: &str) {
    // Writing to a string cannot fail.
    Html.write_escaped_str(out, text).ok();
}

fn name_of(kind: &Kind) -> &'static str {
    match kind {
        Kind::Strong => "strong",
        Kind::Emphasis => "em",
        Kind::Struck => "del",
        Kind::Code => "code",
        Kind::Link(_) => "a",
        Kind::Span => "span",
        Kind::Paragraph => "p",
        // The page itself uses the first three levels.
        Kind::Heading(..=2) => "h4",
        Kind::Heading(_) => "h5",
        Kind::Quote => "blockquote",
        Kind::CodeBlock => "pre",
        Kind::List(None) => "ul",
        Kind::List(Some(_)) => "ol",
        Kind::Item => "li",
        Kind::Table => "table",
        Kind::Row => "tr",
        Kind::HeaderCell => "th",
        Kind::Cell => "td",
    }
}
