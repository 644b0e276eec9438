//! Descriptions made safe for rustdoc, which would run their code blocks and render their HTML.

/// The lines of `text`, with every code block marked as plain text and every tag escaped.
pub(super) fn inert_lines(text: &str) -> Vec<String> {
    if is_plain(text) {
        return text.trim().lines().map(|line| line.trim().to_owned()).collect();
    }
    let text: String = text.replace("\r\n", "\n").replace('\r', "\n").replace('\t', "    ");
    let text: String = text.chars().filter(|&c| c == '\n' || !(c.is_control() || reorders_text(c))).collect();
    let mut lines = Vec::new();
    let mut open: Option<String> = None;
    for line in text.trim().lines().map(str::trim_end) {
        let content = line.trim_start();
        let fence = fence_of(content);
        match (&open, fence) {
            (Some(opening), Some(fence)) if fence.starts_with(opening.as_str()) => {
                lines.extend(open.take());
            }
            (Some(_), _) => lines.push(line.to_owned()),
            (None, Some(fence)) => {
                lines.push(format!("{fence}text"));
                open = Some(fence.to_owned());
            }
            (None, None) => lines.push(prose(content)),
        }
    }
    lines.extend(open);
    lines
}

/// Whether `text` is printable ASCII with no tag, fence or run of spaces, as most descriptions are.
fn is_plain(text: &str) -> bool {
    let mut rest = text.as_bytes();
    // Without optimisation, a slice pattern is much faster than an iterator.
    loop {
        match rest {
            [] => return true,
            [b'<' | b'~', ..] | [b'`', b'`', ..] | [b' ', b' ', ..] => return false,
            [b' '..=b'~' | b'\n', after @ ..] => rest = after,
            _ => return false,
        }
    }
}

/// The run of backticks or tildes with which `line` opens or closes a code block.
fn fence_of(line: &str) -> Option<&str> {
    let mark = line.chars().next().filter(|c| matches!(c, '`' | '~'))?;
    let rest = line.trim_start_matches(mark);
    let fence = &line[..line.len() - rest.len()];
    (fence.len() >= 3 && !(mark == '`' && rest.contains('`'))).then_some(fence)
}

/// A line outside code blocks. A list or quote could open one by a fence or by indenting, so
/// runs of spaces are folded and fences are escaped.
fn prose(line: &str) -> String {
    let line = line.replace("```", "\\`\\`\\`").replace("~~~", "\\~\\~\\~");
    let spans_close = !line.contains('\\') && !line.contains("``") && line.matches('`').count().is_multiple_of(2);
    let mut safe = String::with_capacity(line.len());
    let mut in_span = false;
    for c in line.chars() {
        match c {
            ' ' if safe.ends_with(' ') => {}
            '<' if !in_span => safe.push_str("&lt;"),
            _ => safe.push(c),
        }
        in_span ^= c == '`' && spans_close;
    }
    safe
}

/// rustc refuses these in comments.
fn reorders_text(c: char) -> bool {
    matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

#[cfg(test)]
mod tests {
    use super::inert_lines;

    #[test]
    fn no_code_block_is_rust() {
        assert_eq!(
            inert_lines("a\r\n\r\n    let x;\n```rust\n  let y;\n```\n- ```\n>     z\n~~~\nopen"),
            ["a", "", "let x;", "```text", "  let y;", "```", "- \\`\\`\\`", "> z", "~~~text", "open", "~~~"]
        );
    }

    #[test]
    fn html_stays_text() {
        assert_eq!(inert_lines("<script> and `a<b`\u{202E}"), ["&lt;script> and `a<b`"]);
    }
}
