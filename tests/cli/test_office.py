"""The files of office programs, as LibreOffice writes and reads them."""

import csv
import shutil
import subprocess
import zipfile

import pytest
from documents import comments

WORDS = ["=SUM(A1)", "007", "1/2", "TRUE", "'s", "''", "café", '"', ",", "_x0041_", "<&>", "10 000", "港"]
TEXT = """<?xml version="1.0" encoding="UTF-8"?>
<office:document xmlns:office="urn:oasis:names:tc:opendocument:xmlns:office:1.0" office:version="1.2"
 xmlns:text="urn:oasis:names:tc:opendocument:xmlns:text:1.0"
 office:mimetype="application/vnd.oasis.opendocument.text">
<office:body><office:text><text:h text:outline-level="1">Boats</text:h>
<text:p>The <text:span>fer</text:span>ry<text:s text:c="2"/>left<text:note
 text:note-class="footnote"><text:note-citation>1</text:note-citation>
<text:note-body><text:p>In May.</text:p></text:note-body></text:note>.</text:p>
<text:p/><text:p>Café &amp; 港.</text:p>
</office:text></office:body></office:document>"""


@pytest.fixture(scope="module")
def saved_as(tmp_path_factory):
    if shutil.which("soffice") is None:
        pytest.skip("LibreOffice is not installed")
    profile = tmp_path_factory.mktemp("office")

    def save(path, kind):
        folder = path.parent / "saved"
        command = ["soffice", f"-env:UserInstallation={profile.as_uri()}", "--headless", "--convert-to", kind]
        subprocess.run([*command, "--outdir", folder, path], check=True, capture_output=True)
        return folder / f"{path.stem}.{kind.split(':')[0]}"

    return save


@pytest.mark.parametrize("kind", ["docx", "odt"])
def test_a_document_is_its_paragraphs(cotag, saved_as, tmp_path, kind):
    (tmp_path / "a.fodt").write_text(TEXT)
    found = comments(cotag("convert", saved_as(tmp_path / "a.fodt", kind), "--to", "conllu").stdout)
    assert [each for each in found if not each.startswith("sent_id")] == [
        *("newpar", "text = Boats", "newpar", "text = The ferry  left.", "newpar", "text = Café & 港.")
    ]


def test_a_workbook_has_only_text_and_survives_saving(cotag, saved_as, tmp_path):
    given = "".join(f"{word}\t{tag}\n" for word, tag in zip(WORDS, ["''", "-", "3"] * 5)) + "\nWe\t_\n\n"
    cotag("convert", "--format", "tsv", "-o", tmp_path / "a.xlsx", stdin=given)
    shown = saved_as(tmp_path / "a.xlsx", "csv:Text - txt - csv (StarCalc):44,34,76").read_text()
    assert [row["word"] for row in csv.DictReader(shown.splitlines())] == [*WORDS, "We"]
    for path in (
        tmp_path / "a.xlsx",
        saved_as(tmp_path / "a.xlsx", "xlsx"),
        saved_as(tmp_path / "a.xlsx", "ods"),
    ):
        assert cotag("convert", path, "--to", "tsv").stdout == given, path


def test_a_workbook_of_texts_comes_back_a_row_for_each(cotag, tag, saved_as, tmp_path):
    (tmp_path / "a.csv").write_text(
        "id,day,text\n7,2020-03-01,We left; Ada stayed.\n8,2020-03-02,The ferry left.\n"
    )
    book = saved_as(tmp_path / "a.csv", "xlsx")
    assert comments(cotag("convert", book, "--to", "conllu").stdout)[:2] == [
        "newdoc id = 7",
        "meta::day = 2020-03-01",
    ]
    assert "without its formulas" in tag(book, "--to", "same", "-o", tmp_path / "b.xlsx").stderr
    rows = list(csv.DictReader(saved_as(tmp_path / "b.xlsx", "csv").read_text().splitlines()))
    assert (rows[1]["id"], rows[1]["cotag_tags"]) == ("8", '["DET", "NOUN", "VERB", "PUNCT"]')


def test_a_sheet_to_label_may_be_a_workbook(cotag, tmp_path):
    (tmp_path / "pool.txt").write_text("We left here.\n")
    cotag("suggest", "--pool", tmp_path / "pool.txt", "--budget", 9, "-o", tmp_path / "sheet.xlsx")
    assert (
        "\tleft\t_\t_\t_\t_\t_\t_\t_\tToLabel=Yes"
        in cotag("convert", tmp_path / "sheet.xlsx", "--to", "conllu").stdout
    )


def test_archives_that_are_damaged_foreign_or_too_large_are_refused(cotag, tmp_path):
    def refusal(name, blocks, cut=None):
        with (
            zipfile.ZipFile(tmp_path / "a.docx", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
            archive.open(name, "w") as entry,
        ):
            for block in blocks:
                entry.write(block)
        return cotag("convert", stdin=(tmp_path / "a.docx").read_bytes()[:cut], status=1).stderr

    assert "input:1: this file unpacks to more than 256 MB" in refusal(
        "word/document.xml", [b" " * (1 << 20)] * 257
    )
    assert "cut short" in refusal("word/document.xml", [b"<a/>"], -9)
    assert "damaged" in refusal("word/document.xml", [b"<a><b>"])
    assert "Unpack it" in refusal("a.txt", [b"We left."])
