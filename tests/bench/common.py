"""What the benchmarks share: running cotag on the real corpora, and printing tables as Markdown."""

from __future__ import annotations

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
DATA = Path(os.environ.get("COTAG_DATA", ROOT.parent / "shared" / "data"))
PROGRAM = Path(os.environ.get("COTAG_BUILD_DIR", ROOT / "build")) / "bin" / "cotag"

_scratch = tempfile.TemporaryDirectory(prefix="cotag-bench-")
SCRATCH = Path(_scratch.name)


@dataclass
class Table:
    title: str
    header: Sequence[str]
    rows: list[Sequence[object]] = field(default_factory=list)

    def add(self, *cells: object) -> None:
        """A float is shown with one decimal."""
        self.rows.append([f"{cell:.1f}" if isinstance(cell, float) else cell for cell in cells])

    def __str__(self) -> str:
        lines = [self.header, ["---"] * len(self.header), *self.rows]
        return f"### {self.title}\n\n" + "".join("| " + " | ".join(map(str, row)) + " |\n" for row in lines)


@dataclass
class Cost:
    seconds: float
    megabytes: float


def data(name: str) -> Path:
    """A file or folder of the real corpora, such as "en-web/pool.txt"."""
    if not (DATA / name).exists():
        sys.exit(f"{DATA / name} is missing. Set COTAG_DATA to the folder of the corpora.")
    return DATA / name


def cotag(*words: object) -> str:
    """Runs the program, and returns its standard output."""
    done = subprocess.run([PROGRAM, *map(str, words), "--quiet"], capture_output=True, text=True, check=False)
    if done.returncode != 0:
        sys.exit(f"cotag {' '.join(map(str, words))}\n{done.stderr}")
    return done.stdout


def figures(*words: object) -> Any:
    return json.loads(cotag(*words, "--json"))


def score(model: Path, gold: Path, *options: object) -> float:
    """Accuracy, or F1 for names."""
    return float(figures("eval", "-m", model, gold, *options)["score"])


def cost(*command: object) -> Cost:
    """Wall time and peak memory of a whole process, its output thrown away."""
    with tempfile.TemporaryFile() as errors:
        start = time.perf_counter()
        process = subprocess.Popen(list(map(str, command)), stdout=subprocess.DEVNULL, stderr=errors)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode != 0:
            errors.seek(0)
            sys.exit(f"{' '.join(map(str, command))}\n{errors.read().decode(errors='replace')}")
    return Cost(seconds, usage.ru_maxrss / 1024)
