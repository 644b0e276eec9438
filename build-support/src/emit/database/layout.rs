//! The static that describes a table to the runtime.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use crate::emit::syntax::json;
use crate::plan::database::{Absent, Column, ColumnType, Database, Entity, Form, Index, OnDelete};

pub(super) fn emit(database: &Database, entity: &Entity) -> TokenStream {
    let Entity { name, renamed_from, is_numbered, left_out, .. } = entity;
    let (columns, primary_key) = (entity.columns.iter().map(column), names(entity, &entity.primary_key));
    let indexes = entity.indexes.iter().map(|Index { columns, is_unique }| {
        let columns = names(entity, columns);
        quote!(Index { columns: #columns, is_unique: #is_unique })
    });
    let foreign_keys = entity.foreign_keys.iter().map(|key| {
        let target = &database.entities[key.target];
        let (columns, table, on_delete) = (names(entity, &key.columns), &target.name, on_delete(key.on_delete));
        let key = names(target, &target.primary_key);
        quote!(ForeignKey { columns: #columns, table: #table, key: #key, on_delete: #on_delete })
    });
    let tag = option(entity.tag.as_ref().map(|(property, tag)| {
        let tag = json(tag);
        quote!((#property, #tag))
    }));
    let extra = option(entity.extra.map(Literal::usize_unsuffixed));
    quote! {
        pub(super) static TABLE: __rt::Table = {
            use __rt::{Absent, Column, ForeignKey, Form, Index, Json, Storage};
            __rt::Table {
                name: #name,
                renamed_from: &[#(#renamed_from),*],
                columns: &[#(#columns),*],
                primary_key: #primary_key,
                is_numbered: #is_numbered,
                indexes: &[#(#indexes),*],
                foreign_keys: &[#(#foreign_keys),*],
                left_out: &[#(#left_out),*],
                tag: #tag,
                extra: #extra,
            }
        };
    }
}

fn column(column: &Column) -> TokenStream {
    let (name, property) = (&column.name, option(column.is_property.then_some(&column.key)));
    let (storage, form, absent) = (storage(column.ty), form(column.form), absent(column.absent));
    let (choices, renamed_from) = (column.choices.iter().map(json), &column.renamed_from);
    // Only the fields that differ from those of `Column::new` are written.
    let changes = [
        column.is_nullable.then(|| quote!(is_nullable: true,)),
        (column.absent != Absent::Never).then(|| quote!(absent: Absent::#absent,)),
        column.is_write_only.then(|| quote!(is_write_only: true,)),
        column.default.as_ref().map(json).map(|default| quote!(default: Some(#default),)),
        (!column.choices.is_empty()).then(|| quote!(choices: &[#(#choices),*],)),
        (!renamed_from.is_empty()).then(|| quote!(renamed_from: &[#(#renamed_from),*],)),
        column.backfill.as_ref().map(json).map(|backfill| quote!(backfill: Some(#backfill),)),
    ];
    let plain = quote!(Column::new(#name, #property, Storage::#storage, Form::#form));
    if changes.iter().all(Option::is_none) { plain } else { quote!(Column { #(#changes)* ..#plain }) }
}

fn storage(ty: ColumnType) -> TokenStream {
    match ty {
        ColumnType::Boolean => quote!(Boolean),
        ColumnType::SmallInt => quote!(SmallInt),
        ColumnType::Integer => quote!(Integer),
        ColumnType::BigInt => quote!(BigInt),
        ColumnType::Real => quote!(Real),
        ColumnType::Double => quote!(Double),
        ColumnType::Text => quote!(Text),
        ColumnType::Varchar(length) => {
            let length = Literal::u32_unsuffixed(length);
            quote!(Varchar(#length))
        }
        ColumnType::Uuid => quote!(Uuid),
        ColumnType::Date => quote!(Date),
        ColumnType::Timestamp => quote!(Timestamp),
        ColumnType::Bytes => quote!(Bytes),
        ColumnType::Json => quote!(Json),
    }
}

fn form(form: Form) -> TokenStream {
    match form {
        Form::Text => quote!(Text),
        Form::Base64 => quote!(Base64),
        Form::File => quote!(File),
        Form::Other => quote!(Other),
    }
}

fn absent(absent: Absent) -> TokenStream {
    match absent {
        Absent::Never => quote!(Never),
        Absent::IfNull => quote!(IfNull),
        Absent::MaybeIfNull => quote!(MaybeIfNull),
        Absent::MaybeIfDefault => quote!(MaybeIfDefault),
    }
}

/// The action in SQL. Unlike RESTRICT, NO ACTION lets one statement delete rows that refer to each other.
fn on_delete(action: OnDelete) -> &'static str {
    match action {
        OnDelete::Restrict => "NO ACTION",
        OnDelete::Cascade => "CASCADE",
        OnDelete::SetNull => "SET NULL",
    }
}

/// The SQL names of the columns at `positions`, as a slice.
fn names(entity: &Entity, positions: &[usize]) -> TokenStream {
    let names = positions.iter().map(|position| &entity.columns[*position].name);
    quote!(&[#(#names),*])
}

pub(super) fn option(value: Option<impl quote::ToTokens>) -> TokenStream {
    value.map_or_else(|| quote!(None), |value| quote!(Some(#value)))
}
