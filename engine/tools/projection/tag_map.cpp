// The map of tags, from a file or bundled.
#include <algorithm>
#include <array>

#include "engine/core/base/error.hpp"
#include "engine/core/base/output.hpp"
#include "engine/core/base/strings.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/core/text/unicode.hpp"
#include "engine/formats/bytes/lines.hpp"
#include "engine/tools/projection/projection.hpp"

namespace cotag {
namespace {

// Each core tag, then its Penn tags, with those that the web treebanks added. The core tags have the names
// of Universal Dependencies.
constexpr std::array<std::string_view, 12> penn_core{"NOUN NN NNS NNP NNPS",
                                                     "VERB VB VBD VBG VBN VBP VBZ MD",
                                                     "ADJ JJ JJR JJS AFX",
                                                     "ADV RB RBR RBS WRB",
                                                     "PRON PRP PRP$ WP WP$ EX",
                                                     "DET DT PDT WDT",
                                                     "ADP IN",
                                                     "NUM CD",
                                                     "CCONJ CC",
                                                     "PART POS RP TO",
                                                     "PUNCT . , : `` '' \" ( ) -LRB- -RRB- HYPH NFP",
                                                     "X FW LS SYM UH $ # ADD GW XX"};

}  // namespace

TagMap TagMap::load(const Runtime& runtime, const std::string& path) {
  TagMap map;
  map.name_ = path;
  if (!path_exists(path) && path != "-") {
    if (path != bundled_name)
      fail(Fault::input, "there is no file {}. Give --tag-map a file, or {} for the bundled map.", path,
           bundled_name);
    for (const std::string_view line : penn_core) {
      const std::vector<std::string_view> tags = split_at_blanks(line);
      for (size_t index = 1; index < tags.size(); ++index) map.entries_.emplace(tags[index], tags[0]);
    }
    return map;
  }
  Lines lines(runtime, open_bytes(runtime, path), path, "");
  for (std::string_view line; lines.next(line);) {
    const std::string composed = composed_if_different(line).value_or(std::string(line));
    const std::vector<std::string_view> fields = split_at_blanks(composed);
    // "#" is also a Penn tag, so two fields are always an entry.
    if (fields.empty() || (fields[0].starts_with('#') && fields.size() != 2)) continue;
    if (fields.size() != 2) {
      fail(Fault::input, "{}:{}: this line has {}. Write a source tag and its new name, as in NNS NOUN.", path,
           lines.number(), counted(fields.size(), "field"));
    }
    const std::string_view to = fields[1] == "_" ? "" : fields[1];
    if (map.entries_.emplace(fields[0], to).first->second != to) {
      fail(Fault::input, "{}:{}: '{}' already has another new name. Keep one line for it.", path,
           lines.number(), fields[0]);
    }
  }
  return map;
}

std::optional<std::string> TagMap::find(std::string_view tag) const {
  if (const auto entry = entries_.find(tag); entry != entries_.end()) return entry->second;
  const auto type = is_span_tag(tag) ? entries_.find(tag.substr(2)) : entries_.end();
  if (type == entries_.end()) return std::nullopt;
  return type->second.empty() || type->second == "O" ? type->second
                                                     : std::string(tag.substr(0, 2)) + type->second;
}

Corpus TagMap::apply(const Runtime& runtime, const Corpus& corpus) const {
  const std::vector<std::string> used = corpus.used_tags();
  std::vector<std::string> lacking;
  std::ranges::copy_if(used, std::back_inserter(lacking), [&](const std::string& tag) { return !find(tag); });
  if (lacking.size() == used.size()) {
    fail(Fault::input, "the map {} has none of the source side's tags: {}. Give a map from those.", name_,
         join(used, " "));
  }
  if (!lacking.empty())
    runtime.note(
        fmt::format("the map {} lacks these tags, which stay as they are: {}", name_, join(lacking, " ")));
  std::vector<std::string> names;
  for (uint32_t tag = 0; tag < corpus.tag_names().size(); ++tag)
    names.push_back(find(corpus.tag_names()[tag]).value_or(std::string(corpus.tag_names()[tag])));
  const std::span<const Tag> tags = corpus.view().tags();
  return corpus.retagged(
      [&](uint32_t token) { return tags[token] == no_tag ? std::string_view() : names[tags[token]]; });
}

}  // namespace cotag
