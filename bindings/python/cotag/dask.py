"""Work for more than one machine, on a `distributed.Client`. Needs `pip install cotag[dask]`.

Results equal those of one machine. Every worker must see the files under the same paths. A task can be run
again from its inputs alone, so a lost worker costs only time. Each uses one thread unless `threads` is given.
"""

from __future__ import annotations

import itertools
import operator
import os
from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, Callable

from ._library import AnyPath
from .commands import run
from .corpus import Source, as_option
from .counts import Counts
from .errors import UsageError
from .learning import bootstrap
from .model import Model

if TYPE_CHECKING:
    from distributed import Client


def tag_files(
    client: Client, model: Model, paths: Iterable[AnyPath], folder: AnyPath, *, to: str = "tsv", **options: Any
) -> list[Path]:
    """Tags each file in a task of its own, with the options of `cotag tag`, and returns the files written.

    They lie in `folder` as the inputs lie in the folder that they share, with the format added to each name. A
    file appears only when it is whole.
    """
    inputs = _absolute(paths)
    root = os.path.commonpath([path.parent for path in inputs])
    outputs = [Path(os.path.abspath(folder), f"{path.relative_to(root)}.{to}") for path in inputs]
    for path in set(inputs).intersection(outputs):
        raise UsageError(f"{path} is both an input and an output. Choose another folder.")
    shared = _share(client, model)
    how = {"threads": 1, "to": to, **options}
    client.gather([_submit(client, partial(_tag_file, *files, how), shared) for files in zip(inputs, outputs)])
    return outputs


def count_contexts(client: Client, paths: Iterable[AnyPath], **options: Any) -> Counts:
    """Counts each file in a task of its own, with the options of Counts, and merges the counts in pairs."""
    how = {"threads": 1, **{key: as_option(value) for key, value in options.items()}}
    parts = [_submit(client, partial(Counts, path, **how)) for path in _absolute(paths)]
    while len(parts) > 1:
        merged = [_submit(client, operator.add, *pair) for pair in zip(parts[::2], parts[1::2])]
        parts = merged + parts[2 * len(merged) :]
    counts: Counts = parts[0].result()
    return counts


def bootstrap_grid(
    client: Client, seed: Source | None, pool: Source, grid: Mapping[str, Sequence[Any]], **options: Any
) -> list[tuple[dict[str, Any], Model]]:
    """Runs `bootstrap` for each combination of the grid's values, as in {"cache": [100, 500]}.

    Returns each combination with its model, the last option changing fastest. With `dev`, a model's score is in
    `model.summary["dev"]`.
    """
    given = {"threads": 1, "seed": seed, "pool": pool, **options}
    if given.get("run_dir") is not None:
        raise UsageError("the runs of a grid cannot share a run_dir. Leave it out.")
    shared = _share(client, {key: as_option(value) for key, value in given.items()})
    combinations = [dict(zip(grid, values)) for values in itertools.product(*grid.values())]
    models = client.gather([_submit(client, partial(_bootstrap, each), shared) for each in combinations])
    return list(zip(combinations, models))


def _absolute(paths: Iterable[AnyPath]) -> list[Path]:
    listed = [paths] if isinstance(paths, (str, os.PathLike)) else list(paths)
    if not listed:
        raise UsageError("there is no file to work on. Give some paths.")
    return [Path(os.path.abspath(path)) for path in listed]


def _submit(client: Client, function: Callable[..., object], *futures: object) -> Any:
    """Plain values come inside the function, where Dask does not take them for keys or tasks."""
    return client.submit(function, *futures, pure=False)


def _share(client: Client, value: object) -> Any:
    """As a task, since scattered data is lost with its worker."""
    return _submit(client, partial(_itself, value))


def _itself(value: object) -> object:
    return value


def _tag_file(source: Path, target: Path, options: dict[str, Any], model: Model) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    run("tag", model=model, input=source, output=target, **options)


def _bootstrap(combination: dict[str, Any], options: dict[str, Any]) -> Model:
    return bootstrap(**{**options, **combination})
