"""The zip for Windows, unpacked on drive C of Wine. Only ../wine.sh runs these."""

from __future__ import annotations

import contextlib
import json
import os
import re
import shlex
import shutil
import subprocess
import tempfile
import time
import zipfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import pytest
from answering import GOLD, stored
from conftest import ROOT, Program
from driver import Person, Server, chromium, wait_until

HERE = Path(__file__).resolve().parent
DRIVE = Path(os.environ["WINEPREFIX"], "drive_c")
COMPILER = "x86_64-w64-mingw32-gcc-posix"
SCRIPTS = "данные 语料 ไทย نص 𐐷"
SENTENCE = "Mara opened the window ."
TAGGED = "Mara/PROPN opened/VERB the/DET window/NOUN ./PUNCT"


def on_c(path: Path) -> str:
    return "C:\\" + str(path.relative_to(DRIVE)).replace("/", "\\")


def run(*command: object, **more: Any) -> str:
    done = subprocess.run([*map(str, command)], capture_output=True, text=True, check=False, **more)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


class Exe(Program):
    """A program for Windows."""

    def __init__(self, file: Path) -> None:
        self.file = file
        self.path = file.with_suffix(".sh")
        self.path.write_text(f'#!/bin/sh\nexec wine "{file}" "$@"\n')
        self.path.chmod(0o755)


class Stage:
    """See stage.c."""

    def __init__(self, process: subprocess.Popen[bytes]) -> None:
        self.process = process

    def __call__(self, order: str) -> str:
        assert self.process.stdin and self.process.stdout
        self.process.stdin.write(order.encode() + b"\n")
        self.process.stdin.flush()
        answer = b""
        while (line := self.process.stdout.readline()) != b".\n":
            assert line, "the stage has ended"
            answer += line
        return answer.decode()

    def screen(self) -> str:
        """Its rows as one line, since a long line goes on in the next row."""
        return " ".join("".join(row[1:] for row in self("screen").split("\n")).split())

    def status(self) -> int:
        return int(wait_until(lambda: self("status")))


@pytest.fixture(scope="module")
def home() -> Iterator[Path]:
    with tempfile.TemporaryDirectory(dir=DRIVE) as folder:
        yield Path(folder)


@pytest.fixture(scope="module")
def exe(home: Path) -> Exe:
    [packed] = (ROOT / "dist").glob("cotag-*-windows-x64.zip")
    zipfile.ZipFile(packed).extractall(home)
    return Exe((home / packed.stem).rename(home / "мои программы") / "cotag.exe")


@pytest.fixture
def folder(home: Path, toy: Path) -> Path:
    """With the toy corpus and no ASCII name."""
    return Path(shutil.copytree(toy, Path(tempfile.mkdtemp(dir=home), SCRIPTS)))


@pytest.fixture(scope="module")
def model(exe: Exe, home: Path, toy: Path) -> str:
    exe("train", toy / "seed.tsv", "--tagger", "hmm", "-o", home / "hmm.cotag")
    return on_c(home / "hmm.cotag")


@pytest.fixture(scope="module")
def stage_exe(home: Path) -> Path:
    run(COMPILER, "-municode", "-Wall", "-Wextra", "-Werror", HERE / "stage.c", "-o", home / "stage.exe")
    return home / "stage.exe"


Staging = Callable[..., Stage]


@pytest.fixture
def stage(stage_exe: Path, folder: Path) -> Iterator[Staging]:
    def started(how: str, *words: object) -> Stage:
        named = [on_c(word) if isinstance(word, Path) else str(word) for word in words]
        line = named[0] if how == "hold" else subprocess.list2cmdline(named)
        command = ["wine", str(stage_exe), how, line]
        process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, cwd=folder)
        return Stage(running.enter_context(process))

    with contextlib.ExitStack() as running:
        yield started


@pytest.fixture
def opened_address(stage_exe: Path, folder: Path) -> Callable[[], str]:
    """The system's browser only notes the address. No project is remembered."""
    note = folder / "address"
    command = f'"{on_c(stage_exe)}" browser "{on_c(note)}" "%1"'
    for key in (r"HKCR\http\shell\open\ddeexec", r"HKCU\Software\cotag"):
        subprocess.run(["wine", "reg", "delete", key, "/f"], capture_output=True, check=False)
    run("wine", "reg", "add", r"HKCR\http\shell\open\command", "/ve", "/d", command, "/f")

    def next_address() -> str:
        wait_until(lambda: note.exists() and note.read_text().endswith("\n"))
        address = note.read_text().strip()
        note.unlink()
        return address

    return next_address


@pytest.fixture(scope="module")
def plugins(exe: Exe, home: Path) -> Path:
    """The examples, built against the zip alone."""
    for example in ("embed-c", "plugin-tagger", "plugin-selector"):
        toolchain = ["--toolchain", ROOT / "cmake" / "mingw-w64.cmake"]
        found = f"-DCMAKE_FIND_ROOT_PATH={exe.file.parent}"
        run("cmake", "-GNinja", "-S", ROOT / "examples" / example, "-B", home / example, *toolchain, found)
        run("cmake", "--build", home / example)
    return home


def test_the_zip_needs_only_windows_and_exports_only_its_api(exe: Exe) -> None:
    top = exe.file.parent
    system = shlex.split("kernel32 msvcrt advapi32 user32 shell32 ole32 comdlg32 ws2_32 bcrypt")
    listed = re.findall(r"(cotag_\w+)\(", (ROOT / "tests" / "abi" / "functions.txt").read_text())
    tagging = re.findall(r"^cotag_\w+", (ROOT / "tests" / "abi" / "tagging.txt").read_text(), re.M)
    exports = {"cotag.exe": [], "libcotag.dll": listed, "libcotag-tag.dll": tagging}
    assert all((top / name).exists() for name in exports)
    for file in [exe.file, *top.rglob("*.dll")]:
        dumped = run("x86_64-w64-mingw32-objdump", "-p", file)
        assert {name.lower() for name in re.findall(r"DLL Name: (\w+)", dumped)} <= set(system)
        wanted = exports.get(file.name, ["cotag_plugin_entry"])
        assert sorted(re.findall(r"^\t\[ *\d+\] (\w+)$", dumped, re.M)) == sorted(wanted)
    for name in ("icu", "boost", "libeigen3-dev", "mingw-w64-common", "Apache-2.0", "icu-upstream"):
        assert (top / "licences" / f"{name}.txt").stat().st_size > 1000


def test_nothing_is_thread_local_that_has_a_destructor() -> None:
    """engine/core/base/os/per_thread.hpp gives the reason, and what to use. The fault shows in few runs."""
    built = ROOT / "build-windows"
    for file in [built / "bin" / "cotag.exe", *built.glob("bin/libcotag*.dll"), *built.glob("lib/**/*.dll")]:
        symbols = run("x86_64-w64-mingw32-nm", file).split()
        assert len(symbols) > 1000 and "__cxa_thread_atexit" not in symbols, file


def test_it_has_the_plugins_of_linux(exe: Exe, cotag: Program) -> None:
    ours, theirs = (program.json("plugins")["plugins"] for program in (exe, cotag))
    assert [each["name"] for each in ours] == [each["name"] for each in theirs]
    assert all(each["path"].startswith(on_c(exe.file.parent)) for each in ours)


@pytest.mark.parametrize("tagger", ["crf", "hmm", "hmm2", "maxent", "backoff", "the recipe", "all layers"])
def test_models_pass_between_the_systems(exe: Exe, cotag: Program, folder: Path, tagger: str) -> None:
    learning = {
        "the recipe": ["bootstrap", "--seed", folder / "seed.tsv", "--pool", folder / "pool.txt"],
        "all layers": ["train", ROOT / "tests" / "stored" / "v2" / "layers.conllu", "--layers", "all"],
    }.get(tagger, ["train", ROOT / "examples" / "quickstart" / "seed.txt", "--tagger", tagger])
    text = [folder / "pool.txt", "/usr/share/common-licenses/GPL-3", "--raw", "--to", "conllu"]
    for maker in (exe, cotag):
        maker(*learning, "-o", folder / "model")
        tagged = exe("tag", "-m", folder / "model", *text).stdout
        assert tagged == cotag("tag", "-m", folder / "model", *text).stdout
        assert tagged.count("\n") > 15000


@pytest.mark.parametrize(
    ("encoding", "text"),
    [
        ("utf-8", "ฉันชอบกินข้าวมาก ຂ້ອຍມັກກິນເຂົ້າ ខ្ញុំចូលចិត្តញ៉ាំបាយ ကျွန်တော်ထမင်းစားတယ် cafe\u0301 👩‍🌾"),
        ("gb18030", "我们今天去北京大学看朋友。"),
        ("big5", "我們今天去台北看朋友。"),
        ("shift_jis", "私は昨日ｺﾝﾋﾟｭｰﾀを買いました。"),
        ("euc-jp", "私は昨日本を買いました。"),
        ("iso-2022-jp", "私は昨日本を買いました。"),
        ("cp949", "나는 어제 똠방각하 책을 샀다."),
        ("koi8-r", "Паром ушёл. Мы остались."),
        ("cp1256", "ذهب الولد إلى المدرسة."),
        ("cp850", "Le bac est déjà parti."),
        ("macintosh", "Le bac est déjà parti."),
    ],
)
def test_the_trimmed_icu_reads_and_splits_as_the_whole_does(
    exe: Exe, cotag: Program, encoding: str, text: str
) -> None:
    words = ["convert", "--raw", "--encoding", encoding, "--to", "text"]
    ours, theirs = (program(*words, stdin=text.encode(encoding)).stdout for program in (exe, cotag))
    assert ours == theirs
    assert len(ours.split()) > len(text.split())


def test_paths_in_any_script_and_of_any_length(exe: Exe, folder: Path) -> None:
    (folder / "настройки.conf").write_bytes(f"tagger = hmm\r\noutput = {on_c(folder)}\\模型\r\n".encode())
    exe("train", on_c(folder / "seed.tsv"), "--config", "настройки.conf", cwd=folder)
    deep = folder.joinpath(*["папка" * 10] * 6)
    deep.mkdir(parents=True)
    (deep / "текст").write_text(SENTENCE)
    exe("tag", "-m", "模型", on_c(deep / "текст"), "--to", "slash", "-o", on_c(deep / "نص"), cwd=folder)
    assert (deep / "نص").read_bytes() == TAGGED.encode() + b"\n"
    assert f"{SCRIPTS}\\нет: No such file" in exe("info", on_c(folder / "нет"), status=1).stderr


def test_streams_are_binary(exe: Exe, folder: Path, model: str) -> None:
    exe("train", folder / "seed.tsv", "-o", folder / "model")
    piped = exe("train", folder / "seed.tsv", "-o", "-").stdout.encode(errors="surrogateescape")
    assert piped == (folder / "model").read_bytes() and b"\n" in piped
    # As UTF-16, its first letter has the byte that ends a stream of text there.
    text = f"Кира {SENTENCE}\r\n".encode("utf-16")
    assert exe("convert", "--to", "text", stdin=text).stdout == f"Кира {SENTENCE}\n"
    assert "\r" not in exe("--help").stdout
    assert exe("tag", "-m", model, "-o", "NUL", stdin=SENTENCE, cwd=folder).stdout == ""
    assert not (folder / "NUL").exists()


def test_a_drive_s_colon_is_no_weight(exe: Exe, cotag: Program, folder: Path) -> None:
    def trained(program: Program, seed: object, dev: object) -> bytes:
        program("train", seed, dev, "--tagger", "hmm", "-o", folder / "model")
        return (folder / "model").read_bytes()

    seed, dev = folder / "seed.tsv", folder / "dev.tsv"
    weighted = trained(exe, on_c(seed) + ":3", on_c(dev))
    assert weighted == trained(cotag, f"{seed}:3", dev) != trained(exe, on_c(seed), on_c(dev))
    assert weighted == trained(exe, on_c(folder / "s*.tsv") + ":3", on_c(dev))


def test_wildcards(exe: Exe, folder: Path, model: str) -> None:
    for name in ("b/2.txt", "b/1.TXT", "a/я.txt", "a/.hidden.txt", "a/3.txtx", "a/44.txt"):
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text(f"from {Path(name).stem}\n")

    def read(pattern: str) -> list[str]:
        return list(exe("tag", "-m", model, pattern, "--to", "text", cwd=folder).stdout.split()[1::2])

    assert read(r"*\*.txt") == read(on_c(folder) + "/?/*.txt") == ["44", "я", "1", "2"]
    assert read(r"a\?.txt") == ["я"]
    assert "*.doc: No such file" in exe("convert", "*.doc", cwd=folder, status=1).stderr
    assert "takes one file, and 2 fit" in exe("tag", "-m", "*.tsv", cwd=folder, status=2).stderr


def test_an_output_spares_its_input_under_any_spelling(exe: Exe, folder: Path) -> None:
    for given, output in [("seed.tsv", "SEED.TSV"), ("seed.tsv", on_c(folder / "seed.tsv")), (".", "Dev.tsv")]:
        assert "would overwrite" in exe("convert", given, "-o", output, cwd=folder, status=2).stderr


def test_a_file_that_a_spreadsheet_has_open_is_kept(exe: Exe, folder: Path, stage: Staging) -> None:
    before = {path: path.read_bytes() for path in folder.iterdir()}
    stage("hold", folder / "dev.tsv")("status")
    said = exe("convert", "seed.tsv", "-o", "dev.tsv", cwd=folder, status=1).stderr
    assert "Another program has it open. Close it there" in said
    assert {path: path.read_bytes() for path in folder.iterdir()} == before
    exe("convert", "dev.tsv", "-o", "seed.tsv", cwd=folder)


def test_the_console_shows_and_takes_any_script(exe: Exe, folder: Path, model: str, stage: Staging) -> None:
    refusal = stage("console", exe.file, "info", "ŋa-ключ-λέξη")
    assert refusal.status() == 1
    assert "cannot read ŋa-ключ-λέξη: No such file" in refusal.screen()

    tagging = stage("console", exe.file, "tag", "-m", model, "--to", "slash")
    tagging("type the ŋaλέξηtion")
    wait_until(lambda: "the/DET ŋaλέξηtion/" in tagging.screen())
    tagging("ctrl-c")
    assert tagging.status() == 130


def test_a_pipe_is_answered_line_by_line(exe: Exe, model: str, stage: Staging) -> None:
    tagging = stage("pipes", exe.file, "tag", "-m", model, "--to", "slash")
    for _ in range(2):
        tagging(f"send {SENTENCE}")
        assert tagging("receive") == TAGGED + "\n\n"
    tagging("close input")
    assert tagging.status() == 0


@pytest.mark.parametrize(
    ("order", "status", "said"), [("ctrl-c", 130, "interrupted"), ("close output", 1, "has ended")]
)
def test_a_write_that_nobody_reads_ends(
    exe: Exe, model: str, stage: Staging, order: str, status: int, said: str
) -> None:
    tagging = stage("pipes", exe.file, "tag", "-m", model, *["pool.txt"] * 9)
    wait_until(lambda: int(tagging("waiting")))
    tagging(order)
    assert tagging.status() == status
    assert said in tagging.screen()


def test_ctrl_c_keeps_a_run_and_frees_its_folder(exe: Exe, folder: Path, stage: Staging) -> None:
    words = shlex.split("bootstrap --seed seed.tsv --pool pool.txt --method co --relabel --run-dir прогон -o m")
    running = stage("console", exe.file, *words, "--rounds", 1000000)
    journal = folder / "прогон" / "journal.jsonl"
    wait_until(lambda: journal.exists() and journal.read_text().count("\n") > 1)
    assert "in use by another run" in exe(*words, "--resume", cwd=folder, status=1).stderr
    running("ctrl-c")
    assert running.status() == 130
    assert [path.name for path in journal.parent.glob(".*")] == []
    rounds = journal.read_text().count("\n")
    assert "resuming after round" in exe(*words, "--rounds", rounds, "--resume", cwd=folder).stderr


def test_the_c_example_runs(exe: Exe, plugins: Path, folder: Path) -> None:
    grow = Exe(Path(shutil.copy(plugins / "embed-c" / "grow.exe", exe.file.parent)))
    said = grow("seed.tsv", "pool.txt", "dev.tsv", "model", "the", "ferry", cwd=folder).stdout
    assert said.splitlines()[-3:] == ["stopped: no gain in 3 rounds", "the\tDET", "ferry\tNOUN"]


def test_the_example_plugins_run_from_a_path_with_semicolons(exe: Exe, plugins: Path, folder: Path) -> None:
    tagger, selector = plugins / "plugin-tagger", plugins / "plugin-selector"
    for library in (tagger / "suffix.dll", selector / "novelty.dll"):
        assert ": passed" in exe("plugins", "--verify", on_c(library)).stdout
    environment = {**os.environ, "COTAG_PLUGIN_PATH": f"{on_c(tagger)};;{on_c(selector)}"}
    words = shlex.split("bootstrap --seed seed.tsv --pool pool.txt --dev dev.tsv -o m --rounds 2 --json")
    loop = shlex.split("--tagger suffix --tagger hmm --select novelty --cache 100")
    assert json.loads(exe(*words, *loop, cwd=folder, env=environment).stdout)["taggers"]["suffix"]["dev"] > 80


def test_no_dll_comes_from_the_current_folder(exe: Exe, plugins: Path, folder: Path) -> None:
    shutil.copy(plugins / "plugin-tagger" / "suffix.dll", folder)
    environment = {**os.environ, "COTAG_PLUGIN_PATH": ";"}
    assert "tagger suffix" not in exe("plugins", cwd=folder, env=environment).stdout
    assert "tagger suffix" in exe("plugins", "--plugin-dir", ".", cwd=folder).stdout

    # Nor one that a plugin needs.
    own = folder / "own"
    own.mkdir()
    run(COMPILER, "-shared", "-xc", "-", "-o", folder / "helper.dll", input="int help(void) { return 1; }")
    (own / "calls.c").write_text("int help(void); int ask(void) { return help(); }")
    sources = [ROOT / "examples" / "plugin-tagger" / "suffix.c", own / "calls.c", folder / "helper.dll"]
    run(COMPILER, "-shared", "-I", exe.file.parent / "include", *sources, "-o", own / "suffix.dll")
    verifying = ["plugins", "--verify", r"own\suffix.dll"]
    assert "is not in its folder" in exe(*verifying, cwd=folder, status=1).stderr
    shutil.copy(folder / "helper.dll", own)
    assert ": passed" in exe(*verifying, cwd=folder).stdout

    # Nor the library, when the program has been taken away from it.
    alone = Exe(Path(shutil.copy(exe.file, own)))
    assert "Extract all of the zip" in alone("--version", cwd=exe.file.parent, status=1).stderr


def test_a_dropped_text_is_labelled_in_chromium_and_a_double_click_goes_on(
    exe: Exe, cotag: Program, folder: Path, stage: Staging, opened_address: Callable[[], str]
) -> None:
    (folder / "рассказ.txt").write_text("".join(" ".join(words) + "\r\n" for words in GOLD))
    project = folder / "рассказ-labels"
    labelled = []
    with chromium() as browser:
        for dropped in ([folder / "рассказ.txt"], [], [project]):
            window = stage("desktop", exe.file, *dropped)
            person = Person(browser.new_context(), opened_address())
            if not labelled:
                person.start()
            for _ in range(3):
                forms = tuple(person.forms())
                person.label(GOLD[forms])
                labelled.append(list(zip(forms, GOLD[forms])))
            assert [[(row[1], row[3]) for row in rows] for rows in stored(project)] == labelled
            assert person.complaints == []
            assert "рассказ-labels" in window.screen()
            assert (
                "open in another cotag" in exe("label", "--project", project, "--no-browser", status=2).stderr
            )
            person.page.close()
            window("ctrl-c")
            assert window.status() == 0

    # The project then goes to Linux, and back.
    for program in (cotag, exe):
        server = Server(program.path, project)
        server.wait_until_learned()
        assert server.export("labels").count(b"\n\n") == len(labelled)
        assert server.stop()[0] == 0


def test_a_first_double_click_asks_for_the_text(
    exe: Exe, folder: Path, stage: Staging, opened_address: Callable[[], str]
) -> None:
    cancelled = stage("desktop", exe.file)
    wait_until(lambda: cancelled("choose"))
    wait_until(lambda: "no text was chosen" in cancelled.screen() and "Press Enter" in cancelled.screen())
    time.sleep(0.5)
    assert cancelled("status") == ""
    cancelled("type")
    assert cancelled.status() == 2

    window = stage("desktop", exe.file)
    wait_until(lambda: window(f"choose {on_c(folder / 'pool.txt')}"))
    assert opened_address().startswith("http://127.0.0.1:")
    assert (folder / "pool-labels" / "project.jsonl").exists()


def test_in_a_terminal_no_command_is_still_a_mistake(exe: Exe, stage: Staging) -> None:
    typed = stage("console", exe.file)
    assert typed.status() == 2
    assert "no command is given" in typed.screen()


def test_a_port_that_is_taken_is_refused(exe: Exe, folder: Path) -> None:
    server = Server(exe.path, folder / "first", "--pool", folder / "pool.txt")
    words = ["label", "--project", "second", "--pool", "pool.txt", "--no-browser", "--port", server.port]
    try:
        assert "cannot listen" in exe(*words, cwd=folder, status=1).stderr
    finally:
        server.stop()
