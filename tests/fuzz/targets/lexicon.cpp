// The readers of word lists, gazetteers, lists of inflected forms, and dictionaries of morphemes.
#include "engine/formats/lexicon/dictionary.hpp"
#include "engine/formats/lexicon/paradigms.hpp"
#include "engine/formats/stream/reader.hpp"
#include "tests/fuzz/folder.hpp"

using namespace cotag;
using namespace cotag::fuzz;

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  const Folder folder;
  const std::string path = folder.write("list", bytes_of(data, size));
  for (const bool spans : {false, true}) {
    refusal_of([&] {
      const Corpus lexicon = read_lexicon(Runtime(1), path, {}, spans);
      require(lexicon.tagged_count() == lexicon.token_count(), "a tag for each word");
    });
  }
  refusal_of([&] {
    const Corpus forms = read_paradigms(Runtime(1), path, "", {"NOUN", "VERB"}).forms;
    for (uint32_t form = 0; form < forms.size(); ++form)
      require(forms.source(form).document->labels("lemma") != nullptr, "a lemma for each form");
  });
  refusal_of([&] {
    const Corpus entries = read_dictionary(Runtime(1), path, "", true);
    require(entries.size() == entries.token_count(), "one spelling in each entry");
  });
  return 0;
}
