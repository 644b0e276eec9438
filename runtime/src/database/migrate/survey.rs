//! Pairs the spec's tables with the database's, and works out from the record whose they are.

use sea_orm::DbErr;

use super::change::{Action, Change};
use crate::database::catalog::{self, LiveTable};
use crate::database::ddl::Dialect;
use crate::database::layout::{Table, Tables};
use crate::database::record::{Entry, Made, Record, fingerprint};
use crate::database::session::Session;
use crate::database::stored::Layout;

/// All that a migration reads from the database, apart from rows.
pub(super) struct Survey {
    pub spec: &'static Tables,
    pub dialect: Dialect,
    pub pairs: Vec<Pair>,
    /// The tables that an earlier version of the spec declared, and this one does not.
    pub removed: Vec<LiveTable>,
    record: Record,
    fingerprint: String,
}

/// A table of the spec, and its counterpart in the database.
pub(super) struct Pair {
    pub declared: &'static Table,
    /// The layout that the spec asks for, under the names that the database has now. Only indexes have their new names.
    pub wanted: Layout,
    pub live: Option<LiveTable>,
    /// `None` if the record does not know the table.
    pub made: Option<Made>,
}

impl Pair {
    /// What the live column `name` will be called.
    pub fn new_column_name(&self, name: &str) -> String {
        let position = self.wanted.columns.iter().position(|column| column.name == name);
        position.map_or(name, |position| self.declared.columns[position].name).to_owned()
    }

    pub fn new_column_names(&self, names: &[String]) -> Vec<String> {
        names.iter().map(|name| self.new_column_name(name)).collect()
    }
}

impl Survey {
    pub async fn read(spec: &'static Tables, session: &Session) -> Result<Self, DbErr> {
        let (dialect, record) = (session.dialect, Record::read(session).await?);
        let mut pairs = Vec::new();
        for declared in spec.tables {
            let live = find(declared, spec, &record, session).await?;
            let made = live.as_ref().and_then(|live| record.entry(&live.layout.name)?.made.clone());
            pairs.push(Pair { declared, wanted: Layout::of(declared, dialect)?, live, made });
        }
        use_live_names(&mut pairs, dialect);
        let mut survey =
            Self { spec, dialect, pairs, removed: Vec::new(), record, fingerprint: fingerprint(spec, dialect)? };
        let names: Vec<String> = survey.removed_entries().map(|entry| entry.table.clone()).collect();
        for name in names {
            survey.removed.extend(catalog::table(session, &name).await?.filter(|live| !live.is_view));
        }
        Ok(survey)
    }

    /// The pair whose table the database calls `name` now.
    pub fn pair(&self, name: &str) -> Option<&Pair> {
        self.pairs.iter().find(|pair| self.dialect.same_name(&pair.wanted.name, name))
    }

    pub fn live(&self, name: &str) -> Option<&LiveTable> {
        self.live_tables().find(|live| live.layout.name == name)
    }

    pub fn live_tables(&self) -> impl Iterator<Item = &LiveTable> {
        self.pairs.iter().filter_map(|pair| pair.live.as_ref()).chain(&self.removed)
    }

    /// The record's entries for the spec's tables, also for those that have been dropped.
    fn own_entries(&self) -> impl Iterator<Item = &Entry> {
        self.pairs.iter().filter_map(|pair| self.record.entry(&pair.wanted.name))
    }

    /// A table was this spec's if it was last declared along with one that the spec still has, or in the same module
    /// under the same title. Other specs in the same database match neither.
    fn removed_entries(&self) -> impl Iterator<Item = &Entry> {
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

/// The live table under the name that the spec gives it, or else under a former name.
async fn find(declared: &Table, spec: &Tables, record: &Record, session: &Session) -> Result<Option<LiveTable>, DbErr> {
    let mut live = catalog::table(session, declared.name).await?;
    if let Some(problem) = live.as_ref().and_then(|_| record.other_owner(declared.name, spec)) {
        return Err(DbErr::Migration(problem));
    }
    for former in declared.renamed_from {
        if live.is_none() && record.other_owner(former, spec).is_none() {
            live = catalog::table(session, former).await?;
        }
    }
    match live {
        Some(LiveTable { is_view: true, layout, .. }) => {
            Err(DbErr::Migration(format!("`{}` is not a plain table, so it cannot be migrated", layout.name)))
        }
        Some(live) => Ok(Some(live)),
        None => catalog::check_hiding(session, declared.name).await.map(|()| None),
    }
}

/// Replaces each name in the wanted layouts with the one that the database has for the same table or column.
fn use_live_names(pairs: &mut [Pair], dialect: Dialect) {
    for Pair { declared, wanted, live, .. } in pairs.iter_mut() {
        let Some(LiveTable { layout, .. }) = live else { continue };
        wanted.name.clone_from(&layout.name);
        for (column, declared) in wanted.columns.iter_mut().zip(declared.columns) {
            let mut names = [&declared.name].into_iter().chain(declared.renamed_from);
            if let Some(found) = names.find_map(|name| layout.column(name, dialect)) {
                column.name.clone_from(&found.name);
            }
        }
    }
    // Keys and indexes name columns, and foreign keys name other tables too.
    let renamed: Vec<(&Table, Layout)> = pairs.iter().map(|pair| (pair.declared, pair.wanted.clone())).collect();
    let translate = |names: &mut Vec<String>, (declared, layout): &(&Table, Layout)| {
        for name in names {
            if let Some(position) = declared.columns.iter().position(|column| column.name == name) {
                name.clone_from(&layout.columns[position].name);
            }
        }
    };
    for (Pair { wanted, .. }, own) in pairs.iter_mut().zip(&renamed) {
        translate(&mut wanted.primary_key, own);
        wanted.indexes.iter_mut().for_each(|index| translate(&mut index.columns, own));
        for key in &mut wanted.foreign_keys {
            translate(&mut key.columns, own);
            if let Some(target) = renamed.iter().find(|(declared, _)| declared.name == key.table) {
                translate(&mut key.key, target);
                key.table.clone_from(&target.1.name);
            }
        }
    }
}
