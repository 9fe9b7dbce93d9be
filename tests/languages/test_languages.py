"""The packages for Java and R, and the examples that drive the loop from those, Go and Node."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest
from conftest import BUILD, ROOT
from java_types import in_java

HEADER = re.sub(r"/\*.*?\*/", "", (ROOT / "capi/include/cotag/cotag.h").read_text(), flags=re.DOTALL)
PROTOTYPES = [
    " ".join(each.split()) for each in re.findall(r"^COTAG_API (.*?);", HEADER, re.DOTALL | re.MULTILINE)
]


def run(*command, cwd=ROOT, **variables):
    """With nothing that leads to the library but what is installed or packed."""
    environment = {key: value for key, value in os.environ.items() if key != "COTAG_LIBRARY"}
    environment.update({key: str(value) for key, value in {"COTAG_BUILD_DIR": BUILD, **variables}.items()})
    done = subprocess.run(command, cwd=cwd, env=environment, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def block_of(page, language):
    text = (ROOT / "docs" / "programming" / page).read_text()
    return "".join(re.findall(f"```{language}\n(.*?)```", text, re.DOTALL))


@pytest.fixture(scope="module")
def example(tmp_path_factory):
    """Runs a language's example once, outside the checkout, and gives its folder and what it printed."""
    done = {}

    def ran(language):
        if language not in done:
            folder = tmp_path_factory.mktemp(language)
            cache = f"-Dcotag.cache={folder}/unpacked"
            done[language] = folder, run(ROOT / f"examples/embed-{language}/run.sh", folder, MAVEN_OPTS=cache)
        return done[language]

    return ran


def test_java_s_declarations_are_those_of_the_header():
    source = " ".join((ROOT / "bindings/java/src/main/java/cotag/Api.java").read_text().split())

    def types(parameters):
        return [each.split()[0] for each in parameters.split(",") if each.strip()]

    declared = [
        (name, result, types(rest)) for result, name, rest in re.findall(r"native (\S+) (\w+)\((.*?)\)", source)
    ]
    assert len(declared) == source.count(" native ") > 0
    wanted = list(map(in_java, PROTOTYPES))
    assert [each for each in declared if each not in wanted] == []
    listeners = re.findall(r"typedef void \(\*cotag_(\w+)_listener\)(.*?);", HEADER)
    assert {
        name.lower(): types(rest) for name, rest in re.findall(r"(\w+)Listener extends .*?\((.*?)\)", source)
    } == {name: in_java(f"void listener{rest}", is_callback=True)[2] for name, rest in listeners}
    constants = r"(COTAG_\w+) = (\d+)"
    assert set() < set(re.findall(constants, source)) <= set(re.findall(constants, HEADER))


def test_node_s_declarations_are_those_of_the_header():
    lines = re.search("`\n(.*?)\n`", (ROOT / "examples/embed-node/ask.mjs").read_text(), re.DOTALL)[1]
    assert set(lines.splitlines()) <= set(PROTOTYPES)


def test_the_packages_have_the_release_s_version(cotag):
    version = re.search(r"[\d.]+", cotag("--version").stdout)[0]
    assert f"\nVersion: {version}\n" in (ROOT / "bindings/r/DESCRIPTION").read_text()
    for path in ["bindings/java/pom.xml", "examples/embed-java/pom.xml"]:
        assert (
            re.search(r">cotag</artifactId>.*?<version>(.*?)<", (ROOT / path).read_text(), re.DOTALL)[1]
            == version
        )


@pytest.mark.parametrize("language", ["java", "r", "go", "node"])
def test_an_example_asks_for_labels_and_gives_the_model_that_python_does(example, language, monkeypatch):
    import cotag

    folder, shown = example(language)
    monkeypatch.chdir(folder)
    answers = {
        tuple(word for word, _ in each): [tag for _, tag in each] for each in cotag.Corpus.read("answers.txt")
    }
    loop = cotag.Loop("seed.txt", "pool.txt", dev="dev.txt", method="co", cache=10, rounds=4)
    wanted = ""
    for done in loop:
        questions = loop.suggest(100)
        for at in range(len(questions)):
            questions.set_values(at, answers[tuple(questions.words(at))])
        loop.add_labels(questions)
        wanted += f"round {done.number} scores {done.dev:.1f}, and gets {len(questions)} more sentences\n"
    wanted += "".join(f"{word}\t{tag}\n" for word, tag in loop.model.tag_text("The ferry left Bergen.")[0])
    assert shown == wanted
    assert Path("my.cotag").read_bytes() == loop.model.to_bytes()
    scores = [float(each) for each in re.findall(r"scores ([\d.]+)", shown)]
    assert scores[-1] > scores[0] + 5


def test_java_s_own_tests_pass():
    reports = BUILD / "java/target/surefire-reports"
    shutil.rmtree(reports, ignore_errors=True)
    run("scripts/java.sh", "test")
    assert re.search("Tests run: [1-9].*Failures: 0, Errors: 0", (reports / "cotag.CotagTest.txt").read_text())


def test_the_java_of_the_manual_runs_on_the_jar_s_own_library(example, tmp_path):
    folder, _ = example("java")
    assert list(folder.glob("unpacked/*/cotag/plugins/*.so"))
    shutil.copytree(ROOT / "examples/names", tmp_path, dirs_exist_ok=True)
    shutil.copy(folder / "pom.xml", tmp_path)
    (tmp_path / "src/main/java").mkdir(parents=True)
    (tmp_path / "src/main/java/Ask.java").write_text(
        "import cotag.*; import java.nio.file.Path;\n"
        f"public class Ask {{ public static void main(String[] given) {{\n{block_of('java.md', 'java')}}} }}"
    )
    # No folder can be made under a file, as for a service without a home.
    shown = run(
        "mvn", "-B", "-q", "compile", "exec:java", f"-Dcotag.cache={tmp_path}/seed.txt/cache", cwd=tmp_path
    )
    assert "LOC Bergen 15" in shown


def test_r_cmd_check_passes(example, tmp_path):
    folder, _ = example("r")
    run("R", "CMD", "build", ROOT / "bindings/r", cwd=tmp_path)
    # It would look the dependencies up in the registries that are set.
    (tmp_path / "profile").write_text(f"options(repos = c(CRAN = 'file://{tmp_path}'))\n")
    (tmp_path / "src/contrib").mkdir(parents=True)
    (tmp_path / "src/contrib/PACKAGES").touch()
    variables = {
        "COTAG_PREFIX": folder / "prefix",
        "R_PROFILE_USER": tmp_path / "profile",
        "_R_CHECK_PKG_SIZES_": "false",
    }
    said = run("R", "CMD", "check", "--no-manual", *tmp_path.glob("*.tar.gz"), cwd=tmp_path, **variables)
    assert "Status: OK" in said, said


def test_the_r_of_the_manual_runs(example, tmp_path):
    folder, _ = example("r")
    shutil.copytree(ROOT / "examples/names", tmp_path, dirs_exist_ok=True)
    (tmp_path / "use.R").write_text(block_of("r.md", "r"))
    assert re.search(
        "16 +21 +names +LOC +Bergen", run("Rscript", "use.R", cwd=tmp_path, R_LIBS=folder / "library")
    )
