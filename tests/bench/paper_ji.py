"""Ji and Grishman 2006: data selection in semi-supervised learning for name tagging"""

from __future__ import annotations

from functools import cache
from pathlib import Path
from statistics import mean

from common import ROOT, SCRATCH, Table, cotag, data, figures

# Six segments of each pool.
SEGMENTS = {"en-names": 10000, "zh-names": 550}
# In place of the chain of the configuration file.
CHAINS = {"margin": ["margin:f=70"], "documents": ["relevance", "margin:f=70"], "all": []}

OVERALL = [
    ("Baseline", "", False),
    ("Bootstrapping with data selection", "all", False),
    ("Self-training", "", True),
    ("Bootstrapping with data selection + self-training", "all", True),
]
PAPER_OVERALL = {
    "en-names": ["87.3 / 87.6 / 87.4", "88.2 / 88.6 / 88.4", "88.1 / 88.4 / 88.2", "89.0 / 89.2 / 89.1"],
    "zh-names": ["88.2 / 87.6 / 87.9", "89.8 / 89.5 / 89.6", "89.5 / 88.3 / 88.9", "90.2 / 89.7 / 90.0"],
}


@cache
def model(task: str, chain: str, random_seed: int) -> Path:
    """Bootstrapped with a chain of selectors, or without one trained on the seed alone."""
    path = SCRATCH / f"ji-{task}-{chain}-{random_seed}.cotag"
    seed, pool, dev, test = (data(f"{task}/{n}") for n in ("seed.conll", "pool.txt", "dev.conll", "test.conll"))
    if not chain:
        cotag("train", seed, "--tagger", "nymble", "-o", path)
        return path
    inputs = ["--seed", seed, "--pool", pool, "--dev", dev, "--target", test]
    settings = ["--config", ROOT / "examples" / "ji-grishman-2006.conf", "--cache", SEGMENTS[task]]
    selectors = [word for spec in CHAINS[chain] for word in ("--select", spec)]
    cotag("bootstrap", *inputs, *settings, *selectors, "--random-seed", random_seed, "-o", path)
    return path


@cache
def scores(task: str, chain: str, measure: str = "", random_seed: int = 1) -> tuple[float, float, float]:
    """Precision, recall and F1 on test; with a confidence measure, after self-training."""
    adapting = ["--adapt", "--adapt-by", measure] if measure else []
    found = figures("eval", "-m", model(task, chain, random_seed), data(f"{task}/test.conll"), *adapting)
    return float(found["precision"]), float(found["recall"]), float(found["f1"])


def overall(title: str, task: str) -> Table:
    table = Table(title, ["learner", "paper P / R / F", "P", "R", "F"])
    for (learner, chain, adapts), paper in zip(OVERALL, PAPER_OVERALL[task], strict=True):
        table.add(learner, paper, *scores(task, chain, "cross-coref" if adapts else ""))
    return table


def data_selection() -> Table:
    table = Table("Table 5: impact of data selection, F", ["learner", "paper, Chinese", "zh-names", "en-names"])
    for learner, paper, chain in [
        ("(1) Baseline", 87.9, ""),
        ("(2) (1) + bootstrapping", 88.8, "margin"),
        ("(3) (2) + document selection", 89.1, "documents"),
        ("(4) (3) + sentence selection", 89.6, "all"),
    ]:
        table.add(learner, paper, scores("zh-names", chain)[2], scores("en-names", chain)[2])
    return table


def confidence_measures() -> Table:
    header = ["confidence measure", "paper, English", "en-names", "paper, Chinese", "zh-names"]
    table = Table("Table 6: impact of confidence measures in self-training, F", header)
    for name, measure, english, chinese in [
        ("Baseline", "", 87.4, 87.9),
        ("Margin", "margin", 87.8, 88.3),
        ("Margin + single-document coreference", "coref", 88.0, 88.7),
        ("Margin + cross-document coreference", "cross-coref", 88.2, 88.9),
    ]:
        table.add(
            name, english, scores("en-names", "", measure)[2], chinese, scores("zh-names", "", measure)[2]
        )
    return table


def random_seeds() -> Table:
    seeds = range(1, 6)
    table = Table("The last row of Table 3, by random seed", ["random seed", *map(str, seeds), "mean"])
    gains = [scores("en-names", "all", "cross-coref", seed)[2] - scores("en-names", "")[2] for seed in seeds]
    table.add("gain in F over the baseline", *gains, mean(gains))
    return table


def tables() -> list[Table]:
    return [
        overall("Table 3: English (en-names)", "en-names"),
        overall("Table 4: Chinese (zh-names)", "zh-names"),
        data_selection(),
        confidence_measures(),
        random_seeds(),
    ]
