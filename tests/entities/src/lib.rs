//! Generated models, compiled for the tests beside them.
