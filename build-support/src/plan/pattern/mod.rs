//! Reads each `pattern`, and chooses how the runtime will match it.
//!
//! `parse` turns ECMA-262 syntax into a `tree`, with the help of `class`, `escape`, `group` and `property`. It is our own
//! parser because the regex crate's has no look-around, and gives `\d`, `\w` and `.` other meanings. The tree is then
//! offered to the ways of matching, fastest first:
//!
//! | Module | Takes | Example |
//! |---|---|---|
//! | `runs` | Runs of ASCII characters between `^` and `$` | `^[A-Z]{3}-[0-9]+$` |
//! | `dfa` | A small pattern with no look-around or back-reference | `^[a-z]+(-[a-z]+)*$` |
//! | `linear` | A larger one, or the texts beyond ASCII that its DFA cannot decide | `^\p{L}+$` |
//! | `steps` | All the rest, for the backtracking engine | `^(?=.*[0-9]).{8,}$` |
//!
//! `example` writes a text that matches, for the mock.

mod class;
mod dfa;
mod escape;
mod example;
mod group;
mod linear;
mod parse;
mod property;
mod runs;
mod set;
mod steps;
#[cfg(test)]
mod tests;
mod tree;

use specbake::__private::{Pattern, PatternRegex, PatternRun, PatternStep};

pub(crate) use steps::Step;
pub use tree::{Node, UNBOUNDED};

/// How one pattern is matched.
#[derive(Debug, Clone)]
pub(crate) struct PatternPlan {
    pub source: String,
    /// Set if the pattern was not read as plain ECMA-262. It says what was assumed.
    pub warning: Option<String>,
    /// An encoded `PatternDfa`, or nothing.
    pub dfa: Vec<u8>,
    pub engine: Engine,
    tree: Node,
}

/// What decides where the DFA does not.
#[derive(Debug, Clone)]
pub(crate) enum Engine {
    None,
    Runs(Vec<runs::Run>),
    /// An expression in the syntax of the regex crate.
    Linear(String),
    Backtracking(Vec<Step>),
}

/// Why a pattern cannot be used.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct PatternFault {
    pub message: String,
    pub help: String,
}

/// Reads a pattern, and picks the fastest way to match it.
pub(crate) fn plan(source: &str) -> Result<PatternPlan, PatternFault> {
    let (tree, warning) = parse::parse(source)?;
    if let Some(runs) = runs::of(&tree) {
        return Ok(PatternPlan {
            source: source.to_owned(),
            warning,
            dfa: Vec::new(),
            engine: Engine::Runs(runs),
            tree,
        });
    }
    let dfa = dfa::build(&tree);
    let engine = if dfa.as_ref().is_some_and(|dfa| dfa.decides_all) {
        Engine::None
    } else {
        linear::expression(&tree).map_or_else(|| Engine::Backtracking(steps::compile(&tree)), Engine::Linear)
    };
    let dfa = dfa.map(|dfa| dfa.bytes).unwrap_or_default();
    Ok(PatternPlan { source: source.to_owned(), warning, dfa, engine, tree })
}

/// The syntax tree of a pattern that can be read.
pub fn syntax_tree(source: &str) -> Option<Node> {
    parse::parse(source).ok().map(|(tree, _)| tree)
}

impl PatternPlan {
    /// The pattern that generated code will hold. The runtime wants `'static` data, so it is leaked.
    pub fn matcher(&self) -> Pattern {
        let (source, dfa) = (self.source.clone().leak(), self.dfa.clone().leak());
        match &self.engine {
            Engine::None => Pattern::dfa(source, dfa),
            Engine::Runs(runs) => {
                let runs = runs.iter().map(|run| PatternRun::new(&run.ranges, run.min, run.max));
                Pattern::runs(source, runs.collect::<Vec<_>>().leak())
            }
            Engine::Linear(expression) => {
                Pattern::linear(source, dfa, Box::leak(Box::new(PatternRegex::new(expression.clone().leak()))))
            }
            Engine::Backtracking(steps) => {
                let steps = steps.iter().map(|step| match step {
                    Step::Run(ranges, min, max) => PatternStep::Run(ranges.clone().leak(), *min, *max),
                    Step::Other(step) => *step,
                });
                Pattern::backtracking(source, dfa, steps.collect::<Vec<_>>().leak())
            }
        }
    }

    /// A text that matches, with a length in code points within these bounds. It is the same on every run.
    pub fn example(&self, min_length: usize, max_length: usize) -> Option<String> {
        let matcher = self.matcher();
        example::candidates(&self.tree, min_length, max_length).find(|text| matcher.is_match(text))
    }
}
