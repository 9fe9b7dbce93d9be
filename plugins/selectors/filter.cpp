// Section 5.4.3 of Ji and Grishman 2006.
#include <cotag/sdk/selector.hpp>

namespace {

using namespace cotag::sdk;

class Filter {
 public:
  static constexpr const char* name = "filter";
  static constexpr const char* summary =
      "drops sentences that are short or have no name (Ji and Grishman 2006)";
  static constexpr std::array options{
      integer_option("words", "6", 0, 1e6, "the fewest words in a sentence"),
      integer_option("names", "1", 0, 1e6, "the fewest names in a sentence, when the tags are spans")};
  static constexpr Needs needs{};

  explicit Filter(Setup setup)
      : tags_(setup.tags()),
        words_(setup.integer("words")),
        names_(tags_.are_spans() ? setup.integer("names") : 0) {}

  void select(Host /*host*/, const Selection& selection) const {
    const Sentences cache = selection.cache();
    for (const uint32_t sentence : selection.candidates()) {
      if (cache.length(sentence) < words_ || tags_.spans(cache.tags(sentence)).size() < names_)
        selection.keep()[sentence] = 0;
    }
  }

 private:
  Tags tags_;
  uint32_t words_;
  uint32_t names_;
};

}  // namespace

COTAG_EXPORT_SELECTOR(Filter)
