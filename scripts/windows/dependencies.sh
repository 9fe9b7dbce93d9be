#!/usr/bin/env bash
# Builds cotag's dependencies for Windows from Debian's source packages, once, and prints the folder that has them.
# They are kept in $COTAG_WINDOWS_CACHE; remove it to take newer versions.
set -euo pipefail
cd "$(dirname "$0")/../.."
exec 3>&1 >&2

cache=${COTAG_WINDOWS_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/cotag/windows}
sources=$cache/sources
prefix=$cache/prefix
mkdir -p "$cache/apt/lists/partial" "$sources" "$prefix"/{include,licences}
scripts/packages.sh build windows

# The lists of source packages are kept apart, so that the system's stay as they are and root is not needed.
apt=(-qq -o Dir::Etc::sourcelist="$cache/apt/sources.list" -o Dir::Etc::sourceparts=-
     -o Dir::State::lists="$cache/apt/lists" -o Dir::Cache::pkgcache= -o Dir::Cache::srcpkgcache=
     -o APT::Sandbox::User="$(id -un)")
list_sources() {
  [[ ! -v listed ]] || return 0
  [[ -n $(apt-get indextargets 'Origin: Debian') ]] || { echo "Run apt-get update, on Debian, and try again."; exit 1; }
  apt-get indextargets --format 'deb-src $(REPO_URI) $(RELEASE) main' 'Identifier: Packages' 'Origin: Debian' |
    sort -u >"$cache/apt/sources.list"
  apt-get "${apt[@]}" update
  listed=yes
}

# fetch PACKAGE [FOLDER]. A mirror may lack the sources of security updates, and then the release's own serve.
fetch() {
  local folder=$sources/${2:-$1} wanted
  [[ ! -d $folder ]] || return 0
  list_sources
  for wanted in "$1" "$1/$(. /etc/os-release && echo "$VERSION_CODENAME")"; do
    rm -rf "$cache/download"
    mkdir "$cache/download"
    (cd "$cache/download" && apt-get "${apt[@]}" source "$wanted") >"$cache/download.log" 2>&1 || continue
    mv "$cache"/download/*/ "$folder"
    rm -rf "$cache/download"
    echo "Fetched $(dpkg-parsechangelog -l "$folder/debian/changelog" | sed -n 's/^\(Source\|Version\): //p' | xargs)"
    return 0
  done
  echo "Debian's archive does not give the source of $1:"
  tail -n 3 "$cache/download.log"
  return 1
}

# Of ICU's 31 MB, cotag uses the rules and dictionaries that find words and sentences, the normal form that those
# dictionaries need, and the converters. Those of mainframes' double-byte codes, X11 and Lotus are left out.
trim_icu_data() {
  local whole name
  whole=$(echo "$sources"/icu/source/data/in/icudt*l.dat)
  name=$(basename "$whole" l.dat)
  icupkg --list "$whole" >"$cache/icu-items.txt"
  {
    grep -vE '\.cnv$|^(cnvalias|uemoji|ulayout)\.icu$|^nfkc\.nrm$|^brkitr/((word|sent)\.brk|.*\.(dict|res))$' \
      "$cache/icu-items.txt"
    grep -E '^(ibm-(93[03579]|1364|1371|1388|139[09]|16684)_|icu-internal-compound|lmb-)' "$cache/icu-items.txt"
  } >"$cache/icu-unused.txt"
  icupkg --ignore-deps --remove "$cache/icu-unused.txt" "$whole" "$sources/icu/${name}l.dat"
  printf '.section .rdata,"dr"\n.balign 16\n.globl %s_dat\n%s_dat:\n.incbin "%s"\n' \
    "$name" "$name" "$sources/icu/${name}l.dat" >"$sources/icu/data.s"
}

compiled=(bzip2 cpp-httplib fmtlib highway icu libzstd pugixml xxhash xz-utils zlib)
for package in "${compiled[@]}"; do fetch "$package"; done
boost=$(dpkg-query -W -f='${source:Package}' "$(dpkg-query -S /usr/include/boost/version.hpp | cut -d: -f1)")
fetch "$boost" boost
fetch "$(dpkg-query -W -f='${source:Package}' libminizip-dev)" minizip
if [[ ! -e $cache/without-rapidcheck ]] && ! fetch rapidcheck; then
  echo "The tests for Windows will leave out the cases that need RapidCheck."
  touch "$cache/without-rapidcheck"
fi
[[ $sources/icu/data.s -nt scripts/windows/dependencies.sh ]] || trim_icu_data
[[ -d $sources/cpp-httplib/out ]] || (cd "$sources/cpp-httplib" && python3 ./split.py)

# Libraries that are only headers are the same for every system.
for folder in boost cereal doctest eigen3/Eigen nlohmann; do ln -sfn "/usr/include/$folder" "$prefix/include/"; done
for package in "${compiled[@]}" boost minizip; do
  cp "$sources/$package/debian/copyright" "$prefix/licences/$package.txt"
done
# Debian's notice leaves out those of the dictionaries.
cp "$sources/icu/LICENSE" "$prefix/licences/icu-upstream.txt"

cp -r scripts/windows/dependencies/. "$cache/project"
cp -u cmake/mingw-w64.cmake "$cache/"
cmake -S "$cache/project" -B "$cache/build" -G Ninja --toolchain "$cache/mingw-w64.cmake" --log-level=WARNING \
  -DSOURCES="$sources" -DCMAKE_INSTALL_PREFIX="$prefix" -DCMAKE_INSTALL_MESSAGE=NEVER
cmake --build "$cache/build" --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}" --target install
echo "$prefix" >&3
