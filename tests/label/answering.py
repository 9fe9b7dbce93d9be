"""Answers the questions of a project in an invented language, and reads what it has stored."""

from conftest import LANGUAGE, invented_sentences
from driver import wait_until

GOLD = {tuple(word for word, _ in each): [tag for _, tag in each] for each in invented_sentences(300, 3)}
TAGS = [{"name": "upos", "tags": [{"name": name} for name in LANGUAGE]}]


def forms_of(sentence):
    return tuple(word["form"] for word in sentence["words"])


def with_labels(sentence, tags=None, layer="upos"):
    """The words that were asked about get their tags."""
    pairs = zip(sentence["words"], tags or GOLD[forms_of(sentence)])
    return {**sentence, "words": [{**w, "labels": {layer: tag}} if w.get("ask") else w for w, tag in pairs]}


def start(server, layers=TAGS):
    server("tags", change=server("status")["change"], layers=layers)
    return server


def answer_next(server, count=1, unit="sentence"):
    answers = []
    for _ in range(count):
        answers.append(with_labels(server("next", unit=unit)["sentence"]))
        assert server("answer", sentence=answers[-1])["saved"]
    return answers


def stored(project):
    """The rows of each sentence in the project's CoNLL-U file."""
    blocks = (project / "labels.conllu").read_text().split("\n\n")[:-1]
    return [[row.split("\t") for row in block.split("\n") if row[0] != "#"] for block in blocks]


def tagged(project):
    return [[(row[1], row[3]) for row in rows] for rows in stored(project)]


def pairs_of(sentences):
    return [[(word["form"], word["labels"]["upos"]) for word in each["words"]] for each in sentences]


def guesses(sentence, layer="upos"):
    return [word.get("guesses", {}).get(layer, {}).get("value") for word in sentence["words"]]


def current(server, request):
    return wait_until(lambda: (reply := server(request))["current"] and reply)


def found(server, query, **options):
    """The words of each hit."""
    lines = server("search", query=query, **options)["lines"]
    return [" ".join(word["form"] for word in line["words"]) for line in lines]


def place_of(line):
    """Of the word that a line of a concordance is about."""
    return {"id": line["id"], "word": line["word"], "form": line["words"][line["word"] - line["first"]]["form"]}


def correct(server, query, **labels):
    lines = server("search", query=query)["lines"]
    return server("correct", words=[{**place_of(line), "labels": labels} for line in lines])


def taken_away(server):
    """The rows of each sentence of the tagged pool."""
    blocks = server.export("pool").decode().split("\n\n")[:-1]
    return [[row.split("\t") for row in block.split("\n") if row[0] != "#"] for block in blocks]
