//! What the record says of this spec's past, and what a migration adds to it.
//!
//! Each table's entry lists the fingerprints of the specs that have declared it. Say that spec A had `posts` and `drafts`,
//! and that spec B, which has only `posts`, has migrated the database:
//!
//! ```text
//! posts   [A, B]
//! drafts  [A]
//! ```
//!
//! B can tell that `drafts` is its own to drop, since A is in the history of `posts`. A can tell that it is outdated, since
//! it is in a history and not at its end.

use sea_orm::DbErr;

use super::change::{Action, Change};
use super::survey::{Pair, Survey};
use crate::database::record::Entry;
use crate::database::stored::Layout;

impl Survey {
    /// The record's entries for the spec's tables, also for those that have been dropped.
    fn own_entries(&self) -> impl Iterator<Item = &Entry> {
        self.pairs.iter().filter_map(|pair| self.record.entry(&pair.wanted.name))
    }

    /// The entries of the tables that this spec once had, and that have not been dropped.
    ///
    /// A table was this spec's if it was last declared along with one that the spec still has, or in the same module
    /// under the same title. Other specs in the same database match neither.
    pub fn removed_entries(&self) -> impl Iterator<Item = &Entry> {
        let was_ours = |entry: &Entry| {
            entry.module == self.spec.module && entry.title == self.spec.title
                || entry.history.last().is_some_and(|last| self.own_entries().any(|own| own.history.contains(last)))
        };
        self.record
            .entries
            .iter()
            .filter(move |entry| entry.made.is_some() && self.pair(&entry.table).is_none() && was_ours(entry))
    }

    /// Whether the database has been migrated by a later version of the spec than this one.
    pub fn is_outdated(&self) -> bool {
        let numbers = |version: &str| version.split('.').map(|part| part.parse().ok()).collect::<Option<Vec<u64>>>();
        let same_title = self.own_entries().filter(|entry| entry.title == self.spec.title);
        match (numbers(self.spec.version), same_title.filter_map(|entry| numbers(&entry.version)).max()) {
            (Some(own), Some(recorded)) if own != recorded => own < recorded,
            _ => self
                .record
                .entries
                .iter()
                .any(|entry| entry.has_outgrown(&self.fingerprint) || self.predates_rename(entry)),
        }
    }

    /// Whether the spec asks for a table or column under a name that `entry` says it has been renamed from.
    fn predates_rename(&self, entry: &Entry) -> bool {
        let Some(Pair { wanted, live: Some(live), .. }) = self.pair(&entry.table) else {
            let is_missing = |name: &String| self.pair(name).is_some_and(|pair| pair.live.is_none());
            return entry.made.is_some() && entry.is_related_to(self.spec) && entry.former_names.iter().any(is_missing);
        };
        let has = |layout: &Layout, name| layout.column(name, self.dialect).is_some();
        entry.former_columns.iter().any(|names| {
            matches!(&names[..], [former, now] if has(wanted, former) && !has(&live.layout, former) && !has(wanted, now))
        })
    }

    /// The statements that bring the record up to date, if all changes are made but those in `left`.
    pub fn record_statements(&self, left: &[Change]) -> Result<Vec<String>, DbErr> {
        let mut entries = Vec::new();
        for pair in &self.pairs {
            let mut entry = Entry::new(self.spec, pair.declared, self.dialect)?;
            entry.history = self.record.history_after(&pair.wanted.name, &self.fingerprint);
            // What is not dropped yet stays specbake's, so that a later plan can drop it.
            let made = entry.made.get_or_insert_default();
            for change in left.iter().filter(|change| change.table == pair.wanted.name) {
                match &change.action {
                    Action::DropColumn(name) => made.columns.push(name.clone()),
                    Action::DropForeignKey(key) => {
                        let target = self.pair(&key.table).map_or(key.table.as_str(), |target| target.declared.name);
                        made.foreign_keys.push([pair.new_column_names(&key.columns), vec![target.to_owned()]].concat());
                    }
                    _ => {}
                }
            }
            entries.push(entry);
        }
        // The entries of other tables stay, unless the table goes. Then its history stays, for an older binary to find.
        let removed: Vec<&Entry> = self.removed_entries().collect();
        for entry in &self.record.entries {
            if self.spec.tables.iter().any(|table| self.dialect.same_name(table.name, &entry.table)) {
                continue;
            }
            let is_renamed = self.pair(&entry.table).is_some();
            let is_dropped = removed.contains(&entry)
                && !left.iter().any(|change| self.dialect.same_name(&change.table, &entry.table));
            let mut entry = entry.clone();
            if is_renamed || is_dropped {
                entry.history = self.record.history_after(&entry.table, &self.fingerprint);
                (entry.made, entry.version) = (None, self.spec.version.to_owned());
            } else if entry.has_outgrown(&self.fingerprint) {
                // The database has gone back to this spec, so it no longer counts as an earlier one.
                entry.history.retain(|earlier| *earlier != self.fingerprint);
            }
            entries.push(entry);
        }
        Ok(self.record.statements(&entries))
    }
}
