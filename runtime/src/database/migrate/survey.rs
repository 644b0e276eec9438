//! Pairs the spec's tables with the database's, following `renamedFrom`.

use sea_orm::DbErr;

use crate::database::catalog::{self, LiveTable};
use crate::database::ddl::Dialect;
use crate::database::layout::{Table, Tables};
use crate::database::record::{Made, Record, fingerprint};
use crate::database::session::Session;
use crate::database::stored::Layout;

/// All that a migration reads from the database, apart from rows.
pub(super) struct Survey {
    pub spec: &'static Tables,
    pub dialect: Dialect,
    pub pairs: Vec<Pair>,
    /// The tables that an earlier version of the spec declared, and this one does not.
    pub removed: Vec<LiveTable>,
    pub record: Record,
    /// That of `spec`.
    pub fingerprint: String,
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
