"""Token F1 of raw text, split with the habits of a seed, against the words of a treebank.

usage: tests/bench/tokenization.py [dev]
"""

from __future__ import annotations

import statistics
import sys
from itertools import accumulate
from pathlib import Path

from common import SCRATCH, Table, cotag, data


def spans(words: list[str]) -> set[tuple[int, int]]:
    """Where each word lies in the text, not counting spaces."""
    ends = list(accumulate(len("".join(word.split())) for word in words))
    return set(zip([0, *ends], ends))


def token_f1(treebank: Path, seed: Path | None) -> float:
    lines = treebank.read_text(encoding="utf-8").splitlines()
    raw = SCRATCH / "raw.txt"
    texts = [line.removeprefix("# text = ") for line in lines if line.startswith("# text = ")]
    raw.write_text("\n".join(texts) + "\n", encoding="utf-8")
    gold = [line.split("\t")[1] for line in lines if line.split("\t")[0].isdigit()]
    found = cotag("convert", raw, "--to", "text", *(["--seed", seed] if seed else [])).split()
    if "".join(found) != "".join("".join(gold).split()):
        sys.exit(f"The words of {treebank} do not spell its text.")
    return 200 * len(spans(gold) & spans(found)) / (len(gold) + len(found))


def mean_f1(task: str, part: str, size: int) -> float:
    seeds = [data(f"{task}/seed{size}-{draw}.conllu") for draw in (1, 2, 3)]
    return statistics.mean(token_f1(data(f"{task}/{part}.conllu"), seed) for seed in seeds)


def main() -> None:
    part = "dev" if sys.argv[1:] == ["dev"] else "test"
    table = Table(f"Token F1 on the raw text of {part}", ["task", "seed", "F1"])
    table.add("en-web", "none", token_f1(data(f"en-web/{part}.conllu"), None))
    for size in (50, 500):
        table.add("en-web", f"{size} sentences", mean_f1("en-web", part, size))
    table.add("zh-wiki", "50 sentences", mean_f1("zh-wiki", "train" if part == "dev" else part, 50))
    print(table)


if __name__ == "__main__":
    main()
