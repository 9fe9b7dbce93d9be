"""The screens of the corpus in Chromium."""

import pytest
from answering import correct, found, start

pytest_plugins = ["label_fixtures", "page_fixtures", "corpus_fixtures"]


def search(person, query):
    person.go_to("Search", ".query")
    person.page.fill(".query", query)
    person.page.press(".query", "Enter")
    person.settle()


def values(person):
    return person.page.locator(".hit .value").all_inner_texts()


def labelled(server, layer="upos"):
    words = [word for line in server("search", query="[]", most=1000)["lines"] for word in line["words"]]
    return [(word["form"], word["labels"][layer]) for word in words if layer in word["labels"]]


def test_lines_are_corrected_confirmed_and_undone(corpus, visit):
    person = visit(corpus)
    search(person, "saw")
    assert values(person) == ["VERB", "NOUN", "VERB", "NOUN", "VERB"]
    person.press("=", person.key_of("ADP"))
    assert labelled(corpus) == [("saw", "ADP")] * 3
    corpus.wait_until_learned()
    person.page.wait_for_selector(".newer.offered")
    assert values(person) == ["ADP", "NOUN", "ADP", "NOUN", "ADP"]
    person.press("Backspace")
    assert labelled(corpus) == [] and values(person)[0] == "VERB"
    person.press("ArrowDown", "Enter")
    assert labelled(corpus) == [("saw", "NOUN")]
    person.press("ArrowRight")
    person.press("Home", "Space", "Space", "v", "o", "i", "r", "Enter")
    assert labelled(corpus, "lemma") == [("saw", "voir")] * 2


def test_only_lines_that_were_on_the_screen_become_labels(serve, visit, pool):
    server = start(serve("--pool", pool))
    person = visit(server)
    search(person, "the")
    person.press("Control+a", person.key_of("DET"))
    box = person.page.locator(".lines").bounding_box()
    assert len(values(person)) > 90 and abs(len(labelled(server)) - box["height"] / 30) < 1


def test_a_bad_query_is_explained_and_text_stays_text(serve, visit, tmp_path):
    (tmp_path / "odd.txt").write_text("<b>bold</b> <img/src=x> ok\n")
    person = visit(start(serve("--pool", tmp_path / "odd.txt", "--tokenized")))
    search(person, '[word="ok"')
    assert "Put ] there" in person.page.inner_text("#trouble")
    search(person, "ok")
    assert person.page.inner_text(".hit .before").strip() == "<b>bold</b> <img/src=x>"
    assert person.page.inner_text("#trouble") == ""


def test_a_text_is_corrected_cut_and_noted_in_place(corpus, visit):
    person = visit(corpus)
    person.go_to("Texts", "button.text")
    person.press("Enter")
    person.press("ArrowRight", "ArrowRight", "ArrowRight", person.key_of("ADP"))
    assert labelled(corpus) == [("near", "ADP")]
    person.press("ArrowLeft", "Shift+N", "h", "m", "Enter")
    assert person.page.inner_text(".note") == "near: hm"
    person.press("Shift+S")
    assert found(corpus, '"Bo" []') == [] and person.page.locator(".row").count() == 4
    person.press("Backspace")
    assert found(corpus, '"Bo" []') == ["Bo near"]
    person.press("Enter", "Enter")
    assert len(labelled(corpus)) == len(labelled(corpus, "lemma")) == 12
    person.press("Shift+O")
    assert person.forms() == ["we", "saw", "Liv", "there", "."]


def test_the_word_list_makes_entries(corpus, visit):
    person = visit(corpus)
    person.go_to("Words", ".listed")
    person.press("/", "n", "e", "a", "Enter")
    person.press(person.key_of("ADP"), "+", person.key_of("NOUN"))
    assert corpus("words", search="nea")["words"][0]["entries"] == {"upos": ["ADP", "NOUN"]}
    assert "only ADP, NOUN" in person.page.inner_text(".listed")
    with person.page.expect_download() as download:
        person.click("Download the dictionary")
    assert download.value.path().read_text("utf-8-sig") == "word,upos\nnear,ADP\nnear,NOUN\n"
    person.page.focus(".word-list")
    person.press("Enter")
    person.page.wait_for_selector(".hit")
    assert len(values(person)) == 2 and labelled(corpus) == []


def test_a_screen_of_checks_is_confirmed_once(corpus, visit):
    person = visit(corpus)
    person.go_to("Check", ".hit")
    forms = person.page.locator(".hit .target").all_inner_texts()
    assert "words are right" in person.page.inner_text(".work .bar")
    person.press(person.key_of("ADP"), "Enter")
    person.page.keyboard.press("Enter")
    person.settle()
    assert sorted(form for form, _ in labelled(corpus)) == sorted(forms)
    assert [form for form, tag in labelled(corpus) if tag == "ADP"] == forms[:1]


@pytest.mark.parametrize(
    ("text", "direction"), [("Ada Lind left Oslo .", "ltr"), ("דנה לוי עזבה את חיפה .", "rtl")]
)
def test_a_name_is_marked_wherever_it_stands(serve, visit, tmp_path, text, direction):
    first, second, *_ = text.split()
    (tmp_path / "names.txt").write_text(f"{text}\n. {text}\n")
    layers = [{"name": "names", "tags": [{"name": "PER"}, {"name": "LOC"}]}]
    server = start(serve("--pool", tmp_path / "names.txt", "--tokenized"), layers)
    person = visit(server)
    search(person, f"{first} {second}")
    person.press("Control+a", person.key_of("PER"))
    assert labelled(server, "names") == [(first, "B-PER"), (second, "I-PER")] * 2
    before, after = (
        person.page.locator(f".hit .{side}").last.bounding_box()["x"] for side in ["before", "after"]
    )
    assert (before < after) == (direction == "ltr")


def test_a_copy_is_merged_and_a_difference_settled(corpus, visit, tmp_path):
    journal = corpus.project / "project.jsonl"
    theirs = correct(corpus, "river", upos="NOUN")
    (tmp_path / "theirs.jsonl").write_text(journal.read_text().replace('"river"', '"river" '))
    corpus("undo", of=theirs["change"])
    correct(corpus, "river", upos="VERB")
    person = visit(corpus)
    person.go_to("Review", ".merging")
    person.page.set_input_files(".merging input", tmp_path / "theirs.jsonl")
    person.page.wait_for_selector(".difference")
    assert "agreed on 0.0% of 1 word" in person.page.inner_text(".merging")
    person.click("Take theirs NOUN")
    assert labelled(corpus) == [("river", "NOUN")] and person.page.locator(".difference").count() == 0
