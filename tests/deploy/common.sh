# shellcheck shell=bash
# What the deployment tests share. Each works in a temporary folder, on loopback.
set -euo pipefail

scratch=$(mktemp -d)
passed=0

clean_up() {
    local status=$? job
    for job in $(jobs -p); do kill -KILL "$job" && wait "$job" || :; done 2>/dev/null
    rm -rf --one-file-system "$scratch"
    echo "$passed passed, $((status != 0)) failed"
}
trap clean_up EXIT

# Usage: check DESCRIPTION COMMAND...
check() {
    "${@:2}" || { echo "FAIL $1" && exit 1; }
    echo "ok   $1"
    passed=$((passed + 1))
}

# Shows a command's output only if it fails.
quietly() {
    "$@" >"$scratch/output" 2>&1 || { cat "$scratch/output" && false; }
}

# Repeats a command until it succeeds, for up to half a minute.
await() {
    for _ in $(seq 600); do
        "$@" >/dev/null 2>&1 && return
        sleep 0.05
    done
    echo "this never succeeded: $*" && exit 1
}

fetch() {
    curl --silent --show-error --fail --noproxy '*' --max-time 60 "$@"
}

port_in() {
    sed -n 's/.*listening on [^ ]*:\([0-9]\+\) .*/\1/p' "$1"
}

# Runs a command that starts a server, and sets `pid` and `port` once it listens.
start_server() {
    local greeting
    greeting=$(mktemp -p "$scratch")
    "$@" >/dev/null 2>"$greeting" &
    # shellcheck disable=SC2034 # for the caller
    pid=$!
    await grep 'listening on' "$greeting"
    port=$(port_in "$greeting")
    [ -n "$port" ] || { echo "there is no port in: $(cat "$greeting")" && exit 1; }
}

stops_cleanly() {
    kill -TERM "$1" && wait "$1"
}

# Usage: answers URL BODY TEXT
answers() {
    local reply
    reply=$(fetch "$1" -d "$2") && [[ $reply == *"$3"* ]]
}

serves() {
    local page
    page=$(fetch "$1") && [[ $page == *"$2"* ]]
}

# One request of each kind, and the files that the binary carries.
does_its_job() {
    local at=http://127.0.0.1:$1
    local square='{"type": "bezier", "points": [[[0, 0], [0, 2]], [[2, 0], [2, 2]]]}'
    local hole='{"type": "arc", "center": [0.5, 0.5], "radius": 0.25}'
    answers "$at/v1/curves/evaluate" \
        '{"curve": {"type": "svg", "d": "M0 0C1 2 3 2 4 0"}, "t": 0.5}' '[[2,1.5]]' &&
        answers "$at/v1/surfaces/evaluate" "{\"surface\": $square, \"uv\": [[0.5, 1]]}" '[[1,2,0]]' &&
        answers "$at/v1/trims/tessellate" \
            "{\"faces\": [{\"surface\": $square, \"holes\": [$hole]}]}" '"indices":[' &&
        answers "$at/v1/csg/volume" \
            '{"solid": {"type": "box", "size": [1, 2, 3]}, "precision": 1}' '"volume":6,' &&
        answers "$at/v1/csg/mesh" '{"solid": {"type": "sphere", "radius": 1}}' '"indices":[' &&
        serves "$at/" '<html' && serves "$at/openapi.json" '/v1/csg/volume'
}
