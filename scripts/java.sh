#!/usr/bin/env bash
# Builds the jar with the native library in it, and puts it into the local Maven repository.
# usage: scripts/java.sh [MAVEN ARGUMENT...]   "install -DskipTests" unless given
# The library is that of build/, which runs on systems like this one; scripts/release/java.sh makes a jar for all.
set -euo pipefail
cd "$(dirname "$0")/.."

command -v javac >/dev/null && command -v mvn >/dev/null || scripts/packages.sh java
[[ -n ${COTAG_BUILD_DIR:-}${COTAG_JAR_LINUX:-} ]] || scripts/build.sh
work=$(realpath -m "${COTAG_JAR_WORK:-${COTAG_BUILD_DIR:-build}/java}")
rm -rf "$work/carried" "$work"/target/{classes,unpacked}

# carry PLATFORM LIBRARY FOLDER: the platform as JNA names it, and the folder that holds plugins/.
carry() {
  local folder=$work/carried/cotag/native/$1 sums
  mkdir -p "$folder"
  cp -L "$2" "$folder/"
  cp -rL "$3" "$folder/cotag"
  sums=$(cd "$folder" && find . -type f -printf '%P\0' | LC_ALL=C sort -z | xargs -0 sha256sum)
  echo "$sums" >"$folder/SHA256SUMS"
}

linux=${COTAG_JAR_LINUX:-${COTAG_BUILD_DIR:-build}/lib}
carry "linux-$(uname -m | tr _ -)" "$linux/libcotag.so.1" "$linux/cotag"
[[ -z ${COTAG_JAR_WINDOWS:-} ]] || carry win32-x86-64 "$COTAG_JAR_WINDOWS/libcotag.dll" "$COTAG_JAR_WINDOWS/lib/cotag"
mkdir -p "$work/carried/META-INF"
cp -r LICENSE LICENSE-THIRD-PARTY ${COTAG_JAR_LICENCES:+"$COTAG_JAR_LICENCES"} "$work/carried/META-INF/"

(($#)) || set -- install -DskipTests
mvn --batch-mode --quiet --file bindings/java -Dcotag.work="$work" "$@" >&2
