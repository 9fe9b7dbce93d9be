"""`plugins --verify` passes our own plugins, and finds each kind of fault."""

import pytest
from headers import HERE, ROOT, compile_plugin

# From the sources, so that a library that was not built fails the test instead of escaping it.
BUNDLED = sorted(
    path.stem for path in ROOT.glob("plugins/*rs/*") if path.suffix == ".cpp" or any(path.glob("*.cpp"))
)


@pytest.mark.parametrize("name", BUNDLED)
def test_a_bundled_library_passes(cotag, build, name):
    [verified] = cotag.json("plugins", "--verify", build / "lib" / "cotag" / "plugins" / f"{name}.so")[
        "verified"
    ]
    [listed] = [each for each in cotag.json("plugins")["plugins"] if each["name"] == verified["name"]]
    promised = listed["extensions"] if listed["kind"] == "tagger" else []
    assert set(verified["checks"]) >= {"determinism", "thread count", "long input", *promised}


@pytest.fixture(scope="module")
def faulty(tmp_path_factory):
    return compile_plugin(HERE / "faulty.c", tmp_path_factory.mktemp("faulty") / "faulty.so")


def test_without_a_fault_it_passes_and_an_unknown_extension_is_noted(cotag, faulty):
    report = cotag("plugins", "--verify", faulty.name, cwd=faulty.parent).stdout
    assert report.startswith("tagger faulty: passed\n")
    assert report.count("does not know the extension future/9") == 1


@pytest.mark.parametrize(
    ("fault", "check"),
    [
        ("chance", "determinism"),
        ("threads", "thread count"),
        ("forgets", "save and load"),
        ("previous", "loaded as previous"),
        ("cut", "cut payloads"),
        ("peeks", "words alone"),
        ("empty", "empty input"),
        ("long", "long input"),
        ("held", "constrained/1"),
        ("memo", "memo/1"),
        ("score", "scores/1"),
        ("marginals", "marginals/1"),
        ("nbest", "nbest/1"),
        ("partial", "partial/1"),
        ("undo", "update/1"),
        ("em", "reestimate/1"),
    ],
)
def test_a_fault_fails_its_check(cotag, faulty, fault, check):
    done = cotag("plugins", "--plugin-dir", faulty.parent, "--verify", f"faulty:fault={fault}", status=1)
    assert f"FAILED  {check}: " in done.stderr


def test_what_is_neither_a_file_nor_a_plugin_is_refused(cotag):
    assert "neither a file nor a plugin" in cotag("plugins", "--verify", "absent.so", status=1).stderr


def test_a_tagger_that_peeks_gains_nothing_when_scored(cotag, faulty, toy, tmp_path):
    def scores(fault):
        common = ["--plugin-dir", faulty.parent]
        words = ["train", toy / "seed.tsv", "--tagger", f"faulty:fault={fault}", "--dev", toy / "dev.tsv"]
        trained = cotag.json(*words, *common, "-o", tmp_path / "m")
        return trained["dev"], cotag.json("eval", "-m", tmp_path / "m", toy / "dev.tsv", *common)["score"]

    assert scores("peeks") == scores("none")
