#include <cotag/sdk/random.hpp>
#include <cotag/sdk/ranking.hpp>
#include <cotag/sdk/selector.hpp>

namespace {

using namespace cotag::sdk;

class RandomShare {
 public:
  static constexpr const char* name = "random";
  static constexpr const char* summary =
      "keeps a random share of the cache, or fills a labelling budget at random";
  static constexpr std::array options{number_option("share", "0.1", 0, 1, "the share of the cache to keep")};
  static constexpr Needs needs{.purposes = COTAG_SELECTS_FOR_STUDENT | COTAG_SELECTS_FOR_LABELLING};

  explicit RandomShare(Setup setup) : share_(setup.number("share")) {}

  void select(Host /*host*/, const Selection& selection) const {
    Random random(selection.random_seed());
    if (!selection.keep_words().empty()) return keep_random_words(random, selection);
    std::vector<uint32_t> order = selection.candidates();
    random.shuffle(order);
    if (selection.budget() == 0) {
      order.resize(share_of(order.size(), share_));
    } else {
      order = within_budget(order, selection.cache(), selection.budget());
    }
    selection.keep_only(order);
  }

 private:
  static void keep_random_words(Random& random, const Selection& selection) {
    uint32_t left = selection.budget();
    for (const uint32_t token : random.permutation(selection.keep_words().size())) {
      uint8_t& keep = selection.keep_words()[token];
      if (left == 0) keep = 0;
      if (keep != 0) --left;
    }
  }

  double share_;
};

}  // namespace

COTAG_EXPORT_SELECTOR(RandomShare)
