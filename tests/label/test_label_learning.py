"""What is asked, what is guessed, and what comes of the answers."""

import pytest
from answering import GOLD, answer_next, current, forms_of, guesses, start, stored, with_labels
from driver import Server

pytest_plugins = ["label_fixtures"]


@pytest.fixture(scope="module")
def taught(cotag, tmp_path_factory):
    """Forty answers, of which the last has one slip."""
    folder = tmp_path_factory.mktemp("taught")
    (folder / "text.txt").write_text("".join(" ".join(words) + "\n" for words in GOLD))
    server = start(Server(cotag.path, folder / "project", "--pool", folder / "text.txt"))
    answer_next(server, 39)
    server.slip = with_labels(server("next")["sentence"])
    server.slip["words"][-1]["labels"]["upos"] = "VERB"
    server("answer", sentence=server.slip)
    server.wait_until_learned()
    yield server
    assert server.stop()[0] == 0


def test_the_guesses_come_right(taught):
    text = "Mara watched the quiet river. Every teacher walked near Bergen!"
    first, second = taught("tag", text=text)["sentences"]
    assert guesses(first) == ["PROPN", "VERB", "DET", "ADJ", "NOUN", "PUNCT"]
    assert forms_of(second)[-2:] == ("Bergen", "!")


def test_the_estimate_rests_on_the_drawn_words_alone(taught):
    progress = current(taught, "progress")
    rows = [row for sentence in stored(taught.project) for row in sentence]
    assert 0 < progress["drawn_words"] == sum("Drawn=Random" in row[9] for row in rows) < len(rows)
    labels = [point["labels"] for point in progress["curve"]]
    assert labels == sorted(labels) and len(labels) >= 3 and labels[-1] == len(rows)
    first, last = progress["curve"][0], progress["curve"][-1]
    assert first["value"] <= last["value"] and 80 < last["low"] < last["value"] <= last["high"]


def test_the_review_finds_the_slip_in_both_ways(taught):
    review = current(taught, "review")
    place = (taught.slip["id"], len(taught.slip["words"]) - 1)
    doubted = review["doubted"][0]
    assert (doubted["id"], doubted["word"], doubted["label"], doubted["guess"]) == (*place, "VERB", "PUNCT")
    usual, rare = review["two_ways"][0]["labelled"]
    assert (usual["label"], rare["label"], rare["count"]) == ("PUNCT", "VERB", 1)
    assert (rare["uses"][0]["id"], rare["uses"][0]["word"]) == place


def test_a_words_uses_are_counted_without_regard_to_case(taught):
    uses = taught("uses", form="The")
    assert uses["pool_count"] == sum(words.count("the") for words in GOLD)
    labelled = sum(row[1] == "the" for sentence in stored(taught.project) for row in sentence)
    assert [(each["label"], each["count"]) for each in uses["labelled"]] == [("DET", labelled)]
    assert {use["form"] for use in uses["pool"]} == {"the"}


def test_the_model_is_that_of_bootstrap_and_the_pool_keeps_the_persons_labels(cotag, taught, tmp_path):
    pool = taught.project / "pool-1" / "text.txt"
    cotag("bootstrap", "--seed", taught.project / "labels.conllu", "--pool", pool, "-o", tmp_path / "theirs")
    (tmp_path / "ours").write_bytes(taught.export("model"))
    ours, theirs = (
        cotag("tag", "-m", tmp_path / name, pool, "--confidence").stdout for name in ["ours", "theirs"]
    )
    assert ours == theirs
    lines = taught.export("pool", "slash").decode().splitlines()
    assert [tuple(pair.rsplit("/", 1)[0] for pair in line.split()) for line in lines] == list(GOLD)
    assert lines[list(GOLD).index(forms_of(taught.slip))].endswith("/VERB")


def test_the_labels_read_back_from_each_format(cotag, taught, tmp_path):
    wanted = cotag("convert", taught.project / "labels.conllu", "--to", "slash").stdout
    formats = taught("status")["formats"]
    assert {"conllu", "csv", "jsonl"} < {each["name"] for each in formats}
    for each in formats:
        path = tmp_path / f"labels.{each['extension']}"
        path.write_bytes(taught.export("labels", each["name"]))
        assert cotag("convert", path, "--to", "slash").stdout == wanted, each


def test_a_guess_never_becomes_a_label(serve, pool, toy):
    server = start(serve("--pool", pool, "--seed", toy / "seed.tsv"))
    server.wait_until_learned()
    before = server("status")["labels"]
    sentence = server("next")["sentence"]
    assert all(guesses(sentence))
    assert server("answer", sentence=sentence)["status"]["labels"] == before
    assert server("next")["sentence"]["id"] != sentence["id"]
    asked = [sum(word.get("ask", False) for word in each["words"]) for each in answer_next(server, 6, "word")]
    assert [sum(row[3] != "_" for row in rows) for rows in stored(server.project)[-6:]] == asked
    assert 6 <= sum(asked) < 15


def test_a_small_pool_is_asked_about_until_every_word_is_labelled(serve, tmp_path):
    (tmp_path / "small.txt").write_text("".join(" ".join(words) + "\n" for words in [*GOLD][:3] * 2))
    server = start(serve("--pool", tmp_path / "small.txt"))
    while sentence := server("next", unit="word")["sentence"]:
        server("answer", sentence=with_labels(sentence))
    assert sorted([row[3] for row in rows] for rows in stored(server.project)) == sorted([*GOLD.values()][:3])


def test_a_list_of_names_gives_the_task_the_types_and_the_first_guesses(serve, tmp_path):
    (tmp_path / "text.txt").write_text("We met Mara Holt in Bergen today .\n")
    (tmp_path / "names.tsv").write_text("Mara Holt\tPER\nBergen\tLOC\nNew Bergen\tLOC\n")
    server = serve("--pool", tmp_path / "text.txt", "--lexicon", tmp_path / "names.tsv")
    status = server("status")
    assert [tag["name"] for tag in status["layers"][0]["tags"]] == ["LOC", "PER"]
    layers = [{"name": "names", "tags": [{"name": "PLACE"}, {"name": "PER"}]}]
    server(
        "tags",
        change=status["change"],
        layers=layers,
        renames=[{"layer": "names", "from": "LOC", "to": "PLACE"}],
    )
    assert guesses(server("next")["sentence"], "names")[1:6] == [None, "B-PER", "I-PER", None, "B-PLACE"]


def test_a_splitting_is_learned_for_the_next_sentences_and_for_the_model(cotag, serve, tmp_path):
    """In this spelling, `near the` is written as one token."""
    gold = {
        " ".join(words).replace("near the", "nearth").replace(" .", ".").replace(" !", "!"): words
        for words in GOLD
    }
    (tmp_path / "text.txt").write_text("".join(text + "\n" for text in gold))
    server = start(serve("--pool", tmp_path / "text.txt", "--raw"))
    fused = [text for text in gold if "nearth" in text]
    for text in [*fused[:8], *gold][:30]:
        [sentence] = server("tag", text=text)["sentences"]
        words = [
            {"form": form, "labels": {"upos": tag}, "asked": "chosen"}
            for form, tag in zip(gold[text], GOLD[gold[text]])
        ]
        words[-2]["touches"] = True
        for word, following in zip(words, words[1:]):
            if (word["form"], following["form"]) == ("near", "the"):
                word.update(token="nearth", parts=2)
        assert server("answer", sentence={**sentence, "words": words})["saved"]
    server.wait_until_learned()
    [sentence] = server("tag", text=fused[-1])["sentences"]
    assert forms_of(sentence) == gold[fused[-1]] and guesses(sentence) == GOLD[gold[fused[-1]]]
    assert forms_of(server("next")["sentence"]) in GOLD
    (tmp_path / "model").write_bytes(server.export("model"))
    assert (
        "near/ADP the/DET"
        in cotag("tag", "-m", tmp_path / "model", "--raw", "--to", "slash", stdin=fused[-1]).stdout
    )
    assert server.export("pool", "slash").count(b"near/ADP the/DET") == len(fused)


def test_a_list_without_types_has_one_that_can_be_renamed(serve, tmp_path):
    (tmp_path / "text.txt").write_text("We met Mara Holt in Bergen today .\n")
    (tmp_path / "names.txt").write_text("Mara Holt\nBergen\n")
    server = serve("--pool", tmp_path / "text.txt", "--lexicon", tmp_path / "names.txt")
    status = server("status")
    assert [tag["name"] for tag in status["layers"][0]["tags"]] == ["NAME"]
    layers = [{"name": "names", "tags": [{"name": "WHO"}, {"name": "DATE"}]}]
    server(
        "tags",
        change=status["change"],
        layers=layers,
        renames=[{"layer": "names", "from": "NAME", "to": "WHO"}],
    )
    server.stop()
    assert guesses(serve()("next")["sentence"], "names")[2:6] == ["B-WHO", "I-WHO", None, "B-WHO"]


@pytest.mark.parametrize(("form", "before"), [("học sinh", "Các "), ("ọc", "Các h")])
def test_the_uses_of_a_word_that_the_rules_do_not_find(serve, tmp_path, form, before):
    (tmp_path / "text.txt").write_text("Các học sinh đã về.\nHai học sinh ở lại.\nTrời mưa.\n")
    uses = serve("--pool", tmp_path / "text.txt", "--raw")("uses", form=form)
    first = uses["pool"][0]
    assert (uses["pool_count"], first["before"]) == (2, before)
    assert first["before"] + first["form"] + first["after"] == "Các học sinh đã về."
