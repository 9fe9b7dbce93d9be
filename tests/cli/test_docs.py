"""The commands and code of the manual run as they are written, on an invented language."""

import csv
import os
import re
import shutil
import subprocess
import sys
from xml.etree import ElementTree

import interlinear
import pytest
from conftest import invented_sentences

PAGES_WITH_COMMANDS = (
    "jobs/corpus",
    "suggest",
    "commands",
    "layers",
    "methods/recipe",
    "methods/bootstrapping",
)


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


def label_on_the_page(cotag, folder):
    """Leaves the labels of a project."""
    (folder / "my-language").mkdir()
    cotag("convert", folder / "seed.tsv", "-o", folder / "my-language" / "labels.conllu")


def treebank(count):
    """Each word is its own lemma, and hangs on the sentence's verb."""
    text = ""
    for sentence in invented_sentences(count, 1):
        verb = [tag for _, tag in sentence].index("VERB") + 1
        for at, (word, tag) in enumerate(sentence, 1):
            head, relation = (0, "root") if at == verb else (verb, "dep")
            text += f"{at}\t{word}\t{word}\t{tag}\t_\t_\t{head}\t{relation}\t_\t_\n"
        text += "\n"
    return text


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
    label_on_the_page(cotag, tmp_path)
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
    page = root / "docs/jobs/glosses.md"
    [record] = blocks(page, "text")
    (tmp_path / "glossed.txt").write_text(interlinear.toolbox(interlinear.sentences(120)))
    (tmp_path / "rest.txt").write_text(re.sub(r"\\[mg] .*\n", "", record))
    for script in blocks(page, "sh"):
        shell(script)
    assert (tmp_path / "filled.txt").read_text() == record


def test_the_page_on_editions_corrects_a_word_everywhere(shell, root, tmp_path):
    page = root / "docs/jobs/editions.md"
    (tmp_path / "seed.conllu").write_text(treebank(40))
    (tmp_path / "fixes.csv").write_text(*blocks(page, "text"))
    lines = [" ".join(word for word, _ in each) for each in invented_sentences(200, 3)]
    lines += ["Mara hath opened the window .", "near the hath river .", "the shoppe hath ."]
    text = "".join(f"<p>{line.replace(' .', '.').replace(' !', '!')}</p>\n" for line in lines)
    (tmp_path / "editions").mkdir()
    (tmp_path / "editions/one.xml").write_text(
        '<TEI xmlns="http://www.tei-c.org/ns/1.0"><teiHeader><fileDesc><titleStmt><title>Ferries</title>'
        f"</titleStmt></fileDesc></teiHeader><text><body>{text}</body></text></TEI>"
    )
    for script in blocks(page, "sh"):
        shell(script)
    rows = (tmp_path / "corpus.vrt").read_text().splitlines()
    assert '<doc id="one.xml" title="Ferries">' in rows
    assert [row for row in rows if row.startswith("hath")] == ["hath\tVERB\thave"] * 3
    words = ElementTree.parse(tmp_path / "tagged/one.xml").iterfind(".//{*}w")
    assert [word.get("lemma") for word in words if word.text == "hath"] == ["have"] * 3


def test_the_page_on_treebanks_gives_trees(cotag, shell, root, tmp_path):
    pytest.importorskip("ufal.udpipe")
    label_on_the_page(cotag, tmp_path)
    (tmp_path / "trees.conllu").write_text(treebank(40))
    (tmp_path / "examples").symlink_to(root / "examples")
    for script in blocks(root / "docs/jobs/treebank.md", "sh"):
        shell(script.replace("python3", sys.executable))
    tagged, parsed = (
        [line.split("\t") for line in (tmp_path / name).read_text().splitlines() if line[:1].isdigit()]
        for name in ("tagged.conllu", "parsed.conllu")
    )
    assert [row[:6] for row in parsed] == [row[:6] for row in tagged]
    roots = [row[3] for row in parsed if row[7] == "root"]
    assert roots.count("VERB") > 0.9 * len(roots) > 1000


def test_the_readme_s_figures_are_those_of_the_pages_that_give_their_method(root):
    pages = [page.read_text() for page in root.glob("docs/**/*.md")]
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


def test_each_page_that_the_code_names_is_there(root):
    folders = ["bindings", "capi", "engine", "examples", "plugins", "tests/bench"]
    kinds = {".conf", ".cpp", ".h", ".hpp", ".py", ".ts"}
    for file in (each for name in folders for each in (root / name).rglob("*") if each.suffix in kinds):
        if "node_modules" not in file.parts:
            for page in re.findall(r"docs/[\w/-]+\.md", file.read_text()):
                assert (root / page).exists(), f"{file} names {page}"


def test_each_link_leads_to_a_file_and_a_heading(root):
    for page in [*root.glob("*.md"), *root.glob("docs/**/*.md")]:
        for file, anchor in re.findall(r"\]\(([^)#:]*)#?([^):]*)\)", page.read_text()):
            target = page.parent / file if file else page
            assert target.exists(), f"{page.name} links to {file}"
            if anchor:
                headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
                anchors = [re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings]
                assert anchor in anchors, f"{page.name} links to {file}#{anchor}"
