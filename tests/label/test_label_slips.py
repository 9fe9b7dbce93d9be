"""The page with slips, second thoughts and double presses."""

import signal
from urllib.parse import urlsplit

import pytest
from answering import GOLD, TAGS, answer_next, forms_of, pairs_of, start, stored, tagged

pytest_plugins = ["label_fixtures", "page_fixtures"]


def label_one(person):
    forms = tuple(person.forms())
    person.label(GOLD[forms])
    return list(zip(forms, GOLD[forms]))


def taught(serve, pool, layers=TAGS):
    server = start(serve("--pool", pool), layers)
    answers = pairs_of(answer_next(server, 12))
    server.wait_until_learned()
    return server, answers


def test_a_tab_takes_back_its_own_answers_on_purpose_and_redoes_them(serve, visit, pool):
    server = start(serve("--pool", pool))
    person = visit(server)
    own = [label_one(person), label_one(person)]
    theirs = pairs_of(answer_next(server))
    person.reload()
    person.press("Backspace", "Backspace", "Control+z")
    assert tagged(server.project) == own + theirs and "Shift+B" in person.hint()
    for _ in range(3):
        person.press("Shift+B")
    assert tagged(server.project) == theirs and "no answer to take back" in person.hint()
    person.press("Shift+R")
    person.click("Redo")
    assert tagged(server.project) == theirs + own
    before = person.rows()
    person.press("Home", person.key_of("ADP"), "Backspace")
    assert person.rows() == before
    person.press("Control+Shift+Z")
    assert person.rows()[0][0] == "ADP"


def test_any_answer_opens_from_the_list_or_the_uses_and_the_draft_waits(serve, visit, pool):
    server, answers = taught(serve, pool)
    person = visit(server)
    person.press("Home", person.key_of("ADP"))
    draft = person.forms(), person.rows()
    person.go_to("Answers", ".glossed")
    person.page.locator(".glossed").last.click()
    person.page.wait_for_selector(".board .word")
    person.press("End", person.key_of("VERB"), "Enter")
    person.page.wait_for_selector(".glossed")
    answers[0][-1] = (answers[0][-1][0], "VERB")
    assert tagged(server.project) == answers
    person.go_to("Label", ".board .word")
    assert (person.forms(), person.rows()) == draft
    person.press("End", "=")
    person.page.locator(".uses button").first.click()
    person.page.wait_for_selector("text=one of your answers")
    person.click("Leave")
    assert (person.forms(), person.rows()) == draft and tagged(server.project) == answers


def test_a_draft_lasts_through_new_tags_a_click_on_a_mode_and_a_restart(serve, visit, pool):
    server = start(serve("--pool", pool), [*TAGS, {"name": "lemma"}])
    person = visit(server)
    person.press(person.key_of("ADP"), person.key_of("NOUN"), "ArrowDown", *"half")
    forms = person.forms()
    person.go_to("Tags", ".tag-table")
    person.page.get_by_label("Name of ADP").fill("PREP")
    person.page.get_by_label("Key of a new tag").fill("n")
    person.page.get_by_label("Name of a new tag").fill("IDEO")
    assert "IDEO cannot have the key n, and gets i." in person.page.inner_text(".footing")
    answer_next(server)
    person.go_to("Answers", ".glossed")
    person.go_to("Tags", ".tag-table")
    person.click("Save the changes")
    person.click("Undo the last change")
    assert "ADP" in [tag["name"] for tag in server("status")["layers"][0]["tags"]]
    person.click("Redo")
    person.go_to("Label", ".cell >> text=PREP")
    person.click("Sentences")
    person.click("Single words")
    # A second tab leaves it to the first.
    assert visit(server).rows()[0][:2] != ["PREP", "NOUN"]
    server.stop(signal.SIGKILL)
    person = visit(serve())
    assert (person.forms(), person.rows()[0][:2]) == (forms, ["PREP", "NOUN"])
    assert person.page.input_value("#editor") == "half"


def test_what_is_typed_is_kept_and_a_corrected_tag_brings_its_own_lemma(serve, visit, saws):
    server = serve(*saws)
    person = visit(server)
    person.start()
    person.page.wait_for_selector(".cell >> text=Tense=Past")
    person.press("Home", "ArrowRight", person.key_of("NOUN"))
    assert [row[1] for row in person.rows()] == ["NOUN", "saw", "Number=Sing"]
    person.press("ArrowDown", *"Bob", "Backspace", "Backspace", *"ea")
    person.page.locator(".form").first.click()
    person.press("Backspace", "Enter", "ArrowLeft", "ArrowDown", *"Gender=")
    person.click("Accept")
    assert "not a whole feature" in person.hint()
    person.press(*"Fem")
    person.click("Accept")
    rows = stored(server.project)[-1]
    assert [[row[2], row[5]] for row in rows[:3]] == [["w", "Gender=Fem"], ["saw", "Number=Sing"], ["Bea", "_"]]
    # A stored lemma is the person's own, so it stays, but not in silence.
    person.click("Take back")
    person.press("Home", "ArrowRight", person.key_of("VERB"), "Enter")
    assert "old tag" in person.hint() and person.page.locator(".stale").all_inner_texts() == [
        "saw",
        "Number=Sing",
    ]


@pytest.mark.parametrize("unit", ["Sentences", "Single words"])
def test_a_double_press_or_click_answers_once(serve, visit, pool, unit):
    server, answers = taught(serve, pool)
    person = visit(server)
    person.click(unit)
    count = len(answers)
    for key in ["Enter", "Shift+K"]:
        person.press(key)
        person.page.keyboard.press(key)
        person.settle()
        count += 1
        assert server("answers")["count"] == count and "only just come" in person.hint()
    asked = [word.looks for word in person.words()]
    person.click("Accept", click_count=2, delay=30)
    assert server("answers")["count"] == count + 1
    for key in ["Shift+B", "Shift+K", "Shift+B"]:
        person.press(key)
    assert ["unasked" in word.looks for word in person.words()] == ["unasked" in looks for looks in asked]
    if unit == "Single words":
        person.press(key := person.key_of("ADP"))
        person.page.keyboard.press(key)
        person.settle()
        assert server("answers")["count"] == count + 1 and person.page.locator(".cell.set").count() == 0


def test_a_later_layer_asks_for_its_tags_and_a_list_takes_the_users_type(serve, visit, pool, tmp_path):
    (tmp_path / "names.txt").write_text("Mara Holt\nBergen\n")
    server = serve("--pool", pool, "--lexicon", tmp_path / "names.txt")
    person = visit(server)
    person.page.get_by_label("Your own").check()
    person.page.get_by_label("Your tags").fill("Who")
    person.click("Start labelling")
    person.press("Enter")
    [first] = server("answers")["sentences"]
    assert [tag["name"] for tag in server("status")["layers"][0]["tags"]] == ["Who"]
    server.stop()
    server = serve("--layers", "names,class")
    person = visit(server)
    person.page.get_by_label("Your tags").fill("noun proper\nnoun common")
    person.click("Go on labelling")
    person.page.wait_for_selector(".palette >> text=noun common")
    assert tuple(person.forms()) == forms_of(first)


def test_the_keys_stay_alive_the_page_stays_still_and_nothing_is_no_answer(serve, visit, pool):
    many = [{"name": "upos", "tags": [{"name": f"T{number}", "help": "some help"} for number in range(90)]}]
    server = start(serve("--pool", pool), many)
    person = visit(server)
    person.press("Enter")
    person.press("Enter")
    assert "No word has a tag" in person.hint() and server("answers")["count"] == 0
    person.go_to("Label", ".word")
    person.press(*person.key_of("T1"), person.key_of("T2")[0], "Backspace")
    assert person.rows()[0][:2] == ["T1", ""] and person.page.locator(".passed").count() == 0
    low = person.page.locator(".palette button").last
    low.scroll_into_view_if_needed()
    before = person.page.evaluate("scrollY")
    low.click()
    assert person.rows()[0][1] == "T89" and person.page.evaluate("scrollY") == before > 0


def test_trouble_is_shown_for_as_long_as_it_lasts(serve, visit, pool):
    server = start(serve("--pool", pool))
    person = visit(server)
    page = person.page
    person.go_to("Take away", "#box")
    person.click("Download the model")
    page.wait_for_selector("#trouble >> text=Label some more")
    server.process.send_signal(signal.SIGSTOP)
    try:
        page.wait_for_selector("#trouble >> text=is not responding")
    finally:
        server.process.send_signal(signal.SIGCONT)
    person.go_to("Label", ".word")
    page.wait_for_selector("#trouble:empty", state="attached")
    person.go_to("Take away", "#box")
    person.click("Download the model")
    page.wait_for_selector("#trouble >> text=Label some more")
    server.stop()
    page.wait_for_selector("#trouble >> text=cotag does not answer")


def test_take_away_says_what_it_leaves_out(serve, visit, pool):
    server, _ = taught(serve, pool, [*TAGS, {"name": "lemma"}])
    person = visit(server)
    person.go_to("Take away", "#box")
    person.page.get_by_label("Format of the pool").select_option("slash")
    person.page.wait_for_selector("text=This format leaves out: Lemma, which labels are yours.")
    person.page.fill("#box", "Ivo waved." + " " * 20_000 + "Mara")
    person.page.wait_for_selector("text=Only the first 20,000 characters of 20,014")
    assert person.page.locator(".tagged .form").all_inner_texts() == ["Ivo", "waved", "."]


def test_corrections_outlast_a_skip_by_mistake_and_a_merge_that_is_undone(serve, visit, pool):
    server = start(serve("--pool", pool))
    person = visit(server)
    person.press(person.key_of("ADP"), "Shift+K")
    assert "gives up your corrections" in person.hint() and server("answers")["count"] == 0
    person.go_to("Tags", ".tag-table")
    person.page.get_by_label("Name of ADP").fill("NOUN")
    person.click("Save the changes")
    person.go_to("Label", ".cell >> text=NOUN")
    person.go_to("Tags", ".tag-table")
    person.click("Undo the last change")
    person.go_to("Label", ".cell >> text=ADP")
    person.press("Shift+K")
    person.press("Shift+K")
    assert "Skipped." in person.hint() and server("answers")["count"] == 1


def test_corrections_made_while_cotag_is_down_stay_in_their_tab(serve, visit, pool):
    server = start(serve("--pool", pool))
    person = visit(server)
    key = person.key_of("ADP")
    server.stop(signal.SIGKILL)
    person.page.keyboard.press(key)
    person.page.wait_for_selector(".cell >> text=ADP")
    server = serve("--port", urlsplit(server.address).port)
    visit(server)
    person.page.goto(server.address)
    person.arrive()
    assert person.rows()[0][0] == "ADP"
