"""Xi and Hwa (2005): projection, backoff and maximum word coverage"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from statistics import mean

from common import ROOT, SCRATCH, Table, cotag, data, score
from labelling import Oracle, Sentence, read, words_of, write

SIZES = (100, 300, 1000, 3000, 10000)
DRAWS = (1, 2, 3)
CORE = {"PROPN": "NOUN", "AUX": "VERB", "SCONJ": "ADP", "SYM": "X", "INTJ": "X"}
CONFIG = ROOT / "examples" / "xi-hwa-2005.conf"
FILTERED = ("--method", "reestimate", "--max-unaligned", 0.25, "--max-multiple", 0.15)
SELF_TRAINING = ("--method", "self", "--select", "max-score:share=0.1", "--cache", 0, "--rounds", 1)
MODEL = SCRATCH / "xi.cotag"


@dataclass
class Language:
    name: str
    train: dict[str, list[Sentence]]  # "core" and "full"
    test: dict[str, list[Sentence]]
    parallel: tuple[object, ...]  # options of `project`


def as_core(sentences: list[Sentence]) -> list[Sentence]:
    return [[(word, CORE.get(tag, tag)) for word, tag in sentence] for sentence in sentences]


def hausa() -> Language:
    train, test = read(data("ha-hausa/train.conllu")), read(data("ha-hausa/test.conllu"))
    parallel = ("--source", data("ha-hausa/parallel.en"), "--target", data("ha-hausa/parallel.ha"))
    return Language(
        "Hausa", {"core": as_core(train), "full": train}, {"core": as_core(test), "full": test}, parallel
    )


def chinese() -> Language:
    """Each fifth sentence of pud is held out. The rest, and the raw news, are the parallel text."""

    def kept(sentences: list[Sentence]) -> list[Sentence]:
        return [sentence for index, sentence in enumerate(sentences) if index % 5]

    sides = []
    for code in ("en", "zh"):
        lines = "".join(
            " ".join(words_of(sentence)) + "\n" for sentence in kept(read(data(f"pud/{code}.conllu")))
        )
        sides.append(SCRATCH / f"xi-parallel.{code}")
        sides[-1].write_text(lines + data(f"pud/news-raw.{code}").read_text("utf-8-sig"), "utf-8")
    tags = {
        "core": as_core(read(data("pud/zh.conllu"))),
        "full": read(data("pud/zh.conllu"), "--column", "xpos"),
    }
    return Language(
        "Chinese",
        {kind: kept(sentences) for kind, sentences in tags.items()},
        {kind: sentences[::5] for kind, sentences in tags.items()},
        ("--source", sides[0], "--target", sides[1], "--raw"),
    )


class Experiments:
    def __init__(self, language: Language, english: Path) -> None:
        self.language = language
        self.english = english
        self.test = {kind: write(f"xi-test-{kind}", sentences) for kind, sentences in language.test.items()}
        self.oracles = {kind: Oracle(f"xi-{kind}", sentences) for kind, sentences in language.train.items()}
        self.projected = self.project("filtered", *FILTERED)

    def project(self, name: str, *options: object) -> Path:
        path = SCRATCH / f"xi-{name}.tsv"
        rules = ("--tag-map", "penn-core", "--unaligned", "NOUN")
        cotag("project", "-m", self.english, *self.language.parallel, *rules, *options, "-o", path)
        return path

    def accuracy(self, kind: str, *command: object) -> float:
        cotag(*command, "-o", MODEL)
        return score(MODEL, self.test[kind])

    def curves(self, title: str, header: list[str], figures: Callable[[int, int], list[float]]) -> Table:
        table = Table(f"{title}, {self.language.name}", ["labelled tokens", *header])
        for size in SIZES:
            table.add(f"{size:,}", *map(mean, zip(*(figures(size, draw) for draw in DRAWS), strict=True)))
        return table

    def seed(self, kind: str, size: int, draw: int, selector: str = "coverage:method=swap") -> Path:
        return write(
            "xi-seed",
            self.oracles[kind].label(size, "--select", selector, "--random-seed", draw, "--random-share", 0),
        )

    def projection_alone(self) -> Table:
        table = Table(
            f"Section 4.1: projection alone, {self.language.name}", ["projected data", "pairs", "accuracy"]
        )
        for name, path in (
            ("all", self.project("all", "--method", "token")),
            ("re-estimated", self.project("reestimated", "--method", "reestimate")),
            ("re-estimated and filtered", self.projected),
            ("majority (not in the paper)", self.project("majority")),
        ):
            table.add(name, f"{len(read(path)):,}", self.accuracy("core", "train", path, "--tagger", "hmm"))
        return table

    def selection(self, size: int, draw: int) -> list[float]:
        return [
            self.accuracy("core", "train", self.seed("core", size, draw, selector), "--tagger", "hmm")
            for selector in ("random", "coverage:method=swap", "coverage")
        ]

    def combinations(self, size: int, draw: int) -> list[float]:
        seed = self.seed("core", size, draw)
        both = ("train", seed, "--noisy", self.projected)
        others = [f"backoff:combine={way}" for way in ("concat", "interpolate", "merge", "reverse-merge")]
        return [
            self.accuracy("core", "train", seed, "--tagger", "hmm"),
            self.accuracy("core", *both, "--config", CONFIG),
            *(self.accuracy("core", *both, "--tagger", tagger) for tagger in (*others, "backoff")),
        ]

    def rivals(self, kind: str, size: int, draw: int) -> list[float]:
        seed = self.seed(kind, size, draw)
        noisy = self.projected if kind == "core" else self.project("expanded", *FILTERED, "--seed", seed)
        unlabelled = ("bootstrap", "--seed", seed, "--pool", self.projected, "--tagger", "hmm")
        return [
            self.accuracy(kind, "train", seed, "--tagger", "hmm"),
            self.accuracy(kind, *unlabelled, *SELF_TRAINING),
            self.accuracy(kind, *unlabelled, "--method", "em"),
            self.accuracy(kind, "train", seed, "--noisy", noisy, "--config", CONFIG),
        ]

    def tables(self) -> list[Table]:
        combined = ["anno", "back", "concat", "interp", "merge", "rev_merge", "back with spelling"]
        rivals = ["anno", "self", "em", "back"]
        return [
            self.projection_alone(),
            self.curves("Figure 2: what to label", ["random", "MWC", "greedy by frequency"], self.selection),
            self.curves("Figure 3: ways to combine", combined, self.combinations),
            self.curves("Figure 4a: core tags", rivals, lambda size, draw: self.rivals("core", size, draw)),
            self.curves("Figure 4b: full tags", rivals, lambda size, draw: self.rivals("full", size, draw)),
        ]


def tables() -> list[Table]:
    english = SCRATCH / "xi-english.cotag"
    cotag("train", data("en-web/train.conllu"), "--column", "xpos", "--tagger", "maxent", "-o", english)
    return [table for language in (hausa, chinese) for table in Experiments(language(), english).tables()]
