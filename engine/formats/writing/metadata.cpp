#include "engine/formats/writing/metadata.hpp"

#include "engine/core/document/tokens.hpp"
#include "engine/core/text/characters.hpp"

namespace cotag {

Document::Metadata metadata_of(const Document& document, uint32_t sentence) {
  const Document::Part* part = part_at(document, sentence);
  Document::Metadata all = part != nullptr ? part->metadata : Document::Metadata();
  for (std::string_view left = document.at(document.details_of(sentence).comments); !left.empty();) {
    const std::string_view line = take_line(left);
    const size_t equals = line.find('=');
    if (equals == npos || !line.starts_with('#')) continue;
    const std::string_view key = strip_blanks(line.substr(1, equals - 1));
    if (!key.empty() && !has(key, ' ') && !has(key, "::") && !key.starts_with("global.") &&
        !is_among(key, "text sent_id nbest_probabilities"))
      all.emplace_back(key, strip_blanks(line.substr(equals + 1)));
  }
  return all;
}

bool starts_paragraph(const Document& document, uint32_t sentence) {
  return opens_paragraph(document, sentence) ||
         has(document.at(document.details_of(sentence).comments), "# newpar");
}

}  // namespace cotag
