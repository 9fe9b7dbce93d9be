"""From raw text to words, tags, features and lemmas, beside UDPipe 1 and the fastest splitters.

usage: tests/bench/raw_text.py [dev] [sentences] [words] [layers] [speed] [LANGUAGE...] [-- OPTION...]

Options after `--` go to `cotag bootstrap`. UDPipe trains for some minutes a language; COTAG_PEERS names a
folder that keeps its models. VAPORETTO_MODEL names a model for Vaporetto, which comes without one.
"""

from __future__ import annotations

import importlib.util
import os
import re
import statistics
import subprocess
import sys
import unicodedata
from pathlib import Path
from typing import Any

from common import PROGRAM, SCRATCH, Table, cost, data, figures
from raw_peers import MODULES

LANGUAGES = ["zh", "ja", "he", "vi", "fr", "sme"]
LAYERS = ["upos", "feats", "lemma"]
PEER = [sys.executable, str(Path(__file__).with_name("raw_peers.py"))]
WORDS, _, OPTIONS = (part.split() for part in " ".join(sys.argv[1:]).partition("-- "))


def blocks(path: Path) -> list[str]:
    return [block + "\n\n" for block in path.read_text(encoding="utf-8").strip().split("\n\n")]


def seed_and_gold(language: str, seed: str) -> tuple[Path, Path]:
    """On dev, a language without a dev file holds out what a small seed lacks, or a third of the large one."""
    folder = data(f"raw/{language}")
    path = folder / f"{seed}.conllu"
    if "dev" not in WORDS or (folder / "dev.conllu").exists():
        return path, folder / ("dev.conllu" if "dev" in WORDS else "test.conllu")
    large = blocks(folder / "seed500.conllu")
    own = [block for at, block in enumerate(large) if at % 3] if seed == "seed500" else blocks(path)
    (SCRATCH / "seed.conllu").write_text("".join(own), encoding="utf-8")
    (SCRATCH / "gold.conllu").write_text("".join(each for each in large if each not in own), encoding="utf-8")
    return SCRATCH / "seed.conllu", SCRATCH / "gold.conllu"


def grow(language: str, seed: Path, *options: str) -> tuple[Path, float]:
    """The model, and the seconds that it took."""
    model = SCRATCH / f"{language}-{len(options)}.cotag"
    inputs = ["--seed", seed, "--pool", data(f"raw/{language}/pool.txt")]
    return model, cost(PROGRAM, "bootstrap", *inputs, *options, *OPTIONS, "-o", model).seconds


def has_peer(name: str) -> bool:
    return importlib.util.find_spec(MODULES[name].partition(".")[0]) is not None


def udpipe_model(language: str) -> Path:
    model = Path(os.environ.get("COTAG_PEERS", SCRATCH)) / f"{language}.udpipe"
    if not model.exists():
        cost(*PEER, "train", data(f"raw/{language}/seed500.conllu"), model)
    return model


def udpipe_scores(language: str, gold: Path) -> Any:
    lines = gold.read_text(encoding="utf-8").splitlines()
    text = SCRATCH / "text.txt"
    text.write_text(
        "".join(line[9:] + "\n" for line in lines if line.startswith("# text = ")), encoding="utf-8"
    )
    tagged = subprocess.run([*PEER, "udpipe", udpipe_model(language), text], capture_output=True, check=True)
    (SCRATCH / "udpipe.conllu").write_bytes(tagged.stdout)
    return figures("eval", "--predicted", SCRATCH / "udpipe.conllu", gold)


def shown(*scores: float) -> str:
    return " / ".join(f"{score:.1f}" for score in scores)


def layer_scores(scores: Any) -> list[float]:
    return [scores["layers"][layer]["f1"] for layer in LAYERS if layer in scores["layers"]]


def without_marks(text: str) -> str:
    kept = (
        " " if unicodedata.category(each)[0] == "P" and each not in "'’-" else each for each in text.lower()
    )
    return " ".join("".join(kept).split())


def as_transcript(block: str) -> str:
    """The sentence in written tokens, without marks and capitals. Contractions get the tag X."""
    tokens: list[tuple[str, str, str]] = []
    covered = 0
    for row in (line.split("\t") for line in block.splitlines() if line[:1].isdigit()):
        first, _, last = row[0].partition("-")
        if "." in first or int(first) <= covered:
            continue
        covered = int(last or 0)
        if row[3] != "PUNCT" and without_marks(row[1]):
            tokens.append(
                (without_marks(row[1]), "X" if last else row[3], "" if "SpaceAfter=No" in row[9] else " ")
            )
        elif tokens:
            tokens[-1] = (*tokens[-1][:2], " ")
    text = "".join(form + gap for form, _, gap in tokens).strip()
    rows = (
        f"{at + 1}\t{form}\t_\t{tag}\t_\t_\t_\t_\t_\t{'_' if gap else 'SpaceAfter=No'}\n"
        for at, (form, tag, gap) in enumerate(tokens)
    )
    return f"# text = {text}\n{''.join(rows)}\n" if tokens else ""


def in_lower_case(block: str) -> str:
    return re.sub(r"(?m)^(# text = .*|[\d.-]+\t[^\t]*)", lambda found: found[0].lower(), block)


def paragraphs(language: str, sentences: list[str]) -> str:
    gap = "" if language in ("zh", "ja") else " "
    return "".join(gap.join(sentences[at : at + 5]) + "\n" for at in range(0, len(sentences), 5))


def sentences_table(languages: list[str]) -> Table:
    table = Table("Sentence F1 on running text", ["", "seed", "rules", "cotag", "UDPipe 1"])
    forms: dict[str, tuple[str, Any, Any]] = {
        "": ("seed50-1", str, str),
        ", lower case": ("seed50-1", in_lower_case, str.lower),
        ", no marks or capitals": ("seed500", as_transcript, without_marks),
    }
    seed, gold, pool, text, model, theirs = (
        SCRATCH / name for name in ("s.conllu", "g.conllu", "pool.txt", "text.txt", "model", "theirs.conllu")
    )
    for title, (name, change_block, change_text) in forms.items():
        for language in (each for each in languages if not title or each in ("fr", "sme")):
            for source, changed in zip(seed_and_gold(language, name), (seed, gold)):
                changed.write_text(
                    "".join(map(change_block, blocks(source))).replace("# newpar", "# was"), encoding="utf-8"
                )
            lines = data(f"raw/{language}/pool.txt").read_text(encoding="utf-8").splitlines()
            pool.write_text(
                paragraphs(language, [change_text(each) for each in lines if each]), encoding="utf-8"
            )
            sentences = re.findall(r"(?m)^# text = (.*)", gold.read_text(encoding="utf-8"))
            text.write_text(paragraphs(language, sentences).replace("\n", "\n\n"), encoding="utf-8")
            scores = []
            for options in (["--layer-tagger", "sentences=none"], OPTIONS):
                cost(PROGRAM, "train", seed, "--pool", pool, "--raw", *options, "-o", model)
                cost(PROGRAM, "tag", "-m", model, text, "--raw", "-o", theirs)
                scores.append(figures("eval", "--predicted", theirs, gold)["sentence_f1"])
            if has_peer("udpipe"):
                theirs.write_bytes(
                    subprocess.run([*PEER, "sentences", seed, text], capture_output=True, check=True).stdout
                )
                scores.append(figures("eval", "--predicted", theirs, gold)["sentence_f1"])
            table.add(language + title, len(blocks(seed)), *[*scores, ""][:3])
    return table


def words_table(languages: list[str]) -> Table:
    table = Table(
        "Word F1 / UPOS F1 from raw text", ["", "500", "50", "UPOS on gold words, 500", "seconds, 500"]
    )
    for language in languages:
        runs = []
        for name in ("seed50-1", "seed50-2", "seed50-3", "seed500"):
            seed, gold = seed_and_gold(language, name)
            model, seconds = grow(language, seed)
            scores = figures("eval", "-m", model, gold, "--from-text", "--presegmented")
            runs.append((scores["word_f1"], scores["tag_f1"]))
        small = shown(*map(statistics.mean, zip(*runs[:3])))
        table.add(language, shown(*runs[3]), small, figures("eval", "-m", model, gold)["score"], seconds)
    return table


def layers_table(languages: list[str]) -> Table:
    header = ["", "on gold words", "from raw text", "UDPipe 1 from raw text", "seconds"]
    table = Table("Words (from raw text) / UPOS / features / lemmas, from 500 sentences", header)
    for language in languages:
        seed, gold = seed_and_gold(language, "seed500")
        model, seconds = grow(language, seed, "--layers", ",".join(LAYERS))
        raw = [figures("eval", "-m", model, gold, "--from-text", "--presegmented")]
        if has_peer("udpipe") and "dev" not in WORDS:
            raw.append(udpipe_scores(language, gold))
        cells = [shown(scores["word_f1"], *layer_scores(scores)) for scores in raw]
        table.add(
            language, shown(*layer_scores(figures("eval", "-m", model, gold))), *[*cells, ""][:2], seconds
        )
    return table


def speed_table(languages: list[str]) -> Table:
    table = Table(
        "Raw text on one core: times as fast as UDPipe 1 with all its layers", ["", "program", "s", "times"]
    )
    for language in languages:
        text = SCRATCH / "long.txt"
        pool = data(f"raw/{language}/pool.txt").read_bytes()
        text.write_bytes(pool * 3)
        baseline = min(cost(*PEER, "udpipe", udpipe_model(language), text).seconds for _ in range(3))
        table.add(language, "UDPipe 1", f"{baseline:.3f}", 1.0)
        commands: dict[str, list[object]] = {}
        for title, options in (("words and UPOS", []), ("all layers", ["--layers", ",".join(LAYERS)])):
            model, _ = grow(language, data(f"raw/{language}/seed500.conllu"), *options)
            commands[f"cotag, {title}"] = [PROGRAM, "tag", "-m", model, text, "--raw", "--threads", 1]
        for name in {"zh": ["jieba"], "ja": ["mecab", "vaporetto"]}.get(language, []):
            if has_peer(name) and (name != "vaporetto" or "VAPORETTO_MODEL" in os.environ):
                commands[f"{name}, words only"] = [*PEER, name, os.environ.get("VAPORETTO_MODEL", "-"), text]
        for title, command in commands.items():
            seconds = min(cost(*command).seconds for _ in range(3))
            table.add(language, title, f"{seconds:.3f}", baseline / seconds)
    return table


def main() -> None:
    tables = {"sentences": sentences_table, "words": words_table, "layers": layers_table, "speed": speed_table}
    for name in [name for name in tables if name in WORDS] or tables:
        print(tables[name]([each for each in LANGUAGES if each in WORDS] or LANGUAGES), flush=True)


if __name__ == "__main__":
    main()
