# What the examples' run.sh share. They source it with $root and $work set, and get cotag installed in $prefix.

[[ -n ${COTAG_BUILD_DIR:-} ]] || "$root/scripts/build.sh"
"$root/examples/asking-data.sh" "$work"
work=$(realpath "$work")
prefix=$work/prefix
(cd "$root" && cmake --install "${COTAG_BUILD_DIR:-build}" --prefix "$prefix" >/dev/null)
