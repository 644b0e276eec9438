//! The ways to fail, and their exit codes.

use std::path::Path;
use std::process::ExitCode;

use specbake_build::__private::{Diagnostic, Outcome};

use crate::terminal;

pub enum Failure {
    /// A spec is faulty, its code is stale, or a change to it may break clients. That has already been shown.
    Spec,
    /// The command cannot do what it was asked.
    Call(Box<Diagnostic>),
}

impl Failure {
    pub fn call(message: impl Into<String>, help: impl Into<String>) -> Self {
        Self::Call(Box::new(Diagnostic::error(message, help)))
    }

    pub fn unwritable(path: &Path, error: &std::io::Error) -> Self {
        Self::call(format!("cannot write to {}: {error}", path.display()), "check the path and its permissions")
    }

    /// Fails if `outcome` has an error.
    pub fn of(outcome: &Outcome) -> Result<(), Self> {
        if outcome.failed() { Err(Self::Spec) } else { Ok(()) }
    }

    pub fn report(self) -> ExitCode {
        match self {
            Self::Spec => ExitCode::from(1),
            Self::Call(diagnostic) => {
                terminal::show(&diagnostic);
                ExitCode::from(2)
            }
        }
    }
}
