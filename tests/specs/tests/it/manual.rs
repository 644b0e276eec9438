//! Every YAML block in the README and under `docs/` is checked, and must give no warning.

use std::path::{Path, PathBuf};

use specbake_build::__private::{Goal, run};
use tests_support::{Folder, rendered};

/// The line and text of each block.
fn yaml_blocks(page: &str) -> Vec<(usize, String)> {
    let (mut blocks, mut lines) = (Vec::new(), page.lines().enumerate());
    while let Some((number, fence)) = lines.find(|(_, line)| matches!(line.trim(), "```yaml" | "```yml")) {
        let indent = fence.len() - fence.trim_start().len();
        let body = lines.by_ref().map(|(_, line)| line).take_while(|line| line.trim() != "```");
        blocks.push((number + 1, body.flat_map(|line| [line.get(indent..).unwrap_or_default(), "\n"]).collect()));
    }
    blocks
}

/// A fragment gets the head that it lacks. An overlay applies to the block before it.
fn check(block: &str, previous: &mut String) -> String {
    let has = |key: &str| block.lines().any(|line| line.starts_with(key));
    let folder = Folder::with(&[("overlay.yaml", block)]);
    let mut builder = folder.builder("spec.yaml").mock(true).vendor_extensions(true);
    if has("overlay:") {
        builder = builder.overlay(folder.path("overlay.yaml"));
    } else {
        let version = if has("definitions:") { "swagger: '2.0'\n" } else { "openapi: 3.2.0\n" };
        *previous = format!("{block}{}", if has("openapi:") || has("swagger:") { "" } else { version });
    }
    folder.write("spec.yaml", previous);
    folder.relative(&rendered(&run(&builder.docs(false), Goal::Code)))
}

#[test]
fn yaml_blocks_are_clean() {
    let root = Path::new("../..");
    let mut pages: Vec<PathBuf> = root.join("docs").read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    pages.push(root.join("README.md"));
    let (mut checked, mut faults) = (0, String::new());
    for page in pages.iter().filter(|page| page.exists() && page.extension().is_some_and(|it| it == "md")) {
        let mut previous = String::new();
        for (line, block) in yaml_blocks(&std::fs::read_to_string(page).unwrap()) {
            let found = check(&block, &mut previous);
            if !found.is_empty() {
                faults += &format!("{}:{line}\n{found}", page.display());
            }
            checked += 1;
        }
    }
    assert!(checked > 0 && faults.is_empty(), "{faults}");
}
