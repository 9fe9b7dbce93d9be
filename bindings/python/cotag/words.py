"""Words with every layer of a model."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

from ._library import Scoped, library


@dataclass
class Word:
    """`word["lemma"]` is its value in a layer. A word without features has "_" there."""

    form: str
    values: dict[str, str]
    confidences: dict[str, float] = field(default_factory=dict)
    """By layer, when they were asked for."""
    start: int | None = None
    """From raw text, `text[start:end]` is the written token. The words of a contraction share one."""
    end: int | None = None
    space_after: bool | None = None
    """From raw text, whether a space follows the token."""

    def __getitem__(self, layer: str) -> str:
        return self.values[layer]


def read_words(annotation: Scoped, layers: Sequence[str], confidence: bool) -> list[list[Word]]:
    """The sentences of an annotation."""

    def word_at(at: int) -> Word:
        numbered = list(enumerate(layers))
        values = {name: library.cotag_annotation_value(annotation, n, at).decode() for n, name in numbered}
        sure = {
            name: library.cotag_annotation_confidence(annotation, n, at) for n, name in numbered if confidence
        }
        return Word(library.cotag_annotation_word(annotation, at).decode(), values, sure)

    sentences = []
    end = 0
    for sentence in range(library.cotag_annotation_sentence_count(annotation)):
        begin, end = end, end + library.cotag_annotation_sentence_length(annotation, sentence)
        sentences.append([word_at(at) for at in range(begin, end)])
    return sentences


def place_words(sentences: list[list[Word]], annotation: Scoped, text: str, data: bytes) -> None:
    """Sets the offsets in `text`. The library counts in its bytes, `data`."""
    passed = start = end = 0
    for at, word in enumerate(word for sentence in sentences for word in sentence):
        begin, stop = (
            library.cotag_annotation_token_begin(annotation, at),
            library.cotag_annotation_token_end(annotation, at),
        )
        if begin >= passed:
            start = end + len(data[passed:begin].decode())
            end, passed = start + len(data[begin:stop].decode()), stop
        word.start, word.end, word.space_after = start, end, text[end : end + 1].isspace()
