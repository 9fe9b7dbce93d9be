"""Layers and offsets through the C API."""

import pickle

import cotag
import pytest

SENTENCE = """# text = Les chats du café dorment.
1\tLes\tle\tDET\t_\tNumber=Plur\t_\t_\t_\t_
2\tchats\tchat\tNOUN\t_\tNumber=Plur\t_\t_\t_\t_
3-4\tdu\t_\t_\t_\t_\t_\t_\t_\t_
3\tde\tde\tADP\t_\t_\t_\t_\t_\t_
4\tle\tle\tDET\t_\tNumber=Sing\t_\t_\t_\t_
5\tcafé\tcafé\tNOUN\t_\tNumber=Sing\t_\t_\t_\t_
6\tdorment\tdormir\tVERB\t_\tNumber=Plur\t_\t_\t_\tSpaceAfter=No
7\t.\t.\tPUNCT\t_\t_\t_\t_\t_\t_

"""


@pytest.fixture(scope="module")
def seed():
    return cotag.Corpus.parse(SENTENCE * 12)


@pytest.fixture(scope="module")
def model(seed):
    return cotag.train(seed, layers="all")


def test_raw_text_gets_words_with_their_places(model):
    text = "🙂\n\n  Les chats du café dorment."
    words = pickle.loads(pickle.dumps(model)).annotate(text, confidence=True)[1]
    assert model.layers == ("upos", "feats", "lemma")
    assert [word.form for word in words] == ["Les", "chats", "de", "le", "café", "dorment", "."]
    assert [text[word.start : word.end] for word in words] == [
        "Les",
        "chats",
        "du",
        "du",
        "café",
        "dorment",
        ".",
    ]
    assert [word.space_after for word in words[-3:]] == [True, False, False]
    assert words[5].values == {"upos": "VERB", "feats": "Number=Plur", "lemma": "dormir"}
    assert all(0.5 < words[5].confidences[layer] <= 1 for layer in model.layers)
    assert [word for word, _ in model.tag_text("chats du café")[0]] == ["chats", "de", "le", "café"]
    assert model.annotate("") == []


def test_given_words_stay(model):
    [words] = model.annotate([["chats", "du"]])
    assert [(word.form, word.start) for word in words] == [("chats", None), ("du", None)]
    assert words[0]["lemma"] == "chat"


@pytest.mark.parametrize("column, values", [("feats", ["Number=Plur", "_"]), ("lemma", ["dormir", "."])])
def test_a_model_of_one_such_layer_tags_with_it(seed, column, values):
    assert cotag.train(seed, column=column).tag(["dorment", "."]) == values


def test_spacy_gets_features_and_lemmas(model):
    import spacy
    from cotag.spacy import Component

    token = Component(model)(spacy.blank("xx")("Les chats dorment."))[2]
    assert (token.pos_, str(token.morph), token.lemma_) == ("VERB", "Number=Plur", "dormir")


def table(*rows):
    return [dict(zip(["form", "lemma", "animacy", "upos", "names", "chunk"], row.split())) for row in rows]


ROWS = [
    table(
        "Zoë Zoë anim PROPN B-PER B-NP",
        "Berg Berg anim PROPN I-PER I-NP",
        "fed feed _ VERB O O",
        "dogs dog anim NOUN O B-NP",
        ". . _ PUNCT O O",
    ),
    table(
        "Ships ship inan NOUN O B-NP",
        "left leave _ VERB O O",
        "Oslo Oslo inan PROPN B-LOC B-NP",
        ". . _ PUNCT O O",
    ),
]


def contents(corpus):
    values = {name: [corpus.values(at, name) for at in range(len(corpus))] for name in corpus.layers}
    return list(corpus), values


@pytest.fixture(scope="module")
def every_layer():
    return cotag.train(ROWS * 8, layers="all")


def test_a_corpus_has_layers():
    corpus = cotag.Corpus(ROWS)
    assert corpus.layers == ("upos", "animacy", "names", "chunk", "lemma")
    assert corpus.words(-1) == ["Ships", "left", "Oslo", "."]
    assert corpus.values(1) == corpus.values(1, "upos") == ["NOUN", "VERB", "PROPN", "PUNCT"]
    assert corpus.values(1, "animacy") == ["inan", "_", "inan", "_"]
    corpus.add(["Hi", {"form": "cats", "lemma": "cat"}], 2)
    assert (corpus.values(2, "lemma"), corpus.values(2), corpus.asked(2)) == (
        [None, "cat"],
        [None] * 2,
        [None] * 2,
    )
    corpus.set_values(2, ["INTJ", None])
    corpus.set_values(-1, ["hi", "cat-PL"], "gloss")
    assert corpus.values(2, "upos") == ["INTJ", None]
    assert (corpus.values(2, "gloss"), corpus.values(1, "gloss")) == (["hi", "cat-PL"], [None] * 4)


def test_what_a_corpus_refuses_leaves_it_as_it_was():
    corpus = cotag.Corpus(ROWS)
    before = contents(corpus)
    for error, wrong in [
        (cotag.InputError, lambda: corpus.add([{"form": "a", "upos": "X", "lemma": "a\tb"}])),
        (TypeError, lambda: corpus.add([{"form": "a", "head": 0}])),
        (TypeError, lambda: corpus.add([{"word": "a"}])),
        (TypeError, lambda: corpus.add([("a", "X"), {"form": "b", "upos": "X"}])),
        (TypeError, lambda: cotag.Corpus(ROWS[0])),
        (TypeError, lambda: corpus.set_values(1, "NOUN")),
        (cotag.UsageError, lambda: corpus.set_values(1, ["NOUN"])),
        (IndexError, lambda: corpus.set_values(2, ["NOUN"])),
        (KeyError, lambda: corpus.values(0, "gloss")),
    ]:
        with pytest.raises(error):
            wrong()
        assert contents(corpus) == before


def test_pickling_keeps_layers(seed, every_layer):
    pairs = cotag.Corpus([["no", "tags"], [("dogs", "NOUN")]])
    pairs.set_values(1, ["anim"], "animacy")
    xpos = cotag.Corpus.parse("1\tdogs\tdog\tNOUN\tNNS\t_\t_\t_\t_\t_\n\n", column="xpos")
    for corpus in (seed, pairs, xpos, cotag.Corpus(ROWS), cotag.Corpus()):
        assert contents(pickle.loads(pickle.dumps(corpus))) == contents(corpus)
    copy = pickle.loads(pickle.dumps(cotag.Corpus(ROWS * 8)))
    assert cotag.train(copy, layers="all").to_bytes() == every_layer.to_bytes()


def test_layers_are_learned_from_dicts_and_from_words(every_layer):
    kinds = {"upos": "tags", "lemma": "rewrites", "names": "spans", "animacy": "tags", "chunk": "spans"}
    assert every_layer.kinds == kinds
    found = every_layer.annotate([[word["form"] for word in row] for row in ROWS])
    assert [[{"form": word.form, **word.values} for word in words] for words in found] == ROWS
    assert every_layer.tag(ROWS[1]) == every_layer.tag(found[1]) == ["NOUN", "VERB", "PROPN", "PUNCT"]
    some = cotag.train(found * 8, layers=["upos", "lemma"])
    assert some.annotate([["Ships", "left"]])[0][1].values == {"upos": "VERB", "lemma": "leave"}


def test_spans_have_their_places_in_characters(every_layer):
    text = "\N{NO-BREAK SPACE}Ships left Oslo.\nZoë  Berg fed dogs."
    spans = every_layer.spans(text)
    assert [(span.layer, span.label, span.text, span.start, span.end) for span in spans] == [
        ("chunk", "NP", "Ships", 1, 6),
        ("names", "LOC", "Oslo", 12, 16),
        ("chunk", "NP", "Oslo", 12, 16),
        ("names", "PER", "Zoë  Berg", 18, 27),
        ("chunk", "NP", "Zoë  Berg", 18, 27),
        ("chunk", "NP", "dogs", 32, 36),
    ]
    name = spans[3]
    assert (name.sentence, name.first, [word["upos"] for word in name.words]) == (1, 0, ["PROPN", "PROPN"])
    assert 0.5 < name.confidence == min(word.confidences["names"] for word in name.words)
    name, *_, last = every_layer.spans([["Zoë", "Berg", "fed", "dogs", "."]], confidence=False)
    assert (name.text, name.start, name.confidence, last.first) == ("Zoë Berg", None, None, 3)
    assert every_layer.spans("") == []
