"""What the user gave comes back, and CoNLL-U passes the validator of Universal Dependencies."""

import csv
import io
import json
import subprocess
import sys

import pytest


def conllu(*lines):
    return "".join((line if line[:1] in "#" else "\t".join(line.split())) + "\n" for line in lines) + "\n"


TREEBANK = conllu(
    "# sent_id = port-1",
    "# text = Ada parle du, port.",
    "# text_en = Ada speaks of the, port.",
    "1 Ada Ada PROPN NPP _ 2 nsubj _ _",
    "2 parle parler VERB V Person=3 0 root _ Gloss=speaks",
    "3-4 du _ _ _ _ _ _ _ SpaceAfter=No",
    "3 de de ADP P _ 6 case _ _",
    "4 le le DET D _ 6 det _ _",
    "5 , , PUNCT W _ 6 punct _ _",
    "6 port port NOUN NC _ 2 obl _ SpaceAfter=No",
    "7 . . PUNCT W _ 2 punct _ _",
)
TEXTS = ["他走了。我们明天去。", "Zoë  said: “no\u00a0way”.", "הוא הלך, והיא נשארה.", "ฉันไปตลาด", "ሰላም ነው።"]


def rows_of(text):
    return [line.split("\t") for line in text.splitlines() if line[:1].isdigit()]


def comments_of(text, key):
    return [line.split(" = ", 1)[1] for line in text.splitlines() if line.startswith(f"# {key} = ")]


@pytest.fixture
def validate(tmp_path):
    """At level 2, but for the tree, which a tagger does not give."""
    pytest.importorskip("udtools")

    def check(text):
        lines = [line.split("\t") for line in text.split("\n")]
        for cells in lines:
            if cells[0].isdigit() and cells[6] == "_":
                cells[6:8] = ("0", "root") if cells[0] == "1" else ("1", "dep")
        (tmp_path / "valid.conllu").write_text("\n".join("\t".join(cells) for cells in lines))
        program = "import sys; from udtools.cli import main; sys.exit(main())"
        words = [sys.executable, "-c", program, "--lang", "ud", "--level", "2", tmp_path / "valid.conllu"]
        done = subprocess.run(words, capture_output=True, text=True, check=False)
        assert "*** PASSED ***" in done.stderr, done.stderr
        return text

    return check


@pytest.fixture(scope="module")
def models(cotag, tmp_path_factory):
    folder = tmp_path_factory.mktemp("models")
    seeds = {
        "upos": "Ada/PROPN parle/VERB de/ADP le/DET port/NOUN ./PUNCT\n",
        "names": "Ada/B-PER parle/O de/O le/O port/O ./O\n",
        "penn": "Ada/NNP parle/VBZ de/IN le/DT port/NN\n",
    }
    for name, seed in seeds.items():
        cotag("train", "-", "--format", "slash", "--tagger", "hmm", "-o", folder / name, stdin=seed)
    (folder / "treebank.conllu").write_text(TREEBANK)
    (folder / "raw.txt").write_text("\n".join(TEXTS) + "\n")
    return folder


def test_the_validator_can_fail(validate):
    with pytest.raises(AssertionError, match="FAILED"):
        validate(TREEBANK.replace("du, port", "du , port"))


@pytest.mark.parametrize("column", ["3", "pos"])
def test_an_inputs_column_does_not_choose_the_outputs(cotag, models, column):
    table = "word\tlemma\tpos\nports\tport\tNOUN\n"
    for command in ["convert"], ["tag", "-m", models / "upos", "--keep-tags"]:
        [row] = rows_of(cotag(*command, "--column", column, "--to", "conllu", stdin=table).stdout)
        assert row[1:5] + row[9:] == ["ports", "port", "NOUN", "_", "_"]


@pytest.mark.parametrize(("model", "item"), [("names", "NER=B-PER"), ("penn", "Tag=NNP")])
def test_tags_of_another_kind_go_to_misc(cotag, models, validate, model, item):
    done = cotag("tag", "-m", models / model, stdin=TREEBANK)
    assert "UPOS holds tags of another kind" in done.stderr
    assert [row[:9] for row in rows_of(validate(done.stdout))] == [row[:9] for row in rows_of(TREEBANK)]
    assert rows_of(done.stdout)[0][9] == item
    forced = cotag("tag", "-m", models / model, "--column", "upos", stdin=TREEBANK).stdout
    assert rows_of(forced)[0][3] == item.split("=")[1]


def test_names_keep_the_key_that_the_file_has(cotag, models):
    named = conllu("1 Ada _ PROPN _ _ _ _ _ name=O")
    assert rows_of(cotag("tag", "-m", models / "names", stdin=named).stdout)[0][9] == "name=B-PER"
    assert cotag("convert", "--to", "slash", stdin=named.replace("PROPN", "_")).stdout == "Ada/O\n"


def test_several_inputs_give_one_valid_file(cotag, models, validate, tmp_path):
    (tmp_path / "bare.conllu").write_text("\n" + conllu("# sent_id = 3", "1 port _ _ _ _ _ _ _ _") + "\n")
    (tmp_path / "plus.conllup").write_text("# global.columns = ID FORM UPOS\n1\tport\t_\n")
    inputs = [models / "treebank.conllu"] * 2 + [models / "raw.txt", *sorted(tmp_path.iterdir())]
    ids = comments_of(validate(cotag("tag", "-m", models / "upos", *inputs).stdout), "sent_id")
    assert ids[:3] + ids[-2:-1] == ["port-1", "port-1-2", "3", "3-2"]


def test_no_word_touches_the_next_input(cotag, models, validate, tmp_path):
    for name in "ab":
        (tmp_path / name).write_text(conllu("# newdoc", "1 港 _ X _ _ _ _ _ SpaceAfter=No|A=1"))
    written = cotag("tag", "-m", models / "upos", tmp_path / "a", tmp_path / "b").stdout
    assert [row[9] for row in rows_of(validate(written))] == ["A=1", "SpaceAfter=No|A=1"]


def test_raw_text_can_be_put_together_again(cotag, models, validate):
    written = validate(cotag("tag", "-m", models / "upos", models / "raw.txt", "--to", "conllu").stdout)
    gaps = {"_": " ", "SpaceAfter=No": "", "SpacesAfter=\\s\\s": "  ", "SpacesAfter=\\u00A0": "\u00a0"}
    assert "".join(row[1] + gaps[row[9]] for row in rows_of(written)) == " ".join(TEXTS) + " "


def test_json_has_ranges_and_the_offsets_of_their_tokens(cotag):
    record = json.loads(cotag("convert", "--to", "jsonl", stdin=TREEBANK).stdout)
    assert (record["sent_id"], record["text"]) == ("port-1", "Ada parle du, port.")
    assert [record["text"][begin:end] for begin, end in record["offsets"]][2:5] == ["du", "du", ","]
    assert record["ranges"] == [{"first": 2, "end": 4, "text": "du"}]
    assert record["lemma"][1] == "parler"
    without_text = TREEBANK.replace("# text = ", "# was = ")
    assert json.loads(cotag("convert", "--to", "jsonl", stdin=without_text).stdout) == {
        **record,
        "sent::was": record["text"],
    }


@pytest.mark.parametrize("through", ["csv", "jsonl", "webanno"])
def test_text_ranges_and_layers_pass_through_other_formats(cotag, validate, through):
    between = cotag("convert", "--to", through, stdin=TREEBANK).stdout
    back = validate(cotag("convert", "--to", "conllu", stdin=between).stdout)
    assert back.startswith("# sent_id = port-1\n# text = Ada parle du, port.\n")
    assert [row[:6] for row in rows_of(back)] == [row[:6] for row in rows_of(TREEBANK)]


def test_suggest_keeps_what_the_pool_has(cotag, models):
    sheet = cotag("suggest", "--pool", models / "treebank.conllu", models / "raw.txt", "--budget", 99).stdout
    assert {"Ada parle du, port.", "他走了。", TEXTS[1]} <= set(comments_of(sheet, "text"))
    assert "# sent_id = port-1\n# text = Ada parle du, port.\n# text_en = " in sheet
    assert "2\tparle\tparler\t_\tV\tPerson=3\t0\troot\t_\tGloss=speaks|ToLabel=Yes" in sheet
    assert "\n3-4\tdu\t" in sheet


def test_project_keeps_what_the_target_has(cotag, models, tmp_path):
    (tmp_path / "source").write_text("Ada\tx\tB-PER\nspeaks\tx\tO\n")
    (tmp_path / "links").write_text("0-0 1-1\n")
    words = ["project", "--source", tmp_path / "source", "--column", 3, "--alignments", tmp_path / "links"]
    written = cotag(*words, "--target", models / "treebank.conllu").stdout
    assert [row[:9] for row in rows_of(written)] == [row[:9] for row in rows_of(TREEBANK)]
    assert written.startswith(TREEBANK[: TREEBANK.index("\t_\n")] + "\tNER=B-PER\n")


def edited_sheet(cotag, tmp_path, text, edit, separator=","):
    """The first sheet for a text, after `edit` has replaced runs of words by rows of (number, word)."""
    (tmp_path / "pool.txt").write_text(text + "\n")
    kind = "csv" if separator == "," else "tsv"
    sheet = cotag("suggest", "--pool", tmp_path / "pool.txt", "--raw", "--budget", 99, "--to", kind).stdout
    old = list(csv.DictReader(io.StringIO(sheet[1:]), delimiter=separator))
    out = io.StringIO()
    writer = csv.DictWriter(out, old[0], delimiter=separator)
    writer.writeheader()
    for row in old:
        for number, word in edit.get(row["word"], [(row["word_no"], row["word"])]):
            kept = {} if number == "" else {**row, "word_no": row["word_no"] if number == "=" else number}
            writer.writerow({**kept, "word": word, "tag": "X"})
    return cotag("convert", "--to", "conllu", stdin=out.getvalue())


@pytest.mark.parametrize(
    ("text", "edit", "wanted"),
    [
        ("Déjà 借居.", {"借居": [("=", "借"), ("", "居")]}, "Déjà 借+ 居+ ."),
        ("Près du port.", {"du": [("=", "de"), ("", "le")]}, "Près du=2-3 de le port+ ."),
        (
            "Au des, du.",
            {"Au": [("=", "à"), ("=", "le")], "des": [("=", "de"), ("=", "les")]},
            "Au=1-2 à le des=3-4+ de les , du+ .",
        ),
        ("Các học sinh đến.", {"học": [("=", "học sinh")], "sinh": []}, "Các học sinh đến+ ."),
        ("Học sinh đến.", {"Học": [], "sinh": [("=", "Họcsinh")]}, "Học sinh đến+ ."),
        ("הוא בבית.", {"בבית": [("=", "ב"), ("2.5", "בית")]}, "הוא בבית=2-3+ ב בית ."),
        ("הוא בבית.", {"בבית": [("=", "ב"), ("", "ה"), ("", "בית")]}, "הוא בבית=2-4+ ב ה בית ."),
        (
            "我们明天去。",
            {"我们": [("=", "我"), ("", "们")], "明天": [("=", "明天去")], "去": []},
            "我+ 们+ 明天去+ 。",
        ),
        ('=1+1, "so" it is.', {}, '=+ 1+ ++ 1+ , "+ so+ " it is+ .'),
    ],
)
@pytest.mark.parametrize("separator", [",", "\t"])
def test_rows_of_a_sheet_are_split_and_joined(cotag, validate, tmp_path, text, edit, wanted, separator):
    done = edited_sheet(cotag, tmp_path, text, edit, separator)
    assert "warning" not in done.stderr
    assert comments_of(validate(done.stdout), "text") == [text]
    shown = [r[1] + f"={r[0]}" * ("-" in r[0]) + "+" * ("SpaceAfter=No" in r[9]) for r in rows_of(done.stdout)]
    assert " ".join(shown) == wanted


@pytest.mark.parametrize(
    ("edit", "text", "warning"),
    [
        ({"old": []}, "The ferry left, late.", "input:3: the sentence's text has 'old' here, and no row does"),
        ({"ferry": [("=", "fery")]}, "The old fery left, late.", "input:4: this row has 'fery'"),
    ],
)
def test_rows_that_leave_their_text_get_a_warning(cotag, validate, tmp_path, edit, text, warning):
    done = edited_sheet(cotag, tmp_path, "The old ferry left, late.", edit)
    assert warning in done.stderr
    assert comments_of(validate(done.stdout), "text") == [text]


@pytest.mark.parametrize(
    ("text", "edit", "ranges", "warning"),
    [
        ("Il est très du sud.", {"très": [], "du": [("=", "de"), ("", "le")]}, ["du"], "has 'très' here"),
        ("Il a le temps.", {"temps": [("=", "tamps")]}, [], "this row has 'tamps'"),
        ("ראית אותם?", {"אותם": [("=", "את"), ("", "_הם")]}, ["אותם"], None),
        (
            "Près du port.",
            {"du": [("2", "de"), ("3", "le")], "port": [("4", "port")], ".": [("5", ".")]},
            ["du"],
            None,
        ),
    ],
)
def test_the_numbers_of_rows_say_which_token_they_belong_to(cotag, tmp_path, text, edit, ranges, warning):
    done = edited_sheet(cotag, tmp_path, text, edit)
    assert [row[1] for row in rows_of(done.stdout) if "-" in row[0]] == ranges
    assert warning in done.stderr if warning else "warning" not in done.stderr


def test_a_sheets_further_columns_survive(cotag, validate):
    sheet = (
        "sentence_id,word_no,word,tag,to_label,guess,lemma,feats,my note\n1,1,ran,VERB,yes,X,run,B=2|A=1,a|b\n"
    )
    [row] = rows_of(validate(cotag("convert", "--to", "conllu", stdin=sheet).stdout))
    assert row[1:6] + row[9:] == ["ran", "run", "VERB", "_", "A=1|B=2", "my_note=a\\pb|ToLabel=Yes"]
    assert cotag("convert", "--to", "csv", stdin=sheet).stdout.endswith(
        "\n1,1,ran,VERB,yes,,run,B=2|A=1,a|b,\n"
    )
