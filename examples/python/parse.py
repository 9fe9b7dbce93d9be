"""Adds trees to tagged CoNLL-U with the parser of UDPipe 1. It needs `pip install ufal.udpipe`.

usage: parse.py train TREES PARSER     learns from the sentences of TREES, which all have trees
       parse.py parse PARSER TAGGED    prints TAGGED with trees, and its words and layers as they are
"""

import sys
from pathlib import Path

from ufal import udpipe


def train(trees: Path, parser: Path) -> None:
    reader = udpipe.InputFormat.newConlluInputFormat()
    reader.setText(trees.read_text(encoding="utf-8"))
    sentences, error = udpipe.Sentences(), udpipe.ProcessingError()
    while reader.nextSentence(sentence := udpipe.Sentence(), error):
        sentences.append(sentence)
    stop_on(error)
    # No tokenizer and no tagger, since cotag is both. The parser has its defaults.
    trained = udpipe.Trainer.train("morphodita_parsito", sentences, [], "none", "none", "", error)
    stop_on(error)
    parser.write_bytes(trained if isinstance(trained, bytes) else trained.encode(errors="surrogateescape"))


def parse(parser: Path, tagged: Path) -> None:
    model, error = udpipe.Model.load(str(parser)), udpipe.ProcessingError()
    if model is None:
        sys.exit(f"{parser} is no model of UDPipe.")
    pipeline = udpipe.Pipeline(model, "conllu", udpipe.Pipeline.NONE, udpipe.Pipeline.DEFAULT, "conllu")
    parsed = pipeline.process(tagged.read_text(encoding="utf-8"), error)
    stop_on(error)
    sys.stdout.buffer.write(parsed.encode())


def stop_on(error: udpipe.ProcessingError) -> None:
    if error.occurred():
        sys.exit(error.message)


if __name__ == "__main__":
    actions = {"train": train, "parse": parse}
    if len(sys.argv) != 4 or sys.argv[1] not in actions:
        sys.exit(__doc__)
    actions[sys.argv[1]](Path(sys.argv[2]), Path(sys.argv[3]))
