#include <cotag/sdk/selector.hpp>

namespace {

using namespace cotag::sdk;

struct Naive {
  static constexpr const char* name = "naive";
  static constexpr const char* summary = "keeps the whole cache (Clark, Curran and Osborne 2003)";
  static constexpr std::array<cotag_option, 0> options{};
  static constexpr Needs needs{};

  explicit Naive(Setup /*setup*/) {}
  void select(Host /*host*/, const Selection& /*selection*/) {}
};

}  // namespace

COTAG_EXPORT_SELECTOR(Naive)
