"""FLEx, Toolbox and ELAN files come back with guesses in them, and transcripts keep their times."""

import re
import xml.etree.ElementTree as ET

import pytest
from conftest import ROOT
from documents import comments, outline

DOCUMENTS = ROOT / "tests" / "inputs" / "documents"
GUESS = '<item type="pos" lang="de" analysisStatus="guess">{}</item>'
FLEX = """<document version="2"><interlinear-text><paragraphs><paragraph><phrases>
<phrase speaker="Ada" begin-time-offset="1500" end-time-offset="2000"><words>
  <word>
    <item type="txt" lang="xx">We</item>{}
  </word>
  <word><item type="txt" lang="xx">left</item><item type="pos" lang="de">v</item></word>
  <word><item type="punct" lang="xx">.</item></word>
</words></phrase>
<phrase><item type="txt" lang="xx">Ada.</item>{}</phrase>
</phrases></paragraph></paragraphs></interlinear-text></document>"""


def test_flex_gets_guesses_where_a_person_gave_nothing(cotag, tag, tmp_path):
    (tmp_path / "a.flextext").write_text(FLEX.format("", "<words/>"))
    tag(tmp_path / "a.flextext", "--raw", "-o", tmp_path / "b.flextext")
    words = (
        f'<words><word><item type="txt" lang="xx">Ada</item>{GUESS.format("PROPN")}</word>'
        '<word><item type="punct" lang="xx">.</item></word></words>'
    )
    assert (tmp_path / "b.flextext").read_text() == FLEX.format("\n    " + GUESS.format("PRON"), words)
    assert tag(tmp_path / "b.flextext", "--to", "same").stdout == (tmp_path / "b.flextext").read_text()
    assert outline(cotag("convert", tmp_path / "b.flextext").stdout) == "We left/v . | Ada ."
    assert {"speaker = Ada", "start_time = 1.500"} <= set(
        comments(cotag("convert", tmp_path / "a.flextext", "--to", "conllu").stdout)
    )


@pytest.mark.parametrize("seed", [FLEX.format("", "<words/>"), "\\tx We left.\n\\ps pro v\n"])
def test_punctuation_is_learned_as_punctuation(cotag, tmp_path, seed):
    cotag("train", "-", "-o", tmp_path / "m", stdin=seed)
    assert outline(cotag("tag", "-m", tmp_path / "m", stdin="We left.").stdout).endswith("left/v ./PUNCT")


def test_toolbox_gets_a_line_for_each_layer(cotag, tag):
    record = (
        "\\_sh v3.0\r\n\\ref 1\r\n\\tx The    ferry\r\n"
        "\\ge the    boat\r\n{}\r\n\\tx left  Oslo.\r\n{}\\ft It went.\r\n"
    )
    given = record.format("", "").encode()
    once = tag("--to", "same", stdin=given).stdout
    assert once == record.format("\\cotag-tags DET    NOUN\r\n", "\\cotag-tags VERB  PROPN\r\n")
    layers = tag("--to", "same", stdin=once, layers=True).stdout
    assert "\\cotag-lemma leave Oslo\r\n" in layers
    assert tag("--to", "same", stdin=layers).stdout == once
    assert "\tleft\tleave\tVERB\t" in cotag("convert", "--to", "conllu", stdin=layers).stdout
    assert "cotag-tags are guesses" in cotag("check", "--seed", "-", stdin=once, status=1).stderr


def elan(*tiers):
    slots = "".join(f'<TIME_SLOT TIME_SLOT_ID="t{at}" TIME_VALUE="{at}000"/>' for at in range(4))
    types = (
        '<LINGUISTIC_TYPE LINGUISTIC_TYPE_ID="top"/>'
        '<LINGUISTIC_TYPE LINGUISTIC_TYPE_ID="part" CONSTRAINTS="Symbolic_Subdivision"/>'
    )
    return (
        f"<ANNOTATION_DOCUMENT>\n<TIME_ORDER>{slots}</TIME_ORDER>\n"
        f"{''.join(tiers)}{types}\n</ANNOTATION_DOCUMENT>"
    )


def tier(name, parent, *annotations):
    """Each annotation is its id, its parent's id or its start, and its value."""
    rows = [
        f'<REF_ANNOTATION ANNOTATION_ID="{own}" ANNOTATION_REF="{above}">'
        f"<ANNOTATION_VALUE>{value}</ANNOTATION_VALUE></REF_ANNOTATION>"
        if parent
        else f'<ALIGNABLE_ANNOTATION ANNOTATION_ID="{own}" TIME_SLOT_REF1="t{above}" '
        f'TIME_SLOT_REF2="t{above + 1}"><ANNOTATION_VALUE>{value}</ANNOTATION_VALUE></ALIGNABLE_ANNOTATION>'
        for own, above, value in annotations
    ]
    kind = f'LINGUISTIC_TYPE_REF="part" PARENT_REF="{parent}"' if parent else 'LINGUISTIC_TYPE_REF="top"'
    return (
        f'<TIER {kind} TIER_ID="{name}">'
        + "".join(f"<ANNOTATION>{row}</ANNOTATION>" for row in rows)
        + "</TIER>\n"
    )


HALF_SPLIT = [
    tier("tx@A", "", ("a1", 0, "We left"), ("a2", 1, "Ada stayed.")),
    tier("word@A", "tx@A", ("a3", "a1", "We"), ("a4", "a1", "left")),
]


def own_tiers(text):
    return re.findall('TIER_ID="(cotag[^"]*)"', text)


def test_a_speaker_has_one_tier_for_each_layer_however_often_it_is_tagged(cotag, tag):
    once = tag("--to", "same", stdin=elan(*HALF_SPLIT)).stdout
    assert own_tiers(once) == ["cotag-words@A", "cotag-tags@A"]
    assert outline(cotag("convert", stdin=once).stdout) == "We/PRON left/VERB | Ada/PROPN stayed/VERB ./PUNCT"
    layers = tag("--to", "same", stdin=once, layers=True).stdout
    assert "\tstayed\tstay\tVERB\t_\tTense=Past\t" in cotag("convert", "--to", "conllu", stdin=layers).stdout
    assert tag("--to", "same", stdin=layers).stdout == once


def test_cotag_s_tags_are_never_mixed_with_a_person_s(cotag, tag):
    tiers = [
        *HALF_SPLIT,
        tier("ps@A", "word@A", ("a5", "a3", "pro")),
        tier("tx@B", "", ("a6", 2, "Oslo left.")),
    ]
    once = tag("--to", "same", stdin=elan(*tiers), layers=True).stdout
    assert outline(cotag("convert", stdin=once).stdout) == "We/pro left | Ada stayed . | Oslo left ."
    assert "leave" not in cotag("convert", "--to", "conllu", stdin=once).stdout
    assert outline(cotag("convert", "--tiers", "tags=cotag-tags", stdin=once).stdout).startswith(
        "We/PRON left/VERB | Ada/PROPN"
    )


def test_a_corrected_transcription_is_read_and_not_its_old_words(tag):
    once = tag("--to", "same", stdin=elan(HALF_SPLIT[0])).stdout
    assert tag("--to", "text", stdin=once.replace("We left<", "Oslo left<")).stdout.startswith("Oslo left\n")


def test_cotag_s_words_stay_when_a_person_s_tier_lies_under_them(tag):
    once = tag("--to", "same", stdin=elan(HALF_SPLIT[0])).stdout
    kept = once.replace('TIER_ID="cotag-tags@A"', 'TIER_ID="ps@A"')
    again = ET.fromstring(tag("--to", "same", stdin=kept).stdout)
    assert [each.get("TIER_ID") for each in again.iter("TIER")] == [
        "tx@A",
        "cotag-words@A",
        "ps@A",
        "cotag-tags@A",
    ]
    ids = [each.get("ANNOTATION_ID") for each in again.findall("TIER/ANNOTATION/*")]
    assert len(ids) == len(set(ids)) == 2 + 3 * 5
    assert {each.get("ANNOTATION_REF") for each in again.iter("REF_ANNOTATION")} <= set(ids)


@pytest.mark.parametrize(
    ("given", "wanted"),
    [
        (
            "WEBVTT\n\n00:01.000 --> 00:02.000\n<v A>We <ruby>left<rt>x</rt></ruby>.</v>\n<v B>No.</v>\n",
            ["We left.", "A", "1.000", "2.000", "No.", "B", "1.000", "2.000"],
        ),
        (elan(HALF_SPLIT[0]), ["We left", "A", "0.000", "1.000", "Ada stayed.", "A", "1.000", "2.000"]),
        (
            "1\n00:00:01,000 --> 00:00:02,500\n<i>We left,</i>\n\n"
            "2\n00:00:03,000 --> 00:01:04,000\n{\\an8}and\nstayed.\n",
            ["We left, and stayed.", "1.000", "64.000"],
        ),
        (
            "WEBVTT\n\nNOTE no text\n\nfirst\n00:01.000 --> 00:02.000 line:0\n<v Ada>Fish &amp; chips.\n",
            ["Fish & chips.", "Ada", "1.000", "2.000"],
        ),
        (
            "@Begin\n*CHI:\t<the boat> [/] (be)cause &=laughs (.)\n"
            "\tdoggie@c left +... \x15100_900\x15\n%mor:\tn|dog\n*MOT:\txxx .\n@End\n",
            ["the boat because doggie left ...", "CHI", "0.100", "0.900"],
        ),
        (
            'File type = "ooTextFile"\nObject class = "TextGrid"\n'
            '\n0\n3\n<exists>\n2\n"IntervalTier"\n"words"\n0\n3\n'
            '4\n0\n1\n"We"\n1\n1.5\n"left"\n1.5\n2\n""\n2\n3\n"""Ada"""\n"IntervalTier"\n"phones"\n0\n3\n1\n0\n1\n"w"\n',
            ["We left", "0.000", "1.500", '"Ada"', "2.000", "3.000"],
        ),
    ],
)
def test_transcripts_keep_their_speakers_and_times(cotag, given, wanted):
    found = comments(cotag("convert", "--to", "conllu", stdin=given).stdout)
    assert [each.split(" = ", 1)[1] for each in found if not each.startswith(("sent_id", "new"))] == wanted


def test_a_translation_with_the_same_times_goes_along(cotag):
    done = cotag("convert", DOCUMENTS / "translation-tier.eaf", "--to", "conllu")
    assert "# translation = Le chien a vu.\n" in done.stdout
