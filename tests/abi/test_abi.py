"""The binary interface is the committed one."""

import ctypes
import re
import subprocess

import pytest
from cotag import _abi, _library
from headers import (
    API,
    HERE,
    ROOT,
    SDK,
    STRICT,
    WRAPPER,
    committed,
    compile_plugin,
    compile_with,
    functions,
    layout,
)

on_64_bits = pytest.mark.skipif(ctypes.sizeof(ctypes.c_void_p) != 8, reason="layout.txt is for 64-bit pointers")


def exported(library):
    listed = subprocess.check_output(["nm", "--dynamic", "--defined-only", library], text=True)
    return sorted(line.split()[-1] for line in listed.splitlines())


def committed_arities():
    pairs = [re.search(r"(\w+)\((.*)\)", line).groups() for line in committed("functions.txt")]
    return {name: 0 if arguments == "void" else arguments.count(",") + 1 for name, arguments in pairs}


def test_the_library_exports_the_committed_functions_and_no_more(build):
    library = build / "lib" / "libcotag.so"
    assert exported(library) == sorted(committed_arities())
    assert "[libcotag.so.1]" in subprocess.check_output(["readelf", "--dynamic", library], text=True)


def test_the_library_that_only_tags_exports_its_part_and_needs_no_format(build):
    library = build / "lib" / "libcotag-tag.so"
    assert exported(library) == sorted(committed("tagging.txt"))
    assert set(committed("tagging.txt")) < set(committed_arities())
    dynamic = subprocess.check_output(["readelf", "--dynamic", library], text=True)
    assert "[libcotag-tag.so.1]" in dynamic
    needed = re.findall(r"NEEDED.*\[lib(.*?)\.so", dynamic)
    assert "icuuc" in needed
    formats = r"cotag|.*xml.*|expat|z|zstd|bz2|lzma|lz4|.*zip|archive|boost_iostreams"
    assert [name for name in needed if re.fullmatch(formats, name)] == []


def test_the_header_declares_the_committed_functions():
    assert functions() == committed("functions.txt")


def test_a_bundled_plugin_exports_its_entry_alone(build):
    symbols = {tuple(exported(each)) for each in (build / "lib" / "cotag" / "plugins").glob("*.so")}
    assert symbols == {("cotag_plugin_entry",)}


@on_64_bits
def test_sizes_offsets_and_constants_are_the_committed_ones():
    assert layout() == committed("layout.txt")


@pytest.mark.parametrize("header", ["cotag.h", "plugin.h", "morphemes.h"])
@pytest.mark.parametrize(("language", "standard"), [("c", "c99"), ("c++", "c++11"), ("c++", "c++20")])
def test_a_header_compiles_alone_and_strictly(header, language, standard):
    source = f"#include <cotag/{header}>\n" * 2
    flags = ["-Wstrict-prototypes"] if language == "c" else ["-Wold-style-cast"]
    compile_with(
        "cc",
        f"-std={standard}",
        *STRICT,
        *flags,
        "-I",
        API,
        "-I",
        SDK,
        "-fsyntax-only",
        "-x",
        language,
        "-",
        source=source,
    )


def test_the_wrapper_compiles_as_cpp17():
    source = "#include <cotag/cotag.hpp>\nvoid use(cotag::Context& c) { c.on_log({}); c.on_progress({}); }"
    compile_with(
        "c++", "-std=c++17", *STRICT, "-I", API, "-I", WRAPPER, "-fsyntax-only", "-xc++", "-", source=source
    )


def test_an_adapter_written_against_the_first_sdk_compiles():
    source = """#include <cotag/sdk/entry.hpp>
    struct Own {
      static constexpr const char *name = "own", *summary = "";
      static constexpr std::array<cotag_option, 0> options{};
      static constexpr std::array markers{COTAG_EXTENSION_PARTIAL};
    };
    const std::vector<cotag_extension> claimed = cotag::sdk::marker_extensions<Own>();
    const cotag_descriptor described = cotag::sdk::describe<Own>(COTAG_KIND_TAGGER, nullptr, claimed);
    """
    compile_with("c++", "-std=c++20", *STRICT, "-I", SDK, "-fsyntax-only", "-xc++", "-", source=source)


def test_a_plugin_built_against_the_first_header_still_works(cotag, toy, tmp_path):
    source = ROOT / "examples" / "plugin-tagger" / "suffix.c"
    cotag("plugins", "--verify", compile_plugin(source, tmp_path / "old.so", include=HERE / "frozen"))
    cotag("train", toy / "seed.tsv", "--tagger", "suffix", "--plugin-dir", tmp_path, "-o", tmp_path / "model")
    assert cotag.json("eval", "-m", tmp_path / "model", toy / "dev.tsv", "--plugin-dir", tmp_path)["score"] > 80


@on_64_bits
def test_the_python_structs_have_the_committed_layout():
    ours = []
    for name, struct in _abi.STRUCTS.items():
        ours.append(f"{name} {ctypes.sizeof(struct)}")
        ours += [
            f"{name}.{key} {getattr(struct, key).offset} {ctypes.sizeof(kind)}" for key, kind in struct._fields_
        ]
    assert sorted(ours) == sorted(
        line for line in committed("layout.txt") if re.match(r"\w+", line)[0] in _abi.STRUCTS
    )


def test_the_python_prototypes_have_the_committed_arities():
    names = [f"cotag_{name}" for name in [*_library.FALLIBLE, *_library.INFALLIBLE]]
    arities = committed_arities()
    assert {name: len(getattr(_library.library, name).argtypes) for name in names} == {
        name: arities[name] for name in names
    }
