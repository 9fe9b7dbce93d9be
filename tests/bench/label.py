"""The labelling page in Chromium: how quick it is, and how many key presses a good tagger takes.

usage: label.py [speed] [keys] [words]
The first two are the default. `words` adds the mode of single words, which takes 1,500 trainings.
"""

from __future__ import annotations

import statistics
import sys
import time
from pathlib import Path
from typing import Any

from common import PROGRAM, ROOT, SCRATCH, Table, cotag, data, score
from labelling import Oracle, read, write

sys.path.insert(0, str(ROOT / "tests" / "label"))
from driver import SMALL_LAPTOP, Person, Server, chromium  # noqa: E402

PRESSES = [250, 500, 1000, 1500]

# From the key's own time stamp to the frame after the one that has the next sentence.
STOPWATCH = """() => {
  window.waits = [];
  const board = document.querySelector(".board");
  let pressed = null;
  addEventListener("keydown", (event) => (pressed = event.key === "Enter" ? event.timeStamp : null), true);
  new MutationObserver(() => {
    if (pressed === null || board.ariaBusy === "true") return;
    const since = pressed;
    pressed = null;
    requestAnimationFrame(() => setTimeout(() => waits.push(realNow() - since)));
  }).observe(board, { attributeFilter: ["aria-busy"] });
}"""


def speed(context: Any) -> Table:
    """The pool's sentences have no gold tags, so the answers are those of a tagger from the training set."""
    pool = data("en-web/pool.txt")
    teacher = SCRATCH / "teacher.cotag"
    cotag("train", data("en-web/train.conllu"), "--tagger", "hmm", "-o", teacher)

    def tags_for(forms: list[str]) -> list[str]:
        return [tag for _, tag in read_tagged(teacher, forms)]

    begun = time.perf_counter()
    server = Server(PROGRAM, SCRATCH / "speed", "--pool", pool)
    try:
        person = Person(context, server.address)
        person.start()
        first = time.perf_counter() - begun
        person.page.evaluate(STOPWATCH)
        lags = []
        for _ in range(20):
            person.mend(tags_for(person.forms()))
            answered = time.perf_counter()
            person.press("Enter")
            server.wait_until_learned()
            lags.append(time.perf_counter() - answered)
        resting = person.page.evaluate("waits.splice(0)")
        # Each Enter now comes while it learns from the one before.
        for _ in range(40):
            person.press("Enter")
        training = person.page.evaluate("waits.splice(0)")
        words = server("status")["pool_words"]
        person.page.close()
    finally:
        server.stop()
    table = Table(f"The page on a pool of {words:,} words", ["", "median", "most"])
    table.add("from the command to the first sentence, s", f"{first:.2f}", "")
    for title, waits in [("", resting), (" while it trains", training)]:
        table.add(
            f"from Enter to the next sentence{title}, ms", round(statistics.median(waits)), round(max(waits))
        )
    table.add(
        "from Enter until the model has learned the answer, s",
        f"{statistics.median(lags):.2f}",
        f"{max(lags):.2f}",
    )
    return table


def read_tagged(model: Path, forms: list[str]) -> list[tuple[str, str]]:
    tagged = SCRATCH / "tagged.conllu"
    cotag("tag", "-m", model, write("asked", [[(form, "_") for form in forms]]), "-o", tagged)
    return read(tagged)[0]


def on_the_page(context: Any, oracle: Oracle, test: Path, single_words: bool) -> list[str]:
    """It waits for the model after each answer, as a person who reads the next sentence does."""
    server = Server(PROGRAM, SCRATCH / f"keys-{single_words}", "--pool", oracle.pool, "--tokenized")
    cells = []
    try:
        person = Person(context, server.address)
        person.start()
        if single_words:
            person.press("Shift+W")
        for most in PRESSES:
            while person.presses <= most:
                person.label([tag for _, tag in oracle.answers[tuple(person.forms())]])
                server.wait_until_learned()
            # The answer that went past the limit is taken back for the score. Putting it back is not counted.
            undone = server("undo", change=server("status")["change"])
            model = SCRATCH / "page.cotag"
            model.write_bytes(server.export("model"))
            cells.append(f"{score(model, test):.1f} ({undone['status']['labels']:,})")
            server("answer", sentence=undone["sentence"])
        person.page.close()
    finally:
        server.stop()
    return cells


def in_a_sheet(oracle: Oracle, test: Path) -> list[str]:
    """Each tag takes its letters and Enter. The sheet is the longest that the keys allow."""
    tags = [tag for sentence in oracle.answers.values() for _, tag in sentence]
    cells = []
    for most in PRESSES:
        budget = round(most / statistics.mean(len(tag) + 1 for tag in tags))
        while True:
            sentences = oracle.label(budget, "--unit", "word")
            over = sum(len(tag) + 1 for sentence in sentences for _, tag in sentence if tag != "_") - most
            if over <= 0:
                break
            budget -= max(1, over // 6)
        model = SCRATCH / "sheet.cotag"
        cotag("bootstrap", "--seed", write("sheet", sentences), "--pool", oracle.pool, "-o", model)
        cells.append(f"{score(model, test):.1f} ({budget:,})")
    return cells


def keys(context: Any) -> Table:
    oracle = Oracle("wolof", read(data("wo-wolof/train.conllu")))
    test = data("wo-wolof/test.conllu")
    table = Table("Test accuracy on wo-wolof (and labels) by key presses", ["", *(f"{n:,}" for n in PRESSES)])
    table.add("the page, sentences", *on_the_page(context, oracle, test, single_words=False))
    if "words" in sys.argv[1:]:
        table.add("the page, single words", *on_the_page(context, oracle, test, single_words=True))
    table.add("typing every tag into a sheet", *in_a_sheet(oracle, test))
    return table


if __name__ == "__main__":
    wanted = {"keys" if word == "words" else word for word in sys.argv[1:]} or {"speed", "keys"}
    with chromium() as browser:
        for part in [speed, keys]:
            if part.__name__ in wanted:
                print(part(browser.new_context(viewport=SMALL_LAPTOP)), flush=True)
