"""What word vectors need of a pool."""

from __future__ import annotations

import tempfile
from typing import Any, Callable

from ._context import Attachable, Context
from ._library import AnyPath, Handle, c_path, call, library, saved_bytes
from .commands import prepare
from .corpus import Source


class Counts(Attachable):
    """How often each word stands next to each other, for the option `counts` of `train` and `bootstrap`.

    The counts of the parts of a text add up, with `+` and in any order, to exactly those of the whole. Options:
    `format`, `encoding`, `raw`, `tokenized`, `presegmented`, and `seed`, to split raw text as that seed is.
    """

    def __init__(self, pool: Source = (), **options: Any) -> None:
        context, how = prepare({"pool": pool, **options})
        self._handle = context.run(
            lambda: Handle.make("counts", library.cotag_counts_create, context.handle, how)
        )

    @classmethod
    def _made_by(cls, function: Callable[..., int], *arguments: object) -> Counts:
        counts = cls.__new__(cls)
        context = Context({})
        counts._handle = context.run(lambda: Handle.make("counts", function, context.handle, *arguments))
        return counts

    @classmethod
    def load(cls, source: AnyPath | bytes) -> Counts:
        """Loads a file that `save` wrote, or its bytes."""
        if isinstance(source, bytes):
            return cls._made_by(library.cotag_counts_load_buffer, source, len(source))
        return cls._made_by(library.cotag_counts_load_file, c_path(source))

    @property
    def tokens(self) -> int:
        """How many were counted."""
        return int(library.cotag_counts_token_count(self._handle))

    def __add__(self, other: Counts) -> Counts:
        if not isinstance(other, Counts):
            return NotImplemented
        return self._made_by(library.cotag_counts_merge, self._handle, other._handle)

    def save(self, path: AnyPath) -> None:
        """Writes the file that `--counts` takes."""
        call(library.cotag_counts_save_file, self._handle, c_path(path))

    def to_bytes(self) -> bytes:
        """What `save` writes."""
        return saved_bytes(library.cotag_counts_save_buffer, self._handle)

    def __reduce__(self) -> tuple[Any, ...]:
        return Counts.load, (self.to_bytes(),)

    def __repr__(self) -> str:
        return f"<cotag.Counts of {self.tokens} tokens>"

    def _attach(self, options: Handle, key: bytes) -> None:
        # The engine takes counts as a file, which lasts as long as the options.
        file = tempfile.NamedTemporaryFile(prefix="cotag-counts-")  # noqa: SIM115
        options.kept = (*options.kept, file)
        file.write(self.to_bytes())
        file.flush()
        call(library.cotag_options_add, options, key, c_path(file.name))
