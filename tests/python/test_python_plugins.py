"""Taggers and selectors as Python classes."""

import csv
import gc
import itertools
import math
import pickle
import re
import weakref
from collections import Counter, defaultdict

import cotag
import pytest
from samples import NAMES, TAGS, WORDS, Ending, output_of, python, read_text, read_tsv, small_model


def test_a_tagger_co_trains_saves_and_loads(toy, tmp_path):
    model = small_model(toy, method="co", tagger=[Ending, "hmm"], rounds=4, threads=2)
    assert model.summary["taggers"]["ending"]["labelled"] == 12 + 2 * 50
    text = read_text(toy / "pool.txt")
    model.save(tmp_path / "model")
    for copy in (cotag.load(tmp_path / "model", plugins=[Ending]), pickle.loads(pickle.dumps(model))):
        assert copy.tag(text, use="ending") == model.tag(text, use="ending") != model.tag(text, use="hmm")
    with pytest.raises(cotag.PluginError, match="needs the tagger plugin 'ending'"):
        cotag.load(tmp_path / "model")


def test_a_tagger_passes_the_conformance_kit_with_its_extensions():
    [verified] = cotag.verify(Ending)["verified"]
    assert {"cut payloads", "marginals/1", "nbest/1", "scores/1"} <= set(verified["checks"])


def test_a_tagger_gets_its_options_and_all_that_it_can_learn_from(toy):
    seen = []

    class Spy(Ending):
        partial = True

        def __init__(self, depth=1, C=0.5, fast=False, mode="Plain", other=None):
            super().__init__()
            seen.append((depth, C, fast, mode, other))

        def train(self, training):
            seen.append((training.sentences, len(training.pool), training.lexicon, training.previous, training))
            self.tags = training.tags

    seed = cotag.Corpus([[("the", "DET"), "ferry"], []])
    seed.add([("café", "NOUN")], weight=2)
    cotag.train(seed, pool=toy / "pool.txt", tagger="spy:depth=-3,c=1e-4,fast=true", plugins=[Spy])
    options, (sentences, *others, training) = seen
    assert options == (-3, 1e-4, True, "Plain", None)
    assert sentences == [
        (["the", "ferry"], ["DET", None], 1, "gold", True),
        (["café"], ["NOUN"], 2, "gold", True),
    ]
    assert others == [1500, [], None]
    with pytest.raises(RuntimeError, match="has returned"):
        training.stop_if_cancelled()


def test_agreement_trials_train_a_tagger_from_the_engines_threads(toy):
    options = {"method": "co", "tagger": ["hmm", Ending], "select": "agreement", "cache": 5, "rounds": 1}
    models = [small_model(toy, **options, agreement_size=5, threads=threads) for threads in (1, 3)]
    assert models[0].to_bytes() == models[1].to_bytes()


def test_an_instance_is_freed_with_its_model():
    made = []

    class Watched(Ending):
        def train(self, training):
            made.append(weakref.ref(self))
            super().train(training)

    model = cotag.train(NAMES, tagger=Watched)
    model.tag(WORDS)
    assert made[0]() is not None
    del model
    gc.collect()
    assert made[0]() is None


def tagger_with(**members):
    return type("Odd", (Ending,), members)


def test_an_exception_comes_back_as_the_cause():
    with pytest.raises(cotag.PluginError, match="'odd' failed: ZeroDivisionError") as caught:
        cotag.train(NAMES, tagger=tagger_with(train=lambda *_: 1 / 0))
    assert isinstance(caught.value.__cause__, ZeroDivisionError)


@pytest.mark.parametrize(
    ("members", "kind", "message"),
    [
        ({"tag": lambda _, text: []}, cotag.PluginError, "0 answers for 1 sentences"),
        ({"tag": lambda _, text: [["O"] * 99]}, cotag.PluginError, "5 words got 99"),
        ({"tag": lambda _, text: [TAGS]}, cotag.PluginError, "'DET' is not among the tags"),
        ({"tag": lambda _, text: exit(3)}, cotag.PluginError, "SystemExit"),
        ({"name": "hmm"}, cotag.PluginError, "already taken"),
        ({"name": "Odd one"}, cotag.PluginError, "lower-case"),
        ({"__init__": lambda _, needed: None}, TypeError, "needed"),
        ({"tag": cotag.TaggerPlugin.tag}, TypeError, "lacks the method tag"),
    ],
)
def test_a_wrong_tagger_is_told_why(members, kind, message):
    with pytest.raises(kind, match=message):
        cotag.train(NAMES, tagger=tagger_with(**members)).tag(WORDS)


def test_plain_attributes_keep_their_types_and_others_ask_for_a_save_method():
    saved, loaded = Ending(), Ending()
    saved.counts["ed"]["VERB"] += 2
    saved.more = {(1, "a"): [{"b", "c"}, frozenset(), b"\0", None, -math.inf, True], 2: defaultdict(int)}
    loaded.load(saved.save(), 1)
    assert vars(loaded) == vars(saved)
    assert (type(loaded.counts["ed"]), loaded.counts.default_factory) == (Counter, Counter)
    saved.more = re.compile("")
    with pytest.raises(TypeError, match="own save"):
        saved.save()


class Surest(cotag.SelectorPlugin):
    teacher_needs = ["scores/1"]

    def __init__(self, count=10):
        self.count = count

    def select(self, selection):
        scored = selection.teacher.score()
        return sorted(selection.candidates, key=lambda at: -scored[at][1])[: self.count]


def test_a_selector_chooses_as_the_bundled_one_that_it_copies(toy):
    ours, bundled = small_model(toy, select=Surest), small_model(toy, select="max-score:share=0.2")
    assert ours.summary["taggers"]["hmm"]["labelled"] == 12 + 3 * 10
    text = read_text(toy / "pool.txt")
    assert ours.confidences(text) == bundled.confidences(text)
    cotag.verify(Surest)


def test_a_selector_sees_the_run(toy):
    class Spy(cotag.SelectorPlugin):
        needs = ["agreement"]

        def select(self, selection):
            teacher, tags = selection.teacher, [sentence.tags for sentence in selection.cache]
            assert len(selection.candidates) == 25
            assert tags == teacher.tag() == [sequences[0][0] for sequences in teacher.nbest(2)]
            assert selection.student.tag() != tags
            assert sum(teacher.marginals()[-1][0].values()) == pytest.approx(1, abs=1e-3)
            assert [list(zip(each.words, each.tags)) for each in selection.labelled] == read_tsv(
                toy / "seed.tsv"
            )
            assert (len(selection.dev), selection.target, selection.budget) == (100, [], 0)
            nothing, everything = selection.agreement([[], range(50)])
            assert 0.5 < nothing < everything <= 1
            return range(50)

    chain = ["random:share=0.5", Spy]
    model = small_model(toy, method="co", tagger=["hmm", Ending], select=chain, rounds=1, dev=toy / "dev.tsv")
    assert model.summary["journal"][-1]["selected"] == 25


def test_a_selector_suggests_what_to_label(toy):
    class Shortest(cotag.SelectorPlugin):
        purposes = ["labelling"]

        def select(self, selection):
            assert (selection.teacher, selection.budget) == (None, 10)
            return [min(selection.candidates, key=lambda at: len(selection.cache[at].words))]

    pool = [WORDS, ["the", "ferry", "."], [*WORDS[:3], "."]]
    suggested = cotag.run("suggest", pool=pool, budget=10, random_share=0, select=Shortest, to="csv")
    assert [row["word"] for row in csv.DictReader(suggested.output.splitlines())] == pool[1]
    assert suggested.output.startswith("sentence_id,")


def selector_with(**members):
    return type("Odd", (cotag.SelectorPlugin,), members)


def test_a_wrong_selector_is_told_why(toy):
    with pytest.raises(cotag.PluginError, match="50 is no place in a cache of 50"):
        small_model(toy, select=selector_with(select=lambda *_: [50]))
    with pytest.raises(cotag.UsageError, match="--target"):
        small_model(toy, select=selector_with(select=lambda *_: [], needs=["target"]))
    with pytest.raises(cotag.PluginError, match="without COTAG_NEEDS_AGREEMENT"):
        small_model(toy, select=selector_with(select=lambda _, selection: selection.agreement([[]])))


def test_the_kit_finds_the_faults_of_a_selector():
    everywhere = itertools.count()
    faults = {
        "determinism": {"select": lambda _, selection: selection.candidates[: next(everywhere) % 2]},
        "earlier calls": {
            "select": lambda self, s: s.candidates[: vars(self).setdefault("first", len(s.cache))]
        },
        "short input": {"select": lambda *_: [1]},
        "budget": {"select": lambda _, selection: selection.candidates, "purposes": ["labelling"]},
    }
    for check, members in faults.items():
        with pytest.raises(cotag.PluginError, match=f"FAILED  {check}"):
            cotag.verify(selector_with(**members))
    with pytest.raises(cotag.PluginError, match="does not train on names"):
        cotag.verify(tagger_with(train=lambda *_: 1 / 0))


def test_the_crfsuite_example(root, toy, tmp_path):
    example = root / "examples" / "python" / "crfsuite_cotraining.py"
    output = output_of(python(example, toy / "seed.tsv", toy / "pool.txt", toy / "dev.tsv", tmp_path / "model"))
    assert "round 6: crfsuite takes 100 of 100 sentences from hmm" in output
    assert float(re.search(r"^crfsuite: (.*)", output, re.M)[1]) > 90
