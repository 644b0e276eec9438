//! Every benchmark, as ratios that are measured side by side. See docs/performance.md.
//!
//! `cargo run --release -p bench -- [NAME...] [--specs DIR]`

mod builds;
mod by_hand;
mod decode;
mod generated;
mod requests;
mod samples;
mod scaffold;
mod scale;
mod scratch;
mod timing;

use std::path::PathBuf;
use std::process::ExitCode;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

const NAMES: [&str; 10] =
    ["decode", "request", "routing", "load", "docs", "scale", "cold", "rebuild", "handler", "served"];

fn main() -> Result<ExitCode> {
    let mut arguments: Vec<String> = std::env::args().skip(1).collect();
    let flag = arguments.iter().position(|argument| argument == "--specs");
    let specs: Option<PathBuf> = flag.and_then(|at| arguments.drain(at..).nth(1)).map(PathBuf::from);
    if cfg!(debug_assertions) || arguments.iter().any(|name| !NAMES.contains(&name.as_str())) {
        eprintln!("usage: cargo run --release -p bench -- [{}]... [--specs DIR]", NAMES.join("|"));
        return Ok(ExitCode::from(2));
    }
    for name in NAMES.into_iter().filter(|name| arguments.is_empty() || arguments.iter().any(|own| own == name)) {
        match (name, &specs) {
            ("decode", _) => decode::run()?,
            ("request", _) => requests::in_process()?,
            ("routing", _) => requests::routing()?,
            ("load", _) => requests::over_loopback()?,
            ("docs", _) => builds::docs_size()?,
            ("scale", _) => scale::run()?,
            ("cold", _) => builds::cold()?,
            ("rebuild", Some(specs)) => builds::rebuild(specs)?,
            ("handler", Some(specs)) => scaffold::handler_edit(specs)?,
            (_, Some(specs)) => scaffold::served(specs)?,
            (_, None) => println!("{name}: skipped; give --specs a folder with the published specs"),
        }
    }
    Ok(ExitCode::SUCCESS)
}
