"""What an answer and Progress cost as a labelling project grows.

usage: label_cost.py [ANSWERS...]
The answers are the gold sentences of en-web, and one in four counts as drawn at random.
"""

from __future__ import annotations

import json
import os
import statistics
import sys
import time
from pathlib import Path
from typing import Any

from common import PROGRAM, ROOT, SCRATCH, Table, data
from labelling import Sentence, read, words_of, write

sys.path.insert(0, str(ROOT / "tests" / "label"))
sys.path.insert(0, str(ROOT / "bindings" / "python"))
os.environ["COTAG_LIBRARY"] = str(PROGRAM.parents[1] / "lib" / "libcotag.so.1")
import cotag  # noqa: E402
from driver import Server  # noqa: E402

TIMED = 40


def cpu_seconds(server: Server) -> float:
    fields = Path(f"/proc/{server.process.pid}/stat").read_text().rsplit(")", 1)[1].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def wait_until_idle(server: Server) -> None:
    before = -1.0
    while (now := cpu_seconds(server)) - before > 0.05:
        before = now
        time.sleep(1)


def answers_from(gold: list[Sentence], pool: Path) -> list[dict[str, Any]]:
    """A project that has them as its seed tells their ids."""
    server = Server(PROGRAM, SCRATCH / "ids", "--pool", pool, "--tokenized", "--seed", write("gold", gold))
    answers = server("answers", most=len(gold))["sentences"][::-1]
    server.process.kill()
    for number, answer in enumerate(answers):
        del answer["from_seed"]
        for word in answer["words"]:
            word["asked"] = "chosen" if number % 4 else "random"
    return list(answers)


def milliseconds(project: cotag.Labelling, sentences: list[dict[str, Any]]) -> str:
    taken = []
    for sentence in sentences:
        begun = time.perf_counter()
        assert project.answer(sentence)["change"]
        taken.append(1000 * (time.perf_counter() - begun))
    return f"{statistics.median(taken):.1f}"


def measure(count: int, answers: list[dict[str, Any]], pool: Path) -> list[str]:
    project = SCRATCH / f"cost-{count}"
    tags = sorted({word["labels"]["upos"] for answer in answers for word in answer["words"]})
    server = Server(PROGRAM, project, "--pool", pool, "--tokenized")
    server("tags", change=2, layers=[{"name": "upos", "tags": [{"name": tag} for tag in tags]}])
    server.stop()
    with (project / "project.jsonl").open("a") as journal:
        journal.writelines(
            json.dumps({"change": "answer", "sentence": each}) + "\n" for each in answers[:count]
        )
    # Through the library, where nothing learns meanwhile.
    with cotag.Labelling(project) as opened:
        cells = [milliseconds(opened, answers[count : count + TIMED])]
        cells.append(milliseconds(opened, [{**each, "skipped": True} for each in opened.answers(most=TIMED)]))
    server = Server(PROGRAM, project)
    try:
        wait_until_idle(server)
        # One answer starts no assessment unasked, so Progress has all of its work to do.
        server("answer", sentence=answers[count + TIMED])
        wait_until_idle(server)
        before = cpu_seconds(server)
        while not (progress := server("progress"))["current"]:
            time.sleep(0.5)
        last = progress["curve"][-1]
        cells += [f"{cpu_seconds(server) - before:.1f}", f"{last['value']:.1f} at {last['labels']:,}"]
        return [f"{server('status')['labels']:,}", *cells]
    finally:
        server.stop()


if __name__ == "__main__":
    gold = list({"".join(words_of(each)): each for each in read(data("en-web/train.conllu"))}.values())
    pool = SCRATCH / "cost-pool.txt"
    pool.write_text("".join(" ".join(words_of(each)) + "\n" for each in gold), "utf-8")
    answers = answers_from(gold, pool)
    heads = ["answers", "labels", "a new answer, ms", "a mended one, ms", "Progress, s of CPU", "its estimate"]
    table = Table("The cost of a project as it grows", heads)
    for count in map(int, sys.argv[1:] or ["200", "2000", "10000"]):
        table.add(f"{count:,}", *measure(count, answers, pool))
    print(table)
