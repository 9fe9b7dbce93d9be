"""From sheet to sheet: what is drawn at random, the estimate on it, and the runs that a folder keeps."""

import json

import pytest
from conftest import invented_sentences

TAGS = dict(pair for sentence in invented_sentences(1500, 3) for pair in sentence)


@pytest.fixture
def sheet(cotag, toy, tmp_path):
    """Suggests and fills a sheet. With `spoil`, the chosen words get tags that no tagger could foresee."""

    def fill(name, budget, *options, spoil=False):
        blank = cotag("suggest", "--pool", toy / "pool.txt", "--budget", budget, *options).stdout
        rows = [line.split("\t") for line in blank.split("\n")]
        for number, row in enumerate(rows):
            if "ToLabel=Yes" in row[-1]:
                row[3] = f"T{number % 7}" if spoil and "Drawn=Random" not in row[-1] else TAGS[row[1]]
        path = tmp_path / f"{name}.conllu"
        path.write_text("\n".join("\t".join(row) for row in rows))
        return path

    return fill


@pytest.fixture
def grow(cotag, toy, tmp_path):
    def run(*seeds):
        inputs = ["--seed", *seeds, "--pool", toy / "pool.txt", "--rounds", 0]
        return cotag("bootstrap", *inputs, "--run-dir", tmp_path / "run", "-o", tmp_path / "m")

    return run


def summary_in(folder):
    return json.loads((folder / "findings.json").read_text())["summary"]


@pytest.mark.parametrize(
    ("options", "drawn"),
    [([], 20), (["--random-share", 0], 0), (["--random-share", 1], 100), (["--select", "random"], 100)],
)
def test_a_share_of_a_sheet_is_marked_as_drawn_at_random(sheet, options, drawn):
    text = sheet("first", 100, "--unit", "word", *options).read_text()
    assert (text.count("ToLabel=Yes"), text.count("Drawn=Random")) == (100, drawn)


def test_too_few_random_labels_give_no_estimate_and_no_verdict(cotag, sheet, grow, tmp_path):
    done = grow(sheet("first", 200, "--unit", "word", "--random-share", 0.05))
    summary = summary_in(tmp_path / "run")
    assert (summary["estimate"], summary["estimate_interval"], summary["estimate_words"]) == (None, None, 10)
    advice = f"--random-share 1 --budget {summary['estimate_words_wanted']}"
    assert advice in done.stdout
    report = cotag.json("report", tmp_path / "run", "-o", tmp_path / "page")
    assert report["helped"] == "unknown"
    assert advice in " ".join(report["advice"])


def test_the_estimate_rests_on_the_random_words_alone(cotag, sheet, grow, toy, tmp_path):
    grow(sheet("first", 330, "--unit", "word", "--random-share", 0.9, spoil=True))
    summary = summary_in(tmp_path / "run")
    truth = cotag.json("eval", "-m", tmp_path / "m", toy / "dev.tsv")["score"]
    assert summary["estimate_words"] == 297
    assert summary["estimate_interval"]["low"] < truth < summary["estimate_interval"]["high"]
    assert abs(summary["estimate"] - truth) < 5


def test_a_seed_that_was_not_chosen_keeps_the_estimate_when_hard_words_join_it(sheet, grow, toy, tmp_path):
    grow(toy / "dev.tsv", sheet("hard", 30, "--unit", "word", "--random-share", 0))
    summary = summary_in(tmp_path / "run")
    assert summary["estimate_words"] == (toy / "dev.tsv").read_text().count("\t")
    assert summary["estimate"] > 95


def test_the_same_command_with_more_sheets_keeps_the_earlier_runs(cotag, sheet, grow, tmp_path):
    sheets, checkpoints = [], []
    for number in range(3):
        known = ["--seed", *sheets] if sheets else []
        sheets.append(sheet(f"sheet-{number}", 100, "--unit", "word", "--random-share", 1, *known))
        grow(*sheets)
        checkpoints.append((tmp_path / "run/checkpoint").read_bytes())
    kept = [tmp_path / "run" / name / "checkpoint" for name in ("earlier-1", "earlier-2", ".")]
    assert [path.read_bytes() for path in kept] == checkpoints

    report = cotag.json("report", tmp_path / "run", "-o", tmp_path / "page")
    [run] = report["runs"]
    assert [step["labels"] for step in run["progress"]] == [100, 200, 300]
    assert run["progress"][-1]["score"] == summary_in(tmp_path / "run")["estimate"] > 90
    assert "run 3 in its folder, with 300 labelled words against 200 before" in " ".join(report["facts"])
    assert "From sheet to sheet" in (tmp_path / "page").read_text()


@pytest.mark.parametrize(
    ("gain", "low", "high", "answer"),
    [
        (5, 1, 9, "yes"),
        (3, -1, 7, "perhaps"),
        (-2, -8, 4, "unknown"),
        (0, -0.5, 0.5, "no"),
        (-5, -9, -1, "harm"),
    ],
)
def test_the_verdict_follows_the_interval_of_the_gain(cotag, grow, toy, tmp_path, gain, low, high, answer):
    grow(toy / "dev.tsv")
    path = tmp_path / "run/findings.json"
    found = json.loads(path.read_text())
    found["summary"].update(
        estimate=80 + gain, estimate_seed_alone=80, estimate_gain_interval={"low": low, "high": high}
    )
    path.write_text(json.dumps(found))
    assert cotag.json("report", tmp_path / "run", "-o", tmp_path / "page")["helped"] == answer
