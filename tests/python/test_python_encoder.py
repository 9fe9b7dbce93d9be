"""The tagger `encoder`, on tiny encoders that are made here."""

import json
import os
import shutil
import subprocess
import sys

import cotag
import pytest
import torch
import transformers
from conftest import LANGUAGE, invented_sentences
from cotag._encoder import reader
from cotag._encoder.pieces import Cutter
from samples import plain_words_missed
from word_pieces import save_tokenizer

# A word of several pieces has another vector than a whole one, so the seed needs both of each kind.
SEED = [*invented_sentences(6, 1), [("a", "DET"), ("moious", "ADJ"), ("ferry", "NOUN")]]
CLASSES = {word: tag for tag, words in LANGUAGE.items() for word in words.split()}
CLASSES |= {"##tion": "NOUN", "##ed": "VERB", "##ous": "ADJ"}
PIECES = ["[PAD]", "[UNK]", "[CLS]", "[SEP]", *CLASSES, *"bdklmr", *(f"##{vowel}" for vowel in "aiou")]
WINDOW = 32


def make_encoder(folder, knowing):
    """One that knows the language has a direction for each part of speech."""
    save_tokenizer(folder, PIECES)
    torch.manual_seed(1)
    network = transformers.BertModel(
        transformers.BertConfig(
            vocab_size=len(PIECES),
            hidden_size=16,
            num_hidden_layers=3,
            num_attention_heads=2,
            intermediate_size=16,
            max_position_embeddings=WINDOW,
        )
    )
    with torch.no_grad():
        network.embeddings.position_embeddings.weight.zero_()
        table = network.embeddings.word_embeddings.weight
        table.zero_()
        for piece, tag in CLASSES.items() if knowing else ():
            table[PIECES.index(piece), list(LANGUAGE).index(tag)] = 1
    network.save_pretrained(folder)
    return folder


@pytest.fixture(scope="module")
def encoder(tmp_path_factory):
    return make_encoder(tmp_path_factory.mktemp("encoder"), knowing=True)


@pytest.fixture
def encoded(monkeypatch):
    """The sentences that reach the network, in a process that has read none so far."""
    reader._shared.cache_clear()
    seen, encode = [], reader.Reader._encode
    monkeypatch.setattr(reader.Reader, "_encode", lambda self, some: seen.extend(some) or encode(self, some))
    return seen


def grow(toy, encoder, **options):
    how = {"dimensions": 0, "ask_budget": 700, "rounds": 2, **options}
    return cotag.bootstrap(SEED, toy / "pool.txt", encoder=encoder, **how)


def command(root, *words, status=0, before=""):
    """As the `cotag` that pip installs."""
    done = subprocess.run(
        [sys.executable, "-c", f"{before}\nfrom cotag.__main__ import main; main()", *map(str, words)],
        env={**os.environ, "PYTHONPATH": str(root / "bindings" / "python")},
        capture_output=True,
        text=True,
        check=False,
    )
    assert done.returncode == status, done.stderr
    return done


def test_the_student_gains_and_no_sentence_is_encoded_twice(toy, encoder, encoded):
    assert plain_words_missed(cotag.train(SEED), toy)
    assert not plain_words_missed(grow(toy, encoder), toy)
    assert len(encoded) == len(set(map(tuple, encoded))) > 100


def test_an_encoder_that_knows_nothing_stops_at_the_seed(toy, tmp_path, encoded):
    summary = grow(toy, make_encoder(tmp_path, knowing=False)).summary
    assert "The run does without encoder" in str(summary)
    assert len(encoded) == len(SEED) + 1


def test_a_resumed_run_encodes_only_what_is_new(toy, encoder, tmp_path, encoded):
    grow(toy, encoder, rounds=1, run_dir=tmp_path / "run")
    first = set(map(tuple, encoded[1:]))
    (tmp_path / "run" / "teachers" / "encoder-other-work.safetensors").write_bytes(b"cut")
    reader._shared.cache_clear()
    encoded.clear()
    grow(toy, encoder, run_dir=tmp_path / "run", resume=True)
    assert len(encoded) > 50
    assert not first.intersection(map(tuple, encoded))


def test_it_passes_the_checks_of_any_tagger(encoder):
    assert "FAIL" not in str(cotag.verify(f"encoder:model={encoder}"))


def test_each_piece_of_a_long_sentence_counts_once_and_has_neighbours(encoder):
    tokenizer = transformers.AutoTokenizer.from_pretrained(encoder)
    words = [word for sentence in invented_sentences(40, 4) for word, _ in sentence]
    [windows] = Cutter(tokenizer, WINDOW).cut([words])
    counted = [pair for window in windows for pair in zip(window.owners, window.pieces) if pair[0] >= 0]
    assert counted == [
        (at, piece)
        for at, word in enumerate(words)
        for piece in tokenizer.encode(word, add_special_tokens=False)
    ]
    assert all(len(window.pieces) <= WINDOW and window.pieces[0] == 2 for window in windows)
    assert all(window.owners[:3] == window.owners[-3:] == [-1] * 3 for window in windows[1:-1])


def test_a_kept_encoder_tags_long_and_odd_sentences(toy, encoder, tmp_path):
    grow(toy, encoder, keep_teachers=True).save(tmp_path / "model")
    pairs = [
        pair for each in invented_sentences(60, 4) for pair in each if pair[0] not in ("walk", "watch", "light")
    ]
    model = cotag.load(tmp_path / "model")
    tags = model.tag([word for word, _ in pairs] + ["\u200b", "[SEP]", "x" * 500], use="encoder")
    assert sum(ours == right for ours, (_, right) in zip(tags, pairs)) > 0.95 * len(pairs)


def test_a_kept_encoder_is_done_with_the_run_s_folders(toy, encoder, tmp_path, monkeypatch):
    monkeypatch.chdir(os.path.dirname(encoder))
    model = grow(toy, os.path.basename(encoder), keep_teachers=True, run_dir=tmp_path / "run")
    shutil.rmtree(tmp_path / "run")
    monkeypatch.chdir(tmp_path)
    assert model.tag(["the", "zzz"], use="encoder")[0] == "DET"
    assert not (tmp_path / "run").exists()


def test_a_stored_model_loads_its_encoder_only_on_request_and_only_the_same(toy, tmp_path, encoded):
    folder = make_encoder(tmp_path / "encoder", knowing=True)
    grow(toy, folder, keep_teachers=True).save(tmp_path / "model")
    shutil.rmtree(folder)
    model = cotag.load(tmp_path / "model")
    assert model.tag(["the", "ferry"]) == ["DET", "NOUN"]
    with pytest.raises(cotag.PluginError, match="A stored model downloads nothing"):
        model.tag(["the", "ferry"], use="encoder")
    make_encoder(folder, knowing=False)
    with pytest.raises(cotag.PluginError, match="is not the encoder that this model learned from"):
        model.tag(["the", "ferry"], use="encoder")


def test_a_stored_payload_gives_its_tags(root, monkeypatch):
    monkeypatch.chdir(root / "tests" / "stored" / "v2-encoder")
    [found] = cotag.load("encoder.cotag").confidences([["the", "moious", "ferry", "painted", "zzz", "Ivo"]])
    assert [tag for tag, _ in found] == ["DET", "ADJ", "NOUN", "VERB", "VERB", "PROPN"]
    assert [share for _, share in found] == pytest.approx([0.98, 0.45, 0.79, 0.58, 0.61, 0.97], abs=0.02)


def test_a_models_own_code_is_never_run(toy, encoder, tmp_path):
    folder = shutil.copytree(encoder, tmp_path / "own")
    (folder / "own.py").write_text(f"open({str(tmp_path / 'ran')!r}, 'w')")
    config = json.loads((folder / "config.json").read_text())
    config |= {"model_type": "own", "auto_map": {"AutoConfig": "own.Config", "AutoModel": "own.Model"}}
    (folder / "config.json").write_text(json.dumps(config))
    with pytest.raises(cotag.PluginError, match="needs code of its own cannot be used"):
        grow(toy, folder)
    assert not (tmp_path / "ran").exists()


def test_the_command_line_teaches_and_the_plain_program_tags(toy, encoder, root, tmp_path, request):
    program = request.getfixturevalue("cotag")
    (tmp_path / "seed.txt").write_text("".join(" ".join(map("/".join, each)) + "\n" for each in SEED))
    words = ["bootstrap", "--seed", tmp_path / "seed.txt", "--pool", toy / "pool.txt", "--dimensions", 0]
    words += ["--encoder", encoder, "-o", tmp_path / "model"]
    assert "As a teacher, encoder gets" in command(root, *words).stdout
    assert plain_words_missed(cotag.load(tmp_path / "model"), toy) < plain_words_missed(cotag.train(SEED), toy)
    assert program("tag", "-m", tmp_path / "model", stdin="Ivo painted the river").stdout.count("PROPN") == 1
    assert json.loads(command(root, *words, "--time-limit", 0, "--json").stdout)["ending"] == "time-limit"
    remedy = 'pip install ".[encoder]"'
    assert remedy in program(*words, status=2).stderr
    assert remedy in command(root, *words, status=1, before="import sys; sys.modules['torch'] = None").stderr


def test_other_commands_do_not_import_torch(toy, root, tmp_path):
    watch = "import atexit, sys; atexit.register(lambda: print('torch' in sys.modules))"
    assert command(root, "train", toy / "seed.tsv", "-o", tmp_path / "m", before=watch).stdout.endswith(
        "False\n"
    )


@pytest.mark.slow
def test_a_real_encoder_teaches_english(data):
    files = data / "en-web"
    seed, pool, dev = files / "seed50-1.conllu", files / "pool.txt", files / "dev.conllu"
    taught = cotag.bootstrap(seed, pool, encoder="distilbert/distilbert-base-uncased", rounds=1)
    assert taught.evaluate(dev)["score"] > cotag.bootstrap(seed, pool).evaluate(dev)["score"] + 0.7
