"""Clark, Curran and Osborne 2003, on en-web test"""

from __future__ import annotations

from collections.abc import Iterator

from common import ROOT, SCRATCH, Table, data, figures

CONFIG = ROOT / "examples" / "clark-curran-osborne-2003.conf"


def seed(size: str) -> str:
    return str(data("en-web/train.conllu" if size == "all" else f"en-web/seed{size}-1.conllu"))


def run(*options: object) -> tuple[str, str]:
    """Both taggers' accuracy before and after. Test stands in for dev only to be measured: no gate reads it."""
    inputs = ["--pool", data("en-web/pool.txt"), "--dev", data("en-web/test.conllu"), "--no-gate"]
    taggers = figures("bootstrap", "--config", CONFIG, *inputs, *options, "-o", SCRATCH / "m")[
        "taggers"
    ].values()
    before, after = (" / ".join(f"{tagger[key]:.1f}" for tagger in taggers) for key in ("dev_start", "dev"))
    return before, after


def table(title: str, *keys: str) -> Table:
    return Table(f"{title} (TnT / C&C in the paper, hmm / maxent here)", [*keys, "paper", "ours"])


def tables() -> Iterator[Table]:
    seeds = table("Table 1: the seed alone", "sentences")
    for size, paper in [("50", "81.3 / 73.2"), ("500", "91.0 / 88.3"), ("all", "96.5 / 96.8")]:
        seeds.add(size, paper, run("--seed", seed(size), "--rounds", 0)[0])
    yield seeds

    methods = table("Figures 3 to 6: self-training and agreement-based co-training", "seed", "method")
    for size, alone, together in [
        ("50", "82.2 / 73.2", "84.9 / 84.3"),
        ("500", "worse / level", "both better"),
    ]:
        methods.add(size, "self", alone, run("--seed", seed(size), "--method", "self", "--select", "naive")[1])
        methods.add(
            size,
            "agreement, 10 trials",
            together,
            run("--seed", seed(size), "--select", "agreement:trials=10")[1],
        )
    yield methods

    caches = table("Tables 2 and 3: naive co-training by cache size", "seed", "cache")
    for size, cache, paper in [
        ("50", 50, "82.9 / 82.7"),
        ("50", 100, "83.5 / 83.3"),
        ("50", 150, "84.4 / 84.3"),
        ("50", 300, "85.0 / 84.9"),
        ("50", 500, "85.3 / 85.1"),
        ("500", 100, "92.0 / 91.9"),
        ("500", 300, "92.0 / 91.9"),
        ("500", 500, "92.1 / 92.0"),
        ("500", 1000, "92.0 / 91.9"),
    ]:
        caches.add(size, cache, paper, run("--seed", seed(size), "--select", "naive", "--cache", cache)[1])
    yield caches

    views = table("Table 4: imbalanced views", "seeds")
    for first, second, paper in [
        ("50", "500", "81.3 / 88.3 to 90.0 / 89.4"),
        ("500", "50", "91.0 / 73.2 to 91.3 / 91.3"),
    ]:
        own = ["--tagger-seed", f"hmm={seed(first)}", "--tagger-seed", f"maxent={seed(second)}"]
        views.add(f"{first} / {second}", paper, " to ".join(run(*own, "--select", "agreement:trials=10")))
    yield views

    large = table("Table 5: the large seed", "method")
    growing = ["--seed", seed("all"), "--cache", 1000, "--cache-growth", 1.1, "--select", "random:share=0.1"]
    for method, paper in [("self", "96.5 / 96.8 to 96.4 / 96.9"), ("co", "96.5 / 96.8 to 96.5 / 96.8")]:
        large.add(method, paper, " to ".join(run(*growing, "--method", method, "--rounds", 40)))
    yield large
