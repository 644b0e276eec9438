#!/usr/bin/env bash
# The tests of the server's limits again, with a cap on memory: a refusal must not first take the input in.
set -euo pipefail

declare -r built=$(cargo test --workspace --test it --no-run --message-format=json 2>/dev/null)
declare -r tests=$(grep -F 'tests/http/tests/it/main.rs' <<<"$built" | grep -oP '"executable":"\K[^"]+')
prlimit --data=$((128 << 20)) "$tests" limits:: --test-threads=1
