#include "engine/layers/codec.hpp"

#include <array>
#include <cotag/sdk/fields.hpp>

#include "engine/corpus/span_schemes.hpp"
#include "engine/layers/features/bundles.hpp"
#include "engine/layers/lemmas/scripts.hpp"
#include "engine/text/unicode.hpp"

namespace cotag {
namespace {

constexpr Codec tags_codec(std::string_view name, std::string_view recipe, Codec::Role role) {
  return {.name = name,
          .recipe = recipe,
          .is_tags = true,
          .role = role,
          .meaning = [](std::string_view /*word*/, std::string_view value,
                        bool /*has_class*/) { return value == "_" ? "" : value; },
          .encode = [](std::string_view /*word*/, std::string_view value,
                       const Earlier& /*earlier*/) { return std::string(value); },
          .decode = [](std::string_view /*word*/, std::string_view tag) { return std::string(tag); }};
}

constexpr Codec upos_codec = tags_codec("upos", "default", Codec::Role::word_class);
constexpr Codec xpos_codec = tags_codec("xpos", "default", Codec::Role::other);
constexpr Codec names_codec = tags_codec("names", "names", Codec::Role::other);

// Empty unless all of them are span tags.
std::vector<std::string> as_iob2(const std::vector<std::string_view>& values) {
  std::vector<SpanTag> tags;
  for (const std::string_view value : values) {
    const std::optional<SpanTag> tag = parse_span_tag(value);
    if (!tag) return {};
    tags.push_back(*tag);
  }
  to_iob2(tags);
  std::vector<std::string> names;
  names.reserve(tags.size());
  for (const SpanTag& tag : tags)
    names.push_back(tag.in_span()                  ? std::string{tag.role, '-'}.append(tag.type)
                    : tag.role == SpanTag::outside ? "O"
                                                   : "");
  return names;
}

}  // namespace

std::span<const Codec* const> codecs() {
  static constexpr std::array all{&upos_codec, &xpos_codec, &features_codec, &lemma_codec, &names_codec};
  return all;
}

const Codec* find_codec(std::string_view name) {
  for (const Codec* codec : codecs()) {
    if (codec->name == name) return codec;
  }
  return nullptr;
}

std::string unit_of(const Codec& codec, std::string_view word, const Earlier& earlier, bool with_fields) {
  std::string unit(word);
  if (!with_fields) return unit;
  std::replace(unit.begin(), unit.end(), '\t', ' ');
  sdk::append_field(unit, "class", class_part(earlier.word_class));
  if (codec.reads_features) sdk::append_field(unit, "feats", earlier.features);
  return unit;
}

Annotation annotation_of(const Passage& passage, const std::string& layer, bool or_tags) {
  const Codec* codec = find_codec(layer);
  const Passage::Column* column = passage.tag_column == layer ? nullptr : passage.column(layer);
  const bool in_tags = column == nullptr && (or_tags || passage.tag_column == layer);
  const Passage::Column* classes = passage.column(upos_codec.name);
  Annotation annotation{layer};
  annotation.names.intern("");
  std::vector<std::string_view> values;
  for (uint32_t sentence = 0; sentence < passage.size(); ++sentence) {
    values.clear();
    for (uint32_t word = passage.sentence_starts[sentence]; word < passage.sentence_starts[sentence + 1];
         ++word) {
      const std::string_view value = in_tags             ? passage.tag(word)
                                     : column == nullptr ? ""
                                                         : passage.at(column->values[word]);
      const bool has_class = !passage.tag(word).empty() ||
                             (classes == nullptr ? passage.tags.empty() : classes->values[word].length > 0);
      values.push_back(codec == nullptr ? value : codec->meaning(passage.word(word), value, has_class));
    }
    const std::vector<std::string> spans = codec == &names_codec ? as_iob2(values) : std::vector<std::string>();
    for (size_t at = 0; at < values.size(); ++at) {
      const std::string_view value = spans.empty() ? values[at] : spans[at];
      const std::optional<std::string> composed = composed_if_different(value);
      annotation.ids.push_back(annotation.names.intern(composed ? *composed : value));
    }
  }
  return annotation;
}

bool says_something(const Annotation& annotation) {
  for (uint32_t id = 0; id < annotation.names.size(); ++id) {
    if (!annotation.names[id].empty() && annotation.names[id] != "_") return true;
  }
  return false;
}

}  // namespace cotag
