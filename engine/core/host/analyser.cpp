#include "engine/core/host/analyser.hpp"

#include <algorithm>
#include <cotag/sdk/morphemes.hpp>
#include <span>
#include <utility>

#include "engine/core/document/tokens.hpp"
#include "engine/core/host/services.hpp"
#include "engine/core/text/look.hpp"
#include "engine/core/text/unicode.hpp"

namespace cotag {
namespace {

const cotag_morphemes_table* morphemes_table_of(const Plugin& plugin) {
  require_extension(plugin, COTAG_EXTENSION_MORPHEMES, "a layer of morphemes");
  return static_cast<const cotag_morphemes_table*>(plugin.find_extension(COTAG_EXTENSION_MORPHEMES)->table);
}

// The state of a sink. A call that asks for one sort of answer drops the other.
struct AnalysisTaker {
  static AnalysisTaker& of(const cotag_analysis_sink* sink) {
    return *static_cast<AnalysisTaker*>(sink->state);
  }

  static std::array<std::string, 3> lines_of(const cotag_analysis& analysis) {
    return {analysis.morphemes, analysis.gloss, analysis.categories};
  }

  static int take_analysis(const cotag_analysis_sink* sink, uint32_t token, const cotag_analysis* analysis,
                           uint32_t stem, float probability) {
    return of(sink).services.barrier([&] {
      if (of(sink).take) of(sink).take(token, {lines_of(*analysis), stem, std::clamp(probability, 0.0F, 1.0F)});
    });
  }

  static int take_morpheme(const cotag_analysis_sink* sink, const cotag_analysis* morpheme,
                           const char* allomorphs, uint32_t count) {
    return of(sink).services.barrier([&] {
      of(sink).morphemes.push_back({lines_of(*morpheme), allomorphs, count});
    });
  }

  Services services;
  std::function<void(uint32_t, WordAnalysis)> take;
  std::vector<LearnedMorpheme> morphemes;
  cotag_analysis_sink sink{sizeof sink, this, take_analysis, take_morpheme};
};

}  // namespace

bool analyses_words(const Setup& setup) {
  return setup.tagset().size() == 1 && setup.tagset().name(0) == COTAG_ANALYSED_TAG;
}

Interlinear::Interlinear(const Corpus* corpus) {
  texts_.intern("");
  for (uint32_t sentence = 0; corpus != nullptr && sentence < corpus->size(); ++sentence) {
    const auto& [source, number] = corpus->source(sentence);
    source ? add(*source, number, true) : translation_ids_.push_back(0);
    lines_.resize(corpus->view().start(sentence + 1));
  }
}

Interlinear::Interlinear(const Document& document, bool with_labels) {
  texts_.intern("");
  for (uint32_t sentence = 0; sentence < document.size(); ++sentence) add(document, sentence, with_labels);
}

uint32_t Interlinear::intern(std::string_view text) {
  if (text.empty() || text == no_value) return 0;
  const std::optional<std::string> composed = composed_if_different(text);
  return texts_.intern(composed ? *composed : text);
}

void Interlinear::add(const Document& document, uint32_t sentence, bool with_labels) {
  translation_ids_.push_back(intern(translation_of(document, sentence)));
  const uint32_t first = document.sentence_starts[sentence];
  const uint32_t length = document.sentence_starts[sentence + 1] - first;
  const size_t here = lines_.size();
  lines_.resize(here + length);
  for (size_t line = 0; with_labels && line < morpheme_layers.size(); ++line) {
    const Annotation* labels = document.labels(morpheme_layers.at(line));
    for (uint32_t at = 0; labels != nullptr && at < length; ++at)
      lines_[here + at].at(line) = intern((*labels)[first + at]);
  }
}

const cotag_interlinear* Interlinear::raw() {
  analyses_.clear();
  translations_.clear();
  for (const auto& [morphemes, gloss, categories] : lines_)
    analyses_.push_back({texts_[morphemes].data(), texts_[gloss].data(), texts_[categories].data()});
  for (const uint32_t id : translation_ids_) translations_.push_back(texts_[id].data());
  raw_ = {sizeof raw_, analyses_.data(), translations_.data()};
  return translations_.empty() ? nullptr : &raw_;
}

int train_analyser(const cotag_host* host, const Setup& setup, const cotag_training& training,
                   const Lesson& lesson, void** model) {
  const cotag_morphemes_table* table = morphemes_table_of(setup.plugin());
  // The lines go word for word, so the sentences must be whole.
  require_extension(setup.plugin(), COTAG_EXTENSION_PARTIAL, "a layer of morphemes");
  return table->train(host, setup.raw(), &training, Interlinear(lesson.labelled).raw(),
                      Interlinear(lesson.pool).raw(), Interlinear(lesson.lexicon).raw(), model);
}

Analyser::Analyser(Runtime runtime, Tagger tagger)
    : runtime_(std::move(runtime)),
      tagger_(std::move(tagger)),
      table_(morphemes_table_of(tagger_.plugin())),
      ids_(tagger_.tagset()) {}

void Analyser::analyse(const Document& document, bool keeps_labels, uint32_t n,
                       const std::function<void(uint32_t word, WordAnalysis analysis)>& take) {
  // Each has all its analyses in the memo.
  constexpr size_t most_types = 30'000;
  if (document.size() == 0) return;
  if (!memo_ || ids_.vocabulary().size() > most_types) {
    Corpus fresh(tagger_.tagset());
    memo_ = tagger_.new_memo(runtime_);
    ids_ = std::move(fresh);
  }
  Corpus words = ids_.sibling();
  append_words(document, nullptr, words);
  const Sentences text = words.view();
  const cotag_batch batch{sizeof batch, &text.raw(), nullptr, memo_.get()};
  AnalysisTaker taker{{runtime_, tagger_.plugin()}, [&](uint32_t word, WordAnalysis analysis) {
                        if (word >= document.words.size())
                          fail(Fault::plugin, "the tagger '{}' analysed a word that is not there. Use another.",
                               tagger_.plugin().name());
                        // The tagger sees all kinds of quotes as one, so its copy of a mark may be another.
                        for (std::string& line : std::span(analysis.lines).first(category_line)) {
                          if (!line.empty() && line != sdk::unknown_item && is_all_punctuation(line) &&
                              is_all_punctuation(document.word(word)))
                            line = document.word(word);
                        }
                        take(word, std::move(analysis));
                      }};
  taker.services.check(table_->analyse(taker.services.host(), tagger_.raw(), &batch,
                                       Interlinear(document, keeps_labels).raw(), n, &taker.sink));
}

std::vector<LearnedMorpheme> Analyser::morphemes() const {
  AnalysisTaker taker{{runtime_, tagger_.plugin()}};
  taker.services.check(table_->list(taker.services.host(), tagger_.raw(), &taker.sink));
  return std::move(taker.morphemes);
}

}  // namespace cotag
