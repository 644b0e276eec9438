//! What generated tables call.
