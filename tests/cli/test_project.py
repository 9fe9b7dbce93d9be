"""`cotag project`, from files to a tagger."""

import gzip

import pytest


def translated(word):
    return word[::-1] + "u" if word.isalpha() else word


def tags_of(tsv):
    return [" ".join(row.split("\t")[1] for row in block.split("\n")) for block in tsv.strip().split("\n\n")]


@pytest.fixture(scope="module")
def english(cotag, toy, tmp_path_factory):
    path = tmp_path_factory.mktemp("english") / "english.cotag"
    cotag("train", toy / "dev.tsv", "--tagger", "hmm", "-o", path)
    return path


@pytest.fixture
def project(cotag, english, tmp_path):
    """Projects between two texts, over these links if any."""

    def run(source, target, links=None, *more, status=0):
        for name, text in [("source.txt", source), ("target.txt", target), ("links.txt", links or "")]:
            (tmp_path / name).write_text(text)
        options = ["--source", "source.txt", "--target", "target.txt", "--to", "tsv", *more]
        options += [] if links is None else ["--alignments", "links.txt"]
        return cotag("project", "-m", english, *options, status=status, cwd=tmp_path)

    return run


def test_a_tagger_grows_from_a_translation_alone(cotag, toy, english, tmp_path):
    # The invented language spells words backward, and swaps the first two.
    lines = [line.split() for line in (toy / "pool.txt").read_text().splitlines()]
    target = tmp_path / "target.txt"
    target.write_text("".join(" ".join(map(translated, line[1::-1] + line[2:])) + "\n" for line in lines))
    blocks = [block.split("\n") for block in (toy / "seed.tsv").read_text().strip().split("\n\n")]
    rows = [[row.split("\t") for row in block[1::-1] + block[2:]] for block in blocks]
    (tmp_path / "gold.tsv").write_text(
        "\n".join("".join(f"{translated(w)}\t{t}\n" for w, t in s) for s in rows)
    )

    command = ["project", "-m", english, "--source", toy / "pool.txt", "--target", target]
    projected, links = tmp_path / "projected.conllu", tmp_path / "links"
    summary = cotag.json(*command, "-o", projected, "--save-alignments", links, "--threads", 1)
    assert summary["pairs"] == 1500
    assert cotag(*command, "--threads", 3).stdout == projected.read_text()
    assert cotag(*command, "--alignments", links).stdout == projected.read_text()
    cotag("bootstrap", "--noisy", projected, "--pool", target, "-o", tmp_path / "model")
    assert cotag.json("eval", "-m", tmp_path / "model", tmp_path / "gold.tsv")["score"] > 88


def test_an_empty_line_skips_its_pair_and_shifts_nothing(project, tmp_path):
    source = "the ferry\n\nMara passed\nred market\n\n"
    done = project(source, "a b\nc d\n\ne f\n", "0-0 1-1\n\n0-0\n1-0 0-1\n", "--save-alignments", "saved")
    assert done.stdout == "a\tDET\nb\tNOUN\n\ne\tNOUN\nf\tADJ\n\n"
    assert "skipped 2 pairs" in done.stderr
    assert (tmp_path / "saved").read_text() == "0-0 1-1\n\n\n0-1 1-0\n"


def test_sides_of_different_lengths_are_refused_with_both_counts(project):
    message = project("a b\nc d\ne f\n", "a b\nc d\n", status=1).stderr
    assert "source.txt has 3" in message
    assert "target.txt has 2" in message


@pytest.mark.parametrize(
    ("links", "message"),
    [
        ("0-0\n0-0 2-1\n", "links.txt:2: the link 2-1 is out of range"),
        ("0-3\n\n", "links.txt:1: the link 0-3 is out of range"),
        ("0-0\n0:1\n", "links.txt:2: '0:1' is not a link"),
        ("-1-0\n\n", "links.txt:1: '-1-0' is not a link"),
        ("0-99999999999\n\n", "links.txt:1: '0-99999999999' is not a link"),
        ("0-0\n", "links.txt has 1 line and the parallel text has 2"),
        ("0-0\n0-0\n0-0\n", "links.txt has 3 lines and the parallel text has 2"),
    ],
)
def test_bad_links_are_refused_and_nothing_is_written(project, tmp_path, links, message):
    assert message in project("the ferry\nthe river\n", "a b c\nd e\n", links, "-o", "out", status=1).stderr
    assert not (tmp_path / "out").exists()


def test_links_may_be_compressed_and_count_words_between_spaces(project, tmp_path):
    (tmp_path / "links.gz").write_bytes(gzip.compress(b"1-1\t0-0 0-0\r\n"))
    done = project("the ferry\n", "(Yes), no.\n", None, "--alignments", "links.gz")
    assert done.stdout == "(Yes),\tDET\nno.\tNOUN\n\n"


@pytest.mark.parametrize("space", ["\u00a0", "\u202f", "\u2009"])
def test_a_space_that_only_the_aligner_splits_at_gets_a_warning(project, space):
    target = f"a b\n10{space}000 c\n"
    warning = project("the ferry\nthe river\n", target, "0-0\n0-0 1-2\n", status=1).stderr
    assert "target.txt:2: " in warning
    assert f"(U+{ord(space):04X}) in it. cotag counts one word, but eflomal splits there" in warning
    assert "source.txt:1: " in project(f"the{space}ferry\n", "a\n", "0-0\n").stderr
    assert "eflomal" not in project("the ferry\nthe river\n", target).stderr
    assert "eflomal" not in project("the ferry\n", "a b\n", "0-0\n").stderr


def test_a_tagged_source_needs_no_model_and_takes_a_map_and_a_seed(cotag, tmp_path):
    files = {
        "source.tsv": "Dogs\tNNS\nran\tVBD\n\nCats\tNNS\nsat\tVBD\n",
        "target.txt": "gudu karnuka\nzauna kuliyoyi\n",
        "links": "0-1 1-0\n0-1 1-0\n",
        "seed.tsv": "gudu\tv.past\nkarnuka\tn.pl\n",
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    command = [
        "project",
        "--source",
        "source.tsv",
        "--target",
        "target.txt",
        "--alignments",
        "links",
        "--to",
        "tsv",
    ]
    assert tags_of(cotag(*command, cwd=tmp_path).stdout) == ["VBD NNS"] * 2
    assert tags_of(cotag(*command, "--tag-map", "penn-core", cwd=tmp_path).stdout) == ["VERB NOUN"] * 2
    assert tags_of(cotag(*command, "--seed", "seed.tsv", cwd=tmp_path).stdout) == ["v.past n.pl"] * 2


def test_a_names_model_projects_spans(cotag, tmp_path):
    (tmp_path / "names.tsv").write_text("Ivo\tB-PER\nBerg\tI-PER\nsaw\tO\nOslo\tB-LOC\n\n" * 5)
    (tmp_path / "source.txt").write_text("Ivo Berg saw Oslo\n")
    (tmp_path / "target.txt").write_text("Oslo gani Ivo Berg\n")
    cotag("train", "names.tsv", "--tagger", "hmm", "-o", "model", cwd=tmp_path)
    command = ["project", "-m", "model", "--source", "source.txt", "--target", "target.txt", "--to", "tsv"]
    assert tags_of(cotag(*command, cwd=tmp_path).stdout) == ["B-LOC O B-PER I-PER"]
    assert "not spans" in cotag(*command, "--seed", "names.tsv", cwd=tmp_path, status=2).stderr


@pytest.mark.parametrize(
    "more",
    [
        ["--symmetrize", "grow"],
        ["-o", "same", "--save-alignments", "./same"],
        ["-o", "target.txt"],
        ["--method", "vote"],
    ],
)
def test_wrong_usage(project, tmp_path, more):
    project("the ferry\n", "a b\n", "0-0\n", *more, status=2)
    assert (tmp_path / "target.txt").read_text() == "a b\n"


def test_a_long_output_has_the_documents_of_its_input(cotag, tmp_path):
    document = "-DOCSTART-\tO\n\n" + "the\tDET\nferry\tNOUN\n\n" * 2000
    text = tmp_path / "text.tsv"
    text.write_text(document * 6)
    (tmp_path / "links").write_text("0-0 1-1\n" * 12000)
    projected = cotag("project", "--source", text, "--target", text, "--alignments", tmp_path / "links").stdout
    assert projected.count("# newdoc") == 6
    assert projected.splitlines() == cotag("convert", text, "--to", "conllu").stdout.splitlines()
