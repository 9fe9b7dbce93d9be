"""Whether the estimate tells the truth: the score on test. `estimate.py guide` or `draws` runs one part."""

from __future__ import annotations

import random
import sys
from statistics import mean
from typing import Any

from common import SCRATCH, Table, data, figures, score
from labelling import Oracle, Sentence, read, write

MODEL = SCRATCH / "model.cotag"
GUIDE_TASKS = ("wo-wolof", "en-disease")
GUIDE_STEPS = 6
SEED_SENTENCES = {"wo-wolof": (15, 50), "zh-wiki": (15, 50), "en-disease": (300,)}
DRAWS = 6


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
    table = Table(
        f"{DRAWS} random seeds of each size",
        ["task", "sentences", "estimates", "truth in the interval", "mean width", "mean error", "worst error"],
    )
    for task, sizes in SEED_SENTENCES.items():
        train = sentences_of(task)
        for size in sizes:
            errors, widths, held = [], [], 0
            for draw in range(DRAWS):
                seed = write("seed", random.Random(draw).sample(train, size))
                summary = figures("bootstrap", "--seed", seed, "--pool", data(f"{task}/pool.txt"), "-o", MODEL)
                if summary["estimate"] is None:
                    continue
                truth, interval = score(MODEL, part(task, "test")), summary["estimate_interval"]
                errors.append(summary["estimate"] - truth)
                widths.append(interval["high"] - interval["low"])
                held += interval["low"] <= truth <= interval["high"]
            spread = (mean(widths), mean(errors), max(errors, key=abs)) if errors else ("", "", "")
            table.add(f"`{task}`", size, len(errors), held, *spread)
            print(*table.rows[-1], file=sys.stderr, flush=True)
    return table


def main() -> None:
    for bench in (guide, draws):
        if sys.argv[1:] in ([], [bench.__name__]):
            print(bench(), flush=True)


if __name__ == "__main__":
    main()
