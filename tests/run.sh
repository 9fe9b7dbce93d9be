#!/usr/bin/env bash
# Installs what is missing, builds, and runs all tests. Arguments go to pytest.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/packages.sh build test example r r-test
scripts/python-env.sh tests/requirements.txt
cmake --preset tests --log-level=WARNING
cmake --build --preset tests --parallel "$(nproc)"
ctest --preset tests --parallel "$(nproc)"
build/venv/bin/python -m pytest -q -rs "$@"
