//! The `specbake` command. It is a library only so that it can be tested, and nothing here is stable.

mod bundle;
mod check;
mod diff;
mod failure;
mod generate;
mod import;
mod new;
mod options;
mod preview;
mod reference;
mod terminal;

use std::process::ExitCode;

use clap::Parser;

/// Spec-first HTTP services in Rust, from Swagger 2.0 and OpenAPI 3.x.
#[derive(Parser)]
#[command(name = "specbake", bin_name = "specbake", version, after_help = EXIT_CODES)]
enum Command {
    /// Show every fault in a spec, and its figures
    Check(check::Check),
    /// Print a spec as one self-contained document
    Bundle(bundle::Bundle),
    /// Show what a change to a spec breaks for its clients
    Diff(diff::Diff),
    /// Write the Rust code, for those who commit it
    Generate(generate::Generate),
    /// Print schemas for the structs and enums of a Rust file
    Import(import::Import),
    /// Make a service from a spec, with every handler answering 501
    New(new::New),
    /// Show a spec in Swagger UI, and reload it on every save
    Preview(preview::Preview),
    /// Write a spec as static pages, in HTML or Markdown
    Reference(reference::Reference),
}

const EXIT_CODES: &str = "Exit codes: 0 success, 1 a faulty spec, stale code or a breaking change, 2 a wrong call.";

/// Runs the command with the arguments of this process.
#[doc(hidden)]
pub fn main() -> ExitCode {
    let result = match Command::parse() {
        Command::Check(command) => command.run(),
        Command::Bundle(command) => command.run(),
        Command::Diff(command) => command.run(),
        Command::Generate(command) => command.run(),
        Command::Import(command) => command.run(),
        Command::New(command) => command.run(),
        Command::Preview(command) => command.run(),
        Command::Reference(command) => command.run(),
    };
    result.map_or_else(failure::Failure::report, |()| ExitCode::SUCCESS)
}
