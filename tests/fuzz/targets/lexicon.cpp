// The reader of word lists and gazetteers.
#include <sys/mman.h>
#include <unistd.h>

#include "engine/formats/stream/reader.hpp"
#include "tests/fuzz/target.hpp"

using namespace cotag;
using namespace cotag::fuzz;

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  const int file = memfd_create("lexicon", 0);
  require(write(file, data, size) == static_cast<ssize_t>(size), "a file in memory");
  for (const bool spans : {false, true}) {
    refusal_of([&] {
      const Corpus lexicon = read_lexicon(Runtime(1), "/proc/self/fd/" + std::to_string(file), {}, spans);
      require(lexicon.tagged_count() == lexicon.token_count(), "a tag for each word");
    });
  }
  close(file);
  return 0;
}
