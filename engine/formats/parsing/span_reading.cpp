#include "engine/formats/parsing/span_reading.hpp"

#include "engine/core/text/characters.hpp"

namespace cotag {

void SpanReading::decide(const Document& document) {
  size_t outside = 0;
  size_t in_span = 0;
  size_t other = 0;
  bool usual_prefix = false;
  for (size_t word = 0; word < document.tags.ids.size(); ++word) {
    const std::string_view tag = document.tags[word];
    if (tag.empty()) continue;
    const auto parsed = parse_span_tag(tag);
    ++(!parsed ? other : parsed->in_span() ? in_span : outside);
    usual_prefix = usual_prefix || (tag.size() > 2 && tag[1] == '-' && has("BISU", tag[0]));
  }
  if (in_span == 0 && other == 0) return;
  // A few other tags among spans are slips, which must not turn a name tagger into something else.
  const bool spans =
      other == 0 ? outside > 0 || usual_prefix : outside > 0 && usual_prefix && other * 4 <= outside + in_span;
  kind_ = spans ? Kind::spans : Kind::other;
}

std::vector<SpanTag> SpanReading::parse(const Input& input, const Document& document) const {
  std::vector<SpanTag> tags;
  for (uint32_t sentence = 0; sentence < document.size(); ++sentence) {
    for (size_t word = tags.size(); word < document.sentence_starts[sentence + 1]; ++word) {
      const auto parsed = parse_span_tag(document.tags[word]);
      tags.push_back(parsed.value_or(SpanTag{}));
      if (parsed || input.expects_text()) continue;
      const std::string fault = fmt::format(
          "the other tags mark spans, but {} does not. Write O, or B- or I- and a type; _ is an unknown tag.",
          shown(document.tags[word]));
      input.flaw(document.line(sentence, word), fault, true);
    }
  }
  return tags;
}

void SpanReading::rewrite(const Input& input, Document& document) {
  if (kind_ == Kind::open) decide(document);
  if (kind_ != Kind::spans || document.tags.ids.empty()) return;
  std::vector<SpanTag> tags = parse(input, document);
  const auto tags_of = [&](uint32_t sentence) {
    return std::span(tags.data() + document.sentence_starts[sentence],
                     tags.data() + document.sentence_starts[sentence + 1]);
  };
  for (uint32_t sentence = 0; sentence < document.size(); ++sentence) evidence_.add(tags_of(sentence));
  for (uint32_t sentence = 0; sentence < document.size(); ++sentence) {
    for (const size_t fault :
         input.expects_text() ? std::vector<size_t>() : evidence_.faults(tags_of(sentence))) {
      const size_t word = document.sentence_starts[sentence] + fault;
      input.flaw(
          document.line(sentence, word),
          fmt::format("broken span: {} on {} lacks the tag that {} wants beside it. The span is read as "
                      "starting or ending here.",
                      shown(document.tags[word]), shown(document.word(word)), scheme_name(evidence_.scheme())));
    }
    to_iob2(tags_of(sentence));
  }
  Annotation spelled(document.tags.name);
  for (size_t word = 0; word < tags.size(); ++word)
    spelled.set(word, tags[word].in_span() ? tags[word].name() : document.tags[word]);
  document.tags = std::move(spelled);
}

std::string SpanReading::description() const {
  return kind_ == Kind::spans ? fmt::format("{} spans", scheme_name(evidence_.scheme())) : "";
}

}  // namespace cotag
