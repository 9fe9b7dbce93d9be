"""The default recipe on every task, scored on test. `accuracy.py wo-wolof` runs only that one."""

from __future__ import annotations

import json
import sys
from dataclasses import dataclass
from pathlib import Path
from statistics import mean

from common import PROGRAM, SCRATCH, Table, cost, cotag, data, score

MODEL = SCRATCH / "model.cotag"


@dataclass
class Task:
    name: str
    folder: str
    draws: list[list[str]]  # the seed files of each run
    options: tuple[str, ...] = ()

    def part(self, name: str) -> Path:
        return next(data(self.folder).glob(f"{name}.conll*"))

    def inputs(self, seeds: list[str]) -> list[object]:
        labels = ["--seed", *map(data, seeds)] if seeds else ["--lexicon", data(f"{self.folder}/names.txt")]
        return [*labels, "--pool", data(f"{self.folder}/pool.txt"), *self.options]


def drawn(folder: str, size: int, column: str = "") -> Task:
    seeds = [[f"{folder}/seed{size}-{draw}.conllu"] for draw in (1, 2, 3)]
    return Task(
        f"{folder} {column.upper() or 'UPOS'}, {size}", folder, seeds, ("--column", column) if column else ()
    )


TASKS = [
    drawn("en-web", 50),
    drawn("en-web", 50, "xpos"),
    drawn("en-web", 500),
    drawn("wo-wolof", 50),
    drawn("ha-hausa", 50),
    drawn("zh-wiki", 50),
    Task("en-web UPOS, all of train", "en-web", [["en-web/train.conllu"]]),
    Task("en-speech", "en-speech", [["en-web/train.conllu", "en-speech/seed.conllu"]]),
    Task("zh-speech", "zh-speech", [["zh-speech/written.conllu", "zh-speech/seed.conllu"]]),
    Task("en-names F1", "en-names", [["en-names/seed.conll"]]),
    Task("zh-names F1", "zh-names", [["zh-names/seed.conll"]]),
    *(
        Task(f"{folder} F1", folder, [[f"{folder}/seed300-{draw}.conll"] for draw in (1, 2, 3)])
        for folder in ("ha-names", "wo-names", "en-disease")
    ),
    Task("en-disease from its list, F1", "en-disease", [[]]),
]


def calibration_errors(model: Path, gold: Path, *options: str) -> list[float]:
    """The expected calibration error over ten bins: of all words, and of those that do not get O."""
    right = [json.loads(line) for line in cotag("convert", gold, "--to", "jsonl", *options).splitlines()]
    found = [
        json.loads(line)
        for line in cotag("tag", "-m", model, gold, "--confidence", "--to", "jsonl").splitlines()
    ]
    words = [
        word
        for ours, theirs in zip(found, right, strict=True)
        for word in zip(ours["tags"], ours["confidences"], theirs["tags"], strict=True)
    ]
    errors = []
    for counted in (words, [word for word in words if word[0] != "O"]):
        gaps = [0.0] * 10
        for tag, confidence, wanted in counted:
            # A list without types gives the type NAME.
            is_right = tag in (wanted, wanted[:2] + "NAME")
            gaps[min(9, int(confidence * 10))] += confidence - is_right
        errors.append(sum(map(abs, gaps)) / len(counted))
    return errors


def main() -> None:
    table = Table("The default recipe", ["task", "test", "seconds", "MB", "calibration error", "in names"])
    for task in TASKS:
        if sys.argv[1:] and not any(word in task.name for word in sys.argv[1:]):
            continue
        scores, costs, errors = [], [], []
        for seeds in task.draws:
            costs.append(cost(PROGRAM, "bootstrap", *task.inputs(seeds), "-o", MODEL))
            scores.append(score(MODEL, task.part("test")))
            errors.append(calibration_errors(MODEL, task.part("test"), *task.options))
        seconds, megabytes = mean(each.seconds for each in costs), max(each.megabytes for each in costs)
        overall, in_names = (f"{mean(column):.3f}" for column in zip(*errors, strict=True))
        table.add(
            task.name, f"{mean(scores):.2f}", seconds, round(megabytes), overall, in_names * ("F1" in task.name)
        )
        print(*table.rows[-1], file=sys.stderr, flush=True)
    print(table)


if __name__ == "__main__":
    main()
