// Without memory each call gives a status, leaks nothing, and leaves its objects usable.
#include <array>
#include <cotag/sdk/selector.hpp>

#include "specimens.hpp"

namespace {

struct KeepAll {
  static constexpr const char* name = "keep-all";
  static constexpr const char* summary = "keeps every sentence";
  static constexpr std::array<cotag_option, 0> options{};
  static constexpr cotag::sdk::Needs needs{};
  explicit KeepAll(cotag::sdk::Setup /*setup*/) {}
  void select(cotag::sdk::Host /*host*/, const cotag::sdk::Selection& /*selection*/) {}
};

}  // namespace

TEST_CASE("options") {
  const cotag::Context context = context_of();
  const cotag::Model model = cotag::Model::train(context, training("hmm"));
  const cotag::Corpus gold = tiny_seed();
  fail_each_allocation(Then::retry, [&](Trial& trial) {
    OwnedOptions options;
    trial.call(cotag_options_create, options.out());
    trial.call(cotag_options_add, options.pointer, "random-seed", "00000000000000000000007");
    trial.call(cotag_options_add_corpus, options.pointer, "gold", gold.get());
    trial.call(cotag_options_add_model, options.pointer, "model", model.get());
    OwnedResult result;
    REQUIRE(cotag_command_run(context.get(), "eval", options, result.out(), nullptr) == COTAG_OK);
    return std::string(cotag_result_json(result));
  });
}

TEST_CASE("errors and results") {
  const cotag::Context context = context_of();
  const cotag::Result listed = cotag::commands();
  heap::plan_failure(0, true);
  heap::watch();
  cotag_error* error = nullptr;
  const cotag_status status = cotag_options_add(nullptr, "key", "value", &error);
  const char* name = cotag_result_string(listed.get(), "/context/0/name");
  cotag_context_set_log(
      context.get(), [](void*, cotag_level, const char*) {}, nullptr);
  cotag_context_set_progress(
      context.get(), [](void*, const char*, uint64_t, uint64_t) {}, nullptr);
  heap::unwatch();
  CHECK(status == COTAG_ERROR_MEMORY);
  CHECK(cotag_error_status(error) == status);
  CHECK(doctest::String(name == nullptr ? "" : name) == "threads");
  cotag_error_destroy(error);
  const auto list = [&](Trial& trial) {
    OwnedResult result;
    trial.call(cotag_command_list, result.out());
    return std::string(cotag_result_json(result));
  };
  fail_each_allocation(Then::stop, list, 211);
}

TEST_CASE("contexts, and the loading of plugins") {
  const Folder folder;
  const cotag::Options options{{"threads", "1"}, {"plugin-dir", folder.path("../" + folder.name() + "/")}};
  folder.write("not-a-plugin.so", "");
  const cotag::Options unknown{{"tagger", "????????"}};
  const cotag_descriptor* const descriptor = cotag::sdk::SelectorAdapter<KeepAll>::descriptor();
  const cotag_plugin plugin{sizeof plugin, COTAG_PLUGIN_ABI, 1, &descriptor};
  // It keeps the libraries loaded, which saves time.
  const cotag::Context holder = context_of();
  holder.run("plugins");
  fail_each_allocation(Then::retry, [&](Trial& trial) {
    OwnedContext context;
    trial.call(cotag_context_create, options.get(), context.out());
    trial.call(cotag_context_add_plugin, context.pointer, &plugin);
    // The refusal lists every tagger.
    OwnedModel model;
    Owned<cotag_error, cotag_error_destroy> refusal;
    cotag_model_train(context, unknown.get(), model.out(), nullptr, refusal.out());
    const std::string message = cotag_error_message(refusal);
    REQUIRE(message.find("nymble") != std::string::npos);
    return message;
  });
}

TEST_CASE("building a corpus") {
  fail_each_allocation(Then::retry, [&](Trial& trial) {
    OwnedCorpus corpus;
    OwnedOptions sharer;
    trial.call(cotag_corpus_create, corpus.out());
    trial.state = [&] { return described(corpus); };
    const std::array words{"a", long_word, "cafe\u0301", "b", "c", "d", "e", "f", "g", "h"};
    const std::array<const char*, words.size()> tags{"X", long_word};
    trial.call(cotag_corpus_add_sentence, corpus.pointer, words.data(), tags.data(), words.size(), 2.0);
    trial.call(cotag_options_create, sharer.out());
    trial.call(cotag_options_add_corpus, sharer.pointer, "seed", corpus.pointer);
    trial.call(cotag_corpus_begin_document, corpus.pointer);
    constexpr char packed[] = "one\0a\0the\u0301\0incomprehensibilities";
    const std::array<uint32_t, 3> lengths{1, 2, 1};
    trial.call(cotag_corpus_add_packed, corpus.pointer, packed, sizeof packed, lengths.data(), lengths.size());
    return described(corpus);
  });
}

TEST_CASE("setting the values of a corpus") {
  fail_each_allocation(Then::retry, [&](Trial& trial) {
    const cotag::Corpus corpus = tiny_pool();
    trial.state = [&] { return described(corpus.get()); };
    const std::array values{"X", long_word};
    trial.call(cotag_corpus_set_values, corpus.get(), 0, long_word, values.data(), values.size());
    trial.call(cotag_corpus_set_values, corpus.get(), 1, nullptr, values.data(), values.size());
    trial.call(cotag_corpus_set_values, corpus.get(), 1, "lemma", values.data(), values.size());
    return described(corpus.get());
  });
}

TEST_CASE("reading a corpus") {
  const cotag::Context context = context_of();
  const Folder folder;
  for (const std::string_view text :
       {"1\tMara\t_\tPROPN\t_\t_\t_\t_\t_\t_\n", "word,tag\ncaf\xE9,NOUN\n", "Mara/PROPN left/VERB\n",
        "{\"tokens\": [\"Mara\"], \"tags\": [\"B-PER\"]}\n", "(S (NNP Mara))\n", "Mara left. Ivo didn't.\n"}) {
    CAPTURE(text);
    fail_each_allocation(Then::stop, [&](Trial& trial) {
      OwnedCorpus corpus;
      trial.call(cotag_corpus_read_buffer, context.get(), text.data(), text.size(), nullptr, corpus.out());
      return described(corpus);
    });
  }
  folder.write("seed.tsv", "Mara\tPROPN\n");
  const std::string path = folder.path();
  fail_each_allocation(Then::stop, [&](Trial& trial) {
    OwnedCorpus corpus;
    trial.call(cotag_corpus_read_file, context.get(), path.c_str(), nullptr, corpus.out());
    return described(corpus);
  });
}

TEST_CASE("counts") {
  const cotag::Context context = context_of("2");
  const Folder folder;
  const std::string path = folder.path("counts");
  cotag::Options options;
  options.add("pool", tiny_pool());
  OwnedCounts first;
  REQUIRE(cotag_counts_create(context.get(), options.get(), first.out(), nullptr) == COTAG_OK);
  REQUIRE(cotag_counts_save_file(first, folder.path("first").c_str(), nullptr) == COTAG_OK);
  const std::string saved = folder.path("first");
  fail_each_allocation(Then::stop, [&](Trial& trial) {
    std::array<OwnedCounts, 4> counts;
    OwnedBuffer buffer;
    trial.call(cotag_counts_create, context.get(), options.get(), counts[0].out());
    trial.call(cotag_counts_merge, context.get(), counts[0].pointer, counts[0].pointer, counts[1].out());
    trial.call(cotag_counts_save_buffer, counts[1].pointer, buffer.out());
    trial.call(cotag_counts_load_buffer, context.get(), cotag_buffer_data(buffer), cotag_buffer_size(buffer),
               counts[2].out());
    trial.call(cotag_counts_load_file, context.get(), saved.c_str(), counts[3].out());
    trial.call(cotag_counts_save_file, counts[2].pointer, path.c_str());
    return folder.contents() + std::to_string(cotag_counts_token_count(counts[3]));
  });
}
