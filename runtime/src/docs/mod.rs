//! The embedded Swagger UI.
