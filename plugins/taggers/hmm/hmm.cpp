// A trigram hidden Markov model after TnT (Brants 2000).
#include <cotag/sdk/hmm/tagger.hpp>

namespace {

using namespace cotag::sdk;

struct Hmm : hmm::Tagger<Hmm> {
  static constexpr const char* name = "hmm";
  static constexpr const char* summary = "trigram hidden Markov model after TnT; trains at once";
  static constexpr uint32_t payload_version = 1;
  static constexpr std::array options =
      hmm::options_with(hmm::left_option("0.8"), hmm::rare_option("1"), beam_option("80"));

  using Tagger::Tagger;

  static hmm::Settings settings(Setup setup) { return hmm::Settings(setup); }
};

}  // namespace

COTAG_EXPORT_TAGGER(Hmm)
