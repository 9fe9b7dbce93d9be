"""Co-trains a CRFsuite tagger, written as a Python class, with the bundled `hmm`.

pip install python-crfsuite
python crfsuite_cotraining.py seed.tsv pool.txt dev.tsv my.cotag
"""

from __future__ import annotations

import sys
import tempfile
import zlib
from pathlib import Path

import cotag
import pycrfsuite


def features(words: list[str]) -> list[list[str]]:
    padded = ["<s>", *(word.lower() for word in words), "</s>"]
    return [
        [f"word={word}", f"before={before}", f"after={after}", f"title={written.istitle()}"]
        + [f"suffix={word[-length:]}" for length in (1, 2, 3)]
        for written, before, word, after in zip(words, padded, padded[1:], padded[2:])
    ]


class Crfsuite(cotag.TaggerPlugin):
    """A linear-chain CRF from CRFsuite."""

    def __init__(self, c2: float = 0.1, iterations: int = 30) -> None:
        self.settings = {"c2": c2, "max_iterations": iterations}

    def train(self, training: cotag.Training) -> None:
        trainer = pycrfsuite.Trainer(params=self.settings, verbose=False)
        for sentence in training.sentences:
            trainer.append(features(sentence.words), sentence.tags)
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "model")
            trainer.train(str(path))
            self.open(path.read_bytes())

    def open(self, model: bytes) -> None:
        self.model = model  # CRFsuite reads these bytes in place.
        self.tagger = pycrfsuite.Tagger()
        self.tagger.open_inmemory(model)

    def tag(self, sentences: list[list[str]]) -> list[list[str]]:
        return [self.tagger.tag(features(words)) for words in sentences]

    def save(self) -> bytes:
        # CRFsuite would read past the end of a cut model; zlib refuses one.
        return zlib.compress(self.model)

    def load(self, payload: bytes, version: int) -> None:
        self.open(zlib.decompress(payload))


def main(seed: str, pool: str, dev: str, output: str) -> None:
    loop = cotag.Loop(seed, pool, dev=dev, method="co", tagger=[Crfsuite, "hmm"], cache=100, rounds=6)
    for round_done in loop:
        print(round_done)
    loop.model.save(output)

    model = cotag.load(output, plugins=[Crfsuite])
    for name in ("crfsuite", "hmm"):
        print(f"{name}: {model.evaluate(dev, use=name)['score']:.2f}")


if __name__ == "__main__":
    main(*sys.argv[1:])
