// The name tagger of Bikel, Miller, Schwartz and Weischedel 1997, as Ji and Grishman 2006 use it.
#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "best_path.hpp"
#include "counting.hpp"
#include "guesser.hpp"
#include "scorer.hpp"

namespace cotag::nymble {

class Nymble : public LatticeTagger<Nymble, TypeMemo<Entry>> {
 public:
  static constexpr const char* name = "nymble";
  static constexpr const char* summary =
      "hidden Markov model for names (Bikel and others 1997); trains at once";
  static constexpr uint32_t payload_version = 1;
  static constexpr std::array options{
      integer_option("folds", "20", 2, 1000,
                     "a word in only one of this many stretches of the seed trains the unknown word"),
      flag_option("structure", true,
                  "in scripts without capitals, learn the prefixes, suffixes and transliterations of names"),
      number_option("spelling", "1", 0, 10,
                    "the weight of an unknown word's characters; 0 for its word feature alone"),
      number_option("gazetteer", "9", 0, 100,
                    "the log odds that each word of a name in --lexicon gains; a third for a known word"),
      number_option("beam", "1000", 1, 1e15,
                    "in plain tagging, drop a path that is this many times less likely than the best")};
  static constexpr std::array markers{COTAG_EXTENSION_CONSTRAINED, COTAG_EXTENSION_PARTIAL};
  // What was learned about unknown words stays as training left it.
  static constexpr bool exact_update = false;

  struct Scorer : TagScorer {
    Scorer(const Nymble& model, const Memo& memo) : TagScorer(model.steps(memo)) {}
  };

  static Nymble train(Host host, Setup setup, const Training& training) {
    Nymble model(host, setup);
    const Classes& classes = model.chains_.classes();
    const Sentences text = training.labelled();
    Fixed& fixed = *model.fixed_;
    if (setup.flag("structure")) fixed.structure = NameStructure(host, text, classes);
    if (model.spelling_weight_ > 0) fixed.guesser = Guesser(host, text, classes);
    if (const auto lexicon = training.lexicon()) fixed.gazetteer = Gazetteer(*lexicon, classes);
    Counter counter(host, text, fixed.structure, model.chains_);
    counter.hold_out(setup.integer("folds"));
    counter.count(1);
    model.finish();
    return model;
  }

  void add(Host host, const Sentences& text) { change(host, text, 1); }
  void undo(Host host, const Sentences& text) { change(host, text, -1); }

  std::string save() const {
    PayloadWriter out;
    fixed_->structure.save(out);
    fixed_->guesser.save(out);
    fixed_->gazetteer.save(out);
    chains_.save(out);
    return out.take();
  }

  static Nymble load(Host host, Setup setup, std::string_view payload, uint32_t version) {
    require(version == payload_version, "its version is unknown");
    PayloadReader in(payload);
    Nymble model(host, setup);
    model.fixed_->structure.load(in);
    model.fixed_->guesser.load(in, model.chains_.classes());
    model.fixed_->gazetteer.load(in, model.chains_.classes());
    model.chains_.load(in);
    in.finish();
    model.finish();
    return model;
  }

  void tag(Host host, const Batch& batch, Memo& memo, Tag* tags) const {
    constexpr size_t block = 32;
    prepare(host, batch, memo);
    std::vector<std::unique_ptr<BestPath>> searches(host.threads());
    host.parallel_blocks(batch.size(), block, [&](uint32_t begin, uint32_t end, uint32_t worker) {
      if (!searches[worker]) searches[worker] = std::make_unique<BestPath>(steps(memo), width_);
      memo.prefetch(batch.words().subspan(batch.start(begin), batch.start(end) - batch.start(begin)));
      for (uint32_t sentence = begin; sentence < end; ++sentence)
        searches[worker]->find(batch.words(sentence), batch.held(sentence), tags + batch.start(sentence));
    });
  }

  Tags tags() const { return chains_.classes().tags(); }
  // None for scores, marginals and n-best: a margin needs the second best sequence, however far behind it is.
  Beam beam() const { return {}; }
  void prepare(Host host, const Sentences& text, Memo& memo) const {
    memo.admit<EntryMaker>(host, text, *this);
  }

 private:
  // What only training changes. Copies of a model share it.
  struct Fixed {
    NameStructure structure;
    Guesser guesser;
    Gazetteer gazetteer;
  };

  class EntryMaker {
   public:
    explicit EntryMaker(const Nymble& model) : model_(model), spelling_(model.unicode_) {}

    void open(std::string_view word) {
      spelling_.assign(word);
      spelling_.fold(folded_);
    }

    Entry entry(Arena& arena) {
      const Chains& chains = model_.chains_;
      const Token token{chains.find(folded_), feature_of(spelling_, model_.fixed_->structure)};
      const float* const extra = token.word == Token::unknown ? guess(arena) : nullptr;
      Entry entry{.inner = model_.tables_->column(chains, token, extra, arena),
                  .hash = stable_hash(spelling_.word())};
      if (token.as_first().feature == token.feature) return entry;
      entry.first = new (arena.allocate<Column>(1))
          Column(model_.tables_->column(chains, token.as_first(), extra, arena));
      return entry;
    }

   private:
    // By tag.
    const float* guess(Arena& arena) {
      const Classes& classes = model_.chains_.classes();
      guess_.assign(classes.size(), 0);
      model_.fixed_->guesser.add_scores(spelling_, model_.spelling_weight_, guess_);
      auto* const scores = arena.allocate<float>(classes.tags().size());
      for (Tag tag = 0; tag < classes.tags().size(); ++tag) scores[tag] = guess_[classes.of(tag)];
      return scores;
    }

    const Nymble& model_;
    Spelling spelling_;
    std::string folded_;
    std::vector<float> guess_;
  };

  Nymble(Host host, Setup setup)
      : unicode_(host.raw()),
        spelling_weight_(setup.number("spelling")),
        listed_bonus_(static_cast<float>(setup.number("gazetteer"))),
        width_(static_cast<float>(std::log(setup.number("beam")))),
        chains_(Classes(setup.tags())) {}

  Steps steps(const Memo& memo) const { return {chains_, *tables_, fixed_->gazetteer, listed_bonus_, memo}; }

  void change(Host host, const Sentences& text, double sign) {
    Counter(host, text, fixed_->structure, chains_).count(sign);
    finish();
  }

  void finish() { tables_ = std::make_shared<Tables>(chains_); }

  Unicode unicode_;
  double spelling_weight_;
  float listed_bonus_;
  float width_;
  Chains chains_;
  std::shared_ptr<Fixed> fixed_ = std::make_shared<Fixed>();
  std::shared_ptr<const Tables> tables_;
};

}  // namespace cotag::nymble
