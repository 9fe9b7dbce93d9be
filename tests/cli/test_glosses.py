"""Words are cut into morphemes and glossed, and the files of interlinear text come back with those lines."""

import json
import re
import xml.etree.ElementTree as ET

import pytest
from interlinear import cldf, conllu, elan, flex, line, morphs, noun, sentences, toolbox

LAYERS = ["--layers", "morphemes,gloss"]
SEED = sentences(120)
TEXT = sentences(12, 2)
BARE = toolbox(TEXT, "t - - l")


@pytest.fixture(scope="module")
def learn(cotag, tmp_path_factory):
    """Trains on a seed, and gives a function that fills in a text with that model."""

    def train(seed, *options, layers=LAYERS):
        model = tmp_path_factory.mktemp("glosses") / "m"
        cotag("train", "-", *layers, *options, "-o", model, stdin=seed)

        def fill(text, *more, to="same"):
            return cotag("tag", "-m", model, "--to", to, *more, stdin=text).stdout

        fill.model = model
        return fill

    return train


@pytest.fixture(scope="module")
def fill(learn):
    return learn(toolbox(SEED))


def lines(text, marker):
    return re.findall(rf"^\\{marker} (.*)", text, re.MULTILINE)


def glossed(fill, words, translation=""):
    filled = fill(f"\\t {words}\n\\l {translation}\n")
    return lines(filled, "m")[0], lines(filled, "g")[0]


def test_a_bootstrapped_model_fills_in_the_seed_s_lines_at_any_thread_count(cotag, tmp_path):
    (tmp_path / "seed.txt").write_text(toolbox(SEED))
    (tmp_path / "rest.txt").write_text(BARE)
    for threads in "13":
        inputs = ["--seed", "seed.txt", "--pool", "rest.txt", *LAYERS]
        cotag("bootstrap", *inputs, "--threads", threads, "-o", threads, cwd=tmp_path)
    assert (tmp_path / "1").read_bytes() == (tmp_path / "3").read_bytes()
    assert cotag("tag", "-m", "1", "rest.txt", "--to", "same", cwd=tmp_path).stdout == toolbox(TEXT)


def test_an_unseen_word_gets_the_underlying_forms_of_its_allomorphs(learn):
    seed = [each for each in SEED if "lomir" not in line(each[0], 0)]
    assert glossed(learn(toolbox(seed)), "lomir nutilgo lomirta") == (
        "lomi-ir nu-til=go lomi-ir-ta",
        "bird-PL 3.SBJ-see=PST bird-PL-ACC",
    )


def test_the_neighbour_and_the_translation_choose(fill):
    assert glossed(fill, "mak nutilgo ke sipata")[1].endswith("child-LOC")
    assert glossed(fill, "mak nutilgo sipata")[1].endswith("child-ACC")
    for sense in ["money", "shore"]:
        assert glossed(fill, "mak nutilgo bankta", f"The dog did see the {sense}.")[1].endswith(f"{sense}-ACC")


def test_an_unknown_stem_is_cut_off_and_shown_as_unknown_or_as_a_guess(fill):
    assert glossed(fill, "mak nutilgo wuzzubirta") == (
        "mak nu-til=go wuzzub-ir-ta",
        "dog 3.SBJ-see=PST ***-PL-ACC",
    )
    assert glossed(fill, "mak nutilgo wuzzubirta", "The dog did see the canoe.")[1].endswith("?canoe-PL-ACC")


def test_given_morphemes_and_glosses_are_kept_and_the_rest_is_filled_in(fill):
    given = "\\t makir nutilgo sipata\n\\m makir nu-til=go sipa-ta\n"
    assert fill(given) == given + "\\g *** 3.SBJ-see=PST child-ACC\n"
    assert fill(given + "\\g pack *** girl-***\n") == given + "\\g pack 3.SBJ-see=PST girl-ACC\n"


def test_marks_and_numbers_are_their_own_glosses_where_the_seed_has_them_so(learn):
    marks = [(mark,) * 3 for mark in ["«", ':"', ":"]]
    fill = learn(toolbox([(marks + words, translation) for words, translation in SEED]))
    assert glossed(fill, '" makir : 17 :" »')[1] == '" dog-PL : 17 :" »'


def test_infixes_and_reduplication_go_to_other_stems(learn):
    stems = {"bili": "buy", "sulat": "write", "kain": "eat", "takbo": "run", "lakad": "walk", "gawa": "make"}

    def forms(stem, gloss):
        return [
            (stem, stem, gloss),
            (f"{stem[0]}um{stem[1:]}", f"{stem[0]}<um>{stem[1:]}", f"<ACT>{gloss}"),
            (stem[:2] + stem, f"{stem[:2]}~{stem}", f"IPFV~{gloss}"),
        ]

    seed = [([word], "") for each in stems.items() for word in forms(*each)] + [
        ([("dating",) * 2 + ("come",)], "")
    ]
    new = forms("dating", "come")
    assert glossed(learn(toolbox(seed)), line(new, 0)) == (line(new, 1), line(new, 2))


def test_confidences_and_alternatives_show_the_doubt(fill):
    rows = fill("mak nutilgo bankta\n", "--confidence", "--nbest", 2, to="conllu").splitlines()
    sure, _, doubted = (row.split("\t")[9] for row in rows if row[:1].isdigit())
    assert "money-ACC" in doubted
    assert "shore-ACC" in doubted
    assert float(re.search(r"=(\d\.\d+)", doubted)[1]) < 0.9 < float(re.search(r"=(\d\.\d+)", sure)[1])


def test_a_table_has_a_cell_of_alternatives_for_words_that_have_none(fill):
    header, *rows = (row.split("\t") for row in fill("bankta . .", "--nbest", 2, to="tsv").splitlines())
    assert [bool(row[header.index("alternatives")]) for row in rows] == [True, False, False]


@pytest.mark.parametrize(
    "dictionary",
    [
        "wuzzub\tcanoe\n-mo\tDIM\n",
        "gloss,form\ncanoe,wuzzub\nDIM,-mo\n",
        "\\lx wuzzub\n\\ps n\n\\ge canoe\n\n\\lx -mo\n\\ge DIM\n",
        '<lift version="0.13"><entry><lexical-unit><form lang="qaa"><text>wuzzub</text></form></lexical-unit>'
        '<sense><gloss lang="en"><text>canoe</text></gloss></sense></entry>'
        '<entry><lexical-unit><form lang="qaa"><text>mo</text></form></lexical-unit>'
        '<trait name="morph-type" value="suffix"/><sense><gloss lang="en"><text>DIM</text></gloss></sense>'
        "</entry></lift>",
    ],
    ids=["table", "header", "toolbox", "lift"],
)
def test_a_dictionary_gives_stems_and_affixes(learn, tmp_path, dictionary):
    (tmp_path / "words").write_text(dictionary)
    fill = learn(toolbox(SEED), "--lexicon", tmp_path / "words")
    assert glossed(fill, "sipamo nutilgo wuzzubirta")[1] == "child-DIM 3.SBJ-see=PST canoe-PL-ACC"


def test_the_table_of_morphemes_is_a_dictionary_for_another_model(cotag, learn, fill, tmp_path):
    table = cotag("info", fill.model, "--morphemes").stdout
    plurals = sum("-PL" in word[2] for words, _ in SEED for word in words)
    [row] = [
        each for each in cotag.json("info", fill.model, "--morphemes")["morphemes"] if each["gloss"] == "PL"
    ]
    assert (row["morpheme"], sorted(row["allomorphs"]), row["count"]) == ("-ir", ["ir", "r"], plurals)
    (tmp_path / "table.tsv").write_text(table)
    other = learn(
        toolbox([each for each in SEED if "stone" not in each[1]]), "--lexicon", tmp_path / "table.tsv"
    )
    assert glossed(other, "dovekir")[1] == "stone-PL"


@pytest.mark.parametrize("write", [flex, elan, cldf, conllu])
def test_each_format_is_a_seed_as_good_as_any(learn, write):
    assert learn(write(SEED))(BARE, to="cldf").splitlines()[1:] == cldf(TEXT).splitlines()[1:]


@pytest.mark.parametrize("write", [cldf, conllu])
def test_a_table_comes_back_with_its_cells_filled(fill, write):
    assert fill(write(TEXT, glossed=False)) == write(TEXT)


@pytest.mark.parametrize("items", [(), ("txt",)])
def test_flex_gets_guesses_under_its_words_or_its_morphemes(fill, items):
    filled = fill(flex(TEXT, items))
    root = ET.fromstring(filled)
    assert [[item.text for item in morph] for morph in root.iter("morph")] == [
        [form, gloss.strip("-=")] for words, _ in TEXT for word in words for form, gloss in morphs(word)
    ]
    guessed = root.findall(".//morph/item[@type='gls']" if items else ".//morphemes")
    assert {each.get("analysisStatus") for each in guessed} == {"guess"}
    assert fill(filled) == filled
    assert fill(flex(TEXT)) == flex(TEXT)


@pytest.mark.parametrize("tiers", ["tx ft", "tx ft wd", "tx ft wd mb"])
def test_elan_gets_a_tier_of_morphemes_with_a_gloss_under_each(fill, tiers):
    filled = fill(elan(TEXT, tiers))
    above = "wd" if "wd" in tiers else "tx"
    forms, glosses = (
        ET.fromstring(filled).findall(f"TIER[@TIER_ID='cotag-{name}@{above}']//REF_ANNOTATION")
        for name in ["morphemes", "gloss"]
    )
    under = {each.get("ANNOTATION_REF"): each[0].text for each in glosses}
    assert [(each[0].text, under[each.get("ANNOTATION_ID")]) for each in forms] == [
        morph for words, _ in TEXT for word in words for morph in morphs(word)
    ]
    assert fill(filled) == filled


def test_toolbox_s_columns_and_categories_are_laid_out_as_the_seed_has_them(learn):
    def record(stem, gloss):
        rows = [
            ["\\tx", f"{stem}ir", "", "ke"],
            ["\\mb", stem, "-ir", "ke"],
            ["\\ge", gloss, "-PL", "near"],
            ["\\ps", "n", "-num", "prep"],
        ]
        width = max(len(stem.encode()), len(gloss)) + 1
        return "".join(
            f"{marker} {(first.encode().ljust(width) + second.encode()).ljust(width + 5).decode()}{last}\n"
            for marker, first, second, last in rows
        )

    seed = "\n".join(record(*each) for each in [("mak", "dog"), ("łoñ", "mountain"), ("pelun", "tree")])
    fill = learn(seed, layers=["--layers", "morphemes,gloss,mpos"])
    assert fill("\\tx łoñir ke\r\n\\nt kept\r\n") == (record("łoñ", "mountain") + "\\nt kept\n").replace(
        "\n", "\r\n"
    )


def test_eval_counts_words_morphemes_and_cuts(cotag, fill, tmp_path):
    right = [noun("mak", "dog", plural=True), ("nutilgo", "nu-til=go", "3.SBJ-see=PST")]
    gold = [*right, ("sipata", "si-pa-ta", "child-DIM-ACC")]
    (tmp_path / "gold.txt").write_text(toolbox([(gold, "")]))
    (tmp_path / "ours.txt").write_text(fill("\\t makir nutilgo sipata\n\\l\n"))
    for attempt in [["-m", fill.model], ["--predicted", tmp_path / "ours.txt", "--column", "morphemes"]]:
        score = cotag.json("eval", *attempt, tmp_path / "gold.txt")["interlinear"]
        # Four of the five cuts are found, and none is false.
        assert [score["word_accuracy"], score["morpheme_accuracy"], score["cuts"]["f1"]] == pytest.approx(
            [100 * 2 / 3, 100 * 6 / 8, 100 * 8 / 9], abs=0.01
        )


def test_parts_of_speech_and_glosses_come_from_one_model(learn):
    seed = re.sub(r"(\t(nu)?\w+\t_\t)_", lambda row: row[1] + ("VERB" if row[2] else "NOUN"), conllu(SEED))
    [record] = learn(seed, layers=["--layers", "all"])("makir nutilgo\n", to="jsonl").splitlines()
    assert {'["NOUN", "VERB"]', '["dog-PL", "3.SBJ-see=PST"]'} <= set(
        map(json.dumps, json.loads(record).values())
    )


def test_bad_input_is_told_with_its_place(cotag, fill, tag, tmp_path):
    def refusal(seed, *more):
        return cotag("train", "-", *LAYERS, *more, "-o", tmp_path / "m", stdin=seed, status=1).stderr

    assert "the seed has no morphemes" in refusal("mak\tNOUN\nke\tADP\n")
    (tmp_path / "list.tsv").write_text("mak\tdog\nke\n")
    assert "list.tsv:2: this entry needs both" in refusal(toolbox(SEED), "--lexicon", tmp_path / "list.tsv")
    ragged = "\\t makir nutilgo sipata\n\\m mak-ir nu-til=go\n"
    done = cotag("tag", "-m", fill.model, "--to", "same", stdin=ragged)
    assert done.stdout == ragged
    assert ":1: the lines under this text do not line up" in done.stderr
    assert ":2: these items do not line up" in cotag("check", "--seed", "-", *LAYERS, stdin=ragged).stdout
    assert "--layers morphemes,gloss" in cotag("check", "--seed", "-", stdin=toolbox(SEED), status=1).stderr
    assert "has no morphemes" in cotag("info", tag.model, "--morphemes", status=2).stderr


def test_check_finds_a_word_with_more_glosses_than_morphemes(cotag, tmp_path):
    (tmp_path / "slip.txt").write_text(
        "\\t makir tilgo\n\\m mak til-go\n\\g dog-PL see-PST\n\\l The dogs saw.\n"
    )
    findings = cotag.json("check", "--seed", tmp_path / "slip.txt", "--layers", "morphemes,gloss")["findings"]
    assert ["'mak' is glossed 'dog-PL'" in each["message"] for each in findings] == [True]
