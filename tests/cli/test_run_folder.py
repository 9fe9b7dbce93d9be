"""A run loses nothing, however it is stopped."""

import signal
import subprocess

import pytest

CO = ["--method", "co", "--select", "agreement:trials=2", "--cache", "50", "--rounds", "12"]
RECIPE = ["--rounds", "5", "--cache", "200"]
ENDLESS = ["--method", "co", "--relabel", "--rounds", "1000000"]


@pytest.fixture
def words(toy, tmp_path):
    inputs = ["--seed", toy / "seed.tsv", "--pool", toy / "pool.txt"]
    return ["bootstrap", *inputs, "-o", tmp_path / "m", "--run-dir", tmp_path / "run"]


def start_and_await(cotag, words, line):
    process = subprocess.Popen(
        [cotag.path, *words], stderr=subprocess.PIPE, stdout=subprocess.DEVNULL, text=True
    )
    assert any(each.startswith(line) for each in process.stderr)
    return process


@pytest.mark.parametrize("options", [CO, RECIPE])
def test_a_run_killed_again_and_again_gives_the_same_bytes(cotag, words, tmp_path, options):
    cotag(*words[:-4], *options, "-o", tmp_path / "whole", "--run-dir", tmp_path / "whole-run")
    for line in ("recipe", "round 0", "round ", "round ", "resuming"):
        command = [cotag.path, *words, *options, "--resume"]
        with subprocess.Popen(command, stderr=subprocess.PIPE, stdout=subprocess.DEVNULL, text=True) as process:
            any(each.startswith(line) for each in process.stderr)
            process.kill()
    cotag(*words, *options, "--resume")
    assert (tmp_path / "m").read_bytes() == (tmp_path / "whole").read_bytes()
    assert (tmp_path / "run/journal.jsonl").read_text() == (tmp_path / "whole-run/journal.jsonl").read_text()


@pytest.mark.parametrize(
    "options", [CO, RECIPE, ["--method", "em", "--rounds", "3"], ["--method", "tri", "--rounds", "4"]]
)
def test_more_rounds_go_on_from_where_fewer_ended(cotag, words, tmp_path, options):
    cotag(*words[:-4], *options, "-o", tmp_path / "whole")
    at = options.index("--rounds") + 1
    cotag(*words, *options[:at], 2, *options[at + 1 :])
    assert "resuming after round 2" in cotag(*words, *options, "--resume").stderr
    assert (tmp_path / "m").read_bytes() == (tmp_path / "whole").read_bytes()


def test_resuming_with_other_input_or_settings_is_refused(cotag, words, toy, tmp_path):
    cotag(*words, *CO)
    before = (tmp_path / "run/checkpoint").read_bytes()
    assert "--resume" in cotag(*words, *CO, status=1).stderr
    assert (
        "--pool input has changed" in cotag(*words, *CO, "--resume", "--pool", toy / "dev.tsv", status=1).stderr
    )
    assert "--random-seed 2" in cotag(*words, *CO, "--resume", "--random-seed", 2, status=1).stderr
    assert (tmp_path / "run/checkpoint").read_bytes() == before
    (tmp_path / "run/checkpoint").write_bytes(before[:-9])
    assert "cut short" in cotag(*words, *CO, "--resume", status=1).stderr


def test_two_runs_cannot_share_a_folder(cotag, words):
    with start_and_await(cotag, words + ENDLESS, "round 1") as process:
        try:
            assert "in use by another run" in cotag(*words, *ENDLESS, "--resume", status=1).stderr
        finally:
            process.kill()


@pytest.mark.parametrize("old_model", [False, True])
def test_ctrl_c_keeps_the_last_finished_round(cotag, words, tmp_path, old_model):
    if old_model:
        (tmp_path / "m").write_text("old")
    with start_and_await(cotag, words + ENDLESS, "round 2") as process:
        process.send_signal(signal.SIGINT)
        message = process.stderr.read()
    assert process.returncode == 130
    kept = tmp_path / ("m.interrupted-1" if old_model else "m")
    last_round = len((tmp_path / "run/journal.jsonl").read_text().splitlines()) - 2
    assert f"the model of round {last_round} is in {kept}" in message
    assert cotag("tag", "-m", kept, stdin="the ferry").stdout == "the\tDET\nferry\tNOUN\n\n"
    assert not old_model or (tmp_path / "m").read_text() == "old"


def test_ctrl_c_in_a_grid_keeps_the_best_trial_so_far(cotag, words, toy, tmp_path):
    # The first trial uses up the pool in a round. The second takes long over it, and stays behind.
    options = [
        "--method",
        "self",
        "--tagger",
        "crf",
        "--dev",
        toy / "dev.tsv",
        "--cache",
        "0,1",
        "--rounds",
        "9999",
    ]
    with start_and_await(cotag, words + options, "trial 2") as process:
        process.send_signal(signal.SIGINT)
        message = process.stderr.read()
    assert process.returncode == 130
    assert "the model of round 1 of trial 1, the best so far" in message
    assert ["cache", "0"] in cotag.json("info", tmp_path / "m")["settings"]


def test_the_model_may_lie_in_the_run_folder_but_on_none_of_its_files(cotag, words, toy, tmp_path):
    run = tmp_path / "run"
    inputs = [*words[:-4], "--method", "self", "--rounds", 1, "--run-dir", run]
    assert "file of a run folder" in cotag(*inputs, "-o", run / "checkpoint", status=2).stderr
    cotag(*inputs[:-1], tmp_path / "new", "-o", tmp_path / "new/m")
    cotag(*inputs, "-o", run / "m")
    before = {path: path.read_bytes() for path in run.iterdir()}
    for name in ["checkpoint", "run.json", "journal.jsonl", "findings.json"]:
        cotag(*inputs, "--resume", "-o", run / name, status=2)
        cotag("tag", "-m", run / "m", toy / "pool.txt", "-o", run / name, status=2)
    assert before == {path: path.read_bytes() for path in run.iterdir()}


def test_a_run_that_fails_before_round_0_leaves_its_folder_free(cotag, words, tmp_path):
    (tmp_path / "vectors").write_text("the 1 2\nferry 1\n")
    cotag(*words, "--vectors", tmp_path / "vectors", status=1)
    cotag(*words, *CO)
    assert (tmp_path / "run/checkpoint").exists()


def test_a_file_of_another_program_is_not_overwritten(cotag, words, tmp_path):
    (tmp_path / "run").mkdir()
    (tmp_path / "run/run.json").write_text("[1]")
    assert "has a file run.json" in cotag(*words, *CO, "--resume", status=1).stderr


@pytest.mark.parametrize("options", [CO, ["--rounds", "2"]])
def test_a_run_of_no_rounds_can_be_given_some(cotag, words, tmp_path, options):
    cotag(*words[:-4], *options, "-o", tmp_path / "whole")
    assert "holds no run to resume" in cotag(*words, *options[:-1], 0, "--resume").stderr
    cotag(*words, *options, "--resume", "--random-seed", 2, status=1)
    assert "no run" not in cotag(*words, *options, "--resume").stderr
    assert (tmp_path / "m").read_bytes() == (tmp_path / "whole").read_bytes()


def test_vectors_from_a_pipe_reach_the_run_and_stay_with_it(cotag, words, tmp_path):
    options = ["--vectors", "/dev/stdin", "--dimensions", 0, "--no-self-tuning"]
    cotag(*words, *options, stdin="the 1 0\nferry 0 1\n")
    first = (tmp_path / "m").read_bytes()
    assert cotag.json("info", tmp_path / "m")["vectors"] == {"words": 2, "dimensions": 2}
    cotag(*words, *options, "--resume", stdin="the 1 0 1\n")
    assert (tmp_path / "m").read_bytes() == first
