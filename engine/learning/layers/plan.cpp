#include "engine/learning/layers/plan.hpp"

#include <algorithm>

#include "engine/core/base/error.hpp"
#include "engine/core/base/limits.hpp"
#include "engine/core/base/lists.hpp"
#include "engine/core/base/strings.hpp"
#include "engine/core/layers/boundaries/word_finder.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/core/text/unicode.hpp"

namespace cotag {
namespace {

// So many different values, and one for every few words, are no tags: they are glosses or transcriptions.
constexpr size_t open_values = 100;
constexpr size_t open_words_a_value = 5;
// Of the words in sentences that have the layer. Fewer blanks are slips, and do not mean "none".
constexpr double optional_share = 0.05;

std::string listed(const std::vector<LayerSpec>& layers) {
  std::vector<std::string> names;
  for (const LayerSpec& layer : layers) {
    if (!layer.kind.empty()) names.push_back(layer.name);
  }
  return join(names, ",");
}

// All sentences, with the columns of their sources. The tags of each source are one of those.
Document labels_in(std::span<const Corpus> seeds) {
  Corpus all;
  for (const Corpus& seed : seeds) all.append(seed);
  Document whole = document_of(all);
  for (uint32_t sentence = 0; sentence < all.size(); ++sentence) {
    const auto& [source, number] = all.source(sentence);
    const std::string name = !source ? "" : source->tags.name.empty() ? source->tag_heading : source->tags.name;
    if (name.empty() || find_layer(source->columns, name) != nullptr) continue;
    for (uint32_t at = 0; at < all.view().length(sentence); ++at)
      whole.column(name).set(whole.sentence_starts[sentence] + at,
                             source->tags[source->sentence_starts[number] + at]);
  }
  return whole;
}

// Whether it is on some words only, as animacy is on nouns.
bool is_optional(const Document& whole, const Annotation& labels, std::string_view none) {
  size_t words = 0;
  size_t blanks = 0;
  for (uint32_t sentence = 0; sentence < whole.size(); ++sentence) {
    const uint32_t first = whole.sentence_starts[sentence];
    const uint32_t end = whole.sentence_starts[sentence + 1];
    size_t own = 0;
    for (uint32_t word = first; word < end; ++word)
      own += labels[word].empty() || labels[word] == no_value ? 1 : 0;
    words += own < end - first ? end - first : 0;
    blanks += own < end - first ? own : 0;
  }
  return !none.empty() && static_cast<double>(blanks) > optional_share * static_cast<double>(words);
}

// Why `all` passes over a column; empty when it does not.
std::string_view reason_to_skip(const LayerSpec& layer, const Annotation& labels) {
  const std::vector<std::string> values = labels.distinct();
  const auto is_number = [](const std::string& value) { return value == no_value || parse_number(value); };
  const size_t words =
      labels.ids.size() - static_cast<size_t>(std::count(labels.ids.begin(), labels.ids.end(), 0));
  if (is_among(ascii_lower(layer.name), "head deprel deps misc")) return "it belongs to the syntax";
  if (values.size() > 10 && std::all_of(values.begin(), values.end(), is_number)) return "it counts something";
  const bool is_open = values.size() > open_values && values.size() * open_words_a_value > words;
  return is_open && layer.kind == kinds::tags ? "too many of its values differ" : "";
}

// Of the tags that the seeds have of themselves; nothing when those are no tags.
std::optional<LayerSpec> own_layer(std::span<const Corpus> seeds) {
  for (const Corpus& seed : seeds) {
    const Document* source = seed.source(0).document.get();
    const std::string name = source == nullptr ? "" : source->tags.name;
    if (seed.tagged_count() > 0 && !is_open_layer(name))
      return LayerSpec{name, std::string(Tagset(seed.used_tags()).are_spans() ? kinds::spans : kinds::tags)};
  }
  return std::nullopt;
}

[[noreturn]] void refuse_layer(const LayerSpec& layer, const std::vector<LayerSpec>& offered) {
  const std::string there =
      !listed(offered).empty() ? "It has " + listed(offered) + "."
      : is_morpheme_layer(layer.name)
          ? "Give interlinear text from Toolbox, FLEx or ELAN, or CoNLL-U with MSeg and MGloss."
          : "Give CoNLL-U, or a table whose header names that column.";
  if (is_known_layer(layer.name)) fail(Fault::input, "the seed has no {}. {}", layer.name, there);
  std::vector<std::string> names = split(listed(offered), ',');
  for (const KnownLayer& known : known_layers) names.emplace_back(known.name);
  const std::string near = suggest_name(layer.name, names);
  fail(Fault::usage, "--layers has {}, which is no column of the seed. {}", shown(layer.name),
       near.ends_with('?') ? near : there);
}

// Of the columns that have any label.
std::vector<std::string> column_names(std::span<const Corpus> seeds) {
  std::vector<std::string> names;
  const auto add = [&](const std::string& name, const Annotation& labels) {
    if (!name.empty() && std::find(names.begin(), names.end(), name) == names.end() && labels.is_filled())
      names.push_back(name);
  };
  for (const Corpus& seed : seeds) {
    const Document* last = nullptr;
    for (uint32_t sentence = 0; sentence < seed.size(); ++sentence) {
      const Document* source = seed.source(sentence).document.get();
      if (source == nullptr || source == std::exchange(last, source)) continue;
      add(source->tags.name, source->tags);
      for (const Annotation& column : source->columns) add(column.name, column);
    }
  }
  return names;
}

// As the first file that says so has it.
std::string layout_of(std::span<const Corpus> seeds, const std::string& layer) {
  for (const Corpus& seed : seeds) {
    for (uint32_t sentence = 0; sentence < seed.size(); ++sentence) {
      const Document* source = seed.source(sentence).document.get();
      const Annotation* labels = source == nullptr ? nullptr : source->labels(layer);
      if (labels != nullptr && !labels->layout.empty()) return labels->layout;
    }
  }
  return "";
}

}  // namespace

const LayerSpec* find_named(const std::vector<LayerSpec>& layers, const std::string& name) {
  const auto found = std::find_if(layers.begin(), layers.end(), [&](const LayerSpec& each) {
    return lower_case(each.name) == lower_case(name);
  });
  return found == layers.end() ? nullptr : &*found;
}

LayerChoice LayerChoice::parse(const std::string& text) {
  LayerChoice choice;
  for (const std::string& item : text.empty() ? std::vector<std::string>() : split(text, ',')) {
    const size_t colon = item.rfind(':');
    const bool has_kind = colon != npos && find_kind(trim(item.substr(colon + 1))) != nullptr;
    std::string name(trim(std::string_view(item).substr(0, has_kind ? colon : npos)));
    const std::string lower = ascii_lower(name);
    const std::string kind(has_kind ? trim(std::string_view(item).substr(colon + 1)) : usual_kind(lower));
    if (lower == words_layer || lower == expansions_layer)
      fail(Fault::usage, "the words are learned whenever that helps. Leave them out of --layers.");
    if (name.empty() || ((is_known_layer(lower) || kind == kinds::morphemes) && kind != usual_kind(lower)))
      fail(Fault::usage,
           "--layers cannot have {}. Give names with commas between, and a kind only to one of your own.",
           shown(item));
    choice.all = choice.all || lower == "all";
    if (lower != "all" && find_named(choice.named, name) == nullptr)
      choice.named.push_back({is_known_layer(lower) ? lower : name, kind});
  }
  return choice;
}

std::vector<std::string> LayerChoice::names() const {
  std::vector<std::string> all_names(all ? 1 : 0, "all");
  for (const LayerSpec& layer : named) {
    all_names.push_back(layer.name);
    if (layer.kind == kinds::morphemes) all_names.emplace_back(morpheme_layers[morpheme_line]);
  }
  return all_names;
}

std::vector<LayerSpec> layers_offered(const Runtime& runtime, std::span<const Corpus> seeds,
                                      const LayerChoice& choice) {
  std::vector<std::string> names = column_names(seeds);
  for (const Corpus& seed : seeds) {
    const Document* source = seed.source(0).document.get();
    if (source != nullptr && find_named(choice.named, source->tag_heading) != nullptr)
      names.push_back(source->tag_heading);
  }
  std::optional<Document> whole;
  std::vector<LayerSpec> offered;
  for (const std::string& name : names) {
    if (find_named(offered, name) != nullptr) continue;
    LayerSpec layer{name, std::string(usual_kind(name))};
    // Glosses alone are mostly translations of whole words.
    if (is_morpheme_layer(name) && !contains(names, morpheme_layers[morpheme_line]) &&
        find_named(choice.named, name) == nullptr) {
      if (choice.all)
        runtime.note(fmt::format(
            "--layers all leaves out {0}, since it has no morphemes. `--layers all,{0}` learns it too.", name));
      continue;
    }
    if (is_morpheme_layer(name)) layer.layout = layout_of(seeds, name);
    if (!is_known_layer(name)) {
      const Annotation& labels = *find_layer((whole ? *whole : whole.emplace(labels_in(seeds))).columns, name);
      const LayerSpec* wanted = find_named(choice.named, name);
      const auto fits = [&](const Kind* kind) { return kind->fits(*whole, labels); };
      layer.kind = wanted != nullptr && !wanted->kind.empty()
                       ? wanted->kind
                       : (*std::find_if(all_kinds().begin(), all_kinds().end(), fits))->name;
      layer.optional = is_optional(*whole, labels, kind_of(layer).none);
      const std::string_view reason = wanted != nullptr ? "" : reason_to_skip(layer, labels);
      if (!reason.empty() && choice.all)
        runtime.note(fmt::format("--layers all leaves out {0}, since {1}. `--layers all,{0}` learns it too.",
                                 name, reason));
      if (!reason.empty()) continue;
    }
    offered.push_back(layer);
  }
  for (const LayerSpec& layer : choice.named) {
    if (find_named(offered, layer.name) == nullptr) offered.push_back({layer.name, ""});
  }
  std::stable_sort(offered.begin(), offered.end(), [](const LayerSpec& one, const LayerSpec& other) {
    return known_rank(one.name) < known_rank(other.name);
  });
  return offered;
}

std::vector<LayerSpec> plan_layers(const Runtime& runtime, const LayerChoice& choice,
                                   std::span<const Corpus> seeds) {
  std::vector<LayerSpec> offered = layers_offered(runtime, seeds, choice);
  const std::optional<LayerSpec> own = own_layer(seeds);
  if (choice.empty()) {
    std::erase_if(offered, [&](const LayerSpec& each) { return !own || each.name == own->name; });
    if (!offered.empty())
      runtime.note(fmt::format("the seed also has {}. `--layers all` learns every layer.", listed(offered)));
    return {own.value_or(LayerSpec())};
  }
  // Tags that have no name stand in for the first well-known layer of their sort, or else for themselves.
  const Document* source = seeds.empty() ? nullptr : seeds[0].source(0).document.get();
  bool has_unnamed =
      own && own->name.empty() && (source == nullptr || find_named(offered, source->tag_heading) == nullptr);
  std::vector<LayerSpec> plan;
  for (LayerSpec layer : offered) {
    if (!choice.all && find_named(choice.named, layer.name) == nullptr) continue;
    const std::string_view usual = usual_kind(layer.name);
    const bool stands_in =
        layer.kind.empty() && plan.empty() && is_tagged_as_is(usual) && std::exchange(has_unnamed, false);
    // A language may have no features at all.
    if (layer.kind.empty() && usual == kinds::bundles && choice.named.size() > 1) layer.kind = usual;
    if (layer.kind.empty() && !stands_in) refuse_layer(layer, offered);
    if (stands_in) layer.kind = own->kind;
    plan.push_back(layer);
  }
  const auto has_kind = [&](std::string_view kind) {
    return std::find_if(plan.begin(), plan.end(), [&](const LayerSpec& each) { return each.kind == kind; });
  };
  const auto add_helper = [&](std::string_view kind, std::vector<LayerSpec>::iterator before) {
    const auto is_helper = [&](const LayerSpec& each) {
      return each.kind == kind && is_known_layer(each.name);
    };
    const auto helper = std::find_if(offered.begin(), offered.end(), is_helper);
    if (helper != offered.end() && std::none_of(plan.begin(), plan.end(), is_helper))
      plan.insert(before, *helper)->written = false;
  };
  if (has_kind(kinds::rewrites) != plan.end()) add_helper(kinds::bundles, has_kind(kinds::rewrites));
  // The tagger of the morphemes gives their glosses too.
  if (const auto first = has_kind(kinds::morphemes);
      first != plan.end() && first->name != usual_layer(kinds::morphemes))
    plan.insert(first, {usual_layer(kinds::morphemes), std::string(kinds::morphemes)})->written = false;
  const bool needs_classes = std::any_of(plan.begin(), plan.end(), [](const LayerSpec& each) {
    return !is_tagged_as_is(each.kind) && each.kind != kinds::morphemes;
  });
  if (needs_classes) add_helper(kinds::tags, plan.begin());
  const bool has_classes = !plan.empty() && plan[0].name == usual_layer(kinds::tags);
  if (plan.empty() ||
      (has_unnamed && !has_classes && (choice.all || (needs_classes && plan[0].kind != kinds::tags))))
    plan.insert(plan.begin(), own.value_or(LayerSpec()))->written = choice.all;
  // The word classes come first, whatever they are called.
  if (const auto classes = has_kind(kinds::tags); needs_classes && classes != plan.end())
    std::rotate(plan.begin(), classes, classes + 1);
  link_layers(plan);
  return plan;
}

void link_layers(std::vector<LayerSpec>& layers) {
  const LayerSpec* features = nullptr;
  for (LayerSpec& layer : layers) {
    if (layer.kind == kinds::morphemes) {
      layer.reads.assign(layer.name == usual_layer(layer.kind) ? 0 : 1, usual_layer(layer.kind));
      continue;
    }
    if (&layer != layers.data() && layer.kind != kinds::spans && layers[0].kind == kinds::tags)
      layer.reads = {layers[0].name};
    if (layer.kind == kinds::rewrites && features != nullptr) layer.reads.push_back(features->name);
    if (layer.kind == kinds::bundles && features == nullptr) features = &layer;
  }
}

Annotation encode(const LayerSpec& layer, const LayerInput& input, const Annotation& values) {
  constexpr size_t most = limits::tags / 2 - 1;
  Annotation tags = kind_of(layer).encode(input, values);
  std::vector<std::pair<size_t, std::string_view>> ranked(tags.names.size());
  for (const uint32_t id : tags.ids) ranked[id] = {id == 0 ? 0 : ranked[id].first + 1, tags.names[id]};
  std::vector<std::pair<size_t, std::string_view>> sorted = ranked;
  std::sort(sorted.begin(), sorted.end(), std::greater<>());
  for (uint32_t& id : tags.ids) id = sorted.size() > most && ranked[id] <= sorted[most] ? 0 : id;
  return tags;
}

void settle_labels(std::span<const LayerSpec> layers, Corpus& corpus) {
  // Each file has its own way to say "none".
  const auto file_of = [&](uint32_t sentence) {
    return corpus.source(sentence).document ? corpus.source(sentence).document->file : "";
  };
  Annotation own;
  for (uint32_t first = 0, end = 0; first < corpus.size(); first = end) {
    std::vector<uint32_t> sentences;
    for (const std::string file = file_of(first); end < corpus.size() && file_of(end) == file; ++end)
      sentences.push_back(end);
    const Corpus part = corpus.subset(sentences);
    const auto document = std::make_shared<Document>(labels_in({&part, 1}));
    std::vector<Annotation> settled;
    for (const LayerSpec& layer : layers)
      settled.push_back(layer.name.empty()
                            ? document->tags
                            : labels_of(*document, layer, settled.empty() && is_tagged_as_is(layer.kind)));
    for (const Annotation& labels : settled) {
      if (!labels.name.empty()) document->column(labels.name) = labels;
    }
    document->tags = settled[0];
    for (size_t word = 0; word < settled[0].ids.size(); ++word)
      own.set(corpus.view().start(first) + word, settled[0][word]);
    corpus.set_sources(first, end - first, document);
  }
  if (!is_tagged_as_is(layers[0].kind)) own = encode(layers[0], {document_of(corpus)}, own);
  corpus = corpus.retagged([&](uint32_t token) { return own[token]; });
}

}  // namespace cotag
