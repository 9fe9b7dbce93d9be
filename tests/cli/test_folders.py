"""The engine's folders include each other one way, and those of the formats leave all guessing to detection."""

import re

# Each may include only those after it.
ORDER = [
    "check",
    "lexicon",
    "detect",
    "conllu",
    "cldf",
    "table",
    "json",
    "inline",
    "trees",
    "standoff",
    "transcripts",
    "interlinear",
    "xml",
    "text",
    "parsing",
    "splicing",
    "writing",
    "stream",
    "office",
    "terms",
    "vectors",
    "bytes",
]


# Each may include only those after it, and a folder's own folders come with it unless they are listed.
ENGINE = [
    "commands",
    "tools/report",
    "tools/verify",
    "tools/labelling",
    "tools/projection",
    "formats",
    "learning",
    "learning/runs",
    "learning/tuning",
    "learning/adapting",
    "learning/layers",
    "learning/teaching",
    "learning/held_out",
    "learning/vectors",
    "learning/seeds",
    "learning/loop",
    "learning/material",
    "learning/settings",
    "learning/eval",
    "core/layers",
    "core/model",
    "core/host",
    "core/vectors",
    "core/document",
    "core/corpus",
    "core/text",
    "core/base",
]


def rank_of(path):
    return ENGINE.index(max((each for each in ENGINE if path.startswith(each + "/")), key=len))


def test_the_engine_s_includes_run_one_way(root):
    for path in (root / "engine").rglob("*.?pp"):
        for included in re.findall(r'#include "engine/(.*)"', path.read_text()):
            own = path.relative_to(root / "engine").as_posix()
            assert rank_of(included) >= rank_of(own), f"{own} includes {included}"


def test_the_part_of_the_c_api_that_only_tags_includes_only_the_core(root):
    for path in (root / "capi" / "src" / "tagging").iterdir():
        for included in re.findall(r'#include "(.*)"', path.read_text()):
            assert included.startswith(("engine/core/", "capi/src/tagging/")), f"{path} includes {included}"


def sources(root):
    return sorted((root / "engine" / "formats").glob("*/*.?pp"))


def test_includes_run_one_way(root):
    assert {path.parent.name for path in sources(root)} == set(ORDER)
    for path in sources(root):
        for folder in re.findall(r'#include "engine/formats/(\w+)/', path.read_text()):
            assert ORDER.index(folder) >= ORDER.index(path.parent.name), f"{path} includes {folder}"


def test_the_parsers_of_detected_formats_never_look_at_the_sample(root):
    for path in sources(root):
        if path.parent.name in {"lexicon", "table", "json", "inline", "trees", "text"}:
            assert not re.search(r"\.sample\b", path.read_text()), path
