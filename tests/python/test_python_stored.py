"""A run with additions, and a project with layers of one's own, as a release stored them."""

import shutil

import cotag


def test_a_stored_run_keeps_what_was_added(root, tmp_path):
    stored = root / "tests" / "stored"
    run = shutil.copytree(stored / "v3-run", tmp_path / "run")
    options = {"method": "self", "tagger": "hmm", "cache": 2, "rounds": 3, "run_dir": run, "resume": True}
    loop = cotag.Loop(stored / "v1" / "seed.txt", stored / "v1" / "text.txt", **options)
    assert loop.last_round.number == 2
    assert loop.model.tag(["wow", "!"]) == ["INTJ", "PUNCT"]
    assert [each.number for each in loop] == [3]


def test_a_stored_project_keeps_its_layers(root, tmp_path):
    original = root / "tests" / "stored" / "v2-project"
    folder = shutil.copytree(original, tmp_path / "project")
    (folder / "labels.conllu").unlink()
    with cotag.Labelling(folder) as project:
        kinds = {layer["name"]: layer["kind"] for layer in project.status()["layers"]}
        assert kinds == {"upos": "tags", "animacy": "tags", "chunk": "spans", "norm": "rewrites"}
        assert (folder / "labels.conllu").read_bytes() == (original / "labels.conllu").read_bytes()
