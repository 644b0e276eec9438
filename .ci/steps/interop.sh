#!/usr/bin/env bash
# A Python client against the example, and our client against a FastAPI server. Each is made from the served spec.
set -euo pipefail

declare -r sources=$PWD/tests/client/interop
declare -r target=${CARGO_TARGET_DIR:-$PWD/target}
declare -r outside=$target/conform/target
declare -r kept=$target/interop
declare -r scratch=$(mktemp -d)
declare -a servers=()
declare url=
trap 'kill "${servers[@]}" 2>/dev/null || true; wait; rm -rf "$scratch"' EXIT
export no_proxy=127.0.0.1 PATH=$kept/venv/bin:$PATH

if ! cmp -s "$sources/requirements.txt" "$kept/requirements.txt"; then
  python3 -m venv "$kept/venv"
  "$kept/venv/bin/pip" install -q -r "$sources/requirements.txt"
  cp "$sources/requirements.txt" "$kept/"
fi

# Starts a server, and sets `url` to the address that it prints.
serve() {
  local -r log=$scratch/server${#servers[@]}.log
  "$@" >"$log" &
  servers+=($!)
  for _ in {1..600}; do
    if url=$(grep -som1 'http://127\.0\.0\.1:[0-9]*' "$log"); then return; fi
    kill -0 $!
    sleep 0.1
  done
  echo "$* printed no address" >&2
  return 1
}

# The whole workspace has the features of `cargo test --workspace`, so nothing is built twice.
cargo test --workspace --test it --no-run --quiet
serve env PORT=0 "DATABASE_URL=sqlite://$scratch/example.sqlite?mode=rwc" "$target/debug/example-app"
openapi-python-client generate --url "$url/swagger/notes.json" --meta none --output-path "$scratch/notes_client"
PYTHONPATH=$scratch python "$sources/python_client.py" "$url"
echo "openapi-python-client calls the example"

serve python "$sources/fastapi_server.py"
declare -rx FASTAPI_SPEC=$kept/fastapi.json
python -c 'import httpx, sys; print(httpx.get(sys.argv[1], timeout=60).text)' "$url/openapi.json" >"$FASTAPI_SPEC"
cp Cargo.lock "$sources/caller/"
cd "$sources/caller"
cargo fmt --check
export RUSTC_WORKSPACE_WRAPPER=clippy-driver
cargo run -q --target-dir "$outside" -- "$url"
echo "the generated client calls FastAPI"

declare -r tree=$(cargo tree --edges normal)
[[ $tree == *specbake* && $tree != *axum* ]]
echo "a client alone needs no axum"

declare -r errors=$(cargo build -q --target-dir "$outside" --no-default-features 2>&1)
[[ $(grep -m1 '^error' <<<"$errors") == *'add `features = ["client"]` to `specbake`'* ]]
echo "without the feature, the first error says to add it"

echo "interop: 4 passed, 0 failed"
