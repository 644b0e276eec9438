//! Prints text as Markdown, with GitHub's tables.
//!
//! A description is printed from its tree and never copied, so an unclosed fence in it cannot swallow the page.

use super::{Kind, Node, Text};

impl Text {
    /// As blocks, with each line indented for `depth` levels of list.
    pub fn markdown(&self, depth: usize) -> String {
        let indent = "  ".repeat(depth);
        prefixed(&blocks(&self.0), &indent, &indent)
    }

    /// On one line.
    pub fn markdown_line(&self) -> String {
        line(&self.0)
    }
}

/// `text` on one line, with nothing that Markdown would act on.
pub fn plain(text: &str) -> String {
    Text::plain(text).markdown_line()
}

pub fn code(text: &str) -> String {
    let text = text.replace(char::is_control, " ");
    // Whether backticks protect these depends on the renderer and on what stands around them, as in a table.
    let is_delicate = text.contains(['`', '<', '|']) || text.contains("](") || text.trim().is_empty();
    if is_delicate { format!("<code>{}</code>", escaped(&text)) } else { format!("`{text}`") }
}

pub fn code_block(language: &str, code: &str) -> String {
    let longest_run = code.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest_run.max(2) + 1);
    format!("{fence}{language}\n{}\n{fence}", code.replace("\r\n", "\n").replace('\r', "\n").trim_end())
}

fn is_block(node: &Node) -> bool {
    use Kind::{Code, Emphasis, Link, Span, Strong, Struck};
    !matches!(
        node,
        Node::Plain(_) | Node::LineBreak | Node::Element(Strong | Emphasis | Struck | Code | Link(_) | Span, _)
    )
}

fn blocks(nodes: &[Node]) -> String {
    // Each block stands alone, and each run of inline nodes between them is a paragraph.
    let runs = nodes.chunk_by(|left, right| !is_block(left) && !is_block(right));
    let printed = runs.map(|run| match run {
        [Node::Rule] => "***".to_owned(),
        [Node::Element(Kind::Heading(level), children)] => {
            format!("{} {}", if *level <= 2 { "####" } else { "#####" }, line(children))
        }
        [Node::Element(Kind::Quote, children)] => prefixed(&blocks(children), "> ", "> "),
        [Node::Element(Kind::CodeBlock, children)] => code_block("", &unformatted(children)),
        [Node::Element(Kind::List(start), children)] => list(*start, children),
        [Node::Element(Kind::Table, children)] => table(children),
        [block @ Node::Element(_, children)] if is_block(block) => blocks(children),
        inline => line(inline),
    });
    printed.filter(|block| !block.is_empty()).collect::<Vec<_>>().join("\n\n")
}

fn list(start: Option<u64>, items: &[Node]) -> String {
    let items = items.chunks(1).map(blocks).filter(|item| !item.is_empty());
    let marked = items.zip(0..).map(|(item, index)| {
        // Markdown takes no number of more than nine digits.
        let marker = start.map_or("- ".to_owned(), |start| format!("{}. ", (start + index).min(999_999_999)));
        prefixed(&item, &marker, &" ".repeat(marker.len()))
    });
    marked.collect::<Vec<_>>().join("\n")
}

fn table(rows: &[Node]) -> String {
    // Between the rows and the cells of an HTML table there is white space, which is left out.
    let is_blank = |node: &&Node| matches!(node, Node::Plain(text) if text.trim().is_empty());
    let cells = |row: &Node| match row {
        Node::Element(_, cells) => {
            cells.iter().filter(|it| !is_blank(it)).map(|it| line(std::slice::from_ref(it))).collect()
        }
        other => vec![line(std::slice::from_ref(other))],
    };
    let mut rows: Vec<Vec<String>> = rows.iter().filter(|it| !is_blank(it)).map(cells).collect();
    let Some(width) = rows.iter().map(Vec::len).max() else { return String::new() };
    rows[0].resize(width, String::new());
    rows.insert(1, vec!["---".to_owned(); width]);
    rows.iter().map(|row| format!("| {} |", row.join(" | "))).collect::<Vec<_>>().join("\n")
}

/// Inline nodes as a line that starts no block.
fn line(nodes: &[Node]) -> String {
    let inline = inline(nodes);
    let mut line = inline.trim().trim_start_matches("<br>").trim().to_owned();
    let digits = line.bytes().take_while(u8::is_ascii_digit).count();
    let marks: &[char] = if digits == 0 { &['#', '-', '+', '='] } else { &['.', ')'] };
    if line[digits..].starts_with(marks) && (digits == 0 || line[digits + 1..].chars().next().is_none_or(|c| c == ' '))
    {
        line.insert(digits, '\\');
    }
    line
}

fn inline(nodes: &[Node]) -> String {
    let printed = nodes.iter().map(|node| match node {
        Node::Plain(text) => escaped(text),
        Node::LineBreak | Node::Rule => "<br>".to_owned(),
        Node::Element(Kind::Strong, children) => marked("**", &inline(children)),
        Node::Element(Kind::Emphasis, children) => marked("*", &inline(children)),
        Node::Element(Kind::Struck, children) => marked("~~", &inline(children)),
        Node::Element(Kind::Code | Kind::CodeBlock, children) => code(&unformatted(children)),
        Node::Element(Kind::Link(address), children) => format!("[{}]({address})", inline(children)),
        Node::Element(Kind::Span, children) => inline(children),
        Node::Element(_, children) => inline(children) + " ",
    });
    printed.collect()
}

/// Puts `mark` around `text`, and inside any spaces at its ends, where alone Markdown would see it.
fn marked(mark: &str, text: &str) -> String {
    let core = text.trim();
    if core.is_empty() { text.to_owned() } else { text.replacen(core, &format!("{mark}{core}{mark}"), 1) }
}

fn escaped(text: &str) -> String {
    let mut out = String::new();
    for (at, c) in text.char_indices() {
        let (before, after) = (&text[..at], &text[at + c.len_utf8()..]);
        match c {
            '<' => out.push_str("&lt;"),
            '>' => out.push_str("&gt;"),
            '&' if !after.starts_with(' ') => out.push_str("&amp;"),
            '_' if before.ends_with(char::is_alphanumeric) && after.starts_with(char::is_alphanumeric) => out.push(c),
            // Before a link, it would make an image.
            '!' if after.is_empty() => out.push_str("\\!"),
            '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '~' | '$' => out.extend(['\\', c]),
            _ => out.push(if c.is_control() { ' ' } else { c }),
        }
    }
    out
}

fn unformatted(nodes: &[Node]) -> String {
    let text = |node: &Node| match node {
        Node::Plain(text) => text.clone(),
        Node::LineBreak | Node::Rule => "\n".to_owned(),
        Node::Element(_, children) => unformatted(children),
    };
    nodes.iter().map(text).collect()
}

/// `text` with `first` before its first line and `rest` before each other one.
fn prefixed(text: &str, first: &str, rest: &str) -> String {
    let lines =
        text.lines().enumerate().map(|(index, line)| format!("{}{line}", if index == 0 { first } else { rest }));
    lines.map(|line| line.trim_end().to_owned()).collect::<Vec<_>>().join("\n")
}
