"""Searching the tagged corpus."""

import csv
import io

import pytest
from answering import correct, found, start
from driver import Refused

pytest_plugins = ["label_fixtures", "corpus_fixtures"]


def test_queries(corpus):
    for query, hits in {
        "SAW bo": ["saw Bo"],
        ".": ["."] * 5,
        "[": [],
        '"SAW"': [],
        '"SAW"%c "B.*"': ["saw Bo"],
        '[word="saw" & upos="NOUN"] [upos="VERB"]': ["saw broke"] * 2,
        '[word="saw" & upos!="NOUN"] []': ["saw Bo", "saw Liv", "saw Kim"],
        '[lemma="see"] [!(word="Bo" | word="Kim")]': ["saw Liv"],
        '[feats="Tense=Past"] "near"': ["broke near"],
        '"we" []{1,3} "the"': ["we saw Bo near the"],
        '"we" []{3,} "\\."': ["we saw Bo near the river .", "we saw Liv there ."],
        '("the" | "my") "big"? "saw" within s': ["the saw", "my saw"],
        '[word=="b.*"]': [],
        '[lc="ada"]': ["Ada"],
        '"\\." []': [],
    }.items():
        assert found(corpus, query) == hits, query
    [line] = corpus("search", query='"near" @"the" "mill"')["lines"]
    assert (line["before"], line["first"], line["word"], line["after"]) == ("my saw broke ", 3, 4, ". ")


def test_a_bad_query_says_where_and_what_to_do(corpus):
    for query, message in {
        '[word="saw"': "at its end. Put ] there",
        "[word=saw]": "Put the value in quotes",
        '[lema="saw"]': "lemma",
        '"saw" {3,1}': "the least and the most",
        "[]{99}": "at most 64 words",
        "(" * 500 + "[]": "fewer brackets",
        '"(saw"': "regular expression",
        " ": "empty",
    }.items():
        with pytest.raises(Refused, match=message):
            corpus("search", query=query)


def test_a_query_has_a_time_limit(serve, tmp_path):
    (tmp_path / "long.txt").write_text("a" * 60 + "\n")
    server = start(serve("--pool", tmp_path / "long.txt"))
    with pytest.raises(Refused, match="takes too long"):
        server("search", query='"(a*)*(a*)*b"')
    assert found(server, '"a+"') == ["a" * 60]


def test_hits_are_sorted_counted_and_narrowed(corpus):
    def sides(side, **options):
        return [line[side].strip() for line in corpus("search", query="saw", **options)["lines"]]

    assert sides("before", sort="left") == ["my", "the", "we", "we", "we"]
    assert [each.split()[0] for each in sides("after", sort="right")] == ["Bo", "broke", "broke", "Kim", "Liv"]
    assert sides("before", sort="left", **{"from": 1, "most": 2}) == ["the", "we"]
    assert sides("before", value="NOUN") == ["the", "my"]
    reply = corpus("search", query="[]", sort="doubt")
    confidences = [line["words"][0]["guesses"]["upos"]["confidence"] for line in reply["lines"]]
    assert confidences == sorted(confidences) and confidences[0] < confidences[-1]
    assert corpus("search", query="saw")["values"] == [
        {"value": "VERB", "count": 3},
        {"value": "NOUN", "count": 2},
    ]
    correct(corpus, '"my" @"saw"', upos="NOUN")
    assert "my" not in sides("before", unchecked=True)
    assert found(corpus, '[by="person"] []') == ["saw broke"]


def test_downloaded_hits_stay_text(serve, tmp_path):
    (tmp_path / "sums.txt").write_text('=1+1 is "so" @here\n')
    server = start(serve("--pool", tmp_path / "sums.txt", "--tokenized"))
    correct(server, "is", upos="VERB")
    table = server("table", what="hits", query="is")["text"]
    [_, row] = csv.reader(io.StringIO(table))
    assert row[1:] == ["1", "'=1+1", "is", '"so" @here', "VERB", "person"]


def test_spans_are_found_by_their_type(serve, tmp_path):
    (tmp_path / "names.txt").write_text("Ada Lind left Oslo .\n")
    server = start(serve("--pool", tmp_path / "names.txt"), [{"name": "names", "tags": [{"name": "PER"}]}])
    correct(server, "Ada", names="B-PER")
    correct(server, "Lind", names="I-PER")
    assert found(server, '[names="PER" & by="person"]+') == ["Ada Lind"]
    assert found(server, '[names="PER" & by="person"]', layer="names") == ["Ada Lind"]


def test_a_contraction_is_found_as_it_is_written(serve, tmp_path):
    rows = [("1", "pain"), ("2-3", "du"), ("2", "de"), ("3", "le"), ("4", "jour")]
    (tmp_path / "pool.conllu").write_text(
        "".join(f"{at}\t{form}" + "\t_" * 8 + "\n" for at, form in rows) + "\n"
    )
    server = start(serve("--pool", tmp_path / "pool.conllu"))
    assert found(server, "du jour") == ["de le jour"] and found(server, "de") == ["de"]
