// One hidden Markov model from a little annotated text and much projected text (Xi and Hwa 2005).
#include <cotag/sdk/hmm/decoder.hpp>

namespace {

using namespace cotag::sdk;
using namespace cotag::sdk::hmm;

// In the order of the option's choices.
enum class Combine : uint8_t { backoff, interpolate, concat, merge, reverse_merge };

class Backoff : public Decoder<Backoff> {
 public:
  static constexpr const char* name = "backoff";
  static constexpr const char* summary =
      "trigram hidden Markov model that backs off from the seed to --noisy data";
  static constexpr uint32_t payload_version = 1;
  static constexpr std::array options = options_with(
      choice_option("combine", "backoff", "backoff|interpolate|concat|merge|reverse-merge",
                    "how the annotated and the noisy counts become one model"),
      number_option(
          "spelling", "0.5", 0, 1,
          "for backoff, the weight of the seed's spelling model against the noisy counts; 0 in the paper"),
      number_option("lambda", "0.8", 0, 1, "for interpolate, the annotated emissions' share"),
      left_option("0.8"), rare_option("1"), beam_option("200"));

  static Backoff train(Host host, Setup setup, const Training& training) {
    Backoff model(host, setup);
    model.lexicon_ = Lexicon(training.lexicon(), setup.tags());
    model.lexicon_.extend(training.labelled());
    const bool apart = model.combine_ != Combine::concat;
    const auto is_projected = [&](uint8_t origin) { return apart && origin == COTAG_ORIGIN_NOISY; };
    model.annotated_.learn(host, training.labelled(),
                           [&](uint8_t origin) { return is_projected(origin) ? 0 : 1; });
    model.projected_.learn(host, training.labelled(),
                           [&](uint8_t origin) { return is_projected(origin) ? 1 : 0; });
    model.finish();
    return model;
  }

  static Backoff reestimate(Host host, Setup setup, const Training& training, double pool_weight) {
    Backoff model = train(host, setup, training);
    if (!training.pool()) return model;
    const auto* previous = training.previous<Backoff>();
    (previous != nullptr ? *previous : model).expect(host, *training.pool(), pool_weight, model.annotated_);
    model.finish();
    return model;
  }

  std::string save() const {
    PayloadWriter out;
    lexicon_.save(out);
    annotated_.save(out);
    projected_.save(out);
    return out.take();
  }

  static Backoff load(Host host, Setup setup, std::string_view payload, uint32_t version) {
    require(version == payload_version, "its version is unknown");
    PayloadReader in(payload);
    Backoff model(host, setup);
    model.lexicon_ = Lexicon::load(in, setup.tags());
    model.annotated_.load(in);
    model.projected_.load(in);
    in.finish();
    model.finish();
    return model;
  }

  const Counts& counts() const {
    const bool reversed = combine_ == Combine::reverse_merge && !is_empty(projected_);
    return reversed || is_empty(annotated_) ? projected_ : annotated_;
  }

  void distribution(const WordForm& form, Shares& shares, Scratch& scratch) const {
    if (is_empty(annotated_) || is_empty(projected_)) return counts().distribution(form, shares, scratch);
    annotated_.guess(form, shares, scratch);
    projected_.guess(form, scratch.spare, scratch);
    const CountRow annotated = annotated_.tallies().words[form.key];
    const CountRow projected = projected_.tallies().words[form.key];
    const double frequency = (projected.total + projected_guess_strength) / projected_total_;
    for (Tag tag = 0; tag < shares.size(); ++tag) {
      const double prior = tables_->transitions.prior(tag);
      const Evidence evidence{.seen = annotated.of(tag),
                              .guessed = shares[tag],
                              .projected = projected.of(tag) + projected_guess_strength * scratch.spare[tag],
                              .from_spelling = shares[tag] * frequency / prior};
      shares[tag] = static_cast<float>(emission(evidence, totals_[tag]) * prior) + 1e-30F;
    }
    normalize(shares);
  }

 private:
  // Projected counts deserve more smoothing than annotated ones.
  static constexpr double projected_guess_strength = 2;
  // Added to a tag's totals, since it may have no example.
  static constexpr double half_count = 0.5;

  // Of one tag.
  struct Totals {
    double annotated = 0;
    double projected = half_count;
    double alpha = 0;
    double beta = 1;
  };

  // Of one word with one tag.
  struct Evidence {
    double seen;           // its annotated count
    double guessed;        // P(tag | spelling), by the annotated words
    double projected;      // its projected count, smoothed
    double from_spelling;  // `guessed` as P(word | tag)
  };

  // P(word | tag)
  double emission(const Evidence& word, const Totals& totals) const {
    const double annotated =
        (word.seen + Counts::guess_strength * word.guessed) / (totals.annotated + half_count);
    const double projected = word.projected / totals.projected;
    if (combine_ == Combine::merge) return projected;
    if (combine_ == Combine::reverse_merge) return annotated;
    if (combine_ == Combine::interpolate) return lambda_ * annotated + (1 - lambda_) * projected;
    const double unseen = totals.beta * projected * std::pow(word.from_spelling / projected, spelling_);
    // A fraction of a count, as EM gives, is only that much evidence.
    return (word.seen > 0 ? totals.alpha * word.seen / totals.annotated : 0) +
           std::max(0.0, 1 - word.seen) * unseen;
  }

  Backoff(Host host, Setup setup)
      : Decoder(host, setup, Settings(setup)),
        combine_(static_cast<Combine>(setup.integer("combine"))),
        lambda_(setup.number("lambda")),
        spelling_(setup.number("spelling")),
        annotated_(settings_, setup.tags().size()),
        projected_(settings_, setup.tags().size()) {}

  static bool is_empty(const Counts& counts) { return counts.tallies().words.empty(); }

  void finish() {
    tables_ = std::make_shared<Tables>(counts(), tags(), settings_);
    // Witten-Bell: alpha keeps for the annotated words their share, and beta spreads the rest over the others.
    projected_total_ = 0;
    totals_.assign(tags().size(), {});
    std::vector<double> types(tags().size());
    std::vector<double> shadowed(tags().size());
    projected_.tallies().words.each([&](uint64_t /*word*/, CountRow row) {
      for (const TagCount& cell : row) totals_[cell.tag].projected += cell.count;
    });
    annotated_.tallies().words.each([&](uint64_t word, CountRow row) {
      for (const TagCount& cell : row) {
        totals_[cell.tag].annotated += cell.count;
        types[cell.tag] += std::min(1.0, cell.count);
        shadowed[cell.tag] +=
            as_count(std::min(1.0, cell.count) * projected_.tallies().words[word].of(cell.tag));
      }
    });
    for (Tag tag = 0; tag < totals_.size(); ++tag) {
      Totals& totals = totals_[tag];
      projected_total_ += totals.projected;
      totals.alpha = totals.annotated / std::max(half_count, totals.annotated + types[tag]);
      totals.beta = (1 - totals.alpha) / std::max(0.1, 1 - shadowed[tag] / totals.projected);
    }
  }

  Combine combine_;
  double lambda_;
  double spelling_;
  Counts annotated_;
  Counts projected_;
  std::vector<Totals> totals_;
  double projected_total_ = 0;
};

}  // namespace

COTAG_EXPORT_TAGGER(Backoff)
