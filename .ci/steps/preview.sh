#!/usr/bin/env bash
# `specbake preview` in headless Chromium.
set -euo pipefail

source .ci/chromium.sh
cargo test -p tests-cli --test it -- --ignored preview
