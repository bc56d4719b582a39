#!/bin/sh
# SPDX-License-Identifier: BSD-3-Clause
# Usage: [COMMON=FILE] [PHRASES=FILE] [SENTENCES=FILE] [RANKED=FILE] [OTHERS='FILE...']
#        [EDITED=FILE] [DICEWARE=FILE] [GUESSES='FILE...'] [OTHER_LIBRARY=FILE]
#        bench/verdicts.sh BUILD_DIR LIST...
# Measures what each checker refuses, and how fast. Each has its shipped data, cracklib has the
# dictionary, and all but zxcvbn are also given COMMON if that is set. RANKED is a list,
# commonest first, to make disguises of; OTHERS stay out of the mean; meter.py describes GUESSES,
# edits.py EDITED, and habits.py DICEWARE. OTHER_LIBRARY is an earlier libbloompw, whose slowest
# verdict is shown too.
set -eu
build=$(realpath "$1")
shift
dictionary=${DICTIONARY:-/usr/share/dict/american-english}
count=${COUNT:-100000}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
PATH=$PATH:/usr/sbin
lists=$#

cp "$build/starter.bloom" "$build/starter.model" "$work/"
cracklib-format ${COMMON:+"$COMMON"} "$dictionary" | cracklib-packer "$work/cracklib" >/dev/null
if [ -n "${COMMON:-}" ]; then
    "$build/bloompw" build -o "$work/lists.bloom" "$COMMON"
    pwqfilter --create=$(($(wc -l <"$COMMON") * 11 / 10)) -o "$work/lists.pwq" <"$COMMON" 2>/dev/null
fi

cat "$@" | LC_ALL=C.UTF-8 grep -E '^.{12}' >"$work/12 characters or more" || echo >"$work/12 characters or more"
set -- "$@" "$work/12 characters or more"
# shellcheck disable=SC2086 # a list of names
set -- "$@" ${OTHERS:-}
if [ -n "${PHRASES:-}" ]; then
    cp "$PHRASES" "$work/phrases, spaced"
    tr -d ' ' <"$PHRASES" >"$work/phrases, joined"
    set -- "$@" "$work"/phrases*
fi
if [ -n "${RANKED:-}" ]; then
    LC_ALL=C grep -E '^[a-zA-Z]{8,}$' "$RANKED" | tr aeio 4310 >"$work/ranked, with 4310"
    LC_ALL=C grep -E '^[a-z]+$' "$RANKED" | head -n 10 | awk '{ w[NR] = $0 } END {
        for (a in w) for (b in w) for (c in w) for (d in w) print w[a] w[b] w[c] w[d] }' >"$work/ranked, four of ten joined"
    set -- "$@" "$work"/ranked*
fi
if [ -n "${EDITED:-}" ]; then
    python3 -B "$(dirname "$0")/edits.py" "$work" "$EDITED" "${RANKED:-$EDITED}"
    python3 -B "$(dirname "$0")/habits.py" "$work" "$EDITED" ${DICEWARE:+"$DICEWARE"}
    set -- "$@" "$work"/edit* "$work/firms" "$work"/habit*
fi
pwgen 12 "$count" >"$work/pwgen 12"
set -- "$@" ${SENTENCES:+"$SENTENCES"} "$work/pwgen 12"
if [ -d "$build/packages/onboard-data" ]; then
    python3 -B "$(dirname "$0")/four_words.py" "$build/packages" ' ' "$count" >"$work/four common words, spaced"
    python3 -B "$(dirname "$0")/four_words.py" "$build/packages" '' "$count" >"$work/four common words, joined"
    set -- "$@" "$work"/four*
else
    echo "skipped four common words: run scripts/unpack-data $build/packages first" >&2
fi

"$build/bench/verdicts" "$work" "$work/cracklib" "${COMMON:+$work/lists.pwq}" "${WORDS:-$build/suggest.txt}" \
    "$count" "${PEER_COUNT:-1000}" "$@" | tee "$work/table" | awk -v lists="$lists" '
    { print }
    NR > 1 && NR <= lists + 1 { for (i = 0; i < 4; i++) sum[i] += $(NF - 3 + i) }
    NR == lists + 1 {
        printf "%-28s", "mean of the lists"
        for (i = 0; i < 4; i++) printf " %9.3f%%", sum[i] / lists
        print ""
    }'
# shellcheck disable=SC2086 # a list of names
test -z "${GUESSES:-}" || python3 -B "$(dirname "$0")/meter.py" "$build/bloompw" "$work" $GUESSES

# worst LABEL LIBRARY OPTION...
worst() {
    label=$1 library=$2
    shift 2
    milliseconds=$("$build/bench/worst" "$library" "filter=$work" "$@")
    awk -v label="$label" -v ms="$milliseconds" '/^mean time, micro/ {
        printf "slowest verdict, %-46s %6.1f ms, %4.0f times the mean of pwquality\n", label, ms, 1000 * ms / $5 }' "$work/table"
}

ours=$build/libbloompw.so.1
worst 'shipped data' "$ours"
"$build/bloompw" build -o "$work/site.bloom" "$dictionary" 2>/dev/null
LC_ALL=C grep -E '^[a-z]{6,}$' "$dictionary" | awk 'NR % 2' | head -n 20000 >"$work/terms"
set -- badwords=lillian,illinois,lili,ili
export NAMES=60
worst "a site's filter, badwords and a full name" "$ours" "$@"
test -z "${OTHER_LIBRARY:-}" || worst 'the same in the other library' "$OTHER_LIBRARY" "$@"
worst 'and 20,000 terms' "$ours" "$@" "deny_containing_file=$work/terms"
NAMES=65000
worst 'and 65,000 bytes of names, banned anywhere' "$ours" "$@" "deny_containing_file=$work/terms" gecoscheck=anywhere
