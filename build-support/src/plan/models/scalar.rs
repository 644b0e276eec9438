//! Strings, numbers and booleans.

use serde_json::Number;
use specbake::__private::{Format, Held, Kinds, Num, Side, TextLength};

use super::compiled::{Bound, CompiledId, Count, Keyword, Width};
use super::sets::{Atom, Set};
use super::shape::Draft;
use super::validator::num;
use super::{Body, Check, Plain, Planner};

impl Planner<'_> {
    pub(super) fn scalar(&mut self, draft: &Draft, kinds: Kinds) -> Body {
        let set = draft.set.narrowed(kinds);
        if let Some(path) = self.format_type(&set).cloned() {
            self.drafts.types[draft.id.0].is_format_type = true;
            let (plain, secret) = (self.drafts.plain(Plain::Foreign(path)), self.has_format(&set, "password"));
            return Body::Checked { plain, check: Check::Foreign, secret };
        }
        let mut rules = self.keywords(&set);
        rules.retain(|keyword| !matches!(keyword, Keyword::Type(_) | Keyword::Unevaluated(..)));
        let needs_checker = self.has_checker_rules(&set);
        let secret = self.has_format(&set, "password");
        let plain = match kinds {
            Kinds::BOOLEAN => Plain::Bool,
            Kinds::STRING => string(&mut rules, needs_checker),
            Kinds::INTEGER => {
                let width = integer_width(&rules);
                rules.retain(|keyword| !is_implied(keyword, width));
                Plain::Integer(width.rust)
            }
            _ => Plain::Float(self.float_type(&set)),
        };
        if rules.iter().all(Keyword::applies_in_place) && !needs_checker {
            return Body::Plain(if secret && plain == Plain::String { Plain::Password } else { plain });
        }
        self.drafts.types[draft.id.0].default = draft
            .origin
            .and_then(|origin| self.default_of(origin))
            .filter(|default| self.accepts(&set, default, Side::Response));
        let is_direct = !needs_checker && matches!(plain, Plain::String | Plain::Integer(_) | Plain::Float(_));
        Body::Checked {
            plain: self.drafts.plain(plain),
            check: if is_direct { Check::Direct } else { Check::Buffered },
            secret,
        }
    }

    /// The path that `Builder::format_type` gives for a format of `set`, whose values are of one JSON type.
    fn format_type(&self, set: &Set) -> Option<&String> {
        // `{type: integer, format: date-time}` is no date-time, and keeps its integer.
        let applies = |format: &&str| match set.kinds {
            Kinds::STRING => true,
            kinds => Kinds::NUMBER.contains(kinds) && Format::named(format).is_none(),
        };
        let formats = self.locals(set).filter_map(|local| local.format.as_deref());
        formats.filter(applies).filter_map(|format| self.options.format_types.get(format)).last()
    }

    /// Whether `set` has numbers that a user's type holds, which may have more digits than a float.
    pub(super) fn keeps_digits(&self, set: &Set) -> bool {
        let has_rust_type = set.atoms.iter().any(|atom| matches!(atom, Atom::Foreign(_)));
        set.kinds.overlaps(Kinds::NUMBER)
            && (has_rust_type && Kinds::NUMBER.contains(set.kinds)
                || !self.options.format_types.is_empty() && self.format_type(&set.narrowed(Kinds::NUMBER)).is_some())
    }

    fn has_format(&self, set: &Set, format: &str) -> bool {
        self.locals(set).any(|local| local.format.as_deref() == Some(format))
    }

    fn float_type(&self, set: &Set) -> &'static str {
        if self.options.assert_formats && self.has_format(set, "float") { "f32" } else { "f64" }
    }

    /// The compiled schema that picks a branch of an `anyOf`. An integer too large for the branch's type is left to the next.
    pub(super) fn picking_schema(&mut self, set: &Set) -> CompiledId {
        let compiled = self.compiled(set);
        if set.kinds != Kinds::INTEGER || self.format_type(set).is_some() {
            return compiled;
        }
        let width = integer_width(&self.keywords(set));
        self.compiled_schemas.add(vec![Keyword::Also(compiled), Keyword::Width(width)], None)
    }

    /// Whether the type of `set` holds an integer past `i64`.
    pub(super) fn holds_huge(&mut self, set: &Set, number: &Number) -> bool {
        if self.kinds_of(set).overlaps(Kinds::FRACTION) {
            return self.float_type(set) == "f64" || num(number).as_f64().abs() <= f64::from(f32::MAX);
        }
        number.is_u64() && integer_width(&self.keywords(&set.not_null())) == Width::U64
    }
}

/// The plain type of a string. What it holds by itself is taken out of `rules`.
fn string(rules: &mut Vec<Keyword>, needs_checker: bool) -> Plain {
    if rules.contains(&Keyword::Binary) {
        rules.retain(|keyword| *keyword != Keyword::Binary);
        return Plain::File;
    }
    let Some(format) =
        rules.iter().find_map(|keyword| if let Keyword::Format(format) = keyword { Some(*format) } else { None })
    else {
        return Plain::String;
    };
    let facts = format.facts();
    let is_held = |keyword: &Keyword| match (keyword, facts.length) {
        (Keyword::Count(Count::MinLength, min), TextLength::Exactly(length)) => *min <= length,
        (Keyword::Count(Count::MaxLength, max), TextLength::Exactly(length)) => *max >= length,
        (Keyword::Count(Count::MinLength, 1), TextLength::NotEmpty) => true,
        _ => *keyword == Keyword::Format(format),
    };
    // A parsed value is written anew, perhaps not as it was sent. Only base64 keeps its length.
    let survives =
        |keyword: &Keyword| is_held(keyword) || (facts.held == Held::Bytes && matches!(keyword, Keyword::Count(..)));
    if needs_checker || !rules.iter().all(survives) {
        return Plain::String;
    }
    rules.retain(|keyword| !is_held(keyword));
    Plain::Formatted(format)
}

/// The narrowest format. With none it is `i64`, unless the bounds ask for `u64`.
fn integer_width(rules: &[Keyword]) -> &'static Width {
    let widths =
        rules.iter().filter_map(|keyword| if let Keyword::Width(width) = keyword { Some(*width) } else { None });
    let has = |test: fn(Bound, Num) -> bool| {
        rules.iter().any(|keyword| matches!(keyword, Keyword::Bound(bound, n) if test(*bound, num(n))))
    };
    let is_unsigned = has(|bound, n| matches!(bound, Bound::Minimum | Bound::ExclusiveMinimum) && n >= Num::Int(0))
        && has(|bound, n| bound != Bound::MultipleOf && n > Num::Int(i64::MAX.into()));
    widths.min_by_key(|width| width.max - width.min).unwrap_or(if is_unsigned { Width::U64 } else { Width::I64 })
}

/// Whether every value of `width` keeps the rule.
fn is_implied(keyword: &Keyword, width: &Width) -> bool {
    match keyword {
        Keyword::Width(other) => other.min <= width.min && other.max >= width.max,
        Keyword::Bound(Bound::Minimum, min) => num(min) <= Num::Int(width.min),
        Keyword::Bound(Bound::Maximum, max) => num(max) >= Num::Int(width.max),
        Keyword::Bound(Bound::MultipleOf, step) => num(step) == Num::Int(1),
        _ => false,
    }
}
