#include "engine/core/model/model.hpp"

#include <algorithm>
#include <cotag/sdk/payload.hpp>

#include "engine/core/base/error.hpp"
#include "engine/core/base/limits.hpp"
#include "engine/core/base/output.hpp"
#include "engine/core/base/strings.hpp"
#include "engine/core/document/annotation.hpp"
#include "engine/core/text/splitting/habits.hpp"
#include "engine/core/text/unicode.hpp"

namespace cotag {
namespace {

constexpr uint32_t most_entries = 1024;

void put_entries(sdk::PayloadWriter& out, const Options::Entries& entries) {
  out.put(static_cast<uint32_t>(entries.size()));
  for (const auto& [key, value] : entries) {
    out.put(key);
    out.put(value);
  }
}

uint32_t get_count(sdk::PayloadReader& in, size_t most) {
  const auto count = in.get<uint32_t>();
  sdk::require(count <= most, "a count is too large");
  return count;
}

std::string get_name(sdk::PayloadReader& in) {
  const std::string_view name = in.get_text();
  sdk::require(name.size() <= 2 * limits::word_bytes && find_invalid_utf8(name) == std::string_view::npos &&
                   name.find('\0') == std::string_view::npos,
               "a name is not text");
  return std::string(name);
}

Options::Entries get_entries(sdk::PayloadReader& in) {
  Options::Entries entries(get_count(in, most_entries));
  for (auto& [key, value] : entries) {
    key = get_name(in);
    value = get_name(in);
  }
  return entries;
}

void put_names(sdk::PayloadWriter& out, const std::vector<std::string>& tags) {
  out.put(static_cast<uint32_t>(tags.size()));
  for (const std::string& tag : tags) out.put(tag);
}

std::vector<std::string> get_tags(sdk::PayloadReader& in) {
  std::vector<std::string> tags(get_count(in, limits::tags));
  sdk::require(!tags.empty(), "it has no tag");
  for (std::string& tag : tags) {
    tag = get_name(in);
    sdk::require(!tag.empty() && tag[0] != '\t', "a tag is empty");
  }
  return tags;
}

bool get_flag(sdk::PayloadReader& in) { return in.get<uint8_t>() != 0; }

[[noreturn]] void lack_plugin(const std::string& who, const std::string& plugin) {
  fail(Fault::plugin,
       "{} needs the tagger plugin '{}', which is missing. Name its folder with --plugin-dir or "
       "COTAG_PLUGIN_PATH. A plugin written in Python works only from Python, or with the `cotag` that pip "
       "installs.",
       who, plugin);
}

void put_tagger(sdk::PayloadWriter& out, const AbsentTagger& tagger) {
  out.put(tagger.name);
  out.put(tagger.plugin);
  put_entries(out, tagger.options);
  out.put(tagger.payload_version);
  out.put(tagger.payload);
}

void put_layer(const Runtime& runtime, sdk::PayloadWriter& out, const Layer& layer) {
  out.put(layer.name);
  out.put(layer.kind);
  put_names(out, layer.reads);
  for (const bool flag : {layer.written, layer.optional, layer.has_vectors})
    out.put(static_cast<uint8_t>(flag));
  out.put(layer.data);
  if (layer.kind == kinds::morphemes) out.put(layer.layout);
  if (layer.is_dependent()) return;
  put_names(out, layer.tagger().tagset().names());
  out.put(static_cast<uint32_t>(layer.taggers.size() + layer.absent.size()));
  for (const auto& [name, each] : layer.taggers) {
    put_tagger(out, {name, each.plugin().name(), each.setup()->spec().options(),
                     each.plugin().tagger().payload_version, each.save(runtime)});
  }
  for (const AbsentTagger& each : layer.absent) put_tagger(out, each);
  out.put(layer.default_tagger);
}

// Throws sdk::DamagedPayload when the checksum is right and the contents are not.
class ModelReader {
 public:
  ModelReader(const Runtime& runtime, Registry& registry, std::string_view bytes, const std::string& name)
      : runtime_(runtime),
        registry_(registry),
        name_(name),
        in_(unseal(model_file_kind, bytes, name)),
        version_(version_of(bytes)) {}

  Model read(const std::shared_ptr<const std::string>& file) {
    const std::vector<std::string> early_tags = version_ < 3 ? get_tags(in_) : std::vector<std::string>();
    model_.settings = get_entries(in_);
    model_.known_words = in_.get_strings();
    model_.token_habits = in_.get_text();
    variants_ = {Habits::variants_in(model_.token_habits)};
    if (const std::string_view vectors = in_.get_text(); !vectors.empty())
      model_.vectors = std::make_shared<const WordVectors>(WordVectors::load(vectors, file));
    if (version_ < 3) read_early_layers(early_tags);
    for (Layers* layers : {&model_.splitting, &model_.layers}) {
      for (uint32_t left = version_ < 3 ? 0 : get_count(in_, most_entries); left > 0; --left)
        layers->push_back(read_layer());
    }
    in_.finish();
    sdk::require(!model_.written_layers().empty() && model_.layers[0].reads.empty(), "it has no layer to show");
    return std::move(model_);
  }

 private:
  struct StoredTagger {
    AbsentTagger head;         // without its payload,
    std::string_view payload;  // which stays in the file
  };

  StoredTagger read_tagger() {
    return {{get_name(in_), get_name(in_), get_entries(in_), in_.get<uint32_t>()}, in_.get_text()};
  }

  void add_tagger(StoredTagger stored, const std::vector<std::string>& tags, bool is_default, Layer& layer) {
    AbsentTagger& head = stored.head;
    Tagset tagset(tags);
    tagset.variants = variants_;
    sdk::require(tagset.names() == tags, "its tags are out of order");
    const auto plugin = registry_.try_find(COTAG_KIND_TAGGER, head.plugin);
    if (!plugin && is_default) lack_plugin(name_, head.plugin);
    if (!plugin) return void(layer.absent.emplace_back(head).payload = stored.payload);
    if (head.payload_version > plugin->tagger().payload_version) {
      fail(Fault::input, "{} comes from a newer '{}' plugin (payload {}; this one reads up to {}). Upgrade it.",
           name_, head.plugin, head.payload_version, plugin->tagger().payload_version);
    }
    if (is_default) layer.default_tagger = static_cast<uint32_t>(layer.taggers.size());
    try {
      const auto setup = std::make_shared<const Setup>(Spec(*plugin, head.options), tagset,
                                                       layer.has_vectors ? model_.vectors : nullptr);
      layer.taggers.push_back({head.name, Tagger::load(runtime_, setup, stored.payload, head.payload_version)});
    } catch (const Error& error) {
      if (error.fault() == Fault::cancelled) throw;
      // The checksum is right, so the file is as it was saved.
      fail(Fault::plugin,
           "the plugin '{}' cannot load {}. Use the version of it that made the model, or make the model "
           "anew.\n "
           " {}",
           head.plugin, name_, error.what());
    }
  }

  void read_taggers(const std::vector<std::string>& tags, Layer& layer) {
    std::vector<StoredTagger> all(get_count(in_, most_entries));
    for (StoredTagger& each : all) each = read_tagger();
    const auto chosen = in_.get<uint32_t>();
    sdk::require(chosen < all.size(), "its default tagger is not there");
    for (size_t index = 0; index < all.size(); ++index) add_tagger(all[index], tags, index == chosen, layer);
  }

  Layer read_layer() {
    Layer layer{{get_name(in_), get_name(in_)}};
    sdk::require(layer.kind != kinds::morphemes || is_morpheme_layer(layer.name), "a layer has a wrong name");
    for (uint32_t left = get_count(in_, most_entries); left > 0; --left) layer.reads.push_back(get_name(in_));
    for (bool* flag : {&layer.written, &layer.optional, &layer.has_vectors}) *flag = get_flag(in_);
    layer.data = in_.get_text();
    if (layer.kind == kinds::morphemes) layer.layout = get_name(in_);
    if (!layer.is_dependent()) read_taggers(get_tags(in_), layer);
    const Layer* owner = layer.is_dependent() ? find_layer(model_.layers, layer.reads[0]) : &layer;
    sdk::require(owner != nullptr && owner->kind == layer.kind && !owner->is_dependent(),
                 "its glosses have no morphemes");
    return layer;
  }

  // Version 1 has one layer. In version 2, a layer's name said what it was and what it read.
  void read_early_layers(const std::vector<std::string>& first_tags) {
    Layer first{.has_vectors = model_.vectors != nullptr};
    read_taggers(first_tags, first);
    first.kind = first.tagger().tagset().are_spans() ? kinds::spans : kinds::tags;
    if (version_ == 2) first.name = get_name(in_);
    if (version_ == 2) first.written = get_flag(in_);
    model_.layers.push_back(first);
    for (uint32_t left = version_ == 2 ? get_count(in_, most_entries) : 0; left > 0; --left) {
      const StoredTagger stored = read_tagger();
      const std::vector<std::string> tags = get_tags(in_);
      const std::string& name = stored.head.name;
      Layer layer{{name, std::string(is_known_layer(name) ? usual_kind(name) : kinds::boundaries)}};
      for (bool* flag : {&layer.has_vectors, &layer.written}) *flag = get_flag(in_);
      layer.data = get_name(in_);
      if (is_known_layer(name)) layer.reads = {first.name};
      if (layer.kind == kinds::rewrites) layer.reads.push_back(usual_layer(kinds::bundles));
      add_tagger(stored, tags, true, layer);
      (is_known_layer(name) ? model_.layers : model_.splitting).push_back(std::move(layer));
    }
  }

  const Runtime& runtime_;
  Registry& registry_;
  const std::string& name_;
  sdk::PayloadReader in_;
  uint32_t version_;
  Model model_;
  Variants variants_;
};

}  // namespace

const Tagger& Layer::tagger(const std::string& tagger_name) const {
  if (tagger_name.empty()) return taggers[default_tagger].tagger;
  std::vector<std::string> names;
  for (const NamedTagger& each : taggers) {
    if (each.name == tagger_name) return each.tagger;
    names.push_back(each.name);
  }
  for (const AbsentTagger& each : absent) {
    if (each.name == tagger_name) lack_plugin("--use " + tagger_name, each.plugin);
  }
  fail(Fault::usage, "the model has no tagger '{}'. {}", tagger_name, suggest_name(tagger_name, names));
}

Model Model::load(const Runtime& runtime, Registry& registry, std::string_view bytes, const std::string& name,
                  const std::shared_ptr<const std::string>& file) try {
  return ModelReader(runtime, registry, bytes, name).read(file);
} catch (const sdk::DamagedPayload& damage) {
  fail(Fault::input, "{} is damaged: {}. Copy the model again, or make it anew.", name, damage.what());
}

Model Model::load_file(const Runtime& runtime, Registry& registry, const std::string& path) {
  const auto file = std::make_shared<const std::string>(read_file(runtime, path));
  return load(runtime, registry, *file, path, file);
}

std::string Model::save(const Runtime& runtime) const {
  sdk::PayloadWriter out;
  put_entries(out, settings);
  out.put(known_words);
  out.put(token_habits);
  out.put(vectors ? vectors->save() : "");
  for (const Layers* list : {&splitting, &layers}) {
    out.put(static_cast<uint32_t>(list->size()));
    for (const Layer& layer : *list) put_layer(runtime, out, layer);
  }
  return seal(model_file_kind, out.take());
}

std::vector<LayerSpec> Model::written_layers() const {
  std::vector<LayerSpec> written;
  std::copy_if(layers.begin(), layers.end(), std::back_inserter(written),
               [](const Layer& each) { return each.written; });
  return written;
}

}  // namespace cotag
