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

    cotag(
        "tag",
        "-m",
        tmp_path / "m",
        folder / "dev.conllu",
        "--confidence",
        "--to",
        "jsonl",
        "-o",
        tmp_path / "out",
    )
    sentences = [json.loads(line) for line in (tmp_path / "out").read_text().splitlines()]
    confidences = [each for sentence in sentences for each in sentence["confidences"]]
    assert abs(100 * sum(confidences) / len(confidences) - floor) < 4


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
