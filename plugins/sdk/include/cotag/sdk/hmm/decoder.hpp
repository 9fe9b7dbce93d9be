// Tagging with a hidden Markov model, and the counts that it expects in unlabelled text. The Model derives
// from Decoder<Model>, sets tables_ and has:
//
//   // Those that the tables were made from.
//   const Counts& counts() const;
//   // P(tag | word), where P(tag) is the tables'. It is called after counts().open.
//   void distribution(const WordForm&, Shares&, Scratch&) const;
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cotag/sdk/hmm/scorer.hpp>
#include <cotag/sdk/lexicon.hpp>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <numeric>
#include <span>
#include <string_view>
#include <vector>

namespace cotag::sdk::hmm {

struct Scratch : Guesser::Scratch {
  Shares spare;
};

template <class Model>
class Decoder : public LatticeTagger<Model, TypeMemo<Column>> {
 public:
  using Memo = TypeMemo<Column>;
  static constexpr std::array markers{COTAG_EXTENSION_CONSTRAINED, COTAG_EXTENSION_PARTIAL};

  struct Scorer : ColumnScorer {
    Scorer(const Decoder& model, const Memo& memo) : ColumnScorer(*model.tables_, model.tags_, memo) {}
  };

  Tags tags() const { return tags_; }
  Beam beam() const { return {std::log(settings_.beam), most_states}; }
  void prepare(Host host, const Sentences& text, Memo& memo) const {
    memo.template admit<ColumnMaker>(host, text, model());
  }

  // The E step of Baum-Welch: adds what this model expects in the pool, times the weight, to the counts.
  void expect(Host host, const Sentences& pool, double weight, Counts& counts) const {
    constexpr double negligible = 1e-3;
    const Tag boundary = tables_->transitions.boundary();
    const WordKeys keys(pool);
    std::vector<Tallies> parts(host.threads(), Tallies(settings_, tags_.size()));
    Memo memo;
    this->decode(host, Batch(pool), memo, [&](auto& work, uint32_t sentence) {
      const std::span<const WordId> words = pool.words(sentence);
      const auto key_at = [&](uint32_t at) { return at < words.size() ? keys[words[at]] : 0; };
      const double factor = weight * pool.weight(sentence);
      Tallies& part = parts[work.worker];
      // Steps that differ only in `before` come together, and their words are counted once.
      Step run{};
      double run_probability = 0;
      const auto end_run = [&] {
        if (run_probability >= negligible) part.add_words(run, as_count(run_probability * factor));
        run_probability = 0;
      };
      work.lattice.posteriors(work.scorer, [&](uint32_t at, History history, Tag tag, double probability) {
        const Step step{std::min(history.before, boundary), std::min(history.last, boundary),
                        std::min(tag, boundary), key_at(at - 1), key_at(at)};
        if (probability >= negligible) part.add_trigram(step, as_count(probability * factor));
        if (!run.joins(step)) end_run();
        run = step;
        run_probability += probability;
      });
      end_run();
    });
    counts.change(host, pool, keys, [&](Tallies& tallies) {
      for (const Tallies& part : parts) tallies.add(part);
    });
  }

 protected:
  Decoder(Host host, Setup setup, const Settings& settings)
      : settings_(settings), unicode_(host.raw()), tags_(setup.tags()) {}

  Settings settings_;
  Lexicon lexicon_;
  std::shared_ptr<const Tables> tables_;

 private:
  static constexpr uint32_t most_states = 128;
  static constexpr size_t most_candidates = 24;

  class ColumnMaker {
   public:
    explicit ColumnMaker(const Model& model) : model_(model), form_(model.unicode_) {}

    void open(std::string_view word) {
      form_.assign(word);
      model_.counts().open(form_, scratch_);
    }

    Column entry(Arena& arena) {
      model_.distribution(form_, shares_, scratch_);
      if (!model_.lexicon_.empty()) consult_lexicon();
      choose_tags();
      const Tables& tables = *model_.tables_;
      const Counts& counts = model_.counts();
      const CountRow seen = counts.tallies().words[form_.key];
      const Tag* const tags = arena.copy(chosen_);
      auto* const candidates = arena.allocate<Candidate>(chosen_.size());
      const Column column{tags, candidates, static_cast<uint32_t>(chosen_.size())};
      for (uint32_t index = 0; index < column.size; ++index) {
        const Tag tag = chosen_[index];
        const bool worth_looking = seen.of(tag) > model_.settings_.rare;
        const auto row = [&](Side side) {
          return worth_looking ? tables.neighbours.of_word(counts, form_, tag, side, arena)
                               : tables.neighbours.of_kind(form_.kind, tag, side);
        };
        const auto prior = static_cast<float>(tables.transitions.prior(tag));
        candidates[index] = {{row(left), row(right)}, std::log(shares_[tag] / prior + 1e-20F)};
      }
      return column;
    }

   private:
    // A listed word's tags share a fixed part of the probability, so that none of them is pruned.
    void consult_lexicon() {
      CountRow listed = model_.lexicon_[form_.key];
      const bool closed = !listed.empty() && model_.lexicon_.restricts();
      if (listed.empty() && model_.lexicon_.restricts()) listed = model_.lexicon_[form_.folded_key];
      if (listed.empty()) return;
      float sum = 1e-30F;
      for (const TagCount& cell : listed) sum += shares_[cell.tag];
      const double count = model_.counts().tallies().words[form_.key].total;
      const auto trust = static_cast<float>(closed ? 1 : 0.8 / (1 + count));
      const auto even = static_cast<float>(0.3 / (1 + count));
      scratch_.spare = shares_;
      for (float& share : shares_) share *= 1 - trust;
      for (const TagCount& cell : listed) {
        shares_[cell.tag] +=
            trust * ((1 - even) * scratch_.spare[cell.tag] / sum + even / static_cast<float>(listed.size()));
      }
    }

    void choose_tags() {
      chosen_.resize(shares_.size());
      std::iota(chosen_.begin(), chosen_.end(), Tag{0});
      keep_near_best(chosen_, shares_.data(), [&](float best) { return best / model_.settings_.beam; });
      keep_likeliest(chosen_, shares_.data(), most_candidates);
      add_openings(chosen_, model_.tags_);
    }

    const Model& model_;
    WordForm form_;
    Shares shares_;
    Scratch scratch_;
    std::vector<Tag> chosen_;
  };

  const Model& model() const { return static_cast<const Model&>(*this); }

  Unicode unicode_;
  Tags tags_;
};

}  // namespace cotag::sdk::hmm
