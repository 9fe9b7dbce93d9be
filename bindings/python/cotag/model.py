"""Trained models."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from itertools import accumulate
from typing import Any, Callable, TypeVar, overload

from ._context import Attachable, Context, make_options
from ._library import AnyPath, Handle, Scoped, c_path, call, library, saved_bytes
from .commands import Result, run
from .corpus import Corpus, Source, Tokens, as_sentences, fill
from .plugins import TaggerPlugin
from .views import cut
from .words import Span, Word, place_words, read_spans, read_words

_T = TypeVar("_T")

# Fewer are tagged before anyone could press Ctrl-C, and sooner than a thread starts.
_FEW_TOKENS = 5000


class Model(Attachable):
    """Made by `bootstrap`, `train` or `load`. It never changes, may be shared by threads, and pickles.

    `use` names one of the model's taggers, in place of its default one.
    """

    tags: tuple[str, ...]
    """The tags that it knows."""
    layers: tuple[str, ...]
    """What `annotate` gives each word, such as ("upos", "feats", "lemma"). `tag` gives the first."""
    kinds: dict[str, str]
    """What each layer holds: "tags", "spans", "bundles", "rewrites" or "morphemes"."""
    summary: Result | None
    """What the run came to. None for a model from a file."""

    def __init__(self, handle: Handle, settings: dict[str, Any], summary: Result | None = None) -> None:
        self._handle = handle
        self._settings = {
            **settings,
            "plugins": [each for each in settings["plugins"] if issubclass(each, TaggerPlugin)],
        }
        # Taggers that no thread is using, by their options. They get faster as they meet words.
        self._idle: dict[object, list[tuple[Context, Handle]]] = {}
        count = library.cotag_model_tag_count(handle)
        self.tags = tuple(library.cotag_model_tag_name(handle, tag).decode() for tag in range(count))
        count = library.cotag_model_layer_count(handle)
        self.layers = tuple(library.cotag_model_layer_name(handle, layer).decode() for layer in range(count))
        self.kinds = {
            name: library.cotag_model_layer_kind(handle, layer).decode()
            for layer, name in enumerate(self.layers)
        }
        self.summary = summary

    @overload
    def tag(self, text: Tokens, *, use: str | None = None, keep_tags: bool = False) -> list[str]: ...  # type: ignore[overload-overlap]
    @overload
    def tag(
        self, text: Iterable[Tokens], *, use: str | None = None, keep_tags: bool = False
    ) -> list[list[str]]: ...
    def tag(self, text: Iterable[Any], *, use: str | None = None, keep_tags: bool = False) -> list[Any]:
        """The tags of a list of words, or of each sentence in a list. Many sentences at once are far faster.

        With `keep_tags`, the tags of (word, tag) pairs are held, and the rest filled in. A tuple of two
        is such a pair, and no sentence, with `keep_tags` or when all of them end in None or one of `tags`.
        """
        items = [text] if isinstance(text, str) else list(text)
        if not isinstance(text, str) and self._is_sentence(items, keep_tags):
            return self.tag([items], use=use, keep_tags=keep_tags)[0]
        if not self.tags:
            found = iter(self.annotate(as_sentences(items), use=use))
            return [[word[self.layers[0]] for word in next(found)] if len(each) else [] for each in items]

        def read(tagging: Scoped, starts: list[int]) -> list[list[str]]:
            return self._names(library.cotag_tagging_tags(tagging), starts)

        return self._label(items, read, use=use, keep_tags=keep_tags)

    def tag_text(self, text: str, *, use: str | None = None) -> list[list[tuple[str, str]]]:
        """Splits raw text as the model's seed is split, and gives each sentence as (word, tag) pairs."""
        if not text.strip():
            return []
        sentences = list(Corpus.parse(text, model=self, format="text", raw=True))
        tagged = zip(sentences, self.tag(sentences, use=use))
        return [[(word, tag) for (word, _), tag in zip(sentence, tags)] for sentence, tags in tagged]

    def annotate(
        self,
        text: str | Iterable[Tokens] | Corpus,
        *,
        use: str | None = None,
        confidence: bool = False,
        keep_tags: bool = False,
    ) -> list[list[Word]]:
        """Each sentence's words, with every layer.

        A string is raw text, with a paragraph on each line, and is split as the model has learned.
        Sentences that are lists of words keep their words.
        """
        return self._annotate(text, lambda _, words: words, use=use, confidence=confidence, keep_tags=keep_tags)

    def spans(
        self,
        text: str | Iterable[Tokens] | Corpus,
        *,
        use: str | None = None,
        confidence: bool = True,
        keep_tags: bool = False,
    ) -> list[Span]:
        """The spans of every layer that has them, in the order of the text, which is as in `annotate`.

        A tagger that gives no probabilities needs `confidence=False`.
        """

        def read(found: Scoped, sentences: list[list[Word]]) -> list[Span]:
            return read_spans(found, sentences, self.layers, text if isinstance(text, str) else None)

        return self._annotate(text, read, use=use, confidence=confidence, keep_tags=keep_tags)

    def confidences(
        self, sentences: Iterable[Tokens], *, use: str | None = None
    ) -> list[list[tuple[str, float]]]:
        """For each word of each sentence, its tag and that tag's probability."""

        def read(tagging: Scoped, starts: list[int]) -> list[list[tuple[str, float]]]:
            tags = self._names(library.cotag_tagging_tags(tagging), starts)
            probabilities = cut(library.cotag_tagging_confidences(tagging)[: starts[-1]], starts)
            return [list(zip(*sentence)) for sentence in zip(tags, probabilities)]

        return self._label(sentences, read, use=use, confidence=True)

    def nbest(
        self, sentences: Iterable[Tokens], n: int, *, use: str | None = None
    ) -> list[list[tuple[list[str], float]]]:
        """For each sentence, up to `n` tag sequences with their log probabilities, the best first."""

        def read(tagging: Scoped, starts: list[int]) -> list[list[tuple[list[str], float]]]:
            found: list[list[tuple[list[str], float]]] = [[] for _ in starts[1:]]
            for rank in range(n):
                ids = cut(library.cotag_tagging_nbest_tags(tagging, rank)[: starts[-1]], starts)
                for number, (sequences, tags) in enumerate(pair for pair in zip(found, ids) if pair[1]):
                    score = library.cotag_tagging_nbest_score(tagging, number, rank)
                    if score > -math.inf:
                        sequences.append(([self.tags[tag] for tag in tags], score))
            return found

        return self._label(sentences, read, use=use, nbest=n)

    def evaluate(self, gold: Source, **options: Any) -> Result:
        """Scores the model, with the options of `cotag eval`. `["score"]` is accuracy, or F1 for names."""
        return run("eval", model=self, gold=gold, **{**self._settings, **options})

    def info(self) -> Result:
        """Its taggers, tags and settings."""
        return run("info", model=self)

    def save(self, path: AnyPath) -> None:
        """Writes the model file. A failure leaves a file that is already there as it was."""
        target = c_path(path)
        Context({}).run(lambda: call(library.cotag_model_save_file, self._handle, target))

    def to_bytes(self) -> bytes:
        """What `save` writes, for `load`."""
        return Context({}).run(lambda: saved_bytes(library.cotag_model_save_buffer, self._handle))

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickle, (self.to_bytes(), self._settings), {"summary": self.summary}

    def __repr__(self) -> str:
        return f"<cotag.Model with {len(self.tags)} tags>"

    def _attach(self, options: Handle, key: bytes) -> None:
        call(library.cotag_options_add_model, options, key, self._handle)

    def _annotate(
        self,
        text: str | Iterable[Tokens] | Corpus,
        read: Callable[[Scoped, list[list[Word]]], _T],
        **options: object,
    ) -> _T:
        source: tuple[object, ...]
        if isinstance(text, str):
            data = text.encode(errors="surrogatepass")
            function, source, tokens = library.cotag_tagger_annotate_text, (data, len(data)), len(text) // 2
        else:
            corpus = text if isinstance(text, Corpus) else Corpus(text)
            function, source, tokens = library.cotag_tagger_annotate_corpus, (corpus._handle,), 20 * len(corpus)

        def annotate(tagger: Handle) -> _T:
            with Scoped.make("annotation", function, tagger, *source) as found:
                sentences = read_words(found, self.layers, bool(options["confidence"]))
                if isinstance(text, str):
                    place_words(sentences, found, text, data)
                return read(found, sentences)

        return self._with_tagger(annotate, tokens, options)

    def _is_sentence(self, items: list[Any], keep_tags: bool) -> bool:
        def is_token(item: object) -> bool:
            if not isinstance(item, tuple) or len(item) != 2 or not isinstance(item[0], str):
                return isinstance(item, (str, Mapping, Word))
            return item[1] is None or item[1] in self.tags or (keep_tags and isinstance(item[1], str))

        return bool(items) and (isinstance(items[0], str) or all(map(is_token, items)))

    def _names(self, ids: Any, starts: list[int]) -> list[list[str]]:
        return cut(list(map(self.tags.__getitem__, ids[: starts[-1]])), starts)

    def _label(self, text: Iterable[Tokens], read: Callable[[Scoped, list[int]], _T], **options: object) -> _T:
        sentences = as_sentences(text)
        starts = [0, *accumulate(map(len, sentences))]

        def label(tagger: Handle) -> _T:
            with Scoped.make("corpus", library.cotag_corpus_create) as corpus:
                fill(corpus, sentences)
                with Scoped.make("tagging", library.cotag_tagger_tag_corpus, tagger, corpus) as tagging:
                    return read(tagging, starts)

        return self._with_tagger(label, starts[-1], options)

    def _with_tagger(self, work: Callable[[Handle], _T], tokens: int, options: Mapping[str, object]) -> _T:
        idle = self._idle.setdefault(tuple(options.items()), [])
        try:
            context, tagger = idle.pop()
        except IndexError:
            context = Context({"threads": self._settings["threads"]})
            arguments = context.handle, self._handle, make_options(dict(options))
            tagger = Handle.make("tagger", library.cotag_tagger_create, *arguments)
        is_quick = tokens < _FEW_TOKENS and not self._settings["plugins"]
        labelled = work(tagger) if is_quick else context.run(lambda: work(tagger))
        idle.append((context, tagger))
        return labelled


def load(source: AnyPath | bytes, **options: Any) -> Model:
    """Loads a model file, or its bytes.

    Options: `threads`, `plugin_dir`, and `plugins`, the classes of the Python taggers that are in it.
    """
    context = Context(options)
    if options:
        raise TypeError(f"load() has no option '{next(iter(options))}'.")
    if isinstance(source, bytes):
        function, arguments = library.cotag_model_load_buffer, [source, len(source)]
    else:
        function, arguments = library.cotag_model_load_file, [c_path(source)]
    return Model(
        context.run(lambda: Handle.make("model", function, context.handle, *arguments)), context.settings
    )


def _unpickle(data: bytes, settings: dict[str, Any]) -> Model:
    return load(data, **settings)
