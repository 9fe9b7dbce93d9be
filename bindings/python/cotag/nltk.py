"""A model as an NLTK tagger. Needs `pip install cotag[nltk]`."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from nltk.tag.sequential import SequentialBackoffTagger

from ._library import AnyPath
from .corpus import as_sentences
from .model import Model, load


class NltkTagger(SequentialBackoffTagger):
    """Tags with a model or a model file. `use` names one of its taggers. It can be a `backoff`."""

    # The last sentence that `choose_tag` was asked about, with its tags.
    _last: tuple[tuple[object, ...], list[str]] = ((), [])

    def __init__(self, model: Model | AnyPath, use: str | None = None) -> None:
        self.model = model if isinstance(model, Model) else load(model)
        self.use = use

    @property
    def _taggers(self) -> list[NltkTagger]:
        # NLTK's chain of backoffs ends here, since every word gets a tag.
        return [self]

    def tag(self, tokens: Iterable[str]) -> list[tuple[str, str]]:
        """The (word, tag) pairs of one sentence."""
        return self.tag_sents([tokens])[0]

    def tag_sents(self, sentences: Iterable[Iterable[str]]) -> list[list[tuple[str, str]]]:
        """The same for many sentences, in one call of the engine."""
        listed = [list(sentence) for sentence in as_sentences(sentences)]
        return [list(zip(words, tags)) for words, tags in zip(listed, self.model.tag(listed, use=self.use))]

    def choose_tag(self, tokens: Sequence[str], index: int, history: Sequence[str | None]) -> str:
        """The tag that the word gets in its whole sentence. The other taggers' `history` plays no part."""
        asked = (self.model, self.use, *tokens)
        last = self._last
        if last[0] != asked:
            last = self._last = (asked, [tag for _, tag in self.tag(tokens)])
        return last[1][index]
