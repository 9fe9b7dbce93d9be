"""From no labels to a tagger: projection for Hausa, and suggested words for English.

Scores on test; `no_labels.py dev` scores on dev.
"""

from __future__ import annotations

import sys
from pathlib import Path
from statistics import mean

from common import PROGRAM, SCRATCH, Table, cost, cotag, data, score
from labelling import Oracle, Sentence, read, write

DRAWS = (1, 2, 3)
ROUNDS = 10
BUDGET = 1000


def learnt(name: str, *command: object) -> Path:
    model = SCRATCH / f"{name}.cotag"
    cotag(*command, "-o", model)
    return model


def hausa(english: Path, part: str) -> Table:
    gold, pool = data(f"ha-hausa/{part}.conllu"), data("ha-hausa/pool.txt")
    parallel = (
        "-m",
        english,
        "--source",
        data("ha-hausa/parallel.en"),
        "--target",
        data("ha-hausa/parallel.ha"),
    )
    projected = SCRATCH / "projected.conllu"
    cotag("project", *parallel, "-o", projected)
    seeds = [write(f"five-{draw}", read(data(f"ha-hausa/seed50-{draw}.conllu"))[:5]) for draw in DRAWS]

    def with_five(*command: object) -> float:
        return mean(score(learnt("hausa", *command, "--seed", seed), gold) for seed in seeds)

    table = Table(f"Hausa, on {part}", ["labels", "tagger", "without projection", "with projection"])
    alone = learnt("hausa", "bootstrap", "--pool", pool, "--noisy", projected)
    table.add("none", "default recipe", "", score(alone, gold))
    table.add(
        "5 sentences",
        "`hmm`, then `backoff`",
        with_five("train", "--tagger", "hmm"),
        with_five("train", "--tagger", "backoff", "--noisy", projected),
    )
    table.add(
        "5 sentences",
        "default recipe",
        with_five("bootstrap", "--pool", pool),
        with_five("bootstrap", "--pool", pool, "--noisy", projected),
    )
    return table


def labelled_in_rounds(oracle: Oracle, rounds: int, *options: object) -> Path:
    """Returns the last model."""
    labelled: list[Sentence] = []
    so_far: tuple[object, ...] = ()
    for _ in range(rounds):
        labelled += oracle.label(BUDGET // rounds, *so_far, *options, "--random-share", 0)
        seed = write("labelled", labelled)
        model = learnt("rounds", "bootstrap", "--seed", seed, "--pool", data("en-web/pool.txt"))
        so_far = ("-m", model, "--seed", seed)
    return model


def english_words(part: str) -> Table:
    oracle = Oracle("en-web", read(data("en-web/train.conllu")))
    table = Table(
        f"English, {BUDGET:,} labelled tokens, on {part}", ["options of `suggest`", "rounds", "accuracy"]
    )
    for rounds, options in (
        (1, "--select random"),
        (1, "--select coverage:method=swap"),
        (1, "--unit sentence"),
        (1, "--unit word"),
        (ROUNDS, "--unit word"),
    ):
        model = labelled_in_rounds(oracle, rounds, *options.split())
        table.add(f"`{options}`", rounds, score(model, data(f"en-web/{part}.conllu")))
    return table


def speed(english: Path) -> Table:
    table = Table("Time, on one thread", ["command", "seconds", "MB"])
    parallel = ("--source", data("ha-hausa/parallel.en"), "--target", data("ha-hausa/parallel.ha"))
    suggest = ("suggest", "--pool", data("en-web/pool.txt"), "--budget", BUDGET)
    for name, command in (
        ("`project` on the Hausa pairs", ("project", "-m", english, *parallel)),
        ("`suggest` on the `en-web` pool", suggest),
        ("the same with `-m` and `--unit word`", (*suggest, "-m", english, "--unit", "word")),
    ):
        taken = cost(PROGRAM, *command, "--threads", 1)
        table.add(name, taken.seconds, round(taken.megabytes))
    return table


def main() -> None:
    part = sys.argv[1] if sys.argv[1:] else "test"
    english = learnt(
        "english", "bootstrap", "--seed", data("en-web/train.conllu"), "--pool", data("en-web/pool.txt")
    )
    print(hausa(english, part), flush=True)
    print(speed(english), flush=True)
    print(english_words(part))


if __name__ == "__main__":
    main()
