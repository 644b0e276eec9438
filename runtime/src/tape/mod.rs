//! A buffered JSON value.
