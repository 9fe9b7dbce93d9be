"""A word is one however it is typed, and a rewrite invents no letters."""

import pytest


def train(cotag, tmp_path, rows, *options):
    """Rows of id, form, lemma and tag, with an empty one after each sentence."""
    lines = ("\t".join([*row.split(), *"______"]) if row else "" for row in rows)
    (tmp_path / "seed.conllu").write_text("\n".join(lines) + "\n")
    cotag("train", tmp_path / "seed.conllu", *options, "-o", tmp_path / "m")
    return tmp_path / "m"


def tagged(cotag, model, text, how="--tokenized"):
    lines = cotag("tag", "-m", model, how, "--to", "conllu", stdin=text + "\n").stdout.splitlines()
    return [line.split("\t")[1:4] for line in lines if line[:1].isdigit()]


@pytest.mark.parametrize("tagger", ["crf", "hmm"])
@pytest.mark.parametrize(("ours", "theirs"), [("l'", "l’"), ("l’", "l'"), ("a-b", "a‑b"), ("یک", "يك")])
def test_a_variant_gets_the_values_of_the_seeds_spelling(cotag, tmp_path, tagger, ours, theirs):
    rows = [f"1 {ours} le DET", ""] * 3 + [
        row for word in "abcdefgh" for row in (f"1 {word} {word} NOUN", "")
    ] * 2
    model = train(cotag, tmp_path, rows, "--layers", "upos,lemma", "--tagger", tagger)
    assert tagged(cotag, model, theirs) == [[theirs, "le", "DET"]]


def test_a_seed_that_uses_two_variants_keeps_them_apart(cotag, tmp_path):
    model = train(cotag, tmp_path, ["1 سړی _ NOUN", "", "1 سړي _ ADJ", ""] * 5)
    assert [tagged(cotag, model, word)[0][2] for word in ("سړی", "سړي")] == ["NOUN", "ADJ"]


def test_a_short_word_is_not_expanded_into_letters_of_another(cotag, tmp_path):
    rows = []
    for noun in ["PAIN", "VIN", "SEL", "RIZ", "LAIT", "MIEL", "THON", "BOIS"] * 2:
        rows += [f"# text = DU {noun}".replace(" ", "\0"), "1-2 DU _ _", "1 DE _ ADP", "2 LE _ DET"]
        rows += [f"3 {noun} _ NOUN", ""]
    lines = (row.replace("\0", " ") if row[:1] in "#" else "\t".join([*row.split(), *"______"]) for row in rows)
    (tmp_path / "seed.conllu").write_text("\n".join(lines) + "\n")
    cotag("train", tmp_path / "seed.conllu", "-o", tmp_path / "m")
    assert [row[0] for row in tagged(cotag, tmp_path / "m", "DU PAIN", "--raw")] == ["DU", "DE", "LE", "PAIN"]
    assert [row[0] for row in tagged(cotag, tmp_path / "m", "AU PAIN", "--raw")] == ["AU", "PAIN"]


def test_an_address_is_its_own_lemma(cotag, tmp_path):
    nouns = ["boats", "ships", "maps", "docks", "ropes", "sails", "www.a.org/x", "masts"]
    rows = [row for word in nouns for row in (f"1 {word} {word.removesuffix('s')} NOUN", "")]
    model = train(cotag, tmp_path, [*rows, "1 go go VERB", ""], "--layers", "upos,lemma")
    lemmas = [tagged(cotag, model, word)[0][1] for word in ("oars", "https://example.org/boats")]
    assert lemmas == ["oar", "https://example.org/boats"]
