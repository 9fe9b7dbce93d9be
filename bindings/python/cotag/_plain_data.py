"""Plain data as JSON that keeps its types. A container is a list that starts with its type's name."""

from __future__ import annotations

import json
from collections import Counter, defaultdict
from typing import Any

_COLLECTIONS = {kind.__name__: kind for kind in (list, tuple, set, frozenset)}
_MAPPINGS = {kind.__name__: kind for kind in (dict, Counter)}
_FACTORIES: dict[str, Any] = {"int": int, "float": float, "str": str, **_COLLECTIONS, **_MAPPINGS}


def dumps(value: object) -> bytes:
    return json.dumps(_encode(value), separators=(",", ":")).encode()


def loads(payload: bytes) -> Any:
    return _decode(json.loads(payload))


def _encode(value: Any) -> object:
    kind = type(value)
    if value is None or kind in (bool, int, float, str):
        return value
    if kind is bytes:
        return ["bytes", value.hex()]
    if kind in _COLLECTIONS.values():
        items = [_encode(item) for item in value]
        # A set's order differs from one process to the next.
        return [kind.__name__, sorted(items, key=repr) if kind in (set, frozenset) else items]
    if kind in _MAPPINGS.values():
        return [kind.__name__, [[_encode(key), _encode(item)] for key, item in value.items()]]
    if kind is defaultdict and value.default_factory in _FACTORIES.values():
        return ["defaultdict", [value.default_factory.__name__, _encode(dict(value))]]
    raise TypeError(f"{value!r:.60} is not plain data. Give the tagger its own save() and load().")


def _decode(value: Any) -> Any:
    if not isinstance(value, list):
        return value
    name, body = value
    if name == "bytes":
        return bytes.fromhex(body)
    if name == "defaultdict":
        return defaultdict(_FACTORIES[body[0]], _decode(body[1]))
    if name in _MAPPINGS:
        return _MAPPINGS[name]({_decode(key): _decode(item) for key, item in body})
    return _COLLECTIONS[name](map(_decode, body))
