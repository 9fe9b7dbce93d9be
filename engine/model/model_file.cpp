#include "engine/model/model_file.hpp"

#include <cotag/sdk/payload.hpp>

#include "engine/base/limits.hpp"
#include "engine/text/unicode.hpp"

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

void put_tags(sdk::PayloadWriter& out, const std::vector<std::string>& tags) {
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

void put_tagger(sdk::PayloadWriter& out, const StoredModel::Tagger& tagger) {
  out.put(tagger.name);
  out.put(tagger.plugin);
  put_entries(out, tagger.options);
  out.put(tagger.payload_version);
  out.put(tagger.payload);
}

StoredModel::Tagger get_tagger(sdk::PayloadReader& in) {
  return {get_name(in), get_name(in), get_entries(in), in.get<uint32_t>(), in.get_text()};
}

void put_flag(sdk::PayloadWriter& out, bool flag) { out.put(static_cast<uint8_t>(flag)); }
bool get_flag(sdk::PayloadReader& in) { return in.get<uint8_t>() != 0; }

}  // namespace

std::string encode_model(const StoredModel& model) {
  sdk::PayloadWriter out;
  put_tags(out, model.tags);
  put_entries(out, model.settings);
  out.put(model.known_words);
  out.put(model.token_habits);
  out.put(model.vectors);
  out.put(static_cast<uint32_t>(model.taggers.size()));
  for (const StoredModel::Tagger& tagger : model.taggers) put_tagger(out, tagger);
  out.put(model.default_tagger);
  out.put(model.first_layer);
  put_flag(out, model.first_shown);
  out.put(static_cast<uint32_t>(model.layers.size()));
  for (const StoredModel::Layer& layer : model.layers) {
    put_tagger(out, layer.tagger);
    put_tags(out, layer.tags);
    put_flag(out, layer.has_vectors);
    put_flag(out, layer.shown);
    out.put(layer.data);
  }
  return seal(model_file_kind, out.take());
}

StoredModel decode_model(std::string_view bytes, const std::string& name) {
  sdk::PayloadReader in(unseal(model_file_kind, bytes, name));
  StoredModel model;
  model.tags = get_tags(in);
  model.settings = get_entries(in);
  model.known_words = in.get_strings();
  model.token_habits = in.get_text();
  model.vectors = in.get_text();
  model.taggers.resize(get_count(in, most_entries));
  for (StoredModel::Tagger& tagger : model.taggers) tagger = get_tagger(in);
  model.default_tagger = in.get<uint32_t>();
  if (version_of(bytes) >= 2) {
    model.first_layer = get_name(in);
    model.first_shown = get_flag(in);
    model.layers.resize(get_count(in, most_entries));
    for (StoredModel::Layer& layer : model.layers)
      layer = {get_tagger(in), get_tags(in), get_flag(in), get_flag(in), get_name(in)};
  }
  in.finish();
  sdk::require(model.default_tagger < model.taggers.size(), "its default tagger is not there");
  return model;
}

}  // namespace cotag
