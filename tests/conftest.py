"""Fixtures of the tests that run the built program."""

import json
import os
import random
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
BUILD = Path(os.environ.get("COTAG_BUILD_DIR", ROOT / "build")).resolve()
# The Python package runs on the built library, with no install.
os.environ["COTAG_LIBRARY"] = str(BUILD / "lib" / "libcotag.so.1")

LANGUAGE = {
    "DET": "the a this every",
    "ADJ": "early red quiet heavy famous careful light",
    "NOUN": "ferry station window teacher river market walk light watch",
    "VERB": "passed opened painted watched visited walk watch",
    "ADP": "near behind under",
    "PROPN": "Mara Tove Bergen Ivo",
    "PUNCT": ". !",
}
PATTERNS = [
    "DET NOUN VERB DET ADJ NOUN PUNCT",
    "PROPN VERB DET NOUN ADP DET NOUN PUNCT",
    "DET ADJ NOUN VERB PROPN PUNCT",
    "PROPN VERB ADP DET ADJ NOUN PUNCT",
]


ANNOTATED = [
    "Ada Ada PROPN _ B-PER|Lind Lind PROPN _ I-PER|saw see VERB Tense=Past O|the the DET _ O|"
    "boats boat NOUN Number=Plur O|. . PUNCT _ O",
    "The the DET _ O|ferry ferry NOUN Number=Sing O|left leave VERB Tense=Past O|Oslo Oslo PROPN _ B-LOC|"
    ". . PUNCT _ O",
    "We we PRON _ O|stayed stay VERB Tense=Past O|, , PUNCT _ O|& & CCONJ _ O|Ada Ada PROPN _ B-PER|"
    "left leave VERB Tense=Past O|. . PUNCT _ O",
]


def invented_sentences(count, random_seed):
    """Sentences of (word, tag) from a small grammar, with many words that are rare."""
    chooser = random.Random(random_seed)
    endings = {"NOUN": "tion", "VERB": "ed", "ADJ": "ous"}

    def word(tag):
        if tag in endings and chooser.random() < 0.3:
            return "".join(chooser.choices("bdklmr", k=1) + chooser.choices("aiou", k=2)) + endings[tag]
        return chooser.choice(LANGUAGE[tag].split())

    return [[(word(tag), tag) for tag in chooser.choice(PATTERNS).split()] for _ in range(count)]


class Program:
    """Runs cotag, and fails the test unless it exits with the status expected."""

    path = BUILD / "bin" / "cotag"

    def __call__(self, *words, stdin="", status=0, **more):
        done = subprocess.run(
            [self.path, *map(str, words)],
            input=stdin.encode() if isinstance(stdin, str) else stdin,
            capture_output=True,
            check=False,
            **more,
        )
        done.stdout = done.stdout.decode(errors="surrogateescape")
        done.stderr = done.stderr.decode(errors="replace")
        assert done.returncode == status, done.stderr
        return done

    def json(self, *words):
        return json.loads(self(*words, "--json").stdout)


@pytest.fixture(scope="session")
def cotag():
    return Program()


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def build():
    return BUILD


@pytest.fixture(scope="session")
def data():
    """The folder of real corpora."""
    folder = Path(os.environ.get("COTAG_DATA", ROOT.parent / "shared" / "data")).resolve()
    if not folder.is_dir():
        pytest.skip("the real corpora are not in COTAG_DATA; tests/bench/corpora.py gets them")
    return folder


@pytest.fixture(scope="session")
def toy(tmp_path_factory):
    """A folder with seed.tsv, dev.tsv and pool.txt in an invented language."""
    folder = tmp_path_factory.mktemp("toy")
    for name, count, random_seed in [("seed.tsv", 12, 1), ("dev.tsv", 100, 2)]:
        rows = ["".join(f"{w}\t{t}\n" for w, t in s) + "\n" for s in invented_sentences(count, random_seed)]
        (folder / name).write_text("".join(rows))
    lines = [" ".join(w for w, _ in s) + "\n" for s in invented_sentences(1500, 3)]
    (folder / "pool.txt").write_text("".join(lines))
    return folder


@pytest.fixture(scope="session")
def tag(cotag, tmp_path_factory):
    """Runs `tag` with a model of parts of speech, or with `layers` of features, lemmas and names too."""
    folder = tmp_path_factory.mktemp("document-models")
    rows = [["word", "upos", "feats", "lemma", "ner"]]
    for sentence in ANNOTATED * 4:
        rows += [[row[0], row[2], row[3], row[1], row[4]] for row in map(str.split, sentence.split("|"))] + [[]]
    (folder / "seed.tsv").write_text("".join("\t".join(row) + "\n" for row in rows))
    cotag("train", folder / "seed.tsv", "--column", "upos", "-o", folder / "one")
    cotag("train", folder / "seed.tsv", "--layers", "upos,feats,lemma,names", "-o", folder / "all")

    def run(*words, layers=False, **more):
        return cotag("tag", "-m", folder / ("all" if layers else "one"), *words, **more)

    run.model = folder / "one"
    return run
