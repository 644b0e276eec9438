//! What a type can implement, given all that it holds.

use std::collections::HashMap;

use crate::plan::models::shape::Drafts;
use crate::plan::models::{Body, Check, Plain, TypeId, graph};

pub(super) fn decide(drafts: &mut Drafts) {
    let edges = drafts.edges(|body| body.parts(None));
    let body = |index: usize| &drafts.types[index].body;
    // `Checked<R>` is `Eq` if its plain type is. For one that holds itself, rustc would overflow trying to prove that.
    let aliases = drafts.edges(|body| {
        if body.is_structural() || matches!(body, Body::Checked { .. }) { body.parts(None) } else { Vec::new() }
    });
    let endless = graph::cyclic(&aliases);
    let lacks_eq = graph::reaching(&edges, |index| {
        endless[index] || matches!(body(index), Body::Plain(Plain::Float(_) | Plain::Foreign(_)))
    });
    let holds_foreign = graph::reaching(&edges, |index| matches!(body(index), Body::Plain(Plain::Foreign(_))));
    let holds_default = graph::reaching(
        &edges,
        |index| matches!(body(index), Body::Struct(body) if body.fields.iter().any(|field| field.default.is_some() && !field.required)),
    );
    for index in 0..edges.len() {
        let mut body = std::mem::replace(&mut drafts.types[index].body, Body::Plain(Plain::Never));
        match &mut body {
            // A default that is filled in can break a rule such as `maxProperties`, so writing must check again.
            Body::Closed { check, .. } | Body::Checked { check, .. }
                if *check == Check::Buffered && holds_default[index] =>
            {
                *check = Check::Defaulted;
            }
            Body::Struct(body) => {
                body.fields.iter_mut().for_each(|field| field.holds_foreign = holds_foreign[field.ty.0])
            }
            _ => {}
        }
        (drafts.types[index].body, drafts.types[index].is_eq) = (body, !lacks_eq[index]);
    }
    mark_conversions(drafts);
}

/// A union converts from each generated type that just one of its variants holds.
fn mark_conversions(drafts: &mut Drafts) {
    for index in 0..drafts.types.len() {
        let Body::Union { variants, .. } = &drafts.types[index].body else { continue };
        let held: Vec<TypeId> = variants.iter().map(|variant| drafts.resolve(variant.ty)).collect();
        let mut counts: HashMap<TypeId, usize> = HashMap::new();
        held.iter().for_each(|id| *counts.entry(*id).or_default() += 1);
        let converts: Vec<bool> =
            held.iter().map(|id| counts[id] == 1 && !drafts.types[id.0].body.is_structural()).collect();
        if let Body::Union { variants, .. } = &mut drafts.types[index].body {
            variants.iter_mut().zip(converts).for_each(|(variant, converts)| variant.converts = converts);
        }
    }
}
