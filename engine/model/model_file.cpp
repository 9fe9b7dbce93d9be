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

}  // namespace

std::string encode_model(const StoredModel& model) {
  sdk::PayloadWriter out;
  out.put(static_cast<uint32_t>(model.tags.size()));
  for (const std::string& tag : model.tags) out.put(tag);
  put_entries(out, model.settings);
  out.put(model.known_words);
  out.put(model.token_habits);
  out.put(model.vectors);
  out.put(static_cast<uint32_t>(model.taggers.size()));
  for (const StoredModel::Tagger& tagger : model.taggers) {
    out.put(tagger.name);
    out.put(tagger.plugin);
    put_entries(out, tagger.options);
    out.put(tagger.payload_version);
    out.put(tagger.payload);
  }
  out.put(model.default_tagger);
  return seal(model_file_kind, out.take());
}

StoredModel decode_model(std::string_view bytes, const std::string& name) {
  sdk::PayloadReader in(unseal(model_file_kind, bytes, name));
  StoredModel model;
  model.tags.resize(get_count(in, limits::tags));
  for (std::string& tag : model.tags) {
    tag = get_name(in);
    sdk::require(!tag.empty() && tag[0] != '\t', "a tag is empty");
  }
  model.settings = get_entries(in);
  model.known_words = in.get_strings();
  model.token_habits = in.get_text();
  model.vectors = in.get_text();
  model.taggers.resize(get_count(in, most_entries));
  for (StoredModel::Tagger& tagger : model.taggers) {
    tagger.name = get_name(in);
    tagger.plugin = get_name(in);
    tagger.options = get_entries(in);
    tagger.payload_version = in.get<uint32_t>();
    tagger.payload = in.get_text();
  }
  model.default_tagger = in.get<uint32_t>();
  in.finish();
  sdk::require(!model.tags.empty(), "it has no tag");
  sdk::require(model.default_tagger < model.taggers.size(), "its default tagger is not there");
  return model;
}

}  // namespace cotag
