//! Migrations: `tables::plan`, `tables::migrate` and `Plan::apply`.
//!
//! There are no migration files. Each call compares the spec with the database as it is, under the lock:
//!
//! 1. `survey` reads the live tables and the record, and pairs them with the spec's tables, following `renamedFrom`.
//!    `history` tells from the record which tables were removed, and whether this binary is outdated.
//! 2. `compare` and `columns` list the differences as changes. Each has an effect, which says whether `migrate` may make
//!    it, and a need, which says whether the service can run without it.
//! 3. `guards` and `rows` find what stands in the way of each change: something of the user's, or rows.
//! 4. `sqlite` or `postgres` turns the changes into steps of SQL.
//!
//! Say that `posts.title` went from `maxLength: 80` to `40` and was renamed `heading`, and that `views` is new:
//!
//! | Change | Effect | Need | `migrate` |
//! |---|---|---|---|
//! | Retype `title` | Restricts | Optional | Logs it |
//! | Add `views` | Extends | Required | Makes it |
//! | Rename `title` | Extends | Required | Makes it, last |

mod change;
mod columns;
mod compare;
mod convert;
mod guards;
mod history;
mod plan;
mod postgres;
mod rows;
mod sqlite;
mod survey;

use std::fmt::Display;

use sea_orm::{DatabaseConnection, DbErr};

use self::change::{Action, Change, Effect, Need};
pub use self::plan::{Plan, Step};
use self::survey::Survey;
use super::ddl::Dialect;
use super::layout::Tables;
use super::session::{Purpose, Session, warn};

/// Compares the database with `spec`, and changes nothing.
pub async fn plan(spec: &'static Tables, db: &DatabaseConnection) -> Result<Plan, DbErr> {
    let session = Session::begin(db, Purpose::Read).await?;
    let outcome = async { entire_plan(&Survey::read(spec, &session).await?, &session).await }.await;
    session.end(outcome).await
}

/// Makes the changes that only add, widen or rename.
pub async fn migrate(spec: &'static Tables, db: &DatabaseConnection) -> Result<(), DbErr> {
    let session = Session::begin(db, Purpose::Alter).await?;
    let outcome = extend(spec, &session).await;
    session.end(outcome).await.map(|done| done.log(spec))
}

async fn apply(plan: &Plan, db: &DatabaseConnection) -> Result<(), DbErr> {
    let session = Session::begin(db, Purpose::Alter).await?;
    let outcome = apply_all(plan, &session).await;
    session.end(outcome).await.map(|done| done.log(plan.spec))
}

/// What a migration did, to be logged once it is committed.
struct Done {
    made: Vec<Change>,
    left: Vec<Change>,
    is_outdated: bool,
}

impl Done {
    fn log(&self, spec: &Tables) {
        self.made
            .iter()
            .for_each(|change| tracing::info!(target: "specbake", spec = spec.title, "migration: {change}"));
        if !self.left.is_empty() {
            let reason = if self.is_outdated {
                "a later version of the spec has migrated the database"
            } else {
                "they drop or narrow"
            };
            warn(&format!(
                "these steps for \"{}\" are left to `Plan::apply`, since {reason}: {}",
                spec.title,
                listed(&self.left)
            ));
        }
    }
}

fn listed<'a>(changes: impl IntoIterator<Item = &'a Change>) -> String {
    changes.into_iter().map(ToString::to_string).collect::<Vec<_>>().join("; ")
}

async fn entire_plan(survey: &Survey, session: &Session) -> Result<Plan, DbErr> {
    let mut changes = without_needless(compare::changes(survey));
    Ok(Plan {
        spec: survey.spec,
        steps: checked_steps(&mut changes, survey, session).await?,
        seen: survey.live_tables().cloned().collect(),
        changes: listed(&changes),
        record: survey.record_statements(&[])?,
        is_outdated: survey.is_outdated(),
        needs_foreign_keys_off: survey.dialect == Dialect::Sqlite && sqlite::needs_foreign_keys_off(&changes),
    })
}

async fn extend(spec: &'static Tables, session: &Session) -> Result<Done, DbErr> {
    let survey = Survey::read(spec, session).await?;
    let is_outdated = survey.is_outdated();
    let (mut made, left): (Vec<Change>, Vec<Change>) =
        compare::changes(&survey).into_iter().partition(|change| change.effect == Effect::Extends && !is_outdated);
    let mut needed = Vec::new();
    for change in &left {
        if change.need == Need::Required
            || change.need == Need::UnlessRowsFit && rows::has_unreadable_rows(change, session).await?
        {
            needed.push(change);
        }
    }
    if !needed.is_empty() {
        let reason = if is_outdated {
            "a later version of the spec has migrated the database"
        } else {
            "`migrate` never drops or narrows"
        };
        let other_way = if is_outdated { "raise `info.version`, " } else { "" };
        return Err(DbErr::Migration(format!(
            "nothing was changed, since {reason}. But the service cannot run without this: {}. \
             If that is meant, {other_way}call `Plan::apply`, or run this SQL:\n\n{}",
            listed(needed),
            entire_plan(&survey, session).await?,
        )));
    }
    if !is_outdated {
        make(&mut made, &left, &survey, session).await?;
    }
    Ok(Done { made, left, is_outdated })
}

async fn apply_all(plan: &Plan, session: &Session) -> Result<Done, DbErr> {
    let survey = Survey::read(plan.spec, session).await?;
    let mut made = without_needless(compare::changes(&survey));
    // The record may have changed as well, which is harmless as long as it leads to the same changes.
    if !survey.live_tables().eq(&plan.seen) || listed(&made) != plan.changes {
        return Err(DbErr::Migration(
            "nothing was changed, since the database has changed after the plan was made: make a new plan".to_owned(),
        ));
    }
    make(&mut made, &[], &survey, session).await?;
    Ok(Done { made, left: Vec::new(), is_outdated: false })
}

/// An index that is dropped need not be renamed.
fn without_needless(mut changes: Vec<Change>) -> Vec<Change> {
    let dropped =
        |change: &Change| if let Action::DropIndex(name) = &change.action { Some(name.clone()) } else { None };
    let dropped: Vec<String> = changes.iter().filter_map(dropped).collect();
    changes.retain(|change| !matches!(&change.action, Action::RenameIndex { from, .. } if dropped.contains(from)));
    changes
}

/// The steps for `changes`, with whatever stands in their way.
async fn checked_steps(changes: &mut [Change], survey: &Survey, session: &Session) -> Result<Vec<Step>, DbErr> {
    rows::find_obstacles(changes, survey, session).await?;
    match survey.dialect {
        Dialect::Sqlite => Ok(sqlite::steps(changes, survey)),
        Dialect::Postgres => postgres::steps(changes, survey, session).await,
    }
}

/// Makes `changes`, and records that those in `left` are still to be made.
async fn make(changes: &mut [Change], left: &[Change], survey: &Survey, session: &Session) -> Result<(), DbErr> {
    if survey.dialect == Dialect::Postgres {
        postgres::lock_converted(changes, session).await?;
    }
    let steps = checked_steps(changes, survey, session).await?;
    let obstacles: Vec<&str> = steps.iter().filter_map(Step::obstacle).collect();
    if !obstacles.is_empty() {
        return Err(DbErr::Migration(format!("nothing was changed: {}", obstacles.join("; "))));
    }
    for step in &steps {
        for statement in step.statements() {
            session.execute(statement).await.map_err(|error| failed(step.description(), &error))?;
        }
    }
    if survey.dialect == Dialect::Sqlite {
        sqlite::check_foreign_keys(changes, survey, session).await?;
    }
    for statement in survey.record_statements(left)? {
        session.execute(&statement).await?;
    }
    Ok(())
}

fn failed(step: impl Display, error: &DbErr) -> DbErr {
    DbErr::Migration(format!("nothing was changed: cannot {step}: {error}"))
}
