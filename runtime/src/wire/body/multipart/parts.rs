//! Cutting a multipart body into parts. It holds one chunk at a time, however the body is made.

use bytes::{Buf, Bytes, BytesMut};
use memchr::memmem::Finder;

use crate::wire::body::source::{RawBody, Source};
use crate::wire::rejection::Rejection;

/// The bytes of one part's headers.
const MAX_HEAD: usize = 8 << 10;

/// What a part's headers say.
#[derive(Debug, Default, PartialEq)]
pub(super) struct PartHead {
    pub name: Option<String>,
    pub file_name: Option<String>,
    pub content_type: Option<String>,
    /// Each `Content-Transfer-Encoding` and `Content-Encoding` that changes the bytes, in lower case.
    pub codings: Vec<String>,
}

pub(super) struct Parts<B> {
    source: Source<B>,
    buffer: BytesMut,
    /// A line break, two hyphens and the boundary.
    delimiter: Finder<'static>,
    /// The buffer starts with content or the preamble, and not just after a delimiter.
    in_content: bool,
}

impl<B: RawBody> Parts<B> {
    pub fn new(source: Source<B>, boundary: &str) -> Self {
        let delimiter = Finder::new(&format!("\r\n--{boundary}")).into_owned();
        // With this line break the first delimiter is like the others.
        Self { source, buffer: BytesMut::from("\r\n"), delimiter, in_content: true }
    }

    async fn fill(&mut self) -> Result<(), Rejection> {
        let chunk = self.source.next().await?.ok_or_else(|| Rejection::malformed("ends before its last boundary"))?;
        self.buffer.extend_from_slice(&chunk);
        Ok(())
    }

    /// The next piece of the current part's content.
    pub async fn chunk(&mut self) -> Result<Option<Bytes>, Rejection> {
        let width = self.delimiter.needle().len();
        while self.in_content {
            // How many bytes are certain to be content. A delimiter may be cut by the end of the buffer.
            let content = match self.delimiter.find(&self.buffer) {
                Some(0) => match self.buffer.get(width..width + 2) {
                    Some(b"--" | b"\r\n" | [b' ' | b'\t', _]) => {
                        self.buffer.advance(width);
                        self.in_content = false;
                        break;
                    }
                    // The boundary is only the start of a longer word.
                    Some(_) => width,
                    None => 0,
                },
                Some(at) => at,
                None => self.buffer.len().saturating_sub(width),
            };
            if content > 0 {
                return Ok(Some(self.buffer.split_to(content).freeze()));
            }
            self.fill().await?;
        }
        Ok(None)
    }

    /// Skips what is left of the current part, and reads the head of the next.
    pub async fn next(&mut self) -> Result<Option<PartHead>, Rejection> {
        while self.chunk().await?.is_some() {}
        if self.buffer.starts_with(b"--") {
            // A body that is not read to its end costs the connection.
            while self.source.next().await?.is_some() {}
            return Ok(None);
        }
        let mut searched = 0;
        let end = loop {
            let window = &self.buffer[searched..self.buffer.len().min(MAX_HEAD)];
            match memchr::memmem::find(window, b"\r\n\r\n") {
                Some(at) => break searched + at,
                None if self.buffer.len() >= MAX_HEAD => {
                    return Err(Rejection::too_large(MAX_HEAD, "bytes of headers in a part"));
                }
                None => searched = self.buffer.len().saturating_sub(3),
            }
            self.fill().await?;
        };
        let head = PartHead::parse(&String::from_utf8_lossy(&self.buffer[..end]));
        self.buffer.advance(end + 2);
        // The blank line is also the start of the delimiter where a part has no content at all.
        while self.buffer.len() < self.delimiter.needle().len() + 2 {
            self.fill().await?;
        }
        let after = self.buffer.strip_prefix(self.delimiter.needle());
        if !matches!(after, Some([b'-', b'-', ..] | [b'\r', b'\n', ..])) {
            self.buffer.advance(2);
        }
        self.in_content = true;
        head.map(Some).ok_or_else(|| Rejection::malformed("has a part with malformed headers"))
    }
}

impl PartHead {
    /// `text` starts with the rest of the delimiter's line.
    fn parse(text: &str) -> Option<Self> {
        let mut head = Self::default();
        let unfolded = text.replace("\r\n ", " ").replace("\r\n\t", " ");
        let mut lines = unfolded.split("\r\n");
        lines.next().filter(|padding| padding.trim_ascii().is_empty())?;
        for line in lines {
            let (name, value) = line.split_once(':')?;
            if name.eq_ignore_ascii_case("content-type") {
                head.content_type = Some(value.trim_ascii().to_owned());
            } else if name.eq_ignore_ascii_case("content-disposition") {
                head.read_disposition(value)?;
            } else if ["content-transfer-encoding", "content-encoding"]
                .iter()
                .any(|known| name.eq_ignore_ascii_case(known))
            {
                let coding = value.trim_ascii().to_ascii_lowercase();
                if !["", "7bit", "8bit", "binary", "identity"].contains(&coding.as_str()) {
                    head.codings.push(coding);
                }
            }
        }
        Some(head)
    }

    fn read_disposition(&mut self, value: &str) -> Option<()> {
        let mut rest = value;
        while let Some((key, after)) = rest.split_once('=') {
            let key = key.rsplit(';').next()?.trim_ascii().to_ascii_lowercase();
            let value;
            (value, rest) = match after.trim_ascii_start().strip_prefix('"') {
                Some(quoted) => unquote(quoted)?,
                None => after
                    .split_once(';')
                    .map_or((after.trim_ascii().to_owned(), ""), |(token, rest)| (token.trim_ascii().to_owned(), rest)),
            };
            match key.as_str() {
                "name" => self.name = Some(value),
                "filename" => self.file_name = self.file_name.take().or(Some(value)),
                "filename*" => self.file_name = extended(&value).or(self.file_name.take()),
                _ => {}
            }
        }
        Some(())
    }
}

/// A quoted string after its first quote, and what follows it. Browsers escape with `%`, and leave `\` as it is.
fn unquote(text: &str) -> Option<(String, &str)> {
    let closes = |&(at, _): &(usize, &str)| {
        let rest = text[at + 1..].trim_ascii_start();
        !text[..at].ends_with('\\') || rest.is_empty() || rest.starts_with(';')
    };
    let (end, _) = text.match_indices('"').find(closes)?;
    let value = text[..end].replace("\\\"", "\"").replace("%22", "\"").replace("%0D", "\r").replace("%0A", "\n");
    Some((value, &text[end + 1..]))
}

/// RFC 8187: `UTF-8''caf%C3%A9`.
fn extended(value: &str) -> Option<String> {
    let encoded = value.splitn(3, '\'').nth(2)?;
    crate::grammar::percent::Escaping::Percent.decode(encoded).ok().map(Into::into)
}

#[cfg(test)]
mod tests {
    use super::PartHead;

    fn names(disposition: &str) -> Option<(Option<String>, Option<String>)> {
        PartHead::parse(&format!("\r\ncontent-disposition: {disposition}")).map(|head| (head.name, head.file_name))
    }

    #[test]
    fn names_are_read_as_senders_write_them() {
        let both = |name: &str, file: &str| Some((Some(name.to_owned()), Some(file.to_owned())));
        assert_eq!(names(r#"form-data; filename="a;name=b.txt"; NAME=f"#), both("f", "a;name=b.txt"));
        assert_eq!(names(r#"form-data; name="q%22"; filename="C:\dir\""#), both("q\"", r"C:\dir\"));
        assert_eq!(names(r#"form-data; name="a\"b"; filename*=UTF-8''caf%C3%A9; filename=x"#), both("a\"b", "café"));
        assert_eq!(names(r#"form-data; name="open"#), None);
    }
}
