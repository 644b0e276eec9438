//! Reads one side of a comparison, from a file or from git.

use std::collections::HashMap;
use std::path::Path;

use specbake_build::__private::inspect::{Inspection, Location};
use specbake_build::__private::{Diagnostic, Goal, Outcome, Severity, run};
use specbake_build::Builder;

use super::git::Checkout;
use super::versions::Both;
use crate::failure::Failure;
use crate::terminal;

/// A spec that has no error.
pub struct Source {
    pub inspection: Inspection,
    checkout: Option<Checkout>,
}

impl Source {
    /// A diagnostic at `location`, whose file is named as the user would write it.
    pub fn diagnose(&self, location: &Location, message: &str) -> Diagnostic {
        renamed(self.inspection.diagnose(location, message, ""), self.checkout.as_ref())
    }
}

fn renamed(diagnostic: Diagnostic, checkout: Option<&Checkout>) -> Diagnostic {
    let Some(checkout) = checkout else { return diagnostic };
    let (message, help) = (checkout.renamed(&diagnostic.message), checkout.renamed(&diagnostic.help));
    Diagnostic { message, help, file: diagnostic.file.as_deref().map(|file| checkout.renamed(file)), ..diagnostic }
}

/// A spec that has been read, perhaps with errors.
pub struct Reading {
    outcome: Outcome,
    checkout: Option<Checkout>,
}

impl Reading {
    /// `argument` is a file, or else a `REV:path`.
    pub fn of(argument: &Path, builder: impl Fn(&Path) -> Result<Builder, Failure>) -> Result<Self, Failure> {
        if argument.is_dir() {
            return Err(Failure::call(format!("{} is a folder", argument.display()), "name the file of one spec"));
        }
        let in_git =
            argument.to_str().filter(|text| text.contains(':') && !argument.exists() && !argument.is_absolute());
        let Some(in_git) = in_git else {
            return Ok(Self { outcome: run(&builder(argument)?, Goal::Inspect), checkout: None });
        };
        let (mut checkout, path) = Checkout::open(in_git)?;
        let builder = builder(&path)?;
        loop {
            let outcome = run(&builder, Goal::Inspect);
            if !checkout.fetch(&outcome.inputs)? {
                return Ok(Self { outcome, checkout: Some(checkout) });
            }
        }
    }

    fn faults(&self, severity: Severity) -> impl Iterator<Item = &Diagnostic> {
        self.outcome.diagnostics.iter().filter(move |diagnostic| diagnostic.severity == severity)
    }

    fn errors(&self) -> impl Iterator<Item = &Diagnostic> {
        self.faults(Severity::Error)
    }

    fn show(&self, diagnostic: &Diagnostic) {
        terminal::show(&renamed(diagnostic.clone(), self.checkout.as_ref()));
    }
}

/// Shows the warnings that the new spec has more often than the old. An edit that specbake ignores with a warning, such
/// as a misspelt keyword, would otherwise pass as "no changes" without a word.
fn show_new_warnings(readings: &Both<Reading>) {
    let mut gained: HashMap<&str, isize> = HashMap::new();
    for (reading, step) in [(&readings.old, -1), (&readings.new, 1)] {
        reading.faults(Severity::Warning).for_each(|warning| *gained.entry(&warning.message).or_default() += step);
    }
    let warnings = readings.new.faults(Severity::Warning);
    warnings.filter(|warning| gained[&*warning.message] > 0).for_each(|warning| readings.new.show(warning));
}

/// Shows the errors of both sides, and fails if there are any.
pub fn accept(readings: Both<Reading>) -> Result<Both<Source>, Failure> {
    // An error that is in no file is in the flags. A tag that only one version has is no mistake, though.
    let is_in_both = |error: &&Diagnostic| readings.old.errors().any(|other| other.message == error.message);
    if let Some(error) = readings.new.errors().filter(|error| error.file.is_none()).find(is_in_both) {
        return Err(Failure::Call(Box::new(error.clone())));
    }
    show_new_warnings(&readings);
    let sources = readings.map(|reading| {
        let errors: Vec<Diagnostic> = reading.errors().filter(|error| error.file.is_some()).cloned().collect();
        errors.iter().for_each(|error| reading.show(error));
        let Reading { outcome, checkout } = reading;
        let inspection = outcome.modules.into_iter().next()?.inspection.filter(|_| errors.is_empty())?;
        Some(Source { inspection, checkout })
    });
    sources.old.zip(sources.new).map(|(old, new)| Both { old, new }).ok_or(Failure::Spec)
}
