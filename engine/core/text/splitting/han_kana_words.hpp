// The words that ICU finds in Chinese and Japanese: the cheapest path through its dictionary. ICU spends most
// of its time on the same few steps through that dictionary, which are remembered here.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string_view>
#include <vector>

struct UDataMemory;

namespace cotag {

class HanKanaWords {
 public:
  // The common characters, which ICU looks up as they are written.
  static bool covers(uint32_t code_point);

  HanKanaWords();
  // False when ICU lacks the dictionary, or has it in a form that is not known here.
  bool is_open() const { return trie_ != nullptr; }
  // The end of each word, in a run of covered characters. They last until the next call.
  std::span<const uint32_t> split(std::u16string_view run);

 private:
  // From one place in the dictionary, by one character. A place is 0 at the start, and where no word goes on.
  struct Step {
    uint64_t from = 0;
    uint64_t to = 0;
    uint32_t cost = 0;  // of the word that ends here, if any does
    char16_t character = 0;
  };

  const Step& step(uint64_t from, char16_t character);

  std::unique_ptr<UDataMemory, void (*)(UDataMemory*)> data_;
  const char16_t* trie_ = nullptr;
  std::vector<Step> steps_;     // the latest one for each hash
  std::vector<uint64_t> best_;  // for each place, the least cost above the start of its last word
  std::vector<uint32_t> ends_;
};

}  // namespace cotag
