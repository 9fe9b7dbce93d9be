#!/usr/bin/env bash
# The linters and the type checker, after tests/run.sh has made the build.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/packages.sh lint
scripts/python-env.sh scripts/lint-requirements.txt

git ls-files -z '*.cpp' '*.hpp' '*.c' '*.h' | xargs -0 clang-format --dry-run --Werror
build/venv/bin/ruff check --quiet .
build/venv/bin/ruff format --check --quiet .
build/venv/bin/mypy

# Only these checks need Node. One that is there already may have come from elsewhere, with its own npm.
command -v npm >/dev/null || scripts/packages.sh node
npm install --silent --no-audit --no-fund --prefix build/node --save-exact typescript@5.9.3 prettier@3.10.3
build/node/node_modules/.bin/tsc --project bindings/label/page
build/node/node_modules/.bin/prettier --log-level warn --check bindings/label/page/*.{js,ts}

build/venv/bin/python scripts/tidy.py
echo "lint: clean"
