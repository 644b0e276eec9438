//! An operation's place among the routes: what axum is told of its path, and how specific that path is.

use http::Uri;

use crate::grammar::percent::path_literal;
use crate::grammar::route::{Rank, Specificity, Step};
use crate::wire::descriptor::Operation;
use crate::wire::fields::text::has_pairs;
use crate::wire::path::{self, Glob, Piece, Segment, same_literal};

fn rank(segment: Segment) -> Rank {
    Rank::of(match segment {
        Segment::Literal(literal) => literal.to_owned(),
        Segment::Parameter(_) => "{}".to_owned(),
        Segment::Mixed(pieces) => {
            pieces.iter().map(|piece| if let Piece::Literal(literal) = piece { literal } else { "{}" }).collect()
        }
        Segment::Span { glob: Glob::Literal(literal), suffix, .. } => format!("{literal}{suffix}"),
        Segment::Span { glob: Glob::One, suffix, .. } => format!("{{}}{suffix}"),
        Segment::Span { glob: Glob::Many, suffix, .. } => return Rank::many(suffix),
    })
}

/// An operation's path under its base path.
pub(super) struct Template {
    /// The segments of the base path, in normal form.
    base: Vec<String>,
    operation: &'static Operation,
    pub specificity: Specificity,
}

impl Template {
    pub fn new(base: &[&str], operation: &'static Operation) -> Self {
        let base: Vec<_> = base.iter().map(|part| path_literal(part)).collect();
        let ranks =
            base.iter().cloned().map(Rank::Literal).chain(operation.segments.iter().copied().map(rank)).collect();
        Self { base, operation, specificity: Specificity::new(ranks) }
    }

    /// Whether every request that axum matches with its route fits it.
    pub fn is_left_to_axum(&self) -> bool {
        let is_exact = |(rank, step): (&Rank, &Step)| *rank == Rank::Parameter || matches!(step, Step::Literal(_));
        self.operation.fixed_query.is_empty()
            && self.specificity.ranks.iter().zip(&self.specificity.steps).all(is_exact)
    }

    pub fn matches(&self, uri: &Uri) -> bool {
        let mut texts = uri.path().split('/').skip(1);
        self.base.iter().all(|literal| texts.next().is_some_and(|text| same_literal(text, literal)))
            && path::matches(self.operation.segments, path::skip_segments(uri.path(), self.base.len()))
            && has_pairs(uri.query().unwrap_or_default(), self.operation.fixed_query)
    }

    /// `steps` in axum's syntax, with the names that this template has in those places.
    pub fn axum_path(&self, steps: &[Step]) -> String {
        let name = |position: usize| match position
            .checked_sub(self.base.len())
            .and_then(|own| self.operation.segments.get(own))
        {
            Some(Segment::Parameter(name) | Segment::Span { name, .. }) if !name.is_empty() => {
                name.replace(['{', '}', '*', '/', '%'], "_")
            }
            _ => "segment".to_owned(),
        };
        let written = steps.iter().enumerate().map(|(position, step)| match step {
            Step::Literal(literal) => format!("/{literal}"),
            Step::Capture => format!("/{{{}}}", name(position)),
            Step::CatchAll => format!("/{{*{}}}", name(position)),
        });
        written.collect()
    }
}

/// Whether axum matches `path` with the route `steps`. It compares literals byte for byte.
pub(super) fn axum_matches(steps: &[Step], path: &str) -> bool {
    let mut texts = path.split('/').skip(1);
    let fits =
        |step: &Step| texts.next().is_some_and(|text| !matches!(step, Step::Literal(literal) if literal != text));
    steps.iter().all(fits) && (steps.last() == Some(&Step::CatchAll) || texts.next().is_none())
}
