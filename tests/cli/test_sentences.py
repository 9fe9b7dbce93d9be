"""Where sentences end: by the rules, as the user gives them, and as a seed teaches."""

import json
import random
from pathlib import Path

import pytest

FILES = sorted((Path(__file__).resolve().parent.parent / "inputs" / "running-text").glob("*.txt"))


def sentences_of(cotag, text, *options):
    return cotag("convert", "--to", "text", *options, stdin=text).stdout.splitlines()


def records_of(cotag, *words, **more):
    return [json.loads(line) for line in cotag(*words, "--to", "jsonl", **more).stdout.splitlines()]


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
def test_running_text_is_read(cotag, path):
    assert cotag("convert", path, "--to", "tsv").stdout == path.with_suffix(".right").read_text()


@pytest.mark.parametrize(
    "split",
    [
        "arma cano . ¶ troiae qui primus Italiam venit . ¶ multum ille .",
        "It has approx . two ends . ¶ Both are wet .",
        "„ Komm her ! “ rief er . ¶ „ Nein . “ ¶ Sie ging .",
        "» Kom her . « ¶ Hun gik .",
        "— ¿ Dónde ? — preguntó . ¶ Nadie habló .",
        "— Quoi ? dit-il . ¶ — Rien .",
        "ልጁ ሄደ :: ¶ እናቱ ሰራች ::",
        "הוא הלך ... והיא באה . ¶ כולם ישנו .",
        "Take one | two ; and : three .",
        "ἀπ’ οἴκου ἦλθεν .",
    ],
)
def test_neighbouring_forms(cotag, split):
    text = split.replace(" ¶", "")
    for mark in [".", "!", "?", "“", "«", "::", ";"]:
        text = text.replace(f" {mark}", mark)
    for mark in "„»¿":
        text = text.replace(f"{mark} ", mark)
    assert sentences_of(cotag, text + "\n", "--raw") == split.split(" ¶ ")


def test_a_word_keeps_its_own_hyphen_and_a_sentence_its_place(cotag, tmp_path):
    text = (
        "The keeper was a well-known man, and the boats were as well-\n"
        "known as he was. Nobody in the village could remember or re-\n"
        "member a night on which the lamp had failed, or the Franco-\n"
        "German ferry had been late. They waited for it on the quay\n"
        "and then went home.\n"
    )
    (tmp_path / "text.txt").write_text(text)
    records = records_of(cotag, "convert", tmp_path / "text.txt")
    words = [word for record in records for word in record["tokens"]]
    assert [words.count(each) for each in ("well-known", "remember", "Franco-German")] == [2, 2, 1]
    assert [record["start"] for record in records] == [0, text.index("Nobody"), text.index("They")]


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("lines.txt", "It left. She stayed, and\nhe went home. Why?\n"),
        ("cells.csv", 'id,text\n1,"It left. She stayed, and"\n2,he went home. Why?\n'),
        ("records.jsonl", '{"text": "It left. She stayed, and"}\n{"text": "he went home. Why?"}\n'),
    ],
)
def test_given_sentences_stay_and_their_words_are_split(cotag, tmp_path, name, content):
    (tmp_path / name).write_text(content)
    assert [each["tokens"] for each in records_of(cotag, "convert", tmp_path / name, "--presegmented")] == [
        ["It", "left", ".", "She", "stayed", ",", "and"],
        ["he", "went", "home", ".", "Why", "?"],
    ]


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("cells.csv", "id,text\na1,makoashka sipa. Go!\n7,It left.\n"),
        ("records.jsonl", '{"sent_id": "a1", "text": "makoashka sipa. Go!"}\n{"id": 7, "text": "It left."}\n'),
    ],
)
def test_given_sentences_keep_their_ids(cotag, train, tmp_path, name, content):
    (tmp_path / name).write_text(content)
    model = train(spoken(40, 1), "--layer-tagger", "words=splitter")
    records = records_of(cotag, "tag", "-m", model, tmp_path / name, "--presegmented")
    assert [(each["sent_id"], each["text"]) for each in records] == [
        ("a1", "makoashka sipa. Go!"),
        ("7", "It left."),
    ]


def test_french_dialogue_is_raw_text(cotag):
    text = "Il part. « Où vas-tu ? » demanda-t-elle. « À la maison. » Il partit. — Quoi ? dit-il. — Rien.\n"
    assert len(sentences_of(cotag, text)) == 6


def test_a_narrow_column_of_chinese_is_joined(cotag, tmp_path):
    text = "我们今天在学校学习历史，老师介绍北京。学生喜欢音乐，朋友喜欢电影。" * 3
    (tmp_path / "text.txt").write_text("".join(text[at : at + 14] + "\n" for at in range(0, len(text), 14)))
    assert cotag("convert", tmp_path / "text.txt", "--to", "text").stdout.splitlines() == sentences_of(
        cotag, text + "\n"
    )


def spoken(count, random_seed):
    """Sentences without marks or capitals, whose verb comes last."""
    chooser = random.Random(random_seed)
    nouns = ["mako", "sipa", "lomi", "wenu", "rano", "pelu"]
    return [
        [(noun, "NOUN") for noun in chooser.choices(nouns, k=chooser.randint(1, 4))]
        + [(chooser.choice(["til", "ken", "sar", "bod"]) + "ashka", "VERB")]
        for _ in range(count)
    ]


def text_of(sentence):
    return " ".join(word for word, _ in sentence)


def conllu(sentences):
    return "".join(
        f"# text = {text_of(each)}\n"
        + "".join(f"{at + 1}\t{word}\t_\t{tag}\t_\t_\t_\t_\t_\t_\n" for at, (word, tag) in enumerate(each))
        + "\n"
        for each in sentences
    )


@pytest.fixture
def train(cotag, tmp_path):
    def trained(seed, *options):
        (tmp_path / "seed.conllu").write_text(conllu(seed))
        trained.summary = cotag.json("train", tmp_path / "seed.conllu", *options, "-o", tmp_path / "m")
        return tmp_path / "m"

    return trained


def test_a_seed_teaches_where_a_transcript_ends_its_sentences(cotag, train, tmp_path):
    model = train(spoken(40, 1))
    assert cotag.json("info", model)["learned_sentences"]
    wanted = [text_of(each) for each in spoken(12, 2)]
    text = " ".join(wanted) + "\n"
    assert [each["text"] for each in records_of(cotag, "tag", "-m", model, "--raw", stdin=text)] == wanted
    assert sentences_of(cotag, text, "-m", model, "--presegmented") == [text.strip()]
    assert sentences_of(cotag, text, "--seed", tmp_path / "seed.conllu", "--raw") == wanted


@pytest.mark.parametrize(
    ("tagger", "low", "high"), [("sentencer", 100, 100), ("crf", 90, 100), ("none", 0, 70)]
)
def test_eval_scores_sentences_on_running_text(cotag, train, tmp_path, tagger, low, high):
    model = train(spoken(40, 1), "--layer-tagger", f"sentences={tagger}")
    (tmp_path / "gold.conllu").write_text(conllu(spoken(20, 2)))
    words = ["eval", "-m", model, tmp_path / "gold.conllu", "--from-text"]
    assert low <= cotag.json(*words)["sentence_f1"] <= high
    assert cotag.json(*words, "--presegmented")["sentence_f1"] == 100


def test_eval_follows_the_paragraphs_of_the_gold(cotag, train, tmp_path):
    model = train(spoken(40, 1), "--layer-tagger", "sentences=none")
    (tmp_path / "gold.conllu").write_text(conllu(spoken(20, 2)).replace("# text", "# newpar\n# text"))
    assert cotag.json("eval", "-m", model, tmp_path / "gold.conllu", "--from-text")["sentence_f1"] == 100


def test_the_rules_stay_where_they_are_right(cotag, train):
    model = train([[*each, (".", "PUNCT")] for each in spoken(40, 1)])
    assert not cotag.json("info", model)["learned_sentences"]


def test_the_ends_of_the_pools_paragraphs_teach_too(cotag, train, tmp_path):
    def in_the_past(sentences):
        return [text_of(each).replace("ashka", "omur") for each in sentences]

    pool = in_the_past(spoken(600, 3))
    (tmp_path / "pool.txt").write_text("".join(" ".join(pool[at : at + 3]) + "\n" for at in range(0, 600, 3)))
    wanted = in_the_past(spoken(12, 2))
    model = train(spoken(40, 1), "--pool", tmp_path / "pool.txt", "--raw")
    assert sentences_of(cotag, " ".join(wanted) + "\n", "-m", model, "--raw") == wanted


def test_a_layer_that_is_often_wrong_still_beats_rules_that_find_nothing(cotag, train):
    chooser = random.Random(1)
    seed = [
        [(word, tag) if chooser.random() < 0.5 else ("mako", "NOUN") for word, tag in each]
        for each in spoken(200, 1)
    ]
    model = train([[(word + chooser.choice("abcdefgh"), tag) for word, tag in each] for each in seed])
    assert cotag.json("info", model)["learned_sentences"]
