"""A pool, and servers to label it on."""

import signal

import pytest
from answering import GOLD
from driver import Server


@pytest.fixture
def pool(tmp_path):
    path = tmp_path / "text.txt"
    path.write_text("".join(" ".join(words) + "\n" for words in GOLD))
    return path


@pytest.fixture
def serve(cotag, tmp_path):
    """Starts servers on one project, and leaves none running."""
    servers = []

    def started(*words, **more):
        servers.append(Server(cotag.path, tmp_path / "project", *words, **more))
        return servers[-1]

    yield started
    for server in servers:
        status, said = server.stop()
        assert status in (0, -signal.SIGKILL), said
