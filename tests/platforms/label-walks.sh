#!/usr/bin/env bash
# Long random walks on the labelling page, in Chromium and in Firefox, after tests/run.sh has made the build.
# usage: tests/platforms/label-walks.sh [WALKS [STEPS]]
set -euo pipefail
cd "$(dirname "$0")/../.."

scripts/packages.sh test
COTAG_WALKS=${1:-20} COTAG_WALK_STEPS=${2:-300} build/venv/bin/python -m pytest -q \
  tests/label/test_label_walk.py tests/label/test_label_firefox.py
