//! The paths that could take a request which a client means for another operation.
//!
//! A server tries the most specific path first. So `DELETE /files/secret` is a rival of `DELETE /files/{name}`,
//! and the client must refuse `name = "secret"`. The rivals are listed here, and the runtime matches each
//! request against those of its operation.

use std::collections::HashMap;

use specbake::__private::grammar::{Rank, Specificity};

use super::{Operation, Route, route};
use crate::spec::Spec;

#[derive(Debug)]
pub(crate) struct Rival {
    /// The position of the operation whose requests it could take.
    pub operation: usize,
    pub path: String,
    pub route: Route,
}

/// A path that the server has.
struct Served<'a> {
    path: &'a str,
    route: Route,
    specificity: Specificity,
}

/// Whether `rival` is tried before `own`, and neither a literal segment nor their lengths keep the two apart.
fn can_take(rival: &Served<'_>, own: &Served<'_>) -> bool {
    // After a parameter that takes many segments, positions can no longer be compared.
    let pairs = rival.specificity.ranks.iter().zip(&own.specificity.ranks);
    let mut aligned = pairs.take_while(|pair| !matches!(pair, (Rank::Many { .. }, _) | (_, Rank::Many { .. })));
    let are_apart = aligned.any(|pair| match pair {
        (Rank::Literal(_), Rank::Literal(_)) | (Rank::End, _) | (_, Rank::End) => pair.0 != pair.1,
        _ => false,
    });
    let by_query = own.route.fixed_query.len().cmp(&rival.route.fixed_query.len());
    !are_apart && rival.specificity.cmp(&own.specificity).then(by_query).is_lt()
}

/// Only a path with the same method counts. Under another, a server answers 405 or goes on to the
/// template, and in neither case runs the wrong operation.
pub(super) fn plan(spec: &Spec, operations: &[Operation]) -> Vec<Rival> {
    let new = |path, route: Route| Served { path, specificity: route.specificity(), route };
    let mut served: HashMap<_, Vec<_>> = HashMap::new();
    for Operation { method, path, base_path, route, .. } in operations.iter().filter(|known| !known.route.unreachable) {
        served.entry((method, base_path.as_deref())).or_default().push(new(path, route.clone()));
    }
    // The server also has the operations that a filter has left out of this client.
    for left_out in &spec.filtered_out {
        served
            .entry((&left_out.method, None))
            .or_default()
            .push(new(&left_out.path, route::of_template(&left_out.path)));
    }
    let mut rivals = Vec::new();
    for (position, operation) in operations.iter().enumerate() {
        let own = new(&operation.path, operation.route.clone());
        let others = served.get(&(&operation.method, operation.base_path.as_deref())).into_iter().flatten();
        for other in others.filter(|other| other.path != own.path && can_take(other, &own)) {
            rivals.push(Rival { operation: position, path: other.path.to_owned(), route: other.route.clone() });
        }
    }
    rivals
}
