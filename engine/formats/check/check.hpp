// What looks wrong in corpora that could be read.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "engine/formats/stream/reader.hpp"

namespace cotag {

// `seed` stands for any labelled data to train on.
enum class Role { seed, pool, dev, test };

struct CheckedCorpus {
  const Corpus* corpus;
  Role role;
};

// Only a serious or a likely finding is worth a warning before training.
enum class Severity { serious, likely, minor };

struct Finding {
  Severity severity;
  std::string message;  // starts with FILE:LINE
};

// The worst first. It takes a few milliseconds for a million tokens. A corpus knows only the lines of its
// sentences, so a file with a fault in one word is read again, with `options`, for that word's own line.
std::vector<Finding> check_corpora(const Runtime& runtime, std::span<const CheckedCorpus> corpora,
                                   const ReadOptions& options);

// Warns of the worst few of those findings.
void warn_of_corpora(const Runtime& runtime, std::span<const CheckedCorpus> corpora,
                     const ReadOptions& options);

}  // namespace cotag
