//! The characters and names that XML 1.0 allows, and its escapes.

pub(super) const BAD_CHARACTER: &str = "a character is not one that XML allows";
pub(super) const BAD_NAME: &str = "a name is not one that XML allows";

pub(super) fn is_char(c: char) -> bool {
    matches!(c, '\t' | '\n' | '\r' | ' '..='\u{FFFD}' | '\u{10000}'..)
}

pub(super) fn trim(text: &str) -> &str {
    text.trim_matches([' ', '\t', '\n', '\r'])
}

/// A prefix, or a name without one.
pub(super) fn is_name(name: &str) -> bool {
    let starts = |c| {
        matches!(c, 'a'..='z' | 'A'..='Z' | '_' | '\u{C0}'..='\u{D6}' | '\u{D8}'..='\u{F6}' | '\u{F8}'..='\u{2FF}')
            || matches!(c, '\u{370}'..='\u{37D}' | '\u{37F}'..='\u{1FFF}' | '\u{200C}'..='\u{200D}')
            || matches!(c, '\u{2070}'..='\u{218F}' | '\u{2C00}'..='\u{2FEF}' | '\u{3001}'..='\u{D7FF}')
            || matches!(c, '\u{F900}'..='\u{FDCF}' | '\u{FDF0}'..='\u{FFFD}' | '\u{10000}'..='\u{EFFFF}')
    };
    let follows = |c| matches!(c, '-' | '.' | '0'..='9' | '\u{B7}' | '\u{300}'..='\u{36F}' | '\u{203F}'..='\u{2040}');
    name.starts_with(starts) && name.chars().all(|c| starts(c) || follows(c))
}

/// The places where text can stand.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Quoting {
    Content,
    Attribute,
    Cdata,
}

/// Appends `text` so that a reader gets back just that, with the white space that it would otherwise normalise.
pub(super) fn escape(text: &str, quoting: Quoting, out: &mut String) -> Result<(), &'static str> {
    if !text.chars().all(is_char) {
        return Err(BAD_CHARACTER);
    }
    if quoting == Quoting::Cdata {
        out.extend(["<![CDATA[", &text.replace("]]>", "]]]]><![CDATA[>").replace('\r', "]]>&#13;<![CDATA["), "]]>"]);
        return Ok(());
    }
    for c in text.chars() {
        match (c, quoting) {
            ('&', _) => out.push_str("&amp;"),
            ('<', _) => out.push_str("&lt;"),
            ('>', _) => out.push_str("&gt;"),
            ('\r', _) => out.push_str("&#13;"),
            ('"', Quoting::Attribute) => out.push_str("&quot;"),
            ('\n', Quoting::Attribute) => out.push_str("&#10;"),
            ('\t', Quoting::Attribute) => out.push_str("&#9;"),
            _ => out.push(c),
        }
    }
    Ok(())
}
