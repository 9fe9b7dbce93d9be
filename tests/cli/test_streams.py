"""Output to pipes and open descriptors, and Ctrl-C while one is blocked."""

import json
import os
import signal
import socket
import subprocess
import time

import pytest


@pytest.fixture(scope="module")
def tag(cotag, toy, tmp_path_factory):
    model = tmp_path_factory.mktemp("streams") / "m"
    cotag("train", toy / "seed.tsv", "--tagger", "hmm", "-o", model)
    return ["tag", "-m", model, toy / "pool.txt"]


def status_after_ctrl_c(command, **streams):
    with subprocess.Popen(command, **streams) as process:
        try:
            with pytest.raises(subprocess.TimeoutExpired):
                process.wait(0.4)
            process.send_signal(signal.SIGINT)
            return process.wait(20)
        finally:
            process.kill()


@pytest.mark.parametrize("name", ["/dev/stdout", "/dev/stderr", "/dev/fd/1", "/proc/self/fd/2", "link"])
def test_a_descriptor_that_appends_keeps_what_was_there(cotag, tag, tmp_path, name):
    (tmp_path / "link").symlink_to("/dev/stdout")
    (tmp_path / "log").write_text("before\n")
    with (tmp_path / "log").open("a") as log:
        subprocess.run([cotag.path, *tag, "-q", "-o", tmp_path / name], stdout=log, stderr=log, check=True)
    assert (tmp_path / "log").read_text() == "before\n" + cotag(*tag).stdout


@pytest.mark.parametrize("name", ["-", "/dev/stdout"])
def test_figures_stay_out_of_the_data(cotag, tag, toy, name):
    done = cotag(*tag, "-q", "--json", "-o", name)
    assert (done.stdout, json.loads(done.stderr)["sentences"]) == (cotag(*tag).stdout, 1500)
    for more in ([], ["--json"]):
        model = cotag("train", toy / "seed.tsv", "--tagger", "hmm", "-o", name, *more).stdout
        assert model.encode(errors="surrogateescape") == tag[2].read_bytes()


@pytest.mark.parametrize("threads", ["1", "2"])
@pytest.mark.parametrize("kind", ["pipe", "socket", "terminal"])
def test_ctrl_c_ends_a_write_that_nobody_reads(cotag, tag, kind, threads):
    pairs = {
        "pipe": os.pipe,
        "terminal": os.openpty,
        "socket": lambda: [s.detach() for s in socket.socketpair()],
    }
    ours, theirs = pairs[kind]()
    command = [cotag.path, *tag, *[tag[-1]] * 9, "--threads", threads]
    assert status_after_ctrl_c(command, stdout=theirs) == 130
    assert os.get_blocking(theirs)
    os.close(ours)
    os.close(theirs)


def test_ctrl_c_ends_the_wait_for_a_named_pipe(cotag, tag, tmp_path):
    os.mkfifo(tmp_path / "pipe")
    assert status_after_ctrl_c([cotag.path, *tag, "-o", tmp_path / "pipe"]) == 130
    assert status_after_ctrl_c([cotag.path, "info", tmp_path / "pipe"]) == 130


def test_a_named_pipe_gets_all_when_its_reader_comes_late(cotag, tag, tmp_path):
    os.mkfifo(tmp_path / "pipe")
    with subprocess.Popen([cotag.path, *tag, "-o", tmp_path / "pipe"]):
        time.sleep(0.2)
        assert (tmp_path / "pipe").read_text() == cotag(*tag).stdout
