// A maximum-entropy Markov model after C&C (Curran and Clark 2003) and Ratnaparkhi (1996).
#include <cotag/sdk/word_keys.hpp>

#include "plugins/taggers/maxent/optimizers.hpp"
#include "plugins/taggers/maxent/scorer.hpp"

namespace cotag::maxent {
namespace {

class MaxEnt : public LatticeTagger<MaxEnt, TypeMemo<TypeEntry>> {
 public:
  static constexpr const char* name = "maxent";
  static constexpr const char* summary = "maximum-entropy tagger after C&C, with a window of five words";
  static constexpr uint32_t payload_version = 1;
  static constexpr bool exact_update = false;
  static constexpr std::array markers{COTAG_EXTENSION_CONSTRAINED, COTAG_EXTENSION_PARTIAL};
  static constexpr std::array options{
      choice_option(
          "features", "extended", "extended|ratnaparkhi|mandarin",
          "Ratnaparkhi's with shapes and case folding, his alone, or those of Wang, Huang and Harper"),
      number_option("variance", "5", 1e-3, 1e6, "of the Gaussian prior on each weight"),
      choice_option("optimizer", "adagrad", "adagrad|gis", "gis is the paper's, and far slower"),
      integer_option("iterations", "0", 0, 100000, "passes over the data; 0 chooses by its size"),
      number_option("dropout", "0.8", 0, 1,
                    "how often adagrad hides the spelling of a word that a teacher tagged"),
      flag_option("warm-start", true, "go on from the last round's weights"),
      number_option("rare", "5", 0, 1e9, "for ratnaparkhi and mandarin, a word with a lower count is rare"),
      integer_option("endings", "1000", 0, 1e9, "for mandarin, how many endings of rare words are features"),
      number_option("cutoff", "2", 1, 1e9, "the least count of a feature on a neighbouring word"),
      number_option("dictionary", "10", 0, 1e18,
                    "a word with this count gets only the tags that it was seen with"),
      beam_option("100")};

  struct Scorer : WindowScorer {
    Scorer(const MaxEnt& tagger, const Memo& memo) : WindowScorer(tagger.model_, memo) {}
  };

  static MaxEnt train(Host host, Setup setup, const Training& training) {
    MaxEnt tagger(host, setup);
    Parameters& model = tagger.model_;
    model.vocabulary.lexicon = Lexicon(training.lexicon(), model.tags);
    tagger.count_words(training.labelled(), 1);
    const Events events = tagger.events_of(host, training.labelled(), setup.integer("endings"));

    const auto* previous = setup.flag("warm-start") ? training.previous<MaxEnt>() : nullptr;
    const bool warm = previous != nullptr && tagger.start_from(previous->model_.weights);
    const bool gis = setup.text("optimizer") == "gis";
    Schedule schedule{setup.integer("iterations"), static_cast<float>(1 / setup.number("variance")),
                      setup.number("dropout"), training.random_seed()};
    if (schedule.iterations == 0) schedule.iterations = gis ? 200 : passes_for(events.all().size(), warm);
    (gis ? fit_gis : fit_adagrad)(host, events, schedule, model.weights);
    model.weights.round();
    return tagger;
  }

  std::string save() const {
    PayloadWriter out;
    model_.vocabulary.lexicon.save(out);
    model_.vocabulary.counts.save(out);
    model_.weights.save(out);
    return out.take();
  }

  static MaxEnt load(Host host, Setup setup, std::string_view payload, uint32_t version) {
    require(version == payload_version, "its version is unknown");
    PayloadReader in(payload);
    MaxEnt tagger(host, setup);
    tagger.model_.vocabulary.lexicon = Lexicon::load(in, setup.tags());
    tagger.model_.vocabulary.counts = TagCounts::load(in, setup.tags().size());
    tagger.model_.weights.load(in);
    in.finish();
    return tagger;
  }

  // A short fit on the new sentences alone. Weights that much data has settled move little, by AdaGrad's sums.
  void add(Host host, const Sentences& text) {
    Weights& weights = model_.weights;
    Change& change = changes_.emplace_back();
    change.size = weights.size();
    count_words(text, 1);
    const Events events = events_of(host, text, 0);
    change.ids = events.predicates();
    for (const PredicateId id : change.ids) {
      change.values.insert(change.values.end(), weights.row(id), weights.row(id) + weights.width());
      change.squares.push_back(weights.squares[id]);
    }
    fit_adagrad(host, events, {.iterations = 2, .precision = 0, .dropout = setup_.number("dropout")}, weights);
  }

  void undo(Host /*host*/, const Sentences& text) {
    if (changes_.empty()) throw std::logic_error("there is nothing to undo");
    Weights& weights = model_.weights;
    const Change& change = changes_.back();
    for (size_t index = 0; index < change.ids.size(); ++index) {
      std::copy_n(&change.values[index * weights.width()], weights.width(), weights.row(change.ids[index]));
      weights.squares[change.ids[index]] = change.squares[index];
    }
    weights.truncate(change.size);
    changes_.pop_back();
    count_words(text, -1);
  }

  Tags tags() const { return model_.tags; }
  Beam beam() const { return {model_.beam, most_states}; }
  void prepare(Host host, const Sentences& text, Memo& memo) const {
    memo.admit<EntryMaker>(host, text, model_);
  }

 private:
  static constexpr uint32_t most_states = 32;

  // The weights before an `add`.
  struct Change {
    uint32_t size = 0;
    std::vector<PredicateId> ids;
    std::vector<float> values;
    std::vector<float> squares;
  };

  MaxEnt(Host host, Setup setup)
      : setup_(setup),
        model_{.unicode = Unicode(host.raw()),
               .tags = setup.tags(),
               .vocabulary = {static_cast<FeatureSet>(setup.integer("features")), setup.number("rare"), {}, {}},
               .weights = Weights(setup.tags().size()),
               .dictionary = setup.number("dictionary"),
               .beam = static_cast<float>(std::log(setup.number("beam")))} {}

  static uint32_t passes_for(size_t events, bool warm) {
    const size_t passes = warm ? std::clamp<size_t>(300'000 / (events + 1), 3, 20)
                               : std::clamp<size_t>(1'000'000 / (events + 1), 6, 40);
    return static_cast<uint32_t>(passes);
  }

  void count_words(const Sentences& text, double sign) {
    model_.vocabulary.lexicon.extend(text, sign);
    const WordKeys keys(text);
    for (uint32_t sentence = 0; sentence < text.size(); ++sentence) {
      const double amount = as_count(sign * text.weight(sentence));
      for (uint32_t token = text.start(sentence); token < text.start(sentence + 1); ++token) {
        if (text.tags()[token] != no_tag)
          model_.vocabulary.counts.add(keys[text.words()[token]], text.tags()[token], amount);
      }
    }
  }

  Events events_of(Host host, const Sentences& text, uint32_t endings) {
    WordPredicates predicates(model_.unicode, model_.vocabulary);
    return {host, text, predicates, {setup_.number("cutoff"), endings}, model_.weights};
  }

  bool start_from(const Weights& previous) {
    Weights& weights = model_.weights;
    if (weights.overlap() || previous.overlap() || previous.tag_count() != weights.tag_count()) return false;
    for (PredicateId id = 1; id < weights.size(); ++id) {
      const PredicateId old = previous.find(weights.key(id));
      std::copy_n(previous.row(old), weights.width(), weights.row(id));
      weights.squares[id] = previous.squares[old] * 0.5F;
    }
    return true;
  }

  Setup setup_;
  Parameters model_;
  std::vector<Change> changes_;
};

}  // namespace
}  // namespace cotag::maxent

COTAG_EXPORT_TAGGER(cotag::maxent::MaxEnt)
