"""Whether the estimate tells the truth: the score on test. `estimate.py guide` or `draws` runs one part."""

from __future__ import annotations

import random
import sys
from typing import Any

from common import SCRATCH, Table, data, figures, score
from labelling import Oracle, Sentence, read, write

MODEL = SCRATCH / "model.cotag"
GUIDE_TASKS = ("wo-wolof", "en-disease")
GUIDE_STEPS = 6
TEXTS = ["wo-wolof/train", "en-web/dev", "raw/fr/dev", "ha-hausa/train"]
TEXTS += ["zh-wiki/train", "raw/sme/dev", "raw/vi/dev", "pud/zh"]


def part(task: str, name: str) -> Any:
    return next(data(task).glob(f"{name}.conll*"))


def sentences_of(task: str) -> list[Sentence]:
    return read(part(task, "train"))


def shown(summary: Any) -> str:
    if summary["estimate"] is None:
        return "none"
    return "{:.1f} ({low:.1f} to {high:.1f})".format(summary["estimate"], **summary["estimate_interval"])


def guide() -> Table:
    """The pool is the text of train, so that its tags can answer the sheets."""
    table = Table("The steps of the guide", ["task", "sheets", "drawn at random", "estimate", "test"])
    for task in GUIDE_TASKS:
        oracle = Oracle(task, sentences_of(task))
        sheets = [oracle.fill("sheet-0", 300)]
        for step in range(1, GUIDE_STEPS + 1):
            summary = figures("bootstrap", "--seed", *sheets, "--pool", oracle.pool, "--tokenized", "-o", MODEL)
            table.add(
                f"`{task}`", step, summary["estimate_words"], shown(summary), score(MODEL, part(task, "test"))
            )
            if step < GUIDE_STEPS:
                sheets.append(
                    oracle.fill(f"sheet-{step}", 100, "-m", MODEL, "--seed", *sheets, "--unit", "word")
                )
    return table


def draws() -> Table:
    """The pool is the text of one file, and the truth is the score on all of it but the seed."""
    table = Table(
        "Estimate (interval), and the truth", ["text", "its first 100 sentences", "100 drawn at random"]
    )
    for name in TEXTS:
        text = [[(word.replace(" ", "_"), tag) for word, tag in each] for each in read(data(f"{name}.conllu"))]
        cells = []
        for chosen in (range(100), random.Random(1).sample(range(len(text)), 100)):
            seed = write("seed", [text[at] for at in chosen])
            rest = write("rest", [each for at, each in enumerate(text) if at not in chosen])
            pool = Oracle("text", text).pool
            summary = figures("bootstrap", "--seed", seed, "--pool", pool, "--tokenized", "-o", MODEL)
            cells.append(f"{shown(summary)}, {score(MODEL, rest):.1f}")
        table.add(f"`{name}`", *cells)
    return table


def main() -> None:
    for bench in (guide, draws):
        if sys.argv[1:] in ([], [bench.__name__]):
            print(bench(), flush=True)


if __name__ == "__main__":
    main()
