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
