//! Splits SQL into tokens, to read the parts of a layout that a database gives back only as SQL text.
//!
//! A crate such as sqlparser would add far more to every build than the two shapes that are read here: a constant, and
//! `column IN (constants)`.

use std::ops::Range;

use crate::database::ddl::Dialect;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// A keyword, or a name without quotes.
    Word,
    QuotedName,
    /// A string, or the hex digits of SQLite's `x'..'`.
    Text,
    Number,
    Symbol,
}

#[derive(Debug, Clone, PartialEq)]
pub(super) struct Token {
    pub kind: Kind,
    /// Without its quotes and escapes.
    pub value: String,
    /// Where it is in the SQL.
    pub span: Range<usize>,
}

impl Token {
    /// Whether it is this keyword or symbol.
    pub fn is(&self, keyword: &str) -> bool {
        matches!(self.kind, Kind::Word | Kind::Symbol) && self.value.eq_ignore_ascii_case(keyword)
    }

    pub fn is_any(&self, keywords: &[&str]) -> bool {
        keywords.iter().any(|keyword| self.is(keyword))
    }
}

/// The tokens of `sql`, without white space and comments.
pub(super) fn split(sql: &str, dialect: Dialect) -> Vec<Token> {
    let (mut tokens, mut start) = (Vec::new(), 0);
    while start < sql.len() {
        let rest = &sql[start..];
        let up_to = |end: &str| rest[2..].find(end).map_or(rest.len(), |at| 2 + at + end.len());
        start += match rest.as_bytes() {
            [b'-', b'-', ..] => up_to("\n"),
            [b'/', b'*', ..] => up_to("*/"),
            [space, ..] if space.is_ascii_whitespace() => 1,
            _ => {
                let token = first(rest, dialect);
                let length = token.span.end;
                tokens.push(Token { span: start..start + length, ..token });
                length
            }
        };
    }
    tokens
}

/// The token that `sql` starts with.
fn first(sql: &str, dialect: Dialect) -> Token {
    let plain = |kind, length: usize| Token { kind, value: sql[..length].to_owned(), span: 0..length };
    let is_word = |c: char| c.is_ascii_alphanumeric() || matches!(c, '_' | '$') || !c.is_ascii();
    match sql.as_bytes() {
        [b'\'', ..] => quoted(Kind::Text, sql, 1, "'"),
        [b'x' | b'X', b'\'', ..] => quoted(Kind::Text, sql, 2, "'"),
        [b'E', b'\'', ..] if dialect == Dialect::Postgres => {
            let token = quoted(Kind::Text, sql, 2, "'");
            Token { value: token.value.replace("\\\\", "\\"), ..token }
        }
        [b'"' | b'`', ..] => quoted(Kind::QuotedName, sql, 1, &sql[..1]),
        [b'[', ..] if dialect == Dialect::Sqlite => quoted(Kind::QuotedName, sql, 1, "]"),
        [b':', b':', ..] => plain(Kind::Symbol, 2),
        [b'0'..=b'9', ..] | [b'-', b'0'..=b'9', ..] => {
            let continues =
                |pair: &&[u8]| matches!(pair, [_, b'0'..=b'9' | b'.' | b'e' | b'E'] | [b'e' | b'E', b'+' | b'-']);
            plain(Kind::Number, 1 + sql.as_bytes().windows(2).take_while(continues).count())
        }
        _ if sql.starts_with(is_word) => plain(Kind::Word, sql.find(|c| !is_word(c)).unwrap_or(sql.len())),
        _ => plain(Kind::Symbol, 1),
    }
}

/// The token whose content starts at `start` and ends at `quote`. A doubled `quote` stands for one.
fn quoted(kind: Kind, sql: &str, start: usize, quote: &str) -> Token {
    let mut end = start;
    loop {
        end = sql[end..].find(quote).map_or(sql.len(), |at| end + at);
        if !sql[end..].starts_with(&quote.repeat(2)) {
            let value = sql[start..end].replace(&quote.repeat(2), quote);
            return Token { kind, value, span: 0..sql.len().min(end + 1) };
        }
        end += 2;
    }
}

/// The values of the constants in `tokens`, apart from NULL. `None` if there is anything but constants, casts and lists.
///
/// PostgreSQL's `ARRAY[('-1'::integer)::bigint, (5)::bigint]` gives `-1` and `5`.
pub(super) fn constants(tokens: &[Token]) -> Option<Vec<String>> {
    let (mut values, mut tokens) = (Vec::new(), tokens.iter().peekable());
    while let Some(token) = tokens.next() {
        match token.kind {
            Kind::Text | Kind::Number => values.push(token.value.clone()),
            _ if token.is_any(&["TRUE", "FALSE"]) => values.push(token.value.to_ascii_lowercase()),
            // The name of a type can have several words.
            _ if token.is("::") => while tokens.next_if(|next| next.kind == Kind::Word).is_some() {},
            _ if token.is_any(&["(", ")", "[", "]", ",", "ARRAY", "NULL"]) => {}
            _ => return None,
        }
    }
    Some(values)
}

/// The values that a `CHECK` with this condition allows, if all that it does is list the values of `column`.
///
/// SQLite keeps `role IN ('a', 'b')` as it was written. PostgreSQL gives `role = ANY (ARRAY['a'::text, 'b'::text])`, or
/// `role = 'a'::text` for one value.
pub(super) fn choices(condition: &[Token], column: &str, dialect: Dialect) -> Option<Vec<String>> {
    let start = condition.iter().position(|token| !token.is("("))?;
    let [name, operator, list @ ..] = &condition[start..] else { return None };
    let list = if list.first()?.is("ANY") { &list[1..] } else { list };
    let is_list = dialect.same_name(&name.value, column) && operator.is_any(&["IN", "="]);
    constants(list).filter(|values| is_list && !values.is_empty())
}
