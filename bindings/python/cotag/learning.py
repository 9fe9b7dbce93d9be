"""From sentences to a model."""

from __future__ import annotations

import functools
import math
import os
import threading
from collections.abc import Iterator
from typing import Any, Callable, TypeVar

from ._context import as_list, make_options
from ._library import AnyPath, Handle, Scoped, call, library
from .commands import Result, prepare, read_result
from .corpus import OPEN_LAYERS, Corpus, Source, as_option
from .errors import InputError
from .model import Model

_T = TypeVar("_T")


def bootstrap(seed: Source | None, pool: Source, **options: Any) -> Model:
    """Grows a tagger from labelled sentences and unlabelled text, with the options of `cotag bootstrap`.

    Each input is a path, a list of sentences or a Corpus, or a list of those. `tagger` and `select`
    take specs and Python classes. `progress(what, done, total)` is called now and then, from another thread.
    """
    return _learn(library.cotag_model_bootstrap, {"seed": seed, "pool": pool, **options})


def train(seed: Source | None, **options: Any) -> Model:
    """Trains a tagger without the loop, with the options of `cotag train`. Inputs are as in `bootstrap`."""
    return _learn(library.cotag_model_train, {"seed": seed, **options})


def _learn(function: Callable[..., int], given: dict[str, Any]) -> Model:
    context, options = prepare(given)
    model, summary = Handle("model"), Handle("result")
    context.run(lambda: call(function, context.handle, options, model.out(), summary.out()))
    return Model(model, context.settings, read_result(summary))


class Round(Result):
    """A round's line of the journal, with its figures as attributes too. Scores are in percent."""

    number: int
    """Round 0 is the training on the seed."""
    student: str
    teacher: str | None
    """Several have + between them, and round 0 has none."""
    cache: int
    """How many sentences were drawn."""
    selected: int
    """How many of those were kept."""
    labelled: int
    """How many the student has afterwards."""
    agreement: float | None
    """Of the student with the teacher."""
    dev: float | None
    """The score on `dev` afterwards."""
    dev_tried: float | None
    """The same before the gate."""
    rolled_back: bool
    sentences: Corpus
    """Those that were kept, with the teacher's tags. Empty for a round from before a `resume`."""


def _last_round(loop: Handle) -> Round:
    def known(score: float) -> float | None:
        return None if math.isnan(score) else score

    with Scoped.make("round", library.cotag_loop_last_round, loop) as found:
        figures = {
            "student": library.cotag_round_student(found).decode(),
            "teacher": library.cotag_round_teacher(found).decode() or None,
            "cache": library.cotag_round_cache_count(found),
            "selected": library.cotag_round_selected_count(found),
            "labelled": library.cotag_round_labelled_count(found),
            "agreement": known(library.cotag_round_agreement(found)),
            "dev": known(library.cotag_round_dev_score(found)),
            "dev_tried": known(library.cotag_round_dev_score_tried(found)),
            "rolled_back": bool(library.cotag_round_rolled_back(found)),
        }
        made = Round(round=library.cotag_round_number(found), **figures)
        vars(made).update(figures, number=made["round"])
        made.sentences = Corpus._of(Handle.make("corpus", library.cotag_round_selected, found))
    return made


def _reading(options: dict[str, Any]) -> tuple[dict[str, Any], dict[str, Any]]:
    """The options with which `bootstrap` reads a seed, and a pool."""
    given = {key.replace("-", "_"): value for key, value in options.items()}
    reading = ("encoding", "tiers", "elements", "skip_elements", "raw", "tokenized", "presegmented")
    text = {key: given.get(key) for key in reading}
    labels = {key: given.get(key) for key in (*text, "column", "word_column", "layers")}
    (text if given.get("format") == "text" else labels)["format"] = given.get("format")
    # Such a column is a layer beside the tags.
    if str(labels["column"]).lower() in OPEN_LAYERS:
        labels["column"] = None
    return labels, text


def _read_seed(path: AnyPath, **options: Any) -> Corpus:
    """FILE:3 counts each sentence three times."""
    file, colon, after = os.fspath(path).rpartition(":")
    try:
        weight = float(after) if colon and not os.path.exists(path) else None
    except ValueError:
        weight = None
    return Corpus.read(path, **options) if weight is None else Corpus.read(file, **options)._scaled(weight)


class Loop(Iterator[Round]):
    """`bootstrap`, a round at a time. Between rounds, and after the last, it takes more labels and text.

    After a `break` or a Ctrl-C the loop stands at its last finished round, and can go on.
    """

    def __init__(self, seed: Source | None, pool: Source, **options: Any) -> None:
        self._context, how = prepare({"seed": seed, "pool": pool, **options})
        self._seed_reading, self._pool_reading = _reading(options)
        self._line = Result()
        self._turn = threading.Lock()
        self._handle = self._context.run(
            lambda: Handle.make("loop", library.cotag_loop_create, self._context.handle, how)
        )

    def __next__(self) -> Round:
        def step() -> Round | None:
            with Scoped.make("result", library.cotag_loop_step, self._handle) as line:
                if not line:
                    return None
                self._line = read_result(line)
            return self._round()

        done = self._run(step)
        if done is None:
            raise StopIteration
        return done

    @property
    def last_round(self) -> Round:
        """The last finished round, which at first is round 0."""
        return self._run(self._round)

    def add_labels(self, source: Source) -> None:
        """Learns all again, as if the seed had had these too. What the rounds have taught stays.

        `source` is as a seed of `bootstrap`, and a file is read with the loop's options. Several are all read
        first, and then added one after another. One that is refused adds nothing.
        """
        self._add(library.cotag_loop_add_labels, source, lambda path: _read_seed(path, **self._seed_reading))

    def add_text(self, source: Source) -> None:
        """The same for the pool."""
        self._add(library.cotag_loop_add_text, source, lambda path: Corpus.read(path, **self._pool_reading))

    def suggest(self, budget: int, **options: Any) -> Corpus:
        """Sentences of the pool with up to `budget` words to label. Fill them in for `add_labels`.

        Options, as in `cotag suggest`: `unit`, `random_share`, `select`, `random_seed`.
        """

        def choose() -> Handle:
            self._context.add_plugins(options)
            how = make_options({"budget": budget, **options})
            return Handle.make("corpus", library.cotag_loop_suggest, self._handle, how)

        return Corpus._of(self._run(choose))

    @property
    def model(self) -> Model:
        """The model as of the last finished round. With `run_dir`, it also updates the report's details."""
        handle = self._run(lambda: Handle.make("model", library.cotag_loop_model, self._handle))
        return Model(handle, self._context.settings, self.summary)

    @property
    def summary(self) -> Result:
        """What the run has come to so far."""
        with self._turn:
            return read_result(Handle.make("result", library.cotag_loop_summary, self._handle))

    def _round(self) -> Round:
        done = _last_round(self._handle)
        # Only a step gives the line in words.
        if done == self._line:
            done.text = self._line.text
        return done

    def _add(self, function: Callable[..., int], source: Source, read: Callable[[AnyPath], Corpus]) -> None:
        corpora = [each if isinstance(each, Corpus) else read(each) for each in as_list(as_option(source))]
        if not corpora or not all(corpora):
            raise InputError("there is no sentence to add. Give some.")
        for corpus in corpora:
            self._run(functools.partial(call, function, self._handle, corpus._handle))

    def _run(self, work: Callable[[], _T]) -> _T:
        def in_turn() -> _T:
            # A round that a second Ctrl-C did not wait for may still be at work.
            with self._turn:
                return work()

        return self._context.run(in_turn)
