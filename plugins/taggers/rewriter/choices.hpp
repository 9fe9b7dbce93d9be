// The edit scripts that fit a word, and the features of each.
#pragma once

#include <cotag/sdk/edit_script.hpp>
#include <cotag/sdk/key_index.hpp>
#include <cotag/sdk/options.hpp>
#include <cotag/sdk/payload.hpp>
#include <cotag/sdk/tagger.hpp>
#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace cotag::rewriter {

using namespace sdk;

struct Feature {
  uint64_t key;
  float value = 1;
};

struct Choice {
  Tag tag;
  std::string result;
  std::vector<uint64_t> keys;
  bool listed = false;  // the lexicon gives the word this result
};

// What the neighbours of a word need to know of it.
struct Neighbour {
  uint64_t word = 0;
  uint64_t ending = 0;
  uint64_t start = 0;
  uint64_t fields = 0;
  std::vector<float> vector;
};

class Choices {
 public:
  Choices(Unicode unicode, Setup setup);

  // Notes the results that the seed and the lexicon have.
  void count_results(const Training& training);
  void save(PayloadWriter& out) const;
  void load(PayloadReader& in);

  // Each has another result. `own_result` is that of a word to learn from, which must not vouch for itself.
  std::vector<Choice> of(std::string_view unit, std::string_view own_result = {}) const;
  // A tag that is no script is its own result.
  std::optional<std::string> result_of(std::string_view word, Tag tag) const;

  Neighbour neighbour(std::string_view unit) const;
  // The features of a word's surroundings; `window` is the middle of five. Each is then joined with a tag.
  static void describe_context(const Neighbour* const* window, std::vector<Feature>& features);
  uint64_t hash_of(Tag tag) const { return hashes_[tag]; }

 private:
  struct Word;

  void add_script_features(const Word& word, Choice& choice) const;
  void add_result_features(const Word& word, Choice& choice, bool is_own) const;
  void count(uint64_t key);
  uint32_t count_of(uint64_t key) const;

  Unicode unicode_;
  Tags tags_;
  const cotag_word_vectors* vectors_;
  std::vector<std::optional<EditScript>> scripts_;
  std::vector<uint64_t> hashes_;
  std::map<std::string, std::vector<Tag>, std::less<>> by_old_end_;
  KeyIndex known_;
  std::vector<uint32_t> counts_;
};

}  // namespace cotag::rewriter
