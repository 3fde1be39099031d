#!/bin/sh
# Checks a running pipeline from end to end: drops a sample, waits for its model, sends a message, and waits for the
# escalation. SERVERLESSML_STORE and SERVERLESSML_BUS say where the pipeline is.
#
# Usage: smoke.sh [COMMAND...]    COMMAND runs the tool, and is `serverlessml` unless given.
set -eu

[ $# -gt 0 ] || set -- serverlessml
patience=${SERVERLESSML_SMOKE_SECONDS:-300}

# A new name each time, so that an earlier model cannot stand in for a training path that is broken now.
name="smoke-$(date -u +%Y%m%d-%H%M%S)-$$"
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT

# await FAILURE PATTERN COMMAND...: runs the command until a line of its output matches.
await() {
  failure=$1 pattern=$2 deadline=$(($(date +%s) + patience))
  shift 2
  until "$@" 2>"$folder/errors" | grep -E -q "$pattern"; do
    if [ "$(date +%s)" -ge "$deadline" ]; then
      cat "$folder/errors" >&2
      echo "FAILED after $patience seconds: $failure" >&2
      exit 1
    fi
    sleep 3
  done
}

cat >"$folder/recipe.json" <<'RECIPE'
{
  "target": { "column": "label" },
  "features": { "chat": "text" },
  "learners": ["logistic"],
  "escalate": { "always": [{ "column": "chat", "contains": ["smoke test"] }] }
}
RECIPE
"$@" drop "$name" "$(dirname "$0")/../data/samples/chat-escalation.csv" "$folder/recipe.json"
await "no model went live. If \`serverlessml runs\` shows no run of $name, the drop went unnoticed." \
  '"live": *[0-9]' "$@" models "$name" --json
echo "$name is live."

printf '{"id":"%s","model":"%s","data":{"chat":"This is a smoke test. Nobody needs help."}}\n' "$name" "$name" |
  "$@" send -
await "no scored escalation came. Is the scorer running, and is nothing else reading the escalations?" \
  "\"id\":\"$name\".*\"status\":\"scored\"" "$@" escalations
echo "PASSED: the message was scored and escalated."
