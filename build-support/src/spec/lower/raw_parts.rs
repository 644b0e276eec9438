//! From 3.1 on, a part of a multipart body whose schema is empty is raw bytes.
//!
//! So in `properties: {photo: {}}` under `multipart/form-data`, `photo` is given `type: string` and `format: binary`, as
//! 3.0 would have written it. In JSON the same schema means any value, so an object that is also used there is left alone.

use std::collections::BTreeSet;

use specbake::__private::Kinds;

use crate::spec::{Media, Parameter, ParameterForm, Schema, SchemaId, Spec};

/// Makes those parts binary strings, unless their object is also used where they would be any JSON.
pub(super) fn mark(spec: &mut Spec) {
    let (mut multipart, mut others) = (Vec::<&Media>::new(), Vec::new());
    for operation in spec.operations.iter().chain(&spec.webhooks) {
        let bodies = operation.body.iter().flat_map(|body| &body.content);
        for media in bodies.chain(operation.responses.iter().flat_map(|response| &response.content)) {
            match media.media_type.to_lowercase().starts_with("multipart/") {
                true => multipart.push(media),
                false => others.extend(media.schema.into_iter().chain(media.item_schema)),
            }
        }
        let headers = operation.responses.iter().flat_map(|response| &response.headers);
        others.extend(operation.parameters.iter().chain(headers).filter_map(schema_of));
    }
    if multipart.is_empty() {
        return;
    }
    let schemas = &spec.schemas;
    let objects_of = |media: &Media| closure(schemas, media.schema.into_iter().collect(), |it| it.bases().collect());
    let parts = multipart.iter().flat_map(|media| objects_of(media)).flat_map(|id| &schemas[id.0].object.properties);
    others.extend(parts.map(|(_, id)| *id));
    let elsewhere = closure(schemas, others, |it| it.subschemas().into_iter().copied().collect());

    let mut raw = Vec::new();
    for media in multipart {
        for (name, id) in objects_of(media)
            .iter()
            .filter(|id| !elsewhere.contains(id))
            .flat_map(|id| &schemas[id.0].object.properties)
        {
            let declared =
                media.encodings.iter().find(|it| it.property == *name).and_then(|it| it.content_type.as_deref());
            let part = schemas[id.0].array.items.unwrap_or(*id);
            if is_empty(&schemas[part.0]) && !declared.is_some_and(is_text) {
                raw.push(part);
            }
        }
    }
    for id in raw {
        spec.schemas[id.0].kinds = Some(Kinds::STRING);
        spec.schemas[id.0].format = Some("binary".to_owned());
    }
}

/// Whether a media type holds text, and so a value that a schema can describe.
pub(super) fn is_text(media_type: &str) -> bool {
    let lower = media_type.to_lowercase();
    let essence = lower.split(';').next().unwrap_or_default().trim();
    essence.starts_with("text/") || ["json", "xml", "yaml", "jwt"].iter().any(|syntax| essence.ends_with(syntax))
}

fn schema_of(parameter: &Parameter) -> Option<SchemaId> {
    match &parameter.form {
        ParameterForm::Styled { schema, .. } => Some(*schema),
        ParameterForm::Content(media) => media.schema,
    }
}

fn is_empty(schema: &Schema) -> bool {
    let Schema { kinds, values, format, number, string, array, object, .. } = schema;
    (kinds.is_none() && values.is_none() && format.is_none() && schema.subschemas().is_empty())
        && (number, string, array, object)
            == (&Default::default(), &Default::default(), &Default::default(), &Default::default())
}

/// The schemas in `pending`, and all that can be reached from them by following `next`.
fn closure(schemas: &[Schema], mut pending: Vec<SchemaId>, next: fn(&Schema) -> Vec<SchemaId>) -> BTreeSet<SchemaId> {
    let mut reached = BTreeSet::new();
    while let Some(id) = pending.pop() {
        if reached.insert(id) {
            pending.extend(next(&schemas[id.0]));
        }
    }
    reached
}
