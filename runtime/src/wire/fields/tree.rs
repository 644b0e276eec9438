//! Builds one value on a tape from the entries of a query or form.
//!
//! Text carries no types, so [`TypeHints`] decide whether `3` is a number or a string, and whether a lone value is a
//! list of one item. Nothing is judged here: the tape is then decoded as JSON would be, under all of the schema's rules.
//!
//! The builder takes the first step off every entry, groups the entries by that step, and builds each group in the same
//! way, until no steps are left. For the parameter `filter`:
//!
//! ```text
//! filter[tags][]=a&filter[size][min]=3&filter[tags][]=b
//!
//! [tags][]=a  [size][min]=3  [tags][]=b     the steps are names: an object
//!     tags: []=a  []=b                      the steps are positions: a list of "a" and "b"
//!     size: [min]=3                         an object
//!         min: 3                            no steps: a scalar, and a number by the hints
//!
//! {"tags": ["a", "b"], "size": {"min": 3}}
//! ```
//!
//! Positions only set the order, so `a[7]=x&a[2]=y` is `["y", "x"]`, and a large one takes no memory.
//! A style that is not exploded has its items in one piece of text, as in `ids=1,2`, and [`Builder::styled`] splits that.

use super::entry::{CONTAINERS, Entry, Groups, Raw, list_position};
use super::text;
use crate::grammar::percent::Escaping;
use crate::model::internal::Reading;
use crate::schema::{Kinds, TypeHints};
use crate::tape::{Scalar, Tape};
use crate::wire::descriptor::{Style, Styling};
use crate::wire::rejection::Rejection;

/// Builds one value. Where a method takes `kinds`, they are those of `hints`, or the few that the caller wants tried.
pub(super) struct Builder {
    pub tape: Tape,
    pub escaping: Escaping,
    pub reading: Reading,
    /// Every piece of text is JSON.
    pub json: bool,
    /// A browser may have sent it, with blank fields and `on` for a checkbox.
    pub is_form: bool,
}

impl Builder {
    pub fn new(escaping: Escaping, reading: Reading) -> Self {
        Self { tape: Tape::new(), escaping, reading, json: false, is_form: false }
    }

    /// Adds a member to the open object, with the value that `build` makes of `entries`.
    ///
    /// A form's blank field is left out, unless it stands for a value that the schema accepts: an empty string, an
    /// empty list, or null. If the field is required, it is then refused as missing.
    pub fn member<'a>(
        &mut self,
        name: &str,
        entries: Vec<Entry<'a>>,
        hints: &TypeHints,
        build: impl FnOnce(&mut Self, Vec<Entry<'a>>) -> Result<(), Rejection>,
    ) -> Result<(), Rejection> {
        let is_forbidden = || hints.kinds() == Kinds::NONE;
        if !self.is_form || !entries.iter().all(Entry::is_blank) || is_forbidden() {
            self.tape.push_text(name);
            return build(self, entries).map_err(|error| error.under(name));
        }
        let has_steps = entries.iter().any(Entry::has_steps);
        let mut trial = Self { tape: Tape::new(), ..*self };
        if let Err(error) = build(&mut trial, entries) {
            // Without steps, the fault can only be that blank text is not JSON.
            return if has_steps { Err(error.under(name)) } else { Ok(()) };
        }
        let value = trial.tape.root();
        let lost_all_members = has_steps && value.kind() == Kinds::OBJECT && value.members().next().is_none();
        let is_file = |hints: &TypeHints| hints.is_binary() && !hints.accepts_as_text("");
        if !lost_all_members && !is_file(hints) && !is_file(&hints.item(0)) && hints.accepts(value) {
            self.tape.push_text(name);
            self.tape.push_node(value);
        }
        Ok(())
    }

    /// A value that is one piece of text, or one part.
    fn leaf(&mut self, raw: Raw<'_>, hints: &TypeHints) -> Result<(), Rejection> {
        let text = match raw {
            Raw::Text(raw) => self.escaping.decode(raw).map_err(Rejection::malformed)?,
            Raw::Node(node) => {
                self.tape.push_node(node);
                return Ok(());
            }
        };
        let kinds = hints.kinds();
        // No style reaches into a value inside another, so JSON is what senders use there.
        let opens = |sign: char, kind: Kinds| kinds.overlaps(kind) && text.trim_start().starts_with(sign);
        if self.json || !kinds.overlaps(Kinds::STRING) && (opens('{', Kinds::OBJECT) || opens('[', Kinds::ARRAY)) {
            return self.reading.push_json(text.as_bytes(), &mut self.tape).map_err(Rejection::malformed);
        }
        let is_checkbox =
            self.is_form && text == "on" && kinds.overlaps(Kinds::BOOLEAN) && !hints.accepts_as_text("on");
        self.tape.push(if is_checkbox { Scalar::Bool(true) } else { hints.read(&text) });
        Ok(())
    }

    fn list<'a>(&mut self, items: impl Iterator<Item = Raw<'a>>, hints: &TypeHints) -> Result<(), Rejection> {
        let array = self.tape.open_array();
        for (position, item) in items.enumerate() {
            self.leaf(item, &hints.item(position)).map_err(|error| error.under(&position.to_string()))?;
        }
        self.tape.close(array);
        Ok(())
    }

    /// Whether a lone value stands for the entire value, and not for the one item of a list.
    fn is_entire(&self, raw: Raw<'_>, hints: &TypeHints, kinds: Kinds) -> bool {
        let item = || hints.item(0).kinds();
        match raw {
            _ if !kinds.overlaps(Kinds::ARRAY) => true,
            // A JSON array is the list itself, unless the list's items are arrays too.
            Raw::Node(node) if node.kind() == Kinds::ARRAY => item() == Kinds::ANY || !item().overlaps(Kinds::ARRAY),
            Raw::Node(node) => kinds.overlaps(node.kind()),
            Raw::Text(raw) => self.escaping.decode(raw).is_ok_and(|text| match text.trim_start().starts_with('[') {
                true if self.json => item() == Kinds::ANY || !item().overlaps(Kinds::ARRAY),
                true if !item().overlaps(Kinds::STRING.or(Kinds::ARRAY)) => true,
                _ => kinds.overlaps(Scalar::read(&text, kinds).kind()),
            }),
        }
    }

    /// Several values are a list whatever the schema says, so that a repeated scalar is refused.
    fn repeated(&mut self, values: &[Entry<'_>], hints: &TypeHints, kinds: Kinds) -> Result<(), Rejection> {
        match values {
            [only] if self.is_entire(only.value, hints, kinds) => self.leaf(only.value, hints),
            _ => self.list(values.iter().map(|entry| entry.value), hints),
        }
    }

    /// A value in `styling`, from all that came under its name.
    pub fn styled(
        &mut self,
        mut entries: Vec<Entry<'_>>,
        styling: Styling,
        hints: &TypeHints,
        kinds: Kinds,
    ) -> Result<(), Rejection> {
        let is_joined = match styling.style {
            Style::Simple | Style::Label => true,
            Style::DeepObject => false,
            _ => !styling.explode,
        };
        if is_joined && (styling.inner.is_some() || entries.iter().any(Entry::has_steps)) {
            entries = self.split_items(entries, styling);
        }
        if let Some((inner, texts)) = styling.inner().and_then(|inner| Some((inner, ordered_texts(&entries)?))) {
            return self.lists(&texts, inner, hints);
        }
        let texts = entries.iter().map(|entry| match entry.value {
            Raw::Text(text) if !entry.has_steps() => Some(text),
            _ => None,
        });
        match texts.collect::<Option<Vec<_>>>() {
            Some(texts) if is_joined && kinds != Kinds::ANY && kinds.overlaps(CONTAINERS) => {
                self.joined(&texts, styling, hints, kinds)
            }
            _ => self.tree(entries, hints, kinds, 0),
        }
    }

    /// Turns `ids=1,2` into an entry for each item. `ids[]=1,2` stays one item, which is how its senders mean it.
    fn split_items<'a>(&self, entries: Vec<Entry<'a>>, styling: Styling) -> Vec<Entry<'a>> {
        let mut split = Vec::new();
        for entry in entries {
            match entry.value {
                Raw::Text(text) if !entry.has_steps() => {
                    let items = text::items(text, styling.delimiter(), self.escaping);
                    split.extend(items.map(|item| Entry::plain(Raw::Text(item))));
                }
                _ => split.push(entry),
            }
        }
        split
    }

    /// A list of lists, each of which stands in one of `texts`.
    fn lists(&mut self, texts: &[&str], inner: Styling, hints: &TypeHints) -> Result<(), Rejection> {
        let array = self.tape.open_array();
        for (position, text) in texts.iter().enumerate() {
            let items = text::items(text, inner.delimiter(), self.escaping).map(Raw::Text);
            self.list(items, &hints.item(position)).map_err(|error| error.under(&position.to_string()))?;
        }
        self.tape.close(array);
        Ok(())
    }

    /// A list or object whose parts stand in one piece of text.
    fn joined(&mut self, texts: &[&str], styling: Styling, hints: &TypeHints, kinds: Kinds) -> Result<(), Rejection> {
        let escaping = self.escaping;
        let items: Vec<_> = texts.iter().flat_map(|text| text::items(text, styling.delimiter(), escaping)).collect();
        // In a union such as "`all`, or a list", text with no delimiter is tried as the scalar.
        if let ([text], 0 | 1) = (texts, items.len())
            && kinds.overlaps(Scalar::read(text, kinds).kind())
        {
            return self.leaf(Raw::Text(text), hints);
        }
        if kinds.overlaps(Kinds::ARRAY) {
            return self.list(items.into_iter().map(Raw::Text), hints);
        }
        // An object is `a=1,b=2` if it is exploded, and `a,1,b,2` if not.
        let members: Option<Vec<_>> = match styling.explode {
            true => items.iter().map(|item| item.split_once('=')).collect(),
            false => items.chunks(2).map(|pair| Some((pair[0], *pair.get(1)?))).collect(),
        };
        let object = self.tape.open_object();
        for (key, value) in members.ok_or_else(|| Rejection::malformed("must have a value for each name"))? {
            let key = escaping.decode(key).map_err(Rejection::malformed)?;
            self.tape.push_text(&key);
            self.leaf(Raw::Text(value), &hints.property(&key)).map_err(|error| error.under(&key))?;
        }
        self.tape.close(object);
        Ok(())
    }

    /// A value whose parts came under names of their own, as the module's header shows.
    pub fn tree(
        &mut self,
        mut entries: Vec<Entry<'_>>,
        hints: &TypeHints,
        kinds: Kinds,
        depth: usize,
    ) -> Result<(), Rejection> {
        if !entries.is_empty() && !entries.iter().any(Entry::has_steps) {
            return self.repeated(&entries, hints, kinds);
        }
        if depth >= self.reading.max_depth {
            return Err(Rejection::malformed(format!("is nested more than {depth} deep")));
        }
        let has_plain_entry = !entries.iter().all(Entry::has_steps);
        let steps = entries.iter_mut().map(Entry::take_step).collect::<Result<Vec<_>, _>>()?;
        // Where any value is allowed, a number may as well be a property's name.
        let is_position = |step: &&str| step.is_empty() || kinds != Kinds::ANY && list_position(step).is_some();
        let is_list = kinds.overlaps(Kinds::ARRAY) && !steps.is_empty() && steps.iter().all(is_position);
        if has_plain_entry && !is_list {
            return Err(Rejection::malformed("is given both whole and in parts"));
        }
        let mut groups = Groups::default();
        for (step, entry) in steps.into_iter().zip(entries) {
            match is_list && step.is_empty() {
                // Each `[]` is an item of its own.
                true => groups.list.push((step, vec![entry])),
                false => groups.add(step, entry),
            }
        }
        let open = if is_list { self.tape.open_array() } else { self.tape.open_object() };
        if is_list {
            groups.list.sort_by_key(|(step, _)| list_position(step));
            for (position, (_, entries)) in groups.list.into_iter().enumerate() {
                let item = hints.item(position);
                self.tree(entries, &item, item.kinds(), depth + 1)
                    .map_err(|error| error.under(&position.to_string()))?;
            }
        } else {
            for (name, entries) in groups.list {
                let property = hints.property(name);
                self.member(name, entries, &property, |builder, entries| {
                    builder.tree(entries, &property, property.kinds(), depth + 1)
                })?;
            }
        }
        self.tape.close(open);
        Ok(())
    }
}

/// The text of each entry in the order of their positions, if each is one item of a list.
fn ordered_texts<'a>(entries: &[Entry<'a>]) -> Option<Vec<&'a str>> {
    let item = |mut entry: Entry<'a>| match (list_position(entry.take_step().ok()?), entry.value) {
        (Some(position), Raw::Text(text)) if !entry.has_steps() => Some((position, text)),
        _ => None,
    };
    let mut items = entries.iter().copied().map(item).collect::<Option<Vec<_>>>()?;
    items.sort_by_key(|(position, _)| *position);
    Some(items.into_iter().map(|(_, text)| text).collect())
}
