#include "engine/core/text/splitting/plain_breaks.hpp"

#include <doctest/doctest.h>

#include <array>
#include <cotag/sdk/random.hpp>
#include <cotag/sdk/spelling.hpp>

#include "engine/core/text/splitting/segmenter.hpp"

using namespace cotag;

namespace {

class BothBreaks {
 public:
  // False when the text is left to ICU.
  bool compare(const std::string& text) {
    std::vector<uint32_t> ours;
    if (!plain_.find(text, ours)) return false;
    std::vector<uint32_t> theirs;
    icu_.start(text);
    for (size_t end = 0; (end = icu_.next()) != std::string_view::npos;)
      theirs.push_back(static_cast<uint32_t>(end));
    if (ours != theirs) FAIL_CHECK("ICU has other words in ", text);
    return true;
  }

 private:
  PlainBreaks plain_;
  Segmenter icu_{Segmenter::Unit::word};
};

}  // namespace

TEST_CASE("plain breaks are ICU's around every character") {
  BothBreaks both;
  size_t compared = 0;
  for (uint32_t code_point = '!'; code_point <= 0xFFFF; ++code_point) {
    if (code_point >= 0xD800 && code_point < 0xE000) continue;
    std::string text;
    for (const char* around : {"", "a", "a", "1", "1", "", "日本", "の", "カ", ".", "a.", ",1"})
      sdk::append_utf8(text += around, code_point);
    compared += both.compare(text) ? 1 : 0;
  }
  CHECK(compared > 25'000);
}

TEST_CASE("plain breaks are ICU's in mixtures of words, numbers and marks") {
  constexpr std::array parts{"a",          "Zé",
                             "ж",          "1",
                             "２",         ".",
                             ",",          "'",
                             "’",          ";",
                             ":",          "：",
                             "-",          "\"",
                             "。",         "・",
                             "，",         "東京",
                             "都",         "大学",
                             "生",         "人",
                             "々",         "中华人民共和国",
                             "我们",       "的",
                             "龘",         "に",
                             "は",         "して",
                             "いる",       "ありがとう",
                             "ございます", "ん",
                             "っ",         "ー",
                             "ア",         "ヴ",
                             "ヶ",         "コンピュータ",
                             "ゲーム",     "インターナショナル"};
  BothBreaks both;
  sdk::Random random(1);
  size_t compared = 0;
  for (int trial = 0; trial < 20'000; ++trial) {
    // Neighbours in the list are of one kind, and so make long runs.
    const size_t first = random.next() % parts.size();
    std::string text;
    for (size_t count = 1 + random.next() % 12; count > 0; --count)
      text += parts[(first + random.next() % (trial % 2 == 0 ? 8 : parts.size())) % parts.size()];
    compared += both.compare(text) ? 1 : 0;
  }
  CHECK(compared == 20'000);
}
