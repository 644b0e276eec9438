//! One difference between the spec and the database, in terms that fit both SQLite and PostgreSQL.

use std::fmt;

use super::convert::Conversion;
use crate::database::stored::{Column, ForeignKey, Index, Layout};

/// Tables and columns go by the names that they have before the migration.
#[derive(Debug, Clone)]
pub(super) struct Change {
    pub table: String,
    pub action: Action,
    pub effect: Effect,
    pub need: Need,
    /// Why it cannot be made, once that has been looked into.
    pub obstacle: Option<String>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Effect {
    /// It adds, widens or renames, so `migrate` makes it.
    Extends,
    /// It narrows, converts, or drops something that holds no data.
    Restricts,
    LosesData,
}

/// Whether the service can run without a change.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Need {
    Optional,
    /// Only while every row fits the new column already. SeaORM could not read one that does not.
    UnlessRowsFit,
    Required,
}

/// In the order in which they are made.
#[derive(Debug, Clone)]
pub(super) enum Action {
    DropForeignKey(ForeignKey),
    DropIndex(String),
    DropKey,
    StopNumbering(String),
    DropTable,
    /// With no choices, any value is allowed.
    WidenChoices {
        column: String,
        choices: Vec<String>,
    },
    /// `default` is the one that the column has afterwards.
    Retype {
        column: String,
        conversion: Conversion,
        default: Option<String>,
    },
    AddColumn(Column),
    SetDefault {
        column: String,
        default: Option<String>,
    },
    AllowNull(String),
    /// `fill` takes the place of NULL.
    ForbidNull {
        column: String,
        fill: Option<String>,
    },
    NarrowChoices {
        column: String,
        choices: Vec<String>,
    },
    AddKey(Vec<String>),
    StartNumbering(String),
    DropColumn(String),
    CreateTable(Layout),
    RenameIndex {
        from: String,
        to: Index,
    },
    AddIndex(Index),
    AddForeignKey(ForeignKey),
    RenameColumn {
        from: String,
        to: String,
    },
    RenameTable(String),
}

impl Action {
    /// Its place in a migration. Renames are last, so that all else can use the names that the catalog gave.
    pub fn rank(&self) -> u8 {
        match self {
            Self::DropForeignKey(_) => 0,
            Self::DropIndex(_) => 1,
            Self::DropKey | Self::StopNumbering(_) => 2,
            Self::DropTable => 3,
            Self::WidenChoices { .. } => 4,
            Self::Retype { .. } => 5,
            Self::AddColumn(_) => 6,
            Self::SetDefault { .. } | Self::AllowNull(_) | Self::ForbidNull { .. } | Self::NarrowChoices { .. } => 7,
            Self::AddKey(_) | Self::StartNumbering(_) => 8,
            Self::DropColumn(_) => 9,
            Self::CreateTable(_) => 10,
            Self::RenameIndex { .. } | Self::AddIndex(_) => 11,
            Self::AddForeignKey(_) => 12,
            Self::RenameColumn { .. } => 13,
            Self::RenameTable(_) => 14,
        }
    }
}

/// What the change does, as in "add the column `posts`.`views`".
impl fmt::Display for Change {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let table = &self.table;
        let one = |column: &str| format!("`{table}`.`{column}`");
        let all = |columns: &[String]| match columns {
            [column] => one(column),
            _ => format!("`{table}` (`{}`)", columns.join("`, `")),
        };
        match &self.action {
            Action::DropForeignKey(key) => {
                write!(f, "drop the reference from {} to `{}`", all(&key.columns), key.table)
            }
            Action::DropIndex(name) => write!(f, "drop the index `{name}` of `{table}`"),
            Action::DropKey => write!(f, "drop the primary key of `{table}`"),
            Action::StopNumbering(column) => write!(f, "stop numbering {}", one(column)),
            Action::DropTable => write!(f, "drop the table `{table}`"),
            Action::WidenChoices { column, choices } if choices.is_empty() => {
                write!(f, "allow any value in {}", one(column))
            }
            Action::WidenChoices { column, .. } => write!(f, "allow the new enum values in {}", one(column)),
            Action::Retype { column, conversion: Conversion { from, to, .. }, .. } => {
                write!(f, "change {} from {from} to {to}", one(column))
            }
            Action::AddColumn(column) => write!(f, "add the column {}", one(&column.name)),
            Action::SetDefault { column, default: None } => write!(f, "drop the default of {}", one(column)),
            Action::SetDefault { column, .. } => write!(f, "set the default of {}", one(column)),
            Action::AllowNull(column) => write!(f, "allow NULL in {}", one(column)),
            Action::ForbidNull { column, .. } => write!(f, "make {} NOT NULL", one(column)),
            Action::NarrowChoices { column, .. } => write!(f, "allow only the enum's values in {}", one(column)),
            Action::AddKey(columns) => write!(f, "make {} the primary key", all(columns)),
            Action::StartNumbering(column) => write!(f, "start numbering {}", one(column)),
            Action::DropColumn(column) => write!(f, "drop the column {}", one(column)),
            Action::CreateTable(_) => write!(f, "create the table `{table}`"),
            Action::RenameIndex { to, .. } => write!(f, "rename the index of {}", all(&to.columns)),
            Action::AddIndex(index) if index.is_unique => write!(f, "make {} unique", all(&index.columns)),
            Action::AddIndex(index) => write!(f, "index {}", all(&index.columns)),
            Action::AddForeignKey(key) => write!(f, "make {} refer to `{}`", all(&key.columns), key.table),
            Action::RenameColumn { from, to } => write!(f, "rename the column {} to `{to}`", one(from)),
            Action::RenameTable(to) => write!(f, "rename the table `{table}` to `{to}`"),
        }
    }
}
