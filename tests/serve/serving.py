"""Starts `cotag serve` on 127.0.0.1, and invents model-labelled sentences with names for it to learn."""

import contextlib
import http.client
import json
import random
import signal
import subprocess
import time
from urllib.parse import urlsplit

PATIENCE = 120  # seconds; only a hang takes this long
FRAMES = [
    "The ferry from LOC reached LOC two hours late .",
    "Captain PER said that the storm had passed .",
    "On Monday the council thanked PER for the new pier .",
    "Hotels near LOC expect a good year .",
    "A letter from mayor PER was read in LOC .",
    "Repairs began on Friday .",
]


def invented(count, random_seed):
    """Texts, each with its names as (start, end, label) in code points. Hardly a name comes twice."""
    chooser = random.Random(random_seed)

    def name():
        return "".join(chooser.choice("bdklmrstv") + chooser.choice("aeiouøé") for _ in range(3)).capitalize()

    found = {}
    while len(found) < count:
        text, names = "", []
        for word in chooser.choice(FRAMES).split():
            written = {"LOC": name(), "PER": f"{name()} {name()}"}.get(word, word)
            if written != word:
                names.append((len(text), len(text) + len(written), word))
            text += written + " "
        found[text.strip()] = names
    return list(found.items())


def f1(gold, guessed):
    """In percent, of two lists with the names of each text."""
    right = sum(len(set(one) & set(other)) for one, other in zip(gold, guessed))
    return 200 * right / (sum(map(len, gold)) + sum(map(len, guessed)))


def labelled_in(project):
    """The names of each sentence that has labels in a project, as lists of (word, tag)."""
    path = project / "labels.conllu"
    found = []
    for block in path.read_text().split("\n\n") if path.exists() else []:
        rows = [line.split("\t") for line in block.splitlines() if not line.startswith("#")]
        marks = [dict(each.split("=", 1) for each in row[9].split("|") if "=" in each) for row in rows]
        if rows:
            found.append(
                [(row[1], mark["NER"]) for row, mark in zip(rows, marks) if mark.get("NER", "O") != "O"]
            )
    return found


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError("it never came to pass")
        time.sleep(0.02)


class Refused(Exception):
    pass


class Service:
    def __init__(self, program, *words):
        command = [program, "serve", "-q", *map(str, words)]
        self.process = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE)
        self.address = self.process.stdout.readline().decode().strip()
        if not self.address:
            raise Refused(self.process.communicate()[1].decode())
        self.port, self.root = urlsplit(self.address).port, urlsplit(self.address).path

    def send(self, method, path, body=None, headers=None):
        with contextlib.closing(http.client.HTTPConnection("127.0.0.1", self.port, timeout=PATIENCE)) as link:
            link.request(method, path, body, {"Content-Type": "application/json", **(headers or {})})
            reply = link.getresponse()
            return reply.status, reply.read().decode()

    def post(self, path, request):
        status, body = self.send("POST", self.root + path, json.dumps(request).encode())
        if status != 200:
            raise Refused(body)
        return json.loads(body)

    def health(self):
        return json.loads(self.send("GET", self.root + "health")[1])

    def names(self, text):
        return [
            (each["start"], each["end"], each["label"])
            for each in self.post("annotate", {"text": text})["spans"]
        ]

    def wait_until_learned(self):
        wait_until(lambda: not self.health()["learning"])
        assert self.health()["trouble"] is None, self.health()["trouble"]

    def stop(self, how=signal.SIGINT):
        """The exit status, and what it said on standard error."""
        if self.process.returncode is not None:
            return self.process.returncode, ""
        self.process.send_signal(how)
        said = self.process.communicate(timeout=PATIENCE)[1]
        return self.process.returncode, said.decode()
