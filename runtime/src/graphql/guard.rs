//! The two faults of an input that only show before async-graphql resolves it.
//!
//! A type sees its argument as a finished value. By then async-graphql has parsed the query, which
//! recurses once for each level, and has put `null` in place of each variable that was not sent.

use std::collections::{HashMap, HashSet};
use std::sync::{Arc, OnceLock};

use async_graphql::extensions::{Extension, ExtensionContext, ExtensionFactory, NextParseQuery, NextPrepareRequest};
use async_graphql::parser::types::{Directive, DocumentOperations, ExecutableDocument, Selection};
use async_graphql::{Name, Positioned, Request, ServerError, ServerResult, Variables};
use async_graphql_value::Value;

use super::input::MAX_DEPTH;

/// An extension that every schema with specbake's input types should have. It needs the feature `graphql`.
///
/// - A field or argument whose variable was not sent is absent, as GraphQL's specification says. Without
///   the extension it is `null`, so a patch would clear the value instead of leaving it alone.
/// - A query whose braces and brackets nest more than 128 deep is refused before it is parsed.
///
/// ```
/// # use async_graphql::{EmptyMutation, EmptySubscription, Schema, SimpleObject};
/// # #[derive(SimpleObject)]
/// # struct Query { version: i32 }
/// # let query = Query { version: 1 };
/// let schema = Schema::build(query, EmptyMutation, EmptySubscription)
///     .extension(specbake::graphql::InputGuard)
///     .finish();
/// ```
#[derive(Debug, Clone, Copy, Default)]
pub struct InputGuard;

impl ExtensionFactory for InputGuard {
    fn create(&self) -> Arc<dyn Extension> {
        Arc::new(RequestGuard::default())
    }
}

/// The extension for one request.
#[derive(Default)]
struct RequestGuard {
    /// Kept from the request, since the hook that gets the document is not told.
    operation_name: OnceLock<String>,
}

#[async_trait::async_trait]
impl Extension for RequestGuard {
    async fn prepare_request(
        &self,
        context: &ExtensionContext<'_>,
        request: Request,
        next: NextPrepareRequest<'_>,
    ) -> ServerResult<Request> {
        if nests_too_deep(&request.query) {
            return Err(ServerError::new(format!("the query is nested more than {MAX_DEPTH} deep"), None));
        }
        let request = next.run(context, request).await?;
        if let Some(name) = &request.operation_name {
            self.operation_name.get_or_init(|| name.clone());
        }
        Ok(request)
    }

    async fn parse_query(
        &self,
        context: &ExtensionContext<'_>,
        query: &str,
        variables: &Variables,
        next: NextParseQuery<'_>,
    ) -> ServerResult<ExecutableDocument> {
        let mut document = next.run(context, query, variables).await?;
        remove_omitted(&mut document, self.operation_name.get().map(String::as_str), variables);
        Ok(document)
    }
}

/// Counts open braces and brackets, outside of strings and comments.
fn nests_too_deep(query: &str) -> bool {
    /// What follows the first `end` in `text` that is not part of an `escapes`.
    fn after<'a>(mut text: &'a [u8], end: &[u8], escapes: &[&[u8]]) -> &'a [u8] {
        while !text.is_empty() && !text.starts_with(end) {
            text = &text[escapes.iter().find(|escape| text.starts_with(escape)).map_or(1, |escape| escape.len())..];
        }
        text.get(end.len()..).unwrap_or_default()
    }

    let (mut rest, mut depth) = (query.as_bytes(), 0usize);
    while depth <= MAX_DEPTH {
        rest = match rest {
            [] => return false,
            [b'"', b'"', b'"', text @ ..] => after(text, br#"""""#, &[br#"\""""#]),
            [b'"', text @ ..] => after(text, b"\"", &[br"\\", br#"\""#]),
            [b'#', text @ ..] => {
                &text[text.iter().position(|byte| matches!(byte, b'\r' | b'\n')).unwrap_or(text.len())..]
            }
            [sign, text @ ..] => {
                match sign {
                    b'{' | b'[' => depth += 1,
                    b'}' | b']' => depth = depth.saturating_sub(1),
                    _ => {}
                }
                text
            }
        };
    }
    true
}

/// Rewrites the operation that will run as if it had never named the optional variables that were not sent.
///
/// `mutation($due: Date) { change(book: {title: "A", due: $due}) }` with no variables becomes
/// `mutation { change(book: {title: "A"}) }`.
fn remove_omitted(document: &mut ExecutableDocument, operation_name: Option<&str>, variables: &Variables) {
    let operation = match (&mut document.operations, operation_name) {
        (DocumentOperations::Single(operation), _) => Some(operation),
        (DocumentOperations::Multiple(operations), Some(name)) => operations.get_mut(name),
        (DocumentOperations::Multiple(operations), None) if operations.len() == 1 => operations.values_mut().next(),
        (DocumentOperations::Multiple(_), None) => None,
    };
    // If there is no such operation, async-graphql says so.
    let Some(Positioned { node: operation, .. }) = operation else { return };
    let omitted = operation.variable_definitions.extract_if(.., |Positioned { node: variable, .. }| {
        variable.var_type.node.nullable
            && variable.default_value.is_none()
            && !variables.contains_key(&variable.name.node)
    });
    let omitted = Omitted(omitted.map(|variable| variable.node.name.node).collect());
    if omitted.0.is_empty() {
        return;
    }

    omitted.remove_from_directives(&mut operation.directives);
    let mut pending = vec![&mut operation.selection_set.node];
    let mut unreached: HashMap<_, _> = document.fragments.iter_mut().collect();
    while let Some(set) = pending.pop() {
        for Positioned { node: selection, .. } in &mut set.items {
            omitted.remove_from_directives(selection.directives_mut());
            match selection {
                Selection::Field(Positioned { node: field, .. }) => {
                    field.arguments.retain_mut(|(_, value)| omitted.keeps(&mut value.node));
                    pending.push(&mut field.selection_set.node);
                }
                Selection::InlineFragment(fragment) => pending.push(&mut fragment.node.selection_set.node),
                Selection::FragmentSpread(spread) => {
                    let fragment = unreached.remove(&spread.node.fragment_name.node);
                    pending.extend(fragment.map(|fragment| &mut fragment.node.selection_set.node));
                }
            }
        }
    }

    // Another operation may share a fragment that has just lost a variable, and would then fail validation.
    if let (DocumentOperations::Multiple(operations), Some(name)) = (&mut document.operations, operation_name) {
        let unreached: HashSet<Name> = unreached.into_keys().cloned().collect();
        operations.retain(|other, _| other == name);
        document.fragments.retain(|fragment, _| !unreached.contains(fragment));
    }
}

/// The names of the variables that have no value.
struct Omitted(HashSet<Name>);

impl Omitted {
    /// Whether `value` is anything but an omitted variable. Those inside it are removed on the way.
    fn keeps(&self, value: &mut Value) -> bool {
        match value {
            Value::Variable(name) => return !self.0.contains(name),
            Value::Object(members) => members.retain(|_, member| self.keeps(member)),
            // A list has no absent items, so there the specification asks for `null`.
            Value::List(items) => items.iter_mut().for_each(|item| {
                if !self.keeps(item) {
                    *item = Value::Null;
                }
            }),
            _ => {}
        }
        true
    }

    fn remove_from_directives(&self, directives: &mut [Positioned<Directive>]) {
        for directive in directives {
            directive.node.arguments.retain_mut(|(_, value)| self.keeps(&mut value.node));
        }
    }
}
