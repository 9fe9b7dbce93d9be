"""Each word of a command line means what its writer meant, or is spoken of."""

import pytest

HMM = ["--tagger", "hmm"]


@pytest.fixture(scope="module")
def model(cotag, toy, tmp_path_factory):
    path = tmp_path_factory.mktemp("arguments") / "m"
    cotag("train", toy / "seed.tsv", *HMM, "-o", path)
    return path


@pytest.mark.parametrize(
    ("words", "roles"),
    [
        ("S --noisy D D", "seed noisy noisy"),
        ("S --pool D D", "seed pool pool"),
        ("--pool D D --seed S", "seed pool pool"),
        ("--noisy D D --random-seed 1 S", "seed noisy noisy"),
        ("--pool D S", "seed pool"),
        ("--noisy D D D", "noisy noisy noisy"),
        ("S --random-seed 1 D", "seed seed"),
    ],
)
def test_bare_words_go_on_from_a_repeating_option(cotag, toy, tmp_path, words, roles):
    files = {"S": toy / "seed.tsv", "D": toy / "dev.tsv"}
    notes = cotag(
        "train", *(files.get(word, word) for word in words.split()), *HMM, "-o", tmp_path / "m"
    ).stderr
    assert [line.split()[0] for line in notes.splitlines() if line.endswith(" tokens")] == roles.split()


def test_several_bare_words_after_an_option_never_become_the_seed(cotag, toy, tmp_path):
    files = [toy / "dev.tsv"] * 3
    assert "as a seed" in cotag("train", "-o", tmp_path / "m", "--pool", *files, status=2).stderr


def test_check_takes_several_seeds_and_tag_its_file_after_a_plugin_folder(cotag, toy, model, tmp_path):
    files = cotag.json("check", "--seed", toy / "seed.tsv", toy / "dev.tsv")["files"]
    assert [file["role"] for file in files] == ["seed", "seed"]
    assert cotag("tag", "-m", model, "--plugin-dir", tmp_path, toy / "pool.txt").stdout.count("\n\n") == 1500


def test_a_flag_takes_a_value_and_is_printed_so(cotag, toy, tmp_path):
    words = ["bootstrap", "--seed", toy / "seed.tsv", "--pool", toy / "pool.txt", "-o", tmp_path / "m"]
    words += ["--method", "tri", *HMM * 3, "--rounds", 1]
    assert " --relabel " in cotag(*words, "--relabel=yes").stderr
    assert " --relabel=false " in cotag(*words, "--relabel=false").stderr
    assert "true or false" in cotag(*words, "--relabel=perhaps", status=2).stderr


def test_a_configuration_sets_the_flags_of_the_program(cotag, toy, tmp_path):
    config = tmp_path / "config"
    words = ["train", toy / "seed.tsv", *HMM, "-o", tmp_path / "m", "--config", config]
    config.write_text("json = yes\nquiet = yes\n")
    done = cotag(*words)
    assert (done.stdout[0], done.stderr) == ("{", "")
    assert cotag(*words, "--json=false").stdout.startswith("hmm: ")
    config.write_text("quiet = very\n")
    assert "true or false" in cotag(*words, status=2).stderr
    config.write_text("config = other\n")
    assert "cannot name another" in cotag(*words, status=2).stderr


@pytest.mark.parametrize(
    ("value", "name"),
    [
        ("run#1", "run#1"),
        ("#1", "#1"),
        ("run#1  # the first = best", "run#1"),
        ("run #first", "run"),
        ('"run #1" # in "quotes"', "run #1"),
        ("C#=1\r", "C#=1"),
    ],
)
def test_a_value_in_a_configuration_may_hold_a_number_sign(cotag, toy, tmp_path, value, name):
    (tmp_path / "config").write_text(f"  # a = b\n[train]\nrandom-seed = 2# why\noutput = {value}\n")
    cotag("train", toy / "seed.tsv", *HMM, "--config", "config", cwd=tmp_path)
    assert {path.name for path in tmp_path.iterdir()} == {"config", name}


def test_an_option_without_effect_gets_a_warning(cotag, toy, model, tmp_path):
    def idle(*words):
        return {line.split()[1] for line in cotag(*words).stderr.splitlines() if " does nothing " in line}

    seed, dev = toy / "seed.tsv", toy / "dev.tsv"
    run = ["bootstrap", "--seed", seed, "--pool", toy / "pool.txt", *HMM, "--rounds", 1, "-o", tmp_path / "m"]
    loop = ["--agreement-size", 9, "--no-gate", "--noisy-weight", 2]
    assert idle(*run, *loop, "--target", dev, "--dimensions", 8) == {
        "--agreement-size", "--no-gate", "--noisy-weight", "--target", "--dimensions"
    }  # fmt: skip
    assert not idle(*run, *loop, *HMM, "--dev", dev, "--noisy", dev)
    choices = ["--use", "hmm", "--against-use", "hmm"]
    assert idle("eval", dev, "--predicted", dev, *choices) == {"--use", "--against-use"}
    assert not idle("eval", dev, "-m", model, "--against", model, *choices)
    project = ["project", "--source", dev, "--target", dev, "--use", "hmm", "--second-share", 0.1]
    assert idle(*project, "--method", "token", "--fill") == {"--use", "--second-share", "--fill"}
    assert not idle(*project, "--method", "reestimate", "-m", model)
