//! The order in which path templates are tried. The server routes by it, and the generator predicts that from it.

use std::cmp::Reverse;

/// One segment of an axum route. axum tries them in the order of these variants.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Step {
    Literal(String),
    /// `{name}`
    Capture,
    /// `{*name}`
    CatchAll,
}

/// One segment of a template, without the names of parameters. The more specific sorts first.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Rank {
    Literal(String),
    /// Literal text and parameters. `text` has `{}` for each parameter.
    Mixed {
        literal_bytes: Reverse<usize>,
        text: String,
    },
    Parameter,
    /// One segment or more, of which the last ends with `suffix`.
    Many {
        suffix_bytes: Reverse<usize>,
        suffix: String,
    },
    /// It follows the last segment, so that `/{rest+}/log` is tried before `/{rest+}`.
    End,
}

impl Rank {
    /// The rank of one segment that is written with `{}` for each parameter, as in `{}.pdf`.
    pub fn of(text: String) -> Self {
        match text.replace("{}", "").len() {
            length if length == text.len() => Self::Literal(text),
            _ if text == "{}" => Self::Parameter,
            length => Self::Mixed { literal_bytes: Reverse(length), text },
        }
    }

    pub fn many(suffix: &str) -> Self {
        Self::Many { suffix_bytes: Reverse(suffix.len()), suffix: suffix.to_owned() }
    }

    fn step(&self) -> Step {
        match self {
            // axum panics on `:a` and `*a`, which used to be its syntax for parameters.
            Self::Literal(literal) if !literal.starts_with([':', '*']) => Step::Literal(literal.clone()),
            Self::Many { .. } => Step::CatchAll,
            _ => Step::Capture,
        }
    }
}

/// Of the templates that fit a request, the least by this order is taken. Equal ones differ only in names.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Specificity {
    /// The axum route. It is compared first, so that the order agrees with axum's own choice.
    pub steps: Vec<Step>,
    pub ranks: Vec<Rank>,
}

/// axum panics on a route with more parameters.
pub const MAX_CAPTURES: usize = 25;

impl Specificity {
    pub fn new(mut ranks: Vec<Rank>) -> Self {
        let mut steps: Vec<_> = ranks.iter().map(Rank::step).collect();
        if let Some(catch_all) = steps.iter().position(|step| *step == Step::CatchAll) {
            steps.truncate(catch_all + 1);
        }
        ranks.push(Rank::End);
        Self { steps, ranks }
    }
}
