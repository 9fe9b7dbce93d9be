"""Threads, Ctrl-C, fork and exit."""

import multiprocessing
import os
import signal
from concurrent.futures import ThreadPoolExecutor

import cotag
import pytest
from samples import TAGS, WORDS, Ending, output_of, python, read_text, small_model


@pytest.mark.parametrize("tagger", ["hmm", Ending])
def test_threads_share_a_model(toy, tagger):
    model, text = small_model(toy, tagger=tagger, threads=2), read_text(toy / "pool.txt")
    pieces = [text[at : at + size] for at in range(8) for size in (1, 30, 900)]
    with ThreadPoolExecutor(6) as threads:
        assert list(threads.map(model.tag, pieces)) == [model.tag(piece) for piece in pieces]


def test_python_runs_while_the_engine_waits(toy, tmp_path):
    """With the GIL held, the engine would wait for the pipe without end."""
    script = """
import sys, threading, cotag
def feed():
    with open(sys.argv[1], "w") as pipe:
        pipe.write(open(sys.argv[2]).read())
threading.Thread(target=feed).start()
print(cotag.train(sys.argv[1], tagger="hmm").tag(["the"]))
"""
    os.mkfifo(tmp_path / "pipe")
    assert output_of(python("-c", script, tmp_path / "pipe", toy / "seed.tsv")) == "['DET']\n"


@pytest.mark.parametrize("tagger", ["'hmm'", "Ending"])
def test_ctrl_c_stops_a_run_that_would_not_end(toy, tagger):
    script = f"""
import pathlib, signal, sys, threading
from samples import *
signal.signal(signal.SIGINT, signal.default_int_handler)
toy = pathlib.Path(sys.argv[1])
def announce(what, done, total):
    if (what, done) == ("rounds", 2):
        print("at work", flush=True)
try:
    small_model(toy, tagger={tagger}, rounds=4 * 10**9, relabel=True, progress=announce)
except KeyboardInterrupt:
    print(threading.active_count(), small_model(toy).tag(["the"]))
"""
    process = python("-c", script, toy)
    assert process.stdout.readline() == "at work\n"
    process.send_signal(signal.SIGINT)
    assert output_of(process) == "1 ['DET']\n"


class Impatient(Ending):
    presses = 0

    def train(self, training):
        while training.previous and Impatient.presses:
            Impatient.presses -= 1
            os.kill(os.getpid(), signal.SIGINT)
            while True:
                training.stop_if_cancelled()
        super().train(training)


def test_a_loop_goes_on_after_ctrl_c(toy):
    options = {"method": "self", "tagger": Impatient, "cache": 50, "rounds": 3}
    loop = cotag.Loop(toy / "seed.tsv", toy / "pool.txt", **options)
    next(loop)
    Impatient.presses = 1
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            next(loop)
    finally:
        signal.signal(signal.SIGINT, handler)
    assert [each["round"] for each in loop] == [2, 3]
    assert loop.model.to_bytes() == small_model(toy, **options).to_bytes()


inherited = {}


def work_in_child(toy):
    return inherited["model"].tag(read_text(toy / "pool.txt")), small_model(toy, **inherited["options"])


@pytest.mark.parametrize("tagger", ["hmm", Ending])
def test_children_of_a_fork_tag_and_train_with_threads(toy, tagger):
    options = {"tagger": tagger, "threads": 3}
    model = small_model(toy, **options)
    inherited.update(model=model, options=options)
    expected = model.tag(read_text(toy / "pool.txt"))
    with multiprocessing.get_context("fork").Pool(2) as children:
        for tags, trained in children.map_async(work_in_child, [toy] * 2).get(timeout=120):
            assert (tags, trained.to_bytes()) == (expected, model.to_bytes())


def test_a_model_goes_to_a_spawned_process(toy):
    with multiprocessing.get_context("spawn").Pool(1) as children:
        assert children.apply_async(small_model(toy).tag, [WORDS]).get(timeout=120) == TAGS


def test_the_interpreter_exits_cleanly_with_objects_alive(toy):
    script = """
import sys
from samples import *
loop = cotag.Loop(sys.argv[1], sys.argv[2], method="self", tagger=Ending)
model = loop.model
model.cycle = model
print(model.tag(["the"]))
"""
    assert output_of(python("-c", script, toy / "seed.tsv", toy / "pool.txt")) == "['DET']\n"
