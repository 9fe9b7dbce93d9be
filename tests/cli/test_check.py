import pytest


def findings(cotag, *words):
    return [finding["message"] for finding in cotag.json("check", *words)["findings"]]


def test_says_what_each_file_is(cotag, toy, root):
    report = cotag("check", toy / "pool.txt", toy / "seed.tsv", toy / "dev.tsv").stdout
    assert "seed.tsv (seed): tab-separated columns, UTF-8" in report
    assert "pool.txt (pool): plain text, UTF-8, tokenized\n  1,500 sentences" in report
    assert report.endswith("Nothing looks wrong.\n")
    assert "IOB1 spans" in cotag("check", root / "tests/inputs/iob1.conll").stdout


@pytest.mark.parametrize("slip", ["NUON", "Noun", "NOUM", "NOUN."])
def test_a_slip_in_a_tag_has_its_own_line(cotag, toy, tmp_path, slip):
    rows = (toy / "seed.tsv").read_text().split("\n")
    index = max(at for at, row in enumerate(rows) if row.endswith("\tNOUN"))
    rows[index] = rows[index].replace("NOUN", slip)
    seed = tmp_path / "seed.tsv"
    seed.write_text("\n".join(rows))
    [found] = findings(cotag, seed)
    assert found.startswith(f"{seed}:{index + 1}: the tag '{slip}'")
    assert found in cotag("check", seed, "--strict", status=1).stderr


def test_shows_the_columns_and_the_first_words(cotag, tmp_path):
    (tmp_path / "s").write_text("a\tThe\tDET\nb\tferry\t_\n")
    report = cotag("check", tmp_path / "s", "--word-column", 2).stdout
    assert "words in column 2, tags in column 3" in report
    assert "  starts with 'The' DET, 'ferry' _\n" in report
    [file] = cotag.json("check", tmp_path / "s", "--word-column", 2)["files"]
    assert (file["first_tokens"], file["first_tags"]) == (["The", "ferry"], ["DET", None])


def test_letters_that_a_spreadsheet_lost(cotag, tmp_path):
    (tmp_path / "s.csv").write_text("word,tag\nda,ADP\n?,PUNCT\n?asa,NOUN\nha?a,VERB\na.org/?q=1,X\n")
    [found] = findings(cotag, tmp_path / "s.csv")
    assert "s.csv:4: '?asa' looks damaged" in found
    assert "2 words in all" in found


def test_words_joined_by_a_no_break_space(cotag, tmp_path):
    (tmp_path / "p").write_text("We paid 10\u00a0000 .\nThe\u00a0ferry left .\n")
    [found] = findings(cotag, tmp_path / "p")
    assert "p:2: 'The\u00a0ferry' looks damaged by a no-break space" in found


def test_notes_among_labelled_files(cotag, tmp_path):
    (tmp_path / "a.tsv").write_text("The\tDET\nferry\tNOUN\n")
    (tmp_path / "notes.txt").write_text("Words I skipped, and why.\n")
    [found] = findings(cotag, "--seed", tmp_path)
    assert "notes.txt:1: this file has no tags" in found
    assert findings(cotag, "--pool", tmp_path) == []


def test_the_tag_that_spoils_a_set_of_spans_is_named(cotag, tmp_path):
    (tmp_path / "s").write_text("Ivo\tB-LOC\nAda\tPER\nLi\tPER\nran\tO\nto\tO\nus\tO\n")
    [found] = findings(cotag, tmp_path / "s")
    assert "s:2: most tags are O, but 'PER' does not" in found


def test_a_broken_span(cotag, tmp_path):
    (tmp_path / "s").write_text("Ada\tB-PER\nLind\tI-LOC\nran\tO\n\nIvo\tB-PER\n")
    [found] = findings(cotag, tmp_path / "s")
    assert "s:2: broken span" in found


def test_test_sentences_in_the_seed(cotag, toy, tmp_path):
    first = (toy / "dev.tsv").read_text().split("\n\n")[0]
    (tmp_path / "a").write_text(first + "\n\n" + (toy / "seed.tsv").read_text())
    for words in [("--seed", tmp_path / "a", "--test", toy / "dev.tsv"), (tmp_path / "a", toy / "dev.tsv")]:
        [found] = findings(cotag, *words)
        assert "a:1: this sentence of the seed" in found
        assert "dev.tsv:1." in found


def test_a_pool_that_does_not_match(cotag, toy, tmp_path):
    pool = tmp_path / "pool"
    command = ["--seed", toy / "seed.tsv", "--pool", pool]
    pool.write_text("Паром ушёл рано .\n" * 5)
    assert "Cyrillic script, and the seed in Latin" in findings(cotag, *command)[0]
    pool.write_text((toy / "pool.txt").read_text().replace(" .", "."))
    assert "the tokenization is not the seed's" in findings(cotag, *command, "--tokenized")[0]
    assert findings(cotag, *command) == []


def test_another_tagset(cotag, toy, tmp_path):
    (tmp_path / "t").write_text("Dogs/NNS bark/VBP loudly/RB\n")
    assert "another tagset" in findings(cotag, "--seed", toy / "seed.tsv", "--test", tmp_path / "t")[0]


def test_goes_on_past_a_file_that_cannot_be_read(cotag, toy, root):
    inputs = root / "tests/inputs"
    said = cotag(
        "check", inputs / "lost-tag.tsv", inputs / "cut-range.conllu", toy / "seed.tsv", status=1
    ).stderr
    assert all(part in said for part in ["lost-tag.tsv:8:", "cut-range.conllu:2:", "12 sentences"])


def test_sound_real_corpora_raise_no_alarm(cotag, data):
    for seed in [*data.glob("*/seed50-*.conllu"), *data.glob("*/seed.conll*")]:
        report = cotag.json("check", "--seed", seed, "--pool", seed.parent / "pool.txt")
        alarms = [each["message"] for each in report["findings"] if each["severity"] != "minor"]
        # The Hausa treebank does split words at apostrophes that its pool leaves whole.
        assert all("ha-hausa" in alarm and "apostrophe" in alarm for alarm in alarms), alarms


def test_gives_the_reasons_for_its_reading(cotag, tmp_path):
    (tmp_path / "s").write_text("word,tag\nThe,DET\nferry,NOUN\n\nWe,PRON\n")
    report = cotag("check", tmp_path / "s").stdout
    assert "  read so because most lines have the same separator, and a header names its columns" in report
    assert "    and column 'tag' is named for tags [tag-name]\n" in report
    [file] = cotag.json("check", tmp_path / "s")["files"]
    assert [each["rule"] for each in file["reasons"]] == ["commas", "header", "word-name", "tag-name", "gaps"]
    assert file["reasons"][1] == {"rule": "header", "reason": "line 1 names the columns"}
    [file] = cotag.json("check", tmp_path / "s", "--format", "csv", "--column", 2)["files"]
    assert {"format-option", "column-option"} <= {each["rule"] for each in file["reasons"]}


def test_a_slip_in_a_tag_is_one_character_in_any_script(cotag, tmp_path):
    (tmp_path / "s").write_text("घर\tसंज्ञा\nगया\tक्रिया\n\n" * 3 + "पानी\tसज्ञा\n")
    [found] = findings(cotag, "--seed", tmp_path / "s")
    assert "s:10: the tag 'सज्ञा'" in found
