#!/usr/bin/env bash
# The README's steps, in a crate outside the checkout, against the packaged crates. With the argument `git`, against
# the last commit by its git URL. Either way it builds offline, serves its API and docs, and the command installs.
set -euo pipefail

declare -r root=$PWD form=${1:-packaged}
declare -r scratch=$(mktemp -d "${TMPDIR:-/tmp}/specbake package.XXXXXX")
trap '[[ -z ${server:-} ]] || kill "$server"; rm -rf "$scratch"' EXIT
export CARGO_TARGET_DIR=$root/target/conform/target CARGO_PROFILE_DEV_DEBUG=false

# The first block of the README after the line $1.
block() {
  awk -v start="$1" '$0 == start { found = 1 } found && /^```/ { if (inside++) exit; next } inside' "$root/README.md"
}

if [[ $form == git ]]; then
  export SPECBAKE=file://$root
  declare -ra command=(specbake-cli --git "$SPECBAKE")
  cd "$scratch"
  source <(block '## Use it')
else
  cargo package --quiet --no-verify --allow-dirty -p specbake -p specbake-build -p specbake-cli
  cd "$scratch"
  mkdir .cargo
  echo '[patch.crates-io]' >.cargo/config.toml
  for package in specbake specbake-build specbake-cli; do
    mkdir "$package"
    tar -xzf "$CARGO_TARGET_DIR/package/$package"-[0-9]*.crate --strip-components=1 -C "$package"
    ls "$package"/{LICENSE-MIT,LICENSE-APACHE,README.md} >/dev/null
    [[ $package == specbake-cli ]] || echo "$package.path = \"$package\"" >>.cargo/config.toml
  done
  declare -ra command=(--path "$scratch/specbake-cli")
  source <(block '## Use it' | sed -E 's|^(cargo add ([a-z-]+).*) --git .*|\1 --path ../\2|')
fi

block '`specs/notes.yaml`:' >specs/notes.yaml
block '`build.rs`:' >build.rs
declare -ri port=$((20000 + RANDOM % 10000))
block '`src/main.rs`:' | sed "s/:3000/:$port/" >src/main.rs
printf '\n[lints.rust]\nwarnings = "deny"\n' >>Cargo.toml
cp "$root/Cargo.lock" .
cargo fetch --quiet
cargo build --quiet --offline

mkdir ../alone
cp "$CARGO_TARGET_DIR/debug/hello" ../alone
env -C ../alone ./hello &
server=$!

# The path $1 must answer with the text $2.
expect() {
  curl -sS --noproxy '*' --retry 20 --retry-connrefused --retry-delay 1 "http://127.0.0.1:$port$1" 2>/dev/null |
    grep -F -- "$2" >/dev/null || { echo "$1 does not answer with $2"; exit 1; }
  echo "ok: $1"
}
expect /notes/1 '{"id":1,"title":"Buy milk"}'
expect /notes/x 'must be an integer'
expect /swagger swagger-ui
expect /swagger/api.json getNote

cargo install --quiet --debug --root "$scratch/installed" "${command[@]}"
"$scratch/installed/bin/specbake" check specs
