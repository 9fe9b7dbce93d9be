#!/usr/bin/env bash
# Grows a name tagger from 20 sentences and a few unlabelled documents, then adapts it to the text being tagged.
# The sentences in examples/names are invented, and model-labelled.
set -euo pipefail
here=$(dirname "$0")
cotag=${COTAG:-$here/../build/bin/cotag}
data=$here/names
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

"$cotag" train "$data/seed.txt" --tagger nymble -o "$work/seed.cotag" --quiet >/dev/null
"$cotag" bootstrap --seed "$data/seed.txt" --pool "$data/pool.txt" --target "$data/test.txt" \
  --tagger nymble --select relevance:share=1 --select coref:threshold=0.5 --select filter \
  -o "$work/grown.cotag" --quiet >/dev/null

score() { "$cotag" eval "$data/test.txt" --quiet "$@" | sed -n 1p; }
echo "seed alone:   $(score -m "$work/seed.cotag")"
echo "with a pool:  $(score -m "$work/grown.cotag")"
echo "and --adapt:  $(score -m "$work/grown.cotag" --adapt)"

echo "Captain Silva joined Polar Cable in Recife ." | "$cotag" tag -m "$work/grown.cotag" --to tsv --quiet
