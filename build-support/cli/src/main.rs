//! The `specbake` command.

fn main() -> std::process::ExitCode {
    specbake_cli::main()
}
