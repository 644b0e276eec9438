#!/usr/bin/env bash
# Schemathesis, with all of its checks, against the example on loopback. Arguments go to `st run`.
set -euo pipefail

declare -r version=4.32.5
declare -r venv=$PWD/target/schemathesis
if ! "$venv/bin/st" --version 2>/dev/null | grep -qF "$version"; then
  if ! python3 -m venv "$venv"; then
    apt-get update -qq
    DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends python3-venv
    python3 -m venv "$venv"
  fi
  "$venv/bin/pip" install --quiet "schemathesis==$version"
fi

# The whole workspace has the features of `cargo test --workspace`, so nothing is built twice.
# PACKAGES="-p tests-database -p example-app" is quicker from cold.
read -ra packages <<<"${PACKAGES:---workspace}"
cargo test "${packages[@]}" --test it --no-run --quiet

declare -r example=${CARGO_TARGET_DIR:-$PWD/target}/debug/example-app
declare -r folder=$(mktemp -d)
cd "$folder"
env -u DATABASE_URL PORT=0 "$example" >out &
declare -ri server=$!
trap 'kill "$server"; wait "$server" || true; rm -rf "$folder"' EXIT
for _ in {1..100}; do
  grep -qs swagger out && break
  sleep 0.1
done
declare -r origin=$(grep -o 'http://127.0.0.1:[0-9]*' out)

declare -r login=tester@example.com:correct-horse
curl -fsS --noproxy '*' "$origin/users" -o /dev/null -H 'Content-Type: application/json' \
  -d '{"email": "tester@example.com", "name": "Tester", "password": "correct-horse"}'
declare -r token=$(curl -fsS --noproxy '*' -X POST -u "$login" "$origin/sessions" | grep -o '[0-9a-f]\{32\}')

run() {
  local -r spec=$1
  shift
  "$venv/bin/st" run "$origin/swagger/$spec.json" --url "$origin" --checks all --seed 1 --max-examples 30 \
    --generation-database none "$@"
}
run users --auth "$login" --exclude-operation-id updateMe "$@"

# A stream that is followed never ends, and each would be read until the timeout.
printf '%s\n' '[parameters]' '"query.follow" = "false"' >schemathesis.toml
run notes --header "Authorization: Bearer $token" "$@"

# Last, since it can change the password, which ends the login and the token.
run users --auth "$login" --include-operation-id updateMe "$@"
