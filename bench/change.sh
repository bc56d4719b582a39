#!/bin/sh
# SPDX-License-Identifier: BSD-3-Clause
# Usage: bench/change.sh BUILD_DIR
# One whole pam_chauthtok, cold and warm, beside pam_pwquality's with Debian's dictionary.
# shellcheck source=bench/common.sh
. "$(dirname "$0")/common.sh"
dictionary=/var/cache/cracklib/cracklib_dict

dpkg-deb -x "$build"/debs/pwquality/libpam-pwquality_*.deb peer
echo "password requisite $(find "$work/peer" -name pam_pwquality.so) enforce_for_root" >pwquality
mkdir data
cp "$build/starter.bloom" "$build/starter.model" data
line="password requisite $build/pam_bloompw.so filter=$work/data enforce_for_root"
echo "$line" >bloompw

compare() {
    label=$1
    for state in cold warm; do
        set --
        test $state = warm || set -- data/* "$dictionary".*
        peer=$("$build/bench/change" "$work" pwquality "$@")
        ours=$("$build/bench/change" "$work" bloompw "$@")
        printf '%-28s %s: pwquality %6s ms   bloompw %6s ms, %s MiB   %s times\n' \
            "$label" $state "${peer% *}" "${ours% *}" "${ours#* }" "$(ratio "${ours% *}" "${peer% *}")"
    done
}

compare 'shipped data'
(export NO_HUGE_PAGES=1 && compare 'the same without huge pages')
# None is in the passwords that must pass.
LC_ALL=C grep -E '^[a-z]{8,}$' /usr/share/dict/american-english | grep -vx mandolin | shuf -n 20000 >terms
echo "$line deny_containing_file=$work/terms" >bloompw
compare 'and 20,000 banned terms'
echo "$line" >bloompw
"$generate" plain 1000 | "$bloompw" build --capacity 297M -o data/large.bloom - 2>/dev/null
compare 'and a 1 GiB filter of words'
"$generate" sha1 1000 | "$bloompw" build --capacity 297M -o data/large.bloom - 2>/dev/null
compare 'and a 1 GiB filter of hashes'
