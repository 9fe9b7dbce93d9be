// Corpora.
#include <algorithm>

#include "capi/src/tagging/handles.hpp"
#include "engine/core/base/limits.hpp"
#include "engine/core/document/document.hpp"
#include "engine/core/document/tokens.hpp"
#include "engine/core/text/unicode.hpp"

using namespace cotag;
using namespace cotag::capi;

namespace {

// Copies of a corpus share their ids, so adding words to one that options or a loop may hold needs a deep copy.
Corpus& unshared(cotag_corpus* handle) {
  std::shared_ptr<Corpus>& corpus = needed(handle, "corpus").corpus;
  if (corpus.use_count() > 1 || corpus->shares_ids()) corpus = std::make_shared<Corpus>(corpus->detached());
  return *corpus;
}

// All or nothing. What `add` adds must not lie in the corpus, whose strings move as it grows.
template <class Add>
void extend(cotag_corpus* handle, const Add& add) {
  Corpus& corpus = unshared(handle);
  const Corpus::Mark mark = corpus.mark();
  try {
    add(corpus);
  } catch (...) {
    corpus.roll_back(mark);
    throw;
  }
}

void note_layer(std::vector<std::string>& layers, const std::string& layer) {
  if (!layer.empty() && std::find(layers.begin(), layers.end(), layer) == layers.end()) layers.push_back(layer);
}

}  // namespace

cotag_corpus* capi::new_corpus(Corpus corpus) {
  auto made = std::make_unique<cotag_corpus>();
  const Document* last = nullptr;
  for (uint32_t sentence = 0; sentence < corpus.size(); ++sentence) {
    const Document* source = corpus.source(sentence).document.get();
    if (source == nullptr || source == std::exchange(last, source)) continue;
    if (made->tag_layer.empty()) made->tag_layer = source->tags.name;
    if (source->tags.is_filled()) note_layer(made->layers, source->tags.name);
    for (const Annotation& column : source->columns) {
      if (column.is_filled()) note_layer(made->layers, column.name);
    }
  }
  made->corpus = std::make_shared<Corpus>(std::move(corpus));
  return made.release();
}

void capi::check_length(size_t count) {
  if (count == 0 || count > limits::sentence_words) {
    fail(Fault::input, "a sentence has {} words. Give from 1 to {}.", count, limits::sentence_words);
  }
}

void capi::check_word(std::string_view word, const char* what, size_t index) {
  const auto breaks_line = [](char byte) { return byte == '\t' || byte == '\n' || byte == '\r'; };
  const char* flaw = nullptr;
  if (word.empty()) flaw = "is empty";
  if (word.size() > limits::word_bytes) flaw = "is longer than 64 KiB";
  if (std::any_of(word.begin(), word.end(), breaks_line)) flaw = "has a tab or a line end in it";
  if (find_invalid_utf8(word) != std::string_view::npos) flaw = "is not UTF-8";
  if (flaw != nullptr) fail(Fault::input, "{} {} {}. Mend it, or leave it out.", what, index + 1, flaw);
}

cotag_status cotag_corpus_create(cotag_corpus** corpus, cotag_error** error) {
  return produce(corpus, error, [] { return new cotag_corpus{std::make_shared<Corpus>()}; });
}

cotag_status cotag_corpus_add_sentence(cotag_corpus* corpus, const char* const* words, const char* const* tags,
                                       size_t count, double weight, cotag_error** error) {
  return barrier(error, [&] {
    needed(corpus, "corpus");
    check_length(count);
    needed(words, "words");
    if (!(weight >= 1e-6 && weight <= 1e6))
      fail(Fault::usage, "the weight is {}. Give one from 0.000001 to 1000000.", weight);
    std::vector<std::pair<std::string, std::string>> copies;
    copies.reserve(count);
    for (size_t index = 0; index < count; ++index) {
      const std::string_view word = &needed(words[index], "word");
      std::string_view tag = tags == nullptr || tags[index] == nullptr ? "" : tags[index];
      if (tag == "_") tag = {};
      check_word(word, "word", index);
      if (!tag.empty()) check_word(tag, "tag", index);
      copies.emplace_back(word, tag);
    }
    extend(corpus, [&](Corpus& target) {
      for (const auto& [word, tag] : copies) target.add_word(word, tag);
      target.end_sentence(0, static_cast<float>(weight));
    });
  });
}

cotag_status cotag_corpus_add_packed(cotag_corpus* corpus, const char* words, size_t size,
                                     const uint32_t* sentence_lengths, size_t sentence_count,
                                     cotag_error** error) {
  return barrier(error, [&] {
    needed(corpus, "corpus");
    if (size == 0 && sentence_count == 0) return;
    const std::span lengths(&needed(sentence_lengths, "sentence_lengths"), sentence_count);
    const std::string copy(needed_bytes(words, size));
    std::vector<std::string_view> all;
    for (std::string_view left = copy; !left.empty();) {
      const size_t end = left.find('\0');
      if (end == std::string_view::npos) fail(Fault::usage, "the last word has no NUL after it.");
      check_word(left.substr(0, end), "word", all.size());
      all.push_back(left.substr(0, end));
      left.remove_prefix(end + 1);
    }
    size_t total = 0;
    for (const uint32_t length : lengths) {
      check_length(length);
      total += length;
    }
    if (total != all.size()) {
      fail(Fault::usage, "there are {} words, and the sentence lengths add up to {}. No word may hold a NUL.",
           all.size(), total);
    }
    extend(corpus, [&](Corpus& target) {
      auto word = all.begin();
      for (const uint32_t length : lengths) {
        for (uint32_t at = 0; at < length; ++at) target.add_word(*word++);
        target.end_sentence();
      }
    });
  });
}

cotag_status cotag_corpus_begin_document(cotag_corpus* corpus, cotag_error** error) {
  return barrier(error, [&] { unshared(corpus).begin_document(); });
}

cotag_status cotag_corpus_set_values(cotag_corpus* corpus, size_t sentence, const char* layer,
                                     const char* const* values, size_t count, cotag_error** error) {
  return barrier(error, [&] {
    const size_t length = cotag_corpus_sentence_length(&needed(corpus, "corpus"), sentence);
    if (length == 0) fail(Fault::usage, "the corpus has no sentence {}, counted from 0.", sentence);
    if (count != length)
      fail(Fault::usage,
           "the sentence has {} words, and there are {} values. Give one a word, also where it is unknown.",
           length, count);
    const std::string name = layer == nullptr ? corpus->tag_layer : layer;
    if (layer != nullptr) check_word(name, "layer", 0);
    const bool are_tags = name == corpus->tag_layer || (corpus->tag_layer.empty() && !is_open_layer(name) &&
                                                        corpus->corpus->tag_names().size() == 0);
    Annotation given(name);
    for (size_t at = 0; at < count; ++at) {
      const char* value = (&needed(values, "values"))[at];
      if (value != nullptr && *value != '\0') check_word(value, "value", at);
      given.set(at, value == nullptr ? "" : value);
    }
    Corpus& target = unshared(corpus);
    const auto number = static_cast<uint32_t>(sentence);
    const auto source = std::make_shared<Document>(document_of(target.subset({&number, 1})));
    if (!name.empty()) source->column(name) = given;
    // All that allocates comes before the first change.
    std::string tag_layer = are_tags ? name : corpus->tag_layer;
    source->tags.name = tag_layer;
    std::vector<std::string> layers = corpus->layers;
    note_layer(layers, name);
    extend(corpus, [&](Corpus& /*target*/) {
      for (uint32_t at = 0; are_tags && at < count; ++at) {
        source->tags.set(at, given[at] == no_value ? "" : given[at]);
        if (!source->tags[at].empty()) target.intern_tag(source->tags[at]);
      }
      target.set_source(number, {source, 0});
    });
    for (uint32_t at = 0; are_tags && at < count; ++at)
      target.set_tag(target.view().start(number) + at, source->tags[at]);
    corpus->tag_layer = std::move(tag_layer);
    corpus->layers = std::move(layers);
  });
}

size_t cotag_corpus_sentence_count(const cotag_corpus* corpus) {
  return corpus == nullptr ? 0 : corpus->corpus->size();
}
size_t cotag_corpus_token_count(const cotag_corpus* corpus) {
  return corpus == nullptr ? 0 : corpus->corpus->token_count();
}

size_t cotag_corpus_sentence_length(const cotag_corpus* corpus, size_t sentence) {
  if (sentence >= cotag_corpus_sentence_count(corpus)) return 0;
  return corpus->corpus->view().length(static_cast<uint32_t>(sentence));
}

double cotag_corpus_sentence_weight(const cotag_corpus* corpus, size_t sentence) {
  if (sentence >= cotag_corpus_sentence_count(corpus)) return 0;
  return corpus->corpus->view().weight(static_cast<uint32_t>(sentence));
}

int cotag_corpus_sentence_starts_document(const cotag_corpus* corpus, size_t sentence) {
  return sentence < cotag_corpus_sentence_count(corpus) &&
                 corpus->corpus->opens_document(static_cast<uint32_t>(sentence))
             ? 1
             : 0;
}

const char* cotag_corpus_word(const cotag_corpus* corpus, size_t token) {
  return token < cotag_corpus_token_count(corpus) ? corpus->corpus->written(static_cast<uint32_t>(token)).data()
                                                  : nullptr;
}

const char* cotag_corpus_tag(const cotag_corpus* corpus, size_t token) {
  return token < cotag_corpus_token_count(corpus)
             ? corpus->corpus->tag_name(static_cast<uint32_t>(token)).data()
             : nullptr;
}

size_t cotag_corpus_layer_count(const cotag_corpus* corpus) {
  return corpus == nullptr ? 0 : corpus->layers.size();
}

const char* cotag_corpus_layer_name(const cotag_corpus* corpus, size_t layer) {
  return layer < cotag_corpus_layer_count(corpus) ? corpus->layers[layer].c_str() : nullptr;
}

const char* cotag_corpus_value(const cotag_corpus* corpus, size_t layer, size_t token) {
  if (layer >= cotag_corpus_layer_count(corpus) || token >= cotag_corpus_token_count(corpus)) return nullptr;
  const Sentences text = corpus->corpus->view();
  const uint32_t* start =
      std::upper_bound(text.raw().sentence_starts, text.raw().sentence_starts + text.size(), token) - 1;
  const auto& [source, sentence] =
      corpus->corpus->source(static_cast<uint32_t>(start - text.raw().sentence_starts));
  const Annotation* values = source ? source->labels(corpus->layers[layer]) : nullptr;
  if (values == nullptr)
    return corpus->layers[layer] == corpus->tag_layer ? cotag_corpus_tag(corpus, token) : nullptr;
  const std::string_view value = (*values)[source->sentence_starts[sentence] + token - *start];
  return value.empty() ? nullptr : value.data();
}

cotag_asked cotag_corpus_asked(const cotag_corpus* corpus, size_t token) {
  return token < cotag_corpus_token_count(corpus)
             ? static_cast<cotag_asked>(corpus->corpus->asked(static_cast<uint32_t>(token)))
             : COTAG_ASKED_NO;
}

void cotag_corpus_destroy(cotag_corpus* corpus) { delete corpus; }
