"""The files of INCEpTION, brat, ELAN, Toolbox and FLEx."""

import difflib
import shutil
import xml.etree.ElementTree as ET
from pathlib import Path

import pytest

SAMPLES = Path(__file__).resolve().parent.parent / "fuzz" / "inputs" / "reader"
RANGES = (
    "# text = Près du port.\n1\tPrès\tprès\tADV\t_\t_\t_\t_\t_\t_\n2-3\tdu\t_\t_\t_\t_\t_\t_\t_\t_\n"
    "2\tde\tde\tADP\t_\t_\t_\t_\t_\t_\n3\tle\tle\tDET\t_\t_\t_\t_\t_\t_\n"
    "4\tport\tport\tNOUN\t_\tNumber=Sing\t_\t_\t_\tSpaceAfter=No\n5\t.\t.\tPUNCT\t_\t_\t_\t_\t_\t_\n\n"
)


@pytest.fixture
def read(cotag):
    def outline(*words, **more):
        sentences = cotag("convert", *words, "--to", "tsv", **more).stdout.strip().split("\n\n")
        return " | ".join(s.replace("\t_", "").replace("\t", "/").replace("\n", " ") for s in sentences)

    return outline


@pytest.fixture(scope="module")
def model(cotag, tmp_path_factory):
    path = tmp_path_factory.mktemp("model") / "m.cotag"
    seed = "mako/N nitila/V ./P\nwenu/N sari/V\ntila/V &/P mako/N ,/P sari/V ?/P\n"
    cotag("train", "-", "--format", "slash", "--tagger", "hmm", "-o", path, stdin=seed)
    return path


def test_webanno_gives_its_names_or_the_layer_asked_for(cotag, read):
    path = SAMPLES / "layers.webanno"
    assert read(path) == "Bank/B-ORG of/I-ORG Ys/I-ORG 😀/O ,/O a_b/B-my_type | Ada/B-PER Ivo/B-PER"
    assert "layers.webanno:12: annotations overlap" in cotag("convert", path).stderr
    assert read(path, "--column", "upos").startswith("Bank/PROPN of/ADP Ys/PROPN 😀/SYM ,/PUNCT")
    assert read(path, "--column", "PosValue").startswith("Bank/NNP of/IN Ys/NNP 😀 ,/,")
    assert "names no layer" in cotag("convert", path, "--column", "Sense", status=1).stderr
    rows = cotag("convert", path, "--to", "conllu").stdout
    assert rows.startswith("# sent_id = s1\n# text = Bank of Ys 😀, a_b\n1\tBank\t_\tPROPN\tNNP\t")
    assert "\tSpaceAfter=No|NER=O\n" in rows


def test_webanno_counts_utf16_units_and_reads_back(cotag, read):
    written = cotag("convert", SAMPLES / "layers.webanno", "--to", "webanno").stdout
    assert "\n1-4\t11-13\t😀\t*\tSYM\t_\t\n" in written
    assert "\n2-1\t19-22\tAda\t" in written
    for column in "names", "upos", "xpos":
        assert read("--column", column, stdin=written) == read(SAMPLES / "layers.webanno", "--column", column)


def test_webanno_holds_ranges_lemmas_and_features(cotag):
    written = cotag("convert", "--to", "webanno", stdin=RANGES).stdout
    assert cotag("convert", "--to", "conllu", stdin=written).stdout == "# sent_id = 1\n" + RANGES


def test_a_short_webanno_row_is_refused_at_its_line(cotag):
    text = "#FORMAT=WebAnno TSV 3.2\n#T_SP=a.B|one|two\n\n#Text=a\n1-1\t0-1\ta\tX\n"
    assert "input:5: this row has 4 columns" in cotag("convert", stdin=text, status=1).stderr


@pytest.mark.parametrize("end", ["\n", "\r\n"])
def test_brat_finds_its_spans_in_the_text_beside_it(cotag, read, tmp_path, end):
    text = f"Ada Lind left.{end}She saw Ås{end}By, St. Ives and Oslo-based firms. We stayed.{end}"
    (tmp_path / "a.txt").write_bytes(text.encode())

    def span(number, kind, *parts):
        places = ";".join(f"{text.index(part)} {text.index(part) + len(part)}" for part in parts)
        return f"T{number}\t{kind} {places}\t{' '.join(parts)}\n"

    spans = [("LOC", "Ås", "By"), ("PER", "Ada Lind"), ("PER", "Lind"), ("LOC", "St. Ives"), ("LOC", "Oslo")]
    lines = [span(number, *each) for number, each in enumerate(spans, 1)]
    (tmp_path / "a.ann").write_text("".join(lines) + "R1\tSees Arg1:T2 Arg2:T1\n")
    (tmp_path / "annotation.conf").write_text("[entities]\nPER\nLOC\n")
    wanted = (
        "Ada/B-PER Lind/I-PER left/O ./O | She/O saw/O Ås/B-LOC By/I-LOC ,/O St./B-LOC Ives/I-LOC and/O "
        "Oslo/B-LOC -/O based/O firms/O ./O | We/O stayed/O ./O"
    )
    assert read(tmp_path / "a.ann") == read(tmp_path) == wanted
    assert "a.ann:3: T3 overlaps T2" in cotag("convert", tmp_path).stderr
    assert "brat standoff" in cotag("check", "--seed", tmp_path / "a.txt").stdout


def test_brat_without_its_text_is_refused(cotag):
    assert "Put both in one folder" in cotag("convert", SAMPLES / "spans.ann", status=1).stderr


def test_brat_is_written_with_its_text_and_reads_back(cotag, read, tmp_path):
    names = "Ἄδα/B-PER 😀/O Ås/B-LOC By/I-LOC ./O\nIvo/B-PER left/O ./O\n"
    cotag("convert", "-o", tmp_path / "a.ann", stdin=names)
    assert (tmp_path / "a.ann").read_text() == "T1\tPER 0 3\tἌδα\nT2\tLOC 6 11\tÅs By\nT3\tPER 14 17\tIvo\n"
    assert read(tmp_path / "a.ann") == read(stdin=names)
    cotag("convert", "-o", tmp_path / "b.ann", stdin=RANGES)
    assert (tmp_path / "b.txt").read_text() == "Près du port.\n"
    assert "2-3\tdu\t" in cotag("convert", tmp_path / "b.ann", "--to", "conllu").stdout
    assert read(tmp_path / "b.ann") == read(stdin=RANGES)
    assert "-o NAME.ann" in cotag("convert", "--to", "brat", stdin=names, status=2).stderr


def test_brat_leaves_a_text_that_is_there(cotag, model, tmp_path):
    text = "\r\nmako  nitila.\r\n\r\nwenu sari?"
    (tmp_path / "a.txt").write_bytes(text.encode())
    cotag("tag", "-m", model, tmp_path / "a.txt", "-o", tmp_path / "a.ann")
    spans = [line.split() for line in (tmp_path / "a.ann").read_text().splitlines()]
    assert [text[int(span[2]) : int(span[3])] for span in spans] == ["mako", "nitila", ".", "wenu", "sari", "?"]
    done = cotag("tag", "-m", model, "-o", tmp_path / "a.ann", stdin="sari", status=2)
    assert "with another text" in done.stderr
    assert (tmp_path / "a.txt").read_bytes() == text.encode()


def test_toolbox_gives_each_word_the_tag_of_its_stem(cotag, read):
    path = SAMPLES / "glossed.toolbox"
    assert read(path) == "k'ãnã/n nitilaku/v , wa=ni/n sõõ/adv ta:ka mu . | mu sari"
    assert read(path, "--tiers", "mb,ps").startswith("k'ãnã/n ni-/pers tila/v -ku/tns")
    rows = cotag("convert", path, "--to", "conllu").stdout
    assert rows.startswith("# translation = The dog saw it in the water.\n# sent_id = r.1\n")
    assert "# text = k'ãnã nitilaku, wa=ni sõõ ta:ka mu.\n" in rows
    assert "\tGloss=3-see-PST|SpaceAfter=No\n" in rows
    assert "no tier 'pos'" in cotag("convert", path, "--tiers", "tx,pos", status=1).stderr


def test_toolbox_without_its_header_or_its_usual_markers(cotag, read):
    assert read(stdin="\\t a b.\n\\p n v\n\\t c\n\\p n\n") == "a/n b/v . | c/n"
    assert read(stdin="\\ref 1\n\\tx Mako tila.\n\\ft The dog saw.\n") == "Mako tila ."
    odd = "\\zin ক খ\n\\soort n v\n"
    assert "--tiers" in cotag("convert", stdin=odd, status=1).stderr
    assert read("--tiers", "zin,soort", stdin=odd) == "ক/n খ/v"
    assert "input:2: these tags do not line up" in cotag("convert", stdin="\\tx a b c\n\\ps n v\n").stderr


def test_flextext(cotag, read):
    path = SAMPLES / "glossed.flextext"
    assert read(path) == "Mako/n nitila/v ."
    assert read(path, "--tiers", "xx-Cyrl,gls") == "Мако/dog нитила ."
    assert "# text = Mako nitila.\n" in cotag("convert", path, "--to", "conllu").stdout
    assert "txt-xx-Cyrl" in cotag("convert", path, "--tiers", "yy", status=1).stderr


def test_elan_gives_all_speakers_in_the_order_of_time(cotag, read):
    path = SAMPLES / "dialogue.eaf"
    assert read(path) == read(path, "--tiers", "tx,ps")
    assert read(path) == "mako/n nitila/v . | tila & mako , sari ? | wenu/n sari"
    assert read(path, "--tiers", "tx@B") == "tila & mako , sari ?"
    assert read(path, "--tiers", "words=mb,tags=ps") == "mako/n | ni-/pers tila/v | . | wenu/n | sari"
    assert read(path, "--tiers", "notes") == "a door slams"
    assert "Choose from: ft@A" in cotag("convert", path, "--tiers", "speech", status=1).stderr
    assert "input:17: the XML is damaged" in cotag("convert", stdin=path.read_bytes()[:1100], status=1).stderr


@pytest.mark.parametrize("end", ["\n", "\r\n"])
def test_tags_go_into_new_elan_tiers_and_the_rest_stays(cotag, read, model, tmp_path, end):
    before = (SAMPLES / "dialogue.eaf").read_text().replace("\n", end)
    (tmp_path / "in.eaf").write_bytes(before.encode())
    cotag("tag", "-m", model, tmp_path / "in.eaf", "-o", tmp_path / "out.eaf")
    after = (tmp_path / "out.eaf").read_bytes().decode()
    [gone] = [line for line in difflib.ndiff(before.split(end), after.split(end)) if line[0] == "-"]
    assert "lastUsedAnnotationId" in gone

    root = ET.fromstring(after)
    order = ["HEADER", "TIME_ORDER", "TIER", "LINGUISTIC_TYPE", "CONSTRAINT"]
    assert [child.tag for child in root] == sorted((child.tag for child in root), key=order.index)
    values = {each.get("ANNOTATION_ID"): each[0].text for each in root.findall("TIER/ANNOTATION/*")}
    assert len(values) == 20 + 5 + 6 + 6 == int(root.find("HEADER/PROPERTY").text)

    def tagged(name):
        tags = root.findall(f"TIER[@TIER_ID='{name}']/ANNOTATION/*")
        return " ".join(f"{values[tag.get('ANNOTATION_REF')]}/{tag[0].text}" for tag in tags)

    assert tagged("cotag-tags@A") == "mako/N nitila/V ./P wenu/N sari/V"
    assert tagged("cotag-tags@B") == "tila/V &/P mako/N ,/P sari/V ?/P"
    assert read(tmp_path / "out.eaf", "--tiers", "tags=cotag-tags") == read(
        stdin=cotag("tag", "-m", model, tmp_path / "in.eaf").stdout
    )
    assert cotag("tag", "-m", model, tmp_path / "out.eaf", "--to", "eaf").stdout == after


def test_elan_is_written_from_one_elan_file(cotag, model, tmp_path):
    path = SAMPLES / "dialogue.eaf"
    assert "takes one such file" in cotag("tag", "-m", model, path, path, "--to", "eaf", status=2).stderr
    assert "takes one such file" in cotag("convert", "--to", "eaf", stdin="a b", status=2).stderr


def test_a_folder_of_elan_files_is_a_seed(cotag, tmp_path):
    (tmp_path / "in").mkdir()
    shutil.copy(SAMPLES / "dialogue.eaf", tmp_path / "in")
    (tmp_path / "in" / "dialogue.pfsx").write_text("<preferences/>")
    (tmp_path / "in" / "dialogue.wav").write_bytes(b"RIFF\0\0\0\0WAVE")
    cotag("train", tmp_path / "in", "--tagger", "hmm", "-o", tmp_path / "m")
    assert (
        cotag("tag", "-m", tmp_path / "m", "--to", "slash", stdin="mako nitila").stdout == "mako/n nitila/v\n"
    )
