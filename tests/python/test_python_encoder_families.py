"""A tiny untrained model of each common family reads text, or is refused by name."""

import io
import json

import pytest
import sentencepiece
import torch
import transformers
from cotag._encoder.reader import Reader
from word_pieces import save_tokenizer

PIECES = ["[UNK]", "[PAD]", "[CLS]", "[SEP]", *"abcdefgh"]
SIZE = 16
LIKE_BERT = {"hidden_size": SIZE, "num_hidden_layers": 3, "num_attention_heads": 2, "intermediate_size": SIZE}
LIKE_T5 = {"d_model": SIZE, "d_kv": 8, "d_ff": SIZE, "num_layers": 3, "num_heads": 2}
FAMILIES = {
    **dict.fromkeys(["bert", "roberta", "xlm-roberta", "camembert", "electra", "albert", "mpnet"], LIKE_BERT),
    **dict.fromkeys(["deberta", "deberta-v2", "rembert", "modernbert", "llama"], LIKE_BERT),
    **dict.fromkeys(["t5", "mt5"], LIKE_T5),
    "distilbert": {"dim": SIZE, "n_layers": 3, "n_heads": 2, "hidden_dim": SIZE},
    "xlnet": {"d_model": SIZE, "n_layer": 3, "n_head": 2, "d_inner": SIZE, "d_head": 8},
    "gpt2": {"n_embd": SIZE, "n_layer": 3, "n_head": 2},
    "bart": {"d_model": SIZE, "encoder_layers": 3, "decoder_layers": 1},
}


def save_network(folder, family, pieces=20, **sizes):
    torch.manual_seed(1)
    config = transformers.AutoConfig.for_model(family, vocab_size=pieces, pad_token_id=1, **sizes)
    transformers.AutoModel.from_config(config).save_pretrained(folder)


def reader_of(folder):
    return Reader(str(folder), (0, 0), "float32", may_download=False)


@pytest.mark.parametrize("family", FAMILIES)
def test_each_word_gets_its_own_vector_in_a_sentence_of_any_length(tmp_path, family):
    save_network(tmp_path, family, **FAMILIES[family])
    save_tokenizer(tmp_path, PIECES)
    short = ["a", "b", "c"]
    together = reader_of(tmp_path).read([short, ["d", "e"], list("abcdefgh") * 80], None).float()
    assert together.shape == (645, 2 * SIZE)
    assert not torch.allclose(together[0], together[1], atol=1e-3)
    assert torch.allclose(together[:3], reader_of(tmp_path).read([short], None).float(), atol=0.01)


@pytest.mark.parametrize(
    ("family", "sizes"),
    [
        ("funnel", {"d_model": SIZE, "block_sizes": [1, 1], "n_head": 2, "architectures": ["FunnelModel"]}),
        ("canine", {**LIKE_BERT, "num_hash_functions": 2}),
        ("vit", {**LIKE_BERT, "image_size": 16}),
    ],
)
def test_a_family_without_a_vector_for_each_piece_is_refused_by_name(tmp_path, family, sizes):
    save_network(tmp_path, family, **sizes)
    save_tokenizer(tmp_path, PIECES)
    with pytest.raises(RuntimeError, match=f"is of the family {family}, .* Use another"):
        reader_of(tmp_path)


def test_a_model_that_has_only_a_sentencepiece_file_loads(tmp_path):
    learned = io.BytesIO()
    sentencepiece.SentencePieceTrainer.train(
        sentence_iterator=iter(["a bad cab", "a fed hedge", "he had a badge"]),
        model_writer=learned,
        vocab_size=14,
        minloglevel=2,
    )
    (tmp_path / "sentencepiece.bpe.model").write_bytes(learned.getvalue())
    (tmp_path / "tokenizer_config.json").write_text(json.dumps({"tokenizer_class": "XLMRobertaTokenizer"}))
    save_network(tmp_path, "xlm-roberta", **LIKE_BERT)
    assert len(reader_of(tmp_path).read([["a", "bad", "hedge"]], None)) == 3
