"""Each task: the sources that it needs, and what it takes from them."""

from __future__ import annotations

import json
import re
import zipfile
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from . import shapes, splits
from . import sources as public
from .clone import Clone
from .shapes import Tagged, Words, as_lines, blocks, joined, only_tags, split_plainly, text_of, words
from .splits import Files, drawn, shuffled

PARTS = ("train", "dev", "test")


def part(treebank: Clone, name: str) -> list[str]:
    return blocks(treebank.text(f"*-ud-{name}.conllu"))


def all_parts(treebank: Clone) -> tuple[list[str], list[str], list[str]]:
    return part(treebank, "train"), part(treebank, "dev"), part(treebank, "test")


def names_part(corpus: Clone, name: str) -> list[list[Tagged]]:
    return shapes.documents_with_names(corpus.text(f"*-ud-{name}.iob2"))


def gum_documents(gum: Clone, spoken: bool) -> list[list[str]]:
    """The repository lacks the words of those from Reddit."""
    names = sorted(path.stem for path in gum.folder.glob("dep/GUM_*.conllu") if "reddit" not in path.name)
    wanted = [name for name in names if spoken == bool(re.search("conversation|vlog", name))]
    return [blocks(gum.text(f"dep/{name}.conllu")) for name in wanted]


def masc_documents(masc: Clone, folder: str = "") -> list[list[Words]]:
    def sentence(line: str) -> Words:
        return [word for token in line.split() if (word := token.rsplit("_", 1)[0])]

    with zipfile.ZipFile(masc.folder / "packages/corpora/masc_tagged.zip") as archive:
        texts = [
            archive.read(name).decode("utf-8", "ignore")
            for name in sorted(archive.namelist())
            if name.endswith(".txt") and "categories" not in name and folder in name
        ]
    return [[sentence(line) for line in text.split("\n") if line.strip()] for text in texts]


def more_english(gum: Clone, masc: Clone) -> list[list[Words]]:
    written = [[words(block) for block in document] for document in gum_documents(gum, spoken=False)]
    return written + masc_documents(masc)


def translations(mafand: Clone, pair: str, language: str) -> list[Words]:
    """One side of the pairs that have both."""
    lines = [line for name in PARTS for line in mafand.text(f"data/json_files/{pair}/{name}.json").split("\n")]
    records = [json.loads(line)["translation"] for line in lines if line.strip()]
    return [
        split_plainly(each[language]) for each in records if all(each[key].strip() for key in pair.split("-"))
    ]


def news(ntrex: Clone, language: str) -> str:
    return ntrex.text(f"NTREX-128/newstest2019-{'src' if language == 'eng' else 'ref'}.{language}.txt")


def news_lines(ntrex: Clone, language: str) -> list[str]:
    return news(ntrex, language).removeprefix("\ufeff").splitlines()


def en_web(ewt: Clone, gum: Clone, masc: Clone) -> Files:
    listed = ewt.text("not-to-release/file-lists/files.train").split()
    train = [block for name in listed for block in blocks(ewt.text(f"not-to-release/sources/{name}"))]
    more = [sentence for document in more_english(gum, masc) for sentence in document]
    return splits.parts_of_speech(train, part(ewt, "dev"), part(ewt, "test"), more, (50, 500))


def en_speech(gum: Clone, masc: Clone) -> Files:
    talks = shuffled(gum_documents(gum, spoken=True))
    test, dev, rest = (
        [only_tags(block) for talk in some for block in talk] for some in (talks[:6], talks[6:8], talks[8:])
    )
    more = [sentence for document in masc_documents(masc, "/spoken/") for sentence in document]
    return {
        "test.conllu": joined(test),
        "dev.conllu": joined(dev),
        "seed.conllu": joined(drawn(rest, 400, 1)),
        "pool.txt": as_lines([*map(words, rest), *more]),
    }


def zh_wiki(treebank: Clone, names: Clone) -> Files:
    more = [sentence for document in names_part(names, "train") for sentence in shapes.untagged(document)]
    return splits.parts_of_speech(part(treebank, "dev"), [], part(treebank, "test"), more)


def zh_speech(written: Clone, spoken: Clone) -> Files:
    talk = shuffled(part(spoken, "test"))
    return {
        "written.conllu": joined(map(only_tags, part(written, "dev") + part(written, "test"))),
        "seed.conllu": joined(map(only_tags, talk[:100])),
        "test.conllu": joined(map(only_tags, talk[100:450])),
        "pool.txt": as_lines(map(words, talk[450:])),
    }


def wo_wolof(treebank: Clone, mafand: Clone) -> Files:
    return splits.parts_of_speech(*all_parts(treebank), translations(mafand, "fr-wol", "wol"))


def ha_hausa(tags: Clone, names: Clone, mafand: Clone) -> Files:
    train, dev, test = (shapes.columns_as_conllu(tags.text(f"data/hau/{name}.txt")) for name in PARTS)
    english, hausa = (translations(mafand, "en-hau", language) for language in ("en", "hau"))
    more = map(words, shapes.columns_as_conllu(names.text("MasakhaNER2.0/data/hau/train.txt")))
    files = splits.parts_of_speech(train, dev, test, [*hausa, *more])
    return {**files, "parallel.en": as_lines(english), "parallel.ha": as_lines(hausa)}


def en_names(earlier: Clone, names: Clone, gum: Clone, masc: Clone) -> Files:
    parts = names_part(earlier, "train"), names_part(names, "dev"), names_part(names, "test")
    files = splits.names_in_documents(*parts, more_english(gum, masc))
    return {**files, "as-published.iob2": joined(blocks(names.text("*-ud-test.iob2"))[:300])}


def zh_names(names: Clone) -> Files:
    train, dev, test = (names_part(names, name) for name in PARTS)
    return splits.names_in_documents(train, dev, test)


def african_names(pair: str, names: Clone, mafand: Clone) -> Files:
    language = pair.split("-")[1]
    train, dev, test = (
        shapes.columns(names.text(f"MasakhaNER2.0/data/{language}/{name}.txt")) for name in PARTS
    )
    return splits.names_in_sentences(train, dev, test, translations(mafand, pair, language))


def en_disease(corpus: Clone) -> Files:
    train, dev, test = (shapes.columns(corpus.text(f"conll/{name}.tsv")) for name in ("train", "devel", "test"))
    mentions: list[Words] = []
    for sentence in train:
        for word, tag in sentence:
            if tag.startswith("B-"):
                mentions.append([word])
            elif tag.startswith("I-"):
                mentions[-1].append(word)
    listed = sorted({" ".join(mention) for mention in drawn(mentions, 600, 1)})
    return {**splits.names_in_sentences(train, dev, test), "names.txt": "".join(f"{name}\n" for name in listed)}


def pud(english: Clone, chinese: Clone, spanish: Clone, ntrex: Clone) -> Files:
    files = {}
    for code, treebank, language in (("en", english, "eng"), ("zh", chinese, "zho-TW"), ("es", spanish, "spa")):
        files[f"{code}.conllu"] = joined(map(only_tags, part(treebank, "test")))
        files[f"news-raw.{code}"] = news(ntrex, language)
    return files


def raw_zh(treebank: Clone, names: Clone) -> Files:
    more = map(text_of, blocks(names.text("*-ud-train.iob2")))
    return splits.from_raw_text(part(treebank, "dev"), [], part(treebank, "test"), more)


def raw_ja(treebank: Clone, ntrex: Clone) -> Files:
    return splits.from_raw_text(part(treebank, "dev"), [], part(treebank, "test"), news_lines(ntrex, "jpn"))


def raw_he(treebank: Clone, knesset: Clone, ntrex: Clone) -> Files:
    more = [*news_lines(ntrex, "heb"), *map(text_of, part(knesset, "dev") + part(knesset, "test"))]
    return splits.from_raw_text(part(treebank, "dev"), [], part(treebank, "test"), more)


def raw_with_news(language: str, treebank: Clone, ntrex: Clone) -> Files:
    return splits.from_raw_text(*all_parts(treebank), news_lines(ntrex, language))


def raw_sme(treebank: Clone) -> Files:
    train = shuffled(part(treebank, "train"))
    return splits.from_raw_text(train[300:], train[:300], part(treebank, "test"))


def glosses(code: str, corpus: Clone) -> Files:
    parts = {name: blocks(corpus.text(f"data/*/{code}-{name}-track2-uncovered")) for name in PARTS}
    parts["first100"] = parts["train"][:100]
    return {f"{name}.txt": joined(records) for name, records in parts.items()}


@dataclass(frozen=True)
class Task:
    cut: Callable[..., Files]  # takes a clone of each source
    sources: tuple[public.Source, ...]


TASKS = {
    "en-web": Task(en_web, (public.EWT, public.GUM, public.MASC)),
    "en-speech": Task(en_speech, (public.GUM, public.MASC)),
    "zh-wiki": Task(zh_wiki, (public.CHINESE_SIMPLIFIED, public.CHINESE_NAMES)),
    "zh-speech": Task(zh_speech, (public.CHINESE, public.CHINESE_SPOKEN)),
    "wo-wolof": Task(wo_wolof, (public.WOLOF, public.MAFAND)),
    "ha-hausa": Task(ha_hausa, (public.MASAKHA_POS, public.MASAKHA_NER, public.MAFAND)),
    "en-names": Task(en_names, (public.ENGLISH_NAMES_TRAIN, public.ENGLISH_NAMES, public.GUM, public.MASC)),
    "zh-names": Task(zh_names, (public.CHINESE_NAMES,)),
    "ha-names": Task(partial(african_names, "en-hau"), (public.MASAKHA_NER, public.MAFAND)),
    "wo-names": Task(partial(african_names, "fr-wol"), (public.MASAKHA_NER, public.MAFAND)),
    "en-disease": Task(en_disease, (public.DISEASE,)),
    "pud": Task(pud, (*public.PUD, public.NTREX)),
    "raw/zh": Task(raw_zh, (public.CHINESE_SIMPLIFIED, public.CHINESE_NAMES)),
    "raw/ja": Task(raw_ja, (public.JAPANESE, public.NTREX)),
    "raw/he": Task(raw_he, (public.HEBREW, public.KNESSET, public.NTREX)),
    "raw/vi": Task(partial(raw_with_news, "vie"), (public.VIETNAMESE, public.NTREX)),
    "raw/fr": Task(partial(raw_with_news, "fra"), (public.FRENCH, public.NTREX)),
    "raw/sme": Task(raw_sme, (public.SAMI,)),
    **{
        f"glosses/{code}": Task(partial(glosses, code), (public.GLOSSING,))
        for code in ("lez", "nyb", "ddo", "usp")
    },
}
