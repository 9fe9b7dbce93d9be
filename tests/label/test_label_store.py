"""No confirmed answer is lost or doubled, and a project opens as it was left."""

import contextlib
import http.client
import json
import os
import random
import resource
import shutil
import signal
import threading
import time

import pytest
from answering import GOLD, TAGS, answer_next, forms_of, pairs_of, start, stored, tagged, with_labels
from driver import Refused

pytest_plugins = ["label_fixtures"]


def test_it_goes_on_with_only_the_folder_and_bootstrap_reads_the_labels(cotag, serve, pool, toy, tmp_path):
    server = start(serve("--pool", pool))
    answers = answer_next(server, 12)
    assert server.stop()[0] == 0
    pool.unlink()
    status = serve()("status")
    assert (status["sentences"], status["pool_sentences"], status["started"]) == (12, len(GOLD), True)
    assert tagged(server.project) == pairs_of(answers)
    cotag(
        "bootstrap",
        "--seed",
        server.project / "labels.conllu",
        "--pool",
        toy / "pool.txt",
        "-o",
        tmp_path / "m",
    )
    assert cotag.json("eval", "-m", tmp_path / "m", toy / "dev.tsv")["score"] > 90


def test_the_same_command_again_adds_nothing_and_new_files_are_added(serve, pool, toy, tmp_path):
    words = ["--pool", pool, "--seed", toy / "seed.tsv"]
    first = serve(*words)
    before = first("status")
    assert (before["sentences"], before["started"], before["layers"][0]["name"]) == (12, False, "upos")
    first.stop()
    (tmp_path / "more.txt").write_text("Ivo waved .\n")
    after = serve(*words, "--pool", tmp_path / "more.txt", "--seed", first.project / "labels.conllu")("status")
    assert (after["labels"], after["pool_sentences"]) == (before["labels"], before["pool_sentences"] + 1)


def test_a_kill_at_any_moment_loses_and_doubles_nothing(serve, pool):
    server = start(serve("--pool", pool))
    chance = random.Random(1)
    confirmed = []
    for _ in range(8):
        killer = threading.Timer(chance.uniform(0.02, 0.15), server.process.kill)
        killer.start()
        pending = None
        with contextlib.suppress(OSError, http.client.HTTPException, json.JSONDecodeError):
            while sentence := server("next")["sentence"]:
                pending = with_labels(sentence)
                server("answer", sentence=pending)
                confirmed.append(pending)
                pending = None
        killer.join()
        server.stop(signal.SIGKILL)
        assert tagged(server.project)[: len(confirmed)] == pairs_of(confirmed)
        server = serve()
        # Nobody knows whether the last one arrived, so it is sent again.
        if pending:
            assert server("answer", sentence=pending)["saved"]
            confirmed.append(pending)
        assert tagged(server.project) == pairs_of(confirmed)
    assert confirmed


def test_half_a_line_is_dropped_and_a_stale_labels_file_is_made_again(serve, pool):
    server = start(serve("--pool", pool))
    answers = answer_next(server)
    behind = (server.project / "labels.conllu").read_bytes()
    answers += answer_next(server)
    server.stop()
    (server.project / "labels.conllu").write_bytes(behind)
    os.utime(server.project / "labels.conllu", (0, 0))
    with (server.project / "project.jsonl").open("a") as journal:
        journal.write('{"change":"answer","sentence":{"id":"' + "0" * 5000)
    server = serve()
    assert tagged(server.project) == pairs_of(answers)
    answers += answer_next(server)
    server.stop()
    assert serve()("status")["sentences"] == 3
    assert sorted(path.name for path in server.project.iterdir()) == [
        "labels.conllu",
        "pool-1",
        "project.jsonl",
    ]


def test_a_full_disk_refuses_the_answer_whole_and_it_can_be_given_again(serve, pool):
    server = start(serve("--pool", pool))
    answers = answer_next(server, 2)
    journal = server.project / "project.jsonl"
    before = journal.read_bytes()
    sentence = with_labels(server("next")["sentence"])
    hard = resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE)[1]
    # The first stops the labels' file, and the second the journal in the middle of a line.
    for room in [10, len(before) + 20]:
        resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, (room, hard))
        with pytest.raises(Refused, match="Free some space"):
            server("answer", sentence=sentence)
        assert (journal.read_bytes(), tagged(server.project)) == (before, pairs_of(answers))
        assert server("status")["sentences"] == 2
    resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, (hard, hard))
    assert server("answer", sentence=sentence)["saved"]
    assert tagged(server.project) == pairs_of([*answers, sentence])


def test_an_answer_does_not_replace_one_that_its_giver_has_not_seen(serve, pool):
    server = start(serve("--pool", pool))
    [first] = answer_next(server)
    other = with_labels(first, ["NOUN"] * 99)
    refusal = server("answer", sentence=other)
    assert not refusal["saved"] and tagged(server.project) == pairs_of([first])
    assert server("answer", sentence={**other, "revision": refusal["revision"]})["saved"]
    assert tagged(server.project) == pairs_of([other])
    with pytest.raises(Refused, match="another tab"):
        server("undo", change=refusal["status"]["change"])


def test_undo_goes_back_through_answers_and_merges_even_after_a_restart(serve, pool):
    server = start(serve("--pool", pool))
    answers = answer_next(server, 5)
    fewer = [{"name": "upos", "tags": [tag for tag in TAGS[0]["tags"] if tag["name"] != "NOUN"]}]
    with pytest.raises(Refused, match="merge it"):
        server("tags", change=server("status")["change"], layers=fewer)
    merge = [{"layer": "upos", "from": "NOUN", "to": "PROPN"}]
    server("tags", change=server("status")["change"], layers=fewer, renames=merge)
    merged = [[(word, tag.replace("NOUN", "PROPN")) for word, tag in each] for each in pairs_of(answers)]
    assert tagged(server.project) == merged != pairs_of(answers)
    server.stop()
    server = serve()
    assert server("undo", change=server("status")["change"])["sentence"] is None
    assert tagged(server.project) == pairs_of(answers)
    for answer in reversed(answers):
        assert forms_of(server("undo", change=server("status")["change"])["sentence"]) == forms_of(answer)
    status = server("undo", change=server("status")["change"])["status"]
    assert (status["labels"], status["started"], tagged(server.project)) == (0, True, [])


def test_a_second_server_is_refused(serve, pool):
    answer_next(start(serve("--pool", pool)))
    with pytest.raises(Refused, match="open in another cotag"):
        serve()


def test_a_labels_file_that_was_edited_is_kept(serve, pool):
    server = start(serve("--pool", pool))
    answers = answer_next(server)
    server.stop()
    labels = server.project / "labels.conllu"
    edited = labels.read_text().replace("PUNCT", "STOP")
    labels.write_text(edited)
    os.utime(labels, (time.time() + 5,) * 2)
    assert "labels-edited-1.conllu" in serve().stop()[1]
    assert (server.project / "labels-edited-1.conllu").read_text() == edited
    assert tagged(server.project) == pairs_of(answers)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"version":2', '"version":3', "newer cotag"),
        ('"change":"answer"', '"change":"answer', "project.jsonl:4: this line is damaged"),
        ('"path":"pool-1', '"path":"../pool-1', "leads out of the project"),
    ],
)
def test_a_journal_that_cannot_be_trusted_is_refused_and_left_alone(serve, pool, old, new, message):
    server = start(serve("--pool", pool))
    answer_next(server, 2)
    server.stop()
    journal = server.project / "project.jsonl"
    journal.write_text(changed := journal.read_text().replace(old, new, 1))
    with pytest.raises(Refused, match=message):
        serve()
    assert journal.read_text() == changed and len(stored(server.project)) == 2


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ([], "give text to label with --pool"),
        (["--pool", "missing.txt"], "missing.txt"),
        (["--pool", "text.txt", "--seed", "text.txt"], "no word has a tag"),
        (["--pool", "text.txt", "--layers", "upos,lemmma"], "Did you mean 'lemma'"),
        (["--pool", "text.txt", "--port", "70000"], "0 to 65535"),
    ],
)
@pytest.mark.usefixtures("pool")
def test_a_start_that_fails_leaves_no_project(serve, tmp_path, words, message):
    with pytest.raises(Refused, match=message):
        serve(*words, cwd=tmp_path)
    assert not (tmp_path / "project").exists()


def test_a_stored_project_opens_whole(serve, root, tmp_path):
    original = root / "tests" / "stored" / "v1-project"
    project = shutil.copytree(original, tmp_path / "project")
    (project / "labels.conllu").unlink()
    server = serve()
    assert stored(project) == stored(original)
    status = server("status")
    assert [layer["name"] for layer in status["layers"]] == ["upos", "lemma", "feats"]
    assert (status["sentences"], status["pool_sentences"]) == (6, 8)
    assert server("undo", change=status["change"])["status"]["sentences"] == 5
