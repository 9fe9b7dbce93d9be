// Stretches of words with a type. Values and tags are IOB2, whatever scheme a file has.
#include "engine/core/corpus/span_schemes.hpp"
#include "engine/core/layers/kind.hpp"

namespace cotag {
namespace {

bool fits_spans(const Document& /*document*/, const Annotation& labels) {
  const std::vector<std::string> names = labels.distinct();
  return std::any_of(names.begin(), names.end(), is_span_tag) &&
         std::all_of(names.begin(), names.end(),
                     [](const std::string& name) { return name == no_value || parse_span_tag(name); });
}

void settle_spans(const Document& document, Annotation& labels) {
  Annotation settled(labels.name);
  for (uint32_t sentence = 0; sentence < document.size(); ++sentence) {
    const uint32_t first = document.sentence_starts[sentence];
    std::vector<SpanTag> tags;
    for (uint32_t word = first; word < document.sentence_starts[sentence + 1]; ++word)
      tags.push_back(parse_span_tag(labels[word]).value_or(SpanTag()));
    to_iob2(tags);
    for (size_t at = 0; at < tags.size(); ++at) settled.set(first + at, tags[at].name());
  }
  settled.kind = labels.kind;
  labels = std::move(settled);
}

}  // namespace

extern const Kind spans_kind{.name = kinds::spans,
                             .none = "O",
                             .fits = fits_spans,
                             .settle = settle_spans,
                             .encode = encode_as_is,
                             .decode = decode_as_is};

}  // namespace cotag
