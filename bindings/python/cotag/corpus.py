"""Sentences in the engine's memory."""

from __future__ import annotations

import os
from array import array
from collections.abc import Iterable, Iterator, Sequence
from ctypes import c_char_p
from itertools import chain, groupby
from typing import Any, Optional, Union

from ._context import Attachable, Context, make_options
from ._library import AnyPath, Handle, Scoped, c_path, c_text, call, library

Pair = tuple[str, Optional[str]]
Tokens = Sequence[Union[str, Pair]]


class Corpus(Attachable):
    """Sentences, with or without tags. Needed only for weights, or to read a file once and use it often.

    A sentence is a list of words, or of (word, tag) pairs where None is an unknown tag. Spans are IOB2. An
    empty sentence starts a document, as a blank line does in a text file.
    """

    def __init__(self, sentences: Iterable[Tokens] = ()) -> None:
        self._handle = Handle.make("corpus", library.cotag_corpus_create)
        fill(self._handle, as_sentences(sentences))

    @classmethod
    def read(cls, path: AnyPath, **options: Any) -> Corpus:
        """Reads a file or a folder.

        Options: `format`, `encoding`, `column`, `word_column`, `raw`, `tokenized`, `model`.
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
        corpus = cls()
        corpus._handle = context.run(lambda: Handle.make("corpus", function, context.handle, *source, how))
        return corpus

    def add(self, sentence: Tokens, weight: float = 1) -> None:
        """Adds one sentence, which counts `weight` times in training."""
        _add(self._handle, as_sentences([sentence])[0], weight)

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
        rows: list[tuple[Tokens, float]] = []
        for index, sentence in enumerate(self):
            if library.cotag_corpus_sentence_starts_document(self._handle, index):
                rows.append(([], 1))
            rows.append((sentence, library.cotag_corpus_sentence_weight(self._handle, index)))
        return Corpus, (), rows

    def __setstate__(self, rows: list[tuple[Tokens, float]]) -> None:
        for sentence, weight in rows:
            self.add(sentence, weight)

    def _attach(self, options: Handle, key: bytes) -> None:
        call(library.cotag_options_add_corpus, options, key, self._handle)


Source = Union[AnyPath, Corpus, Iterable[Tokens], Iterable[Union[AnyPath, Corpus]]]


def as_sentences(sentences: Iterable[Any]) -> list[Any]:
    """A string would pass for a sentence of letters."""
    listed = list(sentences)
    if any(issubclass(kind, (str, bytes)) for kind in set(map(type, listed))):
        raise TypeError(
            "a sentence is a list of words, not a string. For raw text, use Model.tag_text or Corpus.parse."
        )
    return listed


def as_option(value: Any) -> object:
    """Sentences become a Corpus, and any other collection a list."""
    if isinstance(value, (str, bytes, os.PathLike, Attachable)) or not isinstance(value, Iterable):
        return value
    items = list(value)
    are_sentences = any(
        isinstance(item, Iterable) and not isinstance(item, (str, Attachable)) for item in items
    )
    return Corpus(items) if are_sentences else items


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


def _split(token: Any) -> tuple[bytes, bytes | None]:
    if isinstance(token, str):
        return c_text(token), None
    if isinstance(token, (tuple, list)) and len(token) == 2:
        word, tag = token
        if isinstance(word, str) and (tag is None or isinstance(tag, str)):
            return c_text(word), None if tag is None else c_text(tag)
    raise TypeError(f"{token!r:.60} is neither a word nor a (word, tag) pair.")


def _add(corpus: Scoped, sentence: Tokens, weight: float) -> None:
    if len(sentence) == 0:
        return call(library.cotag_corpus_begin_document, corpus)
    words, tags = ((c_char_p * len(sentence))(*column) for column in zip(*map(_split, sentence)))
    call(library.cotag_corpus_add_sentence, corpus, words, tags, len(sentence), weight)
