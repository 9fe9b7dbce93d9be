"""All that the command line does."""

from __future__ import annotations

import functools
import json
import tempfile
from pathlib import Path
from typing import Any

from ._context import Context, as_list, is_plugin, make_options
from ._library import AnyPath, Handle, Scoped, c_text, library
from .corpus import as_option
from .errors import UsageError
from .plugins import Plugin


class Result(dict[str, Any]):
    """The figures that `--json` prints. `str` gives them as a person would read them."""

    text: str = ""
    output: str = ""
    """What the command wrote, when it was given no `output`."""

    def __str__(self) -> str:
        return self.text or super().__str__()


def read_result(handle: Scoped) -> Result:
    result = Result(json.loads(library.cotag_result_json(handle)))
    result.text = library.cotag_result_text(handle).decode(errors="replace")
    return result


def prepare(given: dict[str, Any]) -> tuple[Context, Handle]:
    """The context and the options of a call."""
    options = {key: as_option(value) for key, value in given.items()}
    context = Context(options)
    return context, make_options(options)


@functools.cache
def _catalogue() -> dict[str, Any]:
    with Scoped.make("result", library.cotag_command_list) as listed:
        return {command["name"]: command for command in read_result(listed)["commands"]}


def run(command: str, /, *inputs: Any, **options: Any) -> Result:
    """Runs any command, as in `run("suggest", pool="text.txt", budget=500, model=model)`.

    `inputs` are its bare arguments. What would go to standard output is in the result's `output`.
    """
    described = _catalogue().get(command, {"positional": "input", "options": []})
    if inputs:
        bare = described["positional"]
        if not bare or bare in options:
            raise UsageError(f"'{command}' takes no bare argument here. Give each with its option's name.")
        options[bare] = inputs[0] if len(inputs) == 1 else inputs
    prints = any(each["name"] == "output" and each["default"] == "-" for each in described["options"])
    if not prints or options.get("output") is not None:
        return _run(command, options)
    with tempfile.TemporaryDirectory(prefix="cotag-") as folder:
        path = Path(folder, "output")
        result = _run(command, {**options, "output": path})
        result.output = path.read_bytes().decode("utf-8-sig", errors="replace")
    return result


def _run(command: str, given: dict[str, Any]) -> Result:
    context, options = prepare(given)
    name = c_text(command)
    return read_result(
        context.run(lambda: Handle.make("result", library.cotag_command_run, context.handle, name, options))
    )


def verify(plugin: type[Plugin] | AnyPath, **options: Any) -> Result:
    """Runs the conformance checks on a class, a library or a spec, and raises PluginError if one fails."""
    if is_plugin(plugin):
        options["plugins"] = [plugin, *as_list(options.get("plugins"))]
    return run("plugins", verify=plugin, **options)
