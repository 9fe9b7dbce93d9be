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
def saws(tmp_path):
    """The options for a project in which `saw` is a verb or a noun, with a lemma and features for each."""
    verb, noun, stop = "saw VERB see Tense=Past", "saw NOUN saw Number=Sing", ". PUNCT . _"
    blocks = [["we PRON we _", verb, f"{name} PROPN {name} _", stop] for name in ["Ivo", "Mara", "Tove", "Ada"]]
    blocks += [
        [f"{word} DET {word} _", noun, "broke VERB break Tense=Past", stop] for word in ["a", "the", "my"]
    ]
    text = "\n\n".join("\n".join(block) for block in blocks * 3)
    (tmp_path / "seed.tsv").write_text(f"form upos lemma feats\n{text}\n".replace(" ", "\t"))
    (tmp_path / "saws.txt").write_text("we saw Bo .\n")
    return ["--pool", tmp_path / "saws.txt", "--seed", tmp_path / "seed.tsv", "--layers", "upos,lemma,feats"]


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
