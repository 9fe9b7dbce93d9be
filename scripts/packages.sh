#!/usr/bin/env bash
# Installs the Debian packages of the groups named, where they are missing.
# usage: scripts/packages.sh build|test|lint|fuzz|example...
set -euo pipefail

declare -A groups=(
  [build]="g++ cmake ccache ninja-build pkg-config libboost-dev libboost-filesystem-dev
           libboost-program-options-dev libcereal-dev libeigen3-dev libfmt-dev libhwy-dev libicu-dev
           libxxhash-dev nlohmann-json3-dev libbz2-dev liblzma-dev libzstd-dev zlib1g-dev"
  [test]="doctest-dev librapidcheck-dev python3-venv git mold rustc dpkg-dev file chromium"
  [lint]="clang-format clang-tidy"
  [fuzz]="clang libclang-rt-dev"
  [example]="fortunes"
)

wanted=()
for group in "$@"; do
  read -r -d '' -a listed <<<"${groups[$group]}" || true
  wanted+=("${listed[@]}")
done

if ! command -v dpkg-query >/dev/null; then
  echo "This is not Debian. If something is missing, install your system's packages for: ${wanted[*]}" >&2
  exit 0
fi

missing=()
for package in "${wanted[@]}"; do
  [[ $(dpkg-query -W -f='${db:Status-Status}' "$package" 2>/dev/null) == installed ]] || missing+=("$package")
done
((${#missing[@]})) || exit 0

echo "Installing ${missing[*]}" >&2
as_root=()
((EUID == 0)) || as_root=(sudo)
"${as_root[@]}" apt-get update -qq >&2
"${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
  apt-get install -y -qq --no-remove --no-install-recommends "${missing[@]}" >&2
