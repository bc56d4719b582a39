#!/bin/sh
# SPDX-License-Identifier: BSD-3-Clause
# Usage: bench/speed.sh BUILD_DIR
# Builds and queries beside pwqfilter, both at a rate of about 1e-9.
# shellcheck source=bench/common.sh
. "$(dirname "$0")/common.sh"
entries=${ENTRIES:-20000000}
capacity=$((entries + entries / 40))

row() {
    printf '%-32s pwqfilter %6s s   bloompw %5s s (%s MiB)   %s times faster\n' \
        "$1" "$peer" "$seconds" "$mebibytes" "$(ratio "$peer" "$seconds")"
}

"$generate" plain "$entries" >plain.txt
"$generate" ntlm "$entries" >ntlm.txt

median plain.txt pwqfilter --create="$capacity" -o out.pwq
peer=$seconds
mv out.pwq plain.pwq
median /dev/null "$bloompw" build --fp-rate 1e-9 -o out.bloom plain.txt
mv out.bloom Bloom.bloom
row 'Bloom: build from a list'
median /dev/null "$bloompw" build --fp-rate 1e-9 --compact -o out.bloom plain.txt
mv out.bloom compact.bloom
row 'compact: build from a list'

median ntlm.txt pwqfilter --create="$capacity" --pre-hashed -o out.pwq
peer=$seconds
median /dev/null "$bloompw" build --fp-rate 1e-9 --memory 64M -o out.bloom ntlm.txt
row 'Bloom: sorted dump, in 64M'
median /dev/null "$bloompw" build --fp-rate 1e-9 --compact -o out.bloom ntlm.txt
row 'compact: sorted dump'

median plain.txt pwqfilter -c -f plain.pwq
peer=$seconds
test "$(cat stdout)" = "$entries"
for structure in Bloom compact; do
    median plain.txt "$bloompw" query -c -f $structure.bloom
    test "$(cat stdout)" = "$entries"
    row "$structure: query -c"
done

echo "bits an entry: pwqfilter $(bits_per_entry plain.pwq "$entries")," \
    "Bloom $(bits_per_entry Bloom.bloom "$entries"), compact $(bits_per_entry compact.bloom "$entries")"
