//! Tables from a line of text each, so that a test can try many versions of a spec without compiling them.
//!
//! ```text
//! authors: id bigint numbered; name text unique
//! posts was=articles unique=author,title: id bigint numbered; author bigint to=authors cascade; title varchar(80)
//! ```
//!
//! | After a column's type | Meaning |
//! |---|---|
//! | `numbered`, `key` | It is the numbered primary key; it is part of one that is not numbered |
//! | `null`, `unique`, `index` | As in SQL |
//! | `default=`, `backfill=`, `in=` | JSON with no spaces |
//! | `was=a,b` | `renamedFrom` |
//! | `to=table`, with `cascade` or `setNull` | A reference |

use serde_json::Value;
use specbake::__private::database::{Column, ForeignKey, Form, Index, Json, Storage, Table, Tables};

/// The tables of `text`, as generated code would describe them. The memory is never freed.
pub fn spec(text: &str) -> &'static Tables {
    spec_of("tests::shop", "Shop", "1", text)
}

pub fn spec_of(module: &'static str, title: &'static str, version: &str, text: &str) -> &'static Tables {
    let text: &'static str = text.to_owned().leak();
    let lines: Vec<Line> = text.lines().filter(|line| !line.trim().is_empty()).map(Line::new).collect();
    let tables = lines.iter().map(|line| &*Box::leak(Box::new(line.table(&lines))));
    Box::leak(Box::new(Tables { module, title, version: version.to_owned().leak(), tables: slice(tables) }))
}

struct Words(Vec<&'static str>);

struct Line {
    head: Words,
    columns: Vec<Words>,
}

impl Words {
    fn has(&self, word: &str) -> bool {
        self.0[1..].contains(&word)
    }

    fn value(&self, key: &str) -> Option<&'static str> {
        self.0.iter().find_map(|word| word.strip_prefix(key)?.strip_prefix('='))
    }

    fn list(&self, key: &str) -> &'static [&'static str] {
        slice(self.value(key).into_iter().flat_map(|list| list.split(',')))
    }

    fn json(&self, key: &str) -> Option<Json> {
        self.value(key).map(|text| json(&serde_json::from_str(text).unwrap()))
    }

    fn column(&self) -> Column {
        let (storage, form) = match self.0[1] {
            "boolean" => (Storage::Boolean, Form::Other),
            "smallint" => (Storage::SmallInt, Form::Other),
            "integer" => (Storage::Integer, Form::Other),
            "bigint" => (Storage::BigInt, Form::Other),
            "real" => (Storage::Real, Form::Other),
            "double" => (Storage::Double, Form::Other),
            "text" => (Storage::Text, Form::Text),
            "uuid" => (Storage::Uuid, Form::Text),
            "date" => (Storage::Date, Form::Text),
            "timestamp" => (Storage::Timestamp, Form::Text),
            "bytes" => (Storage::Bytes, Form::Base64),
            "json" => (Storage::Json, Form::Other),
            varchar => (Storage::Varchar(varchar["varchar(".len()..varchar.len() - 1].parse().unwrap()), Form::Text),
        };
        Column {
            is_nullable: self.has("null"),
            default: self.json("default"),
            backfill: self.json("backfill"),
            choices: if let Some(Json::Array(choices)) = self.json("in") { choices } else { &[] },
            renamed_from: self.list("was"),
            ..Column::new(self.0[0], None, storage, form)
        }
    }
}

impl Line {
    fn new(line: &'static str) -> Self {
        let words = |text: &'static str| Words(text.split_whitespace().collect());
        let (head, columns) = line.split_once(": ").unwrap();
        Self { head: words(head), columns: columns.split("; ").map(words).collect() }
    }

    fn key(&self) -> &'static [&'static str] {
        slice(
            self.columns.iter().filter(|column| column.has("numbered") || column.has("key")).map(|column| column.0[0]),
        )
    }

    fn table(&self, all: &[Self]) -> Table {
        let indexes = [("unique", true), ("index", false)].into_iter().flat_map(|(word, is_unique)| {
            let single = self.columns.iter().filter(move |column| column.has(word)).map(|column| slice([column.0[0]]));
            single
                .chain(self.head.value(word).map(|_| self.head.list(word)))
                .map(move |columns| Index { columns, is_unique })
        });
        let foreign_keys = self.columns.iter().filter_map(|column| {
            let table = column.value("to")?;
            let key = all.iter().find(|line| line.head.0[0] == table).unwrap().key();
            let actions = [("cascade", "CASCADE"), ("setNull", "SET NULL")];
            let on_delete = actions.iter().find(|(word, _)| column.has(word)).map_or("NO ACTION", |(_, sql)| sql);
            Some(ForeignKey { columns: slice([column.0[0]]), table, key, on_delete })
        });
        Table {
            name: self.head.0[0],
            renamed_from: self.head.list("was"),
            columns: slice(self.columns.iter().map(Words::column)),
            primary_key: self.key(),
            is_numbered: self.columns.iter().any(|column| column.has("numbered")),
            indexes: slice(indexes),
            foreign_keys: slice(foreign_keys),
            left_out: &[],
            tag: None,
            extra: None,
        }
    }
}

fn slice<T>(items: impl IntoIterator<Item = T>) -> &'static [T] {
    Vec::from_iter(items).leak()
}

fn json(value: &Value) -> Json {
    match value {
        Value::Null => Json::Null,
        Value::Bool(flag) => Json::Bool(*flag),
        Value::Number(number) => number.as_i128().map_or_else(|| Json::Float(number.as_f64().unwrap()), Json::Int),
        Value::String(text) => Json::Text(text.clone().leak()),
        Value::Array(items) => Json::Array(slice(items.iter().map(json))),
        Value::Object(members) => {
            Json::Object(slice(members.iter().map(|(key, value)| (&*key.clone().leak(), json(value)))))
        }
    }
}
