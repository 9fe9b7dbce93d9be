// Sets of features. A tag is a word's class and its features: "NOUN|Case=Nom".
#include <map>
#include <set>

#include "engine/core/base/strings.hpp"
#include "engine/core/layers/kind.hpp"
#include "engine/core/text/characters.hpp"

namespace cotag {
namespace {

bool fits_bundles(const Document& /*document*/, const Annotation& labels) {
  const std::vector<std::string> names = labels.distinct();
  return 2 * std::count_if(names.begin(), names.end(),
                           [](const std::string& name) { return name.find_first_of("=|;") != npos; }) >
         std::ssize(names);
}

// "_" is also how files spell a blank. It means no features in a file that has some, beside a word class if
// there are any.
void settle_bundles(const Document& document, Annotation& labels) {
  if (!labels.is_filled()) return labels.ids.clear();
  const Annotation* usual = document.labels(usual_layer(kinds::tags));
  const Annotation& classes = usual != nullptr && usual->is_filled() ? *usual : document.tags;
  for (size_t word = 0, end = classes.is_filled() ? labels.ids.size() : 0; word < end; ++word) {
    if (labels[word] == no_value && classes[word].empty() && document.tags[word].empty()) labels.ids[word] = 0;
  }
}

Annotation encode_bundles(const LayerInput& input, const Annotation& values) {
  Annotation tags;
  for (size_t word = 0; word < values.ids.size(); ++word) {
    std::string tag = class_part(input.word_class(word));
    if (values[word] != no_value) tag.append("|").append(values[word]);
    if (!values[word].empty()) tags.set(word, tag);
  }
  return tags;
}

void decode_bundles(const LayerInput& /*input*/, const Sentences& units, const Tagging& tagging,
                    Annotation& values) {
  decode_each_word(units, tagging, values, [](std::string_view /*word*/, std::string_view tag) {
    return has(tag, '|') ? tag.substr(tag.find('|') + 1) : no_value;
  });
}

// A paradigm has gaps in a small seed. Where a part of speech has two values in the same place of one bundle,
// any other bundle with one of them may have the other too. The best attested come first.
std::vector<std::string> fill_paradigms(const Corpus& examples) {
  const std::vector<std::string> known = examples.used_tags();
  // Of each tag with one part left out, the parts that fill the gap.
  std::map<std::pair<std::string, std::string>, std::set<std::string>> gaps;
  for (const std::string& tag : known) {
    for (size_t begin = tag.find('|'); begin != npos;) {
      const size_t end = tag.find_first_of("|;", ++begin);
      gaps[{tag.substr(0, begin), end == npos ? "" : tag.substr(end)}].insert(tag.substr(begin, end - begin));
      begin = end;
    }
  }
  const auto class_of = [](const std::string& start) { return start.substr(0, start.find('|')); };
  std::map<std::pair<std::string, std::string>, std::set<std::string>> alternatives;
  for (const auto& [around, parts] : gaps) {
    for (const std::string& part : parts)
      alternatives[{class_of(around.first), part}].insert(parts.begin(), parts.end());
  }
  std::map<std::string, int> support;
  for (const auto& [around, parts] : gaps) {
    for (const std::string& part : parts) {
      for (const std::string& other : alternatives[{class_of(around.first), part}]) {
        const bool same_attribute = other.substr(0, other.find('=') + 1) == part.substr(0, part.find('=') + 1);
        if (same_attribute && !parts.contains(other)) ++support[around.first + other + around.second];
      }
    }
  }
  std::vector<std::string> tags;
  tags.reserve(support.size());
  for (const auto& each : support) tags.push_back(each.first);
  std::stable_sort(tags.begin(), tags.end(),
                   [&](const auto& one, const auto& other) { return support[one] > support[other]; });
  // Each tag costs time, and one made by analogy is seldom right.
  tags.resize(std::min(tags.size(), known.size()));
  return tags;
}

}  // namespace

extern const Kind bundles_kind{.name = kinds::bundles,
                               .none = no_value,
                               .fits = fits_bundles,
                               .settle = settle_bundles,
                               .encode = encode_bundles,
                               .decode = decode_bundles,
                               .further_tags = fill_paradigms};

}  // namespace cotag
