//! What SeaORM asks of an entity: the row, its relations and its behaviour.

use proc_macro2::TokenStream;
use quote::quote;

use crate::emit::syntax::{doc, ident};
use crate::plan::database::{Column, ColumnType, Database, Entity, OnDelete, Related, Relation, RelationKind};

pub(super) fn emit(database: &Database, entity: &Entity) -> TokenStream {
    let (name, docs) = (&entity.name, doc(&entity.docs));
    let fields = (0..entity.columns.len()).map(|position| field(entity, position));
    let variants: Vec<_> = entity.relations.iter().map(|relation| ident(&relation.variant)).collect();
    let definitions = entity.relations.iter().map(|relation| definition(database, entity, relation));
    let related = entity.relations.iter().filter_map(|relation| related(database, relation));
    let links = entity.relations.iter().filter_map(link);
    quote! {
        #docs
        #[derive(Debug, Clone, PartialEq, DeriveEntityModel)]
        #[sea_orm(table_name = #name)]
        pub struct Model { #(#fields)* }

        impl ActiveModelBehavior for ActiveModel {}

        /// The foreign keys from and to this table.
        #[derive(Debug, Clone, Copy, EnumIter)]
        pub enum Relation { #(#variants),* }

        impl RelationTrait for Relation {
            fn def(&self) -> RelationDef {
                match *self { #(Self::#variants => #definitions,)* }
            }
        }

        #(#related)*
        #(#links)*
    }
}

fn related(database: &Database, relation: &Relation) -> Option<TokenStream> {
    let (other, variant) = (ident(&database.entities[relation.other].module), ident(&relation.variant));
    let find = match relation.related? {
        Related::OtherTable => None,
        Related::SameTable => {
            Some(quote!(fn find_related() -> Select<Entity> { __rt::find_parent(Relation::#variant.def()) }))
        }
    };
    Some(quote! {
        impl Related<super::#other::Entity> for Entity {
            fn to() -> RelationDef { Relation::#variant.def() }
            #find
        }
    })
}

fn link(relation: &Relation) -> Option<TokenStream> {
    let (name, variant) = (ident(relation.link.as_ref()?), ident(&relation.variant));
    let docs = doc(&format!("`Relation::{variant}`, for `find_linked` and `find_also_linked`."));
    Some(quote! {
        #docs
        #[derive(Debug, Clone, Copy)]
        pub struct #name;

        impl Linked for #name {
            type FromEntity = Entity;
            type ToEntity = Entity;

            fn link(&self) -> Vec<RelationDef> { ::std::vec![Relation::#variant.def()] }
        }
    })
}

/// A field of `Model`, with the attributes that describe its column to SeaORM.
fn field(entity: &Entity, position: usize) -> TokenStream {
    let column = &entity.columns[position];
    let (field, name, variant, docs) = (ident(&column.field), &column.name, &column.variant, doc(&column.docs));
    let mut settings = vec![quote!(column_name = #name), quote!(enum_name = #variant)];
    let (ty, (_, declared)) = (field_type(column), types(column.ty));
    settings.extend(declared.map(|declared| quote!(column_type = #declared)));
    if entity.primary_key.contains(&position) {
        let is_numbered = entity.is_numbered;
        settings.push(quote!(primary_key, auto_increment = #is_numbered));
    }
    if let Some(index) = entity.indexes.iter().find(|index| index.columns == [position]) {
        settings.push(if index.is_unique { quote!(unique) } else { quote!(indexed) });
    }
    if column.default.is_some() {
        let default = format!("__rt::default_of(&TABLE, {position})");
        settings.push(quote!(default_expr = #default));
    }
    quote!(#docs #[sea_orm(#(#settings),*)] pub #field: #ty,)
}

/// The type of a column's field in `Model`, where SeaORM's prelude is in scope.
pub(in crate::emit) fn field_type(column: &Column) -> TokenStream {
    let (ty, _) = types(column.ty);
    if column.is_nullable { quote!(Option<#ty>) } else { ty }
}

/// The type of the field, and SeaORM's type for the column where it would infer another.
fn types(ty: ColumnType) -> (TokenStream, Option<String>) {
    match ty {
        ColumnType::Boolean => (quote!(bool), None),
        ColumnType::SmallInt => (quote!(i16), None),
        ColumnType::Integer => (quote!(i32), None),
        ColumnType::BigInt => (quote!(i64), None),
        ColumnType::Real => (quote!(f32), None),
        ColumnType::Double => (quote!(f64), None),
        ColumnType::Text => (quote!(String), Some("Text".to_owned())),
        ColumnType::Varchar(length) => (quote!(String), Some(format!("String(StringLen::N({length}))"))),
        ColumnType::Uuid => (quote!(Uuid), None),
        ColumnType::Date => (quote!(Date), None),
        ColumnType::Timestamp => (quote!(DateTimeWithTimeZone), None),
        ColumnType::Bytes => (quote!(Vec<u8>), Some("Blob".to_owned())),
        ColumnType::Json => (quote!(Json), Some("JsonBinary".to_owned())),
    }
}

/// The `RelationDef` of a relation.
fn definition(database: &Database, entity: &Entity, relation: &Relation) -> TokenStream {
    let other = &database.entities[relation.other];
    let module = ident(&other.module);
    match &relation.kind {
        RelationKind::Has { variant, is_unique } => {
            let variant = ident(variant);
            quote!(__rt::reverse(super::#module::Relation::#variant.def(), #is_unique))
        }
        RelationKind::BelongsTo(index) => {
            let key = &entity.foreign_keys[*index];
            let (from, to) = (
                columns(&quote!(), entity, &key.columns),
                columns(&quote!(super::#module::), other, &other.primary_key),
            );
            let action = match key.on_delete {
                OnDelete::Restrict => quote!(NoAction),
                OnDelete::Cascade => quote!(Cascade),
                OnDelete::SetNull => quote!(SetNull),
            };
            quote!(Entity::belongs_to(super::#module::Entity).from(#from).to(#to).on_delete(ForeignKeyAction::#action).into())
        }
    }
}

/// One `Column`, or a tuple of them.
fn columns(path: &TokenStream, entity: &Entity, positions: &[usize]) -> TokenStream {
    let variants = positions.iter().map(|position| ident(&entity.columns[*position].variant));
    let list = quote!(#(#path Column::#variants),*);
    if positions.len() == 1 { list } else { quote!((#list)) }
}
