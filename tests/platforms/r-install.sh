#!/usr/bin/env bash
# Installs the R package of the last commit from a clone and from a git URL, and runs its tests on each.
# Each compiles the engine, which takes some minutes.
set -euo pipefail
cd "$(dirname "$0")/../.."

scripts/packages.sh build r r-test
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
unset COTAG_PREFIX
mkdir "$work"/from-{clone,url}
git clone --quiet . "$work/clone"

R CMD INSTALL --library="$work/from-clone" "$work/clone/bindings/r"
R_LIBS=$work/from-url Rscript -e \
  "remotes::install_git('file://$work/clone', subdir = 'bindings/r', git = 'external', dependencies = FALSE)"
rm -rf "$work/clone"
for library in "$work"/from-*; do R_LIBS=$library Rscript bindings/r/tests/cotag.R; done
echo "the R package installs from a clone and from a git URL"
