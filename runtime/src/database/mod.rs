//! Database tables, on SeaORM.
