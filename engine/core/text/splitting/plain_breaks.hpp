// ICU's word boundaries in the text where they are plain to see, found several times as fast: letters, digits,
// common marks, and runs of Chinese and Japanese.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/core/text/splitting/han_kana_words.hpp"

namespace cotag {

class PlainBreaks {
 public:
  // Sets the end of each word of a text without spaces. False when the text needs a Segmenter.
  bool find(std::string_view text, std::vector<uint32_t>& ends);

 private:
  std::optional<HanKanaWords> dictionary_;
  std::vector<uint8_t> kinds_;
  std::vector<uint32_t> offsets_;
  std::u16string characters_;
};

}  // namespace cotag
