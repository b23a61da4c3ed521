# Private database servers on loopback, with TLS, for the heap guard's tests and benchmark. Run as root.
# Each start function installs its server if need be, and exports TEST_DATABASE_URL.
#
#   source .ci/databases.sh
#   start_postgres /tmp/postgres [port]    # or start_mariadb; the folder must not exist
#   stop_database /tmp/postgres

apt_install() {
  apt-get update -qq && DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@" >/dev/null
}

free_port() {
  local port=$((20000 + RANDOM % 10000))
  while grep -qsi ":$(printf '%04X' "$port") " /proc/net/tcp /proc/net/tcp6; do port=$((port + 1)); done
  echo "$port"
}

# Makes a server's folder, with a certificate, for the user that it runs as.
make_server_folder() {
  mkdir -m 700 "$1" &&
    openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 30 -subj /CN=127.0.0.1 \
      -keyout "$1/key.pem" -out "$1/cert.pem" 2>/dev/null &&
    chown -R "$2" "$1"
}

start_postgres() {
  local bin port=${2:-$(free_port)}
  compgen -G '/usr/lib/postgresql/*/bin/initdb' >/dev/null || apt_install postgresql openssl || return
  bin=$(printf '%s\n' /usr/lib/postgresql/*/bin | sort -V | tail -n 1)
  make_server_folder "$1" postgres || return
  # PostgreSQL refuses to run as root.
  (cd "$1" &&
    runuser -u postgres -- "$bin/initdb" -D data -U arena -A trust -E UTF8 --no-locale --no-sync >/dev/null &&
    runuser -u postgres -- "$bin/pg_ctl" start -s -w -D data -l server.log -o "-h 127.0.0.1 -p $port -k '' \
      -c ssl=on -c ssl_cert_file=../cert.pem -c ssl_key_file=../key.pem -c external_pid_file=../server.pid \
      -c fsync=off -c jit=off -c max_parallel_workers_per_gather=0 -c synchronize_seqscans=off") || return
  export TEST_DATABASE_URL="jdbc:postgresql://127.0.0.1:$port/postgres?user=arena"
}

start_mariadb() {
  local port=${2:-$(free_port)}
  [[ -x /usr/sbin/mariadbd ]] || apt_install mariadb-server openssl || return
  make_server_folder "$1" mysql || return
  mariadb-install-db --no-defaults --user=mysql --datadir="$1/data" --skip-test-db >/dev/null || return
  setsid /usr/sbin/mariadbd --no-defaults --user=mysql --datadir="$1/data" --bind-address=127.0.0.1 --port="$port" \
    --socket="$1/socket" --pid-file="$1/server.pid" --ssl-cert="$1/cert.pem" --ssl-key="$1/key.pem" \
    --skip-name-resolve --innodb-flush-log-at-trx-commit=0 --innodb-buffer-pool-size=256M >"$1/server.log" 2>&1 &
  for _ in {1..120}; do
    if mariadb --no-defaults --socket="$1/socket" -e "create database arena; create user arena@'127.0.0.1';
        grant all on arena.* to arena@'127.0.0.1'" 2>/dev/null; then
      export TEST_DATABASE_URL="jdbc:mariadb://127.0.0.1:$port/arena?user=arena"
      return 0
    fi
    sleep 0.5
  done
  echo "MariaDB did not start; see $1/server.log" >&2
  return 1
}

# Stops either server, and deletes its folder.
stop_database() {
  [[ -f $1/server.pid ]] || return 0
  kill "$(<"$1/server.pid")" 2>/dev/null || true
  for _ in {1..60}; do
    [[ -f $1/server.pid ]] || break
    sleep 0.5
  done
  rm -rf "$1"
}
