#!/bin/sh
# SPDX-License-Identifier: BSD-3-Clause
# Usage: bench/scale.sh BUILD_DIR
# Ten times the entries, and then a corpus the size of Pwned Passwords. Needs about 12 GB of disk.
# COMPACT=1 gives the corpus that structure, and KINDS= leaves out the first part.
# shellcheck source=bench/common.sh
. "$(dirname "$0")/common.sh"
entries=${ENTRIES:-20000000}
corpus=${CORPUS:-2000000000}
probes=$((corpus / 20))

# Each large run is set against the small ones just before and after it, since machines drift.
for kind in ${KINDS-plain ntlm}; do
    "$generate" "$kind" "$entries" >small.txt
    "$generate" "$kind" $((10 * entries)) >large.txt
    median /dev/null "$bloompw" build --fp-rate 1e-9 -o out.bloom small.txt
    for _ in 1 2 3; do
        before=$seconds
        rm out.bloom && sync
        timed /dev/null "$bloompw" build --fp-rate 1e-9 -o out.bloom large.txt
        large=$seconds peak=$mebibytes
        median /dev/null "$bloompw" build --fp-rate 1e-9 -o out.bloom small.txt
        echo "$kind: $entries entries $before s and $seconds s; ten times as many $large s" \
            "($(ratio "2 * $large" "($before + $seconds)") times), $peak MiB of 512"
    done
done
rm -f small.txt large.txt out.bloom
test "$corpus" -gt 0 || exit 0

mkfifo pipe
"$generate" sha1 "$corpus" >pipe &
timed pipe "$bloompw" build ${COMPACT:+--compact} -o big.bloom -
wait
echo "sorted hashes from a pipe: $seconds s, $mebibytes MiB; $(tail -n 1 stderr)"

"$generate" sha1 "$corpus" 257 >sample.txt
echo "sample: $("$bloompw" query -c --hashed -f big.bloom <sample.txt) of $(wc -l <sample.txt) found"
echo "false hits: $("$generate" random-sha1 "$probes" | "$bloompw" query -c --hashed -f big.bloom)" \
    "in $probes probes, where 1e-6 is promised"
echo 'one lookup, by the code of the module:'
echo 'not in the corpus' | strace -o reads -e trace=pread64 -P big.bloom -s 0 \
    "$bloompw" check -f big.bloom --set match=exact >/dev/null 2>&1
grep pread reads
