"""Looks for cliffs: the default recipe by size of seed and pool, with the seed's text in the pool and not.

The pool should never cost more than chance, and more of it should not lower the score. Scores are on dev, or
on test for a task without one. `sweep.py en-names` runs only that task.
"""

from __future__ import annotations

import json
import random
import sys
from itertools import groupby
from pathlib import Path
from typing import Any

from common import SCRATCH, Table, cotag, data, figures, score

SEED_SENTENCES = {
    **dict.fromkeys(["en-web", "wo-wolof", "ha-hausa", "zh-wiki"], (50, 400)),
    **dict.fromkeys(["en-names", "zh-names", "ha-names", "wo-names", "en-disease"], (150, 600)),
}
POOL_TOKENS = (10_000, 40_000, 160_000)
STRETCH = 20  # lines of the pool that are drawn together, and the most sentences of a document in a seed


def draw_seed(task: str, size: int) -> list[Any]:
    """Records of JSON Lines. Where the corpus has documents, it draws by document."""
    train = next(data(task).glob("train.conll*"))
    records = [json.loads(line) for line in cotag("convert", train, "--to", "jsonl").splitlines()]
    numbered = groupby(enumerate(records), lambda each: each[1].get("document", -each[0]))
    units = [[record for _, record in unit][:STRETCH] for _, unit in numbered]
    random.Random(1).shuffle(units)
    kept = ("tokens", "tags", "document")
    return [{key: record[key] for key in kept if key in record} for unit in units for record in unit][:size]


def draw_pool(task: str, tokens: int, without: set[str]) -> list[str]:
    """Each larger pool holds the smaller ones."""
    lines = [line for line in data(f"{task}/pool.txt").read_text("utf-8").split("\n") if line not in without]
    stretches = [lines[at : at + STRETCH] for at in range(0, len(lines), STRETCH)]
    random.Random(1).shuffle(stretches)
    drawn: list[str] = []
    for stretch in stretches:
        if tokens > 0:
            drawn += stretch
            tokens -= sum(len(line.split()) for line in stretch)
    return drawn


def saved(name: str, lines: list[str]) -> Path:
    (SCRATCH / name).write_text("\n".join(lines) + "\n", "utf-8")
    return SCRATCH / name


def sweep(task: str, size: int) -> list[object]:
    gold = next(iter([*data(task).glob("dev.conll*"), *data(task).glob("test.conll*")]))
    records = draw_seed(task, size)
    seed = saved("seed.jsonl", [json.dumps(record) for record in records])
    text = [" ".join(record["tokens"]) for record in records]
    alone, model = SCRATCH / "alone.cotag", SCRATCH / "model.cotag"
    cotag("train", seed, "-o", alone)
    cells: list[object] = [score(alone, gold)]
    for tokens in POOL_TOKENS:
        others = draw_pool(task, tokens, set(text))
        scores = []
        for lines in (others, others + text):
            cotag("bootstrap", "--seed", seed, "--pool", saved("pool.txt", lines), "--tokenized", "-o", model)
            found = figures("eval", "-m", model, gold)
            lower = found["score"] < cells[0]
            harm = lower and figures("eval", "-m", model, gold, "--against", alone)["against"]["high"] < 0
            scores.append(f"{found['score']:.1f}{'!' if harm else ''}")
        cells.append(" / ".join(scores))
    return cells


def main() -> None:
    table = Table(
        "By the pool's tokens, without / with the seed's text; ! is worse than no pool by more than chance",
        ["task", "seed", "no pool", *(f"{tokens:,}" for tokens in POOL_TOKENS)],
    )
    for task, sizes in SEED_SENTENCES.items():
        for size in sizes if task in (sys.argv[1:] or SEED_SENTENCES) else ():
            table.add(f"`{task}`", size, *sweep(task, size))
            print(*table.rows[-1], file=sys.stderr, flush=True)
    print(table)


if __name__ == "__main__":
    main()
