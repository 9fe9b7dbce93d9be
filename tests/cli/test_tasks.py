"""A model keeps to its task: its measure, its column and its way of splitting words."""

import json

import pytest

HMM = ["--tagger", "hmm"]


@pytest.fixture
def names(root):
    return root / "examples" / "names"


def test_accuracy_is_never_set_against_f1(cotag, toy, names, tmp_path):
    cotag("train", names / "seed.txt", *HMM, "-o", tmp_path / "names")
    cotag("train", toy / "seed.tsv", *HMM, "-o", tmp_path / "words")
    both = ["eval", "-m", tmp_path / "names", "--against", tmp_path / "words"]
    assert "cannot be compared" in cotag(*both, names / "test.txt", status=1).stderr
    assert "dev.tsv:1: spans cannot be scored" in cotag(*both, toy / "dev.tsv", status=1).stderr


def test_one_blank_line_in_a_pool_of_names_leaves_the_cache_its_size(cotag, names, tmp_path):
    half = "Mara left Bergen .\n" * 1000
    (tmp_path / "pool").write_text(half + "\n" + half)
    inputs = ["bootstrap", "--seed", names / "seed.txt", "--pool", tmp_path / "pool", "-o", tmp_path / "m"]
    options = ["--method", "co", *HMM * 2, "--agreement-size", 10, "--rounds", 999]
    for cache in (30, 250):
        sizes = [each["cache"] for each in cotag.json(*inputs, *options, "--cache", cache)["journal"]]
        assert cache <= max(sizes) <= cache + min(cache, 99)
        assert sum(sizes) == 1990


@pytest.mark.parametrize("column", ["xpos", "XPOS", "5"])
def test_a_model_of_xpos_writes_xpos(cotag, toy, tmp_path, column):
    seed = tmp_path / "seed.conllu"
    cotag("convert", toy / "seed.tsv", "--to", "conllu", "-o", tmp_path / "upos")
    rows = [line.split("\t") for line in (tmp_path / "upos").read_text().split("\n")]
    seed.write_text("\n".join("\t".join([*row[:3], *row[4:2:-1], *row[5:]]) for row in rows))
    cotag("train", seed, "--column", column, *HMM, "-o", tmp_path / "m")
    (tmp_path / "text").write_text("the ferry\n")
    (tmp_path / "links").write_text("0-0 1-1\n")
    pairs = ["--source", tmp_path / "text", "--target", tmp_path / "text", "--alignments", tmp_path / "links"]
    for words in (["tag", tmp_path / "text", "--to", "conllu"], ["project", *pairs]):
        assert "\tferry\t_\t_\tNOUN\t" in cotag(*words, "-m", tmp_path / "m").stdout


def test_the_seed_of_one_tagger_shows_how_to_split_words(cotag, toy, tmp_path):
    (tmp_path / "seed").write_text("I/PRON don't/AUX know/VERB it's/AUX here/ADV ./PUNCT\n" * 9)
    seed = ["--tagger-seed", f"hmm={tmp_path / 'seed'}"]
    cotag("bootstrap", *seed, *HMM, "--pool", toy / "pool.txt", "--rounds", 0, "-o", tmp_path / "m")
    cotag("train", tmp_path / "seed", *HMM, "-o", tmp_path / "usual")
    # The files differ in the settings that they record.
    ours, usual = (
        cotag("tag", "-m", tmp_path / name, toy / "pool.txt", "--confidence") for name in ("m", "usual")
    )
    assert ours.stdout == usual.stdout
    tagged = cotag("tag", "-m", tmp_path / "m", "--raw", "--to", "jsonl", stdin="I don't know.").stdout
    assert json.loads(tagged)["tokens"] == ["I", "don't", "know", "."]
