//! How the generator's time and memory grow with the spec.

use std::process::Command;

use crate::timing::{medians, report};
use crate::{Result, scratch};

/// The orders spec, `copies` times over under other names.
fn spec(copies: usize) -> Result<String> {
    let (head, rest) = include_str!("../specs/orders.yaml").split_once("paths:\n").ok_or("no paths")?;
    let (paths, schemas) = rest.split_once("components:\n  schemas:\n").ok_or("no schemas")?;
    let repeated = |text: &str| -> String {
        let names = ["Order", "Line", "Payment", "Card", "Transfer", "/orders"];
        (0..copies)
            .map(|copy| names.iter().fold(text.to_owned(), |text, name| text.replace(name, &format!("{name}{copy}"))))
            .collect()
    };
    Ok(format!("{head}paths:\n{}components:\n  schemas:\n{}", repeated(paths), repeated(schemas)))
}

/// Needs GNU `time`.
pub fn run() -> Result<()> {
    let command = scratch::command()?;
    let folder = scratch::folder("scale")?;
    std::fs::write(folder.join("usual.yaml"), spec(50)?)?;
    std::fs::write(folder.join("large.yaml"), spec(500)?)?;
    for (format, what, scale, unit) in [("%e", "time", 1.0, "s"), ("%M", "memory", 1e-3, "MB")] {
        let measure = |file: &str| -> Result<f64> {
            let mut timed = Command::new("time");
            timed.args(["-o", "figure", "-f", format]).arg(&command).args(["generate", file, "--out", "src"]);
            scratch::output(timed.current_dir(&folder))?;
            Ok(std::fs::read_to_string(folder.join("figure"))?.trim().parse()?)
        };
        let figures = medians(3, || measure("large.yaml"), || measure("usual.yaml"))?;
        report(&format!("ten times the spec: {what}"), figures, scale, unit);
    }
    Ok(())
}
