"""Second thoughts, other programs and later seeds take nothing from a project."""

import json
import shutil
import signal

import pytest
from answering import GOLD, TAGS, answer_next, forms_of, pairs_of, start, tagged, with_labels
from driver import Refused

pytest_plugins = ["label_fixtures"]


def files_of(project):
    return {str(path.relative_to(project)): path.read_bytes() for path in project.rglob("*") if path.is_file()}


def retag(server, renames, added=()):
    names = {renames.get(tag["name"], tag["name"]): 0 for tag in server("status")["layers"][0]["tags"]}
    return server(
        "tags",
        change=server("status")["change"],
        layers=[{"name": "upos", "tags": [{"name": name} for name in [*names, *added]]}],
        renames=[{"layer": "upos", "from": old, "to": new} for old, new in renames.items()],
    )["change"]


def test_any_answer_is_undone_alone_unless_it_has_been_replaced(serve, pool):
    server = start(serve("--pool", pool))
    first, second, third = answer_next(server, 3)
    latest = server("answers")["sentences"]
    assert [each["id"] for each in latest] == [third["id"], second["id"], first["id"]]
    assert forms_of(server("undo", of=latest[1]["revision"])["sentence"]) == forms_of(second)
    with pytest.raises(Refused, match="undone already"):
        server("undo", of=latest[1]["revision"])
    mended = with_labels({**first, "revision": latest[2]["revision"]}, ["ADJ"] * 99)
    change = server("answer", sentence=mended)["change"]
    assert server("answer", sentence=mended)["change"] is None
    with pytest.raises(Refused, match="another answer since"):
        server("undo", of=latest[2]["revision"])
    status = server("undo", of=change)["status"]
    server.stop()
    again = serve()("status")
    assert tagged(server.project) == pairs_of([first, third])
    counts = {tag["name"]: tag["count"] for tag in status["layers"][0]["tags"]}
    tags = [tag for pairs in pairs_of([first, third]) for _, tag in pairs]
    assert counts == {name: tags.count(name) for name in counts} and again["layers"] == status["layers"]


def test_answers_are_searched_without_regard_to_case(serve, pool):
    server = start(serve("--pool", pool))
    answers = answer_next(server, 8)
    word = forms_of(answers[0])[1]
    found = server("answers", search=word.upper(), most=1)
    assert found["count"] == sum(word in " ".join(forms_of(each)) for each in answers)
    assert len(found["sentences"]) == 1


def test_undoing_a_change_of_tags_spares_the_later_answers(serve, pool):
    server = start(serve("--pool", pool))
    answers = answer_next(server, 6)
    renames = {"NOUN": "PROPN", "PUNCT": "MARK"}
    change = retag(server, renames, ["IDEO"])
    later = server("next")["sentence"]
    server("answer", sentence=with_labels(later, ["IDEO", "PROPN", *["MARK"] * 99]))
    place = next(at for at, each in enumerate(answers) if "NOUN" in GOLD[forms_of(each)][:-1])
    mended = server("open", id=answers[place]["id"])["sentence"]
    mended["words"][-1]["labels"]["upos"] = answers[place]["words"][-1]["labels"]["upos"] = "VERB"
    server("answer", sentence=mended)
    assert server("status")["undoable_tags"] == change
    status = server("undo", of=change)["status"]
    wanted = pairs_of([*answers, with_labels(later, ["IDEO", "PROPN", *["PUNCT"] * 99])])
    assert tagged(server.project) == wanted and status["undoable_tags"] is None
    assert [tag["name"] for tag in status["layers"][0]["tags"]] == [
        *(tag["name"] for tag in TAGS[0]["tags"]),
        "IDEO",
    ]
    server.stop()
    serve()
    assert tagged(server.project) == wanted


def test_tags_are_saved_after_another_answer_and_a_draft_follows_them(serve, pool):
    server = start(serve("--pool", pool))
    seen = server("status")["change"]
    answer_next(server)
    draft = with_labels(server("next")["sentence"], ["NOUN", "VERB", "ADJ", *["DET"] * 99])
    server("tags", change=seen, layers=TAGS)
    with pytest.raises(Refused, match="tags have changed"):
        server("tags", change=seen, layers=TAGS)
    change = retag(server, {"NOUN": "VERB", "VERB": "NOUN", "ADJ": "DET"})
    followed = server("guess", sentence=draft, since=seen)["sentence"]
    assert [word["labels"]["upos"] for word in followed["words"][:3]] == ["VERB", "NOUN", "DET"]
    server("undo", of=change)
    followed = server("guess", sentence=followed, since=change)["sentence"]
    assert [word["labels"]["upos"] for word in followed["words"][:3]] == ["NOUN", "VERB", "DET"]


def test_drafts_outlast_a_kill_and_a_damaged_file_of_them_is_kept(serve, pool):
    server = start(serve("--pool", pool))
    server("keep", key="one", draft={"typed": "שלום"})
    server("keep", key="two", draft=[1])
    server("keep", key="two", draft=None)
    server.stop(signal.SIGKILL)
    server = serve()
    assert server("drafts")["drafts"] == {"one": {"typed": "שלום"}}
    server.stop()
    (server.project / "drafts.json").write_text('{"one":')
    assert serve()("drafts")["drafts"] == {}
    assert (server.project / "drafts-damaged-1.json").read_text() == '{"one":'


def test_an_older_journal_leaves_the_later_labels_as_a_seed(serve, pool):
    server = start(serve("--pool", pool))
    journal = server.project / "project.jsonl"
    answers = answer_next(server, 2)
    older = journal.read_bytes()
    answers += answer_next(server, 3)
    server.stop()
    journal.write_bytes(older)
    assert "labels-edited-1.conllu" in serve().stop()[1]
    assert tagged(server.project) == pairs_of(answers[:2])
    serve("--seed", server.project / "labels-edited-1.conllu")
    assert tagged(server.project) == pairs_of(answers)


@pytest.mark.parametrize("running", [False, True])
def test_an_edit_of_the_labels_is_kept_whatever_the_files_times(serve, pool, running):
    server = start(serve("--pool", pool))
    answers = answer_next(server, 3)
    labels = server.project / "labels.conllu"
    edited = "\n\n".join(labels.read_text().split("\n\n")[1:])
    labels.write_text(edited)
    if not running:
        server.stop()
        (server.project / "project.jsonl").touch()
        server = serve()
    answers += answer_next(server)
    assert (server.project / "labels-edited-1.conllu").read_text() == edited
    assert tagged(server.project) == pairs_of(answers)


@pytest.mark.parametrize(
    "edit",
    [
        lambda text: text.replace(b"\n", b"\r"),
        lambda text: text.replace(b"\n", b"\r\n"),
        lambda text: text.replace(b"\n", b"\n\n", 2) + b"\n \n",
        lambda text: b"\xef\xbb\xbf" + text.rstrip(),
    ],
    ids=["CR", "CRLF", "empty lines", "a mark and no last end"],
)
def test_a_journal_that_an_editor_has_saved_opens_whole(serve, pool, edit):
    server = start(serve("--pool", pool))
    answers = answer_next(server, 3)
    server("undo", of=server("answers")["sentences"][-1]["revision"])
    server.stop()
    journal = server.project / "project.jsonl"
    journal.write_bytes(edit(journal.read_bytes()))
    server = serve()
    answers += answer_next(server)
    assert server.stop() == (0, "")
    assert serve()("status")["sentences"] == 3 and tagged(server.project) == pairs_of(answers[1:])


@pytest.mark.parametrize(
    "keep", [lambda text: text[: text.index(b"\n") + 1], lambda text: text[:20], bytes.upper]
)
def test_an_opening_that_fails_changes_no_file(serve, pool, keep):
    server = start(serve("--pool", pool))
    answer_next(server, 2)
    server.stop()
    journal = server.project / "project.jsonl"
    journal.write_bytes(keep(journal.read_bytes()))
    before = files_of(server.project)
    with pytest.raises(Refused):
        serve()
    assert files_of(server.project) == before


@pytest.mark.parametrize("in_place", [False, True])
def test_a_journal_that_is_replaced_while_it_runs_is_noticed(serve, pool, tmp_path, in_place):
    server = start(serve("--pool", pool))
    journal = server.project / "project.jsonl"

    def replace(content):
        (journal if in_place else tmp_path / "synced").write_bytes(content)
        if not in_place:
            (tmp_path / "synced").replace(journal)

    answers = answer_next(server)
    older = journal.read_bytes()
    for _ in ["the same", "an older one"]:
        replace(older)
        answers += answer_next(server)
    with pytest.raises(Refused, match="open in another cotag"):
        serve()
    ours = journal.read_bytes()
    theirs = older + json.dumps({"change": "undo"}).encode() + b"\n"
    replace(theirs)
    for _ in range(2):
        with pytest.raises(Refused, match="replaced.*project-replaced-1.jsonl"):
            answer_next(server)
    server.stop()
    assert (journal.read_bytes(), (server.project / "project-replaced-1.jsonl").read_bytes()) == (theirs, ours)
    journal.write_bytes(ours)
    assert serve()("status")["sentences"] == 3 and tagged(server.project) == pairs_of(answers)


def test_a_pool_that_is_gone_or_changed_is_put_back_by_giving_it_again(serve, pool, tmp_path):
    server = start(serve("--pool", pool))
    answers = answer_next(server, 2)
    server.stop()
    copy = server.project / "pool-1" / "text.txt"
    copy.write_text("Ivo waved .\n")
    assert "give the same file again with --pool" in serve().stop()[1]
    assert "text-changed-1.txt" in serve("--pool", pool).stop()[1]
    assert copy.read_bytes() == pool.read_bytes()
    shutil.rmtree(copy.parent)
    with pytest.raises(Refused, match="give the same file again with --pool"):
        serve()
    (tmp_path / "more.txt").write_text("Ivo waved .\n")
    assert "is left out" in serve("--pool", tmp_path / "more.txt").stop()[1]
    assert serve("--pool", pool)("status")["pool_sentences"] == len(GOLD) + 1
    assert tagged(server.project) == pairs_of(answers)


def test_a_later_seed_fills_what_is_missing_and_changes_nothing(serve, pool, tmp_path):
    server = start(serve("--pool", pool))
    skipped = server("next")["sentence"]
    server("answer", sentence=skipped)
    partly = server("next")["sentence"]
    partly["words"][0]["labels"] = {"upos": "ADP"}
    server("answer", sentence=partly)
    server.stop()
    rows = [
        "".join(f"{word}\t{tag}\t{word.upper()}\tx\n" for word, tag in zip(forms, GOLD[forms]))
        for forms in map(forms_of, [skipped, partly])
    ]
    (tmp_path / "seed.tsv").write_text("form\tupos\tlemma\tkind\n" + "\n".join(rows))
    serve("--seed", tmp_path / "seed.tsv", "--layers", "upos,lemma").stop()
    server = serve("--seed", tmp_path / "seed.tsv", "--layers", "upos,lemma,kind")
    for sentence in [skipped, partly]:
        forms = forms_of(sentence)
        wanted = [{"upos": tag, "lemma": word.upper(), "kind": "x"} for word, tag in zip(forms, GOLD[forms])]
        wanted[0]["upos"] = "ADP" if sentence is partly else wanted[0]["upos"]
        assert [word["labels"] for word in server("open", id=sentence["id"])["sentence"]["words"]] == wanted
    assert server("status")["sentences"] == 2


def test_a_sentence_too_long_to_answer_is_not_asked_about(serve, tmp_path):
    (tmp_path / "text.txt").write_text("Ivo waved .\n" + "and so on " * 8400 + "\n")
    server = start(serve("--pool", tmp_path / "text.txt", "--tokenized"))
    server("answer", sentence=server("next")["sentence"])
    assert (server("next")["sentence"], server("status")["long_sentences"]) == (None, 1)
    assert "1 sentence of over 1,000 words" in server.stop()[1]
