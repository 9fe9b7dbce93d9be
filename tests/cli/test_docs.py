"""The commands and code of the manual run as they are written, on an invented language."""

import csv
import os
import re
import shutil
import subprocess
import sys

import pytest
from conftest import invented_sentences


def blocks(page, language):
    found = re.findall(f"```{language}\n(.*?)```", page.read_text(), re.DOTALL)
    assert found
    return found


def label_sheets(folder):
    """Does what the reader is asked to do between two commands."""
    tags = dict(pair for sentence in invented_sentences(1500, 3) for pair in sentence)
    for sheet in folder.glob("*.csv"):
        with sheet.open(encoding="utf-8-sig", newline="") as file:
            rows = list(csv.DictReader(file))
        whole_sentences = not any(row.get("to_label") for row in rows)
        with sheet.open("w", newline="") as file:
            writer = csv.DictWriter(file, rows[0])
            writer.writeheader()
            writer.writerows(
                {**row, "tag": tags[row["word"]]} if whole_sentences or row["to_label"] else row for row in rows
            )


@pytest.fixture
def shell(build, toy, tmp_path):
    shutil.copytree(toy, tmp_path, dirs_exist_ok=True)
    environment = {**os.environ, "PATH": f"{build}/bin:{os.environ['PATH']}"}
    return lambda script: subprocess.check_output(
        ["bash", "-euo", "pipefail", "-c", script], cwd=tmp_path, env=environment, text=True
    )


@pytest.mark.parametrize(
    "page",
    ["README.md", *(f"docs/{name}.md" for name in ("guide", "commands", "bootstrapping", "words", "layers"))],
)
def test_the_commands_run_and_give_a_good_model(cotag, shell, root, tmp_path, page):
    for script in blocks(root / page, "sh"):
        shell(script)
        label_sheets(tmp_path)
    assert (
        min(
            cotag.json("eval", "-m", model, tmp_path / "dev.tsv")["score"] for model in tmp_path.glob("*.cotag")
        )
        > 85
    )


def test_the_code_of_the_readme_runs(shell, root, build, tmp_path):
    (tmp_path / "use.py").write_text(*blocks(root / "README.md", "python"))
    library = f"PYTHONPATH={root}/bindings/python COTAG_LIBRARY={build}/lib/libcotag.so.1"
    assert shell(f"{library} {sys.executable} use.py") == "['DET', 'NOUN']\n"

    [body] = blocks(root / "README.md", "c")
    (tmp_path / "use.c").write_text(
        f"#include <cotag/cotag.h>\n#include <stdio.h>\nint main(void) {{\n{body}}}\n"
    )
    shell("cotag train dev.tsv -o my.cotag")
    shell(f"cc use.c -I{root}/capi/include -L{build}/lib -lcotag -Wl,-rpath,{build}/lib")
    assert shell("./a.out") == "DET NOUN\n"


def test_the_quickstart_shows_a_gain_and_tags_a_line(root):
    shown = subprocess.check_output([root / "examples" / "quickstart.sh"], text=True)
    alone, with_pool = map(float, re.findall(r"accuracy +([\d.]+) +\(", shown))
    assert with_pool > alone + 3
    assert "The/DET ferry/NOUN did/AUX n't/PART" in shown


@pytest.mark.parametrize("paper", ["clark-curran-osborne-2003", "wang-huang-harper-2007"])
def test_a_papers_configuration_runs(cotag, root, toy, tmp_path, paper):
    inputs = ["--seed", toy / "seed.tsv", "--pool", toy / "pool.txt", "--cache", 50, "--rounds", 2]
    summary = cotag.json(
        "bootstrap", "--config", root / "examples" / f"{paper}.conf", *inputs, "-o", tmp_path / "m"
    )
    assert (summary["rounds"], len(summary["taggers"])) == (2, 2)


def test_each_link_leads_to_a_file(root):
    for page in [*root.glob("*.md"), *root.glob("docs/**/*.md")]:
        for target in re.findall(r"\]\(([^)#:]+)[^):]*\)", page.read_text()):
            assert (page.parent / target).exists(), f"{page.name} links to {target}"
