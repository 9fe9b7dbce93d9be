"""The page in Firefox, with other keyboards, an input method and a full disk."""

import os
import resource

import pytest
from answering import GOLD, TAGS, start, stored, tagged
from driver import Person, wait_until
from firefox import FIREFOX, firefox
from walk import check_cases, take_walk

pytest_plugins = ["label_fixtures"]


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    if FIREFOX is None:
        pytest.skip("Firefox is not installed")
    with firefox(tmp_path_factory.mktemp("firefox")) as launched:
        yield launched


@pytest.fixture
def visit(browser):
    yield lambda server: Person(browser, server.address)
    for handle in set(browser.send("WebDriver:GetWindowHandles")) - {browser.first}:
        browser.switch_to(handle)
        browser.send("WebDriver:CloseWindow")
    browser.switch_to(browser.first)


def stroke(key, code):
    return [[method, {"key": key, "code": code}] for method in ["keydown", "keyup"]]


def shows(person, selector, wanted):
    """Keys from the system reach the page in their own time."""
    source = "(wanted) => [...document.querySelectorAll(wanted)].map((each) => each.value ?? each.textContent)"
    wait_until(lambda: person.page.evaluate(source, selector) == wanted)


def test_the_cases_of_drafts_editors_and_keys(serve, visit, pool):
    check_cases(visit(serve("--pool", pool)))


def test_a_hebrew_keyboard_dead_keys_and_an_input_method(serve, visit, tmp_path):
    (tmp_path / "text.txt").write_text("בתים étés 学生们\n")
    tags = [{"name": name, "key": key} for name, key in [("NOUN", "n"), ("QUANT", "q"), ("PUNCT", ".")]]
    server = serve("--pool", tmp_path / "text.txt", "--tokenized")
    person = visit(start(server, [{"name": "upos", "tags": tags}, {"name": "lemma"}]))
    page = person.page
    page.input(*stroke("מ", "KeyN"), *stroke("/", "KeyQ"), *stroke("ץ", "Period"))
    shows(person, ".cell.set", ["NOUN", "QUANT", "PUNCT"])
    person.press("Home", "ArrowDown")
    page.input(*stroke("ב", "KeyC"), *stroke("י", "KeyH"), *stroke("ת", "Comma"))
    shows(person, "#editor", ["בית"])
    person.press("Enter")

    dead = {"key": "Dead", "code": "BracketLeft"}
    page.input(["keydown", dead], ["keyup", dead])
    shows(person, "#editor", ["étés"])
    page.input(["compose", dead, "´"], ["commit", {"key": "é", "code": "KeyE"}, "é"], *stroke("t", "KeyT"))
    page.input(["compose", dead, "´"], ["commit", {"key": "é", "code": "KeyE"}, "é"])
    shows(person, "#editor", ["été"])
    person.press("Enter", "F2", "Control+a")

    # The Enter that takes the input method's choice neither closes the editor nor saves.
    letter, enter = {"key": "x", "code": "KeyX"}, {"key": "Enter", "code": "Enter"}
    page.input(["compose", letter, "xue"], ["compose", letter, "xuesheng"], ["commit", enter, "学生"])
    shows(person, "#editor", ["学生"])
    assert stored(server.project) == []
    person.press("Enter", "Enter")
    assert [row[2:4] for row in stored(server.project)[0]] == [
        ["בית", "NOUN"],
        ["été", "QUANT"],
        ["学生", "PUNCT"],
    ]


def test_a_full_disk_keeps_the_answer_on_the_screen(serve, visit, pool):
    server = start(serve("--pool", pool), TAGS)
    person = visit(server)
    forms = tuple(person.forms())
    hard = resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE)[1]
    resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, (10, hard))
    person.label(GOLD[forms])
    trouble = person.page.inner_text("#trouble")
    assert (
        "This answer is not saved" in trouble and "only in this tab" in trouble and "Free some space" in trouble
    )
    person.reload()
    resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, (hard, hard))
    person.press("Enter")
    assert tagged(server.project) == [list(zip(forms, GOLD[forms]))]
    shows(person, "#trouble", [""])


@pytest.mark.skipif("COTAG_WALKS" not in os.environ, reason="tests/platforms/label-walks.sh runs it")
@pytest.mark.parametrize("seed", range(int(os.environ.get("COTAG_WALKS", "1"))))
def test_nothing_is_lost_and_nothing_unseen_is_stored(serve, visit, pool, seed):
    take_walk(seed, serve, visit, pool)
