// Cuts words into morphemes and glosses them. A grammar that is counted from the seed proposes analyses, and a
// log-linear model chooses among them. As an ordinary tagger, it takes each tag for the gloss of a whole word.
#include <algorithm>
#include <array>
#include <deque>
#include <numeric>
#include <utility>

#include "plugins/taggers/glosser/lines.hpp"

namespace cotag::glosser {
namespace {

// The likeliest gloss, however it is cut. An unknown stem must always be typed in, so it is shown only where it
// is likelier than a known one by some factor. Tuned on dev.
uint32_t choose_among(const std::vector<Option>& options, const std::vector<float>& chances) {
  constexpr float unknown_worth = 0.4F;
  std::pair<float, float> best;
  uint32_t chosen = 0;
  for (uint32_t index = 0; index < options.size(); ++index) {
    const Candidate& own = options[index].candidate;
    float sum = 0;
    for (size_t other = 0; other < options.size(); ++other)
      sum += options[other].candidate.keys.gloss == own.keys.gloss ? chances[other] : 0;
    const std::pair worth(own.source == Source::unknown ? unknown_worth * sum : sum, chances[index]);
    if (worth <= best) continue;
    best = worth;
    chosen = index;
  }
  return chosen;
}

class Glosser {
 public:
  static constexpr const char* name = "glosser";
  static constexpr const char* summary =
      "cuts words into morphemes and glosses them; the tagger of interlinear text";
  static constexpr uint32_t payload_version = 1;
  static constexpr std::array options{
      integer_option("folds", "10", 2, 100, "the parts of the seed that are held out in turn"),
      number_option("rate", "0.06", 1e-4, 10, "the size of the first steps"),
      integer_option("passes", "4", 1, 1000, "over the labelled words")};
  static constexpr std::array markers{COTAG_EXTENSION_PARTIAL};

  struct Memo {
    KeyIndex ids;
    std::deque<WordType> types;
    Context context;
  };

  static cotag_extension own_extension() {
    static const cotag_morphemes_table table{sizeof table, train_on_lines,
                                             TaggerAdapter<Glosser>::decode<&Glosser::analyse>, list};
    return {COTAG_EXTENSION_MORPHEMES, &table};
  }

  static Glosser train(Host host, Setup setup, const Training& training) {
    const Sentences text = training.labelled();
    std::vector<std::string> names;
    for (Tag tag = 0; tag < setup.tags().size(); ++tag) names.emplace_back(setup.tags().name(tag));
    std::vector<cotag_analysis> analyses;
    std::vector<uint32_t> counts(names.size());
    for (const Tag tag : text.tags()) {
      analyses.push_back({"", tag == no_tag ? "" : names[tag].c_str(), ""});
      if (tag != no_tag) ++counts[tag];
    }
    const std::vector<const char*> translations(text.size(), "");
    return {setup,
            learn(host, setup, training, {sizeof(cotag_interlinear), analyses.data(), translations.data()},
                  nullptr),
            static_cast<Tag>(std::max_element(counts.begin(), counts.end()) - counts.begin())};
  }

  static Glosser load(Host host, Setup setup, std::string_view payload, uint32_t version) {
    require(version == payload_version, "its version is unknown");
    PayloadReader in(payload);
    Model model;
    model.inventory.load(Unicode(host.raw()), in);
    const size_t morphemes = model.inventory.morphemes.size();
    Usage usage{in.get_vector<float>(model.inventory.examples.size()), in.get_vector<float>(morphemes),
                in.get_vector<float>(morphemes)};
    for (const float uses : usage.uses) require(uses >= 0 && uses < 1e15F, "a count is out of range");
    for (size_t id = 0; id < morphemes; ++id)
      require(
          usage.matched[id] >= 0 && usage.matched[id] <= usage.translated[id] && usage.translated[id] < 1e8F,
          "a count is out of range");
    for (auto left = in.get<uint32_t>(); left > 0; --left)
      model.pool_words.push_back(letters_of(in.get_text()));
    for (auto left = in.get<uint32_t>(); left > 0; --left) {
      model.sentences.push_back({in.get_vector<uint32_t>(), in.get_vector<uint64_t>()});
      for (const uint32_t id : model.sentences.back().examples)
        require(id < model.inventory.examples.size(), "a sentence has an unknown word");
    }
    model.common_words = in.get_vector<uint64_t>();
    model.glosses_marks = in.get<uint8_t>() != 0;
    for (FrozenTable<float>* table : {&model.screen, &model.weights}) {
      table->load(in);
      table->each([](const auto& weight) { require(std::abs(weight[0]) < 1e6F, "a weight is too large"); });
    }
    const auto usual = in.get<Tag>();
    require(usual < setup.tags().size(), "a tag is unknown");
    in.finish();
    model.grammar = Grammar(model.inventory, std::move(usage));
    model.paradigms = Paradigms(model.inventory, model.pool_words);
    model.precedents = Precedents(model.inventory, model.sentences);
    return {setup, std::move(model), usual};
  }

  std::string save() const {
    PayloadWriter out;
    model_.inventory.save(out);
    const Usage& usage = model_.grammar.usage;
    for (const std::vector<float>* counts : {&usage.uses, &usage.translated, &usage.matched}) out.put(*counts);
    out.put(static_cast<uint32_t>(model_.pool_words.size()));
    for (const Letters& word : model_.pool_words) out.put(spelled(word));
    out.put(static_cast<uint32_t>(model_.sentences.size()));
    for (const auto& [examples, translation] : model_.sentences) {
      out.put(examples);
      out.put(translation);
    }
    out.put(model_.common_words);
    out.put(static_cast<uint8_t>(model_.glosses_marks));
    model_.screen.save(out);
    model_.weights.save(out);
    out.put(usual_tag_);
    return out.take();
  }

  void tag(Host host, const Batch& batch, Memo& memo, Tag* tags) const {
    std::fill_n(tags, batch.token_count(), usual_tag_);
    if (tags_.size() < 2) return;
    choose(host, batch, memo, nullptr, [&](uint32_t sentence, const Choice& choice) {
      for (size_t at = 0; at < choice.words.size(); ++at) {
        for (const uint32_t index : choice.ranked(at)) {
          const uint32_t tag = tags_.find(stable_hash(
              lines_of(model_.inventory, choice.words[at]->subject, choice.words[at]->options[index].candidate)
                  .gloss));
          if (tag == none) continue;
          batch.part(tags, sentence)[at] = static_cast<Tag>(tag);
          break;
        }
      }
    });
  }

 private:
  // Of one sentence.
  struct Choice {
    std::vector<uint32_t> ranked(size_t at) const {
      std::vector<uint32_t> order(words[at]->options.size());
      std::iota(order.begin(), order.end(), 0U);
      std::stable_sort(order.begin(), order.end(), [&](uint32_t one, uint32_t other) {
        return std::pair(one == chosen[at], chances[at][one]) >
               std::pair(other == chosen[at], chances[at][other]);
      });
      return order;
    }

    std::vector<const WordType*> words;
    std::vector<std::vector<float>> chances;  // of each word's options
    std::vector<uint32_t> chosen;
    std::vector<std::string> guesses;
  };

  Glosser(Setup setup, Model model, Tag usual_tag) : model_(std::move(model)), usual_tag_(usual_tag) {
    for (Tag tag = 0; tag < setup.tags().size(); ++tag) tags_.intern(stable_hash(setup.tags().name(tag)));
  }

  static int train_on_lines(const cotag_host* host, const cotag_setup* setup, const cotag_training* training,
                            const cotag_interlinear* labelled, const cotag_interlinear* /*pool*/,
                            const cotag_interlinear* lexicon, void** model) {
    return guard(host,
                 [&] { *model = new Glosser(setup, learn(host, setup, training, *labelled, lexicon), 0); });
  }

  static int list(const cotag_host* host, const void* model, const cotag_analysis_sink* sink) {
    return guard(host, [&] { list_morphemes(static_cast<const Glosser*>(model)->model_, *sink); });
  }

  const WordType& type_of(Unicode unicode, std::string_view word, const cotag_analysis& given,
                          Memo& memo) const {
    const uint32_t id = memo.ids.intern(
        combine(stable_hash(word), combine(stable_hash(given.morphemes), stable_hash(given.gloss))));
    if (id < memo.types.size()) return memo.types[id];
    WordType& type = memo.types.emplace_back(unicode, word, given.morphemes);
    std::vector<Candidate> candidates = candidates_of(model_.inventory, model_.grammar, type.subject);
    const auto differs = [&](const Candidate& each) {
      return !keeps_items(given.gloss, lines_of(model_.inventory, type.subject, each).gloss);
    };
    if (*given.gloss != '\0' && !std::all_of(candidates.begin(), candidates.end(), differs))
      std::erase_if(candidates, differs);
    if (type.is_mark)
      std::erase_if(candidates, [](const Candidate& each) { return each.source != Source::seen; });
    if (type.is_mark && candidates.empty() && model_.glosses_marks)
      candidates.push_back({{{{none, 0, 0}}}, Source::copy, 0});
    type.options = options_of(model_.knowledge(), type.subject, std::move(candidates));
    screen_options(model_.knowledge(), model_.screen, type);
    for (Option& option : type.options)
      option.score = score_of(model_.weights, std::exchange(option.features, {}));
    return type;
  }

  // use(sentence, its choice)
  template <class Use>
  void choose(Host host, const Batch& batch, Memo& memo, const cotag_interlinear* given, const Use& use) const {
    const Unicode unicode(host.raw());
    Choice choice;
    Context& context = memo.context;
    for (uint32_t sentence = 0; sentence < batch.size(); ++sentence) {
      host.stop_if_cancelled();
      const Translation translation(unicode, given != nullptr ? given->translations[sentence] : "");
      choice.words.clear();
      for (uint32_t token = batch.start(sentence); token < batch.start(sentence + 1); ++token) {
        choice.words.push_back(&type_of(unicode, batch.spelling(batch.words()[token]),
                                        given != nullptr ? given->analyses[token] : cotag_analysis{"", "", ""},
                                        memo));
      }
      context.begin(choice.words, translation, model_.precedents, none);
      choice.chosen.assign(choice.words.size(), 0);
      choice.chances.resize(std::max(choice.chances.size(), choice.words.size()));

      for (size_t at = 0; at < choice.words.size(); ++at) {
        const std::vector<Option>& own = choice.words[at]->options;
        std::vector<float>& scores = choice.chances[at];
        scores.assign(own.size(), 1);
        if (own.size() < 2) continue;
        context.move_to(at, choice.chosen);
        for (size_t index = 0; index < own.size(); ++index)
          scores[index] = own[index].score + context.score(model_.knowledge(), own[index], model_.weights);
        to_probabilities(scores);
        choice.chosen[at] = choose_among(own, scores);
      }
      choice.guesses = guess_stems(model_, choice.words, choice.chosen, translation);
      use(sentence, choice);
    }
  }

  void analyse(Host host, const Batch& batch, Memo& memo, const cotag_interlinear* given, uint32_t n,
               const cotag_analysis_sink* sink) const {
    choose(host, batch, memo, given, [&](uint32_t sentence, const Choice& choice) {
      for (uint32_t at = 0; at < choice.words.size(); ++at) {
        const WordType& type = *choice.words[at];
        const uint32_t token = batch.start(sentence) + at;
        const std::vector<uint32_t> order = choice.ranked(at);
        for (const uint32_t index : std::span(order).first(std::min<size_t>(n, order.size()))) {
          const Candidate& candidate = type.options[index].candidate;
          const Lines lines =
              with_given(lines_of(model_.inventory, type.subject, candidate,
                                  choice.guesses.empty() ? std::string_view() : choice.guesses[at]),
                         type.subject, given->analyses[token]);
          const cotag_analysis raw = lines.raw();
          check(sink->analysis(sink, token, &raw, candidate.analysis.stem, choice.chances[at][index]));
        }
      }
    });
  }

  Model model_;
  Tag usual_tag_;
  KeyIndex tags_;  // by their names
};

}  // namespace
}  // namespace cotag::glosser

COTAG_EXPORT_TAGGER(cotag::glosser::Glosser)
