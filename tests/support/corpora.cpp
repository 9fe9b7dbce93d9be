#include "tests/support/corpora.hpp"

#include <filesystem>

#include "engine/core/base/os/process.hpp"
#include "engine/core/base/output.hpp"
#include "engine/core/base/strings.hpp"

namespace cotag::testing {

Corpus corpus_of(const std::vector<std::string>& lines, Corpus into) {
  for (const std::string& line : lines) {
    if (line.empty()) {
      into.begin_document();
      continue;
    }
    for (const std::string& token : split(line, ' ')) {
      const size_t slash = token.rfind('/');
      into.add_word(token.substr(0, slash), slash == std::string::npos ? "" : token.substr(slash + 1));
    }
    into.end_sentence();
  }
  return into;
}

Scratch::Scratch() {
  const std::string temporary = std::filesystem::temp_directory_path().generic_string();
  for (int attempt = 0; folder_.empty() || !std::filesystem::create_directory(folder_); ++attempt)
    folder_ =
        path_in(temporary, "cotag-test-" + std::to_string(os::process_id()) + "-" + std::to_string(attempt));
}

Scratch::~Scratch() {
  std::error_code ignored;
  std::filesystem::remove_all(folder_, ignored);
}

std::string Scratch::write(const std::string& name, std::string_view bytes) const {
  write_file(Runtime(1), path(name), bytes);
  return path(name);
}

}  // namespace cotag::testing
