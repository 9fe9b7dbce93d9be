"""Layers of the user's own, on the page in Chromium."""

import pytest

pytest_plugins = ["label_fixtures", "page_fixtures"]

SEED = """form upos animacy chunk norm
teh DET _ B-NP the
dogs NOUN anim I-NP dogs
chew VERB _ O chew
bones NOUN inan B-NP bones
. PUNCT _ O .

"""


@pytest.fixture
def text(tmp_path):
    path = tmp_path / "text.txt"
    path.write_text("teh dogs chew sticks .\nteh dogs want sticks .\n")
    return ["--pool", path, "--tokenized"]


def start_with(person, **tags):
    for layer, typed in tags.items():
        person.page.get_by_label(f"Your tags for {layer}").fill(typed)
    person.page.get_by_role("button", name="Start labelling").click()
    person.page.wait_for_selector(".board .word")


def accept(person, server):
    """Presses Enter, and gives the labels that are then stored, by layer."""
    with person.page.expect_request("**/request/answer") as sent:
        person.press("Enter")
    words = server("open", id=sent.value.post_data_json["sentence"]["id"])["sentence"]["words"]
    return {layer["name"]: [word["labels"].get(layer["name"]) for word in words] for layer in layers(server)}


def layers(server):
    return server("status")["layers"]


def test_a_word_has_none_of_ones_own_tags_unless_it_is_given_one(serve, visit, text):
    server = serve(*text, "--layers", "upos,animacy")
    person = visit(server)
    person.press("Enter")
    assert not server("status")["started"]
    start_with(person, animacy="anim inan")
    assert person.rows() == [[""] * 5, ["none"] * 5]
    person.press(*"dnvn.", "Home", "ArrowDown", *"-aai", "ArrowLeft", "ArrowLeft", "-")
    wanted = ["_", "anim", "_", "inan", "_"]
    assert accept(person, server) == {"upos": ["DET", "NOUN", "VERB", "NOUN", "PUNCT"], "animacy": wanted}
    assert "animacy=inan" in (server.project / "labels.conllu").read_text()
    assert person.rows()[1] == ["none", "anim", "none", "inan", "none"]
    server.wait_until_learned()
    [tagged] = server("tag", text="teh dogs chew sticks .")["sentences"]
    assert [word["guesses"]["animacy"]["value"] for word in tagged["words"]] == wanted


def test_a_seed_brings_layers_of_each_kind(serve, visit, text, tmp_path):
    head, rows = SEED.replace(" ", "\t").split("\n", 1)
    (tmp_path / "seed.tsv").write_text(f"{head}\n{rows * 6}")
    server = serve(*text, "--seed", tmp_path / "seed.tsv", "--layers", "upos,animacy,chunk:spans,norm:rewrites")
    server.wait_until_learned()
    person = visit(server)
    person.start()
    assert [layer["kind"] for layer in layers(server)] == ["tags", "tags", "spans", "rewrites"]
    assert [row[:2] for row in person.rows()] == [
        ["DET", "NOUN"],
        ["none", "anim"],
        ["NP", ""],
        ["the", "dogs"],
    ]
    person.press("Home", *["ArrowDown"] * 3, *"The", "Enter")
    found = accept(person, server)
    assert (found["animacy"][:2], found["chunk"][:2]) == (["_", "anim"], ["B-NP", "I-NP"])
    assert found["norm"][:2] == ["The", "dogs"]


def test_layers_of_spans_overlap_and_need_no_tags_beside_them(serve, visit, text):
    server = serve(*text, "--layers", "chunk:spans,constructor:spans,norm:rewrites,marks:bundles")
    person = visit(server)
    start_with(person, chunk="NP", constructor="AGENT EVENT")
    verb = person.forms()[2]
    person.press("Shift+ArrowRight", "n", "Home", "ArrowDown", "ArrowRight", *["Shift+ArrowRight"] * 2, "e")
    person.press("Home", "ArrowDown", *"the", "Enter", "Home", "ArrowDown", *"Typo=Yes", "Enter")
    assert accept(person, server) == {
        "chunk": ["B-NP", "I-NP", "O", "O", "O"],
        "constructor": ["O", "B-EVENT", "I-EVENT", "I-EVENT", "O"],
        "norm": ["the", "dogs", verb, "sticks", "."],
        "marks": ["Typo=Yes", "_", "_", "_", "_"],
    }
    server.wait_until_learned()


def test_a_doubt_about_the_class_spares_the_layers_that_do_not_read_it(serve, visit, text):
    server = serve(*text, "--layers", "upos,names,animacy")
    person = visit(server)
    start_with(person, animacy="anim")
    person.press(*"?nvn.")
    assert {name: labels[0] for name, labels in accept(person, server).items()} == {
        "upos": None,
        "names": "O",
        "animacy": None,
    }


def test_the_tags_screen_adds_and_drops_layers(serve, visit, text):
    server = serve(*text)
    person = visit(server)
    person.start()
    page = person.page

    def save():
        page.get_by_role("button", name="Save the changes").click()
        page.wait_for_selector(".footing >> text=Saved")

    page.get_by_role("link", name="Tags", exact=True).click()
    for name, kind, tags in [
        ("norm", "rewrites", ""),
        ("chunk", "spans", "NP VP"),
        ("animacy", "tags", "anim"),
    ]:
        page.get_by_label("Name of a new layer").fill(name)
        page.get_by_label("Kind of the new layer").select_option(kind)
        if tags:
            page.get_by_label("Tags of the new layer").fill(tags)
        assert f"Adds the layer {name}." in page.inner_text(".footing")
        save()
    assert [(each["name"], each["kind"], len(each["tags"])) for each in layers(server)] == [
        ("upos", "tags", 17),
        ("chunk", "spans", 2),
        ("animacy", "tags", 1),
        ("norm", "rewrites", 0),
    ]
    page.get_by_label("Ask for chunk").uncheck()
    assert "Stops asking for chunk." in page.inner_text(".footing")
    save()
    page.get_by_role("link", name="Label", exact=True).click()
    page.wait_for_selector(".badge >> text=animacy")
    person.settle()
    assert person.rows() == [[""] * 5, ["none"] * 5, person.forms()]
