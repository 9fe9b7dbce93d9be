#include "engine/layers/features/bundles.hpp"

#include <map>
#include <set>

#include "engine/base/strings.hpp"
#include "engine/text/characters.hpp"

namespace cotag {
namespace {

std::string_view features_meaning(std::string_view /*word*/, std::string_view value, bool has_class) {
  return value == "_" && !has_class ? "" : value;
}

std::string encode_features(std::string_view /*word*/, std::string_view value, const Earlier& earlier) {
  return class_part(earlier.word_class).append(value == "_" ? "" : "|").append(value == "_" ? "" : value);
}

std::string decode_features(std::string_view /*word*/, std::string_view tag) {
  return std::string(has(tag, '|') ? tag.substr(tag.find('|') + 1) : "_");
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

std::string class_part(std::string_view word_class) {
  std::string part(word_class.empty() ? "?" : word_class);
  std::replace_if(
      part.begin(), part.end(), [](char byte) { return has("|;+\t", byte); }, '_');
  return part;
}

const Codec features_codec{.name = "feats",
                           .recipe = "feats",
                           .role = Codec::Role::features,
                           .meaning = features_meaning,
                           .encode = encode_features,
                           .decode = decode_features,
                           .further_tags = fill_paradigms};

}  // namespace cotag
