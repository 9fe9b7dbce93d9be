"""Floors for accuracy on real text. They are on dev, and a little under what is measured."""

import json

import pytest


@pytest.mark.parametrize(("task", "floor"), [("en-web", 86.5), ("wo-wolof", 88), ("ha-hausa", 88)])
def test_the_default_recipe_from_fifty_sentences(cotag, data, tmp_path, task, floor):
    folder = data / task
    cotag(
        "bootstrap", "--seed", folder / "seed50-1.conllu", "--pool", folder / "pool.txt", "-o", tmp_path / "m"
    )
    assert cotag.json("eval", "-m", tmp_path / "m", folder / "dev.conllu")["accuracy"] > floor

    assert overconfidence(cotag, tmp_path / "m", folder / "dev.conllu") == pytest.approx(0, abs=3)


def overconfidence(cotag, model, gold):
    """In points, mean confidence less accuracy, over the words that do not get O."""
    right = cotag("convert", gold, "--to", "jsonl").stdout.splitlines()
    found = cotag("tag", "-m", model, gold, "--confidence", "--to", "jsonl").stdout.splitlines()
    gaps = [
        confidence - (tag == wanted)
        for ours, theirs in zip(map(json.loads, found), map(json.loads, right), strict=True)
        for tag, confidence, wanted in zip(ours["tags"], ours["confidences"], theirs["tags"], strict=True)
        if tag != "O"
    ]
    return 100 * sum(gaps) / len(gaps)


@pytest.mark.parametrize(("task", "floor"), [("ha-names", 74), ("wo-names", 72), ("en-disease", 68)])
def test_names_from_three_hundred_sentences(cotag, data, tmp_path, task, floor):
    folder = data / task
    cotag(
        "bootstrap", "--seed", folder / "seed300-1.conll", "--pool", folder / "pool.txt", "-o", tmp_path / "m"
    )
    assert cotag.json("eval", "-m", tmp_path / "m", folder / "dev.conll")["score"] > floor
    assert overconfidence(cotag, tmp_path / "m", folder / "dev.conll") == pytest.approx(0, abs=8)


def test_names_from_a_list_alone(cotag, data, tmp_path):
    folder = data / "en-disease"
    cotag("bootstrap", "--lexicon", folder / "names.txt", "--pool", folder / "pool.txt", "-o", tmp_path / "m")
    assert cotag.json("eval", "-m", tmp_path / "m", folder / "dev.conll")["score"] > 64


def test_cotraining_raises_both_taggers(cotag, data, tmp_path):
    folder = data / "en-web"
    inputs = [
        "--seed",
        folder / "seed50-1.conllu",
        "--pool",
        folder / "pool.txt",
        "--dev",
        folder / "dev.conllu",
    ]
    summary = cotag.json(
        "bootstrap", *inputs, "--method", "co", "--rounds", 10, "--no-gate", "-o", tmp_path / "m"
    )
    for tagger in summary["taggers"].values():
        assert tagger["dev"] > max(80, tagger["dev_start"] + 1)


def test_a_pool_no_larger_than_the_seed_still_finds_unseen_names(cotag, data, tmp_path):
    folder = data / "en-names"
    text = cotag("convert", folder / "train.conll", "--to", "jsonl").stdout.splitlines()[::5]
    (tmp_path / "pool").write_text("".join(" ".join(json.loads(line)["tokens"]) + "\n" for line in text))
    options = [folder / "seed.conll", "--dev", folder / "dev.conll", "-o", tmp_path / "m"]
    alone = cotag.json("train", *options)["dev"]
    assert cotag.json("train", *options, "--pool", tmp_path / "pool", "--tokenized")["dev"] > alone + 2
