#include "engine/core/layers/annotator.hpp"

#include "engine/core/base/error.hpp"
#include "engine/core/base/strings.hpp"
#include "engine/core/document/tokens.hpp"
#include "engine/core/layers/tags/agreement.hpp"

namespace cotag {

namespace {

bool agrees(const Layer& layer) { return layer.kind == kinds::tags && !layer.data.empty(); }

}  // namespace

std::vector<OptionSpec> annotator_options() {
  return {
      {"use", OptionType::text, "NAME", "which of the model's taggers to use"},
      {"confidence", OptionType::flag, "", "add the probability of each tag"},
      {"nbest", OptionType::integer, "N", "give the N best tag sequences, or analyses of each word", "", 1,
       1000},
      {"keep-tags", OptionType::flag, "", "hold the tags that the input already has, and fill in the rest"}};
}

LabelOptions label_options(const Options& options) {
  return {options.flag("confidence"), options.integer("nbest"), options.flag("keep-tags"), true};
}

LayerInput input_of(const LayerSpec& layer, const Document& document, std::deque<Annotation>& blanks) {
  LayerInput input{document};
  for (const std::string& name : layer.reads) {
    const Annotation* values = find_layer(document.guesses, name);
    input.read.push_back(values != nullptr ? values : &blanks.emplace_back(name));
  }
  return input;
}

Annotator::Annotator(const Runtime& runtime, const Model& model, const LabelOptions& options,
                     const std::string& use)
    : options_(options), keeps_(options.keep_tags), words_(runtime, model.splitting) {
  if (options.nbest > 0 && !model.writes_tags() && model.layers[0].kind != kinds::morphemes) {
    std::vector<std::string> names;
    for (const LayerSpec& layer : model.written_layers()) names.push_back(layer.title());
    fail(Fault::usage, "--nbest ranks sequences of tags, and this model writes only {}. Leave it out.",
         join(names, " and "));
  }
  for (const Layer& layer : model.layers) {
    kind_of(layer);
    const bool is_own = stages_.empty();
    const Tagger& tagger = layer.is_dependent() ? find_layer(model.layers, layer.reads[0])->tagger()
                                                : layer.tagger(is_own ? use : "");
    LabelOptions own{options.confidence, is_own ? options.nbest : 0, keeps_};
    if (layer.kind == kinds::morphemes) own = {};
    if (layer.kind == kinds::morphemes && !analyser_) analyser_.emplace(runtime, tagger);
    stages_.push_back({layer, Labeller(runtime, tagger, own)});
  }
}

// Only the next layer may, since any other has read them by then.
bool Annotator::revises_own() const {
  return stages_.size() > 1 && agrees(stages_[1].layer) && stages_[0].labeller.has_marginals();
}

void Annotator::check_held(const Document& document) const {
  for (size_t word = 0; keeps_ && is_tagged_as_is(stages_[0].layer.kind) && word < document.tags.ids.size();
       ++word) {
    stages_[0].labeller.check_held(document.tags[word], [&] {
      const uint32_t sentence = sentence_of(document, word);
      return document.file.empty() ? fmt::format("sentence {} of the corpus", sentence + 1)
                                   : fmt::format("{}:{}", document.file, document.sentence_lines[sentence]);
    });
  }
}

Corpus Annotator::units_of(Stage& stage, const LayerInput& input) {
  const Document& document = input.document;
  Corpus units = stage.labeller.new_batch();
  if (input.read.empty() || !stage.layer.reads_fields()) {
    append_words(document, nullptr, units);
    return units;
  }
  for (size_t word = word_hashes_.size(); word < document.words.size(); ++word)
    word_hashes_.push_back(sdk::stable_hash(document.word(word)));
  std::vector<uint64_t> keys = word_hashes_;
  for (const Annotation* read : input.read) {
    std::vector<uint64_t> hashes(read->names.size());
    for (uint32_t id = 0; id < hashes.size(); ++id)
      hashes[id] = sdk::combine(sdk::stable_hash(read->name), sdk::stable_hash(read->names[id]));
    for (size_t word = 0; word < read->ids.size(); ++word) keys[word] += hashes[read->ids[word]];
  }
  stage.ids.begin(units);
  for (uint32_t sentence = 0; sentence < document.size(); ++sentence) {
    if (document.opens_context(sentence)) units.begin_document();
    for (uint32_t word = document.sentence_starts[sentence]; word < document.sentence_starts[sentence + 1];
         ++word) {
      stage.ids.prefetch(keys[std::min<size_t>(word + 8, keys.size() - 1)]);
      stage.ids.add(
          keys[word], [&] { return input.unit(word); }, "", units);
    }
    units.end_sentence();
  }
  return units;
}

Annotation Annotator::guess(Stage& stage, const Document& document, const Tagging* given) {
  const Kind& kind = kind_of(stage.layer);
  std::deque<Annotation> blanks;
  const LayerInput input = input_of(stage.layer, document, blanks);
  const bool holds_tags = &stage == stages_.data() && is_tagged_as_is(kind.name);
  Annotation kept = !keeps_      ? Annotation()
                    : holds_tags ? document.tags
                                 : labels_of(document, {stage.layer.name, stage.layer.kind});
  // A column that nobody has filled in says "none" of every word.
  std::replace(kept.ids.begin(), kept.ids.end(), kept.names.find(no_value), 0U);
  Corpus& units = stage.units = units_of(stage, input);
  const Annotation held = kind.encode(input, kept);
  for (uint32_t word = 0; word < held.ids.size(); ++word) units.set_tag(word, held[word]);

  Tagging tagging = given != nullptr ? *given : stage.labeller.predict(units);
  Annotation values(stage.layer.name);
  values.kind = kind.name;
  kind.decode(input, units.view(), tagging, values);
  values.confidences = std::move(tagging.confidences);
  for (size_t word = 0; !holds_tags && word < kept.ids.size(); ++word) {
    if (kept[word].empty()) continue;
    values.set(word, kept[word]);
    if (!values.confidences.empty()) values.confidences[word] = 1;
  }
  return values;
}

// A later layer takes the word's class for true. So it is asked again with the second likeliest class, and a
// value keeps the first class's doubt only as far as it then changes.
void Annotator::allow_for_wrong_classes(Document& document) {
  Stage& own = stages_[0];
  const std::vector<float> rows = own.labeller.marginals(own.units);
  const Tagset& tags = own.labeller.tagset();
  std::vector<Annotation> first = std::exchange(document.guesses, {});
  Annotation& rivals = document.guesses.emplace_back(first[0]);
  const std::vector<float>& sure = first[0].confidences;
  for (size_t word = 0; word < sure.size(); ++word) {
    constexpr float beyond_doubt = 0.98F;
    float most = 0;
    for (Tag tag = 0; sure[word] < beyond_doubt && tag < tags.size(); ++tag) {
      if (rows[word * tags.size() + tag] <= most || tags.name(tag) == first[0][word]) continue;
      most = rows[word * tags.size() + tag];
      rivals.set(word, tags.name(tag));
    }
  }
  for (size_t index = 1; index < stages_.size(); ++index) {
    const Layer& layer = stages_[index].layer;
    const bool depends = layer.kind != kinds::morphemes && !layer.reads.empty() && layer.reads_fields();
    document.guesses.push_back(depends ? guess(stages_[index], document, nullptr) : first[index]);
    const Annotation& second = document.guesses.back();
    for (size_t word = 0; depends && word < sure.size(); ++word) {
      float& confidence = first[index].confidences[word];
      confidence = sure[word] * confidence +
                   (second[word] == first[index][word] ? (1 - sure[word]) * second.confidences[word] : 0);
    }
  }
  document.guesses = std::move(first);
}

void Annotator::annotate(Document& document) {
  words_.split(document);
  annotate_words(document);
}

void Annotator::annotate_words(Document& document, const Tagging* own) {
  check_held(document);
  document.guesses.clear();
  word_hashes_.clear();
  std::vector<Annotation> lines =
      analyser_ ? guess_morphemes(*analyser_, document, options_) : std::vector<Annotation>();
  for (Stage& stage : stages_) {
    const bool is_own = &stage == stages_.data();
    if (stage.layer.kind == kinds::morphemes) {
      document.guesses.emplace_back(*find_layer(lines, stage.layer.name)).layout = stage.layer.layout;
      continue;
    }
    document.guesses.push_back(guess(stage, document, is_own ? own : nullptr));
    if (is_own || !agrees(stage.layer) || stages_[0].layer.kind != kinds::tags) continue;
    make_agree(stage.layer.data, {document.guesses[0], stages_[0].labeller, stages_[0].units},
               {document.guesses.back(), stage.labeller, stage.units},
               own == nullptr && &stage == &stages_[1] && revises_own());
  }
  if (stages_.size() > 1 && stages_[0].layer.kind == kinds::tags && own == nullptr &&
      !document.guesses[0].confidences.empty())
    allow_for_wrong_classes(document);
  for (size_t index = stages_.size(); index-- > 0;) {
    if (!stages_[index].layer.written)
      document.guesses.erase(document.guesses.begin() + static_cast<ptrdiff_t>(index));
  }
  if (analyser_ && options_.nbest > 1) document.guesses.push_back(std::move(lines.back()));
}

Tagset written_tagset(const Model& model) {
  const Layer& layer = *find_layer(model.layers, model.written_layers()[0].name);
  if (layer.kind == kinds::rewrites || layer.kind == kinds::morphemes) return {};
  const UserTags user_tags(layer.tagger().tagset());
  // The other kinds decode a tag alike on any word.
  Document words;
  Corpus units;
  Tagging each{&user_tags.tagset()};
  for (Tag tag = 0; tag < each.tagset->size(); ++tag) {
    units.add_word(each.tagset->name(each.tags.emplace_back(tag)));
    units.end_sentence();
  }
  Annotation values;
  kind_of(layer).decode({words}, units.view(), each, values);
  return Tagset(values.distinct());
}

}  // namespace cotag
