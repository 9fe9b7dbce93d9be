// Corpora.
#include <algorithm>

#include "capi/src/handles.hpp"
#include "engine/base/limits.hpp"
#include "engine/layers/words/word_finder.hpp"
#include "engine/text/unicode.hpp"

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

template <class Read>
cotag_corpus* read_with(const cotag_context* context, const cotag_options* options, const Read& read) {
  const Request request =
      make_request(context, options, common::concat({common::reading(), {common::model(false)}}));
  const auto model = request.options.given("model") ? request.model(request.options.text("model")) : nullptr;
  Corpus corpus = read(request.runtime, model ? request.read_options(Expect::anything, *model)
                                              : request.read_options(Expect::anything));
  if (model) corpus = split_anew(request.runtime, model->layers, corpus);
  return new cotag_corpus{std::make_shared<Corpus>(std::move(corpus))};
}

}  // namespace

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

cotag_status cotag_corpus_read_file(const cotag_context* context, const char* path,
                                    const cotag_options* options, cotag_corpus** corpus, cotag_error** error) {
  return produce(corpus, error, [&] {
    return read_with(context, options, [&](const Runtime& runtime, const ReadOptions& how) {
      return read_corpus(runtime, needed_text(path, "path"), how);
    });
  });
}

cotag_status cotag_corpus_read_buffer(const cotag_context* context, const void* bytes, size_t size,
                                      const cotag_options* options, cotag_corpus** corpus,
                                      cotag_error** error) {
  return produce(corpus, error, [&] {
    return read_with(context, options, [&](const Runtime& runtime, const ReadOptions& how) {
      const auto reader =
          open_reader_on_bytes(runtime, buffer_name, std::string(needed_bytes(bytes, size)), how);
      return read_all(*reader, buffer_name, how.expect, how.keep_source);
    });
  });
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
  if (corpus == nullptr) return 0;
  const cotag_sentences text = corpus->corpus->view().raw();
  return std::binary_search(text.document_starts, text.document_starts + text.document_count, sentence) ? 1 : 0;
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

void cotag_corpus_destroy(cotag_corpus* corpus) { delete corpus; }
