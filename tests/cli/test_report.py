"""cotag report, and the findings that runs leave for it."""

import html
import json
import os
import random
import re
import shlex
import shutil
import signal
import subprocess
from collections import Counter

import browser
import cotag as package
import pytest

ATTACK = "<script>ran=1</script>"
ATTRIBUTE = "'\"><img/src=x/onerror=ran=1>"
CO = ["--method", "co", "--rounds", 6, "--cache", 20]


def bootstrap(cotag, inputs, folder, *options, dev=True):
    files = ["--seed", inputs / "seed.tsv", "--pool", inputs / "pool.txt", "--tokenized"]
    files += ["--dev", inputs / "dev.tsv"] if dev else []
    cotag("bootstrap", *files, *options, "--run-dir", folder, "-o", f"{folder}.cotag")
    return folder


def invent(folder, tags, letters, odd_words=()):
    """A corpus in which tags tend to follow in order, and neighbouring tags share words."""
    chooser = random.Random(len(tags))
    words = ["".join(chooser.choices(letters, k=4)) for _ in range(3 * len(tags))]
    words[: len(odd_words)] = odd_words

    def sentence():
        tag = chooser.choice([0, chooser.randrange(len(tags))])
        for _ in range(10):
            yield words[(3 * tag + chooser.randrange(-3, 6)) % len(words)], tags[tag]
            tag = (tag + chooser.choice([0, 1, 1, 2])) % len(tags)

    folder.mkdir()
    for name in ["seed.tsv", "dev.tsv"]:
        rows = ["".join(f"{w}\t{t}\n" for w, t in sentence()) + "\n" for _ in range(max(40, len(tags)))]
        (folder / name).write_text("".join(rows))
    (folder / "pool.txt").write_text("".join(" ".join(w for w, _ in sentence()) + "\n" for _ in range(150)))
    return folder


def findings(folder):
    return json.loads((folder / "findings.json").read_text())


def journal(folder):
    return [json.loads(line) for line in (folder / "journal.jsonl").read_text().splitlines()]


def edit(path, change):
    stored = json.loads(path.read_text())
    change(stored)
    path.write_text(json.dumps(stored))


def page_of(cotag, *folders):
    return cotag("report", *folders, "-o", "-").stdout


def text_of(markup):
    return html.unescape(re.sub("<[^>]*>", "", markup))


def verdict(cotag, *folders):
    return cotag.json("report", *folders, "-o", os.devnull)


@pytest.fixture(scope="module")
def work(tmp_path_factory):
    return tmp_path_factory.mktemp("report")


@pytest.fixture(scope="module")
def inputs(work):
    return invent(work / "inputs", [f"T{n}" for n in range(17)], "abcdefgh")


@pytest.fixture(scope="module")
def run(cotag, inputs, work):
    return bootstrap(cotag, inputs, work / "co", *CO)


@pytest.fixture
def copy(run, tmp_path):
    return shutil.copytree(run, tmp_path / "copy")


@pytest.fixture(scope="module")
def grid(cotag, inputs, work):
    caches = ",".join(map(str, range(5, 16)))
    return bootstrap(cotag, inputs, work / "grid", "--method", "self", "--rounds", 2, "--cache", caches)


def test_findings_agree_with_tagging_dev(cotag, inputs, run):
    found = findings(run)
    assert {**found["dev"], "layer_names": ["tags"]} == cotag.json(
        "eval", "-m", f"{run}.cotag", inputs / "dev.tsv"
    )
    tagged = cotag("tag", "-m", f"{run}.cotag", inputs / "dev.tsv", "--to", "tsv").stdout.splitlines()
    gold = (inputs / "dev.tsv").read_text().splitlines()
    wrong = Counter(line.split("\t")[0] for line, other in zip(gold, tagged) if line != other)
    words = [line.split("\t")[0] for line in gold]
    ranked = sorted(wrong.items(), key=lambda pair: (-pair[1], words.index(pair[0])))
    assert [(each["word"], each["count"]) for each in found["wrong"]["words"]] == ranked[:24]
    for word in found["wrong"]["words"]:
        for example in word["examples"]:
            at = example["line"] - 1 + len(example["before"].split())
            if "…" not in example["before"]:
                assert [gold[at], tagged[at]] == [f"{word['word']}\t{each['tag']}" for each in example["tags"]]


def test_findings_count_where_the_taggers_differ(cotag, inputs, run):
    tagging = ["tag", "-m", f"{run}.cotag", inputs / "pool.txt", "--tokenized", "--to", "tsv", "--use"]
    first, second = (cotag(*tagging, name).stdout.splitlines() for name in ["hmm", "maxent"])
    differing = Counter(line.split("\t")[0] for line, other in zip(first, second) if line != other)
    found = findings(run)["disagreed"]
    assert (found["tokens"], found["count"]) == (1500, differing.total())
    assert [each["count"] for each in found["words"]] == [count for _, count in differing.most_common(24)]
    assert all(each["count"] == differing[each["word"]] for each in found["words"])


def test_one_tagger_without_dev_tells_its_doubts(cotag, inputs, tmp_path):
    folder = bootstrap(cotag, inputs, tmp_path / "run", "--method", "self", "--rounds", 2, dev=False)
    examples = [each for word in findings(folder)["unsure"]["words"] for each in word["examples"]]
    assert examples
    assert all(90 > each["tags"][0]["probability"] >= each["tags"][1]["probability"] for each in examples)
    assert "least sure" in page_of(cotag, folder)
    said = verdict(cotag, folder)
    assert said["helped"] == "unknown" and "--dev" in said["advice"][-1]


def test_the_sample_of_the_pool_is_bounded(cotag, inputs, tmp_path):
    large = shutil.copytree(inputs, tmp_path / "inputs")
    (large / "pool.txt").write_text((inputs / "pool.txt").read_text() * 40)
    found = findings(bootstrap(cotag, large, tmp_path / "run", "--method", "co", "--rounds", 1))
    assert found["pool"]["tokens"] == 60_000 and 29_000 < found["disagreed"]["tokens"] <= 30_000


def test_findings_are_the_same_on_any_threads_and_when_stepped(cotag, inputs, run, tmp_path):
    bootstrap(cotag, inputs, tmp_path / "alone", *CO, "--threads", 1)
    files = {"seed": inputs / "seed.tsv", "pool": inputs / "pool.txt", "dev": inputs / "dev.tsv"}
    loop = package.Loop(**files, tokenized=True, method="co", rounds=6, cache=20, run_dir=tmp_path / "stepped")
    next(loop)
    assert loop.model.tags
    assert findings(tmp_path / "stepped")["summary"]["rounds"] == 1
    assert len(list(loop)) == 5
    for name in ["alone", "stepped"]:
        assert (tmp_path / name / "findings.json").read_bytes() == (run / "findings.json").read_bytes()


@pytest.mark.parametrize("how, said", [(signal.SIGINT, "interrupted"), (signal.SIGKILL, "only its journal")])
def test_a_stopped_run_has_a_report(cotag, inputs, tmp_path, how, said):
    files = ["--seed", inputs / "seed.tsv", "--pool", inputs / "pool.txt", "--dev", inputs / "dev.tsv"]
    endless = ["--method", "co", "--relabel", "--rounds", "1000000", "--run-dir", tmp_path / "run"]
    command = [cotag.path, "bootstrap", *files, *endless, "-o", tmp_path / "model"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        assert any("round 3:" in line for line in process.stderr)
        process.send_signal(how)
        process.communicate()
    page = text_of(page_of(cotag, tmp_path / "run"))
    assert said in page and "--resume" in page and "Round by round" in page
    if how == signal.SIGINT:
        assert findings(tmp_path / "run")["summary"]["rounds"] == journal(tmp_path / "run")[-1]["round"]


def test_findings_from_before_a_resume_are_called_old(cotag, copy):
    edit(copy / "findings.json", lambda found: found["summary"].update(rounds=4))
    assert "those of round 4" in page_of(cotag, copy)


def test_a_run_killed_before_round_0(cotag, copy):
    for name in ["journal.jsonl", "findings.json", "checkpoint"]:
        (copy / name).unlink()
    assert verdict(cotag, copy)["headline"] == "The run has not trained a tagger yet."


def test_the_page_shows_the_run(cotag, run):
    page, rounds, found = page_of(cotag, run), journal(run), findings(run)
    before = max(each["dev"] for each in rounds[:2])
    assert f"{found['dev']['accuracy']:.2f} after 6 rounds, against {before:.2f}" in text_of(page)
    for each in rounds:
        assert f"{each['student']}, round {each['round']}: {each['dev']:.2f}<" in page
        assert f"{each['student']}, round {each['round']}: {each['labelled']}<" in page
        assert f"hmm with maxent, round {each['round']}: {each['agreement']:.2f}<" in page
    undone = [(str(each["round"]), f"{each['dev_tried']:.2f}") for each in rounds if each["rolled_back"]]
    assert undone and sorted(re.findall(r"round (\d+): ([\d.]+), rolled back", page)) == undone
    errors = {(c["gold"], c["predicted"], str(c["count"])) for c in found["dev"]["confusions"]}
    cells = re.findall(r"title='(\w+) tagged as (\w+)'>(\d+)", page)
    assert set(cells) == {cell for cell in errors if cell[0] != cell[1]}
    for tag, each in found["dev"]["tags"].items():
        assert f"{tag}{each['gold']}{each['precision']:.2f}{each['recall']:.2f}{each['f1']:.2f}" in text_of(
            page
        )


@pytest.mark.parametrize(
    "lead, answer", [(10, "yes"), (0.5, "perhaps"), (0, "no"), (-0.5, "no"), (-10, "harm")]
)
def test_the_verdict_compares_with_the_seed_alone(cotag, copy, lead, answer):
    alone = findings(copy)["dev"]["accuracy"] - lead
    edit(copy / "findings.json", lambda found: found["summary"].update(dev_seed_alone=alone))
    said = verdict(cotag, copy)
    assert said["helped"] == answer and f"{alone:.2f} from the seed alone" in said["facts"][0]


def test_the_verdict_without_dev_rests_on_the_estimates(cotag, inputs, tmp_path):
    folder = bootstrap(cotag, inputs, tmp_path / "run", "--method", "self", "--rounds", 0, dev=False)
    edit(folder / "findings.json", lambda found: found["summary"].update(estimate=85, estimate_seed_alone=80.5))
    assert "helped: +4.50 points of accuracy, by estimate" in verdict(cotag, folder)["headline"]
    edit(folder / "findings.json", lambda found: found["summary"].pop("estimate_seed_alone"))
    assert verdict(cotag, folder)["helped"] == "unknown"


@pytest.mark.parametrize(
    "dev, before, after", [(True, "dev_seed_alone", "dev"), (False, "estimate_seed_alone", "estimate")]
)
def test_the_default_recipe_is_judged_against_the_seed_alone(cotag, toy, tmp_path, dev, before, after):
    folder = bootstrap(cotag, toy, tmp_path / "run", dev=dev)
    summary, said = findings(folder)["summary"], verdict(cotag, folder)
    assert said["helped"] != "unknown"
    assert (said["runs"][0]["before"], said["runs"][0]["after"]) == (summary[before], summary[after])


def test_a_grid_stands_for_its_trials(cotag, grid):
    said = verdict(cotag, grid, grid / "trial-2")
    trials = [grid / f"trial-{number}" for number in range(1, 12)]
    assert [each["folder"] for each in said["runs"]] == list(map(str, trials))
    assert said["best"] == str(max(trials, key=lambda trial: journal(trial)[-1]["dev"]))
    chart = re.search("<svg class='plot'.*?<ul", page_of(cotag, grid), re.DOTALL)[0]
    looks = re.findall("stroke-dasharray='(.*?)'.*?class='marker' d='(.*?)'", chart)
    assert len(set(looks)) == 11


def test_runs_on_other_dev_sets_are_not_ranked(cotag, run, copy):
    assert "best of 2" in verdict(cotag, run, copy)["facts"][0]
    edit(copy / "run.json", lambda stored: stored["inputs"].update(dev="0"))
    assert "cannot be compared" in verdict(cotag, run, copy)["facts"][0]


def test_the_command_can_be_pasted(cotag, inputs, tmp_path):
    folder = bootstrap(cotag, inputs, tmp_path / "it's $HOME; a run", *CO)
    words = shlex.split(text_of(re.search("<pre>.*</pre>", page_of(cotag, folder))[0]))
    before = findings(folder)
    shutil.rmtree(folder)
    cotag(*words[1:])
    assert findings(folder) == before


def test_the_output_spares_run_folders(cotag, run, copy, tmp_path):
    (copy / "findings.json").unlink()
    (copy / "model.cotag").write_text("dear")
    (tmp_path / "link").symlink_to(copy / "checkpoint")
    before = {path: path.read_bytes() for path in copy.iterdir()}
    for target in [*before, copy / "findings.json", tmp_path / "link"]:
        for named in [copy, run]:
            assert "would overwrite" in cotag("report", named, "-o", target, status=2).stderr
    assert {path: path.read_bytes() for path in copy.iterdir()} == before
    for _ in range(2):
        cotag("report", copy, "-o", copy / "report.html")
    assert (copy / "report.html").read_text() == page_of(cotag, copy)


@pytest.mark.parametrize(
    "name, old, new, message",
    [
        ("run.json", '"format": 3', '"format": 4', "newer format"),
        ("findings.json", '"format":3', '"format":4', "newer format"),
        ("run.json", '"settings"', '"other"', "settings is missing"),
        ("run.json", "{", "", "not a JSON object"),
        ("run.json", "{", '{"a":' + "[" * 100_000, "nested too deeply"),
        ("journal.jsonl", '"round":2', '"round":-2', "journal.jsonl:4 is damaged: round is not a count"),
        ("journal.jsonl", '"round":2', '"round":4000000000', "out of order"),
        ("journal.jsonl", '"round":2', '"round":1e999', "journal.jsonl:4 is damaged"),
        ("journal.jsonl", '"hmm"', '"other"', "no tagger of round 0"),
        ("findings.json", '"rounds":6', '"rounds":7', "rounds are missing"),
        ("findings.json", '"estimate":null', '"estimate":1e300', "summary.estimate is not a percentage"),
    ],
    ids=lambda value: value[:20],
)
def test_a_damaged_folder_gets_one_clear_error(cotag, copy, name, old, new, message):
    (copy / name).write_text((copy / name).read_text().replace(old, new, 1))
    assert message in cotag("report", copy, "-o", copy / "page.html", status=1).stderr
    assert not (copy / "page.html").exists()


def test_what_is_no_run_folder(cotag, copy, tmp_path):
    assert "holds no run" in cotag("report", tmp_path, "-o", "-", status=1).stderr
    for path in [tmp_path / "absent", copy / "run.json"]:
        assert "--run-dir" in cotag("report", path, "-o", "-", status=1).stderr


def test_a_pipe_in_a_run_folder_is_refused(cotag, copy):
    (copy / "journal.jsonl").unlink()
    os.mkfifo(copy / "journal.jsonl")
    assert "not a plain file" in cotag("report", copy, "-o", "-", status=1).stderr


def places(value):
    """Each (container, key) in a JSON value; of a long container, the first few."""
    keys = list(value) if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else []
    for key in keys[: 1 if isinstance(value, list) or "T0" in keys else None]:
        yield value, key
        yield from places(value[key])


@pytest.mark.parametrize("name", ["run.json", "journal.jsonl", "findings.json"])
def test_any_value_in_any_field_gives_a_sound_page_or_names_the_file(copy, name):
    lines = name.endswith("l")
    stored = journal(copy) if lines else json.loads((copy / name).read_text())
    for hard in ["wrong", "disagreed"] if name == "findings.json" else []:
        del stored[hard]["words"][1:]
    for container, key in list(places(stored)):
        kept = container[key]
        for container[key] in [None, ATTACK, [], 0, 100, 2**32 - 1, 2**64]:
            (copy / name).write_text("\n".join(map(json.dumps, stored if lines else [stored])))
            try:
                page = package.run("report", copy).output
                assert ATTACK not in page and not re.search(r"\b(nan|inf)\b", page)
            except package.InputError as error:
                assert str(copy) in str(error)
        container[key] = kept


@pytest.fixture(scope="module")
def pages(cotag, work, run, grid):
    def made(name, tags, letters, odd_words=(), options=("--method", "self", "--rounds", 2)):
        corpus = invent(work / f"{len(tags)}-tags", tags, letters, odd_words)
        folder = bootstrap(cotag, corpus, work / name, *options)
        shutil.rmtree(corpus)
        return folder

    odd = [ATTACK, ATTRIBUTE, "W" * 300, "a\u202eb"]
    is_for_windows = cotag.path.with_suffix(".exe").exists()
    name = "' onfocus=ran=1 &lt;" if is_for_windows else f"{ATTRIBUTE}{ATTACK}\udcff".replace("/", " ")
    hostile = made(name, [*odd[:2], "W" * 60, "اسم"], "ab", odd, CO)
    edit(hostile / "run.json", lambda stored: [stored[key].append(odd[:2]) for key in ["settings", "command"]])
    return {
        "17 tags": page_of(cotag, run),
        "Arabic": page_of(cotag, made("تشغيل", [f"T{n}" for n in range(49)], "ابتجدرسعلمن", ["USA"])),
        "300 tags": page_of(cotag, made("many", [f"Noun|Case={n}|Number=Plural" for n in range(300)], "abcd")),
        "Chinese names": page_of(
            cotag, made("名字", ["O", "B-PER", "I-PER", "B-LOC", "B-ORG"], "山水天地人中")
        ),
        "hostile": page_of(cotag, hostile, run),
        "grid": page_of(cotag, grid),
    }


def test_many_tags_and_names(pages):
    assert "All 49 tags" in pages["Arabic"] and "29 others" in pages["Arabic"]
    assert "The first 64 tags" in pages["300 tags"] and len(pages["300 tags"]) < 400_000
    assert "F1 on dev" in pages["Chinese names"] and "Scores by type" in pages["Chinese names"]


@pytest.fixture(scope="module")
def seen(pages, work):
    if not browser.CHROMIUM:
        pytest.skip("Chromium is not installed")
    views = [(name, *view) for name in pages for view in [(340, "dark"), (1200, "light")]]
    return dict(zip(views, browser.look_at(work, [(pages[name], *view) for name, *view in views])))


def test_pages_fit_and_can_be_read(seen):
    for view, page in seen.items():
        assert page["overflow"] == 0 and page["outside_chart"] == 0, view
        assert page["contrast"] >= 4.5 and page["smallest"] >= 11, view
        assert (page["ground"] < 0.5) == (view[2] == "dark"), view


def test_users_text_stays_text(pages, seen):
    for view, page in seen.items():
        assert not page["ran"] and page["loaded"] == 0, view
        assert not {"script", "img", "a", "iframe", "link"} & set(page["elements"]), view
    text = seen["hostile", 340, "dark"]["text"]
    assert ATTACK in text and ATTRIBUTE in text and "a\ufffdb" in text and "\u202e" not in text
    assert all("default-src 'none'" in page and "url(" not in page for page in pages.values())


def test_sentences_run_in_their_own_direction(seen):
    arabic = seen["Arabic", 340, "dark"]["sentences"]
    assert any(text.strip().startswith("USA") for text, _ in arabic)
    assert {direction for _, direction in arabic} == {"rtl"}
    chinese = seen["Chinese names", 340, "dark"]["sentences"]
    assert any("山" in text for text, _ in chinese) and {direction for _, direction in chinese} == {"ltr"}
