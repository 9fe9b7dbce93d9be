"""The page in Chromium, on an invented language."""

import re
import resource
import signal

from answering import GOLD, answer_next, start, stored, with_labels

pytest_plugins = ["label_fixtures", "page_fixtures"]

LOOK = """() => {
  const canvas = new OffscreenCanvas(1, 1).getContext("2d", { willReadFrequently: true });
  const light = (colour) => {
    canvas.fillStyle = colour;
    canvas.fillRect(0, 0, 1, 1);
    const { data } = canvas.getImageData(0, 0, 1, 1);
    const [r, g, b] = [...data].map((value) => ((value / 255 + 0.055) / 1.055) ** 2.4);
    return 0.2126 * r + 0.7152 * g + 0.0722 * b + 0.05;
  };
  const ground = (element) => {
    const colour = getComputedStyle(element).backgroundColor;
    return colour === "rgba(0, 0, 0, 0)" ? ground(element.parentElement) : light(colour);
  };
  const seen = [...document.querySelectorAll("body *")].filter((each) => each.checkVisibility());
  const isText = (node) => node.nodeType === Node.TEXT_NODE && node.data.trim();
  const lettered = seen.filter((each) => [...each.childNodes].some(isText));
  const ratios = lettered.map((each) => light(getComputedStyle(each).color) / ground(each));
  const controls = seen.filter((each) => each.matches("input, select, textarea, button"));
  return {
    contrast: Math.min(...ratios.map((ratio) => Math.max(ratio, 1 / ratio))),
    ground: ground(document.body),
    wider: document.documentElement.scrollWidth - innerWidth,
    taller: document.documentElement.scrollHeight - innerHeight,
    nameless: controls.filter((each) => !(each.ariaLabel || each.labels.length || each.innerText)).length,
  };
}"""


def label_one(person):
    forms = tuple(person.forms())
    person.label(GOLD[forms])
    return list(zip(forms, GOLD[forms]))


def tagged(server):
    return [[(row[1], row[3]) for row in rows] for rows in stored(server.project)]


def go_to(person, screen, selector):
    person.page.get_by_role("link", name=screen, exact=True).press("Enter")
    person.page.wait_for_selector(selector)


def test_not_sure_undo_skip_and_blanks(serve, visit, pool):
    server = serve("--pool", pool)
    person = visit(server)
    person.start()
    first = person.forms()
    person.press("n", "?", "v", "Backspace", "Enter")
    assert "No tag yet" in person.page.inner_text("#hint") and tagged(server) == []
    person.press("Enter")
    [rows] = stored(server.project)
    assert [row[3] for row in rows[:3]] == ["NOUN", "_", "_"] and "Unsure=upos" in rows[1][9]
    person.press("Shift+B")
    assert (person.forms(), person.words()[0].text, tagged(server)) == (first, "NOUN", [])
    person.press("Shift+K")
    assert person.forms() != first and tagged(server) == []
    # A key that is held down confirms one sentence.
    person.mend(GOLD[tuple(person.forms())])
    for _ in range(5):
        person.look()
        person.page.keyboard.down("Enter")
        person.settle()
    assert len(tagged(server)) == 1 and "No tag yet" not in person.page.inner_text("#hint")


def test_a_reload_a_second_tab_a_full_disk_and_a_kill(serve, visit, pool):
    server = start(serve("--pool", pool))
    person = visit(server)
    answers = [label_one(person)]
    person.press(person.key_of("ADP"))
    shown = person.words()
    person.page.reload()
    person.page.wait_for_selector(".board .word")
    assert [(word.form, word.text) for word in person.words()] == [(word.form, word.text) for word in shown]

    # While the other tab has the first sentence open again, it is answered elsewhere.
    other = visit(server)
    other.go_to("Answers", ".glossed")
    other.page.locator(".glossed").click()
    other.page.wait_for_selector(".board .word")
    [first] = server("answers")["sentences"]
    first = server("open", id=first["id"])["sentence"]
    assert server("answer", sentence=with_labels(first, ["ADJ"] * 99))["saved"]
    other.press("Enter")
    assert "Another tab" in other.page.inner_text("#hint") and {tag for _, tag in tagged(server)[0]} == {"ADJ"}
    other.press("Enter")
    other.page.close()
    assert tagged(server) == answers

    hard = resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE)[1]
    resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, (10, hard))
    answers.append(label_one(person))
    assert "not saved" in person.page.inner_text("#trouble") and person.forms() == [
        word for word, _ in answers[-1]
    ]
    resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, (hard, hard))
    person.press("Enter")
    assert person.page.inner_text("#trouble") == "" and tagged(server) == answers

    server.stop(signal.SIGKILL)
    label_one(person)
    assert re.search("not saved.*cotag does not answer", person.page.inner_text("#trouble"))
    person.page.close()
    person = visit(serve())
    assert f"{sum(map(len, answers))} labels saved" in person.page.inner_text("#tally")
    answers.append(label_one(person))
    assert tagged(server) == answers


def test_words_and_tags_stay_text_and_many_tags_take_two_keys(serve, visit, tmp_path):
    words = ["<script>window.ran=1</script>", "<img/src=x/onerror=window.ran=1>", "&amp;", "=SUM(A1)"]
    tags = ["<b>bold</b>", "संज्ञा", *(f"T{number}" for number in range(50))]
    (tmp_path / "text.txt").write_text(" ".join(words) + "\n")
    server = serve("--pool", tmp_path / "text.txt", "--format", "text", "--tokenized")
    person = visit(server)
    person.page.get_by_label("Your own").check()
    person.page.get_by_label("Your tags").fill(" ".join(tags))
    person.page.get_by_role("button", name="Start labelling").click()
    person.page.wait_for_selector(".board .word")
    assert len({person.key_of(tag) for tag in tags}) == len(tags)
    person.press("=")
    person.page.wait_for_selector(".uses li")
    person.label([*tags[:3], tags[-1]])
    assert tagged(server) == [list(zip(words, [*tags[:3], tags[-1]]))]
    assert "All of the pool is labelled" in person.page.inner_text("#hint")
    go_to(person, "Tags", ".tag-table")
    assert person.page.evaluate(
        "[window.ran ?? 0, document.querySelectorAll('main img, main script').length]"
    ) == [0, 0]


def test_lemmas_and_features_are_typed_and_learned(serve, visit, tmp_path):
    (tmp_path / "text.txt").write_text("cats sleep .\ncats eat .\n")
    server = serve("--pool", tmp_path / "text.txt", "--layers", "upos,lemma,feats", "--tokenized")
    person = visit(server)
    person.start()
    verb = person.forms()[1]
    person.press("n", "v", ".", "Home", "ArrowDown", *"cat", "Enter", "Home", "ArrowDown")
    person.press(*"Number=Plur Case=Nom", "Enter", "Enter")
    assert [row[1:6] for row in stored(server.project)[0]] == [
        ["cats", "cat", "NOUN", "_", "Case=Nom|Number=Plur"],
        [verb, verb, "VERB", "_", "_"],
        [".", ".", "PUNCT", "_", "_"],
    ]
    cells = person.page.locator(".word").first.locator(".cell").all_text_contents()
    assert cells == ["NOUN", "cat", "Case=Nom|Number=Plur"]
    # A value that has been used before needs only its first letters, or a click.
    person.press("Home", "ArrowRight", "v", "ArrowLeft", "ArrowDown", "ArrowDown", *"pl", "Enter", "ArrowLeft")
    person.page.get_by_role("button", name="Case=Nom").click()
    person.press("Enter")
    assert stored(server.project)[1][1][5] == "Case=Nom|Number=Plur"
    server.wait_until_learned()
    assert server("tag", text="cats eat .")["sentences"][0]["words"][0]["guesses"]["lemma"]["value"] == "cat"


def test_the_other_screens(cotag, serve, visit, pool, toy, tmp_path):
    server = start(serve("--pool", pool))
    [slip, *_] = answer_next(server, 24)
    slip["revision"] = server("open", id=slip["id"])["sentence"]["revision"]
    slip["words"][-1]["labels"]["upos"] = "VERB"
    assert server("answer", sentence=slip)["saved"]
    server.wait_until_learned()
    person = visit(server)
    page = person.page

    cursor = page.get_attribute(".board .sentence", "aria-activedescendant")
    assert page.get_by_role("option").count() == len(person.forms())
    assert page.get_attribute(f"#{cursor}", "aria-label").endswith(("guessed", "doubtful"))
    assert " ".join(person.forms()) in page.inner_text("#spoken")

    screens = {
        "Label": ".word",
        "Answers": ".glossed",
        "Progress": ".curve",
        "Review": "text=It expected",
        "Tags": ".tag-table",
        "Take away": "#box",
    }
    for screen, selector in screens.items():
        go_to(person, screen, selector)
        for scheme, width in [("light", 1280), ("dark", 1280), ("light", 420)]:
            page.emulate_media(color_scheme=scheme)
            page.set_viewport_size({"width": width, "height": 640})
            look = page.evaluate(LOOK)
            assert look["contrast"] >= 4.5 and look["wider"] <= 0 and look["nameless"] == 0, (
                screen,
                scheme,
                look,
            )
            assert (look["ground"] < 0.2) == (scheme == "dark")
            assert screen != "Label" or width < 1280 or look["taller"] <= 0

    page.fill("#box", "Tove opened the heavy window.")
    page.wait_for_selector(".tagged .word >> nth=5")
    assert page.locator(".tagged .cell").all_inner_texts()[:5] == ["PROPN", "VERB", "DET", "ADJ", "NOUN"]
    with page.expect_download() as download:
        page.get_by_role("button", name="Download the model").click()
    assert download.value.suggested_filename == "project.cotag"
    assert cotag.json("eval", "-m", download.value.path(), toy / "dev.tsv")["score"] > 90

    go_to(person, "Review", "text=It expected")
    page.locator(".review button").first.press("Enter")
    page.wait_for_selector(".cursor")
    person.press(person.key_of("PUNCT"), "Enter")
    page.wait_for_selector(".review")
    assert tagged(server)[0][-1][1] == "PUNCT" and len(tagged(server)) == 24

    go_to(person, "Tags", ".tag-table")
    page.get_by_label("Name of PROPN").fill("NOUN")
    page.get_by_label("Name of ADP").fill("PREP")
    page.get_by_label("Name of a new tag").fill("IDEO")
    assert "Merges PROPN" in page.inner_text(".footing")
    page.get_by_role("button", name="Save the changes").click()
    page.wait_for_selector(".footing >> text=Saved")
    assert {tag for pairs in tagged(server) for _, tag in pairs} == {
        "DET",
        "ADJ",
        "NOUN",
        "VERB",
        "PREP",
        "PUNCT",
    }
    go_to(person, "Label", ".palette >> text=IDEO")
