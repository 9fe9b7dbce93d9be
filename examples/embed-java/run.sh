#!/usr/bin/env bash
# Installs what is missing, builds the jar, and runs this Maven project on sample sentences.
# usage: examples/embed-java/run.sh [FOLDER]   to work in
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
work=${1:-$root/build/embed-java}

"$root/scripts/java.sh"
"$root/examples/asking-data.sh" "$work"
cp -r "$root"/examples/embed-java/{pom.xml,src} "$work/"
cd "$work"
# Debian's Maven writes a code for colours even where it is told to use none.
mvn --batch-mode --quiet compile exec:java | sed 's/\x1b\[0m//g'
