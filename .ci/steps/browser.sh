#!/usr/bin/env bash
# The docs page and `specbake preview` in headless Chromium. SCREENSHOT=$PWD/docs/docs-ui.png renews the manual's picture.
set -euo pipefail

if ! command -v "${CHROMEDRIVER:-chromedriver}" >/dev/null; then
  apt-get update -qq
  DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends chromium chromium-driver
fi

# The whole workspace has the features of `cargo test --workspace`, so nothing is built twice.
cargo test --workspace --test it -- browser:: preview:: --ignored --test-threads=1
