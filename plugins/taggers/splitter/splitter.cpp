// A conditional random field that finds where words start in running text. docs/words.md describes its units.
#include <cotag/sdk/random.hpp>
#include <cotag/sdk/tagger.hpp>
#include <memory>

#include "plugins/sdk/learning/trellis.hpp"
#include "plugins/taggers/splitter/evidence.hpp"

namespace cotag::splitter {
namespace {

// A state is an atom's tag together with whether a word ends after it. A feature's row has a weight for each
// tag, one for the end, and one for each of the four places in a word, so that states share what they can.
class States {
 public:
  explicit States(const Tags& tags) : tags_(tags.size()) {
    for (Tag tag = 0; tag < tags_; ++tag) {
      if (tags.name(tag) == "inside") inside_ = tag;
    }
  }

  Tag inside() const { return inside_; }
  uint32_t width() const { return kernels::padded(tags_ + 5); }
  static Tag tag_of(uint32_t state) { return static_cast<Tag>(state / 2); }

  // `allowed` has a tag or no_tag for each atom, or is empty.
  void add_place(Trellis& trellis, const float* row, std::span<const Tag> allowed, size_t at,
                 size_t length) const {
    const Tag own = allowed.empty() ? no_tag : allowed[at];
    for (uint32_t state = own == no_tag ? 0 : 2 * own; state < (own == no_tag ? 2 * tags_ : 2 * own + 2U);
         ++state) {
      if (state % 2 == 0 && (at + 1 == length || inside_ == no_tag)) continue;
      trellis.add(state, row[tag_of(state)] + (state % 2 == 1 ? row[tags_] : 0) + row[place_slot(state)]);
    }
    trellis.end_place();
  }

  // Where the seed has shown nothing, the rules decide.
  void add_lead(float* row, const Atom& atom) const {
    // In nats. The rules are more often right to join than to part.
    constexpr float joining = 3;
    constexpr float parting = 1.5F;
    if (inside_ != no_tag) row[inside_] += atom.rule_break ? -parting : joining;
  }

  void add_to_row(float* row, uint32_t state, float amount) const {
    row[tag_of(state)] += amount;
    if (state % 2 == 1) row[tags_] += amount;
    row[place_slot(state)] += amount;
  }

  auto moves() const {
    return [this](uint32_t before, uint32_t state) {
      return (before % 2 == 1) == (tag_of(state) != inside_) ? 0.0F : Trellis::barred;
    };
  }

 private:
  uint32_t place_slot(uint32_t state) const {
    return tags_ + 1 + state % 2 + (tag_of(state) == inside_ ? 2 : 0);
  }

  uint32_t tags_;
  Tag inside_ = no_tag;
};

class Learner {
 public:
  Learner(Host host, Setup setup, const Training& training)
      : host_(host),
        setup_(setup),
        text_(training.labelled()),
        states_(setup.tags()),
        strings_(host, training, states_.inside()),
        rows_(states_.width()),
        random_(training.random_seed()) {}

  std::string payload() {
    list_features();
    const uint32_t passes = setup_.integer("passes");
    for (uint32_t pass = 0; pass < passes; ++pass) {
      host_.progress("training splitter", pass, passes);
      const float rate = rate_of_pass(static_cast<float>(setup_.number("rate")), pass, passes);
      random_.shuffle(sentences_);
      for (const uint32_t sentence : sentences_) learn(sentence, rate);
      rows_.shrink(rate, static_cast<float>(setup_.number("l2")));
    }
    host_.progress("training splitter", passes, passes);
    PayloadWriter out;
    strings_.save(out);
    rows_.save(out, 0.02F);
    return out.take();
  }

 private:
  // A teacher's sentences only add to the dictionary: as examples they teach nothing new.
  void list_features() {
    Evidence evidence;
    for (uint32_t sentence = 0; sentence < text_.size(); ++sentence) {
      host_.stop_if_cancelled();
      const bool gold = text_.origin(sentence) == COTAG_ORIGIN_GOLD;
      if (text_.origin(sentence) == COTAG_ORIGIN_AUTOMATIC) {
        ends_.resize(ends_.size() + text_.length(sentence), ids_.size());
        continue;
      }
      sentences_.push_back(sentence);
      const auto atoms = table_.of(Unicode(host_.raw()), text_, sentence);
      if (gold) strings_.count_seed(atoms, text_.tags(sentence), -1);
      evidence.open(strings_, atoms);
      for (size_t at = 0; at < atoms.size(); ++at) {
        evidence.clear();
        evidence.add_features_at(at);
        for (const uint64_t key : evidence.keys()) ids_.push_back(rows_.intern(key));
        ends_.push_back(ids_.size());
      }
      if (gold) strings_.count_seed(atoms, text_.tags(sentence), 1);
    }
  }

  // Each pass hides other features, so that none of them is leant on alone.
  void draw_features(uint32_t sentence) {
    const auto hidden = static_cast<uint32_t>(setup_.number("dropout") * 256);
    drawn_.clear();
    drawn_ends_.assign(1, 0);
    for (uint32_t token = text_.start(sentence); token < text_.start(sentence + 1); ++token) {
      uint64_t bits = 0;
      for (size_t at = ends_[token], taken = 0; at < ends_[token + 1]; ++at, ++taken, bits >>= 8U) {
        if (taken % 8 == 0) bits = random_.next();
        if ((bits & 0xFFU) >= hidden) drawn_.push_back(ids_[at]);
      }
      drawn_ends_.push_back(drawn_.size());
    }
  }

  std::span<const uint32_t> drawn_at(size_t at) const {
    return std::span(drawn_).subspan(drawn_ends_[at], drawn_ends_[at + 1] - drawn_ends_[at]);
  }

  void learn(uint32_t sentence, float rate) {
    host_.stop_if_cancelled();
    draw_features(sentence);
    const std::span<const Tag> gold = text_.tags(sentence);
    const size_t width = rows_.width();
    const auto margin = static_cast<float>(setup_.number("margin"));
    std::vector<float> scores(gold.size() * width);
    std::vector<float> gradients(scores.size());
    const auto atoms = table_.of(Unicode(host_.raw()), text_, sentence);
    for (size_t at = 0; at < gold.size(); ++at) {
      rows_.add_rows(&scores[at * width], drawn_at(at));
      states_.add_lead(&scores[at * width], atoms[at]);
      if (gold[at] != no_tag) scores[at * width + gold[at]] -= margin;
    }
    for (const float sign : {1.0F, -1.0F}) {
      trellis_.clear();
      for (size_t at = 0; at < gold.size(); ++at)
        states_.add_place(trellis_, &scores[at * width], sign > 0 ? std::span<const Tag>() : gold, at,
                          gold.size());
      trellis_.sum(states_.moves(), [](size_t, uint32_t, uint32_t, float) {});
      for (size_t at = 0; at < gold.size(); ++at) {
        for (const Trellis::Node& node : trellis_[at])
          states_.add_to_row(&gradients[at * width], node.state, sign * node.probability);
      }
    }
    for (size_t at = 0; at < gold.size(); ++at) {
      const float* gradient = &gradients[at * width];
      const float square = kernels::dot(gradient, gradient, width);
      if (square < 1e-5F) continue;
      for (const uint32_t id : drawn_at(at)) rows_.step(id, gradient, square, rate, text_.weight(sentence));
    }
  }

  Host host_;
  Setup setup_;
  Sentences text_;
  States states_;
  Strings strings_;
  FeatureRows rows_;
  Random random_;
  AtomTable table_;
  std::vector<uint32_t> sentences_;
  std::vector<uint32_t> ids_;  // the features of each atom, end to end
  std::vector<size_t> ends_{0};
  std::vector<uint32_t> drawn_;  // the same for the sentence at hand
  std::vector<size_t> drawn_ends_;
  Trellis trellis_;
};

class Splitter {
 public:
  static constexpr const char* name = "splitter";
  static constexpr const char* summary = "finds the words of running text; the tagger of the words layer";
  static constexpr uint32_t payload_version = 1;
  static constexpr std::array options{
      number_option("l2", "1", 0, 1e4, "the strength of the prior that keeps weights small"),
      number_option("rate", "0.2", 1e-4, 10, "the size of the first steps"),
      number_option("margin", "1", 0, 20, "by how much the right tag must win while learning"),
      number_option("dropout", "0.3", 0, 0.9, "the share of the features that each pass hides"),
      integer_option("passes", "12", 1, 10000, "over the labelled text")};
  static constexpr std::array markers{COTAG_EXTENSION_CONSTRAINED, COTAG_EXTENSION_PARTIAL,
                                      COTAG_EXTENSION_FIELDS};
  struct Memo {
    AtomTable atoms;
  };

  static Splitter train(Host host, Setup setup, const Training& training) {
    return {setup, Learner(host, setup, training).payload()};
  }
  static Splitter load(Host /*host*/, Setup setup, std::string_view payload, uint32_t version) {
    require(version == payload_version, "its version is unknown");
    return {setup, std::string(payload)};
  }
  std::string save() const { return payload_; }

  void tag(Host host, const Batch& batch, Memo& memo, Tag* tags) const {
    decode(host, batch, memo, [&](Trellis& trellis, uint32_t first) {
      trellis.best(states_.moves(),
                   [&](size_t at, uint32_t state) { tags[first + at] = States::tag_of(state); });
    });
  }

  void marginals(Host host, const Batch& batch, Memo& memo, float* probabilities) const {
    std::fill_n(probabilities, size_t{batch.token_count()} * tag_count_, 0.0F);
    decode(host, batch, memo, [&](Trellis& trellis, uint32_t first) {
      trellis.sum(states_.moves(), [](size_t, uint32_t, uint32_t, float) {});
      for (size_t at = 0; at < trellis.length(); ++at) {
        for (const Trellis::Node& node : trellis[at])
          probabilities[(first + at) * tag_count_ + States::tag_of(node.state)] += node.probability;
      }
    });
  }

 private:
  // A trained model is read from its own bytes, so it tags exactly as a loaded one does.
  Splitter(Setup setup, std::string payload)
      : payload_(std::move(payload)),
        tag_count_(setup.tags().size()),
        states_(setup.tags()),
        rows_(states_.width()) {
    PayloadReader in(payload_);
    strings_.load(in);
    rows_.load(in);
    in.finish();
  }

  // use(trellis, the sentence's first token)
  template <class Use>
  void decode(Host host, const Batch& batch, Memo& memo, const Use& use) const {
    Evidence evidence;
    Trellis trellis;
    // Each step announces what the next one reads, a few atoms ahead.
    constexpr size_t block = 8;
    std::vector<uint32_t> ids;
    std::array<size_t, block + 1> ends{};
    std::vector<float> row(rows_.width());
    for (uint32_t sentence = 0; sentence < batch.size(); ++sentence) {
      host.stop_if_cancelled();
      const auto atoms = memo.atoms.of(Unicode(host.raw()), batch, sentence);
      evidence.open(strings_, atoms);
      trellis.clear();
      for (size_t first = 0; first < atoms.size(); first += block) {
        const size_t count = std::min(block, atoms.size() - first);
        evidence.clear();
        for (size_t at = 0; at < count; ++at) {
          evidence.add_features_at(first + at);
          for (const uint64_t key : evidence.keys().subspan(ends[at])) rows_.prefetch(key);
          ends[at + 1] = evidence.keys().size();
        }
        ids.resize(ends[count]);
        std::array<size_t, block + 1> found{};
        for (size_t at = 0, used = 0; at < count; found[++at] = used) {
          for (size_t index = ends[at]; index < ends[at + 1]; ++index) {
            const uint32_t id = ids[used] = rows_.find(evidence.keys()[index]);
            prefetch_line(rows_[id == FeatureRows::absent ? 0 : id]);
            used += id == FeatureRows::absent ? 0 : 1;
          }
        }
        for (size_t at = 0; at < count; ++at) {
          std::fill(row.begin(), row.end(), 0.0F);
          rows_.add_rows(row.data(), std::span(ids).subspan(found[at], found[at + 1] - found[at]));
          states_.add_lead(row.data(), atoms[first + at]);
          states_.add_place(trellis, row.data(), batch.held(sentence), first + at, atoms.size());
        }
      }
      use(trellis, batch.start(sentence));
    }
  }

  std::string payload_;
  uint32_t tag_count_;
  States states_;
  Strings strings_;
  FeatureRows rows_;
};

}  // namespace
}  // namespace cotag::splitter

COTAG_EXPORT_TAGGER(cotag::splitter::Splitter)
