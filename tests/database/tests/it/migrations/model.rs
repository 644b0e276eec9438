//! Random tables and changes to them, and what each change should do to the rows.

use std::collections::HashSet;

use fastrand::Rng;
use serde_json::{Value, json};
use specbake::__private::database::default_of;
use specbake::database::sea_orm;
use tests_database::notation::spec;

const TYPES: [&str; 14] = [
    "boolean",
    "smallint",
    "integer",
    "bigint",
    "real",
    "double",
    "text",
    "varchar(2)",
    "varchar(9)",
    "uuid",
    "date",
    "timestamp",
    "bytes",
    "json",
];

/// Few values, so that rows share them.
fn values(ty: &str) -> Vec<Value> {
    let values = match ty {
        "boolean" => json!([true, false]),
        "smallint" => json!([0, -1, 7, 32767]),
        "integer" => json!([0, -1, 7, i32::MIN]),
        "bigint" => json!([0, -1, 7, 40000, i64::MIN]),
        "real" => json!([0.5, -2.0, f64::from(0.1_f32)]),
        "double" => json!([0.1, -2.0, 1e300, 5e-324]),
        "varchar(2)" => json!(["", "a", "é😀", "'\\", "07"]),
        "varchar(9)" => json!(["", "a", "1.0", "it's", "--\n\"?$1"]),
        "text" => json!(["", "a", "1e3", "NULL", "a::text,(longer"]),
        "uuid" => json!(["00000000-0000-0000-0000-000000000000", "123e4567-e89b-12d3-a456-426614174000"]),
        "date" => json!(["2024-02-29", "9999-12-31"]),
        "timestamp" => json!(["2024-01-02T03:04:00Z", "1969-12-31T23:59:59.120Z"]),
        "bytes" => json!(["", "AFwn/w=="]),
        _ => json!([[], {"b": 1.5, "aa": [null, "'"]}, "text", 7]),
    };
    values.as_array().unwrap().clone()
}

#[derive(Clone, Default)]
pub struct Column {
    /// The current name is last.
    pub names: Vec<String>,
    ty: &'static str,
    pub is_nullable: bool,
    default: Option<Value>,
    backfill: Option<Value>,
    choices: Vec<Value>,
    index: &'static str,
    /// The first name of the table that it refers to.
    target: Option<String>,
    on_delete: &'static str,
    /// Its value in each row, before any `default` or `backfill` is filled in.
    pub cells: Vec<Value>,
    is_new: bool,
}

/// The first column is the numbered key.
#[derive(Clone)]
pub struct Table {
    pub names: Vec<String>,
    pub columns: Vec<Column>,
    pub last_id: i64,
}

#[derive(Clone, Default)]
pub struct Model(pub Vec<Table>);

fn named(names: &[String], rest: &str) -> String {
    let (name, former) = names.split_last().unwrap();
    format!("{name}{rest}{}", if former.is_empty() { String::new() } else { format!(" was={}", former.join(",")) })
}

fn new_name(rng: &mut Rng) -> String {
    format!("{}{}", rng.choice(["n", "Order", "é'"]).unwrap(), rng.u32(..))
}

impl Column {
    fn new(rng: &mut Rng, rows: usize) -> Self {
        let ty = rng.choice(TYPES).unwrap();
        let mut column = Self {
            names: vec![new_name(rng)],
            ty,
            is_nullable: rng.bool(),
            cells: vec![Value::Null; rows],
            is_new: true,
            ..Self::default()
        };
        if matches!(ty, "text" | "bigint") && rng.bool() {
            column.choices = values(ty)[..3].to_vec();
        }
        column.default = column.pick(rng).filter(|_| rng.bool());
        column.backfill = column.pick(rng).filter(|_| rng.bool());
        column.index = rng.choice(["", "", "", "index", "unique"]).unwrap();
        column
    }

    pub fn pick(&self, rng: &mut Rng) -> Option<Value> {
        rng.choice(if self.choices.is_empty() { values(self.ty) } else { self.choices.clone() })
    }

    fn holds(&self, value: &Value) -> bool {
        let length = || value.as_str().unwrap().chars().count();
        match self.ty {
            _ if value.is_null() => self.is_nullable,
            _ if !self.choices.is_empty() => self.choices.contains(value),
            "smallint" => i16::try_from(value.as_i64().unwrap()).is_ok(),
            "integer" => i32::try_from(value.as_i64().unwrap()).is_ok(),
            "varchar(2)" => length() <= 2,
            "varchar(9)" => length() <= 9,
            _ => true,
        }
    }

    fn retype(&mut self, rng: &mut Rng) {
        let (integers, texts) = (["smallint", "integer", "bigint"], ["varchar(2)", "varchar(9)", "text"]);
        self.ty = match self.ty {
            "real" => "double",
            ty if texts.contains(&ty) => rng.choice(texts).unwrap(),
            ty if integers.contains(&ty) && rng.u8(..3) > 0 => rng.choice(integers).unwrap(),
            "smallint" | "integer" | "bigint" | "boolean" | "uuid" | "date" => {
                let cells = self.cells.iter_mut().filter(|cell| !cell.is_null() && !cell.is_string());
                cells.for_each(|cell| *cell = cell.to_string().into());
                "text"
            }
            ty => ty,
        };
        self.choices.clear();
        self.default = self.pick(rng).filter(|_| rng.bool());
        self.backfill = None;
    }

    /// The value as the database's driver has it.
    pub fn stored(&self, value: &Value) -> sea_orm::Value {
        default_of(spec(&format!("t: c {} null default={value}", self.ty)).tables[0], 0)
    }
}

impl Model {
    pub fn text(&self) -> String {
        let column = |(position, column): (usize, &Column)| {
            let flag = if position == 0 {
                "numbered"
            } else if column.is_nullable {
                "null"
            } else {
                ""
            };
            let mut text = named(&column.names, &format!(" {} {flag} {}", column.ty, column.index));
            let choices = (!column.choices.is_empty()).then(|| json!(column.choices));
            for (key, value) in [("default", &column.default), ("backfill", &column.backfill), ("in", &choices)] {
                text.extend(value.as_ref().map(|value| format!(" {key}={value}")));
            }
            text.extend(
                self.target(column).map(|target| format!(" to={} {}", target.names.last().unwrap(), column.on_delete)),
            );
            text
        };
        let table = |table: &Table| {
            format!(
                "{}: {}\n",
                named(&table.names, ""),
                table.columns.iter().enumerate().map(column).collect::<Vec<_>>().join("; ")
            )
        };
        self.0.iter().map(table).collect()
    }

    pub fn target(&self, column: &Column) -> Option<&Table> {
        self.0.iter().find(|table| column.target.as_ref() == Some(&table.names[0]))
    }

    /// Whether the rows keep every constraint.
    pub fn is_valid(&self) -> bool {
        self.0.iter().flat_map(|table| &table.columns).all(|column| {
            let (present, mut seen) = (|| column.cells.iter().filter(|cell| !cell.is_null()), HashSet::new());
            column.cells.iter().all(|cell| column.holds(cell))
                && (column.index != "unique" || present().all(|cell| seen.insert(cell.to_string())))
                && self.target(column).is_none_or(|target| present().all(|cell| target.columns[0].cells.contains(cell)))
        })
    }

    pub fn add_table(&mut self, rng: &mut Rng) {
        let key = Column { names: vec![new_name(rng)], ty: "bigint", ..Column::default() };
        let columns = [key].into_iter().chain((0..rng.usize(1..5)).map(|_| Column::new(rng, 0))).collect();
        self.0.push(Table { names: vec![new_name(rng)], columns, last_id: 0 });
    }

    /// Makes one change. `retyped` has the columns whose type has changed since the last migration.
    pub fn change(&mut self, rng: &mut Rng, retyped: &mut HashSet<String>) {
        let (count, position) = (self.0.len(), rng.usize(..self.0.len()));
        let target = self.0[rng.usize(..count)].names[0].clone();
        let table = &mut self.0[position];
        let (rows, at) = (table.columns[0].cells.len(), rng.usize(..table.columns.len()));
        let column = &mut table.columns[at];
        match rng.u8(..15) {
            0 => table.names.push(new_name(rng)),
            1 => column.names.push(new_name(rng)),
            2 | 3 => table.columns.push(Column::new(rng, rows)),
            4 => {
                let column = Column {
                    names: vec![new_name(rng)],
                    ty: "bigint",
                    is_nullable: true,
                    cells: vec![Value::Null; rows],
                    ..Column::default()
                };
                table.columns.push(Column { target: Some(target), on_delete: "cascade", is_new: true, ..column });
            }
            5 if count > 1 && rng.bool() => drop(self.0.remove(position)),
            5 if count < 4 => self.add_table(rng),
            _ if at == 0 => {}
            6 => drop(table.columns.remove(at)),
            7 => column.is_nullable ^= true,
            8 => column.default = column.pick(rng).filter(|_| rng.bool()),
            9 => column.index = rng.choice(["", "index", "unique"]).unwrap(),
            10 | 11 if matches!(column.ty, "text" | "bigint") && column.target.is_none() => {
                column.choices = values(column.ty).into_iter().filter(|_| rng.u8(..4) > 0).collect();
                (column.default, column.backfill) = (column.pick(rng).filter(|_| rng.bool()), None);
            }
            12 if column.ty == "bigint" => {
                column.target = rng.choice([None, column.target.clone(), Some(target)]).unwrap();
                column.on_delete = rng.choice(["", "cascade"]).unwrap();
            }
            _ if column.target.is_none() && retyped.insert(column.names[0].clone()) => column.retype(rng),
            _ => {}
        }
    }

    /// Gives existing rows the values that the migration should.
    pub fn fill(&mut self) {
        for column in self.0.iter_mut().flat_map(|table| &mut table.columns) {
            let is_filled = std::mem::take(&mut column.is_new) || !column.is_nullable;
            if let Some(fill) = column.backfill.as_ref().or(column.default.as_ref()).filter(|_| is_filled) {
                column.cells.iter_mut().filter(|cell| cell.is_null()).for_each(|cell| *cell = fill.clone());
            }
        }
    }
}
