#!/usr/bin/env bash
# Installs what is missing, and runs ask.go on sample sentences.
# usage: examples/embed-go/run.sh [FOLDER]   to work in
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
work=${1:-$root/build/embed-go}
source "$root/examples/installed.sh"

command -v go >/dev/null || "$root/scripts/packages.sh" go
cd "$work"
export PKG_CONFIG_PATH=$(find "$prefix" -name pkgconfig)
go vet "$root/examples/embed-go/ask.go"
LD_LIBRARY_PATH=$(pkg-config --variable=libdir cotag) go run "$root/examples/embed-go/ask.go"
