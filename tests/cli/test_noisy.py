"""How the default tagger weighs --noisy sentences against the seed."""

import pytest


@pytest.fixture
def tags(cotag, tmp_path):
    """Trains on lines of word/TAG, and tags a line."""

    def run(seed, noisy, line, *more):
        (tmp_path / "seed").write_text(seed)
        (tmp_path / "noisy").write_text(noisy)
        cotag("train", *(["seed"] if seed else []), "--noisy", "noisy", "-o", "model", *more, cwd=tmp_path)
        return cotag("tag", "-m", tmp_path / "model", "--tokenized", stdin=line).stdout.split()[1::2]

    return run


# After "ka", either tag is as likely as the other.
SEED = "".join(f"ka/P n{c}/N\nka/P v{c}/V\n" for c in "abcdefghijklmno")


def test_noisy_sentences_alone_train_a_tagger(tags):
    assert tags("", "ka/P gida/N\nka/P tafi/V\n" * 3, "ka tafi\nka gida\n") == ["P", "V", "P", "N"]


def test_the_seed_outvotes_any_number_of_noisy_tags_and_other_words_follow_them(tags):
    assert tags(SEED, "ka/V xx/N\nka/V yy/V\n" * 3000, "ka xx\nka yy\n") == ["P", "N", "P", "V"]


def test_the_seed_shows_what_a_noisy_tag_means(tags):
    swapped = "".join(f"ka/P n{c}/A\nka/P v{c}/B\n" for c in "abcdefghijklmno") + "ka/P xx/A\nka/P yy/B\n"
    others = "".join(f"w{c}{d}/{tag}\n" for c, tag in zip("abc", "PNV", strict=True) for d in "abcdefghij")
    assert tags(SEED, swapped * 3 + "".join(f"ka/P {line}\n" for line in others.split()), "ka xx\nka yy\n")[
        1::2
    ] == ["N", "V"]


def test_a_small_noisy_weight_silences_them(tags):
    noisy = "ka/P nz/V\n" * 20 + "ka/P xx/N\n" * 400
    seed = "ka/P na/N\nka/P nb/N\nka/P va/V\n"
    assert tags(seed, noisy, "ka nz\n") == ["P", "V"]
    assert tags(seed, noisy, "ka nz\n", "--noisy-weight", 1e-5) == ["P", "N"]
