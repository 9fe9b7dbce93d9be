#!/usr/bin/env bash
# Compiles each source file for macOS with zig, which has Apple's C headers and LLVM's C++ library.
# Nothing is linked or run. usage: tests/platforms/macos.sh [aarch64|x86_64]
set -euo pipefail
cd "$(dirname "$0")/../.."

processor=${1:-aarch64}
work=$PWD/build-macos/$processor
scripts/packages.sh build test
scripts/python-env.sh tests/platforms/macos-requirements.txt
zig=$(build/venv/bin/python -c 'import ziglang; print(ziglang.__path__[0])')/zig

# The dependencies' headers are those of this system. The rest of /usr/include is for Linux.
mkdir -p "$work"/dependencies/{include,lib}
for header in boost bzlib.h cereal doctest eigen3/Eigen fmt httplib.h hwy lzma lzma.h nlohmann pugi{config,xml}.hpp \
  minizip/{ioapi,unzip,zip}.h rapidcheck{,.h} unicode xxh{3,ash}.h z{conf,lib,std,std_errors}.h; do
  ln -sfn "/usr/include/$header" "$work/dependencies/include/"
done
cp scripts/windows/dependencies/targets.cmake "$work/dependencies/"

# Debian 12's Boost and doctest count on what LLVM's C++ library has since dropped. Homebrew's are newer.
# Apple's math.h reads float.h a second time for two constants, which LLVM's guard against that prevents.
cat >"$work/floats.h" <<'END'
#include <float.h>
#ifndef INFINITY
#define INFINITY (__builtin_inff())
#define NAN (__builtin_nanf(""))
#endif
END
old_headers="-DBOOST_NO_CXX98_FUNCTION_BASE -include $work/floats.h"
target=(-target "$processor-macos.13.3")
cmake -B "$work" -G Ninja --log-level=WARNING -DCOTAG_TESTS=ON -DCOTAG_DEPENDENCIES="$work/dependencies" \
  -DCMAKE_SYSTEM_NAME=Darwin -DCMAKE_SYSTEM_PROCESSOR="$processor" -DCMAKE_TRY_COMPILE_TARGET_TYPE=STATIC_LIBRARY \
  -DCMAKE_C_COMPILER="$zig;cc;${target[0]};${target[1]}" -DCMAKE_CXX_COMPILER="$zig;c++;${target[0]};${target[1]}" \
  -DCMAKE_INSTALL_NAME_TOOL=/bin/false -DCMAKE_{C,CXX}_FLAGS_RELEASE="-O0 -g0 -fno-sanitize=all -Werror $old_headers"

# Ninja would also link the plugins, so the commands are run without it. The page's bytes are left out.
build/venv/bin/python - "$work" "${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}" <<'END'
import concurrent.futures, json, os, subprocess, sys
os.chdir(sys.argv[1])
units = [unit for unit in json.load(open("compile_commands.json")) if os.path.exists(unit["file"])]
with concurrent.futures.ThreadPoolExecutor(int(sys.argv[2])) as pool:
    failures = sum(pool.map(lambda unit: subprocess.call(unit["command"], shell=True) != 0, units))
print(f"{len(units) - failures} of {len(units)} units compile for macOS")
sys.exit(failures > 0 or not units)
END
