//! ECMA-262 patterns, checked and translated.
