"""Starts Label Studio and `cotag serve` on 127.0.0.1, submits annotations there, and scores what it is told."""

import contextlib
import json
import os
import secrets
import socket
import subprocess
import sys
import tempfile
import time
import urllib.request
from pathlib import Path

from serving import Service, f1, invented, labelled_in, wait_until

CONFIG = """<View><Labels name="label" toName="text"><Label value="PER"/><Label value="LOC"/></Labels>
<Text name="text" value="$text"/></View>"""
SETTINGS = {
    # It is to call nobody but cotag.
    "COLLECT_ANALYTICS": "false",
    "LATEST_VERSION_CHECK": "false",
    "SENTRY_DSN": "",
    "FRONTEND_SENTRY_DSN": "",
    # As docs/jobs/names.md says, for a model on the same machine.
    "ML_BLOCK_LOCAL_IP": "false",
    "SSRF_PROTECTION_ENABLED": "false",
}


@contextlib.contextmanager
def label_studio(folder):
    """Gives a function that calls its API."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    token = secrets.token_hex(20)
    command = [Path(sys.executable).with_name("label-studio"), "start", "--no-browser", "--data-dir", folder]
    command += ["--internal-host", "127.0.0.1", "--port", str(port), "--enable-legacy-api-token"]
    command += ["--username", "test@example.org", "--password", secrets.token_hex(8), "--user-token", token]
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))

    def call(method, path, body=None):
        headers = {"Authorization": f"Token {token}", "Content-Type": "application/json"}
        data = None if body is None else json.dumps(body).encode()
        request = urllib.request.Request(f"http://127.0.0.1:{port}/api/{path}", data, headers, method=method)
        with direct.open(request, timeout=300) as reply:
            return json.loads(reply.read() or "null")

    environment = {**os.environ, **SETTINGS, "LABEL_STUDIO_BASE_DATA_DIR": str(folder), "no_proxy": "127.0.0.1"}
    with (folder / "log").open("w") as log:
        process = subprocess.Popen(command, env=environment, stdout=log, stderr=log)
    try:
        while True:
            assert process.poll() is None, (folder / "log").read_text()
            with contextlib.suppress(ConnectionError), socket.create_connection(("127.0.0.1", port)):
                break
            time.sleep(1)
        yield call
    finally:
        process.terminate()
        process.wait()


def with_emoji(lines):
    """Such a character counts twice in UTF-16, so a wrong unit would move every name."""
    return [
        ("😀 " + text, [(start + 2, end + 2, label) for start, end, label in names]) for text, names in lines
    ]


def label(call, service, to_label, to_score):
    project = call("POST", "projects/", {"title": "names", "label_config": CONFIG})["id"]
    backend = call(
        "POST", "ml/", {"project": project, "title": "cotag", "url": service.address + "label-studio/"}
    )
    assert call("GET", f"ml/{backend['id']}")["state"] == "CO"

    def add(lines):
        return [call("POST", f"projects/{project}/tasks/", {"data": {"text": text}})["id"] for text, _ in lines]

    tasks, scored = add(to_label), add(to_score)

    def score():
        service.wait_until_learned()
        chosen = {"selectedItems": {"all": False, "included": scored}}
        call("POST", f"dm/actions?id=retrieve_tasks_predictions&project={project}", chosen)
        guessed = []
        for task in scored:
            latest = max(call("GET", f"predictions/?task={task}"), key=lambda each: each["id"])
            assert latest["model_version"] == service.health()["model_version"]
            values = [region["value"] for region in latest["result"]]
            guessed.append([(each["start"], each["end"], *each["labels"]) for each in values])
        return f1([names for _, names in to_score], guessed)

    scores, annotations = {0: score()}, []
    for task, (_, names) in zip(tasks, to_label):
        values = [{"start": start, "end": end, "labels": [label]} for start, end, label in names]
        result = [{"from_name": "label", "to_name": "text", "type": "labels", "value": each} for each in values]
        annotations.append(call("POST", f"tasks/{task}/annotations/", {"result": result})["id"])
        if len(annotations) in (2, len(tasks)):
            scores[len(annotations)] = score()
    print("F1 of the predictions in Label Studio, by the number of annotations:", scores)
    assert scores[0] < scores[2] < scores[len(tasks)] > 90

    # None of these predictions has been read, so the project is not to gain them.
    version = service.health()["model_version"]
    chosen = {"selectedItems": {"all": False, "included": scored}, "model_version": [version]}
    made = call("POST", f"dm/actions?id=predictions_to_annotations&project={project}", chosen)
    assert call("GET", f"tasks/{scored[0]}/annotations/"), made
    call("DELETE", f"annotations/{annotations[0]}/")
    call("DELETE", f"tasks/{tasks[1]}/")
    wait_until(lambda: service.health()["model_version"] != version)
    service.wait_until_learned()


def main():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        pool = with_emoji(invented(200, 1))
        (folder / "text.txt").write_text("".join(text + "\n" for text, _ in pool))
        service = Service(sys.argv[1], "--pool", folder / "text.txt", "--project", folder / "project")
        try:
            with label_studio(folder) as call:
                label(call, service, pool[:30], with_emoji(invented(30, 2)))
        finally:
            ending = service.stop()
        assert ending == (0, ""), ending
        assert len(labelled_in(folder / "project")) == 28
    print("Label Studio: the predictions improved, and what was deleted is forgotten")


if __name__ == "__main__":
    main()
