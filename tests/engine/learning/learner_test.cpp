#include "engine/learning/learner.hpp"

#include <doctest/doctest.h>

#include <set>

#include "engine/learning/eval/folds.hpp"
#include "engine/learning/loop/teachers.hpp"
#include "engine/learning/settings/recipe.hpp"
#include "tests/support/taggers.hpp"

using namespace cotag;
using namespace cotag::testing;

namespace {

const std::vector<std::string> seed{"the/D dog/N runs/V", "a/D cat/N sleeps/V", "the/D cat/N runs/V"};
const std::vector<std::string> more{"oh/I the/D fox/N sleeps/V"};

// No two sentences are alike.
Corpus pool_of(int first, int count) {
  std::vector<std::string> lines;
  for (int number = first; number < first + count; ++number)
    lines.push_back("the w" + std::to_string(number) + " runs");
  return corpus_of(lines);
}

Learner learner_of(const std::vector<std::string>& lines, const Options::Entries& entries, RunOptions how = {},
                   const Runtime& runtime = Runtime(1)) {
  Options options;
  for (const auto& [key, value] : entries) options.add(key, value);
  Inputs inputs{.seeds = {corpus_of(lines)}, .pools = {pool_of(0, 12)}};
  inputs.learn_habits("");
  how.takes_additions = true;
  return {runtime, bundled_plugins(), settings_grid(bundled_plugins(), options, {true}), inputs, how};
}

const Options::Entries by_fours{{"method", "self"}, {"cache", "4"}, {"rounds", "9"}};

std::string bytes_of(Learner& learner) { return learner.finish().model.save(Runtime(1)); }

std::multiset<std::string> taught_words(const Learner& learner) {
  const Corpus taught = learner.run().loop().taught(0);
  std::multiset<std::string> words;
  for (uint32_t sentence = 0; sentence < taught.size(); ++sentence) {
    const uint32_t token = taught.view().start(sentence);
    CHECK(taught.tag_name(token) == "D");
    words.emplace(taught.written(token + 1));
  }
  return words;
}

}  // namespace

TEST_CASE("each round takes fresh sentences, until the pool is used up") {
  Learner learner = learner_of(seed, by_fours);
  for (uint32_t number = 1; number <= 3; ++number) {
    const Round round = learner.step().value();
    CHECK((round.number == number && round.selected == 4 && round.labelled == 3 + 4 * number));
    CHECK(learner.run().loop().taken().tagged_count() == 12);
  }
  CHECK_FALSE(learner.step());
  CHECK(learner.run().ending() == Ending::pool_used_up);
  const std::multiset<std::string> words = taught_words(learner);
  CHECK(std::set(words.begin(), words.end()).size() == 12);
}

TEST_CASE("in co-training the two take turns to teach") {
  Learner learner = learner_of(seed, {{"method", "co"}, {"cache", "2"}, {"rounds", "2"}});
  const Round first = learner.step().value();
  const Round second = learner.step().value();
  CHECK(first.teacher + ">" + first.student + " " + second.teacher + ">" + second.student ==
        "hmm>maxent maxent>hmm");
}

TEST_CASE("a cancelled step changes nothing, and the run goes on to the same model") {
  const Runtime runtime(1);
  Learner learner = learner_of(seed, by_fours, {}, runtime);
  learner.step();
  runtime.set_cancelled(true);
  CHECK(error_of([&] { learner.step(); }) != "no error");
  CHECK(learner.result()->summary.rounds() == 1);
  runtime.set_cancelled(false);
  Learner undisturbed = learner_of(seed, by_fours);
  CHECK(bytes_of(learner) == bytes_of(undisturbed));
}

TEST_CASE("labels that are added before the first round are as if in the seed") {
  std::vector<std::string> both = seed;
  both.push_back(more[0]);
  Learner at_once = learner_of(both, by_fours);
  Learner added = learner_of(seed, by_fours);
  added.start();
  added.add(Addition::Role::labels, corpus_of(more));
  CHECK(bytes_of(added) == bytes_of(at_once));
}

TEST_CASE("later labels bring their new tag, and what was taught stays") {
  Learner learner = learner_of(seed, by_fours);
  learner.step();
  const std::multiset<std::string> before = taught_words(learner);
  CHECK(
      contains(error_of([&] { learner.add(Addition::Role::labels, corpus_of({"no tags"})); }), "has no label"));
  // The new tag sorts first, so every id moves.
  learner.add(Addition::Role::labels, corpus_of({"ah/A the/D fox/N sleeps/V"}));
  CHECK(taught_words(learner) == before);
  CHECK(learner.result()->model.tagset().names() == std::vector<std::string>{"A", "D", "N", "V"});
  CHECK(learner.result()->summary.students()[0].labelled == 8);
  CHECK(learner.step()->number == 2);
}

TEST_CASE("text that is added is drawn from, and nothing twice") {
  Learner learner = learner_of(seed, by_fours);
  learner.finish();
  learner.add(Addition::Role::text, pool_of(12, 5));
  learner.finish();
  const std::multiset<std::string> words = taught_words(learner);
  CHECK(words.size() == 17);
  CHECK(std::set(words.begin(), words.end()).size() == 17);
}

TEST_CASE("a run folder keeps what was added") {
  const Scratch scratch;
  std::string whole;
  for (const bool is_stopped : {false, true}) {
    RunOptions how{.run_dir = scratch.path(is_stopped ? "stopped" : "whole")};
    std::optional<Learner> learner = learner_of(seed, by_fours, how);
    learner->step();
    learner->add(Addition::Role::labels, corpus_of(more));
    learner->add(Addition::Role::text, pool_of(12, 3));
    learner->step();
    if (is_stopped) {
      learner.reset();
      how.resume = true;
      learner.emplace(learner_of(seed, by_fours, how));
      CHECK(learner->step()->number == 3);
    }
    if (!is_stopped) whole = bytes_of(*learner);
    if (is_stopped) CHECK(bytes_of(*learner) == whole);
  }
}

TEST_CASE("folds are even, and keep documents whole where there are enough") {
  std::vector<std::string> lines;
  for (int document = 0; document < 8; ++document) lines.insert(lines.end(), {"", "a", "b"});
  const Corpus text = corpus_of(lines);
  for (const uint32_t folds : {2U, 4U}) {
    std::vector<uint32_t> fold_of(text.size(), folds);
    for (const auto [sentence, fold] : deal_folds(text.view(), folds, 1)) fold_of[sentence] = fold;
    CHECK(std::count(fold_of.begin(), fold_of.end(), 1) == 16 / folds);
    size_t whole = 0;
    for (size_t sentence = 0; sentence < 16; sentence += 2)
      whole += fold_of[sentence] == fold_of[sentence + 1] ? 1 : 0;
    CHECK((whole == 8) == (folds == 2));
  }
}

TEST_CASE("teachers' probabilities give whole spans") {
  const Tagset tagset({"B-X", "I-X", "O"});
  const std::vector<float> rows{0.4F, 0.1F, 0.5F, 0.05F, 0.9F, 0.05F, 0.1F, 0.2F, 0.7F};
  CHECK(likeliest_tags(corpus_of({"a b c"}).view(), tagset, rows) == std::vector<Tag>{0, 1, 2});
}
