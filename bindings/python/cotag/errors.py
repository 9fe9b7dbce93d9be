"""The engine's failures. Each message gives the place, the cause and the remedy."""

from __future__ import annotations

from collections import deque


class Error(Exception):
    """Any failure of the engine, such as a full disk."""


class InputError(Error, ValueError):
    """A file, a corpus or a model is missing or wrong."""


class UsageError(Error, ValueError):
    """An option or an argument is wrong."""


class PluginError(Error):
    """A plugin is missing or has failed. The exception of a Python plugin is the `__cause__`."""


# By cotag_status.
_KINDS: dict[int, type[Exception]] = {1: InputError, 2: UsageError, 5: PluginError, 6: MemoryError}

# Only text crosses the C API, so a plugin's exception waits here for the error that quotes it.
_waiting: deque[tuple[str, BaseException]] = deque(maxlen=8)


def _describe_cause(cause: BaseException) -> str:
    message = f"{type(cause).__name__}: {cause}"
    _waiting.append((message, cause))
    return message


def _from_status(status: int, message: str) -> Exception:
    error = _KINDS.get(status, Error)(message)
    error.__cause__ = next((cause for text, cause in reversed(_waiting.copy()) if text in message), None)
    return error
