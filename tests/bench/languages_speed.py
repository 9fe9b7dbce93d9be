"""Annotates a million words of raw text from C, Java and R in turns, on one thread."""

from __future__ import annotations

import os
import statistics
import subprocess

from common import PROGRAM, ROOT, SCRATCH, Table, cotag, data

TURNS = 7
SOURCES = ROOT / "tests" / "bench" / "languages"
BUILD = PROGRAM.resolve().parents[1]


def run(*command: object, **variables: object) -> str:
    environment = {**os.environ, **{key: str(value) for key, value in variables.items()}}
    return subprocess.check_output(list(map(str, command)), env=environment, text=True)


def programs() -> dict[str, list[object]]:
    run(ROOT / "examples/embed-r/run.sh", SCRATCH, COTAG_BUILD_DIR=BUILD)
    jars = ["dependency:copy-dependencies", "-DincludeScope=runtime", f"-DoutputDirectory={SCRATCH}"]
    run(ROOT / "scripts/java.sh", "compile", *jars, COTAG_BUILD_DIR=BUILD)
    classes = f"{BUILD}/java/target/classes:{SCRATCH}:{SCRATCH}/*"
    run("javac", "-cp", classes, "-d", SCRATCH, SOURCES / "Batch.java")
    linking = [f"-I{ROOT}/capi/include", f"-L{BUILD}/lib", "-lcotag", f"-Wl,-rpath,{BUILD}/lib"]
    run("cc", "-O2", SOURCES / "batch.c", *linking, "-o", SCRATCH / "batch")
    return {
        "C": [SCRATCH / "batch"],
        "Java": ["java", "-cp", classes, f"-Dcotag.cache={SCRATCH}", "Batch"],
        "R": ["env", f"R_LIBS={SCRATCH}/library", "Rscript", SOURCES / "batch.R"],
    }


def main() -> None:
    commands, model = programs(), SCRATCH / "model.cotag"
    table = Table("From Java and R", ["layers", "batch", "C, s", "Java, times C", "R, times C"])
    # The English corpus has no features or lemmas.
    french = SCRATCH / "french.txt"
    french.write_text(data("raw/fr/pool.txt").read_text() * 10)
    for layers, seed, text, tag in [
        ("upos", "en-web/train.conllu", data("en-web/pool.txt"), "NOUN"),
        ("names", "en-names/train.conll", data("en-names/pool.txt"), "B-LOC"),
        ("upos,feats,lemma", "raw/fr/seed500.conllu", french, "NOUN"),
    ]:
        cotag("train", data(seed), "--layers", layers, "-o", model)
        seconds: dict[str, list[list[float]]] = {name: [] for name in commands}
        counts = set()
        for _ in range(TURNS):
            for name, command in commands.items():
                lines = [line.split() for line in run(*command, model, text, tag).splitlines()]
                seconds[name].append([float(line[0]) for line in lines])
                counts |= {tuple(line[1:]) for line in lines}
        assert len(counts) == 1, f"the languages do not tag alike: {counts}"
        for at, batch in [(0, "a program's first"), (2, "its third")]:
            floor = [turn[at] for turn in seconds["C"]]
            ratios = [[turn[at] / c for turn, c in zip(seconds[name], floor)] for name in ["Java", "R"]]
            table.add(layers, batch, *(f"{statistics.median(each):.2f}" for each in [floor, *ratios]))
    print(table)


if __name__ == "__main__":
    main()
