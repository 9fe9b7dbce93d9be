"""The loop, its methods and its options, on an invented language."""

import json
import re
import shlex

import pytest

CO = ["--method", "co", "--cache", 100, "--rounds", 4]


@pytest.fixture
def bootstrap(cotag, toy, tmp_path):
    def run(*options, **more):
        inputs = ["--seed", toy / "seed.tsv", "--pool", toy / "pool.txt", "-o", tmp_path / "m"]
        done = cotag("bootstrap", *inputs, *options, "--json", **more)
        return json.loads(done.stdout) if done.returncode == 0 else done.stderr

    return run


def rounds_of(summary):
    return [line for line in summary["journal"] if line["round"] > 0]


def test_cotraining_alternates_and_gives_each_tagger_its_own_set(bootstrap):
    rounds = rounds_of(bootstrap(*CO))
    assert [(r["teacher"], r["student"]) for r in rounds] == [("hmm", "maxent"), ("maxent", "hmm")] * 2
    assert [r["labelled"] for r in rounds] == [112, 112, 212, 212]
    assert all(80 < r["agreement"] <= 100 for r in rounds)


def test_the_cache_grows_until_the_pool_is_used_up(bootstrap):
    summary = bootstrap("--method", "self", "--cache", 200, "--cache-growth", 2)
    assert [r["cache"] for r in rounds_of(summary)] == [200, 400, 800, 100]
    assert summary["ending"] == "pool-used-up"


def test_the_agreement_set_is_never_in_a_cache(bootstrap):
    summary = bootstrap("--method", "co", "--agreement-size", 250)
    assert sum(r["cache"] for r in rounds_of(summary)) == 1500 - 250


def test_a_time_limit_ends_the_run(bootstrap):
    summary = bootstrap(*CO, "--time-limit", 0)
    assert (summary["rounds"], summary["ending"]) == (0, "time-limit")


def test_each_tagger_can_have_its_own_seed(bootstrap, toy):
    journal = bootstrap(*CO, "--tagger-seed", f"maxent={toy / 'dev.tsv'}")["journal"]
    assert [line["labelled"] for line in journal[:2]] == [12, 100]


@pytest.mark.parametrize(
    "options",
    [
        [],
        [*CO, "--select", "agreement:trials=3"],
        ["--method", "tri", "--cache", 100, "--rounds", 3, "--disagreement"],
        ["--method", "em", "--rounds", 1],
    ],
)
def test_the_model_is_the_same_at_any_thread_count(bootstrap, tmp_path, options):
    models = []
    for threads in (1, 3):
        bootstrap(*options, "--threads", threads)
        models.append((tmp_path / "m").read_bytes())
    assert models[0] == models[1]


def test_the_random_seed_changes_the_caches(bootstrap):
    first, second = (bootstrap(*CO, "--random-seed", seed)["journal"] for seed in (1, 2))
    assert first != second


def test_disagreement_keeps_fewer_sentences(bootstrap):
    tri = ["--method", "tri", "--cache", 300, "--rounds", 1]
    assert rounds_of(bootstrap(*tri))[0]["selected"] == 300
    assert rounds_of(bootstrap(*tri, "--disagreement"))[0]["selected"] < 150


def test_the_gate_rolls_back_what_a_bad_teacher_taught(bootstrap, toy, tmp_path):
    swapped = (
        (toy / "seed.tsv").read_text().replace("NOUN", "x").replace("VERB", "NOUN").replace("\tx", "\tVERB")
    )
    (tmp_path / "bad.tsv").write_text(swapped)
    options = [
        "--method",
        "co",
        "--rounds",
        1,
        "--dev",
        toy / "dev.tsv",
        "--tagger-seed",
        f"hmm={tmp_path}/bad.tsv",
    ]
    summary = bootstrap(*options)
    before, after = summary["journal"][1:]
    assert after["rolled_back"]
    assert (after["dev"], after["labelled"]) == (before["dev"], 12)
    assert summary["default"] == "maxent"
    assert bootstrap(*options, "--no-gate")["journal"][2]["dev"] == after["dev_tried"] < before["dev"]


def test_lists_of_values_run_a_grid_and_keep_the_best(bootstrap, cotag, toy, tmp_path):
    grid = ["--tagger", "crf:l2=1000,0.5", "--cache", "10,20", "--rounds", 1]
    assert "--dev" in bootstrap(*grid, status=2)
    scores = [trial["dev"] for trial in bootstrap(*grid, "--dev", toy / "dev.tsv")["grid"]]
    assert len(scores) == 4
    assert cotag.json("eval", "-m", tmp_path / "m", toy / "dev.tsv")["score"] == max(scores) > min(scores)


def test_the_default_recipe_is_printed_and_calls_its_estimate_one(cotag, toy, tmp_path):
    done = cotag("bootstrap", "--seed", toy / "seed.tsv", "--pool", toy / "pool.txt", "-o", tmp_path / "m")
    assert "recipe 'default': --method self --tagger crf" in done.stderr
    assert "Cross-validated estimate from the seed" in done.stdout
    assert cotag.json("eval", "-m", tmp_path / "m", toy / "dev.tsv")["accuracy"] > 97


def test_more_labels_are_significantly_better_than_one_sentence(cotag, toy, tmp_path):
    cotag("train", toy / "seed.tsv", "-o", tmp_path / "more")
    cotag("train", "-", "-o", tmp_path / "one", stdin=(toy / "seed.tsv").read_text().split("\n\n")[0])
    against = cotag.json("eval", "-m", tmp_path / "more", toy / "dev.tsv", "--against", tmp_path / "one")[
        "against"
    ]
    assert 0 < against["low"] < against["difference"] < against["high"]
    assert against["p_value"] < 0.05


def test_a_small_seed_beside_a_large_one_is_weighted_up_unless_the_user_gives_weights(cotag, toy, tmp_path):
    (tmp_path / "large.tsv").write_text((toy / "dev.tsv").read_text() * 3)
    options = [tmp_path / "large.tsv", "-o", tmp_path / "m"]
    assert "the smallest seed gets the weight 11:" in cotag("train", toy / "seed.tsv", *options).stderr
    assert "gets the weight" not in cotag("train", f"{toy}/seed.tsv:2", *options).stderr


@pytest.mark.parametrize(
    "pool", ["Mara opened the window .\n", "".join(f"q{n} zz{n % 7}x k\n" for n in range(300))]
)
def test_a_tiny_or_foreign_pool_does_no_harm_and_is_called_small(cotag, toy, tmp_path, pool):
    (tmp_path / "pool.txt").write_text(pool)
    dev = ["--dev", toy / "dev.tsv", "-o", tmp_path / "m"]
    alone = cotag.json("train", toy / "seed.tsv", *dev)["dev"]
    done = cotag(
        "bootstrap", "--seed", toy / "seed.tsv", "--pool", tmp_path / "pool.txt", *dev, "--no-gate", "--json"
    )
    assert "too small to help" in done.stderr
    assert json.loads(done.stdout)["dev"] >= alone


def test_punctuation_tags_never_reach_the_user(cotag, toy, tmp_path):
    model = tmp_path / "m"
    cotag("train", toy / "dev.tsv", "--tagger", "hmm2", "--punctuation-tags", "-o", model)
    assert b"PUNCT\t!" in model.read_bytes()
    assert "PUNCT" in cotag.json("info", model)["tags"]
    assert len(cotag.json("info", model)["tags"]) == 7
    word, tag, confidence = (
        cotag("tag", "-m", model, "--confidence", stdin="Mara walk !").stdout.split("\n")[2].split("\t")
    )
    assert (word, tag) == ("!", "PUNCT")
    assert float(confidence) > 0.9


def test_the_n_best_of_punctuation_tags_are_distinct_and_sum_to_one(cotag, toy, tmp_path):
    model = tmp_path / "m"
    cotag("train", toy / "dev.tsv", "--tagger", "crf", "--punctuation-tags", "-o", model)
    done = cotag("tag", "-m", model, "--nbest", 40, "--tokenized", "--to", "jsonl", stdin="~")
    best = json.loads(done.stdout)["nbest"]
    assert sorted(each["tags"][0] for each in best) == sorted(cotag.json("info", model)["tags"])
    probabilities = [each["probability"] for each in best]
    assert probabilities == sorted(probabilities, reverse=True)
    assert sum(probabilities) == pytest.approx(1, abs=0.002)


def test_seeds_take_weights(cotag, tmp_path):
    (tmp_path / "a.tsv").write_text("x\tA\n\ny\tA\n\nz\tB\n")
    (tmp_path / "b.tsv").write_text("x\tB\n\ny\tA\n\nz\tB\n")
    for first, second, wanted in [(5, 1, "A"), (1, 5, "B")]:
        cotag("train", f"{tmp_path}/a.tsv:{first}", f"{tmp_path}/b.tsv:{second}", "-o", tmp_path / "m")
        assert cotag("tag", "-m", tmp_path / "m", stdin="x").stdout == f"x\t{wanted}\n\n"


def test_seeds_with_different_tagsets_are_shown_side_by_side(bootstrap, tmp_path):
    (tmp_path / "penn.tsv").write_text("the\tDT\nferry\tNN\n")
    message = bootstrap("--seed", tmp_path / "penn.tsv", status=1)
    assert all(part in message for part in ("different tagsets", "NOUN", "DT NN", "--column"))


def test_cross_validation_scores_each_word_once_on_a_model_that_lacks_it(cotag, toy):
    result = cotag.json("train", toy / "dev.tsv", "--tagger", "hmm", "--folds", 4)
    assert result["tokens"] == (toy / "dev.tsv").read_text().count("\t")
    assert result["unknown"]["tokens"] > 0
    assert result["accuracy"] > 90


def test_the_users_vectors_carry_tags_to_unseen_words(cotag, tmp_path):
    (tmp_path / "s.tsv").write_text("aa\tA\n\nbb\tB\n\n" * 3)
    (tmp_path / "v.vec").write_text("4 2\naa 1 0\nbb 0 1\nbq 1 0.1\naq 0.1 1\n")
    cotag("train", tmp_path / "s.tsv", "--vectors", tmp_path / "v.vec", "-o", tmp_path / "m")
    (tmp_path / "v.vec").unlink()
    assert cotag("tag", "-m", tmp_path / "m", "--tokenized", stdin="bq\naq\n").stdout == "bq\tA\n\naq\tB\n\n"


def test_no_rounds_need_nothing_for_their_selectors(bootstrap):
    assert bootstrap("--method", "co", "--select", "agreement", "--rounds", 0)["rounds"] == 0


@pytest.mark.parametrize(
    "options",
    [
        [],
        ["--rounds", 0],
        ["--no-self-tuning", "--relabel=false", "--auto-weight", 1, "--cache", 50, "--cache-growth", 2],
        ["--tagger", "crf:l2=2", "--dimensions", 8, "--random-seed", 5, "--punctuation-tags", "--rounds", 1],
        ["--method", "tri", "--relabel=false", "--disagreement", "--rounds", 1, "--cache", 50],
        ["--method", "em", "--rounds", 1],
    ],
)
@pytest.mark.parametrize("pool_lines", [20, 1500])
def test_the_printed_recipe_repeats_the_run(cotag, toy, tmp_path, options, pool_lines):
    # Self-tuning weighs the small seed, and leaves the small pool out.
    (tmp_path / "large.tsv").write_text((toy / "dev.tsv").read_text() * 2)
    (tmp_path / "pool.txt").write_text("".join((toy / "pool.txt").read_text().splitlines(True)[:pool_lines]))
    inputs = ["--seed", toy / "seed.tsv", tmp_path / "large.tsv", "--pool", tmp_path / "pool.txt"]
    printed = cotag("bootstrap", *inputs, *options, "-o", tmp_path / "first").stderr
    recipe = shlex.split(re.search(r"^recipe '\w+': (.*)", printed, re.MULTILINE)[1])
    cotag("bootstrap", *inputs, *recipe, "-o", tmp_path / "again")
    assert (tmp_path / "first").read_bytes() == (tmp_path / "again").read_bytes()


@pytest.mark.parametrize(("rounds", "told"), [(1, "last round"), (2, "last 2 rounds"), (7, "last 3 rounds")])
def test_a_selector_that_keeps_nothing_gets_one_warning(cotag, toy, tmp_path, rounds, told):
    words = ["bootstrap", "--seed", toy / "seed.tsv", "--pool", toy / "pool.txt", "-o", tmp_path / "m"]
    words += ["--method", "self", "--cache", 20, "--rounds", rounds]
    idle = cotag(*words, "--select", "filter:words=99").stderr
    assert idle.count("kept no sentence") == 1
    assert f"--select filter:words=99 kept no sentence in the {told}" in idle
    assert "kept no sentence" not in cotag(*words, "--select", "filter").stderr


@pytest.mark.parametrize(
    ("lines", "reason"), [(1, "it is very small"), (5000, "it lacks most of the seed's words")]
)
def test_a_pool_that_is_left_out_is_given_the_reason(cotag, toy, tmp_path, lines, reason):
    (tmp_path / "pool.txt").write_text(
        "".join(f"uno{at % 70} dos{at % 71} tres{at % 73}\n" for at in range(lines))
    )
    inputs = ["--seed", toy / "dev.tsv", "--pool", tmp_path / "pool.txt"]
    told = cotag("bootstrap", *inputs, "-o", tmp_path / "m").stderr
    assert f"the pool is left out: {reason}, and cross-validation on the seed shows no sure gain" in told
