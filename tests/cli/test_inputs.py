"""Files as people have them."""

import bz2
import csv
import gzip
import lzma
import os
import select
import subprocess
import time
import unicodedata
from pathlib import Path

import pytest

INPUTS = Path(__file__).resolve().parent.parent / "inputs"
CASES = list(csv.DictReader((INPUTS / "cases.tsv").read_text().splitlines(), delimiter="\t"))
CLEAN = (INPUTS / "crlf.right").read_text()


def zstd(content):
    """One frame with one block that is stored as it is."""
    return b"\x28\xb5\x2f\xfd\x00\x50" + (len(content) << 3 | 1).to_bytes(3, "little") + content


@pytest.fixture(scope="module")
def model(cotag, tmp_path_factory):
    folder = tmp_path_factory.mktemp("model")
    (folder / "seed.txt").write_text(
        "The/DET café/NOUN did/AUX n't/PART open/VERB ./PUNCT\nZoë/PROPN left/VERB the/DET ferry/NOUN ./PUNCT\n"
    )
    cotag("train", folder / "seed.txt", "--tagger", "hmm", "-o", folder / "m.cotag")
    return folder / "m.cotag"


def words_of(tsv):
    return [line.split("\t")[0] for line in tsv.splitlines() if line]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])
def test_each_listed_case(cotag, case):
    command = ["convert", INPUTS / case["file"], "--to", "tsv", *case["options"].removesuffix("-").split()]
    if case["outcome"].startswith("refused"):
        assert f"{case['file']}:{case['outcome'].split()[-1]}:" in cotag(*command, status=1).stderr
    elif case["file"] == "gb18030.txt":
        assert "--encoding. Likely: gb18030" in cotag(*command, status=1).stderr
    else:
        assert cotag(*command).stdout == (INPUTS / case["right reading"]).read_text()


@pytest.mark.parametrize("compress", [gzip.compress, bz2.compress, lzma.compress, zstd])
def test_compressed_pipe(cotag, compress):
    packed = compress(CLEAN.encode("utf-16"))
    assert cotag("convert", stdin=packed).stdout == CLEAN
    assert cotag("convert", stdin=packed + packed).stdout == CLEAN + CLEAN
    assert "cut short" in cotag("convert", stdin=packed[:-5], status=1).stderr
    assert "damaged" in cotag("convert", stdin=packed + b"not compressed", status=1).stderr


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("separator", ",;\t")
@pytest.mark.parametrize("quoting", [csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
def test_csv_survives_a_spreadsheet(cotag, tmp_path, encoding, separator, quoting):
    words = ["=SUM(A1)", "-", "+1", "007", "1/2", "TRUE", "café", '"', ",", ";", "'s", "#", "10 000"]
    original = "".join(f"{word}\tX\n" for word in words) + "\n"
    rows = list(csv.reader(cotag("convert", "--to", "csv", stdin=original).stdout[1:].splitlines()))
    assert not any(row[2][0] in "=+-@0123456789" or row[2] == "TRUE" for row in rows)
    with (tmp_path / "saved.csv").open("w", encoding=encoding, newline="") as saved:
        csv.writer(saved, delimiter=separator, quoting=quoting).writerows(rows)
    assert cotag("convert", tmp_path / "saved.csv", "--to", "tsv").stdout == original


def test_a_compressed_line_past_the_limit_is_refused(cotag):
    endless = gzip.compress(b"a" * (1 << 24), 1) * 64
    assert "standard input:1: this line is longer" in cotag("convert", stdin=endless, status=1).stderr


def test_raw_text_is_split_as_the_seed_is(cotag, model):
    done = cotag("tag", "-m", model, stdin="The ferry didn't leave.\n")
    assert words_of(done.stdout) == ["The", "ferry", "did", "n't", "leave", "."]
    assert "raw text" in done.stderr


def test_a_labelled_file_gives_its_words(cotag, model):
    for name in ["crlf.tsv", "titled.csv", "underscores.txt", "loose-gaps.txt", "packed.conllu.gz"]:
        assert words_of(cotag("tag", "-m", model, INPUTS / name, "--to", "tsv").stdout) == words_of(CLEAN)


def test_decomposed_accents_are_the_same_word_and_keep_their_bytes(cotag, model):
    composed = "Zoë left the café .\n"
    tagged = cotag("tag", "-m", model, stdin=unicodedata.normalize("NFD", composed)).stdout
    assert tagged == unicodedata.normalize("NFD", cotag("tag", "-m", model, stdin=composed).stdout)


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize(
    "requests",
    [
        [("a\n", "a"), ("The ferry left .\n", "The ferry left ."), ("It didn't.\n", "It did n't .")],
        [("# sent_id = 1\n1\tYes" + "\t_" * 8 + "\n\n", "Yes")] * 2,
        [("# 1 fan\n", "# 1 fan")],
        [('{"tokens": ["Yes", "."]}\n', "Yes .")] * 2,
    ],
)
def test_a_slow_pipe_is_answered_as_it_goes(cotag, model, threads, requests):
    command = [cotag.path, "tag", "-m", model, "--to", "tsv", "--threads", str(threads)]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        for request, words in requests:
            os.write(process.stdin.fileno(), request.encode())
            assert select.select([process.stdout], [], [], 30)[0], "no answer while the pipe is open"
            assert words_of(os.read(process.stdout.fileno(), 4096).decode()) == words.split()
    assert process.returncode == 0


def test_a_failure_is_told_while_the_pipe_is_open(cotag, model):
    command = [
        cotag.path,
        "tag",
        "-m",
        model,
        "--to",
        "tsv",
        "--format",
        "text",
        "--tokenized",
        "--threads",
        "4",
    ]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        os.write(process.stdin.fileno(), b"the ferry .\n")
        assert select.select([process.stdout], [], [], 30)[0]
        os.write(process.stdin.fileno(), b"a -DOCSTART-\n")
        assert process.wait(30) == 1


def test_long_and_short_passages_keep_their_order_on_any_number_of_threads(cotag, model, tmp_path):
    long, short = tmp_path / "long.txt", tmp_path / "short.txt"
    long.write_text("".join(f"the ferry w{number} left .\n" for number in range(45_000)))
    short.write_text("Mara walks .\n")
    files = [short, long, short, long]
    one, three = (
        cotag("tag", "-m", model, "--to", "tsv", "--threads", count, *files).stdout for count in (1, 3)
    )
    assert words_of(one) == [word for file in files for word in file.read_text().split()]
    assert three == one


def test_tagging_again_keeps_the_users_own_attributes(cotag, model):
    rows = "1\tferry\t_\t_\t_\t_\t_\t_\t_\tConfidence=high|Tag2=mine\n\n"
    tagged = cotag("tag", "-m", model, "--format", "conllu", "--to", "conllu", stdin=rows).stdout
    assert tagged.endswith("\tConfidence=high|Tag2=mine\n\n")


@pytest.mark.parametrize(
    ("first", "rest"),
    [
        ("word,tag\n", "The,DET\nferry,NOUN\n"),
        ("The,DET\n", "ferry,NOUN\n"),
        ("# my corpus\n", "1\tThe" + "\t_" * 8 + "\n2\tferry" + "\t_" * 8 + "\n\n"),
    ],
)
def test_a_pause_after_the_first_line_does_not_change_the_format(cotag, model, first, rest):
    command = [cotag.path, "tag", "-m", model, "--to", "tsv"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        os.write(process.stdin.fileno(), first.encode())
        time.sleep(0.3)
        assert words_of(process.communicate(rest.encode())[0].decode()) == ["The", "ferry"]


def test_real_pools_stay_as_they_are(cotag, data):
    for path in [*data.glob("*/pool.txt"), *data.glob("*/parallel.*")]:
        assert cotag("convert", path, "--to", "text").stdout.rstrip("\n") == path.read_text().rstrip("\n"), path
    for path in data.glob("pud/news-raw.*"):
        assert "raw text" in cotag("convert", path).stderr


def test_real_labelled_files_are_read_as_they_are(cotag, data):
    for path in data.glob("*/*.conllu"):
        assert cotag("convert", path).stdout == path.read_text(), path
    for path in data.glob("*/*.conll"):
        # Naming the format keeps doubled quotes, which some of these files have.
        done = cotag("convert", path, "--format", "tsv", "--to", "conll")
        ours, theirs = done.stdout.split("\n"), path.read_text().split("\n")
        changed = sum(one != other for one, other in zip(ours, theirs))
        assert (len(ours), changed) == (len(theirs), done.stderr.count("broken span")), path
    published = cotag("convert", data / "en-names/as-published.iob2").stdout
    assert cotag("convert", data / "en-names/test.conll").stdout.startswith(published)
