"""A program drives the loop: it reads the rounds, asks what to label, and adds labels and text."""

import pickle

import cotag
import pytest
from conftest import invented_sentences
from samples import NAMES, SELF_TRAINING, read_text, read_tsv

MORE = invented_sentences(10, 7)
NEW_TAG = [[("wow", "INTJ"), ("!", "PUNCT")], [("wow", "INTJ"), ("Mara", "PROPN"), ("!", "PUNCT")]] * 3
POOL = {tuple(word for word, _ in each): [tag for _, tag in each] for each in invented_sentences(1500, 3)}


def loop_on(toy, **options):
    return cotag.Loop(toy / "seed.tsv", toy / "pool.txt", **{**SELF_TRAINING, **options})


def finished(loop):
    list(loop)
    return loop.model.to_bytes()


def write_tsv(path, sentences, row="{}\t{}\n", **how):
    path.write_text("".join("".join(row.format(*pair) for pair in each) + "\n" for each in sentences), **how)
    return path


def with_features(sentences):
    def token(word, tag):
        return {"form": word, "upos": tag, "feats": f"Long={len(word) > 5}" if tag == "NOUN" else "_"}

    return [[token(*pair) for pair in each] for each in sentences]


@pytest.mark.parametrize("options", [{}, SELF_TRAINING, {"method": "co", "cache": 50, "rounds": 2}])
def test_stepping_gives_the_bytes_of_bootstrap(toy, options):
    inputs = toy / "seed.tsv", read_text(toy / "pool.txt")[:300]
    assert finished(cotag.Loop(*inputs, **options)) == cotag.bootstrap(*inputs, **options).to_bytes()


def test_stepping_gives_the_bytes_of_bootstrap_with_a_teacher_and_layers(toy):
    inputs = with_features(read_tsv(toy / "seed.tsv")), read_text(toy / "pool.txt")[:300]
    options = {
        "layers": "upos,feats",
        "tagger": "hmm",
        "teacher": "crf",
        "layer_tagger": "feats=hmm",
        "rounds": 1,
    }
    whole = cotag.bootstrap(*inputs, **options)
    assert whole.layers == ("upos", "feats")
    assert finished(cotag.Loop(*inputs, **options)) == whole.to_bytes()


def test_a_round_has_its_figures_and_its_sentences(toy):
    loop = loop_on(toy, dev=toy / "dev.tsv", no_gate=True, select="max-score")
    first, teacher = loop.last_round, loop.model
    assert (first.number, first.student, first.teacher, first.labelled) == (0, "hmm", None, 12)
    assert len(first.sentences) == 0
    assert first.dev == pytest.approx(teacher.evaluate(toy / "dev.tsv")["score"])
    done = next(loop)
    assert isinstance(done, cotag.Result) and str(done).startswith("round 1: hmm takes")
    assert done == loop.summary["journal"][-1] == loop.last_round
    assert (done.number, done.teacher, done.cache, done.rolled_back) == (1, "hmm", 50, False)
    assert 0 < done.selected == len(done.sentences) == done.labelled - 12
    next(loop)
    taken = list(pickle.loads(pickle.dumps(done)).sentences)
    words = [[word for word, _ in each] for each in taken]
    assert all(tuple(each) in POOL for each in words)
    assert [[tag for _, tag in each] for each in taken] == teacher.tag(words)


@pytest.mark.parametrize("options", [SELF_TRAINING, {}])
def test_labels_before_the_first_round_count_as_seed(toy, options):
    seed, pool = read_tsv(toy / "seed.tsv"), read_text(toy / "pool.txt")[:300]
    loop = cotag.Loop(seed, pool, **options)
    loop.add_labels(MORE + NEW_TAG)
    assert finished(loop) == cotag.bootstrap(seed + MORE + NEW_TAG, pool, **options).to_bytes()


def test_files_are_read_with_the_options_of_the_loop(toy, tmp_path):
    def table(name, sentences):
        return write_tsv(tmp_path / name, sentences, "x\t{}\tA\t{}\n", encoding="utf-16-le")

    seed, more = read_tsv(toy / "seed.tsv"), [*MORE, [("café", "NOUN"), (".", "PUNCT")]]
    pool = read_text(toy / "pool.txt")
    options = {**SELF_TRAINING, "column": 4, "word_column": 2, "encoding": "utf-16le", "format": "tsv"}
    loop = cotag.Loop(table("seed", seed), pool, **options)
    loop.add_labels([table("more", more[5:]), cotag.Corpus(more[:2]), more[2:5]])
    joined = table("joined", seed + more[5:] + more[:5])
    assert finished(loop) == cotag.bootstrap(joined, pool, **options).to_bytes()


def test_a_file_may_have_a_weight(toy, tmp_path):
    path = write_tsv(tmp_path / "odd.tsv", [[("the", "DET"), ("zork", "ADJ"), (".", "PUNCT")]])
    found = []
    for weight in (0.01, 100):
        loop = loop_on(toy)
        loop.add_labels([[[("the", "DET"), ("zork", "NOUN"), (".", "PUNCT")]], f"{path}:{weight}"])
        found.append(loop.model.tag(["the", "zork", "."])[1])
    assert found == ["NOUN", "ADJ"]


def test_later_labels_are_learned_and_kept_by_the_run_folder(toy, tmp_path):
    def halfway(**options):
        loop = loop_on(toy, **options)
        next(loop)
        assert "INTJ" not in loop.model.tags
        loop.add_labels(NEW_TAG)
        loop.add_text([["wow", "Ivo", "!"]])
        assert loop.model.tag(["wow", "Tove", "!"]) == ["INTJ", "PROPN", "PUNCT"]
        assert next(loop).number == 2
        return loop

    halfway(run_dir=tmp_path / "run")
    resumed = loop_on(toy, run_dir=tmp_path / "run", resume=True)
    assert resumed.last_round.number == 2
    assert resumed.model.tag(["wow", "!"]) == ["INTJ", "PUNCT"]
    assert finished(resumed) == finished(halfway())


@pytest.mark.parametrize("options", [SELF_TRAINING, {}])
def test_a_loop_that_has_ended_still_learns(toy, options):
    loop = cotag.Loop(toy / "seed.tsv", read_text(toy / "pool.txt")[:300], **options)
    list(loop)
    loop.add_labels(NEW_TAG)
    assert loop.model.tag(["wow", "!"]) == ["INTJ", "PUNCT"]


def test_added_labels_have_layers(toy):
    seed, pool = with_features(read_tsv(toy / "seed.tsv")), read_text(toy / "pool.txt")[:100]
    more = [
        [{"form": "wow", "upos": "INTJ", "feats": "Mood=Glad"}, {"form": "!", "upos": "PUNCT", "feats": "_"}]
    ] * 4
    more += with_features(MORE)
    loop = cotag.Loop(seed, pool, layers="all", **SELF_TRAINING)
    loop.add_labels(more)
    assert finished(loop) == cotag.bootstrap(seed + more, pool, layers="all", **SELF_TRAINING).to_bytes()
    assert loop.model.annotate([["wow", "!"]])[0][0].values == {"upos": "INTJ", "feats": "Mood=Glad"}


def test_added_text_counts_as_pool(toy, tmp_path):
    pool = read_text(toy / "pool.txt")[:300]
    loop = cotag.Loop(toy / "seed.tsv", pool[:100], **SELF_TRAINING)
    loop.add_text(pool[100:])
    assert finished(loop) == cotag.bootstrap(toy / "seed.tsv", pool, **SELF_TRAINING).to_bytes()

    (tmp_path / "raw.txt").write_text("Ivo painted the zork. Mara watched.\n")
    loop = cotag.Loop(toy / "seed.tsv", pool[:3], raw=True, **{**SELF_TRAINING, "select": "naive"})
    loop.add_text(tmp_path / "raw.txt")
    taken = [done.sentences.words(at) for done in loop for at in range(done.selected)]
    assert ["Ivo", "painted", "the", "zork", "."] in taken


def test_a_refused_addition_changes_nothing(toy, tmp_path):
    loop = loop_on(toy, run_dir=tmp_path / "run")
    next(loop)
    files = {path: path.read_bytes() for path in (tmp_path / "run").iterdir()}
    for bad in ([], [["no", "tags"]], NAMES, tmp_path / "absent", [cotag.Corpus(MORE), tmp_path / "absent"]):
        with pytest.raises(cotag.InputError):
            loop.add_labels(bad)
    with pytest.raises(cotag.InputError):
        loop.add_text([["a\tb"]])
    assert {path: path.read_bytes() for path in (tmp_path / "run").iterdir()} == files
    assert finished(loop) == finished(loop_on(toy))


@pytest.mark.parametrize("unit", ["sentence", "word"])
def test_suggestions_are_filled_in_and_handed_back(toy, unit):
    loop = loop_on(toy)
    questions = loop.suggest(40, unit=unit, random_share=0.5)
    numbers = range(len(questions))
    asked = [how for at in numbers for how in questions.asked(at)]
    assert 20 < len(asked) - asked.count(None) <= 40
    assert set(asked) == {"chosen", "random", *([None] if unit == "word" else [])}
    for at in numbers:
        assert not any(questions.values(at))
        tags = POOL[tuple(questions.words(at))]
        questions.set_values(at, [how and tag for tag, how in zip(tags, questions.asked(at))])
    loop.add_labels(questions)
    assert loop.last_round.labelled == 12 + len(questions)
    if unit == "sentence":
        again = loop.suggest(40, random_share=0.5)
        assert all(again.words(at) != questions.words(each) for at in range(len(again)) for each in numbers)
    with pytest.raises(cotag.UsageError, match="unit"):
        loop.suggest(40, units="word")


def test_a_python_selector_suggests(toy):
    class Ivo(cotag.SelectorPlugin):
        purposes = ("labelling",)

        def select(self, selection):
            return [at for at in selection.candidates if "Ivo" in selection.cache[at].words][:2]

    questions = loop_on(toy).suggest(40, select=Ivo, random_share=0)
    assert ["Ivo" in questions.words(at) for at in range(len(questions))] == [True, True]


def test_several_lexicons_count_as_one(toy, tmp_path):
    entries = [[("zork", "ADJ")], [("blip", "VERB")]]
    files = [write_tsv(tmp_path / f"{at}.tsv", [entry]) for at, entry in enumerate(entries)]
    for lexicon in (files, [files[0], cotag.Corpus(entries[1:])], [entries[:1], entries[1:]]):
        model = cotag.train(toy / "seed.tsv", tagger="hmm", lexicon=lexicon)
        assert model.tag([["the", "zork", "."], ["the", "blip", "."]]) == [
            ["DET", "ADJ", "PUNCT"],
            ["DET", "VERB", "PUNCT"],
        ]


def test_a_few_words_may_bring_a_new_tag(toy):
    loop = loop_on(toy)
    loop.add_labels([[("wow", "INTJ"), (".", "PUNCT")]])
    assert loop.model.tag(["wow", "."]) == ["INTJ", "PUNCT"]
