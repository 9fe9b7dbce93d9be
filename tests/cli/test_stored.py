"""What a release stored still opens, and still gives the same tags. The files in tests/stored never change."""

import shutil

import pytest


@pytest.fixture
def stored(root):
    return root / "tests" / "stored" / "v1"


@pytest.mark.parametrize("tagger", ["backoff", "crf", "crf-names", "hmm", "hmm2", "maxent", "nymble"])
def test_a_stored_model_gives_its_tags(cotag, stored, tagger):
    expected = (stored / f"{tagger}.tsv").read_text()
    tagged = cotag(
        "tag", "-m", stored / f"{tagger}.cotag", stored / "text.txt", "--confidence", "--to", "tsv"
    ).stdout
    assert len(tagged.splitlines()) == len(expected.splitlines()) > 20
    for ours, theirs in zip(tagged.splitlines(), expected.splitlines()):
        assert ours.split("\t")[:2] == theirs.split("\t")[:2]
        assert not ours or float(ours.split("\t")[2]) == pytest.approx(float(theirs.split("\t")[2]), abs=0.01)


def test_a_stored_run_is_reported_on_and_resumed(cotag, stored, tmp_path):
    run = shutil.copytree(stored.with_name("v1-run"), tmp_path / "run")
    cotag("report", run, "-o", tmp_path / "report.html")
    assert "maxent" in (tmp_path / "report.html").read_text()

    journal = (run / "journal.jsonl").read_text()
    inputs = ["--seed", stored / "seed.txt", "--pool", stored / "text.txt", "--dev", stored / "dev.txt"]
    options = ["--method", "co", "--cache", 2, "--rounds", 3, "--run-dir", run, "--resume"]
    assert "resuming after round 2" in cotag("bootstrap", *inputs, *options, "-o", tmp_path / "m").stderr
    assert (run / "journal.jsonl").read_text().startswith(journal + '{"round":3')


def test_stored_counts_stand_for_their_pool(cotag, stored, tmp_path):
    cotag("train", stored / "seed.txt", "--counts", stored / "text.counts", "-o", tmp_path / "counts")
    cotag("train", stored / "seed.txt", "--pool", stored / "text.txt", "-o", tmp_path / "pool")
    assert (tmp_path / "counts").read_bytes() == (tmp_path / "pool").read_bytes()


def test_a_stored_crf_payload_of_version_2_gives_its_tags(cotag, stored):
    files = stored.with_name("v2") / "crf-names"
    words = ["tag", "-m", f"{files}.cotag", f"{files}.txt", "--confidence", "--to", "tsv"]
    ours, theirs = (
        [line.split("\t") for line in text.splitlines() if line.count("\t") == 2]
        for text in (cotag(*words).stdout, files.with_suffix(".tsv").read_text())
    )
    assert [row[:2] for row in ours] == [row[:2] for row in theirs] != []
    assert [float(row[2]) for row in ours] == pytest.approx([float(row[2]) for row in theirs], abs=0.01)


def test_a_stored_model_of_several_layers_gives_its_words_and_their_values(cotag, stored):
    files = stored.with_name("v2") / "layers"
    tagged = cotag("tag", "-m", f"{files}.cotag", f"{files}.txt", "--raw", "--to", "conllu").stdout
    assert tagged == files.with_suffix(".conllu").read_text()


def test_a_stored_run_with_a_teacher_goes_on_from_its_probabilities(cotag, stored, tmp_path):
    run = shutil.copytree(stored.with_name("v2-run"), tmp_path / "run")
    cotag("report", run, "-o", tmp_path / "report.html")
    journal = (run / "journal.jsonl").read_text()
    assert '"teacher":"crf+maxent"' in journal
    inputs = ["--seed", stored / "seed.txt", "--seed", stored / "dev.txt", "--pool", stored / "text.txt"]
    options = [
        "--teacher",
        "maxent",
        "--dimensions",
        0,
        "--ask-budget",
        20,
        "--rounds",
        2,
        "--run-dir",
        run,
        "--resume",
    ]
    assert "resuming after round 1" in cotag("bootstrap", *inputs, *options, "-o", tmp_path / "m").stderr
    assert (run / "journal.jsonl").read_text().startswith(journal + '{"round":2')


@pytest.mark.parametrize("name", ["glosses", "own-layers", "sentences"])
def test_a_stored_model_of_format_3_gives_the_same_sentences_and_values(cotag, stored, name):
    files = stored.with_name("v3") / name
    tagged = cotag("tag", "-m", f"{files}.cotag", f"{files}.txt", "--to", "conllu").stdout
    assert tagged == files.with_suffix(".conllu").read_text()


def test_a_stored_model_of_glosses_keeps_its_seed_s_markers(cotag, stored):
    files = stored.with_name("v3") / "glosses"
    filled = cotag("tag", "-m", f"{files}.cotag", f"{files}.txt", "--to", "same").stdout
    assert "\\m wuzzub-ir nu-hasp=go zol-ta\n\\g ?canoes-PL 3.SBJ-carry=PST net-ACC\n" in filled
