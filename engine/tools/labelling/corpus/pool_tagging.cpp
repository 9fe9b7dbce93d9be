#include <algorithm>
#include <optional>
#include <span>
#include <unordered_map>

#include "engine/core/document/tokens.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/tools/labelling/analyses.hpp"
#include "engine/tools/labelling/corpus/held_tagger.hpp"
#include "engine/tools/labelling/corpus/tagged_pool.hpp"

namespace cotag::labelling {
namespace {

// So many words are split or tagged at a time.
constexpr size_t batch_words = 20'000;

class PoolTagger {
 public:
  PoolTagger(const Resources& resources, const Knowledge& knowledge, TaggedPool& made)
      : runtime_(resources.runtime.silent().with_threads(1)),
        pool_(resources.texts.pool),
        knowledge_(knowledge),
        made_(made),
        labels_(*made.labels) {}

  void run(const TaggedPool* earlier) {
    start_from(earlier);
    stretches_ = stretches_of(pool_, *made_.outline, labels_);
    made_.rows.reserve(stretches_.size());
    std::unordered_map<uint64_t, const std::shared_ptr<const Answer>*> answers;
    for (const auto& answer : labels_.answers) answers.emplace(answer->id, &answer);
    for (const Stretch& stretch : stretches_) {
      const auto found = answers.find(stretch.id);
      TaggedPool::Row& row = made_.rows.emplace_back(TaggedPool::Row{stretch.id, stretch.source, word_count()});
      if (found != answers.end()) row.answer = *found->second;
      if (earlier == nullptr || !take_over(*earlier, row)) spell(row, stretch);
      row.end = word_count();
    }
    for (const uint32_t source : made_.outline->text_starts)
      made_.text_starts.push_back(static_cast<uint32_t>(
          std::ranges::lower_bound(stretches_, source, {}, &Stretch::source) - stretches_.begin()));
    made_.text_starts.push_back(static_cast<uint32_t>(stretches_.size()));
    tag_fresh_rows();
    for (size_t column = 0; column < made_.columns.size(); ++column) obey_dictionary(column);
  }

 private:
  uint32_t word_count() const { return static_cast<uint32_t>(made_.words.size()); }

  void start_from(const TaggedPool* earlier) {
    const size_t room = (earlier != nullptr ? earlier->words.size() : pool_.token_count()) + batch_words;
    made_.words.reserve(room);
    made_.columns.resize(labels_.layers.size());
    for (size_t at = 0; at < made_.columns.size(); ++at) {
      made_.columns[at].cells.reserve(room);
      if (earlier != nullptr) made_.columns[at].values = earlier->columns[at].values;
      made_.columns[at].values.intern("");
    }
    if (earlier == nullptr) return;
    made_.forms = earlier->forms;
    made_.lowered = earlier->lowered;
    const auto mark_changed = [&](const Records& one, const Records& other) {
      for (const auto& [key, entry] : one.of(Record::Kind::entry)) {
        const Record* same = other.find(Record::Kind::entry, key);
        if (same != nullptr && same->values == entry.values) continue;
        changed_forms_.resize(made_.forms.size());
        if (key.form.empty()) changed_forms_.assign(made_.forms.size(), true);
        if (const uint32_t form = made_.forms.find(key.form); form != StringTable::absent)
          changed_forms_[form] = true;
      }
    };
    mark_changed(labels_.records, earlier->labels->records);
    mark_changed(earlier->labels->records, labels_.records);
  }

  bool take_over(const TaggedPool& earlier, TaggedPool::Row& row) {
    while (next_old_ < earlier.rows.size() && earlier.rows[next_old_].source < row.source) ++next_old_;
    for (size_t at = next_old_; at < earlier.rows.size() && earlier.rows[at].source == row.source; ++at) {
      const TaggedPool::Row& old = earlier.rows[at];
      if (old.id != row.id || old.answer != row.answer) continue;
      row.tokenized = old.tokenized;
      row.translation = old.translation;
      made_.words.insert(made_.words.end(), earlier.words.begin() + old.first, earlier.words.begin() + old.end);
      for (size_t column = 0; column < made_.columns.size(); ++column) {
        const auto cells = earlier.columns[column].cells.begin();
        made_.columns[column].cells.insert(made_.columns[column].cells.end(), cells + old.first,
                                           cells + old.end);
      }
      // The entry of a common word concerns more than a request can wait for. The rest only obey it.
      if (!changed_forms_.empty() && retagged_words_ < batch_words &&
          std::any_of(made_.words.begin() + row.first, made_.words.end(),
                      [&](const auto& word) { return changed_forms_[word.form]; })) {
        retagged_words_ += old.end - old.first;
        fresh_.push_back(made_.rows.size() - 1);
      }
      return true;
    }
    splits_ahead_ = false;
    return false;
  }

  uint32_t intern_form(std::string_view form) {
    const uint32_t id = made_.forms.intern(form);
    while (made_.lowered.size() < made_.forms.size())
      made_.lowered.push_back(
          made_.forms.intern(lower_case(made_.forms[static_cast<uint32_t>(made_.lowered.size())])));
    return id;
  }

  bool is_raw(uint32_t source) const {
    return pool_.source(source).document->details_of(pool_.source(source).sentence).source ==
           Document::Source::raw_text;
  }

  // The words that the answers have taught, for this sentence of the pool and some after it.
  void split_from(uint32_t source) {
    std::string lines;
    for (size_t words = 0; source < pool_.size() && words < (splits_ahead_ ? batch_words : 1); ++source) {
      if (is_raw(source))
        lines.append(one_line_text_of(*pool_.source(source).document, pool_.source(source).sentence))
            .push_back('\n');
      words += pool_.view().length(source);
    }
    split_until_ = source;
    split_.clear();
    for (const Document& document : split_text(runtime_, knowledge_, std::move(lines), true)) {
      for (uint32_t sentence = 0; sentence < document.size(); ++sentence)
        split_.emplace(text_id_of(document, sentence), Sentence::of(document, sentence));
    }
  }

  Sentence unanswered(const Stretch& stretch) {
    // What a cut makes has an answer, unless the journal has been tampered with.
    if (const Record* cut = stretch.cut) {
      const bool is_left = halves_of(*cut).first == stretch.id;
      const std::string& text = cut->key.form;
      return {true,
              {{.form = !is_split(*cut) ? text
                        : is_left       ? text.substr(0, cut->key.offset)
                                        : text.substr(cut->key.offset)}}};
    }
    if (knowledge_.splitting.thing && is_raw(stretch.source)) {
      if (stretch.source >= split_until_) split_from(stretch.source);
      if (const auto found = split_.find(stretch.id); found != split_.end()) return found->second;
    }
    return Sentence::of(*pool_.source(stretch.source).document, pool_.source(stretch.source).sentence);
  }

  void spell(TaggedPool::Row& row, const Stretch& stretch) {
    const Sentence own = row.answer ? Sentence() : unanswered(stretch);
    const Sentence& sentence = row.answer ? *row.answer : own;
    row.tokenized = sentence.tokenized;
    row.translation = translation_of(*pool_.source(row.source).document, pool_.source(row.source).sentence);
    for (const Word& word : sentence.words)
      made_.words.push_back({intern_form(word.form), word.parts > 1 ? intern_form(word.token) : 0, word.parts,
                             word.touches ? 1U : 0U});
    for (TaggedPool::Column& column : made_.columns) column.cells.resize(made_.words.size());
    fresh_.push_back(made_.rows.size() - 1);
  }

  void tag_fresh_rows() {
    if (labels_.layers.empty() || fresh_.empty()) return;
    const std::optional<Model> model =
        knowledge_.first.thing ? std::optional(joined_model(knowledge_)) : std::nullopt;
    HeldTagger tagger(runtime_, model ? &*model : nullptr, knowledge_.first.change, labels_, true);
    for (size_t first = 0, end = 0; first < fresh_.size(); first = end) {
      runtime_.stop_if_cancelled();
      Document words;
      std::vector<Annotation> held;
      for (const LayerTags& layer : labels_.layers) held.emplace_back(layer.name);
      for (; end < fresh_.size() && words.words.size() < batch_words; ++end)
        add_row(made_.rows[fresh_[end]], words, held);
      const std::vector<Annotation> guesses = tagger.tag(std::move(words), held);
      for (size_t column = 0; column < held.size(); ++column)
        fill_cells(std::span(fresh_).subspan(first, end - first), column,
                   find_layer(guesses, held[column].name));
    }
  }

  // What helps to gloss it: its translation, and the lines that its file has.
  void add_lines(const TaggedPool::Row& row, Document& words) const {
    words.details.push_back({Document::Source::none});
    set_translation(words, row.translation);
    Sentence given{.words = std::vector<Word>(row.end - row.first)};
    take_given_lines(pool_.source(row.source), given);
    for (size_t at = 0; at < given.words.size(); ++at) {
      for (const auto& [line, value] : given.words[at].labels)
        words.column(line).set(words.words.size() + at, value);
    }
  }

  void add_row(const TaggedPool::Row& row, Document& words, std::vector<Annotation>& held) const {
    if (pool_.source(row.source).document->opens_context(pool_.source(row.source).sentence))
      words.begin_document();
    if (std::ranges::any_of(labels_.layers, &LayerTags::has_morphemes)) add_lines(row, words);
    for (uint32_t word = row.first; word < row.end; ++word) {
      for (Annotation& layer : row.answer ? std::span(held) : std::span<Annotation>())
        layer.set(words.words.size(), row.answer->words[word - row.first].label(layer.name));
      words.words.push_back(words.append(made_.form(word)));
    }
    words.sentence_starts.push_back(static_cast<uint32_t>(words.words.size()));
  }

  void fill_cells(std::span<const size_t> rows, size_t layer, const Annotation* guesses) {
    TaggedPool::Column& column = made_.columns[layer];
    const std::string& name = labels_.layers[layer].name;
    size_t at = 0;
    for (const size_t number : rows) {
      const TaggedPool::Row& row = made_.rows[number];
      for (uint32_t word = row.first; word < row.end; ++word, ++at) {
        TaggedPool::Cell& cell = column.cells[word] = {};
        if (guesses != nullptr)
          cell = {column.values.intern((*guesses)[at]),
                  guesses->confidences.empty() ? 0 : guesses->confidences[at]};
        if (!row.answer) continue;
        const Word& given = row.answer->words[word - row.first];
        if (!given.label(name).empty()) {
          // A span that lost its start has been mended among the guesses.
          cell = {cell.value != 0 ? cell.value : column.values.intern(given.label(name)), 1,
                  TaggedPool::By::person};
        } else {
          cell.passed = given.unsure.contains(name) || (given.asked != Asked::no && given.labels.empty());
        }
      }
    }
  }

  void obey_dictionary(size_t layer) {
    const Dictionary dictionary(labels_, labels_.layers[layer]);
    if (dictionary.entries().empty() && changed_forms_.empty()) return;
    std::vector<const Dictionary::Values*> entries(made_.forms.size());
    for (const auto& [form, values] : dictionary.entries()) {
      if (const uint32_t id = made_.forms.find(form); id != StringTable::absent) entries[id] = &values;
    }
    TaggedPool::Column& column = made_.columns[layer];
    for (size_t word = 0; word < made_.words.size(); ++word) {
      TaggedPool::Cell& cell = column.cells[word];
      const Dictionary::Values* values = entries[made_.words[word].form];
      if (cell.by == TaggedPool::By::person) continue;
      cell.by = values != nullptr && values->size() == 1 ? TaggedPool::By::dictionary : TaggedPool::By::model;
      if (values == nullptr || changed_forms_.empty() || dictionary.allows(made_.form(word), column[word]))
        continue;
      cell.value = column.values.intern(dictionary.label_of(values->front()));
      cell.confidence = 0;
    }
  }

  Runtime runtime_;
  const Corpus& pool_;
  const Knowledge& knowledge_;
  TaggedPool& made_;
  const Labels& labels_;
  std::vector<Stretch> stretches_;
  std::vector<size_t> fresh_;        // the rows to tag
  std::vector<bool> changed_forms_;  // none unless the dictionary has changed
  size_t retagged_words_ = 0;
  size_t next_old_ = 0;
  std::unordered_map<uint64_t, Sentence> split_;
  uint32_t split_until_ = 0;
  bool splits_ahead_ = true;  // else few sentences are new
};

}  // namespace

TaggedPool tag_pool(const Resources& resources, const Knowledge& knowledge,
                    std::shared_ptr<const Labels> labels, std::shared_ptr<const Outline> outline) {
  TaggedPool made{std::move(labels), knowledge,
                  outline ? std::move(outline) : std::make_shared<const Outline>(resources.texts.pool)};
  PoolTagger(resources, knowledge, made).run(nullptr);
  return made;
}

TaggedPool follow_labels(const Resources& resources, const Knowledge& knowledge,
                         std::shared_ptr<const Labels> labels, const TaggedPool& earlier) {
  TaggedPool made{std::move(labels), earlier.knowledge, earlier.outline};
  PoolTagger(resources, knowledge, made).run(&earlier);
  return made;
}

}  // namespace cotag::labelling
