"""From sentences to a model."""

from __future__ import annotations

import threading
from collections.abc import Iterator
from typing import Any, Callable

from ._library import Handle, call, library
from .commands import Result, prepare, read_result
from .corpus import Source
from .model import Model


def bootstrap(seed: Source | None, pool: Source, **options: Any) -> Model:
    """Grows a tagger from labelled sentences and unlabelled text, with the options of `cotag bootstrap`.

    Each input is a path, a list of sentences or a Corpus, or a list of paths and corpora. `tagger` and `select`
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


class Loop(Iterator[Result]):
    """`bootstrap`, a round at a time. Each item is the round's line of the journal.

    After a `break` or a Ctrl-C the loop stands at its last finished round, and can go on.
    """

    def __init__(self, seed: Source | None, pool: Source, **options: Any) -> None:
        self._context, how = prepare({"seed": seed, "pool": pool, **options})
        self._turn = threading.Lock()
        self._handle = self._context.run(
            lambda: Handle.make("loop", library.cotag_loop_create, self._context.handle, how)
        )

    def __next__(self) -> Result:
        round_done = self._context.run(lambda: self._make("result", library.cotag_loop_step))
        if not round_done:
            raise StopIteration
        return read_result(round_done)

    @property
    def model(self) -> Model:
        """The model as of the last finished round. With `run_dir`, it also updates the report's details."""
        handle = self._context.run(lambda: self._make("model", library.cotag_loop_model))
        return Model(handle, self._context.settings, self.summary)

    @property
    def summary(self) -> Result:
        """What the run has come to so far."""
        return read_result(self._make("result", library.cotag_loop_summary))

    def _make(self, noun: str, function: Callable[..., int]) -> Handle:
        # A round that a second Ctrl-C did not wait for may still be at work.
        with self._turn:
            return Handle.make(noun, function, self._handle)
