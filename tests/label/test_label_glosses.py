"""Cutting words into morphemes and glossing them, by request and on the page."""

import itertools
import shutil

import pytest
from answering import found, start

pytest_plugins = ["label_fixtures", "page_fixtures"]

NOUNS = {"mak": "dog", "tolu": "girl", "sibe": "fish", "rano": "bird", "pel": "man"}
VERBS = {"til": "see", "goru": "hear", "bes": "find"}


def record(subject, verb, thing, glossed=True):
    glosses = {**NOUNS, **VERBS, "wuzzub": "canoe"}
    one, does, other = (glosses[each] for each in (subject, verb, thing))
    lines = [f"\\t {subject}ir {verb}go {thing}ta"]
    if glossed:
        lines += [f"\\m {subject}-ir {verb}-go {thing}-ta", f"\\g {one}-PL {does}-PST {other}-ACC"]
    return "\n".join([*lines, f"\\l The {one}s did {does} the {other}.\n\n"])


@pytest.fixture
def files(tmp_path):
    clauses = [each for each in itertools.product(NOUNS, VERBS, NOUNS) if each[0] != each[2]]
    (tmp_path / "seed.txt").write_text("".join(record(*each) for each in clauses[::2]))
    (tmp_path / "rest.txt").write_text(
        record("mak", "til", "wuzzub", False) + record("pel", "bes", "pel", False)
    )
    return tmp_path


@pytest.fixture
def server(serve, files):
    server = serve("--pool", files / "rest.txt", "--seed", files / "seed.txt", "--layers", "morphemes,gloss")
    start(server, server("status")["layers"])
    server("texts")
    server.wait_until_learned()
    return server


def shown(word):
    return [word["labels"].get(name) or word["guesses"][name]["value"] for name in ("morphemes", "gloss")]


def glosses(server, query):
    return [shown(line["words"][0])[1] for line in server("search", query=query)["lines"]]


def test_a_question_has_analyses_that_keep_to_a_typed_cut(server):
    sentence = server("open", at=0)["sentence"]
    assert sentence["translation"] == "The dogs did see the canoe."
    assert shown(sentence["words"][0]) == ["mak-ir", "dog-PL"] and sentence["glosses"]["ir"] == ["PL"]
    assert shown(sentence["words"][2])[0] == "wuzzub-ta" and len(sentence["words"][2]["analyses"]) > 1
    sentence["words"][2]["labels"]["morphemes"] = "wuz-zub-ta"
    word = server("guess", sentence=sentence)["sentence"]["words"][2]
    assert shown(word)[1].count("-") == 2 and shown(word)[1].endswith("-ACC")


def test_a_gloss_is_changed_everywhere_and_back(server):
    assert found(server, '[morphemes="go" & gloss="PST"]') == ["tilgo", "besgo"]
    assert server("morphemes", search="pst")["morphemes"] == [
        {"form": "go", "gloss": "PST", "count": 2, "labels": 30}
    ]
    change = server("regloss", form="go", gloss="PST", to="AOR")["change"]
    server.wait_until_learned()
    assert glosses(server, '[morphemes="go"]') == ["see-AOR", "find-AOR"]
    server("undo", of=change)
    server.wait_until_learned()
    assert glosses(server, '[morphemes="go"]') == ["see-PST", "find-PST"]


def test_an_unknown_stem_gets_an_entry_and_the_file_comes_back_in_its_layout(server):
    server("regloss", form="wuzzub", gloss="***", to="boat")
    server.wait_until_learned()
    assert glosses(server, "wuzzubta") == ["boat-ACC"]
    assert (
        "\\m mak-ir til-go wuzzub-ta\n\\g dog-PL see-PST boat-ACC\n" in server.export("pool", "same").decode()
    )
    assert "MGloss=dog-PL" in server.export("labels", "conllu").decode()


def test_the_lines_that_the_pool_has_are_kept(serve, files):
    (files / "cut.txt").write_text("\\t makir tilgo\n\\m ma-k-ir til-go\n\\l The dogs saw.\n")
    server = serve("--pool", files / "cut.txt", "--seed", files / "seed.txt", "--layers", "gloss")
    start(server, server("status")["layers"])
    server("texts")
    server.wait_until_learned()
    assert server("next")["sentence"]["words"][0]["labels"] == {"morphemes": "ma-k-ir"}
    assert found(server, '[morphemes="k"]') == ["makir"]
    assert "\\m ma-k-ir til-go\n" in server.export("pool", "same").decode()


def stored(server):
    return [shown(word) for word in server("answers", most=1)["sentences"][0]["words"]]


def test_a_word_is_cut_glossed_and_given_another_analysis(server, visit):
    person = visit(server)
    person.go_to("Texts", "button.text")
    person.press("Enter")
    person.press("Alt+o")
    assert "the canoe" in person.page.inner_text(".board .translation")
    person.press("End", "+")
    assert person.page.locator(".offers").first.locator("button").nth(1).get_attribute("class") == "chosen"
    person.press(
        "-", "ArrowLeft", "ArrowLeft", "-", "Home", "ArrowRight", "ArrowRight", "ArrowRight", "-", "Enter"
    )
    person.press("F2", "Control+a", "b", "i", "g", "-", "l", "o", "g", "-", "Tab", "Enter")
    person.press("Enter")
    assert stored(server) == [["mak-ir", "dog-PL"], ["til-go", "see-PST"], ["wuz-zub-ta", "big-log-ACC"]]


def test_glossing_starts_from_nothing_and_an_answer_teaches_the_next(serve, visit, tmp_path):
    (tmp_path / "text.txt").write_text("makir tilgo\n\nmakir tilgo tilgo\n")
    server = serve("--pool", tmp_path / "text.txt", "--tokenized")
    person = visit(server)
    person.page.get_by_label("Morphemes").check()
    person.click("Start labelling")
    person.press(*"mak-ir", "Enter")
    person.press(*"dog", "Enter")
    person.press("Enter")
    assert "not one gloss for each morpheme" in person.page.inner_text("#hint")
    person.press(*"dog-pl", "Enter")
    person.press("Enter")
    person.press("Enter")
    assert server("answers")["sentences"][0]["words"][0]["labels"]["gloss"] == "dog-pl"
    assert person.page.locator(".word").first.locator(".cell").all_text_contents() == ["mak-ir", "dog-pl"]


def test_one_morpheme_is_changed_in_the_list_and_in_chosen_lines(server, visit):
    person = visit(server)
    person.go_to("Morphemes", ".listed")
    person.press("/", "a", "c", "c", "Enter")
    person.press("o", "b", "j", "Enter")
    server.wait_until_learned()
    assert glosses(server, "pelta") == ["man-obj"]
    person.press("/", "p", "s", "t", "Enter")
    person.press("Enter")
    person.page.wait_for_selector(".hit")
    person.press("Control+a", "F2", "x", "Enter")
    assert glosses(server, '[morphemes="go" & by="person"]') == ["see-PSTx", "find-PSTx"]


def test_a_stored_project_keeps_its_edits(serve, root, tmp_path):
    shutil.copytree(root / "tests" / "stored" / "v2-project-glosses", tmp_path / "project")
    server = serve()
    assert glosses(server, '[morphemes="go" & by="person"]') == ["see-AOR"] * 2
    assert server("texts")["texts"][0]["sentences"] == 3
    assert [note["text"] for note in server("review")["notes"]] == ["ask again"]
    assert "wuzzub,canoe" in server("table", what="dictionary", layer="gloss")["text"]
