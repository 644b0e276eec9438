#!/usr/bin/env bash
# Each feature of the runtime builds alone, and costs nothing when it is off.
set -euo pipefail

export CARGO_TARGET_DIR=$PWD/target/conform/target
for feature in '' http server client schemars graphql sea-orm; do
  cargo check --quiet -p specbake --no-default-features --features "$feature"
  echo "ok: feature '$feature'"
done
if cargo tree -p specbake --prefix none | grep -E '^(reqwest|sea-orm|async-graphql|schemars|jsonschema) '; then
  echo "these must not be among the default dependencies"
  exit 1
fi
