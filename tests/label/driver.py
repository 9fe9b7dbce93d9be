"""Starts `cotag label` on 127.0.0.1, and uses its page in Chromium as a person at a keyboard would."""

from __future__ import annotations

import contextlib
import http.client
import json
import shutil
import signal
import subprocess
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
FLAGS = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]
SMALL_LAPTOP = {"width": 1280, "height": 640}
PATIENCE = 120  # seconds; only a hang takes this long


def wait_until(condition: Callable[[], Any]) -> Any:
    deadline = time.monotonic() + PATIENCE
    while not (found := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError("it never came to pass")
        time.sleep(0.02)
    return found


class Refused(Exception):
    pass


class Server:
    def __init__(self, program: Path, project: Path, *words: object, **more: Any) -> None:
        self.project = project
        command = [str(program), "label", "--project", str(project), "--no-browser", "-q", *map(str, words)]
        self.process = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, **more)
        assert self.process.stdout
        self.address = self.process.stdout.readline().decode().strip()
        if not self.address:
            raise Refused(self.process.communicate()[1].decode())
        self.port = urlsplit(self.address).port
        self.root = urlsplit(self.address).path

    def send(self, method: str, path: str, body: Any = None, **headers: str) -> tuple[int, bytes, Any]:
        with contextlib.closing(http.client.HTTPConnection("127.0.0.1", self.port, timeout=PATIENCE)) as link:
            named = {name.replace("_", "-"): value for name, value in headers.items()}
            link.request(method, path, body, {"Content-Type": "application/json", **named})
            reply = link.getresponse()
            return reply.status, reply.read(), reply.headers

    def post(self, path: str, arguments: object) -> bytes:
        status, body, _ = self.send("POST", self.root + path, json.dumps(arguments).encode())
        if status != 200:
            raise Refused(body.decode())
        return body

    def __call__(self, request: str, **arguments: object) -> Any:
        return json.loads(self.post(f"request/{request}", arguments))

    def export(self, what: str, to: str = "conllu") -> bytes:
        return self.post(f"export/{what}/{to}", {})

    def wait_until_learned(self) -> None:
        def learned() -> bool:
            status = self("status")
            assert status["trouble"] is None, status["trouble"]
            return bool(status["learned"])

        wait_until(learned)

    def stop(self, how: int = signal.SIGINT) -> tuple[int, str]:
        """The exit status, and what it said on standard error."""
        if self.process.returncode is not None:
            return self.process.returncode, ""
        self.process.send_signal(how)
        said = self.process.communicate(timeout=PATIENCE)[1]
        return self.process.wait(), said.decode()


@contextlib.contextmanager
def chromium() -> Iterator[Any]:
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        launched = playwright.chromium.launch(executable_path=CHROMIUM, args=FLAGS)
        with contextlib.closing(launched) as browser:
            yield browser


@dataclass
class Word:
    """As it is seen on the screen, with its cell of the first layer."""

    form: str
    text: str
    looks: list[str]
    is_cursor: bool

    @property
    def is_doubt(self) -> bool:
        return not {"doubt", "blank", "unsure-word"}.isdisjoint(self.looks)


WORDS = """() => [...document.querySelectorAll(".board .word")].map((word) => {
  const cell = word.querySelector(".cell");
  const looks = [...cell.classList, ...word.classList];
  return [word.firstChild.textContent, cell.textContent, looks, word.matches(".cursor")];
})"""
ROWS = """() => {
  const words = [...document.querySelectorAll(".board .word")];
  const cells = words.map((word) => [...word.querySelectorAll(".cell")].map((cell) => cell.textContent));
  return cells[0].map((_, row) => cells.map((each) => each[row]));
}"""
KEYS = """() => Object.fromEntries([...document.querySelectorAll(".palette button")].map(
  (button) => [button.children[1].textContent, button.children[0].textContent]))"""


SETTLED = """async () => {
  const busy = () => document.querySelector('[aria-busy="true"], [data-keeping]');
  do await new Promise((resolve) => setTimeout(resolve, 2));
  while (busy());
}"""
# The page takes no answer to what has only just come. Its clock stands still but for `look`, so that no test
# has to wait for that, or depends on how fast it runs.
CLOCK = """{
  let now = performance.now();
  window.realNow = performance.now.bind(performance);
  window.look = () => (now += 1000);
  performance.now = () => now;
}"""


class Person:
    """Counts its key presses, Shift among them."""

    def __init__(self, context: Any, address: str) -> None:
        self.page = context.new_page()
        self.page.set_default_timeout(1000 * PATIENCE)
        self.presses = 0
        self.complaints: list[str] = []
        self.page.on("pageerror", lambda error: self.complaints.append(str(error)))
        self.page.on("console", lambda line: self.complaints.extend([line.text] * (line.type == "error")))
        self.page.add_init_script(CLOCK)
        self.page.goto(address)
        self.arrive()

    def arrive(self) -> None:
        self.page.wait_for_selector("main > :not(.board), .board .word, .board #hint b", state="attached")
        self.settle()

    def reload(self) -> None:
        self.page.reload()
        self.arrive()

    def look(self) -> None:
        self.settle()
        self.page.evaluate("look()")

    def click(self, name: str, **how: Any) -> None:
        self.look()
        self.page.get_by_role("button", name=name, exact=True).click(**how)
        self.settle()

    def go_to(self, screen: str, selector: str) -> None:
        self.page.get_by_role("link", name=screen, exact=True).click()
        self.page.wait_for_selector(selector)
        self.settle()

    def hint(self) -> str:
        return str(self.page.inner_text("#hint"))

    def rows(self) -> list[list[str]]:
        """The cells of each layer."""
        return list(self.page.evaluate(ROWS))

    def settle(self) -> None:
        self.page.evaluate(SETTLED)

    def press(self, *keys: str) -> None:
        for at, key in enumerate(keys):
            if at == 0 or key == "Enter":
                self.look()
            self.page.keyboard.press(key)
            self.presses += 2 if key.startswith("Shift+") else 1
        self.settle()

    def start(self) -> None:
        self.press("Enter")
        self.page.wait_for_selector(".board .word")
        self.settle()

    def words(self) -> list[Word]:
        return [Word(*word) for word in self.page.evaluate(WORDS)]

    def forms(self) -> list[str]:
        return [word.form for word in self.words()]

    def key_of(self, tag: str) -> str:
        return str(self.page.evaluate(KEYS)[tag])

    def route(self, words: list[Word], cursor: int, target: int) -> list[str]:
        """With the arrows, or from doubt to doubt and then with the arrows, whichever is shorter."""
        forward, back = "ArrowRight", "ArrowLeft"
        if self.page.get_attribute(".board .sentence", "dir") == "rtl":
            forward, back = back, forward

        def walk(start: int) -> list[str]:
            return [forward] * (target - start) + [back] * (start - target)

        stops = [at for at in range(cursor + 1, target + 1) if words[at].is_doubt]
        routes = [walk(cursor), *(["Space"] * (count + 1) + walk(at) for count, at in enumerate(stops))]
        return min([*routes, ["Home", *walk(0)]], key=len)

    def move_to(self, target: int) -> None:
        words = self.words()
        self.press(*self.route(words, [word.is_cursor for word in words].index(True), target))

    def mend(self, tags: list[str]) -> None:
        """Sets each tag that is asked for and is not shown as given here."""
        words = self.words()
        keys = self.page.evaluate(KEYS)
        cursor = [word.is_cursor for word in words].index(True)
        presses = []
        for at, (word, tag) in enumerate(zip(words, tags)):
            if "unasked" not in word.looks and word.text != tag:
                presses += [*self.route(words, cursor, at), *keys[tag]]
                cursor = at + 1
        self.press(*presses)

    def label(self, tags: list[str]) -> None:
        """One key answers a question about one word, be it Enter or a tag's."""
        asked = [(word, tag) for word, tag in zip(self.words(), tags) if "unasked" not in word.looks]
        by_word = self.page.text_content('.switch [aria-pressed="true"]') == "Single words"
        self.mend(tags)
        if not (by_word and len(asked) == 1 and asked[0][0].text != asked[0][1]):
            self.press("Enter")
