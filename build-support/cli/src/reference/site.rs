//! Which pages a spec gets: the index, one for each tag, one for webhooks and one for schemas.

use std::collections::{BTreeMap, HashMap};

use specbake_build::__private::inspect::{Inspection, Operation, Sampler, Schema, SchemaId};

use super::names::Schemas;
use super::operation::{self, Operations, Sender};
use super::page::{Group, Page, Sample, Section, Site, Slugs};
use super::text::Text;
use super::{Format, overview};

pub fn of(inspection: &Inspection, format: Format) -> Site {
    inspection.with_sampler(|sampler| build(inspection, sampler, format))
}

/// The operations of one page.
#[derive(Default)]
struct Chapter<'a> {
    page: Page,
    operations: Vec<(&'a Operation, String)>,
    /// Links to the operations that have this tag after another, and so are on that one's page.
    elsewhere: Vec<Text>,
}

fn build(inspection: &Inspection, sampler: &mut Sampler<'_>, format: Format) -> Site {
    let spec = &inspection.spec;
    let (index_file, schemas_file) = (format.file("index"), format.file("schemas"));

    let mut anchors = Slugs::default();
    let (mut scheme_sections, mut schemes) = (Vec::new(), Vec::new());
    for scheme in &spec.security_schemes {
        let anchor = format!("security-{}", anchors.take(&scheme.name));
        schemes.push(Text::link(&scheme.name, &format!("{index_file}#{anchor}")));
        scheme_sections.push(overview::scheme(inspection, scheme, &anchor));
    }

    let mut operations = Operations { spec, schemas: Schemas::new(spec, schemas_file.clone()), sampler, schemes };
    let mut users = BTreeMap::<SchemaId, Vec<Text>>::new();
    let mut pages = Vec::new();
    let tagged = tags(inspection, format).into_iter().map(|chapter| (chapter, Sender::Client));
    for (Chapter { mut page, operations: listed, elsewhere }, sender) in
        tagged.chain([(webhooks(inspection, format), Sender::Server)])
    {
        if listed.is_empty() && elsewhere.is_empty() && page.description.is_empty() {
            continue;
        }
        for (operation, anchor) in listed {
            let link = link_to(operation, &page, &anchor);
            page.sections.push(operations.section(operation, anchor, sender));
            for id in std::mem::take(&mut operations.schemas.linked) {
                users.entry(id).or_default().push(link.clone());
            }
        }
        if !elsewhere.is_empty() {
            page.description = page.description + Text::plain("On other pages:").paragraph() + Text::list(elsewhere);
        }
        pages.push(page);
    }
    let sections = schema_sections(&mut operations, users);
    pages.extend((!sections.is_empty()).then(|| Page {
        file: schemas_file,
        title: "Schemas".to_owned(),
        sections,
        ..Page::default()
    }));

    let info = inspection.top("info");
    let title = if spec.title.trim().is_empty() { "API reference".to_owned() } else { spec.title.clone() };
    let description = overview::introduction(&info, &inspection.top("externalDocs"));
    let sections =
        overview::servers(inspection).into_iter().chain(scheme_sections).chain([overview::contents(&pages)]).collect();
    pages.insert(0, Page { file: index_file, title: title.clone(), description, sections });
    Site { title, version: inspection.version().unwrap_or_else(|| overview::text_of(&info["version"])), pages }
}

/// A chapter for each tag: first those of the spec's `tags` in their order, and then the others as they come.
fn tags(inspection: &Inspection, format: Format) -> Vec<Chapter<'_>> {
    const UNTAGGED: &str = "Operations";
    let declared = inspection.top("tags");
    let declared = declared.as_array().map_or(&[][..], Vec::as_slice).iter().filter_map(|tag| tag["name"].as_str());
    let tags_of = |operation: &Operation| {
        if operation.tags.is_empty() { vec![UNTAGGED.to_owned()] } else { operation.tags.clone() }
    };
    let used: Vec<String> = inspection.spec.operations.iter().flat_map(tags_of).collect();
    let descriptions: HashMap<&str, &str> =
        inspection.spec.tags.iter().map(|(name, text)| (&**name, &**text)).collect();

    let (mut chapters, mut positions, mut files) = (Vec::new(), HashMap::new(), Slugs::default());
    for name in declared.chain(used.iter().map(String::as_str)) {
        positions.entry(name).or_insert_with(|| {
            // The prefix keeps a tag from taking the name of another page, or one that Windows reserves.
            let file = format.file(&format!("tag-{}", files.take(name)));
            let description = Text::described(descriptions.get(name).copied());
            let page = Page { file, title: name.to_owned(), description, sections: Vec::new() };
            chapters.push(Chapter { page, ..Chapter::default() });
            chapters.len() - 1
        });
    }
    let mut anchors = Slugs::default();
    for operation in &inspection.spec.operations {
        let (anchor, tags) = (anchor_of(operation, &mut anchors), tags_of(operation));
        let home = positions[tags[0].as_str()];
        let link = link_to(operation, &chapters[home].page, &anchor);
        chapters[home].operations.push((operation, anchor));
        for other in tags.iter().map(|tag| positions[tag.as_str()]).filter(|other| *other != home) {
            chapters[other].elsewhere.push(link.clone());
        }
    }
    // Under a filter, the description of a tag whose operations are left out must not be published.
    chapters
        .retain(|it| inspection.spec.filtered_out.is_empty() || !it.operations.is_empty() || !it.elsewhere.is_empty());
    chapters
}

fn webhooks(inspection: &Inspection, format: Format) -> Chapter<'_> {
    let mut anchors = Slugs::default();
    let operations = inspection.spec.webhooks.iter().map(|it| (it, anchor_of(it, &mut anchors))).collect();
    let page = Page { file: format.file("webhooks"), title: "Webhooks and callbacks".to_owned(), ..Page::default() };
    Chapter { page, operations, elsewhere: Vec::new() }
}

fn anchor_of(operation: &Operation, anchors: &mut Slugs) -> String {
    anchors.take(&operation.id.clone().unwrap_or_else(|| format!("{} {}", operation.method, operation.path)))
}

fn link_to(operation: &Operation, page: &Page, anchor: &str) -> Text {
    Text::link(operation::title(operation), &format!("{}#{anchor}", page.file))
}

/// A section for each named schema, by name. `users` has the operations that link to each.
fn schema_sections(operations: &mut Operations<'_, '_>, mut users: BTreeMap<SchemaId, Vec<Text>>) -> Vec<Section> {
    let ids: Vec<SchemaId> =
        operations.schemas.names.keys().copied().filter(|id| !is_private(&operations.spec[*id])).collect();
    let mut sections = Vec::new();
    for id in ids {
        let mut field = operations.schemas.definition(id);
        field.rules.extend(users.remove(&id).map(|links| Text::plain("Used by ") + Text::joined(links, ", ")));
        let written = operations.spec[id].notes.examples.iter().map(|it| it.value.clone());
        let mut values: Vec<_> = written.filter(|value| value.is_object() || value.is_array()).collect();
        if values.is_empty() && operations.schemas.is_object(id) {
            values.extend(operations.sampler.response(id));
        }
        field.example.take_if(|_| !values.is_empty());
        let samples = values.iter().map(|value| Sample::of_value("Example".to_owned(), value, true)).collect();
        let group = Group {
            description: std::mem::take(&mut field.description),
            fields: vec![field],
            samples,
            ..Group::default()
        };
        let name = &operations.schemas.names[&id];
        sections.push(Section {
            anchor: name.anchor.clone(),
            title: name.title.clone(),
            groups: vec![group],
            ..Section::default()
        });
    }
    sections.sort_by_cached_key(|section| section.title.to_lowercase());
    sections
}

/// Whether `schema` is only a table, and no part of the API.
fn is_private(schema: &Schema) -> bool {
    schema.notes.extensions.iter().any(|(key, value)| key == "x-table" && value["private"] == true)
}
