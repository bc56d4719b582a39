#!/bin/sh
# SPDX-License-Identifier: BSD-3-Clause
# Usage: bench/fetch.sh BUILD_DIR
# All 1,048,576 ranges from the stand-in server on loopback, which shares this machine's processors.
# shellcheck source=bench/common.sh
. "$(dirname "$0")/common.sh"

mkfifo alive log
"$build/tests/range-server" "${CORPUS:-2000000000}" <alive >log &
exec 3>alive 4<log
read -r port <&4
timed /dev/null env no_proxy=127.0.0.1 "$bloompw" fetch --url "http://127.0.0.1:$port" -o pwned.bloom
exec 3>&-
cat stderr
echo "$seconds s, $mebibytes MiB, $(grep -c connection <&4) connections"
