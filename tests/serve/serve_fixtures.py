"""Servers that no test leaves running."""

import signal

import pytest
from serving import Service, invented


@pytest.fixture
def start(cotag):
    services = []

    def started(*words):
        services.append(Service(cotag.path, *words))
        return services[-1]

    yield started
    for service in services:
        status, said = service.stop()
        assert status in (0, -signal.SIGKILL), said


@pytest.fixture
def learn(start, tmp_path):
    """Starts a server on the one project, which is `learn.project`."""
    (tmp_path / "text.txt").write_text("".join(text + "\n" for text, _ in invented(200, 1)))

    def started(*words):
        return start("--pool", tmp_path / "text.txt", "--project", started.project, *words)

    started.project = tmp_path / "project"
    return started


@pytest.fixture
def layered(tag):
    """A model of parts of speech, features, lemmas and names."""
    return tag.model.with_name("all")
