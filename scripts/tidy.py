"""Runs clang-tidy on each unit of the build, and on each header alone to see that it includes what it uses.

usage: scripts/tidy.py [--headers] [--fix]      --fix adds the standard headers that a header lacks

A file that passed is skipped until it, or anything that it includes, changes.
"""

from __future__ import annotations

import hashlib
import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BUILD = Path(os.environ.get("COTAG_BUILD_DIR", ROOT / "build")).resolve()
CACHE = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache"), "cotag-tidy")
TIDY = shutil.which("clang-tidy-19") or "clang-tidy"
FOLDERS = [".", "capi/include", "plugins/sdk/include", "bindings/cpp/include"]
HEADER_FLAGS = [
    "-xc++",
    "-std=c++20",
    "-Wno-pragma-once-outside-header",
    *(f"-I{ROOT / each}" for each in FOLDERS),
]
SALT = (
    subprocess.run([TIDY, "--version"], capture_output=True, check=True).stdout
    + Path(__file__).read_bytes()
    + (ROOT / ".clang-tidy").read_bytes()
)


def stamp_of(path: Path, flags: list[str]) -> Path:
    """Named for all that the result depends on. With -C, comments count too."""
    text = subprocess.run(
        ["c++", *flags, "-E", "-P", "-C", path], capture_output=True, check=False, cwd=BUILD
    ).stdout
    return (
        CACHE / hashlib.sha256((SALT + " ".join(flags).encode() + text).replace(bytes(ROOT), b"")).hexdigest()
    )


def check_unit(entry: dict[str, str]) -> str:
    flags = [flag for flag in shlex.split(entry["command"])[1:-4] if flag != "-Werror"]
    if entry["file"].endswith(".c"):
        flags.append("-xc")
    stamp = stamp_of(Path(entry["file"]), flags)
    if stamp.exists():
        return ""
    # Clang 19 finds deprecated calls inside the std::stable_sort of GCC 12. The compiler reports our own.
    quiet = ["-Wno-unknown-warning-option", "-Wno-deprecated-declarations", "-fno-caret-diagnostics"]
    command = [TIDY, "--quiet", f"--config-file={ROOT / '.clang-tidy'}", entry["file"], "--", *flags, *quiet]
    done = subprocess.run(command, capture_output=True, text=True, check=False, cwd=BUILD)
    if done.returncode == 0:
        stamp.touch()
        return ""
    return done.stdout or done.stderr


def check_header(path: Path) -> str:
    """Asks only for standard headers: which of those include each other differs from system to system."""
    stamp = stamp_of(path, HEADER_FLAGS)
    if stamp.exists():
        return ""
    with tempfile.NamedTemporaryFile("r") as fixes:
        command = [
            TIDY,
            "--quiet",
            "--config={Checks: '-*,misc-include-cleaner'}",
            f"--export-fixes={fixes.name}",
            str(path),
            "--",
            *HEADER_FLAGS,
        ]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        lacking = sorted(set(re.findall(r'ReplacementText: +"#include (<[a-z_]+>)', fixes.read())))
    if done.returncode != 0:
        return "".join(line + "\n" for line in done.stdout.splitlines() if "error:" in line) or done.stderr
    if path.suffix == ".h" or not lacking:
        stamp.touch()
        return ""
    if "--fix" not in sys.argv:
        return f"{path} lacks {', '.join(lacking)}. scripts/tidy.py --headers --fix adds them.\n"
    text = path.read_text()
    path.write_text(
        re.sub(
            r"#pragma once\n\n",
            lambda start: start[0] + "".join(f"#include {each}\n" for each in lacking),
            text,
            count=1,
        )
    )
    subprocess.run(["clang-format", "-i", path], check=True)
    return ""


def main() -> None:
    CACHE.mkdir(parents=True, exist_ok=True)
    # The R package's header needs what its configure script lays out, and R CMD check compiles it.
    headers = ["*.hpp", "*.h", ":!bindings/r"]
    listed = subprocess.run(["git", "ls-files", *headers], capture_output=True, text=True, check=True, cwd=ROOT)
    units = [] if "--headers" in sys.argv else json.loads((BUILD / "compile_commands.json").read_text())
    own = {
        entry["file"]: entry
        for entry in units
        if "/Unity/" in entry["file"] or not entry["file"].startswith(f"{BUILD}/")
    }
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        complaints = [
            *pool.map(check_unit, own.values()),
            *pool.map(check_header, [ROOT / name for name in listed.stdout.split()]),
        ]
    sys.exit("".join(dict.fromkeys(complaints)) or None)


if __name__ == "__main__":
    main()
