// A small language for the tests of the C API.
#pragma once

#include <doctest/doctest.h>

#include <cotag/cotag.hpp>
#include <string>
#include <vector>

namespace sample {

using Words = std::vector<std::string>;

inline const Words words{"the", "ferry", "left", "."};
inline const Words tags{"DET", "NOUN", "VERB", "PUNCT"};

inline Words sentence(int number) {
  const std::string stem = std::to_string(number * 7919 % 1000);
  return {number % 2 == 0 ? "the" : "a", "n" + stem + "tion", "v" + stem + "ed", "."};
}

inline cotag::Corpus seed() {
  cotag::Corpus corpus;
  corpus.add(words, tags);
  for (int number = 0; number < 10; ++number) corpus.add(sentence(number), tags);
  return corpus;
}

inline cotag::Corpus pool(int size = 200) {
  cotag::Corpus corpus;
  for (int number = 0; number < size; ++number) corpus.add(sentence(number));
  return corpus;
}

inline cotag::Options self_training() {
  cotag::Options options{{"method", "self"}, {"tagger", "hmm"}, {"cache", "20"}, {"rounds", "3"}};
  options.add("seed", seed()).add("pool", pool());
  return options;
}

// The status and the message of the error that the call throws, as in "2: ...".
template <class Call>
doctest::String refusal(const Call& call) {
  try {
    call();
  } catch (const cotag::Error& error) {
    return (std::to_string(error.status()) + ": " + error.what()).c_str();
  }
  return "no error";
}

}  // namespace sample
