//! Finds a parameter in a request, or a header in a response, and decodes it.
//!
//! The generator has given each one a [`Shape`]. A scalar or a list of scalars is decoded straight from its text.
//! Anything else goes through a tape that [`super::tree`] builds.

use std::borrow::Cow;

use super::entry::{CONTAINERS, Entry, Properties, Raw};
use super::slot::{List, Slot};
use super::text;
use super::tree::Builder;
use crate::grammar::percent::Escaping;
use crate::schema::{Checker, Kinds, Schema, Side, TypeHints};
use crate::tape::{Scalar, Tape};
use crate::wire::body::buffered;
use crate::wire::descriptor::{Carrier, Codec, Media, Operation, Parameter, Place, Shape, Style, Styling};
use crate::wire::head::Head;
use crate::wire::limits::ReadOptions;
use crate::wire::path;
use crate::wire::rejection::{Cause, Rejection};

impl Parameter {
    pub(crate) fn escaping(&self) -> Escaping {
        match (self.place, self.styling.style) {
            (Place::Query, _) => Escaping::Form,
            (Place::Header, _) | (Place::Cookie, Style::Cookie) => Escaping::None,
            _ => Escaping::Percent,
        }
    }

    /// The one header whose lines cannot be joined with commas.
    pub(crate) fn is_set_cookie(&self) -> bool {
        self.place == Place::Header && self.name.eq_ignore_ascii_case("set-cookie")
    }
}

/// Whether `key`, in the place of `parameter`, is the name of another parameter, an API key or a fixed pair.
pub(crate) fn is_anothers(operation: &Operation, parameter: &Parameter, key: &str) -> bool {
    let place = if parameter.place == Place::QueryString { Place::Query } else { parameter.place };
    let base = key.split('[').next().unwrap_or(key);
    let mut others = operation.parameters.iter().filter(|other| other.place == place && other.name != parameter.name);
    let mut carriers = operation.security.iter().copied().flatten().map(|needed| needed.scheme.carrier);
    others.any(|other| other.name == key || other.name == base)
        || carriers.any(|carrier| matches!(carrier, Carrier::Key(at, name) if at == place && name == key))
        || operation.fixed_query.iter().any(|(fixed, _)| place == Place::Query && *fixed == key)
}

/// One parameter, and the message to find it in.
pub(crate) struct Lookup<'a> {
    pub parameter: &'static Parameter,
    pub operation: &'static Operation,
    pub head: &'a Head,
    /// How many segments of the path come before those of the operation.
    pub base_segments: usize,
    pub options: &'a ReadOptions,
}

impl<'a> Lookup<'a> {
    /// Fills `slot`, and tells whether the parameter is there.
    #[inline]
    pub fn read(&self, slot: &mut dyn Slot) -> Result<bool, Rejection> {
        let tape = match self.parameter.shape {
            Shape::Scalar(kinds) => {
                let Some(text) = self.single()? else { return Ok(false) };
                let scalar = Scalar::read(&text, kinds);
                if slot.fill_scalar(scalar) {
                    return Ok(true);
                }
                // Only the tape can explain what is wrong.
                Some(Tape::of(scalar))
            }
            Shape::List(_) if self.has_bracketed_items() => self.hinted(slot.schema(), slot.side())?,
            Shape::List(kinds) => {
                let Some(texts) = self.list()? else { return Ok(false) };
                let list = List { texts: texts.iter(), kinds };
                if slot.fill_list(list.clone()) {
                    return Ok(true);
                }
                Some(list.into_tape())
            }
            Shape::Hinted => self.hinted(slot.schema(), slot.side())?,
            Shape::Content(media) => self.content(media, slot.schema())?,
        };
        let Some(tape) = tape else { return Ok(false) };
        self.options.reading().fill(tape, slot)?;
        Ok(true)
    }

    /// Hands `found` each piece of text that came under the parameter's name.
    fn each(&self, found: &mut dyn FnMut(&'a str)) -> Result<(), Rejection> {
        let (Parameter { name, allow_empty, .. }, head) = (*self.parameter, self.head);
        match self.parameter.place {
            Place::Path => {
                let segments = self.operation.segments;
                let Some(text) = path::capture(segments, head.uri().path(), self.base_segments, name) else {
                    return Ok(());
                };
                if segments.iter().any(|segment| segment.spans(name)) {
                    path::check_span(&self.decode(text)?).map_err(Rejection::malformed)?;
                }
                found(text);
            }
            Place::Query => {
                text::query_values(head.query(), name)
                    .filter(|value| !(allow_empty && value.is_empty()))
                    .for_each(found);
            }
            Place::QueryString => Some(head.query()).filter(|query| !query.is_empty()).into_iter().for_each(found),
            Place::Cookie => self.cookies().filter(|(key, _)| *key == name).for_each(|(_, value)| found(value)),
            Place::Header => {
                for line in head.headers().get_all(name) {
                    found(
                        str::from_utf8(line.as_bytes()).map_err(|_| Rejection::malformed("is not UTF-8"))?.trim_ascii(),
                    );
                }
            }
        }
        Ok(())
    }

    fn cookies(&self) -> impl Iterator<Item = (&'a str, &'a str)> + use<'a> {
        let Parameter { shape, styling, .. } = *self.parameter;
        let is_form = styling.style != Style::Cookie;
        // RFC 6570 joins the parts of an exploded value with `&`, in a cookie as in a query.
        let spreads = is_form && styling.explode && matches!(shape, Shape::List(_) | Shape::Hinted);
        self.head.cookies().flat_map(move |(key, value)| {
            let unquoted = value.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).filter(|_| is_form);
            let value = unquoted.unwrap_or(value);
            let (first, rest) = value.split_once('&').filter(|_| spreads).unwrap_or((value, ""));
            std::iter::once((key, first)).chain(text::pairs(rest, '&'))
        })
    }

    fn decode(&self, raw: &'a str) -> Result<Cow<'a, str>, Rejection> {
        self.parameter.escaping().decode(raw).map_err(Rejection::malformed)
    }

    /// The one value of a scalar.
    fn single(&self) -> Result<Option<Cow<'a, str>>, Rejection> {
        let (mut first, mut count) = (None, 0);
        self.each(&mut |value| (first, count) = (first.or(Some(value)), count + 1))?;
        // A browser sends a cookie once for each path that has set it, the closest first.
        if count > 1 && self.parameter.place != Place::Cookie && !self.parameter.is_set_cookie() {
            if self.options.response {
                return self.joined_lines().map(|line| Some(line.into()));
            }
            return Err(Rejection::new(Cause::Invalid, "type", "must be given only once"));
        }
        first.map(|raw| self.decode(raw)).transpose()
    }

    /// A header that a response has several times, as servers send `Link`. HTTP defines its value as the lines
    /// joined with commas. A line that a proxy has only repeated counts once.
    #[cold]
    fn joined_lines(&self) -> Result<String, Rejection> {
        let mut lines = Vec::new();
        self.each(&mut |line| lines.push(line))?;
        lines.dedup();
        Ok(lines.join(", "))
    }

    /// The items of a list of scalars.
    fn list(&self) -> Result<Option<Vec<Cow<'a, str>>>, Rejection> {
        let (styling, escaping) = (self.parameter.styling, self.parameter.escaping());
        let exploded = styling.explode && styling.style != Style::Simple || self.parameter.is_set_cookie();
        let (mut items, mut malformed) = (None::<Vec<_>>, None);
        self.each(&mut |value| {
            let items = items.get_or_insert_default();
            let mut add = |raw| escaping.decode(raw).map_or_else(|why| malformed = Some(why), |item| items.push(item));
            if exploded { add(value) } else { text::items(value, styling.delimiter(), escaping).for_each(add) }
        })?;
        malformed.map_or(Ok(items), |why| Err(Rejection::malformed(why)))
    }

    /// The value of a parameter that is declared with `content`.
    fn content(&self, media: &Media, schema: &'static Schema) -> Result<Option<Tape>, Rejection> {
        let text = match (self.parameter.place, media.codec) {
            (Place::QueryString, Codec::Form(_)) => {
                let query = self.query_string(&TypeHints::new(schema).property_names());
                Some(Cow::Owned(query)).filter(|query: &Cow<'_, str>| self.parameter.required || !query.is_empty())
            }
            (Place::QueryString, _) => {
                let query = self.query_string(&[]);
                let text = self.parameter.escaping().decode(&query).map_err(Rejection::malformed)?;
                (!text.is_empty()).then(|| text.into_owned().into())
            }
            _ => self.single()?,
        };
        text.map(|text| buffered::read(text.as_bytes(), None, media.codec, schema, self.options)).transpose()
    }

    /// The query as an `in: querystring` parameter has it: without API keys and the pairs that the path
    /// fixes, unless they are among the `declared` properties of its schema.
    fn query_string(&self, declared: &[&str]) -> String {
        let is_own = |pair: &&str| {
            let key = Escaping::Form.decode(pair.split_once('=').map_or(*pair, |(key, _)| key)).unwrap_or_default();
            declared.contains(&&*key) || !is_anothers(self.operation, self.parameter, &key)
        };
        self.head.query().split('&').filter(is_own).collect::<Vec<_>>().join("&")
    }

    /// Every name and value that could belong to the parameter.
    pub fn pairs(&self) -> Result<Vec<(Cow<'a, str>, &'a str)>, Rejection> {
        let Parameter { name, place, styling, allow_empty, .. } = *self.parameter;
        let escaping = self.parameter.escaping();
        let decoded = |(key, value)| Some((escaping.decode(key).ok()?, value));
        let mut own = Vec::new();
        match place {
            Place::Query => {
                let pairs = text::pairs(self.head.query(), '&').filter(|(_, value)| !(allow_empty && value.is_empty()));
                return Ok(pairs.filter_map(decoded).collect());
            }
            Place::Cookie => return Ok(self.cookies().filter_map(decoded).collect()),
            _ => self.each(&mut |value| own.push(value))?,
        }
        let after = |prefix: char| {
            let rest = own.first().and_then(|text| text.strip_prefix(prefix));
            rest.ok_or_else(|| Rejection::malformed(format!("must start with `{prefix}`")))
        };
        match styling.style {
            Style::Matrix => text::pairs(after(';')?, ';').map(|(key, value)| Ok((self.decode(key)?, value))).collect(),
            Style::Label => Ok(vec![(name.into(), after('.')?)]),
            _ if self.parameter.is_set_cookie() => {
                Ok(own.iter().filter_map(|line| line.split_once('=')).filter_map(decoded).collect())
            }
            _ => Ok(own.into_iter().map(|value| (name.into(), value)).collect()),
        }
    }

    /// Whether some pair is named as an item of this list is, with `name[]` or `name[0]`.
    #[inline]
    fn has_bracketed_items(&self) -> bool {
        let Parameter { name, place, .. } = *self.parameter;
        let is_item = |key: &str| {
            let opens = |key: &str| key.strip_prefix(name).is_some_and(|rest| rest.starts_with('['));
            key.len() > name.len() && self.parameter.escaping().decode(key).is_ok_and(|key| opens(&key))
        };
        match place {
            Place::Query => text::pairs(self.head.query(), '&').any(|(key, _)| is_item(key)),
            Place::Cookie => self.cookies().any(|(key, _)| is_item(key)),
            _ => false,
        }
    }

    /// The general way, for any shape: gathers the pairs that belong to the parameter, and builds a tape of them.
    fn hinted(&self, schema: &'static Schema, side: Side) -> Result<Option<Tape>, Rejection> {
        let Parameter { name, place, mut styling, required, .. } = *self.parameter;
        if self.parameter.is_set_cookie() {
            styling = Styling::new(Style::Cookie).exploded();
        }
        let (hints, pairs) = (TypeHints::new(schema), self.pairs()?);
        let exploded =
            Properties::of_exploded(styling, &hints).filter(|_| !matches!(styling.style, Style::Simple | Style::Label));
        let takes_brackets = |key: &str| {
            let is_declared = |other: &Parameter| other.place == place && other.name == key;
            styling.style == Style::DeepObject
                || hints.kinds().overlaps(Kinds::ARRAY) && !self.operation.parameters.iter().any(is_declared)
        };
        let mut entries = Vec::new();
        for (key, value) in &pairs {
            let value = Raw::Text(value);
            match (&exploded, key.strip_prefix(name)) {
                (Some(object), _) if object.declares(key) => entries.push(object.entry(key, value)),
                (_, Some("")) => entries.push(Entry::plain(value)),
                (_, Some(brackets)) if brackets.starts_with('[') && takes_brackets(key) => {
                    entries.push(Entry { member: None, brackets, value });
                }
                (Some(object), _)
                    if place == Place::Path || object.is_open && !is_anothers(self.operation, self.parameter, key) =>
                {
                    entries.push(object.entry(key, value));
                }
                _ if place == Place::Path => return Err(Rejection::malformed(format!("must start with `;{name}`"))),
                _ => {}
            }
        }
        if let (Place::Path, Style::Matrix, [Entry { member: None, value: Raw::Text(""), .. }]) =
            (place, styling.style, &entries[..])
        {
            // `;name` alone is an empty list or object.
            styling.explode = false;
        }
        // An exploded object with no members leaves no trace.
        if entries.is_empty() && !(required && exploded.is_some()) {
            return Ok(None);
        }
        self.best_reading(&entries, styling, &hints, &|tape| Checker::new(side).accepts(schema, tape.root())).map(Some)
    }

    /// Text can stand for a scalar, a list or an object. The first of these that the schema accepts is taken.
    fn best_reading(
        &self,
        entries: &[Entry<'_>],
        styling: Styling,
        hints: &TypeHints,
        accepts: &dyn Fn(&Tape) -> bool,
    ) -> Result<Tape, Rejection> {
        let build = |(styling, kinds)| {
            let mut builder = Builder::new(self.parameter.escaping(), self.options.reading());
            builder.styled(entries.to_vec(), styling, hints, kinds).map(|()| builder.tape)
        };
        let kinds = hints.kinds();
        let narrower = [Kinds::ARRAY, Kinds::OBJECT, kinds.without(CONTAINERS)];
        let narrower = narrower.into_iter().filter(|some| *some != kinds && kinds.overlaps(*some));
        let others: Vec<_> = narrower.map(|some| (styling, some)).collect();
        let first = build((styling, kinds));
        let is_good = |built: &Result<Tape, Rejection>| built.as_ref().is_ok_and(accepts);
        // Before 3.0.4, OpenAPI wrote a label that is not exploded as `.a.b`, where it now has `.a,b`.
        let dotted = match (styling.style, styling.explode, entries) {
            (Style::Label, false, [Entry { value: Raw::Text(text), .. }]) if !text.contains(',') => {
                text.replace('.', ",")
            }
            _ if others.is_empty() => return first,
            _ => String::new(),
        };
        if is_good(&first) {
            return first;
        }
        let old_label = dotted.contains(',').then(|| {
            let mut builder = Builder::new(Escaping::Percent, self.options.reading());
            let entries = vec![Entry::plain(Raw::Text(&dotted))];
            builder.styled(entries, styling, hints, kinds.and(CONTAINERS)).map(|()| builder.tape)
        });
        let old_label = old_label.filter(|_| kinds.overlaps(CONTAINERS));
        others.into_iter().map(build).chain(old_label).find(is_good).unwrap_or(first)
    }
}
