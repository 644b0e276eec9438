//! A migration as the user sees it.

use std::fmt;

use sea_orm::{DatabaseConnection, DbErr};

use super::change::{Change, Effect};
use crate::database::catalog::LiveTable;
use crate::database::layout::Tables;

/// The steps that turn a database's tables into those of the spec. `tables::plan` makes one.
///
/// `Display` gives the steps as commented SQL, to review or to give to another migration tool.
#[derive(Clone)]
#[must_use = "a plan changes nothing until it is applied"]
pub struct Plan {
    pub(super) spec: &'static Tables,
    pub(super) steps: Vec<Step>,
    /// The tables as they were when it was made.
    pub(super) seen: Vec<LiveTable>,
    /// The descriptions of its changes, to compare with those that are found when it is applied.
    pub(super) changes: String,
    /// The statements that bring the record up to date.
    pub(super) record: Vec<String>,
    /// The database has been migrated by a later version of the spec.
    pub(super) is_outdated: bool,
    pub(super) needs_foreign_keys_off: bool,
}

/// One step of a [`Plan`]. On SQLite, all changes for which a table is rebuilt are one step.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Step {
    table: String,
    description: String,
    effect: Effect,
    obstacle: Option<String>,
    pub(super) statements: Vec<String>,
}

impl Plan {
    /// Whether the tables are as the spec says.
    pub fn is_empty(&self) -> bool {
        self.steps.is_empty()
    }

    /// Whether it drops a table or a column.
    pub fn loses_data(&self) -> bool {
        self.steps.iter().any(Step::loses_data)
    }

    /// The steps, in order.
    pub fn steps(&self) -> &[Step] {
        &self.steps
    }

    /// Makes every step in one transaction, also those that drop or narrow.
    ///
    /// # Errors
    ///
    /// If the spec's tables have changed in the database since the plan was made, if the rows do not allow a step, or if
    /// the database fails. Nothing is then changed.
    pub async fn apply(&self, db: &DatabaseConnection) -> Result<(), DbErr> {
        super::apply(self, db).await
    }
}

impl Step {
    /// The step that makes `changes`, of which there is at least one.
    pub(super) fn new(changes: &[&Change], statements: Vec<String>) -> Self {
        let obstacles =
            changes.iter().filter_map(|change| Some(format!("cannot {change}: {}", change.obstacle.as_ref()?)));
        Self {
            table: changes[0].table.clone(),
            description: changes.iter().map(ToString::to_string).collect::<Vec<_>>().join("; "),
            effect: changes.iter().map(|change| change.effect).fold(Effect::Extends, Effect::max),
            obstacle: obstacles.reduce(|all, next| format!("{all}; {next}")),
            statements,
        }
    }

    /// The name that its table has before the migration.
    pub fn table(&self) -> &str {
        &self.table
    }

    /// What it does, as in "add the column \`posts\`.\`views\`".
    pub fn description(&self) -> &str {
        &self.description
    }

    /// Its SQL, with no final semicolons. A rebuild on SQLite deletes rows unless foreign keys are off, so run a
    /// plan with [`Plan::apply`], or as its `Display` gives it.
    pub fn statements(&self) -> &[String] {
        &self.statements
    }

    /// Whether it drops a table or a column.
    pub fn loses_data(&self) -> bool {
        self.effect == Effect::LosesData
    }

    /// Whether it only adds, widens or renames, so that `tables::migrate` makes it.
    pub fn is_automatic(&self) -> bool {
        self.effect == Effect::Extends
    }

    /// Why it would have failed when the plan was made, such as the number of rows that do not allow it.
    pub fn obstacle(&self) -> Option<&str> {
        self.obstacle.as_deref()
    }
}

/// Writes `text` as an SQL comment. A name in it must not be able to end the line.
fn comment(f: &mut fmt::Formatter<'_>, text: &str) -> fmt::Result {
    writeln!(f, "-- {}", text.replace(char::is_control, " "))
}

fn statements(f: &mut fmt::Formatter<'_>, statements: &[String]) -> fmt::Result {
    // SQLite keeps a comment that ended an index's statement, and a semicolon on its line would be part of it.
    let separator = |sql: &str| if sql.lines().last().is_some_and(|line| line.contains("--")) { "\n" } else { "" };
    statements.iter().try_for_each(|sql| writeln!(f, "{sql}{};", separator(sql)))
}

impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let remark = match self.effect {
            Effect::Extends => "",
            Effect::Restricts => " (not automatic)",
            Effect::LosesData => " (LOSES DATA)",
        };
        comment(f, &format!("{}{remark}", self.description))?;
        if let Some(obstacle) = &self.obstacle {
            comment(f, &format!("WOULD FAIL: {obstacle}"))?;
        }
        statements(f, &self.statements)
    }
}

impl fmt::Display for Plan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let title = self.spec.title;
        if self.is_empty() {
            return comment(f, &format!("The tables of \"{title}\" are up to date."));
        }
        if self.is_outdated {
            comment(f, &format!("A later version of \"{title}\" has migrated this database. These steps go back."))?;
        }
        if self.needs_foreign_keys_off {
            // Inside another tool's transaction the pragma is ignored, but then `BEGIN` fails before any harm is done.
            comment(
                f,
                &format!(
                    "Migrates the tables of \"{title}\". Run it outside a transaction, and stop at the first error."
                ),
            )?;
            writeln!(f, "PRAGMA foreign_keys = OFF;\nBEGIN IMMEDIATE;")?;
        } else {
            comment(f, &format!("Migrates the tables of \"{title}\". Run it in one transaction."))?;
        }
        self.steps.iter().try_for_each(|step| write!(f, "\n{step}"))?;
        if !self.record.is_empty() {
            writeln!(f, "\n-- record what specbake made")?;
            statements(f, &self.record)?;
        }
        if self.needs_foreign_keys_off {
            writeln!(f, "\nPRAGMA foreign_key_check;\nCOMMIT;\nPRAGMA foreign_keys = ON;")?;
        }
        Ok(())
    }
}

impl fmt::Debug for Plan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Plan").field("steps", &self.steps).finish_non_exhaustive()
    }
}
