"""`cmake --install`, the examples built against it outside the tree, and the Debian package."""

import json
import re
import shutil
import sys
from pathlib import Path

import pytest
from running import check_program, run


@pytest.fixture(scope="module")
def prefix(build, tmp_path_factory):
    """Installed in one place, and moved to another."""
    folder = tmp_path_factory.mktemp("install")
    run("cmake", "--install", build, "--prefix", folder / "first")
    return (folder / "first").rename(folder / "moved")


def pkg_config(prefix, *flags, package="cotag"):
    [found] = prefix.rglob(f"{package}.pc")
    return run("pkg-config", *flags, package, PKG_CONFIG_PATH=found.parent).split()


def build_example(name, root, prefix, folder):
    source = shutil.copytree(root / "examples" / name, folder / name)
    run("cmake", "-S", source, "-B", source / "build", "-GNinja", f"-DCMAKE_PREFIX_PATH={prefix}")
    run("cmake", "--build", source / "build")
    return source / "build"


def test_a_moved_prefix_runs_on_its_own_files(cotag, prefix, toy, tmp_path):
    program = prefix / "bin" / "cotag"
    check_program(program, toy, tmp_path)
    plugins = json.loads(run(program, "plugins", "--json"))["plugins"]
    assert [each["name"] for each in plugins] == [each["name"] for each in cotag.json("plugins")["plugins"]]
    assert all(prefix in Path(each["path"]).parents for each in plugins)
    assert (prefix / "share/man/man1/cotag.1").read_text() == cotag("--man").stdout
    assert (prefix / "share/bash-completion/completions/cotag").read_text() == cotag("--completion").stdout
    assert (prefix / "share/doc/cotag/LICENSE").exists()


def test_the_python_package_runs_the_program_of_a_plain_installation(root, prefix):
    [library] = prefix.rglob("libcotag.so.1")
    where = {"COTAG_LIBRARY": library, "PYTHONPATH": root / "bindings" / "python"}
    assert run(sys.executable, "-m", "cotag", "--version", **where).startswith("cotag ")


def test_the_installed_headers_need_nothing_of_the_checkout(prefix):
    include = prefix / "include"
    source = "".join(f"#include <{path.relative_to(include)}>\n" for path in include.rglob("*.h*"))
    assert "cotag/cotag.hpp" in source
    assert "cotag/sdk/tagger.hpp" in source
    run("c++", "-std=c++20", "-fsyntax-only", *pkg_config(prefix, "--cflags"), "-xc++", "-", stdin=source)


def test_the_c_and_rust_examples_stop_the_loop_by_their_own_rule(root, prefix, toy, tmp_path):
    with_cmake = build_example("embed-c", root, prefix, tmp_path) / "grow"
    [lib] = pkg_config(prefix, "--variable=libdir")
    flags = [
        "-std=c99",
        "-Wall",
        "-Wextra",
        "-pedantic-errors",
        "-Werror",
        *pkg_config(prefix, "--cflags", "--libs"),
    ]
    run("cc", tmp_path / "embed-c" / "grow.c", *flags, f"-Wl,-rpath,{lib}", "-o", tmp_path / "with-pkg-config")
    rust = shutil.copy(root / "examples" / "embed-rust" / "grow.rs", tmp_path)
    run(
        "rustc",
        "--edition=2021",
        "-Dwarnings",
        rust,
        "-L",
        lib,
        f"-Clink-arg=-Wl,-rpath,{lib}",
        "-o",
        tmp_path / "in-rust",
    )

    outcomes = set()
    for program in (with_cmake, tmp_path / "with-pkg-config", tmp_path / "in-rust"):
        model = program.with_suffix(".cotag")
        output = run(program, toy / "seed.tsv", toy / "pool.txt", toy / "dev.tsv", model, "the", "ferry")
        outcomes.add((output, model.read_bytes()))
        assert "absent.tsv" in run(program, "absent.tsv", toy / "pool.txt", toy / "dev.tsv", model, status=1)
    assert len(outcomes) == 1
    assert output.endswith("stopped: no gain in 3 rounds\nthe\tDET\nferry\tNOUN\n")
    scores = [float(score) for score in re.findall(r"scores (\S+)", output)]
    assert scores.index(max(scores)) == len(scores) - 4


def test_the_library_that_only_tags_annotates_as_the_whole_one_does(root, prefix, tmp_path):
    # Without libcotag, nothing can lean on it.
    alone = shutil.copytree(prefix, tmp_path / "alone", symlinks=True)
    with_cmake = build_example("embed-tag", root, alone, tmp_path) / "annotate"
    for library in list(alone.rglob("libcotag.so*")):
        library.unlink()
    for package, place in [("cotag", prefix), ("cotag-tag", alone)]:
        [lib] = pkg_config(place, "--variable=libdir", package=package)
        flags = [*pkg_config(place, "--cflags", "--libs", package=package), f"-Wl,-rpath,{lib}"]
        run("cc", "-std=c99", tmp_path / "embed-tag" / "annotate.c", *flags, "-o", tmp_path / package)
    stored = root / "tests" / "stored" / "v2"
    for name in ("crf-names", "layers"):
        arguments = stored / f"{name}.cotag", (stored / f"{name}.txt").read_text()
        whole = run(tmp_path / "cotag", *arguments)
        assert run(tmp_path / "cotag-tag", *arguments) == run(with_cmake, *arguments) == whole
    rows = [line.split("\t") for line in (stored / "layers.conllu").read_text().splitlines()]
    wanted = [
        [row[1], f"upos={row[3]}", f"feats={row[5]}", f"lemma={row[2]}"] for row in rows if row[0].isdigit()
    ]
    assert [line.split("\t") for line in whole.splitlines() if line] == wanted


@pytest.mark.parametrize(
    ("language", "compiler"), [("c", ["cc", "-std=c99", "-xc"]), ("cpp", ["c++", "-std=c++17", "-xc++"])]
)
def test_the_code_in_the_manual_runs(cotag, root, prefix, toy, tmp_path, language, compiler):
    page = (root / "docs/programming/embedding.md").read_text()
    [source] = re.findall(f"```{language}\n(.*?)```", page, re.DOTALL)
    shutil.copytree(toy, tmp_path, dirs_exist_ok=True)
    cotag("train", toy / "seed.tsv", "--tagger", "hmm", "-o", tmp_path / "my.cotag")
    run(*compiler, "-", *pkg_config(prefix, "--cflags", "--libs"), "-o", tmp_path / "program", stdin=source)
    [lib] = pkg_config(prefix, "--variable=libdir")
    assert run(tmp_path / "program", cwd=tmp_path, LD_LIBRARY_PATH=lib).split()[-2:] == ["DET", "NOUN"]


def test_the_example_plugins_co_train_with_hmm(root, prefix, toy, tmp_path):
    program, folder, model = prefix / "bin" / "cotag", tmp_path / "plugins", tmp_path / "model"
    folder.mkdir()
    for example, library in [("plugin-tagger", "suffix.so"), ("plugin-selector", "novelty.so")]:
        shutil.copy(build_example(example, root, prefix, tmp_path) / library, folder)
        assert ": passed" in run(program, "plugins", "--verify", folder / library)
    inputs = ["--seed", toy / "seed.tsv", "--pool", toy / "pool.txt", "--dev", toy / "dev.tsv", "--no-gate"]
    loop = [
        "--tagger",
        "suffix",
        "--tagger",
        "hmm",
        "--select",
        "novelty:most=1",
        "--cache",
        100,
        "--rounds",
        4,
    ]
    summary = json.loads(
        run(program, "bootstrap", *inputs, *loop, "--plugin-dir", folder, "-o", model, "--json")
    )
    assert [0 < each["selected"] < 100 for each in summary["journal"] if each["round"] > 0] == [True] * 4

    scoring = [program, "eval", "-m", model, toy / "dev.tsv", "--use", "suffix", "--json"]
    assert (
        json.loads(run(*scoring, COTAG_PLUGIN_PATH=folder))["score"] == summary["taggers"]["suffix"]["dev"] > 80
    )
    assert "needs the tagger plugin 'suffix'" in run(*scoring, status=1)


@pytest.mark.skipif(not shutil.which("dpkg-shlibdeps"), reason="this is not Debian")
def test_the_debian_package_names_its_true_dependencies(build, toy, tmp_path):
    run("cpack", "--config", build / "CPackConfig.cmake", "-B", tmp_path, cwd=tmp_path)
    [package] = tmp_path.glob("cotag_*.deb")
    depends = {each.split()[0] for each in run("dpkg-deb", "--field", package, "Depends").split(",")}
    run("dpkg-deb", "--extract", package, tmp_path / "root")
    program = tmp_path / "root" / "usr" / "bin" / "cotag"
    check_program(program, toy, tmp_path)

    assert list((tmp_path / "root").rglob("libcotag-tag.so.1"))
    binaries = [program, *(tmp_path / "root").rglob("*.so")]
    needed = set(re.findall(r"NEEDED.*\[(.*)\]", run("readelf", "--dynamic", *binaries))) - {"libcotag.so.1"}
    owners = {name: set() for name in needed}
    for owner, name in re.findall(
        r"^(?!diversion )([^:]+).*/(.*)$", run("dpkg", "--search", *(f"*/{name}" for name in needed)), re.M
    ):
        owners[name].add(owner)
    assert [name for name in needed if not owners[name] & depends] == []
    assert depends <= set().union(*owners.values())


def test_a_build_that_lacks_a_package_gives_the_remedy(root, tmp_path):
    lacking = "-DCMAKE_DISABLE_FIND_PACKAGE_ICU=ON"
    message = " ".join(run("cmake", "-S", root, "-B", tmp_path, "-GNinja", lacking, status=1).split())
    assert "cannot be built without ICU" in message
    assert "scripts/packages.sh build" in message
    assert re.search("apt-get install g\\+\\+ .* libicu-dev ", message)
