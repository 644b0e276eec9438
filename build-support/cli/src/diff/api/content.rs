//! Bodies: their media types, and how the fields of a form are encoded.

use specbake::__private::Kinds;
use specbake::__private::grammar::MediaType;
use specbake_build::__private::inspect::{Encoding, Media, Operation, SchemaId};

use super::styles;
use crate::diff::Comparison;
use crate::diff::change::{Flow, Level, Scope};
use crate::diff::formula::Formula;
use crate::diff::schema::{Notation, Subject, rules};
use crate::diff::versions::{Age, Both, Presence, Site, pair_by};

/// How closely the type or range `outer` describes all of `inner`. What is no media type counts as `*/*`.
fn covers(outer: &str, inner: &str) -> Option<usize> {
    let parse = |text| MediaType::parse(text).or(MediaType::parse("*/*"));
    parse(outer)?.covers(parse(inner)?)
}

/// The entry of `content` that reads what is sent as `media_type`.
fn closest<'a>(content: &'a [Media], media_type: &str) -> Option<&'a Media> {
    let covering = content.iter().rev().filter_map(|media| Some((covers(&media.media_type, media_type)?, media)));
    covering.max_by_key(|(closeness, _)| *closeness).map(|(_, media)| media)
}

fn notation(media: &Media) -> Notation {
    match MediaType::parse(&media.media_type) {
        Some(media) if media.has_syntax("xml") => Notation::Xml,
        // A range stands for JSON, and `text/plain` too if the schema is more than text can hold.
        Some(media) if media.is_range() || media.subtype.contains("json") => Notation::Json,
        _ => Notation::Text,
    }
}

impl<'a> Comparison<'a> {
    pub(super) fn request_body(&mut self, scope: &Scope, operations: Both<&'a Operation>) {
        const NAME: &str = "the request body";
        match operations.map(|operation| operation.body.as_ref()).presence() {
            Presence::Both(bodies) => {
                self.requirement(scope, NAME, bodies.map(|body| body.required), &bodies.new.location, "");
                self.content(scope, bodies.map(|body| &body.content[..]), NAME);
            }
            Presence::Only(age, body) => {
                let level = Level::breaking_if(age == Age::of_sender(scope.flow.side()) || body.required);
                let what =
                    format!("the {} request body {}", if body.required { "required" } else { "optional" }, age.fate());
                self.report(scope, level, what, Site::new(age, &body.location), "");
            }
            Presence::Neither => {}
        }
    }

    /// `name` is the body or the parameter that has the content.
    pub(super) fn content(&mut self, scope: &Scope, content: Both<&'a [Media]>, name: &str) {
        let sender = Age::of_sender(scope.flow.side());
        for age in [Age::Old, Age::New] {
            for media in content[age] {
                let (own, others) = (&media.media_type, content[age.other()]);
                let counterpart = closest(others, own);
                let is_kept = counterpart.is_some_and(|other| covers(own, &other.media_type).is_some());
                if !is_kept {
                    let is_refused = age == sender && counterpart.is_none();
                    // A client may ask for any type of the old response, and expects a body if there was one.
                    let is_expected = scope.flow == Flow::Response || others.is_empty();
                    let overlaps =
                        counterpart.is_some() || others.iter().any(|it| covers(own, &it.media_type).is_some());
                    let level = Level::breaking_if(is_refused || (age != sender && is_expected && !overlaps));
                    let what = format!("the media type `{own}` {}", age.fate());
                    self.report(scope, level, what, Site::new(age, &media.location), name);
                }
                // The receiver's own entry also reads a part of what the sender sends under a wider range.
                if let Some(other) = counterpart.filter(|_| age == sender || !is_kept) {
                    self.media(scope, Both::from_fn(|it| if it == age { media } else { other }), name);
                }
            }
        }
    }

    fn media(&mut self, scope: &Scope, media: Both<&'a Media>, name: &str) {
        let notation = notation(media.receiver(scope.flow.side()));
        let locations = media.map(|media| &media.location);
        let schemas = media.map(|media| media.schema);
        let is_stream = media.old.item_schema.is_some() || media.new.item_schema.is_some();
        if is_stream {
            let name = &format!("an item of {name}");
            let schemas = Both::from_fn(|age| self.item_schema(age, media[age]));
            self.schemas(scope, &Subject { name, notation: Notation::Json, schemas, locations });
        }
        if !is_stream || (schemas.old.is_some() && schemas.new.is_some()) {
            self.schemas(scope, &Subject { name, notation, schemas, locations });
        }
        if notation == Notation::Xml {
            self.xml_root(scope, media, name);
        }
        let encodings = media.map(|media| media.encodings.iter().collect());
        for pair in pair_by(encodings, |_, encoding: &Encoding| encoding.property.clone()) {
            self.encoding(scope, media, pair, name);
        }
    }

    /// Before `itemSchema`, specs gave a stream the schema of a list, or of one item.
    fn item_schema(&self, age: Age, media: &Media) -> Option<SchemaId> {
        let version = &self.versions[age];
        let listed =
            || version.included(media.schema.as_slice()).into_iter().find_map(|id| version.schema(id).array.items);
        media.item_schema.or_else(listed).or(media.schema)
    }

    /// With no `xml.name`, the root element is named after its component.
    fn xml_root(&mut self, scope: &Scope, media: Both<&Media>, name: &str) {
        let roots = Both::from_fn(|age| {
            let (version, schema) = (&self.versions[age], media[age].schema?);
            let has_name = |id: &SchemaId| version.schema(*id).notes.xml.as_ref().is_some_and(|xml| xml.name.is_some());
            version.component_name(schema).filter(|_| !version.included(&[schema]).iter().any(has_name))
        });
        if let Presence::Both(Both { old, new }) = roots.presence()
            && old != new
        {
            let what = format!("the XML root element changed from `{old}` to `{new}`");
            self.report(scope, Level::Undecided, what, Site::new(Age::New, &media.new.location), name);
        }
    }

    fn encoding(&mut self, scope: &Scope, media: Both<&Media>, encodings: Both<Option<&'a Encoding>>, name: &str) {
        let Some(Encoding { property, .. }) = encodings.new.or(encodings.old) else { return };
        let side = scope.flow.side();
        let kinds = Both::from_fn(|age| self.field_kinds(scope, age, media[age], property));
        // A field that only one version has is a change of the schema.
        let Presence::Both(kinds) = kinds.presence() else { return };
        let (kinds, field) = (*kinds.sender(side), format!("the field `{property}`"));
        let site = Site::new(Age::New, &media.new.location.child("encoding").child(property));
        for (level, how) in styles::changes(encodings.map(|it| it.and_then(|it| it.serialization)), kinds, side) {
            self.report(scope, level, format!("{field} {how}"), site.clone(), name);
        }

        // Without `contentType` an object is JSON, and anything else may come as any type.
        let default = if kinds.without(Kinds::NULL) == Kinds::OBJECT { "application/json" } else { "*/*" };
        let types = encodings.map(|encoding| encoding.and_then(|it| it.content_type.as_deref()).unwrap_or(default));
        let is_within = |age: Age| {
            types[age].split(',').all(|own| types[age.other()].split(',').any(|other| covers(other, own).is_some()))
        };
        if !is_within(Age::Old) || !is_within(Age::New) {
            let what = format!("the content type of {field} changed from `{}` to `{}`", types.old, types.new);
            self.report(scope, Level::breaking_if(!is_within(Age::of_sender(side))), what, site, name);
        }
        let headers = encodings.map(|encoding| encoding.map_or(&[][..], |it| &it.headers));
        self.headers(scope, headers, &format!("{field} of {name}"));
    }

    /// The kinds of value that the field `property` of a form may have. `None` if its schema does not list it.
    fn field_kinds(&mut self, scope: &Scope, age: Age, media: &Media, property: &str) -> Option<Kinds> {
        let formulas = &mut self.solver.formulas;
        let mut pending = rules(self.versions[age].formula(media.schema?, scope.flow.side()), formulas);
        let (mut kinds, mut seen) = (None, std::collections::HashSet::new());
        while let Some(rule) = pending.pop() {
            match &*formulas.get(rule) {
                _ if !seen.insert(rule) => {}
                Formula::Property(name, value) if *name == property => {
                    kinds = Some(formulas.kinds(*value).or(kinds.unwrap_or(Kinds::NONE)));
                }
                Formula::All(parts) | Formula::Any(parts) | Formula::One(parts) => pending.extend(parts),
                Formula::Labelled(_, inner) => pending.push(*inner),
                _ => {}
            }
        }
        kinds
    }
}
