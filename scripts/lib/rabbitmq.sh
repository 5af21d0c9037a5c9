# shellcheck shell=bash disable=SC2154
# The RabbitMQ nodes of a set. scripts/servers sets $member, $home and the ports before each call.

rabbitmq_bin=/usr/lib/rabbitmq/bin

node_of() { echo "${1/rabbitmq/rabbit}@localhost"; }

# Fills node_env with what runs a command of RabbitMQ's as this node, or beside it.
# With RABBITMQ_ALLOW_INPUT the start script becomes the server instead of its parent.
# ERL_AFLAGS also reaches the short-lived nodes that the server starts.
# The server fails on a path with Japanese letters in it, so it is given its folder under a plain name.
describe_node() {
  local here=/proc/self/cwd
  node_env=(env -i -C "$home" PATH="$PATH" HOME="$here" LC_ALL=C.UTF-8
    ERL_EPMD_ADDRESS=127.0.0.1 ERL_EPMD_PORT="$epmd_port" ERL_CRASH_DUMP_SECONDS=0
    ERL_AFLAGS='-kernel inet_dist_use_interface {127,0,0,1} -kernel net_setuptime 2 +sbwt none +sbwtdcpu none +sbwtdio none'
    RABBITMQ_NODENAME="$(node_of "$member")" RABBITMQ_DIST_PORT="$distribution_port" RABBITMQ_ALLOW_INPUT=true
    RABBITMQ_CONF_ENV_FILE="$here/none" RABBITMQ_ADVANCED_CONFIG_FILE="$here/none.config" RABBITMQ_CONFIG_FILE="$here/rabbitmq.conf"
    RABBITMQ_ENABLED_PLUGINS_FILE="$here/enabled_plugins" RABBITMQ_MNESIA_BASE="$here/data" RABBITMQ_LOG_BASE="$here" RABBITMQ_LOGS=-)
}

any_node_running() {
  local node
  for node in $(members_of rabbitmq); do
    if running "$dir/$node"; then return; fi
  done
  return 1
}

launch_rabbitmq() {
  running "$home" && return
  require_free "$amqp_port" "$distribution_port" "$management_port"
  mkdir -p "$home"
  chmod 700 "$home"
  echo '[rabbitmq_management].' >"$home/enabled_plugins"
  cat >"$home/rabbitmq.conf" <<TEXT
listeners.tcp.1 = 127.0.0.1:$amqp_port
management.tcp.ip = 127.0.0.1
management.tcp.port = $management_port
management_agent.disable_metrics_collector = true
default_user = dispatch
default_pass = $password
TEXT
  if is_redundant; then configure_cluster; fi
  if ! any_node_running; then
    halt "$dir/epmd" KILL
    require_free "$epmd_port"
    launch "$dir/epmd" epmd -address 127.0.0.1 -port "$epmd_port"
    await_ready "$dir/epmd" listening "$epmd_port"
  fi
  describe_node
  launch "$home" "${node_env[@]}" "$rabbitmq_bin/rabbitmq-server" -noinput +Bd +stbt u
}

# The first node founds the cluster, and the others join it. docs/operating.md explains these settings,
# and net_setuptime above.
configure_cluster() {
  (umask 077 && echo "$password" >"$home/.erlang.cookie")
  printf '%s\n' 'net_ticktime = 6' 'cluster_partition_handling = pause_minority' >>"$home/rabbitmq.conf"
  [[ $member != rabbitmq-1 && ! -d $home/data ]] || return 0
  (select_member rabbitmq-1 && await_rabbitmq)
  cat >>"$home/rabbitmq.conf" <<TEXT
cluster_formation.peer_discovery_backend = classic_config
cluster_formation.classic_config.nodes.1 = $(node_of rabbitmq-1)
cluster_formation.classic_config.nodes.2 = $(node_of "$member")
TEXT
}

await_rabbitmq() {
  await_ready "$home" listening "$amqp_port"
  await_ready "$home" listening "$management_port"
}

halt_rabbitmq() {
  halt "$home" "${1:-TERM}"
  any_node_running || halt "$dir/epmd" KILL
}

control_rabbitmq() {
  describe_node
  "${node_env[@]}" "$rabbitmq_bin/rabbitmqctl" "$@" </dev/null
}
