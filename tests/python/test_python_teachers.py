"""Teachers in the loop, with one that is written here and needs no library."""

import logging
import math

import cotag
import pytest
from conftest import LANGUAGE, invented_sentences
from samples import plain_words_missed

ENDINGS = {"tion": "NOUN", "ed": "VERB", "ous": "ADJ"}
SEED = invented_sentences(6, 1)


class Sage(cotag.TaggerPlugin):
    """Knows the invented language without learning it."""

    trainings = 0
    seen = []

    def train(self, training):
        Sage.trainings += 1
        self.tags = training.tags

    def known(self, word):
        listed = [tag for tag, words in LANGUAGE.items() if word in words.split()]
        return listed or [tag for ending, tag in ENDINGS.items() if word.endswith(ending)]

    def tag(self, sentences):
        return [[self.known(word)[0] for word in words] for words in sentences]

    def marginals(self, sentences):
        Sage.seen += sentences
        return [
            [{tag: 1 / len(self.known(word)) for tag in self.known(word) if tag in self.tags} for word in words]
            for words in sentences
        ]


class Fool(Sage):
    def known(self, word):
        return self.tags


class Listener(cotag.TaggerPlugin):
    partial = soft_tags = True
    heard = []

    def train(self, training):
        Listener.heard = list(zip(training.sentences, training.soft_tags))
        self.tags = training.tags

    def tag(self, sentences):
        return [[self.tags[0]] * len(words) for words in sentences]

    def marginals(self, sentences):
        return [[dict.fromkeys(self.tags, 1 / len(self.tags))] * len(words) for words in sentences]


@pytest.fixture(autouse=True)
def forget():
    Sage.trainings, Sage.seen = 0, []


def grow(toy, seed=SEED, **options):
    return cotag.bootstrap(seed, toy / "pool.txt", dimensions=0, **options)


@pytest.mark.parametrize("student", ["crf", "hmm", "maxent"])
def test_any_student_learns_from_a_teacher(toy, student):
    taught = grow(toy, tagger=student, teacher=Sage, ask_budget=1000, rounds=2)
    alone = cotag.train(SEED, tagger=student)
    assert len(plain_words_missed(taught, toy)) < len(plain_words_missed(alone, toy)) / 4
    assert taught.summary["teaching"]["teachers"]["sage"]["trust"] > 0.5
    assert taught.summary["journal"][-1]["teacher"] == f"{student}+sage"


def test_a_teacher_is_not_retrained_and_sees_only_what_is_asked(toy):
    grow(toy, teacher=Sage, ask_budget=300, rounds=1)
    trainings, first = Sage.trainings, len(Sage.seen)
    Sage.trainings, Sage.seen = 0, []
    journal = grow(toy, teacher=Sage, ask_budget=300, rounds=3).summary["journal"]
    assert Sage.trainings == trainings
    assert 2 * 290 < sum(map(len, Sage.seen[first:])) <= 2 * 300
    assert journal[-1]["labelled"] == len(SEED) + sum(each["selected"] for each in journal)


def test_the_rounds_end_when_all_of_the_pool_is_taught():
    pool = [[word for word, _ in sentence] for sentence in invented_sentences(30, 5)]
    summary = cotag.bootstrap(SEED, pool, teacher=Sage, ask_budget=150, rounds=9).summary
    assert (summary["ending"], summary["rounds"]) == ("pool-used-up", 2)
    assert summary["journal"][-1]["labelled"] == len(SEED) + 30


def test_a_student_gets_the_probabilities_of_the_product(toy):
    grow(toy, tagger=Listener, teacher=Sage, ask="coverage", ask_budget=400, rounds=2)
    assert all((rows is None) == (sentence.origin == "gold") for sentence, rows in Listener.heard)
    words = [
        each for sentence, rows in Listener.heard if rows for each in zip(sentence.words, sentence.tags, rows)
    ]
    assert all(math.isclose(sum(row.values()), 1, abs_tol=1e-4) for _, _, row in words)
    assert all(row[tag] == max(row.values()) for _, tag, row in words)
    doubts = [row for word, _, row in words if word == "walk"]
    assert doubts
    assert all(row["NOUN"] == pytest.approx(row["VERB"]) == pytest.approx(0.5, abs=0.02) for row in doubts)


def test_a_useless_teacher_changes_nothing_and_never_sees_the_pool(toy, tmp_path, caplog):
    with caplog.at_level(logging.INFO, "cotag"):
        model = grow(toy, teacher=Fool)
    assert "The run does without fool" in caplog.text
    assert model.summary["teaching"]["used"] is False
    assert len(Sage.seen) == len(SEED)
    model.save(tmp_path / "with")
    grow(toy).save(tmp_path / "without")
    assert (tmp_path / "with").read_bytes() == (tmp_path / "without").read_bytes()


def test_of_several_teachers_the_wise_one_has_the_say(toy):
    teachers = grow(toy, teacher=[Fool, Sage], rounds=1).summary["teaching"]["teachers"]
    assert teachers["sage"]["trust"] > 2 * teachers["fool"]["trust"]


def test_a_seed_of_one_sentence_cannot_try_a_teacher(toy):
    assert "too small to tell" in str(grow(toy, SEED[:1], teacher=Sage).summary)


def test_a_resumed_run_gives_the_same_model(toy, tmp_path):
    options = {"teacher": Sage, "ask_budget": 300}
    grow(toy, rounds=3, **options).save(tmp_path / "whole")
    grow(toy, rounds=1, run_dir=tmp_path / "run", **options)
    grow(toy, rounds=3, run_dir=tmp_path / "run", resume=True, **options).save(tmp_path / "resumed")
    assert (tmp_path / "resumed").read_bytes() == (tmp_path / "whole").read_bytes()
    cotag.run("report", tmp_path / "run", output=tmp_path / "report.html")


def test_the_report_says_what_the_teachers_did(toy, tmp_path):
    def page(name, **options):
        grow(toy, run_dir=tmp_path / name, ask_budget=300, **options)
        verdict = cotag.run("report", tmp_path / name, output=tmp_path / "report.html")
        return verdict["helped"], (tmp_path / "report.html").read_text()

    helped, text = page("wise", teacher=Sage, rounds=1)
    assert helped not in ("no", "harm")
    assert "As a teacher, sage gets" in text
    assert "<dt><bdi>ask-budget" in text
    _, text = page("foolish", teacher=Fool)
    assert "The run does without fool" in text
    assert "<dt><bdi>ask-budget" not in text


def test_without_rounds_a_teacher_is_kept_and_adds_nothing(toy):
    seed = invented_sentences(40, 1)[:12]
    model = grow(toy, seed, teacher=Sage, rounds=0, keep_teachers=True)
    assert model.tag(["the"], use="sage") == ["DET"]
    assert "nothing has been taught" in str(model.summary)
    assert model.summary["estimate_interval"] == grow(toy, seed, rounds=0).summary["estimate_interval"]


def test_a_teacher_that_cannot_work_says_so_before_the_pool_is_read(toy, caplog):
    class Absent(Sage):
        def train(self, training):
            raise ValueError("it is not installed")

    with caplog.at_level(logging.INFO, "cotag"), pytest.raises(Exception, match="not installed"):
        grow(toy, teacher=Absent)
    assert "seed" in caplog.text
    assert "pool.txt" not in caplog.text


@pytest.mark.parametrize("keep", [False, True])
def test_the_plain_program_tags_with_the_student(toy, tmp_path, keep, request):
    program = request.getfixturevalue("cotag")
    model = grow(toy, teacher=Sage, rounds=1, keep_teachers=keep)
    model.save(tmp_path / "model")
    score = program.json("eval", "-m", tmp_path / "model", toy / "dev.tsv")["score"]
    assert score == model.evaluate(toy / "dev.tsv")["score"]
    assert not plain_words_missed(model, toy)
    names = [each["name"] for each in program.json("info", tmp_path / "model")["taggers"]]
    assert names == ["crf", "sage"][: 1 + keep]
    refusal = program(
        "tag", "-m", tmp_path / "model", "--use", "sage", stdin="the ferry", status=1 if keep else 2
    )
    assert ("plugin 'sage', which is missing" if keep else "no tagger 'sage'") in refusal.stderr


def test_a_tagger_whose_plugin_is_missing_is_saved_again(toy, tmp_path):
    grow(toy, teacher=Sage, rounds=1, keep_teachers=True).save(tmp_path / "model")
    cotag.load(tmp_path / "model").save(tmp_path / "again")
    assert (tmp_path / "again").read_bytes() == (tmp_path / "model").read_bytes()


def test_a_later_layer_is_taught_too(toy, tmp_path):
    class Namer(Sage):
        def known(self, word):
            if "B-PER" not in self.tags:
                return super().known(word)
            return ["B-PER" if word in ("Mara", "Ivo") else "B-LOC" if word in ("Bergen", "Tove") else "O"]

    namer = Namer()
    namer.tags = ["B-PER"]
    # Only the teacher knows what kind of name this one is.
    seed = [each for each in invented_sentences(12, 1) if ("Tove", "PROPN") not in each]
    for name, sentences in [("seed", seed), ("gold", invented_sentences(100, 2))]:
        rows = ["".join(f"{w}\t{t}\t{namer.known(w)[0]}\n" for w, t in each) + "\n" for each in sentences]
        (tmp_path / f"{name}.tsv").write_text("word\tupos\tner\n" + "".join(rows))

    def f1(**options):
        model = grow(toy, tmp_path / "seed.tsv", layers="upos,names", **options)
        return model.evaluate(tmp_path / "gold.tsv")["layers"]["names"]["score"]

    assert f1(teacher=Namer, ask_budget=2000, rounds=1) > max(98, f1())


@pytest.mark.parametrize(
    ("options", "remedy"),
    [
        ({"ask": "coverage"}, "Give --teacher or --encoder"),
        ({"teacher": Sage, "method": "tri"}, "Use --method self or co"),
        ({"teacher": Sage, "ask": "naive"}, "is for `cotag bootstrap`"),
        ({"encoder": "a,b"}, "no comma"),
    ],
)
def test_options_that_do_not_fit_are_refused(toy, options, remedy):
    with pytest.raises(cotag.UsageError, match=remedy):
        grow(toy, **options)
