"""Reading and compiling the public headers. Run it to print functions.txt or layout.txt for today's headers."""

import re
import subprocess
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
API = ROOT / "capi" / "include"
SDK = ROOT / "plugins" / "sdk" / "include"
WRAPPER = ROOT / "bindings" / "cpp" / "include"
STRICT = ["-Wall", "-Wextra", "-pedantic-errors", "-Werror"]


def compile_with(*command, source=None):
    done = subprocess.run([*map(str, command)], input=source, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr


def compile_plugin(source, library, *flags, include=SDK):
    compile_with(
        "cc", "-std=c99", *STRICT, "-shared", "-fPIC", "-O1", "-I", include, source, "-o", library, *flags
    )
    return library


def committed(name):
    return [line for line in (HERE / name).read_text().splitlines() if not line.startswith("#")]


def code_of(header):
    return re.sub(r"/\*.*?\*/", "", header.read_text(), flags=re.DOTALL)


def functions():
    """Each prototype of cotag.h on a line."""
    found = re.findall(r"^COTAG_API (.*?);", code_of(API / "cotag" / "cotag.h"), re.DOTALL | re.MULTILINE)
    return [" ".join(each.split()) for each in found]


def layout():
    """Each struct's size, each field's offset and size, and each constant's value."""
    code = code_of(SDK / "cotag" / "plugin.h") + code_of(API / "cotag" / "cotag.h")
    code += code_of(SDK / "cotag" / "morphemes.h")
    prints = []
    for name, body in re.findall(r"struct (cotag_\w+) \{(.*?)\}", code, re.DOTALL):
        prints.append(f'"{name} %zu", sizeof({name})')
        # A function pointer counts as its name alone.
        for field in re.findall(r"(\w+)[,;]", re.sub(r"\(\*(\w+)\)[^;]*", r"\1", body)):
            prints.append(f'"{name}.{field} %zu %zu", offsetof({name}, {field}), sizeof((({name}*)0)->{field})')
    prints += [f'"{name} %d", (int){name}' for name in [*re.findall(r"(COTAG_\w+) =", code), "COTAG_NO_TAG"]]
    prints += [f'"{name} %s", {name}' for name in re.findall(r"#define (COTAG_EXTENSION_\w+)", code)]
    includes = "#include <cotag/cotag.h>\n#include <cotag/morphemes.h>\n#include <stdio.h>\n"
    body = "".join(f'printf({each}); puts("");\n' for each in prints)
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder, "layout")
        compile_with(
            "cc", "-I", API, "-I", SDK, "-xc", "-", "-o", program, source=f"{includes}int main() {{{body}}}"
        )
        return subprocess.check_output([program], text=True).splitlines()


if __name__ == "__main__":
    print("\n".join({"functions": functions, "layout": layout}[sys.argv[1]]()))
