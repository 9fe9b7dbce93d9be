// The second-order hidden Markov model of Thede and Harper (1999), as Wang, Huang and Harper (2007) refine it.
#include <cotag/sdk/hmm/tagger.hpp>

namespace {

using namespace cotag::sdk;

struct Hmm2 : hmm::Tagger<Hmm2> {
  static constexpr const char* name = "hmm2";
  static constexpr const char* summary =
      "second-order hidden Markov model: a word depends on the tags on both sides";
  static constexpr uint32_t payload_version = 1;
  static constexpr std::array options = hmm::options_with(
      hmm::left_option("0.7"),
      number_option("right", "0.7", 0, 1,
                    "the weight of P(word | tag, tag after); 0.5 on each side is the geometric mean"),
      hmm::rare_option("0"),
      flag_option("characters", true,
                  "all the characters of an unknown word tell of it, by their geometric mean"),
      beam_option("200"));

  using Tagger::Tagger;

  static hmm::Settings settings(Setup setup) {
    hmm::Settings settings(setup);
    settings.exponents[hmm::right] = static_cast<float>(setup.number("right"));
    settings.guesser.characters = setup.flag("characters");
    return settings;
  }
};

}  // namespace

COTAG_EXPORT_TAGGER(Hmm2)
