"""From words to an encoder's own pieces, in windows that it can take."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

# A web address says no more after so many.
_MOST_PIECES = 12


class Window(NamedTuple):
    pieces: list[int]
    owners: list[int]
    """For each piece, the word of the sentence whose vector it goes into, or -1."""


class Cutter:
    def __init__(self, tokenizer: Any, longest: int) -> None:
        self._tokenizer = tokenizer
        bare = self._pieces_of(["a"])[0]
        framed = tokenizer(["a"], is_split_into_words=True)["input_ids"]
        start = next(at for at in range(len(framed)) if framed[at : at + len(bare)] == bare)
        self._opening, self._closing = framed[:start], framed[start + len(bare) :]
        self._room = longest - len(self._opening) - len(self._closing)
        if self._room < 1:
            raise ValueError(f"its window of {longest} pieces has no room for a word")

    def _pieces_of(self, words: list[str]) -> list[list[int]]:
        found = self._tokenizer(
            [[word] for word in words],
            is_split_into_words=True,
            add_special_tokens=False,
            split_special_tokens=True,
        )
        # A tokenizer drops some characters altogether.
        return [pieces or [self._tokenizer.unk_token_id or 0] for pieces in found["input_ids"]]

    def cut(self, sentences: list[list[str]]) -> list[list[Window]]:
        words = list({word: None for sentence in sentences for word in sentence})
        most = min(_MOST_PIECES, max(1, self._room // 4))
        known = {word: pieces[:most] for word, pieces in zip(words, self._pieces_of(words))}
        return [list(self._windows([known[word] for word in sentence])) for sentence in sentences]

    def _windows(self, words: list[list[int]]) -> Iterator[Window]:
        """Windows overlap, so that each word is read with neighbours on both sides."""
        pieces = [piece for word in words for piece in word]
        owners = [at for at, word in enumerate(words) for _ in word]
        margin = self._room // 8
        done = 0
        while done < len(pieces):
            begin = max(0, done - margin)
            end = min(len(pieces), begin + self._room)
            until = end if end == len(pieces) else end - margin
            before, after = len(self._opening) + done - begin, end - until + len(self._closing)
            yield Window(
                self._opening + pieces[begin:end] + self._closing,
                [-1] * before + owners[done:until] + [-1] * after,
            )
            done = until
