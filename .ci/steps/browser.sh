#!/usr/bin/env bash
# The docs page in headless Chromium. SCREENSHOT=$PWD/docs/docs-ui.png renews the manual's picture.
set -euo pipefail

if ! command -v "${CHROMEDRIVER:-chromedriver}" >/dev/null; then
  apt-get update -qq
  DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends chromium chromium-driver
fi

cargo test -p tests-docs --test it -- --ignored --test-threads=1
