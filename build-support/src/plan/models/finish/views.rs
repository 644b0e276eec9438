//! Which types differ between responses, requests and PATCH bodies, and which module declares each.
//!
//! A type differs in requests if it holds a `readOnly` or `writeOnly` property at any depth, and in PATCH bodies if it
//! holds a default. A module declares the types that differ, and re-exports the others from the module before it. So a
//! `Note` with a `readOnly` id is declared twice, and so is a `Page` of notes, but `NoteTitle` is one type in both.

use crate::plan::models::shape::{Drafts, Naming};
use crate::plan::models::{Access, Body, Field, Module, TypeId, View, graph};

/// `roots` are the types that components and operations need, each in a view.
pub(super) fn modules(drafts: &mut Drafts, roots: &[(TypeId, View)]) -> Vec<Module> {
    let edges = |view: Option<View>| drafts.edges(|body| body.parts(view));
    let (all, sent, received) = (edges(None), edges(Some(View::Response)), edges(Some(View::Request)));
    let has_field = |index: usize, test: fn(&Field) -> bool| matches!(&drafts.types[index].body, Body::Struct(body) if body.fields.iter().any(test));
    let in_request = graph::reaching(&all, |index| has_field(index, |field| field.access != Access::Both));
    let in_patch = graph::reaching(&received, |index| {
        has_field(index, |field| {
            field.is_in(View::Patch) && field.presence(View::Patch) != field.presence(View::Request)
        })
    });
    for (index, ty) in drafts.types.iter_mut().enumerate() {
        (ty.differs_in_request, ty.differs_in_patch) = (in_request[index], in_patch[index]);
    }

    // A module needs what its own roots reach, and what a later one re-exports from it. So the last goes first.
    let mut borrowed: Vec<usize> = Vec::new();
    let mut modules = Vec::new();
    for (view, edges) in [(View::Patch, &received), (View::Request, &received), (View::Response, &sent)] {
        let mut starts: Vec<usize> = roots.iter().filter(|(_, own)| *own == view).map(|(id, _)| id.0).collect();
        starts.append(&mut borrowed);
        if view != View::Patch {
            starts.extend((0..edges.len()).filter(|index| matches!(drafts.naming[*index], Naming::Component(_))));
        } else if starts.is_empty() {
            continue;
        }
        let reached = graph::reached(edges, starts);
        let named = (0..edges.len()).map(TypeId).filter(|id| reached[id.0] && drafts.is_named(*id));
        let (defined, others): (Vec<_>, Vec<_>) = named.partition(|id| drafts.types[id.0].declared_in(view) == view);
        borrowed.extend(others.iter().map(|id| id.0));
        modules.insert(0, Module { view, defined, borrowed: others });
    }
    modules
}
