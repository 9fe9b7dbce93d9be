#!/usr/bin/env bash
# Lays out the files of the examples that ask for labels, from the quickstart's invented, model-labelled sentences.
# usage: examples/asking-data.sh FOLDER
set -euo pipefail
samples=$(dirname "$0")/quickstart

mkdir -p "$1"
head -n 5 "$samples/seed.txt" >"$1/seed.txt"
tail -n +6 "$samples/seed.txt" >"$1/answers.txt"
sed -E 's#/[A-Z]+( |$)#\1#g' "$1/answers.txt" >"$1/pool.txt"
cp "$samples/test.txt" "$1/dev.txt"
