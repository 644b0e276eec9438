//! Rejects a schema that includes itself, as `A: {allOf: [{$ref: A}]}` does: checking a value would never end.

use crate::spec::lower::Lowerer;
use crate::spec::{Schema, SchemaId};

#[derive(Clone, Copy, PartialEq)]
enum Visit {
    New,
    /// It is on the current path.
    Open,
    Done,
}

impl Lowerer<'_> {
    /// A depth-first search through `$ref`, `allOf` and conditions. It does not follow unions, since a parent may list in
    /// `oneOf` the children that extend it; the planner finds the cycles there.
    pub(super) fn refuse_cycles(&mut self, schemas: &[Schema]) {
        let mut visits = vec![Visit::New; schemas.len()];
        let edges = |id: SchemaId| schemas[id.0].bases().chain(schemas[id.0].conditionals());
        for start in (0..schemas.len()).map(SchemaId) {
            if visits[start.0] != Visit::New {
                continue;
            }
            visits[start.0] = Visit::Open;
            let mut path = vec![(start, edges(start))];
            while let Some((id, rest)) = path.last_mut() {
                let id = *id;
                match rest.next().map(|next| (next, visits[next.0])) {
                    Some((next, Visit::New)) => {
                        visits[next.0] = Visit::Open;
                        path.push((next, edges(next)));
                    }
                    Some((next, Visit::Open)) => {
                        let cycle = path.iter().rev().map(|(id, _)| *id).take_while(|id| *id != next).chain([next]);
                        let only_references =
                            cycle.into_iter().all(|id| edges(id).count() == schemas[id.0].references.len());
                        self.cycle(&schemas[id.0], only_references);
                    }
                    Some((_, Visit::Done)) => {}
                    None => {
                        visits[id.0] = Visit::Done;
                        path.pop();
                    }
                }
            }
        }
    }

    fn cycle(&mut self, closing: &Schema, only_references: bool) {
        let at = closing.location.child("$ref");
        if only_references {
            return self.endless_reference(&at);
        }
        let help = "a schema may refer to itself only for a part of its value, as under `properties` or `items`";
        self.report.error(&at, "this makes a schema include itself, so no value could ever be checked", help);
    }
}
