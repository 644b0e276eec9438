//! Matching `pattern`s.
//!
//! Most are runs of ASCII characters, or are decided by a DFA that was made at build time. The others fall to an engine.

mod backtrack;
mod dfa;
mod runs;

use std::sync::OnceLock;

use regex_automata::meta::Regex;
use regex_automata::util::syntax;

pub use backtrack::PatternStep;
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

    /// `dfa` may be empty.
    pub const fn linear(source: &'static str, dfa: &'static [u8], regex: &'static PatternRegex) -> Self {
        let engine = Engine::Linear(regex, PatternRegex::is_match);
        Self { source, dfa: PatternDfa(dfa), engine }
    }

    /// `dfa` may be empty.
    pub const fn backtracking(source: &'static str, dfa: &'static [u8], steps: &'static [PatternStep]) -> Self {
        Self { source, dfa: PatternDfa(dfa), engine: Engine::Backtracking(steps) }
    }

    /// The pattern as the spec has it.
    pub fn source(&self) -> &'static str {
        self.source
    }

    /// Whether the pattern matches anywhere in `text`.
    #[inline(always)]
    pub fn is_match(&self, text: &str) -> bool {
        match self.engine {
            Engine::Runs(runs, shortest) => runs::is_match(runs, shortest, text),
            _ => self.dfa.decide(text).unwrap_or_else(|| self.search(text)),
        }
    }

    fn search(&self, text: &str) -> bool {
        match &self.engine {
            Engine::None | Engine::Runs(..) => false,
            Engine::Linear(linear, is_match) => is_match(linear, text),
            Engine::Backtracking(steps) => backtrack::is_match(steps, text),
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
