"""Merging a second person's copy of a project."""

import shutil

import pytest
from answering import correct, found, place_of
from driver import Refused, Server

pytest_plugins = ["label_fixtures", "corpus_fixtures"]


@pytest.fixture
def other(corpus, cotag, tmp_path):
    """A copy in which two uses of `saw` are labelled otherwise, and which has more labels."""
    shutil.copytree(corpus.project, tmp_path / "copy")
    server = Server(cotag.path, tmp_path / "copy")
    correct(corpus, "near", upos="ADP")
    correct(corpus, "saw", upos="VERB")
    correct(server, "saw", upos="VERB")
    correct(server, '@"saw" "broke"', upos="NOUN")
    correct(server, "near", upos="ADP")
    correct(server, "river", upos="NOUN")
    server("enter", form="mill", values=["NOUN"])
    server("note", **place_of(server("search", query="Bo")["lines"][0]), text="a dog")
    server.stop()
    return tmp_path / "copy"


def merge(server, folder):
    return server("merge", journal=(folder / "project.jsonl").read_text())


def test_a_merge_fills_in_and_overwrites_nothing(corpus, other):
    reply = merge(corpus, other)
    assert (reply["taken"], reply["compared"], reply["differing"]) == (1, 7, 2)
    assert len(found(corpus, '[word="saw" & upos="VERB" & by="person"]')) == 5
    assert found(corpus, '[upos="NOUN" & by!="model"]') == ["river", "mill"]
    review = corpus("review")
    [agreement] = review["agreement"]
    # They gave 3 VERB, 2 NOUN and 2 ADP, and we 5 VERB and 2 ADP: by chance, 19 of 49 pairs agree.
    assert agreement == pytest.approx({"layer": "upos", "words": 7, "share": 500 / 7, "kappa": 16 / 30})
    assert [(each["label"], each["other"]) for each in review["differences"]] == [("VERB", "NOUN")] * 2
    assert [each["text"] for each in review["notes"]] == ["a dog"]
    assert merge(corpus, other)["change"] is None
    corpus("undo", of=reply["change"])
    assert found(corpus, '[upos="NOUN" & by!="model"]') == [] and corpus("review")["agreement"] == []


def test_a_difference_is_settled_either_way_and_stays_so(corpus, other, serve):
    corpus.stop()
    server = serve("--merge", other)
    agreement = server("review")["agreement"]
    for difference, side in zip(server("review")["differences"], ["label", "other"], strict=True):
        server("correct", words=[{**difference, "labels": {"upos": difference[side]}}])
    assert merge(server, other)["change"] is None
    review = server("review")
    assert (review["differences"], review["agreement"]) == ([], agreement)
    assert len(found(server, '[word="saw" & upos="NOUN"]')) == 1


def test_what_is_no_project_is_refused(corpus, serve, tmp_path):
    with pytest.raises(Refused, match="notes.txt"):
        corpus("merge", journal="dear diary\n", name="notes.txt")
    corpus.stop()
    with pytest.raises(Refused, match="project.jsonl"):
        serve("--merge", tmp_path / "texts")


def test_labels_are_compared_across_a_sentence_that_only_one_has_split(corpus, other):
    correct(corpus, "river", upos="VERB")
    line = corpus("search", query="Bo")["lines"][0]
    corpus("cut", **place_of(line), at=line["at"])
    reply = merge(corpus, other)
    assert (reply["taken"], reply["compared"], reply["differing"]) == (0, 8, 3)
    review = corpus("review")
    assert "river" in [each["form"] for each in review["differences"]]
    assert [note["text"] for note in review["notes"]] == ["a dog"]
    assert corpus.export("labels").count(b"\triver\t") == 1
    assert merge(corpus, other)["change"] is None


def test_their_join_takes_back_a_split_that_both_had(corpus, cotag, tmp_path):
    line = corpus("search", query="Bo")["lines"][0]
    corpus("cut", **place_of(line), at=line["at"])
    shutil.copytree(corpus.project, tmp_path / "copy")
    server = Server(cotag.path, tmp_path / "copy")
    line = server("search", query="Bo")["lines"][0]
    server("cut", **place_of(line), at=line["at"])
    correct(server, "river", upos="VERB")
    server.stop()
    assert merge(corpus, tmp_path / "copy")["taken"] == 1
    assert found(corpus, "saw Bo") == ["saw Bo"] and found(corpus, '[by="person"]') == ["river"]
