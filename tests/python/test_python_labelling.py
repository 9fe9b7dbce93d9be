"""A labelling project, driven from Python."""

import threading

import cotag
import pytest
from conftest import LANGUAGE, invented_sentences
from samples import TAGS, WORDS

GOLD = {tuple(word for word, _ in each): [tag for _, tag in each] for each in invented_sentences(200, 3)}


@pytest.fixture
def project(tmp_path):
    (tmp_path / "text.txt").write_text("".join(" ".join(words) + "\n" for words in GOLD))
    with cotag.Labelling(tmp_path / "project", pool=tmp_path / "text.txt") as opened:
        opened.tags([{"name": "upos", "tags": list(LANGUAGE)}])
        yield opened


def answer_next(project):
    sentence = project.next()
    for word, tag in zip(sentence["words"], GOLD[tuple(word["form"] for word in sentence["words"])]):
        word["labels"] = {"upos": tag}
    assert project.answer(sentence)["saved"]
    return sentence


def test_answers_are_learned_and_exported(project):
    answers = [answer_next(project) for _ in range(20)]
    pairs = [[(word["form"], word["labels"]["upos"]) for word in each["words"]] for each in answers]
    assert (project.status()["labels"], project.status()["learned"]) == (sum(map(len, pairs)), False)
    assert project.learn(once=True) and project.learn() and not project.learn()
    assert project.status()["learned"] and project.progress()["current"] and project.review()["unsure"] == []
    [tagged] = project.tag(" ".join(WORDS))
    assert [word["guesses"]["upos"]["value"] for word in project.guess(tagged)["words"]] == TAGS
    assert [each["label"] for each in project.uses("the")["labelled"]] == ["DET"]

    assert project.model().tag(WORDS) == TAGS
    assert list(cotag.Corpus.parse(project.export("labels").decode())) == pairs
    assert len(cotag.Corpus.parse(project.export("pool", to="tsv").decode())) == len(GOLD)


def test_changes_are_checked_and_undone(project):
    seen = project.status()["change"]
    sentence = answer_next(project)
    stored = project.open(sentence["id"])
    assert stored["words"][-1]["labels"] == {"upos": "PUNCT"}
    sentence["words"][-1]["labels"] = {"upos": "NOUN"}
    assert not project.answer(sentence)["saved"]
    with pytest.raises(cotag.UsageError, match="changed meanwhile"):
        project.undo(change=seen)
    layers = [
        {"name": "upos", "tags": [tag.replace("PUNCT", "MARK") for tag in LANGUAGE]},
        {"name": "chunk", "kind": "spans", "tags": ["NP"]},
        {"name": "animacy", "tags": [{"name": "anim", "key": "a"}]},
        {"name": "lemma"},
    ]
    status = project.tags(layers, renames=[{"layer": "upos", "from": "PUNCT", "to": "MARK"}])
    assert [(layer["kind"], layer["reads"]) for layer in status["layers"]] == [
        ("tags", []),
        ("spans", []),
        ("tags", ["upos"]),
        ("rewrites", ["upos"]),
    ]
    assert project.open(sentence["id"])["words"][-1]["labels"] == {"upos": "MARK"}
    with pytest.raises(cotag.UsageError, match="changed meanwhile"):
        project.tags(change=seen)
    assert project.undo()["sentence"] is None
    assert project.undo()["sentence"]["id"] == sentence["id"]
    assert project.status()["labels"] == 0


def test_an_earlier_answer_is_found_and_undone_alone(project):
    first, second = answer_next(project), answer_next(project)
    latest = project.answers()
    assert [each["id"] for each in latest] == [second["id"], first["id"]]
    assert project.undo(of=latest[1]["revision"])["sentence"]["id"] == first["id"]
    assert [each["id"] for each in project.answers(second["words"][1]["form"])] == [second["id"]]


def test_drafts_are_kept_and_a_format_tells_its_losses(project):
    seen = project.status()["change"]
    project.keep("mine", answer_next(project))
    tags = [tag.replace("PUNCT", "MARK") for tag in LANGUAGE]
    renames = [{"layer": "upos", "from": "PUNCT", "to": "MARK"}]
    project.tags([{"name": "upos", "tags": tags}, {"name": "lemma"}], renames=renames)
    assert project.guess(project.drafts()["mine"], since=seen)["words"][-1]["labels"] == {"upos": "MARK"}
    assert project.losses("labels", "slash")["layers"] == ["lemma"]


def test_closing_lets_go_of_the_project(project, tmp_path):
    labels = sum(len(answer_next(project)["words"]) for _ in range(5))
    with pytest.raises(cotag.Error):
        cotag.Labelling(tmp_path / "project")
    started, failures = threading.Event(), []

    def learn():
        try:
            while True:
                project.learn(once=True)
                started.set()
        except cotag.UsageError as failure:
            failures.append(str(failure))
        finally:
            started.set()

    thread = threading.Thread(target=learn)
    thread.start()
    started.wait()
    project.close()
    with cotag.Labelling(tmp_path / "project") as again:
        assert again.status()["labels"] == labels
    thread.join()
    assert failures == ["the project is closed. Open it again."]


def test_a_seed_with_spaces_in_its_words_outranks_the_guess_that_a_pool_is_tokenized(tmp_path):
    nouns = ["học sinh", "giáo viên", "bác sĩ", "công nhân"]
    rows = (f"{one}\tNOUN\nthấy\tVERB\n{two}\tNOUN\n.\tPUNCT\n\n" for one in nouns for two in nouns)
    (tmp_path / "seed.tsv").write_text("".join(rows))
    (tmp_path / "pool.txt").write_text("bác sĩ thấy học sinh , giáo viên .\n")
    with cotag.Labelling(
        tmp_path / "project", seed=tmp_path / "seed.tsv", pool=tmp_path / "pool.txt"
    ) as project:
        project.tags()
        project.learn()
        assert [word["form"] for word in project.next()["words"]][:3] == ["bác sĩ", "thấy", "học sinh"]


def test_a_seed_teaches_a_project_the_sentences_of_a_text_without_marks(tmp_path):
    nouns, verbs = (
        ["mako", "sipa", "lomi", "wenu"],
        ["tilashka", "kenashka", "sarashka", "bodashka", "nurashka"],
    )
    (tmp_path / "seed.tsv").write_text(
        "".join(f"{noun}\tNOUN\n{verb}\tVERB\n\n" for noun in nouns for verb in verbs)
    )
    (tmp_path / "pool.txt").write_text("sipa tilashka wenu kenashka mako bodashka\n")
    for given in ({"seed": tmp_path / "seed.tsv", "pool": tmp_path / "pool.txt", "raw": True}, {}):
        with cotag.Labelling(tmp_path / "project", **given) as project:
            assert project.status()["pool_sentences"] == 3
