"""The NLTK adapter and the spaCy component, against the real libraries, and the manual that uses them."""

import pickle
import re
import shutil

import cotag
import cotag.spacy
import pytest
import spacy
from cotag.nltk import NltkTagger
from nltk.tag.api import TaggerI
from samples import NAMES, TAGS, WORDS, read_tsv, small_model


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


def test_the_code_in_the_manual_runs(root, toy, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(shutil.copytree(toy, tmp_path / "work"))
    blocks = re.findall("```python\n(.*?)```", (root / "docs" / "python.md").read_text(), re.DOTALL)
    exec("\n".join(blocks), {})
    printed = capsys.readouterr().out
    assert printed.startswith("['DET', 'NOUN']\n")
    assert "[('the', 'DET'), ('ferry', 'NOUN')]\n['DET', 'NOUN', 'VERB', " in printed
