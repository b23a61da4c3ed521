# A private Docker engine that needs no registry and leaves the machine's network alone.
# Each function takes a scratch folder.

start_engine() {
  echo '{}' >"$1/daemon.json"
  dockerd --config-file "$1/daemon.json" --host "unix://$1/docker.sock" --data-root "$1/data" \
    --exec-root "$1/exec" --pidfile "$1/dockerd.pid" \
    --bridge=none --iptables=false --ip-forward=false --ip-masq=false >"$1/dockerd.log" 2>&1 &
  local pid=$!
  for _ in {1..60}; do
    if docker --host "unix://$1/docker.sock" info >/dev/null 2>&1; then
      export DOCKER_HOST="unix://$1/docker.sock" CONTAINER_HOST_NETWORK=true \
        TESTCONTAINERS_HOST_OVERRIDE=127.0.0.1 TESTCONTAINERS_RYUK_DISABLED=true TESTCONTAINERS_CHECKS_DISABLE=true
      return 0
    fi
    kill -0 "$pid" 2>/dev/null || return 1
    sleep 1
  done
  return 1
}

stop_engine() {
  [[ -f $1/dockerd.pid ]] || return 0
  local pid
  pid=$(<"$1/dockerd.pid")
  kill "$pid" 2>/dev/null || return 0
  for _ in {1..30}; do
    kill -0 "$pid" 2>/dev/null || break
    sleep 1
  done
  umount "$1/exec/netns/default" 2>/dev/null || true
}

find_jdk() {
  local home
  for home in "${JAVA_HOME:-}" /usr/lib/jvm/*; do
    if grep -qE '^JAVA_VERSION="(2[5-9]|[3-9][0-9])' "$home/release" 2>/dev/null; then
      readlink -f "$home"
      return 0
    fi
  done
  echo "Request Arena needs a JDK 25 or later. Install one under /usr/lib/jvm, or set JAVA_HOME." >&2
  return 1
}

# Makes a base image from this machine's JDK, a shell and the libraries that they link to.
import_base_image() {
  local jdk root=$1/base library
  jdk=$(find_jdk)
  mkdir -p "$root/opt" "$root/bin" "$root/etc"
  mkdir -m 1777 "$root/tmp"
  cp -rL "$jdk" "$root/opt/java" 2>/dev/null || [[ -x $root/opt/java/bin/java ]]
  rm -rf "$root/opt/java/jmods" "$root/opt/java/lib/src.zip"
  cp -L /bin/sh "$root/bin/sh"
  for library in $(ldd /bin/sh "$jdk/bin/java" "$jdk"/lib/{server/libjvm,libnio,libsyslookup}.so |
    grep -oE '/[^ ]+ \(' | tr -d ' (' | grep -v "^$jdk" | sort -u); do
    cp -L --parents "$library" "$root"
  done
  export BASE_IMAGE=request-arena-test-base:local
  tar -C "$root" -c . | docker import --change 'ENV PATH=/opt/java/bin:/bin' - "$BASE_IMAGE" >/dev/null
}
