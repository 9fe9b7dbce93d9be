"""Words with every layer of a model, and the spans that they make."""

from __future__ import annotations

import math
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


@dataclass
class Span:
    """A stretch of words with a label, such as a name."""

    layer: str
    label: str
    """Such as "PER"."""
    text: str
    """As it is written in raw text. Words that were given have spaces between them."""
    start: int | None
    """From raw text, `text[start:end]` is the span."""
    end: int | None
    confidence: float | None
    """That of its least sure word."""
    sentence: int
    """The number of its sentence in what `annotate` gives, from 0."""
    first: int
    """The number of its first word in that sentence."""
    words: list[Word] = field(repr=False)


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


def read_spans(
    annotation: Scoped, sentences: list[list[Word]], layers: Sequence[str], text: str | None
) -> list[Span]:
    """The spans over the words of an annotation, in the order of the text."""
    places = [(number, at) for number, words in enumerate(sentences) for at in range(len(words))]

    def span_at(index: int) -> Span:
        sentence, first = places[library.cotag_annotation_span_first_word(annotation, index)]
        words = sentences[sentence][first : first + library.cotag_annotation_span_word_count(annotation, index)]
        start, end = words[0].start, words[-1].end
        confidence = library.cotag_annotation_span_confidence(annotation, index)
        return Span(
            layer=layers[library.cotag_annotation_span_layer(annotation, index)],
            label=library.cotag_annotation_span_type(annotation, index).decode(),
            text=" ".join(word.form for word in words) if text is None else text[start:end],
            start=start,
            end=end,
            confidence=None if math.isnan(confidence) else confidence,
            sentence=sentence,
            first=first,
            words=words,
        )

    spans = map(span_at, range(library.cotag_annotation_span_count(annotation)))
    return sorted(spans, key=lambda span: (span.sentence, span.first))
