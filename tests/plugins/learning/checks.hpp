// What morph, splitter and rewriter must all do.
#pragma once

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "tests/support/taggers.hpp"

namespace cotag::testing {

// Multiplies out the probability of every tagging of one sentence, by holding a tag more at each step.
inline void list_taggings(const Workshop& shop, const Tagger& tagger, const Corpus& text,
                          std::vector<Tag>& held, size_t at, double probability,
                          std::map<std::vector<Tag>, double>& taggings) {
  if (at == held.size()) {
    taggings[held] = probability;
    return;
  }
  const std::vector<float> marginals = tagger.marginals(shop.runtime, {text.view(), held.data()});
  for (held[at] = 0; held[at] < shop.tagset.size(); ++held[at]) {
    const float share = marginals[at * shop.tagset.size() + held[at]];
    if (share > 0) list_taggings(shop, tagger, text, held, at + 1, probability * share, taggings);
  }
  held[at] = no_tag;
}

// The marginals sum to one and are those of all taggings, and the tags are the likeliest of these.
inline void check_decoding(const Workshop& shop, const Tagger& tagger, const std::string& sentence) {
  INFO(sentence);
  const Corpus text = shop.corpus({sentence});
  std::vector<Tag> held(text.token_count(), no_tag);
  std::map<std::vector<Tag>, double> taggings;
  list_taggings(shop, tagger, text, held, 0, 1, taggings);
  CHECK(taggings.size() > 1);

  const size_t width = shop.tagset.size();
  std::vector<double> expected(held.size() * width);
  double total = 0;
  double best = 0;
  for (const auto& [tags, probability] : taggings) {
    for (size_t at = 0; at < tags.size(); ++at) expected[at * width + tags[at]] += probability;
    total += probability;
    best = std::max(best, probability);
  }
  CHECK(total == doctest::Approx(1));
  CHECK(taggings[tagger.tag(shop.runtime, text.view())] == doctest::Approx(best));
  const std::vector<float> marginals = tagger.marginals(shop.runtime, text.view());
  for (size_t cell = 0; cell < expected.size(); ++cell)
    CHECK(std::abs(marginals[cell] - expected[cell]) < 1e-4);
}

// The tags of a sentence in which some are given. The host would put those in by itself, but not their
// probabilities.
inline std::string tags_around_held(const Workshop& shop, const Tagger& tagger, const std::string& sentence) {
  const Corpus text = shop.corpus({sentence});
  const Tagger::Batch batch(text.view(), text.view().tags().data());
  const std::vector<float> marginals = tagger.marginals(shop.runtime, batch);
  const std::vector<Tag> tags = tagger.tag(shop.runtime, batch);
  std::string names;
  for (size_t at = 0; at < tags.size(); ++at) {
    if (batch.held[at] != no_tag)
      CHECK(marginals[at * shop.tagset.size() + batch.held[at]] == doctest::Approx(1));
    names.append(at == 0 ? "" : " ").append(shop.tagset.name(tags[at]));
  }
  return names;
}

inline void check_reloading(const Workshop& shop, const Tagger& tagger, const std::vector<std::string>& lines) {
  const Tagger loaded = shop.reload(tagger);
  const Corpus text = shop.corpus(lines);
  CHECK(loaded.tag(shop.runtime, text.view()) == tagger.tag(shop.runtime, text.view()));
  CHECK(loaded.marginals(shop.runtime, text.view()) == tagger.marginals(shop.runtime, text.view()));
  CHECK(loaded.save(shop.runtime) == tagger.save(shop.runtime));
}

// Empty when the payload loads.
inline std::string refusal_of(const Workshop& shop, const Tagger& tagger, std::string_view payload,
                              uint32_t version = 1) {
  const std::string error = error_of([&] { Tagger::load(shop.runtime, tagger.setup(), payload, version); });
  return error == "no error" ? "" : error;
}

inline void check_damage(const Workshop& shop, const Tagger& tagger) {
  const std::string payload = tagger.save(shop.runtime);
  CHECK(refusal_of(shop, tagger, payload).empty());
  CHECK(contains(refusal_of(shop, tagger, payload, 2), "its version is unknown"));
  CHECK(contains(refusal_of(shop, tagger, payload + '\0'), "bytes are left over"));
  CHECK(contains(refusal_of(shop, tagger, payload.substr(0, payload.size() - 1)), "runs past the end"));
  for (size_t at = 0; at < payload.size(); at += 1 + at / 4) {
    INFO("byte ", at);
    CHECK(!refusal_of(shop, tagger, payload.substr(0, at)).empty());
    // A changed weight cannot be told from a learned one, but it must leave a model that tags.
    std::string changed = payload;
    changed[at] = static_cast<char>(~changed[at]);
    if (!refusal_of(shop, tagger, changed).empty()) continue;
    const Tagger loaded = Tagger::load(shop.runtime, tagger.setup(), changed, 1);
    CHECK(error_of([&] { loaded.tag(shop.runtime, shop.labelled.view()); }) == "no error");
  }
}

inline void check_training(Workshop shop, const std::string& name) {
  const auto bytes = [&](uint32_t threads, uint64_t random_seed) {
    shop.runtime = Runtime(threads);
    return shop.train(name + ":passes=2", {.random_seed = random_seed}).save(shop.runtime);
  };
  const std::string first = bytes(1, 1);
  CHECK(bytes(3, 1) == first);
  CHECK(bytes(1, 2) != first);

  std::vector<uint64_t> reports;
  uint64_t last_pass = UINT64_MAX;
  shop.runtime.on_progress([&](const std::string& what, uint64_t done, uint64_t total) {
    CHECK(what == "training " + name);
    CHECK(total == 3);
    reports.push_back(done);
    shop.runtime.set_cancelled(done == last_pass);
  });
  shop.train(name + ":passes=3");
  CHECK(reports == std::vector<uint64_t>{0, 1, 2, 3});
  reports.clear();
  last_pass = 1;
  CHECK(contains(error_of([&] { shop.train(name + ":passes=3"); }), "interrupted"));
  CHECK(reports == std::vector<uint64_t>{0, 1});
}

}  // namespace cotag::testing
