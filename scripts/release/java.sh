#!/usr/bin/env bash
# Makes dist/cotag-VERSION.jar from the archive for Linux and the zip for Windows, which must be in dist/.
set -euo pipefail
cd "$(dirname "$0")/../.."
source scripts/release/common.sh

work=$PWD/build/release-java
linux=cotag-$version-linux-$(uname -m)
windows=cotag-$version-windows-x64
rm -rf "$work"
mkdir -p "$work/licences"
for file in "$linux.tar.gz" "$windows.zip"; do
  cmake -E chdir "$work" cmake -E tar xf "$PWD/dist/$file"
done
cp -r "$work/$linux/share/doc/cotag/licences" "$work/licences/linux"
cp -r "$work/$windows/licences" "$work/licences/windows"

COTAG_JAR_WORK=$work COTAG_JAR_LICENCES=$work/licences COTAG_JAR_WINDOWS=$work/$windows \
  COTAG_JAR_LINUX=$(find "$work/$linux" -name libcotag.so.1 -printf %h) scripts/java.sh package
cp "$work/target/cotag-$version.jar" dist/
echo "dist/cotag-$version.jar"
