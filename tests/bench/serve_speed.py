"""Loads `cotag serve` with wrk: one-sentence requests beside `health`, its memory, and waits in training.

usage: serve_speed.py [REQUESTS]   for the run that watches memory; a million unless given
"""

from __future__ import annotations

import json
import re
import statistics
import subprocess
import sys
import urllib.request
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from common import PROGRAM, ROOT, SCRATCH, Table, cotag, data

# Each request has a sentence of the pool, and a word that the server has never seen.
SCRIPT = """
local lines, at, run = {}, 0, os.time()
for line in io.lines(%s) do lines[#lines + 1] = line end
wrk.headers["Content-Type"] = "application/json"
function request()
  at = at + 1
  return wrk.format("POST", nil, nil, '{"text":"x' .. run .. 'x' .. at .. ' ' .. lines[at %% #lines + 1] .. '}')
end
"""


@contextmanager
def served(*words: object) -> Iterator[tuple[str, int]]:
    with subprocess.Popen(
        [PROGRAM, "serve", "-q", *map(str, words)], stdout=subprocess.PIPE, text=True
    ) as server:
        assert server.stdout
        try:
            yield server.stdout.readline().strip(), server.pid
        finally:
            server.terminate()


def load(address: str, request: str, seconds: int) -> tuple[int, str]:
    """The number of replies, and the time that 99% of them took at most."""
    script = ["-s", str(SCRATCH / "annotate.lua")] if request == "annotate" else []
    said = subprocess.check_output(
        ["wrk", "-t1", "-c4", f"-d{seconds}", "--latency", *script, address + request], text=True
    )
    assert "Non-2xx" not in said, said
    return int(re.findall(r"(\d+) requests in", said)[0]), re.findall(r" 99% +(\S+)", said)[0]


def megabytes(process: int) -> float:
    return int(re.findall(r"VmRSS:\s+(\d+)", Path(f"/proc/{process}/status").read_text())[0]) / 1024


def health(address: str) -> Any:
    with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(address + "health") as reply:
        return json.load(reply)


def main() -> None:
    subprocess.run([ROOT / "scripts" / "packages.sh", "load"], check=True)
    model, pool = SCRATCH / "names.cotag", data("en-names/pool.txt")
    seed = data("en-names/train.conll")
    cotag("train", seed, "-o", model)
    lines = [json.dumps(line)[1:] for line in pool.read_text().splitlines() if line]
    (SCRATCH / "lines").write_text("\n".join(lines))
    (SCRATCH / "annotate.lua").write_text(SCRIPT % json.dumps(str(SCRATCH / "lines")))

    rates = Table("Requests a second, the median of five turns", ["health", "annotate", "ratio"])
    memory = Table("Memory", ["requests", "MB"])
    with served("-m", model) as (address, process):
        turns = [[load(address, each, 2)[0] / 2 for each in ("health", "annotate")] for _ in range(5)]
        ratio = statistics.median(ours / idle for idle, ours in turns)
        rates.add(*(f"{statistics.median(each):,.0f}" for each in zip(*turns)), f"{ratio:.2f}")
        print(rates, flush=True)
        done = int(sum(2 * ours for _, ours in turns))
        while done < int(sys.argv[1] if sys.argv[1:] else 10**6):
            done += load(address, "annotate", 15)[0]
            memory.add(f"{done:,}", megabytes(process))
        print(memory, flush=True)

    waits = Table("While the project trains", ["still training afterwards", "requests in 2 s", "99% within"])
    with served("-m", model, "--project", SCRATCH / "project", "--pool", pool, "--seed", seed) as (address, _):
        for _ in range(30):
            figures = load(address, "annotate", 2)
            waits.add(learning := health(address)["learning"], *figures)
            if not learning:
                break
        waits.add(False, *load(address, "annotate", 2))
    print(waits)


if __name__ == "__main__":
    main()
