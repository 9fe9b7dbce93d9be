#!/usr/bin/env bash
# Grows an English tagger from 100 labelled sentences and Debian's fortunes, and shows what the pool adds.
# The sentences in quickstart/ are invented and model-labelled, with Universal Dependencies tags.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/build.sh
scripts/packages.sh example
cotag=build/bin/cotag
work=build/quickstart
mkdir -p $work

# One paragraph a fortune. Overstrikes and other control characters go.
fortunes=${FORTUNES:-$(ls -d /usr/share/{games/fortunes,games/fortune,fortune} 2>/dev/null | head -n 1 || true)}
find "$fortunes" -maxdepth 1 -type f ! -name '*.*' ! -name '*art' -print0 | sort -z |
  xargs -0 cat | sed 's/^%$//; s/.\x08//g' | tr -d '\000-\010\013-\037' >$work/pool.txt

$cotag train examples/quickstart/seed.txt -o $work/seed-only.cotag --quiet >/dev/null
$cotag bootstrap --seed examples/quickstart/seed.txt --pool $work/pool.txt --raw -o $work/english.cotag

echo
echo "On 40 other sentences:"
echo "  seed alone     $($cotag eval -m $work/seed-only.cotag examples/quickstart/test.txt | sed -n 1p)"
echo "  with the pool  $($cotag eval -m $work/english.cotag examples/quickstart/test.txt | sed -n 1p)"
echo
echo "The ferry didn't leave Bergen until midnight." | $cotag tag -m $work/english.cotag --to slash --quiet
