//! The `specbake` command.

fn main() {}
