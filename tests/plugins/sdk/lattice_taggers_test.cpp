// What every part-of-speech tagger on the SDK's lattice must do.
#include <doctest/doctest.h>

#include <cmath>
#include <cotag/sdk/random.hpp>
#include <set>

#include "tests/support/taggers.hpp"

namespace cotag::testing {
namespace {

const std::vector<std::string> english{
    "The/DET ferry/NOUN left/VERB early/ADV ./PUNCT",  "A/DET dog/NOUN barked/VERB loudly/ADV ./PUNCT",
    "The/DET left/ADJ bank/NOUN flooded/VERB ./PUNCT", "We/PRON bank/VERB the/DET money/NOUN ./PUNCT",
    "They/PRON walked/VERB slowly/ADV ./PUNCT",        "Anna/PROPN painted/VERB a/DET red/ADJ boat/NOUN"};
const std::vector<std::string> unseen{"The bank left quickly .", "Zoe jumped", "left",
                                      "a zebra walked the red bank"};
const std::vector<std::string> names{"Anna/B-PER Lee/I-PER left/O New/B-LOC York/I-LOC",
                                     "in/O Oslo/B-LOC we/O met/O Tom/B-PER Lee/I-PER"};

template <class Check>
void for_each_tagger(const Check& check) {
  for (const std::string spec : {"hmm", "hmm2", "backoff", "maxent"}) {
    INFO(spec);
    check(spec);
  }
}

// Words of random letters, each with a tag of its own among so many.
std::vector<std::string> random_lines(uint32_t sentences, uint32_t length, uint32_t words, uint32_t tags) {
  sdk::Random random(sentences);
  std::vector<std::string> lines(sentences);
  for (std::string& line : lines) {
    for (uint32_t at = 0; at < length; ++at) {
      const uint32_t word = random.below(words);
      if (at > 0) line += ' ';
      for (uint64_t bits = sdk::mix(word + 1) >> 32U; bits > 0; bits /= 26)
        line += static_cast<char>('a' + bits % 26);
      line += "/T" + std::to_string(word % tags);
    }
  }
  return lines;
}

double accuracy(const Workshop& shop, const Tagger& tagger, const Corpus& gold) {
  const std::vector<Tag> tags = tagger.tag(shop.runtime, gold.view());
  double right = 0;
  for (size_t token = 0; token < tags.size(); ++token)
    right += tags[token] == gold.view().tags()[token] ? 1 : 0;
  return right / static_cast<double>(tags.size());
}

}  // namespace

TEST_CASE("known words are told apart by context, and unknown ones by spelling") {
  const Workshop shop(english);
  for_each_tagger([&](const std::string& spec) {
    const Tagger tagger = shop.train(spec);
    CHECK(shop.tags_of(tagger, "The left bank left early .") == "DET ADJ NOUN VERB ADV PUNCT");
    CHECK(shop.tags_of(tagger, "They jumped quickly .") == "PRON VERB ADV PUNCT");
  });
}

TEST_CASE("tags, scores, marginals and the n best tell one story") {
  const Workshop shop(english);
  const Corpus text = shop.corpus(unseen);
  const Sentences view = text.view();
  for_each_tagger([&](const std::string& spec) {
    const Tagger tagger = shop.train(spec);
    constexpr uint32_t n = 4000;
    const sdk::Scored scored = tagger.score(shop.runtime, view);
    const sdk::NBest nbest = tagger.nbest(shop.runtime, view, n);
    CHECK(scored.tags == tagger.tag(shop.runtime, view));
    CHECK(std::equal(scored.tags.begin(), scored.tags.end(), nbest.tags.begin()));

    std::vector<double> summed(size_t{view.token_count()} * shop.tagset.size());
    for (uint32_t sentence = 0; sentence < view.size(); ++sentence) {
      CHECK(scored.scores[sentence] * view.length(sentence) == doctest::Approx(nbest.score(sentence, 0)));
      REQUIRE_FALSE(nbest.has(sentence, n - 1));
      for (uint32_t rank = 0; nbest.has(sentence, rank); ++rank) {
        size_t token = view.start(sentence);
        for (const Tag tag : nbest.sequence(view, sentence, rank)) {
          summed[token++ * shop.tagset.size() + tag] += std::exp(nbest.score(sentence, rank));
        }
      }
    }
    const std::vector<float> marginals = tagger.marginals(shop.runtime, view);
    for (size_t cell = 0; cell < summed.size(); ++cell) CHECK(marginals[cell] == doctest::Approx(summed[cell]));
    CHECK(std::accumulate(summed.begin(), summed.end(), 0.0) == doctest::Approx(view.token_count()));
  });
}

TEST_CASE("a held tag is kept and informs its neighbours") {
  const Workshop shop({"p/A x/C", "q/B x/D", "p/A x/C", "q/B x/D", "r/A y/C", "r/B y/D"});
  const Corpus text = shop.corpus({"r/A y", "r/B y", "r y/C", "r y/D", "p/D x/A"});
  const Corpus expected = shop.corpus({"r/A y/C", "r/B y/D", "r/A y/C", "r/B y/D", "p/D x/A"});
  for_each_tagger([&](const std::string& spec) {
    const Tagger::Batch batch(text.view(), text.view().tags().data());
    const std::vector<float> marginals = shop.train(spec).marginals(shop.runtime, batch);
    for (uint32_t token = 0; token < text.token_count(); ++token) {
      CHECK(marginals[token * shop.tagset.size() + expected.view().tags()[token]] > 0.6);
    }
  });
}

TEST_CASE("no probability goes to an invalid span") {
  const Workshop shop(names);
  const Corpus text = shop.corpus({"Lee York", "left York", "we met Lee/I-LOC Lee/I-LOC", "in/O York/I-LOC"});
  const size_t width = shop.tagset.size();
  for_each_tagger([&](const std::string& spec) {
    for (const std::string beam : {":beam=1", ":beam=1e9"}) {
      // The host mends tags, but not marginals.
      const Tagger::Batch batch(text.view(), text.view().tags().data());
      const std::vector<float> marginals = shop.train(spec + beam).marginals(shop.runtime, batch);
      const auto share = [&](size_t token, const std::string& tag) {
        return marginals[token * width + shop.tagset.find(tag)];
      };
      for (uint32_t sentence = 0; sentence < text.size(); ++sentence) {
        const uint32_t start = text.view().start(sentence);
        for (uint32_t token = start; token < text.view().start(sentence + 1); ++token) {
          for (const std::string type : {"PER", "LOC"}) {
            const float open =
                token == start ? 0 : share(token - 1, "B-" + type) + share(token - 1, "I-" + type);
            CHECK(share(token, "I-" + type) <= open + 1e-6);
          }
        }
      }
      CHECK(share(6, "I-LOC") == doctest::Approx(1));
    }
  });
}

TEST_CASE("a sentence counts by its weight") {
  Workshop shop({"x/A", "x/B"});
  for_each_tagger([&](const std::string& spec) {
    for (const float weight : {0.0F, 0.2F, 5.0F, 1e6F}) {
      shop.labelled.set_weight(0, weight);
      CHECK(shop.tags_of(shop.train(spec), "x") == (weight > 1 ? "A" : "B"));
    }
  });
}

TEST_CASE("a word without a tag teaches nothing, and its neighbours do") {
  const Workshop shop(english);
  const Corpus partial =
      shop.corpus({"The ferry/NOUN left early/ADV", "A dog barked/VERB ./PUNCT", "We walked"});
  for_each_tagger([&](const std::string& spec) {
    CHECK(shop.tags_of(shop.train(spec, {.labelled = &partial}), "ferry early barked .") ==
          "NOUN ADV VERB PUNCT");
  });
}

TEST_CASE("the lexicon decides a listed word's tags, even one that has no example") {
  const Workshop shop(english);
  const Corpus seed = shop.corpus({english.begin(), english.end() - 1});
  const Corpus lexicon = shop.corpus({"jumped/PROPN", "quickly/NOUN", "quickly/VERB", "left/NOUN"});
  for_each_tagger([&](const std::string& spec) {
    const Tagger tagger = shop.reload(shop.train(spec, {.labelled = &seed, .lexicon = &lexicon}));
    CHECK(shop.tags_of(tagger, "jumped") == "PROPN");
    CHECK(shop.tags_of(tagger, "They quickly .") == "PRON VERB PUNCT");
    CHECK(shop.tags_of(tagger, "The ferry left early .") == "DET NOUN VERB ADV PUNCT");
  });
}

TEST_CASE("a list of names is evidence, and binds nothing") {
  const Workshop shop(names);
  const Corpus lexicon = shop.corpus({"Lima/B-LOC", "Ravi/B-PER", "left/B-LOC"});
  for_each_tagger([&](const std::string& spec) {
    const Tagger tagger = shop.train(spec, {.lexicon = &lexicon});
    CHECK(shop.tags_of(tagger, "Anna Lee left Lima") == "B-PER I-PER O B-LOC");
    CHECK(shop.tags_of(tagger, "Ravi") == "B-PER");
  });
}

TEST_CASE("affixes are characters, not bytes") {
  // 们 and 呬 end in the same byte.
  const Workshop shop({"我们/A", "你们/A", "他们/A", "大化/B", "小化/B", "老化/B", "少化/B", "多化/B"});
  for_each_tagger([&](const std::string& spec) {
    const Tagger tagger = shop.train(spec);
    CHECK(shop.tags_of(tagger, "咱们") == "A");
    CHECK(shop.tags_of(tagger, "咱呬") == "B");
  });
}

TEST_CASE("one tagged word is enough") {
  const Workshop shop({"x/A"});
  for_each_tagger(
      [&](const std::string& spec) { CHECK(shop.tags_of(shop.reload(shop.train(spec)), "y x 7") == "A A A"); });
}

TEST_CASE("a thousand tags") {
  const Workshop shop(random_lines(400, 10, 1200, 1000));
  REQUIRE(shop.tagset.size() > 950);
  for_each_tagger([&](const std::string& spec) {
    const Tagger tagger = shop.reload(shop.train(spec == "maxent" ? "maxent:iterations=4" : spec));
    CHECK(accuracy(shop, tagger, shop.labelled) > 0.98);
    CHECK(tagger.score(shop.runtime, shop.corpus(unseen).view()).scores[0] < 0);
  });
}

TEST_CASE("a sentence of 100,000 words") {
  const Workshop shop(random_lines(100, 10, 200, 7));
  const Corpus text = shop.corpus(random_lines(1, 100'000, 220, 7));
  for_each_tagger([&](const std::string& spec) {
    const Tagger tagger = shop.train(spec);
    CHECK(accuracy(shop, tagger, text) > 0.85);
    const sdk::NBest nbest = tagger.nbest(shop.runtime, text.view(), 3);
    CHECK(nbest.has(0, 2));
    CHECK(nbest.margin(0) >= 0);
  });
}

TEST_CASE("saving, threads, a memo and words that nothing uses change nothing") {
  Workshop shop(random_lines(300, 8, 900, 9));
  for_each_tagger([&](const std::string& spec) {
    const Tagger tagger = shop.train(spec);
    const std::string bytes = tagger.save(shop.runtime);
    const Corpus text = shop.corpus(random_lines(200, 8, 2000, 9));
    const std::vector<float> marginals = tagger.marginals(shop.runtime, text.view());
    CHECK(shop.reload(tagger).save(shop.runtime) == bytes);
    CHECK(shop.reload(tagger).marginals(Runtime(1), text.view()) == marginals);
    CHECK(Tagger::train(Runtime(1), shop.setup(spec), {.labelled = &shop.labelled}).save(shop.runtime) ==
          bytes);

    const Memo memo = tagger.new_memo(shop.runtime);
    tagger.tag(shop.runtime, {shop.labelled.view(), nullptr, memo});
    CHECK(tagger.marginals(shop.runtime, {text.view(), nullptr, memo}) == marginals);
  });
}

TEST_CASE("undo restores a model exactly, and an exact add is retraining") {
  const Workshop shop(english);
  Corpus more = shop.corpus({"A/DET zebra/NOUN left/ADJ", "Zoe/PROPN bank Jumped/ADV ./PUNCT", "zebra/NOUN"});
  more.scale_weights(0.3F);
  const Corpus lexicon = shop.corpus({"zebra/ADJ"});
  Corpus both = shop.labelled;
  both.append(more);
  const Corpus text = shop.corpus(unseen);
  for (const std::string spec : {"hmm", "hmm:smoothing=deleted", "hmm2", "maxent"}) {
    INFO(spec);
    const Tagger tagger = shop.train(spec, {.lexicon = &lexicon});
    const std::vector<float> before = tagger.marginals(shop.runtime, text.view());
    Tagger copy = tagger.clone(shop.runtime);
    for (int trial = 0; trial < 2; ++trial) {
      copy.add(shop.runtime, more);
      CHECK(copy.marginals(shop.runtime, text.view()) != before);
      if (spec != "maxent") {
        CHECK(copy.save(shop.runtime) ==
              shop.train(spec, {.labelled = &both, .lexicon = &lexicon}).save(shop.runtime));
      }
      copy.undo(shop.runtime, more);
      CHECK(copy.marginals(shop.runtime, text.view()) == before);
      CHECK(copy.save(shop.runtime) == tagger.save(shop.runtime));
    }
  }
}

TEST_CASE("a forged payload is refused, or tags without harm") {
  const Workshop shop({"An/A x/B", "x/C"});
  const Corpus lexicon = shop.corpus({"y/B"});
  const Corpus text = shop.corpus({"An x y z"});
  const Runtime runtime(1);
  for_each_tagger([&](const std::string& spec) {
    const Tagger tagger = shop.train(spec, {.lexicon = &lexicon});
    const std::string bytes = tagger.save(runtime);
    const auto load = [&](const std::string& payload, uint32_t version = 1) {
      return error_of(
          [&] { Tagger::load(runtime, tagger.setup(), payload, version).nbest(runtime, text.view(), 2); });
    };
    CHECK(load(bytes) == "no error");
    CHECK(contains(load(bytes, 2), "version"));
    CHECK(contains(load(bytes + "x"), "left over"));
    std::set<std::string> reasons;
    for (size_t at = 0; at < bytes.size(); ++at) {
      CHECK(load(bytes.substr(0, at)) != "no error");
      for (const char byte : {'\x00', '\x7F', '\xFF'}) {
        std::string forged = bytes;
        forged[at] = byte;
        reasons.insert(load(forged));
      }
    }
    for (const std::string& reason : reasons) CHECK_FALSE(contains(reason, "memory"));
    CHECK(reasons.size() > 5);
  });
}

}  // namespace cotag::testing
