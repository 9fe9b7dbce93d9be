#include "engine/core/model/model.hpp"

#include <doctest/doctest.h>

#include "engine/learning/vectors/induction.hpp"
#include "tests/support/taggers.hpp"

using namespace cotag;
using namespace cotag::testing;

namespace {

std::string model_bytes(const std::string& spec) {
  Workshop shop({"Mara/B-PER Lind/I-PER left/O", "in/O Oslo/B-LOC"});
  shop.vectors = std::make_shared<WordVectors>(
      induce_vectors(shop.runtime, ContextCounts::count(shop.runtime, shop.labelled), 2));
  return Model{.layers = {{{"names", "spans"}, {{"own", shop.train(spec)}}, 0, true}}, .vectors = shop.vectors}
      .save(shop.runtime);
}

std::string refusal(std::string_view bytes) {
  return error_of([&] { Model::load(Runtime(1), bundled_plugins(), bytes, "m"); });
}

// Under a right checksum.
std::string with_last(std::string_view old, std::string_view replacement, const std::string& bytes) {
  std::string body(unseal(model_file_kind, bytes, "m"));
  REQUIRE(body.rfind(old) != std::string::npos);
  return seal(model_file_kind, body.replace(body.rfind(old), old.size(), replacement));
}

}  // namespace

TEST_CASE("a model that is cut short, changed, newer or foreign is refused with that reason") {
  const std::string bytes = model_bytes("hmm");
  REQUIRE(refusal(bytes) == "no error");
  for (size_t size = 1; size < bytes.size(); size += size < 64 ? 1 : 37)
    CHECK(contains(refusal(bytes.substr(0, size)), "cut short"));
  for (size_t at = model_file_kind.magic.size(); at < bytes.size(); at += at < 64 ? 1 : 37) {
    std::string changed = bytes;
    changed[at] ^= 4;
    CHECK(contains(refusal(changed), "checksum"));
  }
  CHECK(contains(refusal(seal({model_file_kind.magic, "model", model_file_kind.version + 1}, "later")),
                 "newer format"));
  CHECK(contains(refusal("word\ttag\n"), "not a cotag model"));
  CHECK(contains(refusal(bytes + "x"), "follow its end"));
}

TEST_CASE("a model that needs a missing or a newer plugin says so") {
  const std::string bytes = model_bytes("hmm");
  Model model = Model::load(Runtime(1), bundled_plugins(), bytes, "m");
  model.layers[0].absent = {{"later", "hmm", {}, 99}};
  CHECK(contains(refusal(model.save(Runtime(1))), "newer 'hmm' plugin"));
  CHECK(contains(refusal(with_last("hmm", "who", bytes)), "needs the tagger plugin 'who'"));
}

TEST_CASE("false lengths and indices under a right checksum are refused, or do no harm") {
  const Corpus text = corpus_of({"Mara left Bergen"});
  for (const Plugin& plugin : bundled_plugins().all()) {
    if (plugin.descriptor->kind != COTAG_KIND_TAGGER) continue;
    INFO(plugin.name());
    const std::string bytes = model_bytes(plugin.name());
    const std::string body(unseal(model_file_kind, bytes, "m"));
    int refused = 0;
    for (size_t at = 0; at < body.size(); at += 1 + body.size() / 700) {
      std::string forged = body;
      forged[at] = '\x7F';
      const std::string outcome = error_of([&] {
        Model::load(Runtime(1), bundled_plugins(), seal(model_file_kind, forged), "m")
            .tagger()
            .tag(Runtime(1), text.view());
      });
      CHECK_FALSE(contains(outcome, "alloc"));
      CHECK_FALSE(contains(outcome, "out of memory"));
      refused += contains(outcome, "m is damaged") || contains(outcome, "cannot load m") ? 1 : 0;
    }
    CHECK(refused > 10);
  }
}

TEST_CASE("a sound model with an option that its plugin has dropped is not called damaged") {
  const std::string bytes = model_bytes("hmm");
  Model model = Model::load(Runtime(1), bundled_plugins(), bytes, "m");
  model.layers[0].absent = {{"older", "hmm", {{"gone", "1"}}, 1}};
  const std::string outcome = refusal(model.save(Runtime(1)));
  CHECK(contains(outcome, "the plugin 'hmm' cannot load m"));
  CHECK(contains(outcome, "has no option 'gone'"));
  CHECK_FALSE(contains(outcome, "damaged"));
}
