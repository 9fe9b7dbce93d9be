"""Dask gives the results of one machine, though a worker is lost part-way."""

import os
from pathlib import Path

import cotag
import cotag.dask
import pytest
from distributed import Client, LocalCluster, WorkerPlugin
from samples import SELF_TRAINING, Ending, read_text, small_model


class Accident(WorkerPlugin):
    """Ends the first worker that finishes its second task, before it can hand the result over."""

    name = "accident"

    def __init__(self, marker):
        self.marker, self.finished = marker, 0

    def transition(self, key, start, finish, **_):
        self.finished += (start, finish) == ("executing", "memory")
        if self.finished == 2:
            try:
                self.marker.touch(exist_ok=False)
            except FileExistsError:
                return
            os._exit(1)


@pytest.fixture(scope="module")
def cluster():
    settings = {
        "n_workers": 2,
        "threads_per_worker": 1,
        "host": "127.0.0.1",
        "dashboard_address": "127.0.0.1:0",
    }
    with LocalCluster(**settings) as started, Client(started) as connected:
        yield connected


@pytest.fixture
def client(cluster, tmp_path):
    cluster.wait_for_workers(2, timeout=120)
    cluster.register_plugin(Accident(tmp_path / "lost"))
    yield cluster
    cluster.unregister_worker_plugin("accident")
    assert (tmp_path / "lost").exists()


@pytest.fixture(scope="module")
def shards(toy, tmp_path_factory):
    """Files of the same names in two folders."""
    folder, text = tmp_path_factory.mktemp("shards"), read_text(toy / "pool.txt")
    paths = [folder / side / f"{number}.txt" for side in "ab" for number in range(3)]
    for number, path in enumerate(paths):
        path.parent.mkdir(exist_ok=True)
        path.write_text("".join(" ".join(words) + "\n" for words in text[250 * number : 250 * number + 250]))
    return paths


def test_many_files_are_tagged(client, toy, shards, tmp_path):
    model = small_model(toy)
    outputs = cotag.dask.tag_files(client, model, shards, tmp_path / "tagged")
    assert outputs[-1] == tmp_path / "tagged" / "b" / "2.txt.tsv"
    assert (
        "".join(map(Path.read_text, outputs))
        == cotag.run("tag", toy / "pool.txt", model=model, to="tsv").output
    )


def test_contexts_are_counted_by_shard(client, toy, shards):
    counts = cotag.dask.count_contexts(client, shards)
    assert counts.tokens == sum(map(len, read_text(toy / "pool.txt")))
    assert counts.to_bytes() == cotag.Counts(toy / "pool.txt").to_bytes()


def test_a_grid_of_bootstraps(client, toy):
    grid = {"tagger": ["hmm", Ending], "cache": [10, 20]}
    pool, dev = read_text(toy / "pool.txt"), toy / "dev.tsv"
    runs = cotag.dask.bootstrap_grid(client, toy / "seed.tsv", iter(pool), grid, **SELF_TRAINING, dev=dev)
    assert [tuple(options.values()) for options, _ in runs] == [
        ("hmm", 10),
        ("hmm", 20),
        (Ending, 10),
        (Ending, 20),
    ]
    for options, model in runs:
        alone = small_model(toy, **options, dev=dev)
        assert (model.to_bytes(), model.summary) == (alone.to_bytes(), alone.summary)


def test_a_workers_error_comes_back_with_its_message(cluster, toy, tmp_path):
    with pytest.raises(cotag.InputError, match="absent.txt"):
        cotag.dask.tag_files(cluster, small_model(toy), [tmp_path / "absent.txt"], tmp_path / "tagged")
