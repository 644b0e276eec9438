//! The paths that could take a request which a client means for another operation.
//!
//! A server tries the most specific path first. So `DELETE /files/secret` is a rival of `DELETE /files/{name}`,
//! and the client must refuse `name = "secret"`. The rivals are listed here, and the runtime matches each
//! request against those of its operation.

use std::cmp::Reverse;
use std::collections::HashMap;

use super::{Operation, Piece, Route, Segment, route};
use crate::spec::Spec;

#[derive(Debug)]
pub(crate) struct Rival {
    /// The position of the operation whose requests it could take.
    pub operation: usize,
    pub path: String,
    pub route: Route,
}

/// How late a server tries a segment.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    Literal,
    /// With the length of its literal text, of which more goes first.
    Mixed(Reverse<usize>),
    Parameter,
}

fn rank(segment: &Segment) -> Rank {
    let length = |piece: &Piece| if let Piece::Literal(text) = piece { text.len() } else { 0 };
    match segment {
        Segment::Literal(_) => Rank::Literal,
        Segment::Mixed(pieces) => Rank::Mixed(Reverse(pieces.iter().map(length).sum())),
        _ => Rank::Parameter,
    }
}

/// Whether `rival` is tried before `own`, and no literal segment keeps the two apart.
fn can_take(rival: &Route, own: &Route) -> bool {
    let is_apart =
        |pair: (&Segment, &Segment)| matches!(pair, (Segment::Literal(left), Segment::Literal(right)) if left != right);
    let by_path = || rival.segments.iter().map(rank).cmp(own.segments.iter().map(rank));
    rival.segments.len() == own.segments.len()
        && !rival.segments.iter().zip(&own.segments).any(is_apart)
        && by_path().then(own.fixed_query.len().cmp(&rival.fixed_query.len())).is_lt()
}

/// Only a path with the same method counts. Under another, a server answers 405 or goes on to the
/// template, and in neither case runs the wrong operation.
pub(super) fn plan(spec: &Spec, operations: &[Operation]) -> Vec<Rival> {
    // The server also has the operations that a filter has left out of this client.
    let kept = operations.iter().map(|operation| (&operation.method, &operation.path, operation.base_path.as_deref()));
    let left_out = spec.filtered_out.iter().map(|operation| (&operation.method, &operation.path, None));
    let mut served: HashMap<_, Vec<_>> = HashMap::new();
    for (method, path, base_path) in kept.chain(left_out) {
        served.entry((method, base_path)).or_default().push((path, route::of_template(path)));
    }
    let mut rivals = Vec::new();
    for (position, operation) in operations.iter().enumerate() {
        for (path, other) in &served[&(&operation.method, operation.base_path.as_deref())] {
            if **path != operation.path && can_take(other, &operation.route) {
                rivals.push(Rival { operation: position, path: (*path).clone(), route: route::of_template(path) });
            }
        }
    }
    rivals
}
