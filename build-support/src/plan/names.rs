//! Rust names for any text.
//!
//! Names are ASCII, because the lints on other identifiers can be silenced only for a whole crate.

use std::collections::HashSet;

use heck::{ToSnakeCase, ToUpperCamelCase};

const KEYWORDS: &[&str] = &[
    "abstract", "as", "async", "await", "become", "box", "break", "const", "continue", "crate", "do", "dyn", "else",
    "enum", "extern", "false", "final", "fn", "for", "gen", "if", "impl", "in", "let", "loop", "macro", "match", "mod",
    "move", "mut", "override", "priv", "pub", "ref", "return", "self", "static", "struct", "super", "trait", "true",
    "try", "type", "typeof", "unsafe", "unsized", "use", "virtual", "where", "while", "yield",
];

/// The name of a field, function or module. A keyword gets a trailing underscore.
pub(crate) fn snake(text: &str) -> String {
    let name = words(text).to_snake_case();
    if name.starts_with(|c: char| c.is_ascii_digit()) {
        format!("n{name}")
    } else if KEYWORDS.contains(&name.as_str()) {
        name + "_"
    } else {
        name
    }
}

/// The name of a type, trait or variant.
pub(crate) fn pascal(text: &str) -> String {
    let name = fragment(text);
    if name.starts_with(|c: char| c.is_ascii_digit()) {
        format!("N{name}")
    } else if name == "Self" {
        name + "_"
    } else {
        name
    }
}

/// `text` as the later part of a type's name, where a digit or keyword does no harm.
pub(crate) fn fragment(text: &str) -> String {
    words(text).to_upper_camel_case()
}

/// `text` with its signs as words, to tell `<` from `>` and `1.5` from `15`.
fn signs_as_words(text: &str) -> String {
    let mut worded = String::new();
    for c in deunicode::deunicode(text).chars() {
        match sign(c) {
            Some(word) => worded.extend([" ", word, " "]),
            None => worded.push(c),
        }
    }
    worded
}

/// `text` in ASCII, with at least one letter or digit.
fn words(text: &str) -> String {
    let ascii = deunicode::deunicode(text);
    if let Some(number) = ascii.strip_prefix(['+', '-']).filter(|rest| rest.starts_with(|c: char| c.is_ascii_digit())) {
        return format!("{} {number}", if ascii.starts_with('+') { "plus" } else { "minus" });
    }
    if ascii.contains(|c: char| c.is_ascii_alphanumeric()) {
        return ascii;
    }
    let worded = signs_as_words(text);
    match (worded.contains(|c: char| c.is_ascii_alphanumeric()), text.is_empty()) {
        (true, _) => worded,
        (false, true) => "empty".to_owned(),
        (false, false) => "blank".to_owned(),
    }
}

fn sign(c: char) -> Option<&'static str> {
    Some(match c {
        '!' => "not",
        '"' => "quote",
        '#' => "hash",
        '$' => "dollar",
        '%' => "percent",
        '&' => "and",
        '\'' => "apostrophe",
        '(' | '[' | '{' => "open",
        ')' | ']' | '}' => "close",
        '*' => "star",
        '+' => "plus",
        ',' => "comma",
        '-' => "minus",
        '.' => "dot",
        '/' => "slash",
        ':' => "colon",
        ';' => "semicolon",
        '<' => "less",
        '=' => "equal",
        '>' => "greater",
        '?' => "question",
        '@' => "at",
        '\\' => "backslash",
        '^' => "caret",
        '`' => "backtick",
        '|' => "pipe",
        '~' => "tilde",
        _ => return None,
    })
}

/// How the names of a scope are written.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Case {
    Snake,
    Pascal,
}

impl Case {
    fn apply(self, text: &str) -> String {
        match self {
            Self::Snake => snake(text),
            Self::Pascal => pascal(text),
        }
    }
}

/// Something that needs a name.
#[derive(Debug, Clone, Copy)]
pub(crate) struct NameRequest<'a> {
    /// The name in the spec.
    pub text: &'a str,
    /// `x-rust-name`.
    pub fixed: Option<&'a str>,
}

/// The names taken in one Rust namespace.
#[derive(Debug)]
pub(crate) struct Scope {
    case: Case,
    taken: HashSet<String>,
    /// The last number given to each name, so that many collisions stay cheap.
    counters: std::collections::HashMap<String, usize>,
}

impl Scope {
    /// A scope in which `reserved` is already taken.
    pub fn new(case: Case, reserved: &[&str]) -> Self {
        let taken = reserved.iter().map(|name| (*name).to_owned()).collect();
        Self { case, taken, counters: std::collections::HashMap::new() }
    }

    /// Takes `name` if it is free.
    pub fn try_take(&mut self, name: &str) -> Option<String> {
        self.taken.insert(name.to_owned()).then(|| name.to_owned())
    }

    /// Takes `name`, with a number after it if need be.
    pub fn take(&mut self, name: &str) -> String {
        let joint = if self.case == Case::Snake && !name.ends_with('_') { "_" } else { "" };
        let mut candidate = name.to_owned();
        while self.taken.contains(&candidate) {
            let counter = self.counters.entry(name.to_owned()).or_insert(1);
            *counter += 1;
            candidate = format!("{name}{joint}{counter}");
        }
        self.taken.insert(candidate.clone());
        candidate
    }

    /// A distinct name for each request, whatever their order.
    ///
    /// When several want one name, `x-rust-name` wins, then text that is a Rust name as it stands, then text without
    /// signs. A loser has its signs written as words, or else gets a number: `shelf_id`, `@shelfId` and `shelfId` become
    /// `shelf_id`, `at_shelf_id` and `shelf_id_2`.
    pub fn assign(&mut self, requests: &[NameRequest<'_>]) -> Vec<String> {
        let case = self.case;
        let mut names: Vec<String> = requests
            .iter()
            .map(|request| request.fixed.map_or_else(|| case.apply(request.text), str::to_owned))
            .collect();
        let mut order: Vec<usize> = (0..requests.len()).collect();
        order.sort_by_cached_key(|&index| {
            let NameRequest { text, fixed } = requests[index];
            (fixed.is_none(), text != names[index], text.contains(|c| sign(c).is_some()), text)
        });
        order.retain(|&index| self.try_take(&names[index]).is_none());
        for index in order {
            let NameRequest { text, fixed } = requests[index];
            let worded = fixed.is_none().then(|| case.apply(&signs_as_words(text)));
            names[index] = worded.and_then(|name| self.try_take(&name)).unwrap_or_else(|| self.take(&names[index]));
        }
        names
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assign(case: Case, texts: &[&str]) -> Vec<String> {
        let requests: Vec<_> = texts.iter().map(|text| NameRequest { text, fixed: None }).collect();
        Scope::new(case, &[]).assign(&requests)
    }

    #[test]
    fn any_text_becomes_a_name() {
        assert_eq!(
            assign(Case::Pascal, &["", " ", "+1", "-1", "1", "<=", "Self", "名前"]),
            ["Empty", "Blank", "Plus1", "Minus1", "N1", "LessEqual", "Self_", "MingQian"]
        );
        assert_eq!(assign(Case::Snake, &["type", "2ndRow", "_", "größe"]), ["type_", "n2nd_row", "blank", "grosse"]);
    }

    #[test]
    fn order_does_not_decide_a_collision() {
        let mut texts = ["shelfId", "shelf_id", "@shelfId", "shelf_id_2"];
        let mut names = assign(Case::Snake, &texts);
        assert_eq!(names, ["shelf_id_3", "shelf_id", "at_shelf_id", "shelf_id_2"]);
        texts.reverse();
        names.reverse();
        assert_eq!(assign(Case::Snake, &texts), names);
    }
}
