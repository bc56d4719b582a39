#!/bin/sh
# SPDX-License-Identifier: BSD-3-Clause
# Usage: [COMMON=FILE] [PHRASES=FILE] [SENTENCES=FILE] bench/verdicts.sh BUILD_DIR LIST...
# Measures what each checker refuses, and how fast. Each has its shipped data, cracklib has the
# dictionary, and all but zxcvbn are also given COMMON if that is set.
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
if [ -n "${PHRASES:-}" ]; then
    sed -e p -e h -e 's/ //gp' -e g -e 's/^./\u&/; s/$/1/' "$PHRASES" >"$work/known phrases"
    set -- "$@" "$work/known phrases"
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
    "$count" "${PEER_COUNT:-1000}" "$@" | awk -v lists="$lists" '
    { print }
    NR > 1 && NR <= lists + 1 { for (i = 0; i < 4; i++) sum[i] += $(NF - 3 + i) }
    NR == lists + 1 {
        printf "%-28s", "mean of the lists"
        for (i = 0; i < 4; i++) printf " %9.3f%%", sum[i] / lists
        print ""
    }'
