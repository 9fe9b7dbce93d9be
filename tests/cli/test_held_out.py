"""What a run finds out on held-out parts of its seed."""

import json
import random

CLASSES = {"DET": "the a", "NOUN": "dog cat sun hat pot log", "VERB": "sees eats hits"}


def write_seed(path, sentences):
    path.write_text("".join("".join(f"{word}\t{tag}\n" for word, tag in each) + "\n" for each in sentences))
    return path


def chapter(count, new_words, seed):
    """Nothing shows whether a new word is an adjective or an adverb."""
    draw = random.Random(seed)
    for _ in range(count):
        words = [(draw.choice(CLASSES[tag].split()), tag) for tag in ("DET", "NOUN", "VERB", "DET", "NOUN")]
        if draw.random() < new_words:
            words.append(("".join(draw.choices("bcdfghklmn", k=6)), draw.choice(["ADJ", "ADV"])))
        yield words


def estimate_of(cotag, tmp_path, new_words_in_seed):
    seed = write_seed(tmp_path / "seed.tsv", chapter(200, new_words_in_seed, 1))
    rest = list(chapter(2500, 1, 2))
    (tmp_path / "pool.txt").write_text("".join(" ".join(word for word, _ in each) + "\n" for each in rest))
    files = ["--seed", seed, "--pool", tmp_path / "pool.txt", "--tokenized", "-o", tmp_path / "m.cotag"]
    summary = json.loads(cotag("bootstrap", *files, "--json").stdout)
    scores = cotag("eval", "-m", tmp_path / "m.cotag", write_seed(tmp_path / "rest.tsv", rest), "--json")
    return summary, json.loads(scores.stdout)["score"]


def test_the_estimate_is_for_the_pool_and_says_when_the_seed_flatters(cotag, tmp_path):
    for new_words, is_fair in ((0.25, False), (1, True)):
        summary, truth = estimate_of(cotag, tmp_path, new_words)
        assert summary["estimate_seed_is_fair"] == is_fair
        assert summary["estimate_interval"]["low"] <= truth <= summary["estimate_interval"]["high"] < 97


def test_tags_that_go_by_the_word_are_learned_however_many_they_are(cotag, tmp_path):
    """There are more of them than `morph` has room for parts."""
    draw = random.Random(1)
    words = [("".join(draw.choices("abcdefghik", k=7)), f"gloss{at}|x") for at in range(800)]
    seed = write_seed(
        tmp_path / "seed.tsv", [draw.sample(words[-150:], 6) + words[at : at + 4] for at in range(0, 800, 4)]
    )
    for options, name in (([], "hmm"), (["--tagger", "morph"], "morph")):
        assert (
            json.loads(cotag("train", seed, *options, "-o", tmp_path / "m.cotag", "--json").stdout)["default"]
            == name
        )


def test_a_file_of_single_words_leaves_the_estimate_to_the_sentences(cotag, toy, tmp_path):
    seeds = [write_seed(tmp_path / "seed.tsv", chapter(100, 1, 1))]
    seeds.append(write_seed(tmp_path / "fixes.tsv", [[("hath", "AUX")], [("thou", "PRON")]]))
    summary = cotag.json("bootstrap", "--seed", *seeds, "--pool", toy / "pool.txt", "-o", tmp_path / "m.cotag")
    assert summary["estimate_words"] == 600
