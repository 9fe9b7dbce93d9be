"""What is taken away is what was given, with the labels in it."""

import csv
import io
import re
import shutil
import subprocess
import zipfile

import pytest
from answering import GOLD, TAGS, answer_next, forms_of, guesses, start, with_labels
from driver import Refused, wait_until

pytest_plugins = ["label_fixtures"]


def teach(server, text, words, tags, **marks):
    """Labels the sentence of this text, which ends in a full stop. `marks` go on the words that they name."""
    sentence = server("tag", text=text)["sentences"][0]
    given = [
        {"form": form, "labels": {"upos": tag}, "asked": "chosen", **marks.get(form, {})}
        for form, tag in zip(words.split(), tags.split(), strict=True)
    ]
    given[-2]["touches"] = given[-1]["form"] == "."
    assert server("answer", sentence={**sentence, "words": given})["saved"]
    return list(zip(words.split(), tags.split()))


def by_tag(cotag, server, tmp_path, path, *options):
    (tmp_path / "model").write_bytes(server.export("model"))
    return cotag("tag", "-m", tmp_path / "model", path, *options).stdout


def unmarked(conllu):
    return re.sub(r"\tLabelled=[^|\n]*\n", "\t_\n", re.sub(r"\|Labelled=[^|\n]*", "", conllu))


def marked(conllu):
    return [
        (row[1], row[3]) for line in conllu.split("\n") if "Labelled=" in line for row in [line.split("\t")]
    ]


def test_the_pool_is_what_tag_writes_with_its_spaces_as_they_were(cotag, serve, toy, tmp_path):
    path = tmp_path / "text.txt"
    path.write_text(
        "Mara\u00a0watched  the\u200b river.\n\nShe cannot go.\n\nShe can not go.\n\nIvo  cannot\u00a0see it.\n"
    )
    server = start(serve("--pool", path, "--raw", "--seed", toy / "seed.tsv"))
    assert unmarked(server.export("pool").decode()) == by_tag(
        cotag, server, tmp_path, path, "--raw", "--to", "conllu"
    )
    she = teach(server, "She cannot go.", "She cannot go .", "PROPN ADJ VERB PUNCT")
    split = {"token": "cannot", "parts": 2}
    ivo = teach(
        server, "Ivo cannot see it.", "Ivo can not see it .", "PROPN VERB ADP VERB DET PUNCT", can=split
    )
    ours = server.export("pool").decode()
    theirs = by_tag(cotag, server, tmp_path, path, "--raw", "--to", "conllu")
    assert re.findall("# text.*", ours) == re.findall("# text.*", theirs)
    blocks = ours.split("\n\n")
    assert blocks[0] == theirs.split("\n\n")[0] and "SpacesAfter=\\u00A0" in blocks[0]
    assert marked(blocks[1]) == she
    assert "\tcan\t" in blocks[2] and "cannot" not in blocks[2]
    assert marked(blocks[3]) == ivo
    assert "2-3\tcannot\t" in blocks[3] and "SpacesAfter=\\s\\s" in blocks[3]


def test_a_pool_in_conllu_keeps_its_columns_and_comments(cotag, serve, toy, tmp_path):
    path = tmp_path / "text.conllu"
    rows = ["1 Ivo ivo _ NNP Number=Sing 2 nsubj _ Note=x", "2 waved wave _ VBD Tense=Past 0 root _ _"]
    path.write_text("# sent_id = a\n# speaker = B\n" + "\n".join(rows).replace(" ", "\t") + "\n\n")
    server = start(serve("--pool", path, "--seed", toy / "seed.tsv"))
    server("answer", sentence=with_labels(server("next")["sentence"], ["ADJ", "VERB"]))
    wanted = path.read_text().replace("ivo\t_", "ivo\tADJ").replace("wave\t_", "wave\tVERB")
    ours = server.export("pool").decode()
    assert unmarked(ours) == wanted and marked(ours) == [("Ivo", "ADJ"), ("waved", "VERB")]


TEI = """<TEI xmlns="http://www.tei-c.org/ns/1.0"><teiHeader/><text><body>
<p rend="a">Mara <hi>watched</hi> the river.</p><note>Not this.</note>
<p>Ivo cannot see it.</p></body></text></TEI>
"""


def test_the_pool_comes_back_in_its_own_format(cotag, serve, toy, tmp_path):
    path = tmp_path / "letter.xml"
    path.write_text(TEI)
    skipping = ["--skip-elements", "note"]
    start(serve("--pool", path, "--seed", toy / "seed.tsv", *skipping)).stop()
    server = serve()
    assert server("status")["pool_formats"][0] == {
        "name": "same",
        "title": "As it was given",
        "extension": "xml",
    }
    assert server("losses", what="pool", to="same") == {"layers": [], "marks": False, "refusal": None}
    assert server.export("pool", "same").decode() == by_tag(
        cotag, server, tmp_path, path, "--to", "same", *skipping
    )
    split = {"token": "cannot", "parts": 2}
    teach(server, "Ivo cannot see it.", "Ivo can not see it .", "ADJ VERB ADP VERB DET PUNCT", can=split)
    ours = server.export("pool", "same").decode()
    assert re.sub("<[^>]*>", "", ours) == re.sub("<[^>]*>", "", TEI)
    [ivo] = re.findall("<w ([^>]*)>Ivo<", ours)
    assert (
        'pos="ADJ"' in ivo and 'type="labelled:upos"' in ivo and "labelled" not in ours[: ours.index("<note>")]
    )
    server.stop()

    (tmp_path / "plain.txt").write_text("Tove waved .\n")
    server = serve("--pool", tmp_path / "plain.txt")
    assert server("status")["pool_formats"][0]["extension"] == "zip"
    with zipfile.ZipFile(io.BytesIO(server.export("pool", "same"))) as files:
        [letter, plain] = files.namelist()
        assert (letter, files.read(letter).decode()) == ("pool-1/letter.xml", ours)
        assert plain.endswith("/plain.txt.tsv") and b"Tove" in files.read(plain)


def test_names_come_back_in_tei_and_in_conllu_with_their_marks(serve, tmp_path):
    (tmp_path / "letter.xml").write_text(TEI)
    server = start(serve("--pool", tmp_path / "letter.xml"), [{"name": "names", "tags": [{"name": "PER"}]}])
    sentence = server("tag", text="Ivo cannot see it.")["sentences"][0]
    server("answer", sentence=with_labels(sentence, ["B-PER", *"OOOO"], "names"))
    ours = server.export("pool", "same").decode()
    assert re.search('<name type="PER"[^>]*><w type="labelled:names"[^>]*>Ivo<', ours) and "pos=" not in ours
    assert re.search(r"Ivo(\t_){7}\tNER=B-PER\|Labelled=names", server.export("pool").decode())


def test_labels_are_found_where_the_model_ends_its_sentences_elsewhere(serve, tmp_path):
    """The rules take a line without marks for one sentence, and the model learns from the answers to cut it."""
    nouns, verbs = (
        ["mako", "sipa", "lomi", "wenu"],
        ["tilashka", "kenashka", "sarashka", "bodashka", "nurashka"],
    )
    lines = [
        "sipa tilashka wenu kenashka mako bodashka",
        *(f"{noun} {verb}" for noun in nouns for verb in verbs),
    ]
    (tmp_path / "text.txt").write_text("\n\n".join(lines) + "\n")
    server = start(serve("--pool", tmp_path / "text.txt", "--raw"))
    while sentence := server("next")["sentence"]:
        tags = ["NOUN", "VERB"] * 2 + ["ADJ", "VERB"]
        server("answer", sentence=with_labels(sentence, tags))
    blocks = server.export("pool").decode().strip().split("\n\n")
    assert len(blocks) > len(lines) and marked("\n".join(blocks))[:6] == list(zip(lines[0].split(), tags))


def test_the_box_tags_with_the_model_that_is_downloaded(cotag, serve, pool, tmp_path):
    server = start(serve("--pool", pool))
    text = "Zorb the glim of near! Watched quiet Mara river every."
    with pytest.raises(Refused, match="Label some more"):
        wait_until(lambda: server("tag", text=text, full=True)["current"])
    answer_next(server, 3)
    reply = wait_until(lambda: (reply := server("tag", text=text, full=True))["current"] and reply)
    (tmp_path / "box.txt").write_text(text)
    rows = by_tag(cotag, server, tmp_path, tmp_path / "box.txt", "--raw", "--confidence").split("\n")
    words = [word for sentence in reply["sentences"] for word in sentence["words"]]
    theirs = [row.split("\t") for row in rows if row]
    assert guesses({"words": words}) == [row[1] for row in theirs]
    confidences = [word["guesses"]["upos"]["confidence"] for word in words]
    assert confidences == pytest.approx([float(row[2]) for row in theirs], abs=0.001)


ODD = ["=1+1", "007", "1/2", "שלום", '"q"', "-x"]


@pytest.fixture
def layered(serve, tmp_path):
    (tmp_path / "text.txt").write_text(
        " ".join(ODD) + "\n" + "".join(" ".join(each) + "\n" for each in [*GOLD][:3])
    )
    server = serve("--pool", tmp_path / "text.txt", "--tokenized")
    start(server, [*TAGS, {"name": "lemma"}, {"name": "feats"}])
    while sentence := server("next")["sentence"]:
        sentence = with_labels(sentence, GOLD.get(forms_of(sentence), ["NOUN"] * 9))
        for word in sentence["words"]:
            word["labels"].update(lemma=word["form"] + "L", feats="Case=Nom")
        server("answer", sentence=sentence)
    return server


def test_a_format_holds_a_layer_or_says_beforehand_that_it_does_not(layered):
    whole = []
    for what, key in [("labels", "formats"), ("pool", "pool_formats")]:
        for each in layered("status")[key]:
            losses = layered("losses", what=what, to=each["name"])
            if losses["refusal"]:
                assert "--" not in losses["refusal"]
                continue
            data = layered.export(what, each["name"])
            if data.startswith(b"PK"):
                continue
            lacking = [layer for layer, value in [("feats", b"Nom"), ("lemma", b"007L")] if value not in data]
            assert losses["layers"] == lacking, (each, what)
            assert losses["marks"] == (what == "pool" and b"upos,feats,lemma" not in data), (each, what)
            whole += [each["name"]] * (not lacking)
    assert all(whole.count(name) == 2 for name in ["conllu", "tsv", "csv", "jsonl"])


def test_a_refusal_is_in_the_terms_of_the_page(serve, tmp_path):
    (tmp_path / "text.tsv").write_text("học sinh\t_\nvề\t_\n")
    server = start(serve("--pool", tmp_path / "text.tsv"))
    server("answer", sentence=with_labels(server("next")["sentence"], ["NOUN", "VERB"]))
    for what in ["labels", "pool"]:
        refusal = server("losses", what=what, to="slash")["refusal"]
        assert refusal.startswith("this format cannot hold the word 'học sinh'") and "--" not in refusal
        with pytest.raises(Refused, match="this format cannot hold"):
            server.export(what, "slash")


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")
def test_the_tables_open_in_libreoffice_with_their_words_as_text(layered, tmp_path):
    for to, how in [("csv", "44,34,76"), ("tsv", "9,34,76"), ("xlsx", "")]:
        paths = [tmp_path / f"{what}-{to}.{to}" for what in ["labels", "pool"]]
        for path in paths:
            path.write_bytes(layered.export(path.name.split("-")[0], to))
        reading = [f"--infilter=Text - txt - csv (StarCalc):{how}"] if how else []
        command = [
            "soffice",
            f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}",
            "--headless",
            *reading,
        ]
        command += ["--convert-to", "csv:Text - txt - csv (StarCalc):44,34,76", "--outdir", tmp_path / "seen"]
        subprocess.run([*command, *paths], check=True, capture_output=True, timeout=300)
        for path in paths:
            with (tmp_path / "seen" / f"{path.stem}.csv").open(encoding="utf-8-sig", newline="") as seen:
                rows = [row for row in csv.DictReader(seen) if row["word"].lstrip("'") in ODD]
            # An apostrophe keeps a spreadsheet from taking a word for a number or a formula.
            cells = [[row[name].lstrip("'") for name in ["word", "tag", "lemma", "feats"]] for row in rows]
            assert cells == [[word, "NOUN", word + "L", "Case=Nom"] for word in ODD], path.name
