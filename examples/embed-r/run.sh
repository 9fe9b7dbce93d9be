#!/usr/bin/env bash
# Installs what is missing, and runs ask.R on sample sentences.
# usage: examples/embed-r/run.sh [FOLDER]   to work in
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
work=${1:-$root/build/embed-r}
source "$root/examples/installed.sh"

"$root/scripts/packages.sh" r
cd "$work"
mkdir -p library
cp -r "$root/bindings/r" .
COTAG_PREFIX=$prefix R CMD INSTALL --preclean --library=library r >install.log 2>&1 || { cat install.log >&2; exit 1; }
R_LIBS=$work/library Rscript "$root/examples/embed-r/ask.R"
