#!/usr/bin/env bash
# Makes all release files in dist/, with their checksums. Run it on Debian 12, the oldest system that they are for.
set -euo pipefail
cd "$(dirname "$0")/.."

rm -f dist/{cotag[-_]*,SHA256SUMS}
scripts/release/linux.sh
scripts/windows/build.sh
scripts/release/java.sh
cp LICENSE-THIRD-PARTY dist/
cd dist
sha256sum cotag[-_]* LICENSE-THIRD-PARTY | tee SHA256SUMS
