// A trained model of a tagger plugin.
#pragma once

#include <cotag/sdk/predictions.hpp>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "engine/core/corpus/corpus.hpp"
#include "engine/core/host/spec.hpp"

namespace cotag {

class Tagger;

// The corpora share their ids, and their tags are those of the setup's tagset.
struct Lesson {
  const Corpus* labelled = nullptr;
  const Corpus* pool = nullptr;
  const Corpus* lexicon = nullptr;
  const Tagger* previous = nullptr;
  uint64_t random_seed = 0;
  std::span<const float> soft_tags;  // a row of probabilities for each of the last tokens of `labelled`
  std::string folder;                // where the tagger may keep work; empty for nowhere
};

// Work on word types that a tagger keeps between batches with the same word ids. Null keeps nothing.
using Memo = std::shared_ptr<void>;

// Copies share one immutable model.
class Tagger {
 public:
  struct Batch {
    Batch(const Sentences& sentences, const Tag* held_tags = nullptr, const Memo& kept = nullptr)
        : text(sentences), held(held_tags), memo(kept.get()) {}

    Sentences text;
    const Tag* held;
    void* memo;
  };

  static Tagger train(const Runtime& runtime, const std::shared_ptr<const Setup>& setup, const Lesson& lesson);
  static Tagger load(const Runtime& runtime, const std::shared_ptr<const Setup>& setup,
                     std::string_view payload, uint32_t version);
  std::string save(const Runtime& runtime) const;

  const std::shared_ptr<const Setup>& setup() const { return setup_; }
  const Plugin& plugin() const { return setup_->plugin(); }
  const Tagset& tagset() const { return setup_->tagset(); }

  // Whatever the plugin gives, tags are in range, held tags are kept, and spans are valid.
  std::vector<Tag> tag(const Runtime& runtime, const Batch& batch) const;
  Memo new_memo(const Runtime& runtime) const;

  // Each of the rest fails when the plugin lacks its extension.
  sdk::Scored score(const Runtime& runtime, const Batch& batch) const;
  std::vector<float> marginals(const Runtime& runtime, const Batch& batch) const;
  sdk::NBest nbest(const Runtime& runtime, const Batch& batch, uint32_t n) const;
  Tagger reestimate(const Runtime& runtime, Lesson lesson, double pool_weight) const;

  // For the functions of an extension that are called from elsewhere.
  const void* raw() const { return model_.get(); }

  // A model of its own, which alone may be changed by add and undo.
  Tagger clone(const Runtime& runtime) const;
  void add(const Runtime& runtime, const Corpus& sentences);
  void undo(const Runtime& runtime, const Corpus& sentences);

 private:
  Tagger(const std::shared_ptr<const Setup>& setup, void* model);

  template <class Table>
  const Table& extension(const char* name) const;
  template <class Function>
  static Tagger learn(const Runtime& runtime, const std::shared_ptr<const Setup>& setup, const Lesson& lesson,
                      const Function& function);
  template <class Function, class... Outputs>
  void decode(const Runtime& runtime, const Batch& batch, Function function, Outputs... outputs) const;
  template <class Function>
  void change(const Runtime& runtime, const Corpus& sentences, Function function);
  void settle(const Batch& batch, std::span<Tag> tags, uint32_t sentence) const;
  void settle(const Batch& batch, std::vector<Tag>& tags) const;

  std::shared_ptr<const Setup> setup_;
  std::shared_ptr<void> model_;
};

// Fails, naming who asks, unless the plugin has the extension.
void require_extension(const Plugin& plugin, std::string_view extension, std::string_view needed_by);

}  // namespace cotag
