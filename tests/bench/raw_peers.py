"""Peers that start from raw text, as whole processes.

usage: raw_peers.py train CONLLU MODEL      UDPipe 1, with 20 epochs for its tokenizer
       raw_peers.py sentences CONLLU TEXT   that tokenizer alone learns, and splits running text
       raw_peers.py NAME MODEL TEXT         udpipe, jieba, mecab or vaporetto; each line is a sentence
"""

from __future__ import annotations

import importlib
import re
import sys
import tempfile
from pathlib import Path

MODULES = {"udpipe": "ufal.udpipe", "jieba": "jieba", "mecab": "fugashi", "vaporetto": "vaporetto"}


def train_udpipe(gold: Path, model: Path, tagger: str = "") -> None:
    peer = importlib.import_module(MODULES["udpipe"])
    reader = peer.InputFormat.newConlluInputFormat()
    reader.setText(gold.read_text(encoding="utf-8"))
    sentences = peer.Sentences()
    while reader.nextSentence(sentence := peer.Sentence()):
        sentences.append(sentence)
    trained = peer.Trainer.train("morphodita_parsito", sentences, peer.Sentences(), "epochs=20", tagger, "none")
    model.write_bytes(trained if isinstance(trained, bytes) else trained.encode(errors="surrogateescape"))


def find_sentences(gold: Path, text: str) -> str:
    peer = importlib.import_module(MODULES["udpipe"])
    with tempfile.TemporaryDirectory() as folder:
        train_udpipe(gold, Path(folder, "model"), "none")
        loaded = peer.Model.load(str(Path(folder, "model")))
    return re.sub(
        r"(?m)^(\d+(?:\t[^\t]*){2})\t_",
        r"\1\tX",
        peer.Pipeline(loaded, "tokenize", "none", "none", "conllu").process(text),
    )


def run(name: str, model: str, text: str) -> str:
    peer = importlib.import_module(MODULES[name])
    if name == "udpipe":
        loaded = peer.Model.load(model)
        pipeline = peer.Pipeline(loaded, "tokenizer=presegmented", peer.Pipeline.DEFAULT, "none", "conllu")
        return str(pipeline.process(text))
    if name == "jieba":
        return "\n".join(" ".join(peer.cut(line)) for line in text.splitlines())
    if name == "mecab":
        return "\n".join(map(peer.Tagger("-Owakati").parse, text.splitlines()))
    splitter = peer.Vaporetto(Path(model).read_bytes())
    return "\n".join(map(splitter.tokenize_to_string, text.splitlines()))


def main() -> None:
    action, first, second = sys.argv[1:]
    if action == "train":
        train_udpipe(Path(first), Path(second))
    elif action == "sentences":
        print(find_sentences(Path(first), Path(second).read_text(encoding="utf-8")))
    else:
        print(run(action, first, Path(second).read_text(encoding="utf-8")))


if __name__ == "__main__":
    main()
