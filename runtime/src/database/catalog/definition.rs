//! SQLite's `CREATE TABLE` statement, cut into the pieces that a migration can replace.
//!
//! SQLite changes most things about a table only by making it anew. The pieces that no migration touches keep their
//! text, so that the user's own columns, collations and constraints come through unchanged:
//!
//! ```text
//! CREATE TABLE "posts" ( "title" varchar(80) NOT NULL COLLATE NOCASE , PRIMARY KEY ("title") ) WITHOUT ROWID
//!                        name    type        clause   clause           constraint              options
//! ```

use super::tokens::{self, Token};
use crate::database::ddl::{Dialect, quoted};

#[derive(Debug, Clone, Default, PartialEq)]
pub(in crate::database) struct Definition {
    pub columns: Vec<ColumnDefinition>,
    pub constraints: Vec<Clause>,
    options: String,
}

#[derive(Debug, Clone, PartialEq)]
pub(in crate::database) struct ColumnDefinition {
    pub name: String,
    pub ty: String,
    pub clauses: Vec<Clause>,
}

/// A constraint of a column or of the table, as SQL.
#[derive(Debug, Clone, PartialEq)]
pub(in crate::database) struct Clause(pub String);

const TABLE_CONSTRAINTS: &[&str] = &["CONSTRAINT", "PRIMARY", "UNIQUE", "CHECK", "FOREIGN"];

fn split(sql: &str) -> Vec<Token> {
    tokens::split(sql, Dialect::Sqlite)
}

/// The positions of the tokens that are in no parentheses, and of the outermost parentheses themselves.
fn outermost(tokens: &[Token]) -> impl Iterator<Item = usize> {
    let mut depth = 0;
    (0..tokens.len()).filter(move |at| {
        depth -= i32::from(tokens[*at].is(")"));
        let is_outside = depth == 0;
        depth += i32::from(tokens[*at].is("("));
        is_outside
    })
}

/// The part of `sql` from the first of `tokens` to the last.
fn text(sql: &str, tokens: &[Token]) -> String {
    tokens.first().zip(tokens.last()).map_or("", |(first, last)| &sql[first.span.start..last.span.end]).to_owned()
}

impl Definition {
    /// Reads a statement that SQLite has accepted. `None` for one with no list of columns.
    pub fn parse(sql: &str) -> Option<Self> {
        let tokens = split(sql);
        let open = tokens.iter().position(|token| token.is("("))?;
        let close = outermost(&tokens).find(|at| tokens[*at].is(")"))?;
        let body = &tokens[open + 1..close];
        let mut definition = Self { options: text(sql, &tokens[close + 1..]), ..Self::default() };
        let mut start = 0;
        for end in outermost(body).filter(|at| body[*at].is(",")).chain([body.len()]) {
            let item = &body[start..end];
            if item.first()?.is_any(TABLE_CONSTRAINTS) {
                definition.constraints.push(Clause(text(sql, item)));
            } else {
                definition.columns.push(ColumnDefinition::of_tokens(sql, item));
            }
            start = end + 1;
        }
        Some(definition)
    }

    pub fn column(&mut self, name: &str) -> Option<&mut ColumnDefinition> {
        self.columns.iter_mut().find(|column| column.name.eq_ignore_ascii_case(name))
    }

    pub fn has_rowid(&self) -> bool {
        !split(&self.options).iter().any(|token| token.is("WITHOUT"))
    }

    /// Whether its key is AUTOINCREMENT.
    pub fn has_counter(&self) -> bool {
        let mut clauses = self.columns.iter().flat_map(|column| &column.clauses).chain(&self.constraints);
        clauses.any(|clause| split(&clause.0).iter().any(|token| token.is("AUTOINCREMENT")))
    }

    /// The statement that makes this table under `name`.
    pub fn to_sql(&self, name: &str) -> String {
        let column = |column: &ColumnDefinition| {
            let clauses = column.clauses.iter().map(|clause| clause.0.clone());
            [quoted(&column.name), column.ty.clone()].into_iter().chain(clauses).collect::<Vec<_>>().join(" ")
        };
        let constraints = self.constraints.iter().map(|clause| clause.0.clone());
        let lines: Vec<String> = self.columns.iter().map(column).chain(constraints).collect();
        format!("CREATE TABLE {} (\n  {}\n) {}", quoted(name), lines.join(",\n  "), self.options).trim_end().to_owned()
    }
}

impl ColumnDefinition {
    pub fn parse(sql: &str) -> Self {
        Self::of_tokens(sql, &split(sql))
    }

    /// `tokens` start with the name.
    fn of_tokens(sql: &str, tokens: &[Token]) -> Self {
        let starts_clause = |at: &usize| {
            let (before, token) = (&tokens[at - 1], &tokens[*at]);
            // `CONSTRAINT name` belongs to the clause that follows it.
            let is_named = *at > 2 && tokens[at - 2].is("CONSTRAINT");
            !is_named
                && (token.is_any(&["CONSTRAINT", "PRIMARY", "UNIQUE", "CHECK", "COLLATE", "REFERENCES", "GENERATED"])
                    || token.is("NOT") && tokens.get(at + 1).is_some_and(|next| next.is("NULL"))
                    || token.is("DEFAULT") && !before.is("SET")
                    || token.is("AS") && !before.is("ALWAYS"))
        };
        let starts: Vec<usize> = outermost(tokens).skip(1).filter(starts_clause).chain([tokens.len()]).collect();
        Self {
            name: tokens[0].value.clone(),
            ty: text(sql, &tokens[1..starts[0]]),
            clauses: starts.windows(2).map(|pair| Clause(text(sql, &tokens[pair[0]..pair[1]]))).collect(),
        }
    }

    /// Removes the clauses that start with `keyword`, and adds `replacement`.
    pub fn replace(&mut self, keyword: &str, replacement: Option<String>) {
        self.clauses.retain(|clause| !clause.starts_with(keyword));
        self.clauses.extend(replacement.map(Clause));
    }

    pub fn is_generated(&self) -> bool {
        self.clauses.iter().any(|clause| clause.starts_with("GENERATED") || clause.starts_with("AS"))
    }
}

impl Clause {
    /// Whether this is its first keyword, after any `CONSTRAINT name`.
    pub fn starts_with(&self, keyword: &str) -> bool {
        let tokens = split(&self.0);
        let first = if tokens[0].is("CONSTRAINT") { 2 } else { 0 };
        tokens.get(first).is_some_and(|token| token.is(keyword))
    }

    /// The values that it allows, if it is an enum's `CHECK` as specbake writes one: with no name.
    pub fn choices(&self, column: &str) -> Option<Vec<String>> {
        let tokens = split(&self.0);
        tokens::choices(&tokens[1..], column, Dialect::Sqlite).filter(|_| tokens[0].is("CHECK"))
    }

    /// Whether it is a foreign key to `table`, of these columns. The clause of a column lists no columns.
    pub fn refers(&self, columns: &[String], table: &str) -> bool {
        let tokens = split(&self.0);
        let Some(at) = tokens.iter().position(|token| token.is("REFERENCES")) else { return false };
        let listed =
            tokens[..at].iter().skip_while(|token| !token.is("(")).filter(|token| !token.is_any(&["(", ",", ")"]));
        Dialect::Sqlite.same_names(&listed.map(|token| token.value.clone()).collect::<Vec<_>>(), columns)
            && tokens.get(at + 1).is_some_and(|target| target.value.eq_ignore_ascii_case(table))
    }
}
