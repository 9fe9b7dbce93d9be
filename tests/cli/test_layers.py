"""Features and lemmas beside the tags, in an invented language that inflects."""

import json
import random

import pytest

CASES = {"Nom": "", "Gen": "n", "Ine": "ssa"}
NUMBERS = {"Sing": "", "Plur": "t"}


def sentence(chooser, missing=None):
    def stem():
        return "".join(chooser.choice("klmprv") + chooser.choice("aiou") for _ in range(2))

    def noun():
        lemma, case, number = stem(), chooser.choice(list(CASES)), chooser.choice(list(NUMBERS))
        if (case, number) == missing:
            return noun()
        return [lemma + NUMBERS[number] + CASES[case], lemma, "NOUN", "N", f"Case={case}|Number={number}"]

    first, root = noun(), stem()
    first[0] = first[0].capitalize()
    verb = chooser.choice(
        [
            ["ge" + root + "d", root + "en", "VERB", "V", "Tense=Past"],
            [root + "x", root + "en", "VERB", "V", "Tense=Pres"],
        ]
    )
    return [first, verb, noun(), [".", ".", "PUNCT", "Z", "_"]]


def conllu(sentences):
    return "".join(
        "".join("\t".join([str(at + 1), *row, *"____"]) + "\n" for at, row in enumerate(each)) + "\n"
        for each in sentences
    )


def rows_of(text):
    return [line.split("\t") for line in text.splitlines() if line[:1].isdigit()]


@pytest.fixture
def files(tmp_path):
    chooser = random.Random(1)
    (tmp_path / "seed.conllu").write_text(conllu(sentence(chooser, ("Ine", "Plur")) for _ in range(80)))
    (tmp_path / "test.conllu").write_text(conllu(sentence(chooser) for _ in range(60)))
    return tmp_path


def train(cotag, files, *options):
    return cotag("train", files / "seed.conllu", *options, "-o", files / "m")


def scores(cotag, files, *options):
    return json.loads(cotag("eval", "-m", files / "m", files / "test.conllu", *options, "--json").stdout)


def test_all_layers_are_learned_and_written(cotag, files):
    train(cotag, files, "--layers", "all")
    assert json.loads(cotag("info", files / "m", "--json").stdout)["layers"] == [
        "upos",
        "xpos",
        "feats",
        "lemma",
    ]
    figures = {name: layer["score"] for name, layer in scores(cotag, files)["layers"].items()}
    assert figures["upos"] == figures["xpos"] == 100 and figures["feats"] > 90 and figures["lemma"] > 90
    rows = rows_of(cotag("tag", "-m", files / "m", "--to", "conllu", stdin="Kulan gemivod parut.").stdout)
    assert [row[1:6] for row in rows] == [
        ["Kulan", "kula", "NOUN", "N", "Case=Gen|Number=Sing"],
        ["gemivod", "mivoen", "VERB", "V", "Tense=Past"],
        ["parut", "paru", "NOUN", "N", "Case=Nom|Number=Plur"],
        [".", ".", "PUNCT", "Z", "_"],
    ]


def test_a_bundle_that_the_seed_lacks_can_be_given(cotag, files):
    chooser = random.Random(3)
    seed = [sentence(chooser, ("Ine", "Plur")) for _ in range(80)]
    # Number shows at the start of a word here, so that each part has its own sign.
    for row in (row for each in seed for row in each if "Plur" in row[4]):
        row[0] = "zu" + row[1] + CASES[row[4][5:8]]
    (files / "seed.conllu").write_text(conllu(seed))
    assert "Case=Ine|Number=Plur" not in conllu(seed)
    train(cotag, files, "--layers", "upos,feats")
    rows = rows_of(cotag("tag", "-m", files / "m", "--to", "conllu", stdin="Kula mivox zuparussa.").stdout)
    assert rows[2][5] == "Case=Ine|Number=Plur"


def test_without_the_option_a_note_says_what_else_there_is(cotag, files):
    assert "the seed also has xpos,feats,lemma" in train(cotag, files).stderr
    assert json.loads(cotag("info", files / "m", "--json").stdout)["layers"] == ["upos"]


@pytest.mark.parametrize("layer, place", [("feats", 5), ("lemma", 2)])
def test_a_column_of_features_or_lemmas_changes_that_column_alone(cotag, files, layer, place):
    train(cotag, files, "--column", layer)
    figures = scores(cotag, files)
    assert figures["tokens"] == 240 and 90 < figures["score"] <= 100
    given = "1\tKulan\tOWN\tOWN\t_\tOwn=Yes\t_\t_\t_\t_\n2\t.\tOWN\tOWN\t_\tOwn=Yes\t_\t_\t_\t_\n\n"
    for options in ([], ["--column", layer]):
        expected = rows_of(given)
        expected[0][place], expected[1][place] = {
            "feats": ("Case=Gen|Number=Sing", "_"),
            "lemma": ("kula", "."),
        }[layer]
        assert rows_of(cotag("tag", "-m", files / "m", *options, stdin=given).stdout) == expected


def test_given_values_are_kept_and_each_layer_has_a_confidence(cotag, files):
    train(cotag, files, "--layers", "upos,feats,lemma")
    given = "1\tKulan\tunheard\t_\t_\t_\t_\t_\t_\t_\n2\tmivox\t_\t_\t_\tMood=Odd\t_\t_\t_\t_\n\n"
    rows = rows_of(cotag("tag", "-m", files / "m", "--keep-tags", "--confidence", stdin=given).stdout)
    assert [(row[2], row[5]) for row in rows] == [("unheard", "Case=Gen|Number=Sing"), ("mivoen", "Mood=Odd")]
    assert rows[0][9].count("Confidence=") == 3


def test_layers_may_lie_on_different_words(cotag, files):
    chooser = random.Random(5)
    only_lemmas = [[[form, lemma, "_", "_", "_"] for form, lemma, *_ in sentence(chooser)] for _ in range(60)]
    no_lemmas = [[[form, "_", *rest] for form, _, *rest in sentence(chooser)] for _ in range(60)]
    (files / "seed.conllu").write_text(conllu(no_lemmas))
    (files / "lemmas.conllu").write_text(conllu(only_lemmas))
    train(cotag, files, files / "lemmas.conllu", "--layers", "upos,feats,lemma")
    assert all(layer["score"] > 95 for layer in scores(cotag, files)["layers"].values())


@pytest.mark.parametrize(
    "lines", ["olla\ton\tV;PRS\nolla\toli\tV;PST\n", "on\tolla\tV;PRS\noli\tolla\tV;PST\n"]
)
def test_a_list_of_forms_gives_their_lemmas(cotag, files, lines):
    (files / "forms.tsv").write_text(lines)
    train(cotag, files, "--layers", "upos,lemma", "--lexicon", files / "forms.tsv")
    assert json.loads(cotag("info", files / "m", "--json").stdout)["tags"] == ["NOUN", "PUNCT", "VERB"]
    assert (
        rows_of(cotag("tag", "-m", files / "m", "--to", "conllu", stdin="Kula oli paru.").stdout)[1][2]
        == "olla"
    )


def test_a_listed_noun_may_have_the_script_of_verbs(cotag, files):
    """Without a listing, the seed's nouns rule that script out."""
    chooser = random.Random(2)
    sentences = [sentence(chooser) for _ in range(80)]
    for _, verb, *_ in sentences:
        verb[:2] = [verb[1][:-2] + "x", verb[1][:-2] + "xmek"]
    (files / "seed.conllu").write_text(conllu(sentences))
    (files / "forms.tsv").write_text("form\tlemma\tfeats\nkula\tkulamek\tN\n")
    train(cotag, files, "--layers", "upos,lemma", "--lexicon", files / "forms.tsv")
    rows = rows_of(cotag("tag", "-m", files / "m", "--to", "conllu", stdin="Parut mivox kula.").stdout)
    assert rows[2][2:4] == ["kulamek", "NOUN"]


def test_a_table_of_words_and_lemmas_is_enough(cotag, files):
    rows = rows_of((files / "seed.conllu").read_text())
    (files / "seed.tsv").write_text(
        "word\tlemma\n" + "".join(f"{row[1]}\t{row[2]}\n" + "\n" * (row[1] == ".") for row in rows)
    )
    cotag("train", files / "seed.tsv", "--layers", "lemma", "-o", files / "m")
    assert scores(cotag, files)["score"] > 85
    assert "slip" not in cotag("check", files / "seed.tsv").stdout


def test_a_language_without_features_gets_none(cotag, files):
    bare = [[[*row[:4], "_"] for row in sentence(random.Random(number))] for number in range(20)]
    (files / "seed.conllu").write_text(conllu(bare))
    train(cotag, files, "--layers", "upos,feats,lemma")
    assert (
        json.loads(cotag("tag", "-m", files / "m", "--to", "jsonl", stdin="Kula mivox.").stdout)["feats"]
        == ["_"] * 3
    )


def test_a_layer_that_is_not_there_is_refused(cotag, files):
    assert (
        "Did you mean 'lemma'?"
        in cotag("train", files / "seed.conllu", "--layers", "lemmas", "-o", files / "m", status=2).stderr
    )
    message = cotag(
        "train", files / "seed.conllu", "--layers", "upos,names", "-o", files / "m", status=1
    ).stderr
    assert "the seed has no names. It has upos,xpos,feats,lemma." in message


def test_a_run_tells_of_each_layer_and_a_sheet_has_their_guesses(cotag, files):
    chooser = random.Random(7)
    (files / "pool.txt").write_text(
        "".join(" ".join(row[0] for row in sentence(chooser))[:-2] + ".\n" for _ in range(200))
    )
    inputs = ["--seed", files / "seed.conllu", "--pool", files / "pool.txt", "--layers", "upos,feats,lemma"]
    summary = json.loads(
        cotag("bootstrap", *inputs, "--run-dir", files / "run", "-o", files / "m", "--json").stdout
    )
    assert [layer["name"] for layer in summary["layers"]] == ["upos", "feats", "lemma"]
    assert all(layer["estimate_from_text"] > 90 for layer in summary["layers"])
    assert "lemma" in cotag("report", files / "run").stdout
    sheet = cotag(
        "suggest", "-m", files / "m", "--pool", files / "pool.txt", "--budget", 8, "--to", "tsv"
    ).stdout
    assert "lemma_guess" in sheet.splitlines()[0] and "Number=" in sheet


def table(sentences, none="_"):
    return "word\tupos\tfeats\n" + "".join(
        "".join(f"{row[0]}\t{row[2]}\t{none if row[4] == '_' else row[4]}\n" for row in each) + "\n"
        for each in sentences
    )


def test_features_left_empty_beside_others_are_none(cotag, files):
    chooser = random.Random(3)
    sentences = [sentence(chooser) for _ in range(30)]

    def learned(text):
        (files / "seed.tsv").write_text(text)
        said = cotag("train", files / "seed.tsv", "--layers", "all", "-o", files / "m").stderr
        feats = cotag.json("eval", "-m", files / "m", files / "seed.tsv")["layers"]["feats"]
        return said, feats["gold"], feats["score"]

    said, *lazy = learned(table(sentences, ""))
    assert "30 empty cells beside tags are read as 'no features'" in said
    assert lazy == [120, 100]
    # Nobody has got to the features of this sentence, and only its full stop can be told to have none.
    assert learned(table(sentences, "") + "kalu\tNOUN\t\n.\tPUNCT\t\n")[1] == 121
    said, known, _ = learned(table(sentences, "") + ".\tPUNCT\t_\n")
    assert "empty cell" not in said and known == 91


def test_conllu_says_that_it_cannot_hold_unknown_features(cotag):
    sentences = [sentence(random.Random(3))]
    assert "empty features as _" in cotag("convert", "--to", "conllu", stdin=table(sentences, "")).stderr
    assert "empty features" not in cotag("convert", "--to", "conllu", stdin=table(sentences)).stderr


def test_no_features_survive_webanno(cotag, files):
    cotag("convert", files / "test.conllu", "--to", "webanno", "-o", files / "there.tsv")
    layers = cotag.json("eval", "--predicted", files / "there.tsv", files / "test.conllu")["layers"]
    assert layers["feats"]["score"] == 100


def test_features_need_no_guard_and_lose_one_that_they_have(cotag):
    written = cotag(
        "convert", "--to", "csv", stdin="word\tupos\tfeats\nx=1\tVERB\tPerson=3\nb\tX\t=A1\n"
    ).stdout
    assert ",'x=1,VERB,Person=3," in written and ",'=A1," in written
    guarded = written.replace("Person", "'Person")
    assert cotag("convert", "--to", "csv", stdin=guarded).stdout == written


@pytest.mark.parametrize(
    ("lines", "warning"),
    [
        ("kalu\tn\nmivo\tn\nparux\tv\n", "have a tag that the seed never uses, such as 'n'"),
        ("kalu\tNOUN\nmivo\tNOUN\nja\tCCONJ\n", None),
        ("olla\toli\tV;PST\nolla\ton\tV;PRS\n", "no lemmas or features are learned"),
    ],
)
def test_a_lexicon_that_does_not_fit_gets_a_warning(cotag, files, lines, warning):
    (files / "list.tsv").write_text(lines)
    said = train(cotag, files, "--lexicon", files / "list.tsv").stderr
    assert warning in said if warning else "warning" not in said


def test_words_are_no_layer_to_ask_for(cotag, files):
    refused = cotag("train", files / "seed.conllu", "--layers", "words,upos", "-o", files / "m", status=2)
    assert "Leave them out of --layers" in refused.stderr
