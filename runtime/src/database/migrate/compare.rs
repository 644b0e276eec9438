//! Lists the changes that turn the live tables into those of the spec. `columns` does this for each column.
//!
//! What the database has and the spec lacks is dropped only if specbake made it. The record says so for tables, columns,
//! checks and foreign keys. An index is specbake's if its name has the hash of its own table and columns.

use super::change::{Action, Change, Effect, Need};
use super::guards;
use super::survey::{Pair, Survey};
use crate::database::catalog::LiveTable;
use crate::database::ddl::Dialect;
use crate::database::record::Made;
use crate::database::stored::{ForeignKey, Index};

/// The comparison of one table.
pub(super) struct Comparison<'a> {
    pub dialect: Dialect,
    pub pair: &'a Pair,
    pub live: &'a LiveTable,
    pub changes: &'a mut Vec<Change>,
}

/// Every change, in the order in which to make them.
pub(super) fn changes(survey: &Survey) -> Vec<Change> {
    let (dialect, mut changes, no_table) = (survey.dialect, Vec::new(), LiveTable::default());
    for pair in &survey.pairs {
        let mut table =
            Comparison { dialect, pair, live: pair.live.as_ref().unwrap_or(&no_table), changes: &mut changes };
        if pair.live.is_some() {
            table.name();
            table.columns();
            table.primary_key();
        } else {
            table.push(Action::CreateTable(pair.wanted.clone()), Effect::Extends, Need::Required);
        }
        table.indexes();
    }
    // A foreign key depends on the changes to the table that it refers to. SQLite has those of a new table in its definition.
    for pair in survey.pairs.iter().filter(|pair| pair.live.is_some() || dialect == Dialect::Postgres) {
        Comparison { dialect, pair, live: pair.live.as_ref().unwrap_or(&no_table), changes: &mut changes }
            .foreign_keys();
    }
    for live in &survey.removed {
        let table = live.layout.name.clone();
        changes.push(Change {
            table,
            action: Action::DropTable,
            effect: Effect::LosesData,
            need: Need::Optional,
            obstacle: None,
        });
    }
    for position in 0..changes.len() {
        changes[position].obstacle = guards::obstacle(&changes[position], &changes, survey);
    }
    changes.sort_by_key(|change| change.action.rank());
    changes
}

impl Comparison<'_> {
    pub fn push(&mut self, action: Action, effect: Effect, need: Need) {
        self.changes.push(Change { table: self.pair.wanted.name.clone(), action, effect, need, obstacle: None });
    }

    fn name(&mut self) {
        let name = self.pair.declared.name;
        if !self.dialect.same_name(&self.live.layout.name, name) {
            self.push(Action::RenameTable(name.to_owned()), Effect::Extends, Need::Required);
        }
    }

    fn primary_key(&mut self) {
        let (live, wanted) = (&self.live.layout, &self.pair.wanted);
        if live.primary_key == wanted.primary_key {
            return;
        }
        if !live.primary_key.is_empty() {
            self.push(Action::DropKey, Effect::Restricts, Need::Required);
        }
        // A new column that is numbered brings its `PRIMARY KEY` along.
        if !wanted.columns.iter().any(|column| column.is_numbered && live.column(&column.name, self.dialect).is_none())
        {
            self.push(Action::AddKey(wanted.primary_key.clone()), Effect::Restricts, Need::Required);
        }
    }

    fn indexes(&mut self) {
        let (live, pair) = (self.live, self.pair);
        let mut missing: Vec<&Index> = pair.wanted.indexes.iter().collect();
        for index in &live.layout.indexes {
            let has_wanted_name = pair.wanted.indexes.iter().any(|wanted| wanted.name == index.name);
            if !has_wanted_name && *index != Index::new(&live.layout.name, index.columns.clone(), index.is_unique) {
                continue;
            }
            let renamed = Index::new(pair.declared.name, pair.new_column_names(&index.columns), index.is_unique);
            let renamed = Index { columns: index.columns.clone(), ..renamed };
            let is_duplicate =
                renamed.name != index.name && live.layout.indexes.iter().any(|other| other.name == renamed.name);
            let is_wanted = missing.contains(&&renamed);
            if live.incomplete_indexes.contains(&index.name) || is_duplicate || has_wanted_name && !is_wanted {
                // It does not do what its name says, so it makes way for one that does.
                self.push(Action::DropIndex(index.name.clone()), Effect::Extends, Need::Optional);
                continue;
            }
            missing.retain(|wanted| **wanted != renamed);
            if !is_wanted {
                // New rows would all get the default of a removed column, and so break its uniqueness.
                let is_removed_with_default = |name: &String| {
                    pair.wanted.column(name, self.dialect).is_none()
                        && live.layout.column(name, self.dialect).is_some_and(|column| column.default.is_some())
                };
                let blocks_inserts = index.is_unique && index.columns.iter().any(is_removed_with_default);
                let need = if blocks_inserts { Need::Required } else { Need::Optional };
                self.push(Action::DropIndex(index.name.clone()), Effect::Restricts, need);
            }
            // Also one that is to be dropped later, or it would no longer be known as specbake's.
            if renamed.name != index.name {
                self.push(
                    Action::RenameIndex { from: index.name.clone(), to: renamed },
                    Effect::Extends,
                    Need::Optional,
                );
            }
        }
        for index in missing {
            self.push(Action::AddIndex(index.clone()), Effect::Extends, Need::Optional);
        }
    }

    fn foreign_keys(&mut self) {
        let (dialect, pair) = (self.dialect, self.pair);
        let same_ends = |one: &ForeignKey, other: &ForeignKey| {
            dialect.same_names(&Made::foreign_key(one), &Made::foreign_key(other))
                && dialect.same_names(&one.key, &other.key)
        };
        let mut missing: Vec<&ForeignKey> = pair.wanted.foreign_keys.iter().collect();
        let mut others = Vec::new();
        for key in &self.live.layout.foreign_keys {
            let same = missing.iter().position(|wanted| same_ends(key, wanted) && key.on_delete == wanted.on_delete);
            match same.filter(|_| !self.is_converted(key)) {
                Some(position) => drop(missing.remove(position)),
                None => others.push(key),
            }
        }
        for key in others {
            let is_replaced = missing.iter().any(|wanted| dialect.same_names(&wanted.columns, &key.columns));
            let is_ours = match &pair.made {
                Some(made) => made.foreign_keys.iter().any(|made| dialect.same_names(made, &Made::foreign_key(key))),
                None => is_replaced || key.columns.iter().any(|column| self.drops_column(column)),
            };
            if missing.iter().any(|wanted| same_ends(key, wanted)) {
                // It is put back at once, with another `ON DELETE` or over converted columns.
                self.push(Action::DropForeignKey(key.clone()), Effect::Extends, Need::Optional);
            } else if is_ours {
                // If the columns now refer to something else, the old reference would refuse their values.
                let need = if is_replaced { Need::Required } else { Need::Optional };
                self.push(Action::DropForeignKey(key.clone()), Effect::Restricts, need);
            }
        }
        for key in missing {
            self.push(Action::AddForeignKey(key.clone()), Effect::Extends, Need::Optional);
        }
    }

    /// Whether either end of `key` gets another kind of type. PostgreSQL cannot keep the key while the ends differ.
    fn is_converted(&self, key: &ForeignKey) -> bool {
        self.dialect == Dialect::Postgres
            && self.changes.iter().any(|change| match &change.action {
                Action::Retype { column, conversion, .. } if conversion.changes_kind() => {
                    change.table == self.pair.wanted.name && key.columns.contains(column)
                        || change.table == key.table && key.key.contains(column)
                }
                _ => false,
            })
    }

    fn drops_column(&self, name: &str) -> bool {
        let drops = |change: &Change| matches!(&change.action, Action::DropColumn(column) if column == name);
        self.changes.iter().any(|change| change.table == self.pair.wanted.name && drops(change))
    }
}
