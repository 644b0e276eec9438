#!/usr/bin/env bash
# What `specbake new` makes builds without a warning, serves its docs and answers 501. So does `generate`'s code compile.
set -euo pipefail

root=$PWD
scratch=$(mktemp -d)
trap '[[ -z ${server:-} ]] || kill "$server"; rm -rf "$scratch"' EXIT
cargo build --quiet --workspace --bin specbake
specbake=${CARGO_TARGET_DIR:-$root/target}/debug/specbake
export CARGO_TARGET_DIR=$root/target/conform/target

# Two specs with the same routes, one with other ones, and one with none.
mkdir "$scratch/api"
cp tests/specs/seeds/*.yaml "$scratch/api"
cp tests/specs/seeds/swagger.yaml "$scratch/api/twin.yaml"
printf 'openapi: 3.1.0\ninfo: {title: Empty, version: "1"}\n' >"$scratch/api/type.yaml"
"$specbake" new "$scratch/new-check" --spec "$scratch/api"

cd "$scratch/new-check"
[[ ! -f $root/Cargo.lock ]] || cp "$root/Cargo.lock" .
rustfmt --edition 2024 --check build.rs src/main.rs
printf '\n[lints.rust]\nwarnings = "deny"\n\n[profile.dev]\ndebug = false\n' >>Cargo.toml
"$specbake" generate specs/openapi.yaml --name committed --mock --out src/generated
printf 'mod committed {\n    include!("generated/committed/mod.rs");\n}\n' >>src/main.rs
cargo build

# Runs the program $1 on a free port, and sets `server` and `address`.
start() {
  local line
  exec 3< <(PORT=0 exec "$CARGO_TARGET_DIR/debug/$1")
  server=$!
  read -r -t 60 line <&3
  address=${line#Docs at http://}
  address=${address%/swagger}
}
start new-check

# A request with the method $1 and the path $2 must get the status $3.
expect() {
  local status
  exec 4<>"/dev/tcp/${address%:*}/${address#*:}"
  printf '%s %s HTTP/1.1\r\nHost: %s\r\nConnection: close\r\n\r\n' "$1" "$2" "$address" >&4
  read -r -t 60 _ status _ <&4
  [[ $status == "$3" ]] || { echo "$1 $2 gave $status, not $3"; exit 1; }
  echo "ok: $1 $2 gave $3"
}

# A client that never finishes its headers must be dropped.
exec 5<>"/dev/tcp/${address%:*}/${address#*:}"
printf 'GET /swagger HTTP/1.1\r\n' >&5

expect GET /swagger 200
expect GET /swagger/twin.json 200
expect GET '/v1/pets/;id=1/tom.json' 501
expect GET '/v1/pets/;id=0/tom.json' 400
expect PUT /twin/v1/pets/1 401
timeout 30 cat <&5 >/dev/null || { echo "a connection with unfinished headers stayed open"; exit 1; }

# A large spec gets a crate of its own, which an edit of a handler leaves alone.
kill "$server"
server=
cd "$root"
{
  printf 'openapi: 3.1.0\ninfo: {title: Many, version: "1"}\ncomponents:\n  schemas:\n'
  printf '    Name%s: {type: string}\n' {1..100}
} >"$scratch/api/many.yaml"
rm "$scratch/api/"{swagger,twin,type}.yaml
"$specbake" new "$scratch/new-large" --spec "$scratch/api"
cd "$scratch/new-large"
[[ ! -f $root/Cargo.lock ]] || cp "$root/Cargo.lock" .
cargo fmt --all --check
printf '\n[lints.rust]\nwarnings = "deny"\n' | tee -a api/Cargo.toml >>Cargo.toml
printf '\n[profile.dev]\ndebug = false\n' >>Cargo.toml
cargo build
touch src/handlers/*/*.rs
cargo build 2>&1 | tee "$scratch/again"
grep -q 'Compiling new-large ' "$scratch/again"
! grep -q 'Compiling new-large-api' "$scratch/again" || { echo "a handler's edit built the generated code again"; exit 1; }

start new-large
expect GET /swagger/many.json 200
expect GET '/v1/pets/;id=1/tom.json' 501
