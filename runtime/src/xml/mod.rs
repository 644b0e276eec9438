//! XML bodies, typed by the `xml` objects of a schema.
