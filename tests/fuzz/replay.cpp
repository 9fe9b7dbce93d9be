// Stands in for libFuzzer: gives a target every file of the folders named.
#include <cstdio>
#include <filesystem>

#include "engine/core/base/output.hpp"
#include "tests/fuzz/target.hpp"

// NOLINTNEXTLINE(bugprone-exception-escape): one that escapes fails the test.
int main(int count, char** arguments) {
  size_t replayed = 0;
  for (int index = 1; index < count; ++index) {
    for (const auto& entry : std::filesystem::directory_iterator(arguments[index])) {
      if (entry.is_directory()) continue;
      std::fprintf(stderr, "%s\n", entry.path().string().c_str());
      const std::string bytes = cotag::read_file(cotag::Runtime(1), entry.path().string());
      LLVMFuzzerTestOneInput(reinterpret_cast<const uint8_t*>(bytes.data()), bytes.size());
      ++replayed;
    }
  }
  return replayed > 0 ? 0 : 1;
}
