"""Opens a model of `transformers` without running any code that comes with it."""

from __future__ import annotations

import contextlib
import os
from collections.abc import Iterator
from typing import Any, NamedTuple

import torch
import transformers

# Longer windows cost more than their context is worth.
_LONGEST_WINDOW = 512
# These shorten the text as they read it. Any other that does is found out by trying.
_POOLING_FAMILIES = ("canine", "funnel", "perceiver")


class _UnfitError(Exception):
    """Holds the name of the model's family."""


class Loaded(NamedTuple):
    tokenizer: Any
    network: Any
    layers: range
    longest: int


def _layers_of(depth: int, first: int, last: int) -> range:
    """The middle layers know most about words. Tuned on dev with XLM-R, where these are 2 to 9."""
    last = last or max(1, first, round(depth * 3 / 4))
    first = first or min(last, max(1, round(depth / 6)))
    if not 1 <= first <= last <= depth:
        raise ValueError(f"its layers are 1 to {depth}, so it has none from {first} to {last}")
    return range(first, last + 1)


def _device() -> str:
    return "cuda" if torch.cuda.is_available() else "mps" if torch.backends.mps.is_available() else "cpu"


def _number_type(precision: str) -> torch.dtype:
    """16 bits are three times as fast where the processor computes with them, and far slower elsewhere."""
    if precision not in ("auto", "float32", "bfloat16"):
        raise ValueError(f"precision={precision} is none of auto, float32 and bfloat16")
    if precision == "auto" and _device() == "cuda":
        precision = "bfloat16" if torch.cuda.is_bf16_supported(including_emulation=False) else "float32"
    if precision == "auto" and _device() == "cpu" and getattr(torch.cpu, "_is_avx512_bf16_supported", bool)():
        precision = "bfloat16"
    return torch.bfloat16 if precision == "bfloat16" else torch.float32


@contextlib.contextmanager
def _quietly(*, with_bars: bool) -> Iterator[None]:
    """The layers that are left out would be reported as a fault."""
    logging = transformers.utils.logging
    verbosity, hides_bars = logging.get_verbosity(), logging.is_progress_bar_enabled() and not with_bars
    logging.set_verbosity_error()
    if hides_bars:
        logging.disable_progress_bar()
    try:
        yield
    finally:
        logging.set_verbosity(verbosity)
        if hides_bars:
            logging.enable_progress_bar()


def _gives_a_state_for_each_piece(loaded: Loaded) -> bool:
    pieces = loaded.tokenizer("a b c d e", return_tensors="pt")["input_ids"].to(loaded.network.device)
    try:
        with torch.no_grad():
            found = loaded.network(
                input_ids=pieces, attention_mask=torch.ones_like(pieces), output_hidden_states=True
            )
        return all(found.hidden_states[layer].shape[:2] == pieces.shape for layer in loaded.layers)
    except (AttributeError, IndexError, TypeError, ValueError):
        return False


def _load(name: str, layers: tuple[int, int], precision: str, may_download: bool) -> Loaded:
    how = {"trust_remote_code": False, "local_files_only": not may_download}
    config = transformers.AutoConfig.from_pretrained(name, **how)
    used = _layers_of(config.num_hidden_layers, *layers)
    if config.model_type in _POOLING_FAMILIES:
        raise _UnfitError(config.model_type)
    if not config.is_encoder_decoder:
        config.num_hidden_layers = used[-1]
    tokenizer = transformers.AutoTokenizer.from_pretrained(name, add_prefix_space=True, **how)
    if len(tokenizer) <= len(tokenizer.all_special_ids) + 1:
        raise ValueError("the files of its tokenizer are missing")
    network = transformers.AutoModel.from_pretrained(name, config=config, dtype=_number_type(precision), **how)
    if config.is_encoder_decoder:
        network = network.get_encoder()
    # RoBERTa's positions start at 2, and XLNet says -1 for no limit.
    limits = (_LONGEST_WINDOW, tokenizer.model_max_length, getattr(config, "max_position_embeddings", 0) - 2)
    loaded = Loaded(tokenizer, network.to(_device()).eval(), used, min(each for each in limits if each > 0))
    if not _gives_a_state_for_each_piece(loaded):
        raise _UnfitError(config.model_type)
    return loaded


def load(name: str, layers: tuple[int, int], precision: str, may_download: bool) -> Loaded:
    """What is on this machine already is used without asking the network."""
    try:
        try:
            with _quietly(with_bars=False):
                return _load(name, layers, precision, False)
        except Exception as failure:
            if not may_download or os.path.isdir(name) or isinstance(failure, _UnfitError):
                raise
        with _quietly(with_bars=True):
            return _load(name, layers, precision, True)
    except _UnfitError as family:
        raise RuntimeError(
            f"the encoder '{name}' is of the family {family}, which gives no vector for each piece of a text. "
            "Use another, such as FacebookAI/xlm-roberta-base."
        ) from None
    except Exception as failure:
        remedy = (
            "Give a folder that save_pretrained() wrote, or a name on Hugging Face such as "
            "FacebookAI/xlm-roberta-base. A model that needs code of its own cannot be used."
            if may_download
            else f"A stored model downloads nothing. Put the folder back, or run `hf download {name}`."
        )
        reason = str(failure).strip().partition("\n")[0].rstrip(".")
        raise RuntimeError(f"cannot load the encoder '{name}': {reason}. {remedy}") from None
