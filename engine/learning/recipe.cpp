#include "engine/learning/recipe.hpp"

#include <array>

#include "engine/base/strings.hpp"

namespace cotag {
namespace {

struct Recipe {
  std::string_view name;
  std::string_view options;
};

// docs/recipe.md says what each part is worth.
constexpr std::array recipes{
    Recipe{"default",
           "method=self tagger=crf select=naive cache=1500 rounds=2 auto-weight=0.05 relabel=true "
           "self-tuning=true"},
    // Sentences without a name would pull the student toward O.
    Recipe{"names",
           "method=self tagger=crf select=filter:words=1 cache=3000 rounds=1 auto-weight=0.05 relabel=true "
           "self-tuning=true"},
    Recipe{"self", "method=self tagger=hmm select=naive cache=500 rounds=50"},
    Recipe{"co", "method=co tagger=hmm tagger=maxent select=naive cache=500 rounds=50"},
    Recipe{"tri",
           "method=tri tagger=crf tagger=hmm tagger=maxent select=naive cache=2000 rounds=9 relabel=true"},
    Recipe{"em", "method=em tagger=hmm cache=0 rounds=3"},
    Recipe{"suggest", "select=coverage"},
    Recipe{"suggest-with-model", "select=uncertainty"},
};

}  // namespace

Options::Entries recipe_options(std::string_view name) {
  Options::Entries entries;
  for (const Recipe& recipe : recipes) {
    if (recipe.name != name) continue;
    for (const std::string& option : split(recipe.options, ' ')) {
      const size_t equals = option.find('=');
      entries.emplace_back(option.substr(0, equals), option.substr(equals + 1));
    }
  }
  return entries;
}

}  // namespace cotag
