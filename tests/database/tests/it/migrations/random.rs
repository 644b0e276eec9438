//! Random tables, rows and chains of changes, against a model that says what the rows must be afterwards.
//!
//! `MIGRATION_CHAINS=500 MIGRATION_SEED=7` runs more, and others.

use std::collections::HashSet;

use fastrand::Rng;
use serde_json::Value;
use specbake::__private::database::{Storage, Tables, migrate, plan};
use specbake::database::sea_orm::sea_query::Query;
use specbake::database::sea_orm::{self, ConnectionTrait, QueryResult};
use tests_database::notation::spec_of;
use tests_database::{Scratch, on_both};

use super::Db;
use super::model::{Model, Table};

on_both!(chains_of_changes_lose_nothing);

impl Model {
    /// Inserts a random row, if it keeps the constraints. Some are deleted again, which leaves a gap in the numbers.
    async fn insert(&mut self, rng: &mut Rng, db: &Db) {
        let (mut next, position) = (self.clone(), rng.usize(..self.0.len()));
        let table = &mut next.0[position];
        table.last_id += 1;
        table.columns[0].cells.push(table.last_id.into());
        for column in &mut table.columns[1..] {
            let value =
                self.target(column).map_or(column.pick(rng), |target| rng.choice(target.columns[0].cells.clone()));
            column.cells.push(value.filter(|_| !column.is_nullable || rng.u8(..4) > 0).unwrap_or_default());
        }
        if !next.is_valid() {
            return;
        }
        let Table { names, columns, last_id } = &next.0[position];
        let (name, key) = (names.last().unwrap().clone(), columns[0].names.last().unwrap());
        let mut insert = Query::insert();
        insert.into_table(name.clone()).columns(columns[1..].iter().map(|column| column.names.last().unwrap().clone()));
        insert
            .values_panic(columns[1..].iter().map(|column| column.stored(column.cells.last().unwrap()).into()))
            .or_default_values();
        let mut statement = db.0.get_database_backend().build(&insert);
        statement.sql += &format!(" -- {}", rng.u64(..));
        db.0.execute_raw(statement).await.unwrap_or_else(|error| panic!("{error}\n{}", self.text()));
        if rng.u8(..4) == 0 {
            db.run(&format!("DELETE FROM \"{name}\" WHERE \"{key}\" = {last_id}")).await;
            self.0[position].last_id += 1;
        } else {
            *self = next;
        }
    }

    async fn assert_rows(&self, tables: &Tables, db: &Db, context: &str) {
        for (table, declared) in self.0.iter().zip(tables.tables) {
            let rows = db
                .query(&format!("SELECT * FROM \"{}\" ORDER BY \"{}\"", declared.name, declared.columns[0].name))
                .await;
            for (column, declared) in table.columns.iter().zip(declared.columns) {
                let found: Vec<_> = rows.iter().map(|row| read(row, declared.name, declared.storage)).collect();
                assert_eq!(
                    found,
                    column.cells.iter().map(|cell| column.stored(cell)).collect::<Vec<_>>(),
                    "{}\n{context}",
                    declared.name
                );
            }
        }
    }
}

fn read(row: &QueryResult, name: &str, storage: Storage) -> sea_orm::Value {
    fn get<T: sea_orm::TryGetable>(row: &QueryResult, name: &str) -> Option<T> {
        row.try_get_by(name).unwrap()
    }
    match storage {
        Storage::Boolean => get::<bool>(row, name).into(),
        Storage::SmallInt => get::<i16>(row, name).into(),
        Storage::Integer => get::<i32>(row, name).into(),
        Storage::BigInt => get::<i64>(row, name).into(),
        Storage::Real => get::<f32>(row, name).into(),
        Storage::Double => get::<f64>(row, name).into(),
        Storage::Text | Storage::Varchar(_) => get::<String>(row, name).into(),
        Storage::Uuid => get::<specbake::Uuid>(row, name).into(),
        Storage::Date => get::<specbake::Date>(row, name).into(),
        Storage::Timestamp => get::<specbake::DateTime>(row, name).into(),
        Storage::Bytes => get::<Vec<u8>>(row, name).into(),
        Storage::Json => get::<Value>(row, name).into(),
    }
}

async fn chains_of_changes_lose_nothing(scratch: &Scratch) {
    let setting = |name, default: u64| std::env::var(name).map_or(default, |value| value.parse().unwrap());
    let (db, mut refused, mut applied) = (Db::open(scratch).await, 0, 0);
    if db.is_sqlite() {
        db.run("PRAGMA synchronous = OFF").await;
    }
    for chain in 0..setting("MIGRATION_CHAINS", 5) {
        let seed = setting("MIGRATION_SEED", 1) << 32 | chain;
        let (rng, mut model) = (&mut Rng::with_seed(seed), Model::default());
        for version in 0..10 {
            let (mut next, mut retyped) = (model.clone(), HashSet::new());
            (next.0.len()..2).for_each(|_| next.add_table(rng));
            (0..rng.usize(1..6)).for_each(|_| next.change(rng, &mut retyped));
            next.fill();
            let tables = spec_of("tests::shop", "Shop", &format!("{chain}.{version}"), &next.text());
            let steps =
                plan(tables, &db.0).await.unwrap_or_else(|error| panic!("{error}\n{}\n{}", model.text(), next.text()));
            let context = format!("chain {chain}, from\n{}to\n{}{steps}", model.text(), next.text());
            if !next.is_valid() {
                let before = db.schema().await;
                let error = steps.apply(&db.0).await.expect_err(&context).to_string();
                assert!(error.contains(" row has ") || error.contains(" rows have "), "{error}\n{context}");
                assert_eq!(db.schema().await, before, "{context}");
                refused += 1;
                continue;
            }
            if steps.steps().iter().all(|step| step.is_automatic()) {
                migrate(tables, &db.0).await.expect(&context);
            } else if rng.bool() && migrate(tables, &db.0).await.is_ok() {
                let rest = plan(tables, &db.0).await.unwrap();
                assert_eq!(rest.loses_data(), steps.loses_data(), "`migrate` drops nothing: {context}");
                rest.apply(&db.0).await.expect(&context);
            } else {
                steps.apply(&db.0).await.expect(&context);
            }
            (model, applied) = (next, applied + 1);
            db.assert_is_like_new(tables, &context).await;
            model.assert_rows(tables, &db, &context).await;
            for _ in 0..4 {
                model.insert(rng, &db).await;
            }
        }
        // A spec with no tables clears the database for the next chain.
        db.apply("").await.unwrap();
        db.run("DELETE FROM specbake_tables").await;
    }
    assert!(refused > 0 && applied > refused, "{applied} applied, {refused} refused");
    println!("{applied} applied, {refused} refused");
}
