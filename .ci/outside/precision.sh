#!/usr/bin/env bash
# Your own types keep their digits and rules in a build where serde_json has `arbitrary_precision`.
set -euo pipefail

# Every crate outside the workspace builds here, so that they share their dependencies.
export CARGO_TARGET_DIR=$PWD/target/conform/target
cp Cargo.lock tests/rust-types/outside/
cargo run --quiet --manifest-path tests/rust-types/outside/Cargo.toml
