"""Name tagging from the command line: scores, valid spans, the selectors' messages and --adapt."""

import os
import subprocess

import pytest


def columns(text):
    """The last column of each sentence."""
    sentences = [[row.split("\t")[-1] for row in block.splitlines()] for block in text.split("\n\n")]
    return [
        tags
        for tags, block in zip(sentences, text.split("\n\n"), strict=True)
        if tags and "-DOCSTART-" not in block
    ]


def is_valid(tags):
    return all(
        not tag.startswith("I-") or before[1:] == tag[1:]
        for before, tag in zip(["O", *tags], tags, strict=False)
    )


@pytest.fixture(scope="module")
def names(root):
    return root / "examples" / "names"


@pytest.fixture(scope="module")
def model(cotag, names, tmp_path_factory):
    path = tmp_path_factory.mktemp("names") / "nymble.cotag"
    cotag("train", names / "seed.txt", "--tagger", "nymble", "-o", path)
    return path


@pytest.mark.parametrize("task", ["en-names", "zh-names"])
def test_eval_agrees_with_seqeval(cotag, data, tmp_path, task):
    from seqeval.metrics import classification_report
    from seqeval.scheme import IOB2

    model, gold = tmp_path / "model", data / task / "dev.conll"
    cotag("train", data / task / "seed.conll", "--tagger", "nymble", "-o", model)
    predicted = columns(cotag("tag", "-m", model, gold, "--to", "tsv").stdout)
    report = classification_report(
        columns(gold.read_text()), predicted, output_dict=True, mode="strict", scheme=IOB2
    )
    ours = cotag.json("eval", "-m", model, gold)
    assert 40 < ours["f1"] < 90
    assert set(ours["types"]) == {"LOC", "ORG", "PER"}
    for name, figures in [("micro avg", ours), *ours["types"].items()]:
        assert figures["gold"] == report[name]["support"]
        for key, theirs in [("precision", "precision"), ("recall", "recall"), ("f1", "f1-score")]:
            assert figures[key] == pytest.approx(100 * report[name][theirs])


def test_no_tagger_writes_an_invalid_sequence(cotag, names, tmp_path):
    # Words that the seed has only inside names, in places where no name is open.
    text = "York Steel Bank .\nthe Mills said Lines Ferrer\nYusuf\nNew Steel Tana Lake Bank York\n"
    text += (names / "pool.txt").read_text()
    taggers = [plugin for plugin in cotag.json("plugins")["plugins"] if plugin["kind"] == "tagger"]
    assert {"nymble", "hmm"} <= {tagger["name"] for tagger in taggers}
    for tagger in taggers:
        model = tmp_path / tagger["name"]
        cotag("train", names / "seed.txt", "--tagger", tagger["name"], "-o", model)
        sentences = columns(cotag("tag", "-m", model, "--tokenized", "--to", "tsv", stdin=text).stdout)
        # The sentencer only tells a start from all else.
        assert tagger["name"] == "sentencer" or any(tag.startswith("I-") for tags in sentences for tag in tags)
        assert all(map(is_valid, sentences)), tagger["name"]


@pytest.mark.parametrize("selector", ["relevance", "coref"])
def test_a_pool_without_documents_is_told_how_to_mark_them(cotag, names, tmp_path, selector):
    pool = tmp_path / "pool.txt"
    pool.write_text((names / "pool.txt").read_text().replace("\n\n", "\n"))
    inputs = ["--seed", names / "seed.txt", "--pool", pool, "--target", pool, "-o", tmp_path / "model"]
    assert (
        "blank line" in cotag("bootstrap", *inputs, "--tagger", "nymble", "--select", selector, status=1).stderr
    )


def test_adapt_tags_as_eval_scores_and_leaves_the_model_alone(cotag, names, model, tmp_path):
    stored, gold = model.read_bytes(), names / "test.txt"
    cotag("tag", "-m", model, gold, "--adapt", "-o", tmp_path / "tagged.tsv")
    adapted = cotag.json("eval", "-m", model, gold, "--adapt")["f1"]
    assert cotag.json("eval", "--predicted", tmp_path / "tagged.tsv", gold)["f1"] == adapted
    assert model.read_bytes() == stored


def test_adapt_keeps_each_result_with_its_sentence(cotag, model, tmp_path):
    # Nothing is learned from text without names, so clusters and passages must make no difference at all.
    words = ["the", "storm", "had", "closed", "harbour", "until", "noon", "and", "was", "full", "all", "day"]
    lines = [" ".join(words[at % 7 : 8 + at % 5]) + " .\n" + "\n" * (at % 9 == 0) for at in range(6000)]
    for name in ("a.txt", "b.txt"):
        (tmp_path / name).write_text("".join(lines))
    tag = [
        "tag",
        "-m",
        model,
        tmp_path / "a.txt",
        tmp_path / "b.txt",
        "--to",
        "jsonl",
        "--confidence",
        "--nbest",
        3,
    ]
    assert cotag(*tag, "--adapt").stdout.splitlines() == cotag(*tag).stdout.splitlines()


def test_adapt_holds_given_tags_and_learns_from_them(cotag, model):
    text = "Shares\tO\nof\tO\nQuon\tB-LOC\nfell\tO\n\n" * 3 + "Shares\t_\nof\t_\nQuon\t_\nfell\t_\n\n"
    tag = ["tag", "-m", model, "--keep-tags", "--to", "tsv"]
    held = ["O", "O", "B-LOC", "O"]
    assert columns(cotag(*tag, stdin=text).stdout)[-1] != held
    assert columns(cotag(*tag, "--adapt", stdin=text).stdout) == [held] * 4
    refused = cotag(*tag, "--adapt", stdin=text.replace("B-LOC", "B-SHIP"), status=1)
    assert ":1: cannot keep the tag 'B-SHIP'" in refused.stderr


def test_adapt_takes_parts_of_speech_unmarked_text_and_no_text(cotag, toy, tmp_path):
    model = tmp_path / "model"
    cotag("train", toy / "seed.tsv", "--tagger", "hmm", "-o", model)
    runs = [
        cotag("tag", "-m", model, toy / "pool.txt", "--adapt", "--to", "tsv", "--threads", n) for n in (1, 3)
    ]
    assert "marks no documents" in runs[0].stderr
    assert len(columns(runs[0].stdout)) == 1500
    assert runs[0].stdout == runs[1].stdout
    assert cotag("tag", "-m", model, "--adapt").stdout == ""


def test_adapt_says_what_it_needs(cotag, names, model, tmp_path):
    cotag("train", names / "seed.txt", "--tagger", "backoff", "-o", tmp_path / "model")
    assert "update/1" in cotag("tag", "-m", tmp_path / "model", "--adapt", status=2).stderr
    assert "--adapt" in cotag("tag", "-m", model, "--adapt-by", "margin", status=2).stderr
    gold = names / "test.txt"
    assert "--predicted" in cotag("eval", "--predicted", gold, gold, "--adapt", status=2).stderr


def test_selection_and_adapt_gain_on_real_names(cotag, root, data, tmp_path):
    task, seed, grown = data / "en-names", tmp_path / "seed", tmp_path / "grown"
    dev = task / "dev.conll"
    cotag("train", task / "seed.conll", "--tagger", "nymble", "-o", seed)
    inputs = ["--seed", task / "seed.conll", "--pool", task / "pool.txt", "--dev", dev, "--target", dev]
    cotag("bootstrap", "--config", root / "examples" / "ji-grishman-2006.conf", *inputs, "-o", grown)
    assert cotag.json("eval", "-m", grown, dev, "--adapt", "--against", seed)["against"]["difference"] >= 1.7


def test_adapt_does_not_make_crf_drift(cotag, data, tmp_path):
    model, dev = tmp_path / "model", data / "en-names" / "dev.conll"
    cotag("train", data / "en-names" / "seed.conll", "--tagger", "crf", "-o", model)
    assert cotag.json("eval", "-m", model, dev, "--adapt", "--against", model)["against"]["difference"] > -1


def test_the_example_gains_at_each_step(cotag, root):
    environment = {**os.environ, "COTAG": str(cotag.path)}
    done = subprocess.run(
        [root / "examples" / "names.sh"], env=environment, capture_output=True, text=True, check=True
    )
    alone, grown, adapted = (float(line.split("F1")[1].split()[0]) for line in done.stdout.splitlines()[:3])
    assert alone < grown < adapted
    assert "Recife\tB-LOC" in done.stdout
