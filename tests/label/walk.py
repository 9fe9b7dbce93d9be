"""A random walk presses and clicks anything in two tabs, with doubles, reloads and kills.

After each step, nothing confirmed or typed is lost, and nothing unseen is stored.
"""

import os
import random
import signal
from pathlib import Path

from answering import TAGS, answer_next, start
from driver import wait_until

STEPS = int(os.environ.get("COTAG_WALK_STEPS", "50"))
# In one go, so that nothing changes between what is noted and the time that the person takes to see it.
LOOK = """() => {
  look();
  const words = [...document.querySelectorAll(".board .word")];
  const forms = words.map((word) => word.firstChild.textContent);
  const shelf = Object.keys(sessionStorage).find((key) => key.startsWith("drafts of"));
  const last = JSON.parse(sessionStorage.getItem(shelf)).drafts.at(-1);
  return {
    forms,
    cells: words.map((word) =>
      [...word.querySelectorAll(".cell")].map((cell) => [cell.textContent, cell.matches(".set, .stale")])),
    typed: document.querySelector("#editor")?.value ?? null,
    key: `${last?.sentence.words.map(({ form }) => form)}` === `${forms}` ? last.key : null,
  };
}"""
PLACE = """([selector, share]) => {
  const all = [...document.querySelectorAll(selector)].filter((each) => each.checkVisibility());
  const chosen = all[Math.floor(share * all.length)];
  chosen?.scrollIntoView({ block: "center" });
  const box = chosen?.getBoundingClientRect();
  return box && [box.x + box.width / 2, box.y + box.height / 2, chosen.firstChild?.textContent ?? ""];
}"""
KEYS = [
    *["Enter"] * 8,
    *"nvdajp" * 2,
    *["ArrowRight", "ArrowLeft", "ArrowDown", "ArrowDown", "ArrowUp", "Home", "End", "Space", "Escape", "F2"],
    *["Backspace", "Backspace", "Control+z", "?", "="],
    *[f"Shift+{letter}" for letter in "SJKWBBR"],
]
TARGETS = [".board .cell", ".board .tools button", ".board .tools button", ".palette button", ".switch button"]
TARGETS += ["nav a[href='#label']", "nav a[href='#answers']", "nav a[href='#review']", ".uses button"]
# These are meant to change or give up what the sentence on the screen has.
UNMAKING = {"Backspace", "Control+z", "Undo", "Shift+R", "Redo", "Shift+K", "Skip", "Leave", "Escape"}
UNMAKING |= {"Shift+S", "Split", "Shift+J", "Join"}


def labels_of(sentence):
    return [(word["form"], word["labels"]) for word in sentence["words"]]


def forms_of(sentence):
    return [word["form"] for word in sentence["words"]]


class Walk:
    def __init__(self, seed, serve, visit, server, layers):
        self.chance = random.Random(seed)
        self.serve, self.visit, self.server, self.layers = serve, visit, server, layers
        self.tabs = [visit(server), visit(server)]
        self.owners = {}  # of each revision
        self.saves = 0

    def state(self):
        answers = {each["id"]: each for each in self.server("answers", most=10_000)["sentences"]}
        return answers, {
            each["key"]: each for kept in self.server("drafts")["drafts"].values() for each in kept
        }

    def act(self, person):
        """Does something, and gives its name."""
        chance, page = self.chance, person.page
        draw, times = chance.random(), chance.choice([1, 1, 2])
        if draw < 0.02:
            self.server.stop(signal.SIGKILL)
            for tab in self.tabs:
                tab.page.close()
            self.server = self.serve()
            self.tabs = [self.visit(self.server), self.visit(self.server)]
            return "kill"
        if draw < 0.06:
            person.reload()
            return "reload"
        if draw < 0.08:
            status = self.server("status")
            status["layers"][0]["tags"].append({"name": f"NEW{status['change']}"})
            self.server("tags", change=status["change"], layers=status["layers"])
            return "a new tag"
        on_board = page.evaluate("document.querySelector('.board') !== null")
        if on_board and draw < 0.7:
            key = chance.choice(KEYS)
            for _ in range(times):
                page.keyboard.press(key)
                person.settle()
            return key
        targets = TARGETS if on_board else [".review li button", "nav a[href='#label']"]
        if not (place := page.evaluate(PLACE, [chance.choice(targets), chance.random()])):
            return "nothing"
        page.mouse.click(*place[:2], click_count=times, delay=10)
        return place[2]

    def check_stored(self, person, seen, action, before, after):
        changed = [key for key in {*before, *after} if before.get(key) != after.get(key)]
        assert len(changed) <= 1
        for key in changed:
            old, new = before.get(key), after.get(key)
            if new is None or (old and new["revision"] < old["revision"]):
                assert action in ("Shift+B", "Take back") and self.owners.get(old["revision"]) is person
                return old
            self.owners[new["revision"]] = person
            if action in ("Shift+K", "Skip"):
                assert labels_of(new) == (labels_of(old) if old else [(form, {}) for form in forms_of(new)])
                return None
            assert forms_of(new) == seen["forms"]
            unseen = [
                label
                for word, cells in zip(new["words"], seen["cells"])
                for layer, (shown, _) in zip(self.layers, cells)
                if (label := word["labels"].get(layer, shown)) not in (shown, (seen["typed"] or "").strip())
            ]
            # In single words, a tag's key or button gives the one label and saves it.
            assert len(unseen) <= (0 if action in ("Enter", "Accept", "Shift+R", "Redo") else 1)
            self.saves += 1
        return None

    def check_kept(self, seen, action, before, after, answers):
        for key, draft in before.items():
            if key != seen["key"] or not seen["forms"]:
                assert key in after and labels_of(after[key]["sentence"]) == labels_of(draft["sentence"])
        if action in UNMAKING or seen["key"] not in before or not seen["forms"]:
            return
        draft = before[seen["key"]]
        is_splitting = (draft["typed"] or {}).get("kind") == "words"
        now = after.get(seen["key"]) or {"sentence": answers.get(draft["sentence"]["id"]), "typed": None}
        if is_splitting or not (draft["edited"] or draft["typed"]):
            return
        words = now["sentence"]["words"] if now["sentence"] else [{"labels": {}}] * len(seen["forms"])
        lost = [
            shown
            for word, cells in zip(words, seen["cells"])
            for layer, (shown, is_set) in zip(self.layers, cells)
            if is_set and word["labels"].get(layer) != shown
        ]
        # A key or a button may give another label to the word at the cursor, and twice to the next one too.
        assert len(lost) <= (
            0 if action in ("kill", "reload", "Accept", "a new tag") and not seen["typed"] else 2
        )
        at = draft["cursor"]
        typed = (seen["typed"] or "").strip()
        if typed and typed != seen["cells"][at][draft["row"]][0] and not now["typed"]:
            assert typed == words[at]["labels"].get("lemma") or action in ("Not sure", "?")
        if typed and action in ("kill", "reload", "a new tag"):
            assert now["typed"] == draft["typed"]

    def step(self):
        person = self.chance.choice(self.tabs)
        answers, drafts = self.state()
        seen = person.page.evaluate(LOOK)
        action = self.act(person)
        for tab in self.tabs:
            tab.arrive()
        later_answers, later_drafts = self.state()
        print(self.tabs.index(person) if person in self.tabs else "", action, seen)
        if undone := self.check_stored(person, seen, action, answers, later_answers):
            assert labels_of(undone) in [labels_of(each["sentence"]) for each in later_drafts.values()]
        self.check_kept(seen, action, drafts, later_drafts, later_answers)


def check_cases(person):
    source = Path(__file__).with_name("draft_cases.js").read_text().split("\n", 1)[1].rstrip(";\n")
    cases = person.page.evaluate(source)
    assert cases and {title: got for title, got, _ in cases} == {title: wanted for title, _, wanted in cases}


def take_walk(seed, serve, visit, pool):
    layers = [*TAGS, {"name": "lemma"}][: 1 + seed % 2]
    server = start(serve("--pool", pool), layers)
    answer_next(server, 8)
    server.wait_until_learned()
    walk = Walk(seed, serve, visit, server, [layer["name"] for layer in layers])
    for _ in range(STEPS):
        walk.step()
    # A walk that has saved nothing has shown little.
    wait_until(lambda: walk.saves or walk.step())
