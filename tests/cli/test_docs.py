"""The commands and code of the manual run as they are written, on an invented language."""

import csv
import os
import re
import shutil
import subprocess
import sys

import interlinear
import pytest
from conftest import invented_sentences

PAGES_WITH_COMMANDS = ("guide", "suggest", "commands", "recipe", "bootstrapping", "words", "layers")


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


def label_on_the_page(cotag, root, folder):
    """Leaves the labels of the guide's two projects."""
    for project, seed in [("my-language", folder / "seed.tsv"), ("my-names", root / "examples/names/seed.txt")]:
        (folder / project).mkdir()
        cotag("convert", seed, "-o", folder / project / "labels.conllu")


@pytest.fixture
def shell(build, toy, tmp_path):
    shutil.copytree(toy, tmp_path, dirs_exist_ok=True)
    environment = {**os.environ, "PATH": f"{build}/bin:{os.environ['PATH']}"}
    return lambda script: subprocess.check_output(
        ["bash", "-euo", "pipefail", "-c", script], cwd=tmp_path, env=environment, text=True
    )


@pytest.mark.parametrize(
    "page",
    ["README.md", *(f"docs/{name}.md" for name in PAGES_WITH_COMMANDS)],
)
def test_the_commands_run_and_give_a_good_model(cotag, shell, root, tmp_path, page):
    label_on_the_page(cotag, root, tmp_path)
    for script in blocks(root / page, "sh"):
        shell(script)
        label_sheets(tmp_path)
    assert (
        min(
            cotag.json("eval", "-m", model, tmp_path / "dev.tsv")["score"] for model in tmp_path.glob("*.cotag")
        )
        > 85
    )


def test_the_page_on_glosses_fills_in_the_record_that_it_shows(shell, root, tmp_path):
    page = root / "docs" / "glosses.md"
    [record] = blocks(page, "text")
    (tmp_path / "glossed.txt").write_text(interlinear.toolbox(interlinear.sentences(120)))
    (tmp_path / "rest.txt").write_text(re.sub(r"\\[mg] .*\n", "", record))
    for script in blocks(page, "sh"):
        shell(script)
    assert (tmp_path / "filled.txt").read_text() == record


def test_the_guide_s_names_come_out_as_it_shows(cotag, shell, root, tmp_path):
    label_on_the_page(cotag, root, tmp_path)
    shutil.copy(root / "examples" / "names" / "pool.txt", tmp_path)
    guide = root / "docs" / "guide.md"
    assert shell(blocks(guide, "sh")[-1]).endswith(blocks(guide, "text")[-1])


def test_the_readme_s_figures_are_those_of_the_pages_that_give_their_method(root):
    pages = [page.read_text() for page in root.glob("docs/*.md")]
    rows = [set(re.findall(r"\d+\.\d+", line)) for page in pages for line in page.splitlines()]
    headlines = re.search(r"## How good.*?\n## ", (root / "README.md").read_text(), re.DOTALL)[0]
    cells = [set(re.findall(r"\d+\.\d+", cell)) for cell in re.split(r"[|\n]", headlines)]
    assert any(cells)
    assert [cell for cell in cells if not any(cell <= row for row in rows)] == []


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


def test_each_link_leads_to_a_file_and_a_heading(root):
    for page in [*root.glob("*.md"), *root.glob("docs/**/*.md")]:
        for file, anchor in re.findall(r"\]\(([^)#:]*)#?([^):]*)\)", page.read_text()):
            target = page.parent / file if file else page
            assert target.exists(), f"{page.name} links to {file}"
            if anchor:
                headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
                anchors = [re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings]
                assert anchor in anchors, f"{page.name} links to {file}#{anchor}"
