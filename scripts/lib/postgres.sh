# shellcheck shell=bash disable=SC2154
# The PostgreSQL servers of a set. scripts/servers sets $member, $home and the ports before each call.

# The newest PostgreSQL that has PostGIS.
find_postgres() {
  local control major
  while read -r control; do
    major=$(cut -d/ -f5 <<<"$control")
    if [[ -x /usr/lib/postgresql/$major/bin/postgres ]]; then echo "/usr/lib/postgresql/$major/bin" && return; fi
  done < <(compgen -G '/usr/share/postgresql/*/extension/postgis.control' | sort -rV)
  return 1
}

primary() { cat "$dir/primary" 2>/dev/null || members_of postgres | sed -n 1p; }

is_deposed() { [[ $member != "$(primary)" && -d $home/data && ! -e $home/data/standby.signal ]]; }

conninfo_of() { echo "host=127.0.0.1 port=$(base_port_of "$1") user=dispatch password=$password dbname=hydrants connect_timeout=3"; }

# ask MEMBER SQL
ask() { "$postgres_bin/psql" -XAtq -d "$(conninfo_of "$1")" -c "$2"; }

launch_postgres() {
  if is_deposed; then
    halt "$home" KILL
    rm -rf "$home/data"
  fi
  running "$home" && return
  require_free "$postgres_port"
  [[ -x $postgres_bin/postgres ]] || fail "the set in $dir was made by $postgres_bin/postgres, which is gone; 'remove' gives the set up"
  local folder=$home owner=(env LC_ALL=C) replication=()
  mkdir -p "$home"
  chmod 700 "$home"
  exec 9<"$home"
  if ((EUID == 0)); then
    # PostgreSQL refuses to run as root, and its own user may be unable to walk down to
    # the folder (under /root, say), so it is handed the folder already open.
    chown postgres: "$home"
    folder=/proc/self/fd/9
    owner+=(setpriv --reuid postgres --regid postgres --clear-groups)
  fi
  [[ -d $home/data ]] || init_postgres "$folder" "${owner[@]}"
  # No server is running, but the id in this file may be another process's by now.
  rm -f "$home/data/postmaster.pid"
  if is_redundant; then
    replication=(-c 'synchronous_standby_names=ANY 1 (*)' -c wal_keep_size=256MB -c wal_retrieve_retry_interval=1s)
  fi
  launch "$home" "${owner[@]}" "$postgres_bin/postgres" -D "$folder/data" -p "$postgres_port" \
    -c listen_addresses=127.0.0.1 -c unix_socket_directories= -c max_connections=300 "${replication[@]}"
  exec 9<&-
}

# The data takes its final name last, so an interrupted start leaves nothing half made.
init_postgres() (
  folder=$1
  shift
  cd /
  rm -rf "$folder/new"
  if [[ $member == "$(primary)" ]]; then
    echo "$password" | "$@" tee "$folder/password" >/dev/null
    "$@" "$postgres_bin/initdb" -D "$folder/new" -U dispatch --pwfile "$folder/password" -A scram-sha-256 -E UTF8 --locale C.UTF-8 --no-sync >/dev/null
    echo 'CREATE DATABASE hydrants' | "$@" "$postgres_bin/postgres" --single -F -D "$folder/new" -c log_checkpoints=off postgres >/dev/null
    rm "$folder/password"
  else
    (select_member "$(primary)" && await_postgres)
    "$@" "$postgres_bin/pg_basebackup" -d "$(conninfo_of "$(primary)")" -D "$folder/new" --write-recovery-conf --checkpoint fast --no-sync
  fi
  mv "$folder/new" "$folder/data"
)

await_postgres() { await_ready "$home" "$postgres_bin/pg_isready" -q -h 127.0.0.1 -p "$postgres_port" -U dispatch -d hydrants; }

halt_postgres() { halt "$home" "${1:-INT}"; }

# A commit is only sure to be on one standby, so it must be the one that has received the most.
promote() {
  local standby standbys chosen
  mapfile -t standbys < <(members_of postgres | grep -vx "$(primary)")
  chosen=$(
    for standby in "${standbys[@]}"; do
      ask "$standby" "SELECT greatest(pg_last_wal_receive_lsn(), pg_last_wal_replay_lsn()) - '0/0' || ' $standby'" || exit
    done | sort -s -k1,1nr | sed -n '1s/.* //p'
  ) || fail "both standbys must answer, or a commit could be lost"
  [[ $(ask "$chosen" 'SELECT pg_promote()') == t ]] || fail "$chosen was not promoted; its log is $dir/$chosen.log"
  echo "$chosen" | tee "$dir/primary"
  for standby in "${standbys[@]}"; do
    [[ $standby != "$chosen" ]] || continue
    ask "$standby" "ALTER SYSTEM SET primary_conninfo = '$(conninfo_of "$chosen")'"
    ask "$standby" 'SELECT pg_reload_conf()' >/dev/null
  done
}
