// A first-order conditional random field over spelling, neighbours and word vectors.
#include "plugins/taggers/crf/decoder.hpp"
#include "plugins/taggers/crf/likelihood.hpp"
#include "plugins/taggers/crf/mentions.hpp"
#include "plugins/taggers/crf/noisy.hpp"

namespace cotag::crf {
namespace {

// Few labels leave rare tags too unlikely; this gives some of that back.
std::vector<Score> leanings_of(const Sentences& labelled, uint32_t tags, double balance) {
  std::vector<double> counts(tags);
  for (uint32_t sentence = 0; sentence < labelled.size(); ++sentence) {
    for (const Tag tag : labelled.tags(sentence)) {
      if (tag != no_tag) counts[tag] += labelled.weight(sentence);
    }
  }
  const double most = *std::max_element(counts.begin(), counts.end());
  std::vector<Score> leanings(score_width(tags));
  for (Tag tag = 0; tag < tags; ++tag) {
    if (counts[tag] > 0)
      leanings[tag] = to_score(static_cast<float>(balance * std::log((most + 1) / (counts[tag] + 1))));
  }
  return leanings;
}

// "Colorectal cancer" ends in the listed "cancer", so the first word's head start goes to both tags of its
// type.
void let_listed_names_start_earlier(const Tags& tags, Weights& weights) {
  std::vector<float> nats(tags.size());
  for (uint32_t type = 0; type < tags.span_type_count(); ++type) {
    const uint64_t key = Gazetteer::feature_of(tags.span_tag(COTAG_SPAN_BEGIN, type));
    for (Tag tag = 0; tag < nats.size(); ++tag)
      nats[tag] = static_cast<float>(weights.own[key][tag]) / steps_per_nat;
    nats[tags.span_tag(COTAG_SPAN_INSIDE, type)] += Gazetteer::head_start;
    weights.own.set(key, nats.data());
  }
}

double count_gold_tags(const Sentences& labelled) {
  double gold = 0;
  for (uint32_t sentence = 0; sentence < labelled.size(); ++sentence) {
    const std::span<const Tag> tags = labelled.tags(sentence);
    if (labelled.origin(sentence) != COTAG_ORIGIN_GOLD) continue;
    gold +=
        static_cast<double>(tags.size()) - static_cast<double>(std::count(tags.begin(), tags.end(), no_tag));
  }
  return gold;
}

// A model that has learned from its own guesses is surer than it is right, the more so with few labels. Fitted
// on the dev sets of en-web, wo-wolof, ha-hausa, en-names and zh-names.
double self_taught_temperature(double gold_tags) {
  constexpr double overconfidence = 17;
  constexpr double prior_tags = 100;  // keeps it finite without labels
  return 1 + overconfidence / std::sqrt(gold_tags + prior_tags);
}

// From labels alone, the prior keeps it modest. Spans are surer, for their wide margin in training. Fitted on
// the dev sets of five treebanks and three tasks of names, from 5 to 1,500 sentences.
double calibrating_temperature(const Sources& sources, const Sentences& labelled, double gold_tags) {
  const bool spans = sources.tags.are_spans();
  for (uint32_t sentence = 0; sentence < labelled.size(); ++sentence) {
    if (labelled.origin(sentence) != COTAG_ORIGIN_GOLD)
      return std::max(self_taught_temperature(gold_tags), spans ? 2.6 : 0);
  }
  const double usual = (spans ? 1.6 : 0.86) * (sources.vectors != nullptr ? 1.2 : 1);
  return usual * std::pow(std::clamp(gold_tags, 50.0, 50'000.0) / 1000, 0.05);
}

// With many labels, the last steps cost much and change no accuracy. Tuned on all of en-web.
double looseness(double gold_tags) {
  constexpr double many_tags = 80'000;
  constexpr double loosest = 2.5;
  return std::clamp(gold_tags / many_tags, 1.0, loosest);
}

// O dwarfs the other tags, and each word of a name gains, so spans need only this share of the balance.
constexpr double span_balance = 0.4;
// Where all tags are automatic, they are a list's, whose doubted words already lean toward names. Tuned on dev,
// with lists for en-disease and ha-names.
constexpr double list_balance = 0.17;
// A teacher's probabilities already give rare parts of speech their due. Tuned on dev, with the encoder.
constexpr double taught_balance = 0.25;

double share_of_balance(const Tags& tags, const Training& training) {
  if (!tags.are_spans()) return training.soft_tags() != nullptr ? taught_balance : 1;
  const Sentences labelled = training.labelled();
  for (uint32_t sentence = 0; sentence < labelled.size(); ++sentence) {
    if (labelled.origin(sentence) != COTAG_ORIGIN_AUTOMATIC) return span_balance;
  }
  return list_balance;
}

// What to do with a decoder that has the sentences from `begin` to `end` open.
using UseOfRun = std::function<void(Decoder& decoder, uint32_t begin, uint32_t end)>;

UseOfRun for_each_sentence(std::function<void(Decoder& decoder, uint32_t sentence)> use) {
  return [use = std::move(use)](Decoder& decoder, uint32_t begin, uint32_t end) {
    for (uint32_t sentence = begin; sentence < end; ++sentence) use(decoder, sentence);
  };
}

class Crf {
 public:
  static constexpr const char* name = "crf";
  static constexpr const char* summary =
      "a conditional random field with word vectors; the most accurate from little data";
  static constexpr uint32_t payload_version = 2;
  static constexpr std::array options{
      number_option("l2", "0.7", 1e-4, 1e4, "the strength of the prior that keeps weights small"),
      number_option("balance", "0.35", 0, 2, "how much rare tags are favoured; for names, more raises recall"),
      number_option("temperature", "1", 0.5, 10, "more makes probabilities less sure; the tags stay the same"),
      number_option("mentions", "4", 0, 50, "for names, the say of a word's other mentions in its document"),
      integer_option("iterations", "100", 1, 100000, "the most steps of L-BFGS"),
      number_option("tolerance", "0.008", 0, 1,
                    "stop when three steps lower the loss by less than this share; looser with many labels")};
  static constexpr std::array markers{COTAG_EXTENSION_CONSTRAINED, COTAG_EXTENSION_PARTIAL,
                                      COTAG_EXTENSION_SOFT_TAGS, COTAG_EXTENSION_VECTORS};
  static constexpr bool exact_update = false;
  using Memo = TypeEntries;

  static Crf train(Host host, Setup setup, const Training& training) {
    const Tags tags = setup.tags();
    auto sources = std::make_shared<Sources>(Sources{
        tags, Unicode(host.raw()), setup.vectors(),
        tags.are_spans() ? Lexicon() : Lexicon(training.lexicon(), tags), Gazetteer(training.lexicon(), tags)});
    sources->lexicon.extend(training.labelled());
    const NoisyData noisy(host, tags, training.labelled());
    const Examples examples(host, *sources, noisy.to_train_on(),
                            tags.are_spans() ? std::nullopt : training.lexicon(), training.soft_tags());
    Likelihood likelihood(host, examples, *sources, static_cast<float>(setup.number("l2")));
    const Crf* previous = training.previous<Crf>();
    std::vector<float> point = previous == nullptr ? std::vector<float>(likelihood.size())
                                                   : likelihood.gather(previous->tables_->weights);
    const double gold_tags = count_gold_tags(training.labelled());
    minimize(host, likelihood, point, setup.integer("iterations"),
             setup.number("tolerance") * looseness(gold_tags));
    Weights weights(tags.size(), sources->dimensions());
    likelihood.scatter(std::move(point), weights);
    noisy.add_leads(weights);
    if (!sources->gazetteer.empty()) let_listed_names_start_earlier(tags, weights);
    weights.leanings = leanings_of(noisy.to_train_on(), tags.size(),
                                   setup.number("balance") * share_of_balance(tags, training));
    weights.vote_temperature = static_cast<float>(self_taught_temperature(gold_tags));
    weights.temperature = static_cast<float>(setup.number("temperature") *
                                             calibrating_temperature(*sources, training.labelled(), gold_tags));
    return {setup, sources, std::move(weights)};
  }

  static Crf load(Host host, Setup setup, std::string_view payload, uint32_t version) {
    require(version >= 1 && version <= payload_version, "its version is unknown");
    const Tags tags = setup.tags();
    PayloadReader in(payload);
    auto sources = std::make_shared<Sources>(
        Sources{tags, Unicode(host.raw()), setup.vectors(), Lexicon::load(in, tags), {}});
    sources->gazetteer.load(in, tags);
    Weights weights(tags.size(), sources->dimensions());
    weights.load(in, version);
    in.finish();
    return {setup, sources, std::move(weights)};
  }

  std::string save() const {
    PayloadWriter out;
    tables_->sources->lexicon.save(out);
    tables_->sources->gazetteer.save(out);
    tables_->weights.save(out);
    return out.take();
  }

  // A short fit to the new sentences alone, with the prior centred on the present weights.
  void add(Host host, const Sentences& sentences) {
    constexpr uint32_t steps = 10;
    // The old sentences are not here to hold the weights that they set, so mostly new features move.
    constexpr float stiffness = 1e5;
    const Examples examples(host, *tables_->sources, sentences, std::nullopt);
    Likelihood likelihood(host, examples, *tables_->sources, static_cast<float>(setup_.number("l2")));
    Weights weights = tables_->weights;
    std::vector<float> point = likelihood.gather(weights);
    likelihood.centre_prior_on(point, stiffness);
    minimize(host, likelihood, point, steps, setup_.number("tolerance"));
    likelihood.scatter(std::move(point), weights);
    before_add_ = std::exchange(tables_, Crf(setup_, tables_->sources, std::move(weights)).tables_);
  }

  void undo(Host /*host*/, const Sentences& /*sentences*/) {
    if (before_add_) tables_ = std::exchange(before_add_, nullptr);
  }

  void tag(Host host, const Batch& batch, Memo& memo, Tag* tags) const {
    decode(host, batch, memo,
           [&](Decoder& decoder, uint32_t /*begin*/, uint32_t /*end*/) { decoder.best(tags); });
  }

  void score(Host host, const Batch& batch, Memo& memo, Tag* tags, double* scores) const {
    decode(host, batch, memo, for_each_sentence([&](Decoder& decoder, uint32_t sentence) {
             scores[sentence] =
                 decoder.best_with_score(chain_of(batch, sentence), tags + batch.start(sentence)) /
                 batch.length(sentence);
           }));
  }

  void marginals(Host host, const Batch& batch, Memo& memo, float* probabilities) const {
    decode(host, batch, memo, for_each_sentence([&](Decoder& decoder, uint32_t sentence) {
             decoder.marginals(chain_of(batch, sentence), tables_->calibrated,
                               probabilities + size_t{batch.start(sentence)} * tables_->weights.tags);
           }));
  }

  void nbest(Host host, const Batch& batch, Memo& memo, uint32_t n, Tag* tags, double* scores) const {
    decode(host, batch, memo, for_each_sentence([&](Decoder& decoder, uint32_t sentence) {
             decoder.nbest(chain_of(batch, sentence), n, tags + batch.start(sentence), batch.token_count(),
                           scores + size_t{sentence} * n);
           }));
  }

 private:
  Crf(Setup setup, std::shared_ptr<const Sources> sources, Weights weights)
      : setup_(setup), tables_(std::make_shared<const Tables>(std::move(sources), std::move(weights))) {}

  void decode(Host host, const Batch& batch, Memo& memo, const UseOfRun& use) const {
    admit_types(host, batch, *tables_, memo);
    const Tags& tags = tables_->sources->tags;
    const auto strength = static_cast<float>(setup_.number("mentions"));
    if (!tags.are_spans() || batch.document_count() == 0 || strength == 0)
      return each_run(host, batch, memo, use);
    Mentions mentions(batch, tags);
    each_run(host, batch, memo,
             for_each_sentence([&](Decoder& decoder, uint32_t sentence) { mentions.note(decoder, sentence); }));
    mentions.pool_by_document(memo);
    each_run(host, batch, memo, [&](Decoder& decoder, uint32_t begin, uint32_t end) {
      for (uint32_t sentence = begin; sentence < end; ++sentence) mentions.vote(decoder, sentence, strength);
      use(decoder, begin, end);
    });
  }

  void each_run(Host host, const Batch& batch, const Memo& memo, const UseOfRun& use) const {
    constexpr size_t block = 32;
    // The scores of a run stay in the cache.
    const uint32_t most_tokens = 8192 / score_width(tables_->weights.tags);
    std::vector<std::unique_ptr<Decoder>> decoders(host.threads());
    host.parallel_blocks(batch.size(), block, [&](uint32_t begin, uint32_t block_end, uint32_t worker) {
      if (!decoders[worker]) decoders[worker] = std::make_unique<Decoder>(*tables_, memo);
      for (uint32_t end = begin + 1; begin < block_end; begin = end++) {
        while (end < block_end && batch.start(end) - batch.start(begin) < most_tokens) ++end;
        decoders[worker]->open(batch, begin, end);
        use(*decoders[worker], begin, end);
      }
    });
  }

  Setup setup_;
  std::shared_ptr<const Tables> tables_;
  std::shared_ptr<const Tables> before_add_;
};

}  // namespace
}  // namespace cotag::crf

COTAG_EXPORT_TAGGER(cotag::crf::Crf)
