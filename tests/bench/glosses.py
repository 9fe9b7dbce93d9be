"""Glossing in four languages of the SIGMORPHON 2023 shared task, scored from the files that `tag` writes."""

from __future__ import annotations

import argparse
import time
from collections import Counter, defaultdict
from pathlib import Path

from common import PROGRAM, SCRATCH, Table, cost, cotag, data, figures

LANGUAGES = {"lez": "Lezgi", "nyb": "Nyangbo", "ddo": "Tsez", "usp": "Uspanteko"}

Record = dict[str, list[str]]


def records(text: str) -> list[Record]:
    blocks = (block.strip().splitlines() for block in text.split("\n\n"))
    return [{line[1]: line[2:].split() for line in lines} for lines in blocks if lines]


def covered(source: Path, name: str, skip: int = 0) -> Path:
    """Only the text and its translation."""
    blocks = source.read_text().strip().split("\n\n")[skip:]
    kept = ("".join(f"{line}\n" for line in block.splitlines() if line[1] in "tl") for block in blocks)
    (SCRATCH / name).write_text("\n".join(kept))
    return SCRATCH / name


def accuracy(gold: list[Record], glosses: list[list[str]]) -> float:
    """The task's main figure: the share of the gold's items that are exactly right, by position."""
    pairs = list(zip(gold, glosses, strict=True))
    right = sum(one == other for record, ours in pairs for one, other in zip(record["g"], ours, strict=False))
    return 100 * right / sum(len(record["g"]) for record in gold)


def looked_up(seed: list[Record], gold: list[Record]) -> list[list[str]]:
    """A word's commonest gloss after the same word, or else anywhere."""

    def keys(record: Record) -> list[tuple[str, str]]:
        words = [word.lower().strip('.,:;!?"«»¿¡') or word for word in record["t"]]
        return list(zip(["", *words], words, strict=False))

    counts: dict[object, Counter[str]] = defaultdict(Counter)
    for record in seed:
        for key, gloss in zip(keys(record), record["g"], strict=True):
            counts[key][gloss] += 1
            counts[key[1]][gloss] += 1
    found = ([counts.get(key) or counts.get(key[1]) for key in keys(record)] for record in gold)
    return [[each.most_common(1)[0][0] if each else "***" for each in row] for row in found]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--on", choices=["dev", "test"], default="test", help="tune on dev only")
    parser.add_argument("--languages", nargs="+", choices=LANGUAGES, default=list(LANGUAGES))
    parser.add_argument("--seeds", nargs="+", choices=["first100", "train"], default=["first100", "train"])
    parser.add_argument("--threads", default=2)
    arguments = parser.parse_args()
    columns = ["language", "seed", "lookup", "words", "morphemes", "cuts", "training, s", "words a second"]
    table = Table(f"Glosses on {arguments.on}", columns)
    model = SCRATCH / "glosser.cotag"
    for seed_name in arguments.seeds:
        for code in arguments.languages:
            seed, train, gold = (
                data(f"glosses/{code}/{name}.txt") for name in (seed_name, "train", arguments.on)
            )
            pool = ["--pool", covered(train, "pool.txt", skip=100)] if seed != train else []
            learning = ["bootstrap", "--seed", seed, *pool] if pool else ["train", seed]
            start = time.perf_counter()
            cotag(*learning, "--layers", "morphemes,gloss", "--threads", arguments.threads, "-o", model)
            seconds = time.perf_counter() - start
            right = records(gold.read_text())
            ours = records(cotag("tag", "-m", model, covered(gold, "text.txt"), "--to", "same"))
            scores = figures("eval", "-m", model, gold)["interlinear"]
            text = covered(train, "long.txt")
            tagging = cost(PROGRAM, "tag", "-m", model, text, "--to", "same", "--threads", 1, "--quiet")
            words = sum(len(record["t"]) for record in records(text.read_text()))
            table.add(
                LANGUAGES[code],
                seed_name,
                accuracy(right, looked_up(records(seed.read_text()), right)),
                accuracy(right, [record["g"] for record in ours]),
                scores["morpheme_accuracy"],
                scores["cuts"]["f1"],
                seconds,
                f"{round(words / tagging.seconds, -3):,.0f}",
            )
    print(table)


if __name__ == "__main__":
    main()
