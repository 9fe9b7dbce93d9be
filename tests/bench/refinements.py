"""Prints the tables of docs/methods/taggers.md: the papers' taggers, and what each option is worth."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from statistics import mean

from common import SCRATCH, Table, cotag, data, figures, score

MODEL = SCRATCH / "model.cotag"
TASKS = ("en-web", "wo-wolof", "ha-hausa", "zh-wiki")

TNT = "smoothing=deleted,left=0,prefix=0,shape=false,case=false"
WANG = "smoothing=log,left=0.5,right=0.5,suffix=0,prefix=0,shape=false,case=false"
VARIANTS = {
    "hmm": ("smoothing=deleted", "left=0", "suffix=0", "prefix=0", "shape=false", "case=false", TNT),
    "hmm2": (
        "smoothing=log",
        "left=1,right=0",
        "left=0.5,right=0.5",
        "characters=false",
        "suffix=0,prefix=0",
        WANG,
    ),
    "maxent": ("features=ratnaparkhi", "features=mandarin", "optimizer=gis", "dictionary=1e18"),
}


def seeds(task: str) -> list[Path]:
    return [data(f"{task}/seed50-{draw}.conllu") for draw in (1, 2, 3)]


def train(spec: str, *inputs: object) -> Path:
    cotag("train", *inputs, "--tagger", spec, "-o", MODEL)
    return MODEL


def accuracies(spec: str) -> list[float]:
    """For each task: with 50 sentences, then with all of train."""
    found = []
    for task in TASKS:
        gold = data(f"{task}/test.conllu")
        found.append(mean(score(train(spec, seed), gold) for seed in seeds(task)))
        found.append(score(train(spec, data(f"{task}/train.conllu")), gold))
    return found


def options() -> Iterator[Table]:
    columns = [f"{task} {size}" for task in TASKS for size in ("50", "all")]
    for tagger, variants in VARIANTS.items():
        table = Table(f"{tagger}: accuracy, and the change with each option", ["", *columns])
        usual = accuracies(tagger)
        table.add(f"`{tagger}`", *usual)
        for variant in variants:
            changed = accuracies(f"{tagger}:{variant}")
            name = {TNT: "as TnT", WANG: "as in the paper"}.get(variant, f"`{variant}`")
            table.add(
                name, *(f"{round(new - old, 1) + 0.0:+.1f}" for new, old in zip(changed, usual, strict=True))
            )
        yield table


def unknown() -> Iterator[Table]:
    table = Table("Unknown words of zh-wiki", ["", "accuracy"])
    for spec in ("hmm", "hmm2", "hmm2:characters=false", "maxent", "maxent:features=mandarin"):
        found = figures("eval", "-m", train(spec, data("zh-wiki/train.conllu")), data("zh-wiki/test.conllu"))
        table.add(f"`{spec}`", float(found["unknown"]["accuracy"]))
    yield table


def cotraining() -> Iterator[Table]:
    table = Table("Naive co-training on en-web: seed50-1, a cache of 500, 50 rounds", ["", "hmm", "maxent"])
    inputs = ["--seed", seeds("en-web")[0], "--pool", data("en-web/pool.txt"), "-o", MODEL]
    method = ["--method", "co", "--select", "naive", "--cache", 500, "--rounds", 50]
    gold = data("en-web/test.conllu")
    table.add("the seed alone", *(score(train(spec, seeds("en-web")[0]), gold) for spec in ("hmm", "maxent")))
    for first, second in (("", ""), (":trust=1", ""), ("", ":dropout=0"), (":trust=1", ":dropout=0")):
        cotag("bootstrap", *inputs, *method, "--tagger", f"hmm{first}", "--tagger", f"maxent{second}")
        scores = [score(MODEL, gold, "--use", name) for name in ("hmm", "maxent")]
        table.add(f"`hmm{first}`, `maxent{second}`", *scores)
    yield table


PARTS: Sequence[Callable[[], Iterator[Table]]] = (options, unknown, cotraining)


def main() -> None:
    """Name some parts, as in `refinements.py unknown cotraining`, to print only those."""
    for part in PARTS:
        if part.__name__ in sys.argv[1:] or not sys.argv[1:]:
            for table in part():
                print(table, flush=True)


if __name__ == "__main__":
    main()
