// The conformance kit: checks that a plugin keeps the promises of plugin.h.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "engine/core/base/error.hpp"
#include "engine/core/host/tagger.hpp"

namespace cotag::verify {

enum class Task { parts_of_speech, names };

// Invented text to try plugins on, so that the kit needs no files. All its corpora share their ids.
struct Specimen {
  Specimen(const Runtime& runtime, Task task);

  std::shared_ptr<const Setup> setup(const Spec& spec) const;
  // With the pool and the lexicon.
  Lesson lesson(const Corpus& labelled, const Tagger* previous = nullptr) const;

  std::string name;
  Tagset tagset;
  Corpus seed;
  Corpus taught;  // automatic and noisy sentences, with weights
  Corpus text;    // with its right tags, in documents, and long enough to be shared among threads
  Corpus pool;
  Corpus lexicon;
  Corpus extremes;  // labelled: one word, thousands of words, the longest word, and other scripts
  std::shared_ptr<const WordVectors> vectors;
};

Corpus joined(Corpus first, const Corpus& second);
// The sentences from `begin` up to `end`.
Corpus slice(const Corpus& corpus, uint32_t begin, uint32_t end);

struct Finding {
  std::string check;
  std::string failure;  // empty when it passed
};

// The findings on one plugin. A check that runs for each task is listed once, with its first failure.
class Checklist {
 public:
  explicit Checklist(const Runtime& caller) : caller_(caller) {}

  // Plugins get these, so that their notes and progress stay out of the report.
  Runtime threads(uint32_t count) const { return caller_.silent().with_threads(count); }

  // The check fails by throwing.
  void run(const std::string& check, const Specimen& specimen, const std::function<void()>& body);
  void remark(std::string text) { remarks_.insert(std::move(text)); }

  // Not when no check could run.
  bool passed() const;
  const std::vector<Finding>& findings() const { return findings_; }
  const std::set<std::string>& remarks() const { return remarks_; }

 private:
  Runtime caller_;
  std::vector<Finding> findings_;
  std::set<std::string> remarks_;
};

inline void expect(bool holds, std::string_view otherwise) {
  if (!holds) fail(Fault::plugin, "{}", otherwise);
}

// The message of the call's failure, or nothing when it succeeds. A cancel is no failure of the plugin's.
std::optional<std::string> failure_of(const std::function<void()>& call);

Checklist verify_plugin(const Runtime& runtime, Registry& registry, const Spec& spec);

// A plugin may decline the specimen's task, which is remarked on.
void check_tagger(Checklist& list, const Specimen& specimen, const Spec& spec);
void check_selector(Checklist& list, const Specimen& specimen, const Spec& spec, Registry& registry);

}  // namespace cotag::verify
