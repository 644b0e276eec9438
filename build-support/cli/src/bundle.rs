//! `specbake bundle`: prints a spec and the files that it refers to as one document.

use clap::{Args, ValueEnum};
use specbake_build::__private::{Goal, Module};

use crate::failure::Failure;
use crate::options::{self, Input};
use crate::terminal;

#[derive(Args)]
pub struct Bundle {
    #[command(flatten)]
    input: Input,
    /// What to print
    #[arg(long, value_enum, default_value_t = Format::Json)]
    format: Format,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Format {
    Json,
    Yaml,
}

impl Bundle {
    pub fn run(self) -> Result<(), Failure> {
        // The name is of no use here, so no file's name should be refused.
        let name = self.input.path.is_file().then_some("spec");
        let outcome = options::run(&self.input.builder(name)?, Goal::Document)?;
        terminal::show_all(&outcome);
        Failure::of(&outcome)?;
        let [Module { document: Some((json, yaml)), .. }] = &outcome.modules[..] else {
            let message = format!("{} holds {} specs", self.input.path.display(), outcome.modules.len());
            return Err(Failure::call(message, "name the file of one"));
        };
        terminal::print(if self.format == Format::Json { json } else { yaml })
    }
}
