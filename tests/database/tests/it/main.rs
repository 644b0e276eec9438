mod columns;
mod crud;
mod faults;
mod filters;
mod layout;
mod migrations;
mod postgres;
mod private;
mod refusals;
mod relations;

/// The `ActiveModel` of the model `T` that `json` makes.
fn active<T: specbake::Model, A: TryFrom<T, Error = specbake::Invalid>>(json: serde_json::Value) -> A {
    specbake::instantiate::<T>(json).unwrap().try_into().unwrap()
}

/// The JSON of the model `T` that `row` makes.
fn sent<T: serde::Serialize>(row: impl TryInto<T, Error = specbake::database::BadRow>) -> serde_json::Value {
    // Through text, as it is sent: `to_value` would widen an `f32`.
    serde_json::from_str(&serde_json::to_string(&row.try_into().unwrap()).unwrap()).unwrap()
}
