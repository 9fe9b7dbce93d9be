"""How far the mean confidence is from the share of right words, for each way of training and each layer.

usage: calibration.py [TASK...]
"""

from __future__ import annotations

import json
import sys
from pathlib import Path
from statistics import mean

from common import SCRATCH, Table, cotag, data
from labelling import Oracle, read

MODEL = SCRATCH / "model.cotag"
TASKS = ["en-web", "wo-wolof", "ha-hausa", "en-names", "wo-names", "en-disease"]
LAYERED = ["raw/fr", "raw/sme", "raw/vi"]


def part(task: str, pattern: str) -> Path:
    return min(data(task).glob(pattern))


def gap(gold: Path, values: str = "tags", confidences: str = "confidences", *options: str) -> str:
    """For names, over the words that are given one."""
    right = map(json.loads, cotag("convert", gold, "--to", "jsonl", *options).splitlines())
    found = map(json.loads, cotag("tag", "-m", MODEL, gold, "--confidence", "--to", "jsonl").splitlines())
    gaps = [
        confidence - (value == wanted)
        for ours, theirs in zip(found, right, strict=True)
        for value, confidence, wanted in zip(ours[values], ours[confidences], theirs.get(values, []))
        if value != "O"
    ]
    return f"{mean(gaps):+.3f}"


def chosen_words(task: str) -> list[Path]:
    """Sheets of single words, each chosen by the model of those before."""
    oracle = Oracle(task, read(part(task, "train.*")))
    sheets = [oracle.fill("sheet-0", 300)]
    for step in range(1, 5):
        cotag("train", "--seed", *sheets, "--pool", oracle.pool, "--tokenized", "-o", MODEL)
        sheets.append(oracle.fill(f"sheet-{step}", 150, "-m", MODEL, "--seed", *sheets, "--unit", "word"))
    return sheets


def ways(tasks: list[str]) -> Table:
    table = Table(
        "Confidence less accuracy, on dev", ["task", "labels", "`train`", "with `--pool`", "`bootstrap`"]
    )
    for task in tasks:
        pool = ["--pool", data(f"{task}/pool.txt")]
        for labels, seeds in {"a seed": [part(task, "seed*")], "chosen words": chosen_words(task)}.items():
            cells = []
            for command in (["train"], ["train", *pool], ["bootstrap", *pool]):
                cotag(*command, "--seed", *seeds, "-o", MODEL)
                cells.append(gap(part(task, "dev.*")))
            table.add(f"`{task}`", labels, *cells)
            print(*table.rows[-1], file=sys.stderr, flush=True)
    return table


def layers(tasks: list[str]) -> Table:
    table = Table("The same for the layers of `bootstrap`", ["task", "seed", "upos", "feats", "lemma"])
    for task in tasks:
        for seed in ("seed50-1", "seed500"):
            files = ["--seed", data(f"{task}/{seed}.conllu"), "--pool", data(f"{task}/pool.txt")]
            cotag("bootstrap", *files, "--layers", "all", "-o", MODEL)
            dev = part(task, "dev.*")
            written = json.loads(cotag("tag", "-m", MODEL, dev, "--to", "jsonl").partition("\n")[0])
            later = [
                gap(dev, name, f"{name}_confidences") if name in written else "" for name in ("feats", "lemma")
            ]
            table.add(f"`{task}`", seed, gap(dev), *later)
            print(*table.rows[-1], file=sys.stderr, flush=True)
    return table


if __name__ == "__main__":
    wanted = sys.argv[1:] or TASKS + LAYERED
    print(ways([task for task in wanted if task not in LAYERED]))
    print(layers([task for task in wanted if task in LAYERED]))
