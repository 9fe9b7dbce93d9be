"""Learning, tagging and the commands, from Python."""

import json
import logging
import math
import pickle
import subprocess

import cotag
import pytest
from samples import NAMES, SELF_TRAINING, TAGS, WORDS, read_text, read_tsv, small_model


@pytest.fixture(scope="module")
def model(toy):
    return small_model(toy)


@pytest.fixture
def program(build):
    return lambda *words: subprocess.check_output([build / "bin" / "cotag", *map(str, words), "-q"], text=True)


def test_paths_lists_and_the_command_line_give_the_same_model(model, toy, program, tmp_path):
    seed, pool = read_tsv(toy / "seed.tsv"), read_text(toy / "pool.txt")
    assert cotag.bootstrap(seed, iter(pool), **SELF_TRAINING).to_bytes() == model.to_bytes()
    halves = [cotag.Corpus(seed[:5]), cotag.Corpus(seed[5:])]
    assert cotag.bootstrap(halves, [str(toy / "pool.txt")], **SELF_TRAINING).tag(pool) == model.tag(pool)
    flags = [word for key, value in SELF_TRAINING.items() for word in (f"--{key}", value)]
    program(
        "bootstrap", "--seed", toy / "seed.tsv", "--pool", toy / "pool.txt", *flags, "-o", tmp_path / "model"
    )
    assert (tmp_path / "model").read_bytes() == model.to_bytes()


def test_the_default_recipe_needs_no_option(toy):
    assert cotag.bootstrap(toy / "seed.tsv", toy / "pool.txt").tag(WORDS) == TAGS


def test_tags_and_scores_are_those_of_the_command_line(model, toy, program, tmp_path):
    model.save(tmp_path / "model")
    program("tag", "-m", tmp_path / "model", toy / "pool.txt", "--to", "tsv", "-o", tmp_path / "tagged")
    expected = [[tag for _, tag in sentence] for sentence in read_tsv(tmp_path / "tagged")]
    assert cotag.load(tmp_path / "model").tag(read_text(toy / "pool.txt")) == expected
    figures = json.loads(program("eval", "-m", tmp_path / "model", toy / "dev.tsv", "--json"))
    assert model.evaluate(toy / "dev.tsv") == model.evaluate(read_tsv(toy / "dev.tsv")) == figures
    assert str(model.evaluate(toy / "dev.tsv")) == program("eval", "-m", tmp_path / "model", toy / "dev.tsv")


def test_each_shape_of_text(model):
    assert model.tag(WORDS) == model.tag(tuple(WORDS)) == TAGS
    assert model.tag([]) == []
    assert model.tag([[], WORDS, [], [], ["."], []]) == [[], TAGS, [], [], ["PUNCT"], []]
    assert model.tag(words for words in [WORDS]) == [TAGS]
    assert len(model.tag(["渡轮", "New York", "🚢"])) == 3
    assert model.tag_text("the ferry passed Mara.") == [list(zip(WORDS, TAGS))]
    assert model.tag_text(" \n") == []
    assert model.tag([["the", ("ferry", "VERB")]], keep_tags=True) == [["DET", "VERB"]]
    assert model.tag([["the", ("ferry", "VERB")]]) == [["DET", "NOUN"]]


def test_confidences_and_nbest_fit_each_other(toy):
    model = cotag.train(toy / "seed.tsv", tagger="maxent")
    empty, [(tag, confidence)] = model.confidences([[], ["zzz"]])
    none, sequences = model.nbest([[], ["zzz"]], 50)
    assert empty == none == []
    assert 1 < len(sequences) <= len(model.tags)
    assert sequences[0][0] == [tag]
    assert math.exp(sequences[0][1]) == pytest.approx(confidence, abs=1e-3)
    assert model.confidences([]) == model.nbest([], 2) == []
    assert model.confidences([[]]) == model.nbest([[]], 2) == [[]]


def test_names():
    model = cotag.train(NAMES, tagger="hmm")
    assert model.tag(["Mara", "Berg", "left"]) == ["B-PER", "I-PER", "O"]
    assert model.evaluate(NAMES)["measure"] == "F1"


def test_models_and_corpora_pickle(model):
    copy = pickle.loads(pickle.dumps(model))
    assert (copy.to_bytes(), copy.summary, str(copy.summary)) == (
        model.to_bytes(),
        model.summary,
        str(model.summary),
    )
    corpus = cotag.Corpus([[("the", "DET"), "ferry"], [], [("walk", "NOUN")], [("walk", "NOUN")]])
    corpus.add([("walk", "VERB")], weight=5)
    copy = pickle.loads(pickle.dumps(corpus))
    assert list(copy) == [[("the", "DET"), ("ferry", None)], *[[("walk", "NOUN")]] * 2, [("walk", "VERB")]]
    assert cotag.train(copy, tagger="hmm").tag(["walk"]) == ["VERB"]


def test_a_corpus_is_read_from_a_file_or_from_text(toy):
    assert list(cotag.Corpus.read(toy / "seed.tsv")) == read_tsv(toy / "seed.tsv")
    assert list(cotag.Corpus.parse("the/DET café/NOUN\n", format="slash")) == [
        [("the", "DET"), ("café", "NOUN")]
    ]


def test_the_loop_is_an_iterator_of_rounds(model, toy):
    loop = cotag.Loop(toy / "seed.tsv", toy / "pool.txt", **SELF_TRAINING)
    assert next(loop)["round"] == 1
    early = loop.model
    assert list(loop) == model.summary["journal"][2:]
    assert list(loop) == []
    assert loop.model.to_bytes() == model.to_bytes() != early.to_bytes()
    assert early.summary["rounds"] == 1


def test_a_list_of_numbers_is_tried_on_dev(toy):
    assert (
        len(small_model(toy, cache=[20, 40], dev=toy / "dev.tsv", no_gate=True, relabel=False).summary["grid"])
        == 2
    )


def test_counts_stand_for_the_pool(toy, tmp_path):
    text = read_text(toy / "pool.txt")
    counts = cotag.Counts(text[700:]) + cotag.Counts() + cotag.Counts(text[:700])
    counts.save(tmp_path / "counts")
    assert cotag.Counts.load(tmp_path / "counts").to_bytes() == cotag.Counts(toy / "pool.txt").to_bytes()
    options = {"tagger": "crf", "no_self_tuning": True}
    from_pool = cotag.train(toy / "seed.tsv", pool=text, **options)
    assert from_pool.info()["vectors"]["dimensions"] > 0
    for given in (counts, tmp_path / "counts"):
        assert cotag.train(toy / "seed.tsv", counts=given, **options).to_bytes() == from_pool.to_bytes()


def test_any_command_can_be_run(model, toy, tmp_path):
    converted = cotag.run("convert", toy / "seed.tsv", to="conllu")
    assert list(cotag.Corpus.parse(converted.output)) == read_tsv(toy / "seed.tsv")
    tagged = cotag.run("tag", toy / "dev.tsv", toy / "seed.tsv", model=model, output=tmp_path / "out.tsv")
    assert tagged["sentences"] == len(read_tsv(tmp_path / "out.tsv")) == 112
    assert model.info()["default"] == "hmm"


def test_notes_go_to_the_logger_and_nothing_is_printed(toy, caplog, capfd):
    heard = []
    with caplog.at_level(logging.INFO, "cotag"):
        small_model(toy, progress=lambda *report: heard.append(report))
    assert "round 3: hmm" in caplog.text
    assert ("rounds", 2, 3) in heard
    assert capfd.readouterr() == ("", "")


def test_an_exception_in_progress_stops_the_work(toy):
    with pytest.raises(ZeroDivisionError):
        small_model(toy, progress=lambda *_: 1 / 0)


@pytest.mark.parametrize(
    ("call", "kind", "message"),
    [
        (lambda _: cotag.train("absent.tsv", tagger="hmm"), cotag.InputError, "cannot read absent.tsv"),
        (lambda _: cotag.train(NAMES, taggr="hmm"), cotag.UsageError, "Did you mean"),
        (lambda _: cotag.train([WORDS], tagger="hmm"), cotag.InputError, "has no tag"),
        (lambda _: cotag.train(NAMES, tagger="hmm\0x"), cotag.UsageError, "NUL"),
        (lambda _: cotag.train(NAMES, tagger=object()), TypeError, "'tagger' cannot take"),
        (lambda _: cotag.train([[("the", "DET", "x")]]), TypeError, "neither a word nor"),
        (lambda _: cotag.load(b"nonsense"), cotag.InputError, "not a cotag model"),
        (lambda _: cotag.load("my.cotag", thread=1), TypeError, "no option 'thread'"),
        (lambda _: cotag.run("evl", "gold"), cotag.UsageError, "Did you mean 'eval'"),
        (lambda _: cotag.run("bootstrap", "seed"), cotag.UsageError, "no bare argument"),
        (lambda model: model.tag("the ferry"), TypeError, "tag_text"),
        (lambda model: model.tag([WORDS, "the ferry"]), TypeError, "tag_text"),
        (lambda model: model.tag([["the", None]]), TypeError, "neither a word nor"),
        (lambda model: model.tag(["the", ""]), cotag.InputError, "word 2 is empty"),
        (lambda model: model.tag(["\udcff"]), cotag.InputError, "not UTF-8"),
        (lambda model: model.tag(["a\0b"]), cotag.UsageError, "NUL"),
        (lambda model: model.tag(WORDS, use="crf"), cotag.UsageError, "no tagger 'crf'"),
        (lambda model: model.save("/absent/model"), cotag.Error, "/absent/model"),
    ],
)
def test_errors_are_exceptions_with_the_engines_message(model, call, kind, message):
    with pytest.raises(kind, match=message):
        call(model)
    assert model.tag(WORDS) == TAGS


def test_a_sentence_of_pairs_is_one_sentence(model):
    assert model.tag([("the", "DET"), ("ferry", "VERB")], keep_tags=True) == ["DET", "VERB"]
    assert model.tag([("the", None), "ferry"], keep_tags=True) == ["DET", "NOUN"]
    assert model.tag([("the", "DET"), ("ferry", "VERB")]) == ["DET", "NOUN"]
    assert model.tag([("the", "ferry"), ("a", "river")]) == [["DET", "NOUN"]] * 2
    assert model.tag([["the", "ferry"]], keep_tags=True) == [["DET", "NOUN"]]


def test_an_object_of_the_wrong_kind_is_called_so(model, toy):
    seed = cotag.Corpus.read(toy / "seed.tsv")
    with pytest.raises(cotag.UsageError, match="'seed' takes sentences or a path, not a model"):
        cotag.train(model)
    with pytest.raises(cotag.UsageError, match="'against' takes a model or a path, not sentences"):
        model.evaluate(seed, against=seed)
    with pytest.raises(cotag.UsageError, match="'vectors' takes a path, not sentences"):
        cotag.train(seed, vectors=seed)


def test_a_dev_set_with_a_tag_that_is_no_span_is_refused():
    seed = [[("Mara", "B-PER"), ("left", "O")]]
    with pytest.raises(cotag.InputError, match="against the tag 'S-PER'"):
        cotag.train(seed, dev=[*seed, [("Ivo", "S-PER")]])
