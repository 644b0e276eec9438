#!/usr/bin/env bash
# The tests that need PostgreSQL, against a throwaway cluster on loopback. Arguments go to the test binaries.
set -euo pipefail

if ! compgen -G '/usr/lib/postgresql/*/bin/initdb' >/dev/null; then
  apt-get update -qq
  DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends postgresql
fi
declare -r bin=$(compgen -G '/usr/lib/postgresql/*/bin' | sort -V | tail -n 1)
declare -r folder=$(mktemp -d)
declare -r password=$(od -An -N16 -tx1 /dev/urandom | tr -d ' \n')
echo "$password" >"$folder/password"

# PostgreSQL refuses to run as root.
declare -a as_owner=(env -C "$folder")
if ((EUID == 0)); then
  chown -R postgres "$folder"
  as_owner+=(runuser -u postgres --)
fi

# A port below the ephemeral range stays free while a test has the server stopped.
declare -i port=$((20000 + RANDOM % 10000))
while grep -qsi ":$(printf '%04x' "$port") " /proc/net/tcp /proc/net/tcp6; do port+=1; done

declare -rx TEST_POSTGRES_CTL="${as_owner[*]} $bin/pg_ctl --silent --wait -D $folder/data -l $folder/log"
declare -rx TEST_POSTGRES_URL="postgres://tests:$password@127.0.0.1:$port"
trap '$TEST_POSTGRES_CTL stop -m immediate || true; rm -rf "$folder"' EXIT

"${as_owner[@]}" "$bin/initdb" -D "$folder/data" -U tests --pwfile="$folder/password" --auth=password \
  --encoding=UTF8 --no-locale --no-sync >/dev/null
printf '%s\n' "listen_addresses = '127.0.0.1'" "port = $port" "unix_socket_directories = ''" >>"$folder/data/postgresql.conf"
$TEST_POSTGRES_CTL start

# The whole workspace has the features of `cargo test --workspace`, so nothing is built twice.
# PACKAGES="-p tests-database -p example-app" is quicker from cold.
read -ra packages <<<"${PACKAGES:---workspace}"
# One at a time, since a test stops the server.
cargo test "${packages[@]}" --test it -- postgres:: --ignored --test-threads=1 "$@"
