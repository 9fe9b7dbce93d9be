#include <cotag/sdk/ranking.hpp>
#include <cotag/sdk/selector.hpp>

namespace {

using namespace cotag::sdk;

class MaxScore {
 public:
  static constexpr const char* name = "max-score";
  static constexpr const char* summary =
      "keeps what the teacher is surest of (Wang, Huang and Harper 2007; Xi and Hwa 2005)";
  static constexpr std::array options{number_option("share", "0.5", 0, 1, "the share of the cache to keep")};
  static constexpr Needs needs{.teacher = COTAG_EXTENSION_SCORES};

  explicit MaxScore(Setup setup) : share_(setup.number("share")) {}

  void select(Host /*host*/, const Selection& selection) const {
    std::vector<uint32_t> best =
        highest_first(selection.candidates(), selection.teacher().score(selection.cache()).scores);
    best.resize(share_of(best.size(), share_));
    selection.keep_only(best);
  }

 private:
  double share_;
};

}  // namespace

COTAG_EXPORT_SELECTOR(MaxScore)
