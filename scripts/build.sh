#!/usr/bin/env bash
# Installs what is missing, and builds build/bin/cotag and the libraries.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/packages.sh build
cmake --preset release --log-level=WARNING >&2
cmake --build --preset release --target cotag_cli cotag_tag --parallel "$(nproc)" >&2
