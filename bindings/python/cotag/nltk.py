"""A model as an NLTK tagger. Needs `pip install cotag[nltk]`."""

from __future__ import annotations

from collections.abc import Iterable

from nltk.tag.api import TaggerI

from ._library import AnyPath
from .corpus import as_sentences
from .model import Model, load


class NltkTagger(TaggerI):
    """Tags with a model or a model file. `use` names one of its taggers."""

    def __init__(self, model: Model | AnyPath, use: str | None = None) -> None:
        self.model = model if isinstance(model, Model) else load(model)
        self.use = use

    def tag(self, tokens: Iterable[str]) -> list[tuple[str, str]]:
        """The (word, tag) pairs of one sentence."""
        return self.tag_sents([tokens])[0]

    def tag_sents(self, sentences: Iterable[Iterable[str]]) -> list[list[tuple[str, str]]]:
        """The same for many sentences, in one call of the engine."""
        listed = [list(sentence) for sentence in as_sentences(sentences)]
        return [list(zip(words, tags)) for words, tags in zip(listed, self.model.tag(listed, use=self.use))]
