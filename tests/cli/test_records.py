"""Records and tables come back one for one, and a document keeps its name and metadata in every output."""

import csv
import gzip
import io
import json
import os
import random
import select
import subprocess
import sys

import pytest
from documents import comments, outline, records

LINES = [
    '{"id": "a1", "lang": "en",  "text": " Ada Lind saw 😀.\\n\\tThe ferry left Oslo." }',
    '{"id": 2, "text": ""}',
    "",
    '{"id": 3, "text": null}',
    "{}",
    '{"text":"We stayed.","score":1.50,"meta":{"cotag":1,"by":"Ivo"}}',
]


def rows_of(text, **dialect):
    return list(csv.DictReader(io.StringIO(text.removeprefix("\ufeff"), newline=""), **dialect))


def test_each_record_gets_its_annotations_and_keeps_its_bytes(tag):
    given = "\r\n".join(LINES)
    once = tag("--to", "same", "--confidence", stdin=given, layers=True).stdout
    assert len(once.split("\r\n")) == len(LINES)
    for before, after in zip(LINES, once.split("\r\n")):
        assert after.startswith(before[:-1].rstrip())
    first, *empty, last = records(once.replace("\r", ""))
    ours = first["cotag"]
    assert [first["text"][start:end] for start, end in ours["offsets"]] == ours["tokens"]
    assert [first["text"][start:end] for start, end in ours["sentences"]] == [
        "Ada Lind saw 😀.",
        "The ferry left Oslo.",
    ]
    assert ours["spans"][0] == {"start": 1, "end": 9, "label": "PER", "text": "Ada Lind"}
    assert (ours["tags"][2], ours["lemma"][2], len(ours["confidences"])) == ("VERB", "see", 10)
    assert [each["cotag"] for each in empty] == [dict.fromkeys(ours, [])] * 3
    assert last["cotag"]["tokens"] == ["We", "stayed", "."]
    assert tag("--to", "same", "--confidence", stdin=once, layers=True).stdout == once
    assert tag("--to", "same", stdin=once).stdout == tag("--to", "same", stdin=given).stdout


@pytest.mark.parametrize("wrap", [lambda all: all, lambda all: {"version": 1, "data": all}])
def test_records_inside_one_json_value(tag, wrap):
    given = [
        {"text": "We left."},
        {"tokens": ["Ada", "left"]},
        {"data": {"text": "Oslo."}, "annotations": [{"result": []}]},
    ]
    written = json.loads(tag("--to", "same", stdin=json.dumps(wrap(given), indent=1)).stdout)
    found = written if isinstance(written, list) else written["data"]
    assert [each.pop("cotag")["tags"] for each in found] == [
        ["PRON", "VERB", "PUNCT"],
        ["PROPN", "VERB"],
        ["PROPN", "PUNCT"],
    ]
    assert written == wrap(given)


def test_records_are_not_lost_between_passages(tag):
    given = [{"id": number, "text": "The ferry left Oslo. " * (number % 40)} for number in range(2000)]
    found = records(
        tag("--to", "same", "--threads", 2, stdin="".join(json.dumps(each) + "\n" for each in given)).stdout
    )
    assert [len(each.pop("cotag")["tokens"]) for each in found] == [number % 40 * 5 for number in range(2000)]
    assert found == given


@pytest.mark.parametrize(
    "lines", [[LINES[1], LINES[0], LINES[3], LINES[5]], ["id,text\n1,We left here.", "2,", "3,Ada left."]]
)
def test_from_a_pipe_each_is_answered_as_it_comes(cotag, tag, lines):
    command = [
        cotag.path,
        "tag",
        "-m",
        tag.model,
        "--to",
        "same",
        "--format",
        "jsonl" if lines[0][0] == "{" else "csv",
    ]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        for line in lines:
            os.write(process.stdin.fileno(), line.encode() + b"\n")
            answer = b""
            while answer.count(b"\n") <= line.count("\n"):
                assert select.select([process.stdout], [], [], 30)[0], line
                answer += os.read(process.stdout.fileno(), 65536)
            assert answer.startswith(line[:7].encode()) and b"[" in answer
        assert process.communicate()[0] == b""


@pytest.mark.parametrize("separator", ",;\t")
def test_a_table_of_texts_gets_columns(tag, tmp_path, separator):
    rows = [
        ["id", "text", "year"],
        ["a", ' We left, "Ada".\nOslo stayed.', "1890"],
        ["b", "", ""],
        ["c", "The ferry left."],
        ["d", "Ada saw the boats.", "1"],
    ]
    rows[1][1] = rows[1][1] if separator != "\t" else " We left, Ada."
    given = io.StringIO(newline="")
    csv.writer(given, delimiter=separator).writerows(rows)
    once = tag("--to", "same", stdin=given.getvalue()).stdout
    found = rows_of(once, delimiter=separator)
    assert [[row["id"], row["text"], row["year"]] for row in found] == [(row + [""])[:3] for row in rows[1:]]
    for row in found:
        assert [row["text"][start:end] for start, end in json.loads(row["cotag_offsets"])] == json.loads(
            row["cotag_tokens"]
        )
    assert json.loads(found[2]["cotag_tags"]) == ["DET", "NOUN", "VERB", "PUNCT"]
    assert tag("--to", "same", stdin=once).stdout == once


@pytest.mark.parametrize(
    ("given", "wanted"),
    [
        (
            '<text id="a">\n<s>\nWe\tPP\n&amp;\tCC\n<g/>\nleft\tVB\n</s>\n</text>',
            '<!-- #vrt positional-attributes: word tag cotag_upos -->\n<text id="a">\n'
            "<s>\nWe\tPP\tPRON\n&amp;\tCC\tCCONJ\n<g/>\nleft\tVB\tVERB\n</s>\n</text>",
        ),
        (
            "<s>\nWe\nleft\n.\n</s>\n",
            "<!-- #vrt positional-attributes: word cotag_upos -->\n<s>\nWe\tPRON\nleft\tVERB\n.\tPUNCT\n</s>\n",
        ),
        (
            "We PRP O\nleft VBD O\n\nAda NNP B-PER\n",
            "# columns = word xpos tag cotag_upos\nWe PRP O PRON\nleft VBD O VERB\n\nAda NNP B-PER PROPN\n",
        ),
        (
            "Words\nsent,word,note\n1,We,a\n1,left\n2,Ada,b\n",
            "Words\nsent,word,note,cotag_upos\n1,We,a,PRON\n1,left,,VERB\n2,Ada,b,PROPN\n",
        ),
        ("# a\r\n1\tWe" + "\t_" * 8 + "\r\n\r\n", "# a\r\n1\tWe\t_\tPRON" + "\t_" * 6 + "\r\n\r\n"),
    ],
)
def test_rows_of_words_get_a_column(tag, given, wanted):
    assert tag("--to", "same", stdin=given).stdout == tag("--to", "same", stdin=wanted).stdout == wanted


def test_what_has_no_room_is_refused(tag, tmp_path):
    assert "no room for annotations" in tag("--to", "same", stdin="We left.", status=2).stderr
    assert "this list is none" in tag("--to", "same", stdin='[["We", "left", "."]]', status=1).stderr
    for name in "out.flextext", "out.xml", "out.docx", "out.html", "out.ods":
        tag("-o", tmp_path / name, stdin="We left.", status=2)
    assert not list(tmp_path.iterdir())


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "in" / "old").mkdir(parents=True)
    (tmp_path / "in" / "a.txt").write_text("We left. Ada stayed.\n\nThe ferry left.\n")
    (tmp_path / "in" / "b.txt").write_text("")
    (tmp_path / "in" / "old" / "c.jsonl.gz").write_bytes(gzip.compress(b'{"text": "Oslo."}\n'))
    return tmp_path / "in"


def test_a_file_of_a_folder_is_a_document_with_paragraphs(tag, folder):
    found = [each for each in comments(tag(folder, "--to", "conllu").stdout) if each.startswith("new")]
    assert found == ["newdoc id = a.txt", "newpar", "newpar", "newdoc id = old/c.jsonl.gz"]
    assert tag(folder / "a.txt", "--to", "vrt").stdout == (
        '<!-- #vrt positional-attributes: word upos -->\n<doc id="a.txt">\n<p>\n'
        "<s>\nWe\tPRON\nleft\tVERB\n<g/>\n.\tPUNCT\n</s>\n<s>\nAda\tPROPN\nstayed\tVERB\n<g/>\n.\tPUNCT\n</s>\n</p>\n<p>\n"
        "<s>\nThe\tDET\nferry\tNOUN\nleft\tVERB\n<g/>\n.\tPUNCT\n</s>\n</p>\n</doc>\n"
    )


def test_a_folder_gets_a_file_for_each_input(tag, folder, tmp_path):
    def written(name, *options):
        tag(folder, "-o", f"{tmp_path / name}/", *options)
        return {
            str(path.relative_to(tmp_path / name)): path.read_text() for path in (tmp_path / name).rglob("*.*")
        }

    files = written("same")
    assert sorted(files) == ["a.tsv", "b.tsv", "old/c.jsonl"]
    assert records(files["old/c.jsonl"])[0]["cotag"]["tokens"] == ["Oslo", "."]
    files = written("rows", "--to", "conllu")
    assert files["a.conllu"].startswith("# newdoc id = a.txt\n") and files["b.conllu"] == ""
    assert "# sent_id = 1\n# text = Oslo.\n" in files["old/c.conllu"]
    assert "a folder outside it" in tag(folder, "-o", folder / "old", status=2).stderr
    (folder / "d.jsonl").write_text('{"text": "We"}')
    assert "would overwrite the input" in tag(folder / "d.jsonl", "-o", folder, status=2).stderr
    assert "under one name" in tag(folder, folder, "-o", tmp_path / "rows", status=2).stderr


@pytest.mark.parametrize("through", ["conllu", "csv", "xlsx", "jsonl", "vrt"])
def test_identity_passes_through(cotag, tmp_path, through):
    given = (
        "# newdoc id = aug1\n# meta::title = =Ferry & <Co>\n"
        "# sent_id = s1\n# text = We\n# speaker = Ada\n1\tWe\t_\tPRON" + "\t_" * 6 + "\n\n"
    )
    cotag("convert", "-o", tmp_path / f"a.{through}", stdin=given)
    assert set(comments(cotag("convert", tmp_path / f"a.{through}", "--to", "conllu").stdout)) - {
        "newpar"
    } == set(comments(given))


@pytest.mark.parametrize(
    "given",
    [
        '{"id": "r7", "year": 1890, "text": "We left. Ada stayed."}',
        "id,year,text\nr7,1890,We left. Ada stayed.",
    ],
)
def test_a_record_keeps_its_id_and_its_other_keys(tag, given):
    assert [
        (each["document_id"], each["meta::year"]) for each in records(tag("--to", "jsonl", stdin=given).stdout)
    ] == [("r7", "1890")] * 2
    assert '<doc id="r7" year="1890">' in tag("--to", "vrt", stdin=given).stdout


@pytest.mark.parametrize("through", ["conllu", "csv", "xlsx", "jsonl", "json", "webanno", "brat"])
def test_the_text_can_be_put_together_again(cotag, tmp_path, through):
    chooser = random.Random(1)
    gaps = ["", " ", " ", "  ", "\t", "\u200b", "\u00a0", " \u200e", "\u3000", "\ufeff", "\u2009"] + ["\n"] * (
        through != "brat"
    )
    words = ["We", "港", "😀", ",", '"', "a\\b", "=1", "x_y", "é", "<", "'s"]
    given = []
    for _ in range(150):
        tokens = chooser.choices(words, k=chooser.randint(1, 7))
        text = tokens[0] + "".join(chooser.choice(gaps) + each for each in tokens[1:])
        given.append({"text": text, "tokens": tokens, "tags": ["NOUN"] * len(tokens)})
    between = tmp_path / f"a.{'ann' if through == 'brat' else through}"
    cotag("convert", "--to", through, "-o", between, stdin=json.dumps(given))
    found = records(cotag("convert", between, "--to", "jsonl").stdout)
    assert [{key: each[key] for key in given[0]} for each in found] == given


def test_offsets_count_a_byte_order_mark_inside_a_file(cotag, tmp_path):
    text = "We left.\n\ufeffAda stayed.\nThe\ufeff ferry left.\nOslo.\n"
    for each in records(cotag("convert", "--to", "jsonl", stdin=text).stdout):
        assert text[each["start"] :].startswith(each["text"])
    (tmp_path / "a.txt").write_text("\ufeff" + text)
    (tmp_path / "a.ann").write_text("T1\tPER 11 14\tAda\n")
    done = cotag("convert", tmp_path / "a.ann")
    assert outline(done.stdout).startswith("We/O left/O ./O | Ada/B-PER") and "warning" not in done.stderr
    assert (
        "would overwrite"
        in cotag("convert", tmp_path / "a.ann", "--to", "conll", "-o", tmp_path / "a.txt", status=2).stderr
    )


def test_webanno_keeps_its_offsets_and_the_two_kinds_of_tags(cotag):
    header = "#FORMAT=WebAnno TSV 3.3\n#T_SP=de.tudarmstadt.ukp.dkpro.core.api.lexmorph.type.pos.POS|{}\n\n\n"
    rows = "#Text=We  left\n1-1\t3-5\tWe\t{}\t\n1-2\t7-11\tleft\t{}\t\n\n#Text=We\n2-1\t20-22\tWe\t{}\t\n"
    for feature, tags, row in [
        ("coarseValue", "PRON VERB PRON", "\tPRON\t_\t"),
        ("PosValue", "PRP VBD PRP", "\t_\tPRP\t"),
    ]:
        given = header.format(feature) + rows.format(*tags.split())
        assert cotag("convert", "--to", "webanno", stdin=given).stdout == given
        assert f"1\tWe\t_{row}" in cotag("convert", "--to", "conllu", stdin=given).stdout


def test_placeholder_trees_pass_the_validator(cotag, tmp_path):
    pytest.importorskip("udtools")
    given = {
        "sent_id": "a/b/1",
        "text": "«Who left",
        "tokens": ["«", "Who", "left"],
        "upos": ["PUNCT", "PRON", "VERB"],
        "feats": ["_", "PronType=Rel,Int", "_"],
    }
    cotag("convert", "--placeholder-trees", "-o", tmp_path / "a.conllu", stdin=json.dumps(given))
    program = "import sys; from udtools.cli import main; sys.exit(main())"
    done = subprocess.run(
        [sys.executable, "-c", program, "--lang", "en", "--level", "3", tmp_path / "a.conllu"],
        capture_output=True,
        text=True,
        check=False,
    )
    assert "*** PASSED ***" in done.stderr, done.stderr


def test_a_sheet_grows_in_line_with_its_text(cotag, tmp_path):
    (tmp_path / "pool.txt").write_text(
        " ".join(f"word{chr(97 + number % 26)}" for number in range(3000)) + "\n"
    )
    cotag("suggest", "--pool", tmp_path / "pool.txt", "--raw", "--budget", 3000, "-o", tmp_path / "sheet.csv")
    assert 3000 * 10 < (tmp_path / "sheet.csv").stat().st_size < 3000 * 50


def test_a_text_under_any_key_and_a_row_without_a_tag(cotag):
    given = (
        '{"id": 1, "body_en": "We stayed.", "label": []}\n'
        '{"id": 2, "by": "Ivo", "body_en": "Ada left.", "label": [[0, 3, "PER"]]}\n'
    )
    for key in "body_en", "data":
        assert (
            outline(cotag("convert", "--to", "tsv", stdin=given.replace("body_en", key)).stdout)
            == "We/O stayed/O ./O | Ada/B-PER left/O ./O"
        )
    rows = "<TITLE>\nThe\tDET\nferry\tNOUN\n<BODY>\nWe\tPRON\n<unk>\tX\n"
    assert outline(cotag("convert", stdin=rows).stdout) == "The/DET ferry/NOUN | We/PRON <unk>/X"


@pytest.mark.parametrize(
    ("given", "name"),
    [
        ("[Script Info]\nTitle: a\n", "SubStation"),
        ("\\documentclass{book}\nWe left.\n", "LaTeX"),
        ('"<We>"\n\t"we" Pron\n', "Constraint Grammar"),
    ],
)
def test_a_known_structure_is_refused_by_name(cotag, given, name):
    assert name in cotag("convert", stdin=given, status=1).stderr


def test_an_unknown_structure_is_a_finding(cotag, tmp_path):
    (tmp_path / "a.lrc").write_text("[00:01.00]We left here.\n[00:04.50]Ada stayed on.\n[00:09.00]The ferry.\n")
    assert "a structure that cotag does not know" in cotag("check", "--pool", tmp_path / "a.lrc").stdout


@pytest.mark.parametrize(
    "given", ['id,review\n1,"We left, Ada."\n2,Oslo stayed.\n', "id\ttitle\tfr\n1\tA b\tWe left, Ada.\n"]
)
def test_texts_under_a_name_of_the_user_s_own(tag, given):
    found = rows_of(tag("--to", "same", stdin=given).stdout, delimiter=given[2])
    assert json.loads(found[0]["cotag_tokens"]) == ["We", "left", ",", "Ada", "."]


def test_the_records_before_a_bad_line_are_answered(tag):
    done = tag("--to", "same", stdin='{"text": "Oui ? Non ! We left."}\nnot json\n', status=1)
    assert "input:2:" in done.stderr
    assert records(done.stdout)[0]["cotag"]["tokens"][-2:] == ["left", "."]


def test_files_of_one_name_in_two_folders_have_two_ids(tag, tmp_path):
    for name in "ab":
        (tmp_path / name).mkdir()
        (tmp_path / name / "x.txt").write_text("We left.\n")
    found = records(tag(tmp_path / "a", tmp_path / "b", "--to", "jsonl").stdout)
    assert [each["document_id"] for each in found] == ["a/x.txt", "b/x.txt"]


def test_a_person_s_relations_in_brat_are_not_overwritten(tag, tmp_path):
    (tmp_path / "a.txt").write_text("Ada left.\n")
    (tmp_path / "a.ann").write_text("T1\tPER 0 3\tAda\nR1\tKnows Arg1:T1 Arg2:T1\n")
    assert "would be lost" in tag(tmp_path / "a.txt", "-o", tmp_path / "a.ann", status=2).stderr


def test_lines_are_not_joined_in_a_text_without_full_stops(cotag):
    lines = 2 * (
        "mi go long haus, na mi kaikai\nyu kam long moning, na yu wok\nol i kam long ples, na ol i tok\n"
    )
    assert cotag("convert", "--to", "text", stdin=lines).stdout == lines.replace(",", " ,")
