// The input is at once a seed to learn habits from, the habits stored in a model, and raw text.
#include "engine/core/text/splitting/tokenizer.hpp"

#include "engine/core/corpus/corpus.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/core/text/unicode.hpp"
#include "tests/fuzz/target.hpp"

using namespace cotag;
using namespace cotag::fuzz;

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  std::string text = bytes_of(data, size);
  text.resize(std::min(text.size(), find_invalid_utf8(text)));
  Corpus seed;
  for (const std::string_view word : split_at_blanks(text)) seed.add_word(word);
  seed.end_sentence();
  for (const std::string& stored : {Habits::learn(seed.view()).store(), "habits 1\n" + text}) {
    const char* end = text.data();
    Tokenizer(Habits::load(stored))
        .split(text, Tokenizer::Extent::paragraph, [&](std::string_view word, bool /*opens*/) {
          require(!word.empty() && word.data() >= end && find_invalid_utf8(word) == npos,
                  "whole words, in order");
          require(!has_any({end, word.data()}, is_letter), "no letter is lost");
          end = word.data() + word.size();
        });
  }
  return 0;
}
