"""The server speaks only to its own page, and bad requests change nothing."""

import json
import re
from pathlib import Path

import pytest
from answering import TAGS, start, stored, with_labels
from driver import Refused, Server

pytest_plugins = ["label_fixtures"]


@pytest.fixture(scope="module")
def server(cotag, toy, tmp_path_factory):
    running = Server(cotag.path, tmp_path_factory.mktemp("served"), "--pool", toy / "seed.tsv")
    yield start(running)
    assert running.stop()[0] == 0


def test_it_listens_on_the_loopback_address_alone_with_a_new_secret(server, serve, pool):
    rows = [
        row.split()
        for name in ["tcp", "tcp6"]
        if (table := Path("/proc/net", name)).exists()
        for row in table.read_text().splitlines()
    ]
    listening = [row[1] for row in rows if row[1].endswith(f":{server.port:04X}") and row[3] == "0A"]
    assert listening == [f"0100007F:{server.port:04X}"]
    assert re.fullmatch("/[0-9a-f]{32}/", server.root) and serve("--pool", pool).root != server.root


def test_a_port_that_is_taken_is_refused(server, serve, pool):
    with pytest.raises(Refused, match="Give another with --port"):
        serve("--pool", pool, "--port", server.port)


@pytest.mark.parametrize("path", ["/", "/main.js", "/request/status", "/" + "0" * 32 + "/request/status"])
@pytest.mark.parametrize("method", ["GET", "POST"])
def test_every_request_needs_the_secret(server, method, path):
    status, body, _ = server.send(method, path, "{}" if method == "POST" else None)
    assert status == 403 and server.root.strip("/").encode() not in body


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"Origin": "http://127.0.0.1:PORT"}, 200),
        ({"Host": "pages.invalid:PORT"}, 403),
        ({"Host": "127.0.0.1"}, 403),
        ({"Origin": "http://pages.invalid"}, 403),
        ({"Origin": "http://127.0.0.1:PORT0"}, 403),
        ({"Origin": "null"}, 403),
        ({"Content_Type": "text/plain"}, 415),
        ({"Content_Length": "1048577"}, 413),
        ({"Content_Length": "-1"}, 411),
        ({"Content_Encoding": "gzip"}, 400),
        ({"Transfer_Encoding": "chunked"}, 400),
    ],
)
def test_the_headers_decide_before_the_body_is_read(server, headers, status):
    filled = {name: value.replace("PORT", str(server.port)) for name, value in headers.items()}
    assert (
        server.send("POST", server.root + "request/status", "{}" if status == 200 else None, **filled)[0]
        == status
    )


@pytest.mark.parametrize("name", ["project.jsonl", "../project.jsonl", "%2e%2e/labels.conllu", "tsconfig.json"])
def test_no_request_reaches_a_file(server, name):
    assert server.send("GET", server.root + name)[0] == 404


def test_the_page_comes_with_its_policy(server):
    status, body, headers = server.send("GET", server.root)
    assert status == 200 and b"main.js" in body
    assert "default-src 'none'" in headers["Content-Security-Policy"]
    assert "unsafe" not in headers["Content-Security-Policy"]


@pytest.mark.parametrize(
    "body", ["", "{", "[]", "null", '{"sentence":1}', "[" * 100_000, b'{"a":"\xff"}', "{}\0"]
)
def test_what_is_not_the_right_json_is_refused(server, body):
    assert server.send("POST", server.root + "request/answer", body)[0] == 400


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        ({"form": "other"}, "keep the text"),
        ({"form": ""}, "is empty"),
        ({"labels": {"upos": "NOUNN"}}, "NOUNN"),
        ({"labels": {"lemma": "a\tb"}}, "control character"),
        ({"labels": {"names": "PER"}}, "no label of a name"),
        ({"labels": {"colour": "red"}}, "no layer"),
        ({"parts": 99, "token": "x"}, "do not fit"),
        ({"parts": -1}, "do not fit"),
    ],
)
def test_a_wrong_answer_is_refused_with_its_reason(server, edit, message):
    sentence = with_labels(server("next")["sentence"], ["NOUN"] * 99)
    sentence["words"][0].update(edit)
    with pytest.raises(Refused, match=message):
        server("answer", sentence=sentence)
    assert stored(server.project) == []


@pytest.mark.parametrize("name", ["", "_", " A", "A\nB", "NOUN"])
def test_a_tag_that_a_file_could_not_hold_is_refused(server, name):
    layers = json.loads(json.dumps(TAGS))
    layers[0]["tags"].append({"name": name})
    with pytest.raises(Refused, match="the tag"):
        server("tags", change=server("status")["change"], layers=layers)


def test_there_is_nothing_to_take_away_before_the_first_labels(server):
    for what in ["model", "labels", "pool"]:
        with pytest.raises(Refused, match="Label (a sentence|some more) first"):
            server.export(what)
