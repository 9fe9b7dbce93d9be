"""The NLTK adapter and the spaCy component, against the real libraries, and the manual that uses them."""

import pickle
import re
import shutil

import cotag
import cotag.spacy
import pytest
import spacy
from cotag.nltk import NltkTagger
from nltk.tag import BigramTagger, UnigramTagger
from nltk.tag.api import TaggerI
from samples import NAMES, TAGS, WORDS, read_tsv, small_model
from spacy.tokens import Doc
from spacy.training import Example


def test_nltk_scores_the_adapter_as_we_do(toy, tmp_path):
    model = small_model(toy)
    model.save(tmp_path / "model")
    tagger = pickle.loads(pickle.dumps(NltkTagger(tmp_path / "model")))
    assert isinstance(tagger, TaggerI)
    assert tagger.tag(WORDS) == list(zip(WORDS, TAGS))
    assert tagger.tag([]) == []
    gold = read_tsv(toy / "dev.tsv")
    figures = model.evaluate(gold)
    assert 100 * tagger.accuracy(gold) == pytest.approx(figures["accuracy"])
    assert 100 * tagger.recall(gold)["NOUN"] == pytest.approx(figures["tags"]["NOUN"]["recall"])


def test_nltk_backs_off_to_the_adapter(toy):
    backoff = NltkTagger(small_model(toy))
    chain = BigramTagger([[("passed", "ODD")]], backoff=UnigramTagger([[("ferry", "BOAT")]], backoff=backoff))
    for tagger in (chain, pickle.loads(pickle.dumps(chain))):
        assert [tag for _, tag in tagger.tag(WORDS)] == [TAGS[0], "BOAT", *TAGS[2:]]
        assert tagger.tag(["Mara", "."]) == [("Mara", "PROPN"), (".", "PUNCT")]
    assert backoff.backoff is None


def pipeline(model, folder):
    model.save(folder / "first.cotag")
    nlp = spacy.blank("xx")
    nlp.add_pipe("sentencizer")
    nlp.add_pipe("cotag", config={"path": str(folder / "first.cotag")})
    return nlp


def test_spacy_gets_tags_and_saves_the_model_with_the_pipeline(toy, tmp_path):
    nlp = pipeline(small_model(toy), tmp_path)
    text = "the ferry\n\tpassed Mara.  the ferry passed Mara."
    expected = [*TAGS[:2], "", *TAGS[2:], "", *TAGS]
    assert [token.pos_ for token in nlp(text)] == expected
    nlp.to_disk(tmp_path / "pipeline")
    (tmp_path / "first.cotag").unlink()
    restored = spacy.blank("xx").from_config(nlp.config).from_bytes(nlp.to_bytes())
    for copy in (spacy.load(tmp_path / "pipeline"), restored):
        docs = copy.pipe([text, "", " ", text], batch_size=3)
        assert [[token.tag_ for token in doc] for doc in docs] == [expected, [], [""], expected]


def test_spacy_gets_names_and_keeps_those_that_it_had(tmp_path):
    nlp = pipeline(cotag.train(NAMES, tagger="hmm"), tmp_path)
    text = "Mara Berg visited Bergen. the ferry left Bergen."
    assert [(name.text, name.label_) for name in nlp(text).ents] == [
        ("Mara Berg", "PER"),
        *[("Bergen", "LOC")] * 2,
    ]
    nlp.add_pipe("entity_ruler", before="cotag").add_patterns([{"label": "CITY", "pattern": "Bergen"}])
    assert [name.label_ for name in nlp(text).ents] == ["PER", "CITY", "CITY"]


def test_spacy_takes_a_model_in_memory_with_tags_of_its_own():
    nlp = spacy.blank("xx")
    component = nlp.add_pipe("cotag")
    with pytest.raises(cotag.UsageError, match="no model"):
        nlp("the ferry")
    component.tagger = cotag.train([[("the", "DT"), ("ferry", "NN")]], tagger="hmm")
    assert [(token.tag_, token.pos_) for token in nlp("the ferry")] == [("DT", ""), ("NN", "")]


def test_spacy_hands_only_the_failing_document_to_the_error_handler(toy, tmp_path):
    nlp = pipeline(small_model(toy), tmp_path)
    nlp.add_pipe("cotag", name="second", config={"path": str(tmp_path / "first.cotag")})
    texts = ["the ferry", "x" * 70_000, "Mara"]

    def docs():
        return [Doc(nlp.vocab, words=text.split()) for text in texts]

    with pytest.raises(cotag.InputError, match="longer than"):
        list(nlp.pipe(docs()))
    failures = []
    nlp.set_error_handler(lambda name, _, failed, error: failures.append((name, len(failed), type(error))))
    assert [[token.tag_ for token in doc] for doc in nlp.pipe(docs())] == [["DET", "NOUN"], ["PROPN"]]
    assert failures == [("cotag", 1, cotag.InputError)]
    nlp(docs()[1])
    assert [name for name, _, _ in failures] == ["cotag", "cotag", "second"]


def test_spacy_evaluates_tags_and_names(toy, tmp_path):
    def scores(model, words, **gold):
        nlp = pipeline(model, tmp_path)
        return nlp.evaluate([Example(Doc(nlp.vocab, words=words), Doc(nlp.vocab, words=words, **gold))])

    found = scores(small_model(toy), WORDS, tags=["X", *TAGS[1:]], pos=TAGS)
    assert (found["tag_acc"], found["pos_acc"]) == (pytest.approx(1 - 1 / len(WORDS)), 1)
    words = ["Mara", "Berg", "visited", "Bergen", "."]
    found = scores(cotag.train(NAMES, tagger="hmm"), words, ents=["B-PER", "I-PER", "O", "O", "O"])
    assert (found["ents_p"], found["ents_r"]) == (0.5, 1)


def test_the_code_in_the_manual_runs(root, toy, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(shutil.copytree(toy, tmp_path / "work"))
    blocks = re.findall("```python\n(.*?)```", (root / "docs/programming/python.md").read_text(), re.DOTALL)
    exec("\n".join(blocks), {})
    printed = capsys.readouterr().out
    assert printed.startswith("['DET', 'NOUN']\n")
    assert "[('the', 'DET'), ('ferry', 'NOUN')]\n['DET', 'NOUN', 'VERB', " in printed
