#!/usr/bin/env bash
# Makes the files for Linux in dist/: the Debian package, an archive that runs from any folder, and a wheel.
# The last two carry their libraries, and run where glibc and libstdc++ are no older than on this system.
set -euo pipefail
cd "$(dirname "$0")/../.."
source scripts/release/common.sh

scripts/packages.sh build release
scripts/python-env.sh scripts/release/requirements.txt
# Debian 12's own patchelf is too old.
PATH=$PWD/build/venv/bin:$PATH
cmake --preset release --log-level=WARNING
cmake --build --preset release --target cotag_cli cotag_tag --parallel "$jobs"

work=$PWD/build/release
rm -rf "$work"
mkdir -p "$work" dist
header_only=(libcereal-dev libeigen3-dev nlohmann-json3-dev)

# With /usr merged, dpkg may know a file by either of its paths.
owner_of() { { dpkg-query -S "${1#/usr}" 2>/dev/null || dpkg-query -S "$1"; } | grep -v '^diversion' | cut -d: -f1; }

make_package() {
  add_licences "$work/package-licences" "${header_only[@]}"
  cpack --config build/CPackConfig.cmake -B "$work" \
    -D CPACK_INSTALLED_DIRECTORIES="$work/package-licences;share/doc/cotag/licences" >"$work/cpack.log"
  mv "$work"/cotag_*.deb dist/
}

# The libraries get a folder of their own, so that a program linked with -L lib does not take them for its own.
make_archive() {
  local name=cotag-$version-linux-$(uname -m) binaries carried library path file owners=()
  local folder=$work/$name
  cmake --install build --prefix "$folder" --strip >/dev/null
  mapfile -t binaries < <(find "$folder" -type f \( -name '*.so*' -o -path '*/bin/cotag' \))
  library=$(find "$folder" -name libcotag.so.1 -printf %h)
  carried=$library/cotag/libraries
  mkdir "$carried"
  while read -r file path; do
    [[ ! $file =~ ^(libc|libm|libdl|libpthread|librt|libstdc\+\+|libgcc_s|libcotag)\.so ]] || continue
    cp -L "$path" "$carried/$file"
    binaries+=("$carried/$file")
    owners+=("$(owner_of "$(realpath "$path")")")
  done < <(ldd "${binaries[@]}" | awk '$2 == "=>" { print $1, $3 }' | sort -u)
  for file in "${binaries[@]}"; do
    path=\$ORIGIN/$(realpath --relative-to="${file%/*}" "$carried")
    [[ $file != */bin/cotag ]] || path+=:\$ORIGIN/$(realpath --relative-to="${file%/*}" "$library")
    patchelf --set-rpath "$path" "$file"
  done
  add_licences "$work/licences" "${header_only[@]}" "${owners[@]}"
  # Debian's notice leaves out those of the dictionaries.
  cp /usr/share/icu/*/LICENSE "$work/licences/icu-upstream.txt"
  cp -r "$work/licences" "$folder/share/doc/cotag/"
  tar -C "$work" --sort=name --owner=0 --group=0 -czf "dist/$name.tar.gz" "$name"
}

# It carries no library that the archive does not, so it takes the archive's licences.
make_wheel() {
  CXX=$(sed -n 's/^CMAKE_CXX_COMPILER:[A-Z]*=//p' build/CMakeCache.txt) CMAKE_BUILD_PARALLEL_LEVEL=$jobs \
    pip wheel --quiet --disable-pip-version-check --no-deps --wheel-dir "$work/plain" .
  auditwheel repair --zip-compression-level 0 --wheel-dir "$work/repaired" "$work"/plain/*.whl 2>"$work/auditwheel.log" ||
    { cat "$work/auditwheel.log" >&2; return 1; }
  wheel unpack --dest "$work/unpacked" "$work"/repaired/*.whl >/dev/null
  cp -r "$work/licences" "$work"/unpacked/*/*.dist-info/licenses/
  rm -f dist/cotag-*.whl
  wheel pack --dest-dir dist "$work"/unpacked/* >/dev/null
}

make_package
make_archive
make_wheel
ls dist/cotag_"$version"_*.deb dist/cotag-"$version"-{linux-*.tar.gz,*.whl}
