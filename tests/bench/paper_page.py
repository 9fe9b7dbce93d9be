"""Runs the commands on a paper's page, so that its tables are made by what the page shows.

In the page's block of shell, a command has its name in a comment at its end. Other lines come before each.
"""

from __future__ import annotations

import os
import re
import subprocess
import sys

from common import PROGRAM, ROOT


class Page:
    def __init__(self, name: str, **variables: object) -> None:
        """The variables hold for each command."""
        self.variables = variables
        self.commands: dict[str, str] = {}
        self.preamble = ""
        page = (ROOT / "docs/methods/papers" / f"{name}.md").read_text("utf-8")
        [block] = re.findall(r"```sh\n(.*?)```", page, re.S)
        for line in block.replace("\\\n", "").splitlines():
            if named := re.fullmatch(r"(\S.*?) +# (.+)", line):
                self.commands[named[2]] = named[1]
            else:
                self.preamble += line + "\n"

    def run(self, name: str, *more: str, **variables: object) -> str:
        """Returns the command's standard output. `more` are options that only change what it prints."""
        environment = {
            **os.environ,
            **{key: str(value) for key, value in {**self.variables, **variables}.items()},
            "PATH": f"{PROGRAM.parent.resolve()}{os.pathsep}{os.environ['PATH']}",
        }
        script = f"{self.preamble}{self.commands[name]} --quiet {' '.join(more)}"
        done = subprocess.run(
            ["bash", "-euc", script], cwd=ROOT, env=environment, capture_output=True, text=True, check=False
        )
        if done.returncode != 0:
            sys.exit(f"{self.commands[name]}\n{done.stderr}")
        return done.stdout
