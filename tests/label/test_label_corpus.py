"""Reading and correcting the corpus: labels, the dictionary, notes, sentence ends, and the words to check."""

import pytest
from answering import GOLD, answer_next, correct, current, found, place_of, start, stored, taken_away
from driver import Refused

pytest_plugins = ["label_fixtures", "corpus_fixtures"]


def tags_of(server, form):
    return [row[3] for rows in taken_away(server) for row in rows if row[1] == form]


def sentences_of(server, at=0):
    return [" ".join(word["form"] for word in each["words"]) for each in server("text", at=at)["sentences"]]


def cut(server, query):
    [line] = server("search", query=query)["lines"]
    return server("cut", at=line["at"], **place_of(line))


def test_texts_say_how_much_is_checked(corpus):
    correct(corpus, "near", upos="ADP")
    texts = corpus("texts")["texts"]
    assert [(each["at"], each["sentences"], each["words"], each["checked"]) for each in texts] == [
        (0, 3, 17, 1),
        (3, 2, 11, 1),
    ]
    assert corpus("texts", search="MIL")["texts"] == texts[1:]
    [words, _] = [each["words"] for each in corpus("text", at=4, before=9)["sentences"]]
    assert (words[3]["labels"], words[2]["labels"]) == ({"upos": "ADP"}, {})
    assert "upos" not in words[3]["guesses"] and words[2]["guesses"]["lemma"]["value"] == "break"
    with pytest.raises(Refused, match="under 5"):
        corpus("text", at=5)


def test_a_question_has_its_neighbours_and_translation(serve, tmp_path):
    rows = [
        f"# text_en = {english}\n1\t{word}" + "\t_" * 8 for word, english in [("un", "one"), ("deux", "two")]
    ]
    (tmp_path / "fr.conllu").write_text("\n\n".join(rows) + "\n\n")
    server = start(serve("--pool", tmp_path / "fr.conllu"))
    [line] = server("search", query="deux")["lines"]
    context = server("context", id=line["id"])["context"]
    assert (context["before"], context["after"], context["metadata"]) == ("un", "", {"translation": "two"})
    with pytest.raises(Refused, match="gives its sentences itself"):
        cut(server, "deux")


def test_a_correction_is_one_step_and_labels_nothing_else(corpus, serve):
    labels = corpus("status")["labels"]
    reply = correct(corpus, "near", upos="ADP", lemma="nigh")
    assert reply["status"]["labels"] == labels + 2
    assert [(row[2], row[3]) for row in stored(corpus.project)[-1][2:4]] == [("_", "_"), ("nigh", "ADP")]
    assert tags_of(corpus, "near") == ["ADP"] * 2
    assert correct(corpus, "near", upos="ADP")["change"] is None
    corpus.stop()
    server = serve()
    assert found(server, '[by="person"]') == ["near"] * 2
    assert server("undo", of=reply["change"])["status"]["labels"] == labels
    assert found(server, '[by="person"]') == []


def test_a_bad_correction_stores_nothing(corpus):
    change = corpus("status")["change"]
    first, second = map(place_of, corpus("search", query="near")["lines"])
    with pytest.raises(Refused, match="NOPE"):
        corpus("correct", words=[{**first, "labels": {"upos": "ADP"}}, {**second, "labels": {"upos": "NOPE"}}])
    assert corpus("correct", words=[{**first, "form": "far", "labels": {"upos": "ADP"}}])["missed"] == [0]
    assert corpus("status")["change"] == change


def test_an_entry_holds_for_all_uses_and_is_no_label(corpus, cotag, tmp_path):
    labels = corpus("status")["labels"]
    correct(corpus, '@"saw" "Liv"', upos="VERB")
    entered = corpus("enter", form="saw", values=["ADP"])
    assert entered["status"]["labels"] == labels + 1
    assert tags_of(corpus, "saw") == ["ADP", "ADP", "VERB", "ADP", "ADP"]
    assert len(found(corpus, '[by="dictionary"]')) == 4
    corpus("enter", form="the", values=["PRON", "ADP"])
    corpus("enter", layer="lemma", form="mill", values=["grind"])
    assert set(tags_of(corpus, "the")) <= {"PRON", "ADP"}
    assert found(corpus, '[lemma="grind"]') == ["mill"] and b"\tmill\tgrind\t" in corpus.export("pool")
    [word] = corpus("words", search="sa")["words"]
    assert (word["count"], word["entries"]) == (5, {"upos": ["ADP"]})
    assert word["values"]["upos"] == [{"value": "ADP", "count": 4}, {"value": "VERB", "count": 1}]

    (tmp_path / "words.csv").write_text(corpus("table", what="dictionary")["text"])
    cotag("train", "--seed", tmp_path / "seed.tsv", "--lexicon", tmp_path / "words.csv", "-o", tmp_path / "m")
    corpus("undo", of=entered["change"])
    corpus.wait_until_learned()
    assert found(corpus, '[word="saw" & upos="NOUN"]') == ["saw"] * 2


def test_an_entry_follows_a_renamed_tag(corpus):
    corpus("enter", form="near", values=["ADP"])
    status = corpus("status")
    status["layers"][0]["tags"][-1]["name"] = "PREP"
    renames = [{"layer": "upos", "from": "ADP", "to": "PREP"}]
    corpus("tags", change=status["change"], layers=status["layers"], renames=renames)
    assert tags_of(corpus, "near") == ["PREP"] * 2


def test_a_closed_class_takes_no_further_words(corpus):
    assert tags_of(corpus, "Bo") == ["PROPN"]
    corpus("close", tags=["PROPN"])
    corpus.wait_until_learned()
    assert found(corpus, '[upos="PROPN"]') == ["Ada"]
    assert tags_of(corpus, "Bo") not in (["PROPN"], ["_"])


def test_a_project_can_start_with_its_dictionary(serve, pool):
    server = start(serve("--pool", pool))
    for form, tag in {"the": "DET", ".": "PUNCT", "ferry": "NOUN", "passed": "VERB"}.items():
        server("enter", form=form, values=[tag])
    server.wait_until_learned()
    assert server("status")["labels"] == 0
    assert all(word["guesses"] for word in server("next")["sentence"]["words"])
    assert set(tags_of(server, "ferry")) == {"NOUN"}


def test_sentences_are_split_and_joined_with_their_labels_and_notes(corpus, serve):
    correct(corpus, "river", upos="NOUN")
    corpus("note", **place_of(corpus("search", query="river")["lines"][0]), text="=the Glomma?")
    before = sentences_of(corpus)
    split = cut(corpus, '"Bo" @"near"')
    joined = cut(corpus, '@"the" "saw"')
    after = ["we saw Bo", "near the river . the saw broke Ada .", "we saw Liv there ."]
    assert [" ".join(row[1] for row in rows) for rows in taken_away(corpus)][:3] == after
    with pytest.raises(Refused, match="opens a paragraph"):
        cut(corpus, "my")
    corpus.stop()
    server = serve()
    assert sentences_of(server) == after
    sentence = server("text", at=1)["sentences"][0]
    assert sentence["words"][2]["labels"] == {"upos": "NOUN"}
    assert sentence["notes"] == [{"word": 2, "form": "river", "text": "=the Glomma?"}]
    assert server("table", what="notes")["text"].endswith(",'=the Glomma?\n")
    server("undo", of=joined["change"])
    server("undo", of=split["change"])
    assert sentences_of(server) == before and found(server, '[by="person"]') == ["river"]


def test_checking_mends_the_corpus_and_the_estimate_follows(serve, pool):
    def right():
        pairs = [(rows, GOLD[tuple(row[1] for row in rows)]) for rows in taken_away(server)]
        marks = [row[3] == tag for rows, tags in pairs for row, tag in zip(rows, tags)]
        return 100 * sum(marks) / len(marks)

    server = start(serve("--pool", pool))
    assert server("progress")["corpus"] is None
    answer_next(server, 2)
    server("texts")
    server.wait_until_learned()
    first, before = current(server, "progress")["corpus"], right()
    assert first["low"] < first["value"] < first["high"] and 0 < first["to_98"] < first["to_99"]
    for _ in range(8):
        for _ in range(15):
            sentence = server("next", aim="corpus")["sentence"]
            [at] = [at for at, word in enumerate(sentence["words"]) if word.get("ask")]
            assert sentence["words"][at]["labels"] == {}
            sentence["words"][at]["labels"] = {"upos": GOLD[tuple(w["form"] for w in sentence["words"])][at]}
            assert server("answer", sentence=sentence)["saved"]
        server.wait_until_learned()
    last = server("progress", only="corpus")["corpus"]
    assert before < 90 < 96 < right() and abs(last["value"] - right()) < 4
    assert last["to_99"] < first["to_99"] and last["checked"] >= first["checked"] + 120
    forms = [line["words"][0]["form"].lower() for line in server("check", most=30)["lines"]]
    assert len(forms) == 30 and forms == sorted(forms, key=forms.index)
