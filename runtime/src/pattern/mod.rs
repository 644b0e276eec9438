//! Matching `pattern`s.
//!
//! The generator picks the fastest of four ways for each pattern:
//!
//! | Way | For | Example |
//! |---|---|---|
//! | `runs` | Runs of ASCII characters from start to end | `^[A-Z]{3}-[0-9]+$` |
//! | `dfa` | Most others. The generator builds the automaton. | `^[a-z]+(-[a-z]+)*$` |
//! | regex-automata | Texts that the DFA cannot decide, and patterns too large for one | `^\p{L}+$` |
//! | `backtrack` | Look-around, back-references and very large repeats | `^(?=.*[0-9]).{8,}$` |
//!
//! The first three take linear time. The last has a `budget`, and past it the result is neither a match nor a mismatch.

mod backtrack;
mod budget;
mod dfa;
mod runs;

use std::sync::OnceLock;

use regex_automata::meta::Regex;
use regex_automata::util::syntax;

pub use backtrack::PatternStep;
pub(crate) use budget::{Budget, OutOfSteps};
pub use dfa::PatternDfa;
pub use runs::PatternRun;

/// A pattern that was checked at build time. Nothing in it changes, so the compiler can see through it.
#[derive(Clone, Copy)]
pub struct Pattern {
    source: &'static str,
    dfa: PatternDfa,
    engine: Engine,
}

/// What decides where the DFA does not.
#[derive(Clone, Copy)]
enum Engine {
    None,
    /// With the length of the shortest match.
    Runs(&'static [PatternRun], usize),
    /// The function is named by the constructor, so that a program with no such pattern links no regex compiler.
    Linear(&'static PatternRegex, fn(&PatternRegex, &str) -> bool),
    Backtracking(&'static [PatternStep]),
}

/// An expression in the syntax of the regex crate, which is compiled when first needed.
#[derive(Debug)]
pub struct PatternRegex {
    expression: &'static str,
    compiled: OnceLock<Option<Box<Regex>>>,
}

impl Pattern {
    /// A pattern that is these runs, of which at most one varies in length.
    pub const fn runs(source: &'static str, runs: &'static [PatternRun]) -> Self {
        Self { source, dfa: PatternDfa(&[]), engine: Engine::Runs(runs, runs::shortest(runs)) }
    }

    /// A pattern whose DFA decides every text.
    pub const fn dfa(source: &'static str, dfa: &'static [u8]) -> Self {
        Self { source, dfa: PatternDfa(dfa), engine: Engine::None }
    }

    /// A pattern for which `regex` decides what the DFA cannot. `dfa` may be empty.
    pub const fn linear(source: &'static str, dfa: &'static [u8], regex: &'static PatternRegex) -> Self {
        let engine = Engine::Linear(regex, PatternRegex::is_match);
        Self { source, dfa: PatternDfa(dfa), engine }
    }

    /// A pattern for which `steps` decide what the DFA cannot. `dfa` may be empty.
    pub const fn backtracking(source: &'static str, dfa: &'static [u8], steps: &'static [PatternStep]) -> Self {
        Self { source, dfa: PatternDfa(dfa), engine: Engine::Backtracking(steps) }
    }

    /// The pattern as the spec has it.
    pub fn source(&self) -> &'static str {
        self.source
    }

    /// Whether the pattern is known to match. A search that runs out of steps gives `false`, so this must not be used
    /// where a mismatch would let a value pass.
    #[inline(always)]
    pub fn is_match(&self, text: &str) -> bool {
        matches!(self.try_match(text), Ok(true))
    }

    /// Whether the pattern matches anywhere in `text`.
    #[inline(always)]
    pub(crate) fn try_match(&self, text: &str) -> Result<bool, OutOfSteps> {
        match self.engine {
            Engine::Runs(runs, shortest) => Ok(runs::is_match(runs, shortest, text)),
            _ => self.dfa.decide(text).map_or_else(|| self.search(text), Ok),
        }
    }

    fn search(&self, text: &str) -> Result<bool, OutOfSteps> {
        match &self.engine {
            Engine::None | Engine::Runs(..) => Ok(false),
            Engine::Linear(linear, is_match) => Ok(is_match(linear, text)),
            Engine::Backtracking(steps) => backtrack::search(steps, text),
        }
    }
}

impl PatternRegex {
    /// `expression`, not yet compiled.
    pub const fn new(expression: &'static str) -> Self {
        Self { expression, compiled: OnceLock::new() }
    }

    fn is_match(&self, text: &str) -> bool {
        // The generator has bounded both size and depth, so no limit of the engine's may refuse the expression.
        let compile = || {
            let mut builder = Regex::builder();
            builder.configure(Regex::config().nfa_size_limit(None)).syntax(syntax::Config::new().nest_limit(u32::MAX));
            builder.build(self.expression).ok().map(Box::new)
        };
        self.compiled.get_or_init(compile).as_ref().is_some_and(|regex| regex.is_match(text))
    }
}

impl std::fmt::Debug for Pattern {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("Pattern").field(&self.source).finish()
    }
}
