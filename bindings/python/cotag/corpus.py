"""Sentences in the engine's memory."""

from __future__ import annotations

import os
from array import array
from collections.abc import Iterable, Iterator, Mapping, Sequence
from ctypes import c_char_p
from itertools import accumulate, chain, groupby
from typing import Any, Literal, Optional, Union

from ._context import Attachable, Context, make_options
from ._library import AnyPath, Handle, Scoped, c_path, c_text, call, library
from .words import Word

Pair = tuple[str, Optional[str]]
Tokens = Sequence[Union[str, Pair, Mapping[str, Optional[str]], Word]]
Values = list[Optional[str]]
Asked = Optional[Literal["chosen", "random"]]

# By cotag_asked.
_ASKED: tuple[Asked, ...] = (None, "chosen", "random")
# The well-known layers whose values are never a corpus's tags.
OPEN_LAYERS = ("feats", "lemma")


class Corpus(Attachable):
    """Sentences, with labels in any number of layers.

    A sentence is a list of words, of (word, tag) pairs, or of dicts such as {"form": "dogs", "upos": "NOUN",
    "lemma": "dog"}, for which a `Word` may stand. None is an unknown value, and "_" says that a word has none.
    Spans are IOB2. An empty sentence starts a document, as a blank line does in a text file.

    The tags of dicts are their "upos", or else their first layer other than "feats" and "lemma".
    """

    # Where each sentence starts, as far as that has been asked.
    _starts: tuple[int, ...] = (0,)

    def __init__(self, sentences: Iterable[Tokens] = ()) -> None:
        self._handle = Handle.make("corpus", library.cotag_corpus_create)
        fill(self._handle, as_sentences(sentences))

    @classmethod
    def read(cls, path: AnyPath, **options: Any) -> Corpus:
        """Reads a file or a folder.

        Options: `format`, `encoding`, `column`, `word_column`, `tiers`, `elements`, `skip_elements`, `raw`,
        `tokenized`, `presegmented`, `model`, and `layers`, to keep only some.
        """
        return cls._read(library.cotag_corpus_read_file, (c_path(path),), options)

    @classmethod
    def parse(cls, text: str, **options: Any) -> Corpus:
        """Reads what a file would hold, with the options of `read`."""
        data = text.encode(errors="surrogatepass")
        return cls._read(library.cotag_corpus_read_buffer, (data, len(data)), {"encoding": "utf-8", **options})

    @classmethod
    def _read(cls, function: Any, source: tuple[object, ...], options: dict[str, Any]) -> Corpus:
        context = Context(options)
        how = make_options(options)
        return cls._of(context.run(lambda: Handle.make("corpus", function, context.handle, *source, how)))

    @classmethod
    def _of(cls, handle: Handle) -> Corpus:
        corpus = cls()
        corpus._handle = handle
        return corpus

    def add(self, sentence: Tokens, weight: float = 1) -> None:
        """Adds one sentence, which counts `weight` times in training."""
        [sentence] = as_sentences([sentence])
        if any(map(_has_layers, sentence)):
            # Its layers go in after its words, and a refused value must not leave those behind.
            Corpus([sentence])
        _add(self._handle, sentence, weight)

    @property
    def layers(self) -> tuple[str, ...]:
        """The names of its layers. Tags that were given as pairs have no name."""
        count = library.cotag_corpus_layer_count(self._handle)
        return tuple(library.cotag_corpus_layer_name(self._handle, layer).decode() for layer in range(count))

    def words(self, sentence: int) -> list[str]:
        """The words of the sentence with this number."""
        return [library.cotag_corpus_word(self._handle, token).decode() for token in self._tokens(sentence)]

    def values(self, sentence: int, layer: str | None = None) -> Values:
        """A sentence's values in a layer, or else its tags. None is unknown."""
        tokens = self._tokens(sentence)
        if layer is None:
            found = [library.cotag_corpus_tag(self._handle, token) for token in tokens]
        elif layer in (layers := self.layers):
            found = [library.cotag_corpus_value(self._handle, layers.index(layer), token) for token in tokens]
        else:
            raise KeyError(f"the corpus has no layer {layer!r}. It has {', '.join(layers) or 'none'}.")
        return [value.decode() if value else None for value in found]

    def set_values(self, sentence: int, values: Iterable[str | None], layer: str | None = None) -> None:
        """Sets a sentence's values in a layer, which may be new, or else its tags. Give one for each word."""
        if isinstance(values, str):
            raise TypeError("the values are a list with one for each word, not a string.")
        _set_values(self._handle, self._number(sentence), layer, list(values))

    def asked(self, sentence: int) -> list[Asked]:
        """Which words `Loop.suggest` or a sheet asks about: "chosen" or "random" for those, else None."""
        return [_ASKED[library.cotag_corpus_asked(self._handle, token)] for token in self._tokens(sentence)]

    def _number(self, sentence: int) -> int:
        if not -len(self) <= sentence < len(self):
            raise IndexError(f"the corpus has no sentence {sentence}. It has {len(self)}, counted from 0.")
        return sentence % len(self)

    def _tokens(self, sentence: int) -> range:
        number, starts = self._number(sentence), self._starts
        if number + 1 >= len(starts):
            further = range(len(starts) - 1, len(self))
            lengths = (library.cotag_corpus_sentence_length(self._handle, each) for each in further)
            starts = self._starts = (*starts[:-1], *accumulate(lengths, initial=starts[-1]))
        return range(starts[number], starts[number + 1])

    def __len__(self) -> int:
        return int(library.cotag_corpus_sentence_count(self._handle))

    def __iter__(self) -> Iterator[list[Pair]]:
        """Each sentence, as (word, tag) pairs."""
        end = 0
        for sentence in range(len(self)):
            begin, end = end, end + library.cotag_corpus_sentence_length(self._handle, sentence)
            yield [self._pair(token) for token in range(begin, end)]

    def _pair(self, token: int) -> Pair:
        tag = library.cotag_corpus_tag(self._handle, token)
        return library.cotag_corpus_word(self._handle, token).decode(), tag.decode() if tag else None

    def __repr__(self) -> str:
        return f"<cotag.Corpus of {len(self)} sentences>"

    def __reduce__(self) -> tuple[Any, ...]:
        return _rebuild, self._parts()

    def __setstate__(self, rows: list[tuple[Tokens, float]]) -> None:
        for sentence, weight in rows:
            self.add(sentence, weight)

    def _parts(self, scale: float = 1) -> tuple[list[tuple[Tokens, float]], dict[str, list[Values]]]:
        """The arguments of `_rebuild`."""
        numbers = range(len(self))
        layers = {name: [self.values(number, name) for number in numbers] for name in self.layers}
        tags = [self.values(number) for number in numbers]
        # The layer that is the tags becomes them again, when it is set first in a corpus without tags.
        tag_layer = next((name for name, values in layers.items() if _are_tags(name, values, tags)), None)
        if tag_layer is not None:
            layers = {tag_layer: layers[tag_layer], **layers}
        rows: list[tuple[Tokens, float]] = []
        for number in numbers:
            if library.cotag_corpus_sentence_starts_document(self._handle, number):
                rows.append(([], 1))
            words, weight = self.words(number), library.cotag_corpus_sentence_weight(self._handle, number)
            rows.append((words if tag_layer else list(zip(words, tags[number])), weight * scale))
        return rows, layers

    def _scaled(self, weight: float) -> Corpus:
        return _rebuild(*self._parts(weight))

    def _attach(self, options: Handle, key: bytes) -> None:
        call(library.cotag_options_add_corpus, options, key, self._handle)


Source = Union[AnyPath, Corpus, Iterable[Tokens], Iterable[Union[AnyPath, Corpus, Iterable[Tokens]]]]


def _are_tags(layer: str, values: list[Values], tags: list[Values]) -> bool:
    pairs = zip(chain.from_iterable(values), chain.from_iterable(tags))
    return layer not in OPEN_LAYERS and all(tag == (None if value == "_" else value) for value, tag in pairs)


def _rebuild(rows: list[tuple[Tokens, float]], layers: dict[str, list[Values]]) -> Corpus:
    corpus = Corpus()
    corpus.__setstate__(rows)
    for layer, sentences in layers.items():
        for number, values in enumerate(sentences):
            if number == 0 or any(values):
                corpus.set_values(number, values, layer)
    return corpus


def as_sentences(sentences: Iterable[Any]) -> list[Any]:
    """A string would pass for a sentence of letters, and a dict for one of its keys."""
    listed = list(sentences)
    kinds = set(map(type, listed))
    if any(issubclass(kind, (Mapping, Word)) for kind in kinds):
        raise TypeError("a dict or a Word is one word. Put the words of each sentence in a list.")
    if any(issubclass(kind, (str, bytes)) for kind in kinds):
        raise TypeError(
            "a sentence is a list of words, not a string. For raw text, use Model.tag_text or Corpus.parse."
        )
    return listed


def _is_collection(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, (str, bytes, os.PathLike, Attachable))


def _is_labelled_text(item: Any) -> bool:
    """Whether it is a list of labelled sentences. Unlabelled ones of two words would pass for pairs."""
    first = item[0] if isinstance(item, list) and item else None
    return isinstance(first, list) and bool(first) and not isinstance(first[0], str)


def as_option(value: Any) -> object:
    """Sentences become a Corpus, and any other collection a list, in which the same holds."""
    if not _is_collection(value):
        return value
    items = list(value)
    if items and all(map(_is_collection, items)) and not _is_labelled_text(items[0]):
        return Corpus(items)
    return [Corpus(item) if _is_collection(item) else item for item in items]


def fill(corpus: Scoped, sentences: list[Any]) -> None:
    """Sentences without tags go in many to a call."""
    for has_words, group in groupby(sentences, lambda sentence: len(sentence) > 0):
        run = list(group) if has_words else [[]]
        packed = _packed(run) if has_words else None
        if packed is None:
            for sentence in run:
                _add(corpus, sentence, 1)
        else:
            lengths = array("I", map(len, run))
            call(library.cotag_corpus_add_packed, corpus, packed, len(packed), *lengths.buffer_info())


def _packed(sentences: list[Any]) -> bytes | None:
    try:
        return ("\0".join(chain.from_iterable(sentences)) + "\0").encode(errors="surrogatepass")
    except TypeError:
        return None


def _has_layers(token: object) -> bool:
    return not isinstance(token, (str, tuple)) and isinstance(token, (Mapping, Word))


def _split(token: Any) -> tuple[bytes, bytes | None]:
    if isinstance(token, str):
        return c_text(token), None
    if isinstance(token, (tuple, list)) and len(token) == 2:
        word, tag = token
        if isinstance(word, str) and (tag is None or isinstance(tag, str)):
            return c_text(word), None if tag is None else c_text(tag)
    if isinstance(token, Word):
        return c_text(token.form), None
    if isinstance(token, Mapping) and isinstance(token.get("form"), str):
        return c_text(token["form"]), None
    raise TypeError(f'{token!r:.60} is neither a word nor a (word, tag) pair, nor a dict with a "form".')


def _layers_of(sentence: Tokens) -> dict[str, Values]:
    """With the layer that is to be the tags first."""
    layers: dict[str, Values] = {}
    for at, token in enumerate(sentence):
        if _has_layers(token):
            given: Any = token.values if isinstance(token, Word) else token
            for name, value in given.items():
                if name != "form":
                    layers.setdefault(name, [None] * len(sentence))[at] = value
    return dict(sorted(layers.items(), key=lambda layer: (layer[0] != "upos", layer[0] in OPEN_LAYERS)))


def _set_values(corpus: Scoped, sentence: int, layer: str | None, values: Values) -> None:
    for each in (layer, *values):
        if each is not None and not isinstance(each, str):
            raise TypeError(f"{each!r:.60} is no string, as layers and their values are.")
    name, *texts = (None if each is None else c_text(each) for each in (layer, *values))
    call(library.cotag_corpus_set_values, corpus, sentence, name, (c_char_p * len(texts))(*texts), len(texts))


def _add(corpus: Scoped, sentence: Tokens, weight: float) -> None:
    if len(sentence) == 0:
        return call(library.cotag_corpus_begin_document, corpus)
    words, tags = ((c_char_p * len(sentence))(*column) for column in zip(*map(_split, sentence)))
    layers = _layers_of(sentence)
    if layers and any(tags):
        raise TypeError("a sentence has both (word, tag) pairs and dicts. Make a dict of each pair.")
    call(library.cotag_corpus_add_sentence, corpus, words, tags, len(sentence), weight)
    for layer, values in layers.items():
        _set_values(corpus, library.cotag_corpus_sentence_count(corpus) - 1, layer, values)
