//! Stage 1: bytes to documents, `$ref`s across files, source positions.
