//! Matching `pattern`s.
//!
//! Most are decided by a table that was made at build time. The others fall to an engine.

mod backtrack;
mod table;

use std::sync::OnceLock;

use regex_automata::meta::Regex;
use regex_automata::util::syntax;

pub use backtrack::PatternStep;
pub use table::PatternTable;

/// A pattern that was checked at build time.
pub struct Pattern {
    source: &'static str,
    table: PatternTable,
    engine: Engine,
}

/// What decides where the table does not.
enum Engine {
    None,
    /// The function is named by the constructor, so that a program with no such pattern links no regex compiler.
    Linear(Linear, fn(&Linear, &str) -> bool),
    Backtracking(&'static [PatternStep]),
}

struct Linear {
    expression: &'static str,
    compiled: OnceLock<Option<Box<Regex>>>,
}

impl Pattern {
    /// A pattern whose table decides every text.
    pub const fn table(source: &'static str, table: &'static [u8]) -> Self {
        Self { source, table: PatternTable(table), engine: Engine::None }
    }

    /// `table` may be empty. `expression` is in the syntax of the regex crate, and is compiled when first needed.
    pub const fn linear(source: &'static str, table: &'static [u8], expression: &'static str) -> Self {
        let engine = Engine::Linear(Linear { expression, compiled: OnceLock::new() }, Linear::is_match);
        Self { source, table: PatternTable(table), engine }
    }

    /// `table` may be empty.
    pub const fn backtracking(source: &'static str, table: &'static [u8], steps: &'static [PatternStep]) -> Self {
        Self { source, table: PatternTable(table), engine: Engine::Backtracking(steps) }
    }

    /// The pattern as the spec has it.
    pub fn source(&self) -> &'static str {
        self.source
    }

    /// Whether the pattern matches anywhere in `text`.
    #[inline]
    pub fn is_match(&self, text: &str) -> bool {
        self.table.decide(text).unwrap_or_else(|| self.search(text))
    }

    fn search(&self, text: &str) -> bool {
        match &self.engine {
            Engine::None => false,
            Engine::Linear(linear, is_match) => is_match(linear, text),
            Engine::Backtracking(steps) => backtrack::is_match(steps, text),
        }
    }
}

impl Linear {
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
