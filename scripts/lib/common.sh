# shellcheck shell=bash
# What the scripts share: the repository's root, messages, and background processes known by id.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
export DOTNET_CLI_TELEMETRY_OPTOUT=1 DOTNET_NOLOGO=1
# Build servers would outlive the script that started them.
export MSBUILDDISABLENODEREUSE=1 DOTNET_CLI_USE_MSBUILD_SERVER=0 UseSharedCompilation=false
halted=()

say() { printf '%s\n' "$*" >&2; }
fail() { say "${0##*/}: $*"; exit 1; }

# Prints a live process's start time, which tells it from a later one with the same id. Fails for a zombie.
birth_of() {
  local stat fields
  { read -r stat <"/proc/$1/stat"; } 2>/dev/null || return 1
  read -ra fields <<<"${stat##*) }"
  [[ ${fields[0]} != Z || ${fields[17]} -gt 1 ]] && echo "${fields[19]}"
}

# processes_with FIELD VALUE...: prints the ids of live processes by parent (field 1) or by session (field 3).
processes_with() {
  local file stat fields
  for file in /proc/[0-9]*/stat; do
    { read -r stat <"$file"; } 2>/dev/null || continue
    read -ra fields <<<"${stat##*) }"
    if [[ " ${*:2} " == *" ${fields[$1]:-} "* && ${fields[0]} != Z ]]; then echo "${stat%% *}"; fi
  done
}

# launch NAME COMMAND...: runs the command in a session of its own, with NAME.log and NAME.pid.
launch() {
  local name=$1
  shift
  (cd / && exec setsid "$@") </dev/null >>"$name.log" 2>&1 &
  echo "$! $(birth_of $!)" >"$name.pid"
  disown
}

# Prints the id of what was launched as NAME, and fails if that has ended.
pid_of() {
  local pid birth
  { read -r pid birth <"$1.pid"; } 2>/dev/null || return 1
  [[ -n $birth && $(birth_of "$pid") == "$birth" ]] && echo "$pid"
}

running() { pid_of "$1" >/dev/null; }

# Freezes processes and their descendants, so that none can fork or react, and prints their ids.
freeze() {
  local children
  kill -STOP "$@" 2>/dev/null || true
  printf '%s\n' "$@"
  mapfile -t children < <(processes_with 1 "$@")
  ((${#children[@]} == 0)) || freeze "${children[@]}"
}

# await_exit SECONDS PID...
await_exit() {
  local deadline=$((SECONDS + $1)) pid
  for pid in "${@:2}"; do
    while birth_of "$pid" >/dev/null; do
      ((SECONDS < deadline)) || return 1
      sleep 0.05
    done
  done
}

# halt NAME SIGNAL: asks with the signal, then kills the process and its descendants if it is still there.
halt() {
  local pid family
  if pid=$(pid_of "$1"); then
    halted+=("$pid")
    if [[ $2 == KILL ]] || ! { kill "-$2" "$pid" && await_exit 30 "$pid"; }; then
      mapfile -t family < <(freeze "$pid")
      halted+=("${family[@]}")
      kill -KILL "${family[@]}" 2>/dev/null || true
      await_exit 30 "${family[@]}" || fail "could not stop ${1##*/} (process $pid)"
    fi
  fi
  rm -f "$1.pid"
}

# A halted process stays listed until init collects it, which in a container can be late, or never.
await_collection() {
  local deadline=$((SECONDS + 4)) pid
  for pid in "${halted[@]}"; do
    while [[ -e /proc/$pid ]] && ((SECONDS < deadline)); do sleep 0.1; done
  done
}

# await_ready NAME CHECK...: waits until the check passes, and shows the log if the process ends first.
await_ready() {
  local name=$1 deadline=$((SECONDS + 180))
  shift
  until "$@"; do
    if ! running "$name" || ((SECONDS > deadline)); then
      tail -n 30 "$name.log" | cut -b 1-400 >&2
      fail "${name##*/} did not start; its log is $name.log"
    fi
    sleep 0.1
  done
}

# in_session COMMAND...: runs the command to its end in a session of its own, so that an interrupt
# reaches the script at once, and end_session can find whatever the command left behind.
in_session() {
  setsid "$@" </dev/null &
  session=$!
  wait "$session"
  end_session
}

end_session() {
  local members
  [[ -n ${session:-} ]] || return 0
  disown -a
  while mapfile -t members < <(processes_with 3 "$session") && ((${#members[@]} > 0)); do
    kill -KILL "${members[@]}" 2>/dev/null || true
    await_exit 30 "${members[@]}" || break
  done
  session=
}

# on_exit FUNCTION: calls it however the script ends.
on_exit() {
  trap 'exit 129' HUP
  trap 'exit 130' INT
  trap 'exit 143' TERM
  trap -- "$1" EXIT
}

require_dotnet() { command -v dotnet >/dev/null || fail "this needs the .NET 10 SDK, and there is no dotnet on the PATH"; }

has_node() { command -v npm >/dev/null && node -e 'process.exit(Number(parseInt(process.versions.node) < 18))' 2>/dev/null; }

# For building the console.
require_node() {
  has_node || install_packages nodejs npm
  has_node || fail "the console needs Node.js 18 or later with npm, and the PATH has $(node --version 2>&1)"
}

# require_browser FOLDER: for the browser tests or benchmark built there, which look for Chromium in the same places.
require_browser() {
  [[ -n $(fc-list :lang=ja 2>/dev/null) ]] || install_packages fontconfig fonts-dejavu-core fonts-ipafont-gothic
  if [[ -n ${HYDRANT_TEST_CHROMIUM:-} ]] || command -v chromium google-chrome >/dev/null; then return; fi
  if ! grep -qsE '^ID(_LIKE)?=.*ubuntu' /etc/os-release; then
    install_packages chromium
  elif [[ ! -e $root/artifacts/chromium-installed ]]; then
    say "Ubuntu has Chromium only as a snap. Downloading Playwright's build, and installing its libraries with apt-get, as root."
    node "$1/.playwright/package/cli.js" install --with-deps --only-shell chromium >&2
    touch "$root/artifacts/chromium-installed"
  fi
}

listening() { grep -qsE "^ *[0-9]+: [0-9A-F]+:$(printf %04X "$1") [0-9A-F:]+ 0A " /proc/net/tcp /proc/net/tcp6; }

# free_port OFFSET...: prints a port that is free at each offset. All lie below the range that the
# kernel gives to clients, so none is taken by chance while its server is down.
free_port() {
  local port offset
  while true; do
    port=$((12000 + RANDOM % 2500 * 4))
    for offset in "$@"; do
      if listening $((port + offset)); then continue 2; fi
    done
    echo "$port"
    return
  done
}

as_root() {
  if ((EUID == 0)); then
    "$@"
  else
    command -v sudo >/dev/null || fail "this needs root, and there is no sudo: $*"
    sudo "$@"
  fi
}

# install_packages PACKAGE...
install_packages() {
  command -v apt-get >/dev/null || fail "install these first (their Debian names): $*"
  say "Installing with apt-get, as root: $*"
  as_root "$root/scripts/lib/install-packages" "$@" >&2
}
