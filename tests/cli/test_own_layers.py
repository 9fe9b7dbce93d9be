"""Any column of a seed is a layer, and layers of tags agree with each other."""

import json
import random

import pytest

NOUNS = {"anim": ["dog", "girl", "fox", "aunt"], "inan": ["stone", "boat", "cup", "door"]}
VERBS = ["sees", "finds", "likes"]


def sentences(count, random_seed=1):
    """Rows of form, upos, animacy, chunk and norm."""
    chooser = random.Random(random_seed)

    def phrase():
        animacy = chooser.choice(list(NOUNS))
        noun = chooser.choice(NOUNS[animacy])
        return [["ye", "DET", "_", "B-NP", "ye"], [noun + "e", "NOUN", animacy, "I-NP", noun]]

    def verb():
        form = chooser.choice(VERBS)
        return [[form, "VERB", "_", "O", form]]

    return [phrase() + verb() + phrase() + [[".", "PUNCT", "_", "O", "."]] for _ in range(count)]


def table(rows, *columns, none="_"):
    places = [["form", "upos", "animacy", "chunk", "norm"].index(each) for each in columns]
    cells = (
        "".join("\t".join(row[at] for at in places).replace("_", none) + "\n" for row in each) for each in rows
    )
    return "\t".join(columns) + "\n" + "\n".join(cells)


def conllu(rows, misc):
    return "".join(
        "".join(f"{at + 1}\t{row[0]}\t_\t{row[1]}\t_\t_\t_\t_\t_\t{misc(row)}\n" for at, row in enumerate(each))
        + "\n"
        for each in rows
    )


def columns_of(text, *places):
    return [[line.split("\t")[at] for at in places] for line in text.splitlines() if line[:1].isdigit()]


@pytest.fixture
def learn(cotag, tmp_path):
    def learned(name, text, *options):
        (tmp_path / name).write_text(text)
        learned.said = cotag("train", tmp_path / name, *options, "-o", tmp_path / "m").stderr
        return tmp_path / "m"

    return learned


def tagged(cotag, model, *options):
    return cotag("tag", "-m", model, *options, stdin="ye foxe sees ye cupe .\n").stdout


def kinds_of(cotag, model):
    return {each["name"]: (each["kind"], each["reads"]) for each in cotag.json("info", model)["layer_details"]}


@pytest.mark.parametrize("layers", ["upos,animacy", "all", "Animacy, UPOS"])
@pytest.mark.parametrize("none", ["_", ""])
def test_a_column_is_learned_and_written_under_its_name(cotag, learn, tmp_path, layers, none):
    model = learn("seed.tsv", table(sentences(30), "form", "upos", "animacy", none=none), "--layers", layers)
    assert kinds_of(cotag, model) == {"upos": ("tags", []), "animacy": ("tags", ["upos"])}
    assert columns_of(tagged(cotag, model, "--to", "conllu"), 3, 9) == [
        ["DET", "_"],
        ["NOUN", "animacy=anim"],
        ["VERB", "_"],
        ["DET", "_"],
        ["NOUN", "animacy=inan"],
        ["PUNCT", "_"],
    ]
    assert json.loads(tagged(cotag, model, "--to", "jsonl"))["animacy"] == ["_", "anim", "_", "_", "inan", "_"]
    assert "\ttag\tanimacy\t" in tagged(cotag, model)
    score = cotag.json("eval", "-m", model, tmp_path / "seed.tsv")["layers"]["animacy"]
    assert (score["gold"], score["score"]) == (180, 100)


def test_each_column_gets_the_kind_that_its_values_show(cotag, learn):
    model = learn(
        "seed.tsv", table(sentences(30), "form", "upos", "animacy", "chunk", "norm"), "--layers", "all"
    )
    assert kinds_of(cotag, model) == {
        "upos": ("tags", []),
        "animacy": ("tags", ["upos"]),
        "chunk": ("spans", []),
        "norm": ("rewrites", ["upos"]),
    }
    record = json.loads(cotag("tag", "-m", model, "--to", "jsonl", stdin="ye wolfe sees ye cupe .\n").stdout)
    assert record["norm"] == ["ye", "wolf", "sees", "ye", "cup", "."]
    assert [span["text"] for span in record["spans"]] == ["ye wolfe", "ye cupe"]


def test_a_kind_can_be_said(cotag, learn):
    model = learn("seed.tsv", table(sentences(30), "form", "upos", "norm"), "--layers", "upos,norm:tags")
    assert kinds_of(cotag, model)["norm"][0] == "tags"


def test_keys_of_misc_are_layers_and_a_second_kind_of_spans_stands_beside_names(cotag, learn):
    def misc(row):
        items = {
            "Animacy": row[2],
            "Chunk": row[3].replace("O", "_"),
            "NER": "B-BEING" if row[2] == "anim" else "O",
        }
        return "|".join(
            [f"{key}={value}" for key, value in items.items() if value != "_"] + ["SpacesAfter=\\s\\s"]
        )

    model = learn("seed.conllu", conllu(sentences(30), misc), "--layers", "all")
    assert cotag.json("info", model)["layers"] == ["upos", "names", "Chunk", "Animacy"]
    assert columns_of(tagged(cotag, model, "--to", "conllu", "--scheme", "bioes"), 9)[:3] == [
        ["NER=O|Chunk=B-NP"],
        ["NER=S-BEING|Chunk=E-NP|Animacy=anim"],
        ["NER=O|Chunk=O"],
    ]


def test_bundles_in_misc_keep_their_bars(cotag, learn, tmp_path):
    seed = conllu(sentences(30), lambda row: "_" if row[2] == "_" else rf"Class=Anim={row[2]}\pCount=Yes")
    model = learn("seed.conllu", seed, "--layers", "upos,Class")
    assert kinds_of(cotag, model)["Class"][0] == "bundles"
    assert cotag("tag", "-m", model, tmp_path / "seed.conllu").stdout == seed


def toolbox(rows):
    def lines(each):
        return "".join(
            f"\\{marker} " + " ".join(row[at].replace("_", "*") for row in each[:-1]) + "\n"
            for marker, at in [("tx", 0), ("ps", 1), ("animacy", 2)]
        )

    return "".join(f"\\ref {number}\n{lines(each)}\n" for number, each in enumerate(rows))


def flextext(rows):
    def word(row):
        items = zip(["txt", "pos", "animacy"], row)
        return (
            "<word>"
            + "".join(f'<item type="{k}" lang="x">{v}</item>' for k, v in items if v != "_")
            + "</word>"
        )

    phrases = "".join("<phrase><words>" + "".join(map(word, each)) + "</words></phrase>\n" for each in rows)
    inside = f"<paragraphs><paragraph><phrases>{phrases}</phrases></paragraph></paragraphs>"
    return f"<document><interlinear-text>{inside}</interlinear-text></document>"


@pytest.mark.parametrize("layers", ["upos,animacy", "all"])
@pytest.mark.parametrize(("name", "spell"), [("seed.txt", toolbox), ("seed.flextext", flextext)])
def test_a_tier_is_a_layer(cotag, learn, name, spell, layers):
    model = learn(name, spell(sentences(30)), "--layers", layers)
    assert json.loads(tagged(cotag, model, "--to", "jsonl"))["animacy"][:5] == ["_", "anim", "_", "_", "inan"]


def test_elan_gets_a_tier_for_a_layer_and_gives_it_back(cotag, learn, root, tmp_path):
    model = learn("seed.tsv", table(sentences(30), "form", "upos", "animacy"), "--layers", "all")
    text = (root / "tests" / "fuzz" / "inputs" / "reader" / "dialogue.eaf").read_text()
    (tmp_path / "in.eaf").write_text(text)
    cotag("tag", "-m", model, tmp_path / "in.eaf", "-o", tmp_path / "out.eaf")
    written = (tmp_path / "out.eaf").read_text()
    assert 'TIER_ID="cotag-animacy@' in written
    again = learn("again.eaf", written.replace("cotag-animacy", "animacy"), "--layers", "all")
    assert "animacy" in cotag.json("info", again)["layers"]


@pytest.mark.parametrize("options", [["--column", "animacy"], ["--column", "3"], ["--layers", "animacy"]])
def test_a_model_of_one_such_column_leaves_upos_alone(cotag, learn, options):
    rows = sentences(30)
    model = learn("seed.tsv", table(rows, "form", "upos", "animacy", none="other"), *options)
    written = cotag("tag", "-m", model, stdin=conllu(rows[:1], lambda row: "_")).stdout
    assert columns_of(written, 3, 9) == [[row[1], "animacy=" + row[2].replace("_", "other")] for row in rows[0]]
    written = cotag("tag", "-m", model, "--to", "conllu", stdin=table(rows[:1], "form", "upos")).stdout
    assert columns_of(written, 3) == [[row[1]] for row in rows[0]]


def test_a_picked_column_of_universal_tags_still_goes_to_upos(cotag, learn):
    model = learn(
        "seed.tsv", table(sentences(30), "form", "upos").replace("upos", "classe"), "--column", "classe"
    )
    assert columns_of(tagged(cotag, model, "--to", "conllu"), 3, 9)[1] == ["NOUN", "_"]


def test_given_values_are_kept(cotag, learn):
    model = learn("seed.tsv", table(sentences(30), "form", "upos", "animacy"), "--layers", "all")
    given = conllu(sentences(1), lambda row: "animacy=human" if row[0] == "ye" else "_")
    written = columns_of(cotag("tag", "-m", model, "--keep-tags", stdin=given).stdout, 9)
    assert written[:2] == [["animacy=human"], ["animacy=" + sentences(1)[0][1][2]]]


def test_blanks_after_the_last_value_are_work_that_is_not_done(cotag, learn):
    rows = sentences(90)
    for row in (row for each in rows[15:] for row in each):
        row[2] = "_"
    model = learn("seed.tsv", table(rows, "form", "upos", "animacy", none=""), "--layers", "all")
    assert json.loads(tagged(cotag, model, "--to", "jsonl"))["animacy"] == ["_", "anim", "_", "_", "inan", "_"]


def test_all_says_what_it_leaves_out(cotag, learn):
    rows = sentences(30)
    for number, row in enumerate(row for each in rows for row in each):
        row[2], row[3] = f"sense{number}", str(number)
    model = learn("seed.tsv", table(rows, "form", "upos", "animacy", "chunk"), "--layers", "all")
    assert cotag.json("info", model)["layers"] == ["upos"]
    assert "leaves out animacy, since too many of its values differ" in learn.said
    assert "leaves out chunk, since it counts something" in learn.said


def test_without_the_option_a_note_names_the_column(cotag, learn):
    learn("seed.tsv", table(sentences(30), "form", "upos", "animacy"))
    assert "the seed also has animacy" in learn.said


def test_a_slip_in_a_name_is_refused(cotag, tmp_path):
    (tmp_path / "seed.tsv").write_text(table(sentences(5), "form", "upos", "animacy"))
    said = cotag(
        "train", tmp_path / "seed.tsv", "--layers", "upos,animcy", "-o", tmp_path / "m", status=2
    ).stderr
    assert "Did you mean 'animacy'?" in said


def test_a_model_of_rewrites_alone_has_no_other_layer(cotag, learn):
    model = learn(
        "seed.tsv", table(sentences(30), "form", "norm").replace("norm", "lemma"), "--layers", "lemma"
    )
    assert kinds_of(cotag, model) == {"lemma": ("rewrites", [])}
    assert columns_of(tagged(cotag, model, "--to", "conllu"), 2, 3)[1] == ["fox", "_"]


def test_names_are_learned_from_their_own_column_when_that_is_the_table_s_tags(cotag, learn):
    model = learn(
        "seed.tsv", table(sentences(30), "form", "upos", "chunk").replace("chunk", "ner"), "--layers", "all"
    )
    assert json.loads(tagged(cotag, model, "--to", "jsonl"))["names"] == [
        "B-NP",
        "I-NP",
        "O",
        "B-NP",
        "I-NP",
        "O",
    ]


def test_several_lexicons_count_as_one(cotag, learn, tmp_path):
    lists = {
        "a.tsv": "wolfe\tNOUN\n",
        "b.tsv": "eats\tVERB\noh\tINTJ\n",
        "both.tsv": "wolfe\tNOUN\neats\tVERB\noh\tINTJ\n",
    }
    for name, text in lists.items():
        (tmp_path / name).write_text(text)
    seed = table(sentences(30), "form", "upos")
    together = learn("seed.tsv", seed, "--lexicon", tmp_path / "both.tsv").read_bytes()
    assert (
        learn("seed.tsv", seed, "--lexicon", tmp_path / "a.tsv", "--lexicon", tmp_path / "b.tsv").read_bytes()
        == together
    )
    assert learn("seed.tsv", seed, "--lexicon", tmp_path / "a.tsv").read_bytes() != together


def test_upos_and_xpos_form_only_pairs_that_the_seed_has(cotag, data, tmp_path):
    seed = data / "en-web" / "seed50-1.conllu"
    cotag("train", seed, "--layers", "upos,xpos", "-o", tmp_path / "m")
    written = cotag("tag", "-m", tmp_path / "m", data / "en-web" / "dev.conllu").stdout
    pairs = [{tuple(row) for row in columns_of(text, 3, 4)} for text in (written, seed.read_text())]
    assert len(pairs[0]) > 40 and pairs[0] <= pairs[1]


def test_a_document_keeps_its_id_and_metadata(cotag, tmp_path):
    given = "# newdoc id = letter\n# meta::author = Hild\n" + conllu(sentences(1), lambda row: "_")
    record = json.loads(cotag("convert", "--to", "jsonl", stdin=given).stdout)
    assert (record["document"], record["document_id"], record["meta::author"]) == (1, "letter", "Hild")
    assert cotag("convert", "--to", "csv", stdin=given).stdout.splitlines()[1].endswith(",letter,Hild")
    (tmp_path / "texts").mkdir()
    for name in ("one.txt", "two.txt"):
        (tmp_path / "texts" / name).write_text("ye foxe sees ye cupe .\n")
    written = cotag("convert", tmp_path / "texts", "--to", "conllu").stdout.splitlines()
    assert [line for line in written if "newdoc" in line] == ["# newdoc id = one.txt", "# newdoc id = two.txt"]


@pytest.mark.parametrize("layers", [["upos"], ["upos", "animacy"]])
def test_each_command_names_the_layers_under_one_key(cotag, tmp_path, layers):
    seed, pool, model = tmp_path / "seed.conllu", tmp_path / "pool.txt", tmp_path / "model"
    misc = {"NOUN": "animacy={}", "PUNCT": "SpaceAfter=No"}
    seed.write_text(conllu(sentences(30), lambda row: misc.get(row[1], "_").format(row[2])))
    pool.write_text("".join(" ".join(row[0] for row in each) + "\n" for each in sentences(50, 2)))
    learning = ["--seed", seed, "--layers", ",".join(layers), "-o", model]
    results = [
        cotag.json("bootstrap", *learning, "--pool", pool),
        cotag.json("train", *learning),
        cotag.json("info", model),
        cotag.json("eval", "-m", model, seed),
        cotag.json("eval", "-m", model, seed, "--from-text"),
    ]
    assert [result["layer_names"] for result in results] == [layers] * len(results)
    # The released shapes stay.
    assert [layer["name"] for layer in results[1]["layers"]] == results[2]["layers"] == layers
    assert list(results[4]["layers"]) == layers
