"""The repositories that the tasks are cut from, each at one commit, with its credit and licence."""

from __future__ import annotations

from dataclasses import dataclass, replace


@dataclass(frozen=True)
class Source:
    repository: str  # owner/name on GitHub
    commit: str
    credit: str
    licence: str  # of the data, which may differ from that of the repository's code
    paths: tuple[str, ...]  # only these are downloaded, beside the README and the licence

    @property
    def address(self) -> str:
        return f"https://github.com/{self.repository}"


BY_SA = "CC BY-SA 4.0"
MASAKHANE = "CC BY-NC 4.0, so not for commercial use; the news text stays under its publishers' terms"


def treebank(name: str, commit: str, credit: str, licence: str = BY_SA, parts: str = "test") -> Source:
    paths = tuple(f"*-ud-{part}.conllu" for part in parts.split())
    return Source(f"UniversalDependencies/UD_{name}", commit, credit, licence, paths)


def parallel_treebank(language: str, commit: str) -> Source:
    return treebank(f"{language}-PUD", commit, "Uszkoreit, Petrov, Zeman and others", "CC BY-SA 3.0")


EWT = Source(
    "UniversalDependencies/UD_English-EWT",
    "15d613d8447b3478787d4c278730a1e48a945efb",
    "Silveira, Dozat, Manning, Schuster, Schneider and others",
    BY_SA,
    ("*-ud-dev.conllu", "*-ud-test.conllu", "not-to-release/sources", "not-to-release/file-lists"),
)
GUM = Source(
    "amir-zeldes/gum",
    "72ce5ac14978a324c2fd18d49484e65292cbe316",
    "Zeldes and students of Georgetown University",
    "CC BY 4.0 for the labels; the text is CC BY, BY-SA or BY-NC-SA by genre, so partly not for commercial use",
    ("dep",),
)
MASC = Source(
    "nltk/nltk_data",
    "5db857e6f7df11eabb5e5665836db9ec8df07e28",
    "MASC, by Ide and the American National Corpus",
    "free for linguistic education, research and development, commercial too",
    ("packages/corpora/masc_tagged.*",),
)
CHINESE_SIMPLIFIED = treebank(
    "Chinese-GSDSimp", "eb3aed31ebb170897405ee5cd1db83a1a0b11864", "Qi, Yasuoka", parts="dev test"
)
CHINESE = treebank(
    "Chinese-GSD", "200dbe8acf60ff0d194f2d30bf925c410eee762a", "Shen, McDonald, Zeman, Qi", parts="dev test"
)
CHINESE_SPOKEN = treebank("Chinese-HK", "77ecd3ca188a59e53385f9fffd13219952187d03", "Gerdes, Lee, Leung, Wong")
WOLOF = treebank("Wolof-WTB", "575a3ab64619a91de9950f01afb7c9f2d8cd28c4", "Dione", parts="train dev test")
JAPANESE = treebank(
    "Japanese-GSD",
    "7bc20119f476b552635e0640644e577b6fd3606b",
    "Omura, Miyao, Kanayama, Matsuda and others",
    parts="dev test",
)
HEBREW = treebank(
    "Hebrew-HTB",
    "a6d496c877d0d07d97bcfdb2de11d245ef94256a",
    "Goldberg, Tsarfaty, More and others",
    "CC BY-NC-SA 4.0, so not for commercial use",
    "dev test",
)
KNESSET = treebank(
    "Hebrew-IAHLTknesset",
    "e05de104dff1fd424b937678020a2f3e6d8458a0",
    "Zeldes, Algom, Ordan and others",
    parts="dev test",
)
VIETNAMESE = treebank(
    "Vietnamese-VTB",
    "e8fa54835582fb5d0c767f19f0992675726fa084",
    "Nguyễn Thị Lương, Hà Mỹ Linh, Lê Hồng Phương, Nguyễn Thị Minh Huyền",
    parts="train dev test",
)
FRENCH = treebank(
    "French-Sequoia",
    "f5b049600c89d2cf15ebbec860f75d703884d32b",
    "Candito, Seddah, Perrier, Guillaume",
    "LGPL-LR",
    "train dev test",
)
SAMI = treebank(
    "North_Sami-Giella",
    "5d84ca5b1c0498dfdb78482a79363c1cca61bb5f",
    "Trosterud, Antonsen, Tyers",
    parts="train test",
)
PUD = (
    parallel_treebank("English", "f16eba4ae7f3d161870ed320676c5088b8fa476c"),
    parallel_treebank("Chinese", "2849afd946a8c01b3e9acdf3e7afa8670cf2777d"),
    parallel_treebank("Spanish", "818a82b8628c9cbec78750c7e83ccba34b9ce22b"),
)
CHINESE_NAMES = Source(
    "UniversalNER/UNER_Chinese-GSDSIMP",
    "1f0307599dece7b83f4cba90ce9b63ef37a7b162",
    "Mayhew, Blevins and others",
    BY_SA,
    ("*.iob2",),
)
ENGLISH_NAMES = replace(
    CHINESE_NAMES,
    repository="UniversalNER/UNER_English-EWT",
    commit="8ed072de2fd24022cc62458997fe96a8fe191ea4",
    paths=("*-dev.iob2", "*-test.iob2"),
)
# The benchmarks were measured with the training file of this earlier commit.
ENGLISH_NAMES_TRAIN = replace(
    ENGLISH_NAMES, commit="0c7ce0debb13a7d304da656f16309397e8ff36ef", paths=("*-train.iob2",)
)
MAFAND = Source(
    "masakhane-io/lafand-mt",
    "d441f8b063d63e95eafb72e84317359e27abf95e",
    "MAFAND-MT, by Masakhane",
    MASAKHANE,
    ("data/json_files/en-hau", "data/json_files/fr-wol"),
)
MASAKHA_POS = Source(
    "masakhane-io/masakhane-pos",
    "a42273eb27d37f3dedfc3914bfccb88199e10454",
    "MasakhaPOS, by Masakhane",
    MASAKHANE,
    ("data/hau",),
)
MASAKHA_NER = Source(
    "masakhane-io/masakhane-ner",
    "ba5843cd08aa491d5f96a5e809e71eb9ec461391",
    "MasakhaNER 2.0, by Masakhane",
    MASAKHANE,
    ("MasakhaNER2.0/data/hau", "MasakhaNER2.0/data/wol"),
)
NTREX = Source(
    "MicrosoftTranslator/NTREX",
    "8561f6a622db9edad1217683e5c83daefd8bb2bf",
    "NTREX-128, by Microsoft",
    BY_SA,
    tuple(f"NTREX-128/*.{code}.txt" for code in ("eng", "zho-TW", "spa", "jpn", "heb", "vie", "fra")),
)
DISEASE = Source(
    "spyysalo/ncbi-disease",
    "5a266c6fc76fb2b5184cfa397ff0a5ecdb133aec",
    "the NCBI disease corpus, by Doğan, Leaman and Lu, as converted by Pyysalo",
    "public domain",
    ("conll", "original-data/LICENSE"),
)
GLOSSING = Source(
    "sigmorphon/2023glossingST",
    "259be10acad334feb36869eec05263b8b8fab436",
    "the SIGMORPHON 2023 shared task, by Ginn, Hulden, Moeller, Nicolai, Palmer, Silfverberg and Stacey",
    "CC BY-NC 4.0, so not for commercial use",
    tuple(f"data/{name}/*-track2-uncovered" for name in ("Lezgi", "Nyangbo", "Tsez", "Uspanteko")),
)
