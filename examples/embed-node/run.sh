#!/usr/bin/env bash
# Installs what is missing, and runs ask.mjs on sample sentences.
# usage: examples/embed-node/run.sh [FOLDER]   to work in
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
work=${1:-$root/build/embed-node}
source "$root/examples/installed.sh"

command -v npm >/dev/null || "$root/scripts/packages.sh" node
cd "$work"
cp "$root"/examples/embed-node/{package.json,ask.mjs} .
npm install --silent --no-audit --no-fund
COTAG_LIBRARY=$(find "$prefix" -name libcotag.so.1) node ask.mjs
