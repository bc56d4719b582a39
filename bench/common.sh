# SPDX-License-Identifier: BSD-3-Clause
# shellcheck shell=sh disable=SC2034
# Shared by the benchmarks. $1 is the build directory; large files go under it.
set -eu
build=$(realpath "$1")
bloompw=$build/bloompw
generate=$build/tests/generate
work=$(mktemp -d "$build/bench.XXXXXX")
trap 'rm -rf "$work"' EXIT
cd "$work"

# timed INPUT COMMAND...: sets $seconds and $mebibytes. The command's results go to ./stdout.
timed() {
    input=$1
    shift
    env time -o timing -f '%e %M' "$@" <"$input" >stdout 2>stderr || {
        cat stderr >&2
        exit 1
    }
    read -r seconds kibibytes <timing
    mebibytes=$((kibibytes / 1024))
}

# median INPUT COMMAND...: as timed, with the median time of $RUNS runs.
median() {
    : >all-times
    for _ in $(seq "${RUNS:-3}"); do
        rm -f out.*
        sync
        timed "$@"
        echo "$seconds" >>all-times
    done
    seconds=$(sort -n all-times | awk '{ time[NR] = $1 } END { print time[int((NR + 1) / 2)] }')
}

ratio() {
    awk "BEGIN { printf \"%.1f\", $1 / $2 }"
}

bits_per_entry() {
    ratio "8 * $(stat -c %s "$1")" "$2"
}
