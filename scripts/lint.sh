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
build/node/node_modules/.bin/prettier --log-level warn --check bindings/label/page/*.{js,ts} examples/embed-node/*.mjs

command -v javac >/dev/null && command -v mvn >/dev/null || scripts/packages.sh java
formatter=build/java/google-java-format-1.28.0-all-deps.jar
[[ -e $formatter ]] || mvn --batch-mode --quiet org.apache.maven.plugins:maven-dependency-plugin:3.8.1:copy \
  -Dartifact=com.google.googlejavaformat:google-java-format:1.28.0:jar:all-deps -DoutputDirectory=build/java
git ls-files -z '*.java' | xargs -0 java -jar $formatter --dry-run --set-exit-if-changed

scripts/packages.sh r r-test
git ls-files -z '*.R' | xargs -0 Rscript -e 'options(lintr.linter_file = normalizePath("bindings/r/.lintr"))' \
  -e 'found <- lapply(commandArgs(TRUE), lintr::lint); for (each in found) print(each)' \
  -e 'quit(status = any(lengths(found) > 0))'

command -v go >/dev/null || scripts/packages.sh go
gofmt -d examples/embed-go | (! grep .)

build/venv/bin/python scripts/tidy.py
echo "lint: clean"
