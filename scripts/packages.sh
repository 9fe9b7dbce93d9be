#!/usr/bin/env bash
# Installs the packages of the groups named, where they are missing. CONTRIBUTING.md says which systems were tried.
# usage: scripts/packages.sh build|test|lint|node|java|r|r-test|go|load|fuzz|example|platforms...
# On Debian there are also mingw, windows, wine and release.
set -euo pipefail

declare -A debian=(
  [build]="g++ cmake ccache ninja-build pkg-config libboost-dev
           libboost-program-options-dev libcereal-dev libeigen3-dev libfmt-dev libhwy-dev libicu-dev
           libxxhash-dev nlohmann-json3-dev libbz2-dev liblzma-dev libzstd-dev zlib1g-dev
           libminizip-dev libpugixml-dev libcpp-httplib-dev"
  [test]="doctest-dev librapidcheck-dev python3-venv git mold rustc dpkg-dev file curl chromium firefox-esr
          libreoffice-calc-nogui libreoffice-writer-nogui"
  [lint]="clang-format clang-tidy-19"
  [node]="nodejs npm"
  [java]="default-jdk-headless maven"
  [r]="r-base-core r-cran-jsonlite make gcc libc6-dev pkg-config"
  [r-test]="r-base-dev r-cran-lintr r-cran-remotes"
  [go]="golang-go"
  [load]="wrk"
  [fuzz]="clang libclang-rt-dev"
  [example]="fortunes"
  [platforms]="debootstrap debian-archive-keyring"
  [mingw]="g++-mingw-w64-x86-64-posix"
  [windows]="g++-mingw-w64-x86-64-posix doctest-dev dpkg-dev icu-devtools python3"
  # Without the preloader, a start now and then finds one of Wine's fixed addresses taken, and fails silently.
  [wine]="wine wine64 wine64-preloader"
  [release]="dpkg-dev file python3-venv"
)
declare -A fedora=(
  [build]="gcc-c++ cmake ccache ninja-build pkgconf-pkg-config boost-devel cereal-devel eigen3-devel fmt-devel
           highway-devel libicu-devel xxhash-devel json-devel bzip2-devel xz-devel libzstd-devel zlib-devel
           minizip-ng-compat-devel pugixml-devel cpp-httplib-devel"
  [test]="doctest-devel rapidcheck-devel python3 git mold rust file curl chromium firefox"
  [lint]="clang-tools-extra"
  [node]="nodejs nodejs-npm"
  [java]="java-devel maven"
  [r]="R-core-devel R-jsonlite"
  [r-test]="R-lintr R-remotes"
  [go]="golang"
  [load]="wrk"
  [fuzz]="clang compiler-rt"
  [example]="fortune-mod"
  [platforms]="debootstrap debian-keyring"
)
declare -A arch=(
  [build]="gcc cmake ccache ninja pkgconf boost cereal eigen fmt highway icu xxhash nlohmann-json bzip2 xz zstd zlib
           minizip pugixml"
  [test]="doctest rapidcheck python git mold rust file curl chromium firefox"
  [lint]="clang"
  [node]="nodejs npm"
  [java]="jdk-openjdk maven"
  [r]="r"
  [r-test]=""
  [go]="go"
  [load]=""
  [fuzz]="clang compiler-rt"
  [example]="fortune-mod"
  [platforms]="debootstrap debian-archive-keyring"
)
declare -A homebrew=(
  [build]="cmake ccache ninja pkgconf boost cereal eigen fmt highway icu4c xxhash nlohmann-json xz zstd pugixml
           cpp-httplib minizip"
  [test]="doctest python rust"
  [lint]="llvm"
  [node]="node"
  [java]="openjdk maven"
  [r]="r"
  [r-test]=""
  [go]="go"
  [load]="wrk"
  [fuzz]="llvm"
  [example]="fortune"
  [platforms]=""
)

as_root=()
((EUID == 0)) || as_root=(sudo)

if command -v apt-get >/dev/null; then
  declare -n groups=debian
  has() { [[ $(dpkg-query -W -f='${db:Status-Status}' "$1") == installed ]]; }
  add() {
    "${as_root[@]}" apt-get update -qq
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-remove --no-install-recommends "$@"
  }
elif command -v dnf >/dev/null; then
  declare -n groups=fedora
  has() { rpm -q --whatprovides "$1"; }
  add() { "${as_root[@]}" dnf install -y -q "$@"; }
elif command -v pacman >/dev/null; then
  declare -n groups=arch
  has() { pacman -T "$1"; }
  add() { "${as_root[@]}" pacman -S --needed --noconfirm "$@"; }
elif command -v brew >/dev/null; then
  declare -n groups=homebrew
  has() { brew list "$1"; }
  add() { brew install "$@"; }
else
  declare -n groups=debian
  has() { false; }
  add() { echo "This system's package manager is not known. If something is missing, install its packages for these."; }
fi

missing=()
for group in "$@"; do
  if [[ ! -v groups[$group] ]]; then
    echo "There is no group '$group'. Choose from: ${!groups[*]}." >&2
    exit 2
  fi
  for package in ${groups[$group]}; do
    has "$package" >/dev/null 2>&1 || missing+=("$package")
  done
done
((${#missing[@]})) || exit 0

echo "Installing ${missing[*]}" >&2
add "${missing[@]}" >&2
