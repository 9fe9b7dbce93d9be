import json

import pytest

NAMES = "Ada\tB-PER\nLind\tI-PER\nleft\tO\nÅs\tB-LOC\n\n"


@pytest.mark.parametrize("extension", ["conllu", "conll", "csv", "json", "jsonl", "tsv"])
def test_the_extension_picks_a_format_that_reads_back(cotag, tmp_path, extension):
    path = tmp_path / f"out.{extension}"
    cotag("convert", "-o", path, "--scheme", "bioes", stdin=NAMES)
    assert path.read_text() == cotag("convert", "--to", extension, "--scheme", "bioes", stdin=NAMES).stdout
    assert "E-PER" in path.read_text()
    assert cotag("convert", path, "--to", "tsv").stdout == NAMES


def test_ranges_and_empty_nodes_survive(cotag, root):
    path = root / "tests/inputs/ranges.conllu"
    assert cotag("convert", path, "--to", "conllu").stdout == path.read_text()


def test_json_offsets_point_into_the_input(cotag):
    text = '  Zoë said, "no\\way 😀".  We\tleft.\n\n我们明天去。\n' * 6000
    sentences = json.loads(cotag("convert", "--to", "json", stdin=text).stdout)
    assert len(sentences) == 18000
    for sentence in sentences:
        start = sentence["start"]
        assert text.startswith(sentence["text"], start)
        assert [text[start + begin : start + end] for begin, end in sentence["offsets"]] == sentence["tokens"]


def test_raw_text_keeps_its_spacing_in_conllu(cotag):
    rows = cotag("convert", "--to", "conllu", stdin="Yes, sir.").stdout.splitlines()
    assert rows[1] == "# text = Yes, sir."
    assert [row.split("\t")[9] for row in rows[2:6]] == ["SpaceAfter=No", "_", "SpaceAfter=No", "_"]


def test_a_seed_says_how_to_split(cotag, tmp_path):
    (tmp_path / "seed.txt").write_text("l'/DET eau/NOUN\n")
    assert cotag("convert", "--to", "text", stdin="L'air.").stdout == "L'air .\n"
    assert (
        cotag("convert", "--to", "text", "--seed", tmp_path / "seed.txt", stdin="L'air.").stdout == "L' air .\n"
    )


def test_a_refusal_leaves_the_old_output(cotag, tmp_path):
    (tmp_path / "out").write_text("old")
    done = cotag("convert", "--to", "slash", "-o", tmp_path / "out", stdin="a\tX\n10 000\tNUM\n", status=1)
    assert "standard input:2: --to slash cannot hold the word '10 000'" in done.stderr
    assert "is empty" in cotag("convert", "-o", tmp_path / "out", status=1).stderr
    assert (tmp_path / "out").read_text() == "old"


def test_wrong_usage(cotag, tmp_path):
    assert "Did you mean 'conllu'?" in cotag("convert", "--to", "connllu", stdin=NAMES, status=2).stderr
    assert "Did you mean 'json'?" in cotag("convert", "--format", "jsn", stdin=NAMES, status=2).stderr
    assert "does not write .gz" in cotag("convert", "-o", tmp_path / "a.tsv.gz", stdin=NAMES, status=2).stderr


def test_a_sheet_keeps_its_marks_and_further_columns(cotag, tmp_path):
    rows = [
        "sentence_id,word_no,word,tag,to_label,guess,lemma,drawn",
        "1,1,Dogs,NOUN,yes,,dog,random",
        "1,2,bark,,,,,",
    ]
    (tmp_path / "sheet.csv").write_text("\n".join(rows) + "\n")
    for to, separator in (("csv", ","), ("tsv", "\t")):
        header, first, _ = cotag("convert", tmp_path / "sheet.csv", "--to", to).stdout.splitlines()
        cells = dict(zip(header.split(separator), first.split(separator)))
        assert [cells[name] for name in ("tag", "to_label", "drawn", "lemma")] == [
            "NOUN",
            "yes",
            "random",
            "dog",
        ]
    assert "ToLabel=Yes" in cotag("convert", tmp_path / "sheet.csv", "--to", "conllu").stdout
