//! Finds the drops that would destroy more than the spec asks for, and that the database would not refuse by itself.

use super::change::{Action, Change};
use super::survey::Survey;
use crate::database::catalog::Role;

/// Why `change`, which is one of `changes`, must not be made.
pub(super) fn obstacle(change: &Change, changes: &[Change], survey: &Survey) -> Option<String> {
    if let Some(name) = renamed_to(change, survey) {
        return Some(format!(
            "`{name}` is renamed from it, but exists already: move the data there, and remove `renamedFrom`"
        ));
    }
    let name = users_dependent(change, changes, survey)?;
    Some(format!("`{name}` depends on it, and specbake did not make that: drop or change it first"))
}

/// The table or column whose `renamedFrom` names what `change` drops. That happens if the rename was declared too late.
fn renamed_to(change: &Change, survey: &Survey) -> Option<&'static str> {
    let lists = |names: &[&str], name: &str| names.iter().any(|former| survey.dialect.same_name(former, name));
    match &change.action {
        Action::DropTable => {
            Some(survey.spec.tables.iter().find(|table| lists(table.renamed_from, &change.table))?.name)
        }
        Action::DropColumn(name) => {
            let columns = survey.pair(&change.table)?.declared.columns;
            Some(columns.iter().find(|column| lists(column.renamed_from, name))?.name)
        }
        _ => None,
    }
}

/// An index, constraint, view or table of the user's that `change` would drop or break.
fn users_dependent<'a>(change: &Change, changes: &[Change], survey: &'a Survey) -> Option<&'a str> {
    let column = match &change.action {
        Action::DropColumn(column) => Some(column),
        Action::DropTable => None,
        _ => return None,
    };
    let live = survey.live(&change.table)?;
    // Whether `other` takes away the index, constraint or table called `name`, or that table's need for this one.
    let removes = |other: &Change, name: &str| match (&other.action, column) {
        (Action::DropIndex(index), _) => index == name,
        (Action::DropTable, None) => other.table == name,
        (Action::DropForeignKey(key), None) => {
            other.table == name && survey.dialect.same_name(&key.table, &change.table)
        }
        (Action::DropForeignKey(key), Some(_)) => {
            other.table == change.table
                && live.named.iter().any(|named| named.name == name && named.columns == key.columns)
        }
        _ => false,
    };
    let goes_with_column = |name: &str| {
        live.named.iter().any(|named| named.name == name && matches!(named.role, Role::Check | Role::PrimaryKey))
    };
    let mut names =
        live.dependents.iter().filter(|dependent| dependent.column.as_ref() == column).map(|it| it.name.as_str());
    names.find(|name| !goes_with_column(name) && !changes.iter().any(|other| removes(other, name)))
}
