"""The page in Chromium, on real text in several scripts."""

import pytest
from answering import stored

pytest_plugins = ["label_fixtures", "page_fixtures"]


def treebank(path):
    """Each sentence's text, and its tokens as a spelling and a list of (word, tag)."""
    for block in path.read_text().strip().split("\n\n"):
        text = next(line[9:] for line in block.split("\n") if line.startswith("# text = "))
        tokens, last = [], 0
        for row in (line.split("\t") for line in block.split("\n") if line[0] != "#"):
            if "-" in row[0] or int(row[0]) > last:
                tokens.append((row[1], []))
                last = int(row[0].split("-")[-1])
            if "-" not in row[0]:
                tokens[-1][1].append((row[1], row[3]))
        yield text, tokens


def words_of(tokens):
    return [pair for _, pairs in tokens for pair in pairs]


def test_parts_of_speech_in_wolof(serve, visit, data, tmp_path):
    sentences = [words_of(tokens) for _, tokens in treebank(data / "wo-wolof" / "dev.conllu")][:150]
    gold = {
        tuple(word for word, _ in pairs): [tag for _, tag in pairs] for pairs in sentences if len(pairs) < 20
    }
    (tmp_path / "text.txt").write_text("".join(" ".join(words) + "\n" for words in gold))
    server = serve("--pool", tmp_path / "text.txt", "--tokenized")
    person = visit(server)
    person.start()
    for _ in range(6):
        person.label(gold[tuple(person.forms())])
    server.wait_until_learned()
    person.press("Shift+W")
    assert sum("unasked" not in word.looks for word in person.words()) < len(person.words())
    for _ in range(4):
        person.label(gold[tuple(person.forms())])
    saved = stored(server.project)
    assert len(saved) == 10
    for number, rows in enumerate(saved):
        right = gold[tuple(row[1] for row in rows)]
        assert all(row[3] == tag or (number >= 6 and row[3] == "_") for row, tag in zip(rows, right))
    person.press("Shift+W")
    # Which sentences come depends on how far the learning is, so one alone may be a hard one.
    guessed = []
    for _ in range(4):
        right = gold[tuple(person.forms())]
        guessed += [word.text == tag for word, tag in zip(person.words(), right)]
        person.label(right)
    assert sum(guessed) > len(guessed) / 3


def split_as(person, tokens):
    """Joins until the token at the cursor is long enough, and then types its words."""
    at = 0
    for written, pairs in tokens:
        forms = [word for word, _ in pairs]
        if person.forms()[at : at + len(forms)] != forms:
            person.move_to(at)
            while len(person.forms()[at]) < len(written):
                person.press("Shift+J")
            rest = person.forms()[at][len(written) :]
            if rest:
                person.press("Shift+S")
                person.page.evaluate("(at) => editor.setSelectionRange(at, at)", len(written))
                person.press("Enter")
            if len(forms) > 1:
                person.press("Shift+S", "Control+a")
                person.page.keyboard.insert_text(" ".join(forms))
                person.press("Enter")
        at += len(forms)


@pytest.mark.parametrize(("language", "direction"), [("he", "rtl"), ("zh", "ltr")])
def test_splitting_gives_the_treebanks_words(serve, visit, data, tmp_path, language, direction):
    def is_plain(text):
        return 25 < len(text) < 60 and not any(each.isascii() and each not in " ,." for each in text)

    text, tokens = next(
        each for each in treebank(data / "raw" / language / "seed500.conllu") if is_plain(each[0])
    )
    (tmp_path / "text.txt").write_text(text + "\n")
    server = serve("--pool", tmp_path / "text.txt", "--raw")
    person = visit(server)
    person.start()
    forms, tags = map(list, zip(*words_of(tokens)))
    assert person.forms() != forms
    one, two = (person.page.locator(".word").nth(at).bounding_box()["x"] for at in (0, 1))
    assert (one > two) == (direction == "rtl")
    split_as(person, tokens)
    assert person.forms() == forms
    person.label(tags)
    assert list(treebank(server.project / "labels.conllu")) == [(text, tokens)]


def test_names_of_diseases(cotag, serve, visit, data, tmp_path):
    blocks = cotag("convert", data / "en-disease" / "dev.conll", "--to", "tsv").stdout.strip().split("\n\n")
    sentences = [[line.split("\t") for line in block.split("\n")] for block in blocks]
    chosen = [rows for rows in sentences if len(rows) < 22 and any(row[1][0] == "I" for row in rows)][:30]
    gold = {tuple(row[0] for row in rows): [row[1][0] for row in rows] for rows in chosen}
    (tmp_path / "text.txt").write_text("".join(" ".join(words) + "\n" for words in gold))
    server = serve("--pool", tmp_path / "text.txt", "--tokenized")
    person = visit(server)
    person.page.get_by_label("Stretches of words").check()
    person.page.get_by_label("Your own").check()
    person.page.get_by_label("Your tags").fill("Disease")
    person.page.get_by_role("button", name="Start labelling").click()
    person.page.wait_for_selector(".board .word")
    for number in range(4):
        roles = "".join(gold[tuple(person.forms())]) + "O"
        person.press("Home", "Shift+End", "-")
        for first in (at for at, role in enumerate(roles) if role == "B"):
            more = len(roles[first + 1 :]) - len(roles[first + 1 :].lstrip("I"))
            if number == 0:
                person.page.locator(".word").nth(first).drag_to(person.page.locator(".word").nth(first + more))
            else:
                person.move_to(first)
                person.press(*["Shift+ArrowRight"] * more)
            person.press("d")
        person.press("Enter")
    for rows in stored(server.project):
        wanted = [role + "-Disease" * (role != "O") for role in gold[tuple(row[1] for row in rows)]]
        assert [dict(item.split("=") for item in row[9].split("|"))["NER"] for row in rows] == wanted
    cotag("train", server.project / "labels.conllu", "-o", tmp_path / "model")
    assert len(stored(server.project)) == 4
    assert "B-Disease" in cotag("tag", "-m", tmp_path / "model", tmp_path / "text.txt", "--to", "tsv").stdout
