#!/usr/bin/env bash
# A crate outside the checkout rebuilds when a spec is edited, added or removed, and compiles nothing otherwise.
set -euo pipefail

root=$PWD
crate=$(mktemp -d "${TMPDIR:-/tmp}/specbake rebuild.XXXXXX")
trap 'rm -rf "$crate"' EXIT
# Every crate outside the workspace builds here, so that they share their dependencies.
export CARGO_TARGET_DIR=$root/target/conform/target
cd "$crate"
mkdir src specs parts
[[ ! -f $root/Cargo.lock ]] || cp "$root/Cargo.lock" .

cat >Cargo.toml <<END
[package]
name = "rebuild-check"
edition = "2021"

[dependencies]
specbake = { path = "$root/runtime" }
axum = "0.8"
tokio = { version = "1", features = ["full"] }
tower = { version = "0.5", features = ["util"] }

[build-dependencies]
specbake-build = { path = "$root/build-support" }

[profile.dev]
debug = false
END
cat >build.rs <<'END'
fn main() -> Result<(), specbake_build::Error> {
    specbake_build::compile("specs")
}
END
cat >src/main.rs <<'END'
use axum::{body, extract::Request, Router};
use tower::ServiceExt;

mod first {
    specbake::include_spec!("first");
}

/// Prints what the model makes of a word, and the served documents.
#[tokio::main(flavor = "current_thread")]
async fn main() {
    println!("accepted={}", "word".parse::<first::models::Name>().is_ok());
    let docs: Router = specbake::include_docs!();
    for name in ["first", "second"] {
        let request = Request::get(format!("/swagger/{name}.yaml")).body(body::Body::empty()).unwrap();
        let response = docs.clone().oneshot(request).await.unwrap();
        println!("{name}={}", response.status().as_u16());
        println!("{:?}", body::to_bytes(response.into_body(), usize::MAX).await.unwrap());
    }
}
END

# Writes specs/$1.yaml with the title $2.
spec() {
  printf 'openapi: 3.1.0\ninfo: {title: %s, version: "1"}\ncomponents: {schemas: {Name: {$ref: ../parts/name.yaml}}}\n' \
    "$2" >"specs/$1.yaml"
}

# After the change $1, the output must hold $2, and a second build must compile nothing.
expect() {
  local output again
  output=$(cargo run --color never 2>&1) || true
  grep -qF -- "$2" <<<"$output" || { echo "$output"; echo "after $1: no '$2'"; exit 1; }
  if again=$(cargo build --color never 2>&1) && grep -q Compiling <<<"$again"; then
    echo "$again"; echo "after $1: a build with no change compiled something"; exit 1
  fi
  echo "ok: $1"
}

echo '{type: string, maxLength: 9}' >parts/name.yaml
spec first Before
expect "the first build" accepted=true
spec first After
expect "editing a spec" "title: After"
echo '{type: string, maxLength: 3}' >parts/name.yaml
expect "editing a part" accepted=false
spec second Added
expect "adding a spec" "title: Added"
rm specs/second.yaml
expect "removing a spec" second=404
echo 'type: [' >parts/name.yaml
expect "breaking a part" "--> parts/name.yaml:1:"
echo '{type: string, maxLength: 9}' >parts/name.yaml
expect "mending it" accepted=true
mv specs/first.yaml specs/renamed.yaml
expect "removing a spec that is still included" "first/mod.rs"
