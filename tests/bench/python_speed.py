"""Tags a list of sentences from Python with cotag and with NLTK's perceptron, both trained on the same data.

usage: python_speed.py [SPEC...]   for taggers other than the default one
"""

from __future__ import annotations

import os
import random
import sys
import time
from typing import Any, Callable

from common import PROGRAM, ROOT, Table, data
from nltk.tag.perceptron import PerceptronTagger

sys.path.insert(0, str(ROOT / "bindings" / "python"))
os.environ.setdefault("COTAG_LIBRARY", str(PROGRAM.parents[1] / "lib" / "libcotag.so.1"))

import cotag  # noqa: E402

RUNS = 5


def measure(start: Callable[[], Callable[[list[list[str]]], Any]], text: list[list[str]]) -> tuple[float, Any]:
    """Tokens a second of processor time, the median of the runs. Each run starts with no word remembered."""
    seconds = []
    for _ in range(RUNS):
        tag = start()
        begin = time.process_time()
        tagged = tag(text)
        seconds.append(time.process_time() - begin)
    return sum(map(len, text)) / sorted(seconds)[RUNS // 2], tagged


def main() -> None:
    train = list(cotag.Corpus.read(data("en-web/train.conllu")))
    gold = list(cotag.Corpus.read(data("en-web/test.conllu")))
    text = [[word for word, _ in sentence] for sentence in gold]

    def accuracy(tagged: list[list[str]]) -> float:
        right = [ours == tag for tags, sentence in zip(tagged, gold) for ours, (_, tag) in zip(tags, sentence)]
        return 100 * sum(right) / len(right)

    table = Table("Tagging from Python, one thread", ["tagger", "accuracy", "tokens a second", "times NLTK"])
    random.seed(1)
    perceptron = PerceptronTagger(load=False)
    perceptron.train(train)
    baseline, pairs = measure(lambda: perceptron.tag_sents, text)
    table.add(
        "NLTK perceptron", accuracy([[tag for _, tag in each] for each in pairs]), f"{baseline:,.0f}", 1.0
    )
    for spec in sys.argv[1:] or [""]:
        model = cotag.train(train, tagger=spec or None, threads=1)
        speed, tagged = measure(lambda: cotag.load(model.to_bytes(), threads=1).tag, text)  # noqa: B023
        table.add(f"cotag {model.info()['default']}", accuracy(tagged), f"{speed:,.0f}", speed / baseline)
    print(table)


if __name__ == "__main__":
    main()
