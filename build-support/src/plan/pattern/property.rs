//! Classes of characters that have names.

use regex_syntax::hir::{Class, HirKind};

use super::set::{CharSet, HIGH_SURROGATES, LOW_SURROGATES};

/// The name in `[[:name:]]`, the name in Java's `\p{Name}`, and the ranges.
const POSIX: [(&str, &str, &str); 14] = [
    ("alnum", "Alnum", "09AZaz"),
    ("alpha", "Alpha", "AZaz"),
    ("ascii", "IsBasicLatin", "\0\x7F"),
    ("blank", "Blank", "\t\t  "),
    ("cntrl", "Cntrl", "\0\x1F\x7F\x7F"),
    ("digit", "Digit", "09"),
    ("graph", "Graph", "!~"),
    ("lower", "Lower", "az"),
    ("print", "Print", " ~"),
    ("punct", "Punct", "!/:@[`{~"),
    ("space", "Space", "\t\r  "),
    ("upper", "Upper", "AZ"),
    ("word", "Word", "09AZ__az"),
    ("xdigit", "XDigit", "09AFaf"),
];

pub(super) fn of_posix(name: &str) -> Option<CharSet> {
    POSIX.iter().find(|(posix, ..)| *posix == name).map(|(.., ranges)| CharSet::pairs(ranges))
}

pub(super) fn of_java(name: &str) -> Option<CharSet> {
    match name {
        "all" => Some(CharSet::any()),
        "InBasicLatin" => of_posix("ascii"),
        "IsLatin-1Supplement" | "InLatin-1Supplement" => Some(CharSet::pairs("\u{80}\u{FF}")),
        "LD" => Some(CharSet::new([of_unicode("L")?.ranges(), of_unicode("Nd")?.ranges()].concat())),
        _ => POSIX.iter().find(|(_, java, _)| *java == name).map(|(.., ranges)| CharSet::pairs(ranges)),
    }
}

pub(super) fn of_unicode(name: &str) -> Option<CharSet> {
    if matches!(name, "Cs" | "Surrogate") {
        return Some(CharSet::new([HIGH_SURROGATES, LOW_SURROGATES]));
    }
    match regex_syntax::parse(&format!("\\p{{{name}}}")).ok()?.kind() {
        HirKind::Class(Class::Unicode(class)) => {
            Some(CharSet::new(class.iter().map(|range| (range.start().into(), range.end().into())).collect::<Vec<_>>()))
        }
        HirKind::Literal(only) => str::from_utf8(&only.0).ok()?.chars().next().map(CharSet::single),
        _ => None,
    }
}
