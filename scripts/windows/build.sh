#!/usr/bin/env bash
# Cross-builds cotag for 64-bit Windows on Debian, and packs dist/cotag-VERSION-windows-x64.zip.
# Arguments go to CMake.
set -euo pipefail
cd "$(dirname "$0")/../.."
source scripts/release/common.sh

dependencies=$(scripts/windows/dependencies.sh)
cmake -B build-windows -G Ninja --toolchain cmake/mingw-w64.cmake --log-level=WARNING \
  -DCOTAG_DEPENDENCIES="$dependencies" "$@"
cmake --build build-windows --target cotag_cli cotag_tag --parallel "$jobs"

name=cotag-$version-windows-x64
folder=build-windows/stage/$name
rm -rf build-windows/stage
cmake --install build-windows --prefix "$PWD/$folder" --strip >/dev/null
cp -r "$dependencies/licences" "$folder/"
add_licences "$folder/licences" libcereal-dev libeigen3-dev nlohmann-json3-dev mingw-w64-common gcc-mingw-w64-base
cp scripts/windows/README.txt "$folder/"
# Windows opens a file by its extension.
for text in LICENSE LICENSE-THIRD-PARTY; do cp "$text" "$folder/$text.txt"; done

mkdir -p dist
rm -f "dist/$name.zip"
cmake -E chdir build-windows/stage cmake -E tar cf "$PWD/dist/$name.zip" --format=zip "$name"
echo "dist/$name.zip"
