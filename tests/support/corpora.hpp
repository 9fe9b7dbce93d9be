// Small corpora and scratch files for tests.
#pragma once

#include <exception>
#include <string>
#include <string_view>
#include <vector>

#include "engine/core/corpus/corpus.hpp"

namespace cotag::testing {

// Each line is a sentence such as "The/DET ferry left/VERB"; an empty one starts a document.
Corpus corpus_of(const std::vector<std::string>& lines, Corpus into = {});

// A folder that is removed with the object.
class Scratch {
 public:
  Scratch();
  ~Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;

  std::string path(const std::string& name = "") const { return folder_ + "/" + name; }
  // Returns the path.
  std::string write(const std::string& name, std::string_view bytes) const;

 private:
  std::string folder_;
};

// The message of the exception that the call throws, or "no error".
template <class Call>
std::string error_of(const Call& call) {
  try {
    call();
  } catch (const std::exception& error) {
    return error.what();
  }
  return "no error";
}

inline bool contains(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

}  // namespace cotag::testing
