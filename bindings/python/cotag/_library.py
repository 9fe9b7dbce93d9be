"""The functions of cotag.h, and the handles that they return. ctypes lets go of the GIL in every call."""

from __future__ import annotations

import ctypes
import os
import sys
from ctypes import POINTER, byref, c_char_p, c_double, c_float, c_int, c_size_t, c_uint16, c_uint32, c_void_p
from pathlib import Path
from typing import Any, Callable, TypeVar, Union

from .errors import UsageError, _from_status

API_VERSION = 3

AnyPath = Union[str, "os.PathLike[str]"]

_P, _TEXT, _SIZE = c_void_p, c_char_p, c_size_t

# The arguments, less the error that comes last.
FALLIBLE: dict[str, list[Any]] = {
    "options_create": [_P],
    "options_add": [_P, _TEXT, _TEXT],
    "options_add_corpus": [_P, _TEXT, _P],
    "options_add_model": [_P, _TEXT, _P],
    "context_create": [_P, _P],
    "context_add_plugin": [_P, _P],
    "command_list": [_P],
    "command_run": [_P, _TEXT, _P, _P],
    "corpus_create": [_P],
    "corpus_read_file": [_P, _TEXT, _P, _P],
    "corpus_read_buffer": [_P, _P, _SIZE, _P, _P],
    "corpus_add_sentence": [_P, _P, _P, _SIZE, c_double],
    "corpus_add_packed": [_P, _TEXT, _SIZE, _P, _SIZE],
    "corpus_set_values": [_P, _SIZE, _TEXT, _P, _SIZE],
    "corpus_begin_document": [_P],
    "model_train": [_P, _P, _P, _P],
    "model_bootstrap": [_P, _P, _P, _P],
    "model_load_file": [_P, _TEXT, _P],
    "model_load_buffer": [_P, _P, _SIZE, _P],
    "model_save_file": [_P, _TEXT],
    "model_save_buffer": [_P, _P],
    "tagger_create": [_P, _P, _P, _P],
    "tagger_tag_corpus": [_P, _P, _P],
    "tagger_annotate_text": [_P, _TEXT, _SIZE, _P],
    "tagger_annotate_corpus": [_P, _P, _P],
    "loop_create": [_P, _P, _P],
    "loop_step": [_P, _P],
    "loop_add_labels": [_P, _P],
    "loop_add_text": [_P, _P],
    "loop_suggest": [_P, _P, _P],
    "loop_last_round": [_P, _P],
    "loop_model": [_P, _P],
    "loop_summary": [_P, _P],
    "round_selected": [_P, _P],
    "counts_create": [_P, _P, _P],
    "counts_merge": [_P, _P, _P, _P],
    "counts_load_file": [_P, _TEXT, _P],
    "counts_load_buffer": [_P, _P, _SIZE, _P],
    "counts_save_file": [_P, _TEXT],
    "counts_save_buffer": [_P, _P],
    "labelling_open": [_P, _P, _P],
    "labelling_request": [_P, _TEXT, _TEXT, _P],
    "labelling_learn": [_P, _P],
    "labelling_export": [_P, _P, _P],
}

# The result, then the arguments.
INFALLIBLE: dict[str, list[Any]] = {
    "version": [_TEXT],
    "error_message": [_TEXT, _P],
    "result_json": [_TEXT, _P],
    "result_text": [_TEXT, _P],
    "buffer_data": [_P, _P],
    "buffer_size": [_SIZE, _P],
    "context_set_log": [None, _P, _P, _P],
    "context_set_progress": [None, _P, _P, _P],
    "context_cancel": [None, _P],
    "context_reset": [None, _P],
    "corpus_sentence_count": [_SIZE, _P],
    "corpus_sentence_length": [_SIZE, _P, _SIZE],
    "corpus_sentence_weight": [c_double, _P, _SIZE],
    "corpus_sentence_starts_document": [c_int, _P, _SIZE],
    "corpus_word": [_TEXT, _P, _SIZE],
    "corpus_tag": [_TEXT, _P, _SIZE],
    "corpus_layer_count": [_SIZE, _P],
    "corpus_layer_name": [_TEXT, _P, _SIZE],
    "corpus_value": [_TEXT, _P, _SIZE, _SIZE],
    "corpus_asked": [c_int, _P, _SIZE],
    "model_tag_count": [_SIZE, _P],
    "model_tag_name": [_TEXT, _P, _SIZE],
    "model_layer_count": [_SIZE, _P],
    "model_layer_name": [_TEXT, _P, _SIZE],
    "model_layer_kind": [_TEXT, _P, _SIZE],
    "annotation_sentence_count": [_SIZE, _P],
    "annotation_sentence_length": [_SIZE, _P, _SIZE],
    "annotation_word": [_TEXT, _P, _SIZE],
    "annotation_token_begin": [_SIZE, _P, _SIZE],
    "annotation_token_end": [_SIZE, _P, _SIZE],
    "annotation_value": [_TEXT, _P, _SIZE, _SIZE],
    "annotation_confidence": [c_double, _P, _SIZE, _SIZE],
    "annotation_span_count": [_SIZE, _P],
    "annotation_span_layer": [_SIZE, _P, _SIZE],
    "annotation_span_type": [_TEXT, _P, _SIZE],
    "annotation_span_first_word": [_SIZE, _P, _SIZE],
    "annotation_span_word_count": [_SIZE, _P, _SIZE],
    "annotation_span_confidence": [c_double, _P, _SIZE],
    "tagging_tags": [POINTER(c_uint16), _P],
    "tagging_confidences": [POINTER(c_float), _P],
    "tagging_nbest_tags": [POINTER(c_uint16), _P, _SIZE],
    "tagging_nbest_score": [c_double, _P, _SIZE, _SIZE],
    "round_number": [c_uint32, _P],
    "round_student": [_TEXT, _P],
    "round_teacher": [_TEXT, _P],
    "round_cache_count": [_SIZE, _P],
    "round_selected_count": [_SIZE, _P],
    "round_labelled_count": [_SIZE, _P],
    "round_rolled_back": [c_int, _P],
    "round_agreement": [c_double, _P],
    "round_dev_score": [c_double, _P],
    "round_dev_score_tried": [c_double, _P],
    "counts_token_count": [ctypes.c_uint64, _P],
}

NOUNS = [
    "error",
    "result",
    "buffer",
    "options",
    "context",
    "corpus",
    "model",
    "tagger",
    "tagging",
    "annotation",
    "loop",
    "round",
    "counts",
    "labelling",
]


LIBRARY_NAME = "libcotag.1.dylib" if sys.platform == "darwin" else "libcotag.so.1"


def library_path() -> Path:
    """COTAG_LIBRARY, or else the library in the package. An editable install has two package folders."""
    if os.environ.get("COTAG_LIBRARY"):
        return Path(os.environ["COTAG_LIBRARY"]).resolve()
    for folder in sys.modules["cotag"].__path__:
        path = Path(folder, "lib", LIBRARY_NAME)
        if path.exists():
            return path
    raise ImportError(
        f"cotag has no library here. Install it with pip, or set COTAG_LIBRARY to a {LIBRARY_NAME}."
    )


def _open() -> ctypes.CDLL:
    path = library_path()
    try:
        opened = ctypes.CDLL(str(path))
    except OSError as error:
        raise ImportError(f"cannot load {path}: {error}. Install what it needs, or reinstall cotag.") from error
    opened.cotag_api_version.restype = c_uint32
    if opened.cotag_api_version() < API_VERSION:
        raise ImportError(f"{path} is older than this package. Upgrade it.")
    prototypes = {name: [c_int, *arguments, _P] for name, arguments in FALLIBLE.items()}
    prototypes.update(INFALLIBLE, **{f"{noun}_destroy": [None, _P] for noun in NOUNS})
    for name, (result, *arguments) in prototypes.items():
        function = getattr(opened, f"cotag_{name}")
        function.restype, function.argtypes = result, arguments
    return opened


library = _open()


def call(function: Callable[..., int], *arguments: object) -> None:
    """Raises the function's error, if any."""
    error = c_void_p()
    status = function(*arguments, byref(error))
    if status != 0:
        message = library.cotag_error_message(error).decode(errors="replace")
        library.cotag_error_destroy(error)
        raise _from_status(status, message or "out of memory")


_Self = TypeVar("_Self", bound="Scoped")


class Scoped:
    """An object of the library, destroyed at the end of a `with`.

    Python drops a KeyboardInterrupt that arrives in `__del__`, so what is made on every call uses this.
    """

    def __init__(self, noun: str) -> None:
        self._as_parameter_ = c_void_p()
        self._destroy = getattr(library, f"cotag_{noun}_destroy")

    @classmethod
    def make(cls: type[_Self], noun: str, function: Callable[..., int], *arguments: object) -> _Self:
        """The object that a function stores in its last argument but one."""
        made = cls(noun)
        call(function, *arguments, made.out())
        return made

    def out(self) -> object:
        return byref(self._as_parameter_)

    def __bool__(self) -> bool:
        return bool(self._as_parameter_)

    def __enter__(self: _Self) -> _Self:
        return self

    def __exit__(self, *_: object) -> None:
        pointer, self._as_parameter_ = self._as_parameter_, c_void_p()
        self._destroy(pointer)


class Handle(Scoped):
    """An object of the library, destroyed with its last reference."""

    kept: tuple[object, ...] = ()
    """What must last as long as the object."""

    def __del__(self, is_finalizing: Callable[[], bool] = sys.is_finalizing) -> None:
        # At exit, the callbacks of Python plugins may already be gone.
        if not is_finalizing():
            self.__exit__()


def c_text(text: str) -> bytes:
    """Lone surrogates go through, for the engine to name the word that is not UTF-8."""
    return _without_nul(text.encode(errors="surrogatepass"))


def c_path(path: AnyPath) -> bytes:
    return _without_nul(os.fsencode(path))


def _without_nul(encoded: bytes) -> bytes:
    if b"\0" in encoded:
        raise UsageError(f"{encoded[:40]!r} has a NUL in it. Take it out.")
    return encoded


def saved_bytes(function: Callable[..., int], *arguments: object) -> bytes:
    with Scoped.make("buffer", function, *arguments) as buffer:
        return ctypes.string_at(library.cotag_buffer_data(buffer), library.cotag_buffer_size(buffer))
