"""An invented language with its glosses, and files of it. All of it is model-labelled."""

import random
from xml.sax.saxutils import escape

NOUNS = {"mak": "dog", "sipa": "child", "ranot": "fish", "lomi": "bird", "pelun": "tree", "dovek": "stone"}
VERBS = {"til": "see", "kenu": "eat", "hasp": "carry", "jore": "find"}


def noun(stem, gloss, plural=False, case=""):
    """As (word, morphemes, gloss). The plural loses its vowel after another, and -ta has two senses."""
    ending = ("" if not plural else "r" if stem[-1] in "aeiou" else "ir") + ("ta" if case else "")
    return (
        stem + ending,
        stem + "-ir" * plural + "-ta" * bool(case),
        gloss + "-PL" * plural + f"-{case}" * bool(case),
    )


def sentences(count, random_seed=1):
    """Each is its words and its translation. `bank` is money or shore, as only the translation tells."""
    chooser = random.Random(random_seed)
    nouns = [*NOUNS.items(), ("bank", "money"), ("bank", "shore")]
    made = []
    for _ in range(count):
        (one, first), (other, second) = chooser.sample(nouns[:-2], 1) + chooser.sample(nouns, 1)
        verb, act = chooser.choice(list(VERBS.items()))
        words = [noun(one, first, chooser.random() < 0.5), (f"nu{verb}go", f"nu-{verb}=go", f"3.SBJ-{act}=PST")]
        before = chooser.random() < 0.4
        words += [("ke", "ke", "near")] * before
        words.append(noun(other, second, chooser.random() < 0.5, "LOC" if before else "ACC"))
        made.append((words, f"The {first} did {act} the {second}."))
    return made


def line(words, index):
    return " ".join(word[index] for word in words)


def toolbox(text, markers="t m g l"):
    """A marker of `-` leaves its line out."""
    records = ([*(line(words, index) for index in range(3)), translation] for words, translation in text)
    return "\n".join(
        "".join(f"\\{marker} {value}\n" for marker, value in zip(markers.split(), lines) if marker != "-")
        for lines in records
    )


def morphs(word):
    """As (form, gloss), with the separator on the affix."""
    if word[0].startswith("nu"):
        forms, glosses = (each.replace("-", "- ").replace("=", " =").split() for each in word[1:])
    else:
        forms, glosses = (each.replace("-", " -").split() for each in word[1:])
    return list(zip(forms, glosses, strict=True))


def flex(text, items=("txt", "gls")):
    def item(kind, value):
        return f'<item type="{kind}" lang="{"qaa" if kind == "txt" else "en"}">{escape(value)}</item>'

    def word(each):
        parts = ({"txt": form, "gls": gloss.strip("-=")} for form, gloss in morphs(each))
        cut = "".join(f"<morph>{''.join(item(kind, part[kind]) for kind in items)}</morph>" for part in parts)
        return f"<word>{item('txt', each[0])}{f'<morphemes>{cut}</morphemes>' if items else ''}</word>\n"

    phrases = "".join(
        f"<phrase><words>\n{''.join(map(word, words))}</words>{item('gls', translation)}</phrase>\n"
        for words, translation in text
    )
    return (
        '<document version="2"><interlinear-text><paragraphs><paragraph><phrases>\n'
        f"{phrases}</phrases></paragraph></paragraphs></interlinear-text></document>\n"
    )


def elan(text, names="tx ft wd mb ge"):
    parents = {"ft": "tx", "wd": "tx", "mb": "wd", "ge": "mb"}
    tiers = {name: [] for name in ["tx", *parents]}

    def add(tier, parent, value, follows=False):
        own = f"{tier}{len(tiers[tier])}"
        previous = f' PREVIOUS_ANNOTATION="{tier}{len(tiers[tier]) - 1}"' * follows
        tiers[tier].append(
            f'<REF_ANNOTATION ANNOTATION_ID="{own}" ANNOTATION_REF="{parent}"{previous}>'
            f"<ANNOTATION_VALUE>{escape(value)}</ANNOTATION_VALUE></REF_ANNOTATION>"
        )
        return own

    for at, (words, translation) in enumerate(text):
        tiers["tx"].append(
            f'<ALIGNABLE_ANNOTATION ANNOTATION_ID="tx{at}" TIME_SLOT_REF1="t{at}" TIME_SLOT_REF2="t{at + 1}">'
            f"<ANNOTATION_VALUE>{line(words, 0)}</ANNOTATION_VALUE></ALIGNABLE_ANNOTATION>"
        )
        add("ft", f"tx{at}", translation)
        for place, word in enumerate(words):
            above = add("wd", f"tx{at}", word[0], place > 0)
            for index, (form, gloss) in enumerate(morphs(word)):
                add("ge", add("mb", above, form, index > 0), gloss)
    slots = (f'<TIME_SLOT TIME_SLOT_ID="t{at}" TIME_VALUE="{at}000"/>' for at in range(len(text) + 1))
    kinds = {"Symbolic_Association": "ft ge", "Symbolic_Subdivision": "wd mb"}
    return "\n".join(
        [
            '<ANNOTATION_DOCUMENT AUTHOR="" DATE="2020-01-01T00:00:00Z" FORMAT="3.0" VERSION="3.0">',
            f"<HEADER/><TIME_ORDER>{''.join(slots)}</TIME_ORDER>",
            *(
                f'<TIER TIER_ID="{name}" LINGUISTIC_TYPE_REF="{name}"'
                + (f' PARENT_REF="{parents[name]}">' if name in parents else ">")
                + "".join(f"\n<ANNOTATION>{each}</ANNOTATION>" for each in tiers[name])
                + "</TIER>"
                for name in names.split()
            ),
            '<LINGUISTIC_TYPE LINGUISTIC_TYPE_ID="tx"/>',
            *(
                f'<LINGUISTIC_TYPE LINGUISTIC_TYPE_ID="{name}" CONSTRAINTS="{kind}"/>'
                for kind, own in kinds.items()
                for name in own.split()
            ),
            *(f'<CONSTRAINT STEREOTYPE="{kind}"/>' for kind in kinds),
            "</ANNOTATION_DOCUMENT>\n",
        ]
    )


def cldf(text, glossed=True):
    def cell(words, index):
        return '"{}"'.format("\t".join(word[index] for word in words)) * glossed

    return "ID,Language_ID,Primary_Text,Analyzed_Word,Gloss,Translated_Text\n" + "".join(
        f"{at},und,{line(words, 0)},{cell(words, 1)},{cell(words, 2)},{translation}\n"
        for at, (words, translation) in enumerate(text, 1)
    )


def conllu(text, glossed=True):
    def row(at, word):
        return f"{at}\t{word[0]}" + "\t_" * 7 + (f"\tMSeg={word[1]}|MGloss={word[2]}\n" if glossed else "\t_\n")

    return "".join(
        f"# text_en = {translation}\n{''.join(row(*each) for each in enumerate(words, 1))}\n"
        for words, translation in text
    )
