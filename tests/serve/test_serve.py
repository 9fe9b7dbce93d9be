"""`cotag serve`: `annotate`, its address, and its limits."""

import json
import os
import re
import shutil
import subprocess
from concurrent.futures import ThreadPoolExecutor

import pytest
from serving import Refused

pytest_plugins = ["serve_fixtures"]

TEXT = '😀 "é" \\ <b>\r\n\nAda Lind saw the boats. The ferry left Oslo.'


def test_annotate_gives_every_layer_and_spans_in_characters(start, layered):
    reply = start("-m", layered).post("annotate", {"text": TEXT, "confidence": True})
    words = [word for sentence in reply["sentences"] for word in sentence["words"]]
    assert [TEXT[word["start"] : word["end"]] for word in words] == [word["form"] for word in words]
    assert "".join(word["form"] for word in words) == "".join(TEXT.split())
    [boats] = [word for word in words if word["form"] == "boats"]
    assert boats["layers"] == {"upos": "NOUN", "feats": "Number=Plur", "lemma": "boat", "names": "O"}
    assert all(0 < each <= 1 for each in boats["confidences"].values())
    last = [(TEXT[each["start"] : each["end"]], each["text"], each["label"]) for each in reply["spans"][-2:]]
    assert last == [("Ada Lind", "Ada Lind", "PER"), ("Oslo", "Oslo", "LOC")]


def test_any_layer_can_come_as_spans_and_no_text_has_none(start, layered):
    service = start("-m", layered)
    spans = service.post("annotate", {"text": "The ferry left", "layer": "upos"})["spans"]
    assert [each["label"] for each in spans] == ["DET", "NOUN", "VERB"]
    for text in ["", " \n\t"]:
        reply = service.post("annotate", {"text": text})
        assert reply["sentences"] == reply["spans"] == []


def test_clients_at_once_get_what_one_gets_alone(start, layered):
    service = start("-m", layered)
    requests = [{"text": f"{'We stayed . ' * (at % 5)}Ada left Oslo {at}."} for at in range(200)]
    with ThreadPoolExecutor(8) as pool:
        at_once = list(pool.map(lambda each: service.post("annotate", each), requests))
    assert at_once == [service.post("annotate", each) for each in requests]


def test_replies_stay_the_same_when_a_tagger_has_been_renewed(start, layered):
    service = start("-m", layered)
    before = service.post("annotate", {"text": TEXT})
    assert len(service.post("annotate", {"text": "Ada left Oslo .\n" * 51_000})["sentences"]) == 51_000
    assert service.post("annotate", {"text": TEXT}) == before


@pytest.mark.parametrize(
    ("body", "reason"),
    [
        (b"", "not JSON"),
        (b'{"text": "\xff"}', "at byte 11"),
        (b'{"text": "\\ud800"}', "not JSON"),
        (b"[]", "no JSON object"),
        (b'{"text": 1}', "has no text"),
        (b'{"text": "a", "confidence": "yes"}', "true or false"),
        (b'{"text": "a", "layer": "gloss"}', "Choose from: upos"),
        (b"[" * 100_000, "nested too deeply"),
        (json.dumps({"text": "a " * 600_000}).encode(), "Send it in parts"),
    ],
    ids=range(9),
)
def test_a_bad_request_gets_its_reason_and_the_server_goes_on(start, layered, body, reason):
    service = start("-m", layered)
    status, said = service.send("POST", service.root + "annotate", body)
    assert status == 400
    assert reason in said
    assert service.names("The ferry left Oslo.") == [(15, 19, "LOC")]


def test_the_guard_wants_the_secret_our_host_and_a_small_request(start, layered):
    service = start("-m", layered, "--request-limit", 1)
    assert re.fullmatch(r"http://127\.0\.0\.1:\d+/[0-9a-f]{32}/", service.address)

    def status(path=service.root + "annotate", **headers):
        return service.send(
            "POST", path, b'{"text": "a"}', {k.replace("_", "-"): v for k, v in headers.items()}
        )[0]

    assert status() == status(Host=f"localhost:{service.port}") == 200
    assert status("/annotate") == status("/" + "0" * 32 + "/annotate") == 403
    assert status(Host="other.invalid") == status(Origin="http://other.invalid") == 403
    assert status(Content_Length=str(2**20 + 1)) == 413
    assert status(Content_Type="text/plain") == 415
    assert status(service.root + "tag") == 404


def test_a_project_or_a_file_keeps_the_address_and_else_it_is_new(start, learn, layered, tmp_path):
    first = learn()
    first.stop()
    assert learn().address == first.address
    assert (learn.project / "serve" / "secret").stat().st_mode & 0o077 == 0
    assert len({start("-m", layered).root for _ in range(2)}) == 2
    assert len({start("-m", layered, "--secret-file", tmp_path / "secret").root for _ in range(2)}) == 1
    (tmp_path / "secret").write_text("short")
    with pytest.raises(Refused, match="holds no secret"):
        start("-m", layered, "--secret-file", tmp_path / "secret")


def test_wrong_options_are_told_and_leave_no_project(cotag, start, learn, layered):
    assert "nothing to serve" in cotag("serve", status=2).stderr
    assert "--project" in cotag("serve", "-m", layered, "--pool", layered, status=2).stderr
    assert "65535" in cotag("serve", "-m", layered, "--port", 70000, status=2).stderr
    assert "absent.cotag" in cotag("serve", "-m", "absent.cotag", status=1).stderr
    with pytest.raises(Refused, match="Give another with --port"):
        learn("--port", start("-m", layered).port)
    assert not learn.project.exists()


def test_the_commands_of_the_manual_run(root, build, tmp_path):
    shutil.copytree(root / "examples" / "names", tmp_path, dirs_exist_ok=True)
    page = (root / "docs/jobs/names.md").read_text()
    script = "\n".join(
        ["trap 'kill $(jobs -p) 2>/dev/null || true' EXIT", *re.findall("```sh\n(.*?)```", page, re.DOTALL)]
    )
    environment = {**os.environ, "PATH": f"{build}/bin:{os.environ['PATH']}"}
    shown = subprocess.check_output(["bash", "-euc", script], cwd=tmp_path, env=environment, timeout=120)
    [spans] = re.findall("```json\n(.*?)```", page, re.DOTALL)
    assert json.JSONDecoder().raw_decode(shown[shown.index(b"{") :].decode())[0]["spans"] == json.loads(spans)
    assert (tmp_path / "team.cotag").exists()
