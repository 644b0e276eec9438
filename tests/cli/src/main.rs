//! The `specbake` command, under another name.

use specbake_cli::main;
