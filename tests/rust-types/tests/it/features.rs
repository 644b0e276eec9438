//! A feature that is off brings no crate.

use std::process::Command;

/// The optional crates that `package` depends on, with its default features and `feature`.
fn optional_crates(package: &str, feature: &str) -> Vec<&'static str> {
    let arguments =
        ["tree", "--package", package, "--features", feature, "--edges", "normal,build", "--prefix", "none"];
    let output = Command::new(env!("CARGO")).args(arguments).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let tree = String::from_utf8(output.stdout).unwrap();
    let is_listed = |name: &&str| tree.lines().any(|line| line.starts_with(name));
    ["async-graphql", "schemars", "sea-orm"].into_iter().filter(is_listed).collect()
}

#[test]
fn each_crate_comes_with_its_own_feature_only() {
    assert!(optional_crates("specbake", "").is_empty() && optional_crates("specbake-build", "").is_empty());
    assert_eq!(optional_crates("specbake", "graphql"), ["async-graphql"]);
    assert_eq!(optional_crates("specbake", "schemars"), ["schemars"]);
}
