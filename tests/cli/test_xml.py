"""TEI and other XML: the running text is read, and the file comes back with its words marked."""

import random
import re
import xml.etree.ElementTree as ET

import pytest
from documents import comments, outline

HEADER = (
    "<teiHeader><fileDesc><titleStmt><title>The <hi>Ferry</hi>"
    "</title><author><persName><forename>Ada</forename>"
    "<surname>Lind</surname></persName><idno>7</idno></author></titleStmt><publicationStmt><date>2020</date>"
    '</publicationStmt><sourceDesc><bibl><date when="1990"/>'
    "<date>1890</date></bibl></sourceDesc></fileDesc></teiHeader>"
)


def tei(body, prolog=""):
    return f'{prolog}<TEI xmlns="http://www.tei-c.org/ns/1.0">{HEADER}\n<text><body>{body}</body></text></TEI>'


def body_of(text):
    return re.search("<body>(.*)</body>", text, re.DOTALL)[1].replace(' resp="#cotag"', "")


def without_ours(text):
    kept, opened = [], []
    for part in re.split(r"(</?(?:w|pc|s|name)\b[^>]*>)", text):
        if re.match(r"<(w|pc|s|name)\b", part):
            opened.append('resp="#cotag"' in part)
            kept.append("" if opened[-1] else part)
        else:
            kept.append("" if re.match(r"</(w|pc|s|name)>", part) and opened.pop() else part)
    return "".join(kept)


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ('<p>The fer\n  <lb break="no"/>ry left.</p>', "The ferry left ."),
        ('<p>The fer-<pb n="2"/><fw>2</fw>\n<lb break="no"/>ry<lb/>left.</p>', "The ferry left ."),
        ("<p>The fer¬<lb/>ry le-\n<lb/>ft.</p>", "The ferry left ."),
        (
            "<p><hi>T</hi>he <choice>\n<sic>fery</sic>\n<corr>ferry</corr>\n</choice>, then.</p>",
            "The ferry , then .",
        ),
        ("<p>We<note>A <p>note</p>.</note> <app><lem>left</lem><rdg>went</rdg></app>.</p>", "We left ."),
        ("<p>We <subst><del>went</del><add>left</add></subst>.</p>", "We left ."),
        ("<p>We <app><rdg>left</rdg><rdg>went</rdg></app> here.</p>", "We left here ."),
        ("<p>An e-<lb/>mail, an e-mail.</p>", "An e-mail , an e-mail ."),
        ("<head>Boats</head><p>We left. Ada stayed.</p>", "Boats | We left . | Ada stayed ."),
        ("<sp><speaker>Ada</speaker><l>We</l><l>left.</l></sp>", "We left ."),
        ("<p><s>We left. Ada</s> <s>stayed.</s></p>", "We left . Ada | stayed ."),
        ("<p>caf&#233; &amp; b&#xE5;t<!-- <x> -->s.</p>", "café & båts ."),
        ("<p>港<lb/>口\n  。</p>", "港口 。"),
        ('<div type="apparatus"><p>left] went</p></div><p>We left.</p>', "We left ."),
    ],
)
def test_the_running_text_is_read(cotag, body, words):
    assert outline(cotag("convert", stdin=tei(body)).stdout) == words


def test_elements_can_be_named_and_left_out(cotag):
    text = tei(
        "<head>Boats.</head><p>We <app><lem>left</lem><rdg>went</rdg>"
        "</app>.<note>In May.</note> <choice><orig>Ye</orig><reg>The</reg></choice></p>"
    )
    for options, words in [
        (["--elements", "note"], "In May ."),
        (["--elements", "text,note"], "Boats . | We left . | In May . | The"),
        (["--elements", "p,orig"], "We left . | Ye"),
        (["--skip-elements", "head"], "We left . | The"),
    ]:
        assert outline(cotag("convert", *options, stdin=text).stdout) == words
    assert "finds no running text" in cotag("convert", "--elements", "para", stdin=text, status=1).stderr


def test_a_hit_can_be_cited(cotag, tmp_path):
    body = (
        '<div n="2"><sp who="#ada"><pb n="9"/><l n="5">We left. The</l>'
        '<l n="6">ferry stayed. Oslo.</l></sp></div>'
    )
    (tmp_path / "a.xml").write_text(tei(body))
    found = comments(cotag("convert", tmp_path / "a.xml", "--to", "conllu").stdout)
    assert found[:4] == [
        "newdoc id = a.xml",
        "meta::title = The Ferry",
        "meta::author = Ada Lind",
        "meta::date = 1890",
    ]
    assert [each for each in found if each.startswith("section")] == [
        "section = 2.5",
        "section = 2.5",
        "section = 2.6",
    ]
    assert found.count("speaker = ada") == found.count("page = 9") == 3


def test_words_sentences_and_names_are_marked(tag):
    assert body_of(
        tag("--to", "same", stdin=tei("<p>Ada <hi>Lind</hi> saw the boats.</p>"), layers=True).stdout
    ) == (
        '<p><s><name type="PER"><w lemma="Ada" pos="PROPN">Ada</w> <hi>'
        '<w lemma="Lind" pos="PROPN">Lind</w></hi></name> '
        '<w lemma="see" pos="VERB" msd="Tense=Past">saw</w> <w lemma="the" pos="DET">the</w> '
        '<w lemma="boat" pos="NOUN" msd="Number=Plur">boats</w><pc lemma="." pos="PUNCT">.</pc></s></p>'
    )


@pytest.mark.parametrize(
    ("body", "marked"),
    [
        ('<p>fer<lb break="no"/>ry</p>', '<p><s><w pos="NOUN">fer<lb break="no"/>ry</w></s></p>'),
        (
            "<p><choice><sic>fery</sic><corr>ferry</corr></choice></p>",
            '<p><s><w pos="NOUN"><choice><sic>fery</sic><corr>ferry</corr></choice></w></s></p>',
        ),
        (
            "<p><hi>The fer</hi>ry</p>",
            '<p><s><hi><w pos="DET">The</w> <w pos="NOUN" part="I">fer</w></hi><w part="F">ry</w></s></p>',
        ),
        (
            "<l>We</l><l>left</l>",
            '<l><s part="I"><w pos="PRON">We</w></s></l><l><s part="F"><w pos="VERB">left</w></s></l>',
        ),
        (
            "<p>We <cit><quote>left</quote><bibl>3</bibl></cit></p>",
            '<p><s part="I"><w pos="PRON">We</w></s> <cit><quote><s part="F"><w pos="VERB">left</w></s></quote>'
            "<bibl>3</bibl></cit></p>",
        ),
        (
            '<p>fer<pc force="weak">-</pc><lb break="no"/>ry</p>',
            '<p><s><w pos="NOUN">fer<pc force="weak">-</pc><lb break="no"/>ry</w></s></p>',
        ),
        ("<p><s><g>&amp;</g></s></p>", '<p><s><pc pos="CCONJ"><g>&amp;</g></pc></s></p>'),
    ],
)
def test_marks_nest_with_the_editor_s(tag, body, marked):
    assert body_of(tag("--to", "same", "--raw", stdin=tei(body)).stdout) == marked


def test_an_editor_s_values_and_names_stay(tag):
    body = '<p><s><persName><w pos="NE" resp="#ed">Ada</w></persName> <w lemma="">left</w></s></p>'
    once = tag("--to", "same", stdin=tei(body), layers=True).stdout
    assert '<persName><w pos="NE" resp="#ed #cotag-lemma" lemma="Ada">Ada</w></persName>' in once
    assert '<w lemma="leave" pos="VERB" msd="Tense=Past" resp="#cotag-lemma #cotag-pos #cotag-msd">left' in once
    assert "<name" not in once
    assert tag("--to", "same", stdin=once, layers=True).stdout == once
    assert (
        '<w pos="NE" resp="#ed">Ada</w></persName> <w pos="VERB" resp="#cotag-pos">'
        in tag("--to", "same", stdin=once).stdout
    )


def test_words_that_are_there_are_a_seed(cotag, tag, tmp_path):
    marked = tag(
        "--to", "same", stdin=tei("<p><hi>The fer</hi>ry left Oslo. We stayed.</p>"), layers=True
    ).stdout
    (tmp_path / "seed.xml").write_text(marked)
    done = cotag("train", tmp_path / "seed.xml", "--layers", "upos,lemma", "-o", tmp_path / "m")
    assert "cotag has guessed the values of 8 words" in done.stderr
    rows = cotag("tag", "-m", tmp_path / "m", "--to", "conllu", stdin="The ferry left.").stdout
    assert "\tferry\tferry\tNOUN\t" in rows and "\tleft\tleave\tVERB\t" in rows
    assert "Oslo\tB-LOC" in cotag("convert", tmp_path / "seed.xml", "--column", "names").stdout


def test_contractions_and_joins_are_read(cotag):
    body = (
        '<p><s><w>du<w norm="de" pos="ADP"/><w norm="le" pos="DET"/></w>\n'
        '<w pos="NOUN" join="right">port</w>\n<pc pos="PUNCT">.</pc></s></p>'
    )
    rows = cotag("convert", "--to", "conllu", stdin=tei(body)).stdout
    assert "# text = du port.\n1-2\tdu\t" in rows and "\n2\tle\t_\tDET\t" in rows


@pytest.mark.parametrize("number", range(8))
def test_any_markup_comes_back_whole_and_twice_is_once(cotag, tag, number):
    chooser = random.Random(number)
    empty = [
        '<lb break="no"/>',
        "<lb/>",
        "<pb/>",
        "<note>a <hi>b</hi></note>",
        "<!-- c -->",
        "&amp;",
        "\n ",
        "-",
        "<gap/>",
    ]

    def content(depth):
        parts = []
        for _ in range(chooser.randint(1, 6)):
            name = chooser.choice(["hi", "persName", "q", "supplied", "stage", "l"])
            parts += chooser.choice(
                [[chooser.choice(["Ada Lind", "left", ". The", " ", "fer", "ry ", "é"])]] * 5
                + [[chooser.choice(empty)]]
                + [[f"<{name}>{content(depth - 1)}</{name}>"] if depth else []]
                + [[f"<choice><sic>x</sic><corr>{content(0)}</corr></choice>"] if depth else []]
            )
        return "".join(parts)

    text = tei("\n".join(f"<p>{content(3)}</p>" for _ in range(150)))
    once = tag("--to", "same", "--raw", stdin=text, layers=True).stdout
    assert without_ours(once) == text
    assert not any(each.findall(".//{*}s") for each in ET.fromstring(once).iterfind(".//{*}s"))
    assert tag("--to", "same", "--raw", stdin=once, layers=True).stdout == once
    assert cotag("convert", "--column", "pos", stdin=once).stdout == tag(
        "--raw", "--to", "conll", stdin=text, layers=True
    ).stdout.replace("-DOCSTART-\tO\n\n", "")


@pytest.mark.parametrize(
    ("encoding", "declared"), [("utf-8-sig", "UTF-8"), ("utf-16", "UTF-16"), ("cp1251", "windows-1251")]
)
def test_the_encoding_and_mixed_line_ends_stay(tag, tmp_path, encoding, declared):
    text = tei("<p>Паром\r\nleft.</p>\r<p>We\nstayed.</p>", f'<?xml version="1.0" encoding="{declared}"?>\r\n')
    (tmp_path / "a.xml").write_bytes(text.encode(encoding))
    tag(tmp_path / "a.xml", "-o", tmp_path / "b.xml")
    written = (tmp_path / "b.xml").read_bytes().decode(encoding)
    assert ">Паром</w>" in written
    assert without_ours(written).encode(encoding) == text.encode(encoding)


def test_entities_of_the_file_are_known_and_others_are_told(cotag):
    prolog = '<!DOCTYPE TEI [\n<!ENTITY aelig "&#230;">\n]>\n'
    done = cotag("convert", stdin=tei("<p>C&aelig;sar, &mdash; left.</p>", prolog))
    assert outline(done.stdout) == "Cæsar , \ufffd left ."
    assert "what &mdash; stands for" in done.stderr


def test_other_xml_is_never_taken_for_prose_in_silence(cotag, tag, tmp_path):
    (tmp_path / "a.xml").write_text("<feed><entry><id>7</id><summary>We <b>left</b>.</summary></entry></feed>")
    assert (
        "root <feed>. Name its elements with --elements. Other text is in <b>, <summary>"
        in cotag("convert", tmp_path / "a.xml", status=1).stderr
    )
    marked = tag(tmp_path / "a.xml", "--elements", "summary", "--to", "same").stdout
    assert '<id>7</id><summary><s resp="#cotag"><w pos="PRON" resp="#cotag">We</w> <b><w pos="VERB"' in marked
    (tmp_path / "b.xml").write_text("<book><by>Ada</by><p>We left.</p></book>")
    assert "does not know XML with the root <book>" in cotag("check", tmp_path / "b.xml").stdout
    assert (
        "a translation memory"
        in cotag("convert", stdin='<?xml version="1.0"?><tmx><body/></tmx>', status=1).stderr
    )
