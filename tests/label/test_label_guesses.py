"""Layers that rest on others, layers that come later, and lists of names."""

import pytest
from answering import GOLD, TAGS, answer_next, current, forms_of, guesses, start, with_labels
from driver import Refused

pytest_plugins = ["label_fixtures"]


def test_the_lemma_and_features_follow_a_corrected_tag(serve, saws):
    server = serve(*saws)
    server("tags", **{key: server("status")[key] for key in ["change", "layers"]})
    server.wait_until_learned()
    sentence = server("next")["sentence"]

    def guessed(tag):
        sentence["words"][1]["labels"] = {"upos": tag}
        reply = server("guess", sentence=sentence)["sentence"]
        return [guesses(reply, layer)[1] for layer in ["upos", "lemma", "feats"]]

    assert guessed("VERB") == ["VERB", "see", "Tense=Past"]
    assert guessed("NOUN") == ["VERB", "saw", "Number=Sing"]
    # The model has never seen this one.
    assert guessed("X") == ["VERB", None, None]


@pytest.mark.parametrize("features", ["Gender=", "=Fem", "A=b=c", "A=b||C=d"])
def test_malformed_features_are_refused(serve, pool, features):
    server = start(serve("--pool", pool), [*TAGS, {"name": "feats"}])
    sentence = with_labels(server("next")["sentence"])
    sentence["words"][0]["labels"]["feats"] = features
    with pytest.raises(Refused, match="Write each as Name=Value"):
        server("answer", sentence=sentence)


def test_a_later_layer_needs_tags_and_is_asked_for_on_each_earlier_sentence_once(serve, tmp_path):
    (tmp_path / "text.txt").write_text("".join(" ".join(words) + "\n" for words in [*GOLD][:5]))
    server = start(serve("--pool", tmp_path / "text.txt"))
    earlier = [each["id"] for each in answer_next(server, 3)]
    server.stop()
    server = serve("--layers", "upos,names")
    with pytest.raises(Refused, match="no tags yet"):
        server("answer", sentence=with_labels(server("next")["sentence"], ["O"] * 99, "names"))
    start(server, [*TAGS, {"name": "names", "tags": [{"name": "PER"}]}])
    asked = []
    while sentence := server("next")["sentence"]:
        asked.append(sentence["id"])
        # This leaves the names open.
        server("answer", sentence=with_labels(sentence))
    assert asked[::2] == earlier and len(set(asked)) == len(asked) == 5


def test_the_review_looks_at_every_layer(serve, pool):
    server = start(serve("--pool", pool), [*TAGS, {"name": "lemma"}])
    for number in range(30):
        sentence = with_labels(server("next")["sentence"])
        for word in sentence["words"]:
            word["labels"]["lemma"] = word["form"]
        if number == 29:
            sentence["words"][-1]["labels"]["lemma"] = "slip"
        server("answer", sentence=sentence)
    review = current(server, "review")
    assert [(each["id"], each["label"]) for each in review["doubted"] if each["layer"] == "lemma"] == [
        (sentence["id"], "slip")
    ]
    assert [each["form"] for each in review["two_ways"] if each["layer"] == "lemma"] == [forms_of(sentence)[-1]]


def test_a_list_takes_the_one_type_and_its_names_are_still_guessed_after_learning(serve, pool, tmp_path):
    (tmp_path / "seed.tsv").write_text("Ivo\tB-WHO\nwaved\tO\n.\tO\n")
    for name, text in [("a", "quiet old zebra\nthe yak\n"), ("b", "Bergen\n")]:
        (tmp_path / f"{name}.txt").write_text(text)
    server = serve("--pool", pool, "--seed", tmp_path / "seed.tsv", "--lexicon", tmp_path / "a.txt")
    assert [tag["name"] for tag in server("status")["layers"][0]["tags"]] == ["WHO"]
    assert server("status")["layer_names"] == [layer["name"] for layer in server("status")["layers"]]
    start(server, [{"name": "names", "tags": [{"name": "WHO"}, {"name": "DATE"}]}])
    for _ in range(12):
        sentence = server("next")["sentence"]
        tags = ["B-WHO" if tag == "PROPN" else "O" for tag in GOLD[forms_of(sentence)]]
        server("answer", sentence=with_labels(sentence, tags, "names"))
    server.stop()
    serve("--lexicon", tmp_path / "b.txt").stop()
    serve("--lexicon", tmp_path / "a.txt").stop()
    server = serve()
    server.wait_until_learned()
    [sentence] = server("tag", text="a quiet old zebra saw the yak .")["sentences"]
    assert guesses(server("guess", sentence=sentence)["sentence"], "names") == [
        *["O", "B-WHO", "I-WHO", "I-WHO"],
        *["O", "B-WHO", "I-WHO", "O"],
    ]


def test_the_estimate_counts_a_word_that_cannot_be_found_as_wrong(serve, tmp_path):
    """Each sentence ends in a token that stands for two words of its own, which no tagger could know."""
    texts = [f"the dog saw {a}{b}" for a in "bcdfgh" for b in ["ak", "el", "im", "on", "up"]]
    (tmp_path / "text.txt").write_text("".join(text + "\n\n" for text in texts))
    server = start(serve("--pool", tmp_path / "text.txt", "--raw"))
    for number in range(len(texts)):
        [sentence] = server("tag", text=texts[number])["sentences"]
        words = [
            {"form": form, "labels": {"upos": tag}}
            for form, tag in [("the", "DET"), ("dog", "NOUN"), ("saw", "VERB")]
        ]
        words += [{"form": f"{letter}{number}{letter}", "labels": {"upos": "NOUN"}} for letter in "xy"]
        words[3].update(token=texts[number].split()[-1], parts=2)
        server("answer", sentence={**sentence, "words": [{**word, "asked": "random"} for word in words]})
    progress = current(server, "progress")
    assert progress["with_splitting"] and 55 < progress["curve"][-1]["value"] < 70
