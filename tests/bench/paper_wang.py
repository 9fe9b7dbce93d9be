"""Wang, Huang and Harper 2007, on both speech tasks"""

from __future__ import annotations

import time
from collections.abc import Iterator

from common import ROOT, SCRATCH, Table, cotag, data, figures

CONFIG = ROOT / "examples" / "wang-huang-harper-2007.conf"
MODEL = SCRATCH / "m"
HMM2 = "hmm2:smoothing=log,left=0.5,right=0.5,suffix=0,prefix=0,shape=false,case=false,trust=1"
# The written corpus, the cache size, and maxent's features.
TASKS = {
    "en-speech": ("en-web/train.conllu", 1000, "ratnaparkhi"),
    "zh-speech": ("zh-speech/written.conllu", 100, "mandarin"),
}


def taggers(task: str) -> list[str]:
    second = f"maxent:features={TASKS[task][2]},dropout=0"
    return ["--tagger", HMM2, "--tagger", second]


def evaluation(task: str, tagger: str, detailed: bool = False) -> str:
    found = figures("eval", "-m", MODEL, "--use", tagger, data(f"{task}/test.conllu"))
    parts = [found["known"], found["unknown"], found] if detailed else [found]
    return " / ".join(f"{part['accuracy']:.1f}" for part in parts)


def supervised() -> Table:
    rows: dict[tuple[str, bool], list[str]] = {
        ("hmm2", False): ["80.0 / 69.2 / 79.0"],
        ("hmm2", True): ["90.5 / 75.1 / 89.6"],
        ("maxent", False): ["79.2 / 66.8 / 78.5"],
        ("maxent", True): ["89.2 / 74.0 / 88.1"],
    }
    for task, (written, _, _) in TASKS.items():
        for with_seed in (False, True):
            seeds = [data(written), data(f"{task}/seed.conllu")][: 1 + with_seed]
            cotag("train", *seeds, *taggers(task), "--punctuation-tags", "-o", MODEL)
            for tagger in ("hmm2", "maxent"):
                rows[tagger, with_seed].append(evaluation(task, tagger, detailed=True))
    table = Table("Table 3: known / unknown / all words", ["tagger", "trained on", "paper", *TASKS])
    for (tagger, with_seed), cells in rows.items():
        table.add(tagger, "written and seed" if with_seed else "written", *cells)
    return table


def bootstrapped() -> Table:
    table = Table("Table 4: hmm2 / maxent, and seconds", ["method", "paper", *TASKS])
    for name, paper, options in [
        ("initial", "89.6 / 88.1", ["--rounds", "0"]),
        ("self-training", "90.8 / 90.2", ["--method", "self", "--select", "naive"]),
        ("naive", "91.9 (HMM)", ["--select", "naive"]),
        ("agreement, 20 trials", "94.1 (HMM)", ["--select", "agreement:trials=20"]),
        ("max-score", "93.2 (HMM)", ["--select", "max-score"]),
        ("max-t-min-s", "94.1 / 93.9", []),
    ]:
        cells = []
        for task, (written, cache, _) in TASKS.items():
            inputs = ["--seed", data(written), data(f"{task}/seed.conllu"), "--pool", data(f"{task}/pool.txt")]
            start = time.perf_counter()
            cotag(
                "bootstrap",
                "--config",
                CONFIG,
                *inputs,
                *taggers(task),
                "--cache",
                cache,
                *options,
                "-o",
                MODEL,
            )
            seconds = time.perf_counter() - start
            cells.append(f"{evaluation(task, 'hmm2')} / {evaluation(task, 'maxent')}, {seconds:.1f} s")
        table.add(name, paper, *cells)
    return table


def tables() -> Iterator[Table]:
    folds = Table(
        "Table 2: 10-fold cross-validation on written Chinese, known / unknown / all",
        ["tagger", "paper", "ours"],
    )
    for spec, paper in zip(taggers("zh-speech")[1::2], ["95.0 / 76.2 / 94.3", "94.2 / 75.1 / 93.1"]):
        found = figures(
            "train", data("zh-speech/written.conllu"), "--tagger", spec, "--punctuation-tags", "--folds", 10
        )
        ours = " / ".join(f"{part['accuracy']:.1f}" for part in (found["known"], found["unknown"], found))
        folds.add(spec.split(":")[0], paper, ours)
    yield folds
    yield supervised()
    yield bootstrapped()
