//! Turns `renamedFrom` into the SQL names that a migration looks for.

use super::column::sql_name;
use super::{Entity, Planner};
use crate::diagnostic::Location;

/// The SQL names that `written` may mean, apart from the `current` one.
///
/// People give the former property or schema as readily as the former SQL name, so `shortName` also finds `short_name`.
pub(super) fn former_names(written: &[String], current: &str) -> Vec<String> {
    let mut names = Vec::new();
    for name in written.iter().flat_map(|name| [name.clone(), sql_name(name)]) {
        if name != current && !name.is_empty() && !names.contains(&name) {
            names.push(name);
        }
    }
    names
}

/// A table or a column, as far as renames go.
struct Renamed<'a> {
    name: &'a str,
    former: &'a [String],
    at: &'a Location,
}

impl Planner<'_> {
    /// Reports a former name that is still in use or is claimed twice, since a migration could not tell whose data it holds.
    pub(super) fn check_renames(&mut self, entities: &[Entity]) {
        let tables = entities.iter().map(|it| Renamed { name: &it.name, former: &it.renamed_from, at: &it.at });
        self.check_former_names("table", &tables.collect::<Vec<_>>());
        for entity in entities {
            let columns =
                entity.columns.iter().map(|it| Renamed { name: &it.name, former: &it.renamed_from, at: &it.at });
            self.check_former_names("column", &columns.collect::<Vec<_>>());
        }
    }

    fn check_former_names(&mut self, kind: &str, all: &[Renamed<'_>]) {
        for (position, own) in all.iter().enumerate() {
            for former in own.former {
                // SQLite ignores case.
                let is_same = |name: &str| name.eq_ignore_ascii_case(former);
                let problem = if all.iter().any(|other| other.name != own.name && is_same(other.name)) {
                    format!("the spec still has a {kind} of that name")
                } else if let Some(other) =
                    all[..position].iter().find(|other| other.former.iter().any(|name| is_same(name)))
                {
                    format!("`{}` is renamed from it too", other.name)
                } else {
                    continue;
                };
                let message = format!("the {kind} `{}` cannot be renamed from `{former}`: {problem}", own.name);
                self.report.error(
                    own.at,
                    message,
                    "migrate every database first, then remove `renamedFrom` and use the name again",
                );
                break;
            }
        }
    }
}
