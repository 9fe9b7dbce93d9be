"""Contexts and options. Each piece of work has its own context, so that Ctrl-C cancels nothing else."""

from __future__ import annotations

import contextlib
import logging
import numbers
import os
import threading
from collections.abc import Mapping
from ctypes import CFUNCTYPE, byref, c_char_p, c_int, c_uint64, c_void_p
from typing import Any, Callable, TypeVar

from ._bridge import table_of
from ._encoder import Encoder
from ._library import Handle, c_path, c_text, call, library
from .errors import PluginError
from .plugins import Plugin

_T = TypeVar("_T")

_logger = logging.getLogger("cotag")
_LEVELS = [logging.DEBUG, logging.INFO, logging.WARNING]
_LogListener = CFUNCTYPE(None, c_void_p, c_int, c_char_p)
_ProgressListener = CFUNCTYPE(None, c_void_p, c_char_p, c_uint64, c_uint64)

_log = _LogListener(lambda _, level, text: _logger.log(_LEVELS[level], "%s", text.decode(errors="replace")))


class Attachable:
    """An object that may stand where an option takes a path."""

    def _attach(self, options: Handle, key: bytes) -> None:
        raise NotImplementedError


def as_list(value: object) -> list[Any]:
    """The values of an option that may repeat."""
    if value is None:
        return []
    return list(value) if isinstance(value, (list, tuple)) else [value]


def is_plugin(value: object) -> bool:
    return isinstance(value, type) and issubclass(value, Plugin)


def _as_text(key: str, value: Any) -> bytes:
    if isinstance(value, (str, os.PathLike)):
        return c_path(value)
    if isinstance(value, numbers.Real):
        return str(value).lower().encode()
    if is_plugin(value):
        return c_text(value.name)
    raise TypeError(f"the option '{key}' cannot take {value!r:.60}.")


def make_options(given: Mapping[str, object]) -> Handle:
    """None leaves an option out, and a list repeats it. A list of numbers or of layers is one value."""
    options = Handle.make("options", library.cotag_options_create)
    for name, value in given.items():
        key = c_text(name.replace("_", "-"))
        values = as_list(value)
        if len(values) > 1 and (name == "layers" or all(isinstance(each, numbers.Real) for each in values)):
            values = [",".join(map(str, values))]
        for each in values:
            if isinstance(each, Attachable):
                each._attach(options, key)
            else:
                call(library.cotag_options_add, options, key, _as_text(name, each))
    return options


class Context:
    """Takes its own options (`threads`, `plugin_dir`, `plugins`, `progress`) out of those of a call."""

    def __init__(self, options: dict[str, Any]) -> None:
        self.settings: dict[str, Any] = {
            "threads": options.pop("threads", None),
            "plugin_dir": [os.path.abspath(folder) for folder in as_list(options.pop("plugin_dir", None))],
        }
        self.handle = Handle.make("context", library.cotag_context_create, make_options(self.settings))
        library.cotag_context_set_log(self.handle, _log, None)
        self.settings["plugins"] = []
        self.add_plugins(options)
        # A user's own plugin keeps the name.
        with contextlib.suppress(PluginError):
            call(library.cotag_context_add_plugin, self.handle, byref(table_of(Encoder)))
        self._listener_failures: list[BaseException] = []
        progress = options.pop("progress", None)
        if progress is not None:
            self._listener = _progress_listener(progress, self.handle, self._listener_failures)
            library.cotag_context_set_progress(self.handle, self._listener, None)

    def add_plugins(self, options: dict[str, Any]) -> None:
        """Adds the classes that the options name, and takes `plugins` out of them."""
        classes = [*as_list(options.pop("plugins", None))]
        for key in ("tagger", "select", "teacher", "ask"):
            classes += filter(is_plugin, as_list(options.get(key)))
        for plugin in classes:
            if not is_plugin(plugin):
                raise TypeError(f"{plugin!r:.60} is no subclass of cotag.TaggerPlugin or cotag.SelectorPlugin.")
            if plugin not in self.settings["plugins"]:
                call(library.cotag_context_add_plugin, self.handle, byref(table_of(plugin)))
                self.settings["plugins"].append(plugin)

    def run(self, work: Callable[[], _T]) -> _T:
        """Does long work on a thread that ends with the call, since only Python code can notice Ctrl-C.

        The first Ctrl-C cancels the work and waits for it to stop. A second one does not wait.
        """
        results: list[_T] = []
        failures: list[BaseException] = []
        finished = threading.Event()

        def do_work() -> None:
            try:
                results.append(work())
            except BaseException as failure:
                failures.append(failure)
            finally:
                finished.set()

        self._listener_failures.clear()
        library.cotag_context_reset(self.handle)
        thread = threading.Thread(target=do_work, name="cotag", daemon=True)
        try:
            thread.start()
            _wait(finished)
        except BaseException:
            library.cotag_context_cancel(self.handle)
            if thread.ident is not None:
                _wait(finished)
                thread.join()
            raise
        thread.join()
        for failure in self._listener_failures + failures:
            raise failure
        return results[0]


def _wait(event: threading.Event) -> None:
    # A signal that lands on another thread does not wake this one.
    while not event.wait(0.1):
        pass


def _progress_listener(
    progress: Callable[..., object], context: Handle, failures: list[BaseException]
) -> object:
    def listen(_: object, what: bytes, done: int, total: int) -> None:
        try:
            progress(what.decode(errors="replace"), done, total)
        except BaseException as failure:
            failures.append(failure)
            library.cotag_context_cancel(context)

    return _ProgressListener(listen)
