// A hidden Markov model over one body of counts, which can be added to and taken back exactly. The Model
// derives from Tagger<Model>, inherits its constructor and has: static Settings settings(Setup).
#pragma once

#include <cotag/sdk/hmm/decoder.hpp>
#include <cstdint>
#include <string>
#include <string_view>

namespace cotag::sdk::hmm {

template <class Model>
class Tagger : public Decoder<Model> {
 public:
  static constexpr bool exact_update = true;

  Tagger(Host host, Setup setup)
      : Decoder<Model>(host, setup, Model::settings(setup)), counts_(this->settings_, setup.tags().size()) {}

  static Model train(Host host, Setup setup, const Training& training) {
    Model model(host, setup);
    model.lexicon_ = Lexicon(training.lexicon(), setup.tags());
    model.add(host, training.labelled());
    return model;
  }

  static Model reestimate(Host host, Setup setup, const Training& training, double pool_weight) {
    Model model = train(host, setup, training);
    if (!training.pool()) return model;
    const auto* previous = training.previous<Model>();
    (previous != nullptr ? *previous : model).expect(host, *training.pool(), pool_weight, model.counts_);
    model.finish();
    return model;
  }

  void add(Host host, const Sentences& text) { count(host, text, 1); }
  void undo(Host host, const Sentences& text) { count(host, text, -1); }

  std::string save() const {
    PayloadWriter out;
    this->lexicon_.save(out);
    counts_.save(out);
    return out.take();
  }

  static Model load(Host host, Setup setup, std::string_view payload, uint32_t version) {
    require(version == Model::payload_version, "its version is unknown");
    PayloadReader in(payload);
    Model model(host, setup);
    model.lexicon_ = Lexicon::load(in, setup.tags());
    model.counts_.load(in);
    in.finish();
    model.finish();
    return model;
  }

  const Counts& counts() const { return counts_; }
  void distribution(const WordForm& form, Shares& shares, Scratch& scratch) const {
    counts_.distribution(form, shares, scratch);
  }

 private:
  void count(Host host, const Sentences& text, double sign) {
    this->lexicon_.extend(text, sign);
    counts_.learn(host, text, [&](uint8_t /*origin*/) { return sign; });
    finish();
  }

  void finish() { this->tables_ = std::make_shared<Tables>(counts_, this->tags(), this->settings_); }

  Counts counts_;
};

}  // namespace cotag::sdk::hmm
