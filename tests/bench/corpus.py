"""How right a corpus gets as its words are checked, and how quick its screens are.

usage: corpus.py [curve] [speed] [FILE...]
A script answers with the gold tags of each FILE of the corpora, whose words are the pool.
"""

from __future__ import annotations

import os
import statistics
import sys
import time
from collections.abc import Callable
from typing import Any

from common import PROGRAM, ROOT, SCRATCH, Table, data
from labelling import Sentence, read, words_of

sys.path.insert(0, str(ROOT / "tests" / "label"))
sys.path.insert(0, str(ROOT / "bindings" / "python"))
os.environ["COTAG_LIBRARY"] = str(PROGRAM.parents[1] / "lib" / "libcotag.so.1")
import cotag  # noqa: E402
from driver import Server  # noqa: E402

SHARES = [0.05, 0.1, 0.15, 0.2, 0.3]
FIRST_SENTENCES = 20
ROUND = 100  # words between two trainings; the page retrains after each screen of 20


class Checker:
    def __init__(self, name: str) -> None:
        self.gold: list[Sentence] = [
            [(word.replace(" ", "_"), tag) for word, tag in each] for each in read(data(name))
        ]
        self.tags = {"".join(words_of(each)): [tag for _, tag in each] for each in self.gold}
        used = {tag for each in self.gold for _, tag in each}
        self.layer = "names" if "O" in used else "upos"
        names = {tag[2:] for tag in used - {"O"}} if self.layer == "names" else used
        folder = SCRATCH / name.replace("/", "-")
        pool = folder.with_suffix(".txt")
        pool.write_text("".join(" ".join(words_of(each)) + "\n" for each in self.gold), "utf-8")
        self.project = cotag.Labelling(folder, pool=pool, tokenized=True, format="text")
        self.project.tags([{"name": self.layer, "tags": sorted(names)}])
        self.read = 0

    def answer(self, sentence: Any) -> None:
        words = sentence["words"]
        for word, tag in zip(words, self.tags["".join(word["form"] for word in words)]):
            if word.get("ask"):
                word["labels"] = {self.layer: tag}
                self.read += 1
        self.project.answer(sentence)

    def learn(self) -> None:
        while not self.project.status()["learned"]:
            self.project.learn(once=True)

    def check_until(self, words: float) -> None:
        while self.read < words:
            until = min(words, self.read + ROUND)
            while self.read < until:
                self.answer(self.project.next(aim="corpus"))
            self.learn()

    def truth(self) -> float:
        """Of the corpus that is taken away. For names, over the words that are or should be in one."""
        lines = self.project.export("pool", "tsv").decode().split("\n")[1:]
        tags = [line.split("\t")[3] for line in lines if line.strip()]
        gold = [tag for each in self.gold for _, tag in each]
        assert len(tags) == len(gold)
        pairs = [pair for pair in zip(tags, gold) if pair != ("O", "O")]
        return 100 * sum(given == tag for given, tag in pairs) / len(pairs)


def curve(names: list[str]) -> Table:
    table = Table(
        "Right words, and the page's estimate, by the share read", ["", *(f"{s:.0%}" for s in SHARES)]
    )
    for name in names:
        checker = Checker(name)
        for _ in range(FIRST_SENTENCES):
            checker.answer(checker.project.next())
            checker.learn()
        cells = []
        for share in SHARES:
            checker.check_until(share * sum(map(len, checker.gold)))
            found = checker.project.progress()["corpus"]
            cells.append(
                f"{checker.truth():.2f} ({found['value']:.1f}: {found['low']:.1f} to {found['high']:.1f})"
            )
            print(name, share, cells[-1], file=sys.stderr)
        table.add(name, *cells)
        checker.project.close()
    return table


def speed() -> Table:
    seed, pool = data("en-web/seed500-1.conllu"), data("en-web/pool.txt")
    server = Server(PROGRAM, SCRATCH / "speed", "--pool", pool, "--seed", seed, "--layers", "upos")
    status = server("status")
    table = Table(f"On {status['pool_words']:,} words, while it learns, in ms", ["", "median", "most"])
    server("tags", change=status["change"], layers=status["layers"])

    def correct() -> float:
        lines = server("search", query="that", unchecked=True)["lines"]
        words = [{**line, "form": line["words"][0]["form"], "labels": {"upos": "SCONJ"}} for line in lines]
        begun = time.perf_counter()
        assert len(words) == 100
        assert server("correct", words=words)["change"]
        return time.perf_counter() - begun

    def timed(request: str, **arguments: object) -> Callable[[], float]:
        def run() -> float:
            correct()
            begun = time.perf_counter()
            server(request, **arguments)
            return time.perf_counter() - begun

        return run

    try:
        while not server("texts")["current"]:
            time.sleep(0.2)
        for title, run in {
            "a correction of 100 lines": correct,
            "a search for a word, sorted by its left": timed("search", query="the", sort="left"),
            "a search with expressions": timed("search", query='[word="un.*"%c & upos="ADJ"] [upos="NOUN"]+'),
            "a text": timed("text", at=20_000),
            "a screen of words to check": timed("check"),
            "the word list": timed("words"),
        }.items():
            times = [1000 * run() for _ in range(9)]
            table.add(title, f"{statistics.median(times):.0f}", f"{max(times):.0f}")
    finally:
        server.stop()
    return table


if __name__ == "__main__":
    wanted = sys.argv[1:] or ["curve", "speed"]
    files = [each for each in wanted if "/" in each]
    if "curve" in wanted or files:
        print(curve(files or ["wo-wolof/train.conllu", "ha-hausa/train.conllu", "wo-names/dev.conll"]))
    if "speed" in wanted:
        print(speed())
