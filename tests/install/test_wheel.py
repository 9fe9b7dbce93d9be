"""pip installs the checkout, a wheel and a git URL, each into a fresh environment, and the checkout goes.

The three builds take their objects from ccache, which the main build has filled. pip fetches the build backend.
"""

import os
import re
import shutil
import sys
import venv
from pathlib import Path

import pytest
from running import check_program, run

pytestmark = pytest.mark.slow

WAYS = ["checkout", "wheel", "git"]
PIP = [sys.executable, "-m", "pip", "--disable-pip-version-check"]

SCRIPT = """
import importlib.metadata, importlib.resources, pickle, sys, cotag
model = cotag.bootstrap(sys.argv[1], sys.argv[2], method="co", cache=50, rounds=2)
assert pickle.loads(pickle.dumps(model)).tag(["the", "ferry"]) == ["DET", "NOUN"]
assert cotag.__version__ == importlib.metadata.version("cotag")
assert importlib.resources.files("cotag").joinpath("py.typed").is_file()
print(open("/proc/self/maps").read())
"""


def copy_checkout(root, target):
    def ignored(folder, names):
        at_top = Path(folder) == root
        return [
            name
            for name in names
            if name == "__pycache__" or (at_top and re.match(r"build|dist|\.(?!gitignore)", name))
        ]

    shutil.copytree(root, target, ignore=ignored)
    run("git", "init", cwd=target)
    run("git", "add", "--all", cwd=target)
    run(
        "git",
        "-c",
        "user.name=test",
        "-c",
        "user.email=test@localhost",
        "commit",
        "--no-gpg-sign",
        "-m",
        "Copy",
        cwd=target,
    )
    return target


def settings_of(build):
    """The compiler of the main build, so that ccache knows its objects."""
    cache = dict(re.findall(r"^(\w+):\w+=(.*)$", (build / "CMakeCache.txt").read_text(), re.M))
    return {"CXX": cache["CMAKE_CXX_COMPILER"]}


@pytest.fixture(scope="module")
def environments(root, build, tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    checkout = copy_checkout(root, folder / "source")
    settings = settings_of(build)

    def install(way, *what):
        venv.create(folder / way, symlinks=True)
        run(*PIP, "--python", folder / way, "install", "--no-cache-dir", *what, **settings)

    install("checkout", checkout)
    run(*PIP, "wheel", checkout, "--wheel-dir", folder / "plain", **settings)
    [plain] = (folder / "plain").glob("*.whl")
    # Debian 12's patchelf is too old for auditwheel, so it must find the one beside this Python.
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    run(sys.executable, "-m", "auditwheel", "repair", plain, "-w", folder / "repaired", "-z", 1, PATH=path)
    [repaired] = (folder / "repaired").glob("cotag-*-py3-none-manylinux*.whl")
    install("wheel", "--no-index", repaired)
    install("git", f"git+{checkout.as_uri()}")
    shutil.rmtree(checkout)
    return folder


def loaded_libraries(environment, toy):
    maps = run(environment / "bin" / "python", "-c", SCRIPT, toy / "seed.tsv", toy / "pool.txt")
    return {Path(path) for path in re.findall(r"/\S+\.so[.\d]*$", maps, re.M)}


@pytest.mark.parametrize("way", WAYS)
def test_the_package_and_the_command_work(environments, way, toy, tmp_path):
    environment = environments / way
    [library] = [path for path in loaded_libraries(environment, toy) if path.name.startswith("libcotag")]
    assert environment in library.parents
    check_program(environment / "bin" / "cotag", toy, tmp_path)
    assert "unknown command" in run(environment / "bin" / "cotag", "nonsense", status=2)


def test_the_wheel_carries_the_libraries_that_it_needs(environments):
    environment = environments / "wheel"
    [package] = environment.glob("lib/*/site-packages/cotag")
    listed = run("ldd", package / "bin" / "cotag", *package.glob("lib/cotag/plugins/*.so"))
    assert "not found" not in listed
    outside = {
        name
        for name, path in re.findall(r"(\S+)\.so\S* => (\S+)", listed)
        if environment not in Path(path).parents
    }
    # Every manylinux system has these.
    assert outside <= {"libc", "libm", "libstdc++", "libgcc_s", "libz", "libatomic", "libpthread", "libdl"}
    assert "libicuuc" in listed
    assert not list(environment.rglob("libcotag-tag*"))
