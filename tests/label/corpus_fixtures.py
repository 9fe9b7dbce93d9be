"""A small corpus of two texts, with a seed from which all of its words can be guessed."""

import pytest
from answering import start

RIVER = "we saw Bo near the river . the saw broke Ada . we saw Liv there ."
MILL = "my saw broke near the mill . we saw Kim ."


@pytest.fixture
def texts(tmp_path, saws):
    """The options of a project of them."""
    (tmp_path / "texts").mkdir()
    for name, text in {"river": RIVER, "mill": MILL}.items():
        (tmp_path / "texts" / f"{name}.txt").write_text(text.replace(" . ", " .\n") + "\n")
    return ["--pool", *(tmp_path / "texts" / f"{name}.txt" for name in ["river", "mill"]), *saws[2:]]


@pytest.fixture
def corpus(serve, texts):
    """Its server, with all of it tagged."""
    server = serve(*texts)
    layers = server("status")["layers"]
    layers[0]["tags"].append({"name": "ADP"})
    start(server, layers)
    server("texts")
    server.wait_until_learned()
    return server
