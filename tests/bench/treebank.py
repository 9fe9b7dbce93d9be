"""Attachment scores from raw text: cotag with UDPipe's parser, beside UDPipe alone.

usage: tests/bench/treebank.py [FOLDER]

FOLDER has the files of UD Wolof-WTB. Without it they are downloaded, since the tasks have no trees. This needs
ufal.udpipe and udtools, and UDPipe trains for some minutes on each seed.
"""

from __future__ import annotations

import random
import re
import statistics
import subprocess
import sys
from pathlib import Path

from common import DATA, ROOT, SCRATCH, Table, cotag, data
from cutting.clone import Clone
from cutting.sources import WOLOF
from raw_peers import run, train_udpipe
from udtools import udeval

SIZES = (100, 400)
DRAWS = (1, 2, 3)
MEASURES = ("Words", "UPOS", "UFeats", "Lemmas", "UAS", "LAS")
PARSE = [sys.executable, str(ROOT / "examples" / "python" / "parse.py")]


def scores(parser: Path, tagged: str, gold: Path) -> list[float]:
    """Of the tagged text, once it is parsed."""
    given, parsed = SCRATCH / "tagged.conllu", SCRATCH / "parsed.conllu"
    given.write_text(tagged, encoding="utf-8")
    parsed.write_bytes(subprocess.check_output([*PARSE, "parse", parser, given]))
    found = udeval.evaluate(udeval.load_conllu_file(str(gold)), udeval.load_conllu_file(str(parsed)))
    return [100 * found[measure].f1 for measure in MEASURES]


def compare(trees: list[str], gold: Path) -> dict[str, list[float]]:
    """Both sides have the same parser, so they differ only in what it is handed."""
    seed, parser, peer, model, raw = (SCRATCH / name for name in ("seed.conllu", "p", "u", "c", "raw.txt"))
    seed.write_text("".join(f"{tree}\n\n" for tree in trees), encoding="utf-8")
    text = "".join(f"{line}\n" for line in re.findall(r"(?m)^# text = (.*)", gold.read_text(encoding="utf-8")))
    raw.write_text(text, encoding="utf-8")
    subprocess.run([*PARSE, "train", seed, parser], check=True)
    train_udpipe(seed, peer)
    cotag("bootstrap", "--seed", seed, "--pool", data("wo-wolof/pool.txt"), "--layers", "all", "-o", model)
    return {
        "UDPipe alone": scores(parser, run("udpipe", str(peer), text), gold),
        "cotag and UDPipe's parser": scores(
            parser, cotag("tag", "-m", model, raw, "--presegmented", "--to", "conllu"), gold
        ),
    }


def main() -> None:
    folder = Path(sys.argv[1]) if sys.argv[1:] else Clone(WOLOF, DATA / "clones").folder
    trees = (folder / "wo_wtb-ud-train.conllu").read_text(encoding="utf-8").strip().split("\n\n")
    gold = folder / "wo_wtb-ud-test.conllu"
    table = Table("F1 on test, the mean of the draws", ["trees", "", *MEASURES, "LAS of each draw"])
    for size in SIZES:
        draws = [compare(random.Random(draw).sample(trees, size), gold) for draw in DRAWS]
        for system in draws[0]:
            rows = [each[system] for each in draws]
            each_las = ", ".join(f"{row[-1]:.1f}" for row in rows)
            table.add(size, system, *map(statistics.mean, zip(*rows)), each_las)
        print(table, file=sys.stderr, flush=True)
    print(table)


if __name__ == "__main__":
    main()
